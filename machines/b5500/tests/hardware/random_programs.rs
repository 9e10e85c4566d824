//! No contents of memory may stop the host, in either mode or state.

use simrun_b5500::syllable::{Operator, pack};
use simrun_b5500::{BareMachine, Machine, Syllable, Word};
use simrun_machine::{Machine as _, Pause, Progress};
use simrun_peripherals::{Reel, Time};

/// SplitMix64.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    fn word(&mut self) -> Word {
        Word::new(self.next())
    }

    /// Random bits seldom make an operator, so half the words are operators only.
    fn machine(&mut self) -> Machine {
        let mut machine = Machine::new(if self.next().is_multiple_of(4) { 5 } else { 8 });
        for word in machine.memory.words_mut() {
            let operators: [Syllable; 4] = std::array::from_fn(|_| {
                Operator::ALL[self.next() as usize % Operator::ALL.len()].with(self.next() as u8)
            });
            *word = if self.next().is_multiple_of(2) {
                pack(&operators)[0]
            } else {
                self.word()
            };
        }
        machine
            .units
            .tapes
            .iter_mut()
            .for_each(|drive| drop(drive.mount(Reel::scratch(""))));
        machine
    }
}

#[test]
fn normal_state_cannot_leave_its_bounds() {
    let mut random = Random(1);
    for _ in 0..20 {
        let mut machine = random.machine();
        for _ in 0..2000 {
            machine.initiate(random.word());
            let (low_memory, count) = (
                machine.memory.words()[..0o1000].to_vec(),
                machine.syllables_executed(),
            );
            if machine.run_normal(200, Time::NEVER) != simrun_b5500::Stop::Interrupted {
                assert_eq!(machine.memory.words()[..0o1000], low_memory);
            }
            assert!(machine.syllables_executed() - count < 210);
            machine.interrupt_now();
            while machine.take_interrupt().is_some() {}
        }
    }
}

#[test]
fn control_state_always_comes_back() {
    let mut random = Random(2);
    for _ in 0..40 {
        let mut bare = BareMachine::new(random.machine());
        for step in 1..=200 {
            bare.start();
            let bound = Progress {
                instructions: 100 * step,
                ..Progress::UNBOUNDED
            };
            if bare.run(bound) == Pause::Bound {
                assert!(bare.progress().has_reached(bound));
            }
            bare.take_console();
        }
    }
}

#[test]
fn any_word_is_an_io_descriptor_that_finishes() {
    let mut random = Random(3);
    let mut machine = random.machine();
    for _ in 0..5000 {
        machine.key_in("OK");
        assert_eq!(machine.start_io(random.word()), Some(0));
        while let Some(time) = machine.next_event() {
            machine.advance_to(time);
        }
        while machine.take_interrupt().is_some() {}
    }
}
