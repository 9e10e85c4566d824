//! Calls on subprograms and on the library. Every argument is an address.

use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable, Word};
use simrun_fortran::Type;
use simrun_fortran::ir::{Argument, Call, Callee, Expression, Node};
use simrun_fortran::runtime::{Console, Routine};

use super::access::{Home, Spot, Wanted};
use super::{Generator, JUNK, argument_cell};
use crate::glossary::complaint;
use crate::program::Linked;
use crate::storage::{SECOND_WORD, address_of_cell};

/// An argument, ready to be stacked.
pub enum Passed {
    At(Spot),
    /// The value is computed and stored, and its address passed.
    Copy(Expression),
    Number(i64),
}

impl Generator<'_> {
    pub fn function(&mut self, call: &Call, kind: Type) {
        self.call(call);
        if kind.words() == 2 {
            self.code().operand_call(Relative::R(SECOND_WORD));
            self.code().op(Syllable::XCH);
        }
    }

    /// Leaves one word on the stack.
    pub fn call(&mut self, Call { callee, arguments }: &Call) {
        let linked = self.link(callee);
        let is_pure = matches!(linked, Linked::Library(Routine::Function(_)));
        let passed = |argument| self.argument(argument, is_pure);
        let mut arguments: Vec<Passed> = arguments.iter().map(passed).collect();
        if let Linked::Library(routine) = linked {
            return self.call_routine(routine, &arguments);
        }
        self.make_up_arguments(callee, &mut arguments);
        self.code().op(Syllable::MKS);
        self.pass(&arguments);
        match linked {
            Linked::Dummy(dummy) => {
                self.reach(&self.variable(dummy), Wanted::Descriptor);
                self.code().op(Syllable::LOD);
                self.code().store(JUNK);
                self.code().operand_call(JUNK);
            }
            _ => {
                let cell = self.program.cell_of(linked);
                self.code().operand_call(Relative::R(cell));
            }
        }
    }

    fn link(&mut self, callee: &Callee) -> Linked {
        let card = self.code().card;
        self.program.link(callee, card)
    }

    /// Old programs leave out arguments that go unused, and such a dummy must still name a word.
    fn make_up_arguments(&mut self, callee: &Callee, arguments: &mut Vec<Passed>) {
        let (Callee::External(name), given) = (callee, arguments.len()) else {
            return;
        };
        let Some(wanted) = self
            .program
            .dummies_of(name)
            .filter(|&wanted| wanted != given)
        else {
            return;
        };
        let card = self.code().card;
        self.program
            .warn(card, complaint!(TAKES_ARGUMENTS_GIVEN, name, wanted, given));
        for _ in given..wanted {
            arguments.push(Passed::At(
                self.program.storage.pooled(Type::Double.words()).into(),
            ));
        }
    }

    fn argument(&mut self, argument: &Argument, is_only_read: bool) -> Passed {
        match argument {
            Argument::Place(place) => Passed::At(self.spot(place)),
            Argument::Value(value) if is_only_read => self.unchanged(value),
            Argument::Value(value) => Passed::Copy(value.clone()),
            Argument::Text(words) => Passed::At(self.program.storage.constant(words).into()),
            Argument::Procedure(callee) => match self.link(callee) {
                Linked::Dummy(dummy) => Passed::At(self.variable(dummy)),
                linked => Passed::Number(address_of_cell(self.program.cell_of(linked)).0),
            },
        }
    }

    /// A value for a routine that will not change it, so that a variable or constant needs no copy.
    pub fn unchanged(&mut self, value: &Expression) -> Passed {
        let storage = &mut self.program.storage;
        match &value.node {
            Node::Load(place) => Passed::At(self.spot(place)),
            Node::Integer(number) => Passed::At(
                storage
                    .literal(&[Word::from_integer(*number).bits()])
                    .into(),
            ),
            Node::Constant(words) => {
                Passed::At(storage.literal(&words[..value.kind.words()]).into())
            }
            _ => Passed::Copy(value.clone()),
        }
    }

    pub fn pass(&mut self, arguments: &[Passed]) {
        for argument in arguments.iter().rev() {
            match argument {
                Passed::At(spot) => self.address(spot),
                Passed::Number(number) => self.code().integer(*number),
                Passed::Copy(value) => {
                    let copy = self.program.storage.pooled(value.kind.words()).into();
                    self.expression(value);
                    self.store(&copy, value.kind);
                    self.address(&copy);
                }
            }
        }
    }

    /// A procedure that stands for a library routine which is passed as an argument.
    pub fn routine_as_procedure(&mut self, routine: Routine, cell: u16) {
        let count = match routine {
            Routine::Function(function) => function.parameters().len(),
            Routine::Console(Console::TestLight | Console::TestSwitch) => 2,
            Routine::Console(_) => 1,
            Routine::Dump(_) => 3,
            _ => 0,
        };
        let own = |place| Passed::At(Spot::start_of(Home::Dummy(argument_cell(place), None)));
        self.code().entry_here(cell, Entry::Procedure);
        self.call_routine(routine, &Vec::from_iter((0..count).map(own)));
        self.code().op(Syllable::RTN);
    }
}
