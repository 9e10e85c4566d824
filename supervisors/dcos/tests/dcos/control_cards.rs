//! Good and bad control cards.

use simrun_supervisor::Status;

use crate::harness::{Run, assert_fails, job, segment, setup, witness};

#[test]
fn a_bad_card_of_dcmups_rejects_the_job_and_is_pointed_at() {
    let cases = [
        ("$JOB X", "JOB CARD IN ERROR", 1, 16),
        ("$JOB 1,32768", "JOB CARD IN ERROR", 1, 18),
        ("$JOB; $ATEND 0,8", "ATEND CARD IN ERROR", 2, 18),
        ("$JOB; $ATEND 0,7,7", "ATEND CARD IN ERROR", 2, 20),
        ("$JOB; $IOBASE 3", "IOBASE CARD IN ERROR", 2, 16),
        ("$JOB; $SETUP LB1 DISK,PRINT", "SETUP CARD IN ERROR", 2, 8),
        (
            "$JOB; $IOBASE 1; $SETUP C5 TAPE",
            "SETUP CARD IN ERROR",
            3,
            8,
        ),
        ("$JOB; $SETUP A5 TOOLONG", "SETUP CARD IN ERROR", 2, 16),
        ("$JOB; $SETUP A5 TAPE,PRINT", "SETUP CARD IN ERROR", 2, 21),
        (
            "$JOB; $SETUP A5 TAPE; $SETUP A5 TAPE",
            "SETUP CARD IN ERROR",
            3,
            8,
        ),
        ("$JOB; $UTILITY TPPR,R1,TRIPLE", "UTIL CARD IN ERROR", 2, 24),
        (
            "$JOB; $UTILITY SORT,R1",
            "UTILITY SORT NOT AVAILABLE",
            2,
            16,
        ),
    ];
    for (deck, message, card, column) in cases {
        let run = assert_fails(deck, Status::Rejected, &format!("JOB 001 {message}"));
        let (_, why) = &run.0.journal().diagnostics()[0];
        assert_eq!(
            (why.origin.as_ref().unwrap().card, why.column),
            (card, Some(column)),
            "{deck}"
        );
    }
}

#[test]
fn a_job_may_not_ask_for_more_than_there_is() {
    let tapes: String = (1..=6)
        .map(|n| format!("$SETUP C{n} TAPE; $SETUP D{n} TAPE\n"))
        .collect();
    assert_fails(
        &format!("$JOB\n{tapes}"),
        Status::Rejected,
        "TOO MANY TAPES REQUESTED",
    );
    let tasks = "$UTILITY TPPR,R1\n".repeat(150);
    assert_fails(
        &format!("$JOB\n{tasks}"),
        Status::Rejected,
        "EXCEEDED THE JOB DESCRIPTION BLOCK",
    );
}

#[test]
fn a_card_that_dc_ibsys_cannot_go_past_ends_the_job() {
    for (cards, message) in [
        ("$EXECUTE SORT", "ERROR SORT NOT IN RECORD NAME TABLE"),
        ("$EXECUTE CARDS", "UNIT 32 READING BEYOND VALID INPUT"),
        ("$EXECUTE TAPE", "UNIT 00 READING BEYOND VALID INPUT"),
        ("$REWIND SYSLB1", "SYSLB1 SPECIFICATION CATASTROPHE"),
        ("$RELEASE SYSIN1", "CONTROL CARDS INACCESSIBLE"),
        ("$IBEDT", "SYSTEM EDITOR NOT PROVIDED"),
    ] {
        assert_fails(&format!("$JOB; {cards}"), Status::Aborted, message);
    }
}

#[test]
fn other_bad_cards_are_listed_and_ignored() {
    let cards = "$UNITS; $REWIND SYSXYZ; $ASSIGN SYSUT1; $ENDFILE SYSUT9";
    let run = Run::of(&format!("$JOB; {cards}\n{}", segment("CALL EXIT")));
    run.assert_lists(&[
        "$UNITS",
        "NOT A BASIC MONITOR CONTROL CARD",
        "CARD IGNORED",
        "ILLEGAL SYSUNI DEFINITION",
        "SYSUT1 NO ASSIGNMENT MADE",
        "SYSUT9 NO ASSIGNMENT MADE",
    ]);
    assert_eq!(run.statuses(), [Status::Ok]);
    assert_eq!(run.0.journal().diagnostics().len(), 4);
}

#[test]
fn cards_before_the_first_job_are_skipped() {
    let run = Run::of(&format!("$EXECUTE IBJOB; >MORE\n{}", witness()));
    assert!(
        run.console()
            .contains("MULTI-PROCESSOR SKIPPING FOR $JOB CARD")
    );
    assert_eq!(run.statuses(), [Status::Rejected, Status::Ok]);
}

