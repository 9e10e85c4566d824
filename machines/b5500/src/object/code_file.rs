//! The code file (Handbook, "The Format of Segment Zero of Programs").

use super::Intrinsic;
use crate::character::{BLANK, encode};
use crate::{Entry, Word};

/// Words in a disk segment.
pub const SEGMENT_WORDS: usize = 30;
/// Cells in the largest program reference table.
pub const MAX_PRT_SIZE: usize = 1023;

/// A compiled program, as a compiler hands it over.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Segment 1, where the program starts, comes first.
    pub segments: Vec<Segment>,
    /// The PRT cells that name places in segments.
    pub entries: Vec<EntryPoint>,
    pub prt_size: usize,
    /// File 1 comes first.
    pub files: Vec<FileParameters>,
    /// In words.
    pub core_estimate: usize,
}

#[derive(Clone, Debug)]
pub enum Segment {
    Code(Vec<Word>),
    /// Formats or the values of a FILL; at most 1,023 words.
    Data(Vec<Word>),
    Intrinsic(Intrinsic),
}

/// A PRT cell that names a word of a segment.
#[derive(Clone, Copy, Debug)]
pub struct EntryPoint {
    pub cell: u16,
    /// From 1.
    pub segment: u16,
    pub word: u16,
    /// The cell of a data segment is a `Label`.
    pub kind: Entry,
}

/// One file of the file parameter block. Names are in internal code, blank-filled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileParameters {
    pub kind: u8,
    /// All zeros for none.
    pub multi_file_id: [u8; 7],
    pub file_id: [u8; 7],
    /// The identifier in the program, which label equations name; at most 63 characters.
    pub internal_name: Vec<u8>,
}

impl FileParameters {
    /// The first seven characters of `text`, filled with blanks.
    pub fn identifier(text: &str) -> [u8; 7] {
        let codes = encode(text);
        std::array::from_fn(|index| codes.get(index).copied().unwrap_or(BLANK))
    }
}

/// What the segment dictionary says of one segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DictionaryEntry {
    Code { location: usize, size: usize },
    Data { location: usize, size: usize },
    Intrinsic(Intrinsic),
}

/// The tables of a code file, checked so that a loader can trust them.
#[derive(Clone, Debug)]
pub struct CodeFile {
    /// The dictionary as the file has it; word 0 is unused.
    pub dictionary: Vec<Word>,
    pub prt: Vec<Word>,
    pub files: Vec<FileParameters>,
    pub first_segment: usize,
    pub core_estimate: usize,
}

impl Program {
    /// The code file, in whole disk segments.
    pub fn to_code_file(&self) -> Vec<Word> {
        let mut file = vec![Word::ZERO; SEGMENT_WORDS];
        let mut dictionary = vec![Word::ZERO];
        for segment in &self.segments {
            let mut stored = |words: &[Word]| {
                Word::ZERO
                    .with_field(18, 15, words.len() as u64)
                    .with_field(33, 15, append(&mut file, words))
            };
            dictionary.push(match segment {
                Segment::Code(words) => stored(words),
                Segment::Data(words) => stored(words).with_field(1, 1, 1),
                Segment::Intrinsic(intrinsic) => {
                    Word::new(intrinsic.number().into()).with_field(2, 1, 1)
                }
            });
        }
        let prt = self.chain_entries(&mut dictionary);
        for (index, table) in [dictionary, prt, self.file_block()].iter().enumerate() {
            file[2 * index] = Word::new(append(&mut file, table));
            file[2 * index + 1] = Word::new(table.len() as u64);
        }
        file[6] = Word::new(1);
        file[7] = Word::new(self.files.len() as u64).with_field(
            18,
            15,
            self.core_estimate.div_ceil(64).min(0o77777) as u64,
        );
        file
    }

    /// Builds the PRT, linking each segment's descriptors from its dictionary word.
    fn chain_entries(&self, dictionary: &mut [Word]) -> Vec<Word> {
        let mut prt = vec![Word::ZERO; self.prt_size];
        for entry in &self.entries {
            let head = &mut dictionary[usize::from(entry.segment)];
            let (last, next) = match head.field(8, 10) {
                0 => (1, entry.segment.into()),
                cell => (0, cell),
            };
            prt[usize::from(entry.cell)] = Word::new(entry.word.into())
                .with_field(0, 4, 0b1101)
                .with_field(4, 2, entry.kind as u64)
                .with_field(6, 1, last)
                .with_field(7, 11, next)
                .with_field(18, 15, entry.segment.into());
            *head = head.with_field(8, 10, entry.cell.into());
        }
        prt
    }

    fn file_block(&self) -> Vec<Word> {
        let mut characters = Vec::new();
        for (file, number) in self.files.iter().zip(1_usize..) {
            characters.extend([(number / 64) as u8, (number % 64) as u8, file.kind]);
            characters.extend(file.multi_file_id);
            characters.extend(file.file_id);
            characters.push(file.internal_name.len() as u8);
            characters.extend(&file.internal_name);
        }
        characters.extend([0, 0]);
        characters.resize(characters.len().next_multiple_of(8), BLANK);
        characters.chunks(8).map(Word::from_characters).collect()
    }
}

