//! The IBM 1401, which puts cards on tape and prints and punches the output tapes
//! ("Off-Line Operations").

use simrun_ibm7030::character::bcd_glyph;
use simrun_peripherals::{
    Block, CardPunch, CarriageTape, Parity, Printer, PrinterSpeed, Reel, TapeDrive, TapeSpeed, Time,
};
use simrun_supervisor::{JobId, Journal};

use super::records::{self, Spacing};
use crate::tapes::label::LABEL_BLOCKS;

/// The 1402 Card Read Punch.
pub const CARDS_READ_PER_MINUTE: u64 = 800;
const CARDS_PUNCHED_PER_MINUTE: u64 = 250;
const PRINTER_1403: PrinterSpeed = PrinterSpeed {
    lines_per_minute: 600,
    skipped_lines_per_second: 200,
};
const TOP_OF_FORM: u8 = 1;

/// A 729 IV at high density.
pub fn tape_drive() -> TapeDrive {
    TapeDrive::new(TapeSpeed {
        inches_per_second: 112,
        rewind_inches_per_second: 500,
        frames_per_inch: 556,
    })
}

/// What simrun remembers of a block of the output tape, which the tape itself cannot say.
#[derive(Clone, Copy, Debug)]
pub struct Docket {
    pub job: Option<JobId>,
    /// How many cards of a punch record are not padding.
    pub cards: usize,
}

/// An output tape that has been unloaded.
#[derive(Clone, Debug)]
pub struct Spool {
    pub reel: Reel,
    /// One for each block after the label.
    pub dockets: Vec<Docket>,
}

#[derive(Clone, Debug)]
pub struct Ibm1401 {
    pub printer: Printer,
    pub punch: CardPunch,
    /// Tapes that the operator has yet to bring.
    pub waiting: Vec<Spool>,
}

impl Default for Ibm1401 {
    fn default() -> Self {
        Self {
            printer: Printer::new(PRINTER_1403, CarriageTape::STANDARD),
            punch: CardPunch::new(CARDS_PUNCHED_PER_MINUTE),
            waiting: Vec::new(),
        }
    }
}

impl Ibm1401 {
    pub fn free_at(&self) -> Time {
        self.printer.free_at().max(self.punch.free_at())
    }

    /// Prints and punches a tape, as far as `max_pages` allows.
    pub fn process(&mut self, spool: &Spool, now: Time, max_pages: usize, journal: &mut Journal) {
        let blocks = spool.reel.tape.blocks().iter().skip(LABEL_BLOCKS);
        for (block, &docket) in blocks.zip(&spool.dockets) {
            self.process_block(block, docket, now, max_pages, journal);
        }
    }

    pub fn process_block(
        &mut self,
        block: &Block,
        docket: Docket,
        now: Time,
        max_pages: usize,
        journal: &mut Journal,
    ) {
        let frames = match block {
            Block::Record(record) if record.has_parity(Parity::Odd) => record.characters(),
            _ => return,
        };
        let start = self.free_at().max(now);
        for (spacing, line) in records::lines(&frames) {
            if self.printer.pages() <= max_pages {
                let text: String = line.iter().map(|&code| bcd_glyph(code)).collect();
                print(&mut self.printer, start, spacing, &text);
            }
        }
        for card in records::punched_cards(&frames)
            .into_iter()
            .take(docket.cards)
        {
            self.punch.punch(start, card);
        }
        if let Some(job) = docket.job {
            journal.occupy(job, "1401 printer", start, self.printer.free_at());
            journal.occupy(job, "1401 punch", start, self.punch.free_at());
        }
    }
}

pub fn print(printer: &mut Printer, now: Time, spacing: Spacing, text: &str) {
    match spacing.lines() {
        Some(lines) => printer.space(now, lines),
        None => printer.skip(now, TOP_OF_FORM),
    };
    printer.print(now, text);
}
