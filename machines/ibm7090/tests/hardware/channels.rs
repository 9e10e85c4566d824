//! Channel commands, traps and units, driven by programs loaded from cards.

use simrun_ibm7090::{Word, character, record};
use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::{Block, Parity, Reel, Tape, Time};

use crate::support::{BOUND, Bare};

const BUFFER: &str = "IN: PZE; PZE; PZE; PZE; PZE; PZE";

fn binary(values: &[u64]) -> Block {
    let words: Vec<_> = values.iter().map(|&value| Word::new(value)).collect();
    Block::Record(record::to_tape(&words, Parity::Odd))
}

/// Three records and a mark on A1, with no ring.
fn input() -> Vec<Reel> {
    let blocks = vec![
        binary(&[1, 2, 3]),
        binary(&[4, 5]),
        binary(&[6]),
        Block::Mark,
    ];
    vec![Reel {
        name: "A1".to_owned(),
        tape: Tape::new(blocks),
        ring: false,
    }]
}

fn read_with(commands: &str) -> Vec<u64> {
    let source = format!("RTBA 1; RCHA LIST; TCOA *; END: HPR; LIST: {commands}; IOCD; {BUFFER}");
    let mut bare = Bare::program("HPR", &source, input());
    bare.run_to("END");
    bare.words("IN", 6)
}

#[test]
fn count_commands_read_across_records() {
    assert_eq!(read_with("IOCP IN,,2; IOCD IN+2,,3"), [1, 2, 3, 4, 5, 0]);
}

#[test]
fn record_commands_skip_what_exceeds_the_count() {
    assert_eq!(
        read_with("IORP IN,,1; IORP IN+1,,4; IORT IN+5,,4"),
        [1, 4, 5, 0, 0, 6]
    );
    assert_eq!(
        read_with("IOCP IN,,3; IORP; IORP; IOCD IN+3,,1"),
        [1, 2, 3, 6, 0, 0]
    );
}

#[test]
fn signal_commands_stop_at_the_count_or_the_gap() {
    assert_eq!(
        read_with("IOSP IN,,2; IOSP IN+3,,3; IOSP IN+4,,1"),
        [1, 2, 0, 3, 4, 0]
    );
    assert_eq!(read_with("IOSP IN,,3; IOST IN+3,,3"), [1, 2, 3, 4, 5, 0]);
}

#[test]
fn commands_transfer_go_indirect_and_skip_words() {
    assert_eq!(
        read_with("IOCP IN,2,2; TCH *+2; AT: PZE IN+4; IOCD AT,4,2"),
        [0, 0, 0, 0, 3, 4]
    );
}

#[test]
fn an_lch_waits_for_the_command_and_carries_on() {
    let source = format!(
        "RTBA 1; RCHA ONE; LCHA TWO; TCOA *; SCHA IN+5; IOT; HPR; END: HPR
        ONE: IOCT IN,,1; TWO: IOCD IN+2,,2; {BUFFER}"
    );
    let mut bare = Bare::program("HPR", &source, input());
    bare.run_to("END");
    let registers = Word::from_fields(
        0,
        bare.assembly.at("IN") + 4,
        0,
        bare.assembly.at("TWO") + 1,
    );
    assert_eq!(bare.words("IN", 6), [1, 0, 2, 3, 0, registers.bits()]);
}

#[test]
fn an_rch_with_no_select_is_an_input_output_check() {
    Bare::program("HPR", "RCHA 0; IOT; END: HPR; HPR", Vec::new()).run_to("END");
}

#[test]
fn a_mark_and_the_wrong_mode_turn_on_their_indicators() {
    let source = format!(
        "RTDA 1; RCHA LIST; TCOA *; TRCA *+2; HPR; TEFA *+2; HPR
        BSFA 1; BSFA 1; TCOA *; BTTA; END: HPR; HPR; LIST: IOCD IN,,99; {BUFFER}"
    );
    Bare::program("HPR", &source, input()).run_to("END");
}

#[test]
fn a_trap_stores_its_cause_and_the_interrupted_location() {
    for (command, mask, cause) in [("IORT IN,,6", "1", 1), ("IOCD IN,,7", "1", 4)] {
        let source = format!(
            "ENB MASK; RTBA 1; RCHA LIST; SPIN: TRA *; END: HPR; MASK: PZE {mask}; LIST: {command}; {BUFFER}"
        );
        let mut bare = Bare::program("TRA END", &source, input());
        bare.run_to("END");
        let stored = Word::from_fields(0, bare.assembly.at("SPIN"), 0, cause);
        assert_eq!(bare.words("CELL", 1), [stored.bits()]);
    }
}

#[test]
fn a_redundancy_that_traps_stores_nothing() {
    let source = format!(
        "ENB MASK; RTDA 1; RCHA LIST; TRA *; END: HPR; MASK: PZE ,,1; LIST: IOCD IN,,6; {BUFFER}"
    );
    let mut bare = Bare::program("TRA END", &source, input());
    bare.run_to("END");
    assert_eq!(Word::new(bare.words("CELL", 1)[0]).decrement(), 2);
    assert_eq!(bare.words("IN", 6), [0; 6]);
}

