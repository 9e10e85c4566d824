//! `simrun console`: the system runs, and the user types on its console.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use clap::Args;

use super::keyboard::{Keyboard, Keyed};
use super::operator::{Operator, is_quit};
use super::pace::Factor;
use super::{attended_options, next_slice};
use crate::command::{Run, RunFlags};
use crate::debug::{Debugger, Stop};
use crate::session::Ending;
use crate::terminal::Terminal;
use crate::{Error, interrupt};

const PROMPT: &str = "(console) ";
const GREETING: &str = "You are the operator. `help` lists what you can type; Ctrl-D leaves once \
                        the work is done, and prints the listing.";
/// How long to sleep while the simulated clock is ahead, or the system waits.
const TICK: Duration = Duration::from_millis(10);

#[derive(Args)]
pub struct ConsoleFlags {
    #[command(flatten)]
    run: RunFlags,
    /// Keep to the wall clock; --pace=10 runs ten simulated seconds in one
    #[arg(long, value_name = "FACTOR", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "1", help_heading = "Operator")]
    pace: Option<Factor>,
    /// Do the routine work yourself: the built-in operator starts off
    #[arg(long, help_heading = "Operator")]
    manual: bool,
}

impl ConsoleFlags {
    /// Returns the run's exit code.
    pub fn attend(self) -> Result<u8, Error> {
        let options = attended_options(self.run, "console")?;
        let (run, session) = Run::open(&options)?;
        let mut operator = Operator::new(
            Debugger::new(run.machine, session),
            Terminal::new(run.glyphs()),
        );
        operator.debugger.set_manual(self.manual);
        operator.set_pace(self.pace);
        let keyboard = Keyboard::new();
        let ending = match keyboard.is_terminal() {
            true => operator.attend_terminal(keyboard),
            false => operator.attend_pipe(keyboard),
        };
        Ok(run.leave(operator.debugger.session().clone(), ending))
    }
}

/// Reads lines on a thread of their own, so that the system runs while one is typed. The thread
/// ends, and leaves the terminal as it found it, when the user leaves.
fn listen(mut keyboard: Keyboard) -> Receiver<Keyed> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        loop {
            let keyed = keyboard.read(PROMPT);
            let is_last = match &keyed {
                Keyed::Line(line) => is_quit(line),
                Keyed::Cancelled => false,
                Keyed::End => true,
            };
            if sender.send(keyed).is_err() || is_last {
                break;
            }
        }
    });
    receiver
}

fn interrupted() -> Option<Ending> {
    Some(Ending::Limit(interrupt::LIMIT.to_owned()))
}

impl Operator {
    /// Runs for a moment, and says how long to rest before the next.
    fn run_a_little(&mut self) -> Duration {
        let mut slice = next_slice(&self.debugger);
        if let Some(pace) = self.pace {
            slice.until = slice.until.min(pace.due());
        }
        self.debugger.advance(slice, &mut self.terminal);
        let is_ahead = self
            .pace
            .is_some_and(|pace| pace.is_kept(self.debugger.time(), TICK));
        if is_ahead { TICK } else { Duration::ZERO }
    }

    /// Runs until the system waits, or a signal comes.
    fn run_to_rest(&mut self) -> Option<Ending> {
        interrupt::catch();
        while self.debugger.ending().is_none() {
            if interrupt::take() {
                return interrupted();
            }
            thread::sleep(self.run_a_little());
        }
        interrupt::release();
        self.debugger.ending().cloned()
    }

    /// Each line is read when the system next waits, so the run is the same every time.
    fn attend_pipe(&mut self, mut keyboard: Keyboard) -> Option<Ending> {
        loop {
            let ending = self.run_to_rest();
            if matches!(ending, Some(Ending::Limit(_))) {
                return ending;
            }
            match keyboard.read(PROMPT) {
                Keyed::Line(line) if !is_quit(&line) => self.obey(&line),
                _ => return ending,
            }
        }
    }

    fn attend_terminal(&mut self, mut keyboard: Keyboard) -> Option<Ending> {
        self.terminal.say(GREETING);
        keyboard.learn(self.vocabulary());
        self.terminal.divert(keyboard.printer());
        let lines = listen(keyboard);
        interrupt::catch();
        while !interrupt::take() {
            match lines.recv_timeout(self.take_a_turn()) {
                Ok(Keyed::Line(line)) if is_quit(&line) => return self.debugger.ending().cloned(),
                Ok(Keyed::Line(line)) => self.obey(&line),
                Ok(Keyed::Cancelled) => self.terminal.say("`quit` leaves at once."),
                Err(RecvTimeoutError::Timeout) => {}
                Ok(Keyed::End) | Err(RecvTimeoutError::Disconnected) => {
                    self.terminal.divert(None);
                    return self.run_to_rest();
                }
            }
        }
        interrupted()
    }

    /// As [`Self::run_a_little`], and says so once when the system comes to rest.
    fn take_a_turn(&mut self) -> Duration {
        if self.debugger.ending().is_some() {
            return TICK;
        }
        let rest = self.run_a_little();
        if let Some(ending) = self.debugger.ending() {
            let reason = self.debugger.reason(&Stop::Ended(ending.clone()));
            self.announce(reason.unwrap_or_default());
        }
        rest
    }
}
