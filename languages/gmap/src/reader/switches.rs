//! The operations that turn something on and off.

use simrun_language::assembler::Statement;

use super::{Outcome, Reader};
use crate::glossary::complaint;
use crate::program::{Body, Switch};

impl Reader<'_> {
    /// With no operand the switch goes over to its other state.
    pub(super) fn switch(&mut self, switch: Switch, statement: &Statement) -> Outcome {
        let saved = self.saved_switches.entry(switch).or_default();
        let mut is_on = self.switches.is_on(switch) != statement.variable.is_empty();
        for word in statement.variable.subfields() {
            match word.text().as_str() {
                "ON" => is_on = true,
                "OFF" => is_on = false,
                "SAVE" => saved.push(is_on),
                "RESTORE" => {
                    is_on = saved
                        .pop()
                        .ok_or_else(|| word.problem(complaint!(WAS_NO_SAVE)))?
                }
                _ => return Err(word.problem(complaint!(ON_OFF_SAVE))),
            }
        }
        self.switches = self.switches.with(switch, is_on);
        Ok(Body::Nothing)
    }
}
