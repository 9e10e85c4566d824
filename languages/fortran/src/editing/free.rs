//! Values that stand in no fixed columns, as NAMELIST and `READ *` have them.

use super::{Stop, field, numeral};
use crate::glossary::fault;
use crate::{Target, Type, Words};

const INTEGER_WIDTH: usize = 11;

pub fn write(target: &dyn Target, kind: Type, words: Words) -> String {
    let real = |kind, words| {
        let digits = target.significant_digits(kind);
        let letter = if kind == Type::Double { 'D' } else { 'E' };
        let text = numeral::Real::new(target, kind, words).exponential(digits, 0, letter);
        format!(
            "{text:>width$}",
            width = "-0.".len() + digits + numeral::EXPONENT_WIDTH
        )
    };
    match kind {
        Type::Integer => format!(
            "{:>INTEGER_WIDTH$}",
            numeral::integer(target.decode(kind, words))
        ),
        Type::Logical => if target.is_true(words) { "T" } else { "F" }.to_owned(),
        Type::Real | Type::Double => real(kind, words),
        Type::Complex => {
            let [first, second] = words.map(|part| real(Type::Real, [part, 0]));
            format!("({first},{second})")
        }
    }
}

/// A run of characters with no separator in it.
#[derive(Clone, Debug)]
pub struct Token {
    pub text: String,
    column: usize,
    width: usize,
}

impl Token {
    pub fn bad(&self, fault: &str) -> Stop {
        let Self {
            text,
            column,
            width,
        } = self;
        Stop::BadData {
            column: *column,
            width: *width,
            problem: fault!(COLUMN, text, column, fault),
        }
    }

    pub fn read(&self, target: &dyn Target, kind: Type) -> Result<Words, Stop> {
        let real = |kind, text: &str| field::encode(target, kind, numeral::parse_real(text, 0, 0));
        let text = self.text.as_str();
        let words = match kind {
            Type::Integer => field::encode(target, kind, numeral::parse_integer(text)),
            Type::Real | Type::Double => real(kind, text),
            Type::Logical => field::logical(target, text),
            Type::Complex => {
                let inside = text
                    .strip_prefix('(')
                    .and_then(|text| text.strip_suffix(')'));
                let parts = inside.and_then(|inside| inside.split_once(','));
                parts
                    .ok_or("is not two numbers in parentheses")
                    .and_then(|(first, second)| {
                        Ok([real(Type::Real, first)?[0], real(Type::Real, second)?[0]])
                    })
            }
        };
        words.map_err(|fault| self.bad(fault))
    }
}

/// A record being read.
#[derive(Clone, Debug, Default)]
pub struct Record {
    characters: Vec<char>,
    /// From 0.
    pub column: usize,
    /// What is left of `n*value`.
    repeated: Option<(u32, Token)>,
}

impl Record {
    pub fn new(text: &str) -> Self {
        Self {
            characters: text.chars().collect(),
            ..Self::default()
        }
    }

    pub fn take(&mut self, width: usize) -> Vec<char> {
        let rest = self.characters.iter().skip(self.column).copied();
        self.column += width;
        rest.chain(std::iter::repeat(' ')).take(width).collect()
    }

    fn peek(&self) -> Option<char> {
        self.characters.get(self.column).copied()
    }

    fn skip(&mut self, separators: &str) {
        while self
            .peek()
            .is_some_and(|character| separators.contains(character))
        {
            self.column += 1;
        }
    }

    /// Passes the mark if it is the next character other than a blank.
    pub fn accept(&mut self, mark: char) -> bool {
        self.skip(" ");
        let is_there = self.peek() == Some(mark);
        self.column += usize::from(is_there);
        is_there
    }

    pub fn token(&mut self) -> Option<Token> {
        self.skip(" ,");
        let (start, mut text, mut is_enclosed) = (self.column, String::new(), false);
        while let Some(character) = self.peek() {
            // The blank in `0.5E 01` is a plus sign.
            let is_in_exponent = text.ends_with(['E', 'D'])
                && !text.starts_with(char::is_alphabetic)
                && text.contains(|c: char| c.is_ascii_digit());
            match character {
                ' ' if is_enclosed || is_in_exponent => {}
                ' ' | ',' | '=' | '$' if !is_enclosed && !text.is_empty() => break,
                _ => text.push(character),
            }
            is_enclosed = character == '(' || is_enclosed && character != ')';
            self.column += 1;
        }
        let (column, width) = (start + 1, self.column - start);
        (width > 0).then_some(Token {
            text,
            column,
            width,
        })
    }

    /// The next token, where `n*value` stands for that many.
    pub fn value(&mut self) -> Option<Token> {
        let (count, token) = self.repeated.take().or_else(|| {
            let mut token = self.token()?;
            let counted = token.text.split_once('*');
            let counted =
                counted.and_then(|(count, value)| Some((count.parse().ok()?, value.to_owned())));
            let Some((count @ 1.., value)) = counted else {
                return Some((1, token));
            };
            token.text = value;
            Some((count, token))
        })?;
        self.repeated = (count > 1).then(|| (count - 1, token.clone()));
        Some(token)
    }
}
