//! Whatever memory holds, the processor neither panics nor hangs, and a slave stays in its place.

use std::ops::Range;

use fastrand::Rng;
use simrun_ge635::instruction::{TABLE, encode};
use simrun_ge635::{BaseRegister, Computer, Fault, Processor, Stop, Word, character};
use simrun_machine::{Machine, Progress};
use simrun_peripherals::{Feed, Time};

const AREA: usize = 1024;

/// Mostly instructions that have a chance to run, at one of these addresses.
fn word(random: &mut Rng, addresses: Range<u32>) -> Word {
    let definition = TABLE[random.usize(..TABLE.len())];
    let code = definition.code + random.u16(..definition.codes());
    let address = random.u32(addresses);
    match random.u8(..8) {
        0 => Word::new(random.u64(..)),
        1..4 => encode(address, code, random.u8(..)),
        _ => encode(address, code, 0),
    }
}

#[test]
fn a_slave_touches_only_its_own_memory_however_the_run_is_cut() {
    let mut random = Rng::with_seed(635);
    for _ in 0..300 {
        let mut whole = Processor::new(3 * AREA);
        whole.memory_mut()[AREA..2 * AREA].fill_with(|| word(&mut random, 0..AREA as u32 + 8));
        whole.registers.bar = BaseRegister::new(AREA as u32, AREA as u32);
        whole.set_timer(100);
        let mut stepped = whole.clone();
        for _ in 0..300 {
            let stop = whole.run(50, Time::NEVER);
            assert!(
                matches!(stop, Stop::Bound | Stop::Fault(_)) && !whole.registers.indicators.master
            );
            while stepped.instructions < whole.instructions
                && stepped.run(1, Time::NEVER) == Stop::Bound
            {}
            if stop == Stop::Fault(Fault::TimerRunout) {
                assert_eq!(stepped.run(1, Time::NEVER), stop);
            }
            assert_eq!(
                (&stepped.registers, stepped.clock),
                (&whole.registers, whole.clock)
            );
            whole.registers.ic %= AREA as u32;
            stepped.registers.ic %= AREA as u32;
        }
        let mut outside = whole.memory()[..AREA]
            .iter()
            .chain(&whole.memory()[2 * AREA..]);
        assert!(outside.all(|word| word.is_zero()));
    }
}

#[test]
fn the_bare_machine_survives_any_card() {
    let mut random = Rng::with_seed(625);
    for _ in 0..300 {
        let words: Vec<Word> = (0..27).map(|_| word(&mut random, 60..160)).collect();
        let mut computer = Computer::default();
        computer.stack_cards(vec![Feed::Card(character::binary_card(&words))]);
        computer.load(None).unwrap();
        for _ in 0..40 {
            computer.run(Progress {
                instructions: 5_000,
                ..Progress::UNBOUNDED
            });
            computer.start();
        }
        assert!(computer.progress().instructions < 20_000);
    }
}
