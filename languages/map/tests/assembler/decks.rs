//! Object decks on cards.

use simrun_ibm7090::character::CARD_CODE;
use simrun_map::object::ObjectDeck;
use simrun_peripherals::{Card, Holes};

use super::deck;

const PROGRAM: &str = " ENTRY S|S SAVE 1| CALL T(X,C,=1.5)| TXI X+T-C,1,-X| VFD 3/1,15/X,18/S| RETURN S\
                       |C COMMON 9| BEGIN B,S+50| USE B|X DEC 1,2| USE|B CONTRL B| EVEN| ORG 9000| PZE X| END S";

fn assembled() -> ObjectDeck {
    let cards = super::cards(PROGRAM);
    super::assemble_cards(&cards[..cards.len() - 1])
        .0
        .deck
        .unwrap()
}

fn read(cards: &[Card]) -> Result<ObjectDeck, usize> {
    let deck = ObjectDeck::read(&cards[1..]).map_err(|problem| problem.place.card + 1)?;
    Ok(ObjectDeck {
        name: "TEST".to_owned(),
        ..deck
    })
}

#[test]
fn a_punched_deck_reads_back_whole() {
    let deck = assembled();
    assert_eq!(read(&deck.punch()), Ok(deck));
}

/// Users keep their decks, so these columns may never change.
#[test]
fn the_layout_of_a_card_is_as_documented() {
    let cards = deck(" TRA *").punch();
    let columns: Vec<_> = cards[2].columns[..18]
        .iter()
        .map(|holes| holes.bits())
        .collect();
    let heading = [0o0005, 0o0004, 0o0000];
    let codes = [0o0142, 0o7400, 0o0000];
    let (origin, word, end) = ([0o1000, 0, 0], [0o0020, 0, 0], [0; 3]);
    let sum = [0o1167, 0o7404, 0o0000];
    assert_eq!(columns, [heading, sum, codes, origin, word, end].concat());
    assert_eq!(
        CARD_CODE.text(&cards[0]),
        format!("{:<72}TEST0000", "$IBLDR TEST")
    );
}

#[test]
fn a_stray_hole_is_found_on_its_card() {
    let mut cards = assembled().punch();
    cards[3].columns[20] = Holes::from_bits(cards[3].columns[20].bits() ^ 4);
    assert_eq!(read(&cards), Err(3));
}

#[test]
fn no_card_can_be_lost_or_moved_unnoticed() {
    let cards = assembled().punch();
    for index in 1..cards.len() {
        let mut fewer = cards.clone();
        let lost = fewer.remove(index);
        assert!(read(&fewer).is_err(), "card {index} lost");
        if index > 1 {
            fewer.insert(index - 1, lost);
            assert!(read(&fewer).is_err(), "card {index} moved");
        }
    }
}
