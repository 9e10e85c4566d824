//! The console's binary keys, binary switches and numeric switches (Figure 2).

use simrun_ibm7030::character::{iqs, pack};
use simrun_ibm7030::{BitString, Bits, Word};

use crate::glossary::verb;

pub const COLUMNS: usize = 16;
const BINARY_SWITCHES: u32 = 32;
const DIGIT_BITS: u32 = 4;
/// How a column with no digit reads.
const NO_DIGIT: u8 = 0xF;
/// Ten words, with the end byte.
const LONGEST_MESSAGE: usize = 79;

#[derive(Clone, Debug, Default)]
pub struct Panel {
    pub keys: Word,
    switches: Word,
    numbers: [Option<u8>; COLUMNS],
}

/// One bank, set anew: whatever is not named is off or blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    Keys(Word),
    Switches(Word),
    Numbers([Option<u8>; COLUMNS]),
}

/// A word with these bits on, if all are below `limit`.
pub fn bits(mut numbers: impl Iterator<Item = u8>, limit: u32) -> Option<Word> {
    numbers.try_fold(0, |word, number| {
        (u32::from(number) < limit).then(|| word | Bits::one(number.into()).mask())
    })
}

impl Setting {
    pub fn parse(control: &str, values: &[&str]) -> Option<Self> {
        let numbered = |limit| {
            let numbers: Option<Vec<u8>> = values.iter().map(|it| it.parse().ok()).collect();
            bits(numbers?.into_iter(), limit)
        };
        match control {
            verb!(KEYS) => numbered(Word::BITS).map(Self::Keys),
            verb!(SWITCHES) => numbered(BINARY_SWITCHES).map(Self::Switches),
            verb!(NUMBERS) => Self::numbers(&values.concat().replace('.', "")),
            _ => None,
        }
    }

    /// From column 1, with `-` for a blank.
    fn numbers(text: &str) -> Option<Self> {
        let mut columns = [None; COLUMNS];
        for (index, typed) in text.chars().enumerate() {
            *columns.get_mut(index)? = match typed {
                '-' => None,
                _ => Some(typed.to_digit(10)? as u8),
            };
        }
        Some(Self::Numbers(columns))
    }
}

impl Panel {
    pub fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Keys(keys) => self.keys = keys,
            Setting::Switches(switches) => self.switches = switches,
            Setting::Numbers(numbers) => self.numbers = numbers,
        }
    }

    pub fn key(&self, number: u32) -> bool {
        Bits::one(number).is_set(self.keys)
    }

    pub fn switch(&self, number: u32) -> bool {
        Bits::one(number).is_set(self.switches)
    }

    /// The number in columns `first` to `last`, counted from 1; `None` if any is blank or too
    /// large a digit.
    pub fn number(&self, first: usize, last: usize, radix: u32) -> Option<u32> {
        self.numbers[first - 1..last]
            .iter()
            .try_fold(0, |number, &digit| {
                let digit = digit.map(u32::from).filter(|&digit| digit < radix)?;
                Some(number * radix + digit)
            })
    }

    /// In decimal, with blanks as zeros.
    pub fn count(&self, first: usize, last: usize) -> u32 {
        let digits = (first..=last).map(|column| self.number(column, column, 10));
        digits.fold(0, |number, digit| number * 10 + digit.unwrap_or(0))
    }

    /// What a read of the console gives: three words from the panel, and then any message.
    pub fn read(&self, message: Option<&str>) -> Vec<Word> {
        let digits = self.numbers.map(|digit| digit.unwrap_or(NO_DIGIT).into());
        let digits = BitString::from_fields(digits, DIGIT_BITS).field(0, Word::BITS);
        let mark = if message.is_some() { u8::MAX } else { iqs::END };
        let mut words = vec![self.keys, digits, self.switches | Word::from(mark)];
        if let Some(message) = message {
            let codes = message.chars().map(|c| iqs::code(c).unwrap_or(iqs::BLANK));
            words.extend(pack(
                codes.take(LONGEST_MESSAGE).chain([iqs::END]),
                iqs::BLANK,
            ));
        }
        words
    }
}
