//! Whatever memory holds, the processor neither panics nor hangs, and a slave stays in its place.

use simrun_ge635::instruction::{TABLE, encode};
use simrun_ge635::{BaseRegister, Computer, Fault, Processor, Stop, Word, character};
use simrun_machine::{Machine, Progress};
use simrun_peripherals::{Feed, Time};

const AREA: usize = 1024;

struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        self.0 >> 24
    }

    /// Mostly instructions that have a chance to run, with addresses from `first` on.
    fn word(&mut self, first: u32, addresses: u64) -> Word {
        let definition = TABLE[self.next() as usize % TABLE.len()];
        let code = definition.code + self.next() as u16 % definition.codes();
        let address = first + (self.next() % addresses) as u32;
        match self.next() % 8 {
            0 => Word::new(self.next()),
            1..4 => encode(address, code, self.next() as u8),
            _ => encode(address, code, 0),
        }
    }
}

#[test]
fn a_slave_touches_only_its_own_memory_however_the_run_is_cut() {
    let mut random = Random(635);
    for _ in 0..300 {
        let mut whole = Processor::new(3 * AREA);
        whole.memory_mut()[AREA..2 * AREA].fill_with(|| random.word(0, AREA as u64 + 8));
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
    let mut random = Random(625);
    for _ in 0..300 {
        let words: Vec<Word> = (0..27).map(|_| random.word(60, 100)).collect();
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
