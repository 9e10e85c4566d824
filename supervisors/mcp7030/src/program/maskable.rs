//! Maskable interrupts: the program's table of exits (PTOE), the standard fix-up, `$FIXUP` and
//! the interval timer.

use std::mem::take;

use simrun_ibm7030::instruction::{self, Branch, Operation};
use simrun_ibm7030::storage::{location, register};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, IndexWord, Indicator, Word};
use simrun_peripherals::Time;
use simrun_supervisor::Severity;

use super::call::Call;
use super::ending::Abend;
use super::{MCP_MASK, Served, Task, address_in, address_word};
use crate::output::records::Spacing;

const MOST_STANDARD_FIX_UPS: u32 = 50;
/// The PTOE starts with room for the counter, indicators and mask.
const PATTERN: u32 = 3;
const FIRST_EXIT: u32 = 4;
/// Indicators 20 and 22 to 47.
const REPLACEABLE: Word = register::WRITABLE_MASK.mask() & !Indicator::IF.bit();

#[derive(Clone, Debug, Default)]
pub struct Maskable {
    /// When the timer that `$SIT` has set will run out.
    pub alarm: Option<Time>,
    standard_fix_ups: u32,
    /// Between the entry to a special fix-up and its `$RAM`.
    is_in_fix_up: bool,
    holds_time_signal: bool,
}

impl Maskable {
    pub fn forget_fix_up(&mut self) {
        (self.is_in_fix_up, self.holds_time_signal) = (false, false);
    }
}

