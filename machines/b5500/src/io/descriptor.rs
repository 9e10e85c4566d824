//! I/O descriptors and result descriptors (handbook, "I/O descriptor information").

use super::Unit;
use crate::Word;

const DRUM_READ: u32 = 2;
const INHIBIT: u32 = 18;
const BINARY: u32 = 21;
const BACKWARD: u32 = 22;
const USE_WORD_COUNT: u32 = 23;
const READ: u32 = 24;

/// How the paper moves after a line is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carriage {
    NoSpace,
    Single,
    Double,
    /// To a channel of the carriage tape, from 1 to 11. Channel 1 is the top of a page.
    Skip(u8),
}

/// An order for a channel, built as `IoDescriptor::write(Unit::LPA, buffer).words(17).word()`.
///
/// Without a word count a reader fills 10 words (20 in binary), the punch takes 10 and a printer
/// 15; the SPO and an alphanumeric tape write go up to a group mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct IoDescriptor(pub Word);

impl IoDescriptor {
    pub const fn write(unit: Unit, address: u16) -> IoDescriptor {
        IoDescriptor(
            Word::absent_descriptor(0)
                .with_field(3, 5, unit.designate() as u64)
                .with_c_field(address),
        )
    }

    pub const fn read(unit: Unit, address: u16) -> IoDescriptor {
        IoDescriptor::write(unit, address).with(if matches!(unit, Unit::Drum(_)) {
            DRUM_READ
        } else {
            READ
        })
    }

    pub const fn rewind(unit: Unit) -> IoDescriptor {
        IoDescriptor::write(unit, 0).inhibited().backward()
    }

    /// Passes over one tape record.
    pub const fn space(unit: Unit) -> IoDescriptor {
        IoDescriptor::read(unit, 0).words(0)
    }

    pub const fn word(self) -> Word {
        self.0
    }

    const fn with(self, bit: u32) -> IoDescriptor {
        IoDescriptor(self.0.with_bit(bit, true))
    }

    /// Limits the transfer to `count` words, up to 1,023.
    pub const fn words(self, count: u16) -> IoDescriptor {
        IoDescriptor(self.0.with_size(count)).with(USE_WORD_COUNT)
    }

    /// No translation to or from BCL; odd parity on tape; two characters to a card column.
    pub const fn binary(self) -> IoDescriptor {
        self.with(BINARY)
    }

    /// For a tape read, whose address is then that of the buffer's last word.
    pub const fn backward(self) -> IoDescriptor {
        self.with(BACKWARD)
    }

    /// No data moves: a printer only spaces, a tape erases and the disk makes a read check.
    pub const fn inhibited(self) -> IoDescriptor {
        self.with(INHIBIT)
    }

    pub const fn carriage(self, motion: Carriage) -> IoDescriptor {
        let control = match motion {
            Carriage::NoSpace => 0,
            Carriage::Single => 0o40,
            Carriage::Double => 0o20,
            Carriage::Skip(channel) => channel & 0o17,
        };
        IoDescriptor(self.0.with_field(27, 6, control as u64))
    }

    /// Up to 63 disk segments. The buffer's first word is their [`disk_address`](super::disk_address).
    pub const fn segments(self, count: u8) -> IoDescriptor {
        IoDescriptor(self.0.with_field(27, 6, count as u64))
    }

    /// The first drum word. Give it last: it lies over the other options.
    pub const fn drum_address(self, address: u16) -> IoDescriptor {
        IoDescriptor(self.0.with_f_field(address))
    }

    /// `None` if no installed unit can obey.
    pub fn unit(self) -> Option<Unit> {
        Unit::from_designate(self.0.field(3, 5) as u8, self.0.bit(READ))
    }

    pub(super) const fn address(self) -> u16 {
        self.0.c_field()
    }

    pub(super) const fn word_count(self) -> Option<usize> {
        if self.0.bit(USE_WORD_COUNT) {
            Some(self.0.size() as usize)
        } else {
            None
        }
    }

    pub(super) const fn is_read(self) -> bool {
        self.0.bit(READ)
    }

