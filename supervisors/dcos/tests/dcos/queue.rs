//! The job queue, the overlap of the stages, the estimates and the operator.

use simrun_peripherals::Time;
use simrun_supervisor::{Progress, Span, Status};

use crate::harness::{LIMITS, Run, assert_fails, job, segment, setup, text_setup, witness};

const BATCH: &str = include_str!("../../../../tests/ibm7090/batch.cards");
/// Slow in simulated time, and quick on the host.
const LOOP: &str = "VDP =1,,35; TRA *-1";

fn order_of_execution(run: &Run) -> Vec<String> {
    let console = run.console();
    let lines = console
        .lines()
        .filter_map(|line| line.strip_suffix(" ON 90"));
    lines
        .map(|line| line[line.len() - 3..].to_owned())
        .collect()
}

#[test]
fn reading_computing_and_printing_of_three_jobs_overlap() {
    let run = Run::start(text_setup(BATCH)).finished();
    let timeline = run.0.journal().timeline();
    let of = |resource| {
        timeline
            .iter()
            .filter(move |span| span.resource == resource)
    };
    let together = |spans: [&Span; 3]| {
        let [one, two, three] = spans.map(|span| span.job);
        let latest_start = spans.iter().map(|span| span.start).max();
        let are_distinct = one != two && two != three && one != three;
        are_distinct && latest_start < spans.iter().map(|span| span.end).min()
    };
    assert!(of("reader").any(|reading| {
        of("processor")
            .any(|computing| of("printer").any(|printing| together([reading, computing, printing])))
    }));
}

#[test]
fn jobs_run_by_priority_and_a_pending_mount_holds_up_no_other() {
    let run = Run::start(text_setup(BATCH)).finished();
    assert_eq!(order_of_execution(&run), ["001", "005", "004", "003"]);
    use Status::{Aborted, Ok, Unfinished};
    assert_eq!(run.statuses(), [Ok, Unfinished, Ok, Aborted, Ok, Ok]);
    let wanted = "job 002 needs reel R100 on unit B1; --tape R100=FILE supplies it";
    assert_eq!(run.0.waiting_for(), [wanted]);
}

#[test]
fn how_a_run_is_cut_changes_nothing() {
    let decks = [
        include_str!("../../../../tests/ibm7090/figure-13.cards"),
        include_str!("../../../../decks/ibm7090/select.cards"),
        include_str!("../../../../decks/ibm7090/tapes.cards"),
    ];
    let result = |slice: &dyn Fn(Progress) -> Progress| {
        let mut run = Run::start(text_setup(&decks.concat()));
        run.drive(slice, |_| false);
        let journal = run.0.journal();
        let record = format!("{:?}{:?}", journal.console(), journal.timeline());
        (run.listing(), run.0.progress(), record)
    };
    let whole = result(&|_| LIMITS);
    for step in [1, 7] {
        let instructions = |now: Progress| now.instructions + step;
        assert_eq!(
            whole,
            result(&|now| Progress {
                instructions: instructions(now),
                ..LIMITS
            })
        );
    }
    let time = |now: Progress| now.time + Time::from_micros(173);
    assert_eq!(
        whole,
        result(&|now| Progress {
            time: time(now),
            ..LIMITS
        })
    );
}

#[test]
fn passing_an_estimate_ends_the_job() {
    let overtime = format!("$JOB ,1\n{}", segment(LOOP));
    let run = assert_fails(&overtime, Status::Aborted, "TIME ESTIMATE EXCEEDED");
    run.assert_lists(&["TERMINATED POSSIBLE LOOP", "TOTAL 7090 TIME 00 01 00"]);
    let printing = segment("CALL PRINTL(TEXT,=1); TRA START; TEXT: BCI 1, MORE");
    let run = assert_fails(
        &format!("$JOB ,,100\n{printing}"),
        Status::Aborted,
        "LIST ESTIMATE EXCEEDED",
    );
    assert!((80..=100).contains(&run.listing().matches("MORE\n").count()));
}

