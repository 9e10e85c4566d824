//! Central control: the interrupt flip-flops, the interval timer and the four channels.

use simrun_peripherals::Time;

use crate::interrupt::Pending;
use crate::io::{CHANNELS, IoDescriptor, Transfer, Unit, result_cell};
use crate::{Interrupt, Memory, Word};

const TICKS_PER_SECOND: u128 = 60;
/// The timer has six bits, and interrupts when it overflows.
const TICKS_PER_INTERRUPT: u64 = 64;
const NANOS_PER_SECOND: u128 = 1_000_000_000;

fn ticks_at(time: Time) -> u64 {
    (u128::from(time.as_nanos()) * TICKS_PER_SECOND / NANOS_PER_SECOND) as u64
}

/// The first tick after `now` whose number is a multiple of `period`.
pub(super) fn next_tick(now: Time, period: u64) -> Time {
    let tick = (ticks_at(now) / period + 1) * period;
    let nanos = (u128::from(tick) * NANOS_PER_SECOND).div_ceil(TICKS_PER_SECOND);
    u64::try_from(nanos).map_or(Time::NEVER, Time::from_nanos)
}

#[derive(Clone, Debug, Default)]
enum Channel {
    #[default]
    Free,
    Working(Transfer),
    /// Until its interrupt is taken, so that the result descriptor is not overwritten.
    Finished,
}

#[derive(Clone, Debug)]
pub(super) struct CentralControl {
    pub pending: Pending,
    channels: [Channel; CHANNELS],
    /// Units that still work after letting their channel go, and the interrupts they will raise.
    follow_ups: Vec<(Unit, Time, Interrupt)>,
    timer_due: Time,
    /// The earlier of `timer_due` and `next_completion`, kept so that the run loop makes one test.
    pub next_due: Time,
}

impl CentralControl {
    pub fn new(now: Time) -> CentralControl {
        let timer_due = next_tick(now, TICKS_PER_INTERRUPT);
        CentralControl {
            pending: Pending::default(),
            channels: Default::default(),
            follow_ups: Vec::new(),
            timer_due,
            next_due: timer_due,
        }
    }

    fn working(&self) -> impl Iterator<Item = &Transfer> {
        self.channels.iter().filter_map(|channel| match channel {
            Channel::Working(transfer) => Some(transfer),
            _ => None,
        })
    }

    pub fn next_completion(&self) -> Option<Time> {
        let follow_ups = self.follow_ups.iter().map(|&(_, time, _)| time);
        self.working()
            .map(|transfer| transfer.finishes)
            .chain(follow_ups)
            .filter(|&time| time != Time::NEVER)
            .min()
    }

    fn reschedule(&mut self) {
        self.next_due = self
            .timer_due
            .min(self.next_completion().unwrap_or(Time::NEVER));
    }

    pub fn finish_time(&self, channel: u8) -> Option<Time> {
        match self.channels.get(usize::from(channel))? {
            Channel::Working(transfer) => Some(transfer.finishes),
            _ => None,
        }
    }

    /// Lets everything happen that is due by `now`.
    pub fn catch_up(&mut self, memory: &mut Memory, now: Time) {
        if now < self.next_due {
            return;
        }
        if now >= self.timer_due {
            self.pending.raise(Interrupt::Timer);
            self.timer_due = next_tick(now, TICKS_PER_INTERRUPT);
        }
        for (number, channel) in (0..).zip(&mut self.channels) {
            *channel = match std::mem::take(channel) {
                Channel::Working(transfer) if transfer.finishes <= now => {
                    memory[result_cell(number)] = transfer.complete(memory);
                    self.pending.raise(Interrupt::IoFinished(number));
                    Channel::Finished
                }
                unchanged => unchanged,
            };
        }
        for (_, _, interrupt) in self
            .follow_ups
            .extract_if(.., |&mut (_, time, _)| time <= now)
        {
            self.pending.raise(interrupt);
        }
        self.reschedule();
    }

    pub fn take_interrupt(&mut self) -> Option<Interrupt> {
        let interrupt = self.pending.take_first()?;
        if let Interrupt::IoFinished(channel) = interrupt {
            self.channels[usize::from(channel)] = Channel::Free;
        }
        Some(interrupt)
    }

    /// The six bits of the timer, under a seventh that says its interrupt is waiting.
    pub fn read_timer(&self, now: Time) -> Word {
        let overflow = u64::from(self.pending.contains(Interrupt::Timer)) * TICKS_PER_INTERRUPT;
        Word::new(overflow + ticks_at(now) % TICKS_PER_INTERRUPT)
    }

    pub fn free_channel(&self) -> Option<u8> {
        self.channels
            .iter()
            .position(|channel| matches!(channel, Channel::Free))
            .map(|number| number as u8)
    }

    pub fn is_occupied(&self, unit: Unit) -> bool {
        self.working()
            .any(|transfer| transfer.descriptor.unit() == Some(unit))
            || self.follow_ups.iter().any(|&(busy, ..)| busy == unit)
    }

    /// Gives a transfer to a free channel.
    pub fn occupy(&mut self, channel: u8, transfer: Transfer) {
        if let (Some(unit), Some((time, interrupt))) =
            (transfer.descriptor.unit(), transfer.follow_up)
        {
            self.follow_ups.push((unit, time, interrupt));
        }
        self.channels[usize::from(channel)] = Channel::Working(transfer);
        self.reschedule();
    }

    /// The channel and order of a SPO read that waits for the operator.
    pub fn waiting_for_keyboard(&self) -> Option<(u8, IoDescriptor)> {
        (0..)
            .zip(&self.channels)
            .find_map(|(number, channel)| match channel {
                Channel::Working(transfer) if transfer.finishes == Time::NEVER => {
                    Some((number, transfer.descriptor))
                }
                _ => None,
            })
    }
}
