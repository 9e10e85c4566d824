//! A statement's text to its tree. Blanks mean nothing and no word is reserved, so there are no
//! tokens: the parser looks at characters.

mod declaration;
mod expression;
mod format;
mod statement;
mod text;
mod transfer;
mod tree;

pub use tree::*;

use self::text::{LITERAL, Text};
use crate::Target;
use crate::diagnostic::{Checked, Extension, Position, Report};
use crate::glossary::complaint;
use crate::source::Source;

const LONGEST_PERIOD_NAME: usize = 6;
const LARGEST_PERIOD_LABEL: u32 = 32_767;
const LARGEST_LABEL: u32 = 99_999;
const DEEPEST_NESTING: usize = 100;

/// Extensions are noted only once their statement is known to be sound.
type Notes = Vec<(Position, Extension)>;

pub fn parse(source: &Source, report: &mut Report) -> Statement {
    let first = source.text.iter().find(|(character, _)| *character != ' ');
    let at = first.or(source.text.first()).map(|&(_, at)| at);
    let label = source.label.map(|(number, at)| Reference { number, at });
    let kind = match parse_kind(source, report.target().characters_per_word()) {
        Ok((kind, notes)) => {
            report_extensions(source, notes, report);
            kind
        }
        Err(error) => {
            if !source.is_faulty {
                let error = source.explain(error, |whole| parses(whole, report.target()));
                report.check::<()>(Err(error));
            }
            let characters = source.text.iter().map(|&(character, _)| character);
            Kind::Invalid(characters.filter(|&character| character != ' ').collect())
        }
    };
    Statement {
        label,
        at: at.unwrap_or_default(),
        kind,
    }
}

pub fn parses(source: &Source, target: &dyn Target) -> bool {
    parse_kind(source, target.characters_per_word()).is_ok()
}

fn report_extensions(source: &Source, notes: Notes, report: &mut Report) {
    if let Some((number, at)) = source.label
        && number > LARGEST_PERIOD_LABEL
    {
        report.note(at, Extension::LargeLabel);
    }
    for (at, extension) in notes {
        report.note(at, extension);
    }
    if let Some(at) = source.overrun {
        report.warn_of_margin(at, complaint!(REST_NOT_READ, complaint!(TOO_LATE)));
    }
}

fn parse_kind(source: &Source, characters_per_word: usize) -> Checked<(Kind, Notes)> {
    if let Some(specification) = format::specification(&source.text) {
        return format::statement(specification);
    }
    let text = Text::new(&source.text)?;
    text.check_parentheses()?;
    let mut parser = Parser {
        text: &text,
        next: 0,
        depth: 0,
        notes: Vec::new(),
        characters_per_word,
    };
    let kind = parser.statement()?;
    if !parser.is_at_end() {
        return parser.expected("the end of the statement");
    }
    Ok((kind, parser.notes))
}

struct Parser<'a> {
    text: &'a Text,
    next: usize,
    depth: usize,
    notes: Notes,
    characters_per_word: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.bytes[self.next..]
    }

    fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    fn at(&self) -> Position {
        self.text.positions[self.next]
    }

    fn note(&mut self, at: Position, extension: Extension) {
        self.notes.push((at, extension));
    }

    fn sees(&self, wanted: &str) -> bool {
        self.rest().starts_with(wanted.as_bytes())
    }

    fn sees_digit(&self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_digit())
    }

    fn sees_letter(&self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_uppercase())
    }

    fn accept(&mut self, wanted: &str) -> bool {
        let is_there = self.sees(wanted);
        if is_there {
            self.next += wanted.len();
        }
        is_there
    }

    /// The meaning of whichever spelling comes next.
    fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices.iter().find(|(spelling, _)| self.accept(spelling));
        chosen.map(|&(_, meaning)| meaning)
    }

    fn expect(&mut self, wanted: &str) -> Checked<()> {
        if self.accept(wanted) {
            return Ok(());
        }
        self.expected(&format!("'{wanted}'"))
    }

    fn expected<T>(&self, wanted: &str) -> Checked<T> {
        let found = match self.peek() {
            None => "the statement ends".to_owned(),
            Some(LITERAL) => "found Hollerith or quoted text".to_owned(),
            Some(b'<' | b'>') => "found '<' or '>' (write .LT., .LE., .GT. or .GE.)".to_owned(),
            Some(b'=') => "found '=' (to compare, write .EQ.)".to_owned(),
            Some(b'^') => "found '^' (for a power, write **)".to_owned(),
            Some(b'!') => "found '!' (a comment is a card with C in column 1)".to_owned(),
            Some(byte) => format!("found '{}'", char::from(byte)),
        };
        self.at().fail(complaint!(EXPECTED_BUT, wanted, found))
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> String {
        let taken = self.rest().iter().take_while(|byte| wanted(byte));
        let taken: String = taken.copied().map(char::from).collect();
        self.next += taken.len();
        taken
    }

    fn digits(&mut self) -> String {
        self.take_while(u8::is_ascii_digit)
    }

    fn name(&mut self) -> Checked<Name> {
        if !self.sees_letter() {
            return self.expected("a name");
        }
        let at = self.at();
        let text = self.take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        if text.len() > LONGEST_PERIOD_NAME {
            self.note(at, Extension::LongName);
        }
        Ok(Name { text, at })
    }

    fn reference(&mut self) -> Checked<Reference> {
        if !self.sees_digit() {
            return self.expected("a statement number");
        }
        let at = self.at();
        match self.digits().parse() {
            Ok(number @ 1..=LARGEST_LABEL) => Ok(Reference { number, at }),
            _ => at.fail(complaint!(STATEMENT_NUMBER_FROM, LARGEST_LABEL)),
        }
    }

    fn literal(&mut self) -> Option<String> {
        let is_next = |literal: &&text::Literal| literal.index == self.next;
        let literal = self.text.literals.iter().find(is_next)?;
        if literal.is_quoted {
            self.note(self.at(), Extension::QuotedText);
        }
        self.next += 1;
        Some(literal.text.clone())
    }

    /// One or more, with commas between.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn parenthesized<T>(&mut self, inside: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.expect("(")?;
        let result = self.nested(inside)?;
        self.expect(")")?;
        Ok(result)
    }

    /// All recursion goes through here, which bounds the host's stack.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.depth == DEEPEST_NESTING {
            let message = complaint!(NESTED_MORE_DEEP, DEEPEST_NESTING);
            return self.at().fail(message);
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }
}