impl Task<'_> {
    /// The PTOE that the refill field of X15 names, if it names any.
    fn table_of_exits(&self) -> Result<Option<u32>, Abend> {
        let table = IndexWord(self.word(location::MAIN - 1)).refill();
        let words = FIRST_EXIT + self.word(table + PATTERN).count_ones();
        match table {
            0 => Ok(None),
            _ if self.program.holds(table, words) => Ok(Some(table)),
            _ => Err(illegal_table(table)),
        }
    }

    pub(super) fn take_maskable(&mut self, indicator: Indicator) -> Served {
        let has_table = IndexWord(self.word(location::MAIN - 1)).refill() != 0;
        let is_busy =
            self.program.maskable.is_in_fix_up || (self.program.io.is_in_fix_up() && !has_table);
        if indicator == Indicator::TS && is_busy {
            self.program.maskable.holds_time_signal = true;
            return Ok(());
        }
        let has_exit = |table: &u32| self.word(table + PATTERN) & indicator.bit() != 0;
        match self.table_of_exits()?.filter(has_exit) {
            Some(table) => self.enter_special_fix_up(table, indicator),
            None if matches!(indicator, Indicator::TS | Indicator::EXE) => {}
            None if self.program.fortran.takes(indicator) => self.take_floating_trap(indicator)?,
            None => self.standard_fix_up(indicator)?,
        }
        Ok(())
    }

    fn enter_special_fix_up(&mut self, table: u32, indicator: Indicator) {
        let counter = address_word(self.site.processor.counter);
        let (indicators, mask) = (self.word(location::INDICATORS), self.word(location::MASK));
        self.set_words(table, &[counter, indicators, mask]);
        let pattern = self.word(table + PATTERN);
        let earlier = pattern.unbounded_shr(WORD_BITS - u32::from(indicator.number()));
        self.program.maskable.is_in_fix_up = true;
        self.enter(BitAddress::of_word(
            table + FIRST_EXIT + earlier.count_ones(),
        ));
    }

    fn standard_fix_up(&mut self, indicator: Indicator) -> Result<(), Abend> {
        let count = &mut self.program.maskable.standard_fix_ups;
        *count += 1;
        let (count, meaning) = (*count, indicator.meaning());
        if count > MOST_STANDARD_FIX_UPS {
            let explanation = format!(
                "{indicator} ({meaning}) is one more than the {MOST_STANDARD_FIX_UPS} \
                 interrupts that MCP reports for a program with no fix-up of its own"
            );
            return Err(Abend::numbered(13, explanation));
        }
        let message = self.interrupt_message(indicator);
        self.site.output.print(Spacing::Single, &message);
        if count == 1 {
            let message = format!("{indicator} interrupt: {meaning}; the program goes on");
            self.diagnose(Severity::Warning, self.latest_instruction(), message);
        }
        Ok(())
    }

    pub(super) fn restore_after_maskable(&mut self) -> Served {
        let table = self.table_of_exits()?.ok_or_else(|| illegal_table(0))?;
        let [counter, indicators, mask] = [0, 1, 2].map(|index| self.word(table + index));
        let pending = self.word(location::INDICATORS) & Indicator::TS.bit();
        let indicators = indicators & (register::WRITABLE_INDICATORS.mask() | Indicator::TS.bit());
        self.storage()
            .set_word(location::INDICATORS, indicators | pending);
        self.set_mask(mask);
        self.go_to(address_in(counter));
        self.program.maskable.is_in_fix_up = false;
        self.release_time_signal();
        Ok(())
    }

    /// Takes the bits that a program may set, and keeps IF on.
    pub fn set_mask(&mut self, mask: Word) {
        let mask = mask & register::WRITABLE_MASK.mask() | MCP_MASK;
        self.storage().set_word(location::MASK, mask);
    }

    pub(super) fn release_time_signal(&mut self) {
        if take(&mut self.program.maskable.holds_time_signal) {
            self.site.processor.raise(Indicator::TS);
        }
    }

    pub(super) fn set_interval_timer(&mut self, call: Call) -> Served {
        self.area(call, 0, 1, 9)?;
        let address = self.parameter(call, 0)?;
        let processor = &mut self.site.processor;
        let value = processor
            .storage
            .field(address, register::INTERVAL_TIMER.length);
        processor.set_timer(value as u32);
        self.program.maskable.alarm = Some(processor.time_signal_at());
        Ok(())
    }

    /// Wakes a waiting program for its time signal. The timer's later turns wake nobody, so
    /// that a system with nothing else to wait for comes to rest.
    pub(super) fn sound_alarm(&mut self) -> bool {
        let now = self.site.now();
        let is_due = self.program.maskable.alarm.take_if(|alarm| *alarm <= now);
        self.site.processor.waiting &= is_due.is_none();
        is_due.is_some()
    }

    /// `$FIXUP` puts the program's own instructions in the interrupt table.
    pub(super) fn replace_fix_ups(&mut self, call: Call) -> Served {
        let new = self.parameter(call, 1)?.half_word();
        let pattern = self.site.processor.storage.field(new, WORD_BITS);
        let slots =
            (0..WORD_BITS).filter(|&n| pattern & REPLACEABLE & Indicator::new(n as u8).bit() != 0);
        let slots: Vec<u32> = slots.map(|n| self.interrupt_table() + n).collect();
        let words = |table: BitAddress| 1 + slots.len() as u32 + u32::from(table.bit() != 0);
        self.area(call, 1, words(new), 9)?;
        let saved = Some(self.parameter(call, 0)?.half_word()).filter(|at| at.bits() != 0);
        if let Some(saved) = saved {
            self.area(call, 0, words(saved), 9)?;
        }

        let entry = |table: BitAddress, index: usize| table.plus((index as u32 + 1) * WORD_BITS);
        let storage = self.storage();
        let replacements =
            (0..slots.len()).map(|index| storage.field(entry(new, index), WORD_BITS));
        let replacements: Vec<Word> = replacements.collect();
        if replacements.iter().copied().any(is_forbidden) {
            let explanation = "$FIXUP takes no I/O instruction, and no BD";
            return Err(Abend::numbered(19, explanation).into());
        }
        for (index, (&slot, replacement)) in slots.iter().zip(replacements).enumerate() {
            if let Some(saved) = saved {
                storage.set_field(entry(saved, index), WORD_BITS, storage.word(slot));
            }
            storage.set_word(slot, replacement);
        }
        if let Some(saved) = saved {
            storage.set_field(saved, WORD_BITS, pattern);
        }
        Ok(())
    }
}

fn illegal_table(table: u32) -> Abend {
    let explanation = format!(
        "the refill field of $15, {table:06o}, is not the address of a table of exits within \
         the program"
    );
    Abend::numbered(17, explanation)
}

fn is_forbidden(replacement: Word) -> bool {
    match instruction::decode(replacement) {
        Some(Operation::StoreCounterIf) => is_forbidden(replacement << HALF_WORD_BITS),
        Some(Operation::InputOutput(_) | Operation::SuppressedInputOutput(_)) => true,
        operation => operation == Some(Operation::Branch(Branch::Disabled)),
    }
}
