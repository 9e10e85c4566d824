//! How a function has reels mounted, and reads and writes them.

use simrun_peripherals::{Block, COLUMNS, FaultKind, Parity, TapeError, TapeRead};
use simrun_supervisor::{Severity, Status};

use super::{TAPE_TRIES, block, characters, tape_unit};
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::reels::want_reel;
use crate::task::{Function, Stop};

impl Function<'_> {
    /// Has the chosen reel put on a unit, unless it is there.
    fn mount(
        &mut self,
        unit: usize,
        role: &str,
        chosen: Option<String>,
        is_output: bool,
    ) -> Result<(), Stop> {
        if self.site.is_tape_in_use(unit) {
            let problem = format!("tape unit {unit} is in use by a program that is still running");
            return Err(self.refuse(abort!(UNIT_NOT_AVAILABLE), problem));
        }
        if chosen.is_none() || self.site.mounted(unit) != chosen.as_deref() {
            self.say(&message!(
                MOUNT_TP_U,
                if is_output { "WORK" } else { role },
                unit
            ));
            self.site.unload(unit);
            let want = want_reel(unit, role, chosen, is_output);
            while self.site.mounted(unit).is_none() {
                self.listen(want.routine.as_deref(), &want.need)?;
            }
        }
        self.rewind(unit)
    }

    fn mount_input(&mut self, unit: usize, role: &str) -> Result<(), Stop> {
        if self.site.is_spoiled(role) {
            self.await_clear(&message!(MOUNT_FOR_ROLE, role, unit))?;
            let note =
                format!("not run, because the step that should have made the {role} tape failed");
            self.diagnose(self.call.diagnostic(Severity::Note, note));
            self.fail(Status::Rejected, abort!(NO_INPUT_TAPE));
            return Err(Stop::Cleared);
        }
        self.mount(unit, role, self.site.choose_input(unit, role, None), false)
    }

    pub fn mount_output(&mut self, unit: usize, role: &str) -> Result<(), Stop> {
        self.mount(
            unit,
            role,
            self.site.choose_output(unit, role, self.job),
            true,
        )?;
        self.site.label(unit, role, Some(self.job));
        Ok(())
    }

    fn tape_error(&self, unit: usize, error: TapeError) -> Stop {
        self.refuse(
            &message!(TP_U_NR, unit),
            format!("tape unit {unit}: {error}"),
        )
    }

    fn rewind(&mut self, unit: usize) -> Result<(), Stop> {
        let now = self.site.now();
        let rewound = self.site.drive_mut(unit).rewind(now);
        rewound
            .map(drop)
            .map_err(|error| self.tape_error(unit, error))
    }

    /// `None` where the tape is blank.
    fn read_block(&mut self, unit: usize) -> Result<Option<Block>, Stop> {
        let mut tries = 0;
        loop {
            tries += 1;
            let now = self.site.now();
            let read = self.site.drive_mut(unit).read(now);
            self.site.wait_for(tape_unit(unit));
            match read.map_err(|error| self.tape_error(unit, error))?.0 {
                TapeRead::Record(record) if record.is_sound() || tries == TAPE_TRIES => {
                    return Ok(Some(Block::Record(record)));
                }
                TapeRead::Record(_) => self.backspace(unit)?,
                TapeRead::Mark => return Ok(Some(Block::Mark)),
                TapeRead::Blank | TapeRead::LoadPoint => return Ok(None),
            }
        }
    }

    fn backspace(&mut self, unit: usize) -> Result<(), Stop> {
        let now = self.site.now();
        let moved = self.site.drive_mut(unit).read_backward(now);
        moved
            .map(drop)
            .map_err(|error| self.tape_error(unit, error))
    }

    /// Everything on the reel, sound or not.
    pub fn read_reel(&mut self, unit: usize, role: &str) -> Result<Vec<Block>, Stop> {
        self.mount_input(unit, role)?;
        let mut blocks = Vec::new();
        while let Some(block) = self.read_block(unit)? {
            blocks.push(block);
        }
        self.rewind(unit)?;
        Ok(blocks)
    }

    fn read_to_mark(&mut self, unit: usize) -> Result<Vec<Vec<u8>>, Stop> {
        let mut records = Vec::new();
        while let Some(Block::Record(record)) = self.read_block(unit)? {
            if !record.is_sound() {
                let problem = format!("record {} on unit {unit} cannot be read", records.len() + 1);
                return Err(self.refuse(&abort!(RD_ERR_U, unit), problem));
            }
            records.push(characters(&record));
        }
        self.rewind(unit)?;
        Ok(records)
    }

    /// The records up to the first tape mark.
    pub fn read_file(&mut self, unit: usize, role: &str) -> Result<Vec<Vec<u8>>, Stop> {
        self.mount_input(unit, role)?;
        self.site.mark_read(unit);
        self.read_to_mark(unit)
    }

    /// The records on the reel that is being written for a role, so that more can follow them.
    pub fn read_back(&mut self, unit: usize, role: &str) -> Result<Vec<Vec<u8>>, Stop> {
        self.mount_output(unit, role)?;
        self.read_to_mark(unit)
    }

    /// A further reel, which the operator knows only by this name.
    pub fn read_next_reel(&mut self, unit: usize, name: &str) -> Result<Vec<Vec<u8>>, Stop> {
        let written = self
            .site
            .rack
            .labels
            .iter()
            .rfind(|label| label.role == name);
        let reel = self.site.reel(written.map_or(name, |label| &label.name));
        let chosen = reel.map(|reel| reel.name.clone());
        self.mount(unit, name, chosen, false)?;
        self.read_to_mark(unit)
    }

    pub fn read_images(&mut self, unit: usize, role: &str) -> Result<Vec<Image>, Stop> {
        let records = self.read_file(unit, role)?;
        if let Some(index) = records.iter().position(|record| record.len() > COLUMNS) {
            let problem = format!("record {} on unit {unit} is longer than a card", index + 1);
            return Err(self.refuse(abort!(FORMAT_ERROR), problem));
        }
        Ok(records
            .iter()
            .map(|record| Image::new(record, None))
            .collect())
    }

    /// Reads back what was just written.
    pub fn verify(&mut self, unit: usize, records: &[Vec<u8>]) -> Result<(), Stop> {
        match self.read_to_mark(unit)? == records {
            true => Ok(()),
            false => Err(self.refuse(
                abort!(VERIFICATION_ERROR_RESTART),
                "the new tape reads back wrongly",
            )),
        }
    }

    fn write_block(&mut self, unit: usize, block: &Block) -> Result<(), Stop> {
        for _ in 0..TAPE_TRIES {
            let now = self.site.now();
            let written = self.site.drive_mut(unit).write(now, block.clone());
            self.site.wait_for(tape_unit(unit));
            written.map_err(|error| self.tape_error(unit, error))?;
            if self.site.drive(unit).last_fault() != Some(FaultKind::DataError) {
                return Ok(());
            }
            self.backspace(unit)?;
        }
        Err(self.refuse(
            &abort!(WR_ER_U, unit),
            format!("the reel on unit {unit} cannot be written"),
        ))
    }

    /// Writes a reel from its load point, with a tape mark, and rewinds it.
    pub fn write_file(
        &mut self,
        unit: usize,
        role: &str,
        records: &[Vec<u8>],
        parity: Parity,
    ) -> Result<(), Stop> {
        self.mount_output(unit, role)?;
        for record in records {
            self.write_block(unit, &block(record, parity))?;
        }
        self.write_block(unit, &Block::Mark)?;
        self.rewind(unit)
    }

    /// Writes as many records as the reel has room for, and gives back the others.
    pub fn fill_reel<'r>(
        &mut self,
        unit: usize,
        role: &str,
        mut records: &'r [Vec<u8>],
    ) -> Result<&'r [Vec<u8>], Stop> {
        self.mount_output(unit, role)?;
        while let [record, rest @ ..] = records
            && !self.site.drive(unit).at_end_of_reel()
        {
            self.write_block(unit, &block(record, Parity::Odd))?;
            records = rest;
        }
        self.write_block(unit, &Block::Mark)?;
        self.rewind(unit)?;
        Ok(records)
    }

    pub fn write_binary(
        &mut self,
        unit: usize,
        role: &str,
        records: &[Vec<u8>],
    ) -> Result<(), Stop> {
        self.write_file(unit, role, records, Parity::Odd)
    }
}
