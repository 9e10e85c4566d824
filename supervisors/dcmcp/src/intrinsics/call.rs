//! What a READ, WRITE or SPACE statement passes to its intrinsic.

use simrun_b5500::Word;
use simrun_b5500::object::spacing;

use crate::datacom::Request;
use crate::files::Motion;
use crate::number::integer;
use crate::program::Run;

/// The list of a SPACE statement.
pub(super) const SPACE: Word = Word::new(1);

/// The eight arguments (docs/b5500-object-code.md, "Reading and writing").
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub file: Word,
    /// For WRITE the channel and spacing; for READ the record and action.
    pub control: [i64; 2],
    pub request: Request,
    pub index: i64,
    pub format: Word,
    pub list: Word,
    pub end_label: Word,
    pub parity_label: Word,
}

impl Call {
    /// An array row in place of a file is the one record.
    pub fn is_to_row(self) -> bool {
        self.file.size() != 0
    }

    pub fn top(self) -> u16 {
        self.file.c_field()
    }

    /// Whether there is a format or a list.
    pub fn is_edited(self) -> bool {
        self.format.flag() || self.list.is_program_descriptor()
    }

    pub fn motion(self) -> Motion {
        match (self.control[0], self.control[1] as u16) {
            (_, spacing::DOUBLE) => Motion::Space(2),
            (_, spacing::PAGE) => Motion::PAGE,
            (0, 0) | (_, spacing::NONE) => Motion::Space(0),
            (channel, 0) => Motion::Skip((channel % 16) as u8),
            _ => Motion::SINGLE,
        }
    }
}

impl Run<'_> {
    pub(super) fn call(&self) -> Call {
        let [
            file,
            first,
            second,
            index,
            format,
            list,
            end_label,
            parity_label,
        ] = self.arguments();
        // The count of a SPACE is any number; otherwise the upper bits are for a station.
        let (second, request) = match list == SPACE {
            true => (second, Request::default()),
            false => (second.with_field(2, 31, 0), Request::unpack(second)),
        };
        Call {
            file,
            control: [first, second].map(integer),
            request,
            index: integer(index),
            format,
            list,
            end_label,
            parity_label,
        }
    }
}
