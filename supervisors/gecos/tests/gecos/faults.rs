//! Fault vectors, aborts and what follows them (chapters 8 and 9).

use super::*;

const DIVIDE_BY_ZERO: &str = "LDQ 7,DL\nDIV 0,DL";

#[test]
fn ret_in_the_vector_ignores_a_fault() {
    let code =
        format!("LDA VECTOR\nSTA 7\n{DIVIDE_BY_ZERO}\n{DIVIDE_BY_ZERO}\nMME GEFINI\nVECTOR: RET 6");
    run_program(&code, "").ends(&["OK"]);
}

#[test]
fn a_handler_is_told_where_the_fault_was() {
    let code = format!(
        "LDA VECTOR\nSTA 7\n{DIVIDE_BY_ZERO}\nAFTER: MME GEBORT\nVECTOR: TRA CATCH
         CATCH: LDA 6\nANA -1,DU\nEAQ AFTER\nSHOW\nMME GEFINI"
    );
    let (stored, expected) = run_program(&code, "").ends(&["OK"]).shown()[0];
    assert_eq!(stored, expected);
}

#[test]
fn an_abort_dumps_then_wraps_up_then_runs_utility_and_only_assemblies_follow() {
    let code = format!("EAA WRAP\nSTA 23\n{DIVIDE_BY_ZERO}\nWRAP: LDA 11\nSHOW\nMME GEFINI");
    let aborting = execution(
        &code,
        "DUMP\n$ DATA AB\n>A CARD\n$ ABORT\n$ FUTIL AB,,DUMP/1F/",
    );
    let later = execution("MME GEFINI", "");
    let run = run(&job("TEST", &format!("{aborting}{later}$ BREAK\n{later}")));
    run.ends(&["I0 DIVIDE CHECK FAULT"]);
    let places = [
        "* ABORT I0",
        "\n  000000 ",
        "* WRAPUP BEGUN",
        "* ABORT SUBACTIVITY",
        "A CARD",
    ]
    .map(|text| run.paper.find(text).unwrap());
    assert!(places.is_sorted());
    assert_eq!(run.shown()[0].0 & 0o7777, 0o3100, "word 11 holds I0");
    assert_eq!(
        run.activities(),
        ["GMAP", "GELOAD", "GMAP", "GMAP", "GELOAD"]
    );
}

#[test]
fn the_subactivity_needs_8k() {
    let run = run_program("DRL", "\n$ LIMITS 1,4K\n$ ABORT\n$ FUTIL I*,,DUMP/1F/");
    run.ends(&["F3"]).prints("* ABORT M4");
}

#[test]
fn a_memory_fault_can_be_caught_only_once() {
    let code = "LDA VECTOR\nSTA 3\nSTA -1\nSHOW\nSTA -1\nSHOW\nVECTOR: RET 2";
    assert_eq!(run_program(code, "").ends(&["F0"]).shown().len(), 1);
}

#[test]
fn each_fault_has_its_reason_code() {
    let cases = [
        ("STA -1", "F0"),
        ("LDA 0,F", "F1"),
        ("CIOC 0", "F2"),
        ("DRL", "F3"),
        ("INHIB ON\nTRA *", "F4"),
        ("OCT 0", "F7"),
        ("LDA =O377777777777\nADA 1,DL", "F9"),
        ("MME 35", "I1"),
        ("MME .EMM", "I1"),
        ("MME GEFSYE", "I1"),
        ("MME GEFRCE", "I1"),
        ("MME GEIDSE", "D2"),
        ("MME GEROUT\nVFD 18/0,O6/3,12/0", "RC"),
        ("MME GEENDC", "I6"),
        ("LDQ 64,DL\nMME GELOOP\nTRA *", "I8"),
        ("LDQ 0,DL\nMME GEWAKE", "I1"),
        ("MME GEROLL", "N3"),
        ("MME GEMORE\nZERO 4,1", "M0"),
        ("LDQ =6H0000XY\nMME GEBORT", "XY USER"),
    ];
    for (code, reason) in cases {
        run_program(code, "").ends(&[reason]);
    }
}

#[test]
fn the_line_limit_ends_a_program_that_prints_for_ever() {
    let code = "CALL PRINT(OUT,START,1)\nTRA START\nFILCB OUT,P*";
    run_program(code, "\n$ LIMITS ,,,50").ends(&["0> SYSOUT LIMITS"]);
}

#[test]
fn a_fault_under_gelbar_returns_to_word_19() {
    // The inner program, at 1024, stores just past its one block.
    let code = "LDA INNER\nSTA 1024\nLDA BACK\nSTA 19\nEAA STATE\nLDQ 6400,DL\nMME GELBAR
                INNER: STA 1024\nBACK: TRA CAUGHT\nSTATE: ZERO 1026,32\nZERO 0,0
                CAUGHT: LDA 25\nLDQ 17\nSHOW\nMME GEFINI";
    let (status, counter) = run_program(code, "").ends(&["OK"]).shown()[0];
    assert_eq!(
        status, 0o002002_200001,
        "the BAR, bit 19 and a memory fault"
    );
    assert_eq!(counter >> 18, 1);
}
