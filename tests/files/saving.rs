//! What a run saves, and what it refuses to overwrite.

use std::fs;

use crate::support::{Folder, job};

const WRITE_TAPE: &str =
    "BEGIN SAVE FILE OUT T 2 \"REEL\" (2, 10, SAVE 9);\nWRITE(T, <I4>, 1234) END";
const READ_TAPE: &str =
    "BEGIN FILE IN T 2 \"REEL\" (2, 10); READ(T, <I4>, I) END;\nWRITE(LINE, <I4>, I + 1)";

#[test]
fn the_output_folder_holds_the_whole_run_and_can_be_used_again() {
    let folder = Folder::new();
    folder.run("a.cards --out out").ends(0, "EOJ");
    let punching = "BEGIN FILE OUT P 0 (2, 10); WRITE(P, <\"HOLES\">) END;";
    let statements = format!("{punching}\nWRITE(LINE, <\"<B>&\">)");
    folder.write("b.cards", job(&statements));
    folder.run("b.cards").ends(0, "--out DIR would keep");

    let run = folder.run("b.cards --out out").ends(0, "EOJ");
    assert_eq!(folder.read("out/printer.txt"), run.stdout);
    assert_eq!(folder.read("out/console.txt"), run.stderr);
    assert!(folder.read("out/punch.cards").lines().any(|l| l == "HOLES"));
    let report = folder.run("b.cards --json").stdout;
    assert_eq!(folder.read("out/report.json"), report);
    let page = folder.read("out/report.html");
    assert!(page.contains("&lt;B&gt;&amp;") && !page.contains("<B>"));
}

#[test]
fn a_tape_written_in_either_format_is_read_by_a_later_run() {
    let folder = Folder::new();
    folder.write("write.cards", job(WRITE_TAPE));
    folder.write("read.cards", job(READ_TAPE));
    for (file, is_p7b) in [("t.tap", false), ("t.bcd", true)] {
        let writing = format!("write.cards --write-tape REEL={file}");
        folder.run(&writing).ends(0, "EOJ");
        assert_eq!(fs::read(folder.path(file)).unwrap()[0] >= 0x80, is_p7b);
        let run = folder.run(&format!("read.cards --tape REEL={file}"));
        run.ends(0, "EOJ").prints("1235");
    }
}

#[test]
fn a_reel_that_nothing_uses_draws_a_warning() {
    let folder = Folder::new();
    folder.write("write.cards", job(WRITE_TAPE));
    folder.write("read.cards", job(READ_TAPE));
    let misnamed = folder.run("write.cards --write-tape RAEL=t.tap");
    misnamed.ends(0, "nothing read or wrote the reel RAEL");
    for arguments in [
        "write.cards --write-tape REEL=t.tap",
        "read.cards --tape REEL=t.tap",
    ] {
        let run = folder.run(arguments).ends(0, "EOJ");
        assert!(!run.stderr.contains("nothing read"));
    }
}

#[test]
fn a_scratch_tape_is_saved_in_the_output_folder() {
    let folder = Folder::new();
    folder.write("write.cards", job(WRITE_TAPE));
    folder.write("read.cards", job(READ_TAPE));
    let run = folder.run("write.cards --out out --json").ends(0, "EOJ");
    let report: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let file = report["saved_tapes"][0].as_str().unwrap();
    let run = folder.run(&format!("read.cards --tape REEL=out/{file}"));
    run.ends(0, "EOJ").prints("1235");
}

#[test]
fn the_disk_is_kept_only_when_asked() {
    let folder = Folder::new();
    let compile = folder.read("a.cards").replace("ALGOL", "ALGOL LIBRARY");
    folder.write("compile.cards", compile);
    folder.write("execute.cards", "?EXECUTE A/B\n?END\n");
    folder.run("compile.cards --disk d.img").ends(0, "EOJ");
    let run = folder.run("execute.cards --disk d.img");
    run.ends(0, "EOJ").prints("SUM ≠ 41");
    assert_ne!(folder.run("execute.cards").code, 0);
}

#[test]
fn an_input_or_a_strangers_file_is_never_overwritten() {
    let folder = Folder::new();
    let deck = folder.read("a.cards");
    folder.run("a.cards --out ours").ends(0, "EOJ");
    let files = ["thesis.txt", "theirs/printer.txt", "ours/punch.cards"];
    files.iter().for_each(|file| folder.write(file, &deck));
    folder.write("blank.tap", "");
    folder.write("cut.tap", b"\x02\0\0\0\x01\x02\x02\0\0\0\x09\0");
    for (arguments, message) in [
        ("--disk thesis.txt", "not a simrun disk image"),
        ("--write-tape T=thesis.txt", "not a tape image"),
        ("--write-tape T=cut.tap", "damaged at byte 10"),
        (
            "--tape A=blank.tap --write-tape B=./blank.tap",
            "already uses",
        ),
        ("--disk new --write-tape T=new", "already uses"),
        ("--disk absent/d.img", "cannot write absent/d.img"),
        ("--out theirs", "will not overwrite"),
        ("--out thesis.txt", "cannot create the folder"),
        ("--out ours ours/punch.cards", "already uses"),
    ] {
        let run = folder.run(&format!("a.cards {arguments}"));
        assert_eq!(run.ends(2, message).stdout, "");
    }
    assert_eq!(
        files.map(|file| folder.read(file)),
        [(); 3].map(|()| deck.clone())
    );
    folder
        .run("a.cards --tape T=cut.tap")
        .ends(0, "damaged at byte 10");
}
