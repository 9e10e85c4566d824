//! FORTRAN IV, as far as it can go without knowing a machine. `docs/fortran.md` describes the
//! language. A back end implements [`Target`] and [`library::Arithmetic`], and translates [`ir`].
//!
//! | Module | Job |
//! |---|---|
//! | `source` | cards to statements: comments, labels, continuation, the margins |
//! | `syntax` | a statement's text to its tree |
//! | `analyse` | names, types and storage; the trees to the intermediate form |
//! | [`ir`] | the intermediate form |
//! | [`accumulator`] | the intermediate form to steps for a machine with one accumulator |
//! | [`listing`] | the source listing and its messages |
//! | [`runtime`] | at run time: the routines that compiled code calls |
//! | [`editing`] | at run time: FORMAT, NAMELIST and free-field records |
//! | [`library`] | at run time: the mathematical functions |

pub mod accumulator;
mod analyse;
mod diagnostic;
pub mod editing;
pub mod glossary;
pub mod ir;
pub mod library;
pub mod listing;
mod number;
pub mod runtime;
mod source;
pub mod source_map;
mod survey;
mod syntax;
mod target;

pub use diagnostic::{Diagnostic, Extension, Position, Severity};
pub use number::Number;
pub use survey::Survey;
pub use target::{Chain, Link, Shape, Target, Type, Words};

use diagnostic::Report;
use simrun_language::assembler::Place;
use simrun_language::source_too_long;
use syntax::{Kind, Statement};

use crate::glossary::complaint;

#[derive(Clone, Debug)]
pub struct Compilation {
    /// Fit to translate only if there are no errors.
    pub units: Vec<ir::Unit>,
    /// In the order of the cards.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// The units to translate: none, if there are errors.
    pub fn sound_units(&self) -> &[ir::Unit] {
        if self.has_errors() { &[] } else { &self.units }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Compiles any number of program units, each closed by END. A card is its text in capitals.
pub fn compile(cards: &[impl AsRef<str>], target: &dyn Target) -> Compilation {
    if let Some(problem) = source_too_long(cards) {
        let Place { card, column } = problem.place;
        return Compilation {
            units: Vec::new(),
            diagnostics: vec![Position { card, column }.error(problem.message)],
        };
    }
    let mut report = Report::new(target);
    let mut units = Vec::new();
    let mut statements: Vec<Statement> = Vec::new();
    for source in source::statements(cards, |source| syntax::parses(source, target), &mut report) {
        let statement = syntax::parse(&source, &mut report);
        if matches!(statement.kind, Kind::Heading(_)) && !statements.is_empty() {
            let message = complaint!(BEGINS_NEW_SUBPROGRAM);
            report.error(statement.at, message);
            units.push(analyse::unit(&statements, target, &mut report));
            statements.clear();
        }
        let is_end = matches!(statement.kind, Kind::End);
        statements.push(statement);
        if is_end {
            units.push(analyse::unit(&statements, target, &mut report));
            statements.clear();
        }
    }
    let is_invalid = |statement: &Statement| matches!(statement.kind, Kind::Invalid(_));
    if let Some(first) = statements.first()
        && !units.is_empty()
        && statements.iter().all(is_invalid)
    {
        report.replace_from(first.at.card, complaint!(DATA_AFTER_END));
    } else if let Some(last) = statements.last() {
        if !is_invalid(last) {
            report.error(last.at, complaint!(END_STATEMENT_FOLLOW));
        }
        units.push(analyse::unit(&statements, target, &mut report));
    }
    Compilation {
        units,
        diagnostics: report.finish(),
    }
}
