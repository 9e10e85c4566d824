//! DC-IOEX, the nucleus and the dump program, as a MAP program meets them.

use simrun_ibm7090::character::CARD_CODE;
use simrun_supervisor::Status;

use crate::harness::{Run, assert_fails, job, segment};

/// Reads or writes one record on a unit with a select routine of its own, and keeps the sense
/// indicators and `.COMM` of the second entry in `SEEN`.
fn transfer(unit: &str, prefix: &str, commands: &str, after: &str) -> String {
    job(&format!(
        "LAC {unit},2; CAL WORD2; SLW 1,2; TSX .ACTV,4; PZE {unit}; ZET 1,2; TRA *-1
         {after}; CALL EXIT
         SEL: TMI DONE; CLA IOPTR; STA* .RCHX; TRA 1,4
         DONE: STI SEEN; PAC 0,2; STZ 1,2; TRA 1,4
         WORD2: {prefix} ,,SEL; IOPTR: PZE LIST; SEEN: PZE; LIST: {commands}"
    ))
}

#[test]
fn an_invalid_request_ends_the_job_with_the_manuals_message() {
    let cases = [
        (
            "SYSUT1",
            "MZE",
            "IOCD 0,,1",
            "ILLEGAL OP CODE 11 (90 OP 000001000000)",
        ),
        ("SYSOU1", "MZE", "IORT 0,,459", "ILLEGAL OP CODE 10"),
        ("SYSLB1", "PZE", "IOCT 0,,1", "ILLEGAL OP CODE 07"),
        (
            "SYSLB1",
            "MZE",
            "IORT 0,,1",
            "ERROR WRITE GIVEN ON SYSTEM LIBRARY",
        ),
        (
            "SYSOU1",
            "PZE",
            "IORT 0,,1",
            "ERROR READ GIVEN FOR AN OUTPUT FILE",
        ),
        (
            "SYSUT1",
            "PZE",
            "IORT 0,,1",
            "UNIT 10 READING BEYOND VALID INPUT",
        ),
        ("SYSPP1", "MZE", "IORT 0,,29", "ON PUNCH DISCONTINUED"),
        (
            "SYSUT1",
            "MZE",
            "TCH *",
            "SINGLE RECORD EXCEEDS BUFFER SPACE",
        ),
        (
            "SYSUT1",
            "MZE",
            "IOCP 0,,9; TCH *-1",
            "SINGLE RECORD EXCEEDS BUFFER SPACE",
        ),
        (
            "SYSIN1",
            "PZE",
            "IOCT 4096,,15",
            "ERROR IOCT SPANS RECORD GAP",
        ),
    ];
    for (unit, prefix, commands, message) in cases {
        let deck = transfer(unit, prefix, commands, "NOP") + "$DATA; >A CARD";
        assert_fails(&deck, Status::Aborted, message)
            .assert_lists(&["TERMINATED", "CORE DUMP TAKEN"]);
    }
}

#[test]
fn a_program_that_goes_wrong_is_ended() {
    let hey = |request: &str| format!("CLA =O{request}; STO 18; OCT 076000005000; CALL EXIT");
    let cases = [
        (
            "TSX .ACTV,4; PZE START".to_owned(),
            "ILLEGAL UNIT REQUEST AT",
        ),
        (
            "WTDA 3".to_owned(),
            "ILLEGAL OP CODE 03 (90 OP 076600001203)",
        ),
        (hey("43"), "ILLEGAL OP CODE 12"),
        (hey("23000001"), "ILLEGAL OP CODE 13"),
        (
            "OCT 076000005000; BCI 1,.NONE".to_owned(),
            "ILLEGAL OP CODE 14",
        ),
        ("STR".to_owned(), "STR AT"),
        (
            "LDQ =1.E30; FMP =1.E30".to_owned(),
            "FLOATING POINT TRAP AT",
        ),
        (
            "TSX SYSDMP,4; PZE; TRA SYSDMP".to_owned(),
            "CORE DUMP TAKEN",
        ),
        ("TSX SYSDMP,4,1".to_owned(), "CORE DUMP TAKEN"),
        ("HPR; NOP; TRA *-2".to_owned(), "JOB 001 TERMINATED"),
    ];
    for (statements, message) in cases {
        assert_fails(&job(&statements), Status::Aborted, message);
    }
}

#[test]
fn the_select_routine_is_told_of_marks_and_wrong_modes() {
    let read = transfer("SYSIN1", "PZE", "IORT 4096,,14", "LDI SEEN");
    let at_mark = Run::of(&format!("{read}$DATA; $EOF"));
    at_mark.assert_lists(&["SENSE IND", " 600000000000 "]);
    let in_binary = Run::of(&format!("{read}$DATA; >BCD"));
    let message = "UNIT A2 FILE 00001 REC. 00001 PERMANENT READ REDUNDANCY";
    in_binary.assert_lists(&[message, "SENSE IND", " 500000000000 "]);
}

#[test]
fn return_3_reads_the_record_again_and_the_program_loses_no_register() {
    let run = Run::of(&(job(
        "LAC SYSIN1,2; CAL WORD2; SLW 1,2; CLA =5; LDQ =6; LDI =7; AXT 3,1
         TSX .ACTV,4; PZE SYSIN1; ZET 1,2; TRA *-1; TSX SYSDMP,4; PZE; CALL PRINTL(CARD,=2); CALL EXIT
         SEL: TMI DONE; ZET TRIED; STZ MODSW; CLA IOPTR; STA* .RCHX; TRA 1,4
         DONE: LFT 100000; TRA AGAIN; PAC 0,2; STZ 1,2; TRA 1,4; AGAIN: STL TRIED; TRA 3,4
         WORD2: PZE ,,SEL; IOPTR: PZE *+1; IORT CARD,,14; TRIED: PZE; CARD: BSS 14",
    ) + "$DATA; > FIRST; > SECOND"));
    run.assert_lists(&[
        "000000000005 000000000006 000000000007 000000000000 00003",
        "\nFIRST\n",
    ]);
    assert!(!run.listing().contains("REDUNDANCY"));
}

