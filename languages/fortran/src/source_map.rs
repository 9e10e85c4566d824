//! A program unit's cards and names for a debugger, whichever back end has placed them.

use std::ops::Range;

use simrun_language::source_map::{Access, Extent, Home, Kind, SourceMap, Symbol};

use crate::Type;
use crate::ir::{Action, Statement, Unit, UnitKind, VariableId};

fn last_card(statements: &[Statement]) -> Option<usize> {
    let of_statement = |statement: &Statement| match &statement.action {
        Action::Loop(inner) => last_card(&inner.body).max(Some(statement.card)),
        _ => Some(statement.card),
    };
    statements.iter().filter_map(of_statement).max()
}

impl Unit {
    fn cards(&self) -> Range<usize> {
        self.at.card..last_card(&self.body).unwrap_or(self.at.card) + 1
    }

    /// Those of its named variables that have a home.
    pub fn variable_symbols(
        &self,
        home: impl Fn(VariableId) -> Option<(Home, Access)>,
    ) -> Vec<Symbol> {
        let (scope, variables) = (self.cards(), self.variables.iter().enumerate());
        let named = variables.filter(|(_, variable)| !variable.name.is_empty());
        let symbols = named.filter_map(|(id, variable)| {
            let kind = match variable.kind {
                Type::Integer => Kind::Integer,
                Type::Real | Type::Double | Type::Complex => Kind::Real,
                Type::Logical => Kind::Untyped,
            };
            let (home, access) = home(id)?;
            Some(Symbol {
                access,
                scope: scope.clone(),
                ..Symbol::new(&variable.name, home, kind)
            })
        });
        symbols.collect()
    }

    /// The names by which it is called, given the home of each entry.
    pub fn entry_symbols(&self, home: impl Fn(usize) -> Option<Home>) -> Vec<Symbol> {
        let entries = self.entries.iter().enumerate();
        let named = entries.filter(|_| self.kind != UnitKind::Main);
        let symbols = named
            .filter_map(|(index, entry)| Some(Symbol::new(&entry.name, home(index)?, Kind::Code)));
        symbols.collect()
    }
}

/// What a back end that writes assembly language has called things.
#[derive(Clone, Debug, Default)]
pub struct Spellings {
    /// By variable: a symbol, how many words beyond it the home is, and what that holds.
    pub variables: Vec<Option<(String, usize, Access)>>,
    pub entries: Vec<String>,
}

impl Spellings {
    /// From the assembler's map, the FORTRAN card behind each of its lines, and how many addresses
    /// a word has.
    pub fn source_map(
        &self,
        unit: &Unit,
        assembled: &SourceMap,
        cards: &[usize],
        word: u32,
    ) -> SourceMap {
        let mut map = SourceMap::default();
        for Extent { addresses, card } in &assembled.extents {
            map.fill(cards[*card], addresses.clone());
        }
        let addresses = assembled.addresses();
        map.symbols = unit.variable_symbols(|id| {
            let (name, offset, access) = self.variables[id].as_ref()?;
            let address = addresses.get(name.as_str())? + word * *offset as u32;
            Some((Home::Address(address), *access))
        });
        let entry = |index: usize| addresses.get(self.entries[index].as_str()).copied();
        map.symbols
            .extend(unit.entry_symbols(|index| entry(index).map(Home::Address)));
        map
    }
}
