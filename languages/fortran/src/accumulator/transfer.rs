//! The statements that are calls of the run-time library.

use super::{Address, Base, Lowering, Passed};
use crate::ir::{Action, Device, Label, Layout, Namelist, Transfer};
use crate::runtime::{PRINTER, PUNCH, READER, Records, Routine, type_code};

impl Lowering<'_> {
    pub(super) fn service(&mut self, action: &Action) {
        let unit = self.unit;
        let item = |variable: usize| Routine::Item(unit.variables[variable].kind);
        let (routine, arguments) = match action {
            Action::Begin(transfer) => return self.begin_transfer(transfer),
            Action::Stop(text) if text.is_empty() => (Routine::Stop, Vec::new()),
            Action::Stop(text) => (Routine::Stop, vec![self.pass_text(text)]),
            Action::Pause(text) => (Routine::Pause, vec![self.pass_text(text)]),
            Action::BadGoTo(value) => (Routine::BadGoTo, vec![self.pass_for_reading(value)]),
            Action::Read(place) => (item(place.variable), vec![self.pass_place(place)]),
            Action::Write(value) => (
                Routine::Item(value.kind),
                vec![self.pass_for_reading(value)],
            ),
            Action::WriteText(text) => (Routine::Text, vec![self.pass_text(text)]),
            Action::Elements(place, count) => {
                let arguments = vec![self.pass_place(place), self.pass_for_reading(count)];
                (item(place.variable), arguments)
            }
            Action::Position(motion, unit) => (
                Routine::Position(*motion),
                vec![self.pass_for_reading(unit)],
            ),
            _ => (Routine::Finish, Vec::new()),
        };
        self.call_routine(routine, arguments);
    }

    /// The count of the characters, and then those.
    fn pass_text(&mut self, text: &str) -> Passed {
        let target = self.conventions.target;
        let mut words = vec![target.integer(text.chars().count() as i64)];
        words.extend(target.text(text));
        self.literal(&words).into()
    }

    fn format(&mut self, index: usize) -> Address {
        if !self.formats.contains_key(&index) {
            let words = self.cell(self.conventions.target.text(&self.unit.formats[index]));
            self.formats.insert(index, words);
        }
        self.formats[&index].clone()
    }

    fn begin_transfer(&mut self, transfer: &Transfer) {
        let namelists = &self.unit.namelists;
        let mut arguments = vec![match &transfer.device {
            Device::Unit(unit) => self.pass_for_reading(unit),
            Device::Reader => self.integer(READER).into(),
            Device::Printer => self.integer(PRINTER).into(),
            Device::Punch => self.integer(PUNCH).into(),
        }];
        let (records, description) = match &transfer.layout {
            Layout::Binary => (Records::Binary, None),
            Layout::Free => (Records::Free, None),
            Layout::Format(index) => (Records::Formatted, Some(self.format(*index).into())),
            Layout::Stored(place) => (Records::Formatted, Some(self.pass_place(place))),
            Layout::Namelist(index) => (
                Records::Namelist,
                Some(self.pass_text(&namelists[*index].name)),
            ),
        };
        arguments.extend(description);
        if transfer.end.is_some() || transfer.error.is_some() {
            let exit =
                |label: Option<Label>| Address::of(label.map_or(Base::Absolute, Base::Label));
            arguments.extend([transfer.end, transfer.error].map(|label| exit(label).into()));
        }
        self.call_routine(Routine::Begin(transfer.direction, records), arguments);
        if let Layout::Namelist(index) = transfer.layout {
            self.members(&namelists[index]);
        }
    }

    fn members(&mut self, list: &Namelist) {
        for (member, extents) in &list.members {
            let variable = &self.unit.variables[*member];
            let mut arguments = vec![
                self.pass_text(&variable.name),
                self.start_of(*member).into(),
            ];
            let numbers = std::iter::once(type_code(variable.kind)).chain(extents.iter().copied());
            arguments.extend(numbers.map(|number| Passed::from(self.integer(number as i64))));
            self.call_routine(Routine::Member, arguments);
        }
    }
}
