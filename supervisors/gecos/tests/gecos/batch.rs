//! Several jobs at once: allocation, dispatching and protection.

use simrun_peripherals::Time;

use super::*;

/// Sleeps for a minute.
const NAP: &str = "LDQ =3840000\nMME GEWAKE\nMME GEFINI";

/// When each job, by name, held a resource.
fn spans(run: &Run, resource: &str) -> Vec<(String, Time, Time)> {
    let journal = run.system.journal();
    let held = journal
        .timeline()
        .into_iter()
        .filter(|span| span.resource == resource);
    held.map(|span| (journal.job(span.job).name.clone(), span.start, span.end))
        .collect()
}

/// Twelve jobs, A to L, each with an urgency, a core size and a number of tapes.
fn dozen(needs: impl Fn(char) -> (u32, u32, u32)) -> Setup {
    let object = run(&job(
        "O",
        &format!("$ GMAP NLSTOU\nSYMDEF START\nSTART: {NAP}\nEND"),
    ))
    .output
    .punched;
    let jobs = ('A'..='L').flat_map(|name| {
        let (urgency, core, tapes) = needs(name);
        let head = punch(&format!("$ SNUMB {name},{urgency}\n$ IDENT 1"));
        let tail = punch(&format!(
            "$ EXECUTE\n$ LIMITS 1,{core}K,9000\n$ NTAPE U1,A,{tapes}\n$ ENDJOB"
        ));
        [head, object.iter().cloned().map(Feed::Card).collect(), tail].concat()
    });
    Setup::new(jobs.collect(), GE635.date)
}

/// The order in which the jobs got core.
fn order(setup: Setup) -> String {
    let run = Run::of(setup);
    spans(run.ends(&["OK"; 12]), "core")
        .into_iter()
        .map(|span| span.0)
        .collect()
}

#[test]
fn equal_jobs_run_in_the_order_read() {
    assert_eq!(order(dozen(|_| (5, 50, 1))), "ABCDEFGHIJKL");
}

#[test]
fn urgent_jobs_pass_those_that_wait() {
    // Core, or else the tapes, allow two at a time, and A and B are there before the others have been read.
    let urgency = |name| if matches!(name, 'K' | 'L') { 30 } else { 5 };
    assert_eq!(order(dozen(|name| (urgency(name), 50, 1))), "ABKLCDEFGHIJ");
    assert_eq!(order(dozen(|name| (urgency(name), 10, 4))), "ABKLCDEFGHIJ");
}

#[test]
fn a_small_job_slips_into_core_past_large_ones() {
    assert_eq!(
        order(dozen(|name| (5, if name == 'E' { 4 } else { 50 }, 1))),
        "ABECDFGHIJKL"
    );
}

#[test]
fn a_job_is_bypassed_until_its_tapes_are_free() {
    let setup = dozen(|name| (5, 4, if name == 'B' { 8 } else { 1 }));
    assert_eq!(order(setup.clone()), "ACDEFGHIJKLB");
    let installation = toml::toml! { tapes = 24 };
    assert_eq!(
        order(Setup {
            installation,
            ..setup
        }),
        "ABCDEFGHIJKL"
    );
}

#[test]
fn a_job_at_the_threshold_holds_the_others_back() {
    let order = order(dozen(
        |name| if name == 'B' { (40, 4, 8) } else { (5, 4, 1) },
    ));
    assert_eq!(order, "ABCDEFGHIJKL");
}

fn counting(snumb: &str, ending: &str) -> String {
    let code =
        format!("LDQ 0,DL\nLDA =1500000\nLOOP: ADQ 3,DL\nSBA 1,DL\nTNZ LOOP\nSHOW\n{ending}");
    job(snumb, &execution(&code, "\n$ LIMITS 1,4K"))
}

#[test]
fn neighbours_take_turns_and_one_aborts_alone() {
    let run = run(&[
        counting("A", "STZ 4096"),
        counting("B", "MME GEFINI"),
        counting("C", "TRA *"),
    ]
    .concat());
    assert_eq!(run.ends(&["F0", "OK", "I8"]).shown(), [(0, 4_500_000); 3]);
    let mut bases: Vec<_> = run
        .paper
        .split("SNAP AT")
        .skip(1)
        .map(|panel| &panel.split("BAR ").nth(1).unwrap()[..3])
        .collect();
    bases.dedup();
    assert_eq!(bases.len(), 3);
    let turns = spans(&run, "processor");
    assert!(
        turns
            .windows(2)
            .filter(|pair| pair[0].0 == "A" && pair[1].0 != "A")
            .count()
            > 20
    );
}

