//! Machine instructions, and the repeats.

use simrun_ge635::Word;
use simrun_ge635::instruction::{self, Form, INHIBIT_BIT};
use simrun_ge635::word::HALF_BITS;
use simrun_language::assembler::Field;

use super::literals::split_modifier;
use super::{Outcome, Reader, required};
use crate::glossary::{complaint, operation};
use crate::program::{Part, Source, Switch};

pub const TAG_BITS: u32 = 6;

#[derive(Clone, Copy)]
pub struct Machine {
    /// Only the lower half counts.
    pub template: Word,
    pub form: Form,
    /// As in `LDX 2,Y`, which is `LDX2 Y`.
    pub takes_register: bool,
}

#[derive(Clone, Copy)]
pub struct Repeat {
    mnemonic: &'static str,
    /// Bits A, B and C.
    controls: u64,
}

/// Bits 11 to 17.
const CONDITIONS: [&str; 7] = ["TZE", "TNZ", "TMI", "TPL", "TRC", "TNC", "TOV"];

impl Repeat {
    pub fn find(name: &str) -> Option<Self> {
        let (mnemonic, controls) = match name {
            "RPT" => ("RPT", 0b001),
            operation!(RPTX) => ("RPT", 0b000),
            "RPL" => ("RPL", 0b001),
            operation!(RPLX) => ("RPL", 0b000),
            "RPD" => ("RPD", 0b111),
            operation!(RPDA) => ("RPD", 0b101),
            operation!(RPDB) => ("RPD", 0b011),
            operation!(RPDX) => ("RPD", 0b000),
            _ => return None,
        };
        Some(Self { mnemonic, controls })
    }

    pub fn is_double(self) -> bool {
        self.mnemonic == "RPD"
    }
}

impl Reader<'_> {
    pub(super) fn instruction(
        &mut self,
        machine: &Machine,
        variable: &Field,
    ) -> Outcome<Vec<Part>> {
        let is_inhibited =
            self.switches.is_on(Switch::Inhibit) && instruction::code_of(machine.template) != 0;
        let template =
            machine.template | Word::ZERO.with_field(INHIBIT_BIT, 1, is_inhibited.into());
        let (register, operand) = match variable.split_once(',') {
            _ if !machine.takes_register => (Source::Bits(template.field(24, 3)), variable.clone()),
            Some((register, rest)) => (
                Source::Index(required(&register, "an index register")?.clone()),
                rest,
            ),
            None => {
                return Err(variable.problem(complaint!(INDEX_REGISTER_COMES)));
            }
        };
        let (address, modifier) = split_modifier(&operand)?;
        let address = match address.strip_prefix("=") {
            Some(literal) if modifier.is("DU") || modifier.is("DL") => {
                Part::new(HALF_BITS, self.direct_literal(&literal)?)
            }
            _ => self.address(address)?,
        };
        let tag = match machine.form {
            _ if modifier.is_empty() => Source::Bits(instruction::tag_of(template).into()),
            Form::Mask => Source::Boolean(modifier),
            form => Source::Modifier(modifier, form),
        };
        Ok(vec![
            address,
            Part::bits(6, template.field(18, 6)),
            Part::new(3, register),
            Part::bits(3, template.field(27, 3)),
            Part::new(TAG_BITS, tag),
        ])
    }

    /// The operands are a count, a step except for RPL, and the conditions that end the loop.
    pub(super) fn repeat(&mut self, repeat: Repeat, variable: &Field) -> Outcome<Vec<Part>> {
        let mut operands = variable.subfields().into_iter();
        let count = operands.next().unwrap_or_else(|| variable.clone());
        let step = match repeat.mnemonic {
            "RPL" => Part::bits(TAG_BITS, 0),
            _ => operands
                .next()
                .filter(|step| !step.is_empty())
                .map_or(Part::bits(TAG_BITS, 1), super::data::step),
        };
        let mut conditions = 0;
        for name in operands {
            let index = CONDITIONS
                .iter()
                .rev()
                .position(|condition| name.is(condition));
            conditions |= 1
                << index
                    .ok_or_else(|| name.problem(complaint!(REPEAT_ENDS, CONDITIONS.join(", "))))?;
        }
        let code = instruction::find(repeat.mnemonic).map_or(0, |(code, _)| code);
        let operation = instruction::encode(0, code, 0).with_field(INHIBIT_BIT, 1, 1);
        Ok(vec![
            Part::number(8, count, 256),
            Part::bits(3, repeat.controls),
            Part::bits(CONDITIONS.len() as u32, conditions),
            Part::bits(12, operation.field(18, 12)),
            step,
        ])
    }
}
