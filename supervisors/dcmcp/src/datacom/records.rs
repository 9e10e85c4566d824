//! READ and WRITE of a station. A record of file type 14 is a status word and then a message, in
//! which the program moves the carriage. A record of a REMOTE file is a line.

use simrun_b5500::Word;
use simrun_b5500::character::{BLANK, GROUP_MARK, decode, glyph};
use simrun_b5500::object::{spacing, station_part};
use simrun_peripherals::Time;

use super::{Address, Event, bit};
use crate::files::{File, Found, Kind};
use crate::glossary::abort;
use crate::job::{Failure, Served};
use crate::name::{to_characters, to_words};
use crate::resources::Task;

/// In a message, the character that drops the line.
const DISCONNECT: char = '≥';
/// What `[PAGE]` feeds on a roll of paper.
const PAGE_FEED: &str = "\r\n\n\n\n";

/// What a statement asks of a station.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    /// `None` for any that is attached.
    station: Option<Address>,
    patience: Option<Time>,
    is_exclusive: bool,
    pub only_seeks: bool,
    /// A WRITE's carriage control.
    spacing: u16,
}

impl Request {
    /// From the action of a READ or the spacing of a WRITE.
    pub fn unpack(word: Word) -> Self {
        let (start, length) = station_part::PATIENCE;
        let seconds = word.field(start.into(), length.into()).checked_sub(1);
        Self {
            station: Some(Address::from_word(word)).filter(|address| address.unit != 0),
            patience: seconds.map(Time::from_secs),
            is_exclusive: word.bit(station_part::LOCK.into()),
            only_seeks: word.bit(station_part::SEEK.into()),
            spacing: word.c_field(),
        }
    }

    /// A statement with no label for a busy station waits as long as it must.
    pub fn patient(self) -> Self {
        Self {
            patience: None,
            ..self
        }
    }
}

/// How a WRITE has gone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sent {
    Done,
    TimedOut,
    /// The typist pressed BREAK, and the record was dropped.
    Broken,
    NotReady,
}

impl File {
    pub fn is_remote(&self) -> bool {
        matches!(self.kind, Kind::Datacom | Kind::Remote)
    }

    /// Attaches the stations that the request means, and gives the places of those that are ready.
    /// A job with none takes the first that is free.
    pub fn stations(&self, task: &mut Task) -> Served<Vec<usize>> {
        let (now, datacom, sheet) = (task.now(), &mut task.mcp.datacom, &task.job.sheet);
        if datacom.stations.is_empty() {
            return self.misuse(
                "it is for a remote station, and the run has none; a [[station]] in the job file \
                 or --telnet gives it one, and a FILE card another unit, such as PRINT",
            );
        }
        let mut places = match self.request.station {
            Some(address) => Vec::from_iter(datacom.place_of(address)),
            None => datacom.places_of(sheet.job),
        };
        if places.is_empty() && self.request.station.is_none() && self.kind == Kind::Remote {
            let mut stations = datacom.stations.iter();
            places.extend(stations.position(|station| {
                station.teletype.is_connected() && station.attachments.is_empty()
            }));
        }
        places.retain(|&place| datacom.stations[place].teletype.is_connected());
        for &place in &places {
            let station = &mut datacom.stations[place];
            let may_lock = self.request.is_exclusive && !station.is_locked_against(sheet.job);
            station.attach(sheet, now, false);
            if let Some(attachment) = station.attachment(sheet.job) {
                attachment.is_exclusive |= may_lock;
            }
        }
        Ok(places)
    }

    /// The oldest message. The time running out is the end of the file, and a station that is not
    /// ready is a parity error.
    pub fn read_station(&self, task: &mut Task) -> Served<Found> {
        let places = self.stations(task)?;
        if places.is_empty() && (self.request.station.is_some() || self.request.patience.is_none())
        {
            return Ok(Found::ParityError);
        }
        let (now, job) = (task.now(), task.job.sheet.job);
        let stations = &mut task.mcp.datacom.stations;
        let usable = places
            .iter()
            .filter(|&&place| !stations[place].is_locked_against(job));
        let arrivals = usable.filter_map(|&place| Some((stations[place].input.front()?.0, place)));
        let Some((_, place)) = arrivals.min() else {
            task.mcp.datacom.invite(&places, now);
            task.await_event(Event::Station, self.request.patience)?;
            return Ok(Found::End);
        };
        let station = &mut stations[place];
        let status = station.status(now);
        (station.has_broken, station.has_lost_input) = (false, false);
        let (arrived, mut text) = station.input.pop_front().unwrap_or_default();
        let has_status = self.kind == Kind::Datacom;
        let room = 8 * (self.layout.record_words - usize::from(has_status));
        text.extend(has_status.then_some(GROUP_MARK));
        let is_full = text.len() > room && room > 0;
        if is_full {
            station.input.push_front((arrived, text.split_off(room)));
        }
        text.resize(room, BLANK);
        let status = has_status.then(|| status.with_field(bit::FULL_BUFFER, 1, is_full.into()));
        Ok(Found::Record(
            status.into_iter().chain(to_words(&text)).collect(),
        ))
    }

