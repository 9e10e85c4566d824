//! Tape and disk images.

use proptest::collection::vec;
use proptest::prelude::*;
use simrun_peripherals::formats::disk::{self, ImageError};
use simrun_peripherals::formats::tape::{self, Damage, TapeFormat, TapeImageError};
use simrun_peripherals::{Block, Disk, Parity, Record, Tape};

const TAP: &[u8] = b"\x03\0\0\0\x01\x43\x40\0\x03\0\0\0\0\0\0\0\x02\0\0\0\x41\x03\x02\0\0\0";
const P7B: &[u8] = b"\x81\x43\x40\x8f\xc1\x03";

fn sample() -> Tape {
    Tape::new(vec![
        Block::Record(Record::new(&[1, 3, 0], Parity::Odd)),
        Block::Mark,
        Block::Record(Record::new(&[1, 3], Parity::Even)),
    ])
}

/// Whether the first record reads cleanly in odd and in even parity.
fn modes(image: &[u8]) -> [bool; 2] {
    match &tape::read(image).unwrap().tape.blocks()[0] {
        Block::Record(record) => [Parity::Odd, Parity::Even].map(|p| record.has_parity(p)),
        Block::Mark => panic!("a mark"),
    }
}

#[test]
fn both_tape_formats_are_written_and_recognised() {
    for (bytes, format) in [(TAP, TapeFormat::Tap), (P7B, TapeFormat::P7b)] {
        assert_eq!(tape::write(&sample(), format), bytes);
        let image = tape::read(bytes).unwrap();
        assert_eq!((image.tape, image.format), (sample(), format));
        assert_eq!(modes(bytes), [true, false]);
    }
}

#[test]
fn other_tools_habits_are_tolerated() {
    let unpadded = [&TAP[..7], &TAP[8..]].concat();
    let gap_and_end = [b"\xfe\xff\xff\xff", TAP, b"\xff\xff\xff\xffstale"].concat();
    let delimited = [P7B, b"\xc1"].concat();
    for bytes in [unpadded, gap_and_end, delimited] {
        let image = tape::read(&bytes).unwrap();
        assert_eq!((image.tape, image.damage), (sample(), None));
    }
}

#[test]
fn a_flagged_record_fails_parity_and_one_imaged_without_parity_passes() {
    assert_eq!(modes(b"\x02\0\0\x80\x01\x43\x02\0\0\x80"), [false, false]);
    assert_eq!(modes(b"\x02\0\0\0\x01\x03\x02\0\0\0"), [true, true]);
    assert_eq!(modes(b"\x02\0\0\0\x01\x00\x02\0\0\0"), [true, false]);
}

#[test]
fn a_damaged_tape_keeps_its_good_blocks() {
    let image = tape::read(&TAP[..TAP.len() - 1]).unwrap();
    assert_eq!(image.tape.blocks(), &sample().blocks()[..2]);
    let (offset, blocks_before) = (16, 2);
    assert_eq!(
        image.damage,
        Some(Damage {
            offset,
            blocks_before
        })
    );
}

#[test]
fn other_files_are_not_tapes() {
    for bytes in [
        &b"my thesis\n"[..],
        b"\xef\xbb\xbfmy thesis\n",
        b"\0\0\0\0junk",
    ] {
        assert_eq!(tape::read(bytes).unwrap_err(), TapeImageError::NotATape);
    }
}

/// Version 1, byte for byte. Every later release must read this.
const DISK: &[u8] = b"SIMRUNDK\x01\0\0\0\x01\0\0\0m\x02\0\0\0\x09\0\0\0\0\0\0\0\
    \x01\0\0\0\0\0\0\0\x05\0\0\0\0\0\0\0\x07\0\x36\xdb\x4e\x40";

#[test]
fn a_disk_image_holds_only_the_sectors_in_use() {
    let mut written = Disk::new(2, 9);
    written.write(4, &[0, 0, 7]).unwrap();
    assert_eq!(disk::write(&written, "m"), DISK);
    assert_eq!(disk::read(DISK, "m"), Ok(written));
}

#[test]
fn a_disk_image_that_is_cut_changed_or_foreign_is_refused() {
    for index in 0..DISK.len() {
        let mut changed = DISK.to_vec();
        changed[index] ^= 1;
        assert!(disk::read(&changed, "m").is_err(), "byte {index}");
        assert!(disk::read(&DISK[..index], "m").is_err(), "length {index}");
    }
    let other = ImageError::OtherMachine("m".to_owned());
    assert_eq!(disk::read(DISK, "n"), Err(other));
}

#[test]
fn good_records_behind_damage_are_read() {
    for (offset, blocks_before) in [(0, 0), (TAP.len(), 3)] {
        let mut bytes = TAP.repeat(3);
        bytes[offset] = 0x7f;
        let image = tape::read(&bytes).unwrap();
        assert_eq!(
            image.damage,
            Some(Damage {
                offset,
                blocks_before
            })
        );
        let mut blocks = image.tape.blocks().to_vec();
        let lost = blocks.remove(blocks_before);
        assert!(!lost.record().unwrap().has_parity(Parity::Even));
        let mut expected = [(); 3].map(|()| sample().blocks().to_vec()).concat();
        expected.remove(blocks_before);
        assert_eq!(blocks, expected);
    }
}

#[test]
fn a_tape_of_too_many_blocks_is_refused() {
    for mark in [&[0, 0, 0, 0][..], &[0x8f]] {
        let bytes = mark.repeat(tape::MOST_BLOCKS + 1);
        assert_eq!(tape::read(&bytes).unwrap_err(), TapeImageError::TooLong);
    }
}

/// A record has two frames or more, since P7B keeps some records of one for itself.
fn any_block() -> impl Strategy<Value = Block> {
    let parity = prop::sample::select(&[Parity::Odd, Parity::Even][..]);
    let record = (vec(0..64_u8, 2..40), parity)
        .prop_map(|(characters, parity)| Block::Record(Record::new(&characters, parity)));
    prop_oneof![1 => Just(Block::Mark), 4 => record]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_tape_survives_either_format(blocks in vec(any_block(), 0..12)) {
        let written = Tape::new(blocks);
        for format in [TapeFormat::Tap, TapeFormat::P7b] {
            let image = tape::read(&tape::write(&written, format)).unwrap();
            prop_assert_eq!((&image.tape, image.damage), (&written, None));
        }
    }

    #[test]
    fn any_disk_survives_its_image(size in 1..50_usize, writes in vec((0..90_u64, vec(any::<u8>(), 0..10)), 0..20)) {
        let mut written = Disk::new(size, 100);
        for (sector, data) in writes {
            written.write(sector, &data).unwrap();
        }
        prop_assert_eq!(disk::read(&disk::write(&written, "m"), "m"), Ok(written));
    }
}
