//! The 716 printer and its control panel. It takes a line as the image of a card.

use simrun_peripherals::{CarriageTape, Printer, PrinterSpeed, Time};

use super::passage::Slot;
use crate::{Word, record};

const SPEED: PrinterSpeed = PrinterSpeed {
    lines_per_minute: 150,
    skipped_lines_per_second: 50,
};
const TOP_OF_FORM: u8 = 1;
const OVERFLOW: u8 = 12;
const LEFT_COLUMNS: usize = 72;
const RIGHT_COLUMNS: usize = 48;

/// The sense exits that are wired, as on the SHARE panel that IBM's programs expect.
const EJECT: u16 = 1 << 1;
const SPACE_AFTER: u16 = 1 << 2;
const EXTRA_SPACE: u16 = 1 << 3;
const TWO_EXTRA_SPACES: u16 = 1 << 4;
/// The image goes to type wheels 73 to 120 of the line just printed.
const RIGHT_SIDE: u16 = 1 << 9;

/// A pair of words in a cycle with echo checking.
#[derive(Clone, Copy)]
enum Row {
    Written,
    /// The columns that had a hole in both these digit rows.
    Pair(usize, usize),
    /// The columns that had a hole in this digit row, other than as one of a pair.
    Digit(usize),
}

/// Rows 9 to 1 go out; the echoes then begin among rows 0, 11 and 12.
#[rustfmt::skip]
const ECHO_CYCLE: [Row; 23] = {
    use Row::{Digit, Pair, Written};
    [
        Written, Written, Written, Written, Written, Written, Written, Written, Written,
        Pair(8, 4), Written, Pair(8, 3), Written, Digit(9), Written,
        Digit(8), Digit(7), Digit(6), Digit(5), Digit(4), Digit(3), Digit(2), Digit(1),
    ]
};

/// What happens at each step of a Read Printer cycle.
pub fn echo_slot(step: usize, written: &[Word]) -> Slot {
    let row = |digit: usize| written[2 * (9 - digit) + step % 2];
    match ECHO_CYCLE.get(step / 2) {
        Some(Row::Written) => Slot::Wants,
        Some(&Row::Pair(one, other)) => Slot::Offers(row(one) & row(other)),
        Some(Row::Digit(8)) => Slot::Offers(row(8) & !row(3) & !row(4)),
        Some(&Row::Digit(digit @ (3 | 4))) => Slot::Offers(row(digit) & !row(8)),
        Some(&Row::Digit(digit)) => Slot::Offers(row(digit)),
        None => Slot::End,
    }
}

#[derive(Clone, Debug)]
pub struct OnlinePrinter {
    pub drive: Printer,
    /// The sense exits pulsed since the last line.
    exits: u16,
    /// The paper moves before a line is printed, so that the right side can be added to it.
    pending_spaces: usize,
    overflow: bool,
}

impl OnlinePrinter {
    pub fn new() -> Self {
        Self {
            drive: Printer::new(SPEED, CarriageTape::STANDARD),
            exits: 0,
            pending_spaces: 0,
            overflow: false,
        }
    }

    /// SPR.
    pub fn pulse(&mut self, exit: u16) {
        self.exits |= 1 << exit;
    }

    /// SPT: whether the foot of the form has been reached since the last test.
    pub fn take_overflow(&mut self) -> bool {
        std::mem::take(&mut self.overflow)
    }

    pub fn print(&mut self, now: Time, image: &[Word]) {
        self.strike(now, &record::printed_line(image));
    }

    pub fn print_bits(&mut self, now: Time, words: &[Word]) {
        let bits = words.iter().map(|word| format!("{:036b}", word.bits()));
        self.strike(now, &bits.collect::<String>().replace('0', " "));
    }

    fn strike(&mut self, now: Time, text: &str) {
        let exits = std::mem::take(&mut self.exits);
        let pulsed = |exit| usize::from(exits & exit != 0);
        if exits & RIGHT_SIDE != 0 {
            self.drive
                .print(now, &format!("{:LEFT_COLUMNS$}{text:.RIGHT_COLUMNS$}", ""));
            return;
        }
        if exits & EJECT != 0 {
            self.drive.skip(now, TOP_OF_FORM);
        } else {
            let extra = pulsed(EXTRA_SPACE) + 2 * pulsed(TWO_EXTRA_SPACES);
            self.drive.space(now, self.pending_spaces + extra);
            self.overflow |= self.drive.sensed(OVERFLOW);
        }
        self.drive.print(now, text);
        self.pending_spaces = 1 + pulsed(SPACE_AFTER);
    }
}
