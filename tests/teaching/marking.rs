//! What counts toward a case, on each system.

use crate::reasons;
use crate::support::{Folder, job};

const ECHO_IN_FORTRAN: &str = "C     SECRET
      READ (5,1) N
    1 FORMAT (I4)
      WRITE (6,2) N
    2 FORMAT (4H GOT,I4)
      CALL PDUMP (N, N, 2)
      X = SQRT(-1.0 * FLOAT(N / 1000))
      STOP
      END
";

/// For each language: the machine, the file, and a program that prints its one data card.
const ECHOES: [(&str, &str, &str); 9] = [
    ("b5500", "a.f", ECHO_IN_FORTRAN),
    ("ibm7090", "a.f", ECHO_IN_FORTRAN),
    ("ibm7030", "a.f", ECHO_IN_FORTRAN),
    ("ge635", "a.f", ECHO_IN_FORTRAN),
    (
        "b5500",
        "a.alg",
        "BEGIN COMMENT SECRET; FILE CARD (1, 10); FILE LINE PRINT (1, 15);
INTEGER N; READ(CARD, <I4>, N); WRITE(LINE, <\"GOT\", I4>, N) END.",
    ),
    (
        "ibm7090",
        "a.map",
        "*      SECRET
START  CALL    READC(LINE+1)
       CALL    PRINTL(LINE,=2)
       CALL    EXIT
LINE   BCI     1, GOT
       BSS     14
       END     START",
    ),
    (
        "ibm7030",
        "a.smac",
        " ' SECRET
 START   MSCR,CARD,1.,DONE
         L(BU,12),CARD+.36'      COLUMN 4
         BRZ,DONE
         MSPR,LINE,1.
 DONE    MEOJ
         CNOP
 LINE    (A*)DD(BU),-GOT 42*
         DRZ(BU),17
 CARD    DRZ(N),15
         MEND,START",
    ),
    (
        "ge635",
        "a.gmap",
        "*      SECRET
       SYMDEF  START
START  CALL    GET(IN,LINE+1,1)DONE
       CALL    PRINT(OUT,LINE,2)
DONE   MME     GEFINI
LINE   BCI     2,GOT
       FILCB   IN,I*
       FILCB   OUT,P*
       END",
    ),
    (
        "b500",
        "a.asop",
        "      ECHO 4HEAD        3                               SECRET
            BEGN    START       1   1
            FILE    CARDS       #0
            FILE    REPORT      A0
      CARDS RECD    CARD        0080        001
                    #0
      REPORTRECD    LINE        0120        001
                    A0
      GOT   CST    3GOT
      START OPEN    CARDS
            OPEN    REPORT
            READ    CARDS                   DONE
            TFR    4CARD                    LINE       4
            TFR    3GOT                     LINE
            WRIT    REPORT
                    SS
      DONE  CLOS    CARDS
            CLOS    REPORT
            STOP
            END",
    ),
];

#[test]
fn data_reach_a_source_or_a_deck_and_only_the_programs_lines_count() {
    for (machine, file, source) in ECHOES {
        let folder = Folder::new();
        folder.write(file, source);
        folder.write("own", "   0\n   0");
        let wrap = format!("deck wrap {file} -m {machine}");
        folder.write("bare.cards", folder.run(&wrap).stdout);
        folder.write(
            "tried.cards",
            folder.run(&format!("{wrap} --data own")).stdout,
        );
        let assignment = format!(
            "machine = '{machine}'\ndata = '  42'\n\
             [[case]]\nexpect = 'GOT 42'\nonly = true\n\
             [[case]]\nexpect = [{{ contains = 'SECRET' }}]"
        );
        for marks in folder.mark(&assignment, &format!("{file} bare.cards tried.cards")) {
            let expected = ["", "expected a line with `SECRET`, got `GOT 42`"];
            assert_eq!(
                reasons(&marks),
                expected,
                "{machine} {file} {}",
                marks["submission"]
            );
        }
    }
}

#[test]
fn the_librarys_messages_and_the_cards_that_it_quotes_do_not_count() {
    for (machine, file, source) in &ECHOES[..4] {
        let folder = Folder::new();
        folder.write(file, source);
        let assignment = format!(
            "machine = '{machine}'\nending = 'any'\nonly = true\n\
             [[case]]\ndata = 'GOT?'\n[[case]]\ndata = '1000'\nexpect = 'GOT 1000'"
        );
        let marks = folder.mark(&assignment.replace('?', "."), file);
        assert_eq!(reasons(&marks[0]), ["", ""], "{machine}");
    }
}

#[test]
fn a_program_with_a_printer_of_its_own_is_marked_too() {
    let folder = Folder::new();
    let source = ECHOES[7].2.replace("P*", "PR");
    folder.write(
        "gecos.cards",
        format!(
            "$      SNUMB   1\n$      IDENT   1,A\n$      GMAP    NDECK\n{}\n\
             $      EXECUTE\n$      PRINT   PR,X1R\n$      ENDJOB",
            source.replace("DONE   MME ", "DONE   CALL    CLOSE(OUT)\n       MME ")
        ),
    );
    let assignment = "machine = 'ge635'\n[[case]]\ndata = '42'\nexpect = 'GOT 42'\nonly = true";
    assert_eq!(reasons(&folder.mark(assignment, "gecos.cards")[0]), [""]);

    for (example, job, line) in [("loadgo", "LALG", "1024"), ("mix", "SUMS", "NUMBER SUM")] {
        folder.write(
            "b.cards",
            folder.run(&format!("examples b500/{example}")).stdout,
        );
        let assignment = format!(
            "machine = 'b500'\n[[case]]\njob = '{job}'\nexpect = {{ contains = '{line}' }}"
        );
        assert_eq!(
            reasons(&folder.mark(&assignment, "b.cards")[0]),
            [""],
            "{example}"
        );
    }
}

#[test]
fn each_failure_says_what_was_expected_and_what_came() {
    let folder = Folder::new();
    folder.write(
        "b.cards",
        job("WRITE(LINE, <\"A 1\" / \"A 2\" / \"B\", E12.3>, 150.2)"),
    );
    let cases = [
        ("expect = ['a 1', 'B 150.2']", ""),
        (
            "expect = ['A 1', 'B 150']",
            "expected `B 150`, got `B 1.502@+02`",
        ),
        ("expect = 'B 150'\ntolerance = { relative = 0.01 }", ""),
        (
            "expect = { line = 'B 150', tolerance = { absolute = 0.1 } }",
            "expected `B 150` (within 1e-1), got `B 1.502@+02`",
        ),
        (
            "expect = ['A 2', 'A 1']",
            "expected `A 1` after `A 2`, got it before",
        ),
        (
            "expect = [{ pattern = '^A \\d$' }, 'A 1']\nordered = false",
            "",
        ),
        (
            "expect = ['A 1', 'A 1']\nordered = false",
            "expected `A 1`, got `A 2`",
        ),
        (
            "expect = ['A 1', 'A 2']\nonly = true",
            "expected no other lines, got `B 1.502@+02`",
        ),
        ("forbid = '2'", "a line with `2` is forbidden, got `A 2`"),
        ("ending = 'aborted'", "expected the ending aborted, got ok"),
        ("console = ['BOJ', 'EOJ']", ""),
        (
            "console = 'DS-ED'",
            "expected on the console a line with `DS-ED`, got none",
        ),
        (
            "console = 'WITH ALGOL'",
            "expected on the console a line with `WITH ALGOL`, got it on the control card `?COMPILE A/B WITH ALGOL`",
        ),
        (
            "bounds = [{ of = 'turnaround', job = 'C/D', max = 9 }]",
            "expected a job called C/D, got A/B",
        ),
        (
            "bounds = [{ of = 'busy', resource = 'overlay', min = 1 }]",
            "expected the time on overlay to be at least 1 s, got 0.000 s",
        ),
    ];
    let tables = String::from_iter(cases.map(|(keys, _)| format!("[[case]]\n{keys}\n")));
    let marks = folder.mark(&format!("machine = 'b5500'\n{tables}"), "b.cards");
    assert_eq!(reasons(&marks[0]), cases.map(|(_, reason)| reason));
}

#[test]
fn a_case_can_expect_an_abort_and_answer_the_console() {
    let folder = Folder::new();
    folder.write(
        "b.cards",
        job("FILE SPO 11 (1, 10); READ(SPO, /, I); WRITE(LINE, <I4>, 84 DIV I)"),
    );
    let assignment = "machine = 'b5500'
        [[case]]\noperator = [{ on = 'ACCEPT', type = '1 AX 2,' }]\nexpect = '42'
        [[case]]\ntype = '1 AX 0,'\nending = 'aborted'\nreason = 'DIV BY ZERO'
        [[case]]\nending = 'waiting'";
    assert_eq!(
        reasons(&folder.mark(assignment, "b.cards")[0]),
        ["", "", ""]
    );
}
