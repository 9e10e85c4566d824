//! Fetching and storing as a program does: address monitoring, and what each register accepts
//! (the manual, pages 31 to 38).

use super::{Processor, Step, Suppressed, timing};
use crate::storage::{location, register};
use crate::word::{HALF_WORD_BITS, WORD_BITS};
use crate::{BitAddress, Indicator, Word, instruction};

/// Words of main storage that may be used without further thought.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Window {
    first: u32,
    length: u32,
}

impl Window {
    #[inline]
    fn contains(self, word: u32) -> bool {
        word.wrapping_sub(self.first) < self.length
    }

    /// Whether it has the next word too, which a field or an instruction may reach.
    #[inline]
    fn contains_pair(self, word: u32) -> bool {
        self.contains(word) && self.contains(word + 1)
    }
}

#[inline]
pub(super) fn last_word(address: BitAddress, length: u32) -> u32 {
    (address.bits() + length - 1) / WORD_BITS
}

/// The bits of a word that a program can change.
fn writable(word: u32) -> Word {
    match word {
        location::ZERO
        | location::MAINTENANCE
        | location::CHANNEL_ADDRESS
        | location::OTHER_CPU => 0,
        location::CLOCKS => !register::TIME_CLOCK.mask(),
        location::INTERRUPT_ADDRESS => register::INTERRUPT_ADDRESS.mask(),
        location::BOUNDARIES => {
            register::UPPER_BOUNDARY.mask()
                | register::LOWER_BOUNDARY.mask()
                | register::BOUNDARY_CONTROL.mask()
        }
        location::COUNTS => register::LEFT_ZEROS_COUNT.mask() | register::ALL_ONES_COUNT.mask(),
        location::SIGN_BYTE => register::SIGN_BYTE.mask(),
        location::INDICATORS => register::WRITABLE_INDICATORS.mask(),
        location::MASK => register::WRITABLE_MASK.mask(),
        _ => Word::MAX,
    }
}

impl Processor {
    /// `lower` is the first word inside the boundaries, and `upper` the first word past them.
    pub fn set_bounds(&mut self, lower: u32, upper: u32, protect_outside: bool) {
        let word = register::UPPER_BOUNDARY.place(upper.into())
            | register::LOWER_BOUNDARY.place(lower.into())
            | register::BOUNDARY_CONTROL.place(protect_outside.into());
        self.storage.set_word(location::BOUNDARIES, word);
    }

    fn bounds(&self) -> (u32, u32, bool) {
        let word = self.storage.word(location::BOUNDARIES);
        let [lower, upper] =
            [register::LOWER_BOUNDARY, register::UPPER_BOUNDARY].map(|bits| bits.get(word) as u32);
        (lower, upper, register::BOUNDARY_CONTROL.is_set(word))
    }

    /// Works out again what depends on the mask, the boundaries and `enabled`.
    pub(super) fn refresh(&mut self) {
        let mask = self.storage.word(location::MASK) & register::WRITABLE_MASK.mask()
            | register::ALWAYS_MASKED_ON.mask();
        self.storage.set_word(location::MASK, mask);
        self.interrupting = if self.enabled || self.interrupt_admitted {
            mask
        } else {
            0
        };
        let size = self.storage.size();
        let (first, end) = match self.bounds() {
            _ if !self.enabled => (0, size),
            (lower, upper, true) => (lower, upper),
            (lower, upper, false) if upper <= lower => (0, size),
            (lower, _, false) if self.counter.word() < lower => (0, lower),
            (_, upper, false) => (upper, size),
        };
        let first = first.max(location::MAIN);
        self.open = Window {
            first,
            length: end.min(size).saturating_sub(first),
        };
    }

    fn is_protected(&self, word: u32) -> bool {
        let (lower, upper, protect_outside) = self.bounds();
        self.enabled
            && match word {
                location::CLOCKS..=location::BOUNDARIES => true,
                ..location::MAIN => false,
                _ => (lower..upper).contains(&word) != protect_outside,
            }
    }

