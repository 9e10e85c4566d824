//! Motion and timing. The expected times are worked from the rated speeds.

use simrun_peripherals::{
    Block, COLUMNS, Card, CardReader, CarriageTape, Disk, DiskDrive, DiskSpeed, Fault, FaultKind,
    Feed, Holes, NoSuchSector, Origin, Parity, Printer, PrinterSpeed, Record, Reel, Speaker, Tape,
    TapeDrive, TapeError, TapeRead, TapeSpeed, Time, Typewriter,
};

const NOW: Time = Time::ZERO;

fn ms(millis: u64) -> Time {
    Time::from_millis(millis)
}

#[test]
fn the_reader_tells_a_card_from_the_end_signal_and_an_empty_hopper() {
    let origin = Some(Origin {
        file: "a".into(),
        card: 1,
    });
    let card = Feed::Card(Card {
        columns: [Holes::NONE; COLUMNS],
        origin,
    });
    let mut reader = CardReader::new(800);
    reader.stack([card.clone()]);
    reader.stack([Feed::EndOfFile]);
    assert_eq!(reader.read(NOW), Some((card, ms(75))));
    assert_eq!(reader.read(NOW), Some((Feed::EndOfFile, ms(150))));
    assert_eq!(reader.read(NOW), None);
}

fn printer() -> Printer {
    let speed = PrinterSpeed {
        lines_per_minute: 600,
        skipped_lines_per_second: 100,
    };
    Printer::new(speed, CarriageTape::STANDARD)
}

#[test]
fn pages_are_parted_by_a_form_feed_on_a_line_of_its_own() {
    let mut printer = printer();
    printer.skip(NOW, 1);
    assert_eq!(printer.print(NOW, "ONE   "), ms(100));
    assert_eq!(printer.space(NOW, 2), ms(110));
    printer.print(NOW, "TWO");
    assert_eq!(printer.skip(NOW, 1), ms(210 + 630));
    assert_eq!(printer.pages(), 1);
    printer.print(NOW, "THREE");
    assert_eq!(printer.pages(), 2);
    assert_eq!(printer.paper().text(), "ONE\n\nTWO\n\u{c}\nTHREE\n");
}

#[test]
fn overprinting_fills_blanks_and_loses_nothing() {
    let mut printer = printer();
    for text in ["A C", "AB", "  -D"] {
        printer.print(NOW, text);
    }
    assert_eq!(printer.paper().text(), "ABCD\n  -\n");
}

#[test]
fn the_overflow_hole_is_sensed_even_when_spaced_over() {
    let mut printer = printer();
    let sensed = [58, 2, 1].map(|lines| {
        printer.space(NOW, lines);
        (printer.line(), printer.sensed(12))
    });
    assert_eq!(sensed, [(59, false), (61, true), (62, false)]);
}

fn tape_drive(reel: Reel) -> TapeDrive {
    let mut drive = TapeDrive::new(TapeSpeed {
        inches_per_second: 100,
        rewind_inches_per_second: 500,
        frames_per_inch: 200,
    });
    drive.mount(reel);
    drive
}

/// An inch and a quarter, and two inches with its gap.
fn record(character: u8) -> Block {
    Block::Record(Record::new(&[character; 250], Parity::Odd))
}

#[test]
fn tape_reads_both_ways_and_writing_ends_what_was_there() {
    let mut drive = tape_drive(Reel::scratch("T"));
    assert_eq!(drive.write(NOW, record(1)), Ok(ms(20)));
    drive.write(NOW, record(2)).unwrap();
    assert_eq!(drive.read_backward(NOW), Ok((record(2).into(), ms(60))));
    assert_eq!(drive.rewind(NOW), Ok(ms(64)));
    assert_eq!(drive.read_backward(NOW).unwrap().0, TapeRead::LoadPoint);

    let mut snapshot = drive.clone();
    drive.write(NOW, Block::Mark).unwrap();
    assert_eq!(drive.read(NOW).unwrap().0, TapeRead::Blank);
    assert_eq!(snapshot.read(NOW).unwrap().0, record(1).into());
}

