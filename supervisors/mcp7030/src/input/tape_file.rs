//! The files of an input tape ("Format of the Input Tape"), and the 1401 program that writes them.

use simrun_peripherals::{
    Block, COLUMNS, Card, Holes, Origin, Parity, Reel, TapeDrive, TapeRead, Time,
};

use super::Slot;
use crate::cards::{self, Keyword};
use crate::output::offline::{CARDS_READ_PER_MINUTE, tape_drive};
use crate::output::records::{binary, card_frames, cards_of};
use crate::site::Site;
use crate::tapes::INPUT_REEL;
use crate::tapes::label::{Label, read_with_retries, write_with_retries};

pub const CARDS_PER_RECORD: usize = 17;
/// What the scan tables hold.
const JOBS_PER_TAPE: usize = 20;
/// No job is begun further into a reel than this many blocks, so that a long one fits.
const LAST_START: usize = 1_000;

/// Where each card of each file came from, which the tape cannot record.
pub type Origins = Vec<Option<Origin>>;

/// An input tape that is ready to be scanned.
#[derive(Clone, Debug)]
pub struct ScanReel {
    pub name: String,
    pub ready: Time,
    pub origins: Vec<Origins>,
}

pub fn is_full(drive: &TapeDrive, files: usize) -> bool {
    files >= JOBS_PER_TAPE || drive.position() > LAST_START
}

/// Writes a file and its mark. What does not fit is left out, and a record of even parity takes
/// its place, which nothing will read as cards.
pub fn write_file(drive: &mut TapeDrive, slots: &[Slot]) {
    let mut now = Time::ZERO;
    for record in slots.chunks(CARDS_PER_RECORD) {
        let cards: Vec<Card> = record.iter().map(|slot| slot.card.clone()).collect();
        now = record[record.len() - 1].ready;
        if drive.at_end_of_reel() {
            let frames = card_frames(&cards);
            let spoiled = simrun_peripherals::Record::new(&frames, Parity::Even);
            _ = drive.write(now, Block::Record(spoiled));
            break;
        }
        let block = binary(&card_frames(&cards));
        if !write_with_retries(drive, now, &block) {
            _ = drive.write(now, block);
        }
    }
    write_with_retries(drive, now, &Block::Mark);
}

/// Reads up to the next mark, and says whether more may follow it.
pub fn read_file(drive: &mut TapeDrive, now: Time, origins: &Origins) -> (Vec<Slot>, bool) {
    let mut slots = Vec::new();
    let slot = |card, ready, is_readable| Slot {
        card,
        ready,
        is_readable,
    };
    let goes_on = loop {
        match read_with_retries(drive, now, Parity::Odd) {
            Some(TapeRead::Record(record)) => {
                let (ready, is_readable) = (drive.free_at(), record.has_parity(Parity::Odd));
                let cards = cards_of(&record.characters()).into_iter();
                slots.extend(cards.map(|card| slot(card, ready, is_readable)));
            }
            Some(read) => break read == TapeRead::Mark && !slots.is_empty(),
            None => {
                slots.push(slot(Card::new([Holes::NONE; COLUMNS]), now, false));
                break false;
            }
        }
    };
    for (slot, origin) in slots.iter_mut().zip(origins) {
        slot.card.origin = origin.clone();
    }
    (slots, goes_on)
}

pub fn origins(slots: &[Slot]) -> Origins {
    slots.iter().map(|slot| slot.card.origin.clone()).collect()
}

/// COMD cards become the first cards of the next job's file.
fn files(slots: Vec<Slot>) -> Vec<Vec<Slot>> {
    let mut files: Vec<Vec<Slot>> = Vec::new();
    let mut follows_command = false;
    for slot in slots {
        let is_command = cards::keyword(&slot.card) == Some(Keyword::Comd);
        match files.last_mut() {
            Some(file) if follows_command || !cards::is_boundary(&slot.card) => file.push(slot),
            _ => files.push(vec![slot]),
        }
        follows_command = is_command;
    }
    files
}

impl Site {
    /// The 1401 copies a tray of cards to as many input tapes as it takes.
    pub fn copy_cards_to_tape(&mut self, tray: Vec<Card>) {
        let (start, card_time) = (self.now(), Time::per_minute(CARDS_READ_PER_MINUTE));
        let read = |(count, card)| Slot::new(card, start + card_time * count);
        let mut files = files((1..).zip(tray).map(read).collect())
            .into_iter()
            .peekable();
        while files.peek().is_some() {
            let mut drive = tape_drive();
            let reel = self.blank_input_reel();
            let name = reel.name.clone();
            drive.mount(reel);
            Label::new(&name).write(&mut drive, start);
            let mut written = Vec::new();
            while let Some(file) = files.next_if(|_| !is_full(&drive, written.len())) {
                write_file(&mut drive, &file);
                written.push(origins(&file));
            }
            write_with_retries(&mut drive, start, &Block::Mark);
            self.input.overlap.scan_reels.push_back(ScanReel {
                name,
                ready: drive.free_at(),
                origins: written,
            });
            self.library.shelf.extend(drive.unload());
        }
    }

    /// The first is the user's own reel, if one was given to be written.
    fn blank_input_reel(&mut self) -> Reel {
        self.input.overlap.reels_written += 1;
        let count = self.input.overlap.reels_written;
        let is_own = |reel: &Reel| count == 1 && reel.name == INPUT_REEL && reel.ring;
        let own = self.library.shelf.iter().any(is_own);
        let own = own.then(|| self.library.take(INPUT_REEL)).flatten();
        own.unwrap_or_else(|| Reel::scratch(format!("I{:04}", count % 10_000)))
    }
}
