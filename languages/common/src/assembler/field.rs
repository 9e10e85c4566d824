//! The fields of a source card. Every character remembers where it was punched.

use std::ops::Range;
use std::rc::Rc;

use crate::SourceError;

/// A card and a column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// Index into the cards that the assembler was given.
    pub card: usize,
    /// From 1.
    pub column: usize,
}

impl Place {
    pub fn problem(self, message: impl Into<String>) -> Problem {
        Problem {
            place: self,
            message: message.into(),
        }
    }
}

/// Why a field could not be assembled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    pub place: Place,
    pub message: String,
}

impl From<Problem> for SourceError {
    fn from(Problem { place, message }: Problem) -> Self {
        Self {
            card: place.card,
            column: place.column,
            message,
        }
    }
}

/// Text that may have been pieced together from continuation cards and macro arguments.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// Shared between a field and its slices.
    characters: Rc<[(char, Place)]>,
    range: Range<usize>,
    /// Where a complaint points if there is no character.
    start: Place,
}

impl Field {
    /// Text that stands on one card from `start` on.
    pub fn punched(text: &str, start: Place) -> Self {
        let places = (start.column..).map(|column| Place { column, ..start });
        Self::gather(text.chars().zip(places).collect(), start)
    }

    /// Text that the assembler made up on behalf of what stands at `place`.
    pub fn generated(text: &str, place: Place) -> Self {
        Self::gather(text.chars().map(|glyph| (glyph, place)).collect(), place)
    }

    pub fn join<'a>(parts: impl IntoIterator<Item = &'a Self>, start: Place) -> Self {
        let characters = parts.into_iter().flat_map(Self::placed).copied();
        Self::gather(characters.collect(), start)
    }

    fn gather(characters: Rc<[(char, Place)]>, start: Place) -> Self {
        Self {
            range: 0..characters.len(),
            characters,
            start,
        }
    }

    fn placed(&self) -> &[(char, Place)] {
        &self.characters[self.range.clone()]
    }

    pub fn chars(&self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + '_ {
        self.placed().iter().map(|&(glyph, _)| glyph)
    }

    pub fn text(&self) -> String {
        self.chars().collect()
    }

    pub fn len(&self) -> usize {
        self.range.len()
    }

    pub fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    pub fn is(&self, text: &str) -> bool {
        self.chars().eq(text.chars())
    }

    pub fn get(&self, index: usize) -> Option<char> {
        self.placed().get(index).map(|&(glyph, _)| glyph)
    }

    /// The place of a character, or the column after the last.
    pub fn place_of(&self, index: usize) -> Place {
        match (self.placed().get(index), self.placed().last()) {
            (Some(&(_, place)), _) => place,
            (None, Some(&(_, last))) => Place {
                column: last.column + 1,
                ..last
            },
            (None, None) => self.start,
        }
    }

    pub fn place(&self) -> Place {
        self.place_of(0)
    }

    pub fn problem(&self, message: impl Into<String>) -> Problem {
        self.place().problem(message)
    }

    /// As much of the range as exists.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.len());
        let start = range.start.min(end);
        Self {
            characters: Rc::clone(&self.characters),
            range: self.range.start + start..self.range.start + end,
            start: self.place_of(start),
        }
    }

    pub fn skip(&self, count: usize) -> Self {
        self.slice(count..self.len())
    }

    /// The leading characters that pass a test, and the rest.
    pub fn span(&self, test: impl Fn(char) -> bool) -> (Self, Self) {
        let length = self.chars().take_while(|&glyph| test(glyph)).count();
        (self.slice(0..length), self.skip(length))
    }

    pub fn strip_prefix(&self, prefix: &str) -> Option<Self> {
        let length = prefix.chars().count();
        self.slice(0..length).is(prefix).then(|| self.skip(length))
    }

    /// What stands before and after the first `separator`.
    pub fn split_once(&self, separator: char) -> Option<(Self, Self)> {
        let (before, rest) = self.span(|glyph| glyph != separator);
        (!rest.is_empty()).then(|| (before, rest.skip(1)))
    }

    pub fn trim_end(&self) -> Self {
        let blanks = self.chars().rev().take_while(|&glyph| glyph == ' ').count();
        self.slice(0..self.len() - blanks)
    }

    pub fn without_blanks(&self) -> Self {
        let kept = self.placed().iter().filter(|&&(glyph, _)| glyph != ' ');
        Self::gather(kept.copied().collect(), self.place())
    }

    /// If the field begins with a matched parenthesis: what is inside, and what follows.
    pub fn parenthesized(&self) -> Option<(Self, Self)> {
        self.strip_prefix("(")?;
        let mut depth = 0;
        let close = self.chars().position(|glyph| {
            depth += i32::from(glyph == '(') - i32::from(glyph == ')');
            depth == 0
        })?;
        Some((self.slice(1..close), self.skip(close + 1)))
    }

    /// A macro's argument wholly in parentheses loses them, and so may hold commas.
    pub fn ungrouped(&self) -> Self {
        match self.parenthesized() {
            Some((inside, rest)) if rest.is_empty() => inside,
            _ => self.clone(),
        }
    }

    /// Exactly `N` operands, or else the first that is too many. For those left out, empty ones
    /// stand at the end of this field.
    pub fn fill_out<'a, const N: usize>(&self, given: &'a [Self]) -> Result<[Self; N], &'a Self> {
        if let Some(extra) = given.get(N) {
            return Err(extra);
        }
        let empty = self.skip(self.len());
        Ok(std::array::from_fn(|index| {
            given.get(index).unwrap_or(&empty).clone()
        }))
    }

    /// The parts between commas, but for commas in parentheses. An empty field has none.
    pub fn subfields(&self) -> Vec<Self> {
        self.subfields_around(|_| 0)
    }

    /// Like [`Self::subfields`]. `literal` says how many characters at the head of a subfield
    /// are text in which a comma means nothing.
    pub fn subfields_around(&self, literal: impl Fn(&Self) -> usize) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut rest = self.clone();
        while !self.is_empty() {
            let text = literal(&rest);
            let mut depth = 0;
            let comma = rest.chars().skip(text).position(|glyph| {
                depth += i32::from(glyph == '(') - i32::from(glyph == ')');
                glyph == ',' && depth <= 0
            });
            let Some(comma) = comma else {
                parts.push(rest);
                break;
            };
            parts.push(rest.slice(0..text + comma));
            rest = rest.skip(text + comma + 1);
        }
        parts
    }
}

