//! UTILITY, and the accounting file that it can dump.

use simrun_peripherals::Reel;

use super::*;

/// Leaves two files on the tape AB.
const TWO_FILES: &str =
    "$ UTILITY\n$ TAPE AB,X1R\n$ TAPE CD,X2R\n$ DATA F1\n>FIRST\n$ DATA F2\n>SECOND\n>THIRD
    $ FUTIL F1,AB,COPY/1F/\n$ FUTIL F2,AB,COPY/1F/\n";

/// The manual's example.
#[test]
fn the_first_file_is_dumped_and_the_second_copied() {
    let cards = "$ FUTIL AB,CD,RWD/AB/,DUMP/1F/,RWD/CD/,COPY/1F/,RWD/CD/,\n$ ETC DUMP/,1F/";
    let run = run(&job("A", &format!("{TWO_FILES}{cards}")));
    let dumps = [
        "AB RECORD 1",
        "FIRST",
        "AB END OF FILE",
        "CD RECORD 1",
        "SECOND",
        "THIRD",
        "CD END OF FILE",
    ];
    assert!(
        dumps
            .map(|text| run.ends(&["OK"]).paper.find(text).unwrap())
            .is_sorted()
    );
}

#[test]
fn files_are_compared_after_skipping() {
    let compare = |skip| {
        run(&job(
            "A",
            &format!("{TWO_FILES}$ FUTIL AB,F2,RWD/AB,F2/,SKIP/{skip}/,COMP/1F/"),
        ))
    };
    compare("1F1R,1R")
        .ends(&["OK"])
        .prints("COMPARED AB: 1 FILES, 1 RECORDS");
    compare("1F1R").ends(&["U2"]);
    compare("1X").ends(&["U1"]);
}

#[test]
fn physical_and_random_records_are_dumped_whole() {
    let cards = "$ FFILE AB,PHYREC\n$ FFILE F1,RANDOM/10\n$ FUTIL AB,F1,RWD/AB/,DUMP/1R,2R/";
    let run = run(&job("A", &format!("{TWO_FILES}{cards}")));
    run.ends(&["OK"])
        .prints("AB RECORD 1  16 WORDS")
        .prints("F1 RECORD 2  10 WORDS");
}

#[test]
fn a_job_leaves_input_activity_and_output_records() {
    let reels = vec![Reel::scratch("ACCOUNT")];
    let mut reels = Run::of(Setup {
        reels,
        ..setup(&job("PAID", "$ UTILITY"))
    })
    .output
    .reels;
    reels[0].name = "AB".to_owned();
    let dump = Run::of(Setup {
        reels,
        ..setup(&job("A", "$ UTILITY\n$ TAPE AB\n$ FUTIL AB,,DUMP/1F/"))
    });
    let sources: Vec<_> = dump
        .paper
        .split("MEDIA 0  REPORT ")
        .skip(1)
        .map(|rest| &rest[..2])
        .collect();
    assert_eq!(sources, ["05", "01", "02"]);
    dump.prints("GE-635052068PAID");
}
