//! The sort generators SG2T and SGIV (section 5). Each reads three specification cards and
//! writes an ASOP program; `program` is the part that they share.

mod declarations;
mod disk;
mod item;
mod program;
mod specification;
mod tape;

use simrun_language::SourceError;
use simrun_language::assembler::{Place, Problem};

use crate::entry::card_image;
use crate::renumber::renumber_advanced;
use crate::{MacroLibrary, Translation, assemble, listing};
use program::Plan;
use specification::{Generator, Specification};

use crate::glossary::complaint;

/// How many records to keep in core, in order of preference. More would make longer strings, and
/// a slower search for the next record.
const TABLE_SIZES: [usize; 9] = [32, 24, 16, 12, 8, 5, 4, 3, 2];

/// SG2T.
pub fn generate_tape_sort(cards: &[String], date: &str) -> Translation {
    generate(cards, Generator::Tape, date)
}

/// SGIV.
pub fn generate_disk_sort(cards: &[String], date: &str) -> Translation {
    generate(cards, Generator::Disk, date)
}

fn generate(cards: &[String], generator: Generator, date: &str) -> Translation {
    let generated = Specification::parse(cards, generator).and_then(|specification| {
        largest_that_fits(&specification, date).ok_or_else(|| {
            vec![Place { card: 1, column: 1 }.problem(complaint!(RECORDS_BLOCKS_SIZE))]
        })
    });
    let (mut translation, problems) = match generated {
        Ok(translation) => (translation, Vec::new()),
        Err(problems) => (Translation::default(), problems),
    };
    translation
        .listing
        .splice(0..0, audit(cards, generator, &problems, date));
    translation.errors = problems.into_iter().map(SourceError::from).collect();
    translation
}

fn largest_that_fits(specification: &Specification, date: &str) -> Option<Translation> {
    let mut plans = TABLE_SIZES
        .into_iter()
        .filter_map(|slots| Plan::new(specification, slots));
    plans.find_map(|plan| {
        let source = renumber_advanced(&plan.write());
        let assembled = assemble(&source, &MacroLibrary::default(), date);
        match (assembled.errors.is_empty(), specification.is_symbolic) {
            (false, _) => None,
            (true, false) => Some(assembled),
            (true, true) => Some(Translation {
                source,
                object: Vec::new(),
                ..assembled
            }),
        }
    })
}

/// The specification cards, each with its errors.
fn audit(cards: &[String], generator: Generator, problems: &[Problem], date: &str) -> Vec<String> {
    let mut pages = match generator {
        Generator::Tape => listing::pages("SG2T", "SORT/MERGE GENERATOR II", date),
        Generator::Disk => listing::pages("SGIV", "SORT GENERATOR IV", date),
    };
    for card in 0..cards.len().max(1) {
        let text = cards.get(card).map_or("", String::as_str);
        pages.line(format!("SPECIFICATION {}  {}", card + 1, card_image(text)));
        for problem in problems.iter().filter(|problem| problem.place.card == card) {
            listing::list_problem(&mut pages, problem);
        }
    }
    listing::summarize(&mut pages, problems.len());
    pages.into_lines()
}
