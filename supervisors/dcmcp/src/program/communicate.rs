//! The COM operator's services (Handbook, "Disk Communicates").

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::object::{Communicate, DictionaryEntry, cell};
use simrun_peripherals::Time;

use super::Run;
use crate::calendar::sixtieths;
use crate::files::Found;
use crate::glossary::abort;
use crate::intrinsics;
use crate::job::{Failure, Served};
use crate::library::Rights;
use crate::name::{Name, to_characters};
use crate::number::{Real, integer};

impl Run<'_> {
    pub(super) fn communicate(&mut self, code: u64) -> Served {
        if let Some(intrinsic) = intrinsics::called_by(code) {
            return self.intrinsic(intrinsic);
        }
        let unknown = || {
            Failure::new(
                abort!(INVALID_COM),
                format!("the MCP has no service {code}"),
            )
        };
        match Communicate::from_number(code).ok_or_else(unknown)? {
            Communicate::Time => self.set_stacked(0, self.time(integer(self.stacked(0)))),
            Communicate::EndOfJob => {
                self.leave_blocks(-1)?;
                self.process.ended = true;
            }
            Communicate::When => {
                let millis = integer(Real(self.stacked(0)).scaled(3).0).max(0);
                self.task
                    .sleep_until(self.task.now() + Time::from_millis(millis as u64));
            }
            Communicate::Wait => self.wait()?,
            Communicate::Delay => self.delay()?,
            Communicate::Interrogate => self.interrogate()?,
            Communicate::Station => self.station_service()?,
            Communicate::GetAttribute => self.get_attribute()?,
            Communicate::SetAttribute => self.set_attribute()?,
            Communicate::Fill => self.fill()?,
            Communicate::BlockExit => {
                self.leave_blocks(integer(self.prt(cell::BLOCK_COUNTER)) - 1)?
            }
            Communicate::Break => self.break_out()?,
            Communicate::Search => self.search()?,
            Communicate::Zip => {
                let [prefix, name] = [1, 0].map(|depth| Name::from_word(self.stacked(depth)));
                self.task.zip(format!("EXECUTE \"{prefix}\"/\"{name}\""));
            }
            Communicate::ZipWith => self.zip_with()?,
        }
        Ok(())
    }

    /// TIME(n).
    fn time(&self, which: i64) -> Word {
        let (job, calendar) = (&*self.task.job, &self.task.mcp.calendar);
        let characters = |text: String| Word::from_characters(&encode(&text));
        let now = self.task.now();
        match which {
            0 => characters(format!("{:05}", calendar.julian())),
            1 => Word::new(sixtieths(calendar.time_of_day(now))),
            2 => Word::new(sixtieths(job.processor_time)),
            3 => Word::new(sixtieths(job.io_time)),
            4 => Word::new(sixtieths(now) % 64),
            5 => characters(calendar.date.digits("")),
            6 => characters(format!("{:>6}", calendar.weekday())),
            -1 => job.sheet.user.map_or(Word::ZERO, Name::to_word),
            -6 => Word::new(job.mix as u64),
            _ => Word::ZERO,
        }
    }

    /// Copies a data segment into a row, as much of it as fits.
    fn fill(&mut self) -> Served {
        let executable = self.task.space().executable.clone();
        let segment = self.stacked(0).mantissa() as usize;
        let Some(DictionaryEntry::Data { location, size }) = executable.entry(segment) else {
            return Err(Failure::invalid_address().into());
        };
        for (element, &value) in self
            .row(self.stacked(1))?
            .iter_mut()
            .zip(executable.words(location, size))
        {
            *element = value;
        }
        self.task
            .await_disk(location as u64, size.div_ceil(30) as u64);
        Ok(())
    }

    /// Describes a disk file in a row: access rights, names, record and block sizes, last record and
    /// number of users; or -1, if the directory does not have it.
    fn search(&mut self) -> Served {
        let id = self.tank(self.stacked(1).c_field())?.0.file.label.id;
        let rights = self.task.mcp.rights(id, &self.task.job.sheet);
        let only_named = |flag| {
            vec![
                flag,
                id.prefix.to_word(),
                id.name.to_word(),
                flag,
                flag,
                flag,
            ]
        };
        let facts = match self.task.mcp.directory.get(id) {
            None => only_named(Word::from_integer(-1)),
            Some(_) if rights == Rights::None => only_named(Word::ZERO),
            Some(entry) => vec![
                Word::new(rights as u64),
                id.prefix.to_word(),
                id.name.to_word(),
                Word::new(entry.header.blocking.record_words),
                Word::new(entry.header.blocking.block_words),
                Word::from_integer(entry.header.records as i64 - 1),
                Word::new(entry.users as u64),
            ],
        };
        let row = self.row(self.stacked(0))?;
        let size = row.len();
        let filled = row.get_mut(..facts.len());
        filled
            .ok_or_else(|| Failure::invalid_index(6, size))?
            .copy_from_slice(&facts);
        Ok(())
    }

    /// Hands the MCP control statements: a row of them up to a period, or a file of cards.
    fn zip_with(&mut self) -> Served {
        let source = self.stacked(0);
        if source.size() != 0 {
            let text = decode(&to_characters(self.row(source)?));
            self.task.zip(text);
            return Ok(());
        }
        let (tank, task) = self.tank(source.c_field())?;
        tank.file.open_input(task, false)?;
        tank.file.seek(0);
        let mut statements = Vec::new();
        while let Found::Record(card) = tank.file.read(task, false)? {
            let text: String = decode(&to_characters(&card)).chars().take(72).collect();
            statements.push(
                text.split('.')
                    .next()
                    .unwrap_or_default()
                    .replacen('?', "", 1),
            );
        }
        task.zip(statements.join(";"));
        Ok(())
    }
}
