//! The 7607 as DCMUP simulates it. The programs here ask for compatibility mode with HEY.

use simrun_supervisor::Status;

use crate::harness::{Run, assert_fails, job};

/// A job that finds three records of two words on B1, holding 1 to 6, and has three cells at `IN`.
fn program(statements: &str) -> String {
    job(&format!(
        "CLA =O11000000; STO 18; OCT 076000005000; ENB =0
         WTBB 1; RCHB FILL; REWB 1
         {statements}; HTR *
         FILL: IORP DATA,,2; IORP DATA+2,,2; IOCD DATA+4,,2; DATA: DEC 1,2,3,4,5,6
         ONE: IOCT IN,,1; TWO: IOCT IN+1,,1; IN: BSS 3"
    ))
}

/// The first two words that the statements leave at `IN`.
fn words_read(statements: &str) -> [u64; 2] {
    let listing = Run::of(&program(&format!("{statements}; TCOB *; CLA IN; LDQ IN+1"))).listing();
    let mut lines = listing
        .lines()
        .skip_while(|line| !line.contains("SENSE IND"));
    let mut panel = lines.nth(1).unwrap().split(' ');
    [(); 2].map(|()| u64::from_str_radix(panel.next().unwrap(), 8).unwrap())
}

#[test]
fn a_test_between_rch_and_lch_moves_on_to_the_next_record() {
    assert_eq!(words_read("RTBB 1; RCHB ONE; LCHB TWO"), [1, 2]);
    for test in ["TCOB *", "TCNB *+1", "TRCB *+1", "TEFB *+1", "ENB =0"] {
        assert_eq!(
            words_read(&format!("RTBB 1; RCHB ONE; {test}; LCHB TWO")),
            [1, 3],
            "{test}"
        );
    }
}

#[test]
fn rch_and_lch_act_on_the_channel_last_selected() {
    assert_eq!(words_read("RTBB 1; RCHA ONE; LCHC TWO"), [1, 2]);
}

#[test]
fn a_word_arrives_only_after_the_7090_has_gone_on() {
    assert_eq!(words_read("RTBB 1; RCHB ONE; CLA IN; STO IN+1"), [1, 0]);
}

#[test]
fn tapes_can_be_spaced_over() {
    assert_eq!(
        words_read("RTBB 1; RTBB 1; RCHB ONE; BSRB 1; BSRB 1; RTBB 1; RCHB TWO"),
        [3, 1]
    );
}

#[test]
fn the_indicators_show_modes_marks_and_the_load_point() {
    let checks = [
        "RTDB 1; RCHB ONE; TRCB *+2; STR; TRCB *-1",
        "RTBB 1; RTBB 1; RTBB 1; TCOB *; TEFB *+4; RTBB 1; RCHB ONE; TEFB *+2; STR",
        "BTTB; STR; BSRB 1; BTTB; TRA *+2; STR",
        "IOT; STR; RDS 2689; IOT; TRA *+2; STR",
        "RPRA; RCHA ONE; WPBA; RCHA ONE; SPRA 1; RDCA; IOT; STR",
    ];
    for check in checks {
        assert_eq!(Run::of(&program(check)).statuses(), [Status::Ok], "{check}");
    }
}

#[test]
fn a_trap_goes_to_its_cell_no_sooner_than_five_instructions_after_enb() {
    // Cell 13, in octal 15, is channel B's. Had it been executed out of line, cell 14 would not be.
    let statements =
        "CLA KEEP; STO 13; CLA LEAVE; STO 14; RTBB 1; RCHB ONE; TCOB *; AXT 0,1; ENB =2
         TXI *,1,1; KEEP: PXA 0,1; LEAVE: TRA *+1; STO IN; CLA 12; ARS 18; STO IN+1";
    assert_eq!(words_read(statements), [5, 1]);
}

#[test]
fn dc_ioex_serves_a_select_routine_that_gives_its_own_select() {
    let statements = "ENB* .TRAPX; LAC SYSUT1,2; CAL WORD2; SLW 1,2; TSX .ACTV,4; PZE SYSUT1
         ZET 1,2; TRA *-1; TRA ON
         SEL: TMI DONE; CLA IOPTR; STA* .RCHX; ZET* CHEXI; RTBB 1; XEC* .RCHX; TRA 1,4
         DONE: SXA IN+1,1; PAC 0,2; STZ 1,2; TRA 1,4; WORD2: PZE ,,SEL; IOPTR: PZE ONE; ON: NOP";
    assert_eq!(words_read(statements), [1, 0o77777]);
}

#[test]
fn what_dcos_cannot_simulate_ends_the_job() {
    for (statements, message) in [
        ("RTBB 1; RCHB ONE; RCHB TWO", "ILLEGAL OP CODE 04"),
        (
            "RTBB 1; RCHB *+2; TCOB *; IOCD IN,,3",
            "ERROR IOCD SPANS RECORD GAP",
        ),
        ("RTBC 7", "I/O CHECK"),
    ] {
        assert_fails(&program(statements), Status::Aborted, message);
    }
}
