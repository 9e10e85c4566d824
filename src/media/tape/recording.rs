//! Host files as the records of a new tape.

use std::path::{Path, PathBuf};

use clap::Args;
use simrun_peripherals::formats::{tape, text};
use simrun_peripherals::{Block, COLUMNS, Feed, Parity, Record, Tape};
use simrun_supervisor::Descriptor;

use super::Code;
use crate::load::{LARGEST_IMAGE, Punching, read_image, read_text_file};
use crate::media::{is_binary_file, read_feeds};
use crate::{Error, machines};

#[derive(Args)]
pub struct Recording {
    /// The frames in a record; blanks fill out text
    #[arg(long, value_name = "N", default_value_t = COLUMNS as u16, value_parser = clap::value_parser!(u16).range(1..))]
    length: u16,
    /// Record text in binary mode, in the machine's internal code
    #[arg(long)]
    binary: bool,
    #[command(flatten)]
    code: Code,
}

impl Recording {
    pub fn tape(&self, paths: &[PathBuf]) -> Result<Tape, Error> {
        let machine = machines::find(&self.code.machine)?;
        let mut blocks = Vec::new();
        for path in paths {
            blocks.extend(if is_binary_file(path) {
                self.frames(path)?
            } else if usize::from(self.length) > COLUMNS && has_long_lines(path)? {
                self.lines(path, machine)?
            } else {
                self.cards(path, machine)?
            });
            blocks.push(Block::Mark);
        }
        blocks.push(Block::Mark);
        Ok(Tape::new(blocks))
    }

    fn frames(&self, path: &Path) -> Result<Vec<Block>, Error> {
        let bytes = read_image(path)?;
        if let Some(offset) = bytes.iter().position(|&byte| byte > 0o77) {
            let problem = format!("byte {offset} has more than the six bits of a frame");
            return Err(Error::in_file(path, problem));
        }
        let records = bytes.chunks(self.length.into());
        check_size(path, records.len(), self.length)?;
        Ok(records
            .map(|frames| Block::Record(Record::new(frames, Parity::Odd)))
            .collect())
    }

    fn lines(&self, path: &Path, machine: &Descriptor) -> Result<Vec<Block>, Error> {
        let text = text::decode(&read_text_file(path)?);
        check_size(path, text.lines().count(), self.length)?;
        let record = |(number, line)| self.record(path, number, line, machine);
        (1..).zip(text.lines()).map(record).collect()
    }

    fn cards(&self, path: &Path, machine: &Descriptor) -> Result<Vec<Block>, Error> {
        let feeds = read_feeds(path, machine, &Punching::default())?;
        check_size(path, feeds.len(), self.length)?;
        let block = |(number, feed): (usize, &Feed)| {
            let Feed::Card(card) = feed else {
                return Ok(Block::Mark);
            };
            let glyphs = card
                .columns
                .iter()
                .map(|&holes| machine.card_code.glyph(holes));
            if let Some(line) = glyphs.collect::<Option<String>>() {
                return self.record(path, number, &line, machine);
            }
            let halves = card.columns.map(|holes| holes.halves());
            Ok(Block::Record(Record::new(
                halves.as_flattened(),
                Parity::Odd,
            )))
        };
        (1..).zip(&feeds).map(block).collect()
    }

    fn record(
        &self,
        path: &Path,
        number: usize,
        line: &str,
        machine: &Descriptor,
    ) -> Result<Block, Error> {
        let (length, file) = (usize::from(self.length), path.display().to_string());
        let frame = |(column, typed): (usize, char)| {
            let glyph = machine.card_code.spell(typed);
            let code = glyph.and_then(|glyph| match self.binary {
                true => machine.media.core_code(glyph),
                false => machine.media.tape_code(glyph),
            });
            let problem = match code {
                Some(code) if column <= length => return Ok(code),
                Some(_) => {
                    format!("text runs past a record of {length}; --length N makes it longer")
                }
                None => format!("{typed:?} has no code on the tapes of {}", machine.name),
            };
            Err(Error::on_card(&file, number, column, problem))
        };
        let filled = format!("{:length$}", line.trim_end());
        let frames = (1..)
            .zip(filled.chars())
            .map(frame)
            .collect::<Result<Vec<_>, _>>()?;
        let parity = if self.binary {
            Parity::Odd
        } else {
            Parity::Even
        };
        Ok(Block::Record(Record::new(&frames, parity)))
    }
}

/// Whether a file has lines that are too long for cards, as a listing has.
fn has_long_lines(path: &Path) -> Result<bool, Error> {
    let text = text::decode(&read_text_file(path)?);
    let is_long = |line: &str| !line.starts_with('~') && line.trim_end().chars().count() > COLUMNS;
    Ok(text.lines().any(is_long))
}

/// Refuses to make an image that could not be read back.
fn check_size(path: &Path, records: usize, length: u16) -> Result<(), Error> {
    let frames = records as u64 * u64::from(length);
    if records > tape::MOST_BLOCKS || frames > LARGEST_IMAGE {
        return Err(Error::in_file(
            path,
            "this is more than a tape image may hold",
        ));
    }
    Ok(())
}
