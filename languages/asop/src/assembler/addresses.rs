//! Labels, program points, and the value of an address field.

use simrun_b500::{Address, LARGE_CORE};
use simrun_language::assembler::{Field, Problem};

use super::{Assembly, Language};
use crate::entry::is_blank;
use crate::glossary::complaint;
use crate::operand::{Operand, Tag, begins_name};

const MOST_USES_OF_A_POINT: usize = 100;
/// Where an I/O control segment sends a program that must end.
const END_LINK: &str = "PRGEND";

#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub position: usize,
    /// It lies in the program, and moves with it.
    pub is_relative: bool,
    /// The line that defines it.
    pub line: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub characters: [u8; 3],
    pub is_relative: bool,
}

impl Value {
    pub fn symbol(self, line: usize) -> Symbol {
        let position = Address::decode(self.characters).position();
        Symbol {
            position,
            is_relative: self.is_relative,
            line,
        }
    }
}

impl Assembly<'_> {
    pub(super) fn is_advanced(&self) -> bool {
        matches!(self.language, Language::Advanced(_))
    }

    pub(super) fn symbol_at(&self, line: usize) -> Symbol {
        Symbol {
            position: self.lines[line].location,
            is_relative: true,
            line,
        }
    }

    pub(super) fn define_label(&mut self, line: usize, symbol: Symbol) -> Result<(), Problem> {
        let entry = &self.lines[line].entry;
        let (label, sequence, scope) = (entry.label(), entry.sequence(), entry.scope);
        if !self.is_advanced() {
            return self.define_reference_point(&label, &sequence, symbol);
        }
        match label.chars().collect::<Vec<_>>()[..] {
            [] => Ok(()),
            ['.', letter @ 'A'..='Z'] => {
                let uses = self.points.entry((scope, letter)).or_default();
                uses.push(line);
                if uses.len() > MOST_USES_OF_A_POINT {
                    return Err(label.problem(complaint!(PROGRAM_POINT_USED, MOST_USES_OF_A_POINT)));
                }
                Ok(())
            }
            [first, ..] if begins_name(first) => {
                self.symbols.define(&label.text(), symbol, label.place())
            }
            _ => Err(label.problem(complaint!(LABEL_BEGINS_COLUMN))),
        }
    }

    fn define_reference_point(
        &mut self,
        label: &Field,
        sequence: &Field,
        symbol: Symbol,
    ) -> Result<(), Problem> {
        if !label.is_empty() {
            return Err(label.problem(complaint!(BASIC_ASSEMBLER_NO)));
        }
        if is_blank(sequence) {
            return Ok(());
        }
        self.symbols
            .define(&sequence.trim_end().text(), symbol, sequence.place())
    }

    /// A program that does not say where it ends does so at its first STOP or ZIP.
    pub(super) fn supply_end_link(&mut self) {
        if self.declarations.has_files() && self.symbols.get(END_LINK).is_none() {
            let stops = |operation: Field| operation.is("STOP") || operation.is("ZIP");
            let line = self
                .lines
                .iter()
                .position(|line| stops(line.entry.operation()));
            let end_of_job = Symbol {
                position: 0,
                is_relative: false,
                line: 0,
            };
            let symbol = line.map_or(end_of_job, |line| self.symbol_at(line));
            let defined = self.symbols.define(END_LINK, symbol, Default::default());
            self.note(defined);
        }
        self.problems.extend(self.declarations.unfinished());
    }

    pub(super) fn resolve(
        &mut self,
        operand: &Operand,
        takes_literal: bool,
    ) -> Result<Value, Problem> {
        let (tag, adjustment) = (operand.tag()?, operand.adjustment()?);
        let step = |position: usize| {
            let moved = position as isize + adjustment.characters;
            Address::new(moved.rem_euclid(LARGE_CORE as isize) as usize).encode()
        };
        let (mut characters, is_relative) = match tag {
            Tag::Absolute(_) | Tag::Literal(_) if adjustment.entries != 0 => {
                return Err(operand.text.problem(complaint!(ENTRIES_CANNOT_COUNTED)));
            }
            Tag::Absolute(characters) if adjustment.characters == 0 => (characters, false),
            Tag::Absolute(characters) => (step(Address::decode(characters).position()), false),
            Tag::Literal(count) if takes_literal => (step(count), false),
            Tag::Literal(_) => {
                return Err(operand.text.problem(complaint!(LITERAL_STAND_A)));
            }
            tag => {
                let symbol = self.look_up(&tag, operand)?;
                let symbol = self.count_entries(symbol, adjustment.entries, operand)?;
                (step(symbol.position), symbol.is_relative)
            }
        };
        characters[2] = adjustment.forced.unwrap_or(characters[2]);
        Ok(Value {
            characters,
            is_relative,
        })
    }

    fn look_up(&mut self, tag: &Tag, operand: &Operand) -> Result<Symbol, Problem> {
        let origin = operand.origin;
        let scope = self.lines[origin].entry.scope;
        let points = |letter: &char| self.points.get(&(scope, *letter)).into_iter().flatten();
        let (line, missing) = match tag {
            Tag::Name(name) => return self.look_up_name(name, operand),
            Tag::NextPoint(letter) => (points(letter).find(|&&line| line > origin), "after"),
            Tag::LastPoint(letter) => (points(letter).rfind(|&&line| line <= origin), "before"),
            _ => return Ok(self.symbol_at(origin)),
        };
        line.map(|&line| self.symbol_at(line)).ok_or_else(|| {
            let letter = operand.tag_field().skip(1).text();
            operand
                .text
                .problem(complaint!(NO_PROGRAM_POINT, letter, missing))
        })
    }

    fn look_up_name(&mut self, name: &str, operand: &Operand) -> Result<Symbol, Problem> {
        self.references
            .note(name.to_owned(), operand.text.place().card);
        if let Some(symbol) = self.symbols.get(name) {
            return Ok(*symbol);
        }
        if !self.is_second_pass {
            return Err(operand.text.problem(complaint!(DEFINED_BEFORE_SLC, name)));
        }
        self.undefined.insert(name.to_owned());
        Err(operand.text.problem(complaint!(NOT_DEFINED, name)))
    }

    /// The entry so many after or before a symbol's own. A macro call counts as one.
    fn count_entries(
        &self,
        symbol: Symbol,
        entries: isize,
        operand: &Operand,
    ) -> Result<Symbol, Problem> {
        if entries == 0 {
            return Ok(symbol);
        }
        let from = self.lines.get(symbol.line);
        let line = from.and_then(|from| {
            self.scopes[from.entry.scope].get(from.rank.checked_add_signed(entries)?)
        });
        line.map(|&line| self.symbol_at(line))
            .ok_or_else(|| operand.text.problem(complaint!(NO_ENTRY_FAR)))
    }
}
