//! Tape images: SIMH's `.tap`, and P7B, also called `.bcd`.

use crate::{Block, Record, Tape};

const TAP_MARK: u32 = 0;
const TAP_BAD_RECORD: u32 = 0x8000_0000;
const TAP_LONGEST: u32 = 0x00ff_ffff;
const TAP_GAP: u32 = 0xffff_fffe;
const TAP_HALF_GAP: u32 = 0xfffe_ffff;
const TAP_END: u32 = 0xffff_ffff;
const P7B_RECORD_START: u8 = 0x80;
const P7B_MARK: u8 = 0x8f;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeFormat {
    Tap,
    P7b,
}

/// A tape as read from a file.
#[derive(Clone, Debug)]
pub struct TapeImage {
    pub tape: Tape,
    pub format: TapeFormat,
    /// The byte offset from which the file made no sense. `tape` holds all that came before it.
    pub damaged_at: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a tape image: it begins as neither a SIMH .tap nor a P7B file does")]
pub struct NotATape;

/// Reads an image in either format. An empty file is a blank tape.
pub fn read(bytes: &[u8]) -> Result<TapeImage, NotATape> {
    let (mut blocks, damaged_at) = read_tap(bytes);
    if damaged_at.is_none() || blocks.iter().any(|block| *block != Block::Mark) {
        excuse_missing_parity(&mut blocks);
        return Ok(TapeImage {
            tape: Tape::new(blocks),
            format: TapeFormat::Tap,
            damaged_at,
        });
    }
    let blocks = read_p7b(bytes);
    if bytes[0] & P7B_RECORD_START == 0 || !is_mostly_sound(&blocks) {
        return Err(NotATape);
    }
    Ok(TapeImage {
        tape: Tape::new(blocks),
        format: TapeFormat::P7b,
        damaged_at: None,
    })
}

pub fn write(tape: &Tape, format: TapeFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    for block in tape.blocks() {
        match (format, block) {
            (TapeFormat::Tap, Block::Mark) => bytes.extend(TAP_MARK.to_le_bytes()),
            (TapeFormat::Tap, Block::Record(record)) => {
                let length = record.frames.len();
                let flag = if record.flagged_bad {
                    TAP_BAD_RECORD
                } else {
                    0
                };
                let word = (length as u32 | flag).to_le_bytes();
                bytes.extend([&word, &*record.frames, &[0][..length % 2], &word].concat());
            }
            (TapeFormat::P7b, Block::Mark) => bytes.push(P7B_MARK),
            (TapeFormat::P7b, Block::Record(record)) => {
                let frames = record.frames.iter().enumerate();
                bytes.extend(frames.map(|(index, frame)| match index {
                    0 => frame | P7B_RECORD_START,
                    _ => frame & !P7B_RECORD_START,
                }));
            }
        }
    }
    bytes
}

/// The blocks that can be read, and the offset of the first that cannot.
fn read_tap(bytes: &[u8]) -> (Vec<Block>, Option<usize>) {
    let word_at = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let record_at = |at: usize, word: u32| {
        let length = word & !TAP_BAD_RECORD;
        if !(1..=TAP_LONGEST).contains(&length) {
            return None;
        }
        let end = at + 4 + length as usize;
        // Some tools leave out the pad byte after an odd length.
        let trailer = [end + length as usize % 2, end]
            .into_iter()
            .find(|&trailer| word_at(trailer) == Some(word))?;
        let record = Record {
            flagged_bad: word & TAP_BAD_RECORD != 0,
            ..Record::from_frames(bytes[at + 4..end].into())
        };
        Some((Block::Record(record), trailer + 4))
    };

    let mut blocks = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        let found = match word_at(at) {
            Some(TAP_END) => break,
            Some(gap @ (TAP_GAP | TAP_HALF_GAP)) => {
                at += if gap == TAP_GAP { 4 } else { 2 };
                continue;
            }
            Some(TAP_MARK) => Some((Block::Mark, at + 4)),
            Some(word) => record_at(at, word),
            None => None,
        };
        let Some((block, next)) = found else {
            return (blocks, Some(at));
        };
        blocks.push(block);
        at = next;
    }
    (blocks, None)
}

/// Some tools image only the six data tracks. One record that has no parity bit and needs some
/// shows that, and then every record without any is taken on trust.
fn excuse_missing_parity(blocks: &mut [Block]) {
    let suspects = blocks.iter_mut().filter_map(|block| match block {
        Block::Record(record) if record.has_blank_parity_track() => Some(record),
        _ => None,
    });
    let suspects: Vec<_> = suspects.collect();
    if suspects.iter().any(|r| !r.flagged_bad && !r.is_sound()) {
        suspects.into_iter().for_each(|r| r.parity_unknown = true);
    }
}

fn read_p7b(bytes: &[u8]) -> Vec<Block> {
    let mut records: Vec<&[u8]> = bytes
        .chunk_by(|_, next| next & P7B_RECORD_START == 0)
        .collect();
    // SIMH closes a file with a copy of the last record's first byte.
    if let [.., [first, _, ..], [copy]] = records[..]
        && first == copy
        && *copy != P7B_MARK
    {
        records.pop();
    }
    let block = |frames: &[u8]| match frames {
        [P7B_MARK] => Block::Mark,
        _ => Block::Record(Record::from_frames(
            frames.iter().map(|f| f & !P7B_RECORD_START).collect(),
        )),
    };
    records.into_iter().map(block).collect()
}

/// Whether most frames lie in records of one parity throughout, as those of other files do not.
fn is_mostly_sound(blocks: &[Block]) -> bool {
    let (mut sound, mut all) = (0, 0);
    for block in blocks {
        let (frames, has_parity) = match block {
            Block::Mark => (1, true),
            Block::Record(record) => (record.frames.len(), record.is_sound()),
        };
        all += frames;
        sound += if has_parity { frames } else { 0 };
    }
    2 * sound > all
}
