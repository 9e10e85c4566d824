//! The second pass: lines become characters, by the machine's instruction table.

use simrun_b500::character::{self, A_BIT, B_BIT, BLANK};
use simrun_b500::instruction::{
    Definition, FULL_TRANSFER, MOST_SEGMENTS, MVariant, NVariant, Role,
};
use simrun_b500::{Address, WORD};
use simrun_language::assembler::{Field, Place, Problem};

use super::addresses::Value;
use super::{Assembly, Content};
use crate::entry::{is_blank, number_within};
use crate::glossary::complaint;
use crate::operand::Operand;

const LONGEST_TRANSFER: usize = 132;
const LAST_CHANNEL: usize = 11;
const LAST_STYLE: usize = 2;
const MOST_SPACING: usize = 2;

/// An address that would have to move with the program, and cannot be flagged.
type Unflaggable = Vec<Place>;

impl Assembly<'_> {
    pub(super) fn encode(&mut self) {
        let mut unflaggable = Unflaggable::new();
        for line in 0..self.lines.len() {
            match self.lines[line].content.clone() {
                Content::Instruction(definition) => self.encode_instruction(line, definition),
                Content::Addresses(width) => self.encode_addresses(line, width, &mut unflaggable),
                Content::Characters(characters) => self.emit(line, 0, &characters, false),
                Content::Remark | Content::Heading | Content::Mark | Content::Overlay => {}
            }
        }
        self.object.finish(self.is_advanced());
        if self.object.is_relocatable() {
            for place in unflaggable {
                self.complain(place, complaint!(RELOCATABLE_PROGRAM_ADDRESS));
            }
        }
    }

    fn encode_instruction(&mut self, line: usize, definition: &Definition) {
        let entry = self.lines[line].entry.clone();
        let [m, n] = self.variants(definition, &entry.variant());
        self.emit(line, 0, &[character::code(definition.code), m, n], false);
        for (index, operand) in entry.operands(line).iter().enumerate() {
            let value = self.field_value(line, operand, definition, index);
            let (characters, is_relative) = self.note(value).map_or(([BLANK; 3], false), |value| {
                (value.characters, value.is_relative)
            });
            self.emit(line, 3 * (index + 1), &characters, is_relative);
        }
    }

    fn field_value(
        &mut self,
        line: usize,
        operand: &Operand,
        definition: &Definition,
        index: usize,
    ) -> Result<Value, Problem> {
        match definition.fields[index] {
            role if !operand.is_blank() => self.resolve(operand, role == Role::Literal),
            Role::Unused => Ok(Value {
                characters: [BLANK; 3],
                is_relative: false,
            }),
            Role::Exit => {
                let next = Address::new(self.lines[line].location + WORD);
                Ok(Value {
                    characters: next.encode(),
                    is_relative: true,
                })
            }
            Role::Data | Role::Literal | Role::Branch => {
                let (mnemonic, name) = (definition.mnemonic, ["A", "B", "C"][index]);
                Err(operand
                    .text
                    .problem(complaint!(NEEDS_ADDRESS, mnemonic, name)))
            }
        }
    }

    fn encode_addresses(&mut self, line: usize, width: usize, unflaggable: &mut Unflaggable) {
        let operands = self.lines[line].entry.operands(line);
        for (index, operand) in operands
            .iter()
            .filter(|operand| !operand.is_blank())
            .enumerate()
        {
            let resolved = self.resolve(operand, false);
            let Some(value) = self.note(resolved) else {
                continue;
            };
            let can_be_flagged = width == 3 && self.lines[line].location.is_multiple_of(3);
            if value.is_relative && !can_be_flagged {
                unflaggable.push(operand.text.place());
            }
            self.emit(
                line,
                index * width,
                &value.characters[..width],
                value.is_relative,
            );
        }
    }

    fn emit(&mut self, line: usize, offset: usize, characters: &[u8], is_relative: bool) {
        let line = &self.lines[line];
        self.object.store(
            line.segment,
            line.location + offset,
            characters,
            is_relative,
        );
    }

    fn variants(&mut self, definition: &Definition, variant: &Field) -> [u8; 2] {
        if let MVariant::Words(zone) = definition.m {
            return self
                .note(transfer_variants(variant, zone))
                .unwrap_or([BLANK; 2]);
        }
        // A compare takes one count in all four columns, unless a variant is forced.
        let is_one_count = matches!(
            (definition.m, definition.n),
            (MVariant::Is(_), NVariant::Length)
        ) && !variant.text().contains('@');
        let (m, n) = if is_one_count {
            (variant.slice(0..0), variant.clone())
        } else {
            (variant.slice(0..2), variant.slice(2..4))
        };
        let m = forced(&m).map_or_else(|| m_variant(definition.m, &m), Ok);
        let n = forced(&n).map_or_else(|| n_variant(definition.n, &n), Ok);
        [m, n].map(|code| self.note(code).unwrap_or(BLANK))
    }
}

