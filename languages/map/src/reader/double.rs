//! The sequences that stand in for the 7094's own instructions in an assembly for the 7090.

use simrun_ibm7090::Model;
use simrun_ibm7090::instruction::{self, Operation};
use simrun_language::assembler::{Field, Statement};

use super::instructions::Operands;
use super::{Outcome, Reader};
use crate::program::{Body, Rule};
use crate::template::Template;

#[derive(Clone, Copy)]
enum Operand {
    None,
    High,
    Low,
    /// One of the library's erasable words, `E.1` to `E.4`.
    Erasable(u8),
}

use Operand::{Erasable, High, Low};

type Sequence = Vec<(&'static str, Operand)>;

fn addition(operation: &'static str) -> Sequence {
    vec![
        ("STQ", Erasable(1)),
        (operation, High),
        ("STO", Erasable(2)),
        ("XCA", Operand::None),
        ("FAD", Erasable(1)),
        (operation, Low),
        ("FAD", Erasable(2)),
    ]
}

fn multiplication() -> Sequence {
    vec![
        ("STO", Erasable(1)),
        ("FMP", High),
        ("STO", Erasable(2)),
        ("LDQ", High),
        ("FMP", Erasable(1)),
        ("STQ", Erasable(3)),
        ("STO", Erasable(4)),
        ("LDQ", Low),
        ("FMP", Erasable(1)),
        ("FAD", Erasable(2)),
        ("FAD", Erasable(3)),
        ("FAD", Erasable(4)),
    ]
}

fn division(operation: &'static str) -> Sequence {
    vec![
        ("STQ", Erasable(1)),
        (operation, High),
        ("STO", Erasable(2)),
        ("STQ", Erasable(3)),
        ("FMP", Low),
        ("CHS", Operand::None),
        ("FAD", Erasable(2)),
        ("FAD", Erasable(1)),
        (operation, High),
        ("XCA", Operand::None),
        ("FAD", Erasable(3)),
    ]
}

fn sequence(template: &Template) -> Option<Sequence> {
    Some(
        match instruction::identify(template.word, Model::Ibm7094)?.operation {
            Operation::Dld => vec![("CLA", High), ("LDQ", Low)],
            Operation::Dst => vec![("STO", High), ("STQ", Low)],
            Operation::Dfad => addition("FAD"),
            Operation::Dfsb => addition("FSB"),
            Operation::Dfmp => multiplication(),
            Operation::Dfdp => division("FDP"),
            Operation::Dfdh => division("FDH"),
            _ => return None,
        },
    )
}

impl Reader<'_> {
    pub(super) fn instead_of_7094(
        &mut self,
        statement: &Statement,
        template: &Template,
        operands: Operands,
        indirect: bool,
    ) -> Outcome {
        let place = statement.operation.place();
        let Some(sequence) = sequence(template).filter(|_| !indirect) else {
            let message = format!(
                "{} runs only on a 7094; put M94 on the $IBMAP card if that is meant",
                statement.operation.text()
            );
            self.messages.warn(place.problem(message));
            return self.one_word(statement, template, operands, indirect);
        };
        let [address, tag, _] = operands;
        let high = address.unwrap_or_else(|| self.number(0, place));
        let low = self.node(Rule::Offset(high, 1), place);
        for (mnemonic, operand) in sequence {
            let operands = match operand {
                Operand::None => [None; 3],
                High => [Some(high), tag, None],
                Low => [Some(low), tag, None],
                Erasable(number) => [
                    Some(self.expression(&Field::generated(&format!("E.{number}"), place))),
                    None,
                    None,
                ],
            };
            self.generate(mnemonic, operands, place);
        }
        Ok(Body::Heading)
    }
}
