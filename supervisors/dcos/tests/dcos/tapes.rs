//! `$SETUP` and `$UTILITY`: mounting, blocking and deblocking.

use simrun_ibm7090::character::{self, CARD_CODE};
use simrun_ibm7090::record;
use simrun_peripherals::{Block, Parity, Reel, Tape};
use simrun_supervisor::Status;

use crate::harness::{Run, reel, segment, setup};

/// Lists the first two files of a unit.
const LIST: &str = "F: FILE ,A(1); AXT 2,1; NEXT: CALL READF(F,LINE+1,=3); TZE MARK
     CALL PRINTL(LINE,=4); TRA NEXT; MARK: CALL PRINTL(END,=1); TIX NEXT,1,1; CALL EXIT
     END: BCI 1, MARK; LINE: BCI 1,; BSS 3";

/// A tape as another computer would write it. An empty text is a mark.
fn plain(records: &[&str]) -> Tape {
    let block = |text: &&str| match *text {
        "" => Block::Mark,
        text => Block::Record(record::to_tape(
            &character::words(&format!("{text:18}")),
            Parity::Even,
        )),
    };
    Tape::new(records.iter().map(block).collect())
}

fn run_with(deck: &str, reels: Vec<Reel>) -> Run {
    let mut setup = setup(deck);
    setup.reels = reels;
    Run::start(setup).finished()
}

fn tape_named(run: &Run, name: &str) -> Tape {
    let reels = run.0.output().reels;
    reels
        .into_iter()
        .find(|reel| reel.name == name)
        .unwrap()
        .tape
}

#[test]
fn a_reel_reads_the_same_however_it_is_set_up_and_comes_back_unchanged() {
    let tape = plain(&["ONE", "TWO", "", "THREE", ""]);
    for options in [
        "R1,DISK,,,2",
        "R1,TAPE,LABITS,,2",
        "R1,R2,,,2",
        "R1",
        "R1,NORING",
    ] {
        let deck = format!("$JOB; $SETUP A(1) {options}\n{}", segment(LIST));
        let run = run_with(
            &deck,
            vec![Reel {
                ring: true,
                ..reel("R1", tape.clone())
            }],
        );
        run.assert_lists(&["\nONE\nTWO\nMARK\nTHREE\nMARK\n"]);
        assert_eq!(tape_named(&run, "R1"), tape, "{options}");
    }
}

#[test]
fn only_the_files_counted_are_blocked() {
    let deck = format!("$JOB; $SETUP A(1) R1,DISK\n{}", segment(LIST));
    let run = run_with(&deck, vec![reel("R1", plain(&["ONE", "", "TWO", ""]))]);
    run.assert_lists(&["\nONE\nMARK\n", "READING BEYOND VALID INPUT"]);
}

#[test]
fn reels_joins_the_reels_of_one_file() {
    let cards = "$JOB; $SETUP A(1) R1,DISK,,REELS; $SETUP A(1) R2,DISK,,,2";
    let reels = vec![
        reel("R1", plain(&["ONE", ""])),
        reel("R2", plain(&["TWO", "", ""])),
    ];
    run_with(&format!("{cards}\n{}", segment(LIST)), reels)
        .assert_lists(&["\nONE\nTWO\nMARK\nMARK\n"]);
}

#[test]
fn a_record_of_458_words_cannot_be_blocked() {
    let deck = format!("$JOB; $SETUP A(1) R1,DISK\n{}", segment("CALL EXIT"));
    for (words, status) in [(457, Status::Ok), (458, Status::Rejected)] {
        let run = run_with(
            &deck,
            vec![reel("R1", plain(&[&"X".repeat(6 * words), ""]))],
        );
        assert_eq!(run.statuses(), [status]);
        assert_eq!(
            run.listing().contains("UNABLE TO BLOCK INPUT"),
            status != Status::Ok
        );
    }
}

