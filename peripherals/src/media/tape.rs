//! Seven-track magnetic tape.

use std::sync::Arc;

use crate::{Access, Fault, FaultKind};

const DATA_BITS: u8 = 0o77;
const PARITY_BIT: u8 = 0o100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// Binary mode.
    Odd,
    /// BCD mode.
    Even,
}

impl Parity {
    /// A six-bit character with this parity in the seventh bit.
    pub(crate) fn frame(self, character: u8) -> u8 {
        let data = character & DATA_BITS;
        let is_odd = data.count_ones() % 2 == 1;
        if is_odd == (self == Self::Odd) {
            data
        } else {
            data | PARITY_BIT
        }
    }
}

/// The frames between two gaps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// Six data bits each, with the parity track above them.
    pub(crate) frames: Arc<[u8]>,
    /// Whoever imaged the tape could not read this record cleanly.
    pub(crate) flagged_bad: bool,
    /// The image was made without the parity track, so the mode can only be guessed.
    pub(crate) parity_unknown: bool,
}

impl Record {
    pub fn new(characters: &[u8], parity: Parity) -> Self {
        Self::from_frames(characters.iter().map(|&c| parity.frame(c)).collect())
    }

    pub(crate) fn from_frames(frames: Arc<[u8]>) -> Self {
        Self {
            frames,
            flagged_bad: false,
            parity_unknown: false,
        }
    }

    /// The six-bit characters, first written first.
    pub fn characters(&self) -> Vec<u8> {
        self.frames.iter().map(|frame| frame & DATA_BITS).collect()
    }

    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// Whether a drive reading in this mode finds no parity error.
    pub fn has_parity(&self, parity: Parity) -> bool {
        let is_right = |&frame: &u8| match self.parity_unknown {
            // An even-parity zero would leave no mark on tape, so a zero shows binary mode.
            true => parity == Parity::Odd || frame != 0,
            false => frame == parity.frame(frame),
        };
        !self.flagged_bad && self.frames.iter().all(is_right)
    }

    /// Whether it reads without error in one mode or the other.
    pub fn is_sound(&self) -> bool {
        self.has_parity(Parity::Odd) || self.has_parity(Parity::Even)
    }

    pub(crate) fn has_blank_parity_track(&self) -> bool {
        self.frames.iter().all(|&frame| frame <= DATA_BITS)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    Record(Record),
    Mark,
}

impl Block {
    pub fn record(&self) -> Option<&Record> {
        match self {
            Self::Record(record) => Some(record),
            Self::Mark => None,
        }
    }
}

/// What is recorded on a reel, from the load point on. Beyond the last block the tape is blank.
#[derive(Clone, Debug, Default, Eq)]
pub struct Tape {
    blocks: Arc<Vec<Block>>,
    faults: Vec<Fault>,
    has_passed_a_head: bool,
}

/// Faults and use are no part of what is recorded.
impl PartialEq for Tape {
    fn eq(&self, other: &Self) -> bool {
        self.blocks == other.blocks
    }
}

impl Tape {
    pub fn new(blocks: Vec<Block>) -> Self {
        Self {
            blocks: Arc::new(blocks),
            ..Self::default()
        }
    }

    pub fn plant(&mut self, fault: Fault) {
        self.faults.push(fault);
    }

    /// Whether any drive has tried to read or write it.
    pub fn has_passed_a_head(&self) -> bool {
        self.has_passed_a_head
    }

    pub(crate) fn pass_head(&mut self) {
        self.has_passed_a_head = true;
    }

    /// The first fault, of a kind that is possible, that strikes at `position`.
    pub(crate) fn strike(
        &mut self,
        position: usize,
        access: Access,
        is_possible: impl Fn(FaultKind) -> bool,
    ) -> Option<FaultKind> {
        let mut faults = self
            .faults
            .iter_mut()
            .filter(|fault| is_possible(fault.kind));
        faults.find_map(|fault| fault.strikes(position + 1, access).then_some(fault.kind))
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Records a block at `position`. Whatever lay there and beyond can no longer be read.
    pub(crate) fn overwrite(&mut self, position: usize, block: Block) {
        let blocks = Arc::make_mut(&mut self.blocks);
        blocks.truncate(position);
        blocks.push(block);
    }
}

/// A tape as the operator handles it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reel {
    /// What is written on the outside: a reel name, or the unit that it is meant for.
    pub name: String,
    pub tape: Tape,
    /// Without the write ring a drive will not write.
    pub ring: bool,
}

impl Reel {
    /// A blank reel with a ring.
    pub fn scratch(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            tape: Tape::default(),
            ring: true,
        }
    }
}
