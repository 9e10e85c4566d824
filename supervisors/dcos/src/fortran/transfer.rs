//! One READ or WRITE: a call to begin it, one for each item, and one to finish.

use simrun_fortran::editing::{Format, Reader, Stop, Writer};
use simrun_fortran::ir::Direction;
use simrun_fortran::{Target, Type, Words};
use simrun_fortran7090::Ibm7090;
use simrun_fortran7090::linkage::{Records, coded_type};
use simrun_ibm7090::{CORE_WORDS, Word};

use super::binary::Buffer;
use super::trace::Trouble;
use super::units::{Line, Numbered, misuse};
use super::{FIRST_ARGUMENT, Served};
use crate::coupling::Coupled;

/// What an item is charged, in instructions.
const PER_FIELD: usize = 250;
const PER_BINARY_ITEM: usize = 5;
/// The part of a TSX's decrement that is not its operation code.
const TYPE_BITS: u16 = 0o7;

#[derive(Clone, Debug)]
pub struct Transfer {
    /// The address of the call that began it.
    pub call: u16,
    unit: Numbered,
    /// The calls' error returns, which are transfers to the END= and ERR= labels.
    end: Option<u16>,
    error: Option<u16>,
    progress: Progress,
}

#[derive(Clone, Debug)]
enum Progress {
    Writing(Writer),
    /// With the latest record, and the address of the format.
    Reading(Reader, Line, u16),
    Binary(Direction, Buffer),
    /// A NAMELIST is done by the first call.
    Done,
}

impl Transfer {
    pub fn exit_for(&self, trouble: &Trouble) -> Option<u16> {
        match trouble {
            Trouble::EndOfFile { .. } => self.end,
            Trouble::Data(..) => self.error,
            _ => None,
        }
    }
}

