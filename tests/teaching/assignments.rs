//! Assignment files that are refused.

use crate::support::Folder;

#[test]
fn an_unknown_key_or_an_impossible_case_is_refused_at_its_line() {
    let cases = [
        ("expcet = 'A'", 3, "unknown key `expcet`"),
        ("expect = [{ contians = 'A' }]", 3, "unknown key `contians`"),
        ("expect = [{ line = 'A', pattern = 'A' }]", 3, "give one of"),
        ("expect = [{ pattern = '(' }]", 3, "the pattern"),
        ("expect = ['']", 3, "blank lines"),
        ("expect = 'É'", 3, "can never match"),
        (
            "expect = 'SUM 41'\nforbid = 'SUM'",
            4,
            "both expected and forbidden",
        ),
        ("weight = -1", 3, "a weight"),
        ("weight = nan", 3, "a weight"),
        ("weight = 0", 2, "a weight above 0"),
        ("tolerance = { absolute = -1 }", 3, "a tolerance"),
        ("machine = 'pdp1'", 3, "no machine"),
        ("language = 'map'", 3, "the languages of b5500"),
        ("data = 'É'", 3, "card 1 of these, column 1"),
        ("data = { file = 'none' }", 3, "cannot read"),
        ("max-instructions = 0", 3, "nonzero"),
        ("installation = { memroy = 1 }", 3, "memroy"),
        (
            "bounds = [{ of = 'seconds', min = 2, max = 1 }]",
            3,
            "`min` is above `max`",
        ),
        ("bounds = [{ of = 'busy', max = 1 }]", 3, "`resource`"),
        ("ending = 'syntax-error'\nexpect = 'A'", 3, "never runs"),
        ("ending = 'any'", 3, "checks nothing"),
        ("reason = 'A'", 2, "no `reason`"),
        ("name = 'A'\n[[case]]\nname = 'A'", 4, "two cases"),
    ];
    let folder = Folder::new();
    for (keys, line, problem) in cases {
        folder.write("a.toml", format!("machine = 'b5500'\n[[case]]\n{keys}"));
        let run = folder.run("grade a.toml a.cards").ends(2, problem);
        run.ends(2, &format!("a.toml: line {line}:"));
    }
}
