//! Statements that the run-time library obeys: input and output, STOP and PAUSE.

use simrun_b5500::syllable::Relative;
use simrun_b5500::{Syllable, Word};
use simrun_fortran::Target;
use simrun_fortran::ir::{Action, Device, Expression, Layout, Namelist, Place, Transfer};
use simrun_fortran::runtime::{PUNCH, Records, Routine, type_code};

use super::Generator;
use super::call::Passed;
use crate::B5500;
use crate::linkage::name_of;

const READER: i64 = 5;
const PRINTER: i64 = 6;

impl Generator<'_> {
    pub fn service(&mut self, action: &Action) {
        let (routine, arguments) = match action {
            Action::Stop(text) if text.is_empty() => (Routine::Stop, vec![]),
            Action::Stop(text) => (Routine::Stop, vec![self.counted(text)]),
            Action::Pause(text) => (Routine::Pause, vec![self.counted(text)]),
            Action::BadGoTo(value) => (Routine::BadGoTo, vec![self.unchanged(value)]),
            Action::Position(motion, unit) => {
                (Routine::Position(*motion), vec![self.unchanged(unit)])
            }
            Action::Begin(transfer) => return self.begin(transfer),
            Action::Read(place) => (self.item(place), vec![Passed::At(self.spot(place))]),
            Action::Write(value) => (Routine::Item(value.kind), vec![self.unchanged(value)]),
            Action::WriteText(text) => (Routine::Text, vec![self.counted(text)]),
            Action::Elements(place, count) => (
                self.item(place),
                vec![Passed::At(self.spot(place)), self.unchanged(count)],
            ),
            _ => (Routine::Finish, vec![]),
        };
        self.obey(routine, &arguments);
        if routine == Routine::Finish {
            self.exits.clear();
        }
    }

    fn item(&self, place: &Place) -> Routine {
        Routine::Item(self.unit.variables[place.variable].kind)
    }

    /// Calls a routine, which answers with the number of the exit to take, or zero.
    pub fn obey(&mut self, routine: Routine, arguments: &[Passed]) {
        self.call_routine(routine, arguments);
        self.switch(&self.exits.clone());
    }

    pub fn call_routine(&mut self, routine: Routine, arguments: &[Passed]) {
        self.code().op(Syllable::MKS);
        self.pass(arguments);
        self.enter_intrinsic(arguments.len(), name_of(routine));
    }

    pub fn enter_intrinsic(&mut self, arguments: usize, name: u64) {
        let intrinsic = self.program.intrinsic;
        let code = self.code();
        code.integer(arguments as i64);
        code.constant(Word::new(name));
        code.operand_call(Relative::R(intrinsic));
    }

    /// Text, after the count of its characters.
    fn counted(&mut self, text: &str) -> Passed {
        let mut words = (&B5500 as &dyn Target).text(text);
        words.insert(0, text.chars().count() as u64);
        Passed::At(self.program.storage.constant(&words).into())
    }

    fn number(&mut self, value: i64) -> Passed {
        self.unchanged(&Expression::integer(value))
    }

    fn begin(&mut self, transfer: &Transfer) {
        let mut arguments = vec![match &transfer.device {
            Device::Unit(unit) => self.unchanged(unit),
            Device::Reader => self.number(READER),
            Device::Printer => self.number(PRINTER),
            Device::Punch => self.number(PUNCH),
        }];
        let (records, layout) = match &transfer.layout {
            Layout::Binary => (Records::Binary, None),
            Layout::Free => (Records::Free, None),
            Layout::Format(format) => (
                Records::Formatted,
                Some(Passed::At(self.formats[*format].into())),
            ),
            Layout::Stored(place) => (Records::Formatted, Some(Passed::At(self.spot(place)))),
            Layout::Namelist(list) => (
                Records::Namelist,
                Some(self.counted(&self.unit.namelists[*list].name)),
            ),
        };
        arguments.extend(layout);
        if transfer.end.or(transfer.error).is_some() {
            for exit in [transfer.end, transfer.error] {
                self.exits.extend(exit);
                arguments.push(Passed::Number(exit.map_or(0, |_| self.exits.len() as i64)));
            }
        }
        self.obey(Routine::Begin(transfer.direction, records), &arguments);
        if let Layout::Namelist(list) = transfer.layout {
            self.name_members(&self.unit.namelists[list]);
        }
    }

    fn name_members(&mut self, list: &Namelist) {
        for (id, extents) in &list.members {
            let variable = &self.unit.variables[*id];
            let mut arguments = vec![self.counted(&variable.name), Passed::At(self.variable(*id))];
            for &number in [type_code(variable.kind)].iter().chain(extents) {
                arguments.push(self.number(number as i64));
            }
            self.segments.make_room();
            self.obey(Routine::Member, &arguments);
        }
    }
}
