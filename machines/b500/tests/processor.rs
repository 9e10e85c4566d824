//! Instructions written as the manual prints them, `_` being a blank.

use std::cmp::Ordering;

use proptest::prelude::*;
use simrun_b500::instruction::INSTRUCTIONS;
use simrun_b500::{Address, B500, Cause, LARGE_CORE, SMALL_CORE, Stop, Unit, WORD, character};
use simrun_machine::Machine;
use simrun_peripherals::{Feed, Reel, Time};

/// Stores as much of the text as core has room for.
fn store(machine: &mut B500, address: &str, text: &str) {
    let core = &mut machine.memory.characters_mut()[Address::of(address).position()..];
    for (position, code) in core
        .iter_mut()
        .zip(character::encode(&text.replace('_', " ")))
    {
        *position = code;
    }
}

/// A machine about to execute the program at 800, with data at other addresses.
fn machine(program: &str, data: &[(&str, &str)]) -> B500 {
    let mut machine = B500::new(LARGE_CORE);
    let program: String = program.split_whitespace().collect();
    for (address, text) in data.iter().chain(&[("800", program.as_str())]) {
        store(&mut machine, address, text);
    }
    machine.next = Address::of("800");
    machine
}

/// Runs to the first stop that is not for output.
fn run(machine: &mut B500) -> Stop {
    loop {
        match machine.run(10_000, Time::NEVER) {
            Stop::Console | Stop::Page => {}
            stop => return stop,
        }
    }
}

fn text(machine: &B500, address: &str, length: usize) -> String {
    machine.memory.text(Address::of(address), length)
}

/// Executes one operation with A at 100, B at 200 and C at 400.
fn step(order: &str, a: &str, b: &str) -> B500 {
    let mut machine = machine(&format!("{order}100200400"), &[("100", a), ("200", b)]);
    assert_eq!(machine.run(1, Time::NEVER), Stop::Bound);
    machine
}

fn result(order: &str, a: &str, b: &str) -> String {
    text(&step(order, a, b), "400", 30).trim_end().to_owned()
}

