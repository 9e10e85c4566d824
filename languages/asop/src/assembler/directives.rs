//! The pseudo-operations (section 7, "Pseudo instruction").

use simrun_b500::character::{self, BLANK, GROUP_MARK, NUMERIC, TAPE_MARK};
use simrun_b500::{Address, WORD};
use simrun_language::assembler::Problem;

use super::{Assembly, Content};
use crate::entry::{Entry, TEXT, choice, is_blank, number_within};
use crate::glossary::{complaint, operation};

const DIRECTIVES: [&str; 12] = [
    operation!(SLC),
    operation!(ALC),
    operation!(EQU),
    operation!(CST),
    operation!(RSV),
    operation!(HDG),
    operation!(OVR),
    operation!(SAD2),
    operation!(SAD3),
    operation!(GPMK),
    operation!(TPMK),
    operation!(END),
];
const LONGEST_AREA: usize = 9999;
/// A trailer card has two columns for the number.
const MOST_OVERLAYS: usize = 99;

pub fn is_directive(operation: &str) -> bool {
    DIRECTIVES.contains(&operation)
}

impl Assembly<'_> {
    pub(super) fn read_directive(&mut self, operation: &str, entry: Entry) {
        let outcome = match operation {
            operation!(SLC) => self.set_location(entry),
            operation!(ALC) => self.adjust_location(entry),
            operation!(EQU) => self.equate(entry),
            operation!(OVR) => self.begin_overlay(entry),
            operation!(CST) | operation!(RSV) => self.constant(entry, operation == operation!(CST)),
            operation!(SAD2) => self.address_constant(entry, 2),
            operation!(SAD3) => self.address_constant(entry, 3),
            _ => return self.read_plain_directive(operation, entry),
        };
        self.note(outcome);
    }

    fn read_plain_directive(&mut self, operation: &str, entry: Entry) {
        match operation {
            operation!(GPMK) => self.store(entry, vec![GROUP_MARK]),
            operation!(TPMK) => self.store(entry, vec![TAPE_MARK, GROUP_MARK]),
            operation!(HDG) if entry.label().is_empty() => {
                self.add_line(entry, Content::Heading);
            }
            // A macro's END is listed as a heading, and is what follows its last entry.
            _ => {
                self.add_entry(entry, Content::Heading);
            }
        }
    }

    fn store(&mut self, entry: Entry, characters: Vec<u8>) {
        let length = characters.len();
        let kept = if self.has_overflowed {
            Vec::new()
        } else {
            characters
        };
        let line = self.add_entry(entry, Content::Characters(kept));
        self.advance(length, line);
    }

    fn constant(&mut self, entry: Entry, has_text: bool) -> Result<(), Problem> {
        let length = number_within(
            &entry.variant(),
            1,
            LONGEST_AREA,
            "the length in columns 17 to 20",
        );
        let text = if has_text {
            entry.columns.slice(TEXT).text()
        } else {
            String::new()
        };
        let mut characters = character::encode(&text);
        characters.resize(*length.as_ref().unwrap_or(&0), BLANK);
        self.store(entry, characters);
        length.map(drop)
    }

    fn address_constant(&mut self, entry: Entry, width: usize) -> Result<(), Problem> {
        let line = self.add_entry(entry, Content::Addresses(width));
        let operands = self.lines[line].entry.operands(line);
        let count = operands
            .iter()
            .filter(|operand| !operand.is_blank())
            .count();
        self.advance(count * width, line);
        if count == 0 {
            return Err(operands[0].text.problem(complaint!(ADDRESS_CONSTANT_NEEDS)));
        }
        Ok(())
    }

    fn set_location(&mut self, entry: Entry) -> Result<(), Problem> {
        let line = self.add_entry(entry, Content::Mark);
        let target = self.target(line)?;
        if target < self.location {
            let (from, to) = (Address::new(self.location), Address::new(target));
            let [operand, ..] = self.lines[line].entry.operands(line);
            return Err(operand
                .text
                .problem(complaint!(WOULD_SET_LOCATION, from, to)));
        }
        self.location = target;
        Ok(())
    }

    /// Advances to the character position in column 18, then to the word digit in column 17.
    fn adjust_location(&mut self, entry: Entry) -> Result<(), Problem> {
        let variant = entry.variant();
        let line = self.add_entry(entry, Content::Mark);
        if is_blank(&variant.slice(0..2)) {
            return Err(variant.problem(complaint!(ALC_NEEDS_WORD)));
        }
        let word = choice(&variant, "0123456789 ", "the word digit")?;
        let position = choice(&variant.skip(1), "0123456789#@ ", "the character position")?;
        let has = |location, index: usize, glyph| {
            glyph == ' '
                || Address::new(location).encode()[index] & NUMERIC == character::code(glyph)
        };
        let mut target = self.location;
        while !(has(target, 1, word) && has(target, 2, position)) {
            target += 1;
        }
        self.advance(target - self.location, line);
        Ok(())
    }

    fn equate(&mut self, entry: Entry) -> Result<(), Problem> {
        let label = entry.label();
        let line = self.add_line(entry, Content::Mark);
        let [operand, ..] = self.lines[line].entry.operands(line);
        let resolved = self.resolve(&operand, false);
        let symbol = resolved
            .as_ref()
            .map_or(self.symbol_at(line), |value| value.symbol(line));
        self.lines[line].location = symbol.position;
        let defined = self.define_label(line, symbol);
        self.note(defined);
        if label.is_empty() && self.is_advanced() {
            return Err(label.problem(complaint!(EQU_NEEDS_LABEL)));
        }
        resolved.map(drop)
    }

    /// An OVR before any object code only sets the location counter.
    fn begin_overlay(&mut self, entry: Entry) -> Result<(), Problem> {
        let place = entry.operation().place();
        let line = self.add_entry(entry, Content::Overlay);
        let target = self.target(line)?;
        let has_code = |content: &Content| {
            matches!(
                content,
                Content::Instruction(_) | Content::Characters(_) | Content::Addresses(_)
            )
        };
        if self.segment == MOST_OVERLAYS {
            return Err(place.problem(complaint!(PROGRAM_OVERLAYS, MOST_OVERLAYS)));
        }
        if self.lines.iter().any(|line| has_code(&line.content)) {
            self.segment += 1;
        }
        self.location = target.next_multiple_of(WORD);
        Ok(())
    }

    /// The address in the A field of SLC or OVR.
    fn target(&mut self, line: usize) -> Result<usize, Problem> {
        let [operand, ..] = self.lines[line].entry.operands(line);
        let address = Address::decode(self.resolve(&operand, false)?.characters);
        if address.position() >= self.head.core_size {
            let size = self.head.core_size;
            return Err(operand
                .text
                .problem(complaint!(CORE_CHARACTERS_NO, size, address)));
        }
        Ok(address.position())
    }
}
