//! The system I/O pseudo-operations, and `$RESLD`.

use simrun_ibm7030::character::{CARD_WORDS, bcd_glyph, bytes, card_of_words, card_words, iqs};
use simrun_ibm7030::exchange::ARC_WORDS;
use simrun_supervisor::Severity;

use super::call::Call;
use super::ending::Ending;
use super::{Served, Task, Unfinished};
use crate::output::records::Spacing;
use crate::prosa;

const LINE_WORDS: u32 = 17;
const MOST_COMMENT_WORDS: u32 = 10;
const BAD_SEQUENCE: u8 = 23;
/// A8 is a six-bit character in each byte.
const CHARACTER: u8 = 0o77;

impl Task<'_> {
    /// The first word and the number of the records that a call names.
    fn records(&mut self, call: Call, size: u32) -> Served<(u32, u32)> {
        let count = self.count(call, 1)?;
        Ok((self.area(call, 0, count * size, BAD_SEQUENCE)?, count))
    }

    pub(super) fn system_card_read(&mut self, call: Call) -> Served {
        let (first, count) = self.records(call, CARD_WORDS as u32)?;
        let cards = self.read_cards(count as usize)?;
        let words: Vec<_> = cards.iter().flat_map(card_words).collect();
        self.set_words(first, &words);
        if cards.len() < count as usize {
            self.store_count(call.slot(2), cards.len() as u32);
            self.site.processor.counter = call.slot(3);
        }
        Ok(())
    }

    pub(super) fn system_print(&mut self, call: Call) -> Served {
        let (first, count) = self.records(call, LINE_WORDS)?;
        self.await_output_buffer()?;
        let words = self.words(first, count * LINE_WORDS);
        self.site.count_words(words.len());
        for line in words.chunks(LINE_WORDS as usize) {
            let mut codes = bytes(line).map(|byte| byte & CHARACTER);
            let spacing = codes.next().and_then(Spacing::coded);
            let codes = Vec::from_iter(codes);
            let text = String::from_iter(codes.iter().copied().map(bcd_glyph));
            self.program_record().print([text]);
            self.print_line(spacing.unwrap_or(Spacing::Single), codes);
        }
        Ok(())
    }

    pub(super) fn system_punch(&mut self, call: Call) -> Served {
        let (first, count) = self.records(call, CARD_WORDS as u32)?;
        self.await_output_buffer()?;
        let words = self.words(first, count * CARD_WORDS as u32);
        self.site.count_words(words.len());
        for card in words.chunks(CARD_WORDS) {
            self.punch_card(card_of_words(card));
        }
        Ok(())
    }

    pub(super) fn comment(&mut self, call: Call) -> Served {
        let asked = self.count(call, 1)?;
        let count = asked.min(MOST_COMMENT_WORDS);
        let first = self.area(call, 0, count, 18)?;
        if let Some(time) = self.site.commentator_is_full_until() {
            return Err(Unfinished::Wait(time));
        }
        if asked > count && !std::mem::replace(&mut self.program.has_miscounted, true) {
            let message = format!("$COMM types at most {count} words, and this asks for {asked}");
            self.diagnose(Severity::Warning, call.slot(1), message);
        }
        self.site.say(iqs::text(&self.words(first, count)));
        Ok(())
    }

    /// After the name come the word to start from, the address, the count, a slot for the count
    /// that was moved, and the error and end returns.
    pub(super) fn fetch(&mut self, call: Call) -> Served {
        let name = self
            .site
            .processor
            .storage
            .field(call.slot(0), prosa::NAME_BITS);
        let skipped = self.count(call, 2)?;
        let (first, asked) = (self.parameter(call, 3)?.word(), self.count(call, 4)?);
        let (error_return, end_return) = (call.slot(6), call.slot(7));
        let (now, place) = (self.site.now(), self.site.system_disk);
        let area = (self.site.disk(place)).and_then(|drive| prosa::area(&drive.disk, name));
        let Some((start, words)) = area else {
            self.site.processor.counter = error_return;
            return Ok(());
        };
        self.site.count_words(words.len());
        let rest = words.get(skipped as usize..).unwrap_or_default();
        let moved = match asked {
            0 => rest.len() as u32,
            _ => asked.min(rest.len() as u32),
        };
        if !self.program.holds(first, moved) {
            self.site.processor.counter = error_return;
            return Ok(());
        }
        self.set_words(first, &rest[..moved as usize]);
        if moved != asked || asked == 0 {
            self.store_count(call.slot(5), moved);
        }
        if moved < asked {
            self.site.processor.counter = end_return;
        }
        let (arc, arcs) = ((start + skipped) / ARC_WORDS, moved.div_ceil(ARC_WORDS));
        if let Some(drive) = self.site.disk_mut(place) {
            self.job.resume_at = drive.access(now, arc.into(), arcs.into());
        }
        self.site
            .occupy(self.job.id, place, now, self.job.resume_at);
        Ok(())
    }

    pub(super) fn resume_load(&mut self) -> Served {
        let ready = self.job.section_ready();
        if ready > self.site.now() {
            return Err(Unfinished::Wait(ready));
        }
        let entry = self.job.load(self.site, &mut self.program.loader);
        self.go_to(entry.map_err(|reject| Unfinished::End(Ending::Unloadable(reject)))?);
        Ok(())
    }
}
