//! How a function reads and writes cards, print, tapes and card images on disk.

use simrun_b500::Unit;
use simrun_b500::character::{from_bcl, to_bcl};
use simrun_peripherals::{Block, COLUMNS, FaultKind, Parity, Record, TapeError, TapeRead};
use simrun_supervisor::{Severity, Status};

use crate::characters::{BLOCK, codes, padded};
use crate::glossary::{abort, message};
use crate::image::{END_OF_FILE, Image};
use crate::library::disk::SEGMENTS_PER_BLOCK;
use crate::panel;
use crate::reels::want_reel;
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

fn is_sound(record: &Record) -> bool {
    record.has_parity(Parity::Even) || record.has_parity(Parity::Odd)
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

    /// Has the chosen reel put on a unit, unless it is there.
    fn mount(
        &mut self,
        unit: usize,
        role: &str,
        chosen: Option<String>,
        is_output: bool,
    ) -> Result<(), Stop> {
        if self.site.is_tape_in_use(unit) {
            let problem = format!("tape unit {unit} is in use by a program that is still running");
            return Err(self.refuse(abort!(UNIT_NOT_AVAILABLE), problem));
        }
        if chosen.is_none() || self.site.mounted(unit) != chosen.as_deref() {
            self.say(&message!(
                MOUNT_TP_U,
                if is_output { "WORK" } else { role },
                unit
            ));
            self.site.unload(unit);
            let want = want_reel(unit, role, chosen, is_output);
            while self.site.mounted(unit).is_none() {
                self.listen(want.routine.as_deref(), &want.need)?;
            }
        }
        self.rewind(unit)
    }

    fn mount_input(&mut self, unit: usize, role: &str) -> Result<(), Stop> {
        if self.site.is_spoiled(role) {
            self.await_clear(&message!(MOUNT_FOR_ROLE, role, unit))?;
            let note =
                format!("not run, because the step that should have made the {role} tape failed");
            self.diagnose(self.call.diagnostic(Severity::Note, note));
            self.fail(Status::Rejected, abort!(NO_INPUT_TAPE));
            return Err(Stop::Cleared);
        }
        self.mount(unit, role, self.site.choose_input(unit, role, None), false)
    }

    pub fn mount_output(&mut self, unit: usize, role: &str) -> Result<(), Stop> {
        self.mount(
            unit,
            role,
            self.site.choose_output(unit, role, self.job),
            true,
        )?;
        self.site.label(unit, role, Some(self.job));
        Ok(())
    }

    fn tape_error(&self, unit: usize, error: TapeError) -> Stop {
        self.refuse(
            &message!(TP_U_NR, unit),
            format!("tape unit {unit}: {error}"),
        )
    }

    fn rewind(&mut self, unit: usize) -> Result<(), Stop> {
        let now = self.site.now();
        let rewound = self.site.drive_mut(unit).rewind(now);
        rewound
            .map(drop)
            .map_err(|error| self.tape_error(unit, error))
    }

    /// `None` where the tape is blank.
    fn read_block(&mut self, unit: usize) -> Result<Option<Block>, Stop> {
        let mut tries = 0;
        loop {
            tries += 1;
            let now = self.site.now();
            let read = self.site.drive_mut(unit).read(now);
            self.site.wait_for(tape_unit(unit));
            match read.map_err(|error| self.tape_error(unit, error))?.0 {
                TapeRead::Record(record) if is_sound(&record) || tries == TAPE_TRIES => {
                    return Ok(Some(Block::Record(record)));
                }
                TapeRead::Record(_) => self.backspace(unit)?,
                TapeRead::Mark => return Ok(Some(Block::Mark)),
                TapeRead::Blank | TapeRead::LoadPoint => return Ok(None),
            }
        }
    }

    fn backspace(&mut self, unit: usize) -> Result<(), Stop> {
        let now = self.site.now();
        let moved = self.site.drive_mut(unit).read_backward(now);
        moved
            .map(drop)
            .map_err(|error| self.tape_error(unit, error))
    }

    /// Everything on the reel, sound or not.
    pub fn read_reel(&mut self, unit: usize, role: &str) -> Result<Vec<Block>, Stop> {
        self.mount_input(unit, role)?;
        let mut blocks = Vec::new();
        while let Some(block) = self.read_block(unit)? {
            blocks.push(block);
        }
        self.rewind(unit)?;
        Ok(blocks)
    }

    fn read_to_mark(&mut self, unit: usize) -> Result<Vec<Vec<u8>>, Stop> {
        let mut records = Vec::new();
        while let Some(Block::Record(record)) = self.read_block(unit)? {
            if !is_sound(&record) {
                let problem = format!("record {} on unit {unit} cannot be read", records.len() + 1);
                return Err(self.refuse(&abort!(RD_ERR_U, unit), problem));
            }
            records.push(characters(&record));
        }
        self.rewind(unit)?;
        Ok(records)
    }

    /// The records up to the first tape mark.
    pub fn read_file(&mut self, unit: usize, role: &str) -> Result<Vec<Vec<u8>>, Stop> {
        self.mount_input(unit, role)?;
        self.site.mark_read(unit);
        self.read_to_mark(unit)
    }

    /// The records on the reel that is being written for a role, so that more can follow them.
    pub fn read_back(&mut self, unit: usize, role: &str) -> Result<Vec<Vec<u8>>, Stop> {
        self.mount_output(unit, role)?;
        self.read_to_mark(unit)
    }

    /// A further reel, which the operator knows only by this name.
    pub fn read_next_reel(&mut self, unit: usize, name: &str) -> Result<Vec<Vec<u8>>, Stop> {
        let written = self
            .site
            .rack
            .labels
            .iter()
            .rfind(|label| label.role == name);
        let reel = self.site.reel(written.map_or(name, |label| &label.name));
        let chosen = reel.map(|reel| reel.name.clone());
        self.mount(unit, name, chosen, false)?;
        self.read_to_mark(unit)
    }

    pub fn read_images(&mut self, unit: usize, role: &str) -> Result<Vec<Image>, Stop> {
        let records = self.read_file(unit, role)?;
        if let Some(index) = records.iter().position(|record| record.len() > COLUMNS) {
            let problem = format!("record {} on unit {unit} is longer than a card", index + 1);
            return Err(self.refuse(abort!(FORMAT_ERROR), problem));
        }
        Ok(records
            .iter()
            .map(|record| Image::new(record, None))
            .collect())
    }

    /// Reads back what was just written.
    pub fn verify(&mut self, unit: usize, records: &[Vec<u8>]) -> Result<(), Stop> {
        match self.read_to_mark(unit)? == records {
            true => Ok(()),
            false => Err(self.refuse(
                abort!(VERIFICATION_ERROR_RESTART),
                "the new tape reads back wrongly",
            )),
        }
    }

    fn write_block(&mut self, unit: usize, block: &Block) -> Result<(), Stop> {
        for _ in 0..TAPE_TRIES {
            let now = self.site.now();
            let written = self.site.drive_mut(unit).write(now, block.clone());
            self.site.wait_for(tape_unit(unit));
            written.map_err(|error| self.tape_error(unit, error))?;
            if self.site.drive(unit).last_fault() != Some(FaultKind::DataError) {
                return Ok(());
            }
            self.backspace(unit)?;
        }
        Err(self.refuse(
            &abort!(WR_ER_U, unit),
            format!("the reel on unit {unit} cannot be written"),
        ))
    }

    /// Writes a reel from its load point, with a tape mark, and rewinds it.
    pub fn write_file(
        &mut self,
        unit: usize,
        role: &str,
        records: &[Vec<u8>],
        parity: Parity,
    ) -> Result<(), Stop> {
        self.mount_output(unit, role)?;
        for record in records {
            self.write_block(unit, &block(record, parity))?;
        }
        self.write_block(unit, &Block::Mark)?;
        self.rewind(unit)
    }

    /// Writes as many records as the reel has room for, and gives back the others.
    pub fn fill_reel<'r>(
        &mut self,
        unit: usize,
        role: &str,
        mut records: &'r [Vec<u8>],
    ) -> Result<&'r [Vec<u8>], Stop> {
        self.mount_output(unit, role)?;
        while let [record, rest @ ..] = records
            && !self.site.drive(unit).at_end_of_reel()
        {
            self.write_block(unit, &block(record, Parity::Odd))?;
            records = rest;
        }
        self.write_block(unit, &Block::Mark)?;
        self.rewind(unit)?;
        Ok(records)
    }

    pub fn write_binary(
        &mut self,
        unit: usize,
        role: &str,
        records: &[Vec<u8>],
    ) -> Result<(), Stop> {
        self.write_file(unit, role, records, Parity::Odd)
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
