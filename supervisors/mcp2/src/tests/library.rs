//! Add tapes, the two libraries and the system tape (section 4).

use super::programs::*;
use super::*;

const TAPE_LIBRARY: &str = "≥≥≥PADRB\n≥≥≥STTF\n≥≥≥PLTM\n";

fn object(ident: &str) -> String {
    run(&format!(
        "≥≥≥ASOPC1\n{}",
        source(ident, " P", &greeter_body(ident))
    ))
    .punched()
}

fn with_counts(deck: &str, counts: &str) -> String {
    let mut characters: Vec<_> = deck.chars().collect();
    characters.splice(30..36, counts.chars());
    characters.into_iter().collect()
}

#[test]
fn programs_land_where_figure_4_2_shows() {
    let blocks = [12, 14, 16, 14, 8, 7, 7, 7];
    let deck = |(blocks, number)| {
        with_counts(
            &object(&format!("P{number}")),
            &format!("{blocks:02}{blocks:04}"),
        )
    };
    let decks: String = blocks.into_iter().zip(1..).map(deck).collect();
    let run = run(&format!(
        "≥≥≥PADRC\n{decks}≥≥≥ EOF\n≥≥≥LPAT0080000009000\n≥≥≥LDONL"
    ))
    .succeeds();
    let addresses = [
        "0009016", "0009040", "0009068", "0009100", "0009128", "0009144", "0009158", "0009172",
    ];
    let listed = [
        &["LIBRARY LISTING AS OF-09-09-71"],
        &addresses[..],
        &["PROGRAM OVERLAYS."],
        &addresses,
    ]
    .concat();
    run.prints(&listed)
        .says(&["008 PROGRAMS 000 OVERLAYS", "LIBRARY 0009000 TO 0009185"]);
}

#[test]
fn padr_lists_as_figure_4_1_does() {
    let run = run(&format!("{}≥≥≥PADRB", card_to_tape())).succeeds();
    let run = run.prints(&[
        "PROGRAM IDENTIFICATION: OP3T1, AS OF 09-09-71",
        "CALL     00        ≥≥≥PADDOP3T1   RN1     1",
        "0001     20        +BEGOP3T1A50",
        "+#0C1    840   +D2T1    +00   7L6866450366",
        "703A56OPN019   702A6608 270   7K3A80330363   B10866C1",
        "FILLED WITH BLANKS TO COMPLETE THE BLOCK",
    ]);
    let blocks = run.reel("ADD").tape;
    let is_full =
        |block: &Block| matches!(block, Block::Record(record) if record.characters().len() == 480);
    assert!(blocks.blocks().split_last().unwrap().1.iter().all(is_full));
}

#[test]
fn a_bad_deck_changes_nothing() {
    let library = run(&format!("{}{LOAD}", greeter("OLD")));
    let good = object("NEW");
    let mut swapped: Vec<_> = good.lines().collect();
    swapped.swap(1, 2);
    let cases = [
        (swapped.join("\n") + "\n", "CD SEQ ERR", 78),
        (with_counts(&good, "010002"), "BLK COUNT ERR", 33),
        (with_counts(&good, "000000"), "BLK COUNT ERR", 31),
        (good.replacen("PADDNEW", "PADDNOW", 1), "IDENT ERR", 8),
        (
            good.lines()
                .skip(1)
                .map(|card| format!("{card}\n"))
                .collect(),
            "CD SEQ ERR",
            78,
        ),
    ];
    for (deck, message, column) in cases {
        let after = library.then(&format!("≥≥≥PADRC\n{deck}≥≥≥ EOF\n≥≥≥LPAT001000U"));
        let after = after.says(&[message, "DIS - LPAT"]).blames("NEW", column);
        assert_eq!(after.output.disk, library.output.disk);
        assert!(after.system.waiting_for().is_empty());
    }
}

#[test]
fn a_padd_card_may_stand_in_front_of_a_deck() {
    let body = "|SLC||@800\n|CST|24|+BEGLOOSE820\n|SPO||*~20\n|BRU||@000\n|CST|3|HI←";
    let cards = run(&format!("≥≥≥ASOPC1\n{}", source("LOOSE", " P", body))).punched();
    run(&format!(
        "≥≥≥PADRC\n≥≥≥PADDLOOSEM\n{cards}≥≥≥LPAT001000U\n≥≥≥PADDLOOSE"
    ))
    .succeeds()
    .says(&["BEGIN RUN - LOOSE\nHI\n"]);
}

#[test]
fn the_disk_keeps_its_libraries_and_lpat_switches_between_them() {
    let first = run(&format!(
        "{}{LOAD}{}≥≥≥PADRB\n≥≥≥LPAT0010000030000",
        greeter("ONE"),
        greeter("TWO")
    ))
    .succeeds();
    let second = first.then("≥≥≥PADDTWO\n≥≥≥PADDONE\n≥≥≥LPAT0010000009000\n≥≥≥PADDONE");
    second.says(&[
        "BEGIN RUN - TWO",
        "ONE NOT IN LIBRARY",
        "IS THIS CORRECT\nYES\n",
        "CLEAR\n",
        "BEGIN RUN - ONE",
    ]);
    run(&format!("{}≥≥≥PADRB\n≥≥≥LPAT0010000007490", greeter("ONE")))
        .says(&["NO ROOM"])
        .blames("LPAT", 14);
}

#[test]
fn cpat_loads_a_collector_tape() {
    let reels = vec![Reel {
        name: "COLLECTOR".to_owned(),
        ..run(&greeter("COB")).reel("AUTOLOAD")
    }];
    drive(
        Setup {
            reels,
            ..setup("≥≥≥CPAT001000U\n≥≥≥PADDCOB")
        },
        &[],
    )
    .succeeds()
    .says(&["END OF JOB - CPAT\nBEGIN RUN - COB\nGREETINGS"]);
}