fn forced(field: &Field) -> Option<u8> {
    let forced = field.strip_prefix("@")?.get(0)?;
    Some(character::code(forced))
}

fn transfer_variants(variant: &Field, zone: u8) -> Result<[u8; 2], Problem> {
    if let (Some(m), Some(n)) = (forced(variant), variant.get(2)) {
        return Ok([m, character::code(n)]);
    }
    let count = match number_within(
        variant,
        1,
        LONGEST_TRANSFER,
        "the count in columns 17 to 20",
    )? {
        FULL_TRANSFER => 0,
        count => count,
    };
    Ok([zone | (count / WORD) as u8, (count % WORD) as u8])
}

fn m_variant(kind: MVariant, field: &Field) -> Result<u8, Problem> {
    match kind {
        MVariant::Is(glyphs) => {
            let written = single(field)?
                .map(character::glyph)
                .or(glyphs.chars().next());
            let admitted = written.filter(|&glyph| glyphs.contains(glyph));
            admitted
                .map(character::code)
                .ok_or_else(|| field.problem(complaint!(M_PART_OPERATION)))
        }
        MVariant::Length => length(field),
        MVariant::Spacing => spacing(field),
        MVariant::Any | MVariant::Words(_) => Ok(single(field)?.unwrap_or(BLANK)),
    }
}

fn n_variant(kind: NVariant, field: &Field) -> Result<u8, Problem> {
    let optional = |most, what| {
        if is_blank(field) {
            Ok(0)
        } else {
            number_within(field, 0, most, what)
        }
    };
    let value = match kind {
        NVariant::Unused | NVariant::Characters => return Ok(single(field)?.unwrap_or(BLANK)),
        NVariant::Length => return length(field),
        NVariant::Bits => {
            return single(field)?.ok_or_else(|| field.problem(complaint!(N_CHARACTER_WHOSE)));
        }
        NVariant::Unit(2) if is_blank(field) => 1,
        NVariant::Unit(last) => number_within(field, 1, last.into(), "the unit or switch in N")?,
        NVariant::Segments => {
            number_within(field, 1, MOST_SEGMENTS, "the segments in N")? % MOST_SEGMENTS
        }
        NVariant::Channel => optional(LAST_CHANNEL, "the channel in N")?,
        NVariant::Style => optional(LAST_STYLE, "the style of editing in N")?,
    };
    Ok(value as u8)
}

fn length(field: &Field) -> Result<u8, Problem> {
    Ok((number_within(field, 1, WORD, "the length")? % WORD) as u8)
}

/// Lines to space, perhaps after `W` for 132 columns, `S` for the second printer or `B` for both.
fn spacing(field: &Field) -> Result<u8, Problem> {
    let (zone, lines) = match field.get(0) {
        Some('W') => (A_BIT, field.skip(1)),
        Some('S') => (B_BIT, field.skip(1)),
        Some('B') => (A_BIT | B_BIT, field.skip(1)),
        _ => (0, field.clone()),
    };
    if is_blank(&lines) {
        return Ok(zone | 1);
    }
    Ok(zone | number_within(&lines, 0, MOST_SPACING, "the spacing in M")? as u8)
}

/// The one character in a variant, which may have a leading zero.
fn single(field: &Field) -> Result<Option<u8>, Problem> {
    match field.text().trim().chars().collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [glyph] | ['0', glyph] => Ok(Some(character::code(glyph))),
        _ => Err(field.problem(complaint!(VARIANT_CHARACTER))),
    }
}
