//! Whatever is in storage, the machine neither panics nor fails to come back.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_ibm7030::instruction::format::{BIT_ADDRESS, HALF_WORD_ADDRESS, I};
use simrun_ibm7030::instruction::{self, Operation, TABLE};
use simrun_ibm7030::storage::location;
use simrun_ibm7030::{BitAddress, Computer, Processor, Word, channel};
use simrun_machine::{Machine, Progress};
use simrun_peripherals::{Reel, Time};

const WORDS: u32 = 128;

/// Any operation with any modifiers, mostly with addresses that are in storage.
fn instruction() -> impl Strategy<Value = Word> {
    (prop::sample::select(TABLE), any::<Word>(), 0..4_u8).prop_map(|(row, noise, kind)| {
        let high = BIT_ADDRESS.place(!(u64::from(WORDS) * 64 - 1));
        let cleared = match kind {
            0 => 0,
            1 => high,
            _ => high | high >> 32 | I.mask(),
        };
        row.pattern | noise & !cleared & !row.mask
    })
}

fn input_output() -> impl Strategy<Value = Word> {
    let is_order = |operation| {
        matches!(
            operation,
            Operation::InputOutput(_) | Operation::SuppressedInputOutput(_)
        )
    };
    let orders: Vec<Word> = TABLE
        .iter()
        .filter(|row| is_order(row.operation))
        .map(|row| row.pattern)
        .collect();
    let channels = vec![
        channel::DISK,
        channel::TAPES[0],
        channel::READER,
        channel::PUNCH,
        channel::PRINTER,
        channel::CONSOLE,
    ];
    (
        prop::sample::select(orders),
        prop::sample::select(channels),
        0..u64::from(WORDS),
    )
        .prop_map(|(order, channel, address)| {
            order
                | HALF_WORD_ADDRESS.place(channel.into())
                | HALF_WORD_ADDRESS.in_right_half().place(2 * address)
        })
}

fn storage() -> impl Strategy<Value = Vec<Word>> {
    prop::collection::vec(
        prop_oneof![3 => instruction(), 1 => any::<Word>()],
        WORDS as usize,
    )
}

fn load(processor: &mut Processor, words: &[Word]) {
    for (&word, address) in words.iter().zip(0..).skip(1) {
        processor.storage.set_word(address, word);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(7030), failure_persistence: None, ..ProptestConfig::default() })]

    /// Control is put back at every half-word, so that no early branch hides the rest.
    #[test]
    fn the_processor_comes_back_near_its_bound(words in storage(), enabled: bool, supervised: bool) {
        let mut processor = Processor::new(WORDS);
        load(&mut processor, &words);
        processor.supervised = supervised;
        processor.trace = supervised.then(Vec::new);
        for half_word in 2 * location::MAIN..2 * WORDS {
            processor.counter = BitAddress::new(32 * half_word);
            (processor.enabled, processor.waiting) = (enabled && half_word % 3 == 0, false);
            let bound = processor.instructions + 8;
            processor.run(bound, Time::NEVER);
            prop_assert!(processor.instructions < bound + 1000);
        }
    }

    #[test]
    fn so_does_the_machine_with_its_units_at_work(words in storage(), orders in prop::collection::vec(input_output(), 16)) {
        let mut computer = Computer::new(WORDS);
        computer.mount(Reel::scratch("32.0")).unwrap();
        load(&mut computer.processor, &words);
        for (order, address) in orders.into_iter().zip(location::MAIN..) {
            computer.processor.storage.set_word(address, order);
            computer.processor.counter = BitAddress::of_word(address);
            computer.run(Progress { instructions: computer.progress().instructions + 1, ..Progress::UNBOUNDED });
            computer.wait_until(computer.progress().time + Time::from_secs(1));
            computer.take_console();
            computer.exchange.take_interrupt();
        }
        let bound = Progress { instructions: 2000, ..Progress::UNBOUNDED };
        computer.run(bound);
        prop_assert!(computer.progress().instructions < bound.instructions + 1000);
    }

    #[test]
    fn every_assigned_code_has_a_mnemonic(word in prop_oneof![instruction(), any::<Word>()]) {
        prop_assert_eq!(instruction::decode(word).is_some(), instruction::disassemble(word) != "?");
    }
}
