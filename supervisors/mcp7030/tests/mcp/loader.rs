//! The loader's classes of card, and its rejects.

use simrun_ibm7030::binary::{Base, BinaryCard, Gap, Load, Relocation};
use simrun_ibm7030::{BitAddress, BitString};
use simrun_peripherals::{Card, Holes};
use simrun_supervisor::Status::{Aborted, Ok, Rejected};

use crate::errors::{and_next, fails};
use crate::harness::*;

/// `B,$MCP`, `,$EOJ` and `NOP`.
const CALL: u64 = 0x0008_0800;
const EOJ: u64 = 0x0010_4080;
const NOP: u64 = 0x1800;

fn heading() -> String {
    ["JOB,TEST", "TYPE,GO", "LIM,000041,000200"]
        .map(definition)
        .concat()
}

fn origin(word: u32, half_words: &[u64]) -> BinaryCard {
    BinaryCard::Origin(Load {
        origin: BitAddress::of_word(word),
        bits: BitString::from_fields(half_words.iter().copied(), 32),
        gap: Gap::default(),
    })
}

fn card(sequence: u16, card: BinaryCard) -> String {
    text_of(&[card.punch(sequence, "DECK", 0)])
}

fn branch(sequence: u16) -> String {
    card(sequence, BinaryCard::Branch(BitAddress::default()))
}

fn program() -> String {
    card(1, origin(0o41, &[NOP, NOP, CALL, EOJ]))
}

#[test]
fn each_bad_card_has_its_reason() {
    let mut torn = origin(0o41, &[CALL, EOJ]).punch(1, "TORN", 0);
    torn.columns[20] = Holes::rows(&[5]);
    let flow = BinaryCard::Flow(BitString::from_fields([0; 25], 32));
    let cases = [
        (
            text_of(&[torn]),
            "LOD. REJ. CD. 0001 ID TORN     CHECKSUM ERROR.",
        ),
        (
            program() + &branch(3),
            "SEQUENCE ERROR.\n\nLAST CORRECT CARD LOADED IS SEQUENCE NO. 0001 ID DECK",
        ),
        (program() + "X\n", "ILLEGAL TYPE OF CARD."),
        (
            card(1, BinaryCard::Commons(Vec::new())),
            "ILLEGAL NON-BSS FUNCTION",
        ),
        (
            card(1, origin(0o200, &[NOP])),
            "-TRIED TO LOAD OUTSIDE LIMITS.",
        ),
        (
            "C000041.0  000089.00 00\n".into(),
            "C, P, D, K, A, OR Z CD PUNCH ERR.",
        ),
        (
            "C          000041.00 00\n".into(),
            "NO ORIGIN ON FIRST C OR K CARD.",
        ),
        (card(1, flow), "NO ORIGIN IN FIRST CARD."),
        (program(), "NO BRANCH CARD IN CURRENT DECK-JOB REJECTED."),
    ];
    for (cards, message) in cases {
        fails(and_next(&(heading() + &cards)), Rejected, message);
    }
}

#[test]
fn t_cards_restart_or_stop_the_sequence_check() {
    run(&(heading() + &program() + "T RESTART\n" + &branch(9)))
        .ends(&[Ok])
        .prints("T RESTART");
    let mut super_t = Card::new([Holes::NONE; 80]);
    super_t.columns[0] = Holes::rows(&[0, 2, 3]);
    run(&(heading() + &text_of(&[super_t]) + &program() + &program() + &branch(7))).ends(&[Ok]);
}

#[test]
fn a_patch_runs_after_the_displaced_instruction_and_a_dump_card_dumps() {
    let cards = "\
P000041.0  000007.03 01
P          000002.03 05
D000041.4  000041.00 80    000042.00 80    000002.00 80    000043.00 80
D          000044.00 80    000017.40 00
";
    let done = run(&(heading() + &program() + cards + &branch(2)));
    done.ends(&[Ok]).prints("X1 000011.00+");
    done.prints("000043  000000.30 00  000007.03 01     000002.03 05  000041.50 00");
}

#[test]
fn a_struck_out_correction_is_skipped() {
    let struck = |text: &str, column: usize| {
        let mut card = simrun_ibm7030::character::CARD_CODE.card(text).unwrap();
        card.columns[column - 1] = Holes::rows(&[12, 1, 3, 8]);
        text_of(&[card])
    };
    let abeoj = "C000042.0  000000.00 00    000104.00 80";
    run(&(heading() + &program() + &struck(abeoj, 8) + &branch(2))).ends(&[Ok]);
    let done = run(&(heading() + &program() + &struck(abeoj, 18) + &branch(2)));
    done.ends(&[Aborted]).prints("REQUESTED BY PROGRAM");
}

#[test]
fn relocatable_cards_take_their_base_from_an_o_card() {
    let relocation = Some(Relocation {
        right: false,
        base: Base::Program,
    });
    let code = BinaryCard::RelocatableInstructions {
        origin: BitAddress::default(),
        // LX,$1,3. and LX,$2,4., and then the end of the job.
        bits: BitString::from_fields([0xC210, 0x1_0410, NOP, NOP, CALL, EOJ], 32),
        relocations: vec![relocation, relocation, None, None, None, None],
    };
    let load = Load {
        origin: BitAddress::of_word(3),
        bits: BitString::from_fields([5], 18),
        gap: Gap::default(),
    };
    let corrections = "\
K000004.0  000002.00 00P0  000000.00 00
A000001.0  000003.07 01P0
Z000001.4  000000.00 80P0  000001.00 80P0  000002.00 00
";
    let cards =
        card(1, code) + &card(2, BinaryCard::RelocatableData { base: 0, load }) + corrections;
    let done = run(&(heading() + "O000100.0\n" + &cards + &branch(3)));
    done.ends(&[Ok])
        .prints("X1 000005.00+ 0 000000 000000  X2 000102.00+");
    done.prints("X3 000103.00+").prints("\n000100  000103.02+");
    fails(
        and_next(&(heading() + &cards)),
        Rejected,
        "NO ORIGIN IN FIRST CARD.",
    );
}

#[test]
fn resld_loads_the_next_section_over_the_first() {
    let source = "MSCR,BUFFER,1.,NONE | say ONE | MRESLD | NONE: MABEOJ
        SLC,100. | SECOND: say TWO | MEOJ";
    let deck = job("", source).replace(
        "MEND",
        "TLB,33.\n         SLC,33.\n         B,SECOND\n         MEND",
    );
    run(&(deck + "DATA\n")).ends(&[Ok]).says("ONE TWO");
    fails(and_next(&job("", "MRESLD")), Aborted, "NO BRANCH CARD");
}
