//! Where an operand is.

use super::{Address, Base, FIRST_KEPT, Indexing, Lowering, Register, SOURCE, Step};
use crate::ir::{Expression, Node, Place, Storage, Unary, VariableId};
use crate::{Type, Words};

/// A value that can be reached without the accumulator's help.
#[derive(Clone)]
pub enum Operand<'e> {
    Fixed(Address),
    /// So many words beyond a place, for which [`SOURCE`] may have to be loaded.
    Beyond(&'e Place, i64),
}

impl Operand<'_> {
    fn second_word(self) -> Self {
        match self {
            Self::Fixed(address) => Self::Fixed(address.plus(1)),
            Self::Beyond(place, words) => Self::Beyond(place, words + 1),
        }
    }
}

impl Lowering<'_> {
    pub(super) fn pointer(&mut self, dummy: VariableId) -> Address {
        if !self.program.pointers.contains_key(&dummy) {
            let word = self.cell(vec![0]);
            self.program.pointers.insert(dummy, word);
        }
        self.program.pointers[&dummy].clone()
    }

    /// An argument's start is zero, as the index register holds its address.
    pub(super) fn start_of(&self, variable: VariableId) -> Address {
        let Storage::Static { area, offset } = self.unit.variables[variable].storage else {
            return Address::of(Base::Absolute);
        };
        let is_odd = self.unit.variables[variable].kind == Type::Double && offset % 2 == 1;
        Address {
            misaligned: is_odd.then_some(variable),
            ..Address::of(Base::Area(area)).plus(offset as i64)
        }
    }

    fn kept_register(&self, place: &Place) -> Option<Register> {
        let key = self.key_of(place);
        let position = self.kept.iter().position(|kept| kept.key == key);
        position.map(|position| FIRST_KEPT + position)
    }

    pub(super) fn is_within_reach(&self, place: &Place) -> bool {
        place.terms.is_empty()
            || self.kept_register(place).is_some()
            || self.unit.lone_subscript(place).is_some()
    }

    /// Uses the accumulator unless the place [is within reach](Self::is_within_reach).
    pub(super) fn address(&mut self, place: &Place, register: Register) -> Address {
        let mut address = self.start_of(place.variable).plus(place.offset);
        if place.terms.is_empty() && !self.unit.is_dummy(place.variable) {
            return address;
        }
        address.index = self.kept_register(place);
        if address.index.is_none() {
            self.load_index(place, register, self.unit.lone_subscript(place));
            address.index = Some(register);
        }
        address
    }

    /// Loads the sum of the place's terms, and of its address if it is an argument.
    pub(super) fn load_index(
        &mut self,
        place: &Place,
        register: Register,
        lone: Option<VariableId>,
    ) {
        let subscript = match (lone, place.index()) {
            (Some(variable), _) => Some(Indexing::FromInteger(self.start_of(variable))),
            (None, Some(index)) => {
                self.evaluate(&index);
                Some(Indexing::FromAccumulator)
            }
            (None, None) => None,
        };
        let with_pointer = match subscript {
            Some(subscript) => {
                self.emit(Step::Index(register, subscript));
                Indexing::Add
            }
            None => Indexing::Load,
        };
        if self.unit.is_dummy(place.variable) {
            let pointer = self.pointer(place.variable);
            self.emit(Step::Index(register, with_pointer(pointer)));
        }
    }

    /// The words of a constant, which may have a minus sign before it.
    pub(super) fn constant(&self, value: &Expression) -> Option<Words> {
        let target = self.conventions.target;
        match &value.node {
            Node::Integer(integer) => Some([target.integer(*integer), 0]),
            Node::Constant(words) => Some(*words),
            Node::Unary(Unary::Negate, inner) => {
                let number = target.decode(value.kind, self.constant(inner)?);
                target.encode(value.kind, -number)
            }
            _ => None,
        }
    }

    pub(super) fn is_at_hand(&self, value: &Expression) -> bool {
        match &value.node {
            Node::Load(place) => self.is_within_reach(place),
            Node::Unary(Unary::RealPart | Unary::ImaginaryPart | Unary::Retype, inner) => {
                self.is_at_hand(inner)
            }
            _ => self.constant(value).is_some(),
        }
    }

    /// Computes and stores the value, unless it is at hand.
    pub(super) fn operand<'e>(&mut self, value: &'e Expression) -> Operand<'e> {
        if let Some(words) = self.constant(value) {
            return Operand::Fixed(self.literal(&words[..value.kind.words()]));
        }
        match &value.node {
            Node::Load(place) if self.is_within_reach(place) => Operand::Beyond(place, 0),
            Node::Unary(Unary::RealPart | Unary::Retype, inner) => self.operand(inner),
            Node::Unary(Unary::ImaginaryPart, inner) => self.operand(inner).second_word(),
            _ => Operand::Fixed(self.copy(value)),
        }
    }

    /// The address is good for the next step only.
    pub(super) fn reach(&mut self, operand: &Operand) -> Address {
        match operand {
            Operand::Fixed(address) => address.clone(),
            Operand::Beyond(place, words) => self.address(place, SOURCE).plus(*words),
        }
    }

    pub(super) fn load(&mut self, kind: Type, operand: &Operand) {
        let address = self.reach(operand);
        self.emit(Step::Load(kind, address));
    }

    pub(super) fn copy(&mut self, value: &Expression) -> Address {
        let kind = self.fetch(value);
        let temporary = self.temporary();
        self.emit(Step::Store(kind, temporary.clone()));
        temporary
    }

    /// Gets a value that is only to be stored, and says as what type. Text may lie in a DOUBLE
    /// PRECISION variable, so a stored one is moved as two words.
    pub(super) fn fetch(&mut self, value: &Expression) -> Type {
        let is_stored = matches!(value.node, Node::Load(_) | Node::Constant(_));
        if value.kind == Type::Double && is_stored {
            self.evaluate(&Expression::new(Type::Complex, value.node.clone()));
            return Type::Complex;
        }
        self.evaluate(value);
        value.kind
    }
}
