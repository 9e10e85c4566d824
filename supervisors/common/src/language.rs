//! The languages that a system translates, and the control cards that each needs around it.

use std::ops::Range;

/// A program with no control cards, and the cards that it reads.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// Up to six capitals and digits, the first a letter.
    pub name: String,
    pub cards: Vec<String>,
    pub data: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Language {
    /// In lower case, for `--language`.
    pub name: &'static str,
    /// How the names of its source files end.
    pub extensions: &'static [&'static str],
    /// The columns that tabs move to. Every eighth column after the last is a stop too.
    pub tab_stops: &'static [usize],
    /// Makes a deck that translates the program and runs it on its data.
    pub wrap: fn(&Source) -> Vec<String>,
}

impl Language {
    pub const FORTRAN: &str = "fortran";
    /// Column 8 starts the operation field of MAP and GMAP, and is in FORTRAN's statement field.
    pub const USUAL_TAB_STOPS: &[usize] = &[8, 16];

    /// How many control cards [`Self::wrap`] puts in front of the source.
    pub fn cards_before_source(&self) -> usize {
        const MARKER: &str = "THE SOURCE";
        let source = Source {
            cards: vec![MARKER.to_owned()],
            ..Source::default()
        };
        (self.wrap)(&source)
            .iter()
            .take_while(|card| *card != MARKER)
            .count()
    }

    /// `simrun compare` runs on every system that has this one, and reads [`crate::Program`].
    pub const fn fortran(wrap: fn(&Source) -> Vec<String>) -> Self {
        Self {
            name: Self::FORTRAN,
            extensions: &["f", "for", "ftn"],
            tab_stops: Self::USUAL_TAB_STOPS,
            wrap,
        }
    }
}

impl Source {
    /// The source and the data, with control cards before, between and after them.
    pub fn between(&self, before: &[&str], before_data: &[&str], after: &[&str]) -> Vec<String> {
        let owned = |cards: &[&str]| cards.iter().map(|&card| card.to_owned()).collect();
        let parts: [Vec<String>; 5] = [
            owned(before),
            self.cards.clone(),
            owned(before_data),
            self.data.clone(),
            owned(after),
        ];
        parts.concat()
    }
}

/// Where the program of a deck's last job finds its data cards.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DataPlace {
    /// Those that the deck has there.
    pub cards: Range<usize>,
    /// A control card that data need before them, and that the deck lacks.
    pub opening: Option<&'static str>,
    /// The same, after them.
    pub closing: Option<&'static str>,
}

impl DataPlace {
    /// From `start` up to the first card that `ends_data`, or to the end of the deck.
    pub fn from<T>(deck: &[T], start: usize, ends_data: impl FnMut(&T) -> bool) -> Self {
        let count = deck[start..].iter().position(ends_data);
        Self {
            cards: start..count.map_or(deck.len(), |count| start + count),
            ..Self::default()
        }
    }

    /// For a deck that has no data yet.
    pub fn new_at(place: usize, opening: Option<&'static str>) -> Self {
        Self {
            cards: place..place,
            opening,
            closing: None,
        }
    }
}
