//! The records of one formatted or free-field READ.

use super::Stop;
use super::cursor::{Cursor, Step};
use super::format::{Field, Format};
use super::free::{Record, Token};
use crate::glossary::fault;
use crate::{Target, Type, Words};

#[derive(Clone, Debug)]
pub struct Reader {
    /// `None` for free field.
    cursor: Option<Cursor>,
    record: Record,
    needs_record: bool,
    /// The real part of a COMPLEX item whose other part is on the next record.
    real_part: Option<u64>,
    has_changed_format: bool,
}

impl Reader {
    /// With no format the items are read in free field.
    pub fn new(format: Option<Format>) -> Self {
        Self {
            cursor: format.map(Cursor::new),
            record: Record::default(),
            needs_record: true,
            real_part: None,
            has_changed_format: false,
        }
    }

    /// A record is as if followed by blanks without end.
    pub fn supply(&mut self, record: &str) {
        self.record = Record::new(record);
        self.needs_record = false;
    }

    pub fn item(&mut self, target: &dyn Target, kind: Type) -> Result<Words, Stop> {
        if kind == Type::Complex && self.cursor.is_some() {
            let real = match self.real_part {
                Some(real) => real,
                None => self.item(target, Type::Real)?[0],
            };
            self.real_part = Some(real);
            let imaginary = self.item(target, Type::Real)?[0];
            self.real_part = None;
            return Ok([real, imaginary]);
        }
        match self.advance(true)? {
            Some((field, scale)) => self.field(target, kind, field.suited_to(kind, target), scale),
            None => self.free_item(target, kind),
        }
    }

    /// Whether its code is D, for a caller that does not know its item's type.
    pub fn next_field_is_double(&self) -> bool {
        self.cursor
            .as_ref()
            .is_some_and(Cursor::next_field_is_double)
    }

    pub fn finish(&mut self) -> Result<(), Stop> {
        self.advance(false).map(drop)
    }

    /// The text of the format, if data have been read into its H fields.
    pub fn changed_format(&self) -> Option<String> {
        let cursor = self.cursor.as_ref().filter(|_| self.has_changed_format)?;
        Some(cursor.format.text())
    }

    fn field(
        &mut self,
        target: &dyn Target,
        kind: Type,
        field: Field,
        scale: i32,
    ) -> Result<Words, Stop> {
        let (column, width) = (self.record.column + 1, field.width);
        let characters = self.record.take(width);
        field
            .read(target, kind, &characters, scale)
            .map_err(|fault| {
                let (text, last) = (String::from_iter(characters), column + width - 1);
                let problem = fault!(COLUMNS_READ, text, column, last, field, fault);
                Stop::BadData {
                    column,
                    width,
                    problem,
                }
            })
    }

    fn free_item(&mut self, target: &dyn Target, kind: Type) -> Result<Words, Stop> {
        let token = self.record.value();
        self.needs_record = token.is_none();
        Token::read(&token.ok_or(Stop::NeedsRecord)?, target, kind)
    }

    fn advance(&mut self, has_item: bool) -> Result<Option<(Field, i32)>, Stop> {
        while !self.needs_record {
            let Some(cursor) = &mut self.cursor else {
                return Ok(None);
            };
            match cursor.step(has_item)? {
                Step::Field(field) => return Ok(Some((field, cursor.scale))),
                Step::Text(range, quote) => {
                    let mut text = self.record.take(range.len());
                    // A quotation mark among the data would close the text.
                    text.iter_mut()
                        .filter(|c| Some(**c) == quote)
                        .for_each(|c| *c = ' ');
                    cursor.format.characters[range].copy_from_slice(&text);
                    self.has_changed_format = true;
                }
                Step::Skip(count) => self.record.column += count,
                Step::Tab(column) => self.record.column = column,
                Step::NewRecord => self.needs_record = true,
                Step::Done => return Ok(None),
            }
        }
        Err(Stop::NeedsRecord)
    }
}
