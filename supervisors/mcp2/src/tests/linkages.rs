//! Branches into low core, roll-out and overlays (section 10).

use super::programs::*;
use super::*;

/// Figure 10-9, with `before` just ahead of the call.
fn clearer(before: &str) -> String {
    serial("CLEAR", &format!(
        "START|TFR|3|*~B|BACK|@043\n{before}\n|TCB|26|*~10|@020|@356\n|CST|26|≥≥≥CLDK00100000010999240A←
BACK|SPO||TEXT\n|BRU||@000\nTEXT|CST|8|IM BACK←"
    ))
}

#[test]
fn a_program_calls_cldk_and_is_rolled_out_and_in() {
    let library = format!("{}≥≥≥PADRB\n≥≥≥LPAT0010000020000\n", clearer("|NOP"));
    let run = run(&format!("{library}≥≥≥PADDCLEAR\n≥≥≥PRDK00109990011000240")).succeeds();
    let run =
        run.says(&["≥≥≥CLDK00100000010999240A\nEND OF JOB - CLDK\nIM BACK\nEND OF JOB - CLEAR"]);
    assert_eq!(run.segment(10_000), "A".repeat(240));
    assert!(
        run.segment(7_524).starts_with("+BEGCLEAR"),
        "the save area holds 800 on"
    );
    run.prints(&["0010999     AAAA", "0011000     0000"]);
}

#[test]
fn end_at_043_ends_the_caller() {
    let deck = format!("{}{LOAD}≥≥≥PADDCLEAR", clearer("|TFR|3|*~B|@END|@043"));
    let run = run(&deck).succeeds().says(&["END OF JOB - CLEAR\n≥≥≥CLDK"]);
    assert!(!run.console().contains("IM BACK"));
}

#[test]
fn the_tape_version_saves_core_on_tape_or_cards() {
    let deck = |before| {
        format!(
            "{}≥≥≥PADRB\n≥≥≥STTF\n≥≥≥PLTM\n≥≥≥PADDCLEAR\n",
            clearer(before)
        )
    };
    let asked = run(&deck("|NOP"))
        .succeeds()
        .says(&["SAVE MEM-DESIG. UNIT\n5\n", "IM BACK"]);
    assert!(asked.records("SAVE")[2].starts_with("+BEGCLEAR"));
    let on_cards = deck("|TFR|1|*~B|@#|@045");
    let punched = run(&on_cards)
        .succeeds()
        .says(&["LD CDS TO RESTORE MEM\nFEED", "IM BACK"])
        .punched();
    let mut cards: Vec<_> = punched.lines().collect();
    assert_eq!(cards.len(), 320);
    cards.swap(30, 31);
    run(&(on_cards + &cards.join("\n")))
        .succeeds()
        .says(&["LD CDS TO RESTORE MEM\nCD SEQ ERR\n", "IM BACK"]);
}

#[test]
fn pf_c_calls_a_function_from_the_mix() {
    let body = "|BEGN||START\nSTART|PF/C||PRDK|000100000010|01240\n|STOP";
    let run = run(&format!("{}{LOAD}≥≥≥PADDP", assembly("P", body))).succeeds();
    run.says(&["≥≥≥PRDK00010000001001240\nEND OF JOB - PRDK\nEOP - P"])
        .prints(&["\n0001000 ", "\n0001001 "]);
}

#[test]
fn a_poll_lets_another_program_interrupt() {
    let body =
        "START|TFR|3|*~B|BACK|@043\n|BRU||@030\nBACK|SPO||TEXT\n|BRU||@000\nTEXT|CST|8|IM BACK←";
    let deck = format!(
        "{}{}{LOAD}≥≥≥PADDPOLL\n≥≥≥PADDGUEST",
        serial("POLL", body),
        greeter("GUEST")
    );
    run(&deck).succeeds().says(&["BEGIN RUN - POLL\nBEGIN RUN - GUEST\nGREETINGS\nEND OF JOB - GUEST\nIM BACK\nEND OF JOB - POLL"]);
}

#[test]
fn both_discontinues_of_figures_10_5_and_10_6_work() {
    let solo = serial("SOLO", "START|TFR|1|*~B|@J|@005\n|BRU||@000");
    let multi = assembly(
        "MULTI",
        "|BEGN||START\nSTART|TCB|13|*~10|@020|@356\n|CST|13|≥≥≥DISCMULTI←\n|STOP",
    );
    let run = run(&format!("{solo}{multi}{LOAD}≥≥≥PADDSOLO\n≥≥≥PADDMULTI"))
        .says(&["DIS - SOLO\n", "DIS - MULTI\nEND OF JOB - M/PC"]);
    assert_eq!(
        (run.status("SOLO"), run.status("MULTI")),
        (Status::Aborted, Status::Aborted)
    );
    assert_eq!(
        run.system.site.text_at(crate::low_core::MCP_BASE),
        "0007500"
    );
}

