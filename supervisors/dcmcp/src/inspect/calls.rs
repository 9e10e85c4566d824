//! The names of the services that a COM syllable asks for.

use simrun_b5500::object::{Communicate, Intrinsic};
use simrun_b5500::syllable::Mode;
use simrun_b5500::{Machine, Syllable};

use crate::intrinsics;

const RELEASE: &str = "RELEASE";
/// A COM's code is a literal, and so less than this.
const CODES: u64 = 1024;

fn name_of(code: u64) -> Option<String> {
    let communicate = || Some(format!("{:?}", Communicate::from_number(code)?));
    let intrinsic = |intrinsic: Intrinsic| format!("{intrinsic:?}");
    let name = intrinsics::called_by(code).map(intrinsic);
    Some(name.or_else(communicate)?.to_uppercase())
}

pub fn names() -> Vec<String> {
    let services = (0..CODES).filter_map(name_of);
    services.chain([RELEASE.to_owned()]).collect()
}

/// The call that the next syllable makes.
pub fn next(machine: &Machine) -> Option<String> {
    let (processor, memory) = (machine.active_processor(), &machine.memory);
    match processor.next_syllable(memory) {
        _ if processor.mode() == Mode::Character => None,
        Syllable::PRL => Some(RELEASE.to_owned()),
        Syllable::COM => {
            let held = processor.held_words().first().copied();
            let code = held.unwrap_or(memory[processor.stack_top()]).mantissa();
            Some(name_of(code).unwrap_or_else(|| format!("COM {code}")))
        }
        _ => None,
    }
}
