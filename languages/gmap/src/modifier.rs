//! The modifier that follows an address: `2`, `DU`, `AU*`, `*1`, `SC` and so on.

use simrun_ge635::instruction::{Form, tag};
use simrun_language::assembler::{Field, Problem};

use crate::glossary::complaint;
use crate::value::Scope;

/// The tag, which an instruction of this form must be able to use.
pub fn tag(field: &Field, form: Form, scope: &mut Scope) -> Result<u8, Problem> {
    let tag = parse(field, scope)?;
    let is_direct = tag & tag::KIND != tag::INDIRECT_THEN_TALLY
        && matches!(tag & tag::DESIGNATOR, tag::DU | tag::DL);
    let complaint = if is_direct && tag & tag::KIND == tag::REGISTER_THEN_INDIRECT {
        complaint!(DU_DL_GIVE)
    } else if is_direct && !form.takes_direct_operand() {
        complaint!(INSTRUCTION_NEEDS_ADDRESS)
    } else if matches!(tag, tag::CI | tag::SC) && !form.takes_character() {
        complaint!(INSTRUCTION_CANNOT_WORK)
    } else {
        return Ok(tag);
    };
    Err(field.problem(complaint))
}

fn parse(field: &Field, scope: &mut Scope) -> Result<u8, Problem> {
    if let Some(&(_, tag)) = tag::TALLIES.iter().find(|(name, _)| field.is(name)) {
        Ok(tag)
    } else if field.chars().last() == Some('*') {
        Ok(tag::REGISTER_THEN_INDIRECT | register(&field.slice(0..field.len() - 1), scope)?)
    } else if let Some(name) = field.strip_prefix("*") {
        Ok(tag::INDIRECT_THEN_REGISTER | register(&name, scope)?)
    } else {
        register(field, scope)
    }
}

fn register(field: &Field, scope: &mut Scope) -> Result<u8, Problem> {
    if field.is_empty() {
        return Ok(tag::N);
    }
    match tag::REGISTERS.iter().position(|name| field.is(name)) {
        Some(designator) => Ok(designator as u8),
        None => Ok(tag::X0 + index(field, scope)?),
    }
}

/// An index register: an expression, or `X0` to `X7` where the program gives those no value.
pub fn index(field: &Field, scope: &mut Scope) -> Result<u8, Problem> {
    let number = match (scope.number(field), field.text().as_bytes()) {
        (Err(_), [b'X', digit @ b'0'..=b'7']) => i64::from(digit - b'0'),
        (number, _) => number?,
    };
    match number {
        0..=7 => Ok(number as u8),
        _ => Err(field.problem(complaint!(NO_INDEX_REGISTER, number))),
    }
}
