//! The records of one formatted or free-field WRITE.

use super::cursor::{Cursor, Step};
use super::format::{Field, Format};
use super::{Stop, free};
use crate::{Target, Type, Words};

#[derive(Clone, Debug)]
pub struct Writer {
    /// `None` for free field.
    cursor: Option<Cursor>,
    longest: usize,
    line: Vec<char>,
    column: usize,
    records: Vec<String>,
}

impl Writer {
    /// With no format the items are written in free field. `longest` counts the carriage control.
    pub fn new(format: Option<Format>, longest: usize) -> Self {
        Self {
            cursor: format.map(Cursor::new),
            longest,
            line: Vec::new(),
            column: 0,
            records: Vec::new(),
        }
    }

    /// A COMPLEX item takes two fields.
    pub fn item(&mut self, target: &dyn Target, kind: Type, words: Words) -> Result<(), Stop> {
        if kind == Type::Complex && self.cursor.is_some() {
            return (words.into_iter())
                .try_for_each(|part| self.item(target, Type::Real, [part, 0]));
        }
        match self.advance(true)? {
            Some((field, scale)) => self.put(
                &field
                    .suited_to(kind, target)
                    .write(target, kind, words, scale),
            ),
            None => self.put_free(&free::write(target, kind, words)),
        }
    }

    /// Text that stands in the list.
    pub fn text(&mut self, text: &str) -> Result<(), Stop> {
        match self.advance(true)? {
            Some((Field { width: 0, .. }, _)) => self.put(text),
            Some((field, _)) => {
                self.put(&field.fit(&String::from_iter(text.chars().take(field.width))))
            }
            None => self.put_free(text),
        }
    }

    /// Whether its code is D, for a caller that does not know its item's type.
    pub fn next_field_is_double(&self) -> bool {
        self.cursor
            .as_ref()
            .is_some_and(Cursor::next_field_is_double)
    }

    pub fn finish(&mut self) -> Result<(), Stop> {
        self.advance(false)?;
        self.end_record();
        Ok(())
    }

    /// The records that are complete.
    pub fn take_records(&mut self) -> Vec<String> {
        std::mem::take(&mut self.records)
    }

    /// Obeys the format up to its next field, which it gives with the scale factor.
    fn advance(&mut self, has_item: bool) -> Result<Option<(Field, i32)>, Stop> {
        while let Some(cursor) = &mut self.cursor {
            match cursor.step(has_item)? {
                Step::Field(field) => return Ok(Some((field, cursor.scale))),
                Step::Text(range, quote) => {
                    let mut text: String = cursor.format.characters[range].iter().collect();
                    if let Some(quote) = quote.map(String::from) {
                        text = text.replace(&quote.repeat(2), &quote);
                    }
                    self.put(&text)?;
                }
                Step::Skip(count) => self.column += count,
                Step::Tab(column) => self.column = column,
                Step::NewRecord => self.end_record(),
                Step::Done => break,
            }
        }
        Ok(None)
    }

    fn put(&mut self, text: &str) -> Result<(), Stop> {
        for character in text.chars() {
            if self.column >= self.longest {
                return Err(Stop::TooLong(self.longest));
            }
            self.line.resize(self.line.len().max(self.column + 1), ' ');
            self.line[self.column] = character;
            self.column += 1;
        }
        Ok(())
    }

    /// The blank before the first item of a line is its carriage control.
    fn put_free(&mut self, text: &str) -> Result<(), Stop> {
        if self.column > 0 && self.column + text.chars().count() >= self.longest {
            self.end_record();
        }
        self.column += 1;
        self.put(text)
    }

    fn end_record(&mut self) {
        self.records.push(self.line.drain(..).collect());
        self.column = 0;
    }
}
