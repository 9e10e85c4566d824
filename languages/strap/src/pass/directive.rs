//! The pseudo-operations that steer the counter, the listing and the punch.

use std::collections::HashSet;

use simrun_ibm7030::BitAddress;
use simrun_ibm7030::binary::BinaryCard;
use simrun_ibm7030::instruction::{Branch, Operation};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_language::assembler::{Field, Statement};

use super::{FIRST_WORD, Pass};
use crate::Result;
use crate::deck::{Item, Style};
use crate::glossary::{complaint, operation};
use crate::head::{Head, fields};
use crate::listing::{Control, Shown};
use crate::scope::{TAIL_LEVELS, Warning, check_name};
use crate::value::Value;
use crate::words::Code;

/// The warnings that SEM has turned off.
#[derive(Default)]
pub struct Silenced {
    all: bool,
    /// Those that are the other way from `all`.
    exceptions: HashSet<u32>,
}

impl Silenced {
    pub fn covers(&self, number: u32) -> bool {
        self.all != self.exceptions.contains(&number)
    }

    fn set(&mut self, variable: &Field, silent: bool) -> Result<()> {
        if variable.is_empty() {
            *self = Self {
                all: silent,
                ..Self::default()
            };
        }
        for field in variable.subfields() {
            let number = field
                .text()
                .parse()
                .map_err(|_| field.problem(complaint!(NUMBER_MESSAGE_GOES)))?;
            if silent == self.all {
                self.exceptions.remove(&number)
            } else {
                self.exceptions.insert(number)
            };
        }
        Ok(())
    }
}

