//! The command's own parsers, for the targets in `fuzz/`. Only `cargo fuzz` compiles this.

use std::path::Path;

use simrun_peripherals::formats::text;

use crate::grade::Assignment;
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

/// Reads an assignment. With no `/` and no way to spell one, it can name only files in the folder
/// of one lab exercise.
pub fn assignment(bytes: &[u8]) {
    let source = text::decode(bytes).replace('/', "-");
    if !["\\u", "\\U", "\\x"]
        .iter()
        .any(|escape| source.contains(escape))
        && !source.contains('\0')
    {
        _ = Assignment::parse(Path::new("decks/labs/stack/fuzz.toml"), source.as_bytes());
    }
}
