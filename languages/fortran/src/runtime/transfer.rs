//! One READ or WRITE: a call to begin it, one for each item, and one to finish.

use super::binary::Buffer;
use super::namelist::List;
use super::{Call, Columns, Complaint, Host, Record, Records, Role, Served, Trouble, Use};
use crate::editing::{Format, Reader, Stop, Writer};
use crate::ir::{Direction, Motion};
use crate::{Target, Type, Words};

/// What each is charged, in instructions.
pub const PER_FIELD: usize = 250;
const PER_BINARY_ITEM: usize = 5;
const PER_RECORD: usize = 200;
const LAST_UNIT: i64 = 99;
pub const CARD_COLUMNS: usize = 80;

#[derive(Clone, Debug)]
pub struct Transfer {
    pub unit: i64,
    end: Option<u32>,
    error: Option<u32>,
    progress: Progress,
}

#[derive(Clone, Debug)]
pub enum Progress {
    Writing(Writer),
    /// With the address of the format.
    Reading(Reader, u32),
    Binary(Direction, Buffer),
    Namelist(Direction, List),
}

impl Transfer {
    pub fn exit_for<Abort>(&self, trouble: &Trouble<Abort>) -> Option<u32> {
        match trouble {
            Trouble::EndOfFile => self.end,
            Trouble::Data(_) => self.error,
            _ => None,
        }
    }
}

/// Says where the editor's complaint lies.
pub fn trouble<Abort>(stop: Stop, unit: i64) -> Trouble<Abort> {
    match stop {
        Stop::BadData {
            column,
            width,
            problem,
        } => Trouble::Data(Complaint {
            message: format!("bad data on unit {unit}: {problem}"),
            columns: Some(Columns {
                unit,
                first: column,
                width,
            }),
        }),
        _ => Trouble::Program(stop.to_string()),
    }
}

