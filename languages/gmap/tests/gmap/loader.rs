//! GELOAD and its control cards.

use simrun_ge635::character::CARD_CODE;
use simrun_gmap::loader::Refusal;
use simrun_peripherals::Holes;

use super::*;

/// Each part is a control card if it begins with `$`, and otherwise a deck's source.
fn input(parts: &[&str]) -> Vec<Card> {
    let cards = |part: &&str| match part.strip_prefix('$') {
        Some(control) => vec![CARD_CODE.card(&cards(&format!("$:{control}"))[0]).unwrap()],
        None => object(part),
    };
    parts.iter().flat_map(cards).collect()
}

fn loading(parts: &[&str]) -> Loading {
    load_with(&input(parts), &[])
}

fn first_words(parts: &[&str], count: usize) -> Vec<u32> {
    let program = loading(parts).outcome.unwrap();
    program.memory[program.entry as usize..][..count]
        .iter()
        .map(|word| word.upper())
        .collect()
}

#[test]
fn decks_share_names_and_both_kinds_of_common() {
    let main = "SYMREF SUB; BLOCK; B: BSS 2; USE; AOS B+1; TRA SUB+1";
    let routine = "SYMDEF SUB; BLOCK; BSS 1; C: BSS 1; BLOCK L; D: BSS 1; USE; SUB: ZERO; LDA C; ADA D; DRL 0";
    let (processor, fault) = execute(&input(&[main, routine, "BLOCK L; DEC 40"]));
    assert_eq!(
        (fault, processor.registers.a.signed()),
        (Fault::Derail(0), 41)
    );
}

#[test]
fn loading_runs_down_from_the_top_or_up_from_the_prefix() {
    let deck = "ZERO *; ZERO B; BLOCK; B: BSS 10";
    assert_eq!(first_words(&[deck], 2), [MEMORY - 2, 64]);
    assert_eq!(first_words(&["$LOWLOAD 10", deck], 2), [76, 64]);
    assert_eq!(first_words(&["$RELCOM 100", deck], 2), [MEMORY - 2, 164]);
    assert_eq!(first_words(&["$USE LOW/20L/", deck], 2), [MEMORY - 2, 84]);
    assert_eq!(
        loading(&[deck]).outcome.unwrap().memory[31],
        Word::from_halves(74, MEMORY - 3)
    );
    assert_eq!(
        loading(&["$LOWLOAD", deck]).outcome.err(),
        Some(Refusal::TooLarge)
    );
    assert_eq!(
        loading(&["BSS 9000"]).outcome.err(),
        Some(Refusal::TooLarge)
    );
}

#[test]
fn the_manuals_three_equates() {
    let parts = [
        "$EQUATE .CMN./LC1/,.CMN.(100)/LC2/",
        "SYMDEF NAME; SYMREF NAME2,NAME3,NAMED; NAME: ZERO NAME2; ZERO NAME3; ZERO NAMED; ZERO X; ZERO Y; BSS 1; BLOCK LC1; X: BSS 1; BLOCK LC2; Y: BSS 5",
        "$EQUATE NAME/NAME2,NAME3/,",
        "$ETC NAME(10)/NAMED/",
    ];
    let name = MEMORY - 6;
    assert_eq!(first_words(&parts, 5), [name, name, name + 10, 64, 164]);
    assert_eq!(loading(&parts).outcome.unwrap().memory[31].upper(), 169);
}

#[test]
fn the_entry_is_named_or_is_the_main_program() {
    let (first, main) = (
        "SYMDEF A,B; ZERO 1; A: ZERO 2; B: ZERO 3",
        "SYMDEF ......; ......: ZERO 4",
    );
    assert_eq!(first_words(&[first], 1), [2]);
    assert_eq!(first_words(&[first, main], 1), [4]);
    assert_eq!(first_words(&["$ENTRY B", first, main], 1), [3]);
    assert_eq!(first_words(&["ABS; ORG 200; ZERO *"], 1), [200]);
    assert_eq!(loading(&["$ENTRY C", first]).errors[0].column, 16);
}

#[test]
fn a_missing_routine_aborts_only_when_called() {
    let (processor, fault) = execute(&input(&["CALL NONE"]));
    assert_eq!(
        (fault, processor.registers.q),
        (Fault::MasterModeEntry(8), Word::new(0o4301))
    );
    assert_eq!(
        loading(&["$OPTION GO", "CALL NONE"]).outcome.err(),
        Some(Refusal::Errors)
    );
    assert_eq!(
        loading(&["$OPTION NOMSUB", "CALL X; CALL Y"])
            .warnings
            .len(),
        1
    );
    assert_eq!(
        loading(&["$OPTION ERCNT/1/", "CALL X; CALL Y"])
            .outcome
            .err(),
        Some(Refusal::Errors)
    );
}

#[test]
fn libraries_are_searched_until_nothing_more_is_found() {
    let library = [(
        "AB".to_owned(),
        input(&[
            "Y: SAVE; CALL OPEN; CALL LLINK",
            "X: SAVE; CALL Y",
            "Z: SAVE; BSS 9000",
        ]),
    )];
    let missing = |parts: &[&str]| load_with(&input(parts), &library).warnings.len();
    assert!(
        load_with(&input(&["$LIBRARY AB", "CALL X"]), &library)
            .outcome
            .is_ok()
    );
    assert_eq!(missing(&["$LIBRARY AB", "CALL X"]), 0);
    assert_eq!(missing(&["$LIBRARY AB", "$NOLIB L*", "CALL X"]), 2);
    assert_eq!(missing(&["$LIBRARY AB", "$NOLIB", "CALL X"]), 1);
}

#[test]
fn overlays_share_an_origin_and_lose_their_names() {
    let links = |card| {
        loading(&[
            "CALL A",
            "$LINK ONE",
            "A: SAVE; BSS 50",
            "$LINK SUB",
            "NOP",
            card,
            "CALL A",
        ])
    };
    let purged = links("$LINK TWO,ONE");
    let ends: Vec<u32> = purged
        .links
        .iter()
        .map(|link| link.origin + link.words.len() as u32)
        .collect();
    assert_eq!((ends[1], ends[2]), (purged.links[0].origin, ends[0]));
    assert_eq!(purged.warnings.len(), 1);
    assert_eq!(links("$LINK TWO,ONE,NOPAC").warnings, []);
}

#[test]
fn save_names_its_file_blocks_with_an_asterisk() {
    let loaded = loading(&[
        "$OPTION SAVE/SAVTES,FORTRAN,SET/7/",
        "NOP",
        "$FFILE AB,BUFSIZ/100,LGU/(5,41)",
    ]);
    let names: Vec<&str> = loaded.links.iter().map(|link| link.name.as_str()).collect();
    assert_eq!(names, ["SAVTES", "*SAVTE"]);
    let program = loaded.outcome.unwrap();
    let block = program.memory[15].upper() as usize;
    assert_eq!(
        octal([block - 4, block + 4, 100].map(|at| program.memory[at])),
        "000000002122 000144000000 000000000007"
    );
    assert_eq!(
        program.logical_units,
        [(5, "AB".to_owned()), (41, "AB".to_owned())]
    );
    assert_eq!(
        loading(&["$OPTION NOGO", "NOP"]).outcome.err(),
        Some(Refusal::NoGo)
    );
}

#[test]
fn a_damaged_card_is_named() {
    let mut cards = input(&["NOP"]);
    cards[2].columns[40] = Holes::rows(&[1]);
    let error = &load_with(&cards, &[]).errors[0];
    assert_eq!(
        (error.card, error.message.as_str()),
        (2, "this binary card has a wrong checksum")
    );
}
