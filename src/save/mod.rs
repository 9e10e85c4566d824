//! Writes a run's results. Every destination is checked before the run starts.

mod folder;
pub mod host;
mod lock;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use simrun_peripherals::formats::disk;
use simrun_peripherals::formats::tape::{self, TapeFormat};
use simrun_peripherals::{Reel, Tape};
use simrun_supervisor::{Output, Setup};

use self::folder::Folder;
pub use self::lock::{Lock, lock_media};
use crate::options::{Deck, Options};
use crate::{Error, Report};

/// The files that a run reads or writes. None may be written that is already among them.
struct Claims(BTreeSet<PathBuf>);

impl Claims {
    fn reserve(&mut self, path: &Path) -> bool {
        self.0.insert(host::resolve(path))
    }

    fn claim(&mut self, path: &Path) -> Result<(), Error> {
        if !self.reserve(path) {
            let problem = "this run already uses the file, and writing would overwrite it";
            return Err(Error::in_file(path, problem));
        }
        host::check_replaceable(path)
    }
}

/// A reel that was given with a ring.
struct WriteTape {
    name: String,
    path: PathBuf,
    before: Tape,
}

pub struct Destinations {
    claims: Claims,
    tapes: Vec<WriteTape>,
    disk: Option<PathBuf>,
    folder: Option<Folder>,
}

impl Destinations {
    pub fn prepare(options: &Options, setup: &Setup) -> Result<Self, Error> {
        let decks = options.decks.iter().filter_map(|deck| match deck {
            Deck::File(path) => Some(path),
            _ => None,
        });
        let read_only = options.tapes.iter().filter(|tape| !tape.ring);
        let inputs = decks
            .chain(read_only.map(|tape| &tape.path))
            .chain(&options.job_file);
        let mut claims = Claims(inputs.map(|path| host::resolve(path)).collect());

        // First, since a tape or the disk may be meant to lie in the folder.
        let folder = options.out.as_deref();
        let folder = folder.map(|path| Folder::prepare(path, &setup.cards, &mut claims));
        let folder = folder.transpose()?;
        let mut tapes = Vec::new();
        for (file, reel) in options.tapes.iter().zip(&setup.reels) {
            if file.ring {
                claims.claim(&file.path)?;
                tapes.push(WriteTape {
                    name: reel.name.clone(),
                    path: file.path.clone(),
                    before: reel.tape.clone(),
                });
            }
        }
        if let Some(path) = &options.disk {
            claims.claim(path)?;
        }
        Ok(Self {
            claims,
            tapes,
            disk: options.disk.clone(),
            folder,
        })
    }

    /// Writes all that it can, and returns what went wrong.
    pub fn save(mut self, report: &mut Report, console_log: &str, output: &Output) -> Vec<Error> {
        let mut errors = Vec::new();
        if let (Some(path), Some(disk)) = (&self.disk, &output.disk) {
            errors.extend(host::replace(path, &disk::write(disk, report.machine)).err());
        }
        for WriteTape { name, path, before } in &self.tapes {
            let reel = output.reels.iter().find(|reel| reel.name == *name);
            let after = reel.map_or(before, |reel| &reel.tape);
            if after != before || !path.exists() {
                errors
                    .extend(host::replace(path, &tape::write(after, tape_format_for(path))).err());
            }
        }
        let reels = self.other_reels(output);
        if let Some(folder) = &self.folder {
            errors.extend(folder.write(
                report,
                console_log,
                &output.punched,
                &reels,
                &mut self.claims,
            ));
        }
        errors
    }

    /// What the run made that has nowhere to go. Separator cards alone are no loss.
    pub fn unsaved(&self, output: &Output, separator_cards: usize) -> Vec<String> {
        if self.folder.is_some() {
            return Vec::new();
        }
        let cards = match output.punched.len() {
            count if count <= separator_cards => None,
            1 => Some("the punched card".to_owned()),
            count => Some(format!("the {count} punched cards")),
        };
        let reels = self.other_reels(output).into_iter();
        let tapes = reels.map(|reel| format!("tape {}", reel.name));
        cards.into_iter().chain(tapes).collect()
    }

    /// Reels that were written and have no file of their own.
    fn other_reels<'a>(&self, output: &'a Output) -> Vec<&'a Reel> {
        let has_file = |reel: &Reel| self.tapes.iter().any(|tape| tape.name == reel.name);
        let is_written = |reel: &Reel| reel.ring && !reel.tape.blocks().is_empty();
        let reels = output.reels.iter();
        reels.filter(|r| is_written(r) && !has_file(r)).collect()
    }
}

pub fn tape_format_for(path: &Path) -> TapeFormat {
    if host::has_extension(path, &["bcd", "p7b"]) {
        TapeFormat::P7b
    } else {
        TapeFormat::Tap
    }
}
