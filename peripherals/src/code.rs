//! A machine's keypunch: which holes stand for which character.

use crate::formats::text::plain;
use crate::{COLUMNS, Card, Holes};

/// The table that a machine supplies so that its cards can be written as text.
#[derive(Clone, Copy, Debug)]
pub struct CardCode {
    /// As messages name it: "B5500", "026".
    pub name: &'static str,
    /// Each glyph, blank included, with its holes.
    pub punches: &'static [(char, Holes)],
    /// Each glyph outside ASCII with its ASCII stand-in, which is also accepted on input.
    pub stand_ins: &'static [(char, char)],
    /// Further spellings accepted on input, as (typed, glyph).
    pub aliases: &'static [(char, char)],
    /// The glyphs in order of six-bit code, if a text line of 160 of them is a binary card with
    /// two characters to a column.
    pub binary_line: Option<&'static [char; 64]>,
}

impl CardCode {
    /// The glyph that a typed character means: itself, what it stands in for, or its capital.
    pub fn spell(&self, typed: char) -> Option<char> {
        let exact = |typed: char| {
            let own = self.punches.iter().map(|&(glyph, _)| (glyph, glyph));
            let stand_ins = self.stand_ins.iter().map(|&(glyph, ascii)| (ascii, glyph));
            own.chain(stand_ins)
                .chain(self.aliases.iter().copied())
                .find_map(|(spelling, glyph)| (spelling == typed).then_some(glyph))
        };
        exact(typed).or_else(|| exact(plain(typed).to_ascii_uppercase()))
    }

    /// The holes for a typed character, in any spelling that [`Self::spell`] accepts.
    pub fn holes(&self, typed: char) -> Option<Holes> {
        let wanted = self.spell(typed)?;
        self.punches
            .iter()
            .find_map(|&(glyph, holes)| (glyph == wanted).then_some(holes))
    }

    pub fn glyph(&self, wanted: Holes) -> Option<char> {
        self.punches
            .iter()
            .find_map(|&(glyph, holes)| (holes == wanted).then_some(glyph))
    }

    /// All 80 columns as text, with `?` where the holes are no character.
    pub fn text(&self, card: &Card) -> String {
        // Most columns are blank, and the search for a glyph is most of the work.
        let blank = self.glyph(Holes::NONE);
        let glyph = |&holes: &Holes| {
            if holes == Holes::NONE {
                blank
            } else {
                self.glyph(holes)
            }
        };
        card.columns
            .iter()
            .map(|holes| glyph(holes).unwrap_or('?'))
            .collect()
    }

    /// Punches a card. `None` if the text is too long or a character has no punch.
    pub fn card(&self, text: &str) -> Option<Card> {
        let mut columns = [Holes::NONE; COLUMNS];
        for (index, typed) in text.chars().enumerate() {
            *columns.get_mut(index)? = self.holes(typed)?;
        }
        Some(Card::new(columns))
    }

    /// The text with each glyph that has an ASCII stand-in replaced by it.
    pub fn to_ascii(&self, text: &str) -> String {
        let stand_in = |wanted| {
            self.stand_ins
                .iter()
                .find_map(|&(glyph, ascii)| (glyph == wanted).then_some(ascii))
        };
        text.chars().map(|c| stand_in(c).unwrap_or(c)).collect()
    }
}
