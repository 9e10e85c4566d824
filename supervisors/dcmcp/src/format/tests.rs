use simrun_b5500::character::{BLANK, decode, encode};
use simrun_b5500::object::{Count, Editing, Editing::*, Phrase};

use super::*;
use crate::number::Real;

fn phrase(editing: Editing, width: u16, places: u16) -> Phrase {
    Phrase::Edit {
        editing,
        repeat: Count::Fixed(1),
        width: Count::Fixed(width),
        places: Count::Fixed(places),
    }
}

fn format(phrases: &[Phrase]) -> Vec<Word> {
    let span = phrases.len() as u16 + 2;
    let repeat = Count::Fixed(0);
    let end = [Phrase::Slash { implied: true }, Phrase::Close { span }];
    let all = [&[Phrase::Open { repeat, span }], phrases, &end].concat();
    all.into_iter().map(Phrase::to_word).collect()
}

fn number(digits: i64, power: i64) -> Word {
    Real::of(digits).scaled(power).0
}

fn write(mut editor: Editor, items: &[Word]) -> Vec<String> {
    let blank = Line::new(vec![BLANK; 24]);
    let (mut line, mut lines, mut next) = (blank.clone(), Vec::new(), 0);
    loop {
        match editor.step(&mut line, items.get(next).copied()) {
            Step::Continue => {}
            Step::Used => next += 1,
            step => {
                let done = std::mem::replace(&mut line, blank.clone());
                lines.push(decode(&done.characters).trim_end().to_owned());
                if step != Step::NextRecord {
                    assert_eq!(step, Step::Finish);
                    return lines;
                }
            }
        }
    }
}

fn edited(editing: Editing, width: u16, places: u16, item: Word) -> String {
    let editor = Editor::formatted_output(format(&[phrase(editing, width, places)]), 0);
    write(editor, &[item]).concat()
}

/// What each item receives, and the first column misread.
fn read(mut editor: Editor, cards: &[&str], items: usize) -> (Vec<Option<Real>>, Option<usize>) {
    let mut cards = cards
        .iter()
        .map(|card| Line::new(encode(&format!("{card:80}"))));
    let (mut line, mut values) = (cards.next().unwrap(), Vec::new());
    loop {
        match editor.step(&mut line, (values.len() < items).then_some(Word::ZERO)) {
            Step::Continue => {}
            Step::Used => values.push(None),
            Step::Store(word) => values.push(Some(Real(word))),
            Step::NextRecord => line = cards.next().unwrap(),
            Step::Finish => return (values, line.misread),
            step => panic!("{step:?}"),
        }
    }
}

fn scanned(editing: Editing, places: u16, text: &str) -> (Real, Option<usize>) {
    let format = format(&[phrase(editing, text.len() as u16, places)]);
    let (values, misread) = read(Editor::formatted_input(format, 0), &[text], 1);
    (values[0].unwrap(), misread)
}

#[test]
fn numbers_are_rounded_into_their_fields() {
    assert_eq!(edited(I, 5, 0, number(-425, -1)), "  -42");
    assert_eq!(edited(F, 7, 2, number(9996, -3)), "  10.00");
    assert_eq!(edited(F, 5, 2, number(-25, -2)), "-0.25");
    assert_eq!(edited(F, 4, 2, number(-25, -2)), "-.25");
    assert_eq!(edited(F, 5, 2, number(-1, -3)), " 0.00");
    assert_eq!(edited(F, 5, 1, number(-256, -2)), " -2.6");
    assert_eq!(edited(F, 5, 0, number(12, 0)), "  12.");
    assert_eq!(edited(F, 20, 14, number(125, -1)), "   12.50000000000000");
    assert_eq!(edited(E, 10, 2, number(-99996, 0)), " -1.00@+05");
    assert_eq!(edited(E, 9, 2, Word::ZERO), " 0.00@+00");
    assert_eq!(edited(R, 10, 2, number(15, -1)), "      1.50");
    assert_eq!(edited(R, 10, 2, number(15, -6)), "  1.50@-05");
}

