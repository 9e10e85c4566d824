//! Reads the media that a run is given.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use simrun_peripherals::formats::{cards, disk, tape, text};
use simrun_peripherals::{Disk, Feed, Reel, Tape};
use simrun_supervisor::{Descriptor, Setup};

use crate::Error;
use crate::machines::{self, SYSTEMS};
use crate::options::{Deck, Options, TapeFile};

const MEGABYTE: u64 = 1 << 20;
const LARGEST_TEXT: u64 = 64 * MEGABYTE;
const LARGEST_IMAGE: u64 = 256 * MEGABYTE;

pub struct Loaded {
    pub machine: &'static Descriptor,
    pub setup: Setup,
    /// What was wrong with a file that could be used all the same.
    pub warnings: Vec<String>,
}

pub fn load(options: &Options) -> Result<Loaded, Error> {
    let named = options.machine.as_deref().map(machines::find).transpose()?;
    let decks = options.decks.iter().map(DeckFile::read);
    let decks = decks.collect::<Result<Vec<_>, _>>()?;
    let (machine, cards) = match named {
        Some(machine) => (machine, stack(&decks, machine)?),
        None => recognise(&decks)?,
    };
    let has_operator_input = !options.typed.is_empty()
        || !options.rules.is_empty()
        || !options.stations.is_empty()
        || !options.telnet.is_empty();
    if cards.is_empty() && options.boot.is_none() && !has_operator_input {
        return Err(no_cards(&decks));
    }

    let mut warnings = Vec::new();
    let mut reels: Vec<Reel> = Vec::new();
    for file in &options.tapes {
        let name = file.name.to_uppercase();
        if reels.iter().any(|reel| reel.name == name) {
            return Err(Error::new(format!("two tapes are given the name {name}")));
        }
        reels.push(Reel {
            name,
            tape: read_tape(file, &mut warnings)?,
            ring: file.ring,
        });
    }
    for name in options.scratch_tapes.iter().map(|name| name.to_uppercase()) {
        if reels.iter().all(|reel| reel.name != name) {
            reels.push(Reel::scratch(name));
        }
    }
    plant_faults(options, &mut reels)?;
    let setup = Setup {
        machine: options
            .machine
            .as_deref()
            .unwrap_or_default()
            .to_lowercase(),
        cards,
        reels,
        disk: match &options.disk {
            Some(path) => read_disk(path, machine)?,
            None => None,
        },
        date: options.date.unwrap_or(machine.date),
        switches: options.switches.clone(),
        trace: options.trace,
        boot: options.boot.as_deref().map(str::to_uppercase),
        installation: options.installation.clone(),
    };
    Ok(Loaded {
        machine,
        setup,
        warnings,
    })
}

fn plant_faults(options: &Options, reels: &mut [Reel]) -> Result<(), Error> {
    for (name, fault) in &options.faults {
        let name = name.to_uppercase();
        let Some(reel) = reels.iter_mut().find(|reel| reel.name == name) else {
            return Err(Error::new(format!(
                "a [[fault]] names the tape {name}, which is not among \
                 tapes, write-tapes or scratch-tapes"
            )));
        };
        reel.tape.plant(*fault);
    }
    Ok(())
}

/// A deck or a job file.
pub fn read_text_file(path: &Path) -> Result<Vec<u8>, Error> {
    read_limited(File::open(path), path, LARGEST_TEXT)
}

fn read_limited(source: io::Result<impl Read>, path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    source
        .and_then(|source| source.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io("read", path, &error))?;
    if bytes.len() as u64 > limit {
        let problem = format!("larger than the limit of {} MB", limit / MEGABYTE);
        return Err(Error::in_file(path, problem));
    }
    Ok(bytes)
}

struct DeckFile {
    name: String,
    bytes: Vec<u8>,
}

impl DeckFile {
    fn read(deck: &Deck) -> Result<Self, Error> {
        let (name, bytes) = match deck {
            Deck::File(path) => (path.display().to_string(), read_text_file(path)?),
            Deck::StandardInput => {
                let name = "<stdin>";
                let bytes = read_limited(Ok(io::stdin()), Path::new(name), LARGEST_TEXT)?;
                (name.to_owned(), bytes)
            }
            Deck::Bytes { name, bytes } => (name.clone(), bytes.clone()),
        };
        Ok(Self { name, bytes })
    }

    /// Whether those of its lines that the machine can punch hold its control cards.
    fn is_meant_for(&self, machine: &Descriptor) -> bool {
        let text = text::decode(&self.bytes);
        let cards = text.lines().filter_map(|line| machine.card_code.card(line));
        (machine.recognises)(&cards.map(Feed::Card).collect::<Vec<_>>())
    }
}

fn stack(decks: &[DeckFile], machine: &Descriptor) -> Result<Vec<Feed>, Error> {
    let mut cards = Vec::new();
    for DeckFile { name, bytes } in decks {
        cards.extend(cards::read(name, bytes, machine.card_code).map_err(Error::new)?);
    }
    Ok(cards)
}

/// The first machine in whose code the decks can be punched, and hold its control cards.
fn recognise(decks: &[DeckFile]) -> Result<(&'static Descriptor, Vec<Feed>), Error> {
    if decks.iter().all(|deck| deck.bytes.is_empty()) {
        return Err(no_cards(decks));
    }
    let mut unpunchable = Vec::new();
    for machine in SYSTEMS {
        match stack(decks, machine) {
            Ok(cards) if (machine.recognises)(&cards) => return Ok((machine, cards)),
            Ok(_) => {}
            Err(error) => unpunchable.push((machine, error)),
        }
    }
    // A bad character is reported in the code of the machine that the deck was meant for.
    let meant = unpunchable
        .iter()
        .position(|(machine, _)| decks[0].is_meant_for(machine));
    if let Some(place) = meant.or((unpunchable.len() == SYSTEMS.len()).then_some(0)) {
        return Err(unpunchable.swap_remove(place).1);
    }
    Err(Error::new(format!(
        "{}: no control card shows which machine this is for; name it with --machine ({})",
        decks[0].name,
        machines::names()
    )))
}

fn no_cards(decks: &[DeckFile]) -> Error {
    Error::new(match decks.first() {
        Some(deck) => format!("{}: the deck has no cards", deck.name),
        None => "no deck to run: name a file of cards, or `-` for standard input".to_owned(),
    })
}

fn read_tape(file: &TapeFile, warnings: &mut Vec<String>) -> Result<Tape, Error> {
    let path = &file.path;
    if file.ring && !path.exists() {
        return Ok(Tape::default());
    }
    let bytes = read_limited(File::open(path), path, LARGEST_IMAGE)?;
    let image = tape::read(&bytes).map_err(|error| Error::in_file(path, error))?;
    if let Some(offset) = image.damaged_at {
        let damage = format!("{}: the image is damaged at byte {offset}", path.display());
        if file.ring {
            return Err(Error::new(format!(
                "{damage}, and writing would lose the rest; --tape reads the good part"
            )));
        }
        let good = image.tape.blocks().len();
        warnings.push(format!("{damage}; the {good} blocks before it can be read"));
    }
    Ok(image.tape)
}

/// `None` for a file that is missing or empty.
fn read_disk(path: &Path, machine: &Descriptor) -> Result<Option<Disk>, Error> {
    if !path.exists() {
        return Ok(None);
    }
    let bytes = read_limited(File::open(path), path, LARGEST_IMAGE)?;
    let image = (!bytes.is_empty()).then(|| disk::read(&bytes, machine.name));
    image.transpose().map_err(|e| Error::in_file(path, e))
}
