//! The assemblers against the MCP II manual's figures, and against bad input.

mod support;

use proptest::prelude::*;
use simrun_asop::{
    Head, MacroLibrary, Translation, assemble, assemble_basic, cross_reference, generate_disk_sort,
    generate_tape_sort, renumber_basic,
};
use simrun_b500::instruction::{Definition, INSTRUCTIONS, MVariant, NVariant};
use simrun_b500::{Address, Instruction};
use support::{DATE, assembled, cards, loaded, program};

const OP3T1: &str = "|BEGN||START|1     1
    |||||120012
    |FILE||C1|#0
    |FILE||T1|D2
    C1|RECD||CARD|0080|001
    |||#0
    T1|RECD||TAPE|0080|001
    |||D2
    START|OPEN||C1
    |OPEN||T1
    .A|READ||C1||EOF
    |TFR|80|CARD||TAPE
    |WRIT||T1
    |BRU||-A
    EOF|CLOS||C1
    |CLOS||T1
    PRGEND|STOP|";

fn text_at(translation: &Translation, address: &str, length: usize) -> String {
    loaded(translation)
        .memory
        .text(Address::of(address), length)
}

#[track_caller]
fn check(source: &str, address: &str, expected: &str) {
    let expected = expected.replace('_', " ");
    assert_eq!(
        text_at(&assembled(source), address, expected.chars().count()),
        expected
    );
}

fn places(translation: &Translation) -> Vec<(usize, usize)> {
    translation
        .errors
        .iter()
        .map(|error| (error.card, error.column))
        .collect()
}

#[test]
fn op3t1_has_the_words_of_figure_4_1() {
    for (address, words) in [
        ("750", "≥≥≥PADDOP3T1RN1_____1_________120012"),
        ("800", "+BEGOP3T1A50"),
        ("820", "+#0C1____840+D2T1____+007L6866450366"),
        ("+00", "7L6+26450366"),
        ("+50", "600D10+00+207×7+71+00+78+≥≥≥_EOF"),
        ("A50", "703A56OPN019702A6608_2707K3A80330363B10866C1____←"),
        ("B10", "703B16OPN019702B2608_2707K3B40330363B70+26T1"),
        ("B70", "7×8B83840863+__B92700C30768928___+78"),
        ("C00", "7×8C13+00+23+__C2070079061_B70______"),
        ("C30", "703C36CLS019702C4609_2707J0C60330363C70866C1____"),
        ("D10", "703D16EOP019702D2615_2707K0800330370"),
    ] {
        check(OP3T1, address, words);
    }
}

#[test]
fn op3t1_has_the_cards_and_flags_of_figure_4_1() {
    let object = assembled(OP3T1).object;
    let tail = |number: usize| object[number - 1].chars().skip(60).collect::<String>();
    assert_eq!(tail(9), "A5050 SSST OP3T1 009");
    assert_eq!(tail(12), "C0050 ]SSSSOP3T1 012");
    assert_eq!(tail(13), "C5050 STSSSOP3T1 013");
    assert_eq!(tail(14), "D0040 TSSS OP3T1 014");
    assert_eq!(tail(15), "***00      OP3T1 015");
}

#[test]
fn program_points_look_back_and_ahead() {
    let source = ".A|TFR|3|+F||+R
        .F|TFR|2|-A:B||-F
        |BRU||-A
        .R|BRU||-F
        .F|BRU||-F";
    check(
        source,
        "000",
        "703010___030702006___01061_000______61_010______61_040",
    );
}

#[test]
fn adm_literals_are_converted_to_words_and_characters() {
    for literal in ["#13", "#013", "#0013"] {
        check(&format!("|ADM||{literal}|@800"), "000", "J__011800");
    }
    check("|ADM||#1199|@800", "000", "J__99@800");
}

#[test]
fn a_long_constant_is_filled_with_blanks() {
    let source = format!("|CST|728|{}\nNEXT|SAD3||NEXT", "A".repeat(60));
    check(
        &source,
        "000",
        &format!("{}{}608", "A".repeat(60), "_".repeat(668)),
    );
}

#[test]
fn pseudo_operations_place_what_follows() {
    check(".B|SAD3||@953|-B\n|GPMK|\n|TPMK|", "000", "953000←≥←");
    check("|SLC||@M00\nX|EQU||*:2A\n|BRU||X", "M00", "61_M23");
    check("|GPMK|\n|ALC|90  \n|SAD3||*", "090", "090");
    check("|GPMK|\n|ALC| 9  \n|SAD2||*\n|GPMK|", "009", "00←");
}

#[test]
fn variants_and_last_characters_can_be_forced() {
    check(
        "|ADD|@A@B|*|*|*\n|TFR|@CD |*||*\n|BRU||*      @Z",
        "000",
        "1AB0000000007CD010___01061_02Z",
    );
    check(
        "|TFR|120|*||*\n|TCB|132|*|*|*\n|CAU|12|*|*|*",
        "000",
        "700000___0007*0010010010540",
    );
}

