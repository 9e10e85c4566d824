//! Fetching, storing and naming the words of variables. On the stack, a value of two words has its
//! first on top.

use simrun_b5500::Syllable;
use simrun_b5500::syllable::Relative;
use simrun_code5500::home_of;
use simrun_fortran::Type;
use simrun_fortran::ir::{Expression, Place, VariableId};
use simrun_language::source_map::{self, Access};

use super::Generator;
use crate::linkage::{COLUMN_FIELD, ROW_FIELD};
use crate::storage::Block;

/// How a variable is reached.
#[derive(Clone, Copy, Debug)]
pub enum Home {
    /// So many words into a block.
    Static(Block, i64),
    /// The cell that has its address, and perhaps one with a descriptor of its only word.
    Dummy(Relative, Option<Relative>),
}

impl Home {
    pub fn for_debugger(self) -> Option<(source_map::Home, Access)> {
        Some(match self {
            Self::Dummy(cell, _) => (home_of(cell)?, Access::Argument(0)),
            Self::Static(block, offset) => match block.cell() {
                Some(cell) => (
                    source_map::Home::Table(cell + offset as u16),
                    Access::Direct,
                ),
                None => {
                    let address = block.address.plus(offset);
                    let element = Access::Element(address.column() as u16);
                    (source_map::Home::Table(address.row()), element)
                }
            },
        })
    }
}

impl From<Block> for Home {
    fn from(block: Block) -> Self {
        Self::Static(block, 0)
    }
}

/// A word of a variable.
#[derive(Clone)]
pub struct Spot {
    home: Home,
    offset: i64,
    index: Option<Expression>,
}

impl From<Block> for Spot {
    fn from(block: Block) -> Self {
        Self::start_of(block.into())
    }
}

impl Spot {
    pub fn start_of(home: Home) -> Self {
        Self {
            home,
            offset: 0,
            index: None,
        }
    }

    fn word(&self, word: usize) -> Self {
        Self {
            offset: self.offset.saturating_add(word as i64),
            ..self.clone()
        }
    }

    fn prt_cell(&self) -> Option<Relative> {
        match self.home {
            Home::Static(block, start) if self.index.is_none() => {
                Some(Relative::R(block.cell()? + (start + self.offset) as u16))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Value,
    Descriptor,
}

impl Generator<'_> {
    pub fn spot(&self, place: &Place) -> Spot {
        Spot {
            home: self.homes[place.variable],
            offset: place.offset,
            index: place.index(),
        }
    }

    pub fn variable(&self, variable: VariableId) -> Spot {
        Spot::start_of(self.homes[variable])
    }

    pub fn fetch(&mut self, spot: &Spot, kind: Type) {
        for word in (0..kind.words()).rev() {
            self.reach(&spot.word(word), Wanted::Value);
        }
    }

    pub fn store(&mut self, spot: &Spot, kind: Type) {
        for word in 0..kind.words() {
            self.store_word(&spot.word(word), Syllable::STD);
        }
    }

    pub fn store_word(&mut self, spot: &Spot, operator: Syllable) {
        match spot.prt_cell() {
            Some(cell) => self.code().on_cell(cell, operator),
            None => {
                self.reach(spot, Wanted::Descriptor);
                self.code().op(operator);
            }
        }
    }

    /// Pushes the word's address.
    pub fn address(&mut self, spot: &Spot) {
        match spot.home {
            Home::Static(block, start) => self.sum(spot, block.address.0 + start),
            Home::Dummy(cell, _) => {
                self.code().operand_call(cell);
                if spot.index.is_some() || spot.offset != 0 {
                    self.sum(spot, 0);
                    self.code().op(Syllable::ADD);
                }
            }
        }
    }

    /// Pushes the index plus the offset plus `base`.
    fn sum(&mut self, spot: &Spot, base: i64) {
        let constant = base.saturating_add(spot.offset);
        let Some(index) = &spot.index else {
            return self.code().integer(constant);
        };
        self.expression(index);
        if constant != 0 {
            self.code().integer(constant.saturating_abs());
            let operator = if constant < 0 {
                Syllable::SUB
            } else {
                Syllable::ADD
            };
            self.code().op(operator);
        }
    }

    pub fn reach(&mut self, spot: &Spot, wanted: Wanted) {
        let is_fixed = spot.index.is_none();
        let cell = match (spot.prt_cell(), spot.home) {
            (Some(cell), _) | (_, Home::Dummy(_, Some(cell))) => cell,
            (_, Home::Static(block, start)) if block.is_in_one_row() && block.cell().is_none() => {
                self.sum(spot, block.address.column() as i64 + start);
                Relative::R(block.address.row())
            }
            (_, Home::Static(block, start))
                if is_fixed && (-start..block.words as i64 - start).contains(&spot.offset) =>
            {
                let address = block.address.plus(start + spot.offset);
                self.code().literal(address.column() as u16);
                Relative::R(address.row())
            }
            _ => {
                self.address(spot);
                return self.follow_address(wanted);
            }
        };
        match wanted {
            Wanted::Value => self.code().operand_call(cell),
            Wanted::Descriptor => self.code().descriptor_call(cell),
        }
    }

    /// Takes the address on top of the stack apart, and indexes its row.
    fn follow_address(&mut self, wanted: Wanted) {
        self.code().op(Syllable::DUP);
        self.isolate(ROW_FIELD);
        self.code()
            .ops(&[Syllable::XRT, Syllable::LOD, Syllable::XCH]);
        self.isolate(COLUMN_FIELD);
        self.code().op(match wanted {
            Wanted::Value => Syllable::COC,
            Wanted::Descriptor => Syllable::CDC,
        });
    }

    fn isolate(&mut self, (start, length): (u8, u8)) {
        let isolate = Syllable::isolate(start, length).expect("an address has short fields");
        self.code().ops(&[Syllable::dial_a(start), isolate]);
    }
}
