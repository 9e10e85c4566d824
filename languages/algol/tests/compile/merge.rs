//! Source files and CAST libraries, merged with a deck.

use simrun_algol::{TextFile, TextFiles, merge};
use simrun_b5500::character::{decode, encode};

fn card(text: &str, number: u32) -> [u8; 80] {
    encode(&format!("{text:72}{number:08}")).try_into().unwrap()
}

/// Module ONE is records 1 and 2, and TWO is records 3 to 6, of which the last calls `last`.
fn library(last: &str) -> TextFiles {
    let mut directory = vec![0; 8];
    for (name, start) in [("ONE", 1), ("TWO", 3)] {
        directory.extend([vec![3], encode(name), vec![0, 0, start]].concat());
    }
    let texts = [
        ("A", 1),
        ("B", 2),
        ("C", 10),
        ("D", 20),
        ("E", 30),
        (last, 40),
    ];
    let records = texts.map(|(text, number)| [&card(text, number)[..], &[0; 8]].concat());
    let blocks = records
        .chunks(5)
        .map(|five| [vec![0; 8], five.concat()].concat());
    let blocks = [directory, vec![], vec![]].into_iter().chain(blocks);
    TextFiles::from([(TextFile::CastB, blocks.collect())])
}

fn merged(deck: &[[u8; 80]], files: &TextFiles) -> Vec<String> {
    let cards = merge(deck, files).unwrap().cards;
    let show = |card: &[u8; 80]| Vec::from_iter(decode(card).split_whitespace()).join(" ");
    cards.iter().map(show).collect()
}

#[test]
fn cards_patch_a_module_that_is_numbered_from_its_call() {
    let deck = [card("$$ B TWO [2:99]", 100), card("X", 130), card("Y", 900)];
    assert_eq!(
        merged(&deck, &library("$$ B ONE")),
        [
            "D 00000120",
            "X 00000130",
            "A 00000141",
            "B 00000142",
            "Y 00000900"
        ]
    );
}

#[test]
fn a_call_that_cannot_be_obeyed_is_left_for_the_compiler() {
    for call in ["$$ B THREE", "$$ B ONE [0:1]", "$$ B ONE [1", "$$ D ONE"] {
        let text = merged(&[card(call, 0)], &library("F"));
        assert_eq!(text, [format!("{call} 00000000")]);
    }
    let endless = merged(&[card("$$ B TWO", 0)], &library("$$ B TWO"));
    assert!(endless.last().unwrap().starts_with("$$ B TWO"));
}

#[test]
fn a_file_is_asked_for_unless_the_program_has_ended() {
    let (program, tape) = (card("BEGIN END.", 1), card("$ TAPE", 2));
    let wanted = |deck: &[[u8; 80]]| merge(deck, &TextFiles::new()).err();
    assert_eq!(wanted(&[tape, program]), Some(TextFile::Tape));
    assert_eq!(wanted(&[card("$$ C X", 0)]), Some(TextFile::CastC));
    assert_eq!(wanted(&[program, tape]), None);
}
