//! The cards that define an activity, their options, and `$ LIMITS`.

use simrun_ge635::Word;
use simrun_peripherals::Time;

use super::{ControlCard, Field};
use crate::allocation::core::BLOCK;
use crate::glossary::card;
use crate::reason::{Failure, delete};
use crate::switches::{self, with};

const HUNDREDTH_OF_AN_HOUR: Time = Time::from_secs(36);
const LOADER_WORDS: u32 = 9_000;
const SMALLEST_CORE: u32 = 3 * BLOCK;
const MOST_LINES: u32 = 500_000;
const MOST_WORDS: u32 = 999 * BLOCK;

/// Each option, the switch that it governs, and whether it turns it on.
const OPTIONS: &[(&str, u32, bool)] = &[
    ("DUMP", switches::DUMP, true),
    ("NDUMP", switches::DUMP, false),
    ("NXEC", switches::NO_EXECUTION_AFTER_ERRORS, true),
    ("SYMTAB", switches::SYMBOL_TABLE, true),
    ("COMDK", switches::COMPRESSED_DECK, true),
    ("NCOMDK", switches::COMPRESSED_DECK, false),
    ("DECK", switches::DECK, true),
    ("NDECK", switches::DECK, false),
    ("LSTOU", switches::LIST_OUTPUT, true),
    ("NLSTOU", switches::LIST_OUTPUT, false),
    ("LSTIN", switches::LIST_INPUT, true),
    ("NLSTIN", switches::LIST_INPUT, false),
    ("NGMAC", switches::NO_SYSTEM_MACROS, true),
    ("GMAC", switches::NO_SYSTEM_MACROS, false),
    ("STAB", 11, true),
    ("NSTAB", 11, false),
    ("DEBUG", 11, true),
    ("NDEBUG", 11, false),
    ("COPY", 14, true),
    ("NCOPY", 14, false),
    ("ON1", 6, true),
    ("ON2", 7, true),
    ("ON3", 8, true),
    ("ON4", 9, true),
    ("ON5", 10, true),
    ("ON6", 11, true),
];

/// A program that turns source cards into object decks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Translator {
    Gmap,
    Fortran,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Translate(Translator),
    Execute,
    Utility,
    FileSystem,
    /// Runs a program of the software library.
    Program,
    /// Runs a program of the production library.
    Product,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub purpose: Purpose,
    /// The name that GECALL is given.
    pub program: String,
    pub switches: Word,
}

impl Purpose {
    fn of(card_name: &str) -> Option<(Self, &'static str)> {
        Some(match card_name {
            card!(GMAP) => (Self::Translate(Translator::Gmap), "GMAP"),
            card!(FORTRAN) => (Self::Translate(Translator::Fortran), "FORTRA"),
            card!(EXECUTE) => (Self::Execute, "GELOAD"),
            card!(UTILITY) => (Self::Utility, "UTILIT"),
            card!(FILSYS) => (Self::FileSystem, "FILSYS"),
            card!(PROGRAM) => (Self::Program, ""),
            card!(PRODUCT) => (Self::Product, ""),
            _ => return None,
        })
    }

    /// `None` if it takes them all.
    fn options(self) -> Option<&'static str> {
        match self {
            Self::Translate(Translator::Gmap) => {
                Some("LSTOU NLSTOU DECK NDECK COMDK NCOMDK GMAC NGMAC ON5 DUMP NDUMP NXEC SYMTAB")
            }
            Self::Translate(Translator::Fortran) => Some(
                "LSTIN NLSTIN LSTOU NLSTOU DECK NDECK COMDK NCOMDK NSTAB DUMP NDUMP NXEC SYMTAB",
            ),
            Self::Execute => Some("ON1 ON2 ON3 ON4 ON5 ON6 DUMP NDUMP"),
            Self::Utility | Self::FileSystem => Some("DUMP NDUMP"),
            Self::Program | Self::Product => None,
        }
    }

    fn standard_switches(self) -> Word {
        let bits: &[u32] = match self {
            Self::Translate(Translator::Gmap) => &[switches::DECK, switches::LIST_OUTPUT],
            Self::Translate(Translator::Fortran) => &[switches::DECK],
            Self::Product => &[switches::PRODUCT],
            _ => &[],
        };
        bits.iter()
            .fold(Word::ZERO, |word, &bit| with(word, bit, true))
    }

    pub fn standard_limits(self) -> Allowance {
        let (hundredths, blocks, lines) = match self {
            Self::Translate(Translator::Gmap) => (4, 24, 10_000),
            Self::Translate(Translator::Fortran) => (8, 24, 12_000),
            Self::Execute => (5, 16, 5_000),
            Self::Utility => (5, 8, 5_000),
            Self::FileSystem => (5, 16, 1_000),
            Self::Program => (50, 24, 30_000),
            Self::Product => (50, 20, 30_000),
        };
        Allowance {
            time: HUNDREDTH_OF_AN_HOUR * hundredths,
            words: blocks * BLOCK,
            loader_words: if self == Self::Execute {
                LOADER_WORDS
            } else {
                0
            },
            lines,
        }
    }
}

