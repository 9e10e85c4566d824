//! Tokens, and the parser's ways of stepping through them.

use simrun_b5500::Word;

use super::number::Numeral;
use super::{Kind, Position, Token};
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::symbols::Meaning;

/// The longest identifier, number or string.
const LONGEST_TOKEN: usize = 63;

/// Which identifiers are replaced by their DEFINE text.
#[derive(Clone, Copy, PartialEq)]
enum Expand {
    All,
    /// The identifier is about to be declared, and so hides a DEFINE of an outer block.
    OfThisBlock,
}

impl Compiler<'_> {
    /// Steps to the next token, and returns the one that was current.
    pub fn advance(&mut self) -> Token {
        self.step(Expand::All)
    }

    /// Like `advance`, where the next token is an identifier that is being declared.
    pub fn advance_to_new_name(&mut self) -> Token {
        self.step(Expand::OfThisBlock)
    }

    fn step(&mut self, expand: Expand) -> Token {
        let next = match self.peeked.take() {
            Some(token) => token,
            None => self.scan(expand),
        };
        self.replace_token(next)
    }

    fn replace_token(&mut self, next: Token) -> Token {
        (self.previous, self.previous_kind) = (self.token.at, self.token.kind);
        self.code.card = self.token.at.card;
        std::mem::replace(&mut self.token, next)
    }

    /// The kind of the token after the current one.
    pub fn peek(&mut self) -> Kind {
        if self.peeked.is_none() {
            self.peeked = Some(self.scan(Expand::All));
        }
        self.peeked
            .as_ref()
            .map_or(Kind::EndOfDeck, |next| next.kind)
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    /// Steps over the comma before another identifier to declare.
    pub fn eat_comma_before_new_name(&mut self) -> bool {
        let found = self.at(Kind::Comma);
        if found {
            self.advance_to_new_name();
        }
        found
    }

    /// Whether the current token is `word`, one that has a meaning here without being reserved.
    pub fn at_word(&self, word: &str) -> bool {
        self.at(Kind::Identifier) && &*self.token.text == word
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Kind::Identifier)
    }

    /// Steps over a token of `kind`, or reports error `number`, saying what was `wanted`.
    pub fn expect(&mut self, kind: Kind, number: u16, wanted: &str) -> Parsed {
        if self.eat(kind) {
            Ok(())
        } else {
            Err(self.expected(number, wanted))
        }
    }

    /// The current token's value, if it is an integer from 0 to 1023.
    pub fn small_integer(&self) -> Option<u16> {
        match self.token.kind {
            Kind::Number(word) if word.bits() < 1024 => Some(word.bits() as u16),
            _ => None,
        }
    }

    pub fn eat_small_integer(&mut self) -> Option<u16> {
        let value = self.small_integer()?;
        self.advance();
        Some(value)
    }

    /// Steps over END and the words that follow it as a comment.
    pub fn advance_past_end(&mut self) {
        while self.peeked.is_none() && self.source.peek_visible().is_some() {
            let at = self.source.position();
            let word = self.source.word();
            let kind = Kind::of_word(&word);
            if matches!(kind, Kind::End | Kind::Else | Kind::Until) {
                let text = word.into();
                self.peeked = Some(Token { kind, text, at });
            } else if word.is_empty() && self.source.eat('.') {
                let (kind, text) = (Kind::Period, ".".into());
                self.peeked = Some(Token { kind, text, at });
            } else if word.is_empty() {
                break;
            }
        }
        self.advance();
    }

    fn scan(&mut self, expand: Expand) -> Token {
        loop {
            let first = self.source.peek_visible();
            let at = self.source.position();
            let (kind, text) = match first {
                None => (Kind::EndOfDeck, String::new()),
                Some('A'..='Z') => match self.scan_word(at, expand) {
                    Some(word) => word,
                    None => continue,
                },
                Some('$') if self.source.expansion_depth() == 0 => {
                    self.source.obey_option_card();
                    continue;
                }
                Some('0'..='9' | '@') => self.scan_number(at, false),
                Some(character) => {
                    self.source.bump();
                    self.scan_after(character, at)
                }
            };
            let text = text.into();
            return Token { kind, text, at };
        }
    }

    /// `None` when the word began a comment or called a DEFINE.
    fn scan_word(&mut self, at: Position, expand: Expand) -> Option<(Kind, String)> {
        let mut word = self.source.word();
        if word.len() > LONGEST_TOKEN {
            word.truncate(LONGEST_TOKEN);
            self.report_at(141, at, &word, complaint!(IDENTIFIER_MORE_63));
        }
        let kind = match Kind::of_word(&word) {
            Kind::Comment => {
                self.skip_comment();
                return None;
            }
            Kind::Identifier => match self.symbols.find(&word) {
                Some(symbol) => match &symbol.meaning {
                    Meaning::Define(define)
                        if expand == Expand::All || symbol.level == self.symbols.level() =>
                    {
                        let define = define.clone();
                        self.call_define(&word, &define, at);
                        return None;
                    }
                    _ => Kind::Identifier,
                },
                None if expand == Expand::All => {
                    Kind::of_spelling(&word).unwrap_or(Kind::Identifier)
                }
                None => Kind::Identifier,
            },
            reserved => reserved,
        };
        Some((kind, word))
    }

    pub(super) fn skip_comment(&mut self) {
        while self.source.take().is_some_and(|character| character != ';') {}
    }

    /// The token that begins with the special character `first`, which has been read.
    fn scan_after(&mut self, first: char, at: Position) -> (Kind, String) {
        match first {
            '"' => (Kind::String, self.scan_string(at)),
            ':' if self.source.eat_visible('=') => (Kind::Assign, ":=".to_owned()),
            '.' if self.source.peek().is_some_and(|c| c.is_ascii_digit()) => {
                self.scan_number(at, true)
            }
            // `)"any text"(` is a comma.
            ')' if self.source.eat_visible('"') => {
                self.source.take_while(|character| character != '"');
                if !(self.source.eat('"') && self.source.eat_visible('(')) {
                    let message = complaint!(TEXT_BETWEEN_TWO);
                    self.report_at(141, at, ")", message);
                }
                (Kind::Comma, ",".to_owned())
            }
            _ => (Kind::of_character(first), first.to_string()),
        }
    }

    /// The string after an opening quote. Its first character may itself be a quote.
    pub(super) fn scan_string(&mut self, at: Position) -> String {
        let mut text: String = self.source.take().into_iter().collect();
        for _ in 1..LONGEST_TOKEN {
            text.extend(self.source.take_if(|character| character != '"'));
        }
        if !self.source.eat('"') {
            let message = complaint!(STRING_NO_CLOSING);
            self.report_at(141, at, "\"", message);
        }
        text
    }

    fn scan_number(&mut self, at: Position, after_point: bool) -> (Kind, String) {
        let digits = |compiler: &mut Self| compiler.source.take_while(|c| c.is_ascii_digit());
        let mut text = if after_point {
            String::new()
        } else {
            digits(self)
        };
        if let Some(word) = self.scan_digit_string(&text) {
            return (Kind::Number(word), text);
        }
        if after_point || self.source.eat_visible('.') {
            text = format!("{text}.{}", digits(self));
        }
        if self.source.eat_visible('@') {
            text.push('@');
            self.source.peek_visible();
            text.extend(self.source.take_if(|sign| matches!(sign, '+' | '-')));
            self.source.peek_visible();
            let exponent = digits(self);
            if exponent.is_empty() {
                self.report_at(47, at, &text, complaint!(INTEGER_FOLLOW_NUMBER));
            }
            text += &exponent;
        }
        let value = if text.len() > LONGEST_TOKEN {
            text.truncate(LONGEST_TOKEN);
            self.report_at(141, at, &text, complaint!(NUMBER_MORE_63));
            Word::ZERO
        } else {
            Numeral::new(&text).single().unwrap_or_else(|| {
                let message = complaint!(TOO_LARGE_TOO, text);
                self.report_at(269, at, &text, &message);
                Word::ZERO
            })
        };
        (Kind::Number(value), text)
    }

    /// An octal `3"777"` or hexadecimal `4"1FF"` constant, whose `prefix` has been read.
    fn scan_digit_string(&mut self, prefix: &str) -> Option<Word> {
        let (radix, most_digits) = match prefix {
            "3" => (8, 16),
            "4" => (16, 12),
            _ => return None,
        };
        if self.source.peek() != Some('"') {
            return None;
        }
        let rest = self.source.rest_of_line();
        let (digits, _) = rest.strip_prefix('"')?.split_once('"')?;
        if digits.len() > most_digits || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let value = u64::from_str_radix(digits, radix).ok()?;
        (0..digits.len() + 2).for_each(|_| self.source.bump());
        Some(Word::new(value))
    }
}
