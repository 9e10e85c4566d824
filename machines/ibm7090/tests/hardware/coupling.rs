//! Programs that run on the 7040 and the 7090 together.

use simrun_ibm7090::Word;
use simrun_ibm7090::character::CARD_CODE;
use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::formats::cards;
use simrun_peripherals::{Reel, Time};

use crate::support::{BOUND, Bare};

const EXAMPLE_SOURCE: &str = include_str!("../../../../decks/ibm7090/couple.source");
const EXAMPLE_DECK: &str = include_str!("../../../../decks/ibm7090/couple.cards");

fn example() -> Bare {
    Bare::load(Some("7040"), EXAMPLE_SOURCE, vec![Reel::scratch("A4")])
}

#[test]
fn the_example_deck_is_its_source_assembled() {
    let feeds = example().assembly.cards();
    let punched: Vec<_> = feeds
        .iter()
        .filter_map(|feed| feed.card().cloned())
        .collect();
    assert_eq!(cards::write_text(&punched, &CARD_CODE), EXAMPLE_DECK);
}

#[test]
fn the_7040_starts_traps_and_stops_the_7090_and_moves_its_storage() {
    let mut bare = example();
    bare.run_to("END");
    let results = bare.words("RESULT", 2);
    assert_eq!(results[0], 362_880);
    // The 7040 reaches its MPT after a trap and a TRA: 16 to 24 microseconds, at 4.36 a count.
    assert!((3..=6).contains(&results[1]), "{results:?}");
}

#[test]
fn cutting_a_run_into_pieces_changes_nothing() {
    let mut whole = example();
    whole.run_to("END");
    let mut pieces = example();
    for step in 0.. {
        let Progress {
            instructions, time, ..
        } = pieces.machine.progress();
        let bound = Progress {
            instructions: instructions + 1 + step % 3,
            time: time + Time::from_micros(1 + step % 50),
            ..BOUND
        };
        if pieces.machine.run(bound) != Pause::Bound {
            break;
        }
    }
    assert_eq!(pieces.machine.progress(), whole.machine.progress());
    assert_eq!(
        pieces.machine.processor().core,
        whole.machine.processor().core
    );
}

#[test]
fn a_halt_or_a_select_on_the_7090_traps_the_7040() {
    for (instruction, cause) in [("HPR", 2), ("RTBA 1", 4)] {
        let source = format!(
            "IOCD 3,,20; TCOA *; TRA START; CELL: PZE; TRA TRAP
            START: CAL SEND; TMT 1; ENB COUPLE; SRC 0; TRA *; TRAP: TRR *; END: HPR
            SEND: PZE 0,1,GUEST; COUPLE: OCT 400; GUEST: {instruction}"
        );
        let mut bare = Bare::load(Some("7040"), &source, Vec::new());
        bare.run_to("END");
        assert_eq!(Word::new(bare.words("CELL", 1)[0]).decrement(), cause);
    }
}
