//! Where variables lie: in PRT cells, or in rows that the MCP may overlay.

use std::collections::BTreeMap;

use simrun_b5500::object::{MAX_PRT_SIZE, cell};
use simrun_fortran::ir::Area;

use crate::linkage::{Address, ROW_WORDS};

/// The two cells that describe the halves of the PRT as rows. The one before them is left for a
/// job's COMMON card.
pub const PRT_ROWS: u16 = cell::FIRST_FREE + 1;
/// The second word of a function's value.
pub const SECOND_WORD: u16 = PRT_ROWS + 2;

/// Consecutive words.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub address: Address,
    pub words: usize,
}

impl Block {
    /// Its first cell, if it is in the PRT.
    pub fn cell(self) -> Option<u16> {
        let cell = self.address.0 - Address::of_row(PRT_ROWS).0;
        (0..2 * ROW_WORDS as i64)
            .contains(&cell)
            .then_some(cell as u16)
    }

    pub fn is_in_one_row(self) -> bool {
        self.address.column() + self.words <= ROW_WORDS
    }
}

pub fn address_of_cell(cell: u16) -> Address {
    Address::of_row(PRT_ROWS).plus(cell.into())
}

#[derive(Default)]
pub struct Row {
    pub words: usize,
    /// By column.
    pub initial: BTreeMap<usize, u64>,
}

pub struct Storage {
    /// Whether scalars and small arrays share rows, to spare PRT cells.
    is_frugal: bool,
    pub cells_used: usize,
    /// By PRT cell.
    pub rows: BTreeMap<u16, Row>,
    /// The shared row that is being filled.
    pool: Option<u16>,
    literals: BTreeMap<Vec<u64>, Block>,
}

impl Storage {
    pub fn new(is_frugal: bool) -> Self {
        Self {
            is_frugal,
            cells_used: usize::from(SECOND_WORD) + 1,
            rows: BTreeMap::new(),
            pool: None,
            literals: BTreeMap::new(),
        }
    }

    pub fn is_overfull(&self) -> bool {
        self.cells_used > MAX_PRT_SIZE
    }

    /// The first of so many new cells. Once the PRT is overfull the answers mean nothing.
    pub fn cells(&mut self, count: usize) -> u16 {
        let first = self.cells_used.min(MAX_PRT_SIZE - 1);
        self.cells_used += count;
        first as u16
    }

    pub fn scalar(&mut self, words: usize) -> Block {
        if self.is_frugal {
            return self.pooled(words);
        }
        let address = address_of_cell(self.cells(words));
        Block { address, words }
    }

    /// With a descriptor of its own, an array has its subscripts checked by the hardware.
    pub fn area(&mut self, area: &Area, is_scalar: bool) -> Block {
        match is_scalar && area.initial.is_empty() {
            true => self.scalar(area.words),
            false if is_scalar || self.is_frugal => self.pooled(area.words),
            false => self.own_rows(area.words),
        }
    }

    pub fn pooled(&mut self, words: usize) -> Block {
        if words >= ROW_WORDS {
            return self.own_rows(words);
        }
        let has_room = |cell: &u16| self.rows[cell].words + words <= ROW_WORDS;
        let cell = self.pool.filter(has_room).unwrap_or_else(|| self.cells(1));
        self.pool = Some(cell);
        let row = self.rows.entry(cell).or_default();
        let address = Address::of_row(cell).plus(row.words as i64);
        row.words += words.max(1);
        Block { address, words }
    }

    pub fn constant(&mut self, words: &[u64]) -> Block {
        let block = self.pooled(words.len());
        for (offset, &word) in words.iter().enumerate() {
            self.initialize(block, offset, word);
        }
        block
    }

    /// A constant that nothing changes, so that its uses can share it.
    pub fn literal(&mut self, words: &[u64]) -> Block {
        let known = self.literals.get(words).copied();
        let block = known.unwrap_or_else(|| self.constant(words));
        self.literals.insert(words.to_vec(), block);
        block
    }

    /// A full last row is followed by an empty cell, so that a subscript cannot run on unnoticed.
    fn own_rows(&mut self, words: usize) -> Block {
        let first = self.cells(words / ROW_WORDS + 1);
        for (cell, start) in (first..).zip((0..words.max(1)).step_by(ROW_WORDS)) {
            self.rows.entry(cell).or_default().words = (words - start).clamp(1, ROW_WORDS);
        }
        let address = Address::of_row(first);
        Block { address, words }
    }

    pub fn initialize(&mut self, block: Block, offset: usize, word: u64) {
        let address = block.address.plus(offset as i64);
        if let Some(row) = self.rows.get_mut(&address.row()) {
            row.initial.insert(address.column(), word);
        }
    }
}
