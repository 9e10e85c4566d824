//! One READ or WRITE: a call to begin it, one for each item, and one to finish.

use super::flow::Flow;
use super::namelist::List;
use super::unit::{PER_RECORD, Unit};
use super::{Call, Host, Records, Role, Served, Trouble, Use};
use crate::Type;
use crate::editing::Format;
use crate::glossary::fault;
use crate::ir::{Direction, Motion};

const LAST_UNIT: i64 = 99;
pub const CARD_COLUMNS: usize = 80;

#[derive(Clone, Debug)]
pub struct Transfer {
    pub unit: i64,
    end: Option<u32>,
    error: Option<u32>,
    progress: Progress,
}

#[derive(Clone, Debug)]
pub enum Progress {
    /// With the address of the format, if there is one.
    Items(Flow, u32),
    Namelist(Direction, List),
}

impl Transfer {
    pub fn exit_for<Abort>(&self, trouble: &Trouble<Abort>) -> Option<u32> {
        match trouble {
            Trouble::EndOfFile => self.end,
            Trouble::Data(_) => self.error,
            _ => None,
        }
    }
}

impl Progress {
    fn flow<Abort>(&mut self) -> Result<&mut Flow, Trouble<Abort>> {
        match self {
            Self::Items(flow, _) => Ok(flow),
            Self::Namelist(..) => Err(Trouble::program(fault!(NAMELIST_TAKES_NO))),
        }
    }
}

impl<H: Host> Call<'_, H> {
    /// The unit that the first argument names, made ready.
    fn open(&mut self, purpose: Use, is_binary: bool) -> Served<H, i64> {
        let unit = self.integer(0)?;
        if !(1..=LAST_UNIT).contains(&unit) {
            let message = fault!(NO_UNIT_5, unit);
            return Err(Trouble::Program(message));
        }
        let is_read = matches!(
            purpose,
            Use::Transfer(Direction::Read) | Use::Position(Motion::Backspace)
        );
        let is_written = matches!(
            purpose,
            Use::Transfer(Direction::Write) | Use::Position(Motion::EndFile)
        );
        let stream = match self.host.role(unit) {
            Role::Reader if is_binary || !is_read => "the job's cards",
            Role::Printer if is_binary || !is_written => "the printer",
            Role::Punch if is_binary || !is_written => "the punch",
            _ => return self.host.open(unit, purpose).map(|()| unit),
        };
        let message = fault!(UNIT_WHICH_CANNOT, unit, stream);
        Err(Trouble::Program(message))
    }

    pub(super) fn position(&mut self, motion: Motion) -> Served<H> {
        let unit = self.open(Use::Position(motion), false)?;
        self.host.charge(PER_RECORD);
        match motion {
            Motion::Rewind => self.host.rewind(unit),
            Motion::Backspace => self.unit(unit).backspace(),
            Motion::EndFile if self.host.role(unit) == Role::Tape => self.host.end_file(unit),
            Motion::EndFile => Ok(()),
        }
    }

    pub(super) fn begin(&mut self, direction: Direction, records: Records) -> Served<H> {
        if self.runtime.transfer.is_some() {
            return Err(Trouble::program(fault!(FUNCTION_LIST_READ)));
        }
        let unit = self.open(Use::Transfer(direction), records == Records::Binary)?;
        let exits = 1 + usize::from(matches!(records, Records::Formatted | Records::Namelist));
        let exit = |index| {
            self.arguments
                .get(exits + index)
                .copied()
                .filter(|&address| address != 0)
        };
        let (end, error) = (exit(0), exit(1));
        let progress = self.first_progress(unit, direction, records)?;
        self.runtime.transfer = Some(Transfer {
            unit,
            end,
            error,
            progress,
        });
        Ok(())
    }

    fn first_progress(
        &self,
        unit: i64,
        direction: Direction,
        records: Records,
    ) -> Served<H, Progress> {
        let (format, address) = match records {
            Records::Binary => return Ok(Progress::Items(Flow::binary(direction), 0)),
            Records::Namelist => {
                return Ok(Progress::Namelist(direction, List::new(self.text(1)?)));
            }
            Records::Free => (None, 0),
            Records::Formatted => (Some(self.format_at(self.address(1)?)?), self.address(1)?),
        };
        let longest = match self.host.role(unit) {
            Role::Punch => CARD_COLUMNS,
            _ => H::LONGEST_LINE,
        };
        Ok(Progress::Items(
            Flow::edited(direction, format, longest),
            address,
        ))
    }

    fn format_at(&self, address: u32) -> Served<H, Format> {
        Format::parse(self.characters_at(address)).map_err(|error| {
            let (place, message) = (error.index + 1, error.message);
            Trouble::Program(fault!(CHARACTER_FORMAT_ARRAY, place, message))
        })
    }

    /// Lends the transfer to `work`, and leaves it for whoever handles any trouble.
    pub(super) fn with_transfer(
        &mut self,
        work: impl FnOnce(&mut Self, i64, &mut Progress) -> Served<H>,
    ) -> Served<H> {
        let Some(mut transfer) = self.runtime.transfer.take() else {
            return Err(Trouble::program(fault!(NO_READ_WRITE)));
        };
        let result = work(self, transfer.unit, &mut transfer.progress);
        self.runtime.transfer = Some(transfer);
        result
    }

    pub(super) fn move_items(&mut self, kind: Type) -> Served<H> {
        let count = if self.arguments.len() > 1 {
            self.integer(1)?
        } else {
            1
        };
        let addresses = (self.address(0)?..).step_by(kind.words());
        self.with_transfer(|call, unit, progress| {
            let flow = progress.flow::<H::Abort>()?;
            for address in addresses.take(count.max(0) as usize) {
                let words = call.value_at(address, kind)?;
                if let Some(words) = flow.item(&mut call.unit(unit), kind, words)? {
                    call.store(address, &words[..kind.words()])?;
                }
            }
            Ok(())
        })
    }

    pub(super) fn move_text(&mut self) -> Served<H> {
        let text = self.text(0)?;
        self.with_transfer(|call, unit, progress| {
            progress
                .flow::<H::Abort>()?
                .text(&mut call.unit(unit), &text)
        })
    }

    pub(super) fn finish(&mut self) -> Served<H> {
        self.with_transfer(|call, unit, progress| match progress {
            Progress::Items(flow, format) => {
                let changed = flow.finish(&mut call.unit(unit))?;
                call.store(*format, &changed)
            }
            Progress::Namelist(Direction::Write, list) => call.write_namelist(unit, list),
            Progress::Namelist(Direction::Read, list) => call.read_namelist(unit, list),
        })?;
        self.runtime.transfer = None;
        Ok(())
    }

    pub(super) fn unit(&mut self, number: i64) -> Unit<'_, H> {
        Unit {
            host: self.host,
            number,
        }
    }
}
