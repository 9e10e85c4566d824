//! GMAP, the macro assembler of the GE-635; the [`object`] cards that it shares with the
//! compilers; and GELOAD, the [`loader`], with its library of record routines.
//!
//! The assembler makes two passes. The `reader` expands macros, gives every statement its
//! location and leaves a `Program` whose words are still made of expressions. The `builder` works
//! those out, and `listing` prints the result.

mod builder;
mod constant;
pub mod glossary;
mod listing;
pub mod loader;
mod modifier;
pub mod object;
mod program;
mod reader;
mod source_map;
mod system;
mod value;

use simrun_language::SourceError;
use simrun_language::assembler::message::{Messages, errors_and_warnings};
use simrun_language::pages::Pages;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::Card;

use object::ObjectDeck;

/// What the `$ GMAP` card says.
#[derive(Clone, Debug)]
pub struct Options {
    /// `LSTOU`. Without it only errors are listed.
    pub list: bool,
    /// `SYMTAB`: the cross-reference is printed even without a listing.
    pub symbol_table: bool,
    /// `ON5`: no pseudo-operation keeps a line out of the listing.
    pub list_everything: bool,
    /// `GMAC`: the names of the MMEs, the device commands and `FILCB` are known.
    pub system_macros: bool,
    /// MMDDYY.
    pub date: String,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            list: true,
            symbol_table: false,
            list_everything: false,
            system_macros: true,
            date: String::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Assembly {
    /// From `$ OBJECT` to `$ DKEND`. Empty if there are errors.
    pub cards: Vec<Card>,
    /// What those cards hold, for a caller that need not read them back.
    pub deck: Option<ObjectDeck>,
    /// In card order.
    pub errors: Vec<SourceError>,
    pub warnings: Vec<SourceError>,
    /// Statements read, generated ones included.
    pub statements: usize,
    /// Macros were nested more than 63 deep, which is abort P0.
    pub macros_too_deep: bool,
    /// [`loader::Placement::address`] says where its addresses are in core.
    pub map: SourceMap,
}

/// Assembles the cards that follow a `$ GMAP` card, and adds the listing to `pages`.
pub fn assemble(cards: &[String], options: &Options, pages: &mut Pages) -> Assembly {
    let mut messages = Messages::default();
    let program = reader::read(cards, options, &mut messages);
    let built = builder::build(&program, options, &mut messages);
    let messages = messages.into_sorted();
    listing::print(&program, &built, &messages, options, pages);
    let [errors, warnings] = errors_and_warnings(messages);
    let map = source_map::make(&program, &built);
    let deck = errors.is_empty().then_some(built.deck);
    let punch = if program.is_full_binary {
        ObjectDeck::punch_full_binary
    } else {
        ObjectDeck::punch
    };
    Assembly {
        cards: deck.as_ref().map(punch).unwrap_or_default(),
        deck,
        map,
        errors,
        warnings,
        statements: program.items.len(),
        macros_too_deep: program.macros_too_deep,
    }
}