#[test]
fn output_is_deblocked_into_the_programs_own_records() {
    let write = segment(
        "F: FILE ,B(1); CALL WRITEF(F,TEXT,=3); CALL WRITEF(F,TEXT,=3); CALL EXIT; TEXT: BCI 3,OUT",
    );
    for options in ["DISK,R9", "TAPE,R9"] {
        let run = Run::of(&format!("$JOB; $SETUP B(1) {options}\n{write}"));
        assert_eq!(
            tape_named(&run, "R9"),
            plain(&["OUT", "OUT", ""]),
            "{options}"
        );
        assert!(run.console().contains("READY R9 ON UNIT C"));
    }
}

#[test]
fn a_reel_with_no_ring_is_not_written() {
    let write = segment("F: FILE ,A(1); CALL WRITEF(F,START,=3); CALL EXIT");
    let kept = plain(&["KEEP", ""]);
    let run = run_with(
        &format!("$JOB; $SETUP A(1) R1\n{write}"),
        vec![reel("R1", kept.clone())],
    );
    assert_eq!(
        (run.statuses(), tape_named(&run, "R1")),
        (vec![Status::Aborted], kept.clone())
    );
    let run = run_with(
        &format!("$JOB; $SETUP A(1) DISK,R1\n{write}"),
        vec![reel("R1", kept)],
    );
    assert!(run.0.waiting_for()[0].contains("--write-tape R1=FILE"));
}

#[test]
fn a_file_of_many_blocks_can_be_read_backwards() {
    // Writes 1 to 100 as records of 40 words, then adds up every other one from the last.
    let program = segment(
        "F: FILE ,A(1),BIN; AXT 100,1; PUT: CLA N; ADD =1; STO N; CALL WRITEF(F,N,=40); TIX PUT,1,1
         AXT 50,1; GET: CALL BACKF(F); CALL READF(F,N,=1); CLA SUM; ADD N; STO SUM
         CALL BACKF(F); CALL BACKF(F); TIX GET,1,1
         CALL DECIML(SUM,LINE+1); CALL PRINTL(LINE,=3); CALL EXIT; LINE: BCI 3, SUM; SUM: PZE; N: BSS 40",
    );
    for options in ["TAPE", "DISK"] {
        Run::of(&format!("$JOB; $SETUP A(1) {options}\n{program}")).assert_lists(&["SUM 2550\n"]);
    }
}

#[test]
fn the_utilities_carry_cards_to_tape_and_back() {
    let run = Run::of(
        "$JOB; $UTILITY CDTP,R1; >FIRST; >SECOND; $EOF; >THIRD
         $UTILITY TPPR,R1,DOUBLE,2PART,2; $UTILITY TPPU,R1",
    );
    run.assert_lists(&[
        "\nFIRST\n\nSECOND\n\nTHIRD\n",
        "CARDS PUNCHED 000002",
        "TAPES USED 000001",
    ]);
    assert!(
        run.console().contains("READY 2PART FORM ON PRINTER 1") && !run.console().contains("ON 90")
    );
    let punched = run.0.output().punched;
    let texts: Vec<_> = punched
        .iter()
        .map(|card| CARD_CODE.text(card).trim_end().to_owned())
        .collect();
    assert_eq!(texts, ["$*    JOB 001", "FIRST", "SECOND"]);
    let Block::Record(block) = tape_named(&run, "R1").blocks()[0].clone() else {
        panic!("the tape begins with a mark");
    };
    assert_eq!(block.characters().len(), 460 * 6);
}

#[test]
fn jobs_are_read_from_a_job_tape_up_to_its_endreel() {
    let tape = plain(&["$JOB", "$*    ON TAPE", "$ENDREEL", "$JOB"]);
    let run = run_with("$DATE 010166", vec![reel("JOBS", tape)]);
    run.assert_lists(&["ON TAPE"]);
    assert_eq!(run.statuses().len(), 1);
}