impl Call {
    pub fn read(card: &ControlCard) -> Result<Option<Self>, Failure> {
        let Some((purpose, program)) = Purpose::of(&card.name) else {
            return Ok(None);
        };
        let mut call = Self {
            purpose,
            program: program.to_owned(),
            switches: purpose.standard_switches(),
        };
        if program.is_empty() {
            call.program = card
                .field(0)
                .short_name(delete::NO_PROGRAM_NAME, "a program name")?;
        }
        let options = card.fields().skip(program.is_empty().into());
        for option in options.take_while(|option| !option.is_empty()) {
            call.choose(card, &option)?;
        }
        Ok(Some(call))
    }

    fn choose(&mut self, card: &ControlCard, option: &Field) -> Result<(), Failure> {
        if self.purpose == Purpose::Product && option.text == "FCB" {
            self.switches = with(self.switches, switches::FIRST_SAVE, true);
            return Ok(());
        }
        let taken = self.purpose.options();
        let is_taken = taken.is_none_or(|names| names.split(' ').any(|name| name == option.text));
        match OPTIONS
            .iter()
            .find(|(name, ..)| is_taken && *name == option.text)
        {
            Some(&(_, bit, is_on)) => self.switches = with(self.switches, bit, is_on),
            None => {
                let names = taken.unwrap_or("those of $ GMAP and $ EXECUTE");
                let explanation = format!("the options of $ {} are {names}", card.name);
                return Err(option.refuse(delete::OPTION, explanation));
            }
        }
        Ok(())
    }
}

/// What an activity may use.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub time: Time,
    pub words: u32,
    /// Held besides, until the program has been loaded.
    pub loader_words: u32,
    pub lines: usize,
}

impl Allowance {
    pub fn running_words(&self) -> u32 {
        self.words.next_multiple_of(BLOCK).max(SMALLEST_CORE)
    }

    pub fn loading_words(&self) -> u32 {
        (self.words + self.loader_words)
            .next_multiple_of(BLOCK)
            .max(SMALLEST_CORE)
    }
}

/// A null field leaves the standard limit.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    hundredths: Option<u32>,
    words: Option<u32>,
    shared_words: i64,
    lines: Option<u32>,
}

impl Limits {
    pub fn read(card: &ControlCard) -> Result<Self, Failure> {
        card.take_at_most(4)?;
        let [time, storage, shared, lines] = [0, 1, 2, 3].map(|index| card.field(index));
        let words = read_count(&storage, &storage.text, MOST_WORDS)?;
        if words == Some(0) {
            return Err(storage.refuse(delete::ZERO_STORAGE, "an activity needs some core"));
        }
        let (sign, magnitude) = match shared.text.strip_prefix('-') {
            Some(magnitude) => (-1, magnitude),
            None => (1, &*shared.text),
        };
        let shared_words = read_count(&shared, magnitude, MOST_WORDS)?.unwrap_or(0);
        let what = "the time, in hundredths of an hour,";
        Ok(Self {
            hundredths: time.optional_number(1..=999, delete::IMPROPER_DECK, what)?,
            words,
            shared_words: sign * i64::from(shared_words),
            lines: read_count(&lines, &lines.text, MOST_LINES)?,
        })
    }

    pub fn apply(self, allowance: &mut Allowance) {
        if let Some(hundredths) = self.hundredths {
            allowance.time = HUNDREDTH_OF_AN_HOUR * hundredths.into();
        }
        allowance.words = self.words.unwrap_or(allowance.words);
        allowance.lines = self.lines.map_or(allowance.lines, |lines| lines as usize);
        if allowance.loader_words > 0 {
            let unshared = i64::from(LOADER_WORDS) - self.shared_words;
            allowance.loader_words = unshared.max(0) as u32;
        }
    }
}

/// A number, which a K multiplies by 1,024.
fn read_count(field: &Field, text: &str, most: u32) -> Result<Option<u32>, Failure> {
    if text.is_empty() {
        return Ok(None);
    }
    let (digits, unit) = text
        .strip_suffix('K')
        .map_or((text, 1), |digits| (digits, BLOCK));
    let count = digits
        .parse()
        .ok()
        .and_then(|count| unit.checked_mul(count));
    match count {
        Some(count) if count <= most => Ok(Some(count)),
        _ => {
            let explanation = format!("a number up to {most}, such as 5000 or 16K, belongs here");
            Err(field.refuse(delete::IMPROPER_DECK, explanation))
        }
    }
}

#[cfg(test)]
mod tests {
    use simrun_ge635::character::CARD_CODE;

    use super::*;

    fn allowance(operands: &str) -> Allowance {
        let card = CARD_CODE
            .card(&format!("$      LIMITS  {operands}"))
            .unwrap();
        let mut allowance = Purpose::Execute.standard_limits();
        Limits::read(&ControlCard::read(&card).unwrap())
            .unwrap()
            .apply(&mut allowance);
        allowance
    }

    /// The example of job flow in chapter 2.
    #[test]
    fn the_loader_is_added_less_what_it_shares() {
        let shared = allowance("5,20000,4000");
        assert_eq!(shared.words + shared.loader_words, 25_000);
        assert_eq!(allowance("5,20000,-1000").loader_words, 10_000);
        assert_eq!(allowance("5,20000,12000").loader_words, 0);
    }

    #[test]
    fn null_fields_keep_the_standard_limits() {
        let nulled = allowance("5,,,5000");
        assert_eq!((nulled.words, nulled.loader_words), (16_384, 9_000));
        assert_eq!(allowance(",100").running_words(), 3_072);
    }
}
