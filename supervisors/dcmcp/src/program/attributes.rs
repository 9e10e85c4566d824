//! File attributes: what a program can learn and change of a file's declaration.

use simrun_b5500::Word;
use simrun_b5500::object::FileAttribute;

use super::Run;
use crate::disk::MAX_ROWS;
use crate::files::{File, Kind};
use crate::job::{Failure, Served};
use crate::name::Name;
use crate::number::integer;

const MOST_RECORDS_A_ROW: u64 = 1 << 24;

impl Run<'_> {
    /// The file at `depth` in the stack, and the attribute above it.
    fn file_and_attribute(&mut self, depth: u16) -> Served<(&mut File, FileAttribute)> {
        let attribute = FileAttribute::from_number(self.stacked(depth - 1).mantissa());
        let attribute = attribute.ok_or_else(Failure::invalid_address)?;
        let (tank, _) = self.tank(self.stacked(depth).c_field())?;
        Ok((&mut tank.file, attribute))
    }

    pub(super) fn get_attribute(&mut self) -> Served {
        let (file, attribute) = self.file_and_attribute(1)?;
        let value = match attribute {
            FileAttribute::Prefix => file.label.id.prefix.to_word().bits(),
            FileAttribute::Name => file.label.id.name.to_word().bits(),
            FileAttribute::Reel => file.label.reel.into(),
            FileAttribute::Date => file.label.date.into(),
            FileAttribute::Cycle => file.label.cycle.into(),
            FileAttribute::Type => file.kind as u64,
            FileAttribute::Save => file.layout.save_days.into(),
            FileAttribute::Areas => file.layout.rows as u64,
            FileAttribute::AreaSize => file.layout.records_per_row,
        };
        self.set_stacked(1, Word::new(value));
        Ok(())
    }

    /// Like FILL, this leaves an open file as it is.
    pub(super) fn set_attribute(&mut self) -> Served {
        let value = self.stacked(0);
        let (file, attribute) = self.file_and_attribute(2)?;
        if file.is_open() {
            return Ok(());
        }
        let up_to = |most: u64| (integer(value).max(0) as u64).min(most);
        match attribute {
            FileAttribute::Prefix => file.label.id.prefix = Name::from_word(value),
            FileAttribute::Name => file.label.id.name = Name::from_word(value),
            FileAttribute::Reel => file.label.reel = up_to(999) as u32,
            FileAttribute::Date => file.label.date = up_to(99_999) as u32,
            FileAttribute::Cycle => file.label.cycle = up_to(99) as u32,
            FileAttribute::Type => file.kind = Kind::from_type(up_to(63) as u8),
            FileAttribute::Save => file.layout.save_days = up_to(999) as u32,
            FileAttribute::Areas => file.layout.rows = up_to(MAX_ROWS as u64) as usize,
            FileAttribute::AreaSize => {
                file.layout.records_per_row = up_to(MOST_RECORDS_A_ROW).max(1);
            }
        }
        Ok(())
    }
}
