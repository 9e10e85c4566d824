//! A plain source and its data, put into a system's control cards.

use std::path::Path;

use simrun_peripherals::formats::text;
use simrun_supervisor::{Descriptor, Language, Source};

use crate::Error;
use crate::load::read_text_file;
use crate::machines::{self, SYSTEMS};
use crate::save::host::has_extension;

const LONGEST_NAME: usize = 6;
const BLANK_CARD: &str = "~raw0000";

/// The source in one file, with the data in another.
pub fn read(program: &Path, data: Option<&Path>) -> Result<Source, Error> {
    let cards = lines(program)?;
    if cards.iter().all(|card| card.is_empty()) {
        return Err(Error::in_file(program, "there is no program in this file"));
    }
    Ok(Source {
        name: job_name(program),
        cards,
        data: data.map(lines).transpose()?.unwrap_or_default(),
    })
}

fn lines(path: &Path) -> Result<Vec<String>, Error> {
    Ok(cards_of(&read_text_file(path)?))
}

pub fn cards_of(bytes: &[u8]) -> Vec<String> {
    let text = text::decode(bytes);
    text.lines()
        .map(|line| line.trim_end().to_owned())
        .collect()
}

/// As much of the file's name as every system takes for a job's.
fn job_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name: String = stem
        .chars()
        .filter(char::is_ascii_alphanumeric)
        .skip_while(char::is_ascii_digit)
        .take(LONGEST_NAME)
        .collect();
    match name.is_empty() {
        true => "JOB".to_owned(),
        false => name.to_uppercase(),
    }
}

/// The text of a deck. A FORTRAN comment loses the characters that the keypunch lacks, so that no
/// machine refuses a program for those.
pub fn deck(system: &Descriptor, language: &Language, source: &Source) -> String {
    let punchable = |glyph| system.card_code.holes(glyph).map_or(' ', |_| glyph);
    let mut source = source.clone();
    for card in &mut source.cards {
        if language.name == Language::FORTRAN && card.starts_with(['C', 'c', '*']) {
            *card = card.chars().map(punchable).collect();
        }
    }
    let mut lines = (language.wrap)(&source);
    // A blank line at the end of a deck would not be read.
    if let Some(last) = lines.last_mut().filter(|last| last.is_empty()) {
        BLANK_CARD.clone_into(last);
    }
    lines.join("\n") + "\n"
}

/// Whether a file's name is that of a plain source.
pub fn is_source(path: &Path) -> bool {
    let mut languages = SYSTEMS.iter().flat_map(|system| system.languages);
    languages.any(|language| has_extension(path, language.extensions))
}

/// The language that is named or that the file's name shows, on the machine that is named or
/// that alone has it.
pub fn choose(
    machine: Option<&str>,
    language: Option<&str>,
    path: &Path,
) -> Result<(&'static Descriptor, &'static Language), Error> {
    let systems: &[Descriptor] = match machine {
        Some(name) => std::slice::from_ref(machines::find(name)?),
        None => SYSTEMS,
    };
    let is_meant = |known: &Language| match language {
        Some(name) => known.name.eq_ignore_ascii_case(name),
        None => has_extension(path, known.extensions),
    };
    let offer = |system: &'static Descriptor| {
        Some((system, system.languages.iter().find(|l| is_meant(l))?))
    };
    let found: Vec<_> = systems.iter().filter_map(offer).collect();
    let names: Vec<_> = found.iter().map(|(system, _)| system.name).collect();
    let problem = match found[..] {
        [only] => return Ok(only),
        [] => format!("give --language one of these: {}", offered(systems)),
        _ => format!("give --machine one of these: {}", names.join(", ")),
    };
    Err(Error::in_file(path, problem))
}

fn offered(systems: &[Descriptor]) -> String {
    let describe = |system: &Descriptor| {
        let names = system.languages.iter().map(|language| language.name);
        format!("{} ({})", Vec::from_iter(names).join(", "), system.name)
    };
    Vec::from_iter(systems.iter().map(describe)).join("; ")
}
