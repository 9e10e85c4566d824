//! The line printer and its tape-controlled carriage.

use super::Mechanism;
use crate::{Paper, Time};

/// Impressions on one line beyond these count as lines, or overprinting would meet no limit.
const FREE_IMPRESSIONS: usize = 16;

/// The paper loop that tells the carriage where the lines of a form lie.
#[derive(Clone, Copy, Debug)]
pub struct CarriageTape {
    pub lines_per_page: usize,
    /// The holes, as (channel, line), lines counted from 1.
    pub punches: &'static [(u8, usize)],
}

impl CarriageTape {
    /// Eleven-inch forms at six lines to the inch: channel 1 on the first line that is printed,
    /// channel 12 on the sixtieth.
    pub const STANDARD: Self = Self {
        lines_per_page: 66,
        punches: &[(1, 1), (12, 60)],
    };
}

#[derive(Clone, Copy, Debug)]
pub struct PrinterSpeed {
    /// The rating at single spacing.
    pub lines_per_minute: u64,
    /// The paper speed over each line after the first of a space or skip.
    pub skipped_lines_per_second: u64,
}

#[derive(Clone, Debug)]
pub struct Printer {
    speed: PrinterSpeed,
    carriage: CarriageTape,
    paper: Paper,
    /// Lines that the paper has moved since the top of the first page.
    position: usize,
    /// The position before the latest motion.
    previous: usize,
    /// On the present line.
    impressions: usize,
    excess_impressions: usize,
    mechanism: Mechanism,
    /// The lines printed since [`Self::begin_copying`].
    copies: Option<Vec<String>>,
}

impl Printer {
    pub fn new(speed: PrinterSpeed, carriage: CarriageTape) -> Self {
        Self {
            speed,
            carriage,
            paper: Paper::default(),
            position: 0,
            previous: 0,
            impressions: 0,
            excess_impressions: 0,
            mechanism: Mechanism::default(),
            copies: None,
        }
    }

    /// Keeps a copy of each line from now on, so that a supervisor can tell whose it is.
    pub fn begin_copying(&mut self) {
        self.copies.get_or_insert_default();
    }

    pub fn end_copying(&mut self) -> Vec<String> {
        self.copies.take().unwrap_or_default()
    }

    /// Prints without moving the paper, so a second call overprints.
    pub fn print(&mut self, now: Time, text: &str) -> Time {
        let length = self.carriage.lines_per_page;
        self.paper
            .strike(self.position / length, self.position % length, text);
        self.impressions += 1;
        self.excess_impressions += usize::from(self.impressions > FREE_IMPRESSIONS);
        if let Some(copies) = &mut self.copies {
            copies.push(text.to_owned());
        }
        let cycle = Time::per_minute(self.speed.lines_per_minute);
        self.mechanism.occupy(now, cycle)
    }

    /// Moves the paper up by some lines.
    pub fn space(&mut self, now: Time, lines: usize) -> Time {
        self.previous = self.position;
        self.position += lines;
        if lines > 0 {
            self.impressions = 0;
        }
        // The first line's motion is part of the rated print cycle.
        let further = lines.saturating_sub(1) as u64;
        let duration = Time::from_secs(further) / self.speed.skipped_lines_per_second;
        self.mechanism.occupy(now, duration)
    }

    /// Moves the paper to the next hole in a channel, or stays if it stands at one on a line not
    /// yet printed. A channel with no hole, which ran the paper away, skips to the next page.
    pub fn skip(&mut self, now: Time, channel: u8) -> Time {
        let length = self.carriage.lines_per_page;
        let lines = (self.impressions.min(1)..=length)
            .find(|lines| self.is_punched(channel, self.position + lines))
            .unwrap_or(length - self.position % length);
        self.space(now, lines)
    }

    /// Whether the latest space or skip reached or passed a hole in this channel.
    pub fn sensed(&self, channel: u8) -> bool {
        (self.previous + 1..=self.position).any(|position| self.is_punched(channel, position))
    }

    /// The line of the page that will be printed next, from 1.
    pub fn line(&self) -> usize {
        self.position % self.carriage.lines_per_page + 1
    }

    /// How many pages have been begun, blank ones included. Endless overprinting adds to them.
    pub fn pages(&self) -> usize {
        let lines = self.position + self.impressions.min(1) + self.excess_impressions;
        lines.div_ceil(self.carriage.lines_per_page)
    }

    pub fn paper(&self) -> &Paper {
        &self.paper
    }

    pub fn free_at(&self) -> Time {
        self.mechanism.free_at
    }

    fn is_punched(&self, channel: u8, position: usize) -> bool {
        let line = position % self.carriage.lines_per_page + 1;
        self.carriage.punches.contains(&(channel, line))
    }
}
