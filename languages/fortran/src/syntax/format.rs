//! The FORMAT statement, whose blanks and Hollerith counts follow rules of their own.

use super::{Kind, Notes};
use crate::diagnostic::{Checked, Position};
use crate::editing::Format;
use crate::glossary::complaint;

type Punched<'a> = &'a [(char, Position)];

/// What follows the keyword, if this is a FORMAT and not an assignment to an array of that name.
pub fn specification(text: Punched<'_>) -> Option<Punched<'_>> {
    let mut marks = (0..text.len()).filter(|&index| text[index].0 != ' ');
    let mut next_is = |wanted| marks.next().filter(|&index| text[index].0 == wanted);
    let open = "FORMAT(".chars().try_fold(0, |_, wanted| next_is(wanted))?;
    let rest: String = marks.map(|index| text[index].0).collect();
    let is_assignment = (rest.split_once(")="))
        .is_some_and(|(subscripts, _)| !subscripts.contains(['H', '\'', '"']));
    (!is_assignment).then(|| &text[open..])
}

pub fn statement(text: Punched) -> Checked<(Kind, Notes)> {
    let last = text.iter().rposition(|&(character, _)| character != ' ');
    let at = |index: usize| text[index.min(last.unwrap_or_default())].1;
    let characters = text.iter().map(|&(character, _)| character);
    let format = Format::parse(characters).map_err(|error| at(error.index).error(error.message))?;
    let length = format.text().chars().count();
    if let Some((_, at)) = text[length..].iter().find(|(c, _)| *c != ' ') {
        return at.fail(complaint!(FOLLOWS_FORMAT_CLOSING));
    }
    let note = |&(index, extension)| (at(index), extension);
    let notes = format.extensions().iter().map(note).collect();
    Ok((Kind::Format(format.compact_text()), notes))
}
