//! The file control blocks that the loader makes under `$ OPTION FCB`, and `$ FFILE`.

use simrun_ge635::{Word, character};
use simrun_language::assembler::{Field, Place, token};

use super::cards::Control;
use super::controls::{file_code, keyword, number};
use super::{Loader, Outcome};
use crate::glossary::complaint;
use crate::system::file_block;

/// These blocks have room for the label routines' addresses, down to word -14.
const WORDS_BEFORE: i32 = 14;
const BLOCK_WORDS: usize = WORDS_BEFORE as usize + file_block::WORDS_FROM_NAME as usize;
const LARGEST_BLOCK: u32 = 4_095;
const LAST_LOGICAL_UNIT: u32 = 43;

/// A field of the block: its word, first bit and width.
type Position = (i32, u32, u32);

type Setting = (Position, u64);

const MODE: Position = (0, 20, 2);
const RECORD_FORM: Position = (0, 18, 2);
const HAS_LABEL_ROUTINE: Position = (-8, 18, 1);

const FLAGS: [(&str, Position, u64); 11] = [
    ("STDLBL", (-5, 24, 1), 0),
    ("NSTDLB", (-5, 24, 1), 1),
    ("MLTFIL", (-5, 25, 1), 1),
    ("NOSRLS", (-5, 23, 1), 1),
    ("LODENS", (0, 22, 1), 1),
    ("MODBCD", MODE, 1),
    ("MODMIX", MODE, 2),
    ("ASA9", MODE, 3),
    ("PTMODS", MODE, 1),
    ("PTMODD", MODE, 2),
    ("PTMODE", MODE, 3),
];

/// Each puts a SYMDEF's address in the upper half of a word, and may set a field.
const ROUTINES: [(&str, i32, Option<Setting>); 6] = [
    ("PREHED", -14, Some((HAS_LABEL_ROUTINE, 1))),
    ("POSHED", -13, Some((HAS_LABEL_ROUTINE, 1))),
    ("PRETRL", -12, Some((HAS_LABEL_ROUTINE, 1))),
    ("POSTRL", -11, Some((HAS_LABEL_ROUTINE, 1))),
    ("ERRXIT", -5, None),
    ("MIXLNG", 5, Some((RECORD_FORM, 2))),
];

#[derive(Clone)]
struct Description {
    code: String,
    words: [Word; BLOCK_WORDS],
    /// A word, and the symbol whose address it gets.
    routines: Vec<(i32, usize)>,
    is_ignored: bool,
}

impl Description {
    fn standard(code: String) -> Self {
        let mut file = Self {
            code,
            words: [Word::ZERO; BLOCK_WORDS],
            routines: Vec::new(),
            is_ignored: false,
        };
        *file.word(file_block::FILE_CODE) = character::words(&format!("{:0>6}", file.code))[0];
        file.set_upper(file_block::BLOCK_SIZE, file_block::STANDARD_BLOCK);
        file
    }

    fn word(&mut self, offset: i32) -> &mut Word {
        &mut self.words[(WORDS_BEFORE + offset) as usize]
    }

    fn set(&mut self, (offset, first, width): Position, value: u64) {
        *self.word(offset) = self.word(offset).with_field(first, width, value);
    }

    fn set_upper(&mut self, offset: i32, value: u32) {
        *self.word(offset) = self.word(offset).with_upper(value);
    }

    /// With its buffer, which is never too short for the record library.
    fn length(&self) -> u32 {
        let size = self.words[(WORDS_BEFORE + file_block::BLOCK_SIZE) as usize].upper();
        BLOCK_WORDS as u32 + size.max(file_block::STANDARD_BLOCK) + 1
    }
}

#[derive(Default)]
pub struct Files {
    described: Vec<Description>,
    first_card: Option<Place>,
    pub logical_units: Vec<(u8, String)>,
}

/// All the blocks, chained, each followed by its buffer.
#[derive(Default)]
pub struct Blocks {
    pub origin: i64,
    files: Vec<Description>,
}

