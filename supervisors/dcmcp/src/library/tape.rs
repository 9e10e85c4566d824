//! Library tapes, and LIBMAIN/DISK as a job in the mix.
//!
//! A library tape is a run of labelled files, `name/FILE000` and on. The first lists the names of the
//! others. Each of those is a disk file's header, and then its rows.

use simrun_b5500::Word;

use super::Pattern;
use super::dump::Dump;
use super::load::Load;
use crate::files::{File, Kind, Layout};
use crate::job::Served;
use crate::name::{FileId, Name};
use crate::resources::Task;

/// The segments of a row that go in one block.
pub const BLOCK_SEGMENTS: u64 = 30;
pub const END_OF_NAMES: Word = Word::new(0o14);
pub const NAMES_PER_BLOCK: usize = 511;
pub const MOST_FILES: usize = 999;
const LONGEST_BLOCK: usize = 1023;

pub fn file_name(number: usize) -> Name {
    Name::new(&format!("FILE{number:03}"))
}

/// The first file of the library tape that is called `prefix`.
pub fn file(prefix: Name) -> File {
    let id = FileId {
        prefix,
        name: file_name(0),
    };
    File::new(
        prefix.to_string(),
        id,
        Kind::Tape,
        Layout::unblocked(LONGEST_BLOCK),
    )
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Dump,
    Unload,
    Load,
    Add,
}

/// A card that moves files between the disk and a library tape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TapeCard {
    pub verb: Verb,
    pub tape: Name,
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
enum Direction {
    Out(Dump),
    In(Load),
}

#[derive(Clone, Debug)]
pub struct Librarian {
    direction: Direction,
    patterns: Vec<Pattern>,
}

impl Librarian {
    pub fn new(
        TapeCard {
            verb,
            tape,
            patterns,
        }: TapeCard,
    ) -> Self {
        let direction = match verb {
            Verb::Dump | Verb::Unload => Direction::Out(Dump::new(tape, verb == Verb::Unload)),
            Verb::Load | Verb::Add => Direction::In(Load::new(tape, verb == Verb::Load)),
        };
        Self {
            direction,
            patterns,
        }
    }

    /// Moves one block, and says whether the work is done.
    pub fn step(&mut self, task: &mut Task) -> Served<bool> {
        match &mut self.direction {
            Direction::Out(dump) => dump.step(task, &self.patterns),
            Direction::In(load) => load.step(task, &self.patterns),
        }
    }

    pub fn abandon(&mut self, task: &mut Task) {
        match &mut self.direction {
            Direction::Out(dump) => dump.abandon(task),
            Direction::In(load) => load.abandon(task),
        }
    }
}
