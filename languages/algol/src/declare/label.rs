//! Declarations of labels and switches.
//!
//! Both get PRT cells and code only when something needs them, as most are used only by plain
//! branches within their own block.

use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable};

use crate::code::{Fragment, Label, Later, Mark};
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::storage::JUNK;
use crate::symbols::Meaning;

const LONGEST_SWITCH: usize = 256;

pub struct DeclaredLabel {
    pub name: Token,
    pub place: Label,
    /// The PRT cell of its descriptor.
    pub cell: Option<u16>,
    /// How many blocks lie around its own.
    pub block_depth: usize,
    pub procedure_depth: usize,
    pub counted_blocks: Later,
    pub frame_size: Later,
    /// The cell that counts its passes for DUMP, and the code that dumps.
    pub passes: Option<Relative>,
    pub dumps: Vec<Fragment>,
    pub is_used: bool,
    pub has_occurred: bool,
    /// It was named in text that was skipped after an error.
    pub may_have_been_skipped: bool,
}

enum Element {
    Label(usize),
    /// Code that pushes a label.
    Computed(Fragment),
}

pub struct Switch {
    name: Token,
    /// Empty while the switch is only declared FORWARD.
    elements: Vec<Element>,
    block_depth: usize,
    /// Where a GO TO in its own block branches to, with the subscript in `JUNK`.
    branch_table: Option<Label>,
    /// The stack cell for its thunk, if it belongs to a procedure.
    home: Option<Relative>,
    /// The PRT cell of its thunk, which gives the label that `JUNK` selects.
    entry: Option<u16>,
}

