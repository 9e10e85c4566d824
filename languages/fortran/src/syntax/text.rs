//! A statement with its blanks taken out. Only Hollerith and quoted text keep theirs, so each of
//! those becomes one mark.

use crate::diagnostic::{Checked, Position};
use crate::glossary::complaint;

/// Stands for a Hollerith constant or quoted text.
pub const LITERAL: u8 = 1;
/// Stands for any character outside ASCII.
const FOREIGN: u8 = b'?';

#[derive(Clone, Debug)]
pub struct Literal {
    /// Of its mark.
    pub index: usize,
    pub text: String,
    pub is_quoted: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub bytes: Vec<u8>,
    /// One for each byte, and one for the end.
    pub positions: Vec<Position>,
    pub literals: Vec<Literal>,
}

type Punched<'a> = &'a [(char, Position)];

impl Text {
    pub fn new(punched: Punched) -> Checked<Self> {
        let mut text = Self::default();
        let mut rest = punched;
        while let [(character, at), following @ ..] = rest {
            rest = following;
            match character {
                ' ' => {}
                '\'' | '"' => rest = text.quoted(*character, *at, rest)?,
                'H' if text.count_start().is_some() => rest = text.hollerith(rest)?,
                _ => text.push(u8::try_from(*character).ok().filter(u8::is_ascii), *at),
            }
        }
        let last = punched.iter().rfind(|(character, _)| *character != ' ');
        let end = last.or(punched.first()).map(|&(_, at)| at);
        let Position { card, column } = end.unwrap_or_default();
        let column = column + usize::from(last.is_some());
        text.positions.push(Position { card, column });
        Ok(text)
    }

    fn push(&mut self, byte: Option<u8>, at: Position) {
        let byte = byte.filter(|&byte| byte != LITERAL);
        self.bytes.push(byte.unwrap_or(FOREIGN));
        self.positions.push(at);
    }

    fn push_literal(&mut self, text: String, is_quoted: bool, at: Position) {
        self.literals.push(Literal {
            index: self.bytes.len(),
            text,
            is_quoted,
        });
        self.bytes.push(LITERAL);
        self.positions.push(at);
    }

    /// Where the digits that end the text begin, if a constant could stand there.
    fn count_start(&self) -> Option<usize> {
        let before = self.bytes.iter().rposition(|byte| !byte.is_ascii_digit())?;
        let is_possible = match self.bytes[before] {
            // A repeat count in DATA, but not the length in REAL*8 H.
            b'*' => self.bytes.contains(&b'/'),
            byte => b"(,/=.+-".contains(&byte),
        };
        (is_possible && before + 1 < self.bytes.len()).then_some(before + 1)
    }

    fn hollerith<'a>(&mut self, rest: Punched<'a>) -> Checked<Punched<'a>> {
        let start = self.count_start().unwrap_or_default();
        let at = self.positions[start];
        let count = String::from_utf8_lossy(&self.bytes[start..]).parse();
        let count = count.unwrap_or(usize::MAX);
        if count == 0 {
            return at.fail(complaint!(HOLLERITH_CONSTANT_NEEDS));
        }
        let Some((characters, rest)) = rest.split_at_checked(count) else {
            return at.fail(complaint!(COUNT_HOLLERITH_CONSTANT));
        };
        self.bytes.truncate(start);
        self.positions.truncate(start);
        self.push_literal(characters.iter().map(|&(c, _)| c).collect(), false, at);
        Ok(rest)
    }

    fn quoted<'a>(
        &mut self,
        quote: char,
        at: Position,
        mut rest: Punched<'a>,
    ) -> Checked<Punched<'a>> {
        let mut text = String::new();
        loop {
            rest = match rest {
                [] => return at.fail(complaint!(QUOTED_TEXT_NEVER)),
                [(first, _), (second, _), rest @ ..] if [*first, *second] == [quote; 2] => {
                    text.push(quote);
                    rest
                }
                [(first, _), rest @ ..] if *first == quote => {
                    self.push_literal(text, true, at);
                    return Ok(rest);
                }
                [(first, _), rest @ ..] => {
                    text.push(*first);
                    rest
                }
            };
        }
    }

    /// The index of the parenthesis that closes the one at `open`.
    pub fn closing(&self, open: usize) -> Option<usize> {
        self.find_outside(open + 1, b')')
    }

    /// The next `wanted` from `start` on that is in no further parentheses, and before any
    /// parenthesis that was open at `start` closes.
    pub fn find_outside(&self, start: usize, wanted: u8) -> Option<usize> {
        let mut depth = 0_usize;
        for (index, &byte) in self.bytes.iter().enumerate().skip(start) {
            match byte {
                _ if byte == wanted && depth == 0 => return Some(index),
                b'(' => depth += 1,
                b')' => depth = depth.checked_sub(1)?,
                _ => {}
            }
        }
        None
    }

    pub fn check_parentheses(&self) -> Checked<()> {
        let mut open = Vec::new();
        for (&byte, &at) in self.bytes.iter().zip(&self.positions) {
            match byte {
                b'(' => open.push(at),
                b')' if open.pop().is_none() => {
                    return at.fail(complaint!(RIGHT_PARENTHESIS_CLOSES));
                }
                _ => {}
            }
        }
        let unclosed = |at: &Position| at.fail(complaint!(LEFT_PARENTHESIS_NEVER));
        open.last().map_or(Ok(()), unclosed)
    }
}
