//! A unit as the medium of a READ or WRITE.

use simrun_fortran::Target;
use simrun_fortran::editing::Stop;
use simrun_fortran::runtime::{self, Medium};
use simrun_fortran7090::Ibm7090;
use simrun_ibm7090::Word;

use super::Served;
use super::trace::Trouble;
use super::units::{Line, Numbered};
use crate::coupling::Coupled;
use crate::store::{Mode, Record};

pub struct InUse<'a, 'job> {
    pub job: &'a mut Coupled<'job>,
    pub unit: Numbered,
    /// The record that was read last.
    pub line: &'a mut Line,
}

impl Medium for InUse<'_, '_> {
    type Trouble = Trouble;

    const TARGET: &'static dyn Target = &Ibm7090;

    fn number(&self) -> i64 {
        self.unit.number
    }

    fn charge(&mut self, instructions: usize) {
        self.job.charge(instructions);
    }

    fn read_line(&mut self) -> Served<String> {
        *self.line = self.job.read_line(self.unit)?;
        Ok(self.line.text.clone())
    }

    fn read_words(&mut self) -> Served<Vec<u64>> {
        let record = self.job.read_record(self.unit, Mode::Binary)?;
        Ok(record.words.iter().map(|word| word.bits()).collect())
    }

    fn write(&mut self, record: runtime::Record) -> Served {
        let unit = self.unit.unit;
        Ok(match record {
            runtime::Record::Text(line) => self.job.write_lines(unit, &[line]),
            runtime::Record::Binary(words) => {
                let words = words.into_iter().map(Word::new).collect();
                self.job
                    .write_record(unit, Record::new(words, Mode::Binary))
            }
        }?)
    }

    fn stopped(&self, stop: Stop) -> Trouble {
        self.line.trouble(stop, self.unit.number)
    }

    fn bad_data(&self, message: String) -> Trouble {
        Trouble::Data(message, None)
    }
}
