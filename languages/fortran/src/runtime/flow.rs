//! The items of one READ or WRITE on their way to or from records, whatever calls bring them.

use super::Record;
use super::binary::Buffer;
use crate::editing::{Format, Reader, Stop, Writer};
use crate::ir::Direction;
use crate::{Target, Type, Words};

/// What an item is charged, in instructions.
pub const PER_FIELD: usize = 250;
const PER_BINARY_ITEM: usize = 5;

/// The unit that a transfer uses.
pub trait Medium {
    type Trouble;

    const TARGET: &'static dyn Target;

    fn number(&self) -> i64;

    fn charge(&mut self, instructions: usize);

    fn read_line(&mut self) -> Result<String, Self::Trouble>;

    /// A physical record.
    fn read_words(&mut self) -> Result<Vec<u64>, Self::Trouble>;

    fn write(&mut self, record: Record) -> Result<(), Self::Trouble>;

    /// The editor's complaint, of the line that was read last if it is about data.
    fn stopped(&self, stop: Stop) -> Self::Trouble;

    /// A fault that ERR= takes.
    fn bad_data(&self, message: String) -> Self::Trouble;

    /// A record has at least one character.
    fn write_lines(&mut self, lines: Vec<String>) -> Result<(), Self::Trouble> {
        let mut records = lines.iter().map(|line| Record::Text(format!("{line:1}")));
        records.try_for_each(|record| self.write(record))
    }
}

pub type Moved<M, T = ()> = Result<T, <M as Medium>::Trouble>;

#[derive(Clone, Debug)]
pub enum Flow {
    Writing(Writer),
    Reading(Reader),
    Binary(Direction, Buffer),
}

impl Flow {
    /// With no format the items are in free field. `longest` bounds a line that is written.
    pub fn edited(direction: Direction, format: Option<Format>, longest: usize) -> Self {
        match direction {
            Direction::Read => Self::Reading(Reader::new(format)),
            Direction::Write => Self::Writing(Writer::new(format, longest)),
        }
    }

    pub fn binary(direction: Direction) -> Self {
        Self::Binary(direction, Buffer::default())
    }

    /// The type that the format suggests, for a caller that does not know its item's.
    pub fn expected_type(&self) -> Type {
        match self {
            Self::Writing(writer) if writer.next_field_is_double() => Type::Double,
            Self::Reading(reader) if reader.next_field_is_double() => Type::Double,
            _ => Type::Real,
        }
    }

    /// Writes the words, or gives those that it has read.
    pub fn item<M: Medium>(
        &mut self,
        medium: &mut M,
        kind: Type,
        mut words: Words,
    ) -> Moved<M, Option<Words>> {
        let is_binary = matches!(self, Self::Binary(..));
        medium.charge(if is_binary {
            PER_BINARY_ITEM
        } else {
            PER_FIELD
        });
        match self {
            Self::Writing(writer) => {
                edit(medium, writer, |writer| writer.item(M::TARGET, kind, words))?
            }
            Self::Reading(reader) => {
                return scan(medium, reader, |reader| reader.item(M::TARGET, kind)).map(Some);
            }
            Self::Binary(Direction::Write, buffer) => {
                for &word in &words[..kind.words()] {
                    buffer.put(medium, word)?;
                }
            }
            Self::Binary(Direction::Read, buffer) => {
                for word in &mut words[..kind.words()] {
                    *word = buffer.next(medium)?;
                }
                return Ok(Some(words));
            }
        }
        Ok(None)
    }

    /// Text that stands in the list.
    pub fn text<M: Medium>(&mut self, medium: &mut M, text: &str) -> Moved<M> {
        if let Self::Writing(writer) = self {
            return edit(medium, writer, |writer| writer.text(text));
        }
        for word in M::TARGET.text(text) {
            self.item(medium, Type::Integer, [word, 0])?;
        }
        Ok(())
    }

    /// Gives the format's words, if data have been read into its H fields, and otherwise none.
    pub fn finish<M: Medium>(&mut self, medium: &mut M) -> Moved<M, Vec<u64>> {
        match self {
            Self::Writing(writer) => edit(medium, writer, Writer::finish)?,
            Self::Reading(reader) => {
                scan(medium, reader, Reader::finish)?;
                return Ok(M::TARGET.text(&reader.changed_format().unwrap_or_default()));
            }
            Self::Binary(Direction::Write, buffer) => buffer.write(medium, true)?,
            Self::Binary(Direction::Read, buffer) => buffer.pass_record(medium)?,
        }
        Ok(Vec::new())
    }
}

/// The records that were complete before an error are still written.
fn edit<M: Medium>(
    medium: &mut M,
    writer: &mut Writer,
    step: impl FnOnce(&mut Writer) -> Result<(), Stop>,
) -> Moved<M> {
    let result = step(writer);
    medium.write_lines(writer.take_records())?;
    result.map_err(|stop| medium.stopped(stop))
}

fn scan<M: Medium, T>(
    medium: &mut M,
    reader: &mut Reader,
    step: impl Fn(&mut Reader) -> Result<T, Stop>,
) -> Moved<M, T> {
    loop {
        match step(reader) {
            Err(Stop::NeedsRecord) => reader.supply(&medium.read_line()?),
            result => return result.map_err(|stop| medium.stopped(stop)),
        }
    }
}