    /// `alarm` is DS, DF or IF. One that is masked off is turned on, but suppresses nothing.
    #[inline]
    pub(super) fn monitor(&mut self, word: u32, alarm: Indicator) -> Step {
        if self.open.contains(word) {
            Ok(())
        } else {
            self.monitor_closely(word, alarm)
        }
    }

    #[cold]
    fn monitor_closely(&mut self, word: u32, alarm: Indicator) -> Step {
        if word >= self.storage.size() || (alarm == Indicator::IF && word < location::MAIN) {
            return self.suppress(Indicator::AD);
        }
        if !self.is_protected(word) {
            return Ok(());
        }
        self.raise(alarm);
        if self.interrupting & alarm.bit() == 0 {
            Ok(())
        } else {
            Err(Suppressed)
        }
    }

    #[inline(always)]
    pub(super) fn monitor_field(
        &mut self,
        address: BitAddress,
        length: u32,
        alarm: Indicator,
    ) -> Step {
        if self.open.contains_pair(address.word()) {
            return Ok(());
        }
        self.monitor_field_closely(address, length, alarm)
    }

    #[cold]
    fn monitor_field_closely(
        &mut self,
        address: BitAddress,
        length: u32,
        alarm: Indicator,
    ) -> Step {
        for word in address.word()..=last_word(address, length) {
            if alarm == Indicator::DS {
                self.monitor_store(word)?
            } else {
                self.monitor(word, alarm)?
            }
        }
        Ok(())
    }

    /// Only a part of an index may be stored in the interval timer, and nothing in the clock.
    #[inline(always)]
    pub(super) fn monitor_store(&mut self, word: u32) -> Step {
        if word == location::CLOCKS {
            self.raise(Indicator::AD);
            return self.monitor(word, Indicator::DS).and(Err(Suppressed));
        }
        self.monitor(word, Indicator::DS)
    }

    /// Steps the counter, even past an instruction that may not be fetched.
    #[inline(always)]
    pub(super) fn fetch_instruction(&mut self) -> Step<Word> {
        let address = self.counter;
        let instruction = self.storage.instruction(address);
        // Two arms, and not a computed length, so that the host can fetch ahead.
        let monitored = if instruction::is_full_length(instruction) {
            self.counter = address.plus(WORD_BITS);
            self.monitor_field(address, WORD_BITS, Indicator::IF)
        } else {
            self.counter = address.plus(HALF_WORD_BITS);
            self.monitor(address.word(), Indicator::IF)
        };
        if monitored.is_err() {
            self.instructions += 1;
            self.spend(timing::BRANCH);
            return Err(Suppressed);
        }
        Ok(instruction)
    }

    #[inline]
    pub(super) fn fetch_word(&mut self, word: u32) -> Step<Word> {
        self.monitor(word, Indicator::DF)?;
        Ok(self.storage.word(word))
    }

    /// At the left of a word.
    #[inline]
    pub(super) fn fetch_half_word(&mut self, address: BitAddress) -> Step<Word> {
        Ok(self.fetch_word(address.word())? << address.bit())
    }

    #[inline]
    pub(super) fn store_word(&mut self, word: u32, value: Word) -> Step {
        self.monitor_store(word)?;
        self.write_word(word, value);
        Ok(())
    }

    /// For a store that has been monitored.
    #[inline(always)]
    pub(super) fn write_word(&mut self, word: u32, value: Word) {
        if word >= location::REMAINDER {
            self.storage.set_word(word, value);
        } else {
            self.write_register(word, value);
        }
    }

    fn write_register(&mut self, word: u32, value: Word) {
        let kept = self.storage.word(word) & !writable(word);
        self.storage.set_word(word, kept | value & writable(word));
        if matches!(word, location::BOUNDARIES | location::MASK) {
            self.refresh();
        }
    }

    /// For a store that has been monitored.
    #[inline]
    pub(super) fn write_field(&mut self, address: BitAddress, length: u32, value: u64) {
        let [first, second] = self.storage.with_field(address, length, value);
        self.write_word(address.word(), first);
        if last_word(address, length) != address.word() {
            self.write_word(address.word() + 1, second);
        }
    }
}
