//! Assembly language, as a back end writes it, and the names in it.

use simrun_language::pages::Pages;
use simrun_language::source_map::{Access, SourceMap};
use simrun_language::source_too_long;

use super::{Address, Base, Conventions, Program};
use crate::glossary::complaint;
use crate::ir::{Storage, Unit, Variable};
use crate::source_map::Spellings;
use crate::{Compilation, Position, Target, listing};

/// The names that FORTRAN IV allowed, which every assembler takes too.
const LONGEST_PLAIN_NAME: usize = 6;

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub lines: Vec<String>,
    /// The FORTRAN card that each line comes from.
    pub cards: Vec<usize>,
    /// The card that the next lines come from.
    pub card: usize,
    pub spellings: Spellings,
}

impl Text {
    pub fn push(&mut self, line: String) {
        self.lines.push(line);
        self.cards.push(self.card);
    }

    /// Notes the symbols of the unit's areas and entries, and of the cells that point at arguments.
    pub fn spell(
        &mut self,
        (unit, program): (&Unit, &Program),
        areas: &[String],
        cell: impl Fn(usize) -> String,
        entry: impl Fn(usize) -> String,
    ) {
        let variable = |(id, variable): (usize, &Variable)| match variable.storage {
            Storage::Static { area, offset } => Some((areas[area].clone(), offset, Access::Direct)),
            Storage::Dummy => match program.pointers.get(&id)? {
                Address {
                    base: Base::Cell(number),
                    offset,
                    ..
                } => Some((cell(*number), *offset as usize, Access::Argument(0))),
                _ => None,
            },
        };
        self.spellings = Spellings {
            variables: unit.variables.iter().enumerate().map(variable).collect(),
            entries: (0..unit.entries.len()).map(entry).collect(),
        };
    }

    /// The FORTRAN map from the assembler's, on a machine with so many addresses to a word.
    pub fn source_map(&self, unit: &Unit, assembled: &SourceMap, word: u32) -> SourceMap {
        self.spellings
            .source_map(unit, assembled, &self.cards, word)
    }

    /// Where the statement begins that a line comes from.
    pub fn position(&self, line: usize, source: &[String]) -> Position {
        let card = self.cards.get(line).copied().unwrap_or(self.card);
        Position::of_statement(card, source)
    }
}

/// Compiles a deck, and lists it with its messages.
pub fn compile_listed(
    cards: &[String],
    target: &dyn Target,
    deck_name: &str,
    pages: &mut Pages,
) -> Compilation {
    let mut compilation = crate::compile(cards, target);
    if compilation.units.is_empty() && source_too_long(cards).is_none() {
        let start = Position { card: 0, column: 1 };
        compilation
            .diagnostics
            .push(start.error(complaint!(DECK_HOLDS_COMMENTS)));
    }
    listing::source(cards, &compilation.diagnostics, deck_name, pages);
    compilation
}

/// For each area that is one variable, its name, unless the loader has a use for that.
pub fn area_names(unit: &Unit, program: &Program, conventions: Conventions) -> Vec<Option<String>> {
    let commons = unit.areas.iter().filter_map(|area| area.common.as_ref());
    let entries = unit.entries.iter().map(|entry| &entry.name);
    let taken: Vec<String> = (commons.chain(entries))
        .map(|name| (conventions.external_name)(name))
        .chain(program.externals.iter().cloned())
        .collect();
    let mut names = vec![None; unit.areas.len()];
    for variable in &unit.variables {
        let name = &variable.name;
        let is_plain = (1..=LONGEST_PLAIN_NAME).contains(&name.len())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let is_new = !taken.contains(name) && !names.contains(&Some(name.clone()));
        if let Storage::Static { area, offset: 0 } = variable.storage
            && !unit.areas[area].is_shared
            && is_plain
            && is_new
        {
            names[area] = Some(name.clone());
        }
    }
    names
}

/// A name as a loader can hold it. A longer one ends with the mark and two digits of a check sum.
pub fn loader_name(name: &str, longest: usize, mark: char) -> String {
    const RADIX: u32 = 36;
    let name = name.replace('_', &mark.to_string());
    if name.len() <= longest {
        return name;
    }
    let add = |sum: u32, byte: u8| (sum * (RADIX + 1) + u32::from(byte)) % (RADIX * RADIX - 5);
    let sum = name.bytes().fold(0, add);
    let digits = [sum / RADIX, sum % RADIX].map(|digit| char::from_digit(digit, RADIX));
    let digits = String::from_iter(digits.into_iter().flatten()).to_uppercase();
    format!("{}{mark}{digits}", &name[..longest - 3])
}
