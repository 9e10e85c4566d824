//! What the `tape` and `disk` subcommands need to know of a system's media.

use simrun_peripherals::{Card, Disk};

use crate::{Date, SetupError};

const LARGEST_CODE: u8 = 0o77;

#[derive(Clone, Copy, Debug)]
pub struct Media {
    /// The glyph for a frame of a BCD tape record.
    pub tape_glyph: fn(u8) -> char,
    /// The glyph for six bits of core, which is what a binary record holds.
    pub core_glyph: fn(u8) -> char,
    /// How many frames of a binary record are shown together.
    pub word_frames: usize,
    /// Whether the Load button takes a card of characters, and not a binary card.
    pub loads_text: bool,
    /// How files lie on the disk, or why none do.
    pub filing: Result<Filing, &'static str>,
}

impl Media {
    pub fn core_code(&self, glyph: char) -> Option<u8> {
        (0..=LARGEST_CODE)
            .rev()
            .find(|&code| (self.core_glyph)(code) == glyph)
    }

    /// Even parity cannot record a frame of zero, so that is the last resort.
    pub fn tape_code(&self, glyph: char) -> Option<u8> {
        (0..=LARGEST_CODE)
            .rev()
            .find(|&code| (self.tape_glyph)(code) == glyph)
    }
}

/// The supervisor's own directory, read and written from outside a run.
#[derive(Clone, Copy, Debug)]
pub struct Filing {
    pub files: fn(Disk) -> Result<Vec<DiskFile>, SetupError>,
    /// Adds a file whose name is not yet taken.
    pub add: fn(Disk, &NewFile) -> Result<Disk, SetupError>,
}

#[derive(Clone, Debug)]
pub struct DiskFile {
    pub name: String,
    /// Its size and attributes, in the system's own terms.
    pub description: String,
    /// What it holds, in the form that [`Contents::Bytes`] takes.
    pub bytes: Vec<u8>,
    /// Its records as the lines of a text deck, if they are cards or text.
    pub lines: Option<Vec<String>>,
}

#[derive(Clone, Debug)]
pub struct NewFile {
    /// In capitals.
    pub name: String,
    pub contents: Contents,
    pub date: Date,
}

#[derive(Clone, Debug)]
pub enum Contents {
    Cards(Vec<Card>),
    /// As sectors hold them.
    Bytes(Vec<u8>),
}

impl NewFile {
    pub fn refusal(&self, problem: &str) -> SetupError {
        SetupError(format!("{}: {problem}", self.name))
    }

    pub fn name_is_taken(&self) -> SetupError {
        self.refusal("the disk already has a file of this name")
    }

    pub fn does_not_fit(&self) -> SetupError {
        self.refusal("the disk has no room for this file")
    }

    /// Writes from a sector on, where a disk has no directory to say what is in use.
    pub fn write_on_unused(
        &self,
        disk: &mut Disk,
        first: u64,
        data: &[u8],
    ) -> Result<(), SetupError> {
        let count = data.len().div_ceil(disk.sector_size()) as u64;
        if !disk.runs(first..first + count).is_empty() {
            return Err(self.refusal("the disk already has data where this file would go"));
        }
        disk.write(first, data).map_err(|_| self.does_not_fit())
    }

    /// Refuses bytes that a disk of six-bit characters would cut short.
    pub fn check_six_bits(&self) -> Result<(), SetupError> {
        match &self.contents {
            Contents::Bytes(bytes) if bytes.iter().any(|&byte| byte > LARGEST_CODE) => {
                Err(self.refusal("a binary file holds one six-bit character in each byte"))
            }
            _ => Ok(()),
        }
    }
}

/// Whether decoded characters look like text, and not like code or numbers: at least half of them
/// are blanks or letters.
pub fn looks_like_text(glyphs: impl IntoIterator<Item = char>) -> bool {
    let (mut plain, mut all) = (0_usize, 0_usize);
    for glyph in glyphs {
        plain += usize::from(glyph == ' ' || glyph.is_ascii_uppercase());
        all += 1;
    }
    2 * plain >= all
}
