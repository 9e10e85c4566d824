//! Cards and names in every language, through loaders, libraries and overlays.

use crate::{debug, simrun};

#[test]
fn fortran_has_its_cards_variables_and_arguments_on_every_machine() {
    let folder = tempfile::tempdir().unwrap();
    for machine in ["b5500", "ibm7090", "ibm7030", "ge635"] {
        let wrap = ["deck", "wrap", "-m", machine, "tests/debugging/decks/sum.f"];
        let cards = simrun(&wrap, b"").listing;
        let deck = folder.path().join("sum.cards");
        std::fs::write(&deck, &cards).unwrap();
        let card = 1 + cards.lines().position(|it| it.contains("+ TERM")).unwrap();
        let commands = format!(
            "break sum.cards:{card}; c; c; print K; print TERM; set TERM 100; delete; \
             watch TOTAL; c; delete; break call; c; delete; c"
        );
        let run = simrun(
            &["debug", deck.to_str().unwrap()],
            commands.replace("; ", "\n").as_bytes(),
        );
        run.shows(&["TOTAL = TOTAL + TERM", "K  ", "= 2\n", "TERM  ", "= 4\n"])
            .shows(&["was ", "= 1.5\n", "now ", "= 101.5\n", "RETURN"])
            .shows(&["called from ", "WRITE (6, 20) TOTAL"]);
        // 0.5 + 1 + 100, and then 9 + 16 + 25.
        assert!(run.listing.contains("TOTAL =  151.50"), "{machine}");
        assert_eq!(run.exit_code, 0);
    }
}

#[test]
fn algol_has_a_frame_for_each_call() {
    let run = debug(
        "tests/debugging/decks/factorial.cards",
        "break 9; c; c; c; print N; where; stack; c; c; break FACTORIAL; rc; rc; print N",
    );
    run.shows(&[
        "ELSE BELOW",
        "print N",
        "= 2\n",
        "called at",
        "called at",
        "RESULT ← FACTORIAL(4)",
    ])
    .shows(&[
        "RCW: returns to",
        "N      2",
        "MSCW",
        "N      3",
        "N      4",
    ])
    // The fifth call takes the THEN, whose last branch is compiled at the ELSE.
    .shows(&[
        "Breakpoint 1",
        "Breakpoint 1",
        "Breakpoint 1",
        "Breakpoint 1,",
        "no more to do",
    ])
    .shows(&["Breakpoint 2, FACTORIAL", "Breakpoint 1", "= 1\n"]);
    assert_eq!(run.dialogue.matches("Breakpoint 1,").count(), 5);
}

#[test]
fn next_follows_a_loop_from_card_to_card_both_ways() {
    let run = debug(
        "--example b5500/primes",
        "break 14; c; delete; next; next; next; rn; rn 2",
    );
    let card = |reply: &str| reply.split("cards:").nth(1).unwrap()[..2].to_owned();
    let cards = [run.replies("next"), run.replies("rn")]
        .concat()
        .into_iter()
        .map(card);
    assert_eq!(Vec::from_iter(cards), ["15", "16", "15", "16", "14"]);
}

#[test]
fn each_assembler_has_its_cards_and_labels() {
    for (example, card, text, label, value) in [
        ("ibm7090/hello", 6, "CALL    EXIT", "LINE", "text '1HELLO'"),
        ("ge635/hello", 6, "MME     GEFINI", "TEXT", "text 'HELLO,'"),
        ("ibm7030/hello", 4, "MEOJ", "LINE", "text 'JHELLO F'"),
        ("b500/loadgo", 8, "CAE", "N", "'000000000002'  integer 2"),
    ] {
        let commands = format!("break {card}; c; print {label}; break START; rc");
        let run = debug(&format!("--example {example}"), &commands);
        run.shows(&["Breakpoint 1,", text, value, "Breakpoint 2, START"]);
    }
}

#[test]
fn an_overlay_brings_its_own_cards() {
    debug(
        "tests/ge635/gmap-overlays.cards",
        "break 26; break 40; c; c; print FIRST; c; print WORD",
    )
    .shows(&[
        "LDA     WORD",
        "LDA     =3HTWO",
        "error: FIRST is not",
        "LDA     WORD",
        "'TWO   '",
    ]);
    debug(
        "tests/debugging/decks/overlay-7030.cards",
        "break 7; c; card 3",
    )
    .shows(&[
        "cards:3",
        "=> 000041.00",
        "cards:7",
        "*=> 000041.00",
        "no code",
    ]);
    // MULTI is relocated above FIRST, and has been through a tape and the disk library.
    debug(
        "tests/debugging/decks/overlay-b500.cards",
        "break 13; c; print TEXT; mix",
    )
    .shows(&[
        "[MULTI",
        "DISP",
        "'RELOCATED←'",
        "FIRST    800",
        "MULTI    B00",
    ]);
}

#[test]
fn a_watch_follows_an_array_into_core_and_stays_with_its_job() {
    debug("--example b5500/primes", "watch PRIME+3; c; print N").shows(&[
        "not in core yet",
        "now 0000000000000007",
        "PRIME[FOUND",
        "= 7\n",
    ]);
    debug("--example b500/mix", "watch N; c; c; rc").shows(&[
        "now '001'",
        "[SQUAR",
        "now '002'",
        "[SQUAR",
        "now '001'",
    ]);
}

#[test]
fn a_program_keeps_its_cards_in_the_library() {
    debug("tests/debugging/decks/library.cards", "break 5; c; print N").shows(&["N × 7", "= 6\n"]);
}
