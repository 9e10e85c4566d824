//! What the page hands in to be run, and the examples that it starts from.

use std::path::Path;

use serde::{Deserialize, Serialize};
use simrun_peripherals::formats::text;

use crate::options::{Deck, Options};
use crate::{Error, examples, exercises, job_file};

/// What messages call the deck and the job file.
pub const DECK: &str = "deck";
const SETTINGS: &str = "Settings";
const MOST_INSTRUCTIONS: u64 = 1_000_000_000;
const MOST_PAGES: usize = 500;

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Submission {
    /// Empty if the settings or the cards are to tell.
    machine: String,
    deck: String,
    /// A job file.
    settings: String,
}

impl Submission {
    pub fn options(self) -> Result<Options, Error> {
        let settings = Path::new(SETTINGS);
        let given = job_file::parse(settings, self.settings.as_bytes())?;
        let unusable = [
            ("decks", !given.decks.is_empty()),
            ("tapes", !given.tapes.is_empty()),
            ("disk", given.disk.is_some()),
            ("out", given.out.is_some()),
            ("json", given.json),
            ("trace", given.trace),
        ];
        if let Some((key, _)) = unusable.iter().find(|(_, is_given)| *is_given) {
            let problem = format!("`{key}` is for the command; the lab reads and writes no files");
            return Err(Error::in_file(settings, problem));
        }
        let instructions = given.max_instructions.unwrap_or(MOST_INSTRUCTIONS);
        let pages = given.max_pages.unwrap_or(MOST_PAGES);
        if instructions > MOST_INSTRUCTIONS || pages > MOST_PAGES {
            let problem = format!(
                "a run in the lab has at most {MOST_INSTRUCTIONS} instructions and {MOST_PAGES} pages"
            );
            return Err(Error::in_file(settings, problem));
        }
        Ok(Options {
            machine: Some(self.machine)
                .filter(|name| !name.is_empty())
                .or(given.machine),
            decks: vec![Deck::Bytes {
                name: DECK.to_owned(),
                bytes: self.deck.into_bytes(),
            }],
            max_instructions: Some(instructions),
            max_pages: Some(pages),
            ..given
        })
    }
}

#[derive(Serialize)]
pub struct Example {
    name: String,
    description: String,
    #[serde(flatten)]
    submission: Submission,
}

pub fn examples() -> Vec<Example> {
    let examples = examples::all().into_iter().map(|example| {
        let job_file = example.job_file.and_then(|file| file.contents_utf8());
        let lines = job_file.unwrap_or_default().split_inclusive('\n');
        let is_chosen_on_the_page =
            |line: &&str| line.starts_with("deck") || line.starts_with("machine");
        Example {
            submission: Submission {
                machine: example
                    .options()
                    .ok()
                    .and_then(|options| options.machine)
                    .unwrap_or_default(),
                deck: text::decode(example.deck.contents()),
                settings: lines.filter(|line| !is_chosen_on_the_page(line)).collect(),
            },
            name: example.name,
            description: example.description,
        }
    });
    let starters = exercises::starters().map(|(name, description, deck)| Example {
        name,
        description,
        submission: Submission {
            deck: text::decode(deck.contents()),
            ..Submission::default()
        },
    });
    examples.chain(starters).collect()
}

#[test]
fn every_example_can_be_loaded_as_the_page_hands_it_back() {
    for Example {
        name, submission, ..
    } in examples()
    {
        let loaded = submission
            .options()
            .and_then(|options| crate::load::load(&options));
        assert_eq!(loaded.err().map(|error| error.to_string()), None, "{name}");
    }
}
