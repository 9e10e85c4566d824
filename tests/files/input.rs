//! Decks and job files as people have them.

use crate::support::{Folder, job};

/// An example for each machine. Those of the IBM machines end in data or count their cards.
const EXAMPLES: [&str; 5] = [
    "b5500/roots",
    "ibm7090/plot",
    "ibm7030/pi",
    "b500/first",
    "ge635/catalog",
];

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

#[test]
fn a_deck_gives_the_same_listing_however_it_was_saved() {
    let folder = Folder::new();
    for example in EXAMPLES {
        let clean = folder.run(&format!("examples {example}")).stdout;
        let listing = folder.run(&format!("--example {example}")).stdout;
        let typeset = clean
            .replace(' ', "\u{a0}")
            .replace('-', "–")
            .replace('"', "”")
            .replace('\'', "’");
        let stand_ins = clean.replace('←', "~").replace('×', "|").replace('≥', "}");
        for saved in [
            utf16(&format!("\n \n{typeset}\n\n").replace('\n', "\r\n")),
            format!(
                "{}\u{1a}",
                stand_ins.trim_end().to_lowercase().replace('\n', "\r")
            )
            .into(),
        ] {
            folder.write("saved.cards", saved);
            assert_eq!(
                folder.run("saved.cards").ends(0, "").stdout,
                listing,
                "{example}"
            );
        }
    }
}

#[test]
fn blank_lines_that_may_be_data_are_noted_and_can_be_kept() {
    let folder = Folder::new();
    let deck = folder.run("examples ibm7030/pi").stdout;
    folder.write("pi.cards", &deck);
    folder.write("blank.cards", format!("{deck}\n"));
    folder.write("raw.cards", format!("{deck}~raw0000\n"));
    folder.write("data.cards", "\n");
    let dropped = folder
        .run("blank.cards")
        .ends(0, "--keep-blank-cards")
        .stdout;
    let kept = folder.run("blank.cards --keep-blank-cards").stdout;
    assert_eq!(
        kept.lines()
            .filter(|line| line.contains(" 0 TERMS"))
            .count(),
        1
    );
    assert_ne!(dropped, kept);
    assert_eq!(folder.run("raw.cards").stdout, kept);
    assert_eq!(folder.run("pi.cards data.cards").stdout, kept);
    folder.write("ended.cards", folder.read("a.cards") + "\n");
    assert!(!folder.run("ended.cards").stderr.contains("blank"));
}

#[test]
fn tabs_reach_the_fields_of_each_assembler() {
    let folder = Folder::new();
    for (example, fields) in [
        ("ibm7090/hello", &[7][..]),
        ("ge635/hello", &[7, 15]),
        ("ibm7030/hello", &[9]),
        ("b500/first", &[6, 12, 20, 32, 44, 56]),
    ] {
        let tabbed = |line: &str| {
            let mut line = line.to_owned();
            for &start in fields.iter().rev() {
                let blanks = line
                    .get(..start)
                    .map_or(0, |head| head.len() - head.trim_end().len());
                let previous = fields.iter().rfind(|&&field| field < start).unwrap_or(&0);
                if blanks > 0 {
                    line.replace_range(start - blanks.min(start - previous)..start, "\t");
                }
            }
            line + "\n"
        };
        let clean = folder.run(&format!("examples {example}")).stdout;
        folder.write("tabs.cards", String::from_iter(clean.lines().map(tabbed)));
        let listing = folder
            .run("tabs.cards")
            .ends(0, "tabs move to columns")
            .stdout;
        assert_eq!(listing, folder.run(&format!("--example {example}")).stdout);
    }
    folder.write("tab.txt", "A\tB\tC");
    let run = folder.run("deck convert tab.txt -m 7090 --tab-stops 9");
    assert_eq!((&*run.stdout, &*run.stderr), ("A       B       C\n", ""));
}