#[test]
fn overlays_load_from_disk_and_from_tape() {
    let solo = serial(
        "SOLO",
        "START|TFR|6|*~1B||@016\n|BRU||@010|@+00|@TWO
|OVR||@+00\n|CST|12|+≥OVR≥ONE 01\n|BRU||@000
|OVR||@+00\n|CST|12|+≥OVR≥TWO 01\n|SPO||TEXT\n|BRU||@000\nTEXT|CST|7|SECOND←",
    );
    let multi = assembly(
        "MULTI",
        "|BEGN||START\nSTART|LDRO||SUB\nBACK|STOP\n|ROVR||SUB\n|DISP||TEXT\n|BRU||BACK\nTEXT|CST|10|RELOCATED←",
    );
    let programs = format!("{}{multi}{solo}", waiter("FIRST", 3, ""));
    let calls = "≥≥≥PADDSOLO\n≥≥≥PADDFIRST\n≥≥≥PADDMULTI";
    for library in [LOAD, "≥≥≥PADRB\n≥≥≥STTF\n≥≥≥PLTM\n"] {
        let run = run_typing(&format!("{programs}{library}{calls}"), &["≥≥≥AXCEFIRST"]).succeeds();
        run.says(&[
            "003 PROGRAMS 003 OVERLAYS",
            "SECOND\n",
            "RELOCATED\n",
            "EOP - MULTI",
        ]);
    }
    let lost = serial("LOST", "START|TFR|6|*~1B||@016\n|BRU||@010|@+00|@NIL");
    run(&format!("{lost}{LOAD}≥≥≥PADDLOST")).says(&["NIL NOT IN LIBRARY\nDIS - LOST"]);
}

#[test]
fn sdcm_persists_and_lets_a_terminal_call_dfi() {
    let body = "START|BRU||@000\n|OVR||@400\n|CST|12|+≥OVR≥DFI 01\n|TFR|2|@108||TEXT~5\n|SPO||TEXT\n|BRU||@030\nTEXT|CST|8|LINE XX←";
    let deck = format!("{}{LOAD}", serial("COMM", body));
    let first = run_typing(&deck, &["TERMINAL 7 IN", "≥≥≥SDCM"]).succeeds();
    let first = first.says(&["DATA COMM ON\nEND OF JOB - SDCM\nLINE 07\nEND OF JOB - DFI"]);
    first.then("≥≥≥SDCM").says(&["DATA COMM OFF"]);
}

#[test]
fn punched_decks_load_again_with_lalg() {
    let body = "|SLC||@800\nSTART|CRD| 0 1|||CARD\n|TFR|3|@366||CARD~5\n|SPO||CARD\n|BRU||@000\nCARD|RSV|80\n|GPMK";
    let object = run(&format!("≥≥≥ASOPC1\n{}", source("ECHO", " P", body)))
        .succeeds()
        .punched();
    run(&format!("≥≥≥LALG800C ABC\n{object}DATA"))
        .succeeds()
        .says(&["BEGIN RUN - ECHO\nDATA ABC\nEND OF JOB - ECHO"]);
    run(&format!("{}≥≥≥LALG800B3XYZ\nTAPE", assembly("ECHO", body)))
        .succeeds()
        .says(&["TAPE XYZ"]);
    let shuffled: Vec<_> = object.lines().rev().collect();
    run(&format!("≥≥≥LALG800C\n{}", shuffled.join("\n")))
        .says(&["CD SEQ ERR"])
        .blames("***", 78);
}

#[test]
fn a_serial_program_is_given_tapes_the_spo_and_the_panel() {
    let body =
        "START|SPR||GO||TEXT\n|BRU||START\nGO|TWR| 2 4|TEXT\n|HLT| 1 2\n|HLT| 9 9\nTEXT|RSV|24";
    let deck = format!("{}{LOAD}≥≥≥PADDP", serial("P", body));
    let halted = run_typing(&deck, &["HELLO"]);
    assert_eq!(halted.pause, Pause::Halted);
    assert!(halted.system.waiting_for()[0].contains("--type CONTINUE"));
    let run = run_typing(&deck, &["HELLO", "start"])
        .succeeds()
        .says(&["D24 NR\nMOUNT TAPE4 ON 4\nSTART\nCLEAR\nEND OF JOB - P"]);
    assert_eq!(run.records("TAPE4"), ["HELLO"]);
    assert_eq!(run.system.journal().halts(), ["850", "860"]);
}

#[test]
fn lalg_takes_the_punched_decks_one_at_a_time() {
    let assembly = |ident| format!("≥≥≥ASOPC1\n{}", source(ident, " P", &greeter_body(ident)));
    let deck = format!(
        "{}{}≥≥≥LALG   C\n≥≥≥LALG820C",
        assembly("ONE"),
        assembly("TWO")
    );
    run(&deck)
        .succeeds()
        .says(&["BEGIN RUN - ONE\nGREETINGS", "BEGIN RUN - TWO\nGREETINGS"]);
}