/// The addresses of the control blocks of SYSUT1, SYSUT2 and SYSUT5 after some cards.
fn utility_units(cards: &str) -> [String; 3] {
    let dump = segment("TSX SYSDMP,4; PON SYSUT1,,SYSUT5; CALL EXIT");
    let listing = Run::of(&format!("$JOB; {cards}\n{dump}")).listing();
    let lines = listing.lines().filter(|line| line.starts_with("001"));
    let words: Vec<_> = lines.flat_map(|line| line.split(' ').skip(1)).collect();
    [0, 1, 4].map(|place| words[place][9..].to_owned())
}

#[test]
fn unit_cards_change_the_function_table_in_core() {
    // Blocks of four words begin at 260: unit 5 is at 304, and units 10 and 11 at 330 and 334.
    assert_eq!(utility_units("$IBSYS"), ["330", "334", "000"]);
    assert_eq!(
        utility_units("$SWITCH SYSUT1,SYSUT2"),
        ["334", "330", "000"]
    );
    assert_eq!(
        utility_units("$RELEASE SYSUT2; $ASSIGN SYSUT5"),
        ["330", "000", "304"]
    );
    assert_eq!(
        utility_units("$SETUP UT1 TAPE; $ASSIGN SYSUT1"),
        ["304", "334", "000"]
    );
    assert_eq!(
        utility_units("$RELEASE SYSUT1; $RESTORE"),
        ["330", "334", "000"]
    );
    assert_eq!(
        utility_units("$ASSIGN SYSUT5; $RESET"),
        ["330", "334", "000"]
    );
}

#[test]
fn tape_cards_move_a_unit_between_segments() {
    let write = segment("F: FILE ,UT1; CALL WRITEF(F,TEXT,=1); CALL EXIT; TEXT: BCI 1, KEPT");
    let read =
        segment("F: FILE ,UT1; CALL READF(F,TEXT,=1); CALL PRINTL(TEXT,=1); CALL EXIT; TEXT: PZE");
    for cards in [
        "$ENDFILE SYSUT1; $REWIND SYSUT1",
        "$UNLOAD SYSUT1",
        "$REMOVE SYSUT1",
    ] {
        Run::of(&format!("$JOB\n{write}$IBSYS; {cards}\n{read}")).assert_lists(&["\nKEPT\n"]);
    }
    assert_fails(
        &format!("$JOB\n{write}{read}"),
        Status::Aborted,
        "READ GIVEN FOR AN OUTPUT FILE",
    );
}

#[test]
fn control_cards_can_come_from_the_reader() {
    let run = Run::of("$JOB; $CARDS; $* THIRD; $ROW; $* FIRST; $TAPE; $* NEVER; $ENDROW");
    run.assert_lists(&["FIRST", "$TAPE", "THIRD"]);
    assert!(!run.listing().contains("NEVER"));
}

#[test]
fn date_and_stop_cards_act() {
    let exit = segment("CALL EXIT");
    let run = Run::of(&format!(
        "$DATE 010266; $JOB\n{exit}$DATE 123167\n{exit}$STOP\n{exit}"
    ));
    run.assert_lists(&["01/02/66", "12/31/67"]);
    assert_eq!(run.listing().matches("IBJOB HAS CONTROL").count(), 2);
}

#[test]
fn every_kind_of_end_of_file_card_ends_the_data() {
    let count = job("CALL READC(CARD); CALL READC(CARD); TZE *+2; STR; CALL EXIT; CARD: BSS 14");
    for end in ["$EOF", "$DATA", ">\"EOF", ">~78"] {
        let run = Run::of(&format!("{count}{end}; >ONE; {end}; >TWO"));
        assert_eq!(run.statuses(), [Status::Ok], "{end}");
    }
}

#[test]
fn a_pause_stops_the_7090_only_before_execute() {
    let mut run = Run::start(setup(&format!(
        "$JOB; $PAUSE LOOK\n{}$PAUSE LATE",
        segment("CALL EXIT")
    )))
    .finished();
    assert!(run.0.waiting_for()[0].contains("--type \"KEY 50\""));
    assert_eq!(run.ask("KEY 50"), "PROCEEDING");
    let run = run.finished();
    run.assert_lists(&["LOOK", "PAUSE", "PROCEEDING", "LATE"]);
    assert!(!run.console().contains("LATE"));
    assert_eq!(run.statuses(), [Status::Ok]);
}
