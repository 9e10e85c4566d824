//! The text of a FORMAT, parsed. The compiler checks it, and it is parsed again when it is used,
//! since an array may hold it and a READ may change it.

use std::fmt;
use std::ops::Range;

use crate::Extension;
use crate::glossary::complaint;

const LARGEST_NUMBER: usize = 32_767;
const WIDEST_FIELD: usize = 255;
const DEEPEST_GROUPS: usize = 10;
const LONGEST_TEXT: usize = 6_600;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    /// Of the character at fault.
    pub index: usize,
    pub message: String,
}

/// What converts one item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub code: char,
    /// Zero only for an A with no width.
    pub width: usize,
    pub decimals: usize,
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}", self.code, self.width)?;
        if "DEFG".contains(self.code) {
            write!(formatter, ".{}", self.decimals)?;
        }
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Element {
    Field(usize, Field),
    /// Where it stands in the text, and the quotation mark that is doubled in it.
    Text(Range<usize>, Option<char>),
    Skip(usize),
    Tab(usize),
    Scale(i32),
    NewRecord,
    Colon,
    Open(usize),
    Close,
}

#[derive(Clone, Debug, Default)]
pub struct Format {
    /// Up to the closing parenthesis.
    pub(super) characters: Vec<char>,
    /// Without the outer parentheses.
    pub(super) elements: Vec<Element>,
    /// Where the scan starts again when the list outlasts the format.
    pub(super) reversion: usize,
    /// Where that scan ends, if not at the end.
    pub(super) reversion_end: Option<usize>,
    extensions: Vec<(usize, Extension)>,
}

impl Format {
    /// Reads no further than the closing parenthesis.
    pub fn parse(text: impl Iterator<Item = char>) -> Result<Self, FormatError> {
        let mut parser = Parser {
            text: text.take(LONGEST_TEXT).peekable(),
            format: Self::default(),
            depth: 1,
        };
        if !parser.accept('(') {
            return parser.fail(complaint!(FORMAT_BEGIN_LEFT));
        }
        while parser.depth > 0 {
            parser.element()?;
        }
        parser.format.elements.pop();
        Ok(parser.format)
    }

    /// The standard repeats a format from its last group to its end. IBM's 7090 library repeats
    /// the group alone.
    pub fn repeating_only_its_last_group(mut self) -> Self {
        let last_close = self
            .elements
            .iter()
            .rposition(|element| *element == Element::Close);
        self.reversion_end = last_close.map(|index| index + 1);
        self
    }

    pub fn text(&self) -> String {
        self.characters.iter().collect()
    }

    /// Without the blanks that mean nothing.
    pub(crate) fn compact_text(&self) -> String {
        let mut is_kept: Vec<bool> = self.characters.iter().map(|&c| c != ' ').collect();
        for element in &self.elements {
            if let Element::Text(range, _) = element {
                is_kept[range.clone()].fill(true);
            }
        }
        let characters = self.characters.iter().zip(is_kept);
        characters
            .filter_map(|(&c, is_kept)| is_kept.then_some(c))
            .collect()
    }

    pub(crate) fn extensions(&self) -> &[(usize, Extension)] {
        &self.extensions
    }
}

struct Parser<Text: Iterator<Item = char>> {
    text: std::iter::Peekable<Text>,
    format: Format,
    depth: usize,
}

type Parsed<T> = Result<T, FormatError>;

impl<Text: Iterator<Item = char>> Parser<Text> {
    fn index(&self) -> usize {
        self.format.characters.len()
    }

    fn fail<T>(&self, message: impl Into<String>) -> Parsed<T> {
        let (index, message) = (self.index(), message.into());
        Err(FormatError { index, message })
    }

    fn take(&mut self) -> Option<char> {
        let character = self.text.next()?;
        self.format.characters.push(character);
        Some(character)
    }

    fn peek(&mut self) -> Option<char> {
        while self.text.peek() == Some(&' ') {
            self.take();
        }
        self.text.peek().copied()
    }

    fn accept(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.take().is_some()
    }

    fn number(&mut self) -> Parsed<Option<usize>> {
        let mut number = None;
        while let Some(digit) = self.peek().and_then(|character| character.to_digit(10)) {
            number = Some(number.unwrap_or(0) * 10 + digit as usize);
            if number > Some(LARGEST_NUMBER) {
                return self.fail(complaint!(NUMBER_TOO_LARGE_FORMAT));
            }
            self.take();
        }
        Ok(number)
    }