#[test]
fn a_trap_waits_for_enb_and_then_for_one_more_instruction() {
    let source = format!(
        "RTBA 1; RCHA LIST; TCOA *; ENB MASK; NOP; NEXT: HPR; END: HPR; MASK: PZE 1; LIST: IORT IN,,6; {BUFFER}"
    );
    let mut bare = Bare::program("TRA END", &source, input());
    bare.run_to("END");
    assert_eq!(
        Word::new(bare.words("CELL", 1)[0]).address(),
        bare.assembly.at("NEXT")
    );
}

#[test]
fn each_record_command_writes_a_record() {
    let source = "WTBA 2; RCHA LIST; WEFA 2; END: HPR; LIST: IORP OUT,,2; IOCP OUT+2,,1; IOCD OUT,,1; OUT: DEC 1; DEC 2; DEC 3";
    let mut bare = Bare::program("HPR", source, vec![Reel::scratch("A2")]);
    bare.run_to("END");
    let output = bare.machine.output();
    assert_eq!(
        output.reels[0].tape.blocks(),
        [binary(&[1, 2]), binary(&[3, 1]), Block::Mark]
    );
}

fn row_image(text: &str) -> String {
    let card = character::CARD_CODE.card(text).unwrap();
    character::row_binary(&card)
        .map(|word| format!("OCT {word}"))
        .join(";")
}

#[test]
fn the_printer_and_punch_take_card_images_at_their_rated_speeds() {
    let image = row_image("HELLO, 7090.");
    let source = format!(
        "READY: HPR; WPRA; RCHA LIST; WPRA; SPRA 3; RCHA LIST; WPUA; RCHA LIST; END: HPR; LIST: IOCD OUT,,24; OUT: {image}"
    );
    let mut bare = Bare::program("HPR", &source, Vec::new());
    bare.run_to("READY");
    let started = bare.machine.progress().time;
    bare.machine.start();
    bare.run_to("END");
    let output = bare.machine.output();
    assert_eq!(output.paper.text(), "HELLO, 7090.\n\nHELLO, 7090.\n");
    assert_eq!(
        character::CARD_CODE.text(&output.punched[0]).trim_end(),
        "HELLO, 7090."
    );
    let elapsed = bare.machine.progress().time - started;
    assert_eq!(elapsed.as_micros() / 1_000, 400 + 400 + 600);
}

#[test]
fn the_printer_echoes_an_8_3_apart_from_an_8() {
    let image = row_image("=8");
    let source = format!(
        "RPRA; RCHA LIST; TCOA *; END: HPR
        LIST: IOCP OUT,,18; IOCP IN,,2; IOCP OUT+18,,2; IOCP IN+2,,2; IOCP OUT+20,,2; IOCP IN,2,2
        IOCP OUT+22,,2; IOCD IN+4,,2; OUT: {image}; {BUFFER}"
    );
    let mut bare = Bare::program("HPR", &source, Vec::new());
    bare.run_to("END");
    assert_eq!(bare.words("IN", 6), [0, 0, 1 << 35, 0, 1 << 34, 0]);
    assert_eq!(bare.machine.output().paper.text(), "=8\n");
}

#[test]
fn a_unit_that_is_not_ready_says_what_it_needs() {
    for (source, want) in [
        ("RTBB 10; TCOB *", "--tape B0=FILE"),
        ("WTBA 1; HPR", "--write-tape A1=FILE"),
        ("REWC 2", "--tape C2=FILE"),
        ("RCDA; RCDA; HPR", "the card reader is empty"),
        ("RCDB", "unit 2321"),
        ("DLD 0", "--machine ibm7094"),
    ] {
        let mut machine = Bare::program("HPR", source, input()).machine;
        assert_eq!(machine.run(BOUND), Pause::Idle, "{source}");
        assert!(
            machine.waiting_for()[0].contains(want),
            "{:?}",
            machine.waiting_for()
        );
    }
}

#[test]
fn an_endless_command_list_comes_to_an_end() {
    let reels = || vec![Reel::scratch("A2")];
    let mut erasing = Bare::program("HPR", "WTBA 2; RCHA *+2; HPR; IORP; TCH *-1", reels()).machine;
    assert_eq!(erasing.run(BOUND), Pause::Idle);
    Bare::program(
        "HPR",
        "WTBA 2; RCHA LIST; TCOA *; IOT; END: HPR; LIST: TCH *",
        reels(),
    )
    .run_to("END");
    let mut printing =
        Bare::program("HPR", "WPRA; RCHA *+2; HPR; IORP; TCH *-1", Vec::new()).machine;
    assert_eq!(
        printing.run(Progress {
            pages: 3,
            time: Time::NEVER,
            ..BOUND
        }),
        Pause::Bound
    );
}

#[test]
fn a_program_that_loops_until_an_unmounted_tape_traps_is_told_what_to_mount() {
    let source = "RDS 643; RCHA READ; TRA *; READ: IOCT 100,,1";
    let mut machine = Bare::program("PZE", source, Vec::new()).machine;
    let bound = Progress {
        instructions: 50_000_000,
        ..Progress::UNBOUNDED
    };
    assert_eq!(machine.run(bound), Pause::Idle);
    assert!(machine.waiting_for()[0].contains("--tape A3=FILE"));
}
