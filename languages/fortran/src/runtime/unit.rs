//! One of a host's units, as the medium of a transfer.

use super::binary::records_in;
use super::flow::Medium;
use super::{Columns, Complaint, Host, Record, Served, Trouble};
use crate::Target;
use crate::editing::Stop;
use crate::glossary::fault;

/// What a record is charged, in instructions, beside its items.
pub const PER_RECORD: usize = 200;

pub struct Unit<'a, H> {
    pub host: &'a mut H,
    pub number: i64,
}

impl<H: Host> Unit<'_, H> {
    fn read(&mut self) -> Served<H, Record> {
        self.host.charge(PER_RECORD);
        self.host.read(self.number)
    }

    fn wrong_kind(&self, fault: &str) -> Trouble<H::Abort> {
        Trouble::data(fault!(RECORD_UNIT, self.number, fault))
    }

    /// Over a logical record.
    pub fn backspace(&mut self) -> Served<H> {
        let records = match self.host.step_back(self.number)? {
            Some(Record::Binary(words)) => words.first().copied().map_or(1, records_in),
            _ => 1,
        };
        for _ in 1..records {
            if self.host.step_back(self.number)?.is_none() {
                break;
            }
        }
        Ok(())
    }
}

impl<H: Host> Medium for Unit<'_, H> {
    type Trouble = Trouble<H::Abort>;

    const TARGET: &'static dyn Target = H::MACHINE;

    fn number(&self) -> i64 {
        self.number
    }

    fn charge(&mut self, instructions: usize) {
        self.host.charge(instructions);
    }

    fn read_line(&mut self) -> Served<H, String> {
        match self.read()? {
            Record::Text(line) => Ok(line),
            Record::Binary(_) => {
                Err(self.wrong_kind("is binary, and a READ with a format needs BCD"))
            }
        }
    }

    fn read_words(&mut self) -> Served<H, Vec<u64>> {
        match self.read()? {
            Record::Binary(words) => Ok(words),
            Record::Text(_) => {
                Err(self.wrong_kind("is BCD, and a READ with no format needs binary"))
            }
        }
    }

    fn write(&mut self, record: Record) -> Served<H> {
        self.host.charge(PER_RECORD);
        self.host.write(self.number, record)
    }

    fn stopped(&self, stop: Stop) -> Self::Trouble {
        let Stop::BadData {
            column: first,
            width,
            problem,
        } = stop
        else {
            return Trouble::Program(stop.to_string());
        };
        let unit = self.number;
        Trouble::Data(Complaint {
            message: fault!(BAD_DATA_UNIT, unit, problem),
            columns: Some(Columns { unit, first, width }),
        })
    }

    fn bad_data(&self, message: String) -> Self::Trouble {
        Trouble::data(message)
    }
}
