//! Formats, which are read character by character and stored in data segments.

use simrun_b5500::Word;
use simrun_b5500::character::encode;
use simrun_b5500::object::{Count, Editing, Phrase};
use simrun_b5500::syllable::Relative;

use crate::compiler::{Compiler, Failed, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::symbols::{Bound, Format, Meaning};

const LONGEST_SEGMENT: usize = 1023;
/// A declaration starts another segment once it has this many words.
const FULL_SEGMENT: usize = 256;
const FORMAT_DESCRIPTOR: &str = "*FORMAT DESCRIPTOR*";

fn format_at(index: usize, cell: u16) -> Format {
    Format {
        index: Bound::Fixed(index as i64),
        segment: Relative::R(cell),
    }
}

impl Compiler<'_> {
    pub(super) fn format_declaration(&mut self) -> Parsed {
        let mut more = true;
        while more {
            let (segment, cell) = (self.start_segment(), self.permanent_cell(FORMAT_DESCRIPTOR));
            let mut words = Vec::new();
            while more && words.len() < FULL_SEGMENT {
                let name = self.new_name()?;
                self.declare(&name, Meaning::Format(format_at(words.len(), cell)));
                if !self.at(Kind::LeftParenthesis) {
                    return Err(self.expected(32, &format!("\"(\" after FORMAT {name}")));
                }
                self.format(&mut words)?;
                more = self.eat_comma_before_new_name();
            }
            self.close_data_segment(segment, words, Some(cell));
        }
        Ok(())
    }

    /// The segment ends in a table of where each format starts, so that a subscript that is too
    /// large is an invalid index.
    pub(super) fn switch_format_declaration(&mut self) -> Parsed {
        let (segment, cell) = (self.start_segment(), self.permanent_cell(FORMAT_DESCRIPTOR));
        let name = self.new_name()?;
        self.declare(&name, Meaning::Spoiled);
        self.expect(
            Kind::Assign,
            36,
            &format!("\"←\" after SWITCH FORMAT {name}"),
        )?;
        let (mut words, mut starts) = (Vec::new(), Vec::new());
        while starts.is_empty() || self.eat(Kind::Comma) {
            if !self.at(Kind::LeftParenthesis) {
                return Err(self.expected(37, "\"(\" to begin a format"));
            }
            starts.push(Word::new(words.len() as u64));
            self.format(&mut words)?;
        }
        self.declare(&name, Meaning::SwitchFormat(format_at(words.len(), cell)));
        words.extend(starts);
        if words.len() >= LONGEST_SEGMENT {
            self.fail_on(38, &name, &complaint!(TAKES_MORE_1022, name));
        }
        self.close_data_segment(segment, words, Some(cell));
        Ok(())
    }

    /// Pushes the format `<…>` of a READ or WRITE statement.
    pub fn in_line_format(&mut self) -> Parsed {
        let mut words = Vec::new();
        self.format(&mut words)?;
        self.push_format_words(words);
        Ok(())
    }

    /// Pushes a format of one line that the compiler has made up.
    pub(super) fn push_made_format(&mut self, phrases: &[Phrase]) {
        let mut words = vec![Word::ZERO];
        words.extend(phrases.iter().map(|phrase| phrase.to_word()));
        close_group(&mut words, 0, Count::Fixed(0));
        self.push_format_words(words);
    }

    fn push_format_words(&mut self, words: Vec<Word>) {
        let (segment, cell) = (
            self.reserve_segment(),
            self.permanent_cell(FORMAT_DESCRIPTOR),
        );
        self.close_data_segment(segment, words, Some(cell));
        self.code.literal(0);
        self.code.load(Relative::R(cell));
    }

    /// Adds the format whose opening bracket is the current token to `words`.
    fn format(&mut self, words: &mut Vec<Word>) -> Parsed {
        self.format_string_ran_on = false;
        let outcome = self.phrase_group(Count::Fixed(0), words);
        if outcome.is_err() {
            self.skip_format();
        }
        self.advance();
        outcome
    }

    fn skip_format(&mut self) {
        while self
            .source
            .peek_visible()
            .is_some_and(|character| character != ';')
        {
            if self.source.take() == Some('"') && !self.format_string_ran_on {
                self.format_string();
            }
        }
    }

    /// Reports an error at the next character of the format.
    fn bad_phrase(&mut self, number: u16, explanation: &str) -> Failed {
        let symbol: String = self.source.peek_visible().into_iter().collect();
        let hint = match self.format_string_ran_on {
            true => "; does a string on an earlier card lack its closing quote?",
            false => "",
        };
        self.report_at(
            number,
            self.source.position(),
            &symbol,
            &format!("{explanation}{hint}"),
        );
        Failed
    }

    /// The phrases after an opening bracket, and the closing one.
    fn phrase_group(&mut self, repeat: Count, words: &mut Vec<Word>) -> Parsed {
        let open = words.len();
        words.push(Word::ZERO);
        while !self.source.eat_visible(')') && !self.source.eat_visible('>') {
            if self.source.eat('/') {
                words.push(Phrase::Slash { implied: false }.to_word());
            } else if !self.source.eat(',') {
                self.nested(|compiler| compiler.phrase(words))?;
            }
            if words.len() + 2 > LONGEST_SEGMENT {
                return Err(self.bad_phrase(38, complaint!(FORMAT_TAKES_MORE)));
            }
        }
        close_group(words, open, repeat);
        Ok(())
    }

    fn phrase(&mut self, words: &mut Vec<Word>) -> Parsed {
        let repeat = self.optional_count()?;
        if repeat == Some(Count::Fixed(0)) {
            return Err(self.bad_phrase(136, complaint!(REPEAT_COUNT_FORMAT)));
        }
        if self.source.eat_visible('(') {
            return self.phrase_group(repeat.unwrap_or(Count::Fixed(0)), words);
        }
        let repeat = repeat.unwrap_or(Count::Fixed(1));
        if self.source.eat('"') {
            let open = words.len();
            let phrases = text_phrases(&self.format_string());
            words.extend(phrases.into_iter().map(Phrase::to_word));
            if repeat != Count::Fixed(1) {
                words.insert(open, Word::ZERO);
                close_group(words, open, repeat);
            }
        } else if self.source.eat('S') {
            let negative = !self.source.eat_visible('+') && self.source.eat('-');
            let power = self.count("the scale factor after S")?;
            words.push(Phrase::Scale { negative, power }.to_word());
        } else if self.source.peek() != Some('/') {
            words.push(self.editing_phrase(repeat)?.to_word());
        }
        Ok(())
    }

    /// The text after an opening quote, of any length. Its first character may be a quote.
    fn format_string(&mut self) -> String {
        let first_card = self.source.position().card;
        let mut text: String = self.source.take().into_iter().collect();
        text += &self.source.take_while(|character| character != '"');
        self.format_string_ran_on |= self.source.position().card != first_card;
        self.source.take();
        text
    }

    fn editing_phrase(&mut self, repeat: Count) -> Parsed<Phrase> {
        use Editing::*;
        let at = self.source.position();
        let letter = self.source.peek().unwrap_or(';');
        let letters = "ADEFILORTUVX"
            .chars()
            .zip([A, D, E, F, I, L, O, R, T, U, V, X]);
        let Some((_, editing)) = letters.into_iter().find(|&(known, _)| known == letter) else {
            let message = match letter {
                ';' => complaint!(FORMAT_LACKS_CLOSING).to_owned(),
                _ => complaint!(DOES_NOT_BEGIN, letter),
            };
            return Err(self.bad_phrase(136, &message));
        };
        self.source.bump();
        let width = match editing {
            D | O => Count::Fixed(8),
            U => self.optional_count()?.unwrap_or(Count::Fixed(0)),
            _ => self.count(&format!("a field width after {letter}, as in {letter}10"))?,
        };
        let places = if matches!(editing, E | F | R | U | V) && self.source.eat_visible('.') {
            self.count("the number of decimal places")?
        } else if matches!(editing, E | F | R) {
            let message = complaint!(NEEDS_DECIMAL_PLACES, letter, letter);
            return Err(self.bad_phrase(136, &message));
        } else {
            Count::Fixed(0)
        };
        if let Some((number, problem)) = phrase_problem(editing, width, places) {
            let symbol = letter.to_string();
            self.report_at(number, at, &symbol, &complaint!(PHRASE, letter, problem));
        }
        Ok(Phrase::Edit {
            editing,
            repeat,
            width,
            places,
        })
    }

    fn optional_count(&mut self) -> Parsed<Option<Count>> {
        if self.source.eat_visible('*') {
            return Ok(Some(Count::FromList));
        }
        let digits = self
            .source
            .take_while(|character| character.is_ascii_digit());
        match digits.parse() {
            Ok(value @ ..1024) => Ok(Some(Count::Fixed(value))),
            _ if digits.is_empty() => Ok(None),
            _ => Err(self.bad_phrase(140, complaint!(NUMBER_FORMAT_NOT))),
        }
    }

    fn count(&mut self, wanted: &str) -> Parsed<Count> {
        let count = self.optional_count()?;
        count.ok_or_else(|| self.bad_phrase(137, &format!("expected {wanted}")))
    }
}

