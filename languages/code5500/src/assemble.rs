//! Gives a segment's code its addresses: lays constants down within reach of their calls, and
//! chooses the form of each branch.

use std::collections::BTreeMap;

use simrun_b5500::syllable::{self, Mode, Relative, disassemble};
use simrun_b5500::{Syllable, Word};

use crate::code::Item;
use crate::{Code, Label, Later, Place};

/// How many words ahead an operand call can reach.
const CONSTANT_REACH: usize = 127;
const LARGEST_LITERAL: usize = 1023;
/// The most syllables that one item takes.
const LONGEST_ITEM: usize = 5;

#[derive(Default)]
pub struct Assembly {
    /// Each syllable with the mode that reads it, or none if it is part of a constant.
    pub syllables: Vec<(Syllable, Option<Mode>)>,
    /// The syllable address of each label.
    addresses: Vec<usize>,
    /// The syllable addresses at which the code passes to another card.
    pub cards: Vec<(usize, usize)>,
    /// By the address at which a card begins, its [`Place::lead_in`].
    lead_ins: BTreeMap<usize, usize>,
    pub later: Vec<(usize, Later)>,
    branches: Vec<(usize, Label, bool)>,
    distances: Vec<(usize, Label, Label)>,
    /// Constants not yet laid down, and the calls on each.
    constants: Vec<(Word, Vec<usize>)>,
}

/// What earlier passes found that each label needs.
#[derive(Clone, Copy, Default, PartialEq)]
struct Needs {
    /// It must begin a word: descriptors and long branches count in words.
    alignment: bool,
    /// The distance to it is too long for a literal.
    long_distance: bool,
}

impl Code {
    /// About how many syllables the code so far will take, erring on the high side.
    pub fn estimate(&self) -> usize {
        let syllables = |&(item, _): &(Item, usize)| match item {
            Item::Syllable(_) | Item::Character(_) | Item::Later(_) => 1,
            Item::Constant(_) | Item::Distance(..) => LONGEST_ITEM,
            _ => 2,
        };
        self.slots.iter().map(syllables).sum()
    }

    pub fn assemble(&self) -> Assembly {
        let mut needs = vec![Needs::default(); self.labels];
        for (_, _, label) in &self.entries {
            needs[label.0].alignment = true;
        }
        // A need is never withdrawn, so this ends.
        loop {
            let mut assembly = Assembly::lay_out(self, &needs);
            let before = needs.clone();
            assembly.resolve(&mut needs);
            if needs == before || assembly.is_too_long() {
                return assembly;
            }
        }
    }
}

impl Assembly {
    pub fn address(&self, label: Label) -> usize {
        self.addresses[label.0]
    }

    pub fn is_too_long(&self) -> bool {
        self.syllables.len() > 4 * LARGEST_LITERAL
    }

    pub fn words(&self) -> Vec<Word> {
        syllable::pack(&Vec::from_iter(self.syllables.iter().map(|slot| slot.0)))
    }

    /// For each syllable, its line in a listing of the code. A constant has only one.
    pub fn listing(&self) -> impl Iterator<Item = Option<String>> {
        let words = self.words();
        self.syllables
            .iter()
            .enumerate()
            .map(move |(address, &(syllable, mode))| {
                let (word, index) = (address / 4, address % 4);
                let text = match mode {
                    Some(mode) => {
                        format!("{:04o}  {}", syllable.bits(), disassemble(syllable, mode))
                    }
                    None if index == 0 => words[word].to_string(),
                    None => return None,
                };
                Some(format!("{:24}{word:04}:{index}  {text}", ""))
            })
    }

    /// Where the code of each card begins.
    pub fn places(&self, segment: u16) -> impl Iterator<Item = Place> {
        self.cards.iter().map(move |&(address, card)| Place {
            segment,
            word: (address / 4) as u16,
            syllable: (address % 4) as u8,
            lead_in: self.lead_ins.get(&address).map_or(0, |&count| count as u16),
            card,
        })
    }

    fn emit(&mut self, syllables: &[Syllable]) {
        let in_word_mode = |&syllable| (syllable, Some(Mode::Word));
        self.syllables.extend(syllables.iter().map(in_word_mode));
    }

    fn align(&mut self) {
        let padding = self.syllables.len().next_multiple_of(4) - self.syllables.len();
        self.emit(&[Syllable::NOP; 3][..padding]);
    }

    fn lay_out(code: &Code, needs: &[Needs]) -> Assembly {
        let mut assembly = Assembly {
            addresses: vec![0; code.labels],
            ..Assembly::default()
        };
        let mut unbroken_until = 0;
        let mut lead_in = None;
        for (index, &(item, card)) in code.slots.iter().enumerate() {
            let here = assembly.syllables.len();
            match item {
                // A label stays with the branch before it, which may count from there.
                Item::Place(_) => {}
                Item::Unbroken(length) => {
                    assembly.keep_constants_in_reach(length);
                    unbroken_until = assembly.syllables.len() + length;
                }
                _ if here < unbroken_until => {}
                _ => assembly.keep_constants_in_reach(LONGEST_ITEM),
            }
            let takes_room = !matches!(item, Item::Place(_) | Item::Unbroken(_));
            if takes_room && assembly.cards.last().is_none_or(|&(_, last)| last != card) {
                assembly.cards.push((assembly.syllables.len(), card));
                let is_jumped_into = matches!(
                    code.slots[index..],
                    [(Item::Branch(_), _), (Item::Place(_), _), ..]
                );
                lead_in = is_jumped_into.then_some(assembly.syllables.len());
            } else if let Some(start) = lead_in.take_if(|_| takes_room) {
                assembly
                    .lead_ins
                    .insert(start, assembly.syllables.len() - start);
            }
            assembly.lay_out_item(item, needs);
        }
        assembly.lay_down_constants();
        assembly
    }

