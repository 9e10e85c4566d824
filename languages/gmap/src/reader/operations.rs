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
    located("OCT", |_, line| data::octal(&line.variable)),
    located("DEC", |_, line| data::decimal(&line.variable)),
    located("BCI", |reader, line| reader.characters(&line.variable)),
    located("VFD", |reader, line| reader.fields(&line.variable).map(Body::Data)),
    located("ZERO", |reader, line| reader.halves(&line.variable)),
    located("TALLY", |reader, line| reader.tally(&line.variable, data::character_position)),
    located("TALLYB", |reader, line| reader.tally(&line.variable, data::byte_position)),
    located("TALLYD", |reader, line| reader.tally(&line.variable, data::delta)),
    located("TALLYC", |reader, line| reader.tally(&line.variable, data::continuation)),
    located("IOTD", |reader, line| reader.data_control(&line.variable, Action::TransmitAndDisconnect)),
    located("IOTP", |reader, line| reader.data_control(&line.variable, Action::TransmitAndProceed)),
    located("TDCW", |reader, line| reader.data_control(&line.variable, Action::Transfer)),
    located("IONTP", |reader, line| reader.data_control(&line.variable, Action::Skip)),

    located("BSS", |reader, line| reader.reserve(line)),
    naming("BFS", |reader, line| reader.reserve(line).and_then(|_| reader.label_here(line))),
    naming("ORG", |reader, line| reader.origin(line)),
    naming("LOC", |reader, line| reader.displace(line)),
    naming("EVEN", |reader, line| reader.align_to(Alignment::Even, line)),
    naming("ODD", |reader, line| reader.align_to(Alignment::Odd, line)),
    naming("EIGHT", |reader, line| reader.align_to(Alignment::Eight, line)),
    naming("USE", |reader, line| reader.use_counter(line)),
    naming("BLOCK", |reader, line| reader.block(line)),
    located("BEGIN", |reader, line| reader.begin(line)),
    located("ABS", |reader, line| reader.absolute(line)),
    located("FUL", |reader, line| reader.full_binary(line)),
    located("LIT", |reader, line| reader.literal_pool(line)),
    located("END", |reader, line| reader.end(line)),

    naming("EQU", |reader, line| reader.equate(line)),
    naming("BOOL", |reader, line| reader.equate_boolean(line)),
    naming("SET", |reader, line| reader.set(line)),
    naming("MIN", |reader, line| reader.extreme(line, i64::min)),
    naming("MAX", |reader, line| reader.extreme(line, i64::max)),
    located("NULL", |_, _| Ok(Body::Location)),
    located("HEAD", |reader, line| reader.head(line)),
    located("SYMDEF", |reader, line| reader.export(line)),
    located("SYMREF", |reader, line| reader.import(line)),
    naming("OPD", |reader, line| reader.define_operation(line)),
    naming("OPSYN", |reader, line| reader.define_synonym(line)),

    naming("MACRO", |reader, line| reader.define_macro(line)),
    naming("DELM", |reader, line| reader.delete_macro(line)),
    located("ORGCSM", |reader, line| reader.number_created_symbols(line)),
    located("DUP", |reader, line| reader.duplicate(line)),
    located("IFE", |reader, line| reader.condition(line, |order| order.is_eq())),
    located("INE", |reader, line| reader.condition(line, |order| order.is_ne())),
    located("IFG", |reader, line| reader.condition(line, |order| order.is_gt())),
    located("IFL", |reader, line| reader.condition(line, |order| order.is_lt())),
    located("ENDM", |_, line| Err(line.operation.problem("this ENDM has no MACRO"))),
    located("IDRP", |_, line| Err(line.operation.problem("IDRP belongs in a macro, and names an argument such as #1"))),
    located("ETC", |_, line| Err(line.operation.problem("there is nothing here for ETC to continue"))),
    located("LODM", |_, line| Err(line.operation.problem("LODM is not provided; put the macros in the deck"))),
    located("TCD", |_, line| Err(line.operation.problem("TCD is not provided; name the start on the END card"))),

    located("CALL", |reader, line| reader.call(line)),
    located("SAVE", |reader, line| reader.save(line)),
    located("RETURN", |reader, line| reader.return_from(line)),
    located("ERLK", |reader, line| reader.error_linkage(line)),
    naming("FILCB", |reader, line| reader.file_block(line)),

    naming("REM", |_, _| Ok(Body::Nothing)),
    naming("TTL", |_, line| Ok(Body::Title(line.variable.text()))),
    naming("TTLS", |_, line| Ok(Body::Subtitle(line.variable.text()))),
    located("EJECT", |_, _| Ok(Body::Eject)),
    located("LBL", |reader, line| reader.label_deck(line)),
];

const SWITCHES: [(&str, Switch); 9] = [
    ("LIST", Switch::List),
    ("DETAIL", Switch::Detail),
    ("PMC", Switch::Expansions),
    ("PCC", Switch::ControlCards),
    ("EDITP", Switch::EditCharacters),
    ("REF", Switch::References),
    ("PUNCH", Switch::Punch),
    ("INHIB", Switch::Inhibit),
    ("CRSM", Switch::CreatedSymbols),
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
        ) || self.is("EJECT")
    }

    /// Where the machine needs the statement's first word to lie.
    pub fn alignment(&self, statement: &Statement) -> Option<Alignment> {
        match self {
            Self::Repeat(repeat) => repeat.is_double().then_some(Alignment::Odd),
            _ if self.is("DEC") => {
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
        found.ok_or_else(|| {
            field.problem(format!(
                "{name} is not an operation; the operation begins in column 8"
            ))
        })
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
            return (self.system_macros || name != "FILCB").then_some(Operation::Pseudo(pseudo));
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
            None if matches!(name, "" | "ARG" | "NONOP") => (0, Form::Word, false),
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
        ["BCI", "TTL", "TTLS", "REM", "LBL"]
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