    /// Queues a record for printing. The job goes on when the one before it has been printed.
    pub fn write_station(&mut self, task: &mut Task, record: &[Word]) -> Served<Sent> {
        if let (Kind::Datacom, None, Some(&first)) =
            (self.kind, self.request.station, record.first())
        {
            let named = Address::from_word(first);
            self.request.station = task.mcp.datacom.place_of(named).map(|_| named);
        }
        let Some(&place) = self.stations(task)?.first() else {
            return Ok(Sent::NotReady);
        };
        if task.mcp.datacom.stations[place].is_locked_against(task.job.sheet.job) {
            task.await_event(Event::Station, self.request.patience)?;
            return Ok(Sent::TimedOut);
        }
        let now = task.now();
        let station = &mut task.mcp.datacom.stations[place];
        let (start, limit) = (station.teletype.free_at(), self.request.patience);
        if std::mem::take(&mut station.has_broken) {
            return Ok(Sent::Broken);
        } else if let Some(deadline) = limit.map(|limit| now + limit).filter(|&time| time < start) {
            task.sleep_until(deadline);
            return Ok(Sent::TimedOut);
        }
        let text = match self.kind {
            Kind::Datacom => message_text(record),
            _ => line_text(record, self.request.spacing),
        };
        let dropped = text
            .split_once(DISCONNECT)
            .filter(|_| self.kind == Kind::Datacom);
        station
            .teletype
            .print(now, dropped.map_or(&text, |(before, _)| before));
        task.mcp.loose_lines += text.matches('\n').count().max(1);
        if dropped.is_some() {
            task.mcp.drop_line(place);
        }
        task.sleep_until(start);
        Ok(Sent::Done)
    }

    pub fn silence_failure(&self) -> Failure {
        let why =
            "the station typed nothing in the time allowed, and the READ has no label for that";
        self.failure(abort!(EOF_NO_LABEL), why)
    }

    pub fn station_failure(&self, message: &str) -> Failure {
        let station = self
            .request
            .station
            .map_or("its station".into(), |a| format!("station {a}"));
        let why = format!(
            "{station} is not connected, and the statement has no label for that; a typist hangs \
             up when asked for more than the script holds"
        );
        self.failure(message, &why)
    }
}

fn up_to_group_mark(words: &[Word]) -> Vec<u8> {
    let codes = to_characters(words).into_iter();
    codes.take_while(|&code| code != GROUP_MARK).collect()
}

fn moving_carriage(character: char) -> char {
    match character {
        '≤' => '\r',
        '≠' => '\n',
        printing => printing,
    }
}

/// The adapter's control characters (Handbook, "Data Transmission Codes"): `<` and `>` are
/// RUB OUT and X-ON, which print nothing.
fn message_text(record: &[Word]) -> String {
    let codes = up_to_group_mark(record.get(1..).unwrap_or_default());
    let keys = codes.into_iter().filter_map(|code| match glyph(code) {
        '<' | '>' => None,
        other => Some(moving_carriage(other)),
    });
    keys.collect()
}

fn line_text(record: &[Word], carriage: u16) -> String {
    let codes = up_to_group_mark(record);
    let text: String = decode(&codes).chars().map(moving_carriage).collect();
    let is_marked = codes.len() < 8 * record.len();
    let ending = match carriage {
        spacing::STOP if is_marked => return text,
        _ if text.ends_with('\n') => return text,
        spacing::STOP => "",
        spacing::NONE => "\r",
        spacing::DOUBLE => "\r\n\n",
        spacing::PAGE => PAGE_FEED,
        _ => "\r\n",
    };
    text.trim_end_matches(' ').to_owned() + ending
}
