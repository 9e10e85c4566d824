//! The code of one unit, which goes on in a new segment when one is full. A jump between segments
//! goes through a label descriptor in the PRT.

use std::collections::BTreeMap;

use simrun_b5500::Entry;
use simrun_code5500::{Code, Label};
use simrun_fortran::ir;

use crate::storage::Storage;

/// A segment holds 4,092 syllables. The rest is room for the statement that crosses this line.
const FULL: usize = 2_600;
/// What a label may cost when its segment is closed: a branch through its descriptor, or padding.
const PER_LABEL: usize = 4;

pub struct Segments {
    pub code: Code,
    /// The current segment's own label for each of the unit's that it mentions.
    labels: BTreeMap<ir::Label, Label>,
    earlier: Vec<(Code, BTreeMap<ir::Label, Label>)>,
    /// Which segment each label is in.
    homes: BTreeMap<ir::Label, usize>,
    next_label: ir::Label,
}

impl Segments {
    pub fn new(labels_taken: usize) -> Self {
        Self {
            code: Code::new(0),
            labels: BTreeMap::new(),
            earlier: Vec::new(),
            homes: BTreeMap::new(),
            next_label: labels_taken,
        }
    }

    pub fn new_label(&mut self) -> ir::Label {
        self.next_label += 1;
        self.next_label - 1
    }

    pub fn local(&mut self, label: ir::Label) -> Label {
        *self
            .labels
            .entry(label)
            .or_insert_with(|| self.code.label())
    }

    pub fn place(&mut self, label: ir::Label) {
        self.homes.insert(label, self.earlier.len());
        let local = self.local(label);
        self.code.place(local);
    }

    pub fn jump(&mut self, label: ir::Label) {
        let local = self.local(label);
        self.code.branch(local);
    }

    /// Pops a truth value, and jumps if it is false.
    pub fn jump_unless(&mut self, label: ir::Label) {
        let local = self.local(label);
        self.code.branch_unless(local);
    }

    /// To be called between statements.
    pub fn make_room(&mut self) {
        if self.code.estimate() + PER_LABEL * self.labels.len() > FULL {
            let onward = self.new_label();
            self.jump(onward);
            self.close();
            self.place(onward);
        }
    }

    fn close(&mut self) {
        let full = std::mem::replace(&mut self.code, Code::new(0));
        self.code.card = full.card;
        self.earlier.push((full, std::mem::take(&mut self.labels)));
    }

    pub fn finish(mut self, storage: &mut Storage) -> Vec<Code> {
        self.close();
        let mut cells = BTreeMap::new();
        for (index, (code, labels)) in self.earlier.iter_mut().enumerate() {
            for (label, &local) in labels.iter() {
                if self.homes.get(label) != Some(&index) {
                    code.place(local);
                    code.branch_through(*cells.entry(*label).or_insert_with(|| storage.cells(1)));
                }
            }
        }
        for (label, cell) in cells {
            if let Some(&home) = self.homes.get(&label) {
                let (code, labels) = &mut self.earlier[home];
                code.entry(cell, Entry::Label, labels[&label]);
            }
        }
        self.earlier.into_iter().map(|(code, _)| code).collect()
    }
}
