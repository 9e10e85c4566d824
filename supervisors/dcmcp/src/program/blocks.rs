//! Block control: what blocks declare, and its return at their ends and at jumps out of them.

use simrun_b5500::Word;
use simrun_b5500::control_word::ReturnWord;
use simrun_b5500::object::{BlockControl, FaultKind, cell};

use super::{Declaration, Declared, Run};
use crate::job::{Failure, Served};
use crate::number::integer;

/// The processor time for each thing declared or returned.
const DECLARATION_MICROS: u64 = 400;

/// The fields of a label's value.
const LABEL_CELLS: (u32, u32) = (1, 8);
const LABEL_DEPTH: (u32, u32) = (9, 14);
const LABEL_FRAME: (u32, u32) = (23, 15);
const LABEL_PRT_CELL: (u32, u32) = (38, 10);

impl Run<'_> {
    pub fn block_control(&mut self) -> Served {
        use BlockControl::{
            Arrays, Faults, File, FillFile, GoTo, OwnArrays, SaveArrays, SaveOwnArrays,
        };
        let service = BlockControl::from_number(self.argument(1).mantissa());
        match service.ok_or_else(Failure::invalid_address)? {
            service @ (Arrays | SaveArrays) => self.declare_arrays(service == SaveArrays),
            service @ (OwnArrays | SaveOwnArrays) => {
                self.declare_own_arrays(service == SaveOwnArrays)
            }
            File => self.declare_file(),
            FillFile => self.fill_file(),
            GoTo => {
                let mark = ReturnWord::unpack(self.memory()[self.frame()]).f;
                match self.memory()[mark.wrapping_sub(1)] {
                    Word::ZERO => Ok(()),
                    label => self.go_to(label),
                }
            }
            Faults => {
                for place in 0..self.integer_argument(2).clamp(0, 64) as u16 {
                    let word = self.argument(3 + place);
                    let kind = FaultKind::from_number(word.c_field().into());
                    self.note(
                        word.f_field(),
                        Declared::Fault(kind.ok_or_else(Failure::invalid_address)?),
                    );
                }
                Ok(())
            }
        }
    }

    /// The address of the cell that an argument names: by a descriptor, or by its place in the PRT.
    pub(super) fn cell_address(&self, argument: Word) -> u16 {
        match argument.flag() {
            true => argument.c_field(),
            false => self.task.space().prt + argument.field(38, 10) as u16,
        }
    }

    /// Enters something that the current block declares.
    pub(super) fn note(&mut self, cell: u16, what: Declared) {
        let depth = integer(self.prt(cell::BLOCK_COUNTER));
        let declaration = Declaration { depth, cell, what };
        let declarations = &mut self.process.declarations;
        let mut of_this_block = declarations
            .iter()
            .rev()
            .take_while(|earlier| earlier.depth == depth);
        if !of_this_block.any(|earlier| *earlier == declaration) {
            declarations.push(declaration);
        }
        self.task.charge(DECLARATION_MICROS);
    }

    /// Returns all that was declared in blocks deeper than `depth`, which becomes the count.
    pub(super) fn leave_blocks(&mut self, depth: i64) -> Served {
        let declarations = &self.process.declarations;
        let kept = declarations
            .iter()
            .rposition(|declared| declared.depth <= depth)
            .map_or(0, |last| last + 1);
        // In the order of declaration, so that printer files come out in that order too.
        while let Some(&Declaration { cell, what, .. }) = self.process.declarations.get(kept) {
            match what {
                Declared::Array => self.task.forget_row(cell),
                Declared::File => self.forget_file(cell)?,
                Declared::Fault(_) => {}
            }
            self.memory_mut()[cell] = Word::ZERO;
            self.process.declarations.remove(kept);
            self.task.charge(DECLARATION_MICROS);
        }
        self.set_prt(cell::BLOCK_COUNTER, Word::from_integer(depth));
        Ok(())
    }

    /// The GO TO SOLVER intrinsic.
    pub fn label_value(&self) -> Word {
        let [prt_cell, frame, depth, cells] = self.arguments();
        let fields = [
            (LABEL_PRT_CELL, prt_cell.mantissa()),
            (LABEL_FRAME, frame.c_field().into()),
            (LABEL_DEPTH, integer(depth) as u64),
            (LABEL_CELLS, cells.mantissa()),
        ];
        fields
            .into_iter()
            .fold(Word::ZERO, |label, ((start, length), value)| {
                label.with_field(start, length, value)
            })
    }

    /// Jumps to a label, leaving the blocks, subroutines and I/O statements that lie between.
    pub fn go_to(&mut self, label: Word) -> Served {
        let field = |(start, length)| label.field(start, length) as u16;
        let frame = field(LABEL_FRAME);
        if frame > self.task.space().initiate.s {
            return Err(Failure::invalid_address().into());
        }
        let target = self.make_present(self.prt(field(LABEL_PRT_CELL)))?;
        self.leave_blocks(field(LABEL_DEPTH).into())?;
        self.abandon_transfers_above(frame);
        self.resume_at(target.c_field(), frame, field(LABEL_CELLS))
    }

    /// The label of the innermost block that watches for this fault and has set one.
    pub(super) fn fault_label(&self, kind: FaultKind) -> Option<Word> {
        let watching = self
            .process
            .declarations
            .iter()
            .filter(|declared| declared.what == Declared::Fault(kind));
        watching
            .map(|declared| self.memory()[declared.cell])
            .rfind(|&label| label != Word::ZERO)
    }
}
