//! The utility functions (section 3).

use super::*;

const FILL: &str = "≥≥≥CLDK00000010000010240C\n≥≥≥CLDK00000110000012240D\n";
const WIPE: &str = "≥≥≥CLDK00000010000012240\n";

fn assert_filled(run: &Run, first: u64) {
    let firsts: String = (first..first + 12)
        .map(|address| run.segment(address).remove(239))
        .collect();
    assert_eq!(firsts, "CCCCCCCCCCDD");
}

#[test]
fn prme_shows_the_tables_of_figure_3_1() {
    let run = run("≥≥≥PRME0088").succeeds().says(&["MEM PRINTED"]);
    let run = run.prints(&[
        "ADRS  INST/DATA       ADRS",
        "\n000        0007500    010",
        "030         090971",
        "290   1 0 1 123456",
        "350         ≥≥≥PRM    360   E0088",
        "\n850 ",
    ]);
    assert!(run.printer().trim_end().ends_with("880"));
}

#[test]
fn dtdk_copies_and_prdk_prints() {
    let run = run(&format!(
        "{FILL}≥≥≥DTDK000000100000120000101240\n≥≥≥PRDK00001100000111240"
    ))
    .succeeds();
    assert_filled(&run, 101);
    let (c, d) = ("C".repeat(120), "D".repeat(120));
    run.prints(&[
        "DISK ADRS   0123456789",
        &format!("0000110     {c}\n            {c}\n0000111     {d}\n"),
    ]);
}

#[test]
fn cldk_asks_before_it_writes_group_marks_and_checks_its_area() {
    let cleared = run("≥≥≥CLDK00000010000001240←").succeeds().says(&["YES"]);
    assert_eq!(cleared.segment(1), "←".repeat(240));
    run("≥≥≥CLDK00000020000001240A").blames("CLDK", 15);
    run("≥≥≥CLDK00000010000001241A").blames("CLDK", 22);
}

#[test]
fn dtsj_and_tdsj_make_a_round_trip() {
    let dump = format!("{FILL}≥≥≥DTSJ00000010000012\n{WIPE}");
    let same = run(&format!("{dump}≥≥≥TDSJ00000010000012")).succeeds();
    assert_filled(&same, 1);
    assert_eq!(
        same.records("DUMP")[..2],
        ["00000010000012".to_owned(), "C".repeat(240)]
    );
    let moved = format!("{dump}≥≥≥TDSJ00000510000062");
    assert_filled(
        &run_typing(&moved, &["YES"]).says(&["TAPE LABEL IS 00000010000012"]),
        51,
    );
    assert_eq!(run_typing(&moved, &["NO"]).segment(51), "0".repeat(240));
}

#[test]
fn dttr_and_ttdr_make_a_round_trip() {
    let deck = format!("{FILL}≥≥≥DTTR\n{WIPE}≥≥≥TTDR");
    assert!(
        run(&deck).system.waiting_for()[0].starts_with("DTTR asks ENTER SEGMENT ADDRESS; --type")
    );
    let run = run_typing(&deck, &["00000010000012"])
        .succeeds()
        .says(&["TAPE LABEL IS 00000010000012\nCONTINUE"]);
    assert_filled(&run, 1);
    assert_eq!(run.records("DUMP")[1], format!("0{}", "C".repeat(2400)));
}

#[test]
fn dddl_dumps_a_module_and_reloads_parts() {
    let small = Some(simrun_peripherals::Disk::new(240, 8_000));
    let setup = Setup {
        disk: small,
        ..setup(&format!("{FILL}≥≥≥DDDL\n{WIPE}≥≥≥DDDL"))
    };
    let run = drive(
        setup,
        &[
            "DUMP",
            "00",
            "LOAD",
            "00000020000002",
            "YES",
            "00000120000012",
            "NO",
        ],
    )
    .succeeds();
    let run = run.says(&["0008000 SEGMENTS VERIFIED"]);
    assert_eq!(
        [1, 2, 11, 12].map(|address| run.segment(address).remove(0)),
        [' ', 'C', ' ', 'D']
    );
}

