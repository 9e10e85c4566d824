//! The cards that a programmer punches by hand: corrections, patches, dumps and the O card.

use simrun_ibm7030::binary::{Base, Relocation};
use simrun_ibm7030::character::CARD_CODE;
use simrun_ibm7030::instruction::{self, Branch, Operation};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, BitString, Storage, calls};
use simrun_peripherals::{Card, Holes};

use super::{Loader, Refusal};

const ORIGIN_COLUMN: usize = 2;
const HALF_WORD_COLUMNS: [usize; 4] = [12, 28, 44, 60];
const ORIGIN_WIDTH: usize = 8;
const HALF_WORD_WIDTH: usize = 12;
const WORD_DIGITS: usize = 6;
/// A point with a 1 punched through it strikes out its field.
const STRUCK_POINT: Holes = Holes::rows(&[12, 1, 3, 8]);
/// The right eight bits of a parameter in a calling sequence.
const PARAMETER: u32 = 0x80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Correct,
    Patch,
    Dump,
}

/// Where a card with no origin goes on from the one before it.
#[derive(Clone, Copy, Debug)]
pub struct Continuation {
    action: Action,
    at: u32,
    /// The instruction after the patched one.
    back: u32,
}

/// A card read by its columns, counted from 1.
struct Punched<'a>(&'a Card);

impl Punched<'_> {
    fn glyph(&self, column: usize) -> Result<char, Refusal> {
        let glyph = CARD_CODE.glyph(self.0.columns[column - 1]);
        glyph.ok_or(Refusal::Mispunched(column))
    }

    fn is_blank(&self, column: usize, width: usize) -> bool {
        let columns = &self.0.columns[column - 1..][..width];
        columns.iter().all(|&holes| holes == Holes::NONE)
    }

    /// A blank counts as a zero.
    fn number(&self, first: usize, width: usize, radix: u32) -> Result<u32, Refusal> {
        (first..first + width).try_fold(0, |number, column| {
            let digit = match self.glyph(column)? {
                ' ' => Some(0),
                glyph => glyph.to_digit(radix),
            };
            Ok(number * radix + digit.ok_or(Refusal::Mispunched(column))?)
        })
    }

    /// Six octal digits, a point, and the first `places` digits of the bit. `None` if struck out.
    fn address(&self, column: usize, places: usize) -> Result<Option<u32>, Refusal> {
        let point = column + WORD_DIGITS;
        if self.0.columns[point - 1] == STRUCK_POINT {
            return Ok(None);
        }
        let word = self.number(column, WORD_DIGITS, 8)?;
        if self.glyph(point)? != '.' {
            return Err(Refusal::Mispunched(point));
        }
        let bit = self.number(point + 1, places, 8)? << (3 * (2 - places));
        Ok(Some(word * WORD_BITS + bit))
    }

    fn half_word(&self, column: usize) -> Result<Option<u32>, Refusal> {
        let Some(address) = self.address(column, 2)? else {
            return Ok(None);
        };
        let hexadecimal = self.number(column + HALF_WORD_WIDTH - 2, 2, 16)?;
        Ok(Some(address << u8::BITS | hexadecimal))
    }

    /// P or C, and then 1 for the right 18 bits.
    fn relocation(&self, column: usize) -> Result<Option<Relocation>, Refusal> {
        let base = match self.glyph(column)? {
            ' ' => return Ok(None),
            'P' => Base::Program,
            'C' => Base::BlankCommon,
            _ => return Err(Refusal::Mispunched(column)),
        };
        let right = self.number(column + 1, 1, 2)? == 1;
        Ok(Some(Relocation { right, base }))
    }
}

fn branch(kind: Branch, to: u32) -> u32 {
    (Operation::Branch(kind).pattern() >> HALF_WORD_BITS) as u32 | to << u8::BITS
}

fn parameter(address: u32) -> u32 {
    address << u8::BITS | PARAMETER
}

impl Loader {
    /// The O card gives relocatable cards their base.
    pub(super) fn adjust(&mut self, card: &Card) -> Result<(), Refusal> {
        let origin = Punched(card).address(ORIGIN_COLUMN, 1)?;
        let origin = origin.ok_or(Refusal::Mispunched(ORIGIN_COLUMN + WORD_DIGITS))?;
        self.check_limits(origin, 1)?;
        self.base = Some(origin / WORD_BITS);
        Ok(())
    }

