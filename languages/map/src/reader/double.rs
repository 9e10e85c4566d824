//! The sequences that stand in for the 7094's own instructions in an assembly for the 7090.

use simrun_ibm7090::Model;
use simrun_ibm7090::instruction::{self, Operation};
use simrun_language::assembler::{Field, Place, Statement};

use super::instructions::Operands;
use super::{Outcome, Reader};
use crate::glossary::complaint;
use crate::program::{Body, NodeId, Rule};
use crate::template::Template;

/// The index register that holds an indirect operand's address meanwhile.
const BORROWED: i64 = 4;

#[derive(Clone, Copy)]
enum Operand {
    Nothing,
    /// The instruction's own address and tag.
    High,
    /// The word after that.
    Low,
    /// The instruction's tag alone.
    Register,
    /// The instruction's tag, and a word so far from this one.
    RegisterAt(i64),
    Word(i64),
    /// One of the library's erasable words, `E.1` to `E.4`.
    Erasable(u8),
}

use Operand::{Erasable, High, Low, Nothing, Register, RegisterAt, Word};

type Step = (&'static str, Operand);

#[rustfmt::skip]
fn sequence(operation: Operation) -> Option<Vec<Step>> {
    let addition = |add| vec![
        ("STQ", Erasable(1)), (add, High), ("STO", Erasable(2)), ("XCA", Nothing),
        ("FAD", Erasable(1)), (add, Low), ("FAD", Erasable(2)),
    ];
    let division = |divide| vec![
        ("STQ", Erasable(1)), (divide, High), ("STO", Erasable(2)), ("STQ", Erasable(3)),
        ("FMP", Low), ("CHS", Nothing), ("FAD", Erasable(2)), ("FAD", Erasable(1)),
        (divide, High), ("XCA", Nothing), ("FAD", Erasable(3)),
    ];
    let placing = |out, back| [(out, Register), (back, Register)].repeat(2);
    let storing = |store| vec![
        ("SXA", RegisterAt(1)), ("AXC", Register), (store, High), ("LXA", RegisterAt(-2)),
    ];
    Some(match operation {
        Operation::Dld => vec![("CLA", High), ("LDQ", Low)],
        Operation::Dst => vec![("STO", High), ("STQ", Low)],
        Operation::Dfad => addition("FAD"),
        Operation::Dfsb => addition("FSB"),
        Operation::Dfam => addition("FAM"),
        Operation::Dfsm => addition("FSM"),
        Operation::Dfmp => vec![
            ("STO", Erasable(1)), ("FMP", High), ("STO", Erasable(2)), ("LDQ", High),
            ("FMP", Erasable(1)), ("STQ", Erasable(3)), ("STO", Erasable(4)), ("LDQ", Low),
            ("FMP", Erasable(1)), ("FAD", Erasable(2)), ("FAD", Erasable(3)), ("FAD", Erasable(4)),
        ],
        Operation::Dfdp => division("FDP"),
        Operation::Dfdh => division("FDH"),
        Operation::Pca => placing("PXA", "PAC"),
        Operation::Pcd => placing("PXD", "PDC"),
        Operation::Sca => storing("SXA"),
        Operation::Scd => storing("SXD"),
        _ => return None,
    })
}

/// Leaves in the accumulator's address what the indirect word addresses, its tag applied.
#[rustfmt::skip]
const EFFECTIVE_ADDRESS: [Step; 7] = [
    ("NOP", High), ("STO", Erasable(1)), ("CLA*", Word(-2)), ("STA", Word(2)), ("STT", Word(1)),
    ("PXA", Nothing), ("SUB", Word(-1)),
];

impl Reader<'_> {
    pub(super) fn instead_of_7094(
        &mut self,
        statement: &Statement,
        template: &Template,
        operands: Operands,
        indirect: bool,
    ) -> Outcome {
        let place = statement.operation.place();
        let definition = instruction::identify(template.word, Model::Ibm7094);
        let Some(steps) = definition.and_then(|definition| sequence(definition.operation)) else {
            let message = complaint!(RUNS_7094_PUT, statement.operation.text());
            self.messages.warn(place.problem(message));
            return self.one_word(statement, template, operands, indirect);
        };
        let [address, tag, _] = operands;
        let address = address.unwrap_or_else(|| self.number(0, place));
        if indirect && template.indirect.is_some() {
            self.steps(&EFFECTIVE_ADDRESS, address, tag, place);
            self.through_borrowed_register(steps, place);
        } else {
            self.steps(&steps, address, tag, place);
        }
        Ok(Body::Heading)
    }

    fn through_borrowed_register(&mut self, mut steps: Vec<Step>, place: Place) {
        let loads_accumulator = matches!(steps[0], ("CLA", _));
        if !loads_accumulator {
            steps.insert(0, ("CLA", Erasable(1)));
        }
        let keep = [
            ("SXA", RegisterAt(steps.len() as i64 + 2)),
            ("PAC", Register),
        ];
        let steps = [&keep, &steps[..], &[("AXT", Register)]].concat();
        let (zero, tag) = (self.number(0, place), self.number(BORROWED, place));
        self.steps(&steps, zero, Some(tag), place);
    }

    fn steps(&mut self, steps: &[Step], address: NodeId, tag: Option<NodeId>, place: Place) {
        for &(mnemonic, operand) in steps {
            let mut expression =
                |text: String| Some(self.expression(&Field::generated(&text, place)));
            let (address, tag) = match operand {
                Nothing => (None, None),
                High => (Some(address), tag),
                Low => (Some(self.node(Rule::Offset(address, 1), place)), tag),
                Register => (None, tag),
                RegisterAt(words) => (expression(format!("*{words:+}")), tag),
                Word(words) => (expression(format!("*{words:+}")), None),
                Erasable(number) => (expression(format!("E.{number}")), None),
            };
            self.generate(mnemonic, [address, tag, None], place);
        }
    }
}
