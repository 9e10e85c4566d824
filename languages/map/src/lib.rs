//! MAP, the Macro Assembly Program of the IBM 7090 and 7094, and the [`object`] decks that it
//! shares with the compilers and the loader.
//!
//! The `reader` goes through the cards once. It expands macros and leaves a `Program` in which
//! every location and operand is a rule that has yet to be worked out. The `resolver` works the
//! rules out in whatever order they depend on each other, so any symbol may be used before it is
//! defined. The `builder` then fills in the words, and `listing` prints them.

mod builder;
mod constant;
pub mod glossary;
mod listing;
pub mod object;
mod program;
mod reader;
mod resolver;
mod source_map;
mod template;
mod value;

use simrun_language::assembler::Place;
use simrun_language::assembler::message::Messages;
use simrun_language::pages::Pages;
use simrun_language::source_map::SourceMap;

pub use simrun_language::assembler::message::{Message, Severity};

use object::ObjectDeck;

/// What the `$IBMAP` card says.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub deck_name: String,
    /// `ABSMOD`: locations are absolute from the start.
    pub absolute: bool,
    /// `M94`: the 7094's own instructions are assembled as they stand.
    pub for_7094: bool,
    /// `XR7`.
    pub seven_index_registers: bool,
    /// `LIST`.
    pub list: bool,
    /// `REF`.
    pub cross_reference: bool,
}

pub struct Assembly {
    /// `None` if any message is worse than a warning.
    pub deck: Option<ObjectDeck>,
    /// In card order.
    pub messages: Vec<Message>,
    /// Where each of the deck's virtual names is first used.
    pub virtual_places: Vec<Place>,
    /// Where each of the deck's entries is declared.
    pub entry_places: Vec<Place>,
    /// Where each of the deck's files is declared.
    pub file_places: Vec<Place>,
    /// Statements read, generated ones included.
    pub statements: usize,
    /// Its addresses are [`object::Location::packed`].
    pub map: SourceMap,
}

/// Assembles the cards that follow a `$IBMAP` card, and adds the listing to `pages`.
pub fn assemble(cards: &[String], options: &Options, pages: &mut Pages) -> Assembly {
    let mut messages = Messages::default();
    let program = reader::read(cards, options, &mut messages);
    let resolved = resolver::resolve(&program, &mut messages);
    let built = builder::build(&program, &resolved, options, &mut messages);
    let messages = messages.into_sorted();
    listing::print(&program, &resolved, &built, &messages, options, pages);
    let loadable = messages
        .iter()
        .all(|message| message.severity == Severity::Warning);
    Assembly {
        map: source_map::make(&program, &resolved, &built),
        deck: loadable.then_some(built.deck),
        messages,
        virtual_places: resolved.virtuals.into_values().collect(),
        entry_places: built.entry_places,
        file_places: program.files.iter().map(|&(_, place)| place).collect(),
        statements: program.items.len(),
    }
}
