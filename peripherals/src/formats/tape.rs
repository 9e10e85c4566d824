//! Tape images: SIMH's `.tap`, and P7B, also called `.bcd`.

use crate::{Block, Record, Tape};

/// A reel holds fewer than 40,000.
pub const MOST_BLOCKS: usize = 1_000_000;

const TAP_WORD: usize = 4;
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
    pub damage: Option<Damage>,
}

/// The first place at which a file made no sense. Where good records lie behind such a place, it
/// reads as one record with a parity error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damage {
    pub offset: usize,
    pub blocks_before: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TapeImageError {
    #[error("not a tape image: it begins as neither a SIMH .tap nor a P7B file does")]
    NotATape,
    #[error("a tape image may have at most {MOST_BLOCKS} records and tape marks")]
    TooLong,
}

/// Reads an image in either format. An empty file is a blank tape.
pub fn read(bytes: &[u8]) -> Result<TapeImage, TapeImageError> {
    let image = |blocks: Vec<Block>, format, damage| match blocks.len() {
        ..=MOST_BLOCKS => Ok(TapeImage {
            tape: Tape::new(blocks),
            format,
            damage,
        }),
        _ => Err(TapeImageError::TooLong),
    };
    let (mut blocks, damage) = Tap(bytes).blocks();
    let starts_well = damage.is_none_or(|damage| {
        let before = &blocks[..damage.blocks_before];
        before.iter().any(|block| *block != Block::Mark)
    });
    if !starts_well {
        let p7b_blocks = read_p7b(bytes);
        if bytes[0] & P7B_RECORD_START != 0 && is_mostly_sound(&p7b_blocks) {
            return image(p7b_blocks, TapeFormat::P7b, None);
        }
        // Any long file has something that looks like a record, but a tape has little else.
        let records = blocks.iter().filter_map(Block::record);
        let recovered: usize = records
            .map(|record| record.frame_count() + 2 * TAP_WORD)
            .sum();
        if 2 * recovered < bytes.len() {
            return Err(TapeImageError::NotATape);
        }
    }
    excuse_missing_parity(&mut blocks);
    image(blocks, TapeFormat::Tap, damage)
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

/// The bytes of a `.tap` file.
struct Tap<'a>(&'a [u8]);

impl Tap<'_> {
    /// The blocks that can be read, and the first place that cannot.
    fn blocks(&self) -> (Vec<Block>, Option<Damage>) {
        let (mut blocks, mut damage, mut at) = (Vec::new(), None, 0);
        while at < self.0.len() && blocks.len() <= MOST_BLOCKS {
            match (self.word(at), self.record(at)) {
                (Some(TAP_END), _) => break,
                (Some(TAP_GAP), _) => at += TAP_WORD,
                (Some(TAP_HALF_GAP), _) => at += TAP_WORD / 2,
                (Some(TAP_MARK), _) => {
                    blocks.push(Block::Mark);
                    at += TAP_WORD;
                }
                (Some(word), Some((frames, next))) => {
                    blocks.push(tap_record(frames, word & TAP_BAD_RECORD != 0));
                    at = next;
                }
                _ => {
                    damage.get_or_insert(Damage {
                        offset: at,
                        blocks_before: blocks.len(),
                    });
                    let Some(next) = self.recover(at) else { break };
                    // One frame stands for whatever was lost.
                    blocks.push(tap_record(&[0], true));
                    at = next;
                }
            }
        }
        (blocks, damage)
    }

    fn word(&self, at: usize) -> Option<u32> {
        Some(u32::from_le_bytes(*self.0.get(at..)?.first_chunk()?))
    }

    /// The frames of the record that starts here, and the offset behind it.
    fn record(&self, at: usize) -> Option<(&[u8], usize)> {
        let word = self.word(at)?;
        let length = word & !TAP_BAD_RECORD;
        if !(1..=TAP_LONGEST).contains(&length) {
            return None;
        }
        let end = at + TAP_WORD + length as usize;
        // Some tools leave out the pad byte after an odd length.
        let trailer = [end + length as usize % 2, end]
            .into_iter()
            .find(|&trailer| self.word(trailer) == Some(word))?;
        Some((&self.0[at + TAP_WORD..end], trailer + TAP_WORD))
    }

    /// Where the file makes sense again: at a record with another block or the end behind it, or
    /// at the tape marks in front of that.
    fn recover(&self, damaged: usize) -> Option<usize> {
        let is_sound = |at| {
            at == self.0.len()
                || matches!(self.word(at), Some(TAP_MARK | TAP_GAP | TAP_END))
                || self.record(at).is_some()
        };
        let mut offsets = damaged + 1..self.0.len();
        let mut at = offsets.find(|&at| self.record(at).is_some_and(|(_, next)| is_sound(next)))?;
        while at > damaged + 2 * TAP_WORD && self.word(at - TAP_WORD) == Some(TAP_MARK) {
            at -= TAP_WORD;
        }
        Some(at)
    }
}

fn tap_record(frames: &[u8], flagged_bad: bool) -> Block {
    Block::Record(Record {
        flagged_bad,
        ..Record::from_frames(frames.into())
    })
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
        .take(MOST_BLOCKS + 2)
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
