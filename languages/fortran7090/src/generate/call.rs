//! IBJOB's calling sequence, from both ends.

use simrun_fortran::Target;
use simrun_fortran::ir::{Argument, Call, Callee, Entry, Expression, Label, Node, Place, UnitKind};
use simrun_ibm7090::Word;

use super::address::constant;
use super::code::{Address, Code, wrapped};
use super::{Generator, LINK, label_name};
use crate::Ibm7090;
use crate::linkage::{Routine, external_name};

/// The TSX, the TXI and the identification come before the arguments.
const FIRST_ARGUMENT: usize = 3;
const MAIN_ENTRY: &str = "......";
const FLOATING_TRAP_CELL: u16 = 8;
/// Two words: index register 4 as it was on entry, and the deck's name.
const LINK_DIRECTORY: &str = "LK.DR";
pub const RETURN: &str = "RET.";

/// One word of a call's list.
pub enum Passed {
    Known(Address),
    /// Filled in before the call. It has this name.
    Computed(String),
    /// An error return.
    Jump(Option<Label>),
}

impl Generator<'_> {
    pub fn call(&mut self, call: &Call, returns: &[Label]) {
        let is_library = matches!(call.callee, Callee::Library(_));
        let pass = |argument: &Argument| match argument {
            Argument::Value(value) if is_library => self.pass_for_reading(value),
            Argument::Value(value) => self.pass_value(value),
            Argument::Place(place) => self.pass_place(place),
            Argument::Text(words) => self.pass_text(words),
            Argument::Procedure(Callee::Dummy(variable)) => self.pass_place(&(*variable).into()),
            Argument::Procedure(callee) => Passed::Known(self.entry_point(callee)),
        };
        let mut list: Vec<Passed> = call.arguments.iter().map(pass).collect();
        list.extend(returns.iter().rev().map(|&label| Passed::Jump(Some(label))));
        let entry = self.entry_point(&call.callee);
        self.calling_sequence(&entry, &list);
    }

    pub fn call_routine(&mut self, routine: Routine, list: &[Passed]) {
        self.calling_sequence(&Address::of(routine.name()), list);
    }

    /// TSX has no indirect form, so the address of a dummy procedure is stored into it.
    pub fn calling_sequence(&mut self, entry: &Address, list: &[Passed]) {
        if entry.is_indirect {
            self.code.add("CLA", entry);
            self.code.add("STA", "*+1");
        }
        let target = if entry.is_indirect {
            "**"
        } else {
            &entry.symbol
        };
        let count = list
            .iter()
            .filter(|word| !matches!(word, Passed::Jump(_)))
            .count();
        self.code.add("TSX", format_args!("{target},{LINK}"));
        self.code
            .add("TXI", format_args!("*+{},,{count}", list.len() + 2));
        self.code.add(
            "PZE",
            format_args!("{},,{LINK_DIRECTORY}", wrapped(self.code.card as i64 + 1)),
        );
        for word in list {
            match word {
                Passed::Known(address) => self.code.add("PZE", address),
                Passed::Computed(name) => self.code.define(name, "PZE", "**"),
                Passed::Jump(Some(label)) => self.code.add("TRA", label_name(*label)),
                Passed::Jump(None) => self.code.add("PZE", ""),
            }
        }
        self.subscript = None;
    }

    fn entry_point(&mut self, callee: &Callee) -> Address {
        match callee {
            Callee::Library(function) => Address::of(Routine::Function(*function).name()),
            Callee::External(name) => Address::of(external_name(name)),
            Callee::Dummy(variable) => self.fixed_address(*variable, 0, 0),
        }
    }

    pub fn pass_place(&mut self, place: &Place) -> Passed {
        if place.terms.is_empty() && !self.unit.is_dummy(place.variable) {
            return Passed::Known(self.address(place));
        }
        self.compute_address(place);
        let name = self.new_name();
        self.code.add("STA", &name);
        Passed::Computed(name)
    }

    /// A constant has a word of its own, so a subprogram that changes it spoils no other use.
    fn pass_value(&mut self, value: &Expression) -> Passed {
        Passed::Known(match constant(value) {
            Some(words) => self.constant_cell(&words[..value.kind.words()]),
            None => self.copy(value),
        })
    }

    /// For a routine that changes nothing.
    pub fn pass_for_reading(&mut self, value: &Expression) -> Passed {
        match &value.node {
            Node::Load(place) if place.terms.is_empty() => self.pass_place(place),
            Node::Integer(_) => Passed::Known(self.operand(value)),
            _ => self.pass_value(value),
        }
    }

    /// A word of ones follows the text, as with IBM's compiler.
    pub fn pass_text(&mut self, words: &[u64]) -> Passed {
        Passed::Known(self.constant_cell(&[words, &[Word::ONES.bits()]].concat()))
    }

    /// Text and its length.
    pub fn pass_characters(&mut self, text: &str) -> [Passed; 2] {
        let words = (&Ibm7090 as &dyn Target).text(text);
        let length = Address::integer(text.chars().count() as i64);
        [self.pass_text(&words), Passed::Known(length)]
    }

    /// Error return 1 is the last word of the call, whose TXI points just beyond it.
    pub fn alternate_return(&mut self, number: usize) {
        self.has_alternate_return = true;
        self.code
            .add("LXA", format_args!("{LINK_DIRECTORY},{LINK}"));
        self.code.add("CLA", format_args!("1,{LINK}"));
        self.code.add("SUB", format_args!("={number}"));
        self.code.add("STA", "ALT.");
        self.code.add("TRA", "ALT.R");
    }

    /// The entries and exits. They come last, when it is known what they must save and bind.
    pub fn linkage(&mut self) {
        let unit = self.unit;
        let prologues: Vec<Code> = unit
            .entries
            .iter()
            .map(|entry| self.prologue(entry))
            .collect();
        for (entry, prologue) in unit.entries.iter().zip(prologues) {
            self.entry(entry);
            self.code.append(prologue);
        }
        if matches!(unit.kind, UnitKind::Subroutine | UnitKind::Function) {
            self.exits();
        }
        if unit.kind != UnitKind::BlockData {
            self.code.define(LINK_DIRECTORY, "PZE", "**");
            self.code.add("BCI", format_args!("1,{:6}", self.deck_name));
        }
    }

    fn prologue(&mut self, entry: &'_ Entry) -> Code {
        let card = entry.prologue.first().map_or(0, |statement| statement.card);
        let body = std::mem::replace(&mut self.code, Code::new(card));
        self.subscript = None;
        for statement in &entry.prologue {
            self.simple_action(&statement.action);
        }
        std::mem::replace(&mut self.code, body)
    }

    fn saved_registers(&self) -> impl Iterator<Item = u8> + use<> {
        let used = self.registers_used;
        [1, 2].into_iter().filter(move |tag| used & tag != 0)
    }

    fn entry(&mut self, entry: &Entry) {
        self.code.card = entry.prologue.first().map_or(0, |statement| statement.card);
        let is_main = self.unit.kind == UnitKind::Main;
        let name = if is_main {
            MAIN_ENTRY.to_owned()
        } else {
            external_name(&entry.name)
        };
        self.code.add("ENTRY", &name);
        self.code.label(&name);
        if is_main {
            let transfer = self.cell("TRA", Routine::FloatingTrap.name());
            self.code.add("CLA", transfer);
            return self.code.add("STO", FLOATING_TRAP_CELL);
        }
        self.code
            .add("SXA", format_args!("{LINK_DIRECTORY},{LINK}"));
        for tag in self.saved_registers() {
            self.code.add("SXA", format_args!("XR.{tag},{tag}"));
        }
        for (position, &dummy) in (FIRST_ARGUMENT..).zip(&entry.dummies) {
            self.bind(dummy, position);
        }
    }

    /// Fills every pointer that is based on an argument.
    fn bind(&mut self, dummy: usize, position: usize) {
        let words = self.unit.variables[dummy].kind.words();
        let pointers = self
            .pointers
            .iter()
            .filter(|((variable, ..), _)| *variable == dummy);
        let pointers: Vec<_> = pointers
            .map(|(&(_, offset, _), name)| (offset, Address::of(name)))
            .collect();
        if !pointers.is_empty() {
            self.code.add("CLA", format_args!("{position},{LINK}"));
        }
        let mut reached = 0;
        for (offset, pointer) in pointers {
            if offset != reached {
                self.code.add(
                    "ADD",
                    Address::integer(wrapped(offset.wrapping_sub(reached))),
                );
            }
            self.store_address(&pointer, words);
            reached = offset.wrapping_add(words as i64 - 1);
        }
    }

    fn exits(&mut self) {
        self.place_label(RETURN);
        if let Some(result) = self.unit.longest_result() {
            self.load_accumulator(&Expression::variable(
                self.unit.variables[result].kind,
                result,
            ));
        }
        for tag in self.saved_registers() {
            self.code
                .define(&format!("XR.{tag}"), "AXT", format_args!("**,{tag}"));
        }
        self.code
            .add("LXA", format_args!("{LINK_DIRECTORY},{LINK}"));
        self.code.add("TRA", format_args!("1,{LINK}"));
        if self.has_alternate_return {
            self.code.label("ALT.R");
            for tag in self.saved_registers() {
                self.code.add("XEC", format_args!("XR.{tag}"));
            }
            self.code.define("ALT.", "TRA", "**");
        }
    }
}
