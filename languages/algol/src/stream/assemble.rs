//! Gives character-mode code its addresses. A jump reaches 63 syllables; a longer one recalls a
//! label descriptor from the stack.

use simrun_b5500::Syllable;
use simrun_b5500::syllable::CharacterOperator::{self, *};

const LONGEST_JUMP: usize = 63;

#[derive(Clone, Copy, PartialEq)]
pub enum Jump {
    Always,
    IfFalse,
    /// A BNS after CRF, which the machine takes as a jump when the count is zero.
    PastEmptyLoop,
}

#[derive(Clone, Copy)]
enum Item {
    Syllable(Syllable),
    Jump(Jump, usize),
    Place(usize),
    /// An RSA of the mark stack control word, whose cell depends on the number of far labels.
    RecallControlWord,
}

#[derive(Default)]
pub struct StreamCode {
    /// Each with its card.
    items: Vec<(Item, usize)>,
    places: usize,
    pub card: usize,
}

pub struct StreamAssembly {
    /// Each with its card.
    pub syllables: Vec<(Syllable, usize)>,
    /// The addresses of the places that need descriptors, in the order of their cells.
    pub far_places: Vec<usize>,
    pub deepest_cell: usize,
}

/// The addresses of the items and places, given which jumps are far.
struct Layout {
    items: Vec<usize>,
    places: Vec<usize>,
}

impl StreamCode {
    pub fn syllable(&mut self, syllable: Syllable) {
        self.items.push((Item::Syllable(syllable), self.card));
    }

    pub fn op(&mut self, operator: CharacterOperator, field: u8) {
        self.syllable(operator.with(field));
    }

    pub fn place_to_come(&mut self) -> usize {
        self.places += 1;
        self.places - 1
    }

    pub fn place(&mut self, place: usize) {
        self.items.push((Item::Place(place), self.card));
    }

    pub fn jump(&mut self, jump: Jump, to: usize) {
        self.items.push((Item::Jump(jump, to), self.card));
    }

    /// Character mode has no PRL. Recalling a control word as an address interrupts, and the MCP
    /// takes that as a release of the file that the destination index points to.
    pub fn release(&mut self, file: u8) {
        self.op(Sed, file);
        self.items.push((Item::RecallControlWord, self.card));
    }

    fn lay_out(&self, is_far: &[bool], far_places: &[usize]) -> Layout {
        let mut layout = Layout {
            items: Vec::new(),
            places: vec![0; self.places],
        };
        let mut address: usize = 0;
        for (&(item, _), &far) in self.items.iter().zip(is_far) {
            layout.items.push(address);
            match item {
                Item::Place(place) => {
                    if far_places.contains(&place) {
                        address = address.next_multiple_of(4);
                    }
                    layout.places[place] = address;
                }
                Item::Jump(Jump::IfFalse | Jump::PastEmptyLoop, _) if far => address += 3,
                _ => address += 1,
            }
        }
        layout
    }

    /// `cells` are in use before any far labels. A function's value is copied from `value_cell` to
    /// the word under the mark stack control word.
    pub fn assemble(
        &self,
        cells: usize,
        value_cell: Option<usize>,
        last_card: usize,
    ) -> StreamAssembly {
        let mut is_far = vec![false; self.items.len()];
        let mut far_places = Vec::new();
        // A far jump stays far, so this ends.
        let layout = loop {
            let layout = self.lay_out(&is_far, &far_places);
            let mut settled = true;
            for (index, (item, _)) in self.items.iter().enumerate() {
                if let Item::Jump(_, to) = *item
                    && !is_far[index]
                    && layout.places[to].abs_diff(layout.items[index] + 1) > LONGEST_JUMP
                    && far_places.len() <= super::DEEPEST_CELL
                {
                    (is_far[index], settled) = (true, false);
                    if !far_places.contains(&to) {
                        far_places.push(to);
                    }
                }
            }
            if settled {
                break layout;
            }
        };
        let mut syllables = Vec::new();
        for (index, &(item, card)) in self.items.iter().enumerate() {
            let code = match item {
                Item::Syllable(syllable) => vec![syllable],
                Item::RecallControlWord => vec![Rsa.with((cells + far_places.len() + 1) as u8)],
                Item::Place(place) => {
                    vec![Jfw.with(0); layout.places[place].saturating_sub(syllables.len())]
                }
                Item::Jump(jump, to) if is_far[index] => {
                    let position = far_places.iter().position(|&far| far == to).unwrap_or(0);
                    far_jump(jump, (cells + 1 + position) as u8)
                }
                Item::Jump(jump, to) => {
                    vec![near_jump(jump, syllables.len() + 1, layout.places[to])]
                }
            };
            syllables.extend(code.into_iter().map(|syllable| (syllable, card)));
        }
        let mut deepest_cell = cells + far_places.len();
        if let Some(value) = value_cell {
            deepest_cell += 2;
            let copy = [
                Ses.with(value as u8),
                Sed.with(deepest_cell as u8),
                Trw.with(1),
            ];
            syllables.extend(copy.map(|syllable| (syllable, last_card)));
        }
        syllables.push((Exc.with(0), last_card));
        StreamAssembly {
            syllables,
            far_places: far_places
                .iter()
                .map(|&place| layout.places[place])
                .collect(),
            deepest_cell,
        }
    }
}

fn near_jump(jump: Jump, next: usize, target: usize) -> Syllable {
    let operator = match jump {
        Jump::Always if target < next => Jrv,
        Jump::Always => Jfw,
        Jump::IfFalse => Jfc,
        Jump::PastEmptyLoop => Bns,
    };
    operator.with(target.abs_diff(next) as u8)
}

/// A jump through the descriptor in `cell`. When a conditional one is not taken, JFW steps over it.
fn far_jump(jump: Jump, cell: u8) -> Vec<Syllable> {
    match jump {
        Jump::Always => vec![Rca.with(cell)],
        Jump::IfFalse => vec![Jfc.with(1), Jfw.with(1), Rca.with(cell)],
        Jump::PastEmptyLoop => vec![Bns.with(1), Jfw.with(1), Rca.with(cell)],
    }
}
