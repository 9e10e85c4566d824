//! The character code, and the conversions between cards, tape and paper.

use simrun_ibm7090::character::{self, CARD_CODE};
use simrun_ibm7090::{Word, offline, record};
use simrun_peripherals::formats::cards;
use simrun_peripherals::{Block, Holes, Parity, Tape};

#[test]
fn the_fortran_characters_have_their_026_punches() {
    for (glyph, code, rows) in [
        ('0', 0o00, &[0][..]),
        ('=', 0o13, &[8, 3]),
        ('+', 0o20, &[12]),
        (')', 0o34, &[12, 8, 4]),
        ('$', 0o53, &[11, 8, 3]),
        (' ', 0o60, &[]),
        ('S', 0o62, &[0, 2]),
        ('(', 0o74, &[0, 8, 4]),
    ] {
        assert_eq!(character::code(glyph), Some(code));
        assert_eq!(CARD_CODE.holes(glyph), Some(Holes::rows(rows)));
    }
    assert!((0..64).all(|code| character::from_holes(character::holes(code)) == Some(code)));
}

#[test]
fn bcd_tape_has_its_own_zero_and_zones() {
    let written = record::to_tape(&character::words("0 AS1J"), Parity::Even);
    assert_eq!(written.characters(), [0o12, 0o20, 0o61, 0o22, 0o01, 0o41]);
    assert_eq!(
        character::text(&record::from_tape(&written, Parity::Even)),
        "0 AS1J"
    );
}

#[test]
fn the_reader_begins_with_the_left_of_the_nines_row() {
    let card = CARD_CODE.card(&format!("9{:70}+", "")).unwrap();
    let words = character::row_binary(&card);
    assert_eq!((words[0], words[23]), (Word::SIGN, Word::new(1)));
    assert_eq!(character::from_row_binary(&words), card);
}

#[test]
fn cards_go_to_tape_and_back_with_marks_for_end_of_file_cards() {
    let deck = cards::read("deck", b"$JOB\n~78\n~raw00057777\n\"EOF\n", &CARD_CODE).unwrap();
    let tape = offline::card_to_tape(&deck);
    let marks: Vec<_> = tape
        .blocks()
        .iter()
        .map(|block| *block == Block::Mark)
        .collect();
    assert_eq!(marks, [false, true, false, true, true]);
    assert_eq!(
        cards::write_text(&offline::tape_to_cards(&tape), &CARD_CODE),
        "$JOB\n~raw00057777\n"
    );
}

#[test]
fn a_listing_tape_obeys_carriage_control_and_record_marks() {
    let block = |text| Block::Record(record::to_tape(&character::words(text), Parity::Even));
    let tape = Tape::new(vec![block("1ONE‡0TWO‡+    2"), block("1NEXT")]);
    assert_eq!(
        offline::tape_to_print(&tape).text(),
        "ONE\n\nTWO 2\n\u{c}\nNEXT\n"
    );
}
