//! DUMP: prints variables and arrays when a label is passed for the nth time.

use simrun_b5500::Syllable;
use simrun_b5500::object::{Count, Phrase};
use simrun_b5500::syllable::Relative;

use super::format::text_phrases;
use super::monitor::{Monitor, value_field};
use crate::compiler::{Compiler, Parsed};
use crate::scan::Kind;
use crate::symbols::{Array, Meaning, Type};

/// As many of the widest values as a line of 120 characters holds.
const VALUES_IN_LINE: u16 = 6;

impl Compiler<'_> {
    /// `DUMP LINE(X, A, A[I], M) L:3`. The code is set aside until L is placed.
    pub(super) fn dump_declaration(&mut self) -> Parsed {
        loop {
            let (file, start) = (self.monitor_file(409)?, self.code.mark());
            let mut counted_labels = Vec::new();
            self.dump_element(&file, &mut counted_labels)?;
            while self.eat(Kind::Comma) {
                self.dump_element(&file, &mut counted_labels)?;
            }
            self.close_parenthesis(416)?;
            let mut printing = self.code.cut(start);
            let (label, passes) = self.counted_label(417)?;
            self.expect(Kind::Colon, 418, "\":\" and the pass on which to dump")?;
            let skip = self.code.label();
            self.arithmetic()?;
            self.code.operand_call(passes);
            self.code.op(Syllable::EQL);
            self.code.branch_unless(skip);
            self.code.paste(&mut printing);
            self.code.place(skip);
            self.labels[label].dumps.push(self.code.cut(start));
            for counter in counted_labels.into_iter().chain([passes]) {
                self.code.literal(0);
                self.code.store(counter);
            }
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    /// Steps over a label of this block, and tells the cell that counts its passes.
    fn counted_label(&mut self, number: u16) -> Parsed<(usize, Relative)> {
        let Some(&Meaning::Label(label)) = self.symbols.find_local(&self.token.text) else {
            return Err(self.expected(number, "a label of this block"));
        };
        self.advance();
        let passes = self.labels[label]
            .passes
            .unwrap_or_else(|| self.temporary_cell());
        self.labels[label].passes = Some(passes);
        Ok((label, passes))
    }

    /// Counts a pass of the label that has just been placed, and dumps what is due.
    pub fn count_pass(&mut self, label: usize) {
        if let Some(passes) = self.labels[label].passes {
            self.increment(passes);
        }
        for mut dump in std::mem::take(&mut self.labels[label].dumps) {
            self.code.paste(&mut dump);
        }
    }

    pub(super) fn increment(&mut self, cell: Relative) {
        self.code.operand_call(cell);
        self.code.ops(&[Syllable::literal(1), Syllable::ADD]);
        self.code.store(cell);
    }

    fn dump_element(&mut self, file: &Meaning, counted_labels: &mut Vec<Relative>) -> Parsed {
        let monitor = Monitor {
            name: self.token.text.clone(),
            file: file.clone(),
        };
        let (subscripts, value_type) = match self.current_meaning().cloned() {
            Some(Meaning::Array(array)) if array.fold.is_some() => {
                return Err(self.not_provided(414, "DUMP of a folded array"));
            }
            Some(Meaning::Array(array)) if self.peek() != Kind::LeftBracket => {
                self.meaning()?;
                self.advance();
                self.print_phrases(
                    file,
                    &text_phrases(&format!("{:6.6}=", monitor.name)),
                    |_, _| {},
                );
                self.dump_rows(file, &array, &[]);
                return Ok(());
            }
            Some(Meaning::Array(array)) => (self.dumped_element(&array)?, array.element),
            Some(Meaning::Variable(..) | Meaning::ByName(..)) => {
                let variable = self.variable()?;
                self.push_value(variable);
                (Vec::new(), variable.value_type)
            }
            Some(Meaning::Label(_)) => {
                let (_, passes) = self.counted_label(414)?;
                counted_labels.push(passes);
                self.code.operand_call(passes);
                (Vec::new(), Type::Integer)
            }
            _ => return Err(self.expected_identifier(414, "a variable, array or label")),
        };
        self.print_monitored_value(&monitor, &subscripts, value_type);
        self.code.op(Syllable::DEL);
        Ok(())
    }

    /// Pushes an element of `array`, and tells the cells that keep its subscripts.
    fn dumped_element(&mut self, array: &Array) -> Parsed<Vec<Relative>> {
        self.meaning()?;
        let name = self.advance();
        let wanted = format!("{} subscript(s) for {name}", array.lower_bounds.len());
        let mut subscripts = Vec::new();
        for &bound in array.lower_bounds.iter() {
            if subscripts.is_empty() {
                self.advance();
                self.code.load(array.cell);
            } else {
                self.expect(Kind::Comma, 412, &wanted)?;
                self.code.ops(&[Syllable::CDC, Syllable::LOD]);
            }
            let cell = self.temporary_cell();
            self.arithmetic()?;
            self.code.on_cell(cell, Syllable::ISN);
            self.subtract_bound(bound);
            subscripts.push(cell);
        }
        self.code.op(Syllable::COC);
        self.expect(Kind::RightBracket, 411, &wanted)?;
        Ok(subscripts)
    }

    /// Pushes the descriptor of the part of `array` that the cells `indexes` select.
    fn push_part(&mut self, array: &Array, indexes: &[Relative]) {
        self.code.load(array.cell);
        for &index in indexes {
            self.code.operand_call(index);
            self.code.ops(&[Syllable::CDC, Syllable::LOD]);
        }
    }

    /// Emits a loop around `body`, with a new index that runs over the next dimension.
    fn for_each_index(
        &mut self,
        array: &Array,
        indexes: &[Relative],
        body: impl FnOnce(&mut Self, &[Relative]),
    ) {
        let index = self.temporary_cell();
        self.code.literal(0);
        self.code.store(index);
        let again = self.code.here();
        body(self, &[indexes, &[index]].concat());
        self.increment(index);
        self.code.operand_call(index);
        self.code.literal(0);
        self.push_part(array, indexes);
        // The descriptor's size field.
        self.code.transfer_bits(38, 8, 10);
        self.code.op(Syllable::GEQ);
        self.code.branch_unless(again);
    }

    /// Each row starts a line.
    fn dump_rows(&mut self, file: &Meaning, array: &Array, indexes: &[Relative]) {
        if indexes.len() + 1 < array.lower_bounds.len() {
            return self.for_each_index(array, indexes, |compiler, indexes| {
                compiler.dump_rows(file, array, indexes);
            });
        }
        let field = value_field(array.element);
        let (repeat, span) = (Count::Fixed(VALUES_IN_LINE), field.len() as u16 + 1);
        let phrases = [
            &[Phrase::Open { repeat, span }],
            &field[..],
            &[Phrase::Close { span }],
        ]
        .concat();
        self.print_phrases(file, &phrases, |compiler, list| {
            compiler.for_each_index(array, indexes, |compiler, all| {
                compiler.push_part(array, indexes);
                compiler.code.operand_call(all[indexes.len()]);
                compiler.code.op(Syllable::CDC);
                compiler.give_item(list);
            });
        });
    }
}
