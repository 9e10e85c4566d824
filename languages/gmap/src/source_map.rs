//! The card behind each word, and the symbols that name locations. An address has the number of
//! its area above it: absolute, the program, blank common, and then each of the deck's externals.

use simrun_ge635::word::{HALF_BITS, HALF_MASK};
use simrun_language::source_map::{SourceMap, Symbol};

use crate::builder::Built;
use crate::program::Program;
use crate::value::{Base, Value};

const FIRST_EXTERNAL: u32 = 3;

fn address_of(value: Value, program: &Program) -> Option<u32> {
    let value = value.placed(&program.origins);
    let area = match value.term {
        None if program.is_absolute => 0,
        Some((Base::Program, 1)) => 1,
        Some((Base::BlankCommon, 1)) => 2,
        Some((Base::External(index), 1)) => FIRST_EXTERNAL + index as u32,
        _ => return None,
    };
    let address = u32::try_from(value.constant)
        .ok()
        .filter(|&it| it <= HALF_MASK)?;
    Some(area.checked_mul(1 << HALF_BITS)? | address)
}

pub fn make(program: &Program, built: &Built) -> SourceMap {
    let mut map = SourceMap::default();
    for (item, words) in program.items.iter().zip(&built.words) {
        if let Some(first) = address_of(item.location, program) {
            map.fill(
                item.place.card,
                first..first.saturating_add(words.len() as u32),
            );
        }
    }
    let fixed = program
        .symbols
        .iter()
        .filter(|(_, symbol)| !symbol.is_variable);
    let symbols = fixed
        .filter_map(|(name, symbol)| Some(Symbol::at(name, address_of(symbol.value, program)?)));
    map.symbols = symbols.collect();
    map
}

/// Where the loader has put one of the decks that it was given.
#[derive(Clone, Debug)]
pub struct Placement {
    /// The index of its `$ OBJECT` card.
    pub card: usize,
    /// The overlay that it is in, or `None` for the main program.
    pub link: Option<String>,
    /// By area.
    pub(crate) origins: Vec<u32>,
}

impl Placement {
    /// In the slave's memory, of an address in the deck's map.
    pub fn address(&self, mapped: u32) -> Option<u32> {
        let origin = self.origins.get((mapped >> HALF_BITS) as usize)?;
        Some(origin.wrapping_add(mapped) & HALF_MASK)
    }
}
