//! The console: who owns it, check-out, IOCHANGE, IPL and Restart.

use simrun_ibm7030::character::iqs;
use simrun_mcp7030::IBM7030;
use simrun_peripherals::Reel;
use simrun_supervisor::Status::{Aborted, Ok};

use crate::harness::*;

/// Word 41 holds the program, and word 42 goes on.
fn held() -> Run {
    Run::new(&job(
        "",
        "MHOLD | say FIRST | MEOJ | SLC,(8)100. | say SECOND | MEOJ",
    ))
}

#[test]
fn a_message_that_starts_pp_belongs_to_the_program() {
    let source = "BEW,$ | CNOP | KEYS: DR(N),2 | MABEOJ | MABEOJ | B,READ | NOP
        MSPU,BUFFER,1. | MEOJ | READ: MRD,A,ALL | MWAIT,A | ALL: CW,BUFFER,13";
    let waiting = Run::new(&job("A: IOD,CONSOLE,KEYS", source));
    assert!(waiting.clone().go().wants[0].contains("--type 'PP TEXT'"));
    let words = waiting
        .clone()
        .idle("KEYS 0 63")
        .idle("pp Hello")
        .go()
        .punched();
    assert_eq!(
        (words[0], iqs::text(&words[3..4])),
        (1 << 63 | 1, "Hello  ".into())
    );
    assert_eq!(
        waiting.idle("SIGNAL").go().punched()[2..4],
        [iqs::END.into(), 0]
    );
    held()
        .idle("SIGNAL")
        .idle("ERASE")
        .go()
        .types("$NO PP CONSL IOD.")
        .types("$ MESSAGE ERASED.");
}

#[test]
fn a_held_program_goes_on_from_its_counter_or_another() {
    assert!(held().go().types("DISPLAY 000042.00").wants[0].contains("--type START"));
    held().idle("START").go().ends(&[Ok]).says("FIRST");
    let done = held().idle("NUMBERS 00010000; KEYS 16 48; ENTER").go();
    done.says("SECOND").types("$SET IC 000100.00 (O)");
    let done = held()
        .idle("NUMBERS 00006400; SWITCHES 11; KEYS 16 48; ENTER")
        .go();
    done.says("SECOND").types("$SET IC 000064.00 (D)");
}

#[test]
fn bits_are_entered_displayed_and_dumped() {
    let done = held()
        .idle("NUMBERS 00005000 ------03; SWITCHES 17; KEYS 0 2 3; ENTER")
        .idle("SWITCHES 16; KEYS; ENTER")
        .idle("NUMBERS 00005000 00005100; SWITCHES 12 15; KEYS 46; ENTER")
        .idle("KEYS 58; ENTER")
        .go();
    done.types("$ENT BK 000050.00 (O)")
        .types("$DIS KL 000050.00 (O)\n(KEY LIGHTS 1010000");
    done.types("$DUMP 000050.00 000051.00 (O)")
        .prints("\n000050  500000.00+");
    done.ends(&[Aborted]).prints("EOJ REQUESTED BY OPERATOR");
    assert!(!done.printer.contains("LC 0"));
}

#[test]
fn a_wrong_setting_lights_a_lamp_and_does_nothing() {
    let cases = [
        ("NUMBERS 00008000; KEYS 16 48", "INCORRECT ADDRESS"),
        ("NUMBERS 00005100 00005000; KEYS 46", "INCORRECT ADDRESS"),
        (
            "NUMBERS 00005000 00005100; KEYS 46; SWITCHES 13 15",
            "INCOMPATIBLE COMBINATION",
        ),
        ("SWITCHES 16 17", "INCOMPATIBLE COMBINATION"),
    ];
    for (setting, light) in cases {
        held()
            .idle(&format!("{setting}; ENTER"))
            .go()
            .types(light)
            .says("");
    }
}

#[test]
fn deleting_a_unit_ends_its_program_or_moves_mcp() {
    let deck = job("A: IOD,TAPE,EXIT", "MHOLD | MEOJ") + &greeter("NEXT");
    let change = |text: &str| Run::new(&deck).idle(&format!("COMD,IOCHANGE,{text}"));
    let done = change("32,0,DELETE").go();
    done.ends(&[Aborted, Ok])
        .types("$ABEOJ TO PP. UNIT DOWN.")
        .prints("MCP NEEDS CHANNEL.");
    change("32,0,DELETM")
        .idle("START")
        .go()
        .ends(&[Ok, Ok])
        .types("ILEGL SITUATN");
    let done = change("34,ALL,DELETE").idle("START").go();
    done.ends(&[Ok, Ok])
        .types("$ CHANGE MCP UNIT FROM 34-0 TO 32-1.")
        .prints("JOB,TEST");
    let done = change("48,0,DELETE").go();
    done.types("$NO REPLACEMENT FOR DELETED MCP UNIT.")
        .types("$TYPE 82 ERROR. IPL REQD.");
    assert!(done.wants[0].contains("--type IPL"));
    change("48,0,DELETE")
        .idle("IPL")
        .go()
        .ends(&[Aborted, Ok])
        .says("NEXT");
}

