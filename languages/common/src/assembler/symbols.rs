//! A symbol table that remembers where each symbol was defined and used.

use indexmap::IndexMap;

use super::{Place, Problem};

#[derive(Clone, Debug)]
pub struct Symbol<D> {
    pub definition: D,
    pub place: Place,
    /// Locations or line numbers, as the assembler's cross-reference wants them.
    pub references: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct SymbolTable<D> {
    symbols: IndexMap<String, Symbol<D>>,
}

impl<D> Default for SymbolTable<D> {
    fn default() -> Self {
        Self {
            symbols: IndexMap::new(),
        }
    }
}

impl<D> SymbolTable<D> {
    /// Where a name is defined twice, the first definition stands.
    pub fn define(&mut self, name: &str, definition: D, place: Place) -> Result<(), Problem> {
        if self.symbols.contains_key(name) {
            return Err(place.problem(format!("{name} is already defined")));
        }
        let symbol = Symbol {
            definition,
            place,
            references: Vec::new(),
        };
        self.symbols.insert(name.to_owned(), symbol);
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&Symbol<D>> {
        self.symbols.get(name)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut Symbol<D>> {
        self.symbols.get_mut(name)
    }

    /// Notes a use of a symbol. Uses from one place count once.
    pub fn refer(&mut self, name: &str, from: u32) {
        if let Some(symbol) = self.symbols.get_mut(name)
            && symbol.references.last() != Some(&from)
        {
            symbol.references.push(from);
        }
    }

    /// In alphabetical order.
    pub fn sorted(&self) -> Vec<(&str, &Symbol<D>)> {
        let named = self.symbols.iter();
        let mut symbols: Vec<_> = named
            .map(|(name, symbol)| (name.as_str(), symbol))
            .collect();
        symbols.sort_by_key(|&(name, _)| name);
        symbols
    }
}