impl Coupled<'_> {
    pub(super) fn begin_transfer(&mut self, direction: Direction, records: Records) -> Served {
        if self.state.fortran.transfer.take().is_some() {
            return Err(Trouble::program(
                "a function in the list of a READ or WRITE may not read or write",
            ));
        }
        let unit = self.unit_argument()?;
        if let Some((stream, possible)) = self.stream(unit)
            && (direction != possible || records == Records::Binary)
        {
            return Err(misuse(unit, stream));
        }
        let transfer = Transfer {
            call: self.caller(),
            unit,
            end: self.error_return(1),
            error: self.error_return(2),
            progress: self.first_progress(unit, direction, records)?,
        };
        self.state.fortran.transfer = Some(transfer);
        match (records, direction) {
            (Records::Namelist, Direction::Read) => self.read_namelist(unit),
            (Records::Namelist, Direction::Write) => self.write_namelist(unit),
            _ => Ok(()),
        }
    }

    fn error_return(&self, number: u16) -> Option<u16> {
        let address = self.argument(1).address().checked_sub(number)?;
        let first = self
            .caller()
            .checked_add(FIRST_ARGUMENT)?
            .checked_add(self.argument_count())?;
        (address >= first && self.processor.core[address] != Word::ZERO).then_some(address)
    }

    fn first_progress(
        &mut self,
        unit: Numbered,
        direction: Direction,
        records: Records,
    ) -> Served<Progress> {
        let address = self.argument_address(1);
        let format = match records {
            Records::Binary => return Ok(Progress::Binary(direction, Buffer::default())),
            Records::Namelist => return Ok(Progress::Done),
            Records::Free => None,
            Records::Formatted => {
                Some(Format::parse(self.characters_at(address)).map_err(|error| {
                    let (place, message) = (error.index + 1, error.message);
                    Trouble::program(format!(
                        "at character {place} of the format in the array, {message}"
                    ))
                })?)
            }
        };
        let format = format.map(Format::repeating_only_its_last_group);
        Ok(match direction {
            Direction::Read => Progress::Reading(Reader::new(format), Line::default(), address),
            Direction::Write => Progress::Writing(Writer::new(format, self.longest_line(unit))),
        })
    }

    /// Lends the transfer to `work`, and leaves it for whoever handles any trouble.
    fn with_transfer<T>(
        &mut self,
        work: impl FnOnce(&mut Self, Numbered, &mut Progress) -> Served<T>,
    ) -> Served<T> {
        let Some(mut transfer) = self.state.fortran.transfer.take() else {
            return Err(Trouble::program("no READ or WRITE has been begun"));
        };
        let result = work(self, transfer.unit, &mut transfer.progress);
        self.state.fortran.transfer = Some(transfer);
        result
    }

    /// An item of no stated type takes the MQ with it if its field is a D.
    pub(super) fn transfer_item(&mut self) -> Served {
        let stated = coded_type((self.argument(0).decrement() & TYPE_BITS).into());
        let words = [self.processor.ac.word(), self.processor.mq].map(Word::bits);
        let read = self.with_transfer(|job, unit, progress| {
            let kind = stated.unwrap_or_else(|| progress.unstated_type());
            job.move_value(unit, progress, kind, words)
        })?;
        self.set_result(read.unwrap_or(words));
        Ok(())
    }

    pub(super) fn transfer_elements(&mut self) -> Served {
        let kind = coded_type(self.integer_argument(2) as usize).unwrap_or(Type::Real);
        let count = self.integer_argument(1).clamp(0, CORE_WORDS as i64);
        let mut address = self.argument_address(0);
        self.with_transfer(|job, unit, progress| {
            for _ in 0..count {
                if let Some(words) =
                    job.move_value(unit, progress, kind, job.value_at(address, kind))?
                {
                    job.store_words(address, &words[..kind.words()]);
                }
                address = address.wrapping_add(kind.words() as u16);
            }
            Ok(())
        })
    }

    pub(super) fn transfer_text(&mut self) -> Served {
        let text = self.text_argument();
        self.with_transfer(|job, unit, progress| match progress {
            Progress::Writing(writer) => job.edit(unit, writer, |writer| writer.text(&text)),
            _ => (&Ibm7090 as &dyn Target)
                .text(&text)
                .into_iter()
                .try_for_each(|word| {
                    job.move_value(unit, progress, Type::Integer, [word, 0])
                        .map(drop)
                }),
        })
    }

    pub(super) fn end_transfer(&mut self) -> Served {
        self.with_transfer(|job, unit, progress| match progress {
            Progress::Writing(writer) => job.edit(unit, writer, Writer::finish),
            Progress::Reading(reader, line, format) => {
                job.scan(unit, reader, line, Reader::finish)?;
                let changed = reader.changed_format().unwrap_or_default();
                job.store_words(*format, &(&Ibm7090 as &dyn Target).text(&changed));
                Ok(())
            }
            Progress::Binary(Direction::Write, buffer) => job.write_buffer(unit, buffer, true),
            Progress::Binary(Direction::Read, buffer) => job.pass_record(unit, buffer),
            Progress::Done => Ok(()),
        })?;
        self.state.fortran.transfer = None;
        Ok(())
    }

    /// Writes the words, or gives those that it has read.
    fn move_value(
        &mut self,
        unit: Numbered,
        progress: &mut Progress,
        kind: Type,
        mut words: Words,
    ) -> Served<Option<Words>> {
        self.charge(if matches!(progress, Progress::Binary(..)) {
            PER_BINARY_ITEM
        } else {
            PER_FIELD
        });
        match progress {
            Progress::Writing(writer) => {
                self.edit(unit, writer, |writer| writer.item(&Ibm7090, kind, words))?
            }
            Progress::Reading(reader, line, _) => {
                return self
                    .scan(unit, reader, line, |reader| reader.item(&Ibm7090, kind))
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
            Progress::Done => return Err(Trouble::program("a NAMELIST takes no items")),
        }
        Ok(None)
    }

    /// The records that were complete before an error are still written.
    fn edit(
        &mut self,
        unit: Numbered,
        writer: &mut Writer,
        step: impl FnOnce(&mut Writer) -> Result<(), Stop>,
    ) -> Served {
        let result = step(writer);
        self.write_lines(unit.unit, &writer.take_records())?;
        result.map_err(|stop| Trouble::program(stop.to_string()))
    }

    fn scan<T>(
        &mut self,
        unit: Numbered,
        reader: &mut Reader,
        line: &mut Line,
        step: impl Fn(&mut Reader) -> Result<T, Stop>,
    ) -> Served<T> {
        loop {
            match step(reader) {
                Err(Stop::NeedsRecord) => {
                    *line = self.read_line(unit)?;
                    reader.supply(&line.text);
                }
                result => return result.map_err(|stop| line.trouble(stop, unit.number)),
            }
        }
    }
}

impl Progress {
    fn unstated_type(&self) -> Type {
        let is_double = match self {
            Self::Writing(writer) => writer.next_field_is_double(),
            Self::Reading(reader, ..) => reader.next_field_is_double(),
            _ => false,
        };
        if is_double { Type::Double } else { Type::Real }
    }
}
