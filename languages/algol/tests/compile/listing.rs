//! The listing and the `$` options. The columns are those of listings by Burroughs' compiler.

use simrun_b5500::object::CodeFile;

use crate::{compile, error_numbers, printed};

const PROGRAM: &str = "BEGIN REAL X;\nX ← SQRT(2)\nEND.";

fn listed(options: &str) -> String {
    printed(&compile(&format!("{options}\n{PROGRAM}")))
}

#[test]
fn cards_have_their_sequence_numbers_and_addresses() {
    let deck = [
        "$ CARD LIST SINGLE",
        "BEGIN REAL X;",
        "X ← SQRT(2);",
        "X ← 1",
        "END.",
    ];
    let deck = deck
        .iter()
        .zip(0..)
        .map(|(text, number)| format!("{text:72}{:08}\n", 100 * number));
    let listing = printed(&compile(&deck.collect::<String>()));
    let lines: Vec<&str> = listing.lines().collect();
    let card = |text: &str, number: &str, address: &str| {
        format!("{:16}{text:80}{number}    {address}", "")
    };
    let note = |text: &str| format!("{:88}{text}", "");
    assert_eq!(
        lines[0],
        format!(
            "{:22}BURROUGHS B-5700 ALGOL COMPILER MARK XIII.0     SUNDAY, 05/25/86,  10:07 AM.",
            ""
        )
    );
    // Three syllables save the frame, five make the first statement and three the second.
    let expected = [
        card("BEGIN REAL X;", "00000100", "0000"),
        note("START OF SEGMENT **********    2"),
        card("X ← SQRT(2);", "00000200", "0000"),
        card("X ← 1", "00000300", "0002"),
        card("END.", "00000400", "0002"),
        note("   2 IS    3 LONG, NEXT SEG    1"),
        "PRT(26) = SQRT INTRINSIC, SEGMENT NUMBER =    3.".to_owned(),
        note("   1 IS    2 LONG, NEXT SEG    0"),
        "NUMBER OF ERRORS DETECTED =   0.  COMPILATION TIME =    1 SECONDS.".to_owned(),
    ];
    assert_eq!(lines[6..15], expected);
}

#[test]
fn without_options_the_listing_is_double_spaced() {
    let spacings: Vec<u8> = compile(PROGRAM)
        .listing
        .iter()
        .map(|line| line.spacing)
        .collect();
    assert_eq!(spacings[..4], [6, 2, 2, 2]);
}

#[test]
fn a_card_that_omits_list_silences_all_but_errors() {
    assert_eq!(listed("$ CARD"), "");
    let listing = printed(&compile("$ CARD\nBEGIN REAL X;\nX ← Y\nEND."));
    assert!(listing.contains("X ← Y") && !listing.contains("BEGIN"));
    assert!(listing.contains("        ERROR NUMBER 100 -- Y."));
    assert!(listing.contains("NUMBER OF ERRORS DETECTED =   1."));
}

#[test]
fn prt_and_debugn_show_cells_and_code() {
    assert!(listed("$ PRT").contains("PRT(25) = X\n"));
    assert!(listed("$ DEBUGN").contains("0000:3  0441  MKS\n"));
}

#[test]
fn options_that_do_nothing_say_so() {
    let compilation = compile(&format!("$ LIST XREF STACK\n{PROGRAM}"));
    let warnings: Vec<_> = compilation
        .warnings
        .iter()
        .map(|w| (w.column, &w.message[..]))
        .collect();
    assert_eq!(
        warnings,
        [
            (8, "the option XREF is not provided"),
            (13, "STACK is not a compiler option")
        ]
    );
    assert_eq!(
        error_numbers(&compile(&format!("$ INCLUDE\n{PROGRAM}"))),
        [601]
    );
    assert_eq!(
        error_numbers(&compile(&format!("$$ A LIBRARY\n{PROGRAM}"))),
        [501]
    );
}

#[test]
fn a_dollar_in_column_2_is_an_option_except_in_a_comment() {
    assert_eq!(
        error_numbers(&compile("BEGIN\n $ SET OMIT\nWRONG\n $ POP OMIT\nEND.")),
        []
    );
    assert_eq!(error_numbers(&compile("BEGIN COMMENT\n $ TAPE;\nEND.")), []);
}

#[test]
fn omit_and_void_leave_cards_out() {
    let omitted = |setting| {
        let deck =
            format!("$ {setting} MINE\nBEGIN\n$ SET OMIT = NOT MINE\nWRONG\n$ POP OMIT\nEND.");
        error_numbers(&compile(&deck))
    };
    assert_eq!((omitted("RESET"), omitted("SET")), (vec![], vec![100]));
    let deck = format!(
        "BEGIN\n$VOID 300\n{:72}00000200\n{:72}00000300",
        "WRONG", "END."
    );
    assert_eq!(compile(&deck).errors, []);
}

#[test]
fn the_code_file_describes_the_files_and_places_find_their_cards() {
    let compilation =
        compile("BEGIN\nFILE OUT RESULTS 4 \"A\" \"B\" (2,15);\nWRITE(RESULTS)\nEND.");
    let file = CodeFile::parse(&compilation.code.unwrap())
        .unwrap()
        .files
        .remove(0);
    let names = [&file.multi_file_id[..], &file.file_id, &file.internal_name].map(crate::decode);
    assert_eq!(
        (file.kind, names),
        (4, ["A      ", "B      ", "RESULTS"].map(String::from))
    );
    let in_block = compilation.places.iter().filter(|place| place.segment == 2);
    assert_eq!(
        in_block.map(|place| place.card).collect::<Vec<_>>(),
        [0, 1, 2, 3]
    );
}
