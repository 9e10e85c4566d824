//! The card punch.

use std::sync::Arc;

use super::Mechanism;
use crate::{Card, Time};

#[derive(Clone, Debug)]
pub struct CardPunch {
    card_time: Time,
    stacker: Arc<Vec<Card>>,
    mechanism: Mechanism,
}

impl CardPunch {
    pub fn new(cards_per_minute: u64) -> Self {
        Self {
            card_time: Time::per_minute(cards_per_minute),
            stacker: Arc::default(),
            mechanism: Mechanism::default(),
        }
    }

    /// Punches a card and says when it is in the stacker.
    pub fn punch(&mut self, now: Time, card: Card) -> Time {
        Arc::make_mut(&mut self.stacker).push(card);
        self.mechanism.occupy(now, self.card_time)
    }

    /// Every card punched so far.
    pub fn cards(&self) -> &[Card] {
        &self.stacker
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }
}
