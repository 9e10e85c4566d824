//! The paper tape reader or punch.
//!
//! Paper tape is handled as a [`Reel`], so that it has the same file formats as magnetic tape.
//! A record stands for the frames up to a stop code, and a mark for the end of a message file.

use super::Mechanism;
use crate::{Block, Reel, TapeError, TapeRead, Time};

#[derive(Clone, Debug)]
pub struct PaperTapeDrive {
    frame_time: Time,
    reel: Option<Reel>,
    /// The number of blocks that have passed.
    position: usize,
    mechanism: Mechanism,
}

impl PaperTapeDrive {
    pub fn new(frames_per_second: u64) -> Self {
        Self {
            frame_time: Time::from_secs(1) / frames_per_second,
            reel: None,
            position: 0,
            mechanism: Mechanism::default(),
        }
    }

    /// Threads a tape at its beginning, and hands back the one that was there.
    pub fn mount(&mut self, reel: Reel) -> Option<Reel> {
        self.position = 0;
        self.reel.replace(reel)
    }

    pub fn reel(&self) -> Option<&Reel> {
        self.reel.as_ref()
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }

    /// Reads up to the next stop code.
    pub fn read(&mut self, now: Time) -> Result<(TapeRead, Time), TapeError> {
        let tape = &mut self.reel.as_mut().ok_or(TapeError::NotReady)?.tape;
        tape.pass_head();
        let Some(block) = tape.blocks().get(self.position).cloned() else {
            return Ok((TapeRead::Blank, now));
        };
        self.position += 1;
        let done = self.pass(now, frames(&block));
        Ok((block.into(), done))
    }

    /// Moves back over some records, or to the beginning if there are fewer.
    pub fn back_up(&mut self, now: Time, records: usize) -> Result<Time, TapeError> {
        let target = self.position.saturating_sub(records);
        let length = self.blocks()?[target..self.position]
            .iter()
            .map(frames)
            .sum();
        self.position = target;
        Ok(self.pass(now, length))
    }

    /// Punches behind all that is already on the tape.
    pub fn punch(&mut self, now: Time, block: Block) -> Result<Time, TapeError> {
        let reel = self.reel.as_mut().ok_or(TapeError::NotReady)?;
        if !reel.ring {
            return Err(TapeError::NoRing);
        }
        let (end, length) = (reel.tape.blocks().len(), frames(&block));
        reel.tape.overwrite(end, block);
        self.position = end + 1;
        Ok(self.pass(now, length))
    }

    fn blocks(&self) -> Result<&[Block], TapeError> {
        let reel = self.reel.as_ref().ok_or(TapeError::NotReady)?;
        Ok(reel.tape.blocks())
    }

    fn pass(&mut self, now: Time, frames: u64) -> Time {
        self.mechanism.occupy(now, self.frame_time * frames)
    }
}

/// The stop code is counted.
fn frames(block: &Block) -> u64 {
    match block {
        Block::Record(record) => record.frames.len() as u64 + 1,
        Block::Mark => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Parity, Record};

    #[test]
    fn what_is_punched_is_read_back_at_the_rated_speed() {
        let record = Record::new(&[1, 2, 3, 4], Parity::Odd);
        let mut drive = PaperTapeDrive::new(100);
        assert_eq!(drive.read(Time::ZERO), Err(TapeError::NotReady));
        drive.mount(Reel::scratch("PAPER"));
        let punched = drive.punch(Time::ZERO, Block::Record(record.clone()));
        assert_eq!(punched, Ok(Time::from_millis(50)));
        assert_eq!(drive.back_up(Time::ZERO, 9), Ok(Time::from_millis(100)));
        let read = (TapeRead::Record(record), Time::from_millis(150));
        assert_eq!(drive.read(Time::ZERO), Ok(read));
        assert_eq!(drive.read(Time::ZERO), Ok((TapeRead::Blank, Time::ZERO)));
    }
}
