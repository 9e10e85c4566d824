//! Statements, and the calls that do input and output.

use simrun_fortran::Type;
use simrun_fortran::ir::{
    Action, Device, Expression, Label, Layout, Place, Statement, Transfer, leading_labels,
};

use super::arithmetic::Register;
use super::call::{Passed, RETURN};
use super::code::Address;
use super::{Generator, LINK, label_name};
use crate::linkage::{self, Records, Routine, type_code};

impl<'a> Generator<'a> {
    pub fn statements(&mut self, statements: &'a [Statement]) {
        for (index, statement) in statements.iter().enumerate() {
            self.begin_card(statement.card);
            (self.temporaries.next, self.indirect_words.next) = (0, 0);
            match &statement.action {
                Action::Loop(head) => self.do_loop(head),
                Action::JumpOnSign(value, labels) => {
                    self.jump_on_sign(value, *labels, &statements[index + 1..])
                }
                action => self.simple_action(action),
            }
        }
    }

    fn begin_card(&mut self, card: usize) {
        let is_new =
            std::mem::replace(&mut self.code.card, card) != card || self.code.lines.is_empty();
        if is_new && self.options.list {
            self.code.comment(self.source[card].trim_end());
        }
    }

    fn jump_on_sign(&mut self, value: &Expression, labels: [Label; 3], following: &[Statement]) {
        let next = leading_labels(following);
        let names = labels.map(|label| (!next.contains(&label)).then(|| label_name(label)));
        self.load_accumulator(value);
        self.branch(names.each_ref().map(Option::as_deref));
    }

    pub fn simple_action(&mut self, action: &Action) {
        match action {
            Action::Label(label) if self.jumps.contains_key(label) => {
                self.place_label(&label_name(*label))
            }
            Action::Assign(place, value) => self.assign(place, value),
            Action::Jump(label) => self.code.add("TRA", label_name(*label)),
            Action::JumpIf(condition, wanted, label) => {
                self.jump_if(condition, *wanted, &label_name(*label))
            }
            Action::Switch(value, labels) => self.switch(value, labels),
            Action::Call(call, returns) => self.call(call, returns),
            Action::Return(0) => self.code.add("TRA", RETURN),
            Action::Return(number) => self.alternate_return(*number),
            Action::Stop(text) => {
                self.tell_operator("STOP", text);
                self.calling_sequence(&Address::of(".EXIT."), &[]);
            }
            Action::Pause(text) => {
                self.tell_operator("PAUSE", text);
                self.code.add("HTR", "*+1");
            }
            Action::BadGoTo(value) => self.call_with(Routine::BadGoTo, value),
            _ => self.input_or_output(action),
        }
    }

    fn tell_operator(&mut self, statement: &str, text: &str) {
        if !text.is_empty() {
            let list = self.pass_characters(&format!("{statement} {text}"));
            self.call_routine(Routine::Message, &list);
        }
    }

    fn call_with(&mut self, routine: Routine, value: &Expression) {
        let argument = self.pass_for_reading(value);
        self.call_routine(routine, &[argument]);
    }

    fn input_or_output(&mut self, action: &Action) {
        match action {
            Action::Begin(transfer) => self.begin_transfer(transfer),
            Action::Read(place) => self.read(place),
            Action::Write(value) => {
                self.load_accumulator(value);
                self.transfer_item(value.kind);
            }
            Action::WriteText(text) => {
                let list = self.pass_characters(text);
                self.call_routine(Routine::Text, &list);
            }
            Action::Elements(place, count) => {
                let code = type_code(self.unit.variables[place.variable].kind);
                let code = Passed::Known(Address::integer(code as i64));
                let list = [self.pass_place(place), self.pass_for_reading(count), code];
                self.call_routine(Routine::Elements, &list);
            }
            Action::Finish => {
                self.code
                    .add("TSX", format_args!("{},{LINK}", Routine::Finish.name()));
                self.subscript = None;
            }
            Action::Position(motion, unit) => self.call_with(Routine::Position(*motion), unit),
            _ => {}
        }
    }

    fn read(&mut self, place: &Place) {
        let (kind, address) = (
            self.unit.variables[place.variable].kind,
            self.address(place),
        );
        self.transfer_item(kind);
        self.store(Register::Ac, kind, &address);
        self.subscript = None;
    }

    fn transfer_item(&mut self, kind: Type) {
        let (name, code) = (Routine::Item.name(), type_code(kind));
        self.code.add("TSX", format_args!("{name},{LINK},{code}"));
        self.subscript = None;
    }

    fn begin_transfer(&mut self, transfer: &Transfer) {
        let standard = |unit| Passed::Known(Address::integer(unit));
        let mut list = vec![match &transfer.device {
            Device::Unit(unit) => self.pass_for_reading(unit),
            Device::Reader => standard(linkage::READER),
            Device::Printer => standard(linkage::PRINTER),
            Device::Punch => standard(linkage::PUNCH),
        }];
        let named = |name| Some(Passed::Known(Address::of(name)));
        let (records, description) = match &transfer.layout {
            Layout::Binary => (Records::Binary, None),
            Layout::Free => (Records::Free, None),
            Layout::Format(index) => (Records::Formatted, named(format!("{index}F"))),
            Layout::Stored(place) => (Records::Formatted, Some(self.pass_place(place))),
            Layout::Namelist(index) => (Records::Namelist, named(format!("{index}N"))),
        };
        list.extend(description);
        if transfer.end.is_some() || transfer.error.is_some() {
            list.extend([transfer.error, transfer.end].map(Passed::Jump));
        }
        self.call_routine(Routine::Begin(transfer.direction, records), &list);
    }
}
