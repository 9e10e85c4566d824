//! What a program tells the supervisor and the loader: its units, its origin, its entry points
//! and its commons (newsletter N28-1081, pages 2 to 7).

use simrun_ibm7030::binary::{Base, BinaryCard};
use simrun_ibm7030::character::{CARD_CODE, a8_words};
use simrun_ibm7030::word::WORD_BITS;
use simrun_ibm7030::{BitAddress, Word};
use simrun_language::assembler::{Field, Statement};

use super::{FIRST_WORD, Pass};
use crate::Result;
use crate::deck::{Item, Style};
use crate::glossary::{complaint, operation};
use crate::head::fields;
use crate::value::Value;

/// What the programmer may use of an IOD card. Its number and exit follow.
const IOD_COLUMNS: usize = 62;
const LONGEST_NAME: usize = 8;

impl Pass<'_> {
    /// An IOD or REEL card is passed on to the deck. The name of an IOD stands for its number.
    pub(super) fn definition(&mut self, statement: &Statement) -> Result<()> {
        let mut card = self.cards[self.place.card].clone();
        if statement.operation.is("IOD") {
            self.input_output_units += 1;
            self.name(statement, Some(Value::word(self.input_output_units)));
            if statement.name.is_empty() {
                return Err(self.place.problem(complaint!(IOD_CARD_NEEDS)));
            }
            let exit = statement
                .variable
                .subfields()
                .get(1)
                .cloned()
                .unwrap_or_default();
            let (bits, value) = self.location(&exit, WORD_BITS)?;
            let word = bits / WORD_BITS + value.base.and(self.earlier_origin).unwrap_or(0);
            let numbers = format!("{:04o}{word:06o}", self.input_output_units);
            for (column, digit) in card.columns[IOD_COLUMNS..].iter_mut().zip(numbers.chars()) {
                *column = CARD_CODE.holes(digit).unwrap_or(*column);
            }
        }
        self.result.definitions.push(card);
        Ok(())
    }

    /// What the loader adds to the program's own addresses.
    pub(super) fn program_base(&self) -> Option<Base> {
        self.is_relocatable.then_some(Base::Program)
    }

    pub(super) fn punch_absolute(&mut self, style: Style) {
        if self.is_relocatable && self.scope.base == Some(Base::Program) {
            let origin = self.origin.unwrap_or(FIRST_WORD);
            self.scope.counter = BitAddress::of_word(origin).plus(self.scope.counter).bits();
        }
        self.is_relocatable = false;
        self.scope.base = None;
        self.result.items.push(Item::Style(style));
    }

    pub(super) fn punch_relocatable(&mut self) {
        if !self.is_relocatable {
            self.is_relocatable = true;
            self.start_section(Base::Program);
        }
        self.result.items.push(Item::Style(Style::Normal));
    }

    /// Nothing can be loaded into blank common.
    fn start_section(&mut self, base: Base) {
        self.scope.counter = 0;
        self.scope.base = Some(base);
        self.is_dummy = base == Base::BlankCommon;
    }

    pub(super) fn linkage(&mut self, mnemonic: &str, statement: &Statement) -> Result<()> {
        if !self.is_relocatable {
            return Err(self
                .place
                .problem(complaint!(NEEDS_PUNREL_BEFORE, mnemonic)));
        }
        let variable = &statement.variable;
        let card = match mnemonic {
            operation!(ORIGIN) => return self.origin_card(variable),
            operation!(ENTER) => return self.entry_point(statement),
            operation!(COMBLOCK) => return self.common_block(statement),
            operation!(SLCRCOM) => return self.enter_common(variable),
            operation!(PUNFPC) => {
                let [size, blank_common] = fields(variable)?;
                self.is_subprogram = true;
                BinaryCard::Program {
                    size: self.words(&size)?,
                    blank_common: self.words(&blank_common)?,
                    entries: Vec::new(),
                }
            }
            operation!(PUNCDC) => fields::<0>(variable).map(|_| BinaryCard::Commons(Vec::new()))?,
            _ => fields::<0>(variable).map(|_| BinaryCard::FortranBranch)?,
        };
        self.result.items.push(Item::Binary(card));
        Ok(())
    }

    /// Rounded up.
    fn words(&mut self, field: &Field) -> Result<u32> {
        Ok(self.location(field, WORD_BITS)?.0.div_ceil(WORD_BITS))
    }

    fn origin_card(&mut self, variable: &Field) -> Result<()> {
        let [field] = fields(variable)?;
        let origin = self.words(&field)?;
        self.origin = Some(origin);
        self.result.first_origin.get_or_insert(origin);
        self.start_section(Base::Program);
        self.result.items.push(Item::Origin(origin));
        Ok(())
    }

    /// The name is for the loader alone, and may be one such as `*MAIN*`.
    fn entry_point(&mut self, statement: &Statement) -> Result<()> {
        self.is_named = true;
        let [field] = fields(&statement.variable)?;
        let entry = (
            loader_name(&statement.name)?,
            BitAddress::new(self.location(&field, 1)?.0),
        );
        match self.result.items.last_mut() {
            Some(Item::Binary(BinaryCard::Program { entries, .. })) => entries.push(entry),
            _ => {
                return Err(self.place.problem(complaint!(ENTER_FOLLOW_PUNFPC)));
            }
        }
        Ok(())
    }

    fn common_block(&mut self, statement: &Statement) -> Result<()> {
        let [field] = fields(&statement.variable)?;
        if statement.name.is_empty() {
            return Err(self.place.problem(complaint!(COMBLOCK_NEEDS_COMMON)));
        }
        let block = (loader_name(&statement.name)?, self.words(&field)?);
        match self.result.items.last_mut() {
            Some(Item::Binary(BinaryCard::Commons(blocks))) => blocks.push(block),
            _ => {
                return Err(self.place.problem(complaint!(COMBLOCK_FOLLOW_PUNCDC)));
            }
        }
        self.result.commons = self.result.commons.saturating_add(1);
        let base = Some((Base::Common(self.result.commons), 1));
        self.name(
            statement,
            Some(Value {
                base,
                ..Value::address(0)
            }),
        );
        Ok(())
    }

    fn enter_common(&mut self, variable: &Field) -> Result<()> {
        let [name] = fields(variable)?;
        match self.scope.evaluate(&name)?.base {
            _ if name.is_empty() => self.start_section(Base::BlankCommon),
            Some((common @ Base::Common(_), _)) => self.start_section(common),
            _ => return Err(name.problem(complaint!(NOT_NAME_COMBLOCK))),
        }
        Ok(())
    }
}

fn loader_name(name: &Field) -> Result<Word> {
    if name.len() > LONGEST_NAME {
        return Err(name.problem(complaint!(LOADER_TAKES_NAMES, LONGEST_NAME)));
    }
    Ok(a8_words(&format!("{:LONGEST_NAME$}", name.text()))[0])
}