fn fault(order: &str, a: &str, b: &str) -> Cause {
    match run(&mut machine(order, &[("100", a), ("200", b)])) {
        Stop::Fault(fault) => fault.cause,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_executive_loads_a_function_by_the_count_in_its_header() {
    // Words 060 to 080 and 130 to 210 of the manual's figure 3-1.
    let mut machine = machine(
        "",
        &[
            ("060", "703066400156702156_382067×2067150216"),
            ("130", "91_136DSK_RD_ER_0008240_"),
            (
                "150",
                "K22144800130K8_160130160J__400156_36121216180216117152144144",
            ),
            ("200", "56221640#1507×220640_216"),
        ],
    );
    store(&mut machine, "144", "0008240");
    let function = format!("{:480}{:480}", "+≥OVR≥TEST02977", "SECOND BLOCK");
    machine
        .units
        .disk
        .disk
        .write(8240, &character::encode(&function))
        .unwrap();
    machine.next = Address::of("060");

    let halt = Stop::Halt {
        at: Address::of("410"),
        display: "977".to_owned(),
    };
    assert_eq!(run(&mut machine), halt);
    assert_eq!(text(&machine, "400", 960), function);
    assert_eq!(text(&machine, "144", 7), "0008244");
}

#[test]
fn arithmetic_is_signed_and_loses_its_carry() {
    assert_eq!(result("132", "995", "07"), "002");
    assert_eq!(result("233", "005", "012"), "00P");
    assert_eq!(result("122", "1K", "_5"), "0P");
    assert_eq!(result("322", "1K", "1K"), "0144");
    assert_eq!(
        result("300", "999999999999", "99999999999R"),
        "99999999999800000000000J"
    );
    let zero = step("122", "0N", "05");
    assert_eq!(
        (text(&zero, "400", 2).as_str(), zero.indicator),
        ("00", Ordering::Equal)
    );
}

#[test]
fn division_leaves_the_remainder_in_the_dividend() {
    let machine = step("452", "0010×", "07");
    assert_eq!(
        [text(&machine, "400", 3), text(&machine, "100", 5)],
        ["01M", "0000K"]
    );
    assert_eq!(fault("452100200400", "00100", "00"), Cause::DivisionByZero);
    assert_eq!(fault("422100200400", "10", "07"), Cause::ShortDividend);
}

#[test]
fn compares_set_the_indicator_and_branch() {
    for (order, a, b, indicator, branches) in [
        ("502", "AB", "AB", Ordering::Equal, true),
        ("542", "Z_", "0_", Ordering::Less, true),
        ("512", "AJ", "BK", Ordering::Equal, true),
        ("552", "J1", "A1", Ordering::Greater, true),
        ("522", "A2", "1K", Ordering::Equal, true),
        ("562", "A2", "1K", Ordering::Equal, false),
    ] {
        let machine = step(order, a, b);
        assert_eq!(
            (machine.indicator, machine.next == Address::of("400")),
            (indicator, branches),
            "{order}"
        );
    }
}

#[test]
fn a_counted_loop_rewrites_its_own_transfer() {
    let program = "702100___400 J__003809___ 211200201200 60_840840800 999840______";
    let mut machine = machine(program, &[("100", "AB"), ("200", "31")]);
    assert!(matches!(run(&mut machine), Stop::Halt { .. }));
    assert_eq!(
        (text(&machine, "400", 9).as_str(), machine.instructions),
        ("AB AB AB ", 13)
    );
}

#[test]
fn transfers_go_left_to_right() {
    let mut machine = machine("700100___101", &[("100", "*")]);
    machine.run(1, Time::NEVER);
    assert_eq!(text(&machine, "100", 122), "*".repeat(121) + " ");
    assert_eq!(result("7+3", "1AJ", ""), "0+×");
}

#[test]
fn masks_suppress_insert_and_sign() {
    assert_eq!(result("870", "0123456", "$__,___.__-"), "$ 1,234.56");
    assert_eq!(result("870", "000005O", "$**,***.**-"), "$******.56-");
    assert_eq!(result("841", "0005", "_0,__-"), " 0,05");
    assert_eq!(result("862", "090971", "__/__/__"), "09/09/71");
    assert_eq!(
        fault("820100200400", "12", &",".repeat(24)),
        Cause::LongMask
    );
}

#[test]
fn tables_translate_and_digits_pack() {
    assert_eq!(result("M03", "201", "ABC"), "CAB");
    assert_eq!(result("M+2", "10", &format!("{:64}XY", "")), "YX");
    assert_eq!(result("M×2", "10", "ABCD"), "CDAB");
    let mut machine = machine("N0_100005200 N1_200005400", &[("100", "90817")]);
    machine.run(2, Time::NEVER);
    assert_eq!(
        [text(&machine, "200", 5), text(&machine, "400", 6)],
        ["M85  ", "90817 "]
    );
}

#[test]
fn bits_and_switches_are_set_and_tested() {
    let program = "TD×______100 TE1______100 TC×870___100 TB3870___100 T02870______ T03880______";
    let mut machine = machine(program, &[("100", "3")]);
    machine.set_switch(3).unwrap();
    machine.run(6, Time::NEVER);
    assert_eq!(
        (text(&machine, "100", 1).as_str(), machine.next),
        ("K", Address::of("880"))
    );
}

#[test]
fn a_card_goes_through_tape_and_paper_tape_to_the_punch_and_printer() {
    let program = "#01990990100 D21100990990 D21180990990 D51_________ D11990990200 D11990860200
        E2_200______ F51_________ F11990990300 @00300______ A10300990___ 999_________";
    let mut machine = machine(program, &[("168", "←"), ("180", "≥←")]);
    let card = character::CARD_CODE.card("HELLO, 500").unwrap();
    machine.stack_cards(vec![Feed::Card(card.clone())]);
    for name in ["MT1", "PTP"] {
        machine.mount(Reel::scratch(name)).unwrap();
    }
    assert_eq!(run(&mut machine), Stop::NotReady(Unit::PaperReader(1)));
    let paper = machine.units.paper_punch.reel().unwrap().clone();
    machine.units.paper_readers[0].mount(paper);
    assert!(matches!(run(&mut machine), Stop::Halt { .. }));
    let output = machine.output();
    assert_eq!(output.punched, [card]);
    assert_eq!(
        output.paper.text().split_whitespace().collect::<Vec<_>>(),
        ["HELLO,", "500", "←"]
    );
}

#[test]
fn the_reader_works_beside_the_processor_at_800_cards_a_minute() {
    let mut machine = machine("#01990990100 61_800______", &[]);
    machine.stack_cards(vec![Feed::Card(character::CARD_CODE.card("").unwrap()); 5]);
    assert_eq!(run(&mut machine), Stop::NotReady(Unit::Reader(1)));
    assert_eq!(machine.now.as_micros() / 1000, 4 * 75);
}

#[test]
fn a_program_that_polls_the_spo_waits_for_the_operator() {
    let mut machine = machine("Q2_820___100 61_800______ Q1_100______ 999_________", &[]);
    assert_eq!(run(&mut machine), Stop::NotReady(Unit::Spo));
    machine.key_in("yes");
    run(&mut machine);
    assert_eq!(machine.take_console()[1].text, "YES");
}

#[test]
fn absent_units_and_low_core_stop_the_run() {
    assert_eq!(
        run(&mut machine("G0__________", &[])),
        Stop::NotReady(Unit::Lister)
    );
    assert_eq!(
        run(&mut machine("C1__________", &[])),
        Stop::NotReady(Unit::Sorter)
    );
    let mut machine = machine("61_03P______", &[]);
    machine.supervisor_top = Address::of("800");
    assert_eq!(run(&mut machine), Stop::Supervisor(Address::of("030")));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(500),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn sums_and_products_agree_with_the_host(a in -99_999_999_999..=99_999_999_999i64, b in -999_999..=999_999i64) {
        let field = |value: i64, length: usize| {
            let mut digits = character::encode(&format!("{:0length$}", value.abs()));
            digits[length - 1] |= if value < 0 { character::B_BIT } else { 0 };
            character::decode(&digits)
        };
        prop_assert_eq!(result("106", &field(a, 12), &field(b, 6)), field(a + b, 12));
        prop_assert_eq!(result("307", &field(a, 12), &field(b, 7)), field(a * b, 19));
    }

    /// Whatever core holds, each instruction ends and core holds only characters.
    #[test]
    fn random_programs_cannot_harm_the_host(
        words in prop::collection::vec((0..INSTRUCTIONS.len(), prop::array::uniform12(0..64u8), any::<bool>()), 100),
    ) {
        let mut machine = B500::new(SMALL_CORE);
        machine.stack_cards(vec![Feed::Card(character::CARD_CODE.card("1?").unwrap()); 9]);
        for name in ["MT1", "MT2", "PTR1", "PTP"] {
            machine.mount(Reel::scratch(name)).unwrap();
        }
        machine.key_in("TEXT");
        for (index, &(row, mut word, is_tame)) in words.iter().enumerate() {
            word[0] = character::code(INSTRUCTIONS[row].code);
            if is_tame {
                [word[1], word[2]] = [word[1] % 10, word[2] % 3];
                [4, 7, 10].into_iter().for_each(|place| word[place] &= character::NUMERIC);
            }
            machine.memory.store(Address::new(index * WORD), &word).unwrap();
        }
        for index in 0..words.len() {
            machine.next = Address::new(index * WORD);
            machine.run(20, Time::NEVER);
        }
        prop_assert!(machine.memory.characters().iter().all(|&code| code < 64));
    }
}
