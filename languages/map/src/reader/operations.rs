//! The dictionary of operations: MAP's own, and those that the program adds.

use std::collections::HashMap;
use std::rc::Rc;

use simrun_language::assembler::{Field, Statement};

use super::macros::Prototype;
use super::{Outcome, Reader, required};
use crate::constant;
use crate::glossary::{complaint, operation};
use crate::program::Body;
use crate::template::Template;

#[derive(Clone)]
pub enum Operation {
    Word(Template),
    Pseudo(Pseudo),
    Macro(Rc<Prototype>),
}

/// How far a variable field reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    FirstBlank,
    /// To the first blank that is not between two of these.
    Delimited(char),
    WholeCard,
}

type Perform = fn(&mut Reader, &Statement) -> Outcome;

#[derive(Clone, Copy)]
pub struct Pseudo {
    mnemonic: &'static str,
    pub perform: Perform,
}

impl Pseudo {
    /// Whether the name field is something other than a label for the present location.
    pub fn uses_name(&self) -> bool {
        const NAMING: [&str; 21] = [
            operation!(BES),
            operation!(BOOL),
            operation!(COMMON),
            operation!(CONTRL),
            operation!(ENDM),
            operation!(ENTRY),
            operation!(EQU),
            operation!(EVEN),
            operation!(FILE),
            operation!(LBOOL),
            operation!(MACRO),
            operation!(MAX),
            operation!(MIN),
            operation!(OPD),
            operation!(OPSYN),
            operation!(OPVFD),
            operation!(ORG),
            operation!(RBOOL),
            operation!(REM),
            operation!(SET),
            operation!(SYN),
        ];
        NAMING.contains(&self.mnemonic)
    }

    /// Whether it is itself listed only under `PCC ON`.
    pub fn is_list_control(&self) -> bool {
        const CONTROLS: [&str; 10] = [
            operation!(DETAIL),
            operation!(EJECT),
            operation!(IFF),
            operation!(IFT),
            operation!(INDEX),
            operation!(LIST),
            operation!(PMC),
            operation!(SPACE),
            operation!(TITLE),
            operation!(TTL),
        ];
        CONTROLS.contains(&self.mnemonic)
    }

    pub fn is(&self, mnemonic: &str) -> bool {
        self.mnemonic == mnemonic
    }
}

#[rustfmt::skip]
const PSEUDO_OPERATIONS: &[(&str, Perform)] = &[
    (operation!(BCI),    |reader, line| reader.bci(line)),
    (operation!(BEGIN),  |reader, line| reader.begin(line)),
    (operation!(BES),    |reader, line| reader.bes(line)),
    (operation!(BOOL),   |reader, line| reader.boolean(line, operation!(BOOL))),
    (operation!(BSS),    |reader, line| reader.bss(line)),
    (operation!(CALL),   |reader, line| reader.call(line)),
    (operation!(COMMON), |reader, line| reader.common(line)),
    (operation!(CONTRL), |reader, line| reader.contrl(line)),
    (operation!(DEC),    |reader, line| reader.dec(line)),
    (operation!(DETAIL), |reader, _| reader.list_all_words(true)),
    (operation!(DUP),    |reader, line| reader.dup(line)),
    (operation!(EJECT),  |_, _| Ok(Body::Eject)),
    (operation!(END),    |reader, line| reader.end(line)),
    (operation!(ENDM),   |_, line| Err(line.operation.problem(complaint!(ENDM_NO_MACRO)))),
    (operation!(ENDQ),   |reader, line| reader.endq(line)),
    (operation!(ENTRY),  |reader, line| reader.entry(line)),
    (operation!(EQU),    |reader, line| reader.equ(line)),
    (operation!(ETC),    |_, line| Err(line.operation.problem(complaint!(ETC_NO_VARIABLE)))),
    (operation!(EVEN),   |reader, line| reader.even(line)),
    (operation!(EXTERN), |reader, line| reader.external(line)),
    (operation!(FILE),   |reader, line| reader.file(line)),
    (operation!(IFF),    |reader, line| reader.conditional(line, false)),
    (operation!(IFT),    |reader, line| reader.conditional(line, true)),
    (operation!(INDEX),  |reader, line| reader.index(line)),
    (operation!(IRP),    |_, line| Err(line.operation.problem(complaint!(IRP_MACRO_NAME)))),
    (operation!(KEEP),   |reader, line| reader.not_provided(line)),
    (operation!(LBL),    |reader, line| reader.lbl(line)),
    (operation!(LBOOL),  |reader, line| reader.boolean(line, operation!(LBOOL))),
    (operation!(LDIR),   |reader, line| reader.ldir(line)),
    (operation!(LIST),   |reader, _| reader.list_statements(true)),
    (operation!(LIT),    |reader, line| reader.lit(line)),
    (operation!(LITORG), |reader, line| reader.litorg(line)),
    (operation!(LORG),   |reader, line| reader.lorg(line)),
    (operation!(MACRO),  |reader, line| reader.define_macro(line)),
    (operation!(MAX),    |reader, line| reader.extreme(line, true)),
    (operation!(MIN),    |reader, line| reader.extreme(line, false)),
    (operation!(NOCRS),  |reader, _| reader.nocrs()),
    (operation!(NULL),   |_, _| Ok(Body::Heading)),
    (operation!(OCT),    |reader, line| reader.oct(line)),
    (operation!(OPD),    |reader, line| reader.opd(line)),
    (operation!(OPSYN),  |reader, line| reader.opsyn(line)),
    (operation!(OPVFD),  |reader, line| reader.opvfd(line)),
    (operation!(ORG),    |reader, line| reader.org(line)),
    (operation!(ORGCRS), |reader, line| reader.orgcrs(line)),
    (operation!(PCC),    |reader, line| reader.pcc(line)),
    (operation!(PMC),    |reader, line| reader.pmc(line)),
    (operation!(PUNCH),  |reader, line| reader.not_provided(line)),
    (operation!(QUAL),   |reader, line| reader.qual(line)),
    (operation!(RBOOL),  |reader, line| reader.boolean(line, operation!(RBOOL))),
    (operation!(REM),    |_, _| Ok(Body::Nothing)),
    (operation!(RETURN), |reader, line| reader.return_from(line)),
    (operation!(SAVE),   |reader, line| reader.save(line, true)),
    (operation!(SAVEN),  |reader, line| reader.save(line, false)),
    (operation!(SET),    |reader, line| reader.set(line)),
    (operation!(SPACE),  |reader, line| reader.space(line)),
    (operation!(SYN),    |reader, line| reader.equ(line)),
    (operation!(TITLE),  |reader, _| reader.list_all_words(false)),
    (operation!(TTL),    |_, line| Ok(Body::Subtitle(line.variable.text()))),
    (operation!(UNLIST), |reader, _| reader.list_statements(false)),
    (operation!(UNPNCH), |reader, line| reader.not_provided(line)),
    (operation!(USE),    |reader, line| reader.use_counter(line)),
    (operation!(VFD),    |reader, line| reader.vfd(line)),
];

