//! The translators that MCP II calls: ASOP, the Basic Assembler, their renumbering and
//! cross-reference functions, and the two sort generators.
//!
//! Each takes card images and gives a [`Translation`]. None touches a unit or runs anything.
//! Section numbers in comments are those of the MCP II Reference Manual (1972).

mod assembler;
mod coding;
mod entry;
pub mod glossary;
mod head;
mod listing;
mod macros;
mod object;
mod operand;
mod renumber;
mod sort;
mod source_map;

pub use entry::is_end_card;
pub use head::{Head, HeadError, Input, MacroTape, ObjectCopy, ObjectPunch, WorkStorage};
pub use macros::MacroLibrary;
pub use renumber::renumber_basic;
use simrun_language::SourceError;
pub use sort::{generate_disk_sort, generate_tape_sort};
pub use source_map::Segment;

use assembler::{Assembly, Language};

#[derive(Clone, Debug, Default)]
pub struct Translation {
    /// Each line begins with its carriage control.
    pub listing: Vec<String>,
    /// Auto-load card images; none if there is an error.
    pub object: Vec<String>,
    /// A renumbered or generated source deck, if one was asked for.
    pub source: Vec<String>,
    /// In order of card and column.
    pub errors: Vec<SourceError>,
    /// The main program and then its overlays; none if there is an error.
    pub segments: Vec<Segment>,
}

/// ASOP. The cards run from HEAD to END, and `date` is for the top of each page.
pub fn assemble(cards: &[String], library: &MacroLibrary, date: &str) -> Translation {
    translate(cards, Language::Advanced(library), date)
}

/// ASBL, the Basic Assembler.
pub fn assemble_basic(cards: &[String], date: &str) -> Translation {
    translate(cards, Language::Basic, date)
}

/// RFAZ. It marks names that are not defined, and leaves other errors to the assembler.
pub fn cross_reference(cards: &[String], date: &str) -> Translation {
    let library = MacroLibrary::default();
    let assembly = Assembly::of(cards, Language::Advanced(&library));
    Translation {
        listing: listing::cross_reference(&assembly, date),
        ..Translation::default()
    }
}

fn translate(cards: &[String], language: Language, date: &str) -> Translation {
    let assembly = Assembly::of(cards, language);
    let source = match language {
        _ if !assembly.head.renumber => Vec::new(),
        Language::Advanced(_) => renumber::renumber_advanced(cards),
        Language::Basic => renumber_basic(cards, false).source,
    };
    let is_sound = assembly.problems.is_empty();
    Translation {
        listing: listing::program(&assembly, &source, date),
        object: if is_sound {
            assembly.object.cards(&assembly.head.ident)
        } else {
            Vec::new()
        },
        segments: if is_sound {
            source_map::segments(&assembly)
        } else {
            Vec::new()
        },
        source,
        errors: assembly
            .problems
            .into_iter()
            .map(SourceError::from)
            .collect(),
    }
}
