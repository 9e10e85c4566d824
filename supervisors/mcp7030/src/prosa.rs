//! PROSA, the part of the disk that programs can only fetch from.
//!
//! Its first word counts the type-areas, and its second is the sum of all that follow. A
//! dictionary comes next, with a name, a first word and a length for each area.

use std::collections::BTreeMap;
use std::ops::Range;

use simrun_ibm7030::character::{FRAME_BITS, bcd_code, bcd_glyph};
use simrun_ibm7030::exchange::ARC_WORDS;
use simrun_ibm7030::{BitString, Word};
use simrun_peripherals::Disk;
use simrun_supervisor::SetupError;

use crate::installation::ipl_error;

pub const ARCS: u32 = 256;
const NAME_LENGTH: usize = 8;
pub const NAME_BITS: u32 = NAME_LENGTH as u32 * FRAME_BITS;
const HEAD: usize = 2;
const ENTRY: usize = 3;
const SIZE: Word = (ARCS * ARC_WORDS) as Word;

/// What the master system tape holds.
pub fn image(areas: &BTreeMap<String, Vec<i64>>) -> Result<Vec<Word>, SetupError> {
    let (mut dictionary, mut contents) = (Vec::new(), Vec::new());
    for (name, words) in areas {
        let first = HEAD + ENTRY * areas.len() + contents.len();
        dictionary.extend([coded_name(name)?, first as Word, words.len() as Word]);
        contents.extend(words.iter().map(|word| word.cast_unsigned()));
    }
    let body = [dictionary, contents].concat();
    if HEAD + body.len() > (ARCS * ARC_WORDS) as usize {
        return Err(ipl_error(13, format!("PROSA holds {ARCS} arcs")));
    }
    Ok([vec![areas.len() as Word, sum(&body)], body].concat())
}

fn coded_name(name: &str) -> Result<Word, SetupError> {
    let padded = format!("{name:NAME_LENGTH$}");
    let codes: Option<Vec<u8>> = padded.chars().map(bcd_code).collect();
    let codes = codes
        .filter(|codes| codes.len() == NAME_LENGTH)
        .ok_or_else(|| {
            SetupError(format!(
                "installation.prosa: {name:?} is not a name of up to eight card characters"
            ))
        })?;
    let bits = BitString::from_fields(codes.into_iter().map(Word::from), FRAME_BITS);
    Ok(bits.field(0, NAME_BITS))
}

/// It starts from one, so that a blank disk fails.
fn sum(words: &[Word]) -> Word {
    words.iter().fold(1, |sum, &word| sum.wrapping_add(word))
}

/// Writes the image over all of the area.
pub fn write(disk: &mut Disk, image: &[Word]) {
    let bytes: Vec<u8> = image.iter().flat_map(|word| word.to_be_bytes()).collect();
    let mut arcs = bytes.chunks(disk.sector_size());
    for arc in 0..ARCS.into() {
        _ = disk.write(arc, arcs.next().unwrap_or(&[0]));
    }
}

fn word(disk: &Disk, place: Word) -> Word {
    let (arc, index) = (place / Word::from(ARC_WORDS), place % Word::from(ARC_WORDS));
    let (words, _) = disk.read(arc).unwrap_or_default().as_chunks();
    let bytes = words.get(index as usize).copied();
    Word::from_be_bytes(bytes.unwrap_or_default())
}

pub fn is_sound(disk: &Disk) -> bool {
    let places = HEAD as Word..SIZE;
    let body: Vec<Word> = places.map(|place| word(disk, place)).collect();
    sum(&body) == word(disk, 1)
}

/// A type-area, and the word of the disk at which it starts.
pub fn area(disk: &Disk, name: Word) -> Option<(u32, Vec<Word>)> {
    let entry = entries(disk).find(|&entry| word(disk, entry) == name)?;
    let places = places(disk, entry);
    Some((
        places.start as u32,
        places.map(|place| word(disk, place)).collect(),
    ))
}

/// Every type-area by name, as far as each lies behind the one before.
pub fn areas(disk: &Disk) -> Vec<(String, Vec<Word>)> {
    let mut end = 0;
    let area = |entry| {
        let places = Some(places(disk, entry)).filter(|places| places.start >= end)?;
        end = places.end;
        let codes = BitString::from_fields([word(disk, entry)], NAME_BITS);
        let name: String = codes
            .fields(FRAME_BITS)
            .map(|code| bcd_glyph(code as u8))
            .collect();
        let words = places.map(|place| word(disk, place)).collect();
        Some((name.trim_end().to_owned(), words))
    };
    entries(disk).map_while(area).collect()
}

/// The place of each entry of the dictionary.
fn entries(disk: &Disk) -> impl Iterator<Item = Word> {
    let entries = (HEAD as Word..SIZE).step_by(ENTRY);
    entries.take(word(disk, 0) as usize)
}

fn places(disk: &Disk, entry: Word) -> Range<Word> {
    let [first, length] = [1, 2].map(|field| word(disk, entry + field).min(SIZE));
    first..first + length
}
