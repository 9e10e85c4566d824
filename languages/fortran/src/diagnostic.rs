//! What the compiler has to say about a program.

use std::collections::HashSet;

use simrun_language::SourceError;

use crate::Target;
use crate::glossary::complaint;

const STATEMENT_COLUMN: usize = 7;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// Index into the cards that were compiled.
    pub card: usize,
    /// From 1.
    pub column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub at: Position,
    pub severity: Severity,
    pub message: String,
}

impl Diagnostic {
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<&Diagnostic> for SourceError {
    fn from(Diagnostic { at, message, .. }: &Diagnostic) -> Self {
        Self {
            card: at.card,
            column: at.column,
            message: message.clone(),
        }
    }
}

pub(crate) type Checked<T> = Result<T, Diagnostic>;

impl Position {
    /// Where the statement on a card begins.
    pub fn of_statement(card: usize, source: &[String]) -> Self {
        let text = source.get(card).map_or("", String::as_str);
        let statement = text.chars().skip(STATEMENT_COLUMN - 1);
        let column = STATEMENT_COLUMN + statement.take_while(|&c| c == ' ').count();
        Self { card, column }
    }

    pub(crate) fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            at: self,
            severity: Severity::Error,
            message: message.into(),
        }
    }

    pub(crate) fn fail<T>(self, message: impl Into<String>) -> Checked<T> {
        Err(self.error(message))
    }
}

/// Something that compiles here, although a compiler of the period may have refused it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extension {
    QuotedText,
    TextInExpression,
    MixedMode,
    GeneralSubscript,
    GeneralDo,
    GeneralSelector,
    OutputExpression,
    EndOrError,
    FreeField,
    FormatCode,
    FormatInStatement,
    LargeLabel,
    LongName,
    RealWithoutPoint,
    Program,
    Implicit,
    Length,
    Character,
    ValueInDeclaration,
    DataInCommon,
    Bounds,
    Equivalent,
    SeveralUnits,
}

impl Extension {
    const fn description(self) -> &'static str {
        match self {
            Self::QuotedText => "quoted text",
            Self::TextInExpression => "a Hollerith constant in an expression",
            Self::MixedMode => "mixed mode (integer with real in one expression)",
            Self::GeneralSubscript => "a subscript more general than C*I+K",
            Self::GeneralDo => "a DO parameter other than a variable or a positive integer",
            Self::GeneralSelector => "an expression where a variable is expected",
            Self::OutputExpression => "a constant or expression in an output list",
            Self::EndOrError => "END= or ERR=",
            Self::FreeField => "* in place of a unit or a format",
            Self::FormatCode => "G, T or a colon in a format",
            Self::FormatInStatement => "a format written in its READ or WRITE",
            Self::LargeLabel => "a statement number above 32767",
            Self::LongName => "a name of more than six characters",
            Self::RealWithoutPoint => "a real constant with no decimal point",
            Self::Program => "the PROGRAM statement",
            Self::Implicit => "the IMPLICIT statement",
            Self::Length => "a length such as REAL*8",
            Self::Character => "CHARACTER (a word of Hollerith data)",
            Self::ValueInDeclaration => "an initial value in a type statement",
            Self::DataInCommon => "DATA for COMMON outside BLOCK DATA",
            Self::Bounds => "a dimension of * or with a lower bound",
            Self::Equivalent => ".EQV. or .NEQV.",
            Self::SeveralUnits => "more than one program unit in a deck",
        }
    }
}

pub(crate) struct Report<'a> {
    target: &'a dyn Target,
    diagnostics: Vec<Diagnostic>,
    /// Text that was lost at a margin.
    slips: Vec<Diagnostic>,
    noted: HashSet<Extension>,
    units: usize,
    /// The operands and operators of all statements so far.
    pub nodes: usize,
}

impl<'a> Report<'a> {
    pub fn new(target: &'a dyn Target) -> Self {
        Self {
            target,
            diagnostics: Vec::new(),
            slips: Vec::new(),
            noted: HashSet::new(),
            units: 0,
            nodes: 0,
        }
    }

    pub fn target(&self) -> &'a dyn Target {
        self.target
    }

    pub fn error(&mut self, at: Position, message: impl Into<String>) {
        self.diagnostics.push(at.error(message));
    }

    pub fn warn(&mut self, at: Position, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic {
            severity: Severity::Warning,
            ..at.error(message)
        });
    }

    /// If the program has errors, the lost text may be their cause, and this counts among them.
    pub fn warn_of_margin(&mut self, at: Position, message: impl Into<String>) {
        self.slips.push(at.error(message));
    }

    /// One error stands for all that was said of this card and those after it.
    pub fn replace_from(&mut self, card: usize, message: &str) {
        self.diagnostics.retain(|said| said.at.card < card);
        self.slips.retain(|said| said.at.card < card);
        self.error(Position { card, column: 1 }, message);
    }

    /// Keeps the error, if it is one.
    pub fn check<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// Each extension is noted at its first use only.
    pub fn note(&mut self, at: Position, extension: Extension) {
        if let Some(compiler) = self.target.refused_by(extension)
            && self.noted.insert(extension)
        {
            let what = extension.description();
            self.warn(at, complaint!(ACCEPTED_BUT_REFUSED, what, compiler));
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn begin_unit(&mut self, at: Position) {
        self.units += 1;
        if self.units > 1 {
            self.note(at, Extension::SeveralUnits);
        }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        let severity = match self.has_errors() {
            true => Severity::Error,
            false => Severity::Warning,
        };
        let slips = self.slips.into_iter();
        self.diagnostics
            .extend(slips.map(|slip| Diagnostic { severity, ..slip }));
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.at);
        self.diagnostics.dedup();
        self.diagnostics
    }
}
