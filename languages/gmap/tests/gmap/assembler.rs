//! The words that statements assemble to, and the errors that they raise.

use simrun_gmap::object;

use super::*;

#[track_caller]
fn check(source: &str, expected: &str) {
    let assembly = assembly(source);
    assert_eq!(assembly.errors, []);
    let deck = assembly.deck.unwrap();
    assert_eq!(
        octal(deck.text.iter().map(|text| text.content.word)),
        expected
    );
}

fn errors(source: &str) -> Vec<(usize, usize)> {
    assembly(source)
        .errors
        .iter()
        .map(|error| (error.card + 1, error.column))
        .collect()
}

#[test]
fn encodings_known_from_real_programs() {
    check("RPT 15,1", "036200520201");
    check("MME GEBORT; MME GECALL", "000010001000 000022001000");
    check("LDQ =3H0L1,DL; LDA =35B25,DU", "004301236007 106000235003");
}

#[test]
fn the_manuals_tape_read() {
    check(
        "MME GEINOS; RTB; ZERO FA,DCWP; ZERO STATR; FA: BCI 1,0000TA; STATR: BSS 2; DCWP: IOTD DATA,500; DATA: BSS 500",
        "000001001000 050000000000 000004000007 000005000000 000000006321 000010000764",
    );
    check(
        "REW; WEF; BSR 3; WFM; SDIA; RDIC",
        "700000020001 550000020001 460000020003 150000100000 340000000002 250000002400",
    );
}

#[test]
fn decimal_constants() {
    check(
        "DEC 1.0,-1.0,0.5,-.5,1E1,0.",
        "002400000000 001000000000 000400000000 777000000000 010500000000 400000000000",
    );
    check(
        "DEC -1,1.5B17,-34359738368",
        "777777777777 000001400000 400000000000",
    );
    // A tenth is 0.8 times 2 to the -3, and 0.8 is 0.6314 6314... in octal.
    check("DEC .1", "772631463146");
    check(
        "NOP; DEC .1D0",
        "000000011000 000000011000 772631463146 314631463146",
    );
}

#[test]
fn data_words() {
    check(
        "OCT 17,-4; BCI 2,A, B",
        "000000000017 400000000004 217320222020 202020202020",
    );
    check("VFD O6/77,H12/AB,24/-1,6/5", "772122777777 770500000000");
    check(
        "TALLY 5,2,3; TALLYB 5,4096,1; TALLYD 5,1,9; TALLYC 5,1,ID",
        "000005000203 000005000041 000005000111 000005000156",
    );
    check(
        "IOTP 1,2; TDCW 3; IONTP 0,4096",
        "000001010002 000003020000 000000030000",
    );
    check("M: BOOL 770*/70+1; ZERO M,-1", "000701777777");
}

#[test]
fn modifiers() {
    check(
        "LDA 1,*; LDA 1,AU*; LDA 1,*7; LDA 1,IDC; LDX 3,**,DU; STCA 1,70",
        "000001235020 000001235021 000001235077 000001235057 000000223003 000001751070",
    );
    check(
        "R: EQU 2; LDA 0,R+1; LDA 0,X4; INHIB ON; LDA 0",
        "000000235013 000000235014 000000235200",
    );
}

#[test]
fn literals_are_pooled_once_with_pairs_first() {
    check(
        "LDA =5; LDA =O5; DFLD =1D0",
        "000006235000 000006235000 000004433000 000000011000 002400000000 000000000000 000000000005",
    );
    check(
        "LDA =2H, ; XEC =MLDQ 3,DL; LDA =V18/1,18/2,1; LIT",
        "000003235000 000004716000 000005235011 732020202020 000003236007 000001000002",
    );
    check("FLD =1.0,DU", "002400431003");
}

#[test]
fn alignment_and_counters() {
    check(
        "RPDA 2,1,TZE; E:ZERO *; 8:ZERO *",
        "000000011000 005300560201 000002000000 000005710004 000010000000",
    );
    check(
        "ZERO B; USE LATE; B: ZERO *; USE PREVIOUS; ZERO *",
        "000002000000 000002000000 000001000000",
    );
    check(
        "LOC 100; A: ZERO A,*; ORG 5; ZERO *; C: BFS 3; ZERO C",
        "000144000144 000005000000 000011000000",
    );
    check(
        "HEAD A; X: ZERO B$X; HEAD B; X: ZERO A$X,X",
        "000001000000 000000000001",
    );
}

#[test]
fn macros_repeat_choose_and_create_symbols() {
    check(
        "M: MACRO; IDRP #2; LD#1 #2,DL; IDRP; ENDM; M Q,(1,2)",
        "000001236007 000002236007",
    );
    check(
        "M: MACRO; #1: TRA #1; ENDM; M; M",
        "000000710000 000001710000",
    );
    check("M: MACRO; DEC #1#2; ENDM; M 1,2", "000000000014");
    check(
        "F: MACRO; IFG #1,0,2; ZERO #1; F #1-1; ENDM; F 2",
        "000002000000 000001000000",
    );
    check("IFE 'A','B',1; DEC 1; INE 'A','B',1; DEC 2", "000000000002");
    check(
        "N: SET 0; DUP 2,3; N: SET N+2; ZERO N",
        "000002000000 000004000000 000006000000",
    );
    check(
        "GO: OPSYN TRA; GO 1; NEW: OPD 18/0,O9/471; NEW 2,1",
        "000001710000 000002471011",
    );
}

#[test]
fn a_runaway_macro_is_stopped_at_63_levels() {
    let nested = |depth| assembly(&format!("F: MACRO; IFG #1,1,1; F #1-1; ENDM; F {depth}"));
    assert_eq!(nested(63).errors, []);
    assert!(nested(64).macros_too_deep);
}

#[test]
fn every_error_is_reported_at_its_card_and_column() {
    let source = "A: LDA NONE; A: STA 1,DU; LDZ 1; DEC 1,2X; LDA 1,9; ZERO A+A; OCT 8; VFD 6/A; B: EQU C; C: BSS -1";
    let places = [
        (1, 16),
        (2, 1),
        (2, 18),
        (3, 8),
        (4, 19),
        (5, 18),
        (6, 16),
        (7, 16),
        (8, 18),
        (9, 16),
        (10, 16),
    ];
    assert_eq!(errors(source), places);
    assert!(assembly(source).cards.is_empty());
}

#[test]
fn a_deck_is_read_back_as_it_was_punched() {
    let source = "SYMDEF S,-T; SYMREF X,Y; S: LDA X-1; T: ZERO X+5000,Y-9000; BLOCK C; ZERO S,*; BLOCK; B: BSS 9; USE; DUP 1,40; ZERO B,X";
    let assembly = assembly(source);
    let [first, binary @ .., _] = &assembly.cards[..] else {
        panic!("no deck")
    };
    let read = object::read(first, binary).unwrap();
    assert_eq!(
        object::ObjectDeck {
            identification: String::new(),
            ..read
        },
        assembly.deck.unwrap()
    );
}
