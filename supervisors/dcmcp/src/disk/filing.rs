//! The directory's files, for `simrun disk`.

use simrun_b5500::Word;
use simrun_b5500::character::{decode, glyph};
use simrun_peripherals::Disk;
use simrun_supervisor::{Contents, DiskFile, Filing, NewFile, SetupError, looks_like_text};

use super::{Blocking, Directory, Header, read_words};
use crate::calendar::Calendar;
use crate::cards::image;
use crate::installation::Installation;
use crate::name::{FileId, Name, to_characters, to_words};

pub const FILING: Filing = Filing { files, add };

const WORD_CHARACTERS: usize = 8;
const NAME_LENGTH: usize = 7;
const SAVE_DAYS: u32 = 999;

fn open(disk: Disk) -> Result<(Directory, Disk), SetupError> {
    let mut units = Installation::default().machine().units;
    units.attach_disk(disk)?;
    let mut disk = units.disk.disk;
    Ok((Directory::open(&mut disk)?, disk))
}

fn files(disk: Disk) -> Result<Vec<DiskFile>, SetupError> {
    let (directory, disk) = open(disk)?;
    let file = |(id, entry): (&FileId, &super::Entry)| {
        let header = &entry.header;
        let bytes = to_characters(&records(&disk, header));
        let record_length = header.blocking.record_words as usize * WORD_CHARACTERS;
        let is_text = looks_like_text(bytes.iter().copied().map(glyph));
        let line = |record| decode(record).trim_end().to_owned();
        DiskFile {
            name: id.to_string(),
            description: describe(header),
            lines: is_text.then(|| bytes.chunks(record_length).map(line).collect()),
            bytes,
        }
    };
    Ok(directory.files.iter().map(file).collect())
}

/// The words of the records, end to end. A row that was never written has none.
fn records(disk: &Disk, header: &Header) -> Vec<Word> {
    let blocking = header.blocking;
    let (per_block, block_segments) = (blocking.records_per_block(), blocking.segments_per_block());
    let blocks_per_row = header.row_segments() / block_segments;
    let mut words = Vec::new();
    let rows = (0..)
        .zip(&header.rows)
        .filter(|&(_, &address)| address != 0);
    for (row, address) in rows {
        for block in 0..blocks_per_row {
            let records_before = (row * blocks_per_row + block) * per_block;
            let count = header.records.saturating_sub(records_before).min(per_block);
            if count == 0 {
                break;
            }
            let length = (count * blocking.record_words) as usize;
            words.extend(read_words(
                disk,
                address + block * block_segments,
                0,
                length,
            ));
        }
    }
    words
}

fn describe(header: &Header) -> String {
    let Blocking {
        record_words,
        block_words,
    } = header.blocking;
    let owner = header.user.map(|user| format!(", user {user}"));
    format!(
        "{} records of {record_words} words, blocks of {block_words}, created {:05}{}",
        header.records,
        header.created,
        owner.unwrap_or_default()
    )
}

fn add(disk: Disk, file: &NewFile) -> Result<Disk, SetupError> {
    let (mut directory, mut disk) = open(disk)?;
    let id = file_id(&file.name).ok_or_else(|| {
        file.refusal("a name is A/B, each part of up to seven letters and digits")
    })?;
    if directory.get(id).is_some() {
        return Err(file.name_is_taken());
    }
    file.check_six_bits()?;
    let (blocking, characters) = match &file.contents {
        Contents::Cards(cards) => (Blocking::CARDS, cards.iter().flat_map(image).collect()),
        Contents::Bytes(bytes) => (Blocking::SEGMENTS, bytes.clone()),
    };
    let words = to_words(&characters);
    let records = (words.len() as u64).div_ceil(blocking.record_words);
    let today = Calendar::new(file.date).julian();
    let header = Header {
        records,
        created: today,
        accessed: today,
        save_days: SAVE_DAYS,
        ..Header::new(blocking, records.max(1), 1)
    };
    let row = directory.store(&mut disk, id, header, &words);
    row.map(|_| disk).ok_or_else(|| file.does_not_fit())
}

/// `None` unless each part comes back as it was given.
fn file_id(name: &str) -> Option<FileId> {
    let id = match name.split_once('/') {
        Some((prefix, name)) => FileId::new(prefix, name),
        None => FileId::single(Name::new(name)),
    };
    let is_whole = |part: &str| (1..=NAME_LENGTH).contains(&part.chars().count());
    (id.to_string() == name && name.split('/').all(is_whole)).then_some(id)
}
