//! The card behind each word, and the symbols that name locations. An address has the number of
//! its area above it: absolute, the program, blank common, and then each of the deck's externals.

use simrun_ge635::word::{HALF_BITS, HALF_MASK};
use simrun_language::source_map::{SourceMap, Symbol};

use crate::builder::{Built, relocation_of};
use crate::object::Relocation;
use crate::program::Program;
use crate::value::Value;

const OWN_AREAS: [Relocation; 3] = [
    Relocation::None,
    Relocation::Program,
    Relocation::BlankCommon,
];

/// Those of a deck with so many externals, in order of their numbers.
pub fn areas(externals: usize) -> impl Iterator<Item = Relocation> {
    OWN_AREAS
        .into_iter()
        .chain((0..externals).map(Relocation::External))
}

fn address_of(value: Value, program: &Program) -> Option<u32> {
    let value = value.placed(&program.origins);
    let area = match relocation_of(value)? {
        Relocation::None if !program.is_absolute => return None,
        Relocation::External(index) => OWN_AREAS.len() + index,
        own => OWN_AREAS.iter().position(|&area| area == own)?,
    };
    let address = u32::try_from(value.constant)
        .ok()
        .filter(|&it| it <= HALF_MASK)?;
    Some((area as u32).checked_mul(1 << HALF_BITS)? | address)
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