/// One source statement.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    pub name: Field,
    pub operation: Field,
    pub variable: Field,
}

impl Statement {
    const LAST_NAME_COLUMN: usize = 6;
    const VARIABLE_COLUMN: usize = 16;

    /// Divides a card laid out in columns 1, 8 and 16. The variable field runs to the card's
    /// end, because only the operation knows where its remarks begin. It is empty if it would
    /// start after column 16, unless a long operation pushed it there.
    pub fn from_card(card: &Field) -> Self {
        let word_by = |rest: &Field, column: usize, more: fn(char) -> bool| {
            let (_, text) = rest.span(|glyph| glyph == ' ');
            if text.place().column <= column {
                text.span(more)
            } else {
                (rest.slice(0..0), rest.clone())
            }
        };
        let (name, rest) = word_by(card, Self::LAST_NAME_COLUMN, |glyph| glyph != ' ');
        let (operation, rest) = word_by(&rest, Self::VARIABLE_COLUMN - 1, |glyph| {
            glyph != ' ' && glyph != '('
        });
        let latest = Self::VARIABLE_COLUMN.max(rest.place().column + 1);
        let (variable, _) = word_by(&rest, latest, |_| true);
        Self {
            name,
            operation,
            variable,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn punched(text: &str) -> Field {
        Field::punched(text, Place { card: 3, column: 1 })
    }

    #[test]
    fn a_card_divides_at_columns_8_and_16() {
        let statement = Statement::from_card(&punched("LOOP   CLA*    X,1 REMARK"));
        assert_eq!(statement.name.text(), "LOOP");
        assert_eq!(statement.operation.text(), "CLA*");
        assert_eq!(statement.variable.text(), "X,1 REMARK");
        assert_eq!(statement.variable.place().column, 16);
    }

    #[test]
    fn text_after_column_16_is_a_remark() {
        let statement = Statement::from_card(&punched("       XCA      SWAP"));
        assert!(statement.name.is_empty() && statement.variable.is_empty());
    }

    #[test]
    fn subfields_keep_their_columns_and_their_parentheses() {
        let parts = punched("A,,(B,C),").subfields();
        let found: Vec<_> = parts
            .iter()
            .map(|part| (part.text(), part.place().column))
            .collect();
        let expected = [("A", 1), ("", 3), ("(B,C)", 4), ("", 10)];
        assert_eq!(
            found,
            expected.map(|(text, column)| (text.to_owned(), column))
        );
    }
}
