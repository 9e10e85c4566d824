//! A machine with its supervisor, as the command, the console and the debugger drive it.

use dyn_clone::DynClone;
use simrun_peripherals::{CardCode, Feed, Teletype, Time};

use crate::inspect::Inspect;
use crate::{
    DataPlace, Date, Entry, Journal, Language, Media, Output, Pause, Progress, Setup, SetupError,
};

/// Against the limit on pages, this many punched cards count as one.
pub const CARDS_PER_PAGE: usize = 60;

/// A running system. It is one value: a clone is a snapshot, and no call blocks.
pub trait System: Inspect + DynClone + Send {
    /// The one loop behind [`Self::run`] and, if it `poises`, [`Self::poise`].
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause;

    /// Runs until the bound is reached, a console line has entered the journal, the machine halts
    /// or nothing is left to do. How a run is cut into calls never changes its result.
    fn run(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, false)
    }

    /// As [`Self::run`], but pauses with [`Pause::Bound`], short of the bound, once the very next
    /// thing to happen is one of the machine's own instructions.
    fn poise(&mut self, bound: Progress) -> Pause {
        self.proceed(bound, true)
    }

    /// Lets the clock of a halted or idle system go forward to `time`.
    fn wait_until(&mut self, time: Time);

    /// The operator types a line. The system enters it in the journal, now or when it reads it.
    fn type_in(&mut self, line: &str);

    /// The built-in operator does one piece of routine work, visibly on the console, and says
    /// whether there was any. Called when the system pauses idle or halted, and after it has typed
    /// on the console, but only if no rule has answered.
    fn operate(&mut self) -> bool;

    /// What an idle or halted system still wants, each with the flag that supplies it. Empty when
    /// all its work is done.
    fn waiting_for(&self) -> Vec<String>;

    /// Called once, last, if the run ends at a limit or waiting: puts spooled output on paper and
    /// cards, as far as `max_pages` in all allows.
    fn wind_down(&mut self, max_pages: usize);

    /// The trace lines since the last call; none unless [`Setup::trace`] was set.
    fn take_trace(&mut self) -> Vec<String>;

    fn progress(&self) -> Progress;

    /// How many of the instructions in [`Self::progress`] only stand for native routines' work.
    fn native_work(&self) -> u64 {
        0
    }

    fn journal(&self) -> &Journal;

    fn output(&self) -> Output;

    /// How many of the punched cards only part one job's deck from the next.
    fn separator_cards(&self) -> usize {
        0
    }

    /// Puts a remote station on a line, before the system first runs.
    fn connect(&mut self, teletype: Teletype) -> Result<(), SetupError> {
        let name = teletype.name();
        Err(SetupError(format!(
            "this system has no line for station {name}"
        )))
    }

    fn teletypes(&self) -> Vec<&Teletype> {
        Vec::new()
    }

    fn teletypes_mut(&mut self) -> Vec<&mut Teletype> {
        Vec::new()
    }
}

dyn_clone::clone_trait_object!(System);

/// Switches a system on.
pub type Start = fn(Setup) -> Result<Box<dyn System>, SetupError>;

/// All that the command knows of a machine. Each supervisor crate exports one as a constant.
#[derive(Clone, Copy, Debug)]
pub struct Descriptor {
    /// For `--machine`, the report, disk images and the folder of example decks.
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// One line: processor, supervisor and languages.
    pub description: &'static str,
    pub languages: &'static [Language],
    /// Finds where the data go in a whole deck, from the text of its cards.
    pub data_place: fn(&[String]) -> DataPlace,
    /// Its messages, verbs, cards, calls and mnemonics, with their meanings.
    pub glossary: fn() -> Vec<Entry>,
    /// Whether no manual gives the times of its instructions.
    pub times_are_estimates: bool,
    pub card_code: &'static CardCode,
    pub media: Media,
    /// The day of the period on which runs take place unless the user names another.
    pub date: Date,
    /// Whether cards, read in `card_code`, hold this supervisor's control cards.
    pub recognises: fn(&[Feed]) -> bool,
    pub start: Start,
    /// Starts the machine with no supervisor; see [`Bare::start`](crate::Bare::start).
    pub start_bare: Start,
}
