//! Binary cards, loaded with the Load button.

use simrun_b5500::character::{encode, to_bcl};
use simrun_b5500::io::{Carriage, IoDescriptor, Unit};
use simrun_b5500::syllable::pack;
use simrun_b5500::{BareMachine, Syllable as S, Word};
use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::{Card, Feed, Holes, Time};

use crate::job::{lit, value};

/// Where a test card's data starts; its code starts at @20.
const DATA: u16 = 0o34;

fn text(text: &str) -> Word {
    Word::from_characters(&encode(text))
}

fn binary_card(code: &[S], data: &[Word]) -> Feed {
    let mut words = pack(code);
    words.resize((DATA - 0o20).into(), Word::ZERO);
    words.extend(data);
    words.resize(20, Word::ZERO);
    let holes = |column: usize| Holes::from_bits(S::of(words[column / 4], column % 4).bits());
    Feed::Card(Card::new(std::array::from_fn(holes)))
}

fn loaded(code: &[S], data: &[Word]) -> BareMachine {
    let mut machine = BareMachine::default();
    machine.stack_cards(vec![binary_card(code, data)]);
    machine.load(None).expect("a card is in the reader");
    machine
}

fn run(machine: &mut BareMachine) -> Pause {
    machine.run(Progress {
        instructions: 1_000_000,
        ..Progress::UNBOUNDED
    })
}

/// Code for @20 on that waits with ITI, with `handlers` in their interrupt cells.
fn interrupt_driven(start: &[S], handlers: &[(u16, [S; 4])]) -> Vec<S> {
    let mut code = [start, &[S::ITI, lit(3), S::BBW]].concat();
    code.resize(4 * usize::from(DATA - 0o20), S::NOP);
    for (cell, handler) in handlers {
        code[4 * usize::from(cell - 0o20)..][..4].copy_from_slice(handler);
    }
    code
}

/// Goes back to an ITI at @20.
const IGNORE_TIMER: (u16, [S; 4]) = (0o22, [lit(2), S::LBU, S::NOP, S::NOP]);

fn greeting() -> BareMachine {
    let order = IoDescriptor::write(Unit::LPA, DATA + 1)
        .words(2)
        .carriage(Carriage::Single);
    let handlers = [
        (0o27, [S::ITI, lit(3), S::BBW, S::NOP]),
        (0o25, [S::ZP1; 4]),
    ];
    loaded(
        &interrupt_driven(&[lit(DATA), S::IIO], &handlers),
        &[order.word(), text("HELLO, B"), text("5500    ")],
    )
}

#[test]
fn one_card_prints_a_line_and_halts_when_the_printer_has_finished() {
    let mut machine = greeting();
    assert_eq!(run(&mut machine), Pause::Halted);
    assert_eq!(machine.output().paper.text(), "HELLO, B5500\n");
    assert_eq!(machine.address(), "00025");
    // A card at 1,400 a minute and a line at 1,040, of which the wait is skipped.
    assert_eq!(machine.progress().time.as_micros() / 1000, 100);
    assert!(machine.progress().instructions < 500);
}

#[test]
fn how_a_run_is_cut_up_does_not_change_it() {
    let (mut whole, mut pieces) = (greeting(), greeting());
    run(&mut whole);
    loop {
        let Progress {
            instructions, time, ..
        } = pieces.progress();
        let bound = Progress {
            instructions: instructions + 7,
            time: time + Time::from_micros(333),
            pages: 9,
        };
        if pieces.run(bound) != Pause::Bound {
            break;
        }
    }
    assert_eq!(pieces.progress(), whole.progress());
}

#[test]
fn start_goes_on_from_a_halt_and_a_branch_to_itself_is_a_halt() {
    let mut machine = loaded(&[S::ZP1, S::NOP, S::NOP, S::NOP, lit(2), S::BBW], &[]);
    assert_eq!(
        (run(&mut machine), machine.address()),
        (Pause::Halted, "00020".into())
    );
    machine.start();
    assert_eq!(
        (run(&mut machine), machine.address()),
        (Pause::Halted, "00021".into())
    );
}

