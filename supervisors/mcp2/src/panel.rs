//! What the operator does by hand. Each act is typed, so that the console log shows it.

use simrun_supervisor::Status;

use crate::glossary::verb;
use crate::reels::TAPE_UNITS;
use crate::site::Site;

pub const CONTINUE: &str = verb!(CONTINUE);
/// The name that the other machines give CONTINUE.
pub const START: &str = verb!(START);
pub const CLEAR: &str = verb!(CLEAR);
pub const FEED: &str = verb!(FEED_PUNCHED_CARDS);

pub enum Action {
    Continue,
    /// CLEAR and then CONTINUE, which start the processor at `000`.
    Clear,
    Mount {
        name: String,
        unit: usize,
    },
    /// A terminal becomes ready; the overlay named serves it.
    Terminal(u8, &'static str),
}

impl Action {
    pub fn parse(line: &str) -> Option<Self> {
        let terminal = |number: &str| number.parse().ok().filter(|&number| number < 100);
        Some(match line.split_whitespace().collect::<Vec<_>>()[..] {
            [CONTINUE | START] => Self::Continue,
            [CLEAR] => Self::Clear,
            [verb!(MOUNT), ref name @ .., "ON", unit] if !name.is_empty() => Self::Mount {
                name: name.join(" "),
                unit: unit.parse().ok().filter(|unit| TAPE_UNITS.contains(unit))?,
            },
            [verb!(TERMINAL), number, "IN"] => Self::Terminal(terminal(number)?, "DFI"),
            [verb!(TERMINAL), number, "OUT"] => Self::Terminal(terminal(number)?, "DFO"),
            _ => return None,
        })
    }
}

pub fn mount_line(name: &str, unit: usize) -> String {
    format!("MOUNT {name} ON {unit}")
}

impl Site {
    /// An act outside any function's dialogue.
    pub fn act(&mut self, line: &str, action: Action) {
        let is_routine = self
            .wants()
            .any(|want| want.routine.as_deref() == Some(line));
        self.echo(line);
        match action {
            Action::Continue => self.wake_programs(None),
            Action::Clear => self.clear(is_routine),
            Action::Mount { name, unit } => {
                self.mount(&name, unit, !is_routine);
                self.wake_programs(Some(unit));
            }
            Action::Terminal(number, overlay) => self.terminals.push_back((number, overlay)),
        }
    }

    fn clear(&mut self, is_normal_end: bool) {
        if self.serial.is_some() {
            let status = if is_normal_end {
                Status::Ok
            } else {
                Status::Aborted
            };
            self.end_serial(status);
        } else {
            self.discontinue_mix();
        }
    }
}