#[test]
fn the_phases_of_different_jobs_overlap() {
    let long_deck = job(
        "C",
        &format!("$ UTILITY\n$ DATA AB\n{}", ">X\n".repeat(200)),
    );
    let run = run(&[
        job("A", "$ GMAP\nDUP 1,300\nNOP\nEND"),
        counting("B", "MME GEFINI"),
        long_deck,
    ]
    .concat());
    let holds = |name: &str, resource, time| {
        let mut own = spans(&run, resource)
            .into_iter()
            .filter(|span| span.0 == name);
        own.any(|(_, start, end)| (start..end).contains(&time))
    };
    let mut instants = (0..30).map(Time::from_secs);
    assert!(instants.any(|time| holds("A", "PR1", time)
        && holds("B", "processor", time)
        && holds("C", "CR1", time)));
}

#[test]
fn core_is_compacted_under_a_running_program() {
    let nap = |seconds: u32| {
        format!(
            "LDA 7,DL\nSTA 2000\nLDQ ={}\nMME GEWAKE\nLDA 2000\nSHOW\nMME GEFINI",
            seconds * 64_000
        )
    };
    let sized = |name, seconds, core| {
        job(
            name,
            &execution(&nap(seconds), &format!("\n$ LIMITS 1,{core}K,9000")),
        )
    };
    let run = run(&[sized("A", 20, 40), sized("B", 200, 10), sized("C", 1, 90)].concat());
    assert!(
        run.ends(&["OK"; 3])
            .shown()
            .iter()
            .all(|shown| shown.0 == 7)
    );
    let last = |name: &str| {
        spans(&run, "core")
            .into_iter()
            .rfind(|span| span.0 == name)
            .unwrap()
    };
    assert!(last("C").2 < last("B").2, "C ran without waiting for B");
}

#[test]
fn how_a_run_is_cut_changes_nothing() {
    let writer = "LOOP: MME GEINOS\nWTB\nZERO FA,DCW\nZERO 0,CALL\nINHIB ON\nAOS N\nLDA N\nINHIB OFF\nCMPA 40,DL\nTNZ LOOP
                  MME GERELC\nMME GETIME\nSHOW\nMME GEFINI\nCALL: AOS N+1\nMME GEENDC\nFA: BCI 1,0000TA\nDCW: IOTD N,2\nN: BSS 2";
    let deck = [
        job("W", &execution(writer, "\n$ TAPE TA")),
        counting("A", "DRL"),
        counting("B", "MME GEFINI"),
    ]
    .concat();
    let whole = run(&deck);
    for (instructions, micros) in [(997, u64::MAX / 2_000), (u64::MAX / 2, 1_013)] {
        let cut = Run::finish((GE635.start)(setup(&deck)).unwrap(), |now| Progress {
            instructions: now.instructions + instructions,
            time: now.time + Time::from_micros(micros),
            ..Progress::UNBOUNDED
        });
        assert_eq!(
            (&cut.paper, cut.system.progress()),
            (&whole.paper, whole.system.progress())
        );
        assert_eq!(
            cut.system.journal().console(),
            whole.system.journal().console()
        );
        assert_eq!(
            cut.system.journal().timeline(),
            whole.system.journal().timeline()
        );
        assert_eq!(cut.output.reels, whole.output.reels);
    }
}

#[test]
fn the_operator_can_list_and_kill_a_running_job() {
    let mut system = (GE635.start)(setup(&job(
        "A",
        &(execution(NAP, "") + "$ BREAK\n$ UTILITY"),
    )))
    .unwrap();
    while system.run(Progress {
        time: Time::from_secs(30),
        ..Progress::UNBOUNDED
    }) != Pause::Bound
    {}
    system.type_in("lstal");
    let run = Run::finish(system, |now| now).then_type("KILL A");
    assert_eq!(run.ends(&["X2"]).activities(), ["GMAP", "GELOAD"]);
    assert!(run.console().contains("A-02 U20 EXECUTING"));
}

#[test]
fn a_dedicated_handler_goes_only_to_the_card_that_names_it() {
    let held = run(&job("A,0", "$ UTILITY\n$ TAPE AB,X1R\n$ TAPE CD,MT1R"));
    let console = held
        .then_type("DEDCAT MT1")
        .then_type("RLSE MT2")
        .then_type("URGC A 5")
        .console();
    assert!(
        console.contains("MT1 A-CD") && console.contains("MT4 A-AB"),
        "{console}"
    );
}