#[test]
fn a_loop_that_counts_is_no_halt() {
    let mut machine = loaded(
        &[
            value(DATA),
            lit(1),
            S::ADD,
            lit(DATA),
            S::STD,
            lit(7),
            S::BBW,
        ],
        &[],
    );
    assert_eq!(run(&mut machine), Pause::Bound);
}

#[test]
fn an_idle_loop_waits_for_the_keyboard_and_echoes_it() {
    let handlers = [
        IGNORE_TIMER,
        (0o24, [lit(DATA), S::IIO, lit(4), S::LBU]),
        (0o27, [lit(DATA + 1), S::IIO, S::ZP1, S::NOP]),
    ];
    let orders = [
        IoDescriptor::read(Unit::SPO, 0o200).word(),
        IoDescriptor::write(Unit::SPO, 0o200).word(),
    ];
    let mut machine = loaded(&interrupt_driven(&[], &handlers), &orders);
    assert_eq!(run(&mut machine), Pause::Idle);
    machine.key_in("ECHO THIS");
    let mut lines = Vec::new();
    while run(&mut machine) == Pause::Console {
        lines.extend(machine.take_console().into_iter().map(|line| line.text));
    }
    assert_eq!(lines, ["ECHO THIS", "ECHO THIS"]);
}

#[test]
fn retrying_an_empty_reader_is_waiting_for_cards() {
    let retry = (0o27, [lit(7), S::LBU, S::NOP, S::NOP]);
    let code = interrupt_driven(&[lit(DATA), S::IIO], &[retry]);
    let mut machine = loaded(&code, &[IoDescriptor::read(Unit::CRA, 0o200).word()]);
    assert_eq!(run(&mut machine), Pause::Idle);
    assert_eq!(
        machine.waiting_for(),
        ["more cards in CRA (name another deck)"]
    );
}

#[test]
fn control_state_can_ask_about_units_channels_and_the_timer() {
    let store = |cell| [lit(cell), S::STD];
    let code = [
        [S::TUS].as_slice(),
        &store(0o200),
        &[S::TIO],
        &store(0o201),
        &[S::RTR],
        &store(0o202),
        &[S::ZP1],
    ];
    let mut machine = loaded(&code.concat(), &[]);
    run(&mut machine);
    // The SPO, the punch, both printers, the disk and both drums; channel 1; two ticks for the card.
    let ready = [26, 23, 22, 21, 19, 18, 17]
        .map(|bit| 1 << (bit - 1))
        .iter()
        .sum();
    assert_eq!(
        machine.machine.memory.slice(0o200, 3),
        Some([ready, 1, 2].map(Word::new).as_slice())
    );
}

#[test]
fn initiating_the_missing_second_processor_interrupts() {
    let mut machine = loaded(
        &interrupt_driven(&[lit(0), S::IP2], &[(0o33, [S::ZP1; 4])]),
        &[],
    );
    assert_eq!(
        (run(&mut machine), machine.address()),
        (Pause::Halted, "00033".into())
    );
}

#[test]
fn load_reads_the_disk_from_segment_one() {
    let mut machine = BareMachine::default();
    let program = pack(&[S::NOP, S::NOP, S::NOP, S::NOP, S::ZP1]);
    let characters: Vec<u8> = program
        .iter()
        .flat_map(|word| word.characters().map(to_bcl))
        .collect();
    machine
        .machine
        .units
        .disk
        .disk
        .write(1, &characters)
        .expect("segment 1 exists");
    machine.load(Some("DKA")).expect("the disk is ready");
    assert_eq!(
        (run(&mut machine), machine.address()),
        (Pause::Halted, "00021".into())
    );
}

#[test]
fn load_refuses_an_empty_reader_and_a_tape() {
    let refusal = |unit| {
        BareMachine::default()
            .load(unit)
            .expect_err("nothing can be loaded")
            .0
    };
    assert_eq!(refusal(None), "Load found nothing to read on CRA");
    assert_eq!(
        refusal(Some("MTA")),
        "the B5500 cannot load from MTA; it loads from CRA, DKA or DRA"
    );
}
