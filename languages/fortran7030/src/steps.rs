//! The instructions for each step: control, indexing, and the manual's calling sequence.

use simrun_fortran::Target;
use simrun_fortran::accumulator::{
    Address, Base, Branches, Indexing, Passed, Register, SOURCE, Step,
};
use simrun_fortran::ir::{Label, UnitKind};

use crate::Ibm7030;
use crate::subprogram::{SAVED, Writer, entry_label, index_register, label, wrapped};

/// A multiple of the size of storage. Added to an INTEGER, it leaves the low 18 bits those of an
/// address that wraps round, since LV sees no sign there.
const INDEX_BIAS: i64 = 1 << 36;
/// The indicators for a negative, a zero and a positive result.
const SIGNS: [&str; 3] = ["RLZ", "RZ", "RGZ"];

impl Writer<'_> {
    pub fn step(&mut self, step: &Step) {
        match step {
            Step::Label(number) => self.place_label(*number),
            Step::Jump(number) => self.add(format!("B,{}", label(*number))),
            Step::Load(kind, address) => self.load(*kind, address),
            Step::Store(kind, address) => self.store(*kind, address),
            Step::Operate(operator, kind, address) => self.operate(*operator, *kind, address),
            Step::Modify(operator, kind) => self.modify(*operator, *kind),
            Step::Convert { from, to } => self.convert(*from, *to),
            Step::Examine(kind) => self.examine(*kind),
            Step::Test(branches) => self.branch(*branches),
            Step::Compare(kind, address, branches) => {
                self.compare(*kind, address);
                self.branch(*branches);
            }
            Step::Switch(labels) => self.switch(labels),
            Step::Index(register, indexing) => self.index(*register, indexing),
            Step::Locate(address, slot) => self.locate(address, *slot),
            Step::Call {
                target,
                arguments,
                returns,
            } => self.call(target, arguments, returns),
            Step::Enter { entry, pointers } => self.enter(*entry, pointers),
            Step::Leave { entry, alternate } => self.leave(*entry, *alternate),
        }
    }

    pub fn integer(&mut self, value: i64) -> String {
        self.constant((&Ibm7030 as &dyn Target).integer(value))
    }

    /// One that is passed, for END= or ERR=, has to be the address of a word.
    fn place_label(&mut self, number: Label) {
        if self.passed_labels.contains(&number) {
            self.add("CNOP");
        }
        self.name_next(label(number));
    }

    fn branch(&mut self, branches: Branches) {
        let targets: Vec<Label> = branches.into_iter().flatten().collect();
        if let [one, other] = targets[..]
            && one == other
            && let Some(excluded) = branches.iter().position(Option::is_none)
        {
            return self.add(format!("BZ{},{}", SIGNS[excluded], label(one)));
        }
        for (sign, target) in SIGNS.into_iter().zip(branches) {
            if let Some(target) = target {
                self.add(format!("B{sign},{}", label(target)));
            }
        }
    }

    /// The table has a word for each label.
    fn switch(&mut self, labels: &[Label]) {
        let (count, register) = (labels.len(), index_register(SOURCE));
        let limit = self.integer(count as i64);
        self.add(format!("BZRGZ,$+{}.32", count + 2));
        self.add(format!("K(U),{limit}"));
        self.add(format!("BAH,$+{}.32", count + 1));
        self.add(format!("LV,{register},$L+.32"));
        self.add(format!("B,$-.32({register})"));
        for &target in labels {
            self.add(format!("B,{}; NOP", label(target)));
        }
    }

    /// The right half of an INTEGER begins with its low 18 bits.
    fn index(&mut self, register: Register, indexing: &Indexing) {
        let (operation, operand) = match indexing {
            Indexing::FromAccumulator => {
                let bias = self.integer(INDEX_BIAS);
                self.add(format!("+(U),{bias}"));
                ("LV", "$L+.32".to_owned())
            }
            Indexing::FromInteger(address) => ("LV", format!("{}+.32", self.location(address))),
            Indexing::Load(address) => ("LV", self.spell(address)),
            Indexing::Add(address) => ("V+", self.spell(address)),
            Indexing::Store(address) => ("SV", self.spell(address)),
            Indexing::Advance(words) => ("V+I", format!("{}.", wrapped(*words))),
        };
        self.add(format!(
            "{operation},{},{operand}",
            index_register(register)
        ));
    }

    fn locate(&mut self, address: &Address, slot: Label) {
        let (register, slot) = (index_register(SOURCE), label(slot));
        if let Some(kept) = address.index.filter(|&index| index != SOURCE) {
            self.add(format!("LV,{register},{}", index_register(kept)));
        }
        if address.base != Base::Absolute || address.offset != 0 {
            self.add(format!("V+I,{register},{}", self.location(address)));
        }
        self.add(format!("SV,{register},{slot}"));
        if address.base == Base::Absolute {
            self.add(format!("SV,{register},{slot}+.32"));
        }
    }

    /// A subroutine leaves the number of its alternate return in the accumulator.
    fn call(&mut self, target: &Address, arguments: &[Passed], returns: &[Label]) {
        self.add(format!("SIC,$15; B,{}", self.spell(target)));
        for Passed {
            address,
            slot,
            origin,
        } in arguments
        {
            let first = slot.map_or_else(|| self.location(address), |_| "0".to_owned());
            let words = format!("VF,{first}; VF,{}", self.location(origin));
            self.define(&slot.map(label).unwrap_or_default(), words);
        }
        if !returns.is_empty() {
            self.switch(returns);
        }
    }

    fn enter(&mut self, entry: usize, pointers: &[Address]) {
        self.name_next(entry_label(entry));
        if self.unit.kind != UnitKind::Main {
            self.add(format!("TI,16,$0,{SAVED}"));
        }
        let register = index_register(SOURCE);
        for (position, pointer) in pointers.iter().enumerate() {
            self.add(format!(
                "LV,{register},{position}.($15); SV,{register},{}",
                self.spell(pointer)
            ));
        }
    }

    fn leave(&mut self, entry: usize, alternate: usize) {
        let heading = &self.unit.entries[entry];
        if heading.result.is_none() {
            let number = self.integer(alternate as i64);
            self.add(format!("L(U),{number}"));
        }
        self.add(format!("TI,16,{SAVED},$0"));
        self.add(format!("B,{}.($15)", heading.dummies.len()));
    }
}
