//! The FORTRAN chain (*IBM 7030 FORTRAN IV*, C22-6751, chapter 12): a SUBTYPE card says what each
//! subprogram is written in, and all become relocatable cards for BSS.

use simrun_fortran::Severity;
use simrun_ibm7030::binary::BinaryCard;
use simrun_ibm7030::character::CARD_CODE;
use simrun_language::SourceError;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::Card;

use super::{Translation, assemble, spaced};
use crate::cards::job::Options;
use crate::cards::{self, Keyword, iod};
use crate::glossary::{card, complaint};
use crate::loader::bss;
use crate::output::records::Spacing;

const OPTIONS: [&str; 4] = ["LSTRAP", "NOLIST", "PBIN", "NOPUN"];
const STATEMENT_COLUMN: usize = 10;
/// Where an IOD card gets its reference number and exit.
const NUMBER_COLUMN: usize = 63;
const LAST_COLUMN: usize = 72;

/// The subfields of a SUBTYPE card.
struct Subtype(Vec<String>);

impl Subtype {
    fn read(card: &Card) -> Option<Self> {
        let text: String = CARD_CODE.text(card).chars().take(LAST_COLUMN).collect();
        let fields = text
            .strip_prefix('T')?
            .trim_start()
            .strip_prefix(card!(SUBTYPE))?;
        let fields = fields
            .split('\'')
            .next()?
            .split([',', ' '])
            .filter(|field| !field.is_empty());
        Some(Self(fields.map(str::to_owned).collect()))
    }

    fn description(&self) -> &str {
        self.0.first().map_or("", String::as_str)
    }

    fn has(&self, option: &str) -> bool {
        self.0.iter().any(|field| field == option)
    }
}

#[derive(Default)]
struct Job {
    translation: Translation,
    /// The index of the first card of the subprogram in hand.
    first: usize,
    units: usize,
}

pub fn translate(cards: &[Card], options: Options) -> Translation {
    let mut job = Job::default();
    let mut rest = cards;
    while let Some((card, following)) = rest.split_first() {
        job.first += 1;
        let subtype = Subtype::read(card);
        if subtype
            .as_ref()
            .is_some_and(|subtype| subtype.description() == "DATA")
        {
            break;
        }
        let length = following
            .iter()
            .take_while(|card| Subtype::read(card).is_none())
            .count();
        let (deck, later) = following.split_at(length);
        match subtype {
            Some(subtype) => job.subprogram(&subtype, card, deck, options),
            None if rest[..=length].iter().all(Card::is_blank) => {}
            None => job.error(job.first - 1, 1, complaint!(T_SUBTYPE_FORTRAN)),
        }
        (job.first, rest) = (job.first + length, later);
    }
    let mut translation = job.translation;
    translation.cards_used = job.first;
    translation
        .deck
        .push(BinaryCard::FortranBranch.punch(0, "", 0));
    translation
}

impl Job {
    fn error(&mut self, card: usize, column: usize, message: &str) {
        let line = format!("** ERROR. {}", message.replace('`', "'").to_uppercase());
        self.translation.listing.push((Spacing::Double, line));
        let message = message.to_owned();
        self.translation.errors.push(SourceError {
            card,
            column,
            message,
        });
    }

    fn subprogram(&mut self, subtype: &Subtype, card: &Card, deck: &[Card], options: Options) {
        let (heading, punched) = (self.first - 1, self.translation.deck.len());
        if subtype
            .0
            .iter()
            .skip(1)
            .any(|option| !OPTIONS.contains(&option.as_str()))
        {
            self.error(
                heading,
                STATEMENT_COLUMN,
                complaint!(OPTIONS_SUBTYPE_LSTRAP),
            );
        }
        match subtype.description() {
            "FORTRAN" => self.compile(deck, subtype.has("LSTRAP")),
            language @ ("STRAP" | "A1") => {
                self.assemble(
                    assemble(deck, options, language == "A1"),
                    deck,
                    !subtype.has("NOLIST"),
                );
            }
            "FIOD" => self.define_units(card, deck),
            "BIN" => {
                let iods = deck.iter().filter(|card| iod::is_numbered(card));
                self.units += iods.count();
                self.translation.deck.extend(
                    deck.iter()
                        .filter(|card| !bss::is_branch_card(card))
                        .cloned(),
                );
            }
            _ => self.error(heading, STATEMENT_COLUMN, complaint!(SUBTYPE_FORTRAN_STRAP)),
        }
        if subtype.has("NOPUN") {
            self.translation
                .unpunched
                .push(punched..self.translation.deck.len());
        }
    }

