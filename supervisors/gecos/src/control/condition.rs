//! The operator field of `$ IF` and `$ WHEN`.

use simrun_ge635::Word;

use super::ControlCard;
use crate::reason::{Failure, delete};
use crate::switches;

#[derive(Clone, Copy, Debug)]
struct Test {
    /// A switch, or else whether the activity before aborted.
    switch: Option<u32>,
    wanted: bool,
}

/// Alternatives, each of tests that must all hold.
#[derive(Clone, Debug)]
pub struct Condition(Vec<Vec<Test>>);

impl Condition {
    pub fn read(card: &ControlCard) -> Result<Self, Failure> {
        let field = card.field(0);
        let read_all = |tests: &str| tests.split('*').map(Test::read).collect::<Option<Vec<_>>>();
        let alternatives: Option<_> = field.whole.split('+').map(read_all).collect();
        alternatives.map(Self).ok_or_else(|| {
            let explanation = "a condition is ABORT, or switches 0 to 35 \
                               with + for or, * for and, / for not";
            field.refuse(delete::IMPROPER_DECK, explanation)
        })
    }

    pub fn holds(&self, switches: Word, has_aborted: bool) -> bool {
        let passes =
            |test: &Test| test.switch.map_or(has_aborted, |bit| switches.bit(bit)) == test.wanted;
        self.0.iter().any(|tests| tests.iter().all(passes))
    }

    pub fn asks_for_abort(&self) -> bool {
        let mut tests = self.0.iter().flatten();
        tests.any(|test| test.switch.is_none() && test.wanted)
    }
}

impl Test {
    fn read(text: &str) -> Option<Self> {
        let (wanted, name) = text
            .strip_prefix('/')
            .map_or((true, text), |name| (false, name));
        let switch = match name {
            "ABORT" => None,
            _ => Some(name.parse().ok().filter(|&bit| bit <= switches::LAST)?),
        };
        Some(Self { switch, wanted })
    }
}
