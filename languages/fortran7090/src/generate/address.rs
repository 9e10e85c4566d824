//! Where an operand is. An address that has to be computed goes into an indirect word.

use simrun_fortran::ir::{Expression, Node, Place, Unary, VariableId};
use simrun_ibm7090::Word;

use super::code::Address;
use super::{Generator, LINK};

impl Generator<'_> {
    /// An instruction that has an operand in storage.
    pub fn instruction(&mut self, operation: &str, address: &Address) {
        if let Some(variable) = address
            .subscript
            .filter(|&wanted| self.subscript != Some(wanted))
        {
            self.code
                .add("LAC", format_args!("{},{LINK}", self.symbols[variable]));
            self.subscript = Some(variable).filter(|&variable| self.unit.is_private(variable));
        }
        if address.is_indirect {
            self.code.add(&format!("{operation}*"), address);
        } else {
            self.code.add(operation, address);
        }
    }

    pub fn temporary(&mut self) -> Address {
        Address::of("T.").plus(self.temporaries.take(2))
    }

    pub fn words_at(&self, place: &Place) -> usize {
        self.unit.variables[place.variable].kind.words()
    }

    /// A word that holds the address of a variable's word, followed by one for the next word if
    /// the type has two.
    pub fn pointer(&mut self, variable: VariableId, offset: i64, tag: u8) -> Address {
        let key = (variable, offset, tag);
        if !self.pointers.contains_key(&key) {
            let name = self.new_name();
            self.pointers.insert(key, name);
        }
        Address::of(&self.pointers[&key])
    }

    /// A fixed offset from a variable, less what an index register holds.
    pub fn fixed_address(&mut self, variable: VariableId, offset: i64, tag: u8) -> Address {
        if self.unit.is_dummy(variable) {
            return self.pointer(variable, offset, tag).indirect();
        }
        Address::of(&self.symbols[variable])
            .plus(offset)
            .tagged(tag)
    }

    /// A subscript that LAC can load.
    fn lone_subscript(&self, place: &Place) -> Option<VariableId> {
        self.unit
            .lone_subscript(place)
            .filter(|_| !self.is_link_in_loop)
    }

    fn indexed_address(&self, place: &Place) -> Option<&Address> {
        let known = self.indexed.iter().find(|(known, _)| *known == place);
        known.map(|(_, address)| address)
    }

    /// May use the accumulator, unless the place [is at hand](Self::is_at_hand).
    pub fn address(&mut self, place: &Place) -> Address {
        if place.terms.is_empty() {
            return self.fixed_address(place.variable, place.offset, 0);
        }
        if let Some(address) = self.indexed_address(place) {
            return address.clone();
        }
        if let subscript @ Some(_) = self.lone_subscript(place) {
            let address = self.fixed_address(place.variable, place.offset, LINK);
            return Address {
                subscript,
                ..address
            };
        }
        self.compute_address(place);
        let words = self.words_at(place);
        let cell = Address::of("P.").plus(self.indirect_words.take(words));
        self.store_address(&cell, words);
        cell.indirect()
    }

    /// Leaves it in the address of the accumulator.
    pub fn compute_address(&mut self, place: &Place) {
        let pointer = self.pointer(place.variable, place.offset, 0);
        match place.index() {
            Some(index) => {
                self.load_accumulator(&index);
                self.instruction("ADD", &pointer);
            }
            None => self.instruction("CLA", &pointer),
        }
    }

    /// Leaves the accumulator pointing at the last word.
    pub fn store_address(&mut self, cell: &Address, words: usize) {
        self.code.add("STA", cell);
        if words == 2 {
            self.code.add("ADD", "=1");
            self.code.add("STA", cell.plus(1));
        }
    }

    /// Whether an instruction can reach the value without the accumulator's help.
    pub fn is_at_hand(&self, value: &Expression) -> bool {
        match &value.node {
            Node::Load(place) => {
                place.terms.is_empty()
                    || self.indexed_address(place).is_some()
                    || self.lone_subscript(place).is_some()
            }
            Node::Unary(Unary::RealPart | Unary::ImaginaryPart | Unary::Retype, inner) => {
                self.is_at_hand(inner)
            }
            _ => constant(value).is_some(),
        }
    }

    /// Computes and stores the value, unless it is in storage already.
    pub fn operand(&mut self, value: &Expression) -> Address {
        match (&value.node, constant(value)) {
            (&Node::Integer(integer), _) => Address::integer(integer),
            (_, Some([word, _])) if value.kind.words() == 1 => Address::octal(word),
            (_, Some(words)) => self.constant_cell(&words),
            (Node::Load(place), _) => self.address(place),
            (Node::Unary(Unary::RealPart | Unary::Retype, inner), _) => self.operand(inner),
            (Node::Unary(Unary::ImaginaryPart, inner), _)
                if matches!(inner.node, Node::Load(_)) =>
            {
                self.operand(inner).plus(1)
            }
            _ => self.copy(value),
        }
    }

    pub fn copy(&mut self, value: &Expression) -> Address {
        let result = self.evaluate(value);
        let temporary = self.temporary();
        self.store(result, value.kind, &temporary);
        temporary
    }

    pub fn constant_cell(&mut self, words: &[u64]) -> Address {
        if words.len() == 2 {
            self.cells.add("EVEN", "");
        }
        let name = self.new_name();
        self.cells.label(&name);
        for &word in words {
            self.cells.add("OCT", Word::new(word));
        }
        Address::of(name)
    }
}

/// The words of a constant, which may have a minus sign before it.
pub fn constant(value: &Expression) -> Option<[u64; 2]> {
    match &value.node {
        Node::Integer(integer) => Some([Word::from_integer(*integer).bits(), 0]),
        Node::Constant(words) => Some(*words),
        Node::Unary(Unary::ImaginaryPart, inner) => Some([constant(inner)?[1], 0]),
        Node::Unary(Unary::Negate, inner) => {
            Some(constant(inner)?.map(|word| word ^ Word::SIGN.bits()))
        }
        _ => None,
    }
}
