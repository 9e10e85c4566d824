//! No deck panics, hangs or escapes its limits, and the cutting of a run changes nothing.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_ibm7030::calls::CALLS;
use simrun_peripherals::Time;
use simrun_supervisor::Progress;

use crate::harness::*;

const UNITS: &str = "A: IOD,TAPE,EXIT,,U,,,SAVE | B: IOD,TAPE,EXIT,,U,EVEN | C: IOD,DISK,EXIT,,3
    D: IOD,PRINTER,EXIT | E: IOD,PUNCH,EXIT | F: IOD,CONSOLE,EXIT";
const OPERANDS: [&str; 9] = ["A", "B", "C", "D", "E", "F", "WORD", "BUFFER", "EXIT"];
const ACTS: [&str; 16] = [
    "START",
    "PP X",
    "SIGNAL",
    "COMD,EOJ",
    "COMD,ABEOJ",
    "COMD,OUTPUT",
    "IPL",
    "KEYS 12 27 62; IPL",
    "COMD,IOCHANGE,32,ALL,DELETE",
    "COMD,IOCHANGE,34,ALL,DELETE",
    "COMD,IOCHANGE,50,0,ADD,PUNCH",
    "CARD COMD,ONLINE",
    "CARD COMD,OFFLINE",
    "COMD,BYPASS",
    "CHECK IK",
    "MOUNT X ON CH32 UN0",
];
const MODES: [&str; 3] = ["BYPASS", "ONLINE", "OFFLINE"];
const LIMIT: Progress = Progress {
    instructions: 20_000,
    pages: 20,
    time: Time::NEVER,
};

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7030),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..ProptestConfig::default()
    }
}

/// Mostly calls with likely parameters, and now and then any half-word at all.
fn statement() -> impl Strategy<Value = String> {
    let call = (0..CALLS.len(), any::<bool>(), 0..6_usize, 0..OPERANDS.len());
    let call = call.prop_map(|(index, suppresses, unit, operand)| {
        let call = CALLS[index];
        let suffix = if suppresses && call.suppressible {
            "S"
        } else {
            ""
        };
        let first = if call.code.word() < 32 { unit } else { operand };
        let second = if call.code.word() < 2 {
            "WORD"
        } else {
            OPERANDS[operand]
        };
        let parameters = [OPERANDS[first], second]
            .into_iter()
            .cycle()
            .take(call.parameters);
        let parameters: String = parameters.map(|it| format!("|,{it}")).collect();
        format!("B,$MCP | ,${}{suffix}{parameters}", call.name)
    });
    prop_oneof![9 => call, 1 => any::<u32>().prop_map(|bits| format!("DD(BU,32),{bits}"))]
}

fn runs() -> impl Strategy<Value = Run> {
    let program = prop::collection::vec(statement(), 1..12).prop_map(|statements| {
        let recovery = "CNOP | TABLE: DR(N),31 | B,33.";
        job(
            UNITS,
            &format!(
                "MABEX,TABLE | {} | B,33. | {recovery}",
                statements.join("|")
            ),
        )
    });
    let acts = prop::collection::vec(prop::sample::select(&ACTS[..]), 0..4);
    let mode = prop::sample::select(&MODES[..]);
    (prop::collection::vec(program, 1..3), acts, mode).prop_map(|(jobs, acts, mode)| {
        let run = Run::new(&jobs.concat()).installation(&format!("mode = '{mode}'"));
        let cues = ["BEGIN EXECUTION", "$ JOB", "ERROR"].into_iter().zip(acts);
        let mut run = cues.fold(run, |run, (cue, act)| run.on(cue, act).idle(act));
        run.limit = LIMIT;
        run
    })
}

fn essence(done: &Done) -> String {
    let (journal, progress) = (done.system.journal(), done.system.progress());
    let jobs: Vec<_> = journal.jobs().collect();
    let records = (
        journal.console(),
        journal.timeline(),
        jobs,
        &done.output.reels,
    );
    format!("{progress:?} {records:?} {} {:?}", done.printer, done.wants)
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_random_run_keeps_its_limits_however_it_is_cut(
        mut run in runs(),
        slice in 1..500_u64,
        millis in 1..900_u64,
    ) {
        let whole = run.clone().go();
        prop_assert!(whole.system.progress().instructions < 2 * LIMIT.instructions);
        prop_assert!(whole.output.paper.pages().count() <= LIMIT.pages + 2);
        run.slice = (slice, Time::from_millis(millis));
        prop_assert!(essence(&run.go()) == essence(&whole));
    }

    #[test]
    fn a_damaged_deck_never_stops_the_job_behind_it(
        binary in any::<bool>(),
        damage in prop::collection::vec((any::<prop::sample::Index>(), "[A-Z0-9 ,.$'(]"), 1..8),
    ) {
        let source = "MW,A,WORD | MWAIT,A | MEOJ";
        let deck = if binary { punched_deck(UNITS, source) } else { job(UNITS, source) };
        let mut run = Run::new(&(deck.clone() + &greeter("NEXT")));
        for (place, glyph) in damage {
            let place = place.index(deck.lines().count() * 40);
            if let simrun_peripherals::Feed::Card(card) = &mut run.setup.cards[place / 40] {
                let glyph = glyph.chars().next().unwrap();
                card.columns[place % 40] = simrun_mcp7030::IBM7030.card_code.holes(glyph).unwrap();
            }
        }
        run.limit = LIMIT;
        let done = run.go();
        prop_assert!(done.said() == "NEXT" || done.wants == ["a limit"], "{done}");
    }
}

#[test]
fn endless_output_of_any_kind_meets_a_limit() {
    let list = "LIST: ,0 | ,(8)200000. | NOP,0";
    for call in [
        "MSPR,BUFFER,2.",
        "MSPU,BUFFER,2.",
        "MDUMP,LIST",
        "MWS,D,WORD",
        "MWS,E,WORD",
    ] {
        let mut run = Run::new(&job(UNITS, &format!("{call} | B,33. | {list}")));
        run.limit.pages = 5;
        let done = run.go();
        assert_eq!(done.wants, ["a limit"]);
        assert!(
            done.output.paper.pages().count() <= 7 && done.output.punched.len() <= 400,
            "{call}"
        );
    }
}
