//! What a translator knows of its object code that the object deck does not hold.

use std::collections::HashMap;
use std::ops::Range;

/// The storage that one card filled, in the smallest unit that the machine addresses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    pub addresses: Range<u32>,
    /// Index into the cards that the translator was given.
    pub card: usize,
}

/// Where a name's value lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// At an address of the program's own, such as an [`Extent`] has.
    Address(u32),
    /// In a cell of the program reference table.
    Table(u16),
    /// So many words from the frame of the procedure whose name it is.
    Frame(i16),
}

/// What the home holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Direct,
    /// A descriptor, and the value is this element of its row.
    Element(u16),
    /// The address of a FORTRAN argument, plus so many words.
    Argument(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An assembler's symbol, or a variable that holds no plain number.
    Untyped,
    Code,
    Integer,
    Real,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub home: Home,
    pub access: Access,
    /// How many addresses a field takes up, where it need not be a word.
    pub length: Option<u32>,
    pub kind: Kind,
    /// The cards on which the name has this meaning.
    pub scope: Range<usize>,
}

impl Symbol {
    /// Known on every card.
    pub fn new(name: impl Into<String>, home: Home, kind: Kind) -> Self {
        Self {
            name: name.into(),
            home,
            access: Access::Direct,
            length: None,
            kind,
            scope: 0..usize::MAX,
        }
    }

    pub fn at(name: impl Into<String>, address: u32) -> Self {
        Self::new(name, Home::Address(address), Kind::Untyped)
    }

    pub fn is_known_on(&self, card: Option<usize>) -> bool {
        card.is_some_and(|card| self.scope.contains(&card))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    pub extents: Vec<Extent>,
    pub symbols: Vec<Symbol>,
}

impl SourceMap {
    /// Notes that a card filled some addresses, which join any that it filled just before them.
    pub fn fill(&mut self, card: usize, addresses: Range<u32>) {
        match self.extents.last_mut() {
            _ if addresses.is_empty() => {}
            Some(last) if last.card == card && last.addresses.end == addresses.start => {
                last.addresses.end = addresses.end;
            }
            _ => self.extents.push(Extent { addresses, card }),
        }
    }

    /// The address that an assembler gave each name.
    pub fn addresses(&self) -> HashMap<&str, u32> {
        let located = self.symbols.iter().filter_map(|symbol| match symbol.home {
            Home::Address(address) => Some((symbol.name.as_str(), address)),
            Home::Table(_) | Home::Frame(_) => None,
        });
        located.collect()
    }

    /// The map of `own` cards that stand behind `count` others in a longer deck.
    #[must_use]
    pub fn after_cards(mut self, count: usize, own: usize) -> Self {
        self.extents
            .iter_mut()
            .for_each(|extent| extent.card += count);
        for Symbol { scope, .. } in &mut self.symbols {
            *scope = count + scope.start.min(own)..count + scope.end.min(own);
        }
        self
    }

    /// The map once a loader has moved each address, less whatever it left out.
    #[must_use]
    pub fn relocated(&self, moved: impl Fn(u32) -> Option<u32>) -> Self {
        let mut map = Self::default();
        for Extent { addresses, card } in &self.extents {
            if let Some(start) = moved(addresses.start) {
                map.fill(*card, start..start + (addresses.end - addresses.start));
            }
        }
        let relocate = |symbol: &Symbol| {
            let home = match symbol.home {
                Home::Address(address) => Home::Address(moved(address)?),
                other => other,
            };
            Some(Symbol {
                home,
                ..symbol.clone()
            })
        };
        map.symbols = self.symbols.iter().filter_map(relocate).collect();
        map
    }
}