impl Compiler<'_> {
    pub(super) fn label_declaration(&mut self) -> Parsed {
        self.each_declared(|compiler| {
            let name = compiler.new_name()?;
            compiler.declare_label(name);
            Ok(())
        })
    }

    fn declare_label(&mut self, name: Token) {
        self.declare(&name, Meaning::Label(self.labels.len()));
        self.block.labels.push(self.labels.len());
        let label = DeclaredLabel {
            name,
            place: self.code.label(),
            cell: None,
            block_depth: self.outer_blocks.len(),
            procedure_depth: self.procedure_depth(),
            counted_blocks: self.block.counted,
            frame_size: self.frame.size,
            passes: None,
            dumps: Vec::new(),
            is_used: false,
            has_occurred: false,
            may_have_been_skipped: false,
        };
        self.labels.push(label);
    }

    pub(super) fn finish_labels(&mut self) {
        for index in std::mem::take(&mut self.block.labels) {
            let label = &self.labels[index];
            if let Some(cell) = label.cell {
                self.code.entry(cell, Entry::Label, label.place);
            }
            if label.is_used && !label.has_occurred && !label.may_have_been_skipped {
                let name = label.name.clone();
                let message = complaint!(LABEL_USED_BUT, name);
                self.report_anew(160, &name, &message);
            }
        }
    }

    pub(super) fn switch_declaration(&mut self) -> Parsed {
        let name = self.new_name()?;
        let index = match self.symbols.find_local(&name.text) {
            Some(&Meaning::Switch(forward)) if self.switches[forward].elements.is_empty() => {
                forward
            }
            _ => self.declare_switch(&name),
        };
        if self.eat(Kind::Forward) {
            return Ok(());
        }
        // A switch with an error in it is no longer FORWARD.
        self.switches[index].elements = vec![Element::Computed(Fragment::default())];
        self.expect(
            Kind::Assign,
            33,
            &format!("\"←\" or FORWARD after SWITCH {name}"),
        )?;
        let mut elements = vec![self.switch_element()?];
        while self.eat(Kind::Comma) {
            elements.push(self.switch_element()?);
        }
        if elements.len() > LONGEST_SWITCH {
            return Err(self.fail_on(147, &name, &complaint!(MORE_256_ELEMENTS, name)));
        }
        self.switches[index].elements = elements;
        Ok(())
    }

    fn declare_switch(&mut self, name: &Token) -> usize {
        let index = self.switches.len();
        self.declare(name, Meaning::Switch(index));
        self.block.switches.push(index);
        let home = (self.procedure_depth() > 0).then(|| self.descriptor_stack_cell(&name.text));
        self.switches.push(Switch {
            name: name.clone(),
            elements: Vec::new(),
            block_depth: self.outer_blocks.len(),
            branch_table: None,
            home,
            entry: None,
        });
        index
    }

    fn switch_element(&mut self) -> Parsed<Element> {
        if let Some(&Meaning::Label(label)) = self.current_meaning() {
            self.meaning()?;
            self.advance();
            return Ok(Element::Label(label));
        }
        let start = self.code.mark();
        self.designational()?;
        Ok(Element::Computed(self.code.cut(start)))
    }

    /// The cell that holds the thunk of a switch.
    pub fn switch_thunk(&mut self, index: usize) -> Relative {
        let entry = match self.switches[index].entry {
            Some(entry) => entry,
            None => self.permanent_cell(&self.switches[index].name.text.clone()),
        };
        self.switches[index].entry = Some(entry);
        self.switches[index].home.unwrap_or(Relative::R(entry))
    }

    /// Goes to the element that the top of the stack selects, if plain branches will do. A
    /// subscript out of range goes nowhere.
    pub fn branch_through_switch(&mut self, index: usize) -> bool {
        let switch = &mut self.switches[index];
        let is_label = |element: &Element| matches!(element, Element::Label(_));
        if switch.block_depth != self.outer_blocks.len() || !switch.elements.iter().all(is_label) {
            return false;
        }
        let table = *switch.branch_table.get_or_insert_with(|| self.code.label());
        let length = switch.elements.len();
        self.test_switch_subscript(length);
        self.code.branch_unless(table);
        true
    }

    /// Pops a subscript into `JUNK`, and pushes whether it is outside 1 to `length`.
    fn test_switch_subscript(&mut self, length: usize) {
        self.code.integerize();
        self.code.literal(1);
        self.code.op(Syllable::LSS);
        self.code.operand_call(JUNK);
        self.code.literal(length as u16);
        self.code.ops(&[Syllable::GTR, Syllable::LOR]);
    }

    fn branch_on_junk(&mut self, targets: &[Label]) {
        self.code.operand_call(JUNK);
        self.code.literal(1);
        self.code
            .ops(&[Syllable::SUB, Syllable::DUP, Syllable::ADD]);
        self.code.branch_by_table(targets);
    }

    /// Emits the code of the block's switches, and binds their thunks at its `start`.
    pub(super) fn finish_switches(&mut self, start: Mark) {
        for index in std::mem::take(&mut self.block.switches) {
            let mut elements = std::mem::take(&mut self.switches[index].elements);
            if elements.is_empty() {
                let name = self.switches[index].name.clone();
                self.report_anew(162, &name, &complaint!(DECLARED_FORWARD, name));
            }
            if let Some(table) = self.switches[index].branch_table {
                self.code.place(table);
                self.switch_branch_table(&elements);
            }
            if let Some(entry) = self.switches[index].entry {
                self.code.entry_here(entry, Entry::Accidental);
                self.switch_thunk_code(&mut elements);
                let (end, home) = (self.code.mark(), self.switch_thunk(index));
                self.bind_thunk(entry, home);
                self.code.move_back(end, start);
            }
        }
    }

    fn switch_branch_table(&mut self, elements: &[Element]) {
        let (mut targets, mut far) = (Vec::new(), Vec::new());
        for element in elements {
            let &Element::Label(label) = element else {
                continue;
            };
            self.labels[label].is_used = true;
            if self.labels[label].block_depth == self.outer_blocks.len() {
                targets.push(self.labels[label].place);
            } else {
                let stub = self.code.label();
                targets.push(stub);
                far.push((stub, label));
            }
        }
        self.branch_on_junk(&targets);
        for (stub, label) in far {
            self.code.place(stub);
            self.go_to_label(label);
        }
    }

    fn switch_thunk_code(&mut self, elements: &mut [Element]) {
        let targets: Vec<Label> = elements.iter().map(|_| self.code.label()).collect();
        let in_range = self.code.label();
        self.code.operand_call(JUNK);
        self.test_switch_subscript(elements.len());
        self.code.branch_unless(in_range);
        self.code.literal(0);
        self.code.op(Syllable::RTS);
        self.code.place(in_range);
        self.branch_on_junk(&targets);
        for (element, target) in elements.iter_mut().zip(targets) {
            self.code.place(target);
            match element {
                Element::Label(label) => self.push_label(*label),
                Element::Computed(code) => self.code.paste(code),
            }
            self.code.op(Syllable::RTS);
        }
    }
}
