//! The part of a back end that all machines with one accumulator share. [`lower`] turns a program
//! unit into [`Step`]s, and [`Text`] collects the assembly language that a back end writes for them.

mod address;
mod call;
mod expression;
mod loops;
mod statement;
mod step;
mod text;
mod transfer;

use std::collections::HashMap;

pub use self::step::*;
pub use self::text::{Text, area_names, compile_listed, loader_name};
use crate::Target;
use crate::ir::{Label, Unit};
use crate::runtime::Routine;

/// What [`lower`] must know of a machine and its loader.
#[derive(Clone, Copy)]
pub struct Conventions {
    pub target: &'static dyn Target,
    /// The index registers that compiled code may use; at least two.
    pub registers: usize,
    pub routine_name: fn(Routine) -> String,
    pub external_name: fn(&str) -> String,
}

struct Lowering<'a> {
    unit: &'a Unit,
    conventions: Conventions,
    program: Program,
    card: usize,
    labels: usize,
    jumps: HashMap<Label, usize>,
    literals: HashMap<Vec<u64>, Address>,
    formats: HashMap<usize, Address>,
    /// Pairs of words, each good for one statement, and how many this one has taken.
    temporaries: Vec<Address>,
    temporaries_taken: usize,
    /// What the registers from [`FIRST_KEPT`] up hold in the present loop.
    kept: Vec<loops::Kept<'a>>,
    /// Where each RETURN goes, by its number.
    exits: Vec<(usize, Label)>,
}

pub fn lower(unit: &Unit, conventions: Conventions) -> Program {
    let mut lowering = Lowering {
        unit,
        conventions,
        program: Program::default(),
        card: unit.at.card,
        labels: unit.labels,
        jumps: unit.jumps(),
        literals: HashMap::new(),
        formats: HashMap::new(),
        temporaries: Vec::new(),
        temporaries_taken: 0,
        kept: Vec::new(),
        exits: Vec::new(),
    };
    let selector = lowering.entries();
    lowering.statements(&unit.body);
    lowering.exits(selector.as_ref());
    lowering.program
}

impl Lowering<'_> {
    fn emit(&mut self, step: Step) {
        match (&step, self.program.steps.last()) {
            (Step::Index(register, _), _) => self.use_register(*register),
            (Step::Label(label), Some((_, Step::Jump(target)))) if label == target => {
                self.program.steps.pop();
            }
            _ => {}
        }
        self.program.steps.push((self.card, step));
    }

    fn use_register(&mut self, register: Register) {
        self.program.registers_used = self.program.registers_used.max(register + 1);
    }

    fn new_label(&mut self) -> Label {
        self.labels += 1;
        self.labels - 1
    }

    fn add_cell(&mut self, words: Vec<u64>, is_literal: bool) -> Address {
        self.program.cells.push(Cell { words, is_literal });
        Address::of(Base::Cell(self.program.cells.len() - 1))
    }

    /// Words that last for the whole run, and may be changed.
    fn cell(&mut self, words: Vec<u64>) -> Address {
        self.add_cell(words, false)
    }

    fn literal(&mut self, words: &[u64]) -> Address {
        if !self.literals.contains_key(words) {
            let address = self.add_cell(words.to_vec(), true);
            self.literals.insert(words.to_vec(), address);
        }
        self.literals[words].clone()
    }

    fn integer(&mut self, value: i64) -> Address {
        self.literal(&[self.conventions.target.integer(value)])
    }

    fn temporary(&mut self) -> Address {
        if self.temporaries_taken == self.temporaries.len() {
            let pair = self.cell(vec![0; 2]);
            self.temporaries.push(pair);
        }
        self.temporaries_taken += 1;
        self.temporaries[self.temporaries_taken - 1].clone()
    }

    fn external(&mut self, name: String) -> Address {
        if !self.program.externals.contains(&name) {
            self.program.externals.push(name.clone());
        }
        Address::of(Base::External(name))
    }
}
