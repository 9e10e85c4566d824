//! Each reject and each execution error of appendix E, with a job behind it that must still run.

use simrun_peripherals::{Access, FaultKind, Reel};
use simrun_supervisor::Severity;
use simrun_supervisor::Status::{self, Aborted, Ok, Rejected, SyntaxError};

use crate::harness::*;

#[track_caller]
pub fn fails(run: Run, status: Status, message: &str) {
    let done = run.go();
    done.ends(&[status, Ok]).prints(message);
    assert!(done.said().ends_with("NEXT"), "{done}");
    let mut diagnostics = done.system.journal().diagnostics().iter();
    let error = diagnostics.find(|(_, it)| it.severity == Severity::Error);
    assert!(error.is_some_and(|(_, it)| it.origin.is_some()), "{done}");
}

pub fn and_next(deck: &str) -> Run {
    Run::new(&(deck.to_owned() + &greeter("NEXT")))
}

#[test]
fn each_bad_definition_has_its_reject() {
    let tapes = |count| {
        (0..count)
            .map(|n| format!("T{n}: IOD,TAPE,EXIT|"))
            .collect::<String>()
    };
    let cases = [
        ("A: IOD,DISK,EXIT,,X", "IOD CARD 0001 ERROR."),
        ("A: IOD,TAPE,EXIT | REEL,12345", "IOD CARD 0001 ERROR."),
        (&tapes(13), "TAPE UNIT-CHANNEL CONFLICT."),
        (
            "A: IOD,PUNCH,EXIT | REEL,PLBX",
            "REEL CARD FOLLOWS A NON-TAPE IOD.",
        ),
        ("A: IOD,DRUM,EXIT", "TYPE IS ILLEGAL ON AN IOD CARD."),
        (
            "A: IOD,DISK,EXIT | B: IOD,TRACK,EXIT",
            "TWO INFINITY DISK REQUESTS.",
        ),
        ("REEL,PLBX", "FIRST IOD CARD IS ILLEGAL."),
        ("A: IOD,READER,EXIT", "I/O REQ. INCOMP WITH MACH CONF."),
        (&tapes(11), "I/O REQ. INCOMP WITH MACH CONF."),
        (
            "A: IOD,TAPE,EXIT,,,ODD,HD,KEEP",
            "IOD CARD HAS A TYPE 1 ERROR.",
        ),
        ("A: IOD,TAPE,EXIT,,,X,Y", "IOD CARD HAS A TYPE 6 ERROR."),
        ("A: IOD,TRACK,EXIT,,481", "TOO MUCH DISK REQUESTED."),
    ];
    for (definitions, reason) in cases {
        let message = format!("JOB REJECTED {reason}");
        fails(and_next(&job(definitions, "MEOJ")), Rejected, &message);
    }
}

#[test]
fn each_bad_heading_has_its_reject() {
    let deck = punched_deck("A: IOD,PUNCH,EXIT", "MEOJ");
    let limits = deck.lines().find(|line| line.contains("LIM")).unwrap();
    let cases = [
        ("TYPE,GO", "TYPE,RUN", "TYPE CARD ERROR."),
        ("TYPE,GO", "TYPE,GO,,LOUD", "TYPE CARD ERROR."),
        ("TYPE,GO", "TYPE,GO,,TITLE", "TYPE CARD ERROR."),
        ("TYPE,GO", "TYPE,COMPILGO,COBOL", "TYPE CARD ERROR."),
        (limits, "B        LIM,000040,001000", "LIM CARD ERROR."),
        (limits, "T", "LIM CARD ERROR."),
        (
            "0001000",
            "0000000",
            "IOD CARD HAS AN INVALID REFERENCE NUMBER.",
        ),
        (
            limits,
            "B        LIM,000041,257770",
            "LIMIT IS TOO HIGH FOR I/O REQUESTS TO BE HONORED.",
        ),
    ];
    for (right, wrong, reason) in cases {
        let message = format!("JOB REJECTED {reason}");
        fails(
            and_next(&deck.replacen(right, wrong, 1)),
            Rejected,
            &message,
        );
    }
    fails(
        and_next("STRAY CARD\n"),
        Rejected,
        "NO JOB CARD IN THIS FILE.",
    );
}

#[test]
fn the_operator_can_reject_the_job_before_a_command_card() {
    for mode in ["ONLINE", "OFFLINE"] {
        let run = and_next(&(greeter("FIRST") + &definition("COMD,REJECT")));
        let run = run.installation(&format!("mode = '{mode}'"));
        fails(run, Rejected, "JOB REJECTED BY OPERATOR IN PHASE ONE.");
    }
}

