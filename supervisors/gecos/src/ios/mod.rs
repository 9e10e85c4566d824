//! The I/O supervisor: requests wait for their channel, run beside the processor, and end with
//! status words and a courtesy call.

mod select;

use simrun_ge635::channel::{Chain, Major};
use simrun_ge635::{Word, character};
use simrun_peripherals::Time;

use crate::activity::{Activity, Slave, Wait};
use crate::files::device::{Command, Mode, Order, Outcome, Recovery};
use crate::files::tape::Wanted;
use crate::files::{FileCode, Medium};
use crate::glossary::message;
use crate::reason::Failure;
use crate::site::Site;
use crate::system::Gecos;

const CONSOLE_PATIENCE: Time = Time::from_secs(30);
const OPERATOR_DISTRACTED: u8 = 0o10;
const MESSAGE_TOO_LONG: u8 = 0o40;
/// The least that a connect and its interrupt take.
const CONNECT_TIME: Time = Time::from_micros(50);

#[derive(Clone, Debug)]
pub enum State {
    Queued,
    /// Held by GESPEC until the operator readies the unit.
    AwaitingSpecial,
    /// The device is at work. What it read is kept back until it has finished.
    Started(Outcome),
    /// The console is unlocked until this time.
    Listening(Time),
}

#[derive(Clone, Debug)]
pub struct Request {
    pub code: FileCode,
    pub state: State,
    pub courtesy_call: u32,
    command: Command,
    /// One for each record.
    chains: Vec<Chain>,
    /// Where the operator's answer goes.
    reply: Option<Chain>,
    status: u32,
    recovery: Recovery,
    ticket: u64,
}

impl Request {
    /// When it can start, or will end.
    fn due(&self, site: &Site, activity: &Activity) -> Time {
        let medium = match &self.state {
            State::Queued => activity
                .find_file(self.code)
                .map(|index| &activity.files[index].medium),
            State::Started(outcome) => return outcome.done,
            State::AwaitingSpecial | State::Listening(_) => return Time::NEVER,
        };
        let channel = medium
            .and_then(Medium::address)
            .map_or(Time::ZERO, |address| site.channels[address.channel]);
        let Some(Medium::Tape(index, _)) = medium else {
            return channel;
        };
        let handler = &site.tapes.handlers[*index];
        match handler.is_ready() {
            true => channel.max(handler.drive.free_at()),
            false if handler.wanted.is_none() && handler.loading_until.is_none() => Time::ZERO,
            false => Time::NEVER,
        }
    }
}

impl Gecos {
    /// Each outstanding request, with its program's index and its own.
    fn requests(&self) -> impl Iterator<Item = ((usize, usize), &Activity, &Request)> {
        let activities = self
            .programs
            .iter()
            .enumerate()
            .filter_map(|(program, entry)| Some((program, entry.activity.as_ref()?)));
        activities.flat_map(|(program, activity)| {
            activity
                .requests
                .iter()
                .enumerate()
                .map(move |(index, request)| ((program, index), activity, request))
        })
    }

    pub fn next_transfer_event(&self) -> Time {
        let times = self
            .requests()
            .map(|(_, activity, request)| request.due(&self.site, activity));
        times.min().unwrap_or(Time::NEVER)
    }

    /// Terminations come first, then requests on a file that has GEPRIO, then the oldest.
    pub fn serve_transfer(&mut self) {
        let now = self.site.now();
        let due = self
            .requests()
            .filter(|(_, activity, request)| request.due(&self.site, activity) <= now);
        let first = due.min_by_key(|(_, activity, request)| {
            let is_queued = matches!(request.state, State::Queued);
            (
                is_queued,
                activity.priority_file != Some(request.code),
                request.ticket,
            )
        });
        if let Some(((program, index), ..)) = first
            && let Some(mut slave) = self.programs[program].slave(&mut self.site)
        {
            let served = match slave.activity.requests[index].state {
                State::Queued => slave.start_transfer(index),
                _ => slave.finish_transfer(index),
            };
            served.unwrap_or_else(|failure| slave.abort(failure));
        }
    }

    /// The console read that has waited longest: its deadline, its program and its index.
    pub fn listener(&self) -> Option<(Time, usize, usize)> {
        let listeners = self
            .requests()
            .filter_map(|((program, index), _, request)| match request.state {
                State::Listening(deadline) => Some((deadline, program, index)),
                _ => None,
            });
        listeners.min()
    }

