//! Deck files. Byte layouts are those that SIMH reads and writes.

use proptest::prelude::*;
use simrun_peripherals::formats::cards::{self, CardFault, DeckFormat};
use simrun_peripherals::{Card, CardCode, Feed, Holes};

const PLAIN: CardCode = CardCode {
    name: "test",
    punches: &[
        (' ', Holes::NONE),
        ('0', Holes::rows(&[0])),
        ('1', Holes::rows(&[1])),
        ('A', Holes::rows(&[12, 1])),
        ('P', Holes::rows(&[11, 7])),
        ('-', Holes::rows(&[11])),
        ('"', Holes::rows(&[0, 8, 7])),
        ('×', Holes::rows(&[11, 0])),
        ('←', Holes::rows(&[12, 8, 7])),
    ],
    stand_ins: &[('×', '|')],
    aliases: &[('_', '←')],
    binary_line: None,
};

/// Gives `~` a meaning, and has binary lines in which `0` is 0 and `1` is 1.
const WITH_TILDE: CardCode = CardCode {
    stand_ins: &[('←', '~')],
    binary_line: Some(&{
        let mut glyphs = ['1'; 64];
        glyphs[0] = '0';
        glyphs
    }),
    ..PLAIN
};

fn read(bytes: impl AsRef<[u8]>, code: &CardCode) -> Vec<Feed> {
    cards::read("a.cards", bytes.as_ref(), code).unwrap()
}

fn texts(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let text = |feed: &Feed| PLAIN.text(feed.card().unwrap()).trim_end().to_owned();
    read(bytes, &PLAIN).iter().map(text).collect()
}

/// The first two columns of each card.
fn leading_bits(deck: &[Feed]) -> Vec<Option<[u16; 2]>> {
    let bits = |card: &Card| [card.columns[0].bits(), card.columns[1].bits()];
    deck.iter().map(|feed| feed.card().map(bits)).collect()
}

fn fault(text: &str) -> (usize, usize, CardFault) {
    let error = cards::read("a.cards", text.as_bytes(), &PLAIN).unwrap_err();
    (error.origin.card, error.column, error.fault)
}

#[test]
fn a_deck_reads_the_same_however_it_was_saved() {
    let clean = "A ×\"1\"\n\n-A\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let marked = format!("\u{feff}{clean}");
    for saved in [
        clean.into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.to_lowercase().replace('×', "|").into(),
        format!("{clean}\u{1a}").into(),
        "A\u{a0}×“1”\n\n–A\n".into(),
        b"A\xa0\xd7\x931\x94\n\n\x96A\n".to_vec(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        marked.into(),
    ] {
        assert_eq!(texts(&saved), ["A ×\"1\"", "", "-A"], "{saved:x?}");
    }
}

#[test]
fn tabs_stop_at_columns_8_and_16() {
    let lines = texts("\tA\n111111\tA\n1111111\tA");
    assert_eq!(lines, ["       A", "111111 A", "1111111        A"]);
}

#[test]
fn nothing_is_dropped_silently() {
    let full = "A".repeat(80);
    assert_eq!(texts(format!("{full}   ")), [full.as_str()]);
    assert_eq!(fault(&format!("1\n{full} 1")), (2, 82, CardFault::TooLong));
    let (typed, code) = ('é', "test");
    assert_eq!(fault("A é"), (1, 3, CardFault::NoPunch { typed, code }));
    assert_eq!(fault("\u{1}A"), (1, 1, CardFault::NotADeck(1)));
}

#[test]
fn directives_tell_the_end_signal_from_a_punched_end_card() {
    let deck = read("~\n~EOF\n~raw40000001\nA", &PLAIN);
    let expected = [None, Some([0o15, 0]), Some([0o4000, 1]), Some([0o4400, 0])];
    assert_eq!(leading_bits(&deck), expected);
    assert_eq!(deck[3].card().unwrap().origin.as_ref().unwrap().card, 4);
}

#[test]
fn a_tilde_is_a_character_where_the_code_has_one() {
    let deck = read("~\n~raw0001", &WITH_TILDE);
    assert_eq!(leading_bits(&deck), [Some([0o4006, 0]), Some([1, 0])]);
}

#[test]
fn a_line_of_160_characters_is_a_binary_card() {
    let deck = read(format!("{:0<160}", "1001"), &WITH_TILDE);
    assert_eq!(leading_bits(&deck), [Some([0o100, 1])]);
}

#[test]
fn binary_and_cbn_are_recognised_by_content() {
    let card = |start: &[u8], blank: u8| [start, &[blank; 156]].concat();
    let binary = card(&[0x00, 0x80, 0x10, 0x00], 0);
    assert_eq!(leading_bits(&read(binary, &PLAIN)), [Some([0o4000, 1])]);
    let cbn = [card(&[0xa0, 0x40, 0x40, 0x01], 0x40), vec![0x8f]].concat();
    assert_eq!(leading_bits(&read(cbn, &PLAIN)), [Some([0o4000, 1]), None]);
}

#[test]
fn text_of_160_bytes_is_not_taken_for_binary() {
    assert_eq!(texts(" ".repeat(160)), [""]);
    assert_eq!(texts(format!("{:159}\n", "P")), ["P"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_holes_survive_every_format(bits in prop::collection::vec(0..4096_u16, 0..=80)) {
        let column = |index| Holes::from_bits(bits.get(index).copied().unwrap_or(0));
        let columns = std::array::from_fn(column);
        for format in [DeckFormat::Text, DeckFormat::Binary, DeckFormat::Cbn] {
            let file = cards::write(&[Feed::Card(Card::new(columns))], format, &WITH_TILDE);
            let deck = read(file.unwrap(), &WITH_TILDE);
            prop_assert_eq!(deck[0].card().unwrap().columns, columns);
        }
    }
}
