//! One pass over the program: it places each statement, defines its name, and notes what is to
//! be listed and punched.

mod data;
mod directive;
mod linkage;

use std::collections::BTreeSet;
use std::ops::Range;

use simrun_ibm7030::binary::Base;
use simrun_ibm7030::storage::MOST_WORDS;
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, BitString, calls};
use simrun_language::assembler::{Field, Place, Problem, Statement};
use simrun_language::source_map::Extent;
use simrun_peripherals::Card;

use crate::Result;
use crate::deck::{Item, Piece};
use crate::glossary::{complaint, operation};
use crate::head::{Entry, Head, fields};
use crate::listing::{Control, Shown};
use crate::scope::{References, Scope, Symbols, Warning};
use crate::source::{Class, Line};
use crate::value::{Description, Value};
use crate::words::{self, Code};

/// Each pass settles at least one more link of a chain of forward references.
const MOST_PASSES: usize = 30;
/// A program may be laid over itself, in later loads, until it has filled storage this often.
const MOST_OVERLAYS: u64 = 8;
/// The lowest word of a program, and where it starts if no SLC says otherwise.
pub const FIRST_WORD: u32 = calls::ENTRY.word() + 1;

/// What became of one line of the program.
#[derive(Debug, Default)]
pub struct Record {
    pub shown: Vec<Shown>,
    pub controls: Vec<Control>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Default)]
pub struct Assembled {
    pub lines: Vec<Record>,
    pub items: Vec<Item>,
    /// IOD and REEL cards, as they are to be punched.
    pub definitions: Vec<Card>,
    /// The words that the program occupies, where that is known before loading.
    pub limits: Option<Range<u32>>,
    pub extents: Vec<Extent>,
    /// The card of each TLB, and of an END that punches a branch card.
    pub branch_cards: Vec<usize>,
    pub symbols: Symbols,
    pub references: References,
    /// Those that PUNSYM names; with `punches_all`, every one.
    pub punched_symbols: BTreeSet<String>,
    pub punches_all: bool,
    pub titles: Vec<String>,
    /// How many named commons there are.
    pub commons: u16,
    pub first_origin: Option<u32>,
}

struct Pass<'a> {
    cards: &'a [Card],
    scope: Scope,
    result: Assembled,
    record: Record,
    /// After SLCR, statements define their names and nothing more.
    is_dummy: bool,
    is_relocatable: bool,
    /// The word that ORIGIN has given to relocatable code.
    origin: Option<u32>,
    /// The first one of the pass before, for the IOD cards that stand ahead of it.
    earlier_origin: Option<u32>,
    /// The program is a FORTRAN subprogram, which has no branch card of its own.
    is_subprogram: bool,
    input_output_units: i64,
    /// In bits, all told.
    occupied: u64,
    silenced: directive::Silenced,
    /// Whether the statement in hand has defined its name.
    is_named: bool,
    /// Its operation.
    place: Place,
}

/// Makes passes until one ends with the symbols that it began with.
pub fn settle(lines: &[Line], cards: &[Card]) -> Assembled {
    let mut earlier = Assembled::default();
    for _ in 1..MOST_PASSES {
        let (assembled, began_with) = pass(lines, cards, earlier);
        if assembled.symbols == began_with {
            return assembled;
        }
        earlier = assembled;
    }
    let (mut assembled, began_with) = pass(lines, cards, earlier);
    let moving = assembled
        .symbols
        .iter()
        .filter(|&(name, symbol)| began_with.get(name) != Some(symbol));
    if let (Some((name, symbol)), Some(last)) = (
        moving.min_by_key(|(_, symbol)| symbol.place),
        assembled.lines.last_mut(),
    ) {
        let message = complaint!(PSEUDO_VALUE_DEPENDS, name);
        last.problems.push(symbol.place.problem(message));
    }
    assembled
}

