//! The 1403 printer, whose lines begin with a carriage control field (the manual, pages 145
//! to 148).

use simrun_peripherals::{CarriageTape, Printer, PrinterSpeed, Time};

use super::unit::Ending;
use crate::Word;
use crate::character::{bcd_glyph, bytes, iqs};

const SPEED: PrinterSpeed = PrinterSpeed {
    lines_per_minute: 600,
    skipped_lines_per_second: 200,
};
const POSITIONS: usize = 132;
/// A control field is cut off here, though no useful one has more than a few bytes.
const LONGEST_BLOCK: usize = 64;

const LONGEST_SKIP: u8 = 223;
const SUPPRESS_POST_SPACING: u8 = 240;
const SKIP_TO_RESTORE: u8 = 241;
const END: u8 = 254;

const RESTORE_CHANNEL: u8 = 1;
const OVERFLOW_CHANNEL: u8 = 12;

#[derive(Clone, Debug)]
pub struct LinePrinter {
    pub drive: Printer,
    /// The mode key for A8 characters is down, and not that for the typewriter's code.
    pub bcd: bool,
}

impl Default for LinePrinter {
    fn default() -> Self {
        Self {
            drive: Printer::new(SPEED, CarriageTape::STANDARD),
            bcd: false,
        }
    }
}

/// A block, taken apart.
#[derive(Default)]
struct Line {
    skip: Option<u8>,
    stays: bool,
    characters: Vec<u8>,
    is_complete: bool,
}

impl Line {
    fn new(block: &[Word]) -> Self {
        let mut line = Self::default();
        for byte in bytes(block) {
            match (line.skip, byte) {
                (_, END) => line.is_complete = true,
                (Some(_), _) => line.characters.push(byte),
                (None, ..=LONGEST_SKIP | SKIP_TO_RESTORE) => line.skip = Some(byte),
                (None, SUPPRESS_POST_SPACING) => line.stays = true,
                // Report selection means nothing while no selection key is down.
                (None, _) => {}
            }
            line.is_complete |= line.characters.len() == POSITIONS;
            if line.is_complete {
                break;
            }
        }
        line
    }
}

impl LinePrinter {
    pub(super) fn is_full(block: &[Word]) -> bool {
        block.len() == LONGEST_BLOCK || Line::new(block).is_complete
    }

    pub(super) fn write(&mut self, now: Time, block: &[Word]) -> Ending {
        let line = Line::new(block);
        match line.skip {
            Some(SKIP_TO_RESTORE) => self.restore(now),
            Some(lines) => self.space(now, lines.into()),
            None => {}
        }
        let text: String = line
            .characters
            .iter()
            .map(|&code| self.glyph(code))
            .collect();
        let printed = self.drive.print(now, &text);
        self.space(now, usize::from(!line.stays));
        Ending::normal(printed)
    }

    /// The 48-character chain has no second case.
    fn glyph(&self, code: u8) -> char {
        if self.bcd {
            return bcd_glyph(code);
        }
        iqs::glyph(code & !1).unwrap_or(' ').to_ascii_uppercase()
    }

    /// At the overflow punch the carriage restores by itself.
    fn space(&mut self, now: Time, lines: usize) {
        self.drive.space(now, lines);
        if self.drive.sensed(OVERFLOW_CHANNEL) {
            self.restore(now);
        }
    }

    fn restore(&mut self, now: Time) {
        self.drive.skip(now, RESTORE_CHANNEL);
    }
}
