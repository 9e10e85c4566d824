//! Reads the media that a run is given.

mod deck_file;
mod punching;
mod stack;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use simrun_peripherals::formats::tape::TapeImage;
use simrun_peripherals::formats::{disk, tape};
use simrun_peripherals::{Disk, Reel, Tape};
use simrun_supervisor::{Descriptor, Setup};

pub use self::deck_file::{DeckFile, Punched};
pub use self::punching::{Keypunch, LoneTilde, LowerX, Punching, TabStops};
use self::stack::Stack;
use crate::Error;
use crate::options::{Options, TapeFile};

const MEGABYTE: u64 = 1 << 20;
const LARGEST_TEXT: u64 = 64 * MEGABYTE;
pub const LARGEST_IMAGE: u64 = 256 * MEGABYTE;

pub struct Loaded {
    pub machine: &'static Descriptor,
    pub setup: Setup,
    /// What was wrong with a file that could be used all the same.
    pub warnings: Vec<String>,
    /// The readings that were taken where a deck is ambiguous.
    pub notes: Vec<String>,
}

pub fn load(options: &Options) -> Result<Loaded, Error> {
    let Stack {
        machine,
        cards,
        notes,
    } = stack::stack(options)?;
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
        notes,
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

/// A tape or disk image.
pub fn read_image(path: &Path) -> Result<Vec<u8>, Error> {
    read_limited(File::open(path), path, LARGEST_IMAGE)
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

pub fn read_tape_image(path: &Path) -> Result<TapeImage, Error> {
    tape::read(&read_image(path)?).map_err(|error| Error::in_file(path, error))
}

pub fn describe_damage(path: &Path, image: &TapeImage) -> Option<String> {
    let tape::Damage {
        offset,
        blocks_before,
    } = image.damage?;
    let mut text = format!(
        "{}: the image is damaged at byte {offset}; the {blocks_before} blocks before it can be read",
        path.display()
    );
    if let Some(behind) = image.tape.blocks().len().checked_sub(blocks_before + 1) {
        text += &format!(", and the {behind} behind it; the damage reads as a parity error");
    }
    Some(text)
}

fn read_tape(file: &TapeFile, warnings: &mut Vec<String>) -> Result<Tape, Error> {
    let path = &file.path;
    if file.ring && !path.exists() {
        return Ok(Tape::default());
    }
    let image = read_tape_image(path)?;
    if let Some(tape::Damage { offset, .. }) = image.damage.filter(|_| file.ring) {
        let problem = format!(
            "the image is damaged at byte {offset}, and writing would lose the rest; \
             --tape reads the good part, and `simrun tape convert` copies it"
        );
        return Err(Error::in_file(path, problem));
    }
    warnings.extend(describe_damage(path, &image));
    Ok(image.tape)
}

/// `None` for a file that is missing or empty.
fn read_disk(path: &Path, machine: &Descriptor) -> Result<Option<Disk>, Error> {
    if !path.exists() {
        return Ok(None);
    }
    let bytes = read_image(path)?;
    let image = (!bytes.is_empty()).then(|| disk::read(&bytes, machine.name));
    image.transpose().map_err(|e| Error::in_file(path, e))
}
