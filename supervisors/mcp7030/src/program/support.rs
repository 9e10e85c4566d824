//! Pseudo-operations that move no data to or from a unit: the lower registers, the IOD tables,
//! the time of day and the communication region.

use simrun_ibm7030::character::{a8_words, iqs};
use simrun_ibm7030::storage::{location, register};
use simrun_ibm7030::word::HALF_WORD_BITS;
use simrun_ibm7030::{BitAddress, Indicator, Word};

use super::call::Call;
use super::ending::Abend;
use super::stacking::EXIT_WORDS;
use super::{MCP_MASK, Served, Task, WORD_ADDRESS, address_in, address_word};
use crate::cards::iod::DISPOSITIONS;
use crate::units::Device;

/// Of `$FELR` and `$STLR`: a reference number, registers 3 to 31, and the counter.
pub const BUFFER_WORDS: u32 = 31;
pub const REGION_WORDS: usize = 8;
const REGISTERS: usize = (location::MAIN - location::BOUNDARIES) as usize;
const DISPOSITION_CODES: usize = 5;
const PROTECTED: u8 = 9;

/// The lower registers, from 3, and the place to which they belong.
#[derive(Clone, Debug)]
pub struct Registers {
    words: [Word; REGISTERS],
    pub counter: BitAddress,
}

impl Registers {
    pub fn without_time_signal(mut self) -> Self {
        *self.at(location::INDICATORS) &= !Indicator::TS.bit();
        self
    }

    fn at(&mut self, location: u32) -> &mut Word {
        &mut self.words[(location - location::BOUNDARIES) as usize]
    }
}

impl Task<'_> {
    pub(super) fn registers(&self) -> Registers {
        Registers {
            words: std::array::from_fn(|index| self.word(location::BOUNDARIES + index as u32)),
            counter: self.site.processor.counter,
        }
    }

    /// A time signal that has come in the meantime is kept.
    pub(super) fn restore(&mut self, mut registers: Registers) {
        let pending = self.word(location::INDICATORS) & Indicator::TS.bit();
        *registers.at(location::INDICATORS) |= pending;
        self.set_words(location::BOUNDARIES, &registers.words);
        self.go_to(registers.counter);
    }

    pub(super) fn buffer_of(&self, registers: &Registers) -> Vec<Word> {
        let awaited = WORD_ADDRESS.place(self.program.io.awaited_in_mainstream().into());
        let tables = WORD_ADDRESS.place(self.program.units.tables.start.into());
        let last = address_word(registers.counter) | tables >> HALF_WORD_BITS;
        [&[awaited], &registers.words[..], &[last]].concat()
    }

    pub(super) fn fetch_lower_registers(&mut self, call: Call) -> Served {
        let first = self.area(call, 0, BUFFER_WORDS, PROTECTED)?;
        let mainstream = self.program.io.mainstream.clone();
        let buffer = self.buffer_of(&mainstream.unwrap_or_else(|| self.registers()));
        self.set_words(first, &buffer);
        Ok(())
    }

    pub(super) fn store_lower_registers(&mut self, call: Call) -> Served {
        let Some(mut old) = self.program.io.mainstream.clone() else {
            return Err(Abend::numbered(20, "$STLR may be given only in an I/O fix-up").into());
        };
        let first = self.area(call, 0, BUFFER_WORDS, PROTECTED)?;
        let mut new = Registers {
            words: std::array::from_fn(|index| self.word(first + 1 + index as u32)),
            counter: address_in(self.word(first + BUFFER_WORDS - 1)),
        };
        let counts = register::LEFT_ZEROS_COUNT.mask() | register::ALL_ONES_COUNT.mask();
        let changeable = [
            (location::BOUNDARIES, 0),
            (location::MAINTENANCE, 0),
            (location::CHANNEL_ADDRESS, 0),
            (location::COUNTS, counts),
            (location::SIGN_BYTE, register::SIGN_BYTE.mask()),
            (location::INDICATORS, register::WRITABLE_INDICATORS.mask()),
            (location::MASK, register::WRITABLE_MASK.mask()),
        ];
        for (location, bits) in changeable {
            *new.at(location) = *new.at(location) & bits | *old.at(location) & !bits;
        }
        *new.at(location::MASK) |= MCP_MASK;
        if new.counter != old.counter {
            self.program.io.forget_wait();
        }
        self.program.io.mainstream = Some(new);
        Ok(())
    }

    /// The place in the assignment of the IOD that a call names first.
    pub(super) fn logical_unit(&self, call: Call) -> Result<usize, Abend> {
        let (number, name) = (self.parameter(call, 0)?.word(), call.name);
        let units = &self.program.units.logical;
        let Some(index) = units.iter().position(|unit| unit.iod.number == number) else {
            let explanation = format!("${name} names IOD number {number}, which no card defines");
            return Err(Abend::numbered(4, explanation));
        };
        if !units[index].is_available {
            let explanation = format!("${name} names a unit that has been freed or deleted");
            return Err(Abend::numbered(3, explanation));
        }
        Ok(index)
    }

    pub(super) fn change_exits(&mut self, call: Call) -> Served {
        let index = self.logical_unit(call)?;
        self.program.units.logical[index].iod.exit = self.area(call, 1, EXIT_WORDS, 11)?;
        Ok(())
    }

    pub(super) fn alter_disposition(&mut self, call: Call) -> Served {
        let index = self.logical_unit(call)?;
        if self.program.units.logical[index].iod.device != Device::Tape {
            return Err(Abend::numbered(10, "$ATID names an IOD that is not a tape").into());
        }
        let code = self.count(call, 1)? as usize;
        let unknown = || Abend::numbered(2, "the disposition for $ATID is 0. to 4.");
        let known = DISPOSITIONS[..DISPOSITION_CODES].get(code);
        let &(_, disposition) = known.ok_or_else(unknown)?;
        self.program.units.logical[index].iod.disposition = disposition;
        self.tape_unit(index).disposition = disposition;
        Ok(())
    }

    pub(super) fn define_unit(&mut self, call: Call) -> Served {
        let place = self.program.units.logical[self.logical_unit(call)?].place;
        let word = self.area(call, 1, 1, PROTECTED)?;
        self.set_words(word, &iqs::words(&place.to_string()));
        Ok(())
    }

    pub(super) fn tell_time(&mut self, call: Call) -> Served {
        let word = self.area(call, 0, 1, PROTECTED)?;
        let time = self.site.clock.time(self.site.now(), ':');
        self.set_words(word, &iqs::words(&time));
        Ok(())
    }

    /// The job's name and its chain in A8, the type of run, and the option bits.
    pub(super) fn fill_communication_region(&mut self) {
        let Some(kind) = &self.job.kind else {
            return;
        };
        let name = |text: &str| a8_words(&format!("{text:1}"))[0];
        let chain = name(kind.chain.map_or("", |chain| chain.name));
        let run = WORD_ADDRESS.place(kind.run as u64);
        let facts = [name(&self.job.name), chain, run, kind.options.0];
        self.program.region[..facts.len()].copy_from_slice(&facts);
    }

    pub(super) fn move_communication_region(&mut self, call: Call) -> Served {
        let first = self.area(call, 0, REGION_WORDS as u32, PROTECTED)?;
        if call.name == "STRG" {
            self.program.region = std::array::from_fn(|index| self.word(first + index as u32));
        } else {
            self.set_words(first, &self.program.region.clone());
        }
        Ok(())
    }
}
