//! Percent addressing (section 8, "Library routines").

use std::ops::Range;

use simrun_language::assembler::Field;

use super::Call;
use crate::entry::{ADDRESSES, Entry, LABEL, VARIANT, is_blank};
use crate::operand::{self, FORCED, INCREMENT, LARGEST_STEP, Operand, TAG};

/// A card of a macro with the parameters of a call put in.
pub fn substitute(card: &str, call: &Call) -> Entry {
    let mut entry = Entry::generated(card, call.place, call.scope);
    substitute_text(&mut entry, LABEL, call);
    substitute_variants(&mut entry, call);
    let fields = match entry.operation().text().as_str() {
        "RSV" | "HDG" | "END" => 0,
        "CST" => 1,
        _ => ADDRESSES.len(),
    };
    (0..fields).for_each(|index| substitute_address(&mut entry, index, call));
    entry
}

/// The parameter that a field names. Of several, it is the first that is not blank.
fn named<'a>(field: &Field, call: &'a Call) -> Option<&'a Operand> {
    let mut rest = field.clone();
    let mut chosen: Option<&Operand> = None;
    while let Some(number) = rest
        .strip_prefix("%")
        .and_then(|after| after.get(0)?.to_digit(10))
    {
        chosen = chosen
            .filter(|parameter| !parameter.is_blank())
            .or(call.parameters.get(number as usize));
        rest = rest.skip(2);
    }
    chosen
}

/// Fills some columns with the beginning of the parameter that they name.
fn substitute_text(entry: &mut Entry, columns: Range<usize>, call: &Call) {
    if let Some(parameter) = named(&entry.columns.slice(columns.clone()), call) {
        entry.replace(columns.start, &parameter.text.slice(0..columns.len()));
    }
}

/// A parameter in M takes all four columns if N is blank.
fn substitute_variants(entry: &mut Entry, call: &Call) {
    let middle = VARIANT.start + 2;
    if is_blank(&entry.columns.slice(middle..VARIANT.end)) {
        return substitute_text(entry, VARIANT, call);
    }
    substitute_text(entry, VARIANT.start..middle, call);
    substitute_text(entry, middle..VARIANT.end, call);
}

fn substitute_address(entry: &mut Entry, index: usize, call: &Call) {
    let columns = ADDRESSES[index].clone();
    let within = |part: Range<usize>| columns.start + part.start..columns.start + part.end;
    if !entry.operation().is("CST") {
        substitute_text(entry, within(FORCED), call);
        substitute_text(entry, within(INCREMENT), call);
    }
    let own = entry.columns.slice(columns.clone());
    let Some(parameter) = named(&own.slice(TAG), call) else {
        return;
    };
    entry.replace(columns.start, &parameter.text);
    entry.origins[index] = Some(parameter.origin);
    if parameter.is_blank() || entry.operation().is("CST") {
        return;
    }
    if !is_blank(&own.slice(FORCED)) {
        entry.replace(within(FORCED).start, &own.slice(FORCED));
    }
    if !is_blank(&own.slice(INCREMENT)) {
        entry.replace(
            within(INCREMENT).start,
            &add_increments(&own.slice(INCREMENT), &parameter.text.slice(INCREMENT)),
        );
    }
}

/// Whatever cannot be added is left for the assembler to complain of.
fn add_increments(own: &Field, given: &Field) -> Field {
    match (operand::increment(own), operand::increment(given)) {
        (Err(_), _) | (_, Ok(0)) => own.clone(),
        (_, Err(_)) => given.clone(),
        (Ok(own), Ok(more)) if own + more <= LARGEST_STEP => {
            Field::generated(&operand::increment_text(own + more), given.place())
        }
        _ => Field::generated("***", given.place()),
    }
}
