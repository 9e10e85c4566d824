//! No program may panic or hang the host.

use fastrand::Rng;
use simrun_ibm7090::instruction::definitions;
use simrun_ibm7090::{BareMachine, Model, Processor, Word, character};
use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::{Feed, Reel, Time};

pub struct Random(Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    pub fn word(&mut self) -> Word {
        Word::new(self.0.u64(..))
    }

    /// One of the model's instructions on channel A or none, with these of its free bits random.
    fn instruction(&mut self, model: Model, free: u64) -> Word {
        loop {
            let definition = &definitions()[self.0.usize(..definitions().len())];
            if definition.is_on(model) && definition.channel.unwrap_or(0) == 0 {
                return definition.word | self.word() & Word::new(free);
            }
        }
    }
}

#[test]
fn a_processor_keeps_its_registers_in_range_whatever_it_executes() {
    let mut random = Random::new(1959);
    for model in [Model::Ibm7090, Model::Ibm7094, Model::Ibm7040] {
        let mut processor = Processor::new(model);
        processor.core.words_mut().fill_with(|| random.word());
        for _ in 0..100_000 {
            let (address, operands) = (random.word().address(), random.word().bits() & 0o77777777);
            processor.jump(address);
            processor.core[processor.location] = random.instruction(model, operands);
            let before = processor.instructions();
            processor.run(3, Time::NEVER);
            assert!((1..=3).contains(&(processor.instructions() - before)));
            assert!(processor.ac.magnitude < 1 << 37 && processor.location < 1 << 15);
        }
    }
}

#[test]
fn a_machine_keeps_to_its_bounds_whatever_deck_it_loads() {
    let mut random = Random::new(1963);
    for round in 0..600 {
        let (model, unit) = [(Model::Ibm7094, None), (Model::Ibm7040, Some("7040"))][round % 2];
        let mut words: Vec<_> = (0..96).map(|_| random.instruction(model, 0o7)).collect();
        words[0] = Word::from_fields(0, 3, 0, 93);
        words[1] = Word::new(0o006000000001);
        let mut machine = BareMachine::new(Model::Ibm7094);
        machine.stack_cards(
            words
                .chunks(24)
                .map(character::from_row_binary)
                .map(Feed::Card)
                .collect(),
        );
        (1..=7).for_each(|number| machine.mount(Reel::scratch(format!("A{number}"))).unwrap());
        machine.load(unit).unwrap();
        let bound = Progress {
            instructions: 2_000,
            time: Time::from_secs(60),
            pages: 2,
        };
        for _ in 0..20 {
            if machine.run(bound) == Pause::Halted {
                machine.start();
            }
        }
        assert!(machine.progress().instructions <= bound.instructions);
    }
}
