//! The decks of a job: each is assembled, compiled or read, and put on the load file.

use simrun_language::assembler::{Place, Problem};
use simrun_map::object::ObjectDeck;
use simrun_map::{Assembly, Message, Options};
use simrun_peripherals::Time;

use super::{Monitor, TIME_TO_CALL_A_COMPONENT};
use crate::glossary::{card, complaint};
use crate::ibjob::card::ControlCard;
use crate::ibjob::loader::Deck;
use crate::ibjob::options::{self, JobOptions};

const TIME_PER_STATEMENT: Time = Time::from_millis(20);
const TIME_PER_CARD_COMPILED: Time = Time::from_millis(50);
const LONGEST_DECK_NAME: usize = 6;

/// The cards that follow `$IBMAP` or `$IBFTC`, and what that card says.
struct Source {
    place: Place,
    first: usize,
    cards: Vec<String>,
    options: Options,
    punch: bool,
}

impl Source {
    fn in_job(&self, place: &Place) -> Place {
        Place {
            card: self.first + place.card,
            ..*place
        }
    }
}

impl Monitor<'_> {
    /// Checks the card that begins a deck, and gives the deck's name.
    fn begin_deck(&mut self, card: &ControlCard) -> String {
        self.decks_read += 1;
        if self.options.is_none() {
            self.report
                .error(card.operation.problem(complaint!(IBJOB_CARD_COME)));
            self.options = Some(JobOptions::default());
        }
        if card.deck_name.len() > LONGEST_DECK_NAME {
            let message = complaint!(DECK_NAME_MOST);
            self.report.error(card.deck_name.problem(message));
        }
        match card.deck_name.slice(0..LONGEST_DECK_NAME).text() {
            name if name.is_empty() => format!("DECK{}", self.decks_read % 100),
            name => name,
        }
    }

    pub(super) fn assemble(&mut self, card: &ControlCard) {
        let Some(source) = self.take_source(card) else {
            return;
        };
        let mut assembly =
            simrun_map::assemble(&source.cards, &source.options, &mut self.report.pages);
        self.end_listing(&source, std::mem::take(&mut assembly.messages));
        if let Some(deck) = self.accept(&source, assembly) {
            deck.is_map_source = true;
        }
    }

    pub(super) fn compile(&mut self, card: &ControlCard) {
        let Some(source) = self.take_source(card) else {
            return;
        };
        let compilation =
            simrun_fortran7090::compile(&source.cards, &source.options, &mut self.report.pages);
        self.end_listing(&source, compilation.messages);
        self.time += TIME_PER_CARD_COMPILED * source.cards.len() as u64;
        self.translation_failed |= compilation.assemblies.is_empty();
        self.subprogram_decks += usize::from(!compilation.has_main_program);
        for assembly in compilation.assemblies {
            self.accept(&source, assembly);
        }
    }

    fn take_source(&mut self, card: &ControlCard) -> Option<Source> {
        let name = self.begin_deck(card);
        if self.options.as_ref().is_some_and(|options| !options.source) {
            self.report
                .error(card.operation.problem(complaint!(SOURCE_DECK_CANNOT)));
        }
        let (options, punch) = options::assembly(card, name, &mut self.report);
        let first = self.next;
        let cards = self.take_body();
        if cards.is_empty() {
            self.translation_failed = true;
            self.report
                .error(card.operation.problem(complaint!(NO_PROGRAM_FOLLOWS)));
            return None;
        }
        Some(Source {
            place: card.place(),
            first,
            cards,
            options,
            punch,
        })
    }

    fn end_listing(&mut self, source: &Source, messages: Vec<Message>) {
        self.report.pages.subheading.clear();
        self.report.pages.space();
        for Message { severity, problem } in messages {
            let problem = source.in_job(&problem.place).problem(problem.message);
            self.report.diagnose(severity, problem);
        }
    }

    /// Punches a deck and puts it on the load file.
    fn accept(&mut self, source: &Source, assembly: Assembly) -> Option<&mut Deck> {
        self.time += TIME_TO_CALL_A_COMPONENT + TIME_PER_STATEMENT * assembly.statements as u64;
        let Some(object) = assembly.deck else {
            self.translation_failed = true;
            return None;
        };
        if source.punch {
            self.punched.extend(object.punch());
        }
        let [virtual_places, entry_places, file_places] = [
            assembly.virtual_places,
            assembly.entry_places,
            assembly.file_places,
        ]
        .map(|places| places.iter().map(|place| source.in_job(place)).collect());
        self.load_file.decks.push(Deck {
            virtual_places,
            entry_places,
            file_places,
            map: assembly.map.after_cards(source.first, source.cards.len()),
            ..Deck::new(object, source.place)
        });
        self.load_file.decks.last_mut()
    }

    pub(super) fn read_object(&mut self, card: &ControlCard) {
        let name = self.begin_deck(card);
        options::check_object(card, &mut self.report);
        let mut files = Vec::new();
        while self.next_is(card!(FILE))
            && let Some(file_card) = self.take_control_card()
        {
            files.extend(self.file(&file_card));
        }
        let first = self.next;
        for part in [card!(FDICT), card!(TEXT), card!(CDICT), card!(DKEND)] {
            self.take_body();
            self.next += usize::from(self.next_is(part));
        }
        match ObjectDeck::read(&self.cards[first..self.next]) {
            Ok(object) => {
                let (files, file_places) = files.into_iter().unzip();
                let object = ObjectDeck {
                    name,
                    files,
                    ..object
                };
                self.load_file.decks.push(Deck {
                    file_places,
                    ..Deck::new(object, card.place())
                });
            }
            Err(Problem { place, message }) => {
                let card = (first + place.card).min(self.next - 1);
                self.report
                    .error(Place { card, ..place }.problem(format!("deck {name}: {message}")));
            }
        }
    }
}