#[test]
fn mcp_takes_a_programs_tape_when_it_has_no_other() {
    let deck = job("A: IOD,TAPE,EXIT", "MHOLD | MEOJ");
    let run = Run::new(&deck).installation("channels = ['00DKU', '32TPUUUU', '48RDU', '51CNU']");
    let done = run.idle("COMD,IOCHANGE,32,0,DELETE").go();
    done.ends(&[Aborted])
        .types("$ABEOJ TO PP. MCP REQ UN.")
        .types("FROM 32-0 TO 32-2");
}

#[test]
fn a_channel_can_be_given_other_equipment() {
    let change = definition("COMD,IOCHANGE,49,0,ADD,READER");
    run(&(change + &job("A: IOD,READER,EXIT", "MEOJ"))).ends(&[Ok]);
}

#[test]
fn iocd_cards_define_the_machine_and_bad_ones_stop_the_ipl() {
    let deck = |tapes: &str| {
        let cards = ["00DKU", "40RDU", "41CNU", tapes].map(|it| definition(&format!("IOCD{it}")));
        Run::new(&(cards.concat() + &greeter("A")))
    };
    deck("45TPUDU")
        .go()
        .ends(&[Ok])
        .types("ON CHANNEL 45, UNIT 1.")
        .prints("JOB,A");
    for (tapes, code) in [
        ("45XXU", "IPL07"),
        ("45TPUX", "IPL08"),
        ("45TPDUU", "IPL11"),
    ] {
        let error = (IBM7030.start)(deck(tapes).setup).err().unwrap();
        assert!(error.0.contains(code), "{error}");
    }
}

#[test]
fn the_keys_choose_the_ipl_options() {
    let two = || Run::new(&(greeter("A") + &greeter("B")));
    let done = two().first("KEYS 3 7 15 35 39 47 49 50").go();
    done.types("TIME-11:01:00 DATE - 11/01/60");
    two()
        .first("KEYS 0 1")
        .go()
        .types("$ DATE/TIME ERROR. USE COMD, CLOCK");
    assert!(
        !two()
            .first("KEYS 28")
            .go()
            .says("A B")
            .console
            .contains("MCPIPL")
    );
    two()
        .first("KEYS 30 31; NUMBERS ---------01-1")
        .go()
        .says("B")
        .types("IP READ TAPE");
    let done = two().first("KEYS 29; NUMBERS ------34------08");
    let done = done
        .on("NEXT I/O STATUS", "KEYS; NUMBERS ------33------00; SIGNAL")
        .go();
    done.types("CH34 ALL DELETED.")
        .types("CH33 UN0 DELETED.")
        .types("ON CHANNEL 33, UNIT 1.");
}

fn interrupted() -> Run {
    Run::new(&(job("", "say A | B,$") + &greeter("NEXT")))
}

#[test]
fn restart_loses_the_job_and_on_request_saves_its_buffers() {
    let done = interrupted().on("=A", "KEYS 12 27 60 62 63; IPL").go();
    done.ends(&[Aborted, Ok])
        .types("$IPL OCCURRED DURING JOB TEST BYPASS MODE WITH IC = 0000");
    done.says("A A NEXT")
        .types("$END BUFFER WRITE\n$NO CHECK SUM");
    done.prints("OUTPUT AT IPL TIME FOLLOWS.")
        .prints("JOB,TEST");
    for line in ["KEYS 12 27; IPL", "IPL", "IPL DISK"] {
        let done = interrupted().on("=A", line).go();
        assert!(!done.ends(&[Aborted, Ok]).printer.contains("JOB,TEST"));
    }
}

#[test]
fn restart_dumps_on_the_printer_and_on_tape() {
    let run = interrupted().on("=A", "KEYS 12 27 61; IPL");
    let done = run
        .idle("KEYS 44 45; NUMBERS 00004100 0000420 3; SIGNAL")
        .go();
    done.ends(&[Aborted, Ok])
        .prints("000041  00080800 0008E080");
    assert_eq!(done.blocks("DUMP32").len(), 2);
}

#[test]
fn an_equipment_check_waits_for_the_signal_key_or_an_ipl() {
    let done = interrupted().on("=A", "CHECK MK").go();
    done.ends(&[Aborted, Ok])
        .types("CNSL CS TO CONTINUE.")
        .prints("MK INTERRUPT AT LOCATION");
    let done = Run::new(&greeter("A"))
        .reel(Reel::scratch("SYSOUT"))
        .idle("CHECK EK")
        .idle("IPL")
        .go();
    done.ends(&[Ok]).types("$MCP EK. IC").types("IPL REQD.");
}

#[test]
fn a_disk_ipl_needs_the_prosa_that_a_tape_ipl_has_written() {
    let mut from_disk = Run::new(&greeter("A")).first("IPL DISK");
    from_disk
        .clone()
        .go()
        .types("$CHECK SUM INCORRECT\n$IPL THE TAPE")
        .says("");
    from_disk.setup.disk = run(&greeter("A")).output.disk;
    from_disk.go().ends(&[Ok]).says("A");
}
