//! Simulated time, and the interval timer and time clock that one oscillator steps.

use simrun_peripherals::Time;

use super::Processor;
use crate::Indicator;
use crate::storage::{location, register};

const PULSES_PER_SECOND: u128 = 1024;
const SECOND: u128 = Time::from_secs(1).as_nanos() as u128;
const TIMER_CYCLE: u64 = 1 << register::INTERVAL_TIMER.length;

fn time_of_pulse(pulse: u64) -> u64 {
    let time = (u128::from(pulse) * SECOND).div_ceil(PULSES_PER_SECOND);
    time.try_into().unwrap_or(u64::MAX)
}

impl Processor {
    pub fn now(&self) -> Time {
        Time::from_nanos(self.nanoseconds)
    }

    /// Lets time pass with no instruction carried out. The clocks run on.
    pub fn wait_until(&mut self, time: Time) {
        self.nanoseconds = self.nanoseconds.max(time.as_nanos());
        self.count_pulses();
    }

    /// In 1,024ths of a second.
    pub fn timer(&self) -> u32 {
        register::INTERVAL_TIMER.get(self.storage.word(location::CLOCKS)) as u32
    }

    pub fn set_timer(&mut self, value: u32) {
        self.set_register(location::CLOCKS, register::INTERVAL_TIMER, value.into());
    }

    /// When the interval timer will next go from one to zero.
    pub fn time_signal_at(&self) -> Time {
        Time::from_nanos(time_of_pulse(self.pulses + self.pulses_to_signal()))
    }

    fn pulses_to_signal(&self) -> u64 {
        match self.timer() {
            0 => TIMER_CYCLE,
            timer => timer.into(),
        }
    }

    #[inline]
    pub(super) fn spend(&mut self, nanoseconds: u64) {
        self.nanoseconds = self.nanoseconds.saturating_add(nanoseconds);
    }

    pub(super) fn next_pulse(&self) -> u64 {
        time_of_pulse(self.pulses + 1)
    }

    pub(super) fn count_pulses(&mut self) {
        let due = (u128::from(self.nanoseconds) * PULSES_PER_SECOND / SECOND) as u64 - self.pulses;
        if due == 0 {
            return;
        }
        if due >= self.pulses_to_signal() {
            self.raise(Indicator::TS);
        }
        let clocks = self.storage.word(location::CLOCKS);
        let timer = register::INTERVAL_TIMER.place(u64::from(self.timer()).wrapping_sub(due));
        let clock = register::TIME_CLOCK.place(register::TIME_CLOCK.get(clocks) + due);
        self.storage.set_word(location::CLOCKS, timer | clock);
        self.pulses += due;
    }
}
