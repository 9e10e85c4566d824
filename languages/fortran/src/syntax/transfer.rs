//! The input and output statements.

use super::{Format, Item, Kind, Parser, Transfer, Tree, Unit};
use crate::diagnostic::{Checked, Extension};
use crate::editing;
use crate::glossary::complaint;
use crate::ir::{Device, Direction, Motion};

impl Parser<'_> {
    pub fn position(&mut self, motion: Motion) -> Checked<Kind> {
        Ok(Kind::Position(motion, self.expression()?))
    }

    pub fn read(&mut self) -> Checked<Kind> {
        if self.sees("(") {
            return self.transfer(Direction::Read, Device::Reader);
        }
        self.short_transfer(Direction::Read, Device::Reader)
    }

    /// READ, PRINT or PUNCH with a format and no unit.
    pub fn short_transfer(&mut self, direction: Direction, device: Device) -> Checked<Kind> {
        let mut transfer = Transfer::new(direction, Unit::Standard(device));
        transfer.format = self.format()?;
        if !self.is_at_end() {
            self.expect(",")?;
        }
        self.finish_transfer(transfer)
    }

    pub fn transfer(&mut self, direction: Direction, standard: Device) -> Checked<Kind> {
        self.expect("(")?;
        let mut transfer = Transfer::new(direction, Unit::Standard(standard));
        if !self.asterisk() {
            transfer.unit = Unit::Numbered(self.expression()?);
        }
        while self.accept(",") {
            self.specifier(&mut transfer)?;
        }
        self.expect(")")?;
        self.accept(",");
        self.finish_transfer(transfer)
    }

    fn specifier(&mut self, transfer: &mut Transfer) -> Checked<()> {
        let at = self.at();
        let exit = if self.accept("END=") {
            &mut transfer.end
        } else if self.accept("ERR=") {
            &mut transfer.error
        } else if matches!(transfer.format, Format::Binary) {
            transfer.format = self.format()?;
            return Ok(());
        } else {
            return self.expected("END= or ERR=");
        };
        self.note(at, Extension::EndOrError);
        match exit.replace(self.reference()?) {
            Some(_) => at.fail(complaint!(GIVEN_TWICE)),
            None => Ok(()),
        }
    }

    fn asterisk(&mut self) -> bool {
        if self.sees("*") {
            self.note(self.at(), Extension::FreeField);
        }
        self.accept("*")
    }

    fn format(&mut self) -> Checked<Format> {
        let at = self.at();
        if self.asterisk() {
            Ok(Format::Free)
        } else if self.sees_letter() {
            Ok(Format::Named(self.name()?))
        } else if let Some(text) = self.literal() {
            self.note(at, Extension::FormatInStatement);
            editing::Format::parse(text.chars()).map_err(|error| at.error(error.message))?;
            Ok(Format::Written(text))
        } else if self.sees_digit() {
            Ok(Format::Numbered(self.reference()?))
        } else {
            self.expected("the number of a FORMAT")
        }
    }

    fn finish_transfer(&mut self, mut transfer: Transfer) -> Checked<Kind> {
        if !self.is_at_end() {
            transfer.items = self.list(|parser| parser.item(Self::expression))?;
        }
        Ok(Kind::Transfer(Box::new(transfer)))
    }

    /// An element of a list, or an implied DO.
    pub fn item(&mut self, element: fn(&mut Self) -> Checked<Tree>) -> Checked<Item> {
        if !self.sees("(") {
            return element(self).map(Item::One);
        }
        if self.text.find_outside(self.next + 1, b'=').is_none() {
            return self.group(element);
        }
        self.parenthesized(|parser| {
            let mut items = Vec::new();
            while items.is_empty() || !parser.sees_control() {
                items.push(parser.item(element)?);
                parser.expect(",")?;
            }
            Ok(Item::Loop(items, Box::new(parser.control()?)))
        })
    }

    /// A list may stand in parentheses, but so may the start of an expression.
    fn group(&mut self, element: fn(&mut Self) -> Checked<Tree>) -> Checked<Item> {
        let closing = self.text.closing(self.next).unwrap_or(self.next);
        let is_whole = matches!(self.text.bytes.get(closing + 1), None | Some(b',' | b')'));
        if !is_whole || !matches!(self.rest(), [_, b'A'..=b'Z' | b'(', ..]) {
            return element(self).map(Item::One);
        }
        let items = self.parenthesized(|parser| parser.list(|parser| parser.item(element)));
        items.map(Item::Group)
    }

    fn sees_control(&self) -> bool {
        let mut rest = self.rest().iter();
        rest.find(|byte| !byte.is_ascii_alphanumeric()) == Some(&b'=')
    }
}

impl Transfer {
    fn new(direction: Direction, unit: Unit) -> Self {
        Self {
            direction,
            unit,
            format: Format::Binary,
            end: None,
            error: None,
            items: Vec::new(),
        }
    }
}
