//! Editing between a program's list and the characters of a record.
//!
//! The list is the program's own code, and the next record may be far off, so an editor never
//! fetches either. It takes one [`Editor::step`] at a time and says what it needs next.

mod cursor;
mod free_field;
mod input;
mod output;

use simrun_b5500::Word;

use cursor::Cursor;
use free_field::FreeInput;
use input::FormattedInput;
use output::FormattedOutput;

/// What an editor did, or wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Step again.
    Continue,
    /// The list item has been used.
    Used,
    /// Store this in the list item, which has then been used.
    Store(Word),
    /// A string of the format has been read over: this is the format's word at that index now.
    Rewrite(usize, Word),
    /// This record is finished, and another is needed.
    NextRecord,
    /// This record is finished, and so is the statement.
    Finish,
    /// A phrase makes no sense.
    BadFormat,
    /// The record holds no number where this column, counted from 0, should.
    BadData(usize),
}

/// A record being edited.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub characters: Vec<u8>,
    /// The next column, from 0.
    pub column: usize,
    /// The first column that a fixed-field phrase read as a digit, point or `@` that it is not.
    pub misread: Option<usize>,
}

impl Line {
    pub fn new(characters: Vec<u8>) -> Self {
        Self {
            characters,
            ..Self::default()
        }
    }

    /// Moves over the next `width` columns, if the record has them.
    fn take(&mut self, width: usize) -> Option<&mut [u8]> {
        let field = self.characters.get_mut(self.column..self.column + width)?;
        self.column += width;
        Some(field)
    }
}

/// One READ or WRITE statement's way of editing.
#[derive(Clone, Debug)]
pub enum Editor {
    FormattedOutput(FormattedOutput),
    FormattedInput(FormattedInput),
    FreeInput(FreeInput),
    /// `*`: a word to each item, within one record.
    WordOutput,
    WordInput,
}

impl Editor {
    pub fn formatted_output(format: Vec<Word>, start: usize) -> Self {
        Self::FormattedOutput(FormattedOutput::new(Cursor::new(format, start)))
    }

    /// `[per_record]/[width]`, where 0 leaves either free.
    pub fn free_output(per_record: usize, width: usize, commas: bool) -> Self {
        Self::FormattedOutput(FormattedOutput::free(per_record, width, commas))
    }

    pub fn formatted_input(format: Vec<Word>, start: usize) -> Self {
        Self::FormattedInput(FormattedInput::new(Cursor::new(format, start)))
    }

    /// `/`, where each value ends with a comma.
    pub fn free_input() -> Self {
        Self::FreeInput(FreeInput::default())
    }

    /// `//`, where blanks also separate values.
    pub fn blank_separated_input() -> Self {
        Self::FormattedInput(FormattedInput::new(Cursor::free(0)))
    }

    /// `item` is the value of the list's current item, or `None` past the list's end.
    pub fn step(&mut self, line: &mut Line, item: Option<Word>) -> Step {
        match (self, item) {
            (Self::FormattedOutput(editor), _) => editor.step(line, item),
            (Self::FormattedInput(editor), _) => editor.step(line, item),
            (_, None) => Step::Finish,
            (Self::FreeInput(editor), Some(_)) => editor.step(line),
            (Self::WordOutput, Some(item)) => line.take(8).map_or(Step::Finish, |field| {
                field.copy_from_slice(&item.characters());
                Step::Used
            }),
            (Self::WordInput, Some(_)) => line.take(8).map_or(Step::Finish, |field| {
                Step::Store(Word::from_characters(field))
            }),
        }
    }
}

#[cfg(test)]
mod tests;
