//! The units at their rated speeds, and the printer's edited mode.

use simrun_peripherals::{
    CardPunch, CardReader, CarriageTape, DiskSpeed, Printer, PrinterSpeed, TapeDrive, TapeSpeed,
    Time, Typewriter,
};

use crate::character::{self, IGNORE};

pub const PRINT_POSITIONS: usize = 136;
pub const ESCAPE: u8 = 0o77;

/// A sector is a block of 40 words.
pub const DISC: DiskSpeed = DiskSpeed {
    revolutions_per_minute: 1_200,
    sectors_per_track: 16,
    seek: Time::from_millis(199),
};

/// A sector is a block of 64 words.
pub const DRUM: DiskSpeed = DiskSpeed {
    revolutions_per_minute: 1_800,
    sectors_per_track: 32,
    seek: Time::ZERO,
};

pub fn reader() -> CardReader {
    CardReader::new(900)
}

pub fn punch() -> CardPunch {
    CardPunch::new(300)
}

pub fn printer() -> Printer {
    let speed = PrinterSpeed {
        lines_per_minute: 1_200,
        skipped_lines_per_second: 165,
    };
    Printer::new(speed, CarriageTape::STANDARD)
}

pub fn tape() -> TapeDrive {
    TapeDrive::new(TapeSpeed {
        inches_per_second: 150,
        rewind_inches_per_second: 300,
        frames_per_inch: 800,
    })
}

pub fn typewriter() -> Typewriter {
    Typewriter::new(15)
}

/// How the paper moves after a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slew {
    /// With none, the next line overprints.
    Lines(usize),
    /// To a hole in the carriage tape. Channel 1 is the top of a page.
    Channel(u8),
}

/// What the printer makes of a line in edited mode. A line with no slew moves up by one.
pub fn edit(codes: &[u8]) -> (String, Slew) {
    const FIRST_CHANNEL: u8 = 0o20;
    const FIRST_SKIP: u8 = 0o40;
    const LAST_SKIP: u8 = 0o57;
    const BLANKS_IN_A_SKIP: usize = 8;
    let mut line = Vec::new();
    let mut codes = codes.iter().copied();
    let slew = loop {
        match codes.next() {
            None => break Slew::Lines(1),
            Some(IGNORE) => {}
            Some(ESCAPE) => match codes.next() {
                Some(lines @ ..FIRST_CHANNEL) => break Slew::Lines(lines.into()),
                Some(code @ FIRST_CHANNEL..FIRST_SKIP) => {
                    break Slew::Channel(code - FIRST_CHANNEL + 1);
                }
                Some(code @ FIRST_SKIP..=LAST_SKIP) => {
                    let blanks = usize::from(code - FIRST_SKIP) * BLANKS_IN_A_SKIP;
                    line.resize(line.len() + blanks, character::BLANK);
                }
                Some(ESCAPE) => line.extend(codes.next()),
                _ => {}
            },
            Some(code) => line.push(code),
        }
    };
    line.truncate(PRINT_POSITIONS);
    (line.into_iter().map(character::glyph).collect(), slew)
}

/// Prints a line in edited mode, and says when the paper has stopped.
pub fn print_edited(printer: &mut Printer, now: Time, codes: &[u8]) -> Time {
    let (text, slew) = edit(codes);
    let printed = printer.print(now, &text);
    match slew {
        Slew::Lines(0) => printed,
        Slew::Lines(lines) => printer.space(printed, lines),
        Slew::Channel(channel) => printer.skip(printed, channel),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_insert_blanks_quote_and_slew() {
        let codes = [0o21, 0o17, 0o77, 0o41, 0o77, 0o77, 0o17, 0o77, 0o02, 0o22];
        assert_eq!(edit(&codes), ("A        ?".to_owned(), Slew::Lines(2)));
        assert_eq!(edit(&[0o77, 0o20]), (String::new(), Slew::Channel(1)));
    }
}
