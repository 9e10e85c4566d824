//! A symbol table, and the cross-reference of where symbols are used.

use std::collections::BTreeMap;

use super::{Place, Problem};
use crate::glossary::complaint;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolTable<D>(BTreeMap<String, D>);

impl<D> Default for SymbolTable<D> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<D> SymbolTable<D> {
    /// Where a name is defined twice, the first definition stands.
    pub fn define(&mut self, name: &str, definition: D, place: Place) -> Result<(), Problem> {
        if self.0.contains_key(name) {
            return Err(place.problem(complaint!(ALREADY_DEFINED, name)));
        }
        self.0.insert(name.to_owned(), definition);
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&D> {
        self.0.get(name)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut D> {
        self.0.get_mut(name)
    }

    /// In alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &D)> {
        self.0
            .iter()
            .map(|(name, definition)| (name.as_str(), definition))
    }
}

/// The uses of each name, whether or not it is defined: locations or line numbers.
#[derive(Clone, Debug)]
pub struct CrossReference<U>(BTreeMap<String, Vec<U>>);

impl<U> Default for CrossReference<U> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<U> CrossReference<U> {
    pub fn note(&mut self, name: String, used_at: U) {
        self.0.entry(name).or_default().push(used_at);
    }

    pub fn uses(&self, name: &str) -> &[U] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }
}
