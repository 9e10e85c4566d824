//! Cells for variables and descriptors. Outside procedures they are in the PRT; inside one they
//! are in its stack frame:
//!
//! | Cell | Content |
//! |---|---|
//! | below F | the parameters, the last at F-1 |
//! | F+1 | the block counter as the procedure found it |
//! | F+2 | a function's value |
//! | above | the locals of all its blocks |

use std::collections::BTreeSet;

use simrun_b5500::object::{MAX_PRT_SIZE, cell};
use simrun_b5500::syllable::Relative;

use crate::code::Later;
use crate::compiler::Compiler;
use crate::glossary::complaint;

pub const JUNK: Relative = Relative::R(cell::JUNK);
pub const BLOCK_COUNTER: Relative = Relative::R(cell::BLOCK_COUNTER);
/// Holds a descriptor of the outer block's frame.
pub const OUTER_FRAME: Relative = Relative::R(0o22);
pub const THIS_FRAME: Relative = Relative::FPlus(0);
pub const COUNTER_AT_ENTRY: Relative = Relative::FPlus(1);
pub const FUNCTION_VALUE: Relative = Relative::FPlus(2);

const LAST_STACK_CELL: usize = 255;

/// A run of cells, of which blocks that have ended give theirs back.
pub struct Cells {
    /// One more than the highest cell given out.
    pub end: usize,
    free: BTreeSet<usize>,
}

impl Cells {
    pub fn starting_at(first: usize) -> Self {
        Cells {
            end: first,
            free: BTreeSet::new(),
        }
    }

    fn take(&mut self, lifetime: Lifetime) -> usize {
        let reused = (lifetime == Lifetime::Block).then(|| self.free.pop_first());
        reused.flatten().unwrap_or_else(|| {
            self.end += 1;
            self.end - 1
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Lifetime {
    Block,
    /// A cell that no other block has had or will have.
    Unshared,
}

/// The stack frame of a procedure, or of the outer block.
pub struct Frame {
    pub cells: Cells,
    /// The number of cells above F.
    pub size: Later,
    /// The PRT cell of the procedure.
    pub procedure: u16,
    /// Whether any code reads `COUNTER_AT_ENTRY`.
    pub saves_counter: bool,
}

impl Compiler<'_> {
    pub fn procedure_depth(&self) -> usize {
        self.outer_frames.len()
    }

    fn prt_cell(&mut self, lifetime: Lifetime, purpose: &str) -> u16 {
        let cell = self.prt.take(lifetime);
        if cell == MAX_PRT_SIZE {
            self.report_limit(148, complaint!(PROGRAM_NEEDS_MORE));
        }
        if self.source.report.style.cells {
            self.source
                .report
                .print(format!("PRT({cell:o}) = {purpose}"));
        }
        cell.min(MAX_PRT_SIZE) as u16
    }

    fn stack_cell(&mut self, lifetime: Lifetime, purpose: &str) -> Relative {
        let cell = self.frame.cells.take(lifetime);
        if cell == LAST_STACK_CELL + 1 {
            self.report_limit(149, complaint!(PROCEDURE_NEEDS_MORE));
        }
        if self.source.report.style.cells {
            self.source
                .report
                .print(format!("STACK(F+{cell:o}) = {purpose}"));
        }
        Relative::FPlus(cell.min(LAST_STACK_CELL) as u16)
    }

    /// A PRT cell for the whole run.
    pub fn permanent_cell(&mut self, purpose: &str) -> u16 {
        self.prt_cell(Lifetime::Unshared, purpose)
    }

    /// A stack cell for a program descriptor, which no later variable may find in its own cell.
    pub fn descriptor_stack_cell(&mut self, purpose: &str) -> Relative {
        self.stack_cell(Lifetime::Unshared, purpose)
    }

    /// A cell that lasts until the end of the current block, or for the whole run if `own`.
    pub fn variable_cell(&mut self, own: bool, purpose: &str) -> Relative {
        if own {
            return Relative::R(self.permanent_cell(purpose));
        }
        let cell = match self.procedure_depth() {
            0 => Relative::R(self.prt_cell(Lifetime::Block, purpose)),
            _ => self.stack_cell(Lifetime::Block, purpose),
        };
        self.block.cells.push(cell);
        cell
    }

    pub fn temporary_cell(&mut self) -> Relative {
        self.variable_cell(false, "*TEMPORARY STORAGE*")
    }

    /// Gives back the cells that the current block took after its first `kept`.
    pub fn release_cells(&mut self, kept: usize) {
        for cell in self.block.cells.drain(kept..) {
            match cell {
                Relative::R(cell) => self.prt.free.insert(cell.into()),
                other => self.frame.cells.free.insert((other.bits() & 0o377).into()),
            };
        }
    }
}
