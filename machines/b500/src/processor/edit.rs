//! MSK: editing a field for print. No source gives the mask characters; these are chosen.

use super::arithmetic::is_negative;
use super::{B500, Cause, Executed};
use crate::Instruction;
use crate::character::{BLANK, NUMERIC, code};
use crate::instruction::Field;

const LONGEST_MASK: usize = 24;
const DOLLAR: u8 = code('$');
const COMMA: u8 = code(',');
const POINT: u8 = code('.');
const ASTERISK: u8 = code('*');
const ZERO: u8 = code('0');

const FISCAL: u8 = 0;
const FISCAL_INVERTED: u8 = 1;
const ALPHANUMERIC: u8 = 2;

impl B500 {
    pub(super) fn mask(&mut self, instruction: Instruction) -> Executed {
        let (length, _) = instruction.lengths();
        let source = self.memory.field(instruction.address(Field::A), length)?;
        let rest = self.memory.rest(instruction.address(Field::B))?;
        let mask = &rest[..rest.len().min(LONGEST_MASK)];
        let mut edited = [BLANK; LONGEST_MASK];
        let used = match instruction.number() {
            FISCAL => edit_number(source, mask, (COMMA, POINT), &mut edited),
            FISCAL_INVERTED => edit_number(source, mask, (POINT, COMMA), &mut edited),
            ALPHANUMERIC => edit_text(source, mask, &mut edited),
            _ => return Err(Cause::NoSuchInstruction.into()),
        };
        self.store_at_c(instruction, &edited[..used.ok_or(Cause::LongMask)?])
    }
}

/// Gives the length of the result, or `None` if the mask ends too soon.
fn edit_number(
    source: &[u8],
    mask: &[u8],
    (separator, point): (u8, u8),
    edited: &mut [u8],
) -> Option<usize> {
    let mut digits = source.iter().map(|code| code & NUMERIC).peekable();
    let mut significant = false;
    let mut fill = BLANK;
    for (index, &symbol) in mask.iter().enumerate() {
        let Some(&digit) = digits.peek() else {
            edited[index] = if is_negative(source) { symbol } else { BLANK };
            return Some(index + 1);
        };
        let shown = if [DOLLAR, separator, point].contains(&symbol) {
            significant |= symbol == point;
            symbol
        } else {
            digits.next();
            significant |= digit != 0 || symbol == ZERO;
            fill = if symbol == ASTERISK { ASTERISK } else { BLANK };
            digit
        };
        edited[index] = if significant || symbol == DOLLAR {
            shown
        } else {
            fill
        };
    }
    None
}

/// Each blank of the mask takes a character, and anything else is inserted.
fn edit_text(source: &[u8], mask: &[u8], edited: &mut [u8]) -> Option<usize> {
    let mut characters = source.iter();
    for (index, &symbol) in mask.iter().enumerate() {
        edited[index] = if symbol == BLANK {
            *characters.next()?
        } else {
            symbol
        };
        if characters.len() == 0 {
            return Some(index + 1);
        }
    }
    None
}