    fn lay_out_item(&mut self, item: Item, needs: &[Needs]) {
        let here = self.syllables.len();
        let blanks = |count| &[Syllable::NOP; LONGEST_ITEM][..count];
        match item {
            Item::Syllable(syllable) => self.emit(&[syllable]),
            Item::Extended(syllable) => self.emit(&[Syllable::XRT, syllable]),
            Item::Character(syllable) => self.syllables.push((syllable, Some(Mode::Character))),
            Item::Constant(word) => {
                match self.constants.iter_mut().find(|(known, _)| *known == word) {
                    Some((_, calls)) => calls.push(here),
                    None => self.constants.push((word, vec![here])),
                }
                self.emit(blanks(1));
            }
            Item::Later(literal) => {
                self.later.push((here, literal));
                self.emit(&[Syllable::literal(0)]);
            }
            Item::Distance(from, to) => {
                self.distances.push((here, from, to));
                self.emit(blanks(if needs[to.0].long_distance { 5 } else { 1 }));
            }
            Item::Branch(to) | Item::BranchUnless(to) => {
                self.branches.push((here, to, item != Item::Branch(to)));
                self.emit(blanks(2));
            }
            Item::Place(label) => {
                if needs[label.0].alignment {
                    self.align();
                }
                self.addresses[label.0] = self.syllables.len();
            }
            Item::Unbroken(_) => {}
        }
    }

    /// Lays the constants down here, behind a branch, unless they can wait for `length` syllables.
    fn keep_constants_in_reach(&mut self, length: usize) {
        let Some((_, calls)) = self.constants.first() else {
            return;
        };
        // Allows for a label's padding, the branch, and one more constant.
        let latest_word = (self.syllables.len() + length).div_ceil(4) + 3 + self.constants.len();
        if latest_word > calls[0] / 4 + CONSTANT_REACH {
            let branch = self.syllables.len();
            self.emit(&[Syllable::NOP, Syllable::BFW]);
            self.lay_down_constants();
            let distance = self.syllables.len() - (branch + 2);
            self.patch(branch, &[Syllable::literal(distance as u16)]);
        }
    }

    fn lay_down_constants(&mut self) {
        self.align();
        for (word, calls) in std::mem::take(&mut self.constants) {
            for call in calls {
                let ahead = self.syllables.len() / 4 - call / 4;
                self.patch(
                    call,
                    &[Syllable::operand_call(Relative::CPlus(ahead as u16))],
                );
            }
            self.syllables
                .extend((0..4).map(|index| (Syllable::of(word, index), None)));
        }
    }

    fn patch(&mut self, address: usize, syllables: &[Syllable]) {
        for (slot, &syllable) in self.syllables[address..].iter_mut().zip(syllables) {
            slot.0 = syllable;
        }
    }

    /// Fills in branches and distances, noting in `needs` what keeps one from being filled in.
    fn resolve(&mut self, needs: &mut [Needs]) {
        let literal = |value: usize| Syllable::literal(value as u16);
        for (address, to, conditional) in std::mem::take(&mut self.branches) {
            let (target, next) = (self.address(to), address + 2);
            let far = target.abs_diff(next) > LARGEST_LITERAL;
            needs[to.0].alignment |= far;
            let operator = match (far, target >= next, conditional) {
                (false, true, false) => Syllable::BFW,
                (false, true, true) => Syllable::BFC,
                (false, false, false) => Syllable::BBW,
                (false, false, true) => Syllable::BBC,
                (true, true, false) => Syllable::LFU,
                (true, true, true) => Syllable::LFC,
                (true, false, false) => Syllable::LBU,
                (true, false, true) => Syllable::LBC,
            };
            // A word branch counts from the word that holds its operator.
            let distance = match far {
                true => (target / 4).abs_diff((address + 1) / 4),
                false => target.abs_diff(next),
            };
            self.patch(address, &[literal(distance), operator]);
        }
        for (address, from, to) in std::mem::take(&mut self.distances) {
            let distance = self.address(to).saturating_sub(self.address(from));
            if needs[to.0].long_distance {
                let (words, rest) = (literal(distance / 4), literal(distance % 4));
                self.patch(
                    address,
                    &[words, literal(4), Syllable::MUL, rest, Syllable::ADD],
                );
            } else {
                self.patch(address, &[literal(distance)]);
                needs[to.0].long_distance = distance > LARGEST_LITERAL;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_constant_is_laid_down_inside_the_second_of_two_stream_procedures() {
        const BODY: usize = 40;
        for lead in 0..4 * CONSTANT_REACH {
            let mut code = Code::new(1);
            code.constant(Word::new(5000));
            (0..lead).for_each(|_| code.op(Syllable::NOP));
            for _ in 0..2 {
                code.character_code(&[(Syllable::NOP, 0); BODY], &[]);
            }
            let syllables = code.assemble().syllables;
            let runs = syllables.split(|&(_, mode)| mode != Some(Mode::Character));
            for run in runs {
                assert_eq!(run.len() % BODY, 0, "after {lead} syllables");
            }
        }
    }
}
