//! GECHEK and GEROLL: a dump of core on the program's own file, and the way back to it.

use simrun_ge635::{Registers, Word};

use super::files::block;
use crate::activity::{Slave, Wait};
use crate::files::device::Command;
use crate::files::{File, FileCode, Medium};
use crate::glossary::message;
use crate::prefix;
use crate::reason::{Failure, abort};

/// The file mark that sets a dump off from the data on a tape.
const CHECKPOINT_MARK: Command = Command::Mark(Some(0));

/// What GECHEK answers in the lower half of Q.
mod answer {
    pub const TAKEN: u32 = 0;
    pub const NOT_OPEN: u32 = 1;
    pub const WRONG_DEVICE: u32 = 2;
    pub const BAD_BLOCK: u32 = 3;
    pub const BAD_WRITE: u32 = 5;
}

#[derive(Clone, Debug)]
pub struct Checkpoint {
    code: FileCode,
    /// Where the dump begins on that file.
    start: usize,
    words: u32,
    registers: Registers,
    /// How many blocks each tape and linked file had passed.
    positions: Vec<(FileCode, usize)>,
}

pub fn take(slave: &mut Slave) -> Result<(), Failure> {
    let resumption = slave.activity.registers.ic;
    let control_block = slave.activity.registers.q.upper();
    let answer = match slave
        .control_word(control_block, block::CODE)
        .map(|word| FileCode::of(*word))
    {
        Err(_) => answer::BAD_BLOCK,
        Ok(code) if !slave.activity.has_file(code) => answer::NOT_OPEN,
        Ok(code) if !slave.can_hold_programs(code) => answer::WRONG_DEVICE,
        Ok(code) => {
            slave.activity.checkpoint = slave.dump_checkpoint(code).ok();
            slave
                .activity
                .checkpoint
                .as_ref()
                .map_or(answer::BAD_WRITE, |_| answer::TAKEN)
        }
    };
    slave.activity.registers.q = Word::from_halves(resumption, answer);
    Ok(())
}

pub fn ask_for_rollback(slave: &mut Slave) -> Result<(), Failure> {
    slave.usable_checkpoint()?;
    slave.abandon_transfers();
    slave
        .site
        .type_out(&message!(RLBK_RESTART_YES_NO, slave.job.snumb));
    slave.activity.wait = Wait::RollbackReply;
    Ok(())
}

impl Slave<'_> {
    fn position(&self, file: &File) -> Option<usize> {
        match &file.medium {
            Medium::Mass(mass) => Some(mass.position),
            Medium::Tape(handler, _) => Some(self.site.tapes.handlers[*handler].drive.position()),
            Medium::Unit(_) | Medium::Sysout => None,
        }
    }

    fn dump_checkpoint(&mut self, code: FileCode) -> Result<Checkpoint, Failure> {
        let resumption = self.activity.registers.ic;
        let entry = self.prefix(prefix::ROLLBACK_ENTRY);
        if entry.upper() == 0 {
            *entry = entry.with_upper(resumption);
        }
        let index = self.activity.file_index(code)?;
        let is_tape = self.activity.files[index].mass().is_none();
        self.write_block(
            code,
            if is_tape {
                CHECKPOINT_MARK
            } else {
                Command::Rewind
            },
            &[],
        )?;
        let start = self.position(&self.activity.files[index]).unwrap_or(0);
        let core = self.memory().to_vec();
        self.write_words(code, &core)?;
        if is_tape {
            self.write_block(code, CHECKPOINT_MARK, &[])?;
        }
        let files = self.activity.files.iter();
        Ok(Checkpoint {
            code,
            start,
            words: self.size(),
            registers: self.activity.registers.clone(),
            positions: files
                .filter_map(|file| Some((file.code(), self.position(file)?)))
                .collect(),
        })
    }

    fn usable_checkpoint(&self) -> Result<Checkpoint, Failure> {
        match self.activity.checkpoint.clone() {
            Some(checkpoint) if checkpoint.words == self.size() => Ok(checkpoint),
            Some(_) => {
                Err(abort::ROLLBACK
                    .because("the program's core has changed size since the checkpoint"))
            }
            None => Err(abort::ROLLBACK
                .because("GECHEK has taken no checkpoint, or none since a file was released")),
        }
    }

    pub fn answer_rollback(&mut self, should_restart: bool) {
        self.activity.wait = Wait::Nothing;
        let outcome = match should_restart {
            true => self.roll_back(),
            false => Err(abort::ROLLBACK.because("the operator refused to restart the program")),
        };
        outcome.unwrap_or_else(|failure| self.abort(failure));
    }

    fn roll_back(&mut self) -> Result<(), Failure> {
        let checkpoint = self.usable_checkpoint()?;
        self.activity.requests.clear();
        self.move_to(checkpoint.code, checkpoint.start)?;
        let core = self.read_words(checkpoint.code, checkpoint.words as usize)?;
        self.memory_mut().copy_from_slice(&core);
        for (code, position) in checkpoint.positions {
            self.move_to(code, position)?;
        }
        let mut registers = checkpoint.registers;
        registers.q = registers.counter_and_indicators();
        registers.ic = self.prefix(prefix::ROLLBACK_ENTRY).upper();
        self.activity.registers = registers;
        Ok(())
    }

    fn move_to(&mut self, code: FileCode, position: usize) -> Result<(), Failure> {
        if let Medium::Mass(mass) = &mut self.activity.file(code)?.medium {
            mass.position = position;
            return Ok(());
        }
        self.command(code, Command::Rewind, &[])?;
        self.charge_for_words(position);
        let step = Command::SpaceRecords {
            is_forward: true,
            count: 1,
        };
        (0..position).try_for_each(|_| self.command(code, step, &[]).map(drop))
    }
}
