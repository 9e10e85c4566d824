//! Symbolic I/O: tapes and their labels, dispositions, the disk and the unit-record equipment.

use simrun_ibm7030::Bits;
use simrun_peripherals::{Block, Reel};
use simrun_supervisor::Status::{Aborted, Ok};

use crate::harness::*;

/// Runs operations on the IOD A, waiting for each, and tells the status bits that each gave.
fn results(definitions: &str, operations: &str) -> impl FnOnce(fn(Run) -> Run) -> (String, Done) {
    let mut source = String::new();
    for (index, operation) in operations.split('|').enumerate() {
        source += &format!(
            "Z,EXIT+1. | {operation} | MWAIT,A | L(BU,5),EXIT+1.9 | ST(BU),RESULTS+{index}.\n"
        );
    }
    let count = operations.split('|').count();
    let tail = "M+1(BU),RESULTS+14. | MSPU,RESULTS,1. | MSPU,BUFFER,1. | MEOJ | RESULTS: DRZ(N),15
        LONG: CW,BIG,600 | BIG: DR(N),600";
    let run = Run::new(&job(definitions, &(source + tail)));
    move |prepare| {
        let done = prepare(run).go();
        let name = |&bits: &u64| {
            let names = (0..).zip(["EPGK", "UK", "EE", "EOP", "CS"]);
            let on = names.filter(|&(bit, _)| Bits::one(59 + bit).is_set(bits));
            on.map(|(_, name)| name).collect::<Vec<_>>().join("+")
        };
        let names: Vec<String> = done.ends(&[Ok]).punched()[..count]
            .iter()
            .map(name)
            .collect();
        (names.join(" "), done)
    }
}

const TAPE: &str = "A: IOD,TAPE,EXIT";

#[test]
fn tape_operations_end_as_appendix_b_says() {
    let operations = "MRD,A,WORD | MW,A,WORD | MHD,A | MWEF,A | MREW,A | MSP,A | MRD,A,WORD
        | MBSP,A | MSPFL,A | MSP,A | MTIF,A | MERGS,A | MLOC,A,0 | MUNLD,A";
    let (statuses, _) = results(TAPE, &operations.replace('\n', ""))(|run| run);
    assert_eq!(
        statuses,
        "EPGK EOP EPGK EOP CS EOP EE EE+EOP EE+EOP UK EOP  EPGK CS"
    );
}

#[test]
fn a_program_cannot_backspace_into_the_label() {
    let definitions = "A: IOD,TAPE,EXIT | REEL,PLBOLD";
    let operations = "MBSP,A | MSP,A | MBSP,A | MBSP,A | MSP,A | MBSFL,A | MRD,A,WORD | MW,A,WORD";
    let (statuses, done) =
        results(definitions, operations)(|run| run.reel(labelled_reel("OLD", 3)));
    assert_eq!(statuses, "EPGK EOP EOP EPGK EOP EPGK EOP EPGK");
    assert_eq!(done.punched()[15], 1, "the first record is read");
}

#[test]
fn the_label_records_the_density_and_mode_of_the_first_write() {
    let written = |fields: &str, source: &str| {
        let definitions = format!("A: IOD,TAPE,EXIT,,,{fields} | REEL,NLBAB");
        let done = run(&job(&definitions, &format!("{source} | MWEFS,A | MEOJ")));
        let Block::Record(label) = &done.blocks("AB")[0] else {
            panic!("no label");
        };
        label.characters()[..7].to_vec()
    };
    let name = [0o61, 0o62, 0o20, 0o20, 0o20];
    assert_eq!(
        written(",", "NOP"),
        [&name[..], &[0b111000, 0b100110]].concat()
    );
    assert_eq!(written("ECC,LD", "NOP")[5..], [0b100011, 0b110011]);
    assert_eq!(
        written(",", "MWEFS,A | MREWS,A | MLDS,A | MEVENS,A")[5..],
        [0b100011, 0b110101]
    );
}

#[test]
fn a_null_mode_reads_as_the_label_says() {
    let definitions = "W: IOD,TAPE,EXIT,,U,ECC | A: IOD,TAPE,EXIT,,U";
    let operations = "M+1(BU),BUFFER;MWS,W,WORD;MREWS,W;Z,BUFFER;MRD,A,WORD";
    let (statuses, done) = results(definitions, operations)(|run| run);
    assert_eq!((statuses.as_str(), done.punched()[15]), ("EOP", 1));
}

#[test]
fn each_disposition_saves_the_reel_when_it_should() {
    let cases = [("NSAVE", 0), ("CSAVE", 1), ("ISAVE", 2), ("SAVE", 3)];
    for (disposition, code) in cases {
        for (ending, bit) in [("MEOJ", 1), ("MABEOJ", 2)] {
            let definitions = format!("{TAPE},,,,,{disposition}");
            let by_card = job(&definitions, &format!("MWEFS,A | {ending}"));
            let by_call = job(TAPE, &format!("MWEFS,A | MATID,A,{code}. | {ending}"));
            for deck in [by_card, by_call] {
                assert_eq!(
                    run(&deck).output.reels.len(),
                    usize::from(code & bit != 0),
                    "{deck}"
                );
            }
        }
    }
}

