//! The library's way in.

use crate::load::load;
use crate::options::{Deck, Options};
use crate::session::{Session, Silent};
use crate::{Error, Report};

/// Decks to be run on a fresh system of one machine. Running them touches no file.
#[derive(Clone, Debug)]
pub struct Batch {
    options: Options,
}

impl Batch {
    /// `machine` is a name that `simrun machines` lists.
    pub fn new(machine: &str) -> Self {
        let options = Options {
            machine: Some(machine.to_owned()),
            ..Options::default()
        };
        Self { options }
    }

    /// Stacks a deck, in any card format, behind those already there. Diagnostics call it `name`.
    #[must_use]
    pub fn deck(mut self, name: &str, contents: impl Into<Vec<u8>>) -> Self {
        self.options.decks.push(Deck::Bytes {
            name: name.to_owned(),
            bytes: contents.into(),
        });
        self
    }

    /// Ends the run after this many instructions, and not 1,000,000,000.
    #[must_use]
    pub fn max_instructions(mut self, most: u64) -> Self {
        self.options.max_instructions = Some(most);
        self
    }

    /// Ends the run after this many pages, and not 5,000.
    #[must_use]
    pub fn max_pages(mut self, most: usize) -> Self {
        self.options.max_pages = Some(most);
        self
    }

    /// Runs the batch to its end, or to a limit.
    ///
    /// # Errors
    /// If there is no such machine, or a deck cannot be punched.
    pub fn run(&self) -> Result<Report, Error> {
        let loaded = load(&self.options)?;
        let machine = loaded.machine;
        let mut session = Session::start(machine, loaded.setup, &self.options)?;
        let ending = session.run(&mut Silent);
        Ok(Report::new(machine, session.system(), ending, false))
    }
}