#[derive(Default)]
pub struct Dictionary(HashMap<String, Operation>);

impl Dictionary {
    /// The operation, and whether an asterisk follows its code.
    pub fn find(&self, field: &Field) -> (Option<Operation>, bool) {
        let text = field.text();
        match (self.lookup(&text), text.strip_suffix('*')) {
            (None, Some(mnemonic)) => (self.lookup(mnemonic), true),
            (operation, _) => (operation, false),
        }
    }

    pub fn pseudo(&self, field: &Field) -> Option<Pseudo> {
        match self.find(field) {
            (Some(Operation::Pseudo(pseudo)), false) => Some(pseudo),
            _ => None,
        }
    }

    pub fn extent(&self, operation: &Field) -> Extent {
        match self.pseudo(operation).map(|pseudo| pseudo.mnemonic) {
            Some(operation!(BCI) | operation!(REM) | operation!(TTL)) => Extent::WholeCard,
            Some(operation!(FILE)) => Extent::Delimited('\''),
            Some(operation!(IFF) | operation!(IFT)) => Extent::Delimited('/'),
            _ => Extent::FirstBlank,
        }
    }

    pub fn define(&mut self, mnemonic: String, operation: Operation) {
        self.0.insert(mnemonic, operation);
    }

    fn lookup(&self, mnemonic: &str) -> Option<Operation> {
        let pseudo = || {
            let &(mnemonic, perform) = PSEUDO_OPERATIONS
                .iter()
                .find(|&&(name, _)| name == mnemonic)?;
            Some(Operation::Pseudo(Pseudo { mnemonic, perform }))
        };
        let built_in = || {
            Template::lookup(mnemonic)
                .map(Operation::Word)
                .or_else(pseudo)
        };
        self.0.get(mnemonic).cloned().or_else(built_in)
    }
}

impl Reader<'_> {
    /// For operations that do not change the program.
    fn not_provided(&mut self, statement: &Statement) -> Outcome {
        let operation = &statement.operation;
        self.messages
            .warn(operation.problem(complaint!(NOT_PROVIDED, operation.text())));
        Ok(Body::Nothing)
    }

    fn opsyn(&mut self, statement: &Statement) -> Outcome {
        let old = required(statement)?;
        let (Some(operation), false) = self.dictionary.find(old) else {
            return Err(old.problem(complaint!(OPERATION_CODE_NOT, old.text())));
        };
        self.dictionary
            .define(constant::symbol(&statement.name)?, operation);
        Ok(Body::Nothing)
    }

    fn opd(&mut self, statement: &Statement) -> Outcome {
        let template = Template::free(constant::octal(required(statement)?)?);
        self.dictionary.define(
            constant::symbol(&statement.name)?,
            Operation::Word(template),
        );
        Ok(Body::Nothing)
    }

    fn opvfd(&mut self, statement: &Statement) -> Outcome {
        let template = Template::free(self.constant_fields(required(statement)?)?);
        self.dictionary.define(
            constant::symbol(&statement.name)?,
            Operation::Word(template),
        );
        Ok(Body::Nothing)
    }
}
