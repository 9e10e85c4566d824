//! The 7152 operator's console: three words of keys, switches and lights, and then the
//! typewriter (the manual, pages 149 to 156).

use simrun_peripherals::{Time, Typewriter};

use super::control;
use super::unit::{Condition, Ending};
use crate::character::{bytes, iqs, pack};
use crate::{Bits, Word};

const CHARACTERS_PER_SECOND: u64 = 10;
const PANEL_WORDS: usize = 3;
const TAB_STOP: usize = 8;
/// With no digit key down, a column of the numerical switches reads as all ones.
const NO_DIGITS: Word = Word::MAX;
/// The end of the third word read says whether the keyboard follows.
const LAST_BYTE: Bits = Bits::span(56, 63);

#[derive(Clone, Debug)]
pub struct Console {
    pub drive: Typewriter,
    /// What a read gives: the binary keys, the numerical switches and the binary switches.
    pub switches: [Word; PANEL_WORDS],
    /// What the last write showed: the key lights, the numerical display and the binary lights.
    pub lights: [Word; PANEL_WORDS],
}

impl Default for Console {
    fn default() -> Self {
        Self {
            drive: Typewriter::new(CHARACTERS_PER_SECOND),
            switches: [0, NO_DIGITS, 0],
            lights: [0; PANEL_WORDS],
        }
    }
}

impl Console {
    pub(super) fn read(&mut self, now: Time) -> (Vec<Word>, Ending) {
        let typed = self.drive.read_line(now);
        let [keys, digits, switches] = self.switches;
        let mark = if typed.is_some() { u8::MAX } else { iqs::END };
        let mut words = vec![keys, digits, LAST_BYTE.put(switches, mark.into())];
        let Some((line, at)) = typed else {
            return (words, Ending::prompt(now, Condition::Normal));
        };
        let codes = line
            .chars()
            .map(|typed| iqs::code(typed).unwrap_or(iqs::BLANK));
        words.extend(pack(codes.chain([iqs::END]), iqs::BLANK));
        (words, Ending::normal(at))
    }

    pub(super) fn is_full(block: &[Word]) -> bool {
        let last = block.last().filter(|_| block.len() > PANEL_WORDS);
        last.is_some_and(|word| word.to_be_bytes().contains(&iqs::END))
    }

    pub(super) fn write(&mut self, now: Time, block: &[Word]) -> Ending {
        self.lights = std::array::from_fn(|word| block.get(word).copied().unwrap_or(0));
        let message = bytes(block.get(PANEL_WORDS..).unwrap_or_default());
        let message: Vec<u8> = message.take_while(|&code| code != iqs::END).collect();
        let mut ending = Ending::prompt(now, Condition::Normal);
        for line in message.split(|&code| code == iqs::RETURN).map(typed) {
            if !line.trim().is_empty() {
                ending.at = self.drive.type_out(now, &line);
            }
        }
        ending
    }

    pub(super) fn control(now: Time, code: u8) -> Ending {
        match code {
            control::GONG => Ending::prompt(now, Condition::Normal),
            _ => Ending::of_light(now, code),
        }
    }
}

/// A character typed over another replaces it.
fn typed(codes: &[u8]) -> String {
    let mut line = String::new();
    for &code in codes {
        match code {
            iqs::TAB => line += &" ".repeat(TAB_STOP - line.len() % TAB_STOP),
            iqs::BACKSPACE => line.truncate(line.len().saturating_sub(1)),
            _ => line.push(iqs::glyph(code).unwrap_or(' ')),
        }
    }
    line
}
