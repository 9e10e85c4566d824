//! FILL of an array row, and of a file's names.

use simrun_b5500::character::{BLANK, encode};
use simrun_b5500::object::{BlockControl, Communicate};
use simrun_b5500::{Syllable, Word};

use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;

const LONGEST_ROW: usize = 1023;
/// Multi-file name, file name, reel, date, cycle and type.
const FILE_VALUES: usize = 6;

impl Compiler<'_> {
    pub(super) fn fill_statement(&mut self) -> Parsed {
        self.advance();
        if self.at_file() {
            return self.fill_file();
        }
        if !self.at_array() {
            return Err(self.expected_identifier(300, "an array row or a file after FILL"));
        }
        self.row(304)?;
        self.expect(Kind::With, 301, "WITH after the row")?;
        if self.at_word("INQUIRY") {
            return Err(self.not_provided(302, "FILL WITH INQUIRY"));
        }
        let segment = self.start_segment();
        let mut words = Vec::new();
        self.fill_values(&mut words)?;
        self.close_data_segment(segment, words, None);
        self.code.integer(segment.into());
        self.code.communicate(Communicate::Fill, 2);
        Ok(())
    }

    fn fill_values(&mut self, words: &mut Vec<Word>) -> Parsed {
        loop {
            if let Some(count) = self.small_integer()
                && self.peek() == Kind::LeftParenthesis
            {
                self.advance();
                self.advance();
                let mut group = Vec::new();
                self.nested(|compiler| compiler.fill_values(&mut group))?;
                self.close_parenthesis(104)?;
                words.extend(group.repeat(count.into()));
            } else {
                self.fill_value(words)?;
            }
            if words.len() > LONGEST_ROW {
                return Err(self.fail(305, complaint!(FILL_MOST_1023)));
            }
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    fn fill_value(&mut self, words: &mut Vec<Word>) -> Parsed {
        let negative = !self.eat(Kind::Plus) && self.eat(Kind::Minus);
        let octal_digits = self
            .token
            .text
            .strip_prefix("OCT")
            .filter(|digits| digits.len() <= 16);
        match (self.token.kind, octal_digits) {
            (Kind::Number(word), _) => words.push(word.with_bit(1, negative || word.is_negative())),
            (Kind::String, _) if !negative => {
                let mut text = encode(&self.token.text);
                if text.len() > 8 {
                    text.resize(text.len().next_multiple_of(8), BLANK);
                }
                words.extend(text.chunks(8).map(Word::from_characters));
            }
            (Kind::Identifier, Some(digits)) if !negative => match u64::from_str_radix(digits, 8) {
                Ok(bits) => words.push(Word::new(bits)),
                Err(_) => {
                    return Err(self.fail(303, &complaint!(NOT_OCTAL_NUMBER, self.token)));
                }
            },
            _ => return Err(self.expected(302, "a number, a string, or OCT and up to 16 digits")),
        }
        self.advance();
        Ok(())
    }

    /// A `*`, or a value left out, leaves that part of the file's label as it is.
    fn fill_file(&mut self) -> Parsed {
        self.code.op(Syllable::MKS);
        self.file_designator(300)?;
        self.expect(Kind::With, 301, "WITH after the file")?;
        let mut more = true;
        for index in 1..=FILE_VALUES {
            if more && !self.eat(Kind::Star) {
                self.arithmetic()?;
            } else {
                self.code.integer(-1);
            }
            more = more && index < FILE_VALUES && self.eat(Kind::Comma);
        }
        self.block_control(BlockControl::FillFile);
        Ok(())
    }
}
