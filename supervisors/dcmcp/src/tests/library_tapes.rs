//! Library tapes: their layout, and what damage to one does.

use simrun_b5500::Word;
use simrun_b5500::character::decode;
use simrun_peripherals::{Block, Disk, Fault, FaultKind, Parity, Record, Reel, Tape};

use super::installation::{Trial, reel, trial};
use crate::name::to_words;

const MAKE_FILES: &str = "?COMPILE MAKE/FILES WITH ALGOL\n?DATA CARD\n$CARD
BEGIN SAVE FILE F DISK SERIAL [3:400] \"A\" \"ONE\" (2, 3, 30, SAVE 7);
SAVE FILE G DISK SERIAL [1:1] \"A\" \"TWO\" (2, 30); INTEGER I;
FOR I := 1 STEP 1 UNTIL 500 DO WRITE(F, *, I); WRITE(G, *, 2) END.\n?END\n";

fn dumped() -> (Tape, Disk) {
    let run = trial(&format!("{MAKE_FILES}?DUMP TO LIB =/="))
        .with_reel(Reel::scratch("LIB"))
        .run();
    (run.tape("LIB"), run.disk())
}

fn load(tape: Tape, disk: Option<Disk>) -> super::installation::Ended {
    Trial {
        disk,
        ..trial("?LOAD FROM LIB =/=")
    }
    .with_reel(reel("LIB", tape))
    .run()
}

fn words(block: &Block) -> Vec<Word> {
    match block {
        Block::Record(record) => to_words(&record.characters()),
        Block::Mark => Vec::new(),
    }
}

/// The layout is that which retro-b5500's tools read from Mark XIII tapes.
#[test]
fn a_dump_has_the_layout_of_a_library_tape() {
    let blocks: Vec<_> = dumped().0.blocks().iter().map(words).collect();
    let text = |words: &[Word]| decode(&crate::name::to_characters(words));
    let lengths: Vec<_> = blocks.iter().map(Vec::len).collect();
    // A label is 10 words and a tape mark none. Each of A/ONE's two rows is 40 segments.
    let first_file = [10, 0, 30, 900, 300, 900, 300, 0, 10];
    assert_eq!(
        lengths,
        [
            &[10, 0, 5, 0, 10][..],
            &first_file,
            &[10, 0, 30, 30, 0, 10, 0]
        ]
        .concat()
    );
    assert_eq!(text(&blocks[0][..3]), " LABEL  0LIB    0FILE000");
    assert_eq!(text(&blocks[2]), "0A      0ONE    0A      0TWO    0000000?");
    assert_eq!(text(&blocks[5][..3]), " LABEL  0LIB    0FILE001");
    let header = &blocks[7];
    assert_eq!([header[0].field(0, 15), header[0].field(15, 15)], [3, 30]);
    assert_eq!(
        [header[3].field(2, 10), header[3].field(30, 18)],
        [7, 70_229]
    );
    assert_eq!(header[7..10], [499, 40, 3].map(Word::new));
}

#[test]
fn what_is_loaded_is_dumped_again_the_same() {
    let tape = dumped().0;
    let disk = Some(load(tape.clone(), None).disk());
    let again = Trial {
        disk,
        ..trial("?DUMP TO LIB =/=")
    }
    .with_reel(Reel::scratch("LIB"))
    .run()
    .tape("LIB");
    // Only the rows' addresses, in words 10 and on of the headers, may differ.
    let content = |tape: &Tape| {
        let mut blocks: Vec<_> = tape.blocks().iter().map(words).collect();
        [7, 16]
            .into_iter()
            .for_each(|header| blocks[header].truncate(10));
        blocks
    };
    assert_eq!(content(&again), content(&tape));
}

#[test]
fn a_damaged_tape_is_refused_and_changes_nothing() {
    let (tape, disk) = dumped();
    let blocks = tape.blocks();
    let last_data = blocks.len() - 4;
    let mut damaged = Vec::new();
    for index in 1..=last_data {
        damaged.push(Tape::new(blocks[..index].to_vec()));
        damaged.push(Tape::new([&blocks[..index], &blocks[index + 1..]].concat()));
    }
    for index in [2, 7, 9, last_data] {
        let mut spoiled = tape.clone();
        spoiled.plant(Fault {
            kind: FaultKind::DataError,
            block: Some(index + 1),
            times: None,
            during: None,
        });
        damaged.push(spoiled);
        let mut garbled = blocks.to_vec();
        garbled[index] = Block::Record(Record::new(&[0o77; 88], Parity::Odd));
        damaged.push(Tape::new(garbled));
    }
    for tape in damaged {
        let run = load(tape, Some(disk.clone()));
        assert!(
            run.said("-LIB MAINT ERROR, MTA, ") && run.said(" NOT LOADED"),
            "{}",
            run.console()
        );
        assert!(run.disk() == disk, "{}", run.console());
    }
}

#[test]
fn an_unload_that_fails_removes_nothing() {
    let mut faulty = Reel::scratch("MTA");
    faulty.tape.plant(Fault {
        kind: FaultKind::DataError,
        block: Some(9),
        times: None,
        during: None,
    });
    let disk = dumped().1;
    let run = Trial {
        disk: Some(disk.clone()),
        ..trial("?UNLOAD TO LIB =/=")
    }
    .with_reel(faulty)
    .run();
    assert!(
        run.said("MTA WR PARITY") && run.said("-LIB MAINT ERROR, MTA, DUMP ABORTED"),
        "{}",
        run.console()
    );
    assert!(run.disk() == disk);
}
