//! What runs before the main program: the declaration of its rows and files.

use simrun_b5500::object::{BlockControl, Communicate, cell};
use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable};
use simrun_code5500::Code;
use simrun_fortran::ir::Unit;
use simrun_fortran::runtime::Routine;

use super::Generator;
use crate::file_card::FileCard;
use crate::linkage::{DECLARE_FILE, ROW_WORDS};
use crate::program::Program;
use crate::storage::PRT_ROWS;

/// The first segments of the program. Their code is charged to `card`.
pub fn start(program: &mut Program, files: &[FileCard], card: usize) -> Vec<Code> {
    let unit = Unit::default();
    let mut generator = Generator::new(program, &unit);
    generator.code().card = card;
    generator.enter_subroutine_level();
    generator.obey(Routine::Start, &[]);
    generator.declare_rows();
    files.iter().for_each(|file| generator.declare_file(file));
    let main = generator.program.main;
    generator.code().op(Syllable::MKS);
    generator.code().operand_call(Relative::R(main));
    generator.code().communicate(Communicate::EndOfJob, 0);
    for (routine, cell) in generator.program.supplied.clone() {
        generator.routine_as_procedure(routine, cell);
    }
    generator.finish()
}

impl Generator<'_> {
    /// Only there can a syllable reach the constants in its segment.
    fn enter_subroutine_level(&mut self) {
        let code = self.code();
        code.op(Syllable::MKS);
        code.operand_call(Relative::R(cell::OUTER_BLOCK));
        code.entry_here(cell::OUTER_BLOCK, Entry::Procedure);
    }

    /// Rows that have first values are data segments, which the MCP declares.
    fn declare_rows(&mut self) {
        for half in 0..2 {
            let code = self.code();
            code.literal(half * ROW_WORDS as u16);
            code.load(Relative::R(cell::PRT));
            code.op(Syllable::INX);
            code.store(Relative::R(PRT_ROWS + half));
        }
        let rows = self.program.storage.rows.iter();
        let empty = rows.filter(|(_, row)| row.initial.is_empty());
        for (cell, words) in Vec::from_iter(empty.map(|(&cell, row)| (cell, row.words as u16))) {
            self.segments.make_room();
            let code = self.code();
            code.op(Syllable::MKS);
            code.literals(&[cell, words, 1, 1, BlockControl::Arrays.number()]);
            code.operand_call(Relative::R(cell::BLOCK_CONTROL));
        }
    }

    fn declare_file(&mut self, file: &FileCard) {
        self.segments.make_room();
        self.code().op(Syllable::MKS);
        let numbers = [&[file.unit][..], &file.sizes.numbers()].concat();
        for &number in numbers.iter().rev() {
            self.code().integer(number as i64);
        }
        self.enter_intrinsic(numbers.len(), DECLARE_FILE);
        self.code().op(Syllable::DEL);
    }
}
