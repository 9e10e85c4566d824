//! Floating traps, the sense lights and switches, and DUMP.

use super::flow::PER_FIELD;
use super::{Call, Console, Host, Runtime, Served, Trouble};
use crate::editing::{Format, Writer};
use crate::glossary::fault;
use crate::{Target, Type};

const MOST_SPILL_MESSAGES: usize = 5;
const LIGHTS: usize = 4;
/// What the tests answer.
const YES: i64 = 1;
const NO: i64 = 2;
const UNDERFLOWED: i64 = 3;

/// By DUMP's code. Any other gives octal.
const DUMP_FORMATS: [&str; 3] = ["(4O24)", "(1P4E24.7)", "(4I24)"];
const DUMP_WORDS: usize = 4;

/// A result that lay outside the machine's range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spill {
    Overflow,
    Underflow,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    lights: [bool; LIGHTS],
    spills: usize,
    /// These two last until the program asks.
    latest_spill: Option<Spill>,
    has_divided_by_zero: bool,
}

impl Runtime {
    /// The supervisor has put the largest number, or zero, in the result's place.
    pub fn note_spill<H: Host>(
        &mut self,
        host: &mut H,
        spill: Spill,
        location: &str,
    ) -> Result<(), H::Abort> {
        self.console.latest_spill = Some(spill);
        self.console.spills += 1;
        match spill {
            _ if self.console.spills > MOST_SPILL_MESSAGES => Ok(()),
            Spill::Underflow => host.print(&format!("0UNDERFLOW AT {location}")),
            Spill::Overflow => {
                host.warn(fault!(FLOATING_POINT_OVERFLOW, location));
                host.print(&format!("0OVERFLOW AT {location}"))
            }
        }
    }

    pub fn note_division_by_zero(&mut self) {
        self.console.has_divided_by_zero = true;
    }
}

impl<H: Host> Call<'_, H> {
    pub(super) fn use_console(&mut self, service: Console) -> Served<H> {
        let has_number = matches!(service, Console::TestLight | Console::TestSwitch);
        self.require_arguments(1 + usize::from(has_number))?;
        let number = self.integer(0)?;
        let missing = |what| Trouble::Program(fault!(NO_SENSE, what, number));
        let state = &mut self.runtime.console;
        let light = usize::try_from(number)
            .ok()
            .filter(|light| (1..=LIGHTS).contains(light));
        let light = light.map(|light| light - 1).ok_or_else(|| missing("light"));
        let is_on = match service {
            Console::SetLight => {
                match number {
                    0 => state.lights.fill(false),
                    _ => state.lights[light?] = true,
                }
                return Ok(());
            }
            Console::TestLight => std::mem::take(&mut state.lights[light?]),
            Console::TestSwitch => self.host.switch(number).ok_or_else(|| missing("switch"))?,
            Console::TestDivideCheck => std::mem::take(&mut state.has_divided_by_zero),
            Console::TestOverflow => match state.latest_spill.take() {
                Some(Spill::Underflow) => return self.answer(UNDERFLOWED),
                latest => latest.is_some(),
            },
        };
        self.answer(if is_on { YES } else { NO })
    }

    /// In the call's last argument.
    fn answer(&mut self, answer: i64) -> Served<H> {
        let word = (H::MACHINE as &dyn Target).integer(answer);
        self.store(self.address(self.arguments.len() - 1)?, &[word])
    }

    /// The arguments come in threes: two limits in either order, and a code for the format.
    pub(super) fn dump(&mut self) -> Served<H> {
        for first in (0..self.arguments.len().max(1)).step_by(3) {
            let (one, other) = (self.address(first)?, self.address(first + 1)?);
            let code = self.integer(first + 2).unwrap_or_default();
            let format = DUMP_FORMATS.get(code as usize).unwrap_or(&DUMP_FORMATS[0]);
            let addresses: Vec<u32> = (one.min(other)..=one.max(other)).collect();
            self.host.print(" ")?;
            for row in addresses.chunks(DUMP_WORDS) {
                let line = format!(" {:06o}{}", row[0], self.dump_row(row, format)?);
                self.host.charge(PER_FIELD * row.len());
                self.host.print(&line)?;
            }
        }
        Ok(())
    }

    fn dump_row(&self, addresses: &[u32], format: &str) -> Served<H, String> {
        let mut writer = Writer::new(Format::parse(format.chars()).ok(), H::LONGEST_LINE);
        let failed = |stop: crate::editing::Stop| Trouble::<H::Abort>::Program(stop.to_string());
        for &address in addresses {
            let words = self.value_at(address, Type::Real)?;
            writer.item(H::MACHINE, Type::Real, words).map_err(failed)?;
        }
        writer.finish().map_err(failed)?;
        Ok(writer.take_records().concat())
    }
}