    fn compile(&mut self, deck: &[Card], lists_strap: bool) {
        let texts: Vec<String> = deck.iter().map(|card| CARD_CODE.text(card)).collect();
        let compilation = simrun_fortran7030::compile(&texts, lists_strap);
        self.translation
            .listing
            .extend(compilation.listing.iter().map(|line| spaced(line)));
        for diagnostic in compilation.diagnostics {
            let list = match diagnostic.severity {
                Severity::Error => &mut self.translation.errors,
                Severity::Warning => &mut self.translation.warnings,
            };
            // An empty subprogram is blamed on its SUBTYPE card.
            let card = (self.first + diagnostic.at.card).min(self.first + deck.len() - 1);
            list.push(SourceError {
                card,
                ..(&diagnostic).into()
            });
        }
        for subprogram in compilation.subprograms {
            self.add(subprogram.deck, subprogram.map, deck.len());
        }
    }

    fn assemble(&mut self, assembly: Translation, deck: &[Card], is_listed: bool) {
        if is_listed || !assembly.errors.is_empty() {
            self.translation.listing.extend(assembly.listing);
        }
        let is_sound = assembly.errors.is_empty();
        for mut error in assembly.errors {
            error.card += self.first;
            self.translation.errors.push(error);
        }
        if is_sound && assembly.deck.first().and_then(bss::first_entry).is_none() {
            let message = complaint!(SUBPROGRAM_FORTRAN_JOB);
            self.error(self.first - 1, STATEMENT_COLUMN, message);
        }
        if let Some(stray) =
            (assembly.cards_used..deck.len()).find(|&index| !deck[index].is_blank())
        {
            self.error(self.first + stray, 1, complaint!(SUBTYPE_CARD_FOLLOW));
        }
        let map = assembly.maps.into_iter().next().unwrap_or_default();
        self.add(assembly.deck, map, deck.len());
    }

    fn add(&mut self, deck: Vec<Card>, map: SourceMap, source_cards: usize) {
        if let Some(name) = deck.first().and_then(bss::first_entry) {
            let map = map.after_cards(self.first, source_cards);
            self.translation.relative_maps.push((name, map));
        }
        self.translation.deck.extend(deck);
    }

    /// The cards are passed on, each real IOD with its reference number and no exit.
    fn define_units(&mut self, heading: &Card, deck: &[Card]) {
        self.translation
            .listing
            .push((Spacing::Double, cards::text(heading)));
        for (index, card) in deck.iter().enumerate() {
            let mut card = card.clone();
            if iod::is_numbered(&card) {
                self.units += 1;
                let numbers = format!("{:04o}{:06o}", self.units, 0);
                for (column, digit) in card.columns[NUMBER_COLUMN - 1..]
                    .iter_mut()
                    .zip(numbers.chars())
                {
                    *column = CARD_CODE.holes(digit).unwrap_or(*column);
                }
            }
            self.translation
                .listing
                .push((Spacing::Single, cards::text(&deck[index])));
            if matches!(cards::keyword(&card), Some(Keyword::Iod | Keyword::Reel)) {
                self.translation.deck.push(card);
            } else if !matches!(cards::text(&card).trim(), "" | "END") {
                self.error(self.first + index, 1, complaint!(IOD_REEL_CARDS));
            }
        }
    }
}