#[test]
fn a_bad_record_of_the_input_tape_ends_only_its_own_job() {
    let padding = "NOP|".repeat(17);
    let deck = job(
        "",
        &format!("{padding} MSCR,BUFFER,2.,END | B,33. | END: MEOJ"),
    );
    let deck = deck + &"DATA\n".repeat(40);
    let cases = [
        (3, Rejected, "JOB REJECTED DUE TO REPEATED UKS IN SCANNING."),
        (
            4,
            Rejected,
            "JOB CANNOT BE RUN BECAUSE OF INPUT UK DIFFICULTIES.",
        ),
        (6, Aborted, "JOB ENDED, - ERROR TYPE 21"),
    ];
    for (block, status, message) in cases {
        let reel = faulty(
            Reel::scratch("SYSIN"),
            FaultKind::DataError,
            Access::Read,
            block,
            99,
        );
        fails(
            and_next(&deck).installation("mode = 'OFFLINE'").reel(reel),
            status,
            message,
        );
    }
}

#[test]
fn an_assembly_error_cancels_the_run() {
    fails(and_next(&job("", "B,NOWHERE")), SyntaxError, "NOWHERE");
}

const FAR: &str = "(8)40000.";

#[test]
fn each_program_error_has_its_type() {
    let (tape, punch) = ("A: IOD,TAPE,EXIT", "A: IOD,PUNCH,EXIT");
    let bad_exit = "A: IOD,PUNCH,BAD";
    let fix_up = "MW,A,WORD | MWAIT,A | CNOP | BAD: DR(N),5 | B,0";
    let cases = [
        (1, "", format!("B,{FAR}")),
        (2, "", "B,$MCP | ,99.".into()),
        (2, "", "B,$MCP | ,2.01".into()),
        (3, tape, "MFREE,A | MREW,A".into()),
        (4, tape, "MREW,2.".into()),
        (5, bad_exit, format!("MW,A,WORD | MWAIT,A | BAD: SYN,{FAR}")),
        (6, tape, "AGAIN: MUNLDS,A | B,AGAIN | DR(N),90000".into()),
        (7, punch, format!("MW,A,BAD | BAD: CW,{FAR},1")),
        (7, punch, "MW,A,BAD | BAD: CW(CCR),BUFFER,1,BAD".into()),
        (8, punch, format!("MW,A,{FAR}")),
        (9, "", format!("MTIME,{FAR}")),
        (9, "", format!("MFECRG,{FAR}")),
        (10, punch, "MATID,A,3.".into()),
        (11, punch, format!("MCHEX,A,{FAR}")),
        (12, punch, "MSIO | MW,A,WORD | MW,A,WORD".into()),
        (
            13,
            "",
            "CM1111(BU,1),12.41 | LOOP: CM1111(BU,1),11.41 | B,LOOP".into(),
        ),
        (14, bad_exit, fix_up.into()),
        (16, "", "BD,$+.32 | MEOJ".into()),
        (16, "", "CM0000(BU,1),12.21 | MEOJ".into()),
        (17, "", format!("LRI,$15,{FAR} | MRAM")),
        (18, "", format!("MCOMM,{FAR},1.")),
        (19, "", "MFIXUP,0,NEW | NEW: INDMK,24 | BD,33. | NOP".into()),
        (20, "", "MSTLR,BUFFER".into()),
        (23, "", "MSPR,BUFFER,9.".into()),
    ];
    for (code, definitions, source) in cases {
        let message = format!("JOB ENDED, - ERROR TYPE {code:02}");
        fails(and_next(&job(definitions, &source)), Aborted, &message);
    }
}

#[test]
fn a_label_that_is_wrong_or_unreadable_is_named() {
    let run = and_next(&job("A: IOD,TAPE,EXIT | REEL,PLBMINE", "MRD,A,WORD"));
    let other = Reel {
        name: "MINE".into(),
        ..labelled_reel("YOURS", 1)
    };
    fails(run.clone().reel(other), Aborted, "ERROR TYPE 22 REEL MINE");
    let worn = faulty(
        labelled_reel("MINE", 1),
        FaultKind::DataError,
        Access::Read,
        1,
        99,
    );
    fails(run.reel(worn), Aborted, "ERROR TYPE 15 REEL MINE");
}

#[test]
fn error_interrupts_are_named_with_their_location() {
    let cases = [
        ("OP", "DD(BU,32),5120".to_owned(), "000041.40"),
        ("AD", "L(N),(8)700000.".into(), "000041.40"),
        ("USA", "EX,$".into(), "000041.40"),
        ("DS", format!("ST(N),{FAR}"), "000041.40"),
        ("UNRJ", "RD,16.,WORD".into(), "000042.00"),
    ];
    for (name, source, location) in cases {
        let message = format!("{name} INTERRUPT AT LOCATION {location}");
        fails(and_next(&job("", &source)), Aborted, &message);
    }
}

#[test]
fn a_fault_points_at_the_card_of_its_statement() {
    let done = run(&job("", "NOP | NOP | B,0 | NOP"));
    let (_, diagnostic) = &done.system.journal().diagnostics()[0];
    assert_eq!(diagnostic.origin.as_ref().unwrap().card, 5);
}

#[test]
fn a_program_that_waits_for_nothing_is_ended_by_the_operator() {
    fails(
        and_next(&job("", "BEW,$")),
        Aborted,
        "ABNORMAL EOJ REQUESTED BY OPERATOR",
    );
}
