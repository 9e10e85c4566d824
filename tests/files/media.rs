//! `simrun deck` and `simrun tape`.

use std::fs;

use crate::support::{Folder, finish};

const MIXED: &str = "$JOB\nTEXT (1)\n~raw00050001\n";

#[test]
fn a_deck_runs_the_same_in_every_format() {
    let folder = Folder::new();
    for file in ["a.bin", "a.cbn"] {
        folder
            .run(&format!("deck convert a.cards {file}"))
            .ends(0, "");
        assert_eq!(fs::read(folder.path(file)).unwrap().len(), 6 * 160);
        folder.run(file).ends(0, "EOJ").prints("SUM ≠ 41");
        assert_eq!(
            folder.run(&format!("deck convert {file}")).stdout,
            folder.read("a.cards")
        );
    }
}

#[test]
fn decks_are_listed_joined_and_cut() {
    let folder = Folder::new();
    folder.write("m.cards", MIXED);
    let list = folder
        .run("deck list m.cards --holes")
        .prints("text deck for ibm7090: 3 cards");
    let list = list
        .prints("     2  BCD     TEXT (1)")
        .prints("     3  binary  00050001");
    list.prints(&format!("             9  ##{}", ".".repeat(78)));
    folder.run("deck build two.cbn m.cards m.cards").ends(0, "");
    assert_eq!(folder.run("deck extract two.cbn --cards 4-").stdout, MIXED);
    folder
        .run("deck extract two.cbn --cards 7")
        .ends(2, "only 6 cards");
    folder.write("signal.cards", "$JOB\n~\n");
    folder
        .run("deck convert signal.cards s.bin")
        .ends(2, "end-of-file signal");
}

#[test]
fn the_card_codes_are_printed() {
    let folder = Folder::new();
    folder
        .run("deck codes -m b5500")
        .prints("←      12-8-7   37    77    ~ _");
    folder
        .run("deck codes 7090")
        .prints("(      0-8-4    74    34    %");
    folder
        .run("deck codes --keypunch 029")
        .prints("(      12-8-5");
}

#[test]
fn a_built_tape_is_listed_converted_and_extracted() {
    let folder = Folder::new();
    let long_line = format!("{}\n", "LINE ".repeat(24).trim_end());
    folder.write("m.cards", MIXED);
    folder.write("words.bin", [0o21, 0o22, 0, 0, 0, 1]);
    folder.write("long.txt", &long_line);
    folder
        .run("tape build t.tap m.cards long.txt")
        .ends(2, "column 81");
    folder
        .run("tape build t.tap m.cards words.bin long.txt --length 120")
        .ends(0, "");
    folder.run("tape convert t.tap t.bcd").ends(0, "");
    folder
        .run("tape list t.bcd")
        .prints("P7B image: 5 records, 4 tape marks; characters as on ibm7090")
        .prints("file 1: 2 BCD records of 120 frames, 1 binary record of 160 frames")
        .prints("     2  BCD       120  TEXT (1)")
        .prints(&format!(
            "     1  binary      6  {:52} AB0001",
            "212200000001"
        ));
    folder.run("tape extract t.bcd out").ends(0, "");
    assert_eq!(folder.read("out/file001.cards"), MIXED);
    assert_eq!(folder.read("out/file002.bin"), folder.read("words.bin"));
    assert_eq!(folder.read("out/file003.txt"), long_line);
}

#[test]
fn a_program_reads_a_built_tape() {
    let folder = Folder::new();
    let deck = folder.run("examples ibm7090/tapes").stdout;
    folder.write("read.cards", &deck[deck.rfind("$JOB").unwrap()..]);
    folder.write("names.txt", "delta 10\n");
    folder
        .run("tape build names.tap names.txt --length 84")
        .ends(0, "");
    folder
        .run("read.cards --tape NAMES=names.tap")
        .ends(0, "")
        .prints("     DELTA 10");
}

#[test]
fn the_records_on_both_sides_of_damage_are_read() {
    let folder = Folder::new();
    folder.write("lines.txt", "ONE\nTWO\nTHREE\n");
    folder.run("tape build t.tap lines.txt").ends(0, "");
    let mut bytes = fs::read(folder.path("t.tap")).unwrap();
    bytes[88] = 99;
    folder.write("t.tap", bytes);
    let list = folder.run("tape list t.tap").ends(0, "damaged at byte 88");
    let list = list
        .prints("     1  BCD        80  ONE")
        .prints("     3  BCD        80  THREE");
    assert!(list.stdout.contains("     2  error"));
}

#[test]
fn no_subcommand_overwrites_a_file() {
    let folder = crate::samples::with_samples();
    folder.write("p.f", "      END\n");
    let files = [
        "thesis",
        "out/file001.bin",
        "out/FIRST.bin",
        "out/b5500.cards",
    ];
    files.iter().for_each(|file| folder.write(file, "MINE"));
    for arguments in [
        "deck convert a.cards thesis",
        "deck build a.cards a.cards a.cards",
        "tape build thesis p.f",
        "tape convert b5500.tap thesis",
        "tape extract b5500.tap out",
        "disk build thesis -m b500",
        "disk extract b500.disk out",
        "compare p.f --decks out",
    ] {
        folder.run(arguments).ends(2, "is not overwritten");
    }
    folder
        .run("disk add thesis A/B=p.f")
        .ends(2, "not a simrun disk image");
    assert_eq!(files.map(|file| folder.read(file)), ["MINE"; 4]);
}

#[test]
fn a_closed_pipe_is_no_error_in_any_subcommand() {
    let folder = crate::samples::with_samples();
    for arguments in [
        "deck list a.cards",
        "deck convert a.cards",
        "deck codes",
        "tape list b5500.tap",
        "disk list ge635.disk",
        "disk extract ge635.disk -",
        "examples",
        "machines",
        "explain DST",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = finish(folder.command(arguments).stdout(writer));
        assert!(
            run.code == 0 && !run.stderr.contains("error"),
            "{arguments}"
        );
    }
}
