//! Past a limit comes a clear refusal: never a stack overflow, a hang or a great deal of memory.

use std::thread;

use crate::support::{Folder, job};

/// What Rust gives a worker thread.
const WORKER_STACK: usize = 2 << 20;
/// Just inside the limits, where the stack is deepest, and far outside them.
const DEPTHS: [usize; 3] = [98, 146, 1_200];
const FORTRAN_MACHINES: [&str; 4] = ["b5500", "ibm7090", "ibm7030", "ge635"];

/// Runs a plain source through the library, on a thread of its own, and gives the report.
fn translate(machine: &'static str, language: &str, source: &str) -> (u8, String) {
    let folder = Folder::new();
    folder.write("source", source);
    let deck = folder
        .run(&format!("deck wrap source -m {machine} -l {language}"))
        .stdout;
    let run = move || {
        simrun::Batch::new(machine)
            .deck("deck", deck)
            .run()
            .unwrap()
    };
    let worker = thread::Builder::new().stack_size(WORKER_STACK).spawn(run);
    let report = worker.unwrap().join().unwrap();
    (report.exit_code(), report.to_json())
}

/// Text cut into cards, with something in front of each but the first.
fn continued(text: &str, width: usize, margin: &str) -> String {
    let cards = text.as_bytes().chunks(width).map(String::from_utf8_lossy);
    Vec::from_iter(cards).join(&format!("\n{margin}"))
}

fn nested(depth: usize, [head, open, core, close]: [&str; 4]) -> String {
    format!("{head}{}{core}{}", open.repeat(depth), close.repeat(depth))
}

#[track_caller]
fn check_nesting(depth: usize, (code, report): (u8, String)) {
    let allowed: &[u8] = if depth == DEPTHS[2] { &[3] } else { &[0, 3] };
    assert!(allowed.contains(&code), "{depth} deep: {report}");
}

#[test]
fn deep_algol_is_a_compile_error() {
    let declarations = "BEGIN INTEGER I; ARRAY A[0:1]; FILE OUT F 4 (2, 15); ";
    for shape in [
        ["I:=", "(", "1", ")"],
        ["I:=", "A[", "0", "]"],
        ["I:=", "ABS(", "0", ")"],
        ["", "BEGIN ", "", "END "],
        ["", "BEGIN REAL X; ", "", "END "],
        ["", "FOR I:=1 DO ", "I:=1", ""],
        ["", "IF I=0 THEN BEGIN ", "", "END "],
        ["BEGIN FORMAT G", "(", "I1", ")"],
    ] {
        for depth in DEPTHS {
            let program = format!("{declarations}{} END.", nested(depth, shape));
            check_nesting(
                depth,
                translate("b5500", "algol", &continued(&program, 72, "")),
            );
        }
    }
}

#[test]
fn deep_fortran_is_a_compile_error() {
    for machine in FORTRAN_MACHINES {
        for shape in [
            ["X=", "(", "Y", ")"],
            ["X=", "ABS(", "Y", ")"],
            ["X=Y", "+Y", "", ""],
            ["WRITE(6)", "(", "X", ")"],
        ] {
            for depth in [DEPTHS[0], DEPTHS[2]] {
                let statement = continued(&nested(depth, shape), 66, "     1");
                let program = format!("      Y=1\n      STOP\n      {statement}\n      END");
                check_nesting(depth, translate(machine, "fortran", &program));
            }
        }
        let loops = String::from_iter((0..51).map(|index| format!("      DO 1 I{index}=1,1\n")));
        assert_eq!(
            translate(machine, "fortran", &(loops + "    1 CONTINUE\n      END")).0,
            3
        );
    }
}

#[test]
fn a_macro_that_calls_itself_is_an_assembly_error() {
    let source = "M      MACRO\n       M\n       ENDM    M\n       M\n       END";
    let smac = " AGAIN   MACRO\n         AGAIN\n         ENDM\n         AGAIN\n         END";
    for (machine, language, source) in [
        ("ibm7090", "map", source),
        ("ge635", "gmap", source),
        ("ibm7030", "smac", smac),
    ] {
        let (code, report) = translate(machine, language, source);
        assert!(code == 3 && report.contains(" deep"), "{report}");
    }
}

#[test]
fn statement_functions_cannot_multiply_a_program_without_end() {
    let double = |index| format!("      F{}(X)=F{index}(X)+F{index}(X)\n", index + 1);
    let functions = String::from_iter((0..10).map(double));
    let uses = "      Y=F10(Y)\n".repeat(100);
    let program = format!("      F0(X)=X\n{functions}{uses}      END");
    let (code, report) = translate("b5500", "fortran", &program);
    assert!(
        code == 3 && report.contains("operands and operators"),
        "{report}"
    );
}

#[test]
fn endless_overprinting_meets_the_limit_on_pages() {
    let folder = Folder::new();
    folder.write(
        "over.cards",
        job("L: WRITE(LINE[NO], <\"AGAIN\">); GO TO L"),
    );
    folder
        .run("over.cards --max-pages 3")
        .ends(4, "3 pages")
        .prints("AGAIN");
}

#[test]
fn a_file_that_is_too_large_is_refused() {
    let folder = Folder::new();
    folder.write("many.cards", "\n".repeat(1_000_001));
    folder
        .run("-m b5500 many.cards")
        .ends(2, "at most 1000000 cards");
    let huge = std::fs::File::create(folder.path("huge")).unwrap();
    huge.set_len((256 << 20) + 1).unwrap();
    folder.run("huge").ends(2, "limit of 64 MB");
    folder
        .run("a.cards --tape T=huge")
        .ends(2, "limit of 256 MB");
}

#[test]
fn a_source_of_too_many_cards_is_a_compile_error() {
    let source = format!("      LONG 4HEAD\n{}", "            NOP\n".repeat(100_000));
    let (code, report) = translate("b500", "asop", &source);
    assert!(
        code == 3 && report.contains("at most 100000 cards"),
        "{code}"
    );
}

#[test]
fn nested_duplication_is_refused_quickly() {
    let cards = String::from_iter(
        (1..=600)
            .rev()
            .map(|count| format!("         DUPLI,{count},9999\n")),
    );
    let (code, report) = translate("ibm7030", "strap", &(cards + "         NOP\n         END"));
    assert!(
        code == 3 && report.contains("far more statements"),
        "{code}"
    );
}