fn pass(lines: &[Line], cards: &[Card], earlier: Assembled) -> (Assembled, Symbols) {
    let mut pass = Pass {
        cards,
        scope: Scope {
            earlier: earlier.symbols,
            counter: FIRST_WORD * WORD_BITS,
            ..Scope::default()
        },
        result: Assembled::default(),
        record: Record::default(),
        is_dummy: false,
        is_relocatable: false,
        origin: None,
        earlier_origin: earlier.first_origin,
        is_subprogram: false,
        input_output_units: 0,
        occupied: 0,
        silenced: directive::Silenced::default(),
        is_named: false,
        place: Place::default(),
    };
    for line in lines {
        pass.record.problems.clone_from(&line.problems);
        for statement in &line.statements {
            pass.statement(statement, line.class);
        }
        pass.result.lines.push(std::mem::take(&mut pass.record));
    }
    let Scope {
        earlier,
        symbols,
        references,
        ..
    } = pass.scope;
    (
        Assembled {
            symbols,
            references,
            ..pass.result
        },
        earlier,
    )
}

impl Pass<'_> {
    /// A name is defined even if its statement is in error, so that the error does not spread.
    fn statement(&mut self, statement: &Statement, class: Class) {
        self.is_named = false;
        self.place = statement.operation.place();
        self.scope.radix = Entry::DECIMAL.radix();
        let outcome = match class {
            Class::Definition => self.definition(statement),
            Class::Symbolic => self.symbolic(statement),
        };
        let stray = self.scope.insertions.drain(..).next();
        let stray = stray.map(|entry| entry.place.problem(complaint!(STATEMENT_MAKES_NO)));
        self.scope.problems.extend(outcome.err().or(stray));
        if !self.is_named {
            self.name(statement, Some(self.scope.here()));
        }
        self.record.problems.append(&mut self.scope.problems);
        let warnings = self.scope.warnings.drain(..);
        self.record
            .warnings
            .extend(warnings.filter(|warning| !self.silenced.covers(warning.number)));
    }

    fn symbolic(&mut self, statement: &Statement) -> Result<()> {
        if let Some(rest) = statement
            .operation
            .strip_prefix(operation!(EXT))
            .filter(|rest| rest.get(0) == Some('('))
        {
            return self.extract(statement, &rest);
        }
        let head = Head::parse(&statement.operation)?;
        self.scope.radix = head.entry.radix();
        let mnemonic = head.mnemonic.text();
        let outcome = match mnemonic.as_str() {
            "" if statement.operation.is_empty() => Ok(()),
            operation!(DD) => self.define_data(statement, &head),
            operation!(DDI) => self.define_immediate(statement, &head),
            _ if !matches!(head.entry, Entry::Radix(_)) => {
                Err(self.place.problem(complaint!(DD_DDI_TAKE)))
            }
            operation!(DR) | operation!(DRZ) => self.reserve(statement, &head),
            operation!(SYN) => self.synonym(statement, &head),
            _ => match self.directive(&mnemonic, statement).transpose() {
                Some(outcome) => outcome.and(head.plain()),
                None => self.code(statement, &head),
            },
        };
        if head.is_quiet {
            self.scope.warnings.clear();
        }
        outcome
    }

    fn code(&mut self, statement: &Statement, head: &Head) -> Result<()> {
        self.align(words::alignment(&head.mnemonic.text()).unwrap_or(HALF_WORD_BITS))?;
        let code = self.compile(head, &statement.variable)?;
        self.emit_code(statement, code)
    }

    fn compile(&mut self, head: &Head, variable: &Field) -> Result<Code> {
        let mut code = match words::alignment(&head.mnemonic.text()) {
            Some(_) => self.scope.word(head, variable)?,
            None => self.scope.instruction(head, variable)?,
        };
        code.word = self.scope.insert(code.word, code.length())?;
        Ok(code)
    }

    fn emit_code(&mut self, statement: &Statement, code: Code) -> Result<()> {
        self.name_here(statement, code.description);
        let length = code.length();
        let bits = BitString::from_fields([code.word >> (WORD_BITS - length)], length);
        let relocations = code.relocations[..length.div_ceil(HALF_WORD_BITS) as usize].to_vec();
        self.emit(
            bits,
            Some(relocations),
            Shown::code(self.scope.counter, &code),
        )
    }

    /// `EXT(I,J,COUNT)` and a statement, of which bits I to J are kept.
    fn extract(&mut self, statement: &Statement, rest: &Field) -> Result<()> {
        let (span, operation) = rest
            .parenthesized()
            .ok_or_else(|| rest.problem(complaint!(PARENTHESIS_NOT_CLOSED)))?;
        let mut numbers = [None; 3];
        for (number, field) in numbers.iter_mut().zip(fields::<3>(&span)?) {
            *number = (!field.is_empty())
                .then_some(self.scope.evaluate(&field)?.number().clamp(-1, 1 << 16));
        }
        let (first, count) = match numbers {
            [Some(first), Some(last), count]
                if count.is_none_or(|count| count == last - first + 1) =>
            {
                (first, last - first + 1)
            }
            [Some(first), None, Some(count)] => (first, count),
            [None, Some(last), Some(count)] => (last - count + 1, count),
            _ => (0, 0),
        };
        if !(0..WORD_BITS.into()).contains(&first) || !(1..=WORD_BITS.into()).contains(&count) {
            return Err(span.problem(complaint!(EXT_NEEDS_TWO)));
        }
        let operation = if operation.is_empty() {
            Field::generated(",", operation.place())
        } else {
            operation
        };
        let code = self.compile(&Head::parse(&operation)?, &statement.variable)?;
        let description = Description::unsigned(count as u32);
        self.name_here(statement, description);
        self.emit_field(
            code.word << first >> (i64::from(WORD_BITS) - count),
            description,
        )
    }

    fn name(&mut self, statement: &Statement, value: Option<Value>) {
        self.is_named = true;
        self.scope.define(&statement.name, value);
    }

    fn name_here(&mut self, statement: &Statement, description: Description) {
        self.name(statement, Some(self.scope.here().described(description)));
    }

    fn align(&mut self, boundary: u32) -> Result<()> {
        let padding = self.scope.counter.next_multiple_of(boundary) - self.scope.counter;
        if padding > 0 {
            self.result.items.push(Item::Padding {
                at: self.scope.counter,
                bits: padding,
            });
        }
        self.step(padding.into())
    }

    fn step(&mut self, bits: u64) -> Result<()> {
        let end = u64::from(self.scope.counter).saturating_add(bits);
        if end >= u64::from(MOST_WORDS * WORD_BITS) {
            return Err(self.place.problem(complaint!(PROGRAM_RUNS_PAST)));
        }
        self.scope.counter = end as u32;
        Ok(())
    }

    /// `relocations` is `None` for data.
    fn emit(
        &mut self,
        bits: BitString,
        relocations: Option<crate::deck::Relocations>,
        shown: Shown,
    ) -> Result<()> {
        self.record.shown.push(shown);
        let length = bits.len();
        let piece = Piece {
            at: self.scope.counter,
            base: self.scope.base,
            bits,
            relocations,
        };
        self.occupy(length.into(), Item::Piece(piece))
    }

    fn note_extent(&mut self, start: u32, bits: u64) {
        self.result.extents.push(Extent {
            addresses: start..start + bits as u32,
            card: self.place.card,
        });
    }

    /// Steps the counter over bits that belong to the program.
    fn occupy(&mut self, bits: u64, item: Item) -> Result<()> {
        let start = self.scope.counter;
        self.step(bits)?;
        if self.is_dummy {
            return Ok(());
        }
        self.occupied += bits;
        if self.occupied > MOST_OVERLAYS * u64::from(MOST_WORDS * WORD_BITS) {
            return Err(self.place.problem(complaint!(PROGRAM_FILLS_STORAGE)));
        }
        self.result.items.push(item);
        let offset = match (self.scope.base, self.origin) {
            (None, _) => 0,
            (Some(Base::Program), Some(origin)) => origin,
            (Some(Base::Program), None) => {
                self.note_extent(start, bits);
                return Ok(());
            }
            _ => return Ok(()),
        };
        let words = offset + start / WORD_BITS..offset + self.scope.counter.div_ceil(WORD_BITS);
        if words.start < FIRST_WORD {
            return Err(self.place.problem(complaint!(PROGRAM_NOT_LIE)));
        }
        self.note_extent(BitAddress::of_word(offset).plus(start).bits(), bits);
        let limits = self.result.limits.get_or_insert(words.clone());
        *limits = limits.start.min(words.start)..limits.end.max(words.end);
        Ok(())
    }
}
