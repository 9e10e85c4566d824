//! FORTRAN's run-time library. Each routine is one word that branches to MCP, where
//! `simrun_fortran::runtime` serves it. `docs/fortran7030.md` gives the calling sequence.

mod disk;
mod host;
mod tape;
mod units;

use std::collections::BTreeMap;
use std::ops::Range;

use simrun_fortran::runtime::{Complaint, Routine, Runtime, Sequel, Spill};
use simrun_fortran::{Type, Words};
use simrun_fortran7030::{LARGEST, ZERO, double_of};
use simrun_ibm7030::arithmetic::floating::{EXPONENT, FLAGGED, Float};
use simrun_ibm7030::storage::{location, register};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, IndexWord, Indicator, Word};
use simrun_peripherals::Card;
use simrun_supervisor::{Severity, Status};

use self::host::Library;
use self::units::Unit;
use super::ending::Ending;
use super::{Served, Task, Unfinished};
use crate::cards::complain;
use crate::cards::iod::Iod;
use crate::glossary::abort;
use crate::input::Slot;
use crate::job::Outcome;
use crate::loader::bss::{Fault, Layout};
use crate::output::records::Spacing;

/// The indicators that a FORTRAN main program has the library take.
const TRAPS: Word = Indicator::XPO.bit() | Indicator::XPU.bit() | Indicator::ZD.bit();
/// A word of two VFs has nothing beyond their addresses; any instruction but BE has.
const BEYOND_ADDRESSES: Word = 0x0000_1FFF_0000_1FFF;
const MOST_ARGUMENTS: usize = 64;
/// The accumulator's fraction ends this far from its right end.
const FRACTION_OFFSET: u32 = 20;

/// All is empty for a program that BSS has not linked.
#[derive(Clone, Debug, Default)]
pub struct Fortran {
    runtime: Runtime,
    /// By the word that calls MCP for it.
    routines: BTreeMap<u32, Routine>,
    subprograms: Vec<(String, Range<u32>)>,
    /// Those that an IOD defines, and the scratch files that have been used.
    units: BTreeMap<i64, Unit>,
    /// The data cards that have been read, with `None` for their end.
    cards_read: Vec<Option<Slot>>,
}

impl Fortran {
    pub fn new(layout: &Layout, deck: &[Card], iods: &[Iod]) -> Result<Self, Fault> {
        Ok(Self {
            routines: layout
                .library
                .iter()
                .map(|(&word, &(_, routine))| (word, routine))
                .collect(),
            subprograms: layout
                .regions()
                .map(|(name, words)| (name.to_owned(), words))
                .collect(),
            units: units::define(deck, iods)?,
            ..Self::default()
        })
    }

    pub fn routine_at(&self, address: BitAddress) -> Option<Routine> {
        self.routines.get(&address.word()).copied()
    }

    pub fn takes(&self, indicator: Indicator) -> bool {
        self.runtime.takes_traps && TRAPS & indicator.bit() != 0
    }
}

impl<'a> Task<'a> {
    /// `at` is within the statement that is being obeyed.
    fn with_library<T>(
        &mut self,
        at: BitAddress,
        work: impl FnOnce(&mut Runtime, &mut Library) -> T,
    ) -> T {
        let mut runtime = std::mem::take(&mut self.program.fortran.runtime);
        let task = Task::new(self.site, self.job, self.program);
        let result = work(&mut runtime, &mut Library { task, at });
        self.program.fortran.runtime = runtime;
        result
    }

