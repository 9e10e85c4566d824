//! Who may use a file, as words 2, 5 and 6 of its header say.

use std::fmt;

use simrun_b5500::Word;

use crate::glossary::message;
use crate::name::{FileId, Name};

/// The character `?`, which stands for anyone.
const ANYONE: Word = Word::new(0o14);
const NAMES_A_LIST: u32 = 1;

/// What users other than the owner may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Anything.
    Free,
    /// Read and write.
    Public,
    /// Read.
    Unlocked,
    /// What this security file grants.
    Private(FileId),
    /// Nothing.
    Sole,
}

impl Access {
    pub(super) fn write(self, owner: Option<Name>, header: &mut [Word]) {
        let (owner, zero) = (owner.map_or(Word::ZERO, Name::to_word), Word::ZERO);
        [header[2], header[5], header[6]] = match self {
            Self::Free => [zero, owner, zero],
            Self::Public => [owner, ANYONE, zero],
            Self::Unlocked => [owner, ANYONE, ANYONE],
            Self::Private(list) => [
                owner,
                list.prefix.to_word().with_bit(NAMES_A_LIST, true),
                list.name.to_word(),
            ],
            Self::Sole => [owner, zero, zero],
        };
    }

    /// With the owner, whom a free file remembers too.
    pub(super) fn read(header: &[Word]) -> (Self, Option<Name>) {
        let name = |word: Word| (word != Word::ZERO).then(|| Name::from_word(word));
        let access = match [header[2], header[5], header[6]] {
            [Word::ZERO, former_owner, _] => return (Self::Free, name(former_owner)),
            [_, ANYONE, ANYONE] => Self::Unlocked,
            [_, ANYONE, _] => Self::Public,
            [_, prefix, name] if prefix.bit(NAMES_A_LIST) => {
                Self::Private(FileId::from_words(prefix, name))
            }
            _ => Self::Sole,
        };
        (access, name(header[2]))
    }
}

/// As the console reports a change.
impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Free => f.write_str(message!(FREE_FILE)),
            Self::Public => f.write_str(message!(PUBLIC_FILE)),
            Self::Unlocked => f.write_str(message!(UNLOCKED)),
            Self::Private(list) => write!(f, message!(SECURED_WITH), list),
            Self::Sole => f.write_str(message!(LOCKED)),
        }
    }
}