#[test]
fn the_1014_locates_promotes_and_deletes() {
    let mut run = Run::start(setup(
        &[job(LOOP), witness(), witness(), witness(), witness()].concat(),
    ));
    run.until("JOB 005 IN QUEUE");
    assert_eq!(run.ask("LOCATE JOB 1"), "JOB 001 IN EXECUTION PROCESS");
    assert_eq!(run.ask("locate 002"), "JOB 002 IN EXECUTION QUEUE");
    assert_eq!(run.ask("LOCATE 5"), "JOB 005 IN INPUT PROCESS");
    assert_eq!(run.ask("LOCATE 10"), "JOB 010 IS NOT IN THE QUEUE");
    assert_eq!(run.ask("DO 4"), "JOB 004 HAS BEEN GIVEN HIGHEST PRIORITY");
    assert_eq!(run.ask("DELETE 3"), "JOB 003 BEING DELETED FROM QUEUE");
    assert_eq!(run.ask("DO 9"), "REPEAT REQUEST, INCLUDE VALID JOB NUMBER");
    assert_eq!(run.ask("FIND 1"), "REPEAT REQUEST WITH VALID VERB");
    assert_eq!(run.ask("KEY 77"), "KEYS OUT OF RANGE, TRY AGAIN");
    assert_eq!(run.ask("KEY 10"), "JOB 001 TERMINATED POSSIBLE LOOP");
    let run = run.finished();
    assert_eq!(order_of_execution(&run), ["001", "004", "002", "005"]);
    use Status::{Aborted, Ok};
    assert_eq!(run.statuses(), [Aborted, Ok, Aborted, Ok, Ok]);
}

#[test]
fn with_switch_2_on_a_halt_waits_for_the_operator() {
    let mut run = Run::start(setup(&job("HPR; SWT 4; STR; CALL EXIT")));
    run.ask("7040 SWITCH 2 ON");
    let mut run = run.finished();
    assert!(run.console().contains("JOB 001 90 IS STOPPED AT"));
    run.ask("SWITCH 4 ON");
    run.ask("KEY 50");
    assert_eq!(run.finished().statuses(), [Status::Ok]);
}

#[test]
fn a_repeated_printout_is_not_final() {
    let mut run = Run::start(setup(&witness()));
    run.until("IS PRINTING ON 1");
    run.ask("REPEAT PRINTER 1");
    let expected = ["\nALIVE", "7040 TIME INFINAL", "\nALIVE", "7040 TIME 00 00"];
    run.finished().assert_lists(&expected);
}

#[test]
fn a_second_printer_takes_a_second_job() {
    let mut setup = setup(&witness().repeat(2));
    setup.installation.insert("printers".to_owned(), 2.into());
    let run = Run::start(setup).finished();
    assert!(run.console().contains("JOB 002 IS PRINTING ON 2"));
    assert_eq!(run.listing().matches("\nALIVE").count(), 2);
}

#[test]
fn a_job_cut_short_by_a_limit_still_has_its_output_printed() {
    let mut run = Run::start(setup(&job(
        "CALL PRINTL(TEXT,=1); TRA *; TEXT: BCI 1, SOFAR",
    )));
    run.drive(
        |now| Progress {
            instructions: now.instructions + 1_000,
            ..LIMITS
        },
        |run| run.0.progress().instructions > 100_000,
    );
    run.0.wind_down(LIMITS.pages);
    run.assert_lists(&["\nSOFAR\n"]);
    assert_eq!(run.statuses(), [Status::Unfinished]);
}

#[test]
fn the_job_after_one_that_fills_the_disk_waits_for_its_purge() {
    let glutton = job("F: FILE ,UT1; CALL WRITEF(F,START,=229); TRA START");
    let mut setup = setup(&(glutton + &witness()));
    setup
        .installation
        .insert("disk-modules".to_owned(), 1.into());
    let run = Run::start(setup).finished();
    run.assert_lists(&["SYSTEM OUT OF TRACKS", "\nALIVE"]);
    assert_eq!(run.statuses(), [Status::Aborted, Status::Ok]);
}

#[test]
fn a_loop_that_punches_reaches_the_page_limit() {
    let deck = "$JOB\n$EXECUTE       IBJOB\n$IBJOB\n$IBFTC LOOP    NODECK
    1 PUNCH 2
    2 FORMAT(5HAGAIN)
      GO TO 1
      END\n";
    let mut run = Run::start(crate::harness::text_setup(deck));
    let bound = Progress { pages: 3, ..LIMITS };
    while !run.0.progress().has_reached(bound) {
        run.0.run(bound);
    }
    run.0.wind_down(bound.pages);
    let cards = run.0.output().punched.len() - run.0.separator_cards();
    assert!((180..=240).contains(&cards), "{cards}");
}
