//! The code of one segment while it is being compiled: syllables, with labels and constants whose
//! addresses `assemble` settles when the segment ends.

use std::collections::HashMap;

use simrun_b5500::object::{Communicate, cell};
use simrun_b5500::syllable::{Operator, Relative};
use simrun_b5500::{Entry, Syllable, Word};
use simrun_language::Relation;

/// A literal whose value is settled after code that uses it has been assembled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Later(pub usize);

/// A place in the segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub(crate) usize);

/// A point in the code emitted so far.
#[derive(Clone, Copy)]
pub struct Mark(usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Item {
    Syllable(Syllable),
    /// A syllable that addresses the upper half of the PRT, after its XRT.
    Extended(Syllable),
    Character(Syllable),
    /// A call on a word that is kept in the segment.
    Constant(Word),
    Later(Later),
    /// Pushes the number of syllables from one label to another.
    Distance(Label, Label),
    Branch(Label),
    BranchUnless(Label),
    Place(Label),
    /// No constants may be laid down among this many syllables.
    Unbroken(usize),
}

/// An item, and the card that it came from.
type Slot = (Item, usize);

/// Code that has been taken out, to be emitted later or more than once.
#[derive(Default)]
pub struct Fragment {
    slots: Vec<Slot>,
    emitted: bool,
}

/// A data segment of the distances from `base` to each of `targets`.
pub struct CaseTable {
    pub segment: u16,
    pub base: Label,
    pub targets: Vec<Label>,
}

pub struct Code {
    pub segment: u16,
    /// The card that new items are charged to.
    pub card: usize,
    pub(crate) slots: Vec<Slot>,
    pub(crate) labels: usize,
    /// The PRT cells that describe places in this segment.
    pub entries: Vec<(u16, Entry, Label)>,
    pub case_tables: Vec<CaseTable>,
    /// The end of the latest stretch of code that is branched around.
    last_detour: Option<Label>,
}

fn operator_of(relation: Relation) -> Syllable {
    match relation {
        Relation::Less => Syllable::LSS,
        Relation::LessOrEqual => Syllable::LEQ,
        Relation::Equal => Syllable::EQL,
        Relation::NotEqual => Syllable::NEQ,
        Relation::GreaterOrEqual => Syllable::GEQ,
        Relation::Greater => Syllable::GTR,
    }
}

fn relation_of(operator: Syllable) -> Option<Relation> {
    use Relation::*;
    let all = [Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater];
    all.into_iter()
        .find(|&relation| operator_of(relation) == operator)
}

impl Code {
    pub fn new(segment: u16) -> Self {
        Code {
            segment,
            card: 0,
            slots: Vec::new(),
            labels: 0,
            entries: Vec::new(),
            case_tables: Vec::new(),
            last_detour: None,
        }
    }

    fn push(&mut self, item: Item) {
        self.slots.push((item, self.card));
    }

    fn last(&self) -> Option<Item> {
        self.slots.last().map(|&(item, _)| item)
    }

    pub fn op(&mut self, syllable: Syllable) {
        self.push(Item::Syllable(syllable));
    }

    pub fn ops(&mut self, syllables: &[Syllable]) {
        syllables.iter().for_each(|&syllable| self.op(syllable));
    }

    pub fn literal(&mut self, value: u16) {
        self.op(Syllable::literal(value));
    }

    pub fn literals(&mut self, values: &[u16]) {
        values.iter().for_each(|&value| self.literal(value));
    }

    pub fn constant(&mut self, word: Word) {
        match word.bits() {
            small @ ..1024 => self.literal(small as u16),
            _ => self.push(Item::Constant(word)),
        }
    }

    pub fn integer(&mut self, value: i64) {
        self.constant(Word::from_integer(value.abs()));
        if value < 0 {
            self.op(Syllable::CHS);
        }
    }

    pub fn later(&mut self, literal: Later) {
        self.push(Item::Later(literal));
    }

    pub fn distance(&mut self, from: Label, to: Label) {
        self.push(Item::Distance(from, to));
    }

    fn addressing(&mut self, cell: Relative, syllable: Syllable) {
        self.push(match cell {
            Relative::R(512..) => Item::Extended(syllable),
            _ => Item::Syllable(syllable),
        });
    }

    pub fn operand_call(&mut self, cell: Relative) {
        self.addressing(cell, Syllable::operand_call(cell));
    }

    pub fn descriptor_call(&mut self, cell: Relative) {
        self.addressing(cell, Syllable::descriptor_call(cell));
    }

    /// A store or LOD `operator` on `cell`.
    pub fn on_cell(&mut self, cell: Relative, operator: Syllable) {
        self.literal(cell.bits());
        self.addressing(cell, operator);
    }

    /// Pushes the word in `cell` as it is, even if it is a descriptor.
    pub fn load(&mut self, cell: Relative) {
        self.on_cell(cell, Syllable::LOD);
    }

    pub fn store(&mut self, cell: Relative) {
        self.on_cell(cell, Syllable::STD);
    }

    /// Rounds the top of the stack to an integer.
    pub fn integerize(&mut self) {
        self.on_cell(Relative::R(cell::JUNK), Syllable::ISN);
    }

    /// Pops a word, and moves `length` of its bits from bit `from` to bit `to` of the word below.
    pub fn transfer_bits(&mut self, to: u8, from: u8, length: u8) {
        let transfer = Operator::Trb.with(length);
        self.ops(&[Syllable::dial_a(from), Syllable::dial_b(to), transfer]);
    }

    /// Asks the MCP for `service`, and then deletes its `arguments`.
    pub fn communicate(&mut self, service: Communicate, arguments: usize) {
        self.literal(service.number());
        self.op(Syllable::COM);
        (0..arguments).for_each(|_| self.op(Syllable::DEL));
    }

    pub fn compare(&mut self, relation: Relation) {
        self.op(operator_of(relation));
    }

    /// NOT. Like Burroughs' compiler it reverses a relation, which leaves 0 or 1 and not a word of
    /// complemented bits.
    pub fn negate(&mut self) {
        let last = match self.last() {
            Some(Item::Syllable(syllable)) => syllable,
            _ => Syllable::NOP,
        };
        if let Some(relation) = relation_of(last) {
            self.slots.pop();
            self.compare(relation.opposite());
        } else if last == Syllable::LNG {
            self.slots.pop();
        } else {
            self.op(Syllable::LNG);
        }
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.push(Item::Place(label));
    }

    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    pub fn branch(&mut self, to: Label) {
        self.push(Item::Branch(to));
    }

    /// Pops a truth value, and branches if it is false.
    pub fn branch_unless(&mut self, to: Label) {
        self.push(Item::BranchUnless(to));
    }

    /// Pops twice an index into `targets`, and branches there.
    pub fn branch_by_table(&mut self, targets: &[Label]) {
        self.push(Item::Unbroken(1 + 2 * targets.len()));
        self.op(Syllable::BFW);
        targets.iter().for_each(|&target| self.branch(target));
    }

    /// Branches through a label descriptor, which may lead to another segment.
    pub fn branch_through(&mut self, cell: u16) {
        self.load(Relative::R(cell));
        self.op(Syllable::BFW);
    }

    /// Fills data segment `segment` with the distances from `base` to `targets`.
    pub fn case_table(&mut self, segment: u16, base: Label, targets: Vec<Label>) {
        self.case_tables.push(CaseTable {
            segment,
            base,
            targets,
        });
    }

    /// Pops a distance and branches by it. Returns the place that the distance counts from.
    pub fn branch_by_distance(&mut self) -> Label {
        self.op(Syllable::BFW);
        self.here()
    }

    /// Makes PRT cell `cell` describe `label`.
    pub fn entry(&mut self, cell: u16, kind: Entry, label: Label) {
        self.entries.push((cell, kind, label));
    }

    pub fn entry_here(&mut self, cell: u16, kind: Entry) {
        let label = self.here();
        self.entry(cell, kind, label);
    }

    /// Begins code that the flow of control goes around, up to `end_detour`. One detour straight
    /// after another shares its branch.
    pub fn begin_detour(&mut self) -> Label {
        if let Some(end) = self
            .last_detour
            .filter(|&end| self.last() == Some(Item::Place(end)))
        {
            self.slots.pop();
            return end;
        }
        let end = self.label();
        self.branch(end);
        end
    }

    pub fn end_detour(&mut self, end: Label) {
        self.place(end);
        self.last_detour = Some(end);
    }

    /// Pushes the accidental-entry descriptor in `cell`, bound to the current frame.
    pub fn bind_to_frame(&mut self, cell: u16) {
        self.load(Relative::R(cell));
        self.descriptor_call(Relative::FPlus(0));
        self.op(Syllable::CTF);
    }

    /// Lays down character-mode code from the start of a word. Each of `entries` is a PRT cell
    /// and the index of the syllable that it describes.
    pub fn character_code(&mut self, code: &[(Syllable, usize)], entries: &[(u16, Entry, usize)]) {
        self.push(Item::Unbroken(code.len() + 3));
        for (index, &(syllable, card)) in code.iter().enumerate() {
            for &(cell, kind, _) in entries.iter().filter(|entry| entry.2 == index) {
                self.entry_here(cell, kind);
            }
            self.slots.push((Item::Character(syllable), card));
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.slots.len())
    }

    /// Takes out what has been emitted since `mark`.
    pub fn cut(&mut self, mark: Mark) -> Fragment {
        Fragment {
            slots: self.slots.split_off(mark.0.min(self.slots.len())),
            emitted: false,
        }
    }

    /// Emits `fragment`, with labels of its own if it has been emitted before.
    pub fn paste(&mut self, fragment: &mut Fragment) {
        let mut renamed = HashMap::new();
        if std::mem::replace(&mut fragment.emitted, true) {
            for (item, _) in &fragment.slots {
                if let Item::Place(label) = item {
                    renamed.insert(*label, self.label());
                }
            }
        }
        let rename = |label| renamed.get(&label).copied().unwrap_or(label);
        self.slots
            .extend(fragment.slots.iter().map(|&(item, card)| match item {
                Item::Place(label) => (Item::Place(rename(label)), card),
                Item::Branch(label) => (Item::Branch(rename(label)), card),
                Item::BranchUnless(label) => (Item::BranchUnless(rename(label)), card),
                other => (other, card),
            }));
    }

    /// Moves the code since `from` back to `to`, where it counts as part of the card there.
    pub fn move_back(&mut self, from: Mark, to: Mark) {
        let card = self.slots.get(to.0).map_or(self.card, |&(_, card)| card);
        let moved = self
            .cut(from)
            .slots
            .into_iter()
            .map(|(item, _)| (item, card));
        let to = to.0.min(self.slots.len());
        self.slots.splice(to..to, moved);
    }

    /// Marks the stack at `start`, so that what has been pushed since becomes arguments.
    pub fn mark_stack_at(&mut self, start: Mark) {
        let end = self.mark();
        self.op(Syllable::MKS);
        self.move_back(end, start);
    }

    /// The value of the code since `mark`, if that is only a constant with or without a minus sign.
    pub fn constant_since(&self, mark: Mark) -> Option<Word> {
        let (first, negative) = match self.slots.get(mark.0..)? {
            [(first, _)] => (first, false),
            [(first, _), (Item::Syllable(Syllable::CHS), _)] => (first, true),
            _ => return None,
        };
        let magnitude = match *first {
            Item::Constant(word) => word,
            Item::Syllable(literal) if literal.bits() & 3 == 0 => {
                Word::new((literal.bits() >> 2).into())
            }
            _ => return None,
        };
        Some(magnitude.with_bit(1, magnitude.is_negative() != negative))
    }

    pub fn integer_since(&self, mark: Mark) -> Option<i64> {
        let integer = self
            .constant_since(mark)
            .filter(|word| word.exponent() == 0)?;
        Some(integer.signed_mantissa())
    }

    /// If the code since `mark` only branches around a branch, makes one conditional branch of
    /// the two.
    pub fn merge_branches(&mut self, mark: Mark) -> bool {
        let Some(&[(Item::BranchUnless(_), _), (Item::Branch(target), _)]) =
            self.slots.get(mark.0..)
        else {
            return false;
        };
        self.cut(mark);
        self.negate();
        self.branch_unless(target);
        true
    }
}