#[test]
fn a_priority_request_overtakes_those_that_wait() {
    let run = Run::of(&job(
        "CAL WORD2; LAC SYSUT1,2; SLW 1,2; LAC SYSUT2,2; SLW 1,2; LAC SYSUT3,2; SLW 1,2
         TSX .ACTV,4; PZE SYSUT1; TSX .ACTV,4; PZE SYSUT2; TSX .ACTV,4; MZE SYSUT3; CALL EXIT
         SEL: TMI DONE; CLA IOPTR; STA* .RCHX; TRA 1,4
         DONE: SXA BACK,4; PAC 0,2; STZ 1,2; LDQ 0,2; TSX .CVPRT,4; PZE TEXT,,1; BACK: AXT **,4; TRA 1,4
         WORD2: MZE ,,SEL; IOPTR: PZE *+1; IORT 0,,400; TEXT: BCI 1,DONE",
    ));
    run.assert_lists(&["DONE UNIT B1", "DONE UNIT B3", "DONE UNIT B2"]);
}

#[test]
fn the_utility_routines_convert_write_and_punch() {
    let run = Run::of(&job(
        "CLA =O30071000017; TSX .DECVD,4; STQ TEXT; CLA =15; TSX .DECVA,4; STQ TEXT+1
         LDQ =O123456701234; TSX .BCD5X,4; SLW TEXT+2; LDQ =O123456701234; TSX .BCD5R,4; SLW TEXT+3
         LDQ =O1203000000; TSX .SYMUN,4; SLW TEXT+4
         TSX .MWR,4; PTW 2,,1; MZE TEXT,,2; PZE TEXT+2,,3; TSX .PUNCH,4; PZE 1; PZE TEXT,,2
         TSX .PAUSE,4; TSX .PAWS,4; TSX .STOP,4; TEXT: BSS 5",
    ));
    run.assert_lists(&[
        "1 12345 00015 12345 23456 A3",
        "PAUSE IGNORED. PROCEEDING",
        "PAWS IGNORED",
    ]);
    assert!(run.console().contains("12345 00015") && !run.console().contains("PAUSE"));
    assert_eq!(
        CARD_CODE.text(&run.0.output().punched[1]).trim_end(),
        " 12345 00015"
    );
}

#[test]
fn low_core_holds_what_figures_18_to_20_show() {
    let program = segment("F: FILE ,A(1); CALL ENDF(F); CALL WRITEF(F,START,=1); CALL EXIT");
    let listing = Run::of(&format!(
        "$JOB; $ATEND 0,777,1,DUMP; $SETUP A(1) TAPE\n{program}"
    ))
    .listing();
    let word = |address: usize| {
        let margin = format!("{:05o} ", address & !7);
        let line = listing
            .lines()
            .find(|line| line.starts_with(&margin))
            .unwrap();
        u64::from_str_radix(line.split(' ').nth(1 + address % 8).unwrap(), 8).unwrap()
    };
    let expected = [
        (0o4, 0o002117001055),
        (0o10, 0o002100000206),
        (0o13, 0o002100001055),
        (0o25, 0o25),
        (0o107, 0o000023000140),
        (0o112, 0o000214000260),
        (0o115, 0o002100000206),
        (0o116, 0o000047000702),
        (0o120, 0o002652077777),
        (0o134, 0o62),
        (0o304, 0o001206000000),
        (0o306, 0o000001000001),
        (0o307, 0o000021740134),
        (0o724, 0o205),
        (0o727, 0o101001),
        (0o735, 0o377),
    ];
    assert_eq!(
        expected.map(|(address, _)| (address, word(address))),
        expected
    );
}

#[test]
fn an_str_ends_only_its_segment_and_atend_dumps_each_time() {
    let (bad, good) = (segment("STR"), segment("CALL EXIT"));
    let run = Run::of(&format!("$JOB; $ATEND 116,116,1\n{bad}{good}{bad}"));
    assert_eq!(run.listing().matches("00110 000047000702").count(), 2);
    assert_eq!(run.listing().matches("90 LOC").count(), 3);
}

#[test]
fn the_halts_of_item_6_end_a_job_normally_and_others_are_restarted() {
    for ending in ["HTR 0", "HTR *", "HPR; TRA *-1"] {
        let run = Run::of(&job(&format!("HTR *+1; HPR; {ending}; STR")));
        assert_eq!(run.console().matches("90 WAS STOPPED AT").count(), 2);
        assert_eq!(run.statuses(), [Status::Ok], "{ending}");
    }
}

#[test]
fn waiting_for_a_record_executes_few_instructions() {
    let executed = |wait: &str| {
        let deck =
            transfer("SYSUT1", "MZE", "IORT 0,,20000", "NOP").replace("ZET 1,2; TRA *-1", wait);
        Run::of(&deck).0.progress().instructions
    };
    let (skipped, spun) = (
        executed("ZET 1,2; TRA *-1"),
        executed("NOP; ZET 1,2; TRA *-2"),
    );
    assert!(spun > skipped + 30_000, "{spun} against {skipped}");
}
