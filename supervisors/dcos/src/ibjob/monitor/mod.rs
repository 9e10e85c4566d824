//! The IBJOB monitor: reads control cards, and hands the decks that they bring to the loader.

mod decks;

use simrun_ibm7090::character::CARD_CODE;
use simrun_language::assembler::Place;
use simrun_map::object::FileCard;
use simrun_peripherals::{Card, Time};

use super::card::ControlCard;
use super::loader::{self, LoadFile};
use super::options::JobOptions;
use super::report::Report;
use super::{Context, Outcome, Processed};
use crate::glossary::{abort, card, complaint, message};

/// What the 7090 is charged. No source gives IBJOB's speed.
const TIME_TO_CALL_A_COMPONENT: Time = Time::from_millis(500);
const TIME_PER_WORD_LOADED: Time = Time::from_micros(500);

/// Cards that belong to the system monitor, or that end the decks.
const NOT_OURS: [&str; 6] = [
    card!(DATA),
    card!(EOF),
    card!(EXECUTE),
    card!(IBSYS),
    card!(JOB),
    card!(STOP),
];

/// Processes one `$IBJOB` card and its decks.
pub fn process(cards: &[Card], context: &Context) -> Processed {
    let mut monitor = Monitor {
        cards,
        context,
        next: 0,
        options: None,
        report: Report::default(),
        load_file: LoadFile::default(),
        punched: Vec::new(),
        decks_read: 0,
        subprogram_decks: 0,
        translation_failed: false,
        time: TIME_TO_CALL_A_COMPONENT,
    };
    monitor.set_title(context.title);
    monitor.report.pages.line(message!(IBJOB_HAS_CONTROL));
    monitor.read_cards();
    let outcome = monitor.load();
    let (listing, diagnostics) = monitor.report.finish();
    Processed {
        consumed: monitor.next,
        listing,
        punched: monitor.punched,
        diagnostics,
        outcome,
        time: monitor.time,
    }
}

struct Monitor<'a> {
    cards: &'a [Card],
    context: &'a Context<'a>,
    next: usize,
    /// `None` until the `$IBJOB` card.
    options: Option<JobOptions>,
    report: Report,
    load_file: LoadFile,
    punched: Vec<Card>,
    decks_read: usize,
    /// How many of those are FORTRAN with no main program.
    subprogram_decks: usize,
    translation_failed: bool,
    time: Time,
}

