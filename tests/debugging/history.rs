//! Going back is exact, and looking changes nothing.

use crate::{debug, simrun};

const RUNS: [(&str, u64); 9] = [
    ("--example b5500/mix", 3_000),
    ("tests/b5500/two-processors.toml", 2_000),
    ("--example ibm7090/overlap", 2_000),
    ("--example ibm7030/overlap", 100),
    ("--example b500/mix", 300),
    ("--example ge635/mixture", 20),
    ("--example ge635/pi", 500),
    ("--example ibm7090/couple", 30),
    ("tests/b500/asop-bare-loader.toml", 3),
];

#[test]
fn so_many_steps_forward_and_back_restore_the_same_state() {
    for (run, steps) in RUNS {
        let commands = format!("view; step {steps}; view; back {steps}; view; step {steps}; view");
        let mut views = debug(run, &commands).views();
        views
            .iter_mut()
            .for_each(|view| view["furthest"] = 0.into());
        assert!(views[1]["instructions"].as_u64() >= Some(steps), "{run}");
        assert_ne!(views[0], views[1], "{run}");
        assert_eq!((&views[0], &views[1]), (&views[2], &views[3]), "{run}");
    }
}

#[test]
fn a_run_that_was_stepped_and_taken_back_has_the_report_of_a_batch_run() {
    for (run, steps) in RUNS {
        let run = format!("{run} --json --max-instructions 3000000");
        let batch = simrun(&Vec::from_iter(run.split(' ')), b"");
        let stepped = debug(
            &run,
            &format!("step {steps}; continue; back 2; rc; step 2; continue"),
        );
        assert_eq!(stepped.exit_code, batch.exit_code, "{run}");
        assert!(stepped.listing == batch.listing, "{run}");
    }
}

#[test]
fn typing_and_setting_are_replayed() {
    let run = debug(
        "tests/debugging/decks/ask.cards",
        "c; type 1 AX 21,; break 8; c; set N 50; delete; step 20; view; rc; goto 1; step 9; c; back; \
         break 8; rc; print N; delete; step 20; view; c",
    );
    run.shows(&[
        "The system is waiting",
        "= 50\n",
        "beginning",
        "> 1 AX 21,",
        "no more to do",
        "= 50\n",
    ]);
    let mut views = run.views();
    views
        .iter_mut()
        .for_each(|view| view["furthest"] = 0.into());
    assert_eq!(views[0], views[1]);
    assert!(run.listing.contains("TWICE THAT IS    50"));
}

#[test]
fn acting_in_the_past_forks_history_and_only_the_new_one_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    let arguments = [
        "debug",
        "tests/debugging/decks/ask.cards",
        "--out",
        out.to_str().unwrap(),
    ];
    let run = simrun(
        &arguments,
        b"c\ntype 1 AX 21,\nc\nrc\nset N 1\nc\ntype 1 AX 4,\nc\n",
    );
    assert_eq!(run.exit_code, 0);
    let saved = |name| std::fs::read_to_string(out.join(name)).unwrap();
    assert!(saved("printer.txt").contains("TWICE THAT IS     8"));
    assert_eq!(saved("console.txt").matches("> 1 AX").count(), 1);
}

#[test]
fn the_far_past_is_reached_through_snapshots() {
    let run = debug(
        "tests/b5500/overlay.cards",
        "goto 40000000; view; rc; step 5; view; goto 2500000; view; back 70000; goto 2500000; view",
    );
    let views = run.views();
    assert_eq!(views[1]["instructions"], 5);
    assert_eq!(views[2], views[3]);
}

#[test]
fn going_back_finds_the_last_change_of_a_word() {
    debug(
        "--example b5500/primes",
        "break 19; c; delete; watch MULTIPLE; rc; print N",
    )
    .shows(&["Watch 2, MULTIPLE", "= 249001\n", "print N", "= 499\n"]);
}

#[test]
fn the_instruction_that_failed_is_one_step_back() {
    let run = debug("tests/ge635/abort.cards", "continue; back");
    run.shows(&["no more to do", "abort.cards:", "=> "]);
    assert_eq!(run.exit_code, 0);
}
