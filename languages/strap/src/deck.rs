//! The punched output: definition cards, binary cards and SYN cards (the manual, pages 22 and 37).

use simrun_ibm7030::binary::{self, Base, BinaryCard, Gap, Load, NAMES_PER_CARD, Relocation};
use simrun_ibm7030::character::{CARD_CODE, CARD_WORDS, card_of_bits};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, BitString};
use simrun_peripherals::Card;

use crate::listing::value_text;
use crate::pass::Assembled;
use crate::value::Value;

const NAME_COLUMNS: usize = 8;

/// One for each half-word.
pub type Relocations = Vec<Option<Relocation>>;

/// Bits that go together in storage.
#[derive(Clone, Debug)]
pub struct Piece {
    pub at: u32,
    pub base: Option<Base>,
    pub bits: BitString,
    /// `None` for data.
    pub relocations: Option<Relocations>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Normal,
    /// No flow cards.
    Origins,
    /// All 80 columns, for a program to read by itself.
    Full,
    Nothing,
}

/// What a pass has for the punch, in order.
#[derive(Clone, Debug)]
pub enum Item {
    Piece(Piece),
    /// Bits lost to alignment, which are punched as zeros if that saves a card.
    Padding {
        at: u32,
        bits: u32,
    },
    Gap {
        at: u32,
        base: Option<Base>,
        gap: Gap,
    },
    Binary(BinaryCard),
    /// The loader adjustment card, with its word.
    Origin(u32),
    Style(Style),
    Identification(String),
    /// The next sequence number, if cards are to have any.
    Sequence(Option<u16>),
}

struct Punch {
    cards: Vec<Card>,
    /// What has been gathered for the next cards.
    run: Option<Piece>,
    style: Style,
    sequence: Option<u16>,
    identification: String,
    commons: u16,
}

pub fn punch(assembled: &Assembled) -> Vec<Card> {
    let limits = assembled
        .limits
        .iter()
        .map(|words| format!("B        LIM,{:06o},{:06o}", words.start, words.end));
    let mut punch = Punch {
        cards: limits
            .filter_map(|text| CARD_CODE.card(&text))
            .chain(assembled.definitions.iter().cloned())
            .collect(),
        run: None,
        style: Style::Normal,
        sequence: Some(1),
        identification: String::new(),
        commons: assembled.commons,
    };
    assembled.items.iter().for_each(|item| punch.take(item));
    punch.flush(Gap::default());
    punch.cards
}

impl Piece {
    fn end(&self) -> u32 {
        self.at + self.bits.len()
    }

    /// Whether it goes on relocatable instruction cards.
    fn is_relocated(&self) -> bool {
        self.base == Some(Base::Program) && self.relocations.is_some()
    }

    fn is_followed_by(&self, next: &Self) -> bool {
        (self.end(), self.base, self.is_relocated()) == (next.at, next.base, next.is_relocated())
    }

    fn extend(&mut self, next: &Self) {
        if let (Some(relocations), Some(more)) = (&mut self.relocations, &next.relocations) {
            relocations.resize((self.bits.len() / HALF_WORD_BITS) as usize, None);
            relocations.extend(more);
        }
        self.bits.append(&next.bits);
    }
}

impl Punch {
    fn take(&mut self, item: &Item) {
        match item {
            Item::Piece(piece) => self.gather(piece),
            Item::Padding { at, bits } => {
                if let Some(run) = self.run.as_mut().filter(|run| run.end() == *at) {
                    run.bits.push(0, *bits);
                }
            }
            &Item::Gap { at, base, gap } if self.style == Style::Full => {
                let mut bits = BitString::default();
                bits.push(0, gap.bits);
                self.gather(&Piece {
                    at,
                    base,
                    bits,
                    relocations: None,
                });
            }
            &Item::Gap { at, base, gap } => {
                self.gather(&Piece {
                    at,
                    base,
                    bits: BitString::default(),
                    relocations: None,
                });
                self.flush(gap);
            }
            _ => {
                self.flush(Gap::default());
                self.take_between_runs(item);
            }
        }
    }

    fn take_between_runs(&mut self, item: &Item) {
        match item {
            Item::Binary(BinaryCard::Program {
                size,
                blank_common,
                entries,
            }) if entries.len() > NAMES_PER_CARD => {
                let mut sizes = [(*size, *blank_common)].into_iter();
                for entries in entries.chunks(NAMES_PER_CARD) {
                    let (size, blank_common) = sizes.next().unwrap_or_default();
                    self.binary(&BinaryCard::Program {
                        size,
                        blank_common,
                        entries: entries.to_vec(),
                    });
                }
            }
            Item::Binary(BinaryCard::Commons(blocks)) => {
                blocks
                    .chunks(NAMES_PER_CARD)
                    .for_each(|blocks| self.binary(&BinaryCard::Commons(blocks.to_vec())));
            }
            Item::Binary(card) => self.binary(card),
            Item::Origin(word) => self.cards.extend(CARD_CODE.card(&format!("O{word:06o}.0"))),
            Item::Style(style) => self.style = *style,
            Item::Identification(text) => self.identification.clone_from(text),
            Item::Sequence(number) => self.sequence = *number,
            Item::Piece(_) | Item::Padding { .. } | Item::Gap { .. } => {}
        }
    }