#[test]
fn an_ambiguous_deck_says_which_reading_was_taken() {
    let folder = Folder::new();
    folder.write("x.cards", job("WRITE(LINE, <I3>, 6 x 7)"));
    folder
        .run("x.cards")
        .ends(3, "x.cards: card 4, column 21: x is read as the letter X");
    let chosen = folder
        .run("x.cards --lower-x times")
        .ends(0, "EOJ")
        .prints(" 42");
    assert!(!chosen.stderr.contains("note"));
    folder.write("x.toml", "decks = 'x.cards'\nlower-x = 'times'");
    folder.run("x.toml").prints(" 42");

    folder.write("tilde.cards", folder.read("a.cards") + "~\n");
    folder
        .run("deck list tilde.cards")
        .ends(0, "--lone-tilde end-of-file")
        .prints("     7  BCD     ←");
    folder
        .run("deck list tilde.cards --lone-tilde end-of-file")
        .prints("     7  end-of-file signal");
    folder
        .run("tilde.cards --lone-tilde end-of-file")
        .ends(0, "EOJ")
        .prints("SUM ≠ 41");
}

#[test]
fn text_from_a_029_keypunch_stands_for_its_holes() {
    let folder = Folder::new();
    let clean = folder.run("examples ibm7090/roots").stdout;
    let as_029 = |typed| {
        "()+='"
            .find(typed)
            .map_or(typed, |at| char::from(b"%<&#@"[at]))
    };
    folder.write("029.cards", String::from_iter(clean.chars().map(as_029)));
    folder.write("029.toml", "decks = '029.cards'\nkeypunch = '029'");
    let listing = folder.run("--example ibm7090/roots").stdout;
    for arguments in ["029.cards --keypunch 029", "029.toml"] {
        assert_eq!(folder.run(arguments).ends(0, "").stdout, listing);
    }
    // On a B5500 the 026's parentheses are the holes of % and [.
    folder.write("026.cards", "?END (=)");
    folder
        .run("deck convert 026.cards --keypunch 026")
        .prints("?END %#[");
}

#[test]
fn a_file_that_cannot_run_here_is_told_where_it_can() {
    let folder = crate::samples::with_samples();
    folder.write("prose.cards", "DEAR SIR\n");
    folder.write("prime.f", "      END\n");
    folder.write("thesis.rtf", "{\\rtf1 words}");
    folder.write("raw.cards", "$JOB\n~raw123\n");
    for (arguments, message) in [
        ("-m b5500 ge635-read.cards", "try --machine ge635"),
        ("-m 7090 b5500-write.cards", "try --machine b5500"),
        ("-m ge635 b500-read.cards", "try --machine b500"),
        ("-m b500 ibm7030-read.cards", "try --machine ibm7030"),
        (
            "-m 7030 prose.cards",
            "prose.cards: card 1, column 1: no card is a control card",
        ),
        ("prime.f", "simrun deck wrap"),
        ("-m 7090 prime.f", "simrun deck wrap"),
        ("thesis.rtf", "save it as plain text"),
        ("b500.disk", "give it with --disk"),
        ("b5500.tap", "give it with --tape"),
        (
            "raw.cards",
            "card 2, column 1: ~raw takes four octal digits",
        ),
        ("--bare a.cards", "leave out --bare"),
        ("--bare b500-read.cards", "leave out --bare"),
        ("--bare -m 7090 prose.cards", "self-loading binary card"),
    ] {
        assert_eq!(folder.run(arguments).ends(2, message).stdout, "");
    }
    let mixed = folder.run("a.cards ge635-read.cards");
    assert!(
        mixed
            .stderr
            .contains("ge635-read.cards is a deck for ge635")
    );
}

#[test]
fn a_job_file_may_come_from_a_word_processor() {
    let folder = Folder::new();
    let keys = "decks\u{a0}= [“a.cards”]\rmax–pages = 9\rtype = ‘DT\u{a0}7/20/69’\r\u{1a}";
    folder.write("job.toml", utf16(keys));
    folder
        .run("job.toml")
        .ends(0, "> DT 7/20/69")
        .prints("SUM ≠ 41");
    folder.write("path.toml", "decks = \"my\\deck.cards\"");
    folder.run("path.toml").ends(2, "write a path with /");
}
