//! One READ or WRITE: a call to begin it, one for each item, and one to finish.

use simrun_fortran::Type;
use simrun_fortran::editing::Format;
use simrun_fortran::ir::Direction;
use simrun_fortran::runtime::Flow;
use simrun_fortran7090::linkage::{Records, coded_type};
use simrun_ibm7090::{CORE_WORDS, Word};

use super::medium::InUse;
use super::trace::Trouble;
use super::units::{Line, Numbered, misuse};
use super::{FIRST_ARGUMENT, Served};
use crate::coupling::Coupled;

/// The part of a TSX's decrement that is not its operation code.
const TYPE_BITS: u16 = 0o7;

#[derive(Clone, Debug)]
pub struct Transfer {
    /// The address of the call that began it.
    pub call: u16,
    unit: Numbered,
    /// The calls' error returns, which are transfers to the END= and ERR= labels.
    end: Option<u16>,
    error: Option<u16>,
    /// `None` for a NAMELIST, which the first call does.
    flow: Option<Flow>,
    /// The address of the format.
    format: u16,
    /// The record that was read last.
    line: Line,
}

impl Transfer {
    pub fn exit_for(&self, trouble: &Trouble) -> Option<u16> {
        match trouble {
            Trouble::EndOfFile { .. } => self.end,
            Trouble::Data(..) => self.error,
            _ => None,
        }
    }
}

impl Coupled<'_> {
    pub(super) fn begin_transfer(&mut self, direction: Direction, records: Records) -> Served {
        if self.state.fortran.transfer.take().is_some() {
            return Err(Trouble::program(
                "a function in the list of a READ or WRITE may not read or write",
            ));
        }
        let unit = self.unit_argument()?;
        if let Some((stream, possible)) = self.stream(unit)
            && (direction != possible || records == Records::Binary)
        {
            return Err(misuse(unit, stream));
        }
        let transfer = Transfer {
            call: self.caller(),
            unit,
            end: self.error_return(1),
            error: self.error_return(2),
            flow: self.first_flow(unit, direction, records)?,
            format: self.argument_address(1),
            line: Line::default(),
        };
        self.state.fortran.transfer = Some(transfer);
        match (records, direction) {
            (Records::Namelist, Direction::Read) => self.read_namelist(unit),
            (Records::Namelist, Direction::Write) => self.write_namelist(unit),
            _ => Ok(()),
        }
    }

    fn error_return(&self, number: u16) -> Option<u16> {
        let address = self.argument(1).address().checked_sub(number)?;
        let first = self
            .caller()
            .checked_add(FIRST_ARGUMENT)?
            .checked_add(self.argument_count())?;
        (address >= first && self.processor.core[address] != Word::ZERO).then_some(address)
    }

    fn first_flow(
        &mut self,
        unit: Numbered,
        direction: Direction,
        records: Records,
    ) -> Served<Option<Flow>> {
        let address = self.argument_address(1);
        let format = match records {
            Records::Binary => return Ok(Some(Flow::binary(direction))),
            Records::Namelist => return Ok(None),
            Records::Free => None,
            Records::Formatted => {
                Some(Format::parse(self.characters_at(address)).map_err(|error| {
                    let (place, message) = (error.index + 1, error.message);
                    Trouble::program(format!(
                        "at character {place} of the format in the array, {message}"
                    ))
                })?)
            }
        };
        let format = format.map(Format::repeating_only_its_last_group);
        Ok(Some(Flow::edited(
            direction,
            format,
            self.longest_line(unit),
        )))
    }

    /// Lends the flow to `work`, and leaves the transfer for whoever handles any trouble.
    fn with_flow<T>(&mut self, work: impl FnOnce(&mut Flow, &mut InUse) -> Served<T>) -> Served<T> {
        let Some(mut transfer) = self.state.fortran.transfer.take() else {
            return Err(Trouble::program("no READ or WRITE has been begun"));
        };
        let Transfer {
            unit, flow, line, ..
        } = &mut transfer;
        let result = match flow {
            Some(flow) => work(
                flow,
                &mut InUse {
                    job: self,
                    unit: *unit,
                    line,
                },
            ),
            None => Err(Trouble::program("a NAMELIST takes no items")),
        };
        self.state.fortran.transfer = Some(transfer);
        result
    }

    /// An item of no stated type takes the MQ with it if its field is a D.
    pub(super) fn transfer_item(&mut self) -> Served {
        let stated = coded_type((self.argument(0).decrement() & TYPE_BITS).into());
        let words = [self.processor.ac.word(), self.processor.mq].map(Word::bits);
        let read = self.with_flow(|flow, unit| {
            let kind = stated.unwrap_or_else(|| flow.expected_type());
            flow.item(unit, kind, words)
        })?;
        self.set_result(read.unwrap_or(words));
        Ok(())
    }

    pub(super) fn transfer_elements(&mut self) -> Served {
        let kind = coded_type(self.integer_argument(2) as usize).unwrap_or(Type::Real);
        let count = self.integer_argument(1).clamp(0, CORE_WORDS as i64);
        let mut address = self.argument_address(0);
        self.with_flow(|flow, unit| {
            for _ in 0..count {
                let words = unit.job.value_at(address, kind);
                if let Some(words) = flow.item(unit, kind, words)? {
                    unit.job.store_words(address, &words[..kind.words()]);
                }
                address = address.wrapping_add(kind.words() as u16);
            }
            Ok(())
        })
    }

    pub(super) fn transfer_text(&mut self) -> Served {
        let text = self.text_argument();
        self.with_flow(|flow, unit| flow.text(unit, &text))
    }

    pub(super) fn end_transfer(&mut self) -> Served {
        let transfer = self.state.fortran.transfer.as_ref();
        if transfer.is_none_or(|transfer| transfer.flow.is_some()) {
            let format = transfer.map_or(0, |transfer| transfer.format);
            let changed = self.with_flow(|flow, unit| flow.finish(unit))?;
            self.store_words(format, &changed);
        }
        self.state.fortran.transfer = None;
        Ok(())
    }
}
