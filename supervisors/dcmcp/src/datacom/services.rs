//! The communicates behind STATUS, SEEK, RELEASE of a station, WAIT and DELAY.

use simrun_b5500::Word;
use simrun_b5500::object::StationService;
use simrun_peripherals::Time;

use super::{Address, Event, bit};
use crate::glossary::abort;
use crate::job::{Failure, Served};
use crate::number::{Real, integer};
use crate::program::Run;

/// The kind of interrogate that asks the line itself, and not the MCP's table.
const ACTIVE: i64 = 1;

impl Run<'_> {
    /// `STATUS(station, kind)`, which also charges the job's time from now on to that station.
    pub fn interrogate(&mut self) -> Served {
        let address = Address::from_word(self.stacked(1));
        if address.unit == 0 && integer(self.stacked(0)) == ACTIVE {
            let why = "STATUS(station, 1) named terminal unit 0, which does not exist";
            return Err(Failure::new(abort!(ACTV_INTRGT_TU_0), why).into());
        }
        let (job, datacom) = (&*self.task.job, &mut self.task.mcp.datacom);
        datacom.read_meters(job);
        for station in &mut datacom.stations {
            let is_charged = station.address == address;
            if let Some(attachment) = station.attachment(job.sheet.job) {
                attachment.meter = is_charged.then_some([job.processor_time, job.io_time]);
            }
        }
        let status = self.status_of(address);
        self.set_stacked(1, status);
        Ok(())
    }

    fn status_of(&mut self, address: Address) -> Word {
        let (now, datacom) = (self.task.now(), &mut self.task.mcp.datacom);
        let Some(place) = datacom.place_of(address) else {
            return address.to_word().with_field(bit::NOT_READY, 1, 1);
        };
        datacom.invite(&[place], now);
        datacom.stations[place].status(now)
    }

    pub fn station_service(&mut self) -> Served {
        let service = StationService::from_number(self.stacked(0).mantissa());
        let (subject, now, job) = (self.stacked(1), self.task.now(), self.task.job.sheet.job);
        let datacom = &mut self.task.mcp.datacom;
        let named = datacom.place_of(Address::from_word(subject));
        let mut answer = Word::ZERO;
        match (service.ok_or_else(Failure::invalid_address)?, named) {
            (StationService::Users, _) => answer = self.list_users(subject)?,
            (StationService::OfFile, _) => {
                if let Some(&place) = datacom.places_of(job).first() {
                    let address = datacom.stations[place].address;
                    answer = self.status_of(address);
                }
            }
            (_, None) => {}
            (StationService::UserCode, Some(place)) => answer = datacom.stations[place].user_code(),
            (StationService::Seek, Some(place)) => {
                datacom.stations[place].attach(&self.task.job.sheet, now, false);
                datacom.invite(&[place], now);
            }
            (StationService::Release, Some(place)) => {
                datacom.read_meters(self.task.job);
                self.task.mcp.detach(place, |attached| attached == job);
            }
        }
        self.set_stacked(1, answer);
        Ok(())
    }

    /// Puts each attached station's status word and user code in a row, as far as it has room, and
    /// counts the words for all of them.
    fn list_users(&mut self, row: Word) -> Served<Word> {
        let (now, datacom) = (self.task.now(), &mut self.task.mcp.datacom);
        let places = datacom.places_of(self.task.job.sheet.job);
        datacom.invite(&places, now);
        let stations = places.iter().map(|&place| &datacom.stations[place]);
        let words: Vec<_> = stations
            .flat_map(|s| [s.status(now), s.user_code()])
            .collect();
        for (element, &word) in self.row(row)?.iter_mut().zip(&words) {
            *element = word;
        }
        Ok(Word::new(words.len() as u64))
    }

    /// `WAIT(address, mask)`
    pub fn wait(&mut self) -> Served {
        self.await_bits(self.stacked(1), self.stacked(0), None)?;
        Ok(())
    }

    /// `DELAY(address, mask, seconds)`, whose value says whether the bits came in time.
    pub fn delay(&mut self) -> Served {
        let millis = integer(Real(self.stacked(0)).scaled(3).0).max(0);
        let patience = Some(Time::from_millis(millis as u64));
        let has_come = self.await_bits(self.stacked(2), self.stacked(1), patience)?;
        self.set_stacked(2, Word::new(has_come.into()));
        Ok(())
    }

    fn await_bits(&mut self, address: Word, mask: Word, patience: Option<Time>) -> Served<bool> {
        let address = address.c_field();
        let word = self.memory().words().get(usize::from(address));
        if word.ok_or_else(Failure::invalid_address)?.bits() & mask.bits() != 0 {
            return Ok(true);
        }
        self.task
            .await_event(Event::Bits(address, mask), patience)?;
        Ok(false)
    }
}
