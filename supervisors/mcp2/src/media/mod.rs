//! How a function reads and writes cards, print, paper tape and card images on disk.

mod tape;

use simrun_b500::Unit;
use simrun_b500::character::{from_bcl, to_bcl};
use simrun_peripherals::{Block, COLUMNS, Parity, Record, TapeRead};

use crate::characters::{BLOCK, codes, padded};
use crate::glossary::message;
use crate::image::{END_OF_FILE, Image};
use crate::library::disk::SEGMENTS_PER_BLOCK;
use crate::panel;
use crate::site::END_OF_PAGE;
use crate::task::{Function, Stop};

/// How often a tape record is tried before its error counts.
pub const TAPE_TRIES: usize = 3;

pub fn tape_unit(unit: usize) -> Unit {
    Unit::Tape(unit as u8)
}

/// In internal code, whichever mode it was written in.
pub fn characters(record: &Record) -> Vec<u8> {
    let frames = record.characters();
    match record.has_parity(Parity::Even) {
        true => frames.into_iter().map(from_bcl).collect(),
        false => frames,
    }
}

pub fn block(characters: &[u8], parity: Parity) -> Block {
    let frames: Vec<u8> = match parity {
        Parity::Even => characters.iter().copied().map(to_bcl).collect(),
        Parity::Odd => characters.to_vec(),
    };
    Block::Record(Record::new(&frames, parity))
}

impl Function<'_> {
    /// The cards up to the end-of-file card, which is dropped, or the next call, which is left.
    pub fn read_deck(&mut self) -> Vec<Image> {
        self.read_cards_through(|_| false)
    }

    /// As [`Self::read_deck`], but a card that `is_last` also ends the deck.
    pub fn read_cards_through(&mut self, is_last: impl Fn(&Image) -> bool) -> Vec<Image> {
        let mut cards = Vec::new();
        while let Some(card) = self.site.read_card_if(|card| !card.is_call()) {
            if card.is_end_of_file() {
                break;
            }
            let is_done = is_last(&card);
            cards.push(card);
            if is_done {
                break;
            }
        }
        cards
    }

    fn is_padd_record_next(&self) -> bool {
        let (next, second) = (self.site.peek_card(0), self.site.peek_card(1));
        next.is_some_and(|card| card.is_named("PADD"))
            && second.is_some_and(|card| card.is_auto_load())
    }

    /// Has the operator fetch the object decks just punched, unless the reader has its own.
    pub fn fetch_punched_decks(&mut self) -> Result<Option<Vec<Image>>, Stop> {
        let has_deck = self
            .site
            .peek_card(0)
            .is_some_and(|card| card.is_auto_load());
        if has_deck || self.is_padd_record_next() || self.site.punched_decks.is_empty() {
            return Ok(None);
        }
        self.choose(
            message!(READER_NOT_READY),
            &[panel::FEED],
            Some(panel::FEED),
        )?;
        Ok(Some(std::mem::take(&mut self.site.punched_decks)))
    }

    /// Decks for PADR, in which a PADD card in front of auto-load cards is no call.
    pub fn read_auto_load_decks(&mut self) -> Result<Vec<Image>, Stop> {
        if let Some(cards) = self.fetch_punched_decks()? {
            return Ok(cards);
        }
        let mut cards = Vec::new();
        loop {
            let is_record = self.is_padd_record_next();
            match self.site.read_card_if(|card| is_record || !card.is_call()) {
                Some(card) if !card.is_end_of_file() => cards.push(card),
                _ => return Ok(cards),
            }
        }
    }

    pub fn punch_images(&mut self, images: &[Image]) -> Result<(), Stop> {
        images.iter().try_for_each(|image| self.site.punch(image))
    }

    pub fn check_pages(&self) -> Result<(), Stop> {
        match self.site.machine.units.pages() > self.max_pages {
            true => Err(Stop::PageLimit),
            false => Ok(()),
        }
    }

    pub fn new_page(&mut self) {
        self.site.new_page(1);
    }

    pub fn print(&mut self, line: &str) -> Result<(), Stop> {
        let now = self.site.now();
        let printer = &mut self.site.machine.units.printers[0];
        printer.print(now, line);
        printer.space(now, 1);
        if printer.sensed(END_OF_PAGE) {
            self.new_page();
        }
        self.site.wait_for(Unit::Printer(1));
        self.check_pages()
    }

    pub fn heading(&mut self, line: &str) -> Result<(), Stop> {
        self.new_page();
        self.print(line)?;
        self.print("")
    }

    pub fn print_images(&mut self, images: &[Image]) -> Result<(), Stop> {
        self.new_page();
        images
            .iter()
            .try_for_each(|image| self.print(&image.text()))
    }

    /// Card images from paper tape reader 1, up to one that `is_last`.
    pub fn read_paper_tape(
        &mut self,
        is_last: impl Fn(&Image) -> bool,
    ) -> Result<Vec<Image>, Stop> {
        let (unit, mut images) = (Unit::PaperReader(1), Vec::new());
        loop {
            let now = self.site.now();
            let read = self.site.machine.units.paper_readers[0].read(now);
            self.site.wait_for(unit);
            let (TapeRead::Record(record), _) =
                read.map_err(|_| self.refuse(message!(PAPER_READER_NOT_READY), unit.need()))?
            else {
                return Ok(images);
            };
            let image = Image::new(&characters(&record), None);
            let is_done = image.is_end_of_file() || is_last(&image);
            images.push(image);
            if is_done {
                return Ok(images);
            }
        }
    }

    pub fn punch_paper_tape(&mut self, images: &[Image]) -> Result<(), Stop> {
        for image in images {
            let now = self.site.now();
            let punch = &mut self.site.machine.units.paper_punch;
            let punched = punch.punch(now, block(image.codes(), Parity::Even));
            punched.map_err(|_| {
                self.refuse(message!(PAPER_PUNCH_NOT_READY), Unit::PaperPunch.need())
            })?;
            self.site.wait_for(Unit::PaperPunch);
        }
        Ok(())
    }

    /// Card images, six to a block, up to an end-of-file record or disk that was never written.
    pub fn read_disk_images(&mut self, first: u64) -> Result<Vec<Image>, Stop> {
        let mut images = Vec::new();
        for address in (first..).step_by(SEGMENTS_PER_BLOCK as usize) {
            for record in self
                .site
                .read_disk(address, SEGMENTS_PER_BLOCK)?
                .chunks(COLUMNS)
            {
                let image = Image::new(record, None);
                if image.is_end_of_file() || record.iter().all(|&code| code == 0) {
                    return Ok(images);
                }
                images.push(image);
            }
        }
        Ok(images)
    }

    pub fn write_disk_images(&mut self, first: u64, images: &[Image]) -> Result<(), Stop> {
        let mut data: Vec<u8> = images.iter().flat_map(Image::codes).copied().collect();
        data.extend(codes(END_OF_FILE));
        self.site
            .write_disk(first, &padded(&data, data.len().next_multiple_of(BLOCK)))
    }
}
