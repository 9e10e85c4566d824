//! Relocatable output, on the coding example of newsletter N28-1081.

use simrun_ibm7030::BitAddress;
use simrun_ibm7030::binary::{Base, BinaryCard, Relocation};
use simrun_ibm7030::character::{CARD_CODE, a8_words};

use crate::support::assemble;

fn left(base: Base) -> Option<Relocation> {
    Some(Relocation { right: false, base })
}

#[test]
fn a_fortran_subprogram_names_its_entries_and_commons() {
    let assembly = assemble(
        "PUNREL; PUNFPC,FINIS,COMLAST
        *MAIN*: ENTER,BEGIN
        PUNCDC
        COM1: COMBLOCK,100
        COM2: COMBLOCK,50
        XW,,1,FINIS
        JOE: (AX)DD(BU),PROGRAM2X
        BEGIN: LINK; B,JOE; L(N),INSIDE; L(N),COMLAST; B,$MCP; ,$EOJ
        FINIS: DR(N),0
        SLCRCOM; DR(N),50
        COMLAST: DR(N),0
        SLCRCOM,COM2; DR(N),3
        INSIDE: DD(N),$PI
        FEND",
    );
    let cards: Vec<BinaryCard> = assembly
        .deck
        .iter()
        .map(|card| BinaryCard::read(card, 2).unwrap())
        .collect();
    let name = |text| a8_words(text)[0];
    let entries = vec![(name("*MAIN*"), BitAddress::of_word(2))];
    assert_eq!(
        cards[0],
        BinaryCard::Program {
            size: 5,
            blank_common: 50,
            entries
        }
    );
    assert_eq!(
        cards[1],
        BinaryCard::Commons(vec![(name("COM1"), 100), (name("COM2"), 50)])
    );
    let relocations = |card: &BinaryCard| match card {
        BinaryCard::RelocatableInstructions { relocations, .. } => relocations.clone(),
        other => panic!("{other:?} holds no instructions"),
    };
    assert_eq!(
        relocations(&cards[2]),
        [
            None,
            Some(Relocation {
                right: true,
                base: Base::Program
            })
        ]
    );
    let program = left(Base::Program);
    assert_eq!(
        relocations(&cards[4]),
        [
            program,
            program,
            left(Base::Common(2)),
            left(Base::BlankCommon),
            None,
            None
        ]
    );
    assert!(
        matches!(&cards[6], BinaryCard::RelocatableData { base: 2, load } if load.origin.word() == 3)
    );
    assert_eq!(cards[7..], [BinaryCard::FortranBranch]);
}

#[test]
fn an_origin_card_places_the_limits_and_the_start() {
    let deck = assemble("PUNREL; ORIGIN,(8)100. \n NOP \n START: B,START \n END,START").deck;
    let text = |card| CARD_CODE.text(card).trim_end().to_owned();
    assert_eq!(
        [text(&deck[0]), text(&deck[1])],
        ["B        LIM,000100,000101", "O000100.0"]
    );
    assert_eq!(
        BinaryCard::read(&deck[3], 0),
        Some(BinaryCard::Branch(BitAddress::new(0o10040)))
    );
}
