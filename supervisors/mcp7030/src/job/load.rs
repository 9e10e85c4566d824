//! From an object deck to a program in storage: the "resume load" part of MCP.

use std::collections::VecDeque;

use simrun_ibm7030::BitAddress;
use simrun_ibm7030::binary::BinaryCard;
use simrun_peripherals::{Card, Time};
use simrun_supervisor::Status;

use super::assign::Assignment;
use super::{Job, Next, Phase};
use crate::cards::iod::{self, Form};
use crate::cards::job::{LOWEST_WORD, limits};
use crate::cards::reject::{Reason, Reject};
use crate::cards::{self, Keyword};
use crate::glossary::abort;
use crate::input::Slot;
use crate::loader::Loader;
use crate::output::records::Spacing;
use crate::program::Program;
use crate::site::Site;

pub const UNREADABLE: &str = "a record of the input tape that holds this job cannot be read";
/// An estimate.
const LOADING_TIME_PER_CARD: Time = Time::from_millis(1);

/// Whether the card may stand among those that describe a program, ahead of the program itself.
pub fn is_heading(card: &Card) -> bool {
    let keyword = cards::keyword(card);
    cards::is_t_card(card) || matches!(keyword, Some(Keyword::Lim | Keyword::Iod | Keyword::Reel))
}

impl Job {
    pub(super) fn define_and_load(&mut self, site: &mut Site) -> Next {
        if self.needs_bss() {
            let linked = self.link_and_load(site);
            return linked.map_err(|reject| self.refuse(site, reject, Status::Rejected));
        }
        let defined = self.define(site);
        let mut program = defined.map_err(|reject| self.refuse(site, reject, Status::Rejected))?;
        for word in LOWEST_WORD..program.limits.end {
            site.processor.storage.set_word(word, 0);
        }
        match self.load(site, &mut program.loader) {
            Ok(entry) => Ok(Phase::Loading(program, entry)),
            Err(reject) => {
                program.units.release(site, &self.name, false);
                Err(self.refuse(site, reject, Status::Rejected))
            }
        }
    }

    /// Takes the next card for the loader, and allows for the time to read and load it.
    pub(super) fn next_binary_card(&mut self) -> Result<Option<Slot>, Reject> {
        let Some(slot) = self.binary_cards().pop_front() else {
            return Ok(None);
        };
        self.resume_at = self.resume_at.max(slot.ready) + LOADING_TIME_PER_CARD;
        if !slot.is_readable {
            return Err(self.unreadable());
        }
        Ok(Some(slot))
    }

    fn binary_cards(&mut self) -> &mut VecDeque<Slot> {
        self.object.as_mut().unwrap_or(&mut self.cards)
    }

    /// Reads the LIM, IOD and REEL cards, and assigns the units. T cards stay for the loader.
    fn define(&mut self, site: &mut Site) -> Result<Box<Program>, Reject> {
        let deck = self.binary_cards();
        let count = deck
            .iter()
            .take_while(|slot| is_heading(&slot.card))
            .count();
        let heading = deck.drain(..count);
        let (t_cards, heading): (Vec<_>, Vec<_>) = heading.partition(|s| cards::is_t_card(&s.card));
        let first = heading.first().or(deck.front()).map(|s| s.card.clone());
        t_cards.into_iter().rev().for_each(|t| deck.push_front(t));

        let no_deck = || Reason::LimCard.because(self.complain("the job has no binary deck"));
        let mut lim_card = first.ok_or_else(no_deck)?;
        if self.object.is_some() && cards::keyword(&lim_card) != Some(Keyword::Lim) {
            let message = "a relocatable program has no limits until ORIGIN places it";
            return Err(Reason::LimCard.because(self.complain(message)));
        }
        let limits = limits(&lim_card)?;
        let is_lim = |slot: &&Slot| cards::keyword(&slot.card) == Some(Keyword::Lim);
        if let Some(second) = heading.iter().skip(1).find(is_lim) {
            let diagnostic = cards::complain(&second.card, "a job has only one LIM card");
            return Err(Reason::LimCard.because(diagnostic));
        }
        let iods = iod::read_all(heading.iter().map(|slot| &slot.card), Form::Object)?;
        if self.object.is_some() {
            lim_card = self.job_card.clone().unwrap_or(lim_card);
        }
        let units = Assignment::new(site, iods, &limits, &lim_card, &self.name)?;
        for (index, slot) in heading.iter().skip(1).enumerate() {
            let spacing = if index == 0 {
                Spacing::Double
            } else {
                Spacing::Single
            };
            site.output.print(spacing, &cards::text(&slot.card));
        }
        Ok(Box::new(Program::new(limits, units)))
    }

    /// When the input program will have the cards up to the next branch card.
    pub fn section_ready(&mut self) -> Time {
        let is_branch =
            |slot: &&Slot| matches!(BinaryCard::read(&slot.card, 0), Some(BinaryCard::Branch(_)));
        let deck = self.binary_cards();
        let last = deck.iter().find(is_branch).or(deck.back());
        last.map_or(Time::ZERO, |slot| slot.ready)
    }

    /// Loads up to a branch card, and answers with its address.
    pub fn load(&mut self, site: &mut Site, loader: &mut Loader) -> Result<BitAddress, Reject> {
        self.resume_at = self.resume_at.max(site.now());
        while let Some(slot) = self.next_binary_card()? {
            let loaded = loader.take(&slot.card, &mut site.processor.storage)?;
            if loaded.is_printed {
                site.output.print(Spacing::Single, &cards::text(&slot.card));
            }
            if self.object.is_none() {
                self.sources.note_binary(&slot.card, &loaded.bits);
            }
            if let Some(entry) = loaded.entry {
                self.sources.end_load();
                return Ok(entry);
            }
        }
        let lines = vec![abort!(NO_BRANCH_CARD_CURRENT).to_owned()];
        let message = "the binary deck ends without the branch card that END or TLB punches";
        Err(Reject::new(lines, self.complain(message)))
    }

    pub(super) fn unreadable(&self) -> Reject {
        let lines = vec![abort!(JOB_CANNOT_RUN_BECAUSE).to_owned()];
        Reject::new(lines, self.complain(UNREADABLE))
    }
}
