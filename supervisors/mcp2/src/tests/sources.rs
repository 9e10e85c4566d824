//! The upkeep of source tapes: COBL, STMT, STUR and SSTO (section 4).

use super::programs::*;
use super::*;

const BUILD: &str =
    "≥≥≥COBL\nALPHA LABEL\n      FIRST\n      SECOND\nBETA  LABEL\n      OTHER\n≥≥≥ EOF\n";
const MASTER: &str = "≥≥≥STMT\n+≥OVR≥ALPHA\n001010A1\n001020A2\n+≥OVR≥BETA\n002010B1\n002020STOP\n002030B3\n≥≥≥ EOF\n";

#[test]
fn cobl_builds_changes_adds_and_removes() {
    let change = "≥≥≥COBL\nALPHA LABEL\n000100DELETE\n000150NEW\n000200REVISED\n≥≥≥ EOF\n";
    let deck =
        format!("{BUILD}{change}≥≥≥COBL\nGAMMA LABEL\n      LAST\n≥≥≥COBL\nBETA  LABEL\n≥≥≥ EOF");
    let run = run_typing(&deck, &["BUILD", "CHANGE", "ADDPGM", "CARD", "REMOVE"]).succeeds();
    assert_eq!(
        run.records("COBOL")[..3],
        ["ALPHA LABEL", "000100FIRST", "000200SECOND"]
    );
    assert_eq!(
        run.records("COBOL-4"),
        [
            "ALPHA LABEL",
            "000100NEW",
            "000200REVISED",
            "GAMMA LABEL",
            "000100LAST",
            "MARK"
        ]
    );
}

#[test]
fn cobl_lists_and_punches() {
    let typed = [
        "BUILD", "LISTPG", "PGMID", "PUNCH", "BETA", "LISTPG", "DELTA",
    ];
    let run = run_typing(&format!("{BUILD}≥≥≥COBL\n≥≥≥COBL\n≥≥≥COBL"), &typed);
    assert_eq!(run.punched(), "BETA  LABEL\n000100OTHER\n");
    run.prints(&["SOURCE TAPE\n\nALPHA\nBETA\n"])
        .says(&["WHICH LIST FUNCTION", "PROGRAM NOT FOUND"]);
}

#[test]
fn stmt_updates_whole_programs() {
    let update = "≥≥≥STMT\n≥≥≥DELETE\n+≥OVR≥ALPHA\n≥≥≥REPLACE\n+≥OVR≥BETA\nNEW\n≥≥≥ADD\n+≥OVR≥GAMMA\nLAST\n≥≥≥ EOF";
    let updated = run(&format!("{MASTER}{update}")).succeeds().says(&[
        "TAPE REQUIRED\nYES",
        "REMOVE WRITE RING",
        "TAPE REQUIRED\nNO",
    ]);
    assert_eq!(
        updated.records("SYMBOLIC-2"),
        ["+≥OVR≥BETA", "NEW", "+≥OVR≥GAMMA", "LAST", "MARK"]
    );
    run(&format!("{MASTER}≥≥≥STMT\n≥≥≥ADD\nNO HEADER"))
        .says(&["FORMAT ERROR"])
        .blames("NO HEADER", 1);
    run(&format!("{MASTER}≥≥≥STMT\n≥≥≥DELETX")).says(&["INVALID UPDATE CONTROL CARD"]);
}

#[test]
fn stur_updates_lines_and_renumbers() {
    let updated = run(&format!(
        "{MASTER}≥≥≥STUR\n≥≥≥ADD\n001015NEW\n≥≥≥DELETE\n001020\n≥≥≥REPLACE\n002030LAST\n≥≥≥ EOF"
    ))
    .succeeds();
    assert_eq!(
        updated.records("SYMBOLIC-2"),
        [
            "+≥OVR≥ALPHA",
            "000010A1",
            "000020NEW",
            "+≥OVR≥BETA",
            "000030B1",
            "000040STOP",
            "000050LAST",
            "MARK"
        ]
    );
    run(&format!("{MASTER}≥≥≥STUR\n≥≥≥DELETE\n002010\n001010"))
        .says(&["CD SEQ ERR"])
        .blames("001010", 1);
}

#[test]
fn ssto_copies_up_to_an_end_flag() {
    let typed = [
        "+≥OVR≥BETA",
        "P&L",
        "YES",
        "80-80",
        "NO",
        "X",
        "4",
        "006",
        "STOP",
        "NO",
        "+≥OVR≥NONE",
        "≥≥≥ EOF",
    ];
    let run = run_typing(&format!("{MASTER}≥≥≥SSTO"), &typed);
    assert_eq!(run.punched(), "002010B1\n002020STOP\n");
    run.prints(&["002020STOP"]).says(&[
        "END FLAG LENGTH\nX\nEND FLAG LENGTH",
        "PROGRAM NOT FOUND ON TAPE NONE",
        "END OF JOB - SSTO",
    ]);
}

fn symbolic_greeters() -> String {
    let member = |ident| format!("+≥OVR≥{ident}\n{}", source(ident, "", &greeter_body(ident)));
    format!("≥≥≥STMT\n{}{}≥≥≥ EOF\n", member("TWO"), member("ONE"))
}

#[test]
fn ssto_assembles_every_program() {
    let deck = format!(
        "{}≥≥≥SSTO\n≥≥≥PADRC\n≥≥≥LPAT002000U\n≥≥≥PADDONE",
        symbolic_greeters()
    );
    run_typing(&deck, &["ALL", "ASOP", "YES", "YES", "YES"])
        .succeeds()
        .says(&["002 PROGRAMS", "GREETINGS"]);
}

#[test]
fn cstp_assembles_a_system_tape() {
    let run = run(&format!(
        "{}≥≥≥CSTP3\n≥≥≥STTF\n≥≥≥LTON\n≥≥≥PADDTWO",
        symbolic_greeters()
    ))
    .succeeds();
    run.prints(&["PROGRAM OVERLAYS.\nONE\nTWO\n"])
        .says(&["BEGIN RUN - TWO\nGREETINGS"]);
}
