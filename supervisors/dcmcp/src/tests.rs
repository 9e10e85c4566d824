//! Properties of the whole system. Its behaviour on decks is in the workspace's snapshot tests.

mod installation;
mod library_tapes;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_b5500::object::{EntryPoint, Intrinsic, Program, SEGMENT_WORDS, Segment, cell};
use simrun_b5500::syllable::{Operator, Relative, pack};
use simrun_b5500::{Entry, Machine, Syllable};
use simrun_peripherals::{Disk, Time, formats};
use simrun_supervisor::{Pause, Progress, Setup, Status, System};

use crate::B5500;
use crate::disk::{Blocking, Directory, Header, write_words};
use crate::name::FileId;

fn start(deck: &str, disk: Option<Disk>) -> Box<dyn System> {
    let cards = formats::cards::read("deck", deck.as_bytes(), B5500.card_code).unwrap();
    let setup = Setup::new(cards, B5500.date);
    (B5500.start)(Setup { disk, ..setup }).unwrap()
}

/// Runs to idleness or the instruction limit, in calls that each go no further than `stride`.
fn run_to_idleness(system: &mut dyn System, stride: Progress, instructions: u64) {
    while system.progress().instructions < instructions {
        let so_far = system.progress();
        let bound = Progress {
            instructions: so_far
                .instructions
                .saturating_add(stride.instructions)
                .min(instructions),
            time: so_far.time + stride.time,
            pages: 50,
        };
        let pause = system.run(bound);
        let was_served = pause != Pause::Bound && system.operate();
        if (pause == Pause::Idle && !was_served) || system.progress().pages > 50 {
            break;
        }
    }
}

fn finish(system: &mut dyn System, stride: Progress, instructions: u64) {
    run_to_idleness(system, stride, instructions);
    system.wind_down(50);
}

const BUSY_DECK: &str = include_str!("../../../tests/b5500/library.cards");

#[test]
fn the_result_does_not_depend_on_how_a_run_is_cut() {
    let results = [
        Progress::UNBOUNDED,
        Progress {
            instructions: 7,
            time: Time::from_millis(3),
            pages: 0,
        },
    ]
    .map(|stride| {
        let mut system = start(BUSY_DECK, None);
        finish(&mut *system, stride, u64::MAX);
        assert!(
            system
                .journal()
                .jobs()
                .all(|(_, job)| job.status == Status::Ok)
        );
        (
            system.progress(),
            system.output().paper.text(),
            system.journal().console().to_vec(),
        )
    });
    assert_eq!(results[0], results[1]);
}

/// A disk whose program RANDOM/CODE is these syllables, with every intrinsic in its PRT.
fn disk_with(syllables: &[Syllable]) -> Disk {
    let intrinsics: Vec<_> = (0..256).filter_map(Intrinsic::from_number).collect();
    let entry = |index| EntryPoint {
        cell: cell::FIRST_FREE + index,
        segment: 2 + index,
        word: 0,
        kind: Entry::Procedure,
    };
    let code = Segment::Code(pack(syllables));
    let file = Program {
        entries: (0..intrinsics.len() as u16).map(entry).collect(),
        segments: [code]
            .into_iter()
            .chain(intrinsics.into_iter().map(Segment::Intrinsic))
            .collect(),
        prt_size: 64,
        ..Program::default()
    }
    .to_code_file();
    let mut disk = Machine::default().units.disk.disk;
    let mut directory = Directory::open(&mut disk).unwrap();
    let segments = (file.len() / SEGMENT_WORDS) as u64;
    let mut header = Header::new(Blocking::SEGMENTS, segments, 1);
    header.rows[0] = directory.allocate(segments).unwrap();
    write_words(&mut disk, header.rows[0], 0, &file);
    directory.enter(&mut disk, FileId::new("RANDOM", "CODE"), header);
    disk
}

/// Mostly calls on the MCP, with arguments that are now and then nearly right.
fn fragment() -> impl Strategy<Value = Vec<Syllable>> {
    let argument = prop_oneof![
        4 => (0..16_u16).prop_map(|small| vec![Syllable::literal(small)]),
        2 => (0..1024_u16).prop_map(|any| vec![Syllable::literal(any)]),
        1 => (0..64_u16).prop_map(|cell| vec![Syllable::literal(cell), Syllable::LOD]),
        1 => (48..64_u16).prop_map(|cell| vec![Syllable::descriptor_call(Relative::R(cell))]),
        1 => prop::sample::select(Operator::ALL).prop_map(|operator| vec![operator.with(9)]),
    ];
    let arguments = prop::collection::vec(argument, 0..13).prop_map(|arguments| arguments.concat());
    let intrinsic =
        (0..24_u16).prop_map(|index| Syllable::operand_call(Relative::R(cell::FIRST_FREE + index)));
    prop_oneof![
        4 => (arguments.clone(), intrinsic).prop_map(|(arguments, call)| [&[Syllable::MKS], &arguments[..], &[call]].concat()),
        1 => arguments.prop_map(|arguments| [&arguments[..], &[Syllable::COM]].concat()),
        1 => prop::collection::vec(any::<u16>().prop_map(Syllable::new), 1..9),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(5500),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_program_takes_the_system_down(fragments in prop::collection::vec(fragment(), 1..12)) {
        let mut system = start("?EXECUTE RANDOM/CODE", Some(disk_with(&fragments.concat())));
        finish(&mut *system, Progress::UNBOUNDED, 20_000);
        prop_assert!(system.progress().instructions > 0);
    }

    #[test]
    fn a_shuffled_deck_leaves_no_job_unaccounted_for(picks in prop::collection::vec(any::<prop::sample::Index>(), 1..40)) {
        let cards: Vec<_> = include_str!("../../../tests/b5500/control-cards.cards").lines().chain(BUSY_DECK.lines()).collect();
        let deck: Vec<_> = picks.iter().map(|pick| *pick.get(&cards)).collect();
        let mut system = start(&deck.join("\n"), None);
        finish(&mut *system, Progress::UNBOUNDED, 200_000);
        let unfinished = system.journal().jobs().any(|(_, job)| job.status == Status::Unfinished);
        prop_assert!(!unfinished || !system.waiting_for().is_empty());
    }
}
