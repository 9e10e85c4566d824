use simrun_b5500::character::{decode, encode};
use simrun_b5500::syllable::CharacterOperator::{self, *};
use simrun_b5500::{Entry, Stop, Syllable as S, Word};
use simrun_peripherals::Time;

use crate::job::*;

const DESTINATION: u16 = DATA + 8;
/// The stream procedure's cells: a count of 3, the source and the destination.
const COUNT: u8 = 3;

fn words(text: &str) -> Vec<Word> {
    encode(&format!("{text:64}"))
        .chunks(8)
        .map(Word::from_characters)
        .collect()
}

fn stream_job(source: &str, destination: &str, body: &[S]) -> Job {
    let code = [&[Rsa.with(2), Rda.with(1)], body, &[S::EXC]].concat();
    Job::new(&[S::MKS, lit(3), name(21), name(22), value(20)])
        .with_routine(20, Entry::Stream, &code)
        .with(21, Word::data_descriptor(DATA, 0))
        .with(22, Word::data_descriptor(DESTINATION, 0))
        .with_data(&[words(source), words(destination)].concat())
}

fn destination_text(job: &Job) -> String {
    let codes = (0..8).flat_map(|word| job.machine.memory[DESTINATION + word].characters());
    decode(&codes.collect::<Vec<_>>()).trim_end().to_owned()
}

fn stream(source: &str, destination: &str, body: &[S]) -> String {
    let mut job = stream_job(source, destination, body);
    assert_eq!(job.finish(), []);
    destination_text(&job)
}

/// A TRP and its characters.
fn literal(text: &str) -> Vec<S> {
    let codes = encode(text);
    let pairs = codes
        .rchunks(2)
        .rev()
        .map(|pair| S::new(Word::from_characters(pair).bits() as u16));
    [Trp.with(codes.len() as u8)]
        .into_iter()
        .chain(pairs)
        .collect()
}

/// The destination after `body`, followed by T if the toggle is then true.
fn with_toggle(source: &str, destination: &str, body: &[S]) -> String {
    stream(
        source,
        destination,
        &[body, &[Jfc.with(2)], &literal("T")].concat(),
    )
}

#[test]
fn characters_cross_word_boundaries_at_any_offset() {
    let body = [
        Sfs.with(3),
        Sfd.with(6),
        Trs.with(13),
        Srs.with(15),
        Srd.with(18),
        Trs.with(2),
    ];
    assert_eq!(
        stream("ABCDEFGHIJKLMNOPQ", &".".repeat(21), &body),
        ".BC...DEFGHIJKLMNOP.."
    );
}

#[test]
fn word_transfers_start_at_the_next_whole_word() {
    assert_eq!(
        stream("ABCDEFGHIJKLMNOP", "", &[Trs.with(1), Trw.with(1)]),
        "A       IJKLMNOP"
    );
}

#[test]
fn program_characters_may_be_odd_or_even_in_number() {
    assert_eq!(
        stream(
            "",
            "",
            &[literal("HELLO, "), literal("B5500 USER")].concat()
        ),
        "HELLO, B5500 USER"
    );
}

#[test]
fn zones_and_numerics_move_separately() {
    assert_eq!(with_toggle("AK", "", &[Trn.with(2)]), "12T");
    assert_eq!(with_toggle("KA", "", &[Trn.with(2)]), "21");
    assert_eq!(stream("AJ", "34", &[Trz.with(2)]), "CM");
}

#[test]
fn the_source_word_is_read_before_the_destination_changes_it() {
    let body = [Rsa.with(1), Sfd.with(1), Trs.with(4)];
    assert_eq!(stream("", "ABCDEFG", &body), "AABCDFG");
}

#[test]
fn comparisons_follow_the_collating_order() {
    let holds = |source, operator: CharacterOperator, destination| {
        with_toggle(source, destination, &[operator.with(10)]).ends_with('T')
    };
    assert!(holds("ABCDEFGHIZ", Cls, "ABCDEFGHI0"));
    assert!(holds("ABCDEFGHI ", Cel, "ABCDEFGHIA"));
    assert!(holds("BAAAAAAAAA", Cgr, "A999999999"));
    assert!(holds("ABCDEFGHIJ", Ceq, "ABCDEFGHIJ"));
    assert!(!holds("ABCDEFGHIJ", Cne, "ABCDEFGHIJ"));
    assert!(!holds("9", Ceg, "?"));
}

#[test]
fn only_letters_digits_and_the_question_mark_are_alphanumeric() {
    let test = [Tan.with(encode("A")[0])];
    let all = decode(&(0..64).collect::<Vec<_>>());
    let passed: String = all
        .chars()
        .filter(|glyph| with_toggle(&glyph.to_string(), "", &test) == "T")
        .collect();
    assert_eq!(passed, "0123456789?ABCDEFGHIJKLMNOPQRSTUVWXYZ");
}

