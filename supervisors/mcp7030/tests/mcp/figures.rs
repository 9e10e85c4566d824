//! The manual's own examples: Figures 1, 4 and 5.

use simrun_ibm7030::character::{CARD_CODE, card_words};
use simrun_peripherals::{Access, Block, FaultKind, Reel};
use simrun_supervisor::Status::{Aborted, Ok};

use crate::harness::*;

const FIGURE_5: &str = include_str!("../../../../tests/ibm7030/figure5.cards");
const FIGURE_4: &str = include_str!("../../../../tests/ibm7030/figure4.cards");
const DATA: [&str; 3] = ["THE FIRST CARD", "THE SECOND CARD", "THE THIRD CARD"];

fn copied_cards(name: &str) -> Vec<Block> {
    let cards = DATA.map(|text| record(&card_words(&CARD_CODE.card(text).unwrap())));
    [
        &[label(&format!("{name:5}HO")), Block::Mark],
        &cards[..],
        &[Block::Mark],
    ]
    .concat()
}

#[test]
fn figure_5_has_the_printed_limits_and_exit() {
    let deck = text_of(&run(FIGURE_5).output.punched);
    assert!(deck.contains("LIM,000041,000145"), "{deck}");
    let iod = deck.lines().find(|line| line.contains("IOD")).unwrap();
    assert_eq!(&iod[62..72], "0001000114");
}

#[test]
fn figure_5_copies_cards_to_tape_and_so_does_its_punched_deck() {
    let first = run(FIGURE_5);
    let again = run(&(text_of(&first.output.punched) + &DATA.join("\n")));
    again.prints("TYPE,GO");
    for done in [first, again] {
        done.ends(&[Ok])
            .types("$OPTR UNLD CH32 UN0 JOB FIGURE5 SAVE");
        done.prints("NLBS0003 0 UKS 0 UK-EOPS 0 RDS 3 WRTS 1 CTLS. SAVED");
        assert_eq!(done.blocks("S0003"), copied_cards("S0003"));
    }
}

#[test]
fn figure_5_unloads_a_protected_reel_and_names_the_unit() {
    let deck = FIGURE_5.replace("CSAVE\n", "CSAVE\nB        REEL,PLBOLD,NLBNEW\n");
    let done = Run::new(&deck).reel(labelled_reel("OLD", 1)).go();
    done.ends(&[Ok])
        .types("$OPTR RPL CH32 UN0 WITH RL NEW JOB FIGURE5");
    done.types("CH32 UN0 REQUIRES A RING");
    assert_eq!(done.blocks("NEW"), copied_cards("NEW"));
}

#[test]
fn figure_5_as_printed_lacks_a_parameter_on_its_retry_path() {
    let reel = faulty(
        Reel::scratch("RON"),
        FaultKind::DataError,
        Access::Write,
        3,
        1,
    );
    let done = Run::new(FIGURE_5).reel(reel).go();
    done.ends(&[Aborted]).prints("JOB ENDED, - ERROR TYPE 04");
}

fn figure_4(reel: Reel) -> Done {
    let deck = &FIGURE_4[FIGURE_4.find("B        JOB,ANYID").unwrap()..];
    Run::new(deck).reel(reel).go()
}

fn failing(kind: FaultKind, times: u32) -> Reel {
    faulty(labelled_reel("12345", 3), kind, Access::Read, 4, times)
}

#[test]
fn figure_4_reads_two_records_more_than_there_are() {
    let done = figure_4(labelled_reel("12345", 3));
    done.ends(&[Ok])
        .prints("PLB12345 0 UKS 0 UK-EOPS 5 RDS 0 WRTS 0 CTLS.");
}

#[test]
fn figure_4_recovers_from_two_data_errors_and_not_from_three() {
    let done = figure_4(failing(FaultKind::DataError, 2));
    done.ends(&[Ok])
        .prints("0 UKS 2 UK-EOPS 7 RDS 0 WRTS 2 CTLS.");
    let done = figure_4(failing(FaultKind::DataError, 3));
    done.ends(&[Aborted])
        .types("DATA ERROR UNCORRECTIBLE")
        .prints("LC 0000");
}

#[test]
fn figure_4_reports_a_unit_failure_and_a_program_check() {
    let done = figure_4(failing(FaultKind::UnitFailure, 1));
    done.ends(&[Aborted])
        .types("****OPERATOR****CH32 UN0 IS DOWN");
    let done = run(&FIGURE_4.replace("B        REEL,PLB12345\n", ""));
    done.ends(&[Ok, Aborted])
        .types("THIS PROGRAM HAS BEEN CONTAMINATED.");
}

/// Words 44 to 63 of Figure 1 are loaded from correction cards, and words 60 to 63 are run.
fn figure_1() -> Done {
    let source = "B,(8)60. | SLC,(8)44.
        DD(N),1,10,100,120 | SLC,(8)64.
        MDUMP,LIST | MEOJ
        LIST: ,(8)44. | ,(8)47. | ,1.32
        ,(8)50. | ,(8)53. | ,2.32
        ,(8)50. | ,(8)53. | ,15.32
        ,(8)60. | ,(8)63. | NOP,0.0";
    let deck = text_of(&run(&job_of_type("COMPILE,SMAC", "", source)).output.punched);
    let corrections = "\
C000050.0  000000.00 0B    560247.13 B9
C000052.0  000000.00 0B    560247.13 B9    006000.00 00    037777.77 FF
C000060.0  053517.07 01    030071.07 03    000005.07 02    000023.31 80
C          003000.36 F0    000051.07 10    000053.00 80    000000.20 B0
";
    run(&before_last_card(&deck, corrections))
}

#[test]
fn figure_1_runs_to_the_printed_registers() {
    let done = figure_1();
    done.ends(&[Ok]).prints("X3 053517.00+ 7 000005 030071");
    done.prints("FT 0300000000037777777760");
}

#[test]
fn figure_1_is_dumped_in_each_format() {
    let printer = figure_1().printer;
    let squeezed = printer.split_whitespace().collect::<Vec<_>>().join(" ");
    for line in [
        "000044 + 001 +.10000000000000 + 002 +.10000000000000 + 003 +.10000000000000 \
         + 003 +.12000000000000",
        "000050 000000.00+ 0 567012 345671 053517.00+ 7 000005 030071 \
         000000.00+ 0 567012 345671 006000.00+ 0 001777 777777",
        "000050 000000.00 0B 560247.13 B9 053517.00 70 000120.60 39 \
         000000.00 0B 560247.13 B9 006000.00 00 037777.77 FF",
        "000000.20 B0 LVI LRI LCI CM1111 SX LFT",
        "RIO, NOT AUTO-STACKING MODE",
    ] {
        assert!(squeezed.contains(line), "{line}\n{printer}");
    }
}
