//! No deck may panic, hang or escape a limit, and cutting a run up changes nothing.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use simrun_peripherals::Time;

use super::programs::*;
use super::*;
use crate::characters::codes;
use crate::functions::TABLE;

const MIX: &str = include_str!("../../../../decks/b500/mix.cards");

fn whole_result(run: &Run) -> String {
    let journal = run.system.journal();
    let jobs: Vec<_> = journal.jobs().collect();
    format!(
        "{:?}{jobs:?}{:?}{:?}{}",
        run.system.progress(),
        journal.console(),
        journal.timeline(),
        run.printer()
    )
}

#[test]
fn cutting_a_run_into_slices_changes_nothing() {
    let deck = format!("{}≥≥≥PRDK00000000000200240", MIX.replace("20000", "02000"));
    let whole = whole_result(&run(&deck).succeeds());
    let slices: [fn(Progress) -> Progress; 3] = [
        |now| Progress {
            instructions: now.instructions + 7,
            ..LIMITS
        },
        |now| Progress {
            time: now.time + Time::from_millis(13),
            ..LIMITS
        },
        |now| Progress {
            pages: now.pages,
            ..LIMITS
        },
    ];
    for slice in slices {
        assert!(whole_result(&drive_in_slices(setup(&deck), &[], slice)) == whole);
    }
}

#[test]
fn a_function_stops_at_the_page_limit() {
    let run = run("≥≥≥PRDK00000000199999240");
    assert_eq!(
        (run.pause, run.system.progress().pages),
        (Pause::Bound, LIMITS.pages + 1)
    );
}

#[test]
fn a_loop_through_the_executive_meets_the_instruction_limit() {
    for body in [
        "START|TFR|3|*~B|@030|@043\n|BRU||@030",
        "START|TFR|3|*~B|START|@043\n|BRU||@030",
    ] {
        let setup = setup(&format!("{}{LOAD}≥≥≥PADDLOOP", serial("LOOP", body)));
        let mut system = Mcp2::start(setup).unwrap();
        while system.run(Progress {
            instructions: 200_000,
            ..LIMITS
        }) == Pause::Console
        {
            system.operate();
        }
        assert!((200_000..200_100).contains(&system.progress().instructions));
    }
}

fn any_line() -> impl Strategy<Value = String> {
    let name = prop::sample::select(TABLE.iter().map(|entry| entry.name).collect::<Vec<_>>());
    let parameters =
        "(C|S|B1|T|P|U|OP3T[12]|HELLO|001000|000000[0-9]|0009016|0007500|240|800|[ A-Z0-9*←]){0,5}";
    let call = (name, parameters).prop_map(|(name, parameters)| format!("≥≥≥{name}{parameters}"));
    let other = "(≥≥≥( EOF|ADD|DELETE|PDELHELLO|LDSKALLPG|WCORHELLO(CALL|0001)0[0-4])|\\+≥OVR≥A|A     LABEL|YES|NO|ALL|CLEAR|START|BUILD|LOAD|MOUNT [AB] ON [1-6]|TERMINAL 1 IN|[0-9]{1,14}|[ A-Z0-9]{0,80})";
    prop_oneof![2 => call, 1 => other]
}

fn library() -> Setup {
    static DISK: std::sync::OnceLock<Option<simrun_peripherals::Disk>> = std::sync::OnceLock::new();
    let load = || {
        run(&format!(
            "{}{}{}{LOAD}",
            card_to_tape(),
            tape_to_print(),
            greeter("HELLO")
        ))
        .output
        .disk
    };
    Setup {
        disk: DISK.get_or_init(load).clone(),
        ..setup("")
    }
}

fn briefly(setup: Setup, typed: &[String]) {
    let mut system = Mcp2::start(setup).unwrap();
    let mut typed = typed.iter();
    for _ in 0..500 {
        match system.run(Progress {
            instructions: 300_000,
            pages: 30,
            ..LIMITS
        }) {
            Pause::Bound => break,
            _ if system.operate() => {}
            Pause::Console => {}
            _ => match typed.next() {
                Some(line) => system.type_in(line),
                None => break,
            },
        }
    }
    system.wind_down(30);
    assert!(system.progress().pages <= 32);
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(500), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_calls_do_no_harm(deck in prop::collection::vec(any_line(), 0..12), typed in prop::collection::vec(any_line(), 0..12)) {
        briefly(Setup { cards: setup(&deck.join("\n")).cards, ..library() }, &typed);
    }

    /// The directory and the programs are spoiled, so wild code enters the Executive.
    #[test]
    fn spoiled_programs_do_no_harm(changes in prop::collection::vec((9_000..9_040_u64, 0..240_usize, "[0-9A-Z#@+ ]{1,3}"), 1..25)) {
        let deck = "≥≥≥PADDOP3T1\nONE\n≥≥≥ EOF\n≥≥≥PADDOP3T2\n≥≥≥PADDHELLO\n≥≥≥LDON\n≥≥≥DPDLC\n≥≥≥LPAT009009U";
        let mut setup = Setup { cards: setup(deck).cards, ..library() };
        let disk = setup.disk.as_mut().unwrap();
        for (address, place, characters) in changes {
            let mut segment = disk.read(address).unwrap().to_vec();
            segment.iter_mut().skip(place).zip(codes(&characters)).for_each(|(old, new)| *old = new);
            disk.write(address, &segment).unwrap();
        }
        briefly(setup, &["CLEAR".to_owned(), "CLEAR".to_owned()]);
    }

    #[test]
    fn spoiled_auto_load_decks_do_no_harm(changes in prop::collection::vec((0..2_000_usize, "[0-9A-Z#@* ]"), 1..6), call in "PADRC|LALG800C|STTF\n≥≥≥ADDR") {
        static DECK: std::sync::OnceLock<String> = std::sync::OnceLock::new();
        let deck = DECK.get_or_init(|| run(&card_to_tape().replace("HEAD        3", "HEAD         P")).punched());
        let mut characters: Vec<_> = deck.chars().collect();
        for (place, character) in changes {
            let length = characters.len();
            if characters[place % length] != '\n' {
                characters[place % length] = character.chars().next().unwrap();
            }
        }
        let cards: String = characters.into_iter().collect();
        briefly(setup(&format!("≥≥≥{call}\n{cards}≥≥≥LPAT009009U\n≥≥≥PADDOP3T1\nONE")), &[]);
    }
}
