//! The program and its blocks. Each block is a segment of its own.

use simrun_b5500::object::{Communicate, cell};
use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable};

use crate::code::{Code, Later, Mark};
use crate::compiler::Compiler;
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::storage::{BLOCK_COUNTER, OUTER_FRAME, THIS_FRAME};

const DEEPEST_BLOCK: usize = 31;
const SEGMENT_DESCRIPTOR: &str = "*SEGMENT DESCRIPTOR*";

/// A block, or the body of a procedure that is not a block.
pub struct Block {
    /// The cells to give back at its end.
    pub cells: Vec<Relative>,
    /// It declares arrays, files or faults, so the block counter counts it.
    pub has_storage: bool,
    /// How many blocks of the same frame are counted around it.
    counted_outside: usize,
    /// The same with this block included.
    pub counted: Later,
    pub labels: Vec<usize>,
    pub switches: Vec<usize>,
    /// Procedures that are declared FORWARD and still lack a body.
    pub forward_procedures: Vec<Token>,
    /// A stack cell points into its segment, which keeps that from being overlaid while the PRT
    /// holds thunks that are bound to it.
    is_anchored: bool,
}

impl Block {
    pub fn new(counted_outside: usize, counted: Later) -> Self {
        Block {
            cells: Vec::new(),
            has_storage: false,
            counted_outside,
            counted,
            labels: Vec::new(),
            switches: Vec::new(),
            forward_procedures: Vec::new(),
            is_anchored: false,
        }
    }

    fn count(&self) -> usize {
        self.counted_outside + usize::from(self.has_storage)
    }
}

impl Compiler<'_> {
    /// Segment 1 calls the outer block as a procedure, because only a subroutine can address
    /// constants in its own code.
    pub fn program(&mut self) {
        // Whatever precedes the first BEGIN is a title.
        self.suppress_errors = true;
        while !self.at(Kind::Begin) && !self.at(Kind::EndOfDeck) {
            self.advance();
        }
        if self.at(Kind::Begin) {
            self.outer_block();
            self.link_sort();
        } else {
            self.report_limit(120, complaint!(NO_PROGRAM_DECK));
        }
        self.code.literal(0);
        self.code.op(Syllable::MKS);
        self.code.operand_call(Relative::R(cell::OUTER_BLOCK));
        self.code.communicate(Communicate::EndOfJob, 0);
        self.link_intrinsics();
        self.close_code_segment(Code::new(0));
    }

    fn outer_block(&mut self) {
        let starter = self.open_code_segment();
        self.code.entry_here(cell::OUTER_BLOCK, Entry::Procedure);
        let start = self.code.mark();
        self.code.descriptor_call(THIS_FRAME);
        self.code.store(OUTER_FRAME);
        self.advance();
        self.block_body(0, |compiler| compiler.code.op(Syllable::XIT));
        self.open_frame_at(start);
        self.close_code_segment(starter);
    }

    /// A block that is a statement. Its BEGIN has been read.
    pub fn inner_block(&mut self) {
        let entrance = self.permanent_cell(SEGMENT_DESCRIPTOR);
        let exit = self.permanent_cell(SEGMENT_DESCRIPTOR);
        self.code.branch_through(entrance);
        let outer = self.open_code_segment();
        self.code.entry_here(entrance, Entry::Label);
        self.block_body(self.block.count(), |compiler| {
            compiler.code.branch_through(exit)
        });
        self.close_code_segment(outer);
        self.code.entry_here(exit, Entry::Label);
        // Burroughs' compiler let a star follow the END of a block, for its COBOL compiler's sake.
        self.eat(Kind::Star);
    }

    pub fn open_block(&mut self, counted_outside: usize) {
        let block = Block::new(counted_outside, self.output.later());
        self.outer_blocks
            .push(std::mem::replace(&mut self.block, block));
        self.open_scope();
    }

    pub fn close_block(&mut self) {
        self.output.settle(self.block.counted, self.block.count());
        self.release_cells(0);
        self.close_scope();
        if let Some(outer) = self.outer_blocks.pop() {
            self.block = outer;
        }
    }

    /// The declarations and statements after a BEGIN. `leave` emits the way out.
    pub fn block_body(&mut self, counted_outside: usize, leave: impl FnOnce(&mut Self)) {
        self.open_block(counted_outside);
        if self.symbols.level() == DEEPEST_BLOCK + 1 {
            self.report_limit(39, complaint!(BLOCKS_PROCEDURES_NESTED));
        }
        let start = self.code.mark();
        self.open_begins += 1;
        while self.at_declaration() {
            self.declaration();
        }
        self.open_begins -= 1;
        self.compound_tail(Self::statement);
        if self.block.has_storage {
            self.code.communicate(Communicate::BlockExit, 0);
        }
        leave(self);
        self.finish_switches(start);
        self.finish_labels();
        for name in std::mem::take(&mut self.block.forward_procedures) {
            self.report_anew(161, &name, &complaint!(DECLARED_FORWARD_BUT, name));
        }
        self.close_block();
    }

    /// Counts the current block, before its first declaration that the MCP must undo.
    pub fn claim_storage(&mut self) {
        if !std::mem::replace(&mut self.block.has_storage, true) {
            self.increment(BLOCK_COUNTER);
        }
    }

    /// Inserts at `start` the code that pushes the cells of the current frame, now that their
    /// number is known.
    pub fn open_frame_at(&mut self, start: Mark) {
        let frame = &self.frame;
        let only_the_counter = self.procedure_depth() > 0 && frame.cells.end == 2;
        if frame.cells.end == 1 || only_the_counter && !frame.saves_counter {
            return;
        }
        let size = frame.cells.end - 1;
        self.output.settle(frame.size, size);
        let end = self.code.mark();
        self.code.operand_call(BLOCK_COUNTER);
        (1..size).for_each(|_| self.code.literal(0));
        // Two more words force the last cells out of the A and B registers into core, where they
        // can be addressed. A branch that goes nowhere takes the two away.
        self.code.literals(&[0, 0]);
        self.code.op(Syllable::BFC);
        self.code.move_back(end, start);
    }

    /// Stores the thunk that PRT cell `entry` describes in `home`, bound to the current frame.
    pub fn bind_thunk(&mut self, entry: u16, home: Relative) {
        self.code.bind_to_frame(entry);
        if self.procedure_depth() == 0 && !std::mem::replace(&mut self.block.is_anchored, true) {
            let anchor = self.descriptor_stack_cell(SEGMENT_DESCRIPTOR);
            self.code.on_cell(anchor, Syllable::SND);
        }
        self.code.store(home);
    }
}
