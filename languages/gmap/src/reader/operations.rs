//! The operations that GMAP knows, and how each lies on its card.

use std::collections::BTreeMap;
use std::rc::Rc;

use simrun_ge635::Word;
use simrun_ge635::channel::Action;
use simrun_ge635::instruction::{self, Form};
use simrun_language::assembler::macros::Macro;
use simrun_language::assembler::source::Layout;
use simrun_language::assembler::{Field, Problem, Statement};

use super::instructions::{Machine, Repeat};
use super::storage::Alignment;
use super::{Outcome, Reader, data};
use crate::glossary::{complaint, operation};
use crate::program::{Body, Switch};
use crate::{constant, system};

const ALIGNMENT_COLUMN: usize = 7;

/// What the location field means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Location,
    /// The operation deals with it.
    Own,
}

pub struct Pseudo {
    pub name: &'static str,
    label: Label,
    pub handler: fn(&mut Reader, &Statement) -> Outcome,
}

#[derive(Clone)]
pub enum Operation {
    Machine(Machine),
    Repeat(Repeat),
    Command { word: Word, is_counted: bool },
    Pseudo(&'static Pseudo),
    Switch(Switch),
    Macro(Rc<Macro>),
}

const fn located(name: &'static str, handler: fn(&mut Reader, &Statement) -> Outcome) -> Pseudo {
    Pseudo {
        name,
        label: Label::Location,
        handler,
    }
}

const fn naming(name: &'static str, handler: fn(&mut Reader, &Statement) -> Outcome) -> Pseudo {
    Pseudo {
        name,
        label: Label::Own,
        handler,
    }
}

#[rustfmt::skip]
static PSEUDO_OPERATIONS: &[Pseudo] = &[
    located(operation!(OCT), |_, line| data::octal(&line.variable)),
    located(operation!(DEC), |_, line| data::decimal(&line.variable)),
    located(operation!(BCI), |reader, line| reader.characters(&line.variable)),
    located(operation!(VFD), |reader, line| reader.fields(&line.variable).map(Body::Data)),
    located(operation!(ZERO), |reader, line| reader.halves(&line.variable)),
    located(operation!(TALLY), |reader, line| reader.tally(&line.variable, data::character_position)),
    located(operation!(TALLYB), |reader, line| reader.tally(&line.variable, data::byte_position)),
    located(operation!(TALLYD), |reader, line| reader.tally(&line.variable, data::delta)),
    located(operation!(TALLYC), |reader, line| reader.tally(&line.variable, data::continuation)),
    located(operation!(IOTD), |reader, line| reader.data_control(&line.variable, Action::TransmitAndDisconnect)),
    located(operation!(IOTP), |reader, line| reader.data_control(&line.variable, Action::TransmitAndProceed)),
    located(operation!(TDCW), |reader, line| reader.data_control(&line.variable, Action::Transfer)),
    located(operation!(IONTP), |reader, line| reader.data_control(&line.variable, Action::Skip)),

    located(operation!(BSS), |reader, line| reader.reserve(line)),
    naming(operation!(BFS), |reader, line| reader.reserve(line).and_then(|_| reader.label_here(line))),
    naming(operation!(ORG), |reader, line| reader.origin(line)),
    naming(operation!(LOC), |reader, line| reader.displace(line)),
    naming(operation!(EVEN), |reader, line| reader.align_to(Alignment::Even, line)),
    naming(operation!(ODD), |reader, line| reader.align_to(Alignment::Odd, line)),
    naming(operation!(EIGHT), |reader, line| reader.align_to(Alignment::Eight, line)),
    naming(operation!(USE), |reader, line| reader.use_counter(line)),
    naming(operation!(BLOCK), |reader, line| reader.block(line)),
    located(operation!(BEGIN), |reader, line| reader.begin(line)),
    located(operation!(ABS), |reader, line| reader.absolute(line)),
    located(operation!(FUL), |reader, line| reader.full_binary(line)),
    located(operation!(LIT), |reader, line| reader.literal_pool(line)),
    located(operation!(END), |reader, line| reader.end(line)),

    naming(operation!(EQU), |reader, line| reader.equate(line)),
    naming(operation!(BOOL), |reader, line| reader.equate_boolean(line)),
    naming(operation!(SET), |reader, line| reader.set(line)),
    naming(operation!(MIN), |reader, line| reader.extreme(line, i64::min)),
    naming(operation!(MAX), |reader, line| reader.extreme(line, i64::max)),
    located(operation!(NULL), |_, _| Ok(Body::Location)),
    located(operation!(HEAD), |reader, line| reader.head(line)),
    located(operation!(SYMDEF), |reader, line| reader.export(line)),
    located(operation!(SYMREF), |reader, line| reader.import(line)),
    naming(operation!(OPD), |reader, line| reader.define_operation(line)),
    naming(operation!(OPSYN), |reader, line| reader.define_synonym(line)),

    naming(operation!(MACRO), |reader, line| reader.define_macro(line)),
    naming(operation!(DELM), |reader, line| reader.delete_macro(line)),
    located(operation!(ORGCSM), |reader, line| reader.number_created_symbols(line)),
    located(operation!(DUP), |reader, line| reader.duplicate(line)),
    located(operation!(IFE), |reader, line| reader.condition(line, |order| order.is_eq())),
    located(operation!(INE), |reader, line| reader.condition(line, |order| order.is_ne())),
    located(operation!(IFG), |reader, line| reader.condition(line, |order| order.is_gt())),
    located(operation!(IFL), |reader, line| reader.condition(line, |order| order.is_lt())),
    located(operation!(ENDM), |_, line| Err(line.operation.problem(complaint!(ENDM_NO_MACRO)))),
    located(operation!(IDRP), |_, line| Err(line.operation.problem(complaint!(IDRP_BELONGS_MACRO)))),
    located(operation!(ETC), |_, line| Err(line.operation.problem(complaint!(NOTHING_ETC_CONTINUE)))),
    located(operation!(LODM), |_, line| Err(line.operation.problem(complaint!(LODM_NOT_PROVIDED)))),
    located(operation!(TCD), |_, line| Err(line.operation.problem(complaint!(TCD_NOT_PROVIDED)))),

    located(operation!(CALL), |reader, line| reader.call(line)),
    located(operation!(SAVE), |reader, line| reader.save(line)),
    located(operation!(RETURN), |reader, line| reader.return_from(line)),
    located(operation!(ERLK), |reader, line| reader.error_linkage(line)),
    naming(operation!(FILCB), |reader, line| reader.file_block(line)),

    naming(operation!(REM), |_, _| Ok(Body::Nothing)),
    naming(operation!(TTL), |_, line| Ok(Body::Title(line.variable.text()))),
    naming(operation!(TTLS), |_, line| Ok(Body::Subtitle(line.variable.text()))),
    located(operation!(EJECT), |_, _| Ok(Body::Eject)),
    located(operation!(LBL), |reader, line| reader.label_deck(line)),
];

const SWITCHES: [(&str, Switch); 9] = [
    (operation!(LIST), Switch::List),
    (operation!(DETAIL), Switch::Detail),
    (operation!(PMC), Switch::Expansions),
    (operation!(PCC), Switch::ControlCards),
    (operation!(EDITP), Switch::EditCharacters),
    (operation!(REF), Switch::References),
    (operation!(PUNCH), Switch::Punch),
    (operation!(INHIB), Switch::Inhibit),
    (operation!(CRSM), Switch::CreatedSymbols),
];

impl Operation {
    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Pseudo(pseudo) if pseudo.name == name)
    }

    pub fn label(&self) -> Label {
        match self {
            Self::Pseudo(pseudo) => pseudo.label,
            _ => Label::Location,
        }
    }

    pub fn is_listing_control(&self) -> bool {
        use Switch::*;
        matches!(
            self,
            Self::Switch(List | Detail | Expansions | EditCharacters | References)
        ) || self.is(operation!(EJECT))
    }

    /// Where the machine needs the statement's first word to lie.
    pub fn alignment(&self, statement: &Statement) -> Option<Alignment> {
        match self {
            Self::Repeat(repeat) => repeat.is_double().then_some(Alignment::Odd),
            _ if self.is(operation!(DEC)) => {
                let items = statement.variable.subfields();
                items
                    .first()
                    .is_some_and(constant::is_double)
                    .then_some(Alignment::Even)
            }
            _ => None,
        }
    }
}

