//! The example decks that are built into the binary.

use std::collections::BTreeMap;
use std::path::Path;

use include_dir::{Dir, File, include_dir};

use crate::options::{Deck, Options};
use crate::save::host;
use crate::{Error, job_file};

pub static DECKS: Dir = include_dir!("$CARGO_MANIFEST_DIR/decks");

pub struct Example {
    /// As in `b5500/primes`.
    pub name: String,
    pub description: String,
    machine: String,
    pub deck: &'static File<'static>,
    pub job_file: Option<&'static File<'static>>,
}

pub fn all() -> Vec<Example> {
    let mut examples = Vec::new();
    for folder in DECKS.dirs() {
        let machine = folder.path().display().to_string();
        let mut index: BTreeMap<String, String> = DECKS
            .get_file(folder.path().join("index.toml"))
            .and_then(|file| toml::from_slice(file.contents()).ok())
            .unwrap_or_default();
        for deck in folder.files() {
            let file_name = deck.path().file_name().unwrap_or_default();
            if let Some(stem) = file_name.to_string_lossy().strip_suffix(".cards") {
                examples.push(Example {
                    name: format!("{machine}/{stem}"),
                    description: index.remove(stem).unwrap_or_default(),
                    machine: machine.clone(),
                    deck,
                    job_file: DECKS.get_file(deck.path().with_extension("toml")),
                });
            }
        }
    }
    examples
}

pub fn find(name: &str) -> Result<Example, Error> {
    let wanted = name.strip_suffix(".cards").unwrap_or(name);
    let mut examples = all().into_iter();
    let found = examples.find(|example| example.name.eq_ignore_ascii_case(wanted));
    found.ok_or_else(|| {
        Error::new(format!(
            "there is no example called {name:?}; `simrun examples` lists them"
        ))
    })
}

impl Example {
    pub fn options(&self) -> Result<Options, Error> {
        let mut options = match self.job_file {
            Some(file) => job_file::parse(file.path(), file.contents())?,
            None => Options {
                decks: vec![Deck::File(self.deck.path().to_owned())],
                ..Options::default()
            },
        };
        options.machine = Some(self.machine.clone());
        for deck in &mut options.decks {
            if let Deck::File(path) = deck
                && let Some(file) = DECKS.get_file(path)
            {
                *deck = Deck::Bytes {
                    name: file.path().display().to_string(),
                    bytes: file.contents().to_vec(),
                };
            }
        }
        Ok(options)
    }

    /// Writes the example's files under `folder`. A copy that the user has changed is left alone.
    pub fn export(&self, folder: &Path) -> Result<(), Error> {
        host::create_folder(&folder.join(&self.machine))?;
        for file in [self.deck].into_iter().chain(self.job_file) {
            host::create(&folder.join(file.path()), file.contents())?;
        }
        Ok(())
    }
}

#[test]
fn every_example_is_described() {
    for example in all() {
        assert_ne!(example.description, "", "{} in index.toml", example.name);
    }
}
