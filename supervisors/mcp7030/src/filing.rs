//! What lies on the disk, for `simrun disk`.
//!
//! MCP has no directory of users' files. There are PROSA's type-areas, and whatever programs left
//! in the arcs behind them, which are counted as a job's first `IOD,DISK` counts them.

use simrun_ibm7030::Word;
use simrun_ibm7030::character::{CARD_CODE, CARD_WORDS, bytes, card_of_words, card_words, pack};
use simrun_ibm7030::exchange::{ARC_WORDS, ARCS};
use simrun_peripherals::formats::cards;
use simrun_peripherals::{Card, Disk};
use simrun_supervisor::{Contents, DiskFile, Filing, NewFile, SetupError};

use crate::prosa;

pub const FILING: Filing = Filing { files, add };

const ARC_PREFIX: &str = "ARC/";
const FIRST_ARC: u64 = prosa::ARCS as u64;

pub fn check_size(disk: &Disk) -> Result<(), SetupError> {
    let arc_bytes = ARC_WORDS as usize * size_of::<Word>();
    if (disk.sector_size(), disk.sector_count()) == (arc_bytes, ARCS.into()) {
        Ok(())
    } else {
        Err(SetupError(
            "the disk image is not of a 7030's size".to_owned(),
        ))
    }
}

fn files(disk: Disk) -> Result<Vec<DiskFile>, SetupError> {
    check_size(&disk)?;
    let areas = prosa::areas(&disk)
        .into_iter()
        .map(|(name, words)| DiskFile {
            name: format!("PROSA/{name}"),
            description: format!("type-area of {} words", words.len()),
            bytes: bytes(&words).collect(),
            lines: None,
        });
    let runs = disk
        .runs(FIRST_ARC..ARCS.into())
        .into_iter()
        .map(|(arcs, bytes)| DiskFile {
            name: format!("{ARC_PREFIX}{}", arcs.start - FIRST_ARC),
            description: format!("{} arcs", arcs.count()),
            lines: lines(&bytes),
            bytes,
        });
    Ok(areas.chain(runs).collect())
}

/// `None` unless the bytes are cards of characters, in column binary.
fn lines(bytes: &[u8]) -> Option<Vec<String>> {
    let words = pack(bytes.iter().copied(), 0);
    let mut cards: Vec<Card> = words.chunks(CARD_WORDS).map(card_of_words).collect();
    while cards.pop_if(|card| card.is_blank()).is_some() {}
    // Small numbers would pass for nearly blank cards.
    let has_letters = |line: &String| line.contains(|glyph: char| glyph.is_ascii_uppercase());
    let lines: Vec<String> = cards
        .iter()
        .map(|card| cards::line_for(card, &CARD_CODE))
        .collect();
    let are_characters = !lines.iter().any(|line| line.starts_with('~'));
    (are_characters && lines.iter().any(has_letters)).then_some(lines)
}

fn add(mut disk: Disk, file: &NewFile) -> Result<Disk, SetupError> {
    check_size(&disk)?;
    let arc = file
        .name
        .strip_prefix(ARC_PREFIX)
        .and_then(|arc| arc.parse::<u16>().ok());
    let arc = arc.ok_or_else(|| {
        file.refusal("a name is ARC/n, for the first arc; installation.prosa fills PROSA")
    })?;
    let data: Vec<u8> = match &file.contents {
        Contents::Cards(cards) => {
            bytes(&Vec::from_iter(cards.iter().flat_map(card_words))).collect()
        }
        Contents::Bytes(bytes) => bytes.clone(),
    };
    file.write_on_unused(&mut disk, FIRST_ARC + u64::from(arc), &data)?;
    Ok(disk)
}