    /// If it has to wait, the call is made again from `entry`.
    pub(super) fn serve_fortran(&mut self, routine: Routine, entry: BitAddress) -> Served {
        self.site.processor.counter = entry;
        self.await_output_buffer()?;
        let link = IndexWord(self.word(location::MAIN - 1)).value();
        let list = BitAddress::new(link.unsigned_abs()).half_word();
        let arguments = self.arguments_at(list);
        let addresses: Vec<u32> = arguments.iter().map(|address| address.word()).collect();
        let at = list.plus(HALF_WORD_BITS.wrapping_neg());
        let sequel = self.with_library(at, |runtime, library| {
            runtime.serve(library, routine, &addresses)
        })?;
        self.site.processor.counter = list.plus(arguments.len() as u32 * WORD_BITS);
        match sequel {
            Sequel::Return if routine == Routine::Start => {
                self.set_mask(self.word(location::MASK) | TRAPS)
            }
            Sequel::Return => {}
            Sequel::Value(kind, words) => self.set_result(kind, words),
            Sequel::Jump(word) => self.site.processor.counter = BitAddress::of_word(word),
            Sequel::Exit => return Err(Unfinished::End(Ending::Normal)),
            Sequel::Fail(complaint) => return Err(self.terminate(complaint, at)),
        }
        Ok(())
    }

    /// The call does not say how many there are.
    fn arguments_at(&self, list: BitAddress) -> Vec<BitAddress> {
        let places = (0..MOST_ARGUMENTS as u32).map(|index| list.plus(index * WORD_BITS));
        let words = places.map(|place| self.site.processor.storage.instruction(place));
        let pairs = words.take_while(|word| word & BEYOND_ADDRESSES == 0);
        pairs.map(super::address_in).collect()
    }

    fn terminate(&mut self, complaint: Complaint, at: BitAddress) -> Unfinished {
        let columns = complaint
            .columns
            .filter(|columns| self.program.fortran.is_reader(columns.unit));
        match (columns, self.program.fortran.cards_read.last()) {
            (Some(columns), Some(Some(slot))) => {
                let diagnostic = complain(&slot.card, complaint.message);
                self.site
                    .output
                    .print(Spacing::Double, &crate::cards::text(&slot.card));
                self.site.journal.diagnose(
                    self.job.id,
                    diagnostic.at_column(columns.first, columns.width),
                );
            }
            _ => self.diagnose(Severity::Error, at, complaint.message),
        }
        let message = abort!(EXECUTION_TERMINATED);
        self.site.output.print(Spacing::Double, message);
        Unfinished::End(Ending::Failed(Outcome::new(Status::Aborted, message)))
    }

    fn set_result(&mut self, kind: Type, words: Words) {
        match kind {
            Type::Complex => self.set_words(location::LEFT_ACCUMULATOR, &words),
            Type::Double => self.set_accumulator(double_of(words)),
            _ => self.set_accumulator(Float::from_word(words[0])),
        }
    }

    fn set_accumulator(&mut self, number: Float) {
        let fraction = number.fraction << FRACTION_OFFSET;
        let left = number.to_word() & EXPONENT.mask() | (fraction >> WORD_BITS) as Word;
        let sign = register::SIGN.place(number.negative.into());
        self.set_words(location::LEFT_ACCUMULATOR, &[left, fraction as Word, sign]);
    }

    /// A flagged result gives way to the largest number, or to zero.
    pub(super) fn take_floating_trap(&mut self, indicator: Indicator) -> Served {
        if indicator == Indicator::ZD {
            self.program.fortran.runtime.note_division_by_zero();
            return Ok(());
        }
        let result = Float::from_word(self.word(location::LEFT_ACCUMULATOR));
        let negative = register::SIGN.is_set(self.word(location::SIGN_BYTE));
        let (spill, substitute) = match result.exponent {
            FLAGGED.. => (Spill::Overflow, LARGEST.with_sign(negative)),
            _ if result.is_flagged() && result.fraction != 0 => (Spill::Underflow, ZERO),
            _ => return Ok(()),
        };
        self.set_accumulator(substitute);
        if spill == Spill::Underflow {
            let signs = Indicator::RLZ.bit() | Indicator::RGZ.bit() | Indicator::RN.bit();
            let indicators = self.word(location::INDICATORS) & !signs | Indicator::RZ.bit();
            self.set_words(location::INDICATORS, &[indicators]);
        }
        let at = self.latest_instruction().half_word();
        self.with_library(at, |runtime, library| {
            runtime.note_spill(library, spill, &at.to_string())
        })
    }
}
