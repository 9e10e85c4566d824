//! DATA.

use std::iter::repeat_n;

use super::Analyser;
use crate::diagnostic::{Checked, Extension, Position};
use crate::glossary::complaint;
use crate::ir::{Expression, Node, Place, Storage, UnitKind};
use crate::syntax::{Control, DataSet, Form, Item, Tree};
use crate::{Number, Type, Words};

/// Several times any machine's storage.
const MOST_EFFORT: usize = 1_000_000;

/// One variable or element that awaits a value.
struct Slot {
    kind: Type,
    area: usize,
    offset: usize,
}

impl<'a> Analyser<'a, '_> {
    pub fn data(&mut self, sets: &'a [DataSet]) -> Checked<()> {
        sets.iter().try_for_each(|set| self.data_set(set))
    }

    /// Lists of unequal length were only a warning in the period.
    fn data_set(&mut self, set: &'a DataSet) -> Checked<()> {
        let mut slots = Vec::new();
        self.slots(&set.items, &mut slots)?;
        let mut slots = slots.into_iter().peekable();
        for value in set
            .values
            .iter()
            .flat_map(|(count, value)| repeat_n(value, *count))
        {
            if slots.peek().is_none() {
                self.report
                    .warn(value.at, complaint!(MORE_CONSTANTS_VARIABLES));
                break;
            }
            self.fill(&mut slots, value)?;
        }
        if let left @ 1.. = slots.count() {
            let message = complaint!(LIST_LONGER_CONSTANTS, left);
            self.report.warn(set.at, message);
        }
        Ok(())
    }

    fn slots(&mut self, items: &'a [Item], slots: &mut Vec<Slot>) -> Checked<()> {
        for item in items {
            match item {
                Item::One(tree) => self.slots_of(tree, slots)?,
                Item::Group(items) => self.slots(items, slots)?,
                Item::Loop(items, control) => self.slots_in_loop(items, control, slots)?,
            }
        }
        Ok(())
    }

    fn slots_in_loop(
        &mut self,
        items: &'a [Item],
        control: &'a Control,
        slots: &mut Vec<Slot>,
    ) -> Checked<()> {
        let first = self.integer_constant(&control.first)?;
        let last = self.integer_constant(&control.last)?;
        let step = control
            .step
            .as_ref()
            .map(|step| self.integer_constant(step));
        let Ok(step @ 1..) = usize::try_from(step.transpose()?.unwrap_or(1)) else {
            return control.variable.at.fail(complaint!(STEP_POSITIVE));
        };
        for value in (first..=last.max(first)).step_by(step) {
            self.nodes = 0;
            let binding = (control.variable.text.as_str(), Expression::integer(value));
            self.bindings.insert(0, binding);
            self.slots(items, slots)?;
            self.bindings.remove(0);
        }
        Ok(())
    }

    fn slots_of(&mut self, tree: &'a Tree, slots: &mut Vec<Slot>) -> Checked<()> {
        let at = tree.at;
        let (place, count) = match &tree.form {
            Form::Name(name) if self.is_array(name) => {
                let variable = self.variable(name, at)?;
                self.defined.insert(variable);
                (variable.into(), self.arrays[&variable].extents())
            }
            _ => (self.destination(tree)?, Vec::new()),
        };
        let count = count.into_iter().fold(1, usize::saturating_mul);
        self.data_effort = self.data_effort.saturating_add(count);
        if self.data_effort > MOST_EFFORT {
            return at.fail(complaint!(DATA_GIVES_MORE));
        }
        let kind = self.type_at(&place);
        let (area, start) = self.initial_place(&place, at)?;
        let offsets = (start..).step_by(kind.words()).take(count);
        slots.extend(offsets.map(|offset| Slot { kind, area, offset }));
        Ok(())
    }

    fn initial_place(&mut self, place: &Place, at: Position) -> Checked<(usize, usize)> {
        let variable = &self.unit.variables[place.variable];
        let name = &variable.name;
        let Storage::Static { area, offset } = variable.storage else {
            return at.fail(complaint!(ARGUMENT_DATA_CANNOT, name));
        };
        if !place.terms.is_empty() {
            return at.fail(complaint!(SUBSCRIPT_DATA_CONSTANT));
        }
        let block = &self.unit.areas[area];
        if block.common.as_deref() == Some("") {
            return at.fail(complaint!(BLANK_COMMON_WHICH, name));
        }
        if block.common.is_some() && self.unit.kind != UnitKind::BlockData {
            self.report.note(at, Extension::DataInCommon);
        }
        let start = offset.checked_add_signed(place.offset as isize);
        match start.filter(|start| start + variable.kind.words() <= block.words) {
            Some(start) => Ok((area, start)),
            None => at.fail(complaint!(ELEMENT_LIES_OUTSIDE, name)),
        }
    }

    /// Long text goes on into the following slots.
    fn fill(&mut self, slots: &mut impl Iterator<Item = Slot>, value: &Tree) -> Checked<()> {
        let Form::Text(text) = &value.form else {
            for slot in slots.take(1) {
                let words = self.datum(slot.kind, value)?;
                self.store(&slot, words);
            }
            return Ok(());
        };
        let characters: Vec<char> = text.chars().collect();
        let mut rest = &characters[..];
        for slot in slots {
            self.store(&slot, self.target.text_value(slot.kind, rest));
            match rest.get(slot.kind.words() * self.target.characters_per_word()..) {
                Some(more @ [_, ..]) => rest = more,
                _ => return Ok(()),
            }
        }
        let most = self.target.characters_per_word();
        let message = complaint!(TEXT_CUT_SHORT, most);
        self.report.warn(value.at, message);
        Ok(())
    }

    fn datum(&mut self, kind: Type, value: &Tree) -> Checked<Words> {
        let at = value.at;
        match (&value.form, kind) {
            (&Form::Octal { negative, bits }, _) => {
                let words = self.target.octal(negative, bits);
                words.ok_or_else(|| at.error(complaint!(OCTAL_CONSTANT_DOES)))
            }
            (
                &Form::Number(given, number),
                Type::Integer | Type::Real | Type::Double | Type::Complex,
            ) => {
                if (given == Type::Integer) != (kind == Type::Integer) {
                    let message = complaint!(CONSTANT_CONVERTED, given, kind);
                    self.report.warn(at, message);
                }
                self.numeric_datum(kind, number, at)
            }
            (form, _) => match self.constant(form, at)? {
                Expression {
                    kind: given,
                    node: Node::Constant(words),
                } if given == kind => Ok(words),
                Expression { kind: given, .. } => {
                    at.fail(complaint!(CONSTANT_TYPE_CANNOT, given, kind))
                }
            },
        }
    }

    fn numeric_datum(&mut self, kind: Type, number: Number, at: Position) -> Checked<Words> {
        if kind != Type::Complex {
            return self.encode(kind, number, at);
        }
        let real = self.encode(Type::Real, number, at)?;
        Ok([real[0], self.encode(Type::Real, Number::ZERO, at)?[0]])
    }

    fn store(&mut self, slot: &Slot, words: Words) {
        let words = words.into_iter().take(slot.kind.words());
        (self.unit.areas[slot.area].initial).extend((slot.offset..).zip(words));
    }
}