    pub(super) const fn is_drum_read(self) -> bool {
        self.0.bit(DRUM_READ)
    }

    pub(super) const fn is_binary(self) -> bool {
        self.0.bit(BINARY)
    }

    pub(super) const fn is_backward(self) -> bool {
        self.0.bit(BACKWARD)
    }

    pub(super) const fn is_inhibited(self) -> bool {
        self.0.bit(INHIBIT)
    }

    pub(super) const fn segment_count(self) -> u64 {
        self.0.field(27, 6)
    }

    pub(super) const fn motion(self) -> Carriage {
        match (self.0.field(27, 2), self.0.field(29, 4)) {
            (0, 0) => Carriage::NoSpace,
            (2, 0) => Carriage::Single,
            (_, 0) => Carriage::Double,
            (_, channel) => Carriage::Skip(channel as u8),
        }
    }

    /// The result of a transfer that moved nothing and met no trouble.
    pub(super) const fn plain_result(self) -> Word {
        self.0
            .with_field(0, 3, 0)
            .with_field(19, 2, 0)
            .with_field(25, 8, 0)
    }
}

/// The bits of a result descriptor. Three of them mean different things on different units.
pub(super) mod status {
    pub const EXTENDED: u32 = 2;
    pub const BLANK_TAPE: u32 = 12;
    pub const BEGINNING_OF_TAPE: u32 = 13;
    pub const END_OF_TAPE: u32 = 14;
    pub const ADDRESS_ERROR: u32 = 26;
    /// End of file, end of page, end of tape, or no such disk address.
    pub const END: u32 = 27;
    pub const PARITY: u32 = 28;
    /// An invalid character on a card. On tape, it goes with `EXTENDED`.
    pub const INVALID_CHARACTER: u32 = 29;
    pub const NOT_READY: u32 = 30;
    pub const DESCRIPTOR_ERROR: u32 = 31;
    pub const BUSY: u32 = 32;
}

/// What a channel reports when it has finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResultDescriptor(pub Word);

impl ResultDescriptor {
    /// One past the last word moved, in the direction of the transfer. A printer takes its words
    /// from the last to the first.
    pub const fn address(self) -> u16 {
        self.0.c_field()
    }

    /// Whether there is nothing at all to report.
    pub const fn is_clean(self) -> bool {
        self.0.field(26, 7) == 0
    }

    pub const fn busy(self) -> bool {
        self.0.bit(status::BUSY)
    }

    pub const fn not_ready(self) -> bool {
        self.0.bit(status::NOT_READY)
    }

    pub const fn address_error(self) -> bool {
        self.0.bit(status::ADDRESS_ERROR) && !self.0.bit(status::PARITY)
    }

    /// Card reader: as a control card has in column 1.
    pub const fn invalid_character(self) -> bool {
        self.0.bit(status::INVALID_CHARACTER)
    }

    /// Card reader: the End of File key. Tape read: a tape mark.
    pub const fn end_of_file(self) -> bool {
        self.0.bit(status::END)
    }

    /// Printer: spacing reached channel 12 of the carriage tape.
    pub const fn end_of_page(self) -> bool {
        self.0.bit(status::END)
    }

    /// Disk and drum.
    pub const fn no_such_address(self) -> bool {
        self.0.bit(status::END)
    }

    pub const fn parity_error(self) -> bool {
        self.0.bit(status::PARITY) && !self.0.bit(status::ADDRESS_ERROR)
    }

    pub const fn no_write_ring(self) -> bool {
        self.0.bit(status::PARITY) && self.0.bit(status::ADDRESS_ERROR)
    }

    pub const fn blank_tape(self) -> bool {
        self.0.bit(status::EXTENDED) && self.0.bit(status::BLANK_TAPE)
    }

    pub const fn beginning_of_tape(self) -> bool {
        self.0.bit(status::EXTENDED) && self.0.bit(status::BEGINNING_OF_TAPE)
    }

    pub const fn end_of_tape(self) -> bool {
        self.0.bit(status::EXTENDED) && self.0.bit(status::END_OF_TAPE)
    }
}
