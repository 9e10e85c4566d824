//! The calls of the assemblers and the sort generators (sections 5 and 6).

use super::programs::*;
use super::*;

#[test]
fn a_failed_assembly_stops_the_chain_without_waiting() {
    let run = run(&format!(
        "{}{LOAD}≥≥≥PADDBAD\nDATA",
        assembly("BAD", "|BEGN||START\nSTART|BRU||NOSUCH")
    ))
    .blames("NOSUCH", 21);
    assert_eq!(
        ["ASOP", "PADR", "LPAT", "BAD"].map(|job| run.status(job)),
        [
            Status::SyntaxError,
            Status::Rejected,
            Status::Rejected,
            Status::Rejected
        ]
    );
    assert!(run.system.waiting_for().is_empty());
}

#[test]
fn asop_gives_the_manuals_messages() {
    run("≥≥≥ASOPX")
        .says(&["TYPE FOR HEADER NOT SPEC AS C T M B D E F"])
        .blames("ASOP", 8);
    run("≥≥≥ASOPC1\n|NOP\n|END")
        .says(&["1ST RECORD NOT HEAD"])
        .blames("NOP", 13);
    run(&format!("≥≥≥ASOPC1\n{}", source("P", "3    X", "|NOP"))).says(&["WORKING STORAGE INV"]);
    let work = run(&format!("≥≥≥ASOPC1N\n{}", source("P", "3P   M12", "|NOP")))
        .says(&["WORK TAPES ON 1 AND 2"]);
    assert_eq!(work.punched(), "");
}

#[test]
fn source_and_object_pass_through_tape_disk_and_paper_tape() {
    let on_disk = source(
        "ONE",
        "D    E00030000030099030100030199",
        &greeter_body("ONE"),
    );
    let on_paper = source("TWO", " T", &greeter_body("TWO"));
    let deck = format!("≥≥≥CARDT\n{on_disk}{on_paper}≥≥≥ASOPM1\n≥≥≥ASOPM1\n≥≥≥PADRE  0030200");
    let first = drive(
        Setup {
            reels: vec![Reel::scratch("PTP")],
            ..setup(&deck)
        },
        &[],
    )
    .succeeds();
    let first = first.says(&[
        "LT 0030000/0030099 R W/A 0030100/0030199\nA/L 0030200",
        "001 PROGRAMS",
    ]);
    let reels = vec![Reel {
        name: "PTR1".to_owned(),
        ..first.reel("PTP")
    }];
    drive(
        Setup {
            reels,
            ..setup("≥≥≥PADRP\n≥≥≥LPAT001000U\n≥≥≥PADDTWO")
        },
        &[],
    )
    .succeeds()
    .says(&["GREETINGS"]);
}

#[test]
fn cmlt_makes_the_tape_that_asop_uses() {
    let macros = "+SAY\n|SPO||%1\n|END\n≥≥≥ EOF\n";
    let body = "|SLC||@800\n|SAY||TEXT\n|BRU||@000\nTEXT|CST|6|MACRO←\n|END\n≥≥≥LALG800C";
    run(&format!(
        "≥≥≥CMLT\n{macros}≥≥≥ASOPC1\n      P    4HEAD   M     P\n{body}"
    ))
    .succeeds()
    .says(&["\nMACRO\n"]);
    run(&format!(
        "≥≥≥ASOPC1\n      P    4HEAD   L 2   P\n{macros}{body}"
    ))
    .succeeds()
    .says(&["MOUNT LISTING ON 2", "\nMACRO\n"]);
    let wrong = Reel {
        name: "MT1".to_owned(),
        ..run("≥≥≥CARDT\nDATA").reel("CARDS")
    };
    drive(
        Setup {
            reels: vec![wrong],
            ..setup("≥≥≥ASOPC1\n      P    4HEAD   M\n|END")
        },
        &[],
    )
    .says(&["NOT ML"]);
}

#[test]
fn refr_renumbers_what_asbl_assembles() {
    let basic = "      BASIC4HEAD\n007010      SLC     @800\n007020      SPO     007040\n007030      BRU     @000\n007040      CST    6BASIC←\n007050      END\n";
    let renumbered = run(&format!("≥≥≥REFR\n{basic}≥≥≥ EOF"))
        .succeeds()
        .punched();
    assert!(!renumbered.contains("007040"), "{renumbered}");
    run(&format!("≥≥≥ASBL\n{renumbered}≥≥≥LALG800C"))
        .succeeds()
        .says(&["BEGIN RUN - BASIC\nBASIC\n"]);
}

#[test]
fn rfaz_lists_names_and_makes_no_object() {
    let run = run(&format!(
        "≥≥≥RFAZ\n{}",
        source("P", " P", &greeter_body("P"))
    ))
    .succeeds();
    assert_eq!(run.prints(&["START", "820", "TEXT", "840"]).punched(), "");
}

#[test]
fn both_sort_generators_make_programs_that_sort() {
    let numbers = |step: usize| {
        (0..150)
            .map(|index| format!("{:03}\n", index * step % 150))
            .collect::<String>()
    };
    for (call, work) in [("SG2T", "4"), ("SGIV", "  0030000 0031000")] {
        let cards = format!("SORT  4 S A A {work}\n0080 C001{:21}L001\n000103A\n", "");
        let deck = format!("≥≥≥{call}\n{cards}≥≥≥PADRC\n≥≥≥LPAT001000U\n");
        let sorted = run(&deck)
            .succeeds()
            .then(&format!("≥≥≥PADDSORT\n{}≥≥≥ EOF", numbers(49)))
            .succeeds()
            .printer();
        assert!(sorted.split_whitespace().eq(numbers(1).lines()), "{sorted}");
    }
}