/// Adds `words` at the next disk segment, and tells which that is.
fn append(file: &mut Vec<Word>, words: &[Word]) -> u64 {
    let location = file.len() / SEGMENT_WORDS;
    file.extend(words);
    file.resize(file.len().next_multiple_of(SEGMENT_WORDS), Word::ZERO);
    location as u64
}

impl DictionaryEntry {
    pub fn from_word(word: Word) -> Option<Self> {
        let (size, location) = (word.field(18, 15) as usize, word.field(33, 15) as usize);
        match word.field(1, 2) {
            0b00 => Some(Self::Code { location, size }),
            0b10 => Some(Self::Data { location, size }),
            0b01 => Intrinsic::from_number(location as u64).map(Self::Intrinsic),
            _ => None,
        }
    }
}

impl CodeFile {
    /// `None` unless `file` is a whole, consistent code file.
    pub fn parse(file: &[Word]) -> Option<Self> {
        let zero = file.get(..SEGMENT_WORDS)?;
        let area = |location: usize, size: usize| file.get(location * SEGMENT_WORDS..)?.get(..size);
        let number = |index: usize| zero[index].field(33, 15) as usize;
        let table = |index: usize| area(number(index), number(index + 1));
        let (dictionary, prt) = (table(0)?, table(2)?);
        for &word in dictionary.get(1..)? {
            match DictionaryEntry::from_word(word)? {
                DictionaryEntry::Code { location, size }
                | DictionaryEntry::Data { location, size } => {
                    area(location, size).filter(|words| words.len() <= 1024)?;
                }
                DictionaryEntry::Intrinsic(_) => {}
            }
        }
        let first_segment = number(6);
        let starts = (1..dictionary.len()).contains(&first_segment);
        let prt_fits = (super::cell::FIRST_FREE.into()..=MAX_PRT_SIZE + 1).contains(&prt.len());
        (starts && prt_fits).then_some(Self {
            dictionary: dictionary.to_vec(),
            prt: prt.to_vec(),
            files: parse_file_block(table(4)?)?,
            first_segment,
            core_estimate: zero[7].field(18, 15) as usize * 64,
        })
    }

    /// The PRT cells whose descriptors name `segment`.
    pub fn cells_of(&self, segment: usize) -> impl Iterator<Item = usize> + '_ {
        let valid = |cell: u64| Some(cell as usize).filter(|&c| c != 0 && c < self.prt.len());
        let first = valid(self.dictionary[segment].field(8, 10));
        std::iter::successors(first, move |&cell| match self.prt[cell].field(6, 1) {
            0 => valid(self.prt[cell].field(7, 11)),
            _ => None,
        })
        .take(self.prt.len())
    }
}

fn parse_file_block(words: &[Word]) -> Option<Vec<FileParameters>> {
    let characters: Vec<u8> = words.iter().flat_map(|word| word.characters()).collect();
    let mut rest = characters.as_slice();
    let mut files = Vec::new();
    while rest.get(..2)? != [0, 0] {
        let (fixed, tail) = rest.split_at_checked(18)?;
        let (name, tail) = tail.split_at_checked(fixed[17].into())?;
        files.push(FileParameters {
            kind: fixed[2],
            multi_file_id: fixed[3..10].try_into().ok()?,
            file_id: fixed[10..17].try_into().ok()?,
            internal_name: name.to_vec(),
        });
        rest = tail;
    }
    Some(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn program() -> Program {
        let entry = |cell, word, kind| EntryPoint {
            cell,
            segment: 2,
            word,
            kind,
        };
        Program {
            segments: vec![
                Segment::Code(vec![Word::new(1); 2]),
                Segment::Code(vec![Word::new(2); 31]),
                Segment::Intrinsic(Intrinsic::Sqrt),
            ],
            entries: vec![
                entry(0o24, 0, Entry::Label),
                entry(0o26, 7, Entry::Procedure),
            ],
            prt_size: 0o27,
            files: vec![FileParameters {
                kind: 1,
                multi_file_id: [0; 7],
                file_id: [0o21; 7],
                internal_name: vec![0o21; 9],
            }],
            core_estimate: 3000,
        }
    }

    #[test]
    fn a_written_program_parses_with_its_chains_and_files() {
        let code = CodeFile::parse(&program().to_code_file()).unwrap();
        assert_eq!(code.cells_of(2).collect::<Vec<_>>(), [0o26, 0o24]);
        // Absent, word mode, argument bit; next cell @24; segment 2, word 7.
        assert_eq!(code.prt[0o26].bits(), 0o6500_2400_0020_0007);
        assert_eq!(
            DictionaryEntry::from_word(code.dictionary[2]),
            Some(DictionaryEntry::Code {
                location: 2,
                size: 31
            })
        );
        assert_eq!(code.files, program().files);
        assert_eq!(code.core_estimate, 3008);
    }

    #[test]
    fn a_truncated_file_is_not_a_code_file() {
        let file = program().to_code_file();
        for segments in 0..file.len() / SEGMENT_WORDS {
            assert!(CodeFile::parse(&file[..segments * SEGMENT_WORDS]).is_none());
        }
    }
}
