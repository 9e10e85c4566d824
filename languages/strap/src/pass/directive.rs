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
                .map_err(|_| field.problem("the number of a message goes here"))?;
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
            "SLC" => self.set_counter(variable, false)?,
            "SLCR" => self.set_counter(variable, true)?,
            "END" if self.is_subprogram => {
                self.record.shown.push(Shown::location(self.scope.counter))
            }
            "END" | "TLB" => self.branch_card(variable)?,
            "TAIL" => self.tail(variable, false)?,
            "UNTAIL" => self.tail(variable, true)?,
            "SEM" => self.silenced.set(variable, true)?,
            "REM" => self.silenced.set(variable, false)?,
            "PRNID" | "PRINID" => self.result.titles.push(variable.text().trim().into()),
            "PUNID" => self
                .result
                .items
                .push(Item::Identification(variable.text().trim().into())),
            "PUNSYM" => self.punch_symbols(variable),
            "ORIGIN" | "PUNFPC" | "ENTER" | "PUNCDC" | "COMBLOCK" | "SLCRCOM" | "FEND" => {
                self.linkage(mnemonic, statement)?
            }
            _ if self.fieldless(mnemonic, statement)?.is_some() => {
                fields::<0>(variable).map(drop)?
            }
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    fn fieldless(&mut self, mnemonic: &str, statement: &Statement) -> Result<Option<()>> {
        match mnemonic {
            "CNOP" => self.conditional_no_operation(statement)?,
            "LINK" => {
                let written = |text| Field::generated(text, self.place);
                let link = Statement {
                    name: statement.name.clone(),
                    operation: written("LVI"),
                    variable: written("$15,$+2"),
                };
                self.code(&link, &Head::parse(&link.operation)?)?;
            }
            "PRNS" => self.record.controls.push(Control::SingleSpace),
            "PRND" | "PRNNOR" => self.record.controls.push(Control::DoubleSpace),
            "NOPRNT" => self.record.controls.push(Control::Off),
            "SKIP" => self.record.controls.push(Control::NewPage),
            "SPNUS" => self.record.controls.push(Control::NoUnusedSymbols),
            "PRNTALL" => self.record.controls.push(Control::AllSymbols),
            "PUNNOR" => self.punch_absolute(Style::Normal),
            "PUNORG" => self.punch_absolute(Style::Origins),
            "PUNFUL" => self.punch_absolute(Style::Full),
            "PUNREL" => self.punch_relocatable(),
            "NOPUN" => self.result.items.push(Item::Style(Style::Nothing)),
            "NOSEQ" => self.result.items.push(Item::Sequence(None)),
            "RESEQ" => self.result.items.push(Item::Sequence(Some(1))),
            "PUNALL" => self.result.punches_all = true,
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
            bits.ok_or_else(|| field.problem("this is no address in storage"))?,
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
        let level = level.ok_or_else(|| {
            variable.problem(format!("the level of a tail is from 1 to {TAIL_LEVELS}"))
        })?;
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
