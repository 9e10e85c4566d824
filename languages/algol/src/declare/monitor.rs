//! MONITOR of variables, arrays, functions and labels: a line on a file each time that one is
//! assigned, called or passed. The line is an ordinary formatted WRITE.

use std::rc::Rc;

use simrun_b5500::Syllable;
use simrun_b5500::object::{Count, Editing, Intrinsic, Phrase, spacing};
use simrun_b5500::syllable::Relative;

use super::format::text_phrases;
use crate::code::Label;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::symbols::{Meaning, Type};

#[derive(Debug)]
pub struct Monitor {
    pub(super) name: Rc<str>,
    pub(super) file: Meaning,
}

fn edit(editing: Editing, width: u16, places: u16) -> Phrase {
    Phrase::Edit {
        editing,
        repeat: Count::Fixed(1),
        width: Count::Fixed(width),
        places: Count::Fixed(places),
    }
}

/// `NAME  [I,J]=` and a value, in the widths of Burroughs' intrinsic.
fn value_phrases(name: &str, subscripts: usize, value_type: Type) -> Vec<Phrase> {
    let mut phrases = text_phrases(&format!("{name:6.6}"));
    for index in 0..subscripts {
        phrases.extend(text_phrases(if index == 0 { "[" } else { "," }));
        phrases.push(edit(Editing::I, 5, 0));
    }
    phrases.extend(text_phrases(if subscripts > 0 { "]=" } else { "=" }));
    phrases.extend(value_field(value_type));
    phrases
}

pub(super) fn value_field(value_type: Type) -> Vec<Phrase> {
    match value_type {
        Type::Real => vec![edit(Editing::E, 19, 11)],
        Type::Integer | Type::Pointer => vec![edit(Editing::I, 14, 0)],
        Type::Boolean => vec![edit(Editing::L, 6, 0)],
        Type::Alpha => vec![edit(Editing::X, 3, 0), edit(Editing::A, 6, 0)],
    }
}

impl Compiler<'_> {
    /// `MONITOR LINE(X, A, L), CARD(Y)`
    pub(super) fn monitor_declaration(&mut self) -> Parsed {
        loop {
            let file = self.monitor_file(400)?;
            self.monitor_element(&file)?;
            while self.eat(Kind::Comma) {
                self.monitor_element(&file)?;
            }
            self.close_parenthesis(407)?;
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    /// Steps over `FILE(`, or reports error `number` or the one after it.
    pub(super) fn monitor_file(&mut self, number: u16) -> Parsed<Meaning> {
        if !matches!(
            self.current_meaning(),
            Some(Meaning::File(_) | Meaning::FormalFile(_))
        ) {
            return Err(self.expected_identifier(number, "a file"));
        }
        let (file, name) = (self.meaning()?, self.advance());
        self.open_parenthesis(number + 1, &name)?;
        Ok(file)
    }

    fn monitor_element(&mut self, file: &Meaning) -> Parsed {
        match self.current_meaning() {
            Some(Meaning::Variable(..) | Meaning::ByName(..) | Meaning::Array(_)) => {}
            Some(Meaning::Procedure(function)) if function.result.is_some() => {}
            Some(Meaning::Label(_)) if self.symbols.find_local(&self.token.text).is_some() => {}
            Some(Meaning::Label(_)) => {
                return Err(self.fail(405, complaint!(LABEL_CAN_MONITORED)));
            }
            _ => return Err(self.expected_identifier(406, "a variable, array, function or label")),
        }
        let name = self.advance().text;
        if self.at(Kind::LeftBracket) {
            return Err(self.not_provided(402, "a MONITOR of one element of an array"));
        }
        let file_depth = match file {
            Meaning::File(Relative::R(_)) => 0,
            _ => self.procedure_depth(),
        };
        let monitor = Monitor {
            name: name.clone(),
            file: file.clone(),
        };
        self.symbols.monitor(&name, monitor, file_depth);
        Ok(())
    }

    /// The monitor of the current identifier, if it has one whose file is within reach.
    pub fn current_monitor(&self) -> Option<Rc<Monitor>> {
        let (monitor, depth) = self.symbols.find(&self.token.text)?.monitor.clone()?;
        (depth == 0 || depth == self.procedure_depth()).then_some(monitor)
    }

    pub fn print_monitored_label(&mut self, monitor: &Monitor) {
        let phrases = text_phrases(&format!("{:.7}", monitor.name));
        self.print_phrases(&monitor.file, &phrases, |_, _| {});
    }

    /// Prints the value on the stack, and leaves it there.
    pub fn print_monitored_value(
        &mut self,
        monitor: &Monitor,
        subscripts: &[Relative],
        value_type: Type,
    ) {
        let value = self.temporary_cell();
        self.code.on_cell(value, Syllable::SND);
        let phrases = value_phrases(&monitor.name, subscripts.len(), value_type);
        self.print_phrases(&monitor.file, &phrases, |compiler, list| {
            for &cell in subscripts.iter().chain([&value]) {
                compiler.code.descriptor_call(cell);
                compiler.give_item(list);
            }
        });
    }

    /// A WRITE whose list is emitted by `items`.
    pub(super) fn print_phrases(
        &mut self,
        file: &Meaning,
        phrases: &[Phrase],
        items: impl FnOnce(&mut Self, Label),
    ) {
        self.code.op(Syllable::MKS);
        self.push_file(file);
        self.code.literals(&[0, spacing::SINGLE]);
        self.push_made_format(phrases);
        self.push_made_list(items);
        self.code.literals(&[0, 0]);
        self.call_intrinsic(Intrinsic::Output);
    }
}
