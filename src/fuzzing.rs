//! The command's own parsers, for the targets in `fuzz/`. Only `cargo fuzz` compiles this.

use std::path::Path;

use crate::job_file;
use crate::load::load;
use crate::machines::SYSTEMS;
use crate::options::{Deck, Options};
use crate::session::Session;

/// Recognises the machine and stacks the cards, as a run does.
pub fn deck(bytes: &[u8]) {
    let deck = Deck::Bytes {
        name: "fuzz".to_owned(),
        bytes: bytes.to_vec(),
    };
    _ = load(&Options {
        decks: vec![deck],
        ..Options::default()
    });
}

/// Reads a job file, and gives its installation and stations to each system. No file is opened.
pub fn job_file(bytes: &[u8]) {
    let Ok(options) = job_file::parse(Path::new("fuzz"), bytes) else {
        return;
    };
    for machine in SYSTEMS {
        let setup = simrun_supervisor::Setup {
            installation: options.installation.clone(),
            switches: options.switches.clone(),
            boot: options.boot.clone(),
            ..simrun_supervisor::Setup::new(Vec::new(), options.date.unwrap_or(machine.date))
        };
        _ = Session::start(machine, setup, &options);
    }
}
