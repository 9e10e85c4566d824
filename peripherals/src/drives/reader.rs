//! The card reader.

use std::sync::Arc;

use super::Mechanism;
use crate::{Feed, Time};

#[derive(Clone, Debug)]
pub struct CardReader {
    card_time: Time,
    hopper: Arc<Vec<Feed>>,
    next: usize,
    mechanism: Mechanism,
}

impl CardReader {
    pub fn new(cards_per_minute: u64) -> Self {
        Self {
            card_time: Time::per_minute(cards_per_minute),
            hopper: Arc::default(),
            next: 0,
            mechanism: Mechanism::default(),
        }
    }

    /// Puts a deck behind whatever is waiting.
    pub fn stack(&mut self, deck: impl IntoIterator<Item = Feed>) {
        Arc::make_mut(&mut self.hopper).extend(deck);
    }

    /// What is still in the hopper, next first.
    pub fn waiting(&self) -> &[Feed] {
        &self.hopper[self.next..]
    }

    /// Whether the hopper holds anything.
    pub fn is_ready(&self) -> bool {
        !self.waiting().is_empty()
    }

    /// The next card or end-of-file signal and when it has been read; `None` if the hopper is empty.
    pub fn read(&mut self, now: Time) -> Option<(Feed, Time)> {
        let feed = self.waiting().first()?.clone();
        self.next += 1;
        Some((feed, self.mechanism.occupy(now, self.card_time)))
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }
}
