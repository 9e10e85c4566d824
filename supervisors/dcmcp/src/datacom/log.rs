//! REMOTE/LOG (Handbook, "Remote Log Specifications"), which is kept if the directory has it.

use simrun_b5500::Word;
use simrun_b5500::character::encode;
use simrun_peripherals::Time;

use super::Attachment;
use crate::calendar::sixtieths;
use crate::disk::{read_words, write_words};
use crate::glossary::message;
use crate::name::{FileId, Name, to_words};
use crate::resources::Resources;

const RECORD_WORDS: usize = 5;
const BLOCK_WORDS: u64 = 30;
/// The most characters of a control card in an entry of one record, and of two.
const SHORT_CARD: usize = 32;
const LONG_CARD: usize = 72;

#[derive(Clone, Copy)]
enum Entry {
    LogOut = 1,
    LogIn = 2,
    ShortCard = 3,
    LongCard = 4,
    Statistics = 5,
}

impl Resources {
    fn clock_word(&self, time: Time) -> Word {
        Word::new(sixtieths(self.calendar.time_of_day(time)))
    }

    fn entry_word(&self, place: usize, entry: Entry) -> Word {
        let station = self.datacom.stations[place].address.to_word();
        station.with_field(42, 6, entry as u64)
    }

    /// A job's entries share a run number: the time at which it met the station.
    fn run_word(&self, place: usize, entry: Entry, since: Time) -> Word {
        let number = self.clock_word(since).field(24, 24);
        self.entry_word(place, entry).with_field(18, 24, number)
    }

    pub(super) fn log_visit(&mut self, place: usize, user: Name, is_arriving: bool) {
        let entry = if is_arriving {
            Entry::LogIn
        } else {
            Entry::LogOut
        };
        let date = encode(&format!("{:05}", self.calendar.julian()));
        self.write_remote_log(&[
            self.entry_word(place, entry),
            user.to_word(),
            Word::from_characters(&date),
            self.clock_word(self.machine.now()),
            Word::ZERO,
        ]);
    }

    pub(super) fn log_control_card(&mut self, place: usize, text: &str) {
        let (entry, width) = match text.chars().count() {
            ..SHORT_CARD => (Entry::ShortCard, SHORT_CARD),
            _ => (Entry::LongCard, LONG_CARD),
        };
        let mut words = vec![self.run_word(place, entry, self.machine.now())];
        words.extend(to_words(&encode(&format!("{text:width$.width$}"))));
        self.write_remote_log(&words);
    }

    pub(super) fn log_statistics(&mut self, place: usize, attachment: &Attachment) {
        let heading = self.run_word(place, Entry::Statistics, attachment.since);
        let [processor, io] = attachment.charges.map(|time| Word::new(sixtieths(time)));
        let today = self.calendar.julian().into();
        self.write_remote_log(&[
            heading.with_field(2, 1, attachment.is_by_card.into()),
            self.datacom.stations[place].user_code(),
            attachment.program.prefix.to_word(),
            attachment.program.name.to_word(),
            processor,
            Word::ZERO,
            io,
            Word::ZERO
                .with_field(3, 21, today)
                .with_field(27, 21, today),
            self.clock_word(attachment.since),
            self.clock_word(self.machine.now()),
        ]);
    }

    /// Record 0 counts the records that follow it, in the file's first row.
    fn write_remote_log(&mut self, entry: &[Word]) {
        let id = FileId::new("REMOTE", "LOG");
        let header = self.directory.get(id).map(|entry| entry.header.clone());
        let length = (entry.len() / RECORD_WORDS) as u64;
        let header = header.filter(|header| {
            let (record, block) = (header.blocking.record_words, header.blocking.block_words);
            (record, block) == (RECORD_WORDS as u64, BLOCK_WORDS) && header.records_per_row > length
        });
        let row = header.as_ref().and_then(|header| header.extents().next());
        let (Some(mut header), Some(row)) = (header, row) else {
            if !std::mem::replace(&mut self.datacom.has_missed_log, true) {
                self.say(message!(NULL_REMOTE_LOG));
            }
            return;
        };
        let capacity = header.records_per_row;
        let (directory, disk) = self.library();
        let count = read_words(disk, row.start, 0, 1)[0].bits();
        let is_full = count + length >= capacity;
        let before = if is_full { 0 } else { count };
        let after = before + length;
        write_words(disk, row.start, (before as usize + 1) * RECORD_WORDS, entry);
        write_words(disk, row.start, 0, &[after, capacity].map(Word::new));
        header.records = header.records.max(after + 1);
        directory.enter(disk, id, header);
        if is_full {
            self.say(message!(REMOTE_LOG_FULL));
        } else if 2 * before < capacity && capacity <= 2 * after {
            self.say(message!(DUMP_REMOTE_LOG));
        }
    }
}