impl Monitor<'_> {
    fn set_title(&mut self, title: &str) {
        self.report.pages.heading = format!("{:11}{title:<60.60}{:<36}", "", self.context.date);
    }

    fn text(&self, card: usize) -> Option<String> {
        self.cards.get(card).map(|card| CARD_CODE.text(card))
    }

    fn control_card(&self, card: usize) -> Option<ControlCard> {
        ControlCard::parse(&self.text(card)?, card)
    }

    fn next_is(&self, operation: &str) -> bool {
        self.control_card(self.next)
            .is_some_and(|card| card.operation.is(operation))
    }

    /// Lists and takes the next card, if it is a control card, with its `$ETC` cards.
    fn take_control_card(&mut self) -> Option<ControlCard> {
        let mut card = self.control_card(self.next)?;
        let first = self.next;
        self.next += 1;
        while let Some(more) = self
            .control_card(self.next)
            .filter(|more| more.operation.is(card!(ETC)))
        {
            card.continue_with(&more);
            self.next += 1;
        }
        for listed in &self.cards[first..self.next] {
            self.report.pages.line(CARD_CODE.text(listed));
        }
        Some(card)
    }

    /// Takes the cards up to the next with a dollar sign in column 1.
    fn take_body(&mut self) -> Vec<String> {
        let texts = self.cards[self.next..]
            .iter()
            .map(|card| CARD_CODE.text(card));
        let body: Vec<_> = texts.take_while(|text| !text.starts_with('$')).collect();
        self.next += body.len();
        body
    }

    fn read_cards(&mut self) {
        while self.next < self.cards.len() {
            let is_another_job = self.options.is_some() && self.next_is(card!(IBJOB));
            if is_another_job || NOT_OURS.iter().any(|operation| self.next_is(operation)) {
                break;
            }
            match self.take_control_card() {
                Some(card) => self.obey(&card),
                None => self.pass_stray_cards(),
            }
        }
    }

    fn pass_stray_cards(&mut self) {
        let first = self.next;
        if let Some(offset) = self
            .take_body()
            .iter()
            .position(|text| !text.trim().is_empty())
        {
            let message = complaint!(CARD_NO_DECK);
            self.report.error(
                Place {
                    card: first + offset,
                    column: 1,
                }
                .problem(message),
            );
        }
    }

    fn obey(&mut self, card: &ControlCard) {
        let operation = card.operation.text();
        match operation.as_str() {
            _ if operation.starts_with(card!(REMARK)) => {}
            card!(ID) | card!(PAUSE) => {}
            card!(TITLE) => self.title(card),
            card!(IBJOB) => self.options = Some(JobOptions::parse(card, &mut self.report)),
            card!(IBMAP) => self.assemble(card),
            card!(IBFTC) => self.compile(card),
            card!(IBLDR) => self.read_object(card),
            card!(IBREL) => self
                .options
                .iter_mut()
                .for_each(|options| options.source = false),
            card!(FILE) => {
                let file = self.file(card);
                self.load_file.files.extend(file);
            }
            card!(ENTRY) | card!(NAME) | card!(USE) | card!(OMIT) | card!(SIZE) => {
                if let Err(problem) = self.load_file.directives.add(card) {
                    self.report.error(problem);
                }
            }
            card!(ORIGIN) | card!(INCLUDE) => {
                let message = complaint!(OVERLAYS_NOT_PROVIDED);
                self.report.warn(card.operation.problem(message));
            }
            card!(IBCBC)
            | card!(IBDBL)
            | card!(IBDBC)
            | card!(IEDIT)
            | card!(OEDIT)
            | card!(EDIT)
            | card!(POOL)
            | card!(GROUP)
            | card!(LABEL) => {
                self.refuse(card, "is not provided");
            }
            _ => self.refuse(card, "is not a control card that IBJOB expects here"),
        }
    }

    fn refuse(&mut self, card: &ControlCard, why: &str) {
        self.report.error(
            card.operation
                .problem(format!("{} {why}", card.operation.text())),
        );
        self.take_body();
    }

    fn title(&mut self, card: &ControlCard) {
        let text = self.text(card.place().card).unwrap_or_default();
        let title: String = text.chars().take(72).skip(card.operation.len()).collect();
        self.set_title(title.trim());
        self.report.pages.eject();
    }

    fn file(&mut self, card: &ControlCard) -> Option<(FileCard, Place)> {
        let file = FileCard::parse(&card.variable.text());
        if file.is_none() {
            let message = complaint!(FILE_NEEDS_NAME);
            self.report.error(card.variable.problem(message));
        }
        Some((file?, card.variable.place()))
    }

    fn load(&mut self) -> Outcome {
        let options = self.options.take().unwrap_or_default();
        if self.decks_read == 0 && !self.report.failed {
            let last = Place {
                card: self.next.saturating_sub(1),
                column: 1,
            };
            self.report.error(last.problem(complaint!(IBJOB_WAS_GIVEN)));
        }
        if self.translation_failed {
            return self.suppress("LOADING", Outcome::TranslationErrors);
        }
        if options.go
            && self.subprogram_decks == self.decks_read
            && let Some(deck) = self.load_file.decks.first()
        {
            let message = complaint!(NO_MAIN_PROGRAM);
            self.report.error(deck.place.problem(message));
        }
        if self.report.failed {
            return self.suppress("LOADING", Outcome::LoadErrors);
        }
        if !options.loads() {
            return Outcome::NoGo;
        }
        let words: usize = self
            .load_file
            .decks
            .iter()
            .map(|deck| deck.object.text.len())
            .sum();
        self.time += TIME_TO_CALL_A_COMPONENT + TIME_PER_WORD_LOADED * words as u64;
        match loader::load(
            std::mem::take(&mut self.load_file),
            &options,
            &mut self.report,
        ) {
            None if self.report.has_misspelling => {
                self.suppress("EXECUTION", Outcome::TranslationErrors)
            }
            None => self.suppress("EXECUTION", Outcome::LoadErrors),
            Some(program) if options.go => Outcome::Go(program),
            Some(_) => Outcome::NoGo,
        }
    }

    fn suppress(&mut self, what: &str, outcome: Outcome) -> Outcome {
        self.report.pages.line(abort!(HAS_BEEN_SUPPRESSED, what));
        outcome
    }
}