#[test]
fn an_entry_increment_counts_a_macro_as_one_entry() {
    let source = "X|LNK||X|X\n|BRU||X     +02\n|BRU||*     -01";
    check(source, "000", "70300602000361_000______61_030______61_020");
}

#[test]
fn every_mnemonic_assembles_to_a_word_that_decodes_as_itself() {
    for row in &INSTRUCTIONS {
        let variant = plain_variant(row);
        let machine = loaded(&assembled(&format!("|{}|{variant}|*|*|*", row.mnemonic)));
        let word = Instruction::new(machine.memory.read(Address::ZERO).unwrap());
        assert_eq!(word.definition().unwrap().mnemonic, row.mnemonic);
    }
}

#[test]
fn overlays_share_the_core_after_the_main_program_and_are_counted() {
    let source = "|BEGN||GO\nGO|LDRO||TWO\n|ROVR||ONE\n|RSV|500\n|ROVR||TWO\n|STOP|";
    let object = assembled(source).object;
    // 60 characters and the larger overlay of 512 need two blocks of core.
    assert_eq!(
        object[0].chars().skip(30).take(6).collect::<String>(),
        "040008"
    );
    let labels: Vec<&String> = object
        .iter()
        .filter(|card| card.starts_with("+≥OVR≥"))
        .collect();
    assert!(labels[0].starts_with("+≥OVR≥ONE 03") && labels[1].starts_with("+≥OVR≥TWO 01"));
    assert!(
        labels
            .iter()
            .all(|card| card.chars().skip(60).take(3).eq("850".chars()))
    );
}

const LIBRARY: &str = "+MOVE
    |TFR|%3  |%1||%2%1
    .A|BRU||%4%0
    |END|
    +TWIN
    .A|MOVE||%1:A|-A|12
    |BRU||-A
    |END|";

#[test]
fn user_macros_nest_and_keep_their_points_to_themselves() {
    let library = MacroLibrary::from_cards(&cards(LIBRARY)).unwrap();
    assert_eq!(
        MacroLibrary::from_records(&library.records()).as_ref(),
        Some(&library)
    );
    assert_eq!(MacroLibrary::from_records(&cards(LIBRARY)), None);
    let source = program(".A|NOP|\n|TWIN||-A:1\n|MOVE||*||5\n|||-A");
    let words = "710004___01061_030______61_010______705040___04061_000";
    assert_eq!(
        text_at(&assemble(&source, &library, DATE), "010", 54),
        words.replace('_', " ")
    );
}

#[test]
fn a_macro_that_calls_itself_is_stopped() {
    let library = MacroLibrary::from_cards(&cards("+LOOP\n|LOOP|\n|LOOP|\n|END|")).unwrap();
    assert_eq!(
        places(&assemble(&program("|LOOP|"), &library, DATE)),
        [(1, 13)]
    );
}

#[test]
fn a_library_is_checked_for_order_and_ends() {
    let errors =
        MacroLibrary::from_cards(&cards("+ZED\n|END|\n+ABLE\n|END|\n+ZOO\n+ZZ\n|OVR|\n|END|"))
            .unwrap_err();
    let found: Vec<_> = errors
        .iter()
        .map(|error| (error.card, error.column))
        .collect();
    assert_eq!(found, [(2, 2), (4, 2), (6, 13)]);
}

#[test]
fn one_assembly_reports_every_error_at_its_column() {
    let translation = assembled(
        "X|TFR|133|X||X
        X|CAE|13|X|X|X
        |BRU||NONE
        |FOO|
        |ADD| 1 1|X|#1|+Q
        |SLC||@000
        |CST|3|A?C
        |BRU||X:1Z
        |READ||X
        |EQU||X",
    );
    let expected = [
        (1, 17),
        (2, 7),
        (2, 17),
        (3, 21),
        (4, 13),
        (5, 33),
        (5, 45),
        (6, 21),
        (7, 22),
        (8, 32),
        (9, 13),
        (10, 7),
    ];
    assert_eq!(places(&translation), expected);
    assert!(translation.object.is_empty());
}

#[test]
fn macros_check_their_files() {
    let source = OP3T1
        .replace("|WRIT||T1", "|WRIT||C1")
        .replace("|CLOS||T1", "|CLOS||T2")
        .replace("CARD|0080", "CARD|0081");
    assert_eq!(places(&assembled(&source)), [(5, 33), (13, 21), (16, 21)]);
}

