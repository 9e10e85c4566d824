//! Where MAP's variable fields end.

use simrun_language::assembler::Field;
use simrun_language::assembler::source::Layout;

use super::operations::{Dictionary, Extent};
use crate::constant;

impl Layout for Dictionary {
    fn takes_whole_card(&self, operation: &Field) -> bool {
        self.extent(operation) == Extent::WholeCard
    }

    fn operands(&self, operation: &Field, variable: &Field) -> Field {
        without_remarks(variable, self.extent(operation))
    }
}

/// A blank ends the variable field, unless it is in a literal, in parentheses that close on this
/// card, or in delimited text.
fn without_remarks(variable: &Field, extent: Extent) -> Field {
    let mut length = 0;
    while let Some(glyph) = variable.get(length).filter(|&glyph| glyph != ' ') {
        let rest = variable.skip(length);
        let before = length.checked_sub(1).and_then(|index| variable.get(index));
        let enclosed = match glyph {
            '=' if matches!(before, None | Some(',' | '(')) => {
                Some(constant::hollerith_length(&rest))
            }
            '(' => rest.parenthesized().map(|(inside, _)| inside.len() + 2),
            _ if extent == Extent::Delimited(glyph)
                && matches!(before, None | Some('=' | '+' | '-')) =>
            {
                rest.skip(1)
                    .split_once(glyph)
                    .map(|(inside, _)| inside.len() + 2)
            }
            _ => None,
        };
        length += enclosed.unwrap_or(0).max(1);
    }
    variable.slice(0..length)
}
