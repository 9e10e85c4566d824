//! Stations that people drive with telnet clients. Each port takes one call, and the run goes on
//! until every caller has hung up.

mod protocol;

use std::io::{ErrorKind, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::str::FromStr;
use std::thread::sleep;
use std::time::Duration;

use simrun_peripherals::{Keying, Teletype, Time};
use simrun_supervisor::Severity;

use self::protocol::Decoder;
use crate::Error;
use crate::report::Glyphs;
use crate::session::{Ending, Observer, Session};
use crate::terminal::tell;

/// The simulated time between one look at the lines and the next. While a station waits for its
/// typist it takes as long in real time, so that a program's time limits mean what they say.
const TICK_MILLIS: u64 = 50;
/// The most that is read from a client in one tick.
const READ_BYTES: usize = 256;
/// A client that is this far behind with its output is not listened to until it catches up.
const MOST_UNSENT: usize = 1 << 16;

/// `--telnet STATION=[ADDRESS:]PORT`
#[derive(Clone, Debug)]
pub struct Port {
    pub station: String,
    address: SocketAddr,
}

impl FromStr for Port {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let form = "write it as STATION=PORT, such as 1/0=2323, or STATION=IP-ADDRESS:PORT";
        let (station, place) = text.split_once('=').ok_or(form)?;
        let on_loopback = place
            .parse()
            .map(|port: u16| (Ipv4Addr::LOCALHOST, port).into());
        Ok(Self {
            station: station.to_owned(),
            address: on_loopback.or_else(|_| place.parse()).map_err(|_| form)?,
        })
    }
}

enum Call {
    Awaited(TcpListener),
    Connected(TcpStream),
    Over,
}

pub struct Line {
    station: String,
    call: Call,
    decoder: Decoder,
    unsent: Vec<u8>,
}

impl Line {
    pub fn open(Port { station, address }: &Port) -> Result<Self, Error> {
        let failed = |error| Error::new(format!("cannot listen on {address}: {error}"));
        let listener = TcpListener::bind(address).map_err(failed)?;
        listener.set_nonblocking(true).map_err(failed)?;
        let bound = listener.local_addr().map_err(failed)?;
        let (host, port) = (bound.ip(), bound.port());
        tell(
            Severity::Note,
            format!("station {station} answers: telnet {host} {port}"),
        );
        if !host.is_loopback() {
            let risk = "anyone who can reach that address can use the station, with no password";
            tell(Severity::Warning, risk);
        }
        Ok(Self {
            station: station.clone(),
            call: Call::Awaited(listener),
            decoder: Decoder::default(),
            unsent: Vec::new(),
        })
    }

    fn is_over(&self) -> bool {
        matches!(self.call, Call::Over)
    }

    /// Carries what there is each way, without waiting. Says whether the typist did anything.
    fn exchange(&mut self, teletype: &mut Teletype, glyphs: Glyphs) -> bool {
        if let Call::Awaited(listener) = &self.call
            && let Ok((stream, _)) = listener.accept()
            && stream.set_nonblocking(true).is_ok()
        {
            self.call = Call::Connected(stream);
        }
        let Call::Connected(stream) = &mut self.call else {
            return false;
        };
        self.unsent.append(&mut self.decoder.replies);
        self.unsent
            .extend(glyphs.show(&teletype.take_unshown()).bytes());
        match stream.write(&self.unsent) {
            Ok(count) => _ = self.unsent.drain(..count),
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            // The read below finds that the client has gone.
            Err(_) => self.unsent.clear(),
        }

        if teletype.is_connected() && (teletype.has_backlog() || self.unsent.len() > MOST_UNSENT) {
            return false;
        }
        let mut bytes = [0; READ_BYTES];
        let keyings: Vec<_> = match stream.read(&mut bytes) {
            _ if !teletype.is_connected() => vec![Keying::HangUp],
            Ok(count @ 1..) => {
                let bytes = bytes[..count].iter();
                bytes
                    .filter_map(|&byte| self.decoder.accept(byte))
                    .collect()
            }
            Err(error) if error.kind() == ErrorKind::WouldBlock => Vec::new(),
            _ => vec![Keying::HangUp],
        };
        if keyings.contains(&Keying::HangUp) {
            self.call = Call::Over;
        }
        let has_keyed = !keyings.is_empty();
        keyings.into_iter().for_each(|keys| teletype.press(keys));
        has_keyed
    }
}

/// Runs the session to its end, with `lines` joined to their stations.
pub fn serve(
    session: &mut Session,
    mut lines: Vec<Line>,
    glyphs: Glyphs,
    observer: &mut dyn Observer,
) -> Ending {
    while !lines.iter().all(Line::is_over) {
        let ending = session.run_for(Time::from_millis(TICK_MILLIS), observer);
        let now = session.system().progress().time;
        let (mut is_waiting, mut has_keyed) = (ending.is_some(), false);
        for teletype in session.teletypes() {
            let line = lines
                .iter_mut()
                .find(|line| line.station == teletype.name());
            if let Some(line) = line.filter(|line| !line.is_over()) {
                has_keyed |= line.exchange(teletype, glyphs);
                is_waiting |= teletype.awaits_keys(now);
            }
        }
        if let Some(limit @ Ending::Limit(_)) = ending {
            return session.conclude(limit, observer);
        } else if is_waiting && !has_keyed {
            sleep(Duration::from_millis(TICK_MILLIS));
        }
    }
    session.run(observer)
}