#[test]
fn bits_are_set_reset_and_tested() {
    // 0 is 000000, A is 010001 and " is 111111.
    assert_eq!(
        stream(
            "",
            "0\"",
            &[
                Bsd.with(1),
                Bis.with(1),
                Bsd.with(3),
                Bis.with(1),
                Bir.with(3)
            ]
        ),
        "A7"
    );
    assert_eq!(with_toggle("A", "", &[Bss.with(1), Bit.with(1)]), "T");
    assert_eq!(with_toggle("A", "", &[Bss.with(2), Bit.with(1)]), "");
}

#[test]
fn decimal_fields_add_with_signs_and_overflow() {
    // A minus zone turns a final 5 into N, 7 into P and 8 into Q.
    for (destination, operator, source, expected) in [
        ("0000000999", Fad, "0000000001", "0000001000"),
        ("0000000005", Fsu, "0000000012", "000000000P"),
        ("000000002N", Fad, "0000000025", "0000000000"),
        ("000000002N", Fsu, "0000000003", "000000002Q"),
        ("9000000000", Fad, "1000000007", "0000000007T"),
    ] {
        assert_eq!(
            with_toggle(source, destination, &[operator.with(10)]),
            expected
        );
    }
}

#[test]
fn numbers_convert_to_binary_and_back() {
    let mut job = stream_job("123N", "", &[Icv.with(4)]);
    job.finish();
    assert_eq!(job.machine.memory[DESTINATION], int(-1235));
    let round_trip = |digits| {
        [
            Sed.with(COUNT),
            Icv.with(4),
            Ses.with(COUNT),
            Rda.with(1),
            Ocv.with(digits),
        ]
    };
    assert_eq!(with_toggle("123N", "", &round_trip(6)), "00123NT");
    assert_eq!(with_toggle("1235", "", &round_trip(3)), "235");
    assert_eq!(stream("", "000507", &[Tbn.with(5)]), "   507");
}

#[test]
fn loops_nest_and_can_be_left_early() {
    let inner = [
        Bns.with(9),
        Tne.with(encode(",")[0]),
        Jnc.with(2),
        Trs.with(1),
        S::ENS,
    ];
    let body = [
        &[Bns.with(2)],
        inner.as_slice(),
        &[Sfs.with(1), Sfd.with(2), S::ENS],
    ]
    .concat();
    assert_eq!(stream("AB,CDE,F", "", &body), "AB  CDE");
}

#[test]
fn a_count_can_come_from_a_cell_or_the_tally() {
    assert_eq!(stream("ABCDEFG", "", &[Crf.with(COUNT), S::TRS]), "ABC");
    let tally = |count| {
        [
            Sec.with(60),
            Inc.with(count),
            Stc.with(COUNT),
            Crf.with(COUNT),
            Trs.with(1),
            Trs.with(1),
        ]
    };
    assert_eq!(stream("ABCDEFG", "", &tally(6)), "ABC");
    // With a count of zero, the 1 in the TRS is a jump over the next syllable.
    assert_eq!(stream("ABCDEFG", "", &tally(4)), "");
}

#[test]
fn pointers_can_be_stored_and_recalled() {
    let body = [
        Sfs.with(9),
        Ssa.with(COUNT),
        Sfs.with(2),
        Trs.with(1),
        Rsa.with(COUNT),
        Trs.with(1),
    ];
    assert_eq!(stream("ABCDEFGHIJKL", "", &body), "LJ");
    // Character 2 of the word at @5000, as three characters.
    let pointer = decode(&[0o20, 0o50, 0o00]);
    assert_eq!(
        stream(&format!("{pointer}XY"), "", &[S::TSA, Trs.with(3)]),
        "0XY"
    );
}

#[test]
fn a_recalled_control_address_steps_over_the_jump_that_left() {
    let body = [
        Sca.with(COUNT),
        Jfw.with(2),
        Trs.with(1),
        S::EXC,
        Sfs.with(2),
        Rca.with(COUNT),
    ];
    assert_eq!(stream("ABC", "", &body), "C");
}

#[test]
fn character_mode_can_be_entered_and_left_in_line() {
    let code = [
        [S::MKS, name(21), S::CMN].as_slice(),
        &literal("INLINE  "),
        &[S::CMX, lit(4)],
    ]
    .concat();
    let mut job = Job::new(&code).with(21, Word::data_descriptor(DATA, 0));
    assert_eq!(job.finish(), [int(4)]);
    assert_eq!(decode(&job.machine.memory[DATA].characters()), "INLINE  ");
}

#[test]
fn an_interrupt_after_every_syllable_changes_nothing() {
    let body = [
        Bns.with(4),
        Inc.with(1),
        Trs.with(3),
        Sfd.with(1),
        S::ENS,
        Stc.with(COUNT),
        Crf.with(COUNT),
        S::TRS,
    ];
    let mut job = stream_job("ABCDEFGHIJKLMNOPQ", "", &body);
    job.resume();
    while job.machine.run_normal(1, Time::NEVER) != Stop::Interrupted {
        job.machine.interrupt_now();
        job.resume();
    }
    assert_eq!(destination_text(&job), "ABC DEF GHI JKL MNOP");
}