impl<H: Host> Call<'_, H> {
    /// The unit that the first argument names, made ready.
    fn open(&mut self, purpose: Use, is_binary: bool) -> Served<H, i64> {
        let unit = self.integer(0)?;
        if !(1..=LAST_UNIT).contains(&unit) {
            let message =
                format!("there is no unit {unit}; 5 reads the data cards, 6 prints, 7 punches");
            return Err(Trouble::Program(message));
        }
        let is_read = matches!(
            purpose,
            Use::Transfer(Direction::Read) | Use::Position(Motion::Backspace)
        );
        let is_written = matches!(
            purpose,
            Use::Transfer(Direction::Write) | Use::Position(Motion::EndFile)
        );
        let stream = match self.host.role(unit) {
            Role::Reader if is_binary || !is_read => "the job's cards",
            Role::Printer if is_binary || !is_written => "the printer",
            Role::Punch if is_binary || !is_written => "the punch",
            _ => return self.host.open(unit, purpose).map(|()| unit),
        };
        let message = format!(
            "unit {unit} is {stream}, which cannot be used so; units 1 to 4 are scratch files"
        );
        Err(Trouble::Program(message))
    }

    pub(super) fn position(&mut self, motion: Motion) -> Served<H> {
        let unit = self.open(Use::Position(motion), false)?;
        self.host.charge(PER_RECORD);
        match motion {
            Motion::Rewind => self.host.rewind(unit),
            Motion::Backspace => self.backspace(unit),
            Motion::EndFile if self.host.role(unit) == Role::Tape => self.host.end_file(unit),
            Motion::EndFile => Ok(()),
        }
    }

    pub(super) fn begin(&mut self, direction: Direction, records: Records) -> Served<H> {
        if self.runtime.transfer.is_some() {
            return Err(Trouble::program(
                "a function in the list of a READ or WRITE may not read or write",
            ));
        }
        let unit = self.open(Use::Transfer(direction), records == Records::Binary)?;
        let exits = 1 + usize::from(matches!(records, Records::Formatted | Records::Namelist));
        let exit = |index| {
            self.arguments
                .get(exits + index)
                .copied()
                .filter(|&address| address != 0)
        };
        let (end, error) = (exit(0), exit(1));
        let progress = self.first_progress(unit, direction, records)?;
        self.runtime.transfer = Some(Transfer {
            unit,
            end,
            error,
            progress,
        });
        Ok(())
    }

    fn first_progress(
        &self,
        unit: i64,
        direction: Direction,
        records: Records,
    ) -> Served<H, Progress> {
        let (format, address) = match records {
            Records::Binary => return Ok(Progress::Binary(direction, Buffer::default())),
            Records::Namelist => {
                return Ok(Progress::Namelist(direction, List::new(self.text(1)?)));
            }
            Records::Free => (None, 0),
            Records::Formatted => (Some(self.format_at(self.address(1)?)?), self.address(1)?),
        };
        let longest = match self.host.role(unit) {
            Role::Punch => CARD_COLUMNS,
            _ => H::LONGEST_LINE,
        };
        Ok(match direction {
            Direction::Read => Progress::Reading(Reader::new(format), address),
            Direction::Write => Progress::Writing(Writer::new(format, longest)),
        })
    }

    fn format_at(&self, address: u32) -> Served<H, Format> {
        Format::parse(self.characters_at(address)).map_err(|error| {
            let (place, message) = (error.index + 1, error.message);
            Trouble::Program(format!(
                "at character {place} of the format in the array, {message}"
            ))
        })
    }

    /// Lends the transfer to `work`, and leaves it for whoever handles any trouble.
    pub(super) fn with_transfer(
        &mut self,
        work: impl FnOnce(&mut Self, i64, &mut Progress) -> Served<H>,
    ) -> Served<H> {
        let Some(mut transfer) = self.runtime.transfer.take() else {
            return Err(Trouble::program("no READ or WRITE has been begun"));
        };
        let result = work(self, transfer.unit, &mut transfer.progress);
        self.runtime.transfer = Some(transfer);
        result
    }

    pub(super) fn move_items(&mut self, kind: Type) -> Served<H> {
        let count = if self.arguments.len() > 1 {
            self.integer(1)?
        } else {
            1
        };
        let addresses = (self.address(0)?..).step_by(kind.words());
        self.with_transfer(|call, unit, progress| {
            for address in addresses.take(count.max(0) as usize) {
                let words = call.value_at(address, kind)?;
                if let Some(words) = call.move_value(unit, progress, kind, words)? {
                    call.store(address, &words[..kind.words()])?;
                }
            }
            Ok(())
        })
    }

    pub(super) fn move_text(&mut self) -> Served<H> {
        let text = self.text(0)?;
        self.with_transfer(|call, unit, progress| {
            if let Progress::Writing(writer) = progress {
                return call.edit(unit, writer, |writer| writer.text(&text));
            }
            for word in (H::MACHINE as &dyn Target).text(&text) {
                call.move_value(unit, progress, Type::Integer, [word, 0])?;
            }
            Ok(())
        })
    }

    pub(super) fn finish(&mut self) -> Served<H> {
        self.with_transfer(|call, unit, progress| match progress {
            Progress::Writing(writer) => call.edit(unit, writer, Writer::finish),
            Progress::Reading(reader, format) => {
                call.scan(unit, reader, Reader::finish)?;
                let changed = reader.changed_format().unwrap_or_default();
                call.store(*format, &(H::MACHINE as &dyn Target).text(&changed))
            }
            Progress::Binary(Direction::Write, buffer) => call.write_buffer(unit, buffer, true),
            Progress::Binary(Direction::Read, buffer) => call.pass_record(unit, buffer),
            Progress::Namelist(Direction::Write, list) => call.write_namelist(unit, list),
            Progress::Namelist(Direction::Read, list) => call.read_namelist(unit, list),
        })?;
        self.runtime.transfer = None;
        Ok(())
    }

    /// Writes the words, or gives those that it has read.
    fn move_value(
        &mut self,
        unit: i64,
        progress: &mut Progress,
        kind: Type,
        mut words: Words,
    ) -> Served<H, Option<Words>> {
        let is_binary = matches!(progress, Progress::Binary(..));
        self.host.charge(if is_binary {
            PER_BINARY_ITEM
        } else {
            PER_FIELD
        });
        match progress {
            Progress::Writing(writer) => {
                self.edit(unit, writer, |writer| writer.item(H::MACHINE, kind, words))?
            }
            Progress::Reading(reader, _) => {
                return self
                    .scan(unit, reader, |reader| reader.item(H::MACHINE, kind))
                    .map(Some);
            }
            Progress::Binary(Direction::Write, buffer) => {
                for &word in &words[..kind.words()] {
                    self.put_word(unit, buffer, word)?;
                }
            }
            Progress::Binary(Direction::Read, buffer) => {
                for word in &mut words[..kind.words()] {
                    *word = self.next_word(unit, buffer)?;
                }
                return Ok(Some(words));
            }
            Progress::Namelist(..) => return Err(Trouble::program("a NAMELIST takes no items")),
        }
        Ok(None)
    }

    /// The records that were complete before an error are still written.
    fn edit(
        &mut self,
        unit: i64,
        writer: &mut Writer,
        step: impl FnOnce(&mut Writer) -> Result<(), Stop>,
    ) -> Served<H> {
        let result = step(writer);
        self.write_lines(unit, writer.take_records())?;
        result.map_err(|stop| trouble(stop, unit))
    }

    fn scan<T>(
        &mut self,
        unit: i64,
        reader: &mut Reader,
        step: impl Fn(&mut Reader) -> Result<T, Stop>,
    ) -> Served<H, T> {
        loop {
            match step(reader) {
                Err(Stop::NeedsRecord) => reader.supply(&self.read_line(unit)?),
                result => return result.map_err(|stop| trouble(stop, unit)),
            }
        }
    }

    pub(super) fn read_record(&mut self, unit: i64) -> Served<H, Record> {
        self.host.charge(PER_RECORD);
        self.host.read(unit)
    }

    pub(super) fn read_line(&mut self, unit: i64) -> Served<H, String> {
        match self.read_record(unit)? {
            Record::Text(line) => Ok(line),
            Record::Binary(_) => Err(Trouble::data(format!(
                "the record on unit {unit} is binary, and a READ with a format needs characters"
            ))),
        }
    }

    pub(super) fn write_record(&mut self, unit: i64, record: Record) -> Served<H> {
        self.host.charge(PER_RECORD);
        self.host.write(unit, record)
    }

    pub(super) fn write_lines(&mut self, unit: i64, lines: Vec<String>) -> Served<H> {
        let mut records = lines
            .into_iter()
            .map(|line| Record::Text(format!("{line:1}")));
        records.try_for_each(|record| self.write_record(unit, record))
    }
}
