//! LDCNTRL/DISK, which copies the file CONTROL/DECK to disk as numbered decks, or to a tape.

use std::sync::LazyLock;

use simrun_b5500::object::Disposition;
use simrun_peripherals::Card;
use simrun_supervisor::{Diagnostic, Severity};

use super::pseudo::CARD_WORDS;
use super::{image, is_end_card, point_at, punched, statement_text};
use crate::files::{File, Found, Kind, Layout, Motion};
use crate::glossary::message;
use crate::job::Served;
use crate::name::{FileId, to_characters, to_words};
use crate::resources::Task;

pub static LOADER: LazyLock<FileId> = LazyLock::new(|| FileId::new("LDCNTRL", "DISK"));
pub static CONTROL_DECK: LazyLock<FileId> = LazyLock::new(|| FileId::new("CONTROL", "DECK"));

const MOST_CARDS: usize = 12_000;

#[derive(Clone, Debug)]
pub struct Loader {
    source: File,
    /// The tape that is being written, unless the decks go to disk.
    copy: Option<File>,
    /// Read, and not yet stored.
    cards: Vec<Card>,
    /// The console's words for why the deck that is being read will be dropped.
    flaw: Option<&'static str>,
    is_at_end: bool,
}

impl Loader {
    pub fn new(to_tape: bool) -> Self {
        let file = || {
            File::new(
                "DECK".into(),
                *CONTROL_DECK,
                Kind::Tape,
                Layout::unblocked(CARD_WORDS),
            )
        };
        Self {
            source: file(),
            copy: to_tape.then(file),
            cards: Vec::new(),
            flaw: None,
            is_at_end: false,
        }
    }

    /// Reads a card or stores what has been read, and says whether the work is done.
    pub fn step(&mut self, task: &mut Task) -> Served<bool> {
        if let (Some(copy), Some(card)) = (&mut self.copy, self.cards.last()) {
            if !copy.write(task, &to_words(&image(card)), Motion::SINGLE)? {
                return Err(copy.full_failure().into());
            }
            self.cards.clear();
        } else if self
            .cards
            .last()
            .is_some_and(|card| self.is_at_end || is_end_card(card))
        {
            self.end_deck(task)?;
        } else if self.is_at_end {
            if let Some(copy) = &mut self.copy {
                copy.close(task, Disposition::LockRelease)?;
            }
            return Ok(true);
        } else {
            self.read_card(task)?;
        }
        Ok(false)
    }

    fn read_card(&mut self, task: &mut Task) -> Served {
        match self.source.read(task, false)? {
            Found::Record(words) => {
                let card = self
                    .source
                    .last_card
                    .take()
                    .unwrap_or_else(|| punched(&to_characters(&words)));
                if self.copy.is_some() || !self.cards.is_empty() || !card.is_blank() {
                    self.cards.push(card);
                }
            }
            Found::ParityError if self.copy.is_some() || self.source.has_stopped(task) => {
                return Err(self.source.parity_failure().into());
            }
            Found::ParityError => self.flaw = Some(message!(READ_ERROR_FOR)),
            Found::End => self.is_at_end = true,
        }
        Ok(())
    }

    fn end_deck(&mut self, task: &mut Task) -> Served {
        let too_long = (self.cards.len() > MOST_CARDS).then_some(message!(MORE_12000_CARDS));
        match self.flaw.take().or(too_long) {
            None => task.store_deck(&self.cards)?,
            Some(flaw) => {
                let first = &self.cards[0];
                task.mcp.say(format!("{flaw} {}", statement_text(first)));
                let warning =
                    Diagnostic::new(Severity::Warning, format!("a deck was dropped: {flaw} it"));
                task.diagnose(point_at(warning, first));
            }
        }
        self.cards.clear();
        Ok(())
    }

    pub fn abandon(&mut self, task: &mut Task) {
        self.source.abandon(task);
        if let Some(copy) = &mut self.copy {
            copy.abandon(task);
        }
    }
}