pub struct Dictionary {
    pub system_macros: bool,
    /// By the program. These hide the built-in operations.
    pub defined: BTreeMap<String, Operation>,
}

impl Dictionary {
    pub fn new(system_macros: bool) -> Self {
        Self {
            system_macros,
            defined: BTreeMap::new(),
        }
    }

    pub fn find(&self, field: &Field) -> Result<Operation, Problem> {
        let name = field.text();
        let found = self
            .defined
            .get(&name)
            .cloned()
            .or_else(|| self.built_in(&name));
        found.ok_or_else(|| field.problem(complaint!(NOT_OPERATION_OPERATION, name)))
    }

    pub fn is(&self, field: &Field, name: &str) -> bool {
        match self.defined.get(&field.text()) {
            Some(operation) => operation.is(name),
            None => field.is(name),
        }
    }

    /// A blank operation field gives a word with only an address and a tag, as `ARG` does.
    fn built_in(&self, name: &str) -> Option<Operation> {
        if let Some(pseudo) = PSEUDO_OPERATIONS.iter().find(|pseudo| pseudo.name == name) {
            return (self.system_macros || name != operation!(FILCB))
                .then_some(Operation::Pseudo(pseudo));
        }
        if let Some(&(_, switch)) = SWITCHES.iter().find(|&&(known, _)| known == name) {
            return Some(Operation::Switch(switch));
        }
        if let Some(repeat) = Repeat::find(name) {
            return Some(Operation::Repeat(repeat));
        }
        if let Some(word) = system::device_command(name).filter(|_| self.system_macros) {
            return Some(Operation::Command {
                word,
                is_counted: system::is_counted(name),
            });
        }
        let (code, form, takes_register) = match instruction::find(name) {
            Some((code, definition)) => (code, definition.form, false),
            None if matches!(name, "" | operation!(ARG) | operation!(NONOP)) => {
                (0, Form::Word, false)
            }
            None => instruction::find(&format!("{name}0"))
                .map(|(code, definition)| (code, definition.form, true))?,
        };
        let template = instruction::encode(0, code, 0);
        Some(Operation::Machine(Machine {
            template,
            form,
            takes_register,
        }))
    }
}

