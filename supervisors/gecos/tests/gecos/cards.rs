//! Control cards (chapter 5), and the messages that delete a job (appendix B).

use simrun_peripherals::Card;

use super::*;

const GREETING: &str = "CALL PRINT(OUT,TEXT,1)\nMME GEFINI\nFILCB OUT,P*\nTEXT: BCI 1,HOWDY";

fn with_cards(before: &str, cards: &[Card], after: &str) -> Run {
    let cards = [
        punch(before),
        cards.iter().cloned().map(Feed::Card).collect(),
        punch(after),
    ]
    .concat();
    Run::of(Setup::new(cards, GE635.date))
}

#[test]
fn each_input_error_deletes_its_job_and_no_other() {
    let cases = [
        ("", "J0 JOB DELETED NO ACTIVITY"),
        ("$ GMAP LIST", "J5 JOB DELETED INVALID OPTION $ CARD #03"),
        ("$ PRODUCT", "J1"),
        ("$ PRODUCT PAY1", "M8"),
        ("$ EXECUTE\n$ DATA", "J2"),
        ("$ EXECUTE\n$ INCODE EBCDIC", "J3"),
        ("$ EXECUTE\n$ SYSOUT 00", "J4"),
        (
            "$ EXECUTE\n$ TAPE ,X1D",
            "J6 JOB DELETED NO FILE CODE $ CARD #04",
        ),
        ("$ EXECUTE\n$ PERM AB", "J6 JOB DELETED NO FILE NAME"),
        ("$ EXECUTE\n$ PRINT AB,PRZR", "J6 JOB DELETED NO SUCH NAME"),
        ("$ EXECUTE\n$ DISC AB,X63R", "J6"),
        ("$ EXECUTE\n$ DISC AB,X1R,0L", "A4 JOB DELETED FILE SIZE"),
        ("$ EXECUTE\n$ NTAPE U1,A", "J8"),
        ("$ EXECUTE\n$ NTAPE U1,A,9", "A2 JOB DELETED NTAPE EXCESS"),
        (
            "$ EXECUTE\n$ NTAPE U1,A,8\n$ TAPE AB",
            "A2 JOB DELETED ALLOCATION IMPOSSIBLE-TAPE",
        ),
        ("$ EXECUTE\n$ LIMITS 1,200K", "AM JOB DELETED CORE DROUTH"),
        ("$ EXECUTE\n$ LIMITS 1,0", "JK"),
        ("$ EXECUTE\n$ REMOTE AB", "JL"),
        ("$ EXECUTE\n$ OPTION MAP", "AD"),
        ("$ EXECUTE\n$ ENDCOPY", "AD"),
        ("$ EXECUTE\n$ IF 36,A", "AD"),
        ("$ TAPE AB\n$ EXECUTE", "AD"),
        (">$ GMAP", "AD"),
        (">STRAY\n$ UTILITY", "AD"),
        ("$ NONESUCH", "AD"),
    ];
    let lacking = [
        "ALGOL", "COBOL", "IDS", "JOVIAL", "44SIM", "94SIM", "1401SIM", "225SIM", "EXTEND",
    ];
    let lacking = lacking.map(|name| (format!("$ {name}"), "JOB DELETED NOT PROVIDED"));
    for (cards, message) in cases
        .map(|case| (case.0.to_owned(), case.1))
        .into_iter()
        .chain(lacking)
    {
        let run = run(&(job("BAD", &cards) + &job("GOOD", "$ UTILITY")));
        run.ends(&[message, "OK"]).prints(message);
        assert!(
            run.system.journal().diagnostics()[0].1.text.is_some(),
            "{cards}"
        );
    }
}

#[test]
fn a_card_for_a_device_that_is_not_installed_deletes_the_job() {
    let installation = toml::toml! { nine-track-tapes = 0 };
    Run::of(Setup {
        installation,
        ..setup(&job("A", "$ UTILITY\n$ TAPE9 AB"))
    })
    .ends(&["A4 JOB DELETED NO DEVICE"]);
}

