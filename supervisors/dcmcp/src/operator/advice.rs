//! What an idle system still lacks, and the flag or card that would supply it.

use simrun_b5500::io::Unit;

use super::{MOST_SCRATCH_REELS, unit_named};
use crate::job::{Job, Want};
use crate::name::Label;
use crate::sheet::Order;
use crate::system::Dcmcp;

impl Dcmcp {
    /// What an idle system still lacks, in the user's terms.
    pub fn wants(&self) -> Vec<String> {
        let jobs = self
            .mix
            .iter()
            .map(|slot| format!("{} {}", slot.job.name(), self.need(&slot.job)));
        let scheduled = self.schedule.iter().map(|sheet| {
            format!(
                "{} is still in the schedule, behind the jobs that wait",
                sheet.program
            )
        });
        let strays = self
            .mcp
            .decks
            .unopened()
            .filter(|(_, deck)| deck.owner.is_none());
        let strays = strays.map(|(_, deck)| format!("no program has opened the deck {}; put it before the ?END of the job that reads it", deck.label.id));
        jobs.chain(scheduled)
            .chain(strays)
            .chain(self.mcp.datacom.wants())
            .chain(self.held_up_by_saved_units())
            .collect()
    }

    fn held_up_by_saved_units(&self) -> impl Iterator<Item = String> {
        let work = [
            (Unit::CRA, self.mcp.machine.units.readers[0].is_ready()),
            (Unit::LPA, self.mcp.spool.has_work()),
        ];
        let held = work
            .into_iter()
            .filter(|(unit, has_work)| *has_work && self.mcp.saved_units.contains(unit));
        held.map(|(unit, _)| {
            format!("{unit} has work, but is saved; --type 'RY {unit}' lets it go on")
        })
    }

    /// What to do about a card or tape file that is not there.
    fn advice_on_input(&self, job: &Job, label: &Label, name: &str) -> String {
        let (id, mix) = (label.id, job.mix);
        let mut unused = self.mcp.mounted().filter(|(_, state, reel)| {
            !state.was_used && unit_named(reel).is_some() && !reel.tape.blocks().is_empty()
        });
        if let Some((_, deck)) = self.mcp.decks.available_to(job.sheet.job).next() {
            let other = deck.label.id;
            format!(
                "the file {id}, but its deck is called {other}: write ?DATA {id}, or add ?FILE {name} = {other}"
            )
        } else if let Some(unit) = unused.next().map(|(unit, ..)| Unit::Tape(unit)) {
            format!(
                "the file {id}, and the reel on {unit} does not have that label: --type '{mix} IL {unit}' uses it all the same"
            )
        } else if label.reel > 1 {
            format!(
                "reel {0} of the file {id}: mount it with --tape {1}-{0}=FILE",
                label.reel,
                id.reel_name()
            )
        } else if let Order::Library(_) = job.sheet.order {
            format!(
                "the library tape {0}: mount it with --tape {0}=FILE",
                id.prefix
            )
        } else {
            format!(
                "the file {id}: put its cards behind ?DATA {id}, before ?END, or mount it with --tape {}=FILE",
                id.name
            )
        }
    }

    fn need(&self, job: &Job) -> String {
        let mix = job.mix;
        let want = match job.waits_for() {
            None => return format!("has been stopped; --type '{mix} OK' lets it go on"),
            Some(Want::Answer) => {
                return format!("waits for an answer; --type '{mix} AX text' gives it");
            }
            Some(Want::Input(label, name)) => self.advice_on_input(job, label, name),
            Some(Want::ScratchTape(label, _)) if label.reel > MOST_SCRATCH_REELS => format!(
                "reel {0} of {1}: --write-tape {2}-{0}=FILE supplies it",
                label.reel,
                label.id,
                label.id.reel_name()
            ),
            Some(Want::Areas(_)) => {
                "core that other jobs have, since a restart needs the addresses that it broke at"
                    .into()
            }
            Some(Want::RightFile(id, hint)) => {
                format!("the file {id} as it was at the break; the one found differs in its {hint}")
            }
            Some(Want::DiskFile(id)) => format!(
                "the disk file {id}: an earlier job, or a run with the same --disk, must write and LOCK it"
            ),
            Some(Want::Punch(id)) => {
                format!("the punch, for {id}, which another file has or SV has saved")
            }
            Some(Want::Duplicate(id)) => {
                format!("another file to let go of {id}, which it is to replace")
            }
            Some(Want::Event(event, _)) => event.describe(),
            Some(Want::DiskSpace) => "room on the disk".into(),
            Some(_) => "a unit that other jobs have".into(),
        };
        format!("waits for {want}; --type '{mix} DS' ends the job")
    }
}
