//! The catalog's files, for `simrun disk`.

use simrun_ge635::Word;
use simrun_ge635::character::{self, CARD_CODE};
use simrun_peripherals::formats::cards;
use simrun_peripherals::{Card, Disk, Time};
use simrun_supervisor::{Contents, DiskFile, Filing, NewFile, SetupError};

use super::{Catalog, Entry, Path, Permits, STANDARD_MOST_LINKS, Space};
use crate::files::mass::{BLOCK_WORDS, LINK_BLOCKS, MOST_LINKS, MassFile, Storage, Store};
use crate::files::record::{self, END_OF_FILE, Item, LONGEST_RECORD, Record};

pub const FILING: Filing = Filing { files, add };

fn files(disk: Disk) -> Result<Vec<DiskFile>, SetupError> {
    let catalog = Catalog::read_from(&disk)?;
    let mut storage = Storage::new(disk, &catalog);
    let file = |(name, entry): (&String, &Entry)| {
        let space = entry.space.as_ref()?;
        let file = MassFile::new(Store::Disc, space.links.clone(), space.is_random);
        let (words, _) = storage.read(Time::ZERO, &file, 0, file.blocks() * BLOCK_WORDS);
        let mode = if space.is_random { "random" } else { "linked" };
        Some(DiskFile {
            name: name.clone(),
            description: format!(
                "{} of {} links, {mode}, user {}",
                space.links.len(),
                space.most_links,
                entry.creator
            ),
            bytes: character::unpack(&words),
            lines: lines(&words).filter(|_| !space.is_random),
        })
    };
    Ok(catalog.entries.iter().filter_map(file).collect())
}

/// `None` unless the file holds cards or print lines in standard system format.
fn lines(words: &[Word]) -> Option<Vec<String>> {
    let blocks = words.chunks(BLOCK_WORDS);
    let items = blocks.flat_map(|block| record::unblock(block.to_vec()));
    let line = |item| match item {
        Item::Record(record) => match record.card() {
            Some(card) => Some(cards::line_for(&card, &CARD_CODE)),
            None if record.media == record::media::PRINT_LINE => Some(record.line().0),
            None => None,
        },
        _ => None,
    };
    items
        .take_while(|item| *item != Item::EndOfFile)
        .map(line)
        .collect()
}

/// The file belongs to the user whom its first catalog names, and anyone may read it.
fn add(disk: Disk, file: &NewFile) -> Result<Disk, SetupError> {
    let mut catalog = Catalog::read_from(&disk)?;
    let mut storage = Storage::new(disk, &catalog);
    let path = Path::read(&file.name).map(Path::under_perm_if_bare);
    let path = path.ok_or_else(|| {
        file.refusal("a name is CATALOG/FILE, each part of up to twelve characters")
    })?;
    file.check_six_bits()?;
    let words = match &file.contents {
        Contents::Cards(cards) => blocked(cards),
        Contents::Bytes(bytes) => character::pack(bytes, 0),
    };
    let count = words.len().div_ceil(LINK_BLOCKS * BLOCK_WORDS).max(1);
    let links = storage.take_links(Store::Disc, count);
    let links = links
        .filter(|_| count <= MOST_LINKS)
        .ok_or_else(|| file.does_not_fit())?;
    storage.write(
        Time::ZERO,
        &MassFile::new(Store::Disc, links.clone(), false),
        0,
        &words,
    );
    let space = Space {
        links,
        most_links: count.max(STANDARD_MOST_LINKS),
        is_random: false,
    };
    enter(&mut catalog, &path, space, file)?;
    let mut disk = storage.disc().clone();
    catalog.write_to(&mut disk);
    Ok(disk)
}

/// Enters the file, and any catalog above it that is missing.
fn enter(
    catalog: &mut Catalog,
    path: &Path,
    space: Space,
    file: &NewFile,
) -> Result<(), SetupError> {
    let (full_name, mut creator) = (path.to_string(), None);
    for (name, password) in path.levels() {
        let is_last = name == full_name;
        match catalog.entries.get(&name) {
            Some(_) if is_last => return Err(file.name_is_taken()),
            Some(Entry { space: Some(_), .. }) => {
                return Err(file.refusal(&format!("{name} is a file, not a catalog")));
            }
            Some(above) => creator = Some(above.creator.clone()),
            None if catalog.entries.len() >= super::MOST_ENTRIES => return Err(file.does_not_fit()),
            None => {
                let entry = Entry {
                    creator: creator.get_or_insert_with(|| name.clone()).clone(),
                    password: password.to_owned(),
                    general: if is_last {
                        Permits::READ
                    } else {
                        Permits::default()
                    },
                    space: is_last.then(|| space.clone()),
                    ..Entry::default()
                };
                catalog.enter(name, entry);
            }
        }
    }
    Ok(())
}

/// Cards in standard system format, with the end of file behind them.
fn blocked(cards: &[Card]) -> Vec<Word> {
    let mut bodies = vec![Vec::new()];
    let records = cards.iter().map(|card| Record::of_card(card, 0));
    let items = records.map(|record| [vec![record.control_word()], record.words].concat());
    for item in items.chain([vec![END_OF_FILE]]) {
        match bodies.last_mut() {
            Some(body) if body.len() + item.len() <= LONGEST_RECORD => body.extend(item),
            _ => bodies.push(item),
        }
    }
    let block = |(serial, body): (u32, Vec<Word>)| {
        let mut words = [vec![Word::from_halves(serial, body.len() as u32)], body].concat();
        words.resize(BLOCK_WORDS, Word::ZERO);
        words
    };
    (1..).zip(bodies).flat_map(block).collect()
}
