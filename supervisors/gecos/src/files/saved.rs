//! Programs in system-loadable format, as GESAVE, GELOAD and PROD write them: for each a header
//! block and then its words in blocks of 320, and a file mark after the last.

use simrun_ge635::{Word, character};

use super::device::{Command, Mode};
use super::mass::BLOCK_WORDS;
use super::record::checksum;
use super::{FileCode, Medium};
use crate::activity::Slave;
use crate::reason::{Failure, abort};

/// The first word of a header: `*SAVE*`.
const HEADER: Word = Word::new(0o5462_2165_2554);

#[derive(Clone, Debug)]
pub struct Saved {
    pub name: String,
    pub origin: u32,
    pub entry: u32,
    /// The entries that one loading writes share a group. It is zero for GESAVE.
    pub group: u32,
    pub words: Vec<Word>,
}

impl Saved {
    fn header(&self) -> [Word; 5] {
        [
            HEADER,
            character::words(&format!("{:6}", self.name))[0],
            Word::from_halves(self.origin, self.words.len() as u32),
            Word::from_halves(self.entry, self.group),
            Word::new(checksum(&self.words)),
        ]
    }
}

impl Slave<'_> {
    pub fn can_hold_programs(&mut self, code: FileCode) -> bool {
        let file = self.activity.file(code);
        file.is_ok_and(|file| matches!(file.medium, Medium::Mass(_) | Medium::Tape(..)))
    }

    pub fn read_saved(&mut self, code: FileCode) -> Result<Vec<Saved>, Failure> {
        self.rewind(code)?;
        let mut programs = Vec::new();
        while let Some(header) = self.read_block(code, Mode::Binary)? {
            match header[..] {
                [HEADER, name, extent, entry, sum, ..] => {
                    let words = self.read_words(code, extent.lower() as usize)?;
                    if Word::new(checksum(&words)) != sum {
                        return Err(damaged(code));
                    }
                    programs.push(Saved {
                        name: character::text(&[name]).trim_end().to_owned(),
                        origin: extent.upper(),
                        entry: entry.upper(),
                        group: entry.lower(),
                        words,
                    });
                }
                _ if header.iter().all(|word| word.is_zero()) => break,
                _ => return Err(damaged(code)),
            }
        }
        Ok(programs)
    }

    pub fn write_saved(&mut self, code: FileCode, programs: &[Saved]) -> Result<(), Failure> {
        self.rewind(code)?;
        for program in programs {
            let written = self
                .write_words(code, &program.header())
                .and_then(|()| self.write_words(code, &program.words));
            written.map_err(|failure| match failure.text == abort::FILE_LIMIT.1 {
                true => abort::SAVE_SPACE.because(failure.diagnostic.message),
                false => failure,
            })?;
        }
        self.write_block(code, Command::Mark(None), &[])
    }

    pub fn write_words(&mut self, code: FileCode, words: &[Word]) -> Result<(), Failure> {
        let mut blocks = words.chunks(BLOCK_WORDS);
        blocks.try_for_each(|block| self.write_block(code, Command::Write(Mode::Binary), block))
    }

    pub fn read_words(&mut self, code: FileCode, count: usize) -> Result<Vec<Word>, Failure> {
        let mut words = Vec::new();
        while words.len() < count {
            words.extend(
                self.read_block(code, Mode::Binary)?
                    .ok_or_else(|| damaged(code))?,
            );
        }
        words.truncate(count);
        Ok(words)
    }
}

fn damaged(code: FileCode) -> Failure {
    abort::CALL_CHECKSUM.because(format!("file {code} does not hold what was saved on it"))
}
