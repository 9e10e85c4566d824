//! FORTRAN on the 7030 and the GE-635: against the 7090, whose output IBM's compiler confirms, and
//! from punched decks.

mod support;

use support::Folder;

/// The 7090's snapshot decks whose output depends on no word's size.
const PORTABLE: [&str; 8] = [
    include_str!("ibm7090/fortran-arrays.cards"),
    include_str!("ibm7090/fortran-bcd-tape.cards"),
    include_str!("ibm7090/fortran-binary-tape.cards"),
    include_str!("ibm7090/fortran-complex.cards"),
    include_str!("ibm7090/fortran-control.cards"),
    include_str!("ibm7090/fortran-double-functions.cards"),
    include_str!("ibm7090/fortran-functions.cards"),
    include_str!("ibm7090/fortran-loops.cards"),
];

/// The lines on which all machines agree, and this one's version of the others.
fn output_of<'a>(machine: &str, comparison: &'a str) -> Vec<&'a str> {
    let own = format!("{machine:8}!");
    let text = |line: &'a str| {
        line.strip_prefix("        |")
            .or_else(|| line.strip_prefix(&own))
    };
    comparison.lines().filter_map(text).collect()
}

#[test]
fn portable_programs_print_what_they_do_on_the_7090() {
    let folder = Folder::new();
    for deck in PORTABLE {
        let (source, data) = deck.split_once("$DATA\n").unwrap_or((deck, ""));
        let source: Vec<&str> = source
            .lines()
            .filter(|card| !card.starts_with('$'))
            .collect();
        folder.write("a.f", source.join("\n"));
        folder.write("a.dat", data);
        let run = folder.run("compare a.f --data a.dat");
        let expected = output_of("ibm7090", &run.stdout);
        assert!(!expected.is_empty(), "{}", run.stderr);
        for machine in ["ibm7030", "ge635"] {
            assert_eq!(output_of(machine, &run.stdout), expected);
            let figures = run.stdout.lines().rfind(|line| line.starts_with(machine));
            assert!(figures.unwrap().ends_with("ok"), "{}", run.stderr);
        }
    }
}

const SOURCE: &str = "      COMMON /TERMS/ J
      READ (3,1) I
      PRINT 2, I+J
    1 FORMAT (I4)
    2 FORMAT (4H SUM,I4)
      END
      BLOCK DATA
      COMMON /TERMS/ J
      DATA J/23/
      END
";

#[test]
fn a_deck_that_the_7030_has_punched_runs_with_its_units() {
    let folder = Folder::new();
    let heading = "B        JOB,A\nB        TYPE,COMPILE,FORTRAN\nT        SUBTYPE,FIOD\n\
                   B3       IOD,$READER\n         END\nT        SUBTYPE,FORTRAN\n";
    folder.write("a.cards", format!("{heading}{SOURCE}"));
    folder.write("data.cards", "  19\n");
    folder.run("a.cards --out first").ends(0, "");
    assert!(folder.read("first/punch.cards").contains("TYPE,GO,FORTRAN"));
    folder
        .run("first/punch.cards data.cards")
        .ends(0, "")
        .prints("SUM  42");
}

#[test]
fn a_deck_that_the_ge_635_has_punched_runs_with_its_units() {
    let folder = Folder::new();
    let heading = "$      SNUMB   1\n$      IDENT   1,A\n";
    folder.write(
        "a.cards",
        format!("{heading}$      FORTRAN\n{SOURCE}$      ENDJOB\n"),
    );
    folder.write("head.cards", format!("{heading}$      OPTION  FORTRAN\n"));
    folder.write(
        "tail.cards",
        "$      EXECUTE\n$      DATA    03\n  19\n$      ENDJOB\n",
    );
    folder.run("a.cards --out first").ends(0, "");
    folder
        .run("head.cards first/punch.cards tail.cards")
        .ends(0, "")
        .prints("SUM  42");
}
