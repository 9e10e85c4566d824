//! `simrun debug` and `simrun console`: the debugger's engine at a terminal, or on a pipe.
//!
//! The dialogue is on standard error, with the console's lines, and the listing comes on standard
//! output at the end.

mod console;
mod debug;
mod keyboard;
mod operator;
mod pace;

use simrun_peripherals::Time;

pub use self::console::ConsoleFlags;
pub use self::debug::DebugFlags;
use crate::Error;
use crate::command::RunFlags;
use crate::debug::{Debugger, Slice};
use crate::options::{Deck, Options};

/// Between one look at the keyboard and the next.
const SLICE_INSTRUCTIONS: u64 = 50_000;
const SLICE_TIME: Time = Time::from_secs(5);

fn attended_options(flags: RunFlags, command: &str) -> Result<Options, Error> {
    let options = Options {
        is_attended: true,
        ..flags.options()?
    };
    if options
        .decks
        .iter()
        .any(|deck| matches!(deck, Deck::StandardInput))
    {
        return Err(Error::new(format!(
            "`simrun {command}` reads what you type from standard input, so the deck must be a file"
        )));
    }
    if !options.telnet.is_empty() {
        return Err(Error::new(format!(
            "`simrun {command}` takes no --telnet; a job file's [[station]] can script a station"
        )));
    }
    Ok(options)
}

fn next_slice(debugger: &Debugger) -> Slice {
    Slice {
        instructions: SLICE_INSTRUCTIONS,
        until: debugger.time() + SLICE_TIME,
    }
}
