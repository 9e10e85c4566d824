//! Decks, tapes and disk images as files.

use simrun_peripherals::formats::cards::{self, DeckFormat, Reading};
use simrun_peripherals::formats::disk;
use simrun_peripherals::formats::tape::{self, TapeFormat};
use simrun_peripherals::{Feed, keypunch};
use simrun_supervisor::{Contents, Descriptor, NewFile, Setup};

use crate::{B500, B5500, GE635, IBM7030, systems};

/// Each machine that keeps a disk, a deck that uses the sample's files, and a name for a new file.
const DISK_USERS: [(&Descriptor, &str, &str); 4] = [
    (
        &B5500,
        include_str!("../../tests/files/samples/b5500-read.cards"),
        "NEW/FILE",
    ),
    (
        &IBM7030,
        include_str!("../../tests/files/samples/ibm7030-read.cards"),
        "ARC/7",
    ),
    (
        &B500,
        include_str!("../../tests/files/samples/b500-read.cards"),
        "SEGMENT/30000",
    ),
    (
        &GE635,
        include_str!("../../tests/files/samples/ge635-read.cards"),
        "SMITH/NEW",
    ),
];

/// A deck that can be read must also come back from CBN with the same holes.
pub fn deck(bytes: &[u8]) {
    simrun::fuzzing::deck(bytes);
    let reading = Reading {
        keypunch: Some(&keypunch::IBM_029),
        x_is_times: true,
        tilde_is_end_of_file: true,
        tab_stops: vec![7, 13],
    };
    let Ok(deck) = cards::read_as("fuzz", bytes, B5500.card_code, &reading) else {
        return;
    };
    let file = cards::write(&deck.feeds, DeckFormat::Cbn, B5500.card_code).unwrap();
    let again = cards::read("fuzz", &file, B5500.card_code).unwrap();
    let holes = |feed: &Feed| feed.card().map(|card| card.columns);
    assert!(again.iter().map(holes).eq(deck.feeds.iter().map(holes)));
}

/// A tape that can be read must be written as a sound image of as many blocks.
pub fn tape(bytes: &[u8]) {
    let Ok(image) = tape::read(bytes) else {
        return;
    };
    let again = tape::read(&tape::write(&image.tape, TapeFormat::Tap)).unwrap();
    assert_eq!(again.damage, None);
    assert_eq!(again.tape.blocks().len(), image.tape.blocks().len());
    _ = tape::read(&tape::write(&image.tape, TapeFormat::P7b));
}

/// The checksum is made right, so that a mutation reaches the system's directory.
pub fn disk(bytes: &[u8]) {
    let body = &bytes[..bytes.len().saturating_sub(size_of::<u32>())];
    let image = [body, &crc32fast::hash(body).to_le_bytes()].concat();
    let Ok((name, disk)) = disk::read_any(&image) else {
        return;
    };
    let Some((machine, deck, new_name)) = DISK_USERS.iter().find(|user| user.0.name == name) else {
        return;
    };
    let filing = machine.media.filing.unwrap();
    let file = NewFile {
        name: (*new_name).to_owned(),
        contents: Contents::Bytes(vec![1; 300]),
        date: machine.date,
    };
    _ = (filing.files)(disk.clone());
    _ = (filing.add)(disk.clone(), &file);
    let cards = cards::read("fuzz", deck.as_bytes(), machine.card_code).unwrap();
    let setup = Setup {
        disk: Some(disk),
        ..Setup::new(cards, machine.date)
    };
    systems::run(machine, setup, [].into_iter());
}
