//! Control cards, console input and object decks through a whole system.

use simrun_peripherals::{Feed, Time};
use simrun_supervisor::{Descriptor, Pause, Progress, Setup};

use crate::{B500, GE635, IBM7030, IBM7090, punch};

/// A line that starts with this is typed on the console, and is no card.
const TYPED: &str = "> ";
const BOUND: Progress = Progress {
    instructions: 5_000,
    time: Time::NEVER,
    pages: 20,
};
const MOST_PAUSES: usize = 300;

pub fn batch(machine: &Descriptor, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (typed, punched): (Vec<_>, Vec<_>) = text.lines().partition(|l| l.starts_with(TYPED));
    let mut cards = punch::deck(&punched.join("\n"), machine.card_code);
    for card in &mut cards {
        punch::mend_check_sum(card, machine.name);
    }
    let feeds: Vec<Feed> = cards.into_iter().map(Feed::Card).collect();
    (machine.recognises)(&feeds);
    let typed = typed.into_iter().map(|line| &line[TYPED.len()..]);
    run(machine, Setup::new(feeds, machine.date), typed);
}

/// A job that loads object cards. Its first card shows the machine.
pub fn object_job(bytes: &[u8]) {
    let machine = match bytes {
        [b'$', b' ', ..] => &GE635,
        [b'$', ..] => &IBM7090,
        [b'B', ..] => &IBM7030,
        _ => &B500,
    };
    batch(machine, bytes);
}

/// Runs a system for a short while. A line is typed at every other pause, so that commands meet
/// jobs in every state.
pub fn run<'a>(machine: &Descriptor, setup: Setup, mut typed: impl Iterator<Item = &'a str>) {
    let Ok(mut system) = (machine.start)(setup) else {
        return;
    };
    for turn in 0..MOST_PAUSES {
        let pause = system.run(BOUND);
        let is_stopped = matches!(pause, Pause::Idle | Pause::Halted);
        let is_turn_to_type = pause != Pause::Console || turn % 2 == 1;
        if let Some(line) = is_turn_to_type.then(|| typed.next()).flatten() {
            system.type_in(line);
        } else if pause == Pause::Bound || !system.operate() && is_stopped {
            break;
        }
    }
    system.waiting_for();
    system.wind_down(BOUND.pages);
    system.output();
}