    pub fn console_deadline(&self) -> Time {
        self.listener().map_or(Time::NEVER, |listener| listener.0)
    }

    pub fn time_out_console(&mut self) -> bool {
        self.console_deadline() <= self.site.now() && self.answer_listener(None)
    }

    /// Ends a console read, with the operator's line or for want of one.
    pub fn answer_listener(&mut self, line: Option<&str>) -> bool {
        let Some((_, program, index)) = self.listener() else {
            return false;
        };
        let (now, typed) = (self.site.now(), self.site.console.free_at());
        let Some(activity) = &mut self.programs[program].activity else {
            return false;
        };
        let request = &mut activity.requests[index];
        request.chains = request.reply.take().into_iter().collect();
        request.command = Command::Read(Mode::Decimal);
        let room = request.chains.first().map_or(0, Chain::words);
        request.state = State::Started(match line.map(character::words) {
            Some(words) if words.len() > room => Outcome {
                words,
                ..Outcome::new(Major::DataAlert, MESSAGE_TOO_LONG, typed)
            },
            Some(words) => Outcome::read(words, typed),
            None => Outcome::new(Major::DataAlert, OPERATOR_DISTRACTED, now),
        });
        true
    }
}

impl Slave<'_> {
    fn start_transfer(&mut self, index: usize) -> Result<(), Failure> {
        let request = self.activity.requests[index].clone();
        let file = self.activity.file_index(request.code)?;
        if let Medium::Tape(handler, _) = self.activity.files[file].medium
            && !self.site.tapes.handlers[handler].is_ready()
        {
            self.call_for_next_reel(handler, request.command.writes());
            return Ok(());
        }
        let records = match request.command.sends_data() {
            true => request
                .chains
                .iter()
                .map(|chain| chain.gather(self.memory()).0)
                .collect(),
            false => vec![Vec::new()],
        };
        let mut outcome = Outcome::ready(self.site.now() + CONNECT_TIME);
        for words in &records {
            let order = Order {
                job: self.job.id,
                start: outcome.done,
                command: request.command,
                words,
                recovery: request.recovery,
            };
            self.site.printer.begin_copying();
            let performed = self.site.perform(&mut self.activity.files[file], order);
            let printed = self.site.printer.end_copying();
            self.program_record().print(printed);
            outcome = performed?;
            self.charge_for_words(words.len() + outcome.words.len());
        }
        if let Some(address) = self.activity.files[file].medium.address() {
            self.site.channels[address.channel] = outcome.done;
        }
        self.activity.requests[index].state = match request.reply {
            Some(_) => State::Listening(outcome.done + CONSOLE_PATIENCE),
            None => State::Started(outcome),
        };
        Ok(())
    }

    fn call_for_next_reel(&mut self, index: usize, is_for_writing: bool) {
        let handler = &mut self.site.tapes.handlers[index];
        handler.wanted = Some(Wanted::Next { is_for_writing });
        let message = message!(
            RDY_TAPE_S_NEXT,
            self.job.snumb,
            handler.address,
            handler.name
        );
        self.site.type_out(&message);
    }

    fn finish_transfer(&mut self, index: usize) -> Result<(), Failure> {
        let request = self.activity.requests.remove(index);
        let State::Started(outcome) = &request.state else {
            return Ok(());
        };
        let transfer = request
            .chains
            .last()
            .map(|chain| match request.command.reads() {
                true => chain.scatter(self.memory_mut(), &outcome.words),
                false if outcome.major == Major::EndOfSpace => chain.stop_after(0, false),
                false => chain.stop_after(chain.words(), false),
            });
        if request.status != 0 {
            *self.word_mut(request.status)? = outcome.status_word();
            *self.word_mut(request.status + 1)? =
                transfer.map_or(Word::ZERO, |transfer| transfer.status_word());
        }
        if request.courtesy_call != 0 {
            self.activity
                .courtesy_calls
                .push_back(request.courtesy_call);
        }
        if matches!(self.activity.wait, Wait::AnyTransfer | Wait::Sleep(_)) {
            self.activity.wait = Wait::Nothing;
        }
        Ok(())
    }

    /// Drops the requests that have not begun. The others end, but with no courtesy call.
    pub fn abandon_transfers(&mut self) {
        let activity = &mut *self.activity;
        activity
            .requests
            .retain(|request| matches!(request.state, State::Started(_)));
        for request in &mut activity.requests {
            request.courtesy_call = 0;
        }
        activity.courtesy_calls.clear();
        activity.courtesy = None;
    }
}