#[test]
fn a_job_needs_a_snumb_of_its_own_and_an_ident() {
    run("$ SNUMB A\n$ UTILITY\n$ ENDJOB").ends(&["J0 JOB DELETED NEED $ IDENT $ CARD #02"]);
    run(&job("00000", "$ UTILITY")).ends(&["JOB DELETED NEED $ SNUMB"]);
    let held = job("A,0", "$ UTILITY");
    run(&held.repeat(2))
        .then_type("URGC A 5")
        .ends(&["OK", "JOB DELETED DUPL. SNUMB"]);
}

#[test]
fn adjacent_assemblies_are_one_activity_and_their_decks_run_again() {
    let main = "$ GMAP NLSTOU\nSYMDEF START\nSYMREF SUB\nSTART: TRA SUB\nEND";
    let first = run(&job(
        "A",
        &format!(
            "{main}\n$ GMAP NLSTOU\nSYMDEF SUB\nSUB: NULL\n{GREETING}\nEND\n$ EXECUTE\n$ LIMITS 5,20000,4000"
        ),
    ));
    first.ends(&["OK"]).prints("\nHOWDY").prints("MEMORY  26K");
    assert_eq!(first.activities(), ["GMAP", "GELOAD"]);
    let again = with_cards(
        "$ SNUMB B\n$ IDENT 1",
        &first.output.punched,
        "$ EXECUTE\n$ ENDJOB",
    );
    assert_eq!(
        again.ends(&["OK"]).prints("\nHOWDY").activities(),
        ["GELOAD"]
    );
}

#[test]
fn user_switches_steer_later_activities_and_options_do_not_last() {
    let setter = execution("LDQ =O400000,DL\nMME GESETS\nSHOW\nMME GEFINI", "ON1,ON6");
    let reader = execution(
        "LDQ 0,DL\nMME GESETS\nSHOW\nMME GEFINI",
        "\n$ WHEN 18,NO\n$ TAPE AB,X1D,,999\n$ NO:\n$ WHEN 19+/18,NONE\n$ DISC CD\n$ NONE:",
    );
    let run = run(&job(
        "A",
        &format!("{setter}$ IF 18*/6,ON\n$ FILSYS\n$ ON:\n{reader}$ GOTO ENDJOB\n$ UTILITY"),
    ));
    run.ends(&["OK"]).prints("  CD R DISC");
    assert_eq!(run.activities(), ["GMAP", "GELOAD", "GMAP", "GELOAD"]);
    assert_eq!(
        [run.shown()[0].1, run.shown()[1].1],
        [0o014100_400000, 0o010000_400000]
    );
}

#[test]
fn a_true_if_abort_lets_executions_run_again() {
    let run = run(&job(
        "A",
        &format!(
            "{}$ IF ABORT,FIX\n$ FILSYS\n$ FIX:\n$ UTILITY",
            execution("DRL", "")
        ),
    ));
    assert_eq!(run.ends(&["F3"]).activities(), ["GMAP", "GELOAD", "UTILIT"]);
}

#[test]
fn nxec_drops_the_execution_after_errors() {
    let decks = |option| {
        format!(
            "$ GMAP {option}\nLDA NOWHERE\nEND\n{}",
            execution("MME GEFINI", "")
        )
    };
    assert_eq!(
        run(&job("A", &decks("NXEC")))
            .ends(&["1 ERROR"])
            .activities(),
        ["GMAP"]
    );
    assert_eq!(
        run(&job("A", &decks("NDECK"))).activities(),
        ["GMAP", "GELOAD"]
    );
}

const COUNTER: &str =
    "SYMDEF START\nSTART: LDA 1,DL\nADA 2,DL\nADA 4,DL\nADA 8,DL\nADA 16,DL\nSHOW\nMME GEFINI\nEND";

