//! The instructions for each step: control, indexing, and the calling sequence of GMAP's `CALL`.

use simrun_fortran::accumulator::{Address, Branches, Indexing, Passed, Register, SOURCE, Step};
use simrun_fortran::ir::{Label, UnitKind};
use simrun_ge635::word::HALF_MASK;

use crate::subprogram::{LINKAGE, SAVED, Writer, entry_name, index_register, label};

/// The transfer over the list and the linkage word come before the arguments.
const FIRST_ARGUMENT: usize = 2;

impl Writer<'_> {
    pub fn step(&mut self, step: &Step) {
        match step {
            Step::Label(number) => self.direct(&label(*number), "NULL", ""),
            Step::Jump(number) => self.add("TRA", label(*number)),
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
            Step::Locate(address, slot) => {
                let address = self.spell(address);
                self.on_index("EAX", SOURCE, address);
                self.on_index("STX", SOURCE, label(*slot));
            }
            Step::Call {
                target,
                arguments,
                returns,
            } => self.call(target, arguments, returns),
            Step::Enter { entry, pointers } => self.enter(*entry, pointers),
            Step::Leave { alternate, .. } => self.leave(*alternate),
        }
    }

    fn on_index(&mut self, operation: &str, register: Register, operand: String) {
        self.add(&format!("{operation}{}", index_register(register)), operand);
    }

    fn branch(&mut self, branches: Branches) {
        let [negative, zero, positive] = branches.map(|target| target.map(label));
        if let (Some(target), None, true) = (&negative, &zero, negative == positive) {
            return self.add("TNZ", target);
        }
        if let Some(target) = negative {
            self.add("TMI", target);
        }
        if zero != positive {
            self.add("TZE", zero.as_deref().unwrap_or("*+2"));
        }
        if let Some(target) = positive {
            self.add("TPL", target);
        }
    }

    /// Carry tells of an unsigned comparison, in which a negative number is large.
    fn switch(&mut self, labels: &[Label]) {
        let count = labels.len();
        self.add("TZE", format!("*+{}", count + 4));
        self.add("CMPQ", format!("{},DL", count + 1));
        self.add("TRC", format!("*+{}", count + 2));
        self.add("TRA", "*,QL");
        labels
            .iter()
            .for_each(|&target| self.add("TRA", label(target)));
    }

    fn index(&mut self, register: Register, indexing: &Indexing) {
        let (operation, operand) = match indexing {
            Indexing::FromAccumulator => ("EAX", "0,QL".to_owned()),
            Indexing::FromInteger(address) => ("LXL", self.spell(address)),
            Indexing::Load(address) => ("LDX", self.spell(address)),
            Indexing::Add(address) => ("ADLX", self.spell(address)),
            Indexing::Store(address) => ("STX", self.spell(address)),
            Indexing::Advance(words) => ("ADLX", format!("{},DU", words & i64::from(HALF_MASK))),
        };
        self.on_index(operation, register, operand);
    }

    fn call(&mut self, target: &Address, arguments: &[Passed], returns: &[Label]) {
        let target = self.spell(target);
        self.add("TSX1", target);
        self.add(
            "TRA",
            format!("*+{}", FIRST_ARGUMENT + arguments.len() + returns.len()),
        );
        self.add("ZERO", format!("{LINKAGE},{}", self.line()));
        for Passed { address, slot, .. } in arguments {
            let operand = slot.map_or_else(|| self.spell(address), |_| "**".to_owned());
            self.define(&slot.map(label).unwrap_or_default(), "ARG", operand);
        }
        returns
            .iter()
            .rev()
            .for_each(|&target| self.add("TRA", label(target)));
    }

    fn enter(&mut self, entry: usize, pointers: &[Address]) {
        self.direct(&entry_name(self.unit, entry), "NULL", "");
        if self.unit.kind == UnitKind::Main {
            return;
        }
        self.add("STX1", LINKAGE);
        for register in 0..self.program.registers_used {
            self.on_index("STX", register, format!("{SAVED}+{register}"));
        }
        for (position, pointer) in (FIRST_ARGUMENT..).zip(pointers) {
            let pointer = self.spell(pointer);
            self.add("EAA", format!("{position},1*"));
            self.add("STA", pointer);
        }
    }

    /// The first alternate return is the last word of the call.
    fn leave(&mut self, alternate: usize) {
        for register in 0..self.program.registers_used {
            self.on_index("LDX", register, format!("{SAVED}+{register}"));
        }
        self.add("LDX1", LINKAGE);
        if alternate > 0 {
            self.add("LDX1", "0,1");
        }
        self.add("TRA", format!("{},1", -(alternate as i64)));
    }
}
