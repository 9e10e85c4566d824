//! `simrun console` on a pipe.

use crate::{Transcript, simrun};

const ASK: &str = "tests/debugging/decks/ask.cards";

fn console(arguments: &str, typed: &str) -> Transcript {
    let arguments = Vec::from_iter(["console"].into_iter().chain(arguments.split(' ')));
    simrun(&arguments, typed.as_bytes())
}

#[test]
fn with_nothing_typed_it_is_a_batch_run_at_any_pace() {
    for example in [
        "b5500/mix",
        "ibm7090/overlap",
        "ibm7030/overlap",
        "b500/mix",
        "ge635/mixture",
    ] {
        let batch = simrun(&["--example", example, "--json"], b"");
        for pace in ["", " --pace=2000"] {
            let run = console(&format!("--example {example} --json{pace}"), "");
            assert!(run.listing == batch.listing, "{example}{pace}");
            assert_eq!(run.dialogue, batch.dialogue);
        }
    }
}

#[test]
fn each_line_is_typed_when_the_system_next_waits() {
    let run = console(ASK, "MX\n1 AX 21,\nMX\n");
    run.shows(&["> MX", "ASK/TEST", "> 1 AX 21,", "EOJ", "> MX", "NULL MIX"]);
    assert!(run.listing.contains("TWICE THAT IS    42"));
    assert_eq!((run.exit_code, console(ASK, "").exit_code), (0, 4));
}

#[test]
fn routine_work_can_be_taken_and_handed_back() {
    let left = console("--example b5500/primes --manual", "DT 01/02/71\n");
    left.shows(&[
        "#DT PLEASE",
        "> DT 01/02/71",
        "#TR PLEASE",
        "it would type TR 0900",
    ]);
    assert_eq!(left.exit_code, 4);
    let handed = console(
        "--example b5500/primes --manual",
        "DT 01/02/71\noperator on\n",
    );
    assert!(handed.listing.contains("01/02/71") && handed.listing.contains("95 PRIMES"));
}

#[test]
fn help_lists_each_systems_verbs_and_needs_no_deck() {
    for (machine, verb) in [
        ("b5500", "MX"),
        ("ibm7090", "KEY"),
        ("ibm7030", "IPL"),
        ("b500", "CONTINUE"),
        ("ge635", "KILL"),
    ] {
        console(&format!("-m {machine}"), "help\n").shows(&["The system's verbs", verb, "quit"]);
    }
}

#[test]
fn mistakes_are_explained_and_control_characters_never_pass() {
    let run = console(
        ASK,
        "pace fast\noperator maybe\n\u{1b}[2J\u{7}\nexplain EOJ\n1 AX 1,\n",
    );
    run.shows(&[
        "error: a pace is",
        "error: write it as `operator on`",
        "EOJ (message)",
    ]);
    assert!(!run.dialogue.contains(['\u{1b}', '\u{7}']));
    assert_eq!(run.exit_code, 0);
    assert_eq!(
        console("-m b5500 -", "")
            .shows(&["must be a file"])
            .exit_code,
        2
    );
}
