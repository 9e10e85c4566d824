//! Macros (sections 7 and 8). The standard ones are skeletons in `skeletons.cards`, written as a
//! user's are; `standard` checks and converts their parameters, and `records` writes the routines
//! that RECD inserts.

mod files;
mod library;
mod records;
mod standard;
mod substitution;

pub use files::Declarations;
pub use library::MacroLibrary;
use simrun_b500::WORD;
use simrun_language::assembler::{Field, Place, Problem};
pub use standard::is_standard;

use crate::entry::Entry;
use crate::operand::Operand;

/// A call has three parameters on each of up to three cards.
pub const MOST_CARDS: usize = 3;
const MOST_PARAMETERS: usize = 3 * MOST_CARDS;

pub struct Call {
    name: String,
    label: Field,
    /// `%0` to `%9`.
    parameters: Vec<Operand>,
    /// Where complaints about the generated text point.
    place: Place,
    line: usize,
    /// Of the entries to be generated.
    scope: usize,
}

#[derive(Default)]
pub struct Expansion {
    pub entries: Vec<Entry>,
    pub problems: Vec<Problem>,
}

impl Call {
    pub fn new(
        name: String,
        label: Field,
        written: Vec<Operand>,
        place: Place,
        line: usize,
        scope: usize,
    ) -> Self {
        let mut call = Self {
            name,
            label,
            parameters: Vec::new(),
            place,
            line,
            scope,
        };
        call.parameters.push(call.made_up("*     +01"));
        call.parameters.extend(written);
        call.parameters
            .resize(MOST_PARAMETERS + 1, call.made_up(""));
        call
    }

    /// The twelve columns of a parameter.
    fn field(&self, number: usize) -> &Field {
        &self.parameters[number].text
    }

    /// Supplies a parameter that the programmer does not write.
    fn set(&mut self, number: usize, text: &str) {
        self.parameters[number] = self.made_up(text);
    }

    fn made_up(&self, text: &str) -> Operand {
        let text = Field::generated(&format!("{text:WORD$}"), self.place);
        Operand {
            text,
            origin: self.line,
        }
    }

    fn fill(&self, skeleton: &[String]) -> Vec<Entry> {
        skeleton
            .iter()
            .map(|card| substitution::substitute(card, self))
            .collect()
    }
}

pub fn expand(
    call: Call,
    library: &MacroLibrary,
    ident: &str,
    declarations: &mut Declarations,
) -> Expansion {
    match library.body(&call.name) {
        Some(body) => Expansion {
            entries: call.fill(body),
            problems: Vec::new(),
        },
        None => standard::expand(call, ident, declarations),
    }
}