#[test]
fn sequence_is_checked_unless_the_head_card_says_not_to() {
    let deck = |option| {
        let head = format!("      SEQ  4HEAD {option}A");
        [
            &head,
            "001020      NOP",
            "001010      NOP",
            "            END",
        ]
        .map(str::to_owned)
    };
    let library = MacroLibrary::default();
    assert_eq!(places(&assemble(&deck(' '), &library, DATE)), [(2, 1)]);
    let renumbered = assemble(&deck('N'), &library, DATE).source;
    assert_eq!(renumbered[2].trim_end(), "001020      NOP");
}

#[test]
fn a_bad_head_card_gives_the_message_of_the_manual() {
    for (card, message) in [
        ("            TFR", "1ST RECORD NOT HEAD"),
        (
            "      PROG 4HEAD           X",
            "TYPE FOR HEADER NOT SPEC AS C T M B D E F",
        ),
        ("      PROG 4HEAD             M11", "WORKING STORAGE INV"),
        ("      PROG 4HEAD           E M12", "INV I/O"),
    ] {
        assert_eq!(Head::parse(card).unwrap_err().message, message);
    }
}

#[test]
fn renumbering_a_basic_program_leaves_its_object_code_alone() {
    let deck = [
        "      BASIC2HEAD",
        "005010      SLC     @800",
        "005015      TFR    3007000     1            005015     C",
        "≥≥≥RP&L00304",
        "007000      CST    6005015",
        "            END",
    ]
    .map(str::to_owned);
    let renumbered = renumber_basic(&deck, false).source;
    assert_eq!(
        renumbered[2].trim_end(),
        "001020      TFR    3003040     1            001020     C"
    );
    let mut original = deck.to_vec();
    original.remove(3);
    let before = assemble_basic(&original, DATE);
    assert_eq!(text_at(&before, "800", 18), "703811   809005015");
    assert_eq!(assemble_basic(&renumbered, DATE).object, before.object);
}

#[test]
fn the_cross_reference_names_definitions_and_uses() {
    let listing = cross_reference(&program("X|BRU||Y\n|BRU||X\n|BRU||X"), DATE).listing;
    assert_eq!(
        listing[2..],
        [
            "0X       000       2          3      4",
            " Y            UNDEFINED       2"
        ]
    );
}

fn plain_variant(row: &Definition) -> &'static str {
    match (row.m, row.n) {
        (MVariant::Length, _) => " 1 1",
        (_, NVariant::Unused) => "",
        _ => "1",
    }
}

fn mutated(mut deck: Vec<String>, edits: &[(usize, usize, char)]) -> Vec<String> {
    for &(card, column, glyph) in edits {
        let index = card % deck.len();
        let mut glyphs: Vec<char> = format!("{:80}", deck[index]).chars().collect();
        glyphs[column] = glyph;
        deck[index] = glyphs.into_iter().collect();
    }
    deck
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: prop::test_runner::RngSeed::Fixed(500),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_instruction_is_disassembled_as_it_was_written(
        row in prop::sample::select(&INSTRUCTIONS[..]),
        addresses in prop::array::uniform3("[0-9][0-9A-I][0-9]"),
    ) {
        let variant = plain_variant(&row);
        let [a, b, c] = &addresses;
        let source = format!("|{}|{variant}|@{a}|@{b}|@{c}", row.mnemonic);
        let machine = loaded(&assembled(&source));
        let text = Instruction::new(machine.memory.read(Address::ZERO).unwrap()).to_string();
        prop_assert!(text.starts_with(&format!("{} {}", row.mnemonic, row.code)), "{text}");
        prop_assert!(text.ends_with(&addresses.join(" ")), "{text}");
    }

    #[test]
    fn mutated_decks_give_an_object_or_placed_errors(
        edits in prop::collection::vec((0..99usize, 0..56usize, prop::sample::select(" 0199AC.+-*@#%≥é?".chars().collect::<Vec<_>>())), 1..5),
    ) {
        let library = MacroLibrary::from_cards(&mutated(cards(LIBRARY), &edits[..1])).unwrap_or_default();
        let more = "\n|TWIN||CARD\n|ALC|90  \nX|EQU||*\n|SLC||X:11\n|SAD3||X\n|POSN||T1|R\n|ROVR||OV|01\n|PRT| 1 0|X";
        let deck = mutated(program(&format!("{OP3T1}{more}")), &edits);
        let sort = mutated(cards("SORT1 4 S A   3\n0080 C                        T010\n000105A 001003N"), &edits);
        cross_reference(&deck, DATE);
        renumber_basic(&deck, true);
        for (translation, length) in [
            (assemble(&deck, &library, DATE), deck.len()),
            (assemble_basic(&deck, DATE), deck.len()),
            (generate_tape_sort(&sort, DATE), sort.len()),
            (generate_disk_sort(&sort, DATE), sort.len()),
        ] {
            prop_assert_ne!(translation.object.is_empty(), translation.errors.is_empty());
            let is_placed = |&(card, column): &(usize, usize)| card < length && (1..=81).contains(&column);
            prop_assert!(places(&translation).iter().all(is_placed));
        }
    }
}
