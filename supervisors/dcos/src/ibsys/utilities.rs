//! DC-IOEX's utility routines: messages, cards, pauses and conversions.

use simrun_ibm7090::arithmetic::Accumulator;
use simrun_ibm7090::{Word, character};

use crate::coupling::Coupled;
use crate::glossary::message;
use crate::message::{Abort, Message};
use crate::store::Record;
use crate::{iobase, units};

const LONGEST_LINE: usize = 72;
/// In the first word of a calling sequence.
const ON_LINE: Word = Word::position(1);
/// The decrement of an entry is its number of words plus this times its spacing.
const SPACING_FACTOR: u16 = 512;
const EJECT: u16 = 1;
const DOUBLE_SPACE: u16 = 4;

/// A line of a calling sequence, and the spacing after it.
type Line = (String, u16);

impl Coupled<'_> {
    /// `.MWR`.
    pub(super) fn write_message(&mut self) -> Result<(), Abort> {
        let heading = self.argument(1);
        let class = if heading.decrement() == 1 { '1' } else { '0' };
        for line in self.listed_lines() {
            self.write_line(line, heading, class)?;
        }
        self.settle_traps();
        Ok(())
    }

    /// `.PUNCH`.
    pub(super) fn punch_cards(&mut self) -> Result<(), Abort> {
        for (text, _) in self.listed_lines() {
            self.job
                .write(self.site, iobase::PUNCH, Record::of_text(&text))?;
        }
        self.settle_traps();
        Ok(())
    }

    /// `.CVPRT`.
    pub(super) fn write_with_unit(&mut self) -> Result<(), Abort> {
        let entry = self.argument(1);
        let unit = iobase::designation(self.processor.mq.decrement());
        let text = format!("{} UNIT {unit}", self.text_of(entry).trim_end());
        self.return_to(2);
        self.write_line((text, entry.decrement() / SPACING_FACTOR), entry, '0')
    }

    /// Gathers the lines of a calling sequence, and sets the return to the word after it.
    fn listed_lines(&mut self) -> Vec<Line> {
        let count = self.argument(1).address();
        let (mut lines, mut text) = (Vec::new(), String::new());
        for number in 1..=count {
            let entry = self.argument(1 + number);
            text += &self.text_of(entry);
            if !entry.is_negative() || number == count {
                let line = text.drain(..).take(LONGEST_LINE).collect();
                lines.push((line, entry.decrement() / SPACING_FACTOR));
            }
        }
        self.charge(usize::from(count) * LONGEST_LINE);
        self.return_to(count + 2);
        lines
    }

    fn text_of(&self, entry: Word) -> String {
        let (first, count) = (self.effective(entry), entry.decrement() % SPACING_FACTOR);
        let words = (first..first + count).map(|address| self.processor.core[address]);
        character::text(&Vec::from_iter(words.take(LONGEST_LINE / 6)))
    }

    fn write_line(
        &mut self,
        (text, spacing): Line,
        heading: Word,
        class: char,
    ) -> Result<(), Abort> {
        if self.site.disk.is_full() {
            return Err(units::out_of_tracks());
        }
        let is_blank = text.is_empty();
        self.site
            .journal
            .job_mut(self.job.id)
            .program
            .print([&text]);
        let message = Message::ibsys(text).of_class(class);
        match (is_blank, heading.contains(ON_LINE)) {
            (true, _) => self.job.list_line(self.site, " "),
            (false, true) => self.job.announce(self.site, &message),
            (false, false) => self.job.list(self.site, &message),
        }
        match spacing {
            EJECT => self.job.list_line(self.site, "1"),
            DOUBLE_SPACE => self.job.list_line(self.site, " "),
            _ => {}
        }
        self.job.check_line_estimate()
    }

    /// `.PAUSE` and `.PAWS`, which stop only for a TSX with a decrement of 1.
    pub(super) fn pause_routine(&mut self, name: &str) -> Result<(), Abort> {
        let ignored = Message::ibsys(message!(IGNORED_PROCEEDING, name));
        match (self.argument(0).decrement() & 1, name) {
            (1, _) => self.pause(name, &format!("its program called .{name}")),
            (_, "PAWS") => self.job.announce(self.site, &ignored),
            _ => self.job.list(self.site, &ignored),
        }
        self.job.check_line_estimate()
    }

    pub(super) fn pause(&mut self, word: &str, cause: &str) {
        self.job.announce(self.site, &Message::ibsys(word).urgent());
        self.wait_for_files();
        let number = self.job.number;
        self.stand_still(format!("job {number:03o} has stopped the 7090: {cause}"));
    }

    /// `.SYMUN`.
    pub(super) fn convert_unit(&mut self) -> Result<(), Abort> {
        let name = iobase::designation(self.processor.mq.decrement());
        self.processor.ac = Accumulator::from_logical(character::word(&format!("{name:^6}")));
        Ok(())
    }

    /// `.DECVD` and `.DECVA`.
    pub(super) fn convert_to_decimal(&mut self, field: fn(Word) -> u16) -> Result<(), Abort> {
        let value = field(self.processor.ac.logical());
        self.processor.mq = character::word(&format!(" {value:05}"));
        self.processor.ac = Accumulator::default();
        Ok(())
    }

    /// `.BCD5R` and `.BCD5X`.
    pub(super) fn convert_to_octal(&mut self, field: fn(Word) -> u16) -> Result<(), Abort> {
        let digits = character::word(&format!(" {:05o}", field(self.processor.mq)));
        self.processor.ac = Accumulator::from_logical(digits);
        self.processor.mq = Word::ZERO;
        self.settle_traps();
        Ok(())
    }
}
