//! Data communications: station addresses, waiting times, and the services that go with them.

use simrun_b5500::Syllable;
use simrun_b5500::object::{Communicate, StationService, station_part};

use crate::compiler::{Compiler, Parsed};
use crate::express::Subscripted;
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::symbols::Class;

impl Compiler<'_> {
    /// `(station)` or `(station, seconds)` after a file, into the action or spacing on the stack.
    pub(super) fn station_part(&mut self) -> Parsed {
        self.advance();
        self.arithmetic()?;
        let (start, length) = station_part::ADDRESS;
        self.code.transfer_bits(start, start, length);
        self.waiting_time()?;
        self.close_parenthesis(104)
    }

    /// Any `, seconds` or `, *`, into the action or spacing on the stack.
    pub(super) fn waiting_time(&mut self) -> Parsed {
        if !self.eat(Kind::Comma) || self.eat(Kind::Star) {
            return Ok(());
        }
        self.arithmetic()?;
        self.code
            .ops(&[Syllable::SSP, Syllable::literal(1), Syllable::ADD]);
        self.code.integerize();
        let (start, length) = station_part::PATIENCE;
        self.code.transfer_bits(start, 48 - length, length);
        Ok(())
    }

    /// Turns on a bit of the action or spacing on the stack.
    pub(super) fn mark_station_part(&mut self, bit: u8) {
        self.code.literal(1);
        self.code.transfer_bits(bit, 47, 1);
    }

    /// Asks for `service` on the word on the stack, which the answer replaces.
    fn station_service(&mut self, service: StationService) {
        self.code.literal(service.number());
        self.code.communicate(Communicate::Station, 1);
    }

    /// `SEEK(F(station))`
    pub(super) fn seek_statement(&mut self) -> Parsed {
        let seek = self.advance();
        self.open_parenthesis(105, &seek)?;
        self.file_designator(164)?;
        self.code.op(Syllable::DEL);
        self.expect(Kind::LeftParenthesis, 105, "\"(\" and a station")?;
        self.arithmetic()?;
        self.station_service(StationService::Seek);
        self.code.op(Syllable::DEL);
        self.close_parenthesis(104)?;
        self.close_parenthesis(104)
    }

    /// The `station)` of a RELEASE.
    pub(super) fn release_station(&mut self) -> Parsed {
        self.arithmetic()?;
        self.station_service(StationService::Release);
        self.code.op(Syllable::DEL);
        self.close_parenthesis(104)
    }

    /// `STATUS(file)`, `STATUS(row)`, `STATUS(station)` or `STATUS(station, kind)`
    pub fn status_function(&mut self) -> Parsed<Class> {
        let status = self.advance();
        self.open_parenthesis(105, &status)?;
        let service = self.subject_of_status()?;
        if service == StationService::UserCode && self.eat(Kind::Comma) {
            self.arithmetic()?;
            self.code.communicate(Communicate::Interrogate, 1);
        } else {
            self.station_service(service);
        }
        self.close_parenthesis(104)?;
        Ok(Class::Arithmetic)
    }

    /// Pushes the first argument of STATUS, and tells what it asks for if it is the only one.
    fn subject_of_status(&mut self) -> Parsed<StationService> {
        if self.at_file() {
            self.file_designator(164)?;
            return Ok(StationService::OfFile);
        } else if !self.at_array() {
            self.arithmetic()?;
            return Ok(StationService::UserCode);
        }
        let (start, name) = (self.code.mark(), self.token.clone());
        match self.array_designator(164)?.1 {
            Subscripted::Part { dimensions: 1 } => Ok(StationService::Users),
            Subscripted::Part { .. } => Err(self.fail_on(164, &name, complaint!(STATUS_FILLS_ROW))),
            Subscripted::Element(variable) => {
                let class = self.expression_from(start, variable)?;
                self.require(Class::Arithmetic, class, &name)?;
                Ok(StationService::UserCode)
            }
        }
    }

    /// `WAIT(address, mask)`
    pub(super) fn wait_statement(&mut self) -> Parsed {
        let wait = self.advance();
        self.arithmetic_arguments(&wait, 2, 164)?;
        self.code.communicate(Communicate::Wait, 2);
        Ok(())
    }

    /// `DELAY(address, mask, seconds)`
    pub fn delay_function(&mut self) -> Parsed<Class> {
        let delay = self.advance();
        self.arithmetic_arguments(&delay, 3, 165)?;
        self.code.communicate(Communicate::Delay, 2);
        Ok(Class::Arithmetic)
    }

    fn arithmetic_arguments(&mut self, name: &Token, count: usize, missing_comma: u16) -> Parsed {
        self.open_parenthesis(105, name)?;
        self.arithmetic()?;
        for _ in 1..count {
            let wanted = format!("\",\", since {name} takes {count} arguments");
            self.expect(Kind::Comma, missing_comma, &wanted)?;
            self.arithmetic()?;
        }
        self.close_parenthesis(104)
    }
}
