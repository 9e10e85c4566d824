//! FORTRAN's run-time library. Its routines are native; `docs/fortran.md` gives their calls.

mod console;
mod medium;
mod namelist;
mod trace;
mod transfer;
mod units;

use std::sync::Arc;

use simrun_fortran::library::{self, Function};
use simrun_fortran::{Type, Words};
use simrun_fortran7090::Ibm7090;
use simrun_fortran7090::linkage::Routine;
use simrun_ibm7090::{Word, character};
use simrun_peripherals::Card;

use self::console::Spills;
use self::trace::Trouble;
use self::transfer::Transfer;
use crate::coupling::Coupled;
use crate::message::{Abort, Message};

/// What routines are charged, in instructions. The figures are near those of IBM's library.
const SINGLE_FUNCTION: usize = 25;
const DOUBLE_FUNCTION: usize = 100;
/// The TSX, the TXI and the identification come before a call's arguments.
const FIRST_ARGUMENT: u16 = 3;

type Served<T = ()> = Result<T, Trouble>;

/// What the library remembers while one program runs.
#[derive(Clone, Debug, Default)]
pub struct Runtime {
    /// The cards of the `$IBJOB`, for messages to point at.
    cards: Arc<[Card]>,
    transfer: Option<Transfer>,
    spills: Spills,
    warnings: usize,
}

impl Runtime {
    pub fn new(cards: &[Card]) -> Self {
        Self {
            cards: cards.into(),
            ..Self::default()
        }
    }
}

impl Coupled<'_> {
    pub fn serve_fortran(&mut self, routine: Routine) -> Result<(), Abort> {
        self.return_to(1);
        let served = match routine {
            Routine::Begin(direction, records) => self.begin_transfer(direction, records),
            Routine::Item => self.transfer_item(),
            Routine::Elements => self.transfer_elements(),
            Routine::Text => self.transfer_text(),
            Routine::Finish => self.end_transfer(),
            Routine::Position(motion) => self.position_unit(motion),
            Routine::Message => self.tell_operator(),
            Routine::BadGoTo => self.bad_go_to(),
            Routine::FloatingTrap => self.floating_trap(),
            Routine::Function(function) => self.evaluate(function),
            Routine::Console(service) => self.use_console(service),
            Routine::Dump(ends) => self.dump_variables(ends),
        };
        served.or_else(|trouble| self.handle(trouble))?;
        self.wait_for_files();
        Ok(())
    }

    fn argument_count(&self) -> u16 {
        self.argument(1).decrement()
    }

    fn argument_address(&self, index: u16) -> u16 {
        self.effective(self.argument(FIRST_ARGUMENT.wrapping_add(index)))
    }

    fn integer_argument(&self, index: u16) -> i64 {
        self.processor.core[self.argument_address(index)].to_integer()
    }

    fn require_arguments(&self, wanted: usize) -> Served {
        match usize::from(self.argument_count()) {
            given if given == wanted => Ok(()),
            given => Err(Trouble::program(format!(
                "this call has {given} arguments, and needs {wanted}"
            ))),
        }
    }

    fn value_at(&self, address: u16, kind: Type) -> Words {
        let word = |offset| self.processor.core[address.wrapping_add(offset)].bits();
        [word(0), if kind.words() == 2 { word(1) } else { 0 }]
    }

    fn store_words(&mut self, address: u16, words: &[u64]) {
        for (offset, &word) in (0..).zip(words) {
            self.processor.core[address.wrapping_add(offset)] = Word::new(word);
        }
    }

    fn set_result(&mut self, [high, low]: Words) {
        self.processor.ac = Word::new(high).into();
        self.processor.mq = Word::new(low);
    }

    /// The characters from an address on, right round core.
    fn characters_at(&self, address: u16) -> impl Iterator<Item = char> {
        let core = &self.processor.core;
        let words =
            (0..simrun_ibm7090::ADDRESS_MASK).map(move |offset| core[address.wrapping_add(offset)]);
        words.flat_map(Word::characters).map(character::glyph)
    }

    /// The text of a call whose arguments are characters and their count.
    fn text_argument(&self) -> String {
        let count = self.integer_argument(1).unsigned_abs() as usize;
        self.characters_at(self.argument_address(0))
            .take(count)
            .collect()
    }

    fn tell_operator(&mut self) -> Served {
        self.job
            .announce(self.site, &Message::ibsys(self.text_argument()));
        Ok(())
    }

    fn bad_go_to(&mut self) -> Served {
        let value = self.integer_argument(0);
        Err(Trouble::program(format!(
            "this GO TO has no statement for the value {value}"
        )))
    }

    fn evaluate(&mut self, function: Function) -> Served {
        let parameters = function.parameters();
        self.require_arguments(parameters.len())?;
        let value = |(index, &kind)| self.value_at(self.argument_address(index), kind);
        let arguments: Vec<Words> = (0..).zip(&parameters).map(value).collect();
        let (result, fault) = library::evaluate(function, &Ibm7090, &arguments);
        self.charge(if parameters[0].words() == 1 {
            SINGLE_FUNCTION
        } else {
            DOUBLE_FUNCTION
        });
        self.set_result(result);
        let Some(fault) = fault else {
            return Ok(());
        };
        let name = function.description();
        Ok(self.warn(&format!("in {name} {fault}"))?)
    }
}
