//! No contents of memory may stop the host, in either mode or state.

use fastrand::Rng;
use simrun_b5500::syllable::{Operator, pack};
use simrun_b5500::{BareMachine, Machine, Syllable, Word};
use simrun_machine::{Machine as _, Pause, Progress};
use simrun_peripherals::{Reel, Time};

struct Random(Rng);

impl Random {
    fn word(&mut self) -> Word {
        Word::new(self.0.u64(..))
    }

    /// Random bits seldom make an operator, so half the words are operators only.
    fn machine(&mut self) -> Machine {
        let mut machine = Machine::new(if self.0.u8(..4) == 0 { 5 } else { 8 });
        for word in machine.memory.words_mut() {
            let operators: [Syllable; 4] = std::array::from_fn(|_| {
                Operator::ALL[self.0.usize(..Operator::ALL.len())].with(self.0.u8(..))
            });
            *word = if self.0.bool() {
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
    let mut random = Random(Rng::with_seed(1));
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
    let mut random = Random(Rng::with_seed(2));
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
    let mut random = Random(Rng::with_seed(3));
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