    fn gather(&mut self, piece: &Piece) {
        match &mut self.run {
            Some(run) if run.is_followed_by(piece) => run.extend(piece),
            _ => {
                self.flush(Gap::default());
                self.run = Some(piece.clone());
            }
        }
    }

    /// Punches the run, with a gap after it.
    fn flush(&mut self, gap: Gap) {
        let Some(run) = self
            .run
            .take()
            .filter(|run| !run.bits.is_empty() || gap.bits > 0)
        else {
            return;
        };
        if self.style == Style::Full {
            let capacity = CARD_WORDS as u32 * WORD_BITS;
            let starts = (0..run.bits.len()).step_by(capacity as usize);
            self.cards
                .extend(starts.map(|start| card_of_bits(&run.bits.slice(start, capacity))));
        } else if run.is_relocated() {
            self.instruction_cards(&run);
        } else {
            self.data_cards(&run, gap);
        }
    }

    /// Flow cards are always full, so the first card and the last have origins.
    fn data_cards(&mut self, run: &Piece, gap: Gap) {
        let mut start = 0;
        loop {
            let left = run.bits.len() - start;
            if self.style == Style::Normal
                && run.base.is_none()
                && start > 0
                && left > binary::FLOW_BITS
            {
                self.binary(&BinaryCard::Flow(run.bits.slice(start, binary::FLOW_BITS)));
                start += binary::FLOW_BITS;
                continue;
            }
            let capacity = if run.base.is_none() {
                binary::ORIGIN_BITS
            } else {
                binary::RELOCATABLE_DATA_BITS
            };
            let load = Load {
                origin: BitAddress::new(run.at + start),
                bits: run.bits.slice(start, capacity),
                gap: if left <= capacity {
                    gap
                } else {
                    Gap::default()
                },
            };
            self.binary(&match run.base {
                None => BinaryCard::Origin(load),
                Some(Base::Common(base)) => BinaryCard::RelocatableData { base, load },
                Some(_) => BinaryCard::RelocatableData { base: 0, load },
            });
            if left <= capacity {
                return;
            }
            start += capacity;
        }
    }

    fn instruction_cards(&mut self, run: &Piece) {
        let mut relocations = run.relocations.clone().unwrap_or_default();
        relocations.resize(run.bits.len().div_ceil(HALF_WORD_BITS) as usize, None);
        let (mut rest, mut start) = (relocations.as_slice(), 0);
        while !rest.is_empty() {
            let mut used = 0;
            let fits = |&&relocation: &&Option<Relocation>| {
                used += HALF_WORD_BITS + binary::relocation_bits(relocation, self.commons).len();
                used <= binary::RELOCATABLE_INSTRUCTION_BITS
            };
            let (taken, following) = rest.split_at(rest.iter().take_while(fits).count());
            let length = taken.len() as u32 * HALF_WORD_BITS;
            self.binary(&BinaryCard::RelocatableInstructions {
                origin: BitAddress::new(run.at + start),
                bits: run.bits.slice(start, length),
                relocations: taken.to_vec(),
            });
            (rest, start) = (following, start + length);
        }
    }

    fn binary(&mut self, card: &BinaryCard) {
        if self.style != Style::Nothing {
            self.cards.push(card.punch(
                self.sequence.unwrap_or(0),
                &self.identification,
                self.commons,
            ));
            self.sequence = self.sequence.map(|number| number.wrapping_add(1));
        }
    }
}

/// Cards that define symbols again in another assembly.
pub fn synonyms(assembled: &Assembled) -> Vec<Card> {
    let is_wanted = |name: &str| assembled.punches_all || assembled.punched_symbols.contains(name);
    let wanted = assembled.symbols.iter().filter(|(name, _)| is_wanted(name));
    let defined = wanted.filter_map(|(name, symbol)| Some((name, symbol.value.as_ref()?)));
    defined
        .flat_map(|(name, value)| synonym(name, value))
        .collect()
}

/// A long name runs on to continuation cards. Tails are left off.
fn synonym(name: &str, value: &Value) -> Vec<Card> {
    let name: Vec<char> = name.chars().take_while(|&glyph| glyph != '$').collect();
    let description = value
        .description
        .map(|description| description.to_string())
        .unwrap_or_default();
    let index = value
        .index
        .map(|index| format!("(${index})"))
        .unwrap_or_default();
    let statement = format!("SYN{description},(8){}{index}", value_text(value));
    let card = |(number, part): (usize, &[char])| {
        let (class, statement) = if number == 0 {
            (' ', statement.as_str())
        } else {
            ('*', "")
        };
        CARD_CODE.card(&format!(
            "{class}{:NAME_COLUMNS$}{statement}",
            String::from_iter(part)
        ))
    };
    name.chunks(NAME_COLUMNS)
        .enumerate()
        .filter_map(card)
        .collect()
}
