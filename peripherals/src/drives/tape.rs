//! The magnetic tape drive.

use super::Mechanism;
use crate::{Access, Block, FaultKind, Record, Reel, Time};

/// Lengths are in millionths of an inch.
const INCH: u64 = 1_000_000;
const FOOT: u64 = 12 * INCH;
const RECORD_GAP: u64 = 3 * INCH / 4;
const MARK_GAP: u64 = 15 * INCH / 4;
/// The reflective marker of a 2,400-foot reel leaves a little tape for a trailer label.
const END_MARKER: u64 = 2_375 * FOOT;
const END_OF_TAPE: u64 = 2_400 * FOOT;

#[derive(Clone, Copy, Debug)]
pub struct TapeSpeed {
    pub inches_per_second: u64,
    pub rewind_inches_per_second: u64,
    /// The density: 200, 556 or 800.
    pub frames_per_inch: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TapeError {
    #[error("no reel is mounted")]
    NotReady,
    #[error("the reel has no write ring")]
    NoRing,
    #[error("the tape has run off the reel")]
    OffReel,
}

/// What passed the head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TapeRead {
    Record(Record),
    Mark,
    /// Going forward, nothing more is recorded. The position is unchanged.
    Blank,
    /// Going backward, the tape was already at its beginning.
    LoadPoint,
}

#[derive(Clone, Debug)]
pub struct TapeDrive {
    speed: TapeSpeed,
    reel: Option<Reel>,
    /// The number of blocks behind the head, and their length.
    position: usize,
    distance: u64,
    last_fault: Option<FaultKind>,
    mechanism: Mechanism,
}

impl TapeDrive {
    pub fn new(speed: TapeSpeed) -> Self {
        Self {
            speed,
            reel: None,
            position: 0,
            distance: 0,
            last_fault: None,
            mechanism: Mechanism::default(),
        }
    }

    /// Mounts a reel at its load point, and hands back the one that was there.
    pub fn mount(&mut self, reel: Reel) -> Option<Reel> {
        let previous = self.unload();
        self.reel = Some(reel);
        previous
    }

    pub fn unload(&mut self) -> Option<Reel> {
        (self.position, self.distance) = (0, 0);
        self.reel.take()
    }

    pub fn reel(&self) -> Option<&Reel> {
        self.reel.as_ref()
    }

    pub fn at_load_point(&self) -> bool {
        self.position == 0
    }

    /// The number of records and marks behind the head.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The planted fault that struck the latest forward read or write.
    pub fn last_fault(&self) -> Option<FaultKind> {
        self.last_fault
    }

    /// Whether the end-of-reel marker has been passed.
    pub fn at_end_of_reel(&self) -> bool {
        self.distance >= END_MARKER
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }

    /// Reads or spaces over the next block.
    pub fn read(&mut self, now: Time) -> Result<(TapeRead, Time), TapeError> {
        let mut block = self.blocks()?.get(self.position).cloned();
        self.suffer_faults(block.as_mut(), Access::Read)?;
        let Some(block) = block else {
            return Ok((TapeRead::Blank, self.pass(now, FOOT)));
        };
        let length = self.length(&block);
        self.position += 1;
        self.distance += length;
        Ok((block.into(), self.pass(now, length)))
    }

    /// Reads backward or backspaces over one block. A record's frames keep their forward order.
    pub fn read_backward(&mut self, now: Time) -> Result<(TapeRead, Time), TapeError> {
        let Some(block) = self.blocks()?[..self.position].last().cloned() else {
            return Ok((TapeRead::LoadPoint, self.pass(now, 0)));
        };
        let length = self.length(&block);
        self.position -= 1;
        self.distance -= length;
        Ok((block.into(), self.pass(now, length)))
    }

    /// Writes a record or a mark. A record of no frames leaves only blank tape.
    pub fn write(&mut self, now: Time, mut block: Block) -> Result<Time, TapeError> {
        self.suffer_faults(Some(&mut block), Access::Write)?;
        let length = self.length(&block);
        let reel = self.reel.as_mut().ok_or(TapeError::NotReady)?;
        if !reel.ring {
            return Err(TapeError::NoRing);
        }
        if self.distance + length > END_OF_TAPE {
            return Err(TapeError::OffReel);
        }
        if !matches!(&block, Block::Record(record) if record.frames.is_empty()) {
            reel.tape.overwrite(self.position, block);
            self.position += 1;
            self.distance += length;
        }
        Ok(self.pass(now, length))
    }

    pub fn rewind(&mut self, now: Time) -> Result<Time, TapeError> {
        self.blocks()?;
        let duration = Time::from_micros(self.distance) / self.speed.rewind_inches_per_second;
        (self.position, self.distance) = (0, 0);
        Ok(self.mechanism.occupy(now, duration))
    }

    /// Lets a planted fault spoil the block that is about to pass, or stop the drive.
    fn suffer_faults(
        &mut self,
        block: Option<&mut Block>,
        access: Access,
    ) -> Result<(), TapeError> {
        let is_possible = |kind| match kind {
            FaultKind::DataError => matches!(block, Some(Block::Record(_))),
            FaultKind::UnitFailure => true,
            FaultKind::Protected => access == Access::Write,
        };
        self.last_fault = self.reel.as_mut().and_then(|reel| {
            reel.tape.pass_head();
            reel.tape.strike(self.position, access, is_possible)
        });
        match (self.last_fault, block) {
            (Some(FaultKind::UnitFailure), _) => return Err(TapeError::NotReady),
            (Some(FaultKind::Protected), _) => return Err(TapeError::NoRing),
            (Some(FaultKind::DataError), Some(Block::Record(record))) => record.flagged_bad = true,
            _ => {}
        }
        Ok(())
    }

    fn blocks(&self) -> Result<&[Block], TapeError> {
        Ok(self.reel().ok_or(TapeError::NotReady)?.tape.blocks())
    }

    fn length(&self, block: &Block) -> u64 {
        match block {
            Block::Record(record) => {
                RECORD_GAP + record.frames.len() as u64 * INCH / self.speed.frames_per_inch
            }
            Block::Mark => MARK_GAP,
        }
    }

    fn pass(&mut self, now: Time, length: u64) -> Time {
        let duration = Time::from_micros(length) / self.speed.inches_per_second;
        self.mechanism.occupy(now, duration)
    }
}

impl From<Block> for TapeRead {
    fn from(block: Block) -> Self {
        match block {
            Block::Record(record) => Self::Record(record),
            Block::Mark => Self::Mark,
        }
    }
}