impl Layout for Dictionary {
    /// An E, O or 8 in column 7 is kept in the name, after a blank, until the statement is used.
    fn divide(&self, card: &Field) -> Statement {
        let mark = card.slice(ALIGNMENT_COLUMN - 1..ALIGNMENT_COLUMN);
        if Alignment::marked(&mark).is_none() || card.get(ALIGNMENT_COLUMN) == Some(' ') {
            return Statement::from_card(card);
        }
        let blank = Field::generated(" ", mark.place());
        let unmarked = [
            &card.slice(0..ALIGNMENT_COLUMN - 1),
            &blank,
            &card.skip(ALIGNMENT_COLUMN),
        ];
        let statement = Statement::from_card(&Field::join(unmarked, card.place()));
        let name = Field::join([&statement.name, &blank, &mark], card.place());
        Statement { name, ..statement }
    }

    fn takes_whole_card(&self, operation: &Field) -> bool {
        [
            operation!(BCI),
            operation!(TTL),
            operation!(TTLS),
            operation!(REM),
            operation!(LBL),
        ]
        .iter()
        .any(|name| self.is(operation, name))
    }

    /// A blank ends the field, unless it is in a literal, in parentheses or between apostrophes.
    fn operands(&self, _: &Field, variable: &Field) -> Field {
        let mut rest = variable.clone();
        let mut starts_subfield = true;
        while let Some(glyph) = rest.get(0).filter(|&glyph| glyph != ' ') {
            let enclosed = match glyph {
                '=' if starts_subfield => Some(constant::literal_length(&rest)),
                '(' => rest.parenthesized().map(|(inside, _)| inside.len() + 2),
                '\'' if starts_subfield => rest
                    .skip(1)
                    .split_once(glyph)
                    .map(|(inside, _)| inside.len() + 2),
                _ => None,
            };
            starts_subfield = glyph == ',';
            rest = rest.skip(enclosed.unwrap_or(0).max(1));
        }
        variable.slice(0..variable.len() - rest.len())
    }
}

/// Parts a statement from the mark that it had in column 7.
pub fn without_alignment(statement: &Statement) -> (Statement, Option<Alignment>) {
    if let Some((name, mark)) = statement.name.split_once(' ')
        && let alignment @ Some(_) = Alignment::marked(&mark)
    {
        return (
            Statement {
                name,
                ..statement.clone()
            },
            alignment,
        );
    }
    (statement.clone(), None)
}
