//! The card behind each word, and the symbols that name locations.

use simrun_language::source_map::{SourceMap, Symbol};

use crate::builder::Built;
use crate::object::Area;
use crate::program::{Definition, Program};
use crate::resolver::Resolved;

pub fn make(program: &Program, resolved: &Resolved, built: &Built) -> SourceMap {
    let mut map = SourceMap::default();
    for (item, words) in program.items.iter().zip(&built.words) {
        for word in &built.deck.text[words.clone()] {
            let address = word.location.packed();
            map.fill(item.place.card, address..address + 1);
        }
    }
    let symbol = |(name, definition): (&str, &Definition)| {
        let Definition::Node { node, .. } = definition else {
            return None;
        };
        let location = resolved.values[*node].location()?;
        let is_storage =
            location.area != Area::Absolute || built.deck.absolute.contains(&location.address);
        is_storage.then(|| Symbol::at(name, location.packed()))
    };
    map.symbols = program.symbols.iter().filter_map(symbol).collect();
    map
}
