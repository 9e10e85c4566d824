//! A program in the mix: its loading, and the service of its interrupts.

mod arrays;
mod attributes;
mod blocks;
mod breakout;
mod communicate;
mod executable;
mod interrupt;
mod registers;
mod tank;

use std::collections::BTreeMap;

use simrun_b5500::object::{DictionaryEntry, FaultKind, cell};
use simrun_b5500::{Interrupt, Word};

pub use executable::Executable;
pub use tank::Tank;

use crate::fortran;
use crate::intrinsics::Transfer;
use crate::job::{Failure, Served};
use crate::resources::Task;
use crate::sheet::Parameter;
use crate::storage::{Content, Home, Space};
use arrays::OwnArray;

use crate::glossary::abort;

/// At R+0, where a stack that overflows destroys it.
const STACK_GUARD: Word = Word::new(0o2525_2525_2525_2525);
const DEFAULT_STACK: u64 = 512;
/// Room for the registers that an interrupt stores.
const SMALLEST_STACK: u64 = 16;
/// Words of the FPB for each file.
const FPB_ENTRY: usize = 5;

/// What a block has declared: an entry of the array information table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Declared {
    Array,
    File,
    Fault(FaultKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Declaration {
    /// The block counter.
    depth: i64,
    cell: u16,
    what: Declared,
}

#[derive(Clone, Debug, Default)]
pub struct Process {
    /// The interrupt that has not yet been served to the end.
    pub pending: Option<Interrupt>,
    pub ended: bool,
    /// The user has been warned of a data card that does not fit its format.
    pub has_misread: bool,
    /// READ and WRITE statements under way; a list item may start another.
    pub transfers: Vec<Transfer>,
    pub fortran: Box<fortran::State>,
    /// The records that a SPACE statement had passed when it had to wait for a reel.
    pub spaced: i64,
    /// The number of the next break file.
    breaks: u8,
    /// Its core is back from a break file, and its files are still to be reopened.
    is_restarting: bool,
    /// Outermost block first.
    declarations: Vec<Declaration>,
    /// By the address of each one's cell.
    own_arrays: BTreeMap<u16, OwnArray>,
    /// By the address of each one's top I/O descriptor.
    tanks: BTreeMap<u16, Tank>,
}

impl Process {
    /// Closes whatever an aborted program left open.
    pub fn abandon(&mut self, task: &mut Task) {
        self.fortran.units.abandon(task);
        for tank in self.tanks.values_mut() {
            tank.file.abandon(task);
        }
    }
}

/// A program being served, with its registers stored on its stack.
pub struct Run<'a> {
    pub task: Task<'a>,
    pub process: &'a mut Process,
}

impl Run<'_> {
    /// Sets up the stack, the PRT and the dictionary, ready to run the first segment.
    pub fn load(&mut self, executable: &Executable) -> Served {
        if executable.is_break_file() {
            return self.restart(executable);
        }
        let code = &executable.code;
        let settings = self.task.job.sheet.settings.clone();
        let stack = settings
            .get(Parameter::Stack)
            .unwrap_or(DEFAULT_STACK)
            .max(SMALLEST_STACK) as usize;
        // R is a multiple of 64, and an overflow may write all over its 64 words.
        let prt_words = code.prt.len().max(64);
        let tables = code.dictionary.len() + FPB_ENTRY * code.files.len();
        self.task.release_all();
        let bottom = self
            .task
            .allocate(stack + 63 + prt_words + tables, Content::Tables)?;
        let prt = (bottom + stack as u16).next_multiple_of(64);
        let dictionary = prt + prt_words as u16;
        let fpb = dictionary + code.dictionary.len() as u16;
        let space = Space::new(executable.clone(), bottom, prt, dictionary);
        self.task.mcp.storage.admit(self.task.job.mix, space);

        let memory = &mut self.task.mcp.machine.memory;
        memory.load(prt, &code.prt);
        memory.load(dictionary, &code.dictionary);
        for (file, address) in code.files.iter().zip((fpb..).step_by(FPB_ENTRY)) {
            let names = [file.multi_file_id, file.file_id].map(|name| Word::from_characters(&name));
            memory.load(
                address,
                &[names[0], names[1], Word::ZERO, Word::new(file.kind.into())],
            );
        }
        let table = |address, size: usize| Word::data_descriptor(address, size as u16);
        for (cell, word) in [
            (cell::STACK_GUARD, STACK_GUARD),
            (cell::MEMORY, table(0, 0)),
            (
                cell::FILE_PARAMETERS,
                table(fpb, FPB_ENTRY * code.files.len()),
            ),
            (cell::DICTIONARY, table(dictionary, code.dictionary.len())),
            (
                cell::PRT,
                table(prt, code.prt.len().min(1023)).with_f_field(bottom),
            ),
        ] {
            memory[prt + cell] = word;
        }
        let free_cells =
            &mut memory.words_mut()[prt.into()..][cell::FIRST_FREE.into()..code.prt.len()];
        if let Some(first) = free_cells.iter_mut().find(|word| **word == Word::ZERO) {
            *first = Word::new(settings.get(Parameter::Common).unwrap_or(0));
        }
        self.declare_data_segments(executable);
        self.task
            .await_disk(0, (code.prt.len() + tables).div_ceil(30) as u64);
        let start = self.task.make_segment_present(code.first_segment)?;
        self.resume_at(start, 0, 0)
    }

    /// Formats become rows that start out with the code file's words.
    fn declare_data_segments(&mut self, executable: &Executable) {
        for segment in 1..executable.code.dictionary.len() {
            if let Some(DictionaryEntry::Data { location, size }) = executable.entry(segment) {
                for cell in executable.code.cells_of(segment) {
                    let words = executable.words(location, size.min(1023));
                    let mother = self.task.space().prt + cell as u16;
                    self.task.declare_row(
                        mother,
                        words.len() as u16,
                        false,
                        Home::Image(words.into()),
                    );
                }
            }
        }
    }

    fn stack_overflow(&self) -> Failure {
        let size = self
            .task
            .job
            .sheet
            .settings
            .get(Parameter::Stack)
            .unwrap_or(DEFAULT_STACK);
        let why = format!(
            "the stack of {size} words is full; if the recursion does end, ask for more with a \
             card such as ?STACK = {}",
            (4 * size).clamp(DEFAULT_STACK, 24_000)
        );
        Failure::new(abort!(STACK_OVRFLW), why)
    }
}