#[test]
fn a_tape_is_passed_by_psave_or_because_a_scanned_job_wants_it() {
    let deck = |disposition: &str| {
        let definitions = format!("{TAPE},,,,,{disposition} | REEL,NLBPASS");
        let wait = "LCI,$9,50 | OUTER: LCI,$8,200000 | INNER: CB,$8,INNER | CB,$9,OUTER";
        job(&definitions, &format!("MWEFS,A | {wait} | MEOJ"))
            + &job(
                &format!("{TAPE} | REEL,PLBPASS"),
                "MRD,A,WORD | MWAIT,A | MEOJ",
            )
    };
    let mounts = |done: Done| done.ends(&[Ok, Ok]).console.matches("MOUNT PASS").count();
    assert_eq!(mounts(run(&deck("PSAVE"))), 1);
    assert_eq!(mounts(run(&deck("SAVE"))), 2);
    assert_eq!(
        mounts(
            Run::new(&deck("SAVE"))
                .installation("mode = 'OFFLINE'")
                .go()
        ),
        1
    );
}

#[test]
fn symbols_group_units_and_channels() {
    let definitions = "A: IOD,TAPE,EXIT,X,U | B: IOD,TAPE,EXIT,X,V | C: IOD,TAPE,EXIT,Y,W
        D: IOD,TAPE,EXIT,X,U";
    let source = ["A", "B", "C", "D"].map(|iod| format!("MIODEF,{iod},BUFFER | MCOMM,BUFFER,1.|"));
    let done = run(&job(definitions, &(source.concat() + "MEOJ")));
    done.types("\nCH32 UN0\nCH32 UN1\nCH33 UN0\nCH32 UN0\n");
}

#[test]
fn a_given_reel_serves_as_scratch_and_a_missing_one_is_asked_for() {
    for name in ["A", "32.0", "ANY"] {
        let done = Run::new(&job(TAPE, "MWS,A,WORD | MEOJ"))
            .reel(Reel::scratch(name))
            .go();
        assert_eq!(done.blocks(name).len(), 3);
    }
    let waiting = Run::new(&job("A: IOD,TAPE,EXIT | REEL,PLBGONE", "MRD,A,WORD | MEOJ"));
    let done = waiting.clone().go();
    done.types("$OPTR LOAD CH32 UN0 WITH REEL GONE JOB TEST PROTECT")
        .prints("BEGIN EXECUTION");
    assert!(done.wants[0].contains("--tape GONE=FILE"));
    waiting.idle("COMD,ABEOJ").go().ends(&[Aborted]);
}

#[test]
fn each_iod_has_its_own_arcs_of_the_disk() {
    let definitions = "A: IOD,DISK,EXIT,,2 | B: IOD,TRACK,EXIT";
    let operations = "M+1(BU),BUFFER;MW,A,WORD | MW,A,LONG | MLOC,A,2. | Z,BUFFER;MWS,B,WORD
        | MLOC,A,0 | MRD,A,WORD | MCCW,A,BUFFER+1. | MREW,A";
    let (statuses, done) = results(definitions, &operations.replace('\n', ""))(|run| run);
    assert_eq!(statuses, "EOP EPGK EPGK  CS EOP  EPGK");
    let words = done.punched();
    assert_eq!((words[15], Bits::span(28, 45).get(words[16])), (1, 0));
}

#[test]
fn unit_record_equipment_takes_only_its_own_operations() {
    let operations = "MRD,A,WORD | MFC,A | MRLN,A | MRLFS,A | MKLN,A | MGONG,A | MECC,A | MNOECC,A";
    let statuses =
        |device: &str| results(&format!("A: IOD,{device},EXIT"), operations)(|run| run).0;
    assert_eq!(statuses("PUNCH"), "EPGK EOP EOP  EOP EPGK EOP EOP");
    assert_eq!(statuses("PRINTER"), "EPGK EPGK EOP  EOP EPGK EPGK EPGK");
}

#[test]
fn off_line_a_program_may_have_the_card_reader() {
    let source = "MRD,A,CARD | MWAIT,A | MSPU,BUFFER,1. | MEOJ | CARD: CW,BUFFER,15";
    let deck = job("A: IOD,READER,EXIT", source) + "~\nFOR THE READER\n";
    let done = Run::new(&deck).installation("mode = 'OFFLINE'").go();
    done.ends(&[Ok]).types("$OPTR READY CH48 UN0.");
    assert_eq!(text_of(&done.output.punched[1..]), "FOR THE READER\n");
}

#[test]
fn the_timeline_shows_tape_and_processor_at_work_together() {
    let done = run(include_str!("../../../../decks/ibm7030/overlap.cards"));
    let spans = done.ends(&[Ok, Ok]).system.journal().timeline();
    let shared = |job: usize| {
        let of = |name| {
            spans
                .iter()
                .filter(move |it| it.job.index() == job && it.resource.starts_with(name))
        };
        let pairs = of("processor").flat_map(|one| of("tape CH32").map(move |other| (one, other)));
        pairs
            .map(|(a, b)| (a.end.min(b.end) - a.start.max(b.start)).as_secs_f64())
            .sum::<f64>()
    };
    assert!(
        shared(0) < 0.1 && shared(1) > 2.0,
        "{} {}",
        shared(0),
        shared(1)
    );
}

#[test]
fn a_full_reel_gives_the_end_exception_and_the_next_does_not() {
    let source = "AGAIN: Z,EXIT+1. | MW,A,WORD | MWAIT,A | BZB,EXIT+1.11,AGAIN | say FULL
        MUNLDS,A | MW,A,WORD | MWAIT,A | BB,EXIT+1.11,END | say ROOM | END: MEOJ";
    run(&job(TAPE, source)).ends(&[Ok]).says("FULL ROOM");
}
