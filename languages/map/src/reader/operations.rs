//! The dictionary of operations: MAP's own, and those that the program adds.

use std::collections::HashMap;
use std::rc::Rc;

use simrun_language::assembler::{Field, Statement};

use super::macros::Prototype;
use super::{Outcome, Reader, required};
use crate::constant;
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
            "BES", "BOOL", "COMMON", "CONTRL", "ENDM", "ENTRY", "EQU", "EVEN", "FILE", "LBOOL",
            "MACRO", "MAX", "MIN", "OPD", "OPSYN", "OPVFD", "ORG", "RBOOL", "REM", "SET", "SYN",
        ];
        NAMING.contains(&self.mnemonic)
    }

    /// Whether it is itself listed only under `PCC ON`.
    pub fn is_list_control(&self) -> bool {
        const CONTROLS: [&str; 10] = [
            "DETAIL", "EJECT", "IFF", "IFT", "INDEX", "LIST", "PMC", "SPACE", "TITLE", "TTL",
        ];
        CONTROLS.contains(&self.mnemonic)
    }

    pub fn is(&self, mnemonic: &str) -> bool {
        self.mnemonic == mnemonic
    }
}

#[rustfmt::skip]
const PSEUDO_OPERATIONS: &[(&str, Perform)] = &[
    ("BCI",    |reader, line| reader.bci(line)),
    ("BEGIN",  |reader, line| reader.begin(line)),
    ("BES",    |reader, line| reader.bes(line)),
    ("BOOL",   |reader, line| reader.boolean(line, "BOOL")),
    ("BSS",    |reader, line| reader.bss(line)),
    ("CALL",   |reader, line| reader.call(line)),
    ("COMMON", |reader, line| reader.common(line)),
    ("CONTRL", |reader, line| reader.contrl(line)),
    ("DEC",    |reader, line| reader.dec(line)),
    ("DETAIL", |reader, _| reader.list_all_words(true)),
    ("DUP",    |reader, line| reader.dup(line)),
    ("EJECT",  |_, _| Ok(Body::Eject)),
    ("END",    |reader, line| reader.end(line)),
    ("ENDM",   |_, line| Err(line.operation.problem("ENDM has no MACRO to end"))),
    ("ENDQ",   |reader, line| reader.endq(line)),
    ("ENTRY",  |reader, line| reader.entry(line)),
    ("EQU",    |reader, line| reader.equ(line)),
    ("ETC",    |_, line| Err(line.operation.problem("ETC has no variable field to continue"))),
    ("EVEN",   |reader, line| reader.even(line)),
    ("EXTERN", |reader, line| reader.external(line)),
    ("FILE",   |reader, line| reader.file(line)),
    ("IFF",    |reader, line| reader.conditional(line, false)),
    ("IFT",    |reader, line| reader.conditional(line, true)),
    ("INDEX",  |reader, line| reader.index(line)),
    ("IRP",    |_, line| Err(line.operation.problem("IRP must be in a macro and name one of its parameters"))),
    ("KEEP",   |reader, line| reader.not_provided(line)),
    ("LBL",    |reader, line| reader.lbl(line)),
    ("LBOOL",  |reader, line| reader.boolean(line, "LBOOL")),
    ("LDIR",   |reader, line| reader.ldir(line)),
    ("LIST",   |reader, _| reader.list_statements(true)),
    ("LIT",    |reader, line| reader.lit(line)),
    ("LITORG", |reader, line| reader.litorg(line)),
    ("LORG",   |reader, line| reader.lorg(line)),
    ("MACRO",  |reader, line| reader.define_macro(line)),
    ("MAX",    |reader, line| reader.extreme(line, true)),
    ("MIN",    |reader, line| reader.extreme(line, false)),
    ("NOCRS",  |reader, _| reader.nocrs()),
    ("NULL",   |_, _| Ok(Body::Heading)),
    ("OCT",    |reader, line| reader.oct(line)),
    ("OPD",    |reader, line| reader.opd(line)),
    ("OPSYN",  |reader, line| reader.opsyn(line)),
    ("OPVFD",  |reader, line| reader.opvfd(line)),
    ("ORG",    |reader, line| reader.org(line)),
    ("ORGCRS", |reader, line| reader.orgcrs(line)),
    ("PCC",    |reader, line| reader.pcc(line)),
    ("PMC",    |reader, line| reader.pmc(line)),
    ("PUNCH",  |reader, line| reader.not_provided(line)),
    ("QUAL",   |reader, line| reader.qual(line)),
    ("RBOOL",  |reader, line| reader.boolean(line, "RBOOL")),
    ("REM",    |_, _| Ok(Body::Nothing)),
    ("RETURN", |reader, line| reader.return_from(line)),
    ("SAVE",   |reader, line| reader.save(line, true)),
    ("SAVEN",  |reader, line| reader.save(line, false)),
    ("SET",    |reader, line| reader.set(line)),
    ("SPACE",  |reader, line| reader.space(line)),
    ("SYN",    |reader, line| reader.equ(line)),
    ("TITLE",  |reader, _| reader.list_all_words(false)),
    ("TTL",    |_, line| Ok(Body::Subtitle(line.variable.text()))),
    ("UNLIST", |reader, _| reader.list_statements(false)),
    ("UNPNCH", |reader, line| reader.not_provided(line)),
    ("USE",    |reader, line| reader.use_counter(line)),
    ("VFD",    |reader, line| reader.vfd(line)),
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
            Some("BCI" | "REM" | "TTL") => Extent::WholeCard,
            Some("FILE") => Extent::Delimited('\''),
            Some("IFF" | "IFT") => Extent::Delimited('/'),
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
            .warn(operation.problem(format!("{} is not provided", operation.text())));
        Ok(Body::Nothing)
    }

    fn opsyn(&mut self, statement: &Statement) -> Outcome {
        let old = required(statement)?;
        let (Some(operation), false) = self.dictionary.find(old) else {
            return Err(old.problem(format!(
                "operation code {} is not in the dictionary",
                old.text()
            )));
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
