//! `$ SELECT`: input from permanent files in place of the reader.

use std::collections::VecDeque;

use simrun_peripherals::{Card, Time};

use super::scan::Scan;
use crate::catalog::{Path, Permits};
use crate::control::ControlCard;
use crate::files::mass::BLOCK_WORDS;
use crate::files::record::{self, Item};
use crate::reason::{Failure, delete};
use crate::site::Site;

const DEEPEST_NESTING: usize = 10;

/// The files being read, the innermost last.
#[derive(Clone, Debug, Default)]
pub struct Selection(Vec<VecDeque<Card>>);

impl Selection {
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn next_card(&mut self) -> Option<Card> {
        loop {
            match self.0.last_mut()?.pop_front() {
                Some(card) => return Some(card),
                None => self.0.pop(),
            };
        }
    }

    /// Reads the file that the scan has asked for, if any, and says when that is done.
    pub fn open_pending(&mut self, site: &mut Site, scan: &mut Scan) -> Option<Time> {
        let (card, path) = scan.take_selection()?;
        match self.open(site, &scan.job.user(), &card, &path) {
            Ok(done) => Some(done),
            Err(failure) => {
                scan.fail(card.blame(failure));
                Some(site.now())
            }
        }
    }

    fn open(
        &mut self,
        site: &mut Site,
        user: &str,
        select: &ControlCard,
        path: &Path,
    ) -> Result<Time, Failure> {
        if self.depth() == DEEPEST_NESTING {
            return Err(delete::NESTING.because("$ SELECT may be nested ten deep"));
        }
        let file = site.catalog.open(path, user, Permits::READ)?;
        let (mut cards, mut done) = (VecDeque::new(), site.now());
        'file: for block in 0..file.blocks() {
            let words;
            (words, done) = site
                .storage
                .read(done, &file, file.sector_of(block), BLOCK_WORDS);
            for item in record::unblock(words) {
                let card = match item {
                    Item::Record(record) => record.card(),
                    Item::Foreign(_) => None,
                    Item::EndOfFile => break 'file,
                };
                let explanation =
                    || format!("{path} does not hold cards in standard system format");
                let mut card = card.ok_or_else(|| delete::PERMANENT_DATA.because(explanation()))?;
                card.origin.clone_from(&select.card.origin);
                cards.push_back(card);
            }
        }
        self.0.push(cards);
        Ok(done)
    }
}