#[test]
fn dccn_and_cdcn_make_a_round_trip_in_sequence() {
    let punched = run(&format!("{FILL}≥≥≥DCCN00000010000012"))
        .succeeds()
        .punched();
    let mut cards: Vec<_> = punched.lines().collect();
    assert_eq!((cards.len(), &cards[8][72..]), (84, "00000022"));
    assert_filled(
        &run(&format!("≥≥≥CDCN00002010000212\n{punched}")).succeeds(),
        201,
    );
    cards.swap(80, 81);
    let refused = run(&format!("≥≥≥CDCN00002010000212\n{}", cards.join("\n")))
        .says(&["CD SEQ ERR"])
        .blames("00000125", 73);
    assert_eq!(refused.segment(201), "0".repeat(240));
}

#[test]
fn dcwr_changes_a_word_that_the_operator_confirms() {
    let typed = [
        "0000001",
        "01",
        "NO",
        "YES",
        "0000001",
        "19",
        "YES",
        "TWELVE CHARS",
        "NO",
    ];
    let run = run_typing(&format!("{FILL}≥≥≥DCWR"), &typed).succeeds().says(&[
        "ENTER SEGMENT ADDRESS\n0000001\nENTER WORD NUMBER\n01\nOLD WORD IS CCCCCCCCCCCC IS THIS CORRECT\nNO\nMORE CHANGES\n",
        "ENTER NEW WORD\n",
    ]);
    assert_eq!(run.segment(1), "C".repeat(228) + "TWELVE CHARS");
}

#[test]
fn card_and_tape_copy_print_and_punch() {
    let run = run("≥≥≥CARDP\nPRINTED\n≥≥≥CARDC\nPUNCHED\n≥≥≥CARDT\nONE\nSHORT≥←CUT\n≥≥≥ EOF\n≥≥≥TAPET\n≥≥≥TAPEP").succeeds();
    assert_eq!(run.records("COPY"), ["ONE", "SHORT≥", "MARK"]);
    assert_eq!(
        (run.printer().trim(), run.punched().as_str()),
        ("PRINTED", "PUNCHED\nONE\nSHORT≥\n")
    );
}

#[test]
fn prtb_obeys_the_order_in_each_record() {
    let run = run("≥≥≥CARDT\nA20FIRST\nA01SECOND\nA10THIRD\n≥≥≥PRTB").succeeds();
    let pages: Vec<_> = run
        .output
        .paper
        .pages()
        .map(|page| page.trim().to_owned())
        .collect();
    assert_eq!(pages, ["FIRST\n\nSECOND", "THIRD"]);
}

#[test]
fn tutl_tells_bcl_from_binary() {
    run("≥≥≥CARDT\nONE\n≥≥≥TUTL").succeeds().prints(&[
        " 001  ONE ",
        "B.C.L.",
        "RECORD NUMBER 01",
        "TAPE MARK",
    ]);
    run(&format!("{FILL}≥≥≥DTSJ00000010000001\n≥≥≥TUTL"))
        .succeeds()
        .prints(&["BINARY", " 201  CCC", "RECORD NUMBER 02"]);
}

#[test]
fn bttr_joins_reels_of_one_record_length() {
    let second = Reel {
        name: "REEL2".to_owned(),
        ..run("≥≥≥CARDT\nTWO").reel("CARDS")
    };
    let setup = Setup {
        reels: vec![second],
        ..setup("≥≥≥CARDT\nONE\n≥≥≥BTTR")
    };
    assert_eq!(
        drive(setup.clone(), &["2", "0080"])
            .succeeds()
            .records("COPY"),
        ["ONE", "TWO", "MARK"]
    );
    drive(setup, &["1", "0081"]).says(&["INVALID PARAMETER"]);
}

#[test]
fn a_missing_reel_is_asked_for_with_its_flag() {
    let wants = run("≥≥≥TUTL").system.waiting_for();
    assert_eq!(
        wants,
        ["TUTL wants a reel to read on unit 1; --tape INPUT=FILE or --tape MT1=FILE gives it"]
    );
}

#[test]
fn a_long_dump_goes_on_to_a_second_reel() {
    let (area, last) = ("00100000039999", "00399990039999");
    let deck = format!("≥≥≥CLDK{last}240Z\n≥≥≥DTSJ{area}\n≥≥≥CLDK{last}240A\n≥≥≥TDSJ{area}");
    let run = run(&deck)
        .succeeds()
        .says(&["MOUNT WORK TP U1\nMOUNT DUMP2 ON 1", "MOUNT DUMP2 TP U1"]);
    assert_eq!(run.segment(39_999), "Z".repeat(240));
}
