//! The text of a compilation: the compiler's input files are read, merged, and written to NEWTAPE.

use simrun_algol::{TIME_PER_CARD_MICROS, TextFile, TextFiles, merge};
use simrun_b5500::object::Disposition;
use simrun_peripherals::{COLUMNS, Card};

use crate::cards::{image, punched};
use crate::files::{File, Found, Kind, Layout, Motion};
use crate::job::Served;
use crate::name::{FileId, Name, to_characters, to_words};
use crate::resources::Task;
use crate::sheet::{Equation, Language};

/// The name of a source file, unless a FILE card gives another.
const CARD_IMAGES: &str = "0CRDIMG";
const CARD_WORDS: usize = COLUMNS / 8;
const BLOCK_WORDS: usize = 150;
const CAST_WORDS: usize = 56;
const NEW_ROWS: usize = 20;
const NEW_ROW_RECORDS: u64 = 2_400;
const NEW_SAVE_DAYS: u32 = 1;

#[derive(Clone, Debug)]
enum Stage {
    Deck,
    Reading(TextFile),
    /// The images that are still to go to NEWTAPE, last first.
    Writing(Vec<[u8; COLUMNS]>),
}

#[derive(Clone, Debug)]
pub struct SourceText {
    language: Language,
    equations: Vec<Equation>,
    stage: Stage,
    /// The file of the stage.
    file: File,
    files: TextFiles,
    /// The deck, and after the merge all that is to be compiled.
    cards: Vec<Card>,
}

fn card_layout() -> Layout {
    Layout {
        block_words: BLOCK_WORDS,
        ..Layout::unblocked(CARD_WORDS)
    }
}

/// A file on tape or cards, until a label equation says otherwise.
fn declared(name: &str, id: &str, layout: Layout) -> File {
    File::new(
        name.into(),
        FileId::single(Name::new(id)),
        Kind::Tape,
        layout,
    )
}

fn input_file(file: TextFile) -> File {
    let cast = Layout::unblocked(CAST_WORDS);
    match file {
        TextFile::Tape => declared("TAPE", CARD_IMAGES, card_layout()),
        TextFile::CastA => File::new(
            "CASTA".into(),
            FileId::new("CASTA", "LIBRARY"),
            Kind::SerialDisk,
            cast,
        ),
        TextFile::CastB => declared("CASTB", "CASTB", cast),
        TextFile::CastC => declared("CASTC", "CASTC", cast),
    }
}

fn new_tape() -> File {
    let layout = Layout {
        rows: NEW_ROWS,
        records_per_row: NEW_ROW_RECORDS,
        save_days: NEW_SAVE_DAYS,
        ..card_layout()
    };
    declared("NEWTAPE", CARD_IMAGES, layout)
}

impl SourceText {
    pub fn new(language: Language, equations: &[Equation]) -> Self {
        Self {
            language,
            equations: equations.to_vec(),
            stage: Stage::Deck,
            file: declared("CARD", "CARD", card_layout()).equated(equations),
            files: TextFiles::new(),
            cards: Vec::new(),
        }
    }

    /// Reads or writes one record. After the last, gives the cards to compile.
    pub fn step(&mut self, task: &mut Task) -> Served<Option<Vec<Card>>> {
        let Stage::Writing(unwritten) = &mut self.stage else {
            return self.read(task).map(|()| None);
        };
        let Some(card) = unwritten.last() else {
            self.file.close(task, Disposition::LockRelease)?;
            return Ok(Some(std::mem::take(&mut self.cards)));
        };
        if !self.file.write(task, &to_words(card), Motion::SINGLE)? {
            return Err(self.file.full_failure().into());
        }
        unwritten.pop();
        Ok(None)
    }

    fn read(&mut self, task: &mut Task) -> Served {
        match (self.file.read(task, false)?, &self.stage) {
            (Found::ParityError, _) => return Err(self.file.parity_failure().into()),
            (Found::End, _) => self.merge(task),
            (Found::Record(words), Stage::Reading(file)) => {
                self.files
                    .entry(*file)
                    .or_default()
                    .push(to_characters(&words));
            }
            (Found::Record(words), _) => {
                let card = self.file.last_card.take();
                self.cards
                    .push(card.unwrap_or_else(|| punched(&to_characters(&words))));
                task.charge(TIME_PER_CARD_MICROS);
            }
        }
        Ok(())
    }

    /// Goes on to the next file that the text calls for, or to NEWTAPE. Only ALGOL has either.
    fn merge(&mut self, task: &mut Task) {
        self.file.abandon(task);
        if self.language != Language::Algol {
            self.stage = Stage::Writing(Vec::new());
            return;
        }
        let deck: Vec<_> = self.cards.iter().map(image).collect();
        let mut merged = match merge(&deck, &self.files) {
            Ok(merged) => merged,
            Err(wanted) => {
                self.files.insert(wanted, Vec::new());
                self.file = input_file(wanted).equated(&self.equations);
                self.stage = Stage::Reading(wanted);
                return;
            }
        };
        let records = merged
            .origins
            .iter()
            .filter(|origin| origin.is_none())
            .count();
        task.charge(TIME_PER_CARD_MICROS * records as u64);
        let cards = merged
            .cards
            .iter()
            .zip(merged.origins)
            .map(|(text, origin)| {
                let mut card = punched(text);
                card.origin = origin.and_then(|place| self.cards[place].origin.clone());
                card
            });
        self.cards = cards.collect();
        merged.new_tape.reverse();
        self.file = new_tape().equated(&self.equations);
        self.stage = Stage::Writing(merged.new_tape);
    }

    pub fn abandon(&mut self, task: &mut Task) {
        self.file.abandon(task);
    }
}