#[test]
fn writing_needs_a_reel_a_ring_and_tape() {
    let mut drive = tape_drive(Reel {
        ring: false,
        ..Reel::scratch("T")
    });
    assert_eq!(drive.write(NOW, Block::Mark), Err(TapeError::NoRing));
    drive.unload();
    assert_eq!(drive.write(NOW, Block::Mark), Err(TapeError::NotReady));

    drive.mount(Reel::scratch("T"));
    let block = record(1);
    for index in 1..=2_400 * 6 {
        drive.write(NOW, block.clone()).unwrap();
        assert_eq!(drive.at_end_of_reel(), index >= 2_375 * 6);
    }
    assert_eq!(drive.write(NOW, block), Err(TapeError::OffReel));
}

#[test]
fn the_disk_waits_for_its_sector_to_come_round() {
    let speed = DiskSpeed {
        revolutions_per_minute: 1_500,
        sectors_per_track: 40,
        seek: ms(50),
    };
    let mut drive = DiskDrive::new(speed, Disk::new(2, 100));
    assert_eq!(drive.write(NOW, 10, &[1, 2, 3]), Ok(ms(12)));
    assert_eq!(drive.read(NOW, 11, 2), Ok((vec![3, 0, 0, 0], ms(53))));
    assert_eq!(drive.access(NOW, 40, 1), ms(121));
    assert_eq!(drive.write(NOW, 99, &[1, 2, 3]), Err(NoSuchSector(100)));
    assert_eq!(drive.disk.read(99), Ok(&[0, 0][..]));
}

#[test]
fn the_typewriter_shows_the_operators_line_when_the_machine_reads_it() {
    let mut typewriter = Typewriter::new(10);
    typewriter.key_in("OK");
    assert_eq!(typewriter.type_out(NOW, "WHY  "), ms(400));
    assert_eq!(typewriter.read_line(NOW), Some(("OK".to_owned(), ms(700))));
    let lines = typewriter.take_lines();
    let speakers: Vec<_> = lines.iter().map(|line| line.from).collect();
    assert_eq!(speakers, [Speaker::System, Speaker::Operator]);
}

fn drive_with(kind: FaultKind, block: usize, times: u32) -> TapeDrive {
    let mut drive = TapeDrive::new(TapeSpeed {
        inches_per_second: 100,
        rewind_inches_per_second: 500,
        frames_per_inch: 200,
    });
    let mut reel = Reel::scratch("A");
    reel.tape = Tape::new(vec![Block::Record(Record::new(&[1], Parity::Odd)); 2]);
    let (block, times) = (Some(block), Some(times));
    reel.tape.plant(Fault {
        kind,
        during: None,
        block,
        times,
    });
    drive.mount(reel);
    drive
}

fn reads_cleanly(drive: &mut TapeDrive) -> bool {
    let (read, _) = drive.read(NOW).unwrap();
    matches!(read, TapeRead::Record(record) if record.has_parity(Parity::Odd))
}

#[test]
fn a_data_error_spoils_its_own_block_as_often_as_planted() {
    let mut drive = drive_with(FaultKind::DataError, 2, 2);
    assert!(reads_cleanly(&mut drive));
    for is_clean in [false, false, true] {
        assert_eq!(reads_cleanly(&mut drive), is_clean);
        drive.read_backward(NOW).unwrap();
    }
}

#[test]
fn a_failed_or_protected_drive_refuses_and_stays_where_it_is() {
    let mut drive = drive_with(FaultKind::UnitFailure, 1, 1);
    assert_eq!(drive.read(NOW), Err(TapeError::NotReady));
    assert_eq!(drive.last_fault(), Some(FaultKind::UnitFailure));
    assert!(drive.at_load_point() && reads_cleanly(&mut drive));

    let mut drive = drive_with(FaultKind::Protected, 2, 1);
    assert!(reads_cleanly(&mut drive));
    assert_eq!(drive.write(NOW, Block::Mark), Err(TapeError::NoRing));
    assert!(drive.write(NOW, Block::Mark).is_ok());
}
