//! The two-part names of files and programs, and the label record that carries them.

use std::fmt;

use simrun_b5500::Word;
use simrun_b5500::character::{BLANK, decode};
use simrun_b5500::object::FileParameters;

/// Seven characters of internal code, blank-filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(pub [u8; 7]);

impl Name {
    /// The multi-file name of a file that has none.
    pub const NONE: Name = Name([0; 7]);

    /// Only the first seven characters count.
    pub fn new(text: &str) -> Self {
        Self(FileParameters::identifier(text))
    }

    pub fn from_word(word: Word) -> Self {
        Self(std::array::from_fn(|index| word.character(index + 1)))
    }

    pub fn to_word(self) -> Word {
        Word::from_characters(&self.0)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(decode(&self.0).trim_end())
    }
}

/// A multi-file identification and a file identification, or a program's two names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId {
    pub prefix: Name,
    pub name: Name,
}

impl FileId {
    pub fn new(prefix: &str, name: &str) -> Self {
        Self {
            prefix: Name::new(prefix),
            name: Name::new(name),
        }
    }

    pub fn from_words(prefix: Word, name: Word) -> Self {
        Self {
            prefix: Name::from_word(prefix),
            name: Name::from_word(name),
        }
    }

    /// The name by which to ask for the file's reel.
    pub fn reel_name(self) -> Name {
        if self.prefix == Name::NONE {
            self.name
        } else {
            self.prefix
        }
    }

    pub fn single(name: Name) -> Self {
        Self {
            prefix: Name::NONE,
            name,
        }
    }
}

impl fmt::Display for FileId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.prefix {
            Name::NONE => write!(f, "{}", self.name),
            prefix => write!(f, "{prefix}/{}", self.name),
        }
    }
}

/// What identifies a card or tape file (Handbook, "Standard B 5500 Label Record"). In a request
/// for a file, a zero matches any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub id: FileId,
    pub reel: u32,
    /// YYDDD.
    pub date: u32,
    pub cycle: u32,
}

impl Label {
    pub fn new(id: FileId) -> Self {
        Self {
            id,
            reel: 0,
            date: 0,
            cycle: 0,
        }
    }

    /// Reads a label record, or a LABEL card, whose first column is not blank.
    pub fn parse(record: &[u8]) -> Option<Self> {
        if record.len() < 34 || decode(&record[1..8]) != "LABEL  " {
            return None;
        }
        let name = |at: usize| Name(std::array::from_fn(|index| record[at + index]));
        let number = |columns| decode(&record[columns]).parse().unwrap_or(0);
        let prefix = Some(name(9)).filter(|&prefix| prefix != Name::new(""));
        Some(Self {
            id: FileId {
                prefix: prefix.unwrap_or(Name::NONE),
                name: name(17),
            },
            reel: number(24..27),
            date: number(27..32),
            cycle: number(32..34),
        })
    }

    /// The first 32 characters of the record: all that a printer's label line has of it.
    pub fn heading(&self) -> String {
        let FileId { prefix, name } = self.id;
        format!(
            " LABEL  0{prefix:7}0{name:7}{:03}{:05}",
            self.reel, self.date
        )
    }

    /// Whether a file with this label is the one that `wanted` asks for.
    pub fn satisfies(&self, wanted: &Label) -> bool {
        let agrees = |found: u32, wanted: u32| found == 0 || wanted == 0 || found == wanted;
        self.id == wanted.id
            && agrees(self.reel, wanted.reel)
            && agrees(self.date, wanted.date)
            && agrees(self.cycle, wanted.cycle)
    }
}

/// Eight characters to a word; blanks fill the last.
pub fn to_words(characters: &[u8]) -> Vec<Word> {
    let (whole, rest) = characters.as_chunks::<8>();
    let mut words = Vec::from_iter(whole.iter().map(|codes| Word::from_characters(codes)));
    if !rest.is_empty() {
        let mut codes = [BLANK; 8];
        codes[..rest.len()].copy_from_slice(rest);
        words.push(Word::from_characters(&codes));
    }
    words
}

pub fn to_characters(words: &[Word]) -> Vec<u8> {
    Vec::from_iter(words.iter().map(|word| word.characters())).into_flattened()
}

/// Eight blanks.
pub const BLANKS: Word = Word::new(0o6060_6060_6060_6060);