    fn element(&mut self) -> Parsed<()> {
        if self.accept(',') {
            return Ok(());
        }
        let is_negative = self.accept('-');
        let is_signed = is_negative || self.accept('+');
        let count = self.number()?;
        let element = match (self.peek(), count) {
            (None, _) => {
                return self.fail(complaint!(FORMAT_NO_CLOSING));
            }
            (Some('P'), Some(scale @ ..=WIDEST_FIELD)) => {
                self.take();
                Element::Scale(if is_negative {
                    -(scale as i32)
                } else {
                    scale as i32
                })
            }
            _ if is_signed => return self.fail(complaint!(SCALE_FACTOR_NP)),
            (_, Some(0)) => return self.fail(complaint!(COUNT_FORMAT_CANNOT)),
            (Some(code), _) => self.coded(code, count)?,
        };
        self.format.elements.push(element);
        Ok(())
    }

    fn coded(&mut self, code: char, count: Option<usize>) -> Parsed<Element> {
        let is_known = match count {
            Some(_) => "(HXADEFGILO".contains(code),
            None => "()/:'\"TXADEFGILO".contains(code),
        };
        if !is_known {
            return self.fail(complaint!(NOT_FORMAT_CODE, code));
        }
        let index = self.index();
        match code {
            'G' | 'T' | ':' => self.format.extensions.push((index, Extension::FormatCode)),
            '\'' | '"' => self.format.extensions.push((index, Extension::QuotedText)),
            _ => {}
        }
        self.take();
        let count = count.unwrap_or(1);
        Ok(match code {
            '(' => self.open(count)?,
            ')' => {
                self.depth -= 1;
                Element::Close
            }
            '/' => Element::NewRecord,
            ':' => Element::Colon,
            'X' => Element::Skip(count),
            'T' => Element::Tab(self.width(code)? - 1),
            'H' => self.hollerith(count)?,
            '\'' | '"' => self.quoted(code)?,
            _ => Element::Field(count, self.field(code)?),
        })
    }

    fn open(&mut self, count: usize) -> Parsed<Element> {
        if self.depth == DEEPEST_GROUPS {
            return self.fail(complaint!(FORMAT_NEST_DEEP, DEEPEST_GROUPS));
        }
        if self.depth == 1 {
            self.format.reversion = self.format.elements.len();
        }
        self.depth += 1;
        Ok(Element::Open(count))
    }

    fn hollerith(&mut self, count: usize) -> Parsed<Element> {
        let start = self.index();
        if (0..count).any(|_| self.take().is_none()) {
            let message = complaint!(H_COUNT_RUNS).to_owned();
            return Err(FormatError {
                index: start - 1,
                message,
            });
        }
        Ok(Element::Text(start..start + count, None))
    }

    fn quoted(&mut self, quote: char) -> Parsed<Element> {
        let start = self.index();
        while let Some(character) = self.take() {
            if character == quote {
                if self.text.peek() != Some(&quote) {
                    return Ok(Element::Text(start..self.index() - 1, Some(quote)));
                }
                self.take();
            }
        }
        let message = complaint!(QUOTED_TEXT_NEVER).to_owned();
        Err(FormatError {
            index: start - 1,
            message,
        })
    }

    fn width(&mut self, code: char) -> Parsed<usize> {
        match self.number()? {
            Some(width @ 1..=WIDEST_FIELD) => Ok(width),
            None if code == 'A' => Ok(0),
            _ => self.fail(complaint!(NEEDS_WIDTH_FROM, code, WIDEST_FIELD)),
        }
    }

    fn field(&mut self, code: char) -> Parsed<Field> {
        let (width, mut decimals) = (self.width(code)?, 0);
        if "DEFG".contains(code) {
            let given = if self.accept('.') {
                self.number()?
            } else {
                None
            };
            let Some(given @ ..=WIDEST_FIELD) = given else {
                return self.fail(complaint!(NEEDS_DECIMAL_PLACES, code, code, width));
            };
            decimals = given;
        }
        Ok(Field {
            code,
            width,
            decimals,
        })
    }
}