/// From a listing by Burroughs' Mark XIII software; the true digits are …8630.
#[test]
fn the_twelfth_digit_is_the_machines_own() {
    let two_to_the_75th = Word::new(0o0151_0000_0000_0000);
    assert_eq!(edited(E, 18, 11, two_to_the_75th), " 3.77789318628@+22");
}

#[test]
fn a_value_too_wide_for_its_field_is_asterisks() {
    assert_eq!(edited(I, 3, 0, number(-100, 0)), "***");
    assert_eq!(edited(F, 4, 2, number(10, 0)), "****");
    assert_eq!(edited(F, 20, 1, number(1, 15)), "*".repeat(20));
}

#[test]
fn alpha_and_logical_fields_are_right_justified() {
    let word = Word::from_characters(&encode("ABCDEF"));
    assert_eq!(edited(A, 8, 0, word), "  ABCDEF");
    assert_eq!(edited(A, 2, 0, word), "EF");
    assert_eq!(edited(L, 6, 0, Word::new(1)), " TRUE");
    assert_eq!(edited(L, 1, 0, Word::new(2)), "F");
}

#[test]
fn a_format_starts_again_on_a_new_record_while_items_remain() {
    let editor = Editor::formatted_output(format(&[phrase(I, 2, 0), phrase(I, 3, 0)]), 0);
    assert_eq!(write(editor, &[1, 2, 3].map(Word::new)), [" 1  2", " 3"]);
}

#[test]
fn stars_take_the_repeat_and_width_from_the_list() {
    let starred = Phrase::Edit {
        editing: I,
        repeat: Count::FromList,
        width: Count::FromList,
        places: Count::Fixed(0),
    };
    let editor = Editor::formatted_output(format(&[starred]), 0);
    assert_eq!(write(editor, &[2, 4, 7, 8].map(Word::new)), ["   7   8"]);
}

#[test]
fn free_field_output_is_as_short_as_each_value_allows() {
    let items = [
        Word::new(12),
        number(-25, -1),
        number(3, 20),
        number(1, -3),
        number(7, 0),
    ];
    let lines = write(Editor::free_output(0, 0, true), &items);
    assert_eq!(lines, ["12, -2.5, 3@20, 0.001,", "7.0,"]);
}

#[test]
fn positional_fields_are_read_by_column() {
    assert_eq!(scanned(I, 0, " -12 "), (Real::of(-120), None));
    assert_eq!(scanned(F, 2, " -1.25"), (Real(number(-125, -2)), None));
    assert_eq!(scanned(E, 3, " -0.125@ 02"), (Real(number(-125, -1)), None));
}

#[test]
fn a_point_out_of_place_is_misread_and_reported() {
    assert_eq!(scanned(F, 2, "1.5   ").1, Some(1));
}

#[test]
fn r_fields_are_scanned() {
    assert_eq!(scanned(R, 2, "1.5   ").0, Real(number(15, -1)));
    assert_eq!(scanned(R, 2, "   150").0, Real(number(15, -1)));
    assert_eq!(scanned(R, 2, "-2.E 3").0, Real::of(-2000));
}

#[test]
fn free_fields_run_over_records_and_skip_comments() {
    let cards = ["1, -2.5@1 FEET, ,/ 9,", "%17, \"AB\", 4", "0, *"];
    let values = [Some(1), Some(-25), None, Some(15), Some(0o2122), Some(40)];
    let (found, _) = read(Editor::free_input(), &cards, 9);
    assert_eq!(found, values.map(|value| value.map(Real::of)));
}

#[test]
fn blanks_separate_the_fields_of_a_double_slash() {
    let (found, _) = read(Editor::blank_separated_input(), &["1 2 , 3", "", " AB"], 4);
    assert_eq!(found, [1, 2, 3, 0o2122].map(|value| Some(Real::of(value))));
}
