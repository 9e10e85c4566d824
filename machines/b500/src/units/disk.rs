//! The disk file.

use super::{Exit, Order, Performed, Units};
use crate::character::{NUMERIC, ZONE};
use crate::instruction::{Field, MOST_SEGMENTS, Operation};

const ADDRESS_DIGITS: usize = 7;

impl Units {
    pub(super) fn operate_disk(&mut self, order: Order) -> Performed {
        let Order {
            instruction,
            memory,
            now,
            ..
        } = order;
        let start = now.max(self.disk.free_at());
        if order.operation == Operation::TestDisk {
            let exit = if start > now {
                Exit::A
            } else {
                Exit::B.when(self.disk_failed)
            };
            return exit.at(now);
        }
        let digits = memory.field(instruction.address(Field::A), ADDRESS_DIGITS)?;
        let first = digits
            .iter()
            .fold(0, |number, code| number * 10 + u64::from(code & NUMERIC));
        let segments = match usize::from(instruction.number()) {
            0 => MOST_SEGMENTS,
            count => count,
        };
        let (area, length) = (
            instruction.address(Field::B),
            segments * self.disk.disk.sector_size(),
        );
        let outcome = match order.operation {
            Operation::WriteDisk => self
                .disk
                .write(start, first, memory.field(area, length)?)
                .map(drop),
            Operation::ReadDisk => {
                let area = memory.field_mut(area, length)?;
                let read = self.disk.read(start, first, segments as u64);
                read.map(|(data, _)| copy_characters(&data, area))
            }
            _ => self.disk.read(start, first, segments as u64).map(drop),
        };
        self.disk_failed = outcome.is_err();
        Exit::C.when(self.disk_failed).at(start)
    }
}

/// A disk image holds whole bytes, of which core takes six bits.
fn copy_characters(bytes: &[u8], area: &mut [u8]) {
    for (position, byte) in area.iter_mut().zip(bytes) {
        *position = byte & (ZONE | NUMERIC);
    }
}
