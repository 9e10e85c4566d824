//! The floating-point trap, the sense lights and switches, and DUMP.

use simrun_fortran::Type;
use simrun_fortran::editing::{Format, Writer};
use simrun_fortran7090::Ibm7090;
use simrun_fortran7090::linkage::Console;
use simrun_ibm7090::{ADDRESS_MASK, Word};
use simrun_supervisor::Severity;

use super::Served;
use super::trace::Trouble;
use crate::coupling::{Coupled, Ending};
use crate::glossary::message;
use crate::ibsys::nucleus::TRAP_LOCATION;

/// As many as IBM's library prints.
const MOST_SPILL_MESSAGES: usize = 5;
/// The bits that a trap leaves in the decrement of cell 0.
const OVERFLOW: u16 = 0o4;
const IN_AC: u16 = 0o2;
const IN_MQ: u16 = 0o1;
/// What the tests answer.
const YES: i64 = 1;
const NO: i64 = 2;
const UNDERFLOWED: i64 = 3;

/// By DUMP's code. Any other gives octal.
const DUMP_FORMATS: [&str; 3] = ["(6O18)", "(1P6E18.7)", "(6I18)"];
const DUMP_WORDS: usize = 6;
const DUMP_WIDTH: usize = 120;

#[derive(Clone, Debug, Default)]
pub struct Spills {
    count: usize,
    /// Whether the latest was an overflow, until OVERFL asks.
    latest: Option<bool>,
}

impl Coupled<'_> {
    /// An overflow gives the largest number, and an underflow zero.
    pub(super) fn floating_trap(&mut self) -> Served {
        let trap = self.processor.core[TRAP_LOCATION];
        let has = |bit: u16| trap.decrement() & bit != 0;
        let magnitude = if has(OVERFLOW) {
            Word::MAX_MAGNITUDE
        } else {
            0
        };
        let processor = &mut *self.processor;
        if has(IN_AC) {
            processor.ac = Word::signed(processor.ac.negative, magnitude).into();
        }
        if has(IN_MQ) || has(IN_AC) && has(OVERFLOW) {
            processor.mq = Word::signed(processor.mq.is_negative(), magnitude);
        }
        processor.core[TRAP_LOCATION] = Word::ZERO;
        processor.jump(trap.address());
        let location = trap.address().wrapping_sub(1) & ADDRESS_MASK;
        self.report_spill(has(OVERFLOW), [has(IN_AC), has(IN_MQ)], location)
    }

    fn report_spill(&mut self, is_overflow: bool, registers: [bool; 2], location: u16) -> Served {
        let spills = &mut self.state.fortran.spills;
        spills.latest = Some(is_overflow);
        spills.count += 1;
        if spills.count > MOST_SPILL_MESSAGES {
            return Ok(());
        }
        let kind = if is_overflow { "OVERFLOW" } else { "UNDRFLOW" };
        let registers = match registers {
            [true, false] if !is_overflow => "AC",
            [true, _] if is_overflow => "AC AND MQ.",
            [true, _] => "AC AND MQ",
            [false, _] => "MQ",
        };
        self.print_line(&message!(FLOATING_POINT_SPILL, kind, location, registers))?;
        if is_overflow {
            let why =
                format!("floating-point overflow at {location:05o}; the largest number is used");
            self.diagnose_segment(Severity::Warning, why);
        }
        Ok(())
    }

    pub(super) fn use_console(&mut self, service: Console) -> Served {
        let has_number = matches!(service, Console::TestLight | Console::TestSwitch);
        self.require_arguments(1 + usize::from(has_number))?;
        let number = self.integer_argument(0);
        let processor = &mut *self.processor;
        let is_on = match service {
            Console::SetLight => {
                match number {
                    0 => processor.lights.fill(false),
                    _ => *numbered(&mut processor.lights, number, "light")? = true,
                }
                return Ok(());
            }
            Console::TestLight => std::mem::take(numbered(&mut processor.lights, number, "light")?),
            Console::TestSwitch => *numbered(&mut processor.switches, number, "switch")?,
            Console::TestDivideCheck => std::mem::take(&mut processor.divide_check),
            Console::TestOverflow => match self.state.fortran.spills.latest.take() {
                Some(false) => return self.answer(UNDERFLOWED),
                latest => latest.is_some(),
            },
        };
        self.answer(if is_on { YES } else { NO })
    }

    /// In the call's last argument.
    fn answer(&mut self, answer: i64) -> Served {
        let address = self.argument_address(self.argument_count() - 1);
        self.processor.core[address] = Word::from_integer(answer);
        Ok(())
    }

    /// The arguments come in threes: two limits in either order, and a code for the format.
    pub(super) fn dump_variables(&mut self, ends: bool) -> Served {
        let count = self.argument_count();
        if count < 2 {
            return Err(Trouble::program(
                "a dump needs the first and the last variable to print",
            ));
        }
        for first in (0..count - 1).step_by(3) {
            let (one, other) = (
                self.argument_address(first),
                self.argument_address(first + 1),
            );
            let code = if first + 2 < count {
                self.integer_argument(first + 2)
            } else {
                0
            };
            let format = DUMP_FORMATS.get(code as usize).unwrap_or(&DUMP_FORMATS[0]);
            let addresses: Vec<u16> = (one.min(other)..=one.max(other)).collect();
            self.print_line("")?;
            for row in addresses.chunks(DUMP_WORDS) {
                self.print_line(&format!(" {:05o}{}", row[0], self.dump_row(row, format)))?;
            }
        }
        if ends {
            self.end_segment(Ending::Normal, self.caller())?;
        }
        Ok(())
    }

    fn dump_row(&self, addresses: &[u16], format: &str) -> String {
        let mut writer = Writer::new(Format::parse(format.chars()).ok(), DUMP_WIDTH);
        let put =
            |&address: &u16| writer.item(&Ibm7090, Type::Real, self.value_at(address, Type::Real));
        let written = addresses
            .iter()
            .try_for_each(put)
            .and_then(|()| writer.finish());
        written.map_or_else(|stop| stop.to_string(), |()| writer.take_records().concat())
    }
}

fn numbered<'a>(row: &'a mut [bool], number: i64, what: &str) -> Served<&'a mut bool> {
    let index = usize::try_from(number - 1).ok();
    let missing = || Trouble::program(format!("there is no sense {what} {number}"));
    index
        .and_then(|index| row.get_mut(index))
        .ok_or_else(missing)
}