#[test]
fn alters_insert_before_a_card_and_replace_a_range() {
    let alters = "$ UPDATE LIST\n$ ALTER 3,5\n$ ALTER 6\nALS 6";
    let run = run(&job(
        "A",
        &format!("$ GMAP\n{COUNTER}\n{alters}\n$ EXECUTE"),
    ));
    assert_eq!(run.ends(&["OK"]).shown()[0].0, (1 << 6) + 16);
}

#[test]
fn alters_out_of_order_are_errors() {
    let run = run(&job(
        "A",
        &format!("$ GMAP\n{COUNTER}\n$ UPDATE\n$ ALTER 5,5\n$ ALTER 3,3"),
    ));
    run.ends(&["1 ERROR"]).prints("ALTER FILE ERROR");
}

#[test]
fn a_compressed_deck_assembles_as_its_source_did() {
    let source = format!(">*{:>60} AND  SO ON\n{COUNTER}", "FAR");
    let plain = run(&job("A", &format!("$ GMAP\n{source}")));
    let compressed = run(&job("A", &format!("$ GMAP COMDK,NDECK\n{source}")))
        .output
        .punched;
    assert_eq!(compressed.len(), 2);
    let again = with_cards("$ SNUMB A\n$ IDENT 1\n$ GMAP", &compressed, "$ ENDJOB");
    assert_eq!(again.ends(&["OK"]).output.punched, plain.output.punched);
    assert_eq!(
        again.output.paper.pages().nth(1),
        plain.output.paper.pages().nth(1)
    );
    with_cards("$ SNUMB A\n$ IDENT 1\n$ GMAP", &compressed[1..], "$ ENDJOB").ends(&["01"]);
}

#[test]
fn ntape_counts_file_codes_up() {
    let run = run(&job("A", "$ UTILITY\n$ NTAPE U1,A,3"));
    run.prints("U1 R TAPE")
        .prints("U2 R TAPE")
        .prints("U3 R TAPE");
}

#[test]
fn incode_lasts_to_the_next_control_card() {
    let run = run(&job(
        "A",
        "$ UTILITY\n$ DATA AB\n$ INCODE IBMF\n>X#%A&B]\n$ DATA CD\n>Y#%A&B]\n$ FUTIL AB,CD,DUMP/1F,1F/",
    ));
    run.prints("X=(A+B)").prints("Y#%A&B]");
}

#[test]
fn a_report_can_be_printed_on_special_paper() {
    let code = GREETING.replace("PRINT", "PUNCH");
    let run = run_program(
        &code,
        "\n$ COMMENT FIRST\n$ COMMENT CHEQUES NEXT\n$ REPORT 76,PR,CHEQUE,2",
    );
    assert!(
        run.ends(&["OK"])
            .prints("\nHOWDY")
            .output
            .punched
            .is_empty()
    );
    let console = run.console();
    assert!(console.contains("*FORM TEST PR1 CHEQUE 2-PLY\nREADY PR1"));
    assert!(console.contains("CHEQUES NEXT") && !console.contains("FIRST"));
}

#[test]
fn data_may_follow_any_card_of_an_execution() {
    let code = "CALL GET(IN,CARD,14)\nLDA CARD\nSHOW\nMME GEFINI\nFILCB IN,I*\nCARD: BSS 14";
    for card in [
        "$ FFILE AB,\n$ ETC NSTDLB",
        "$ COMMENT HELLO",
        "$ ABORT\n$ FUTIL I*,,DUMP/1F/",
    ] {
        let execution = execution(code, &format!("\n$ DISC AB\n{card}\n>123456"));
        let run = run(&job("A", &format!("$ OPTION FCB\n{execution}")));
        assert_eq!(run.ends(&["OK"]).shown()[0].0, 0o010203_040506);
    }
}

#[test]
fn a_card_for_the_load_button_is_punched_hole_for_hole() {
    let run = run(&job(
        "A",
        "$ GMAP\nABS\nFUL\nORG 128\nOCT 123456765432\nEND",
    ));
    let words = simrun_ge635::character::binary_words(&run.output.punched[0]);
    assert_eq!(words[0].bits(), 0o123456_765432);
}
