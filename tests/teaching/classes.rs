//! A whole class: its bad files, and the forms of its results.

use serde_json::{Value, json};

use crate::reasons;
use crate::support::{Folder, job};

const ASSIGNMENT: &str = "machine = 'b5500'\nmax-instructions = 100000
[[case]]\nname = '=sum'\nweight = 0.1\nexpect = 'SUM ! 41'
[[case]]\nname = 'runs'\nweight = 0.2\nvisibility = 'hidden'";

#[test]
fn a_bad_submission_scores_nothing_and_the_rest_are_marked() {
    let folder = Folder::new();
    let bad: [(&str, Vec<u8>, &str); 9] = [
        (
            "1.cards",
            job("L: GO TO L").into(),
            "got limit: 100000 instructions",
        ),
        (
            "2.cards",
            job("L: WRITE(LINE[PAGE]); GO TO L").into(),
            "got limit: 200 pages",
        ),
        (
            "3.toml",
            "decks = \"../a.cards\"\nout = \"escaped\"".into(),
            "no card is a control card",
        ),
        ("4.cards", Vec::new(), "the file is empty"),
        ("5.cards", b"%PDF-1.4".into(), "a PDF file"),
        ("6.cards", "?END\n".repeat(10_001).into(), "10000 lines"),
        (
            "7.alg",
            "BEGIN\nX := 1 END.".into(),
            "line 2: X is not declared",
        ),
        (
            "8.alg",
            "BEGIN END.\n?END".into(),
            "line 2: a plain source may hold no control card",
        ),
        (
            "9.cards",
            job("L: WRITE(LINE[NO], <\"X\">); GO TO L").into(),
            "got limit",
        ),
    ];
    for (name, contents, _) in &bad {
        folder.write(&format!("class/{name}"), contents);
    }
    folder.write("class/.hidden", "");
    folder.write("class/good/deck.txt", folder.read("a.cards"));
    let class = folder.mark(ASSIGNMENT, "class missing.cards");
    assert_eq!(class.len(), 11);
    for (marks, (name, _, reason)) in class.iter().zip(bad) {
        assert_eq!(marks["score"], 0.0, "{name}");
        assert!(
            reasons(marks)[1].contains(reason),
            "{name}: {:?}",
            reasons(marks)
        );
    }
    assert_eq!(class[9]["score"], 0.3);
    assert!(class[10]["error"].as_str().unwrap().contains("cannot read"));
    assert!(!folder.path("class/escaped").exists());
}

#[test]
fn lines_that_wait_on_the_disk_count_against_the_pages() {
    let folder = Folder::new();
    folder.write(
        "a.f",
        "    1 WRITE (6,2)\n    2 FORMAT (2H X)\n      GO TO 1\n      END",
    );
    let assignment =
        "machine = '7090'\n[[case]]\nmax-pages = 10\nending = 'limit'\nreason = '660 lines'";
    assert_eq!(reasons(&folder.mark(assignment, "a.f")[0]), [""]);
}

#[cfg(unix)]
#[test]
fn a_link_is_not_followed_and_a_name_is_only_text() {
    let folder = Folder::new();
    for name in ["=1+1.cards", "\u{1b}[2J\n.cards"] {
        folder.write(name, folder.read("a.cards"));
    }
    std::os::unix::fs::symlink("a.cards", folder.path("copy.cards")).unwrap();
    let class = folder.mark(ASSIGNMENT, "copy.cards");
    assert!(reasons(&class[0])[0].contains("a link"));

    let run = folder.run("grade a.toml =1+1.cards \u{1b}[2J\n.cards --csv marks.csv");
    run.prints(r"0.3 / 0.3  \u{1b}[2J\n.cards");
    let expected = r#""submission","score","max_score","'=sum","runs","reasons"
"'=1+1.cards",0.3,0.3,0.1,0.2,""
"\u{1b}[2J\n.cards",0.3,0.3,0.1,0.2,""
"#;
    assert_eq!(folder.read("marks.csv"), expected);
}

#[test]
fn gradescope_gets_a_file_for_each_submission() {
    let folder = Folder::new();
    folder.write("a.toml", ASSIGNMENT);
    folder.write("b.cards", job("I := 1"));
    folder
        .run("grade a.toml b.cards --gradescope results/results.json")
        .ends(0, "");
    let results: Value = serde_json::from_str(&folder.read("results/results.json")).unwrap();
    let [first, second] = [0, 1].map(|place| &results["tests"][place]);
    assert_eq!(
        json!([
            results["score"],
            first["status"],
            first["max_score"],
            first["output"],
            second["visibility"]
        ]),
        json!([
            0.2,
            "failed",
            0.1,
            "expected `SUM ≠ 41`, but the program printed nothing",
            "hidden"
        ])
    );
    folder
        .run("grade a.toml a.cards b.cards --gradescope one.json")
        .ends(2, "name a folder");
    folder
        .run("grade a.toml a.cards b.cards --gradescope all")
        .ends(0, "");
    assert_eq!(
        folder.read("all/b-cards/results.json"),
        folder.read("results/results.json")
    );
}

#[test]
fn results_replace_only_earlier_results() {
    let folder = Folder::new();
    folder.write("a.toml", ASSIGNMENT);
    for flag in ["--json b.cards", "--csv class.csv", "--gradescope b.json"] {
        let (_, file) = flag.split_once(' ').unwrap();
        let command = format!("grade a.toml a.cards {flag}");
        folder.write(file, "?END");
        folder.run(&command).ends(2, "is not overwritten");
        assert_eq!(folder.read(file), "?END");

        std::fs::remove_file(folder.path(file)).unwrap();
        for _ in 0..2 {
            folder.run(&command).ends(0, "");
        }
    }
}

#[test]
fn a_program_that_sleeps_for_ever_meets_a_limit() {
    let folder = Folder::new();
    folder.write("b.cards", job("WHILE TRUE DO WHEN(3600)"));
    let class = folder.mark(ASSIGNMENT, "b.cards");
    assert!(reasons(&class[0])[0].ends_with("24 hours of simulated time"));
}
