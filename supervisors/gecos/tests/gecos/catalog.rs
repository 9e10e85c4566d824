//! Permanent files (chapter 13).

use super::*;

const CREATE: &str = "$ FILSYS
    >CCREAT SMITH,PASSWORD/KEY/
    >FCREAT SMITH$KEY/NOTES,LINKS/1,3/,READ/JONES/
    $ UTILITY\n$ PRMFL OT,W,S,SMITH$KEY/NOTES\n$ DATA IN,,COPY\nCONTENTS\n$ ENDCOPY\n$ FUTIL IN,OT,COPY/1F/";

/// Runs a job on the disk that another run left, with these cards in SMITH/NOTES.
fn later(contents: &str, user: &str, cards: &str) -> Run {
    let first = run(&job("A", &CREATE.replace("CONTENTS", contents)));
    let disk = first.ends(&["OK"]).output.disk.clone();
    Run::of(Setup {
        disk,
        ..setup(&job("B", cards).replacen("SMITH", user, 1))
    })
}

fn dump_as(user: &str, operands: &str) -> Run {
    later(
        ">KEPT",
        user,
        &format!("$ UTILITY\n$ PRMFL AB,{operands}\n$ FUTIL AB,,DUMP/1F/"),
    )
}

#[test]
fn a_file_is_kept_for_its_owner_and_those_permitted() {
    dump_as("SMITH", "R/W,S,SMITH$KEY/NOTES")
        .ends(&["OK"])
        .prints("KEPT");
    dump_as("JONES", "R,S,SMITH$KEY/NOTES")
        .ends(&["OK"])
        .prints("KEPT");
}

#[test]
fn each_denial_has_its_number() {
    let cases = [
        ("SMITH", "R,S,NOBODY/NOTES", "01"),
        ("BROWN", "R,S,SMITH$KEY/NOTES", "02"),
        ("JONES", "R/W,S,SMITH$KEY/NOTES", "02"),
        ("SMITH", "R,S,SMITH$KEY/OTHER", "03"),
        ("SMITH", "R,R,SMITH$KEY/NOTES", "03"),
        ("SMITH", "R,S,SMITH$LOCK/NOTES", "14"),
        ("SMITH", "R,S,SMITH/NOTES", "14"),
    ];
    for (user, operands, number) in cases {
        dump_as(user, operands).ends(&[&format!("JOB DELETED PFILE ERR #{number} $ CARD #04")]);
    }
}

#[test]
fn a_file_allows_only_what_its_card_asked_for() {
    dump_as("SMITH", "W,S,SMITH$KEY/NOTES").ends(&["I7 PERM READ"]);
    let write = |permit, rewind| {
        let cards = format!(
            "$ UTILITY\n$ PRMFL AB,{permit},S,SMITH$KEY/NOTES\n$ DATA IN\n>X\n$ FUTIL IN,AB,{rewind}COPY/1F/"
        );
        later(">KEPT", "SMITH", &cards)
    };
    write("R", "").ends(&["I7 PERM WRITE"]);
    write("A", "").ends(&["OK"]);
    write("A", "RWD/AB/,").ends(&["I7 PERM WRITE"]);
}

#[test]
fn only_the_owner_may_rename_or_purge() {
    later(">KEPT", "JONES", "$ FILSYS\n>FPURGE SMITH$KEY/NOTES").ends(&["U1 PFILE ERR #02"]);
    let rename = "$ FILSYS\n>CMOD SMITH$KEY,NEWNAM/PERM/,PASSWORD//\n$ UTILITY\n$ PERM AB,NOTES\n$ FUTIL AB,,DUMP/1F/";
    later(">KEPT", "SMITH", rename).ends(&["OK"]).prints("KEPT");
    let purged = later(">KEPT", "SMITH", "$ FILSYS\n>CPURGE SMITH$KEY");
    assert_eq!(purged.ends(&["OK"]).output.disk, run("").output.disk);
}

#[test]
fn a_file_card_overrides_one_that_was_selected() {
    let stored = "$ UTILITY\n$ TAPE AB,X1D,,999\n$ FUTIL AB,,DUMP/1F/";
    let run = later(
        stored,
        "SMITH",
        "$ SELECT SMITH$KEY/NOTES\n$ DATA AB\n>INSTEAD",
    );
    assert!(
        run.ends(&["OK"])
            .prints("INSTEAD")
            .system
            .journal()
            .diagnostics()
            .is_empty()
    );
}

#[test]
fn a_file_that_selects_itself_is_stopped() {
    let select = "$ SELECT SMITH$KEY/NOTES\n";
    later(&select.repeat(5), "SMITH", select).ends(&["JN"]);
}

#[test]
fn a_job_waits_for_the_earlier_one_that_makes_its_file() {
    let maker = job("A,1", &CREATE.replace("CONTENTS", "$ UTILITY"));
    let reader = job(
        "B,60",
        "$ UTILITY\n$ PRMFL AB,R,S,SMITH$KEY/NOTES\n$ FUTIL AB,,DUMP/1F/",
    );
    let run = run(&[maker, reader, job("C", "$ SELECT SMITH$KEY/NOTES")].concat());
    run.ends(&["OK"; 3]).prints("DUMPED AB: 1 FILES, 1 RECORDS");
}
