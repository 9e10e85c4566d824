//! FORTRAN IV for the IBM 7090 and 7094. Like IBM's compiler it writes MAP, and the assembler
//! makes the relocatable deck and the object listing.
//!
//! | Module | Job |
//! |---|---|
//! | `target` | the machine's numbers and characters, for the front end and the run-time library |
//! | `printing` | the last digit of a printed REAL |
//! | `generate` | the intermediate form to MAP |
//! | [`linkage`] | the run-time routines that compiled code calls |

mod generate;
pub mod glossary;
pub mod linkage;
mod printing;
mod target;

use simrun_fortran::accumulator::compile_listed;
use simrun_fortran::ir::{Unit, UnitKind};
use simrun_fortran::{Diagnostic, Position, Severity, listing};
use simrun_language::assembler::Place;
use simrun_language::pages::Pages;
use simrun_map::{Assembly, Message, Options};

pub use target::Ibm7090;

use crate::glossary::complaint;

pub struct Compilation {
    /// One for each program unit, with places in the FORTRAN cards. Empty after errors.
    pub assemblies: Vec<Assembly>,
    /// In card order.
    pub messages: Vec<Message>,
    pub has_main_program: bool,
}

/// Compiles the cards that follow a `$IBFTC` card, and adds the listing to `pages`.
pub fn compile(cards: &[String], options: &Options, pages: &mut Pages) -> Compilation {
    let compilation = compile_listed(cards, &Ibm7090, &options.deck_name, pages);
    let mut messages: Vec<Message> = compilation.diagnostics.iter().map(message).collect();
    let known = messages.len();
    let mut assemblies = Vec::new();
    for (index, unit) in compilation.sound_units().iter().enumerate() {
        let own = unit_options(unit, index, options, &mut messages);
        let program = generate::program(unit, cards, &options.deck_name, &own);
        let mut assembly = assemble(&program, cards, &own, pages, &mut messages);
        assembly.map = program
            .spellings
            .source_map(unit, &assembly.map, &program.cards, 1);
        assemblies.push(assembly);
    }
    for message in &messages[known..] {
        listing::message(&diagnostic(message), pages);
    }
    messages.sort_by_key(|message| message.problem.place);
    Compilation {
        assemblies,
        messages,
        has_main_program: compilation
            .units
            .iter()
            .any(|unit| unit.kind == UnitKind::Main),
    }
}

fn place(Position { card, column }: Position) -> Place {
    Place { card, column }
}

fn message(diagnostic: &Diagnostic) -> Message {
    let severity = match diagnostic.severity {
        Severity::Warning => simrun_map::Severity::Warning,
        Severity::Error => simrun_map::Severity::Error,
    };
    let problem = place(diagnostic.at).problem(diagnostic.message.clone());
    Message { severity, problem }
}

fn diagnostic(Message { severity, problem }: &Message) -> Diagnostic {
    let Place { card, column } = problem.place;
    Diagnostic {
        at: Position { card, column },
        severity: match severity {
            simrun_map::Severity::Warning => Severity::Warning,
            _ => Severity::Error,
        },
        message: problem.message.clone(),
    }
}

fn unit_options(
    unit: &Unit,
    index: usize,
    options: &Options,
    messages: &mut Vec<Message>,
) -> Options {
    let mut options = options.clone();
    if index > 0 && !unit.name.is_empty() {
        options.deck_name = linkage::external_name(&unit.name);
    }
    if let Some(name) = generate::odd_double(unit).filter(|_| options.for_7094) {
        options.for_7094 = false;
        messages.push(Message {
            severity: simrun_map::Severity::Warning,
            problem: place(unit.at).problem(complaint!(LIES_ODD_ADDRESS, name)),
        });
    }
    options
}

fn assemble(
    program: &generate::Code,
    cards: &[String],
    options: &Options,
    pages: &mut Pages,
    messages: &mut Vec<Message>,
) -> Assembly {
    let mut unlisted = Pages::default();
    let is_listed = options.list || options.cross_reference;
    let mut assembly = simrun_map::assemble(
        &program.lines,
        options,
        if is_listed { pages } else { &mut unlisted },
    );
    let in_source = |at: &mut Place| {
        let card = program.cards.get(at.card).copied().unwrap_or_default();
        *at = place(Position::of_statement(card, cards));
    };
    assembly.virtual_places.iter_mut().for_each(in_source);
    assembly.entry_places.iter_mut().for_each(in_source);
    // Only the size of a program can trouble the assembler, and once is enough to say so.
    if let Some(mut message) = assembly
        .messages
        .drain(..)
        .max_by_key(|message| message.severity)
    {
        in_source(&mut message.problem.place);
        messages.push(message);
    }
    assembly
}