impl Pass<'_> {
    /// `None` if the operation is no directive.
    pub(super) fn directive(
        &mut self,
        mnemonic: &str,
        statement: &Statement,
    ) -> Result<Option<()>> {
        let variable = &statement.variable;
        match mnemonic {
            operation!(SLC) => self.set_counter(variable, false)?,
            operation!(SLCR) => self.set_counter(variable, true)?,
            operation!(END) if self.is_subprogram => {
                self.record.shown.push(Shown::location(self.scope.counter))
            }
            operation!(END) | operation!(TLB) => self.branch_card(variable)?,
            operation!(TAIL) => self.tail(variable, false)?,
            operation!(UNTAIL) => self.tail(variable, true)?,
            operation!(SEM) => self.silenced.set(variable, true)?,
            operation!(REM) => self.silenced.set(variable, false)?,
            operation!(PRNID) | operation!(PRINID) => {
                self.result.titles.push(variable.text().trim().into())
            }
            operation!(PUNID) => self
                .result
                .items
                .push(Item::Identification(variable.text().trim().into())),
            operation!(PUNSYM) => self.punch_symbols(variable),
            operation!(ORIGIN)
            | operation!(PUNFPC)
            | operation!(ENTER)
            | operation!(PUNCDC)
            | operation!(COMBLOCK)
            | operation!(SLCRCOM)
            | operation!(FEND) => self.linkage(mnemonic, statement)?,
            _ if self.fieldless(mnemonic, statement)?.is_some() => {
                fields::<0>(variable).map(drop)?
            }
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    fn fieldless(&mut self, mnemonic: &str, statement: &Statement) -> Result<Option<()>> {
        match mnemonic {
            operation!(CNOP) => self.conditional_no_operation(statement)?,
            operation!(LINK) => {
                let written = |text| Field::generated(text, self.place);
                let link = Statement {
                    name: statement.name.clone(),
                    operation: written("LVI"),
                    variable: written("$15,$+2"),
                };
                self.code(&link, &Head::parse(&link.operation)?)?;
            }
            operation!(PRNS) => self.record.controls.push(Control::SingleSpace),
            operation!(PRND) | operation!(PRNNOR) => {
                self.record.controls.push(Control::DoubleSpace)
            }
            operation!(NOPRNT) => self.record.controls.push(Control::Off),
            operation!(SKIP) => self.record.controls.push(Control::NewPage),
            operation!(SPNUS) => self.record.controls.push(Control::NoUnusedSymbols),
            operation!(PRNTALL) => self.record.controls.push(Control::AllSymbols),
            operation!(PUNNOR) => self.punch_absolute(Style::Normal),
            operation!(PUNORG) => self.punch_absolute(Style::Origins),
            operation!(PUNFUL) => self.punch_absolute(Style::Full),
            operation!(PUNREL) => self.punch_relocatable(),
            operation!(NOPUN) => self.result.items.push(Item::Style(Style::Nothing)),
            operation!(NOSEQ) => self.result.items.push(Item::Sequence(None)),
            operation!(RESEQ) => self.result.items.push(Item::Sequence(Some(1))),
            operation!(PUNALL) => self.result.punches_all = true,
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    /// A value that has to be a place in storage.
    pub(super) fn location(&mut self, field: &Field, unit: u32) -> Result<(u32, Value)> {
        let value = self.scope.evaluate(field)?;
        let bits = u32::try_from(value.in_bits(unit))
            .ok()
            .filter(|bits| bits >> BitAddress::BITS == 0);
        Ok((
            bits.ok_or_else(|| field.problem(complaint!(NO_ADDRESS_STORAGE)))?,
            value,
        ))
    }

    fn set_counter(&mut self, variable: &Field, is_dummy: bool) -> Result<()> {
        let [field] = fields(variable)?;
        let (bits, value) = self.location(&field, 1)?;
        if value.bits.is_none() && bits != 0 {
            self.scope.warnings.push(Warning::INTEGER_ORIGIN);
        }
        self.is_dummy = is_dummy || !self.scope.problems.is_empty();
        self.scope.counter = bits;
        self.scope.base = match value.base {
            Some((base, _)) => Some(base),
            None if is_dummy => None,
            None => self.program_base(),
        };
        self.record.shown.push(Shown::location(bits));
        Ok(())
    }

    fn branch_card(&mut self, variable: &Field) -> Result<()> {
        let [field] = fields(variable)?;
        let (bits, value) = self.location(&field, 1)?;
        let origin = value.base.and(self.origin).unwrap_or(0);
        let start = if field.is_empty() {
            BitAddress::of_word(FIRST_WORD)
        } else {
            BitAddress::of_word(origin).plus(bits)
        };
        self.record
            .shown
            .push(Shown::reservation(self.scope.counter, start.bits()));
        self.result
            .items
            .push(Item::Binary(BinaryCard::Branch(start)));
        self.result.branch_cards.push(self.place.card);
        Ok(())
    }

    fn conditional_no_operation(&mut self, statement: &Statement) -> Result<()> {
        self.align(HALF_WORD_BITS)?;
        if self.scope.counter.is_multiple_of(WORD_BITS) {
            return Ok(());
        }
        self.emit_code(
            statement,
            Code::new(Operation::Branch(Branch::Never).pattern(), HALF_WORD_BITS),
        )
    }

    /// TAIL sets one level, and UNTAIL clears every level up to one.
    fn tail(&mut self, variable: &Field, clears: bool) -> Result<()> {
        let (level, tail) = match variable.parenthesized() {
            Some((level, tail)) => (
                level
                    .text()
                    .parse()
                    .ok()
                    .filter(|level| (1..=TAIL_LEVELS).contains(level)),
                tail,
            ),
            None => (Some(1), variable.clone()),
        };
        let level =
            level.ok_or_else(|| variable.problem(complaint!(LEVEL_TAIL_FROM, TAIL_LEVELS)))?;
        if clears {
            self.scope.tails[..level].fill(String::new());
            return fields::<0>(&tail).map(drop);
        }
        if !tail.is_empty() {
            check_name(&tail)?;
        }
        self.scope.tails[level - 1] = tail.text();
        Ok(())
    }

    fn punch_symbols(&mut self, variable: &Field) {
        for name in variable.subfields() {
            self.scope.look_up(&name);
            self.result
                .punched_symbols
                .insert(self.scope.full_name(&name));
        }
    }
}