/// The error number and the trouble, if a phrase's numbers do not go together.
fn phrase_problem(editing: Editing, width: Count, places: Count) -> Option<(u16, &'static str)> {
    use Count::Fixed;
    use Editing::*;
    match (editing, width, places) {
        (T, Fixed(0), _) => Some((136, "names column 0; columns count from 1")),
        (X | T, ..) => None,
        (_, Fixed(64..), _) => Some((163, "is wider than 63 characters")),
        (E, _, Fixed(16..)) | (F | R | V, _, Fixed(17..)) | (_, _, Fixed(64..)) => {
            Some((136, "has too many decimal places"))
        }
        (E, Fixed(width), Fixed(places)) if width < places + 6 => {
            Some((138, "must be at least 6 wider than its decimal places"))
        }
        (F | R, Fixed(width), Fixed(places)) if width <= places => {
            Some((138, "must be wider than its decimal places"))
        }
        _ => None,
    }
}

/// Fills in the bracket at `open`, and adds its partner. A group without a count ends a record
/// and repeats for as long as the list lasts.
fn close_group(words: &mut Vec<Word>, open: usize, repeat: Count) {
    if repeat == Count::Fixed(0) {
        words.push(Phrase::Slash { implied: true }.to_word());
    }
    let span = (words.len() - open) as u16;
    words[open] = Phrase::Open { repeat, span }.to_word();
    words.push(Phrase::Close { span }.to_word());
}

pub(super) fn text_phrases(text: &str) -> Vec<Phrase> {
    let phrase = |chunk: &[u8]| Phrase::Text {
        length: chunk.len() as u8,
        characters: Word::from_characters(chunk).bits(),
    };
    encode(text).chunks(6).map(phrase).collect()
}