    pub(super) fn load_octal(
        &mut self,
        card: &Card,
        class: char,
        storage: &mut Storage,
    ) -> Result<(), Refusal> {
        let (card, is_relocatable) = (Punched(card), "KAZ".contains(class));
        let action = match class {
            'C' | 'K' => Action::Correct,
            'P' | 'A' => Action::Patch,
            _ => Action::Dump,
        };
        let mut place = if card.is_blank(ORIGIN_COLUMN, ORIGIN_WIDTH) {
            let continued = self.continuation.filter(|last| last.action == action);
            continued.ok_or(Refusal::NoOriginToCorrect)?
        } else {
            let Some(origin) = card.address(ORIGIN_COLUMN, 1)? else {
                return Ok(());
            };
            let base = match is_relocatable {
                true if card.number(ORIGIN_COLUMN + ORIGIN_WIDTH, 2, 8)? != 0 => {
                    return Err(Refusal::NeedsBss);
                }
                true => self.base_bit()?,
                false => 0,
            };
            self.begin(action, base + origin - origin % HALF_WORD_BITS, storage)?
        };
        for half_word in self.half_words(&card, is_relocatable)? {
            self.store_half_words(place.at, half_word.as_slice(), storage)?;
            place.at += HALF_WORD_BITS;
        }
        if action == Action::Patch {
            self.store_half_words(place.at, &[branch(Branch::Plain, place.back)], storage)?;
        }
        self.continuation = Some(place);
        Ok(())
    }

    /// `None` for one that is struck out, and so skipped, unless it is the last.
    fn half_words(&self, card: &Punched, relocates: bool) -> Result<Vec<Option<u32>>, Refusal> {
        let columns = &HALF_WORD_COLUMNS[..HALF_WORD_COLUMNS.len() - usize::from(relocates)];
        let mut half_words = Vec::new();
        for &column in columns {
            if card.is_blank(column, HALF_WORD_WIDTH) {
                continue;
            }
            let relocation = match relocates {
                true => card.relocation(column + HALF_WORD_WIDTH)?,
                false => None,
            };
            let half_word = card.half_word(column)?;
            half_words.push((half_word.map(|bits| self.relocated(bits, relocation))).transpose()?);
        }
        half_words.pop_if(|last| last.is_none());
        Ok(half_words)
    }

    /// A patch or dump moves the instruction at `origin` above the program, and branches there.
    fn begin(
        &mut self,
        action: Action,
        origin: u32,
        storage: &mut Storage,
    ) -> Result<Continuation, Refusal> {
        self.check_limits(origin, HALF_WORD_BITS)?;
        if action == Action::Correct {
            self.first_origin.get_or_insert(origin);
            let (at, back) = (origin, origin);
            return Ok(Continuation { action, at, back });
        }
        let displaced = storage.field(BitAddress::new(origin), WORD_BITS);
        let length = instruction::length(displaced);
        let halves = (length / HALF_WORD_BITS) as usize;
        let back = origin + length;
        let area = self.top.max(back).next_multiple_of(HALF_WORD_BITS);

        let mut patch = vec![(displaced >> HALF_WORD_BITS) as u32, displaced as u32];
        patch.truncate(halves);
        if action == Action::Dump {
            patch.extend(dump_call(area + length, back));
        }
        self.store_half_words(area, &patch, storage)?;
        let detour = [branch(Branch::Plain, area), branch(Branch::Never, 0)];
        self.store_half_words(origin, &detour[..halves], storage)?;
        let at = area + patch.len() as u32 * HALF_WORD_BITS;
        Ok(Continuation { action, at, back })
    }

    fn store_half_words(
        &mut self,
        at: u32,
        half_words: &[u32],
        storage: &mut Storage,
    ) -> Result<(), Refusal> {
        let values = half_words.iter().map(|&half_word| half_word.into());
        self.store(at, &BitString::from_fields(values, HALF_WORD_BITS), storage)
    }
}

/// A call to stand at `at`, whose requests follow it.
fn dump_call(at: u32, back: u32) -> [u32; 4] {
    let code = calls::named("DUMP").map_or(0, |call| call.code.bits());
    [
        branch(Branch::Plain, calls::ENTRY.bits()),
        parameter(code),
        parameter(at + 4 * HALF_WORD_BITS),
        branch(Branch::Plain, back),
    ]
}
