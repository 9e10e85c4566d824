//! Flags, job files, errors and exit codes, through the real binary.

mod support;

use std::fs::File;

use serde_json::{Value, json};
use support::{Folder, Run, finish, job};

const SUM: &str = "SUM ≠ 41";

fn report(run: &Run) -> Value {
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn the_listing_goes_to_standard_output_and_the_console_to_standard_error() {
    let folder = Folder::new();
    let named = folder.run("-m B5500 a.cards").ends(0, "EOJ").prints(SUM);
    assert_eq!(folder.run("a.cards").stdout, named.stdout);
    let deck = File::open(folder.path("a.cards")).unwrap();
    assert_eq!(finish(folder.command("-").stdin(deck)).stdout, named.stdout);
}

#[test]
fn decks_are_stacked_and_the_worst_job_gives_the_exit_code() {
    let folder = Folder::new();
    folder.write("fault.cards", job("I ← 1 / I"));
    folder.write("wrong.cards", job("I ← MISSING"));
    folder
        .run("fault.cards a.cards")
        .ends(1, "DIV BY ZERO")
        .prints(SUM);

    let run = folder.run("--json wrong.cards fault.cards a.cards");
    let report = report(&run.ends(3, "wrong.cards:4:5"));
    let statuses = [0, 1, 2].map(|job| report["jobs"][job]["status"].as_str().unwrap());
    assert_eq!(statuses, ["syntax-error", "aborted", "ok"]);
    let diagnostic = &report["jobs"][0]["diagnostics"][0];
    let place = json!(["file", "card", "column"].map(|key| &diagnostic[key]));
    assert_eq!(place, json!(["wrong.cards", 4, 5]));
}

#[test]
fn the_report_has_the_promised_fields() {
    let folder = Folder::new();
    let report = report(&folder.run("a.cards --json").ends(0, "EOJ"));
    let head = json!(["schema", "machine", "outcome", "halts"].map(|key| &report[key]));
    assert_eq!(head, json!([1, "b5500", "finished", []]));
    assert_eq!(report["printer"], folder.run("a.cards").stdout);
    assert!(report["instructions"].as_u64() > Some(0));

    let job = &report["jobs"][0];
    assert_eq!(
        (&job["name"], &job["reason"]),
        (&json!("A/B"), &Value::Null)
    );
    assert!(job["started"].as_f64().unwrap() < job["ended"].as_f64().unwrap());
    assert!(job["ended"].as_f64() <= report["simulated_seconds"].as_f64());
    let has = |list: &str, key: &str, value: &str| {
        let entries = report[list].as_array().unwrap();
        entries.iter().any(|entry| entry[key] == value)
    };
    assert!(has("console", "from", "system"));
    assert!(has("timeline", "resource", "processor"));
}

#[test]
fn limits_end_the_run_and_keep_its_output() {
    let folder = Folder::new();
    folder.write(
        "loop.cards",
        job("WRITE(LINE, <\"GO\">); L: I ← 1; GO TO L"),
    );
    let run = folder.run("loop.cards --max-instructions 5000 --json");
    let report = report(&run.ends(4, "--max-instructions"));
    assert_eq!(report["outcome"], "limit");
    assert_eq!(report["instructions"], 5000);
    assert_eq!(report["jobs"][0]["status"], "unfinished");
    assert!(report["printer"].as_str().unwrap().contains("\nGO\n"));

    folder.write(
        "paper.cards",
        job("L: WRITE(LINE[PAGE], <\"GO\">); GO TO L"),
    );
    let run = folder.run("paper.cards --max-pages 9");
    let listing = run.ends(4, "--max-pages").prints("GO").stdout;
    // The tenth page ends the run, and the file's closing label follows it.
    assert!(listing.split('\u{c}').count() <= 11, "{listing}");
}

#[test]
fn a_waiting_system_says_what_it_wants_and_the_operator_can_end_the_job() {
    let folder = Folder::new();
    let reading = "BEGIN FILE IN ABSENT (2, 10); READ(ABSENT, /, I) END";
    folder.write("wait.cards", job(reading));
    let run = folder.run("wait.cards --json").ends(4, "--tape");
    assert_eq!(report(&run)["outcome"], "waiting");
    folder.run("wait.cards --type 1DS").ends(1, "> 1DS");

    let rule = "decks = ['wait.cards']\n[[operator]]\non = 'NO FIL'\ntype = '1 DS'";
    folder.write("job.toml", rule);
    folder.run("job.toml").ends(1, "> 1 DS");
}

#[test]
fn a_job_file_has_paths_relative_to_itself_and_yields_to_flags() {
    let folder = Folder::new();
    let keys = "\u{feff}decks = ['../a.cards']\r\nascii = true\r\nmax-instructions = 1\r\n";
    folder.write("sub/job.toml", keys);
    folder.run("sub/job.toml").ends(4, "limit");
    let run = folder.run("sub/job.toml --max-instructions 99999");
    run.ends(0, "EOJ").prints("SUM ! 41");
}

#[test]
fn the_date_reaches_the_program() {
    let folder = Folder::new();
    folder.write("date.cards", job("WRITE(LINE, <A5>, TIME(0))"));
    folder.run("date.cards --date 1969-07-20").prints("69201");
    folder.write("job.toml", "decks = 'date.cards'\ndate = 1968-12-31");
    folder.run("job.toml").prints("68366");
}

#[test]
fn tracing_adds_a_line_an_instruction_and_changes_nothing_else() {
    let folder = Folder::new();
    let plain = folder.run("a.cards --json");
    let traced = folder.run("a.cards --json --trace");
    assert_eq!(traced.stdout, plain.stdout);
    let added = traced.stderr.lines().count() - plain.stderr.lines().count();
    assert_eq!(report(&plain)["instructions"], added);
}

#[test]
fn a_bare_machine_halts_and_can_be_started_again() {
    let folder = Folder::new();
    // A binary card holds a syllable in each column. 2411 is ZP1, the conditional halt.
    folder.write("halt.cards", format!("~raw{}", "2411".repeat(2)));
    let run = folder.run("-m b5500 --bare halt.cards --type start --json");
    let report = report(&run.ends(0, "halted at"));
    assert_eq!(report["halts"].as_array().unwrap().len(), 2);
    assert_eq!(report["instructions"], 2);
}

#[test]
fn bad_input_is_one_clear_message() {
    let folder = Folder::new();
    folder.write("long.cards", format!("?END\n{}", "A".repeat(81)));
    folder.write("odd.cards", "?END\nCAFÉ");
    folder.write("prose.cards", "NO CONTROL CARD");
    folder.write("empty.cards", "");
    folder.write("key.toml", "machine = 'b5500'\ndekcs = []");
    folder.write("rule.toml", "[[operator]]\nat = -1\ntype = 'MX'");
    folder.write("site.toml", "decks = 'a.cards'\n[installation]\nwings = 2");
    for (arguments, message) in [
        ("absent.cards", "cannot read absent.cards"),
        ("bell\u{7}.cards", "cannot read bell\u{fffd}.cards"),
        ("long.cards", "long.cards: card 2, column 81"),
        ("odd.cards", "odd.cards: card 2, column 4: 'É'"),
        ("prose.cards", "name it with --machine"),
        ("-m b5500 empty.cards", "empty.cards: the deck has no cards"),
        ("-m b5500", "no deck to run"),
        ("-m eniac a.cards", "no machine called \"eniac\""),
        ("--example b5500/none", "`simrun examples` lists them"),
        ("key.toml", "key.toml: line 2: unknown key `dekcs`"),
        ("rule.toml", "rule.toml: line 1: `at` takes seconds"),
        ("site.toml", "`wings`"),
        ("a.cards --tape T=absent.tap", "cannot read absent.tap"),
    ] {
        let run = folder.run(arguments).ends(2, message);
        assert_eq!((run.stdout.as_str(), run.stderr.lines().count()), ("", 1));
    }
    folder.run("a.cards --tape T").ends(2, "NAME=FILE");
    folder
        .run("a.cards --date 1969-02-29")
        .ends(2, "not a date");
}

#[test]
fn a_bad_character_is_reported_in_the_code_of_the_decks_own_machine() {
    let folder = Folder::new();
    folder.write("dcos.cards", "$JOB\n$EXECUTE       IBJOB\n* ZO\u{eb}\n");
    folder.run("dcos.cards").ends(2, "in the 026 card code");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = finish(Folder::new().command("a.cards").stdout(writer));
    assert!(!run.ends(0, "EOJ").stderr.contains("error"));
}

#[test]
fn an_exported_example_runs_as_the_built_in_one_does() {
    let folder = Folder::new();
    assert!(folder.run("examples").stdout.contains("b5500/primes "));
    folder.run("examples --export decks").ends(0, "");
    let deck = "decks/b5500/primes.cards";
    assert_eq!(
        folder.run("examples b5500/primes").stdout,
        folder.read(deck)
    );
    let built_in = folder.run("--example b5500/primes").ends(0, "EOJ");
    assert_eq!(folder.run(deck).stdout, built_in.stdout);

    folder.write(deck, "MY CHANGES");
    folder
        .run("examples --export decks")
        .ends(2, "not overwritten");
    assert_eq!(folder.read(deck), "MY CHANGES");
}

#[test]
fn machines_and_completions_are_listed() {
    let folder = Folder::new();
    assert!(folder.run("machines").stdout.starts_with("b5500"));
    assert!(
        folder
            .run("completions bash")
            .stdout
            .contains("--write-tape")
    );
}
