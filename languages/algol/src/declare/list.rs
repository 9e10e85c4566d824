//! Lists. A list is a thunk that gives its next item each time it is entered.

use simrun_b5500::object::cell;
use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable};

use crate::code::Label;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::symbols::{Class, Meaning};

const LIST_POSITION: Relative = Relative::R(cell::LIST_POSITION);
const LIST_DESCRIPTOR: &str = "*LIST, LABEL, OR SEGMENT DESCRIPTOR*";

struct OpenList {
    entry: u16,
    detour: Label,
    /// The place that list positions count from.
    base: Label,
}

impl Compiler<'_> {
    pub(super) fn list_declaration(&mut self) -> Parsed {
        let name = self.new_name()?;
        self.expect(
            Kind::LeftParenthesis,
            31,
            &format!("\"(\" after LIST {name}"),
        )?;
        let entry = self.list_thunk(&name.text)?;
        self.expect(
            Kind::RightParenthesis,
            104,
            &format!("\",\" or \")\" in LIST {name}"),
        )?;
        let home = match self.procedure_depth() {
            0 => Relative::R(entry),
            _ => self.descriptor_stack_cell(&name.text),
        };
        self.bind_thunk(entry, home);
        self.declare(&name, Meaning::List(home));
        Ok(())
    }

    pub(super) fn switch_list_declaration(&mut self) -> Parsed {
        let name = self.new_name()?;
        let cell = self.variable_cell(false, &name.text);
        self.declare(&name, Meaning::SwitchList(cell));
        self.expect(Kind::Assign, 41, &format!("\"←\" after SWITCH LIST {name}"))?;
        self.descriptor_array(cell, |compiler| compiler.list_designator(42))
    }

    pub fn at_list(&self) -> bool {
        matches!(
            self.current_meaning(),
            Some(Meaning::List(_) | Meaning::SwitchList(_))
        )
    }

    /// Pushes a declared list, or reports error `number`.
    pub fn list_designator(&mut self, number: u16) -> Parsed {
        if !self.at_list() {
            return Err(self.expected_identifier(number, "a list"));
        }
        let meaning = self.meaning()?;
        self.advance();
        match meaning {
            Meaning::List(cell) => self.code.load(cell),
            Meaning::SwitchList(cell) => self.element_of_descriptor_array(cell)?,
            _ => {}
        }
        Ok(())
    }

    /// Pushes the list of a READ or WRITE statement.
    pub fn list_part(&mut self) -> Parsed {
        if self.at_list() {
            return self.list_designator(42);
        }
        let entry = self.list_thunk(LIST_DESCRIPTOR)?;
        self.code.bind_to_frame(entry);
        Ok(())
    }

    /// Pushes a list that the compiler has made up, whose `items` each end in `give_item`.
    pub(super) fn push_made_list(&mut self, items: impl FnOnce(&mut Self, Label)) {
        let thunk = self.begin_list(LIST_DESCRIPTOR);
        items(self, thunk.base);
        let entry = self.end_list(thunk);
        self.code.bind_to_frame(entry);
    }

    /// Compiles list elements, and tells the PRT cell that describes their code.
    fn list_thunk(&mut self, purpose: &str) -> Parsed<u16> {
        let thunk = self.begin_list(purpose);
        self.list_elements(thunk.base)?;
        Ok(self.end_list(thunk))
    }

    fn begin_list(&mut self, purpose: &str) -> OpenList {
        let entry = self.permanent_cell(purpose);
        let detour = self.code.begin_detour();
        self.code.entry_here(entry, Entry::Accidental);
        self.code.operand_call(LIST_POSITION);
        let base = self.code.branch_by_distance();
        OpenList {
            entry,
            detour,
            base,
        }
    }

    fn end_list(&mut self, list: OpenList) -> u16 {
        self.code.integer(-1);
        self.code.on_cell(LIST_POSITION, Syllable::SND);
        self.code.op(Syllable::RTS);
        self.code.end_detour(list.detour);
        list.entry
    }

    fn list_elements(&mut self, base: Label) -> Parsed {
        self.list_element(base)?;
        while self.eat(Kind::Comma) {
            self.list_element(base)?;
        }
        Ok(())
    }

    fn list_element(&mut self, base: Label) -> Parsed {
        if self.at(Kind::For) {
            return self.nested(|compiler| compiler.for_clause(&|body| body.list_element(base)));
        }
        if self.eat(Kind::LeftBracket) {
            self.nested(|compiler| compiler.list_elements(base))?;
            return self.expect(Kind::RightBracket, 158, "\",\" or \"]\" in the list");
        }
        let first = self.token.clone();
        if self.address_of_expression()? == Class::Designational {
            return Err(self.fail_on(156, &first, &complaint!(LABEL_CANNOT_LIST, first)));
        }
        self.give_item(base);
        Ok(())
    }

    /// Returns the address on the stack. The position is stored only now, because the item may
    /// have called a function that uses a list.
    pub(super) fn give_item(&mut self, base: Label) {
        let next = self.code.label();
        self.code.distance(base, next);
        self.code.store(LIST_POSITION);
        self.code.op(Syllable::RTS);
        self.code.place(next);
    }
}
