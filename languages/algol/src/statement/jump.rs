//! Labels as places and as values, GO TO, and the labels that catch faults.

use simrun_b5500::Syllable;
use simrun_b5500::object::{BlockControl, Communicate, Intrinsic};
use simrun_b5500::syllable::Relative;

use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::storage::{COUNTER_AT_ENTRY, JUNK, OUTER_FRAME, THIS_FRAME};
use crate::symbols::{Class, Meaning};

impl Compiler<'_> {
    /// Any number of `LABEL:`.
    pub(super) fn statement_labels(&mut self) {
        while self.at(Kind::Identifier) && self.peek() == Kind::Colon {
            let meaning = self.current_meaning().cloned();
            let monitor = self.current_monitor();
            let name = self.advance();
            self.advance();
            let (number, problem) = match meaning {
                Some(Meaning::Label(index)) => {
                    let label = &mut self.labels[index];
                    let has_occurred = std::mem::replace(&mut label.has_occurred, true);
                    if label.block_depth != self.outer_blocks.len() {
                        (
                            134,
                            "must be declared in the innermost block around its statement",
                        )
                    } else if has_occurred {
                        (135, complaint!(ALREADY_LABELS_ANOTHER))
                    } else {
                        self.code.place(label.place);
                        self.count_pass(index);
                        if let Some(monitor) = monitor {
                            self.print_monitored_label(&monitor);
                        }
                        continue;
                    }
                }
                Some(Meaning::Spoiled) => continue,
                Some(_) => (134, complaint!(NOT_DECLARED_LABEL_BLOCK)),
                None => (100, complaint!(NOT_DECLARED_LABEL)),
            };
            self.report_anew(number, &name, &format!("{name} {problem}"));
        }
    }

    fn label_cell(&mut self, label: usize) -> u16 {
        let cell = match self.labels[label].cell {
            Some(cell) => cell,
            None => self.permanent_cell(&self.labels[label].name.text.clone()),
        };
        self.labels[label].cell = Some(cell);
        self.labels[label].is_used = true;
        cell
    }

    /// Pushes a label as a value: its place, with the frame and block count to return to.
    pub fn push_label(&mut self, label: usize) {
        let cell = self.label_cell(label);
        let label = &self.labels[label];
        self.code.op(Syllable::MKS);
        self.code.literal(cell);
        if label.procedure_depth == 0 {
            self.code.load(OUTER_FRAME);
            self.code.later(label.counted_blocks);
        } else {
            self.frame.saves_counter = true;
            self.code.descriptor_call(THIS_FRAME);
            self.code.operand_call(COUNTER_AT_ENTRY);
            self.code.later(label.counted_blocks);
            self.code.op(Syllable::ADD);
        }
        self.code.later(label.frame_size);
        self.call_intrinsic(Intrinsic::GoToSolver);
    }

    /// A label or switch designator, whose identifier has `meaning`.
    pub fn label_primary(&mut self, meaning: &Meaning) -> Parsed<Class> {
        self.advance();
        match *meaning {
            Meaning::Label(label) => self.push_label(label),
            Meaning::FormalLabel(cell) => self.code.operand_call(cell),
            Meaning::Switch(switch) => {
                self.bracketed_subscript()?;
                let thunk = self.switch_thunk(switch);
                self.enter_switch(thunk);
            }
            Meaning::FormalSwitch(thunk) => {
                self.bracketed_subscript()?;
                self.enter_switch(thunk);
            }
            _ => {}
        }
        Ok(Class::Designational)
    }

    fn enter_switch(&mut self, thunk: Relative) {
        self.code.on_cell(JUNK, Syllable::ISD);
        self.code.operand_call(thunk);
    }

    pub(super) fn go_to_statement(&mut self) -> Parsed {
        self.advance();
        self.eat(Kind::To);
        match self.current_meaning() {
            Some(&Meaning::Label(label)) => {
                self.meaning()?;
                self.advance();
                self.go_to_label(label);
                return Ok(());
            }
            Some(&Meaning::Switch(switch)) => {
                self.meaning()?;
                self.advance();
                self.bracketed_subscript()?;
                if self.branch_through_switch(switch) {
                    return Ok(());
                }
                let thunk = self.switch_thunk(switch);
                self.enter_switch(thunk);
            }
            _ => self.designational()?,
        }
        self.go_to_value();
        Ok(())
    }

    /// Pops a label and goes to it, unless it is the 0 of a switch out of range.
    fn go_to_value(&mut self) {
        self.code.op(Syllable::MKS);
        self.block_control(BlockControl::GoTo);
        self.code.op(Syllable::DEL);
    }

    /// Only a jump out of a procedure needs the MCP to cut the stack back.
    pub fn go_to_label(&mut self, index: usize) {
        self.labels[index].is_used = true;
        let label = &self.labels[index];
        if label.procedure_depth != self.procedure_depth() {
            self.push_label(index);
            self.go_to_value();
        } else if label.block_depth == self.outer_blocks.len() {
            self.code.branch(label.place);
        } else {
            let left = self.outer_blocks[label.block_depth + 1..]
                .iter()
                .chain([&self.block]);
            for _ in left.filter(|block| block.has_storage) {
                self.code.communicate(Communicate::BlockExit, 0);
            }
            let cell = self.label_cell(index);
            self.code.branch_through(cell);
        }
    }

    /// `ZERO ← INDEX ← L` names the label for those faults, and `ZERO ← 0` withdraws it.
    pub(super) fn fault_statement(&mut self, first: Relative) -> Parsed {
        let mut others = Vec::new();
        loop {
            let name = self.advance();
            self.expect(
                Kind::Assign,
                60,
                &format!("\"←\" and a label for the fault {name}"),
            )?;
            let Some(&Meaning::Fault(cell)) = self.current_meaning() else {
                break;
            };
            self.meaning()?;
            others.push(cell);
        }
        match self.eat_small_integer() {
            Some(_) => self.code.literal(0),
            None => self.designational()?,
        }
        for cell in others {
            self.code.on_cell(cell, Syllable::SND);
        }
        self.code.store(first);
        Ok(())
    }
}