#[test]
fn both_correctors_insist_on_the_old_word() {
    let correction =
        |old| format!("≥≥≥WCORHELLO000104  {old:12}  CORRECTED←\n≥≥≥ EOF\n≥≥≥PADDHELLO\n");
    for (library, call) in [(LOAD, "≥≥≥DWCRC"), (TAPE_LIBRARY, "≥≥≥TWCRC")] {
        let deck = format!(
            "{}{library}{call}\n{}{call}\n{}",
            greeter("HELLO"),
            correction("GREETING←"),
            correction("GREETINGS←")
        );
        let run = run(&deck)
            .says(&["HELLO OLD WORD NOT EQUAL", "\nGREETINGS\n", "\nCORRECTED\n"])
            .blames("WCOR", 21);
        run.prints(&["NOT CHANGED - OLD WORD NOT EQUAL", "CORRECTED←    CHANGED"]);
    }
}

#[test]
fn dwcr_changes_the_call_record_from_the_spo() {
    let typed = [
        "≥≥≥WCORHELLOCALL00  0009016HELLO  0009016HOWDY",
        "≥≥≥WCORHOWDY000200",
        "≥≥≥ EOF",
        "≥≥≥PADDHOWDY",
    ];
    run_typing(&format!("{}{LOAD}≥≥≥DWCRS", greeter("HELLO")), &typed)
        .says(&["HOWDY INVALID BLOCK NUMBER", "BEGIN RUN - HOWDY"]);
}

#[test]
fn dpdl_deletes_and_makes_a_back_up_that_lpat_reloads() {
    let programs = greeter("ONE") + &greeter("TWO");
    let deck = format!(
        "{programs}{LOAD}≥≥≥DPDLC\n≥≥≥PDELONE\n≥≥≥ EOF\n≥≥≥PADDONE\n≥≥≥LPAT0010000009000\n≥≥≥LDPLC\n≥≥≥LDSKALLPG\n≥≥≥ EOF"
    );
    let run =
        run(&deck).says(&["001 PROGRAMS 000 OVERLAYS\nEND OF JOB - DPDL\nONE NOT IN LIBRARY"]);
    assert!(
        !run.prints(&["0009016TWO", "GREETINGS←"])
            .printer()
            .contains("0009016ONE")
    );
}

#[test]
fn the_tape_library_is_merged_listed_and_thinned() {
    let first = greeter("BAKER") + &greeter("DOG") + TAPE_LIBRARY;
    let second = greeter("ABLE") + "≥≥≥PADRB\n≥≥≥PLTM\n";
    let upkeep = "≥≥≥DPTLC\n≥≥≥PDELBAKER\n≥≥≥PDELABLE\n≥≥≥LTON\n≥≥≥LLTPC\n≥≥≥LTAPDOG\n≥≥≥ EOF\n≥≥≥PADDABLE\n≥≥≥PADDBAKER";
    let run = run(&format!("{first}{second}{upkeep}")).says(&[
        "003 PROGRAMS",
        "ABLE OUT OF SEQUENCE",
        "BEGIN RUN - ABLE",
        "BAKER NOT IN LIBRARY",
    ]);
    run.prints(&[
        "PROGRAMS DELETED\n\n≥≥≥PADDBAKER",
        "EOJF\n",
        "PROGRAM OVERLAYS.\nABLE\nDOG\n",
        "IDENTIFICATION: DOG",
    ]);
    super::run(&format!(
        "{}{}{TAPE_LIBRARY}",
        greeter("ZEBRA"),
        greeter("ABLE")
    ))
    .says(&["ABLE OUT OF SEQUENCE"]);
}

#[test]
fn dupl_makes_a_tape_that_another_run_can_use() {
    let copy = run(&format!("{}{TAPE_LIBRARY}≥≥≥DUPL", greeter("KEPT")))
        .succeeds()
        .reel("COPY");
    let reels = vec![Reel {
        name: "MT6".to_owned(),
        ring: false,
        ..copy
    }];
    drive(
        Setup {
            reels,
            ..setup("≥≥≥STTF\n≥≥≥PADDKEPT")
        },
        &[],
    )
    .succeeds()
    .says(&["GREETINGS"]);
}

#[test]
fn delf_and_addr_shape_the_disk_system_that_ldop_loads() {
    let function = |name: &str, place| {
        let body = format!(
            "|SLC||@{place}\n|CST|12|+≥OVR≥{name}01\n|SPO||TEXT\n|BRU||@000\nTEXT|CST|11|IN-HOUSE {}←",
            &name[3..]
        );
        format!("≥≥≥ASOPC1\n{}", source(name, " P", &body))
    };
    let functions = function("OURA", 400) + &function("OURS", 800);
    let upkeep = "≥≥≥STTF\n≥≥≥ADDR\n≥≥≥DELFC\nTUTL\nOPNF\n≥≥≥ EOF\n≥≥≥LDOP9990007500\n≥≥≥STDJ0007500\n≥≥≥TUTL\n";
    let deck = format!(
        "{functions}{}{upkeep}{LOAD}≥≥≥PADDMIX",
        waiter("MIX", 1, "")
    );
    run_typing(&deck, &["≥≥≥OURA", "≥≥≥OURS", "≥≥≥AXCEMIX"]).says(&[
        "OPNF NOT DELETED",
        "FUNCTIONS LOADED",
        "DISK EXEC LOADED",
        "INVALID CALL",
        "IN-HOUSE A\n",
        "IN-HOUSE S\n",
        "EOP - MIX",
    ]);
}