impl Blocks {
    /// Word 15 of the slave prefix: the first block, and how many there are.
    pub fn chain_word(&self) -> Word {
        match self.files.len() {
            0 => Word::ZERO,
            count => Word::from_halves(self.origin as u32 + WORDS_BEFORE as u32, count as u32),
        }
    }

    pub fn words(&self, address_of: impl Fn(usize) -> u32) -> Vec<Word> {
        let mut words = Vec::new();
        for (index, mut file) in self.files.iter().cloned().enumerate() {
            let start = self.origin as u32 + words.len() as u32;
            *file.word(file_block::BUFFER) = Word::from_halves(0, start + BLOCK_WORDS as u32);
            if index + 1 < self.files.len() {
                file.set_upper(
                    file_block::NEXT_BLOCK,
                    start + file.length() + WORDS_BEFORE as u32,
                );
            }
            for (offset, symbol) in file.routines.clone() {
                file.set_upper(offset, address_of(symbol));
            }
            words.extend(file.words);
            words.resize(
                words.len() + file.length() as usize - BLOCK_WORDS,
                Word::ZERO,
            );
        }
        words
    }
}

impl Loader<'_> {
    pub(super) fn describe_file(&mut self, card: &Control) -> Outcome {
        let [code, options @ ..] = &card.operands[..] else {
            return Err(card.name.problem(complaint!(FFILE_NEEDS_FILE)));
        };
        let mut file = Description::standard(file_code(code)?);
        if self
            .files
            .described
            .iter()
            .any(|known| known.code == file.code)
        {
            return Err(code.problem(complaint!(ALREADY_FFILE_CARD, file.code)));
        }
        for option in options {
            self.file_option(&mut file, option)?;
        }
        self.files.first_card.get_or_insert(card.name.place());
        self.files.described.push(file);
        Ok(())
    }

    fn file_option(&mut self, file: &mut Description, option: &Field) -> Outcome {
        let (word, argument) = keyword(option);
        if let Some(&(_, position, value)) = FLAGS.iter().find(|(name, ..)| option.is(name)) {
            file.set(position, value);
            return Ok(());
        }
        if let Some(&(_, offset, flag)) = ROUTINES.iter().find(|(name, ..)| word.is(name)) {
            file.routines.push((
                offset,
                self.table
                    .refer(&token::symbol(&argument)?, Some(argument.place())),
            ));
            flag.into_iter()
                .for_each(|(position, value)| file.set(position, value));
            return Ok(());
        }
        match word.text().as_str() {
            "IGNORE" => file.is_ignored = true,
            "NBUFFS" => file.set((-5, 26, 2), number(&argument, 2)?.into()),
            "BUFSIZ" => file.set_upper(file_block::BLOCK_SIZE, number(&argument, LARGEST_BLOCK)?),
            "RETPER" => file.set_upper(-8, number(&argument, 998)?),
            "FIXLNG" => {
                file.set(RECORD_FORM, 1);
                file.set_upper(1, number(&argument, LARGEST_BLOCK)?);
            }
            "LGU" => {
                let units = argument
                    .parenthesized()
                    .map_or(argument, |(inside, _)| inside);
                for unit in units.subfields() {
                    self.files
                        .logical_units
                        .push((number(&unit, LAST_LOGICAL_UNIT)? as u8, file.code.clone()));
                }
            }
            name => {
                return Err(word.problem(complaint!(NOT_OPTION_FFILE, name)));
            }
        }
        Ok(())
    }

    pub(super) fn allot_file_blocks(&mut self) -> Blocks {
        if !self.settings.makes_file_blocks {
            if let Some(place) = self.files.first_card {
                self.messages
                    .error(place.problem(complaint!(FFILE_NEEDS_OPTION)));
            }
            return Blocks::default();
        }
        let mut files = self.files.described.clone();
        for code in self.request.file_codes {
            if files.iter().all(|file| file.code != *code) {
                files.push(Description::standard(code.clone()));
            }
        }
        files.retain(|file| !file.is_ignored);
        let origin = self
            .table
            .allot_beyond_overlays(files.iter().map(Description::length).sum());
        Blocks { origin, files }
    }
}
