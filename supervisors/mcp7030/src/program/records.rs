//! System I/O a record at a time. The pseudo-operations stand on this layer, and so can a
//! compiler's run-time routines. Each wait comes before anything has been moved.

use simrun_ibm7030::character::CARD_WORDS;
use simrun_peripherals::{Card, Time};

use super::ending::Abend;
use super::{Served, Task, Unfinished};
use crate::output::records::{PRINT_POSITIONS, Spacing};

/// Where the word PAGE stands in a title.
const TITLE_WIDTH: usize = PRINT_POSITIONS - 12;

#[derive(Clone, Debug, Default)]
pub struct Page {
    number: u32,
    /// Printed since the title, and counting it.
    lines: usize,
}

impl Task<'_> {
    /// The job's next data cards; fewer than `count` if there are no more.
    pub fn read_cards(&mut self, count: usize) -> Served<Vec<Card>> {
        let count = count.min(self.job.cards.len());
        let wanted = || self.job.cards.iter().take(count);
        let ready = wanted().next_back().map_or(Time::ZERO, |slot| slot.ready);
        if ready > self.site.now() {
            return Err(Unfinished::Wait(ready));
        }
        if wanted().any(|slot| !slot.is_readable) {
            let explanation = "a record of the input tape that holds the data cannot be read";
            return Err(Abend::numbered(21, explanation).into());
        }
        self.site.count_words(count * CARD_WORDS);
        Ok(self
            .job
            .cards
            .drain(..count)
            .map(|slot| slot.card)
            .collect())
    }

    pub fn program_record(&mut self) -> &mut simrun_supervisor::Program {
        &mut self.site.journal.job_mut(self.job.id).program
    }

    /// Holds the program while the output tape is behind.
    pub fn await_output_buffer(&self) -> Served {
        match self.site.output.is_behind() {
            true => Err(Unfinished::Wait(Time::NEVER)),
            false => Ok(()),
        }
    }

    /// Prints a line of BCD characters, under a title if one is due.
    pub fn print_line(&mut self, mut spacing: Spacing, codes: impl IntoIterator<Item = u8>) {
        let page = &mut self.program.page;
        if let Some(title) = &self.job.title {
            let is_full = |lines| page.number == 0 || page.lines >= lines;
            if title.every.is_some_and(is_full) || title.at_restore && spacing == Spacing::Restore {
                (page.number, page.lines) = (page.number + 1, 1);
                let line = format!("{:TITLE_WIDTH$}PAGE {}", title.text, page.number);
                self.site.output.print(Spacing::Restore, &line);
                spacing = Spacing::Double;
            }
        }
        page.lines += 1;
        self.site.output.put_line(spacing, codes);
    }

    pub fn punch_card(&mut self, card: Card) {
        self.site.output.punch(card);
    }
}
