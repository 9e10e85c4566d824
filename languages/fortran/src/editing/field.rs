//! One item to or from one field. The code, not the item's type, says what the bits mean.

use super::format::Field;
use super::numeral;
use crate::{Number, Target, Type, Words};

impl Field {
    /// Supplies the width of a bare A, and turns G into the code for an item that is not real.
    pub fn suited_to(mut self, kind: Type, target: &dyn Target) -> Self {
        match (self.code, kind) {
            ('A', _) if self.width == 0 => self.width = kind.words() * target.characters_per_word(),
            ('G', Type::Integer) => self.code = 'I',
            ('G', Type::Logical) => self.code = 'L',
            _ => {}
        }
        self
    }

    /// What does not fit is lost from the left.
    pub fn fit(self, text: &str) -> String {
        let kept = text
            .chars()
            .skip(text.chars().count().saturating_sub(self.width));
        format!("{:>width$}", String::from_iter(kept), width = self.width)
    }

    pub fn write(self, target: &dyn Target, kind: Type, words: Words, scale: i32) -> String {
        let real = || numeral::Real::new(target, precision(kind), words);
        let text = match self.code {
            'I' => numeral::integer(target.decode(Type::Integer, words)),
            'F' => real().fixed(self.decimals, scale),
            'G' => real().general(self.decimals, scale),
            'L' => if target.is_true(words) { "T" } else { "F" }.to_owned(),
            'O' => self.octal(target, words),
            'A' => {
                let characters = words[..kind.words()]
                    .iter()
                    .flat_map(|&word| target.unpack(word));
                characters.take(self.width).collect()
            }
            letter => real().exponential(self.decimals, scale, letter),
        };
        self.fit(&text)
    }

    /// An INTEGER that has no room for every bit is a signed number.
    fn octal(self, target: &dyn Target, words: Words) -> String {
        let digits = target.word_bits().div_ceil(3) as usize;
        let value = target.decode(Type::Integer, words);
        let as_integer = target.encode(Type::Integer, value);
        if self.width >= digits || as_integer.is_none_or(|[word, _]| word != words[0]) {
            return format!("{:0digits$o}", words[0]);
        }
        let sign = if value.negative { "-" } else { "" };
        format!(
            "{sign}{:o}",
            value.to_integer().unwrap_or_default().unsigned_abs()
        )
    }

    /// An error says what is wrong with the text.
    pub fn read(
        self,
        target: &dyn Target,
        kind: Type,
        field: &[char],
        scale: i32,
    ) -> Result<Words, &'static str> {
        if self.code == 'A' {
            let kept = kind.words() * target.characters_per_word();
            return Ok(target.text_value(kind, &field[field.len().saturating_sub(kept)..]));
        }
        let text: String = field.iter().collect();
        let text = text.trim_start();
        // Other blanks are zeros, and a field of blanks is minus zero.
        let digits = if text.is_empty() {
            "-0".to_owned()
        } else {
            text.replace(' ', "0")
        };
        match self.code {
            'L' => logical(target, text),
            'O' => octal(target, &digits),
            'I' => encode(target, Type::Integer, numeral::parse_integer(&digits)),
            _ => {
                let value = numeral::parse_real(&digits, self.decimals, scale);
                encode(target, precision(kind), value)
            }
        }
    }
}

fn precision(kind: Type) -> Type {
    if kind == Type::Double {
        kind
    } else {
        Type::Real
    }
}

pub fn encode(
    target: &dyn Target,
    kind: Type,
    value: Option<Number>,
) -> Result<Words, &'static str> {
    let wanted = if kind == Type::Integer {
        "is not an integer"
    } else {
        "is not a number"
    };
    target
        .encode(kind, value.ok_or(wanted)?)
        .ok_or("is too large for the machine")
}

pub fn logical(target: &dyn Target, text: &str) -> Result<Words, &'static str> {
    match text.trim_start_matches('.').chars().next() {
        Some('T') => Ok(target.truth(true)),
        Some('F') | None => Ok(target.truth(false)),
        Some(_) => Err("is neither T nor F"),
    }
}

fn octal(target: &dyn Target, text: &str) -> Result<Words, &'static str> {
    let (negative, digits) = numeral::split_sign(text);
    let bits = u128::from_str_radix(digits, 8).or(Err("is not an octal number"))?;
    target.octal(negative, bits).ok_or("does not fit in a word")
}
