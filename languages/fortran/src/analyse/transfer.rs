//! READ and WRITE.

use super::Analyser;
use crate::diagnostic::{Checked, Extension};
use crate::glossary::complaint;
use crate::ir::{self, Action, Device, Direction, Expression, Layout, Loop, Node};
use crate::syntax::{Form, Format, Item, Name, Transfer, Tree, Unit};

impl<'a> Analyser<'a, '_> {
    pub fn unit_number(&mut self, tree: &'a Tree) -> Checked<Expression> {
        self.integer_expression(tree, "a unit number")
    }

    pub fn transfer(&mut self, transfer: &'a Transfer) -> Checked<()> {
        let device = match &transfer.unit {
            Unit::Numbered(tree) => Device::Unit(self.unit_number(tree)?),
            Unit::Standard(device) => device.clone(),
        };
        let layout = self.layout(transfer);
        let begin = ir::Transfer {
            direction: transfer.direction,
            device,
            layout: self.report.check(layout).unwrap_or(Layout::Binary),
            end: transfer.end.map(|reference| self.jump_target(&reference)),
            error: transfer.error.map(|reference| self.jump_target(&reference)),
        };
        self.emit(Action::Begin(begin));
        self.items(&transfer.items, transfer.direction)?;
        self.emit(Action::Finish);
        Ok(())
    }

    fn layout(&mut self, transfer: &'a Transfer) -> Checked<Layout> {
        Ok(match &transfer.format {
            Format::Binary => Layout::Binary,
            Format::Free => Layout::Free,
            Format::Numbered(reference) => Layout::Format(self.format_index(reference)?),
            Format::Written(text) => Layout::Format(self.add_format(text)),
            Format::Named(Name { text, at }) => match self
                .symbols
                .get(text.as_str())
                .and_then(|symbol| symbol.namelist)
            {
                Some(index) if transfer.items.is_empty() => Layout::Namelist(index),
                Some(_) => return at.fail(complaint!(READ_WRITE_NAMELIST)),
                None if self.is_array(text) => Layout::Stored(self.variable(text, *at)?.into()),
                None => {
                    return at.fail(complaint!(NEITHER_NAMELIST_NOR, text));
                }
            },
        })
    }

    fn items(&mut self, items: &'a [Item], direction: Direction) -> Checked<()> {
        for item in items {
            match item {
                Item::One(tree) => {
                    let action = self.item(tree, direction)?;
                    self.emit(action);
                }
                Item::Group(items) => self.items(items, direction)?,
                Item::Loop(items, control) => {
                    let head = self.loop_head(control)?;
                    let enclosing = std::mem::take(&mut self.code);
                    let result = self.items(items, direction);
                    let body = std::mem::replace(&mut self.code, enclosing);
                    self.emit(Action::Loop(Loop { body, ..head }));
                    result?;
                }
            }
        }
        Ok(())
    }

    fn item(&mut self, tree: &'a Tree, direction: Direction) -> Checked<Action> {
        match &tree.form {
            Form::Name(name) if self.is_array(name) => {
                let variable = self.variable(name, tree.at)?;
                if direction == Direction::Read {
                    self.defined.insert(variable);
                }
                Ok(Action::Elements(
                    variable.into(),
                    self.element_count(variable, tree.at)?,
                ))
            }
            _ if direction == Direction::Read => Ok(Action::Read(self.destination(tree)?)),
            Form::Text(text) => {
                self.note(tree.at, Extension::OutputExpression);
                Ok(Action::WriteText(text.clone()))
            }
            _ => {
                let value = self.expression(tree)?;
                if !matches!(value.node, Node::Load(_)) {
                    self.note(tree.at, Extension::OutputExpression);
                }
                Ok(Action::Write(value))
            }
        }
    }
}
