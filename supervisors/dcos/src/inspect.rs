//! DCOS as a debugger sees it: the 7090, and what the 7040 is doing for it.

use simrun_fortran7090::linkage::Routine;
use simrun_ibm7090::inspect::command_list;
use simrun_ibm7090::instruction::{Operation, identify};
use simrun_ibm7090::{ADDRESS_MASK, Word, character};
use simrun_supervisor::JobId;
use simrun_supervisor::inspect::{Address, Core, Inspect, Panel, ProgramMap};

use crate::coupling::{CALLS, Call, Execution, Phase, Progress, THIS, THIS_PLUS_1};
use crate::ibsys::{HEY, routine_names};
use crate::job::Job;
use crate::system::Dcos;

/// The instructions on which the 7040 moves data or a tape, in compatibility mode.
const INTERPRETED: [Operation; 9] = {
    use Operation::{Bsf, Bsr, Lch, Rch, Rds, Rew, Run, Wef, Wrs};
    [Rds, Wrs, Rch, Lch, Rew, Run, Bsr, Bsf, Wef]
};

fn request_name(call: Call) -> String {
    match call {
        Call::Move(motion) => format!("{motion:?}"),
        other => format!("{other:?}"),
    }
    .to_uppercase()
}

fn operation_name(operation: Operation) -> String {
    format!("{operation:?}").to_uppercase()
}

fn native_names() -> impl Iterator<Item = &'static str> {
    routine_names().chain(Routine::all().map(|(name, _)| name))
}

impl Dcos {
    fn running(&self) -> Option<&Execution> {
        let execution = self.execution.as_ref();
        execution.filter(|state| state.phase == Phase::Program)
    }

    fn next_word(&self, ahead: u16) -> Word {
        self.processor.core[self.processor.next_address() + ahead]
    }

    /// The native routine whose two words come next.
    fn native_routine(&self) -> Option<&'static str> {
        (self.running()?.has_nucleus && self.next_word(0) == HEY).then_some(())?;
        let name = character::text(&[self.next_word(1)]);
        native_names().find(|&known| known == name.trim_end())
    }

    /// The latest request in direct mode, with its list of commands.
    fn request_rows(&self, job: &Job) -> Vec<[String; 2]> {
        let core = &self.processor.core;
        let (request, commands) = (core[THIS], core[THIS_PLUS_1].address());
        let call = CALLS.get(usize::from(request.decrement()));
        let unit = usize::from(request.address());
        let Some(&call) = call.filter(|_| request != Word::ZERO && unit < crate::iobase::UNITS)
        else {
            return Vec::new();
        };
        let request = format!("{} on {}", request_name(call), job.unit_name(unit));
        let mut rows = vec![["request".to_owned(), request]];
        if matches!(call, Call::Read | Call::Write) {
            let commands = command_list(core, commands).into_iter();
            rows.extend(commands.map(|line| ["command".to_owned(), line]));
        }
        rows
    }

    /// The unit selected in compatibility mode, and the commands that the next instruction offers.
    fn selection_rows(&self, state: &Execution, job: &Job) -> Vec<[String; 2]> {
        let selected = state.channel.transfer.iter().map(|transfer| {
            let direction = if transfer.is_write { "write" } else { "read" };
            let unit = job.unit_name(transfer.unit);
            ["selected".to_owned(), format!("{unit}, to {direction}")]
        });
        let word = self.next_word(0);
        let first = word
            .address()
            .wrapping_sub(self.processor.index.get(word.tag()));
        let commands = match self.next_operation() {
            Some(Operation::Rch | Operation::Lch) => {
                command_list(&self.processor.core, first & ADDRESS_MASK)
            }
            _ => Vec::new(),
        };
        let offered = commands
            .into_iter()
            .map(|line| ["command".to_owned(), line]);
        selected.chain(offered).collect()
    }

    fn next_operation(&self) -> Option<Operation> {
        Some(identify(self.next_word(0), self.processor.model())?.operation)
    }

    fn channel_rows(&self) -> Option<Vec<[String; 2]>> {
        let state = self.running()?;
        let job = self.dcmup.queue.jobs().find(|job| job.id == state.job)?;
        let channel = &state.channel;
        let activity = match channel.call {
            Some(Progress::Posted(..)) => "the 7040 has been called",
            _ if channel.free_at > self.processor.time() => "the 7040 is moving data",
            Some(Progress::Served { .. }) => "done, and waiting to trap the 7090",
            None => "idle",
        };
        let traps = match channel.traps.enabled {
            _ if channel.traps.inhibited => "inhibited",
            Word::ZERO => "disabled",
            _ => "enabled",
        };
        let (mode, details) = match state.is_direct {
            true => ("direct", self.request_rows(job)),
            false => ("compatibility", self.selection_rows(state, job)),
        };
        let summary = [["mode", mode], ["state", activity], ["traps", traps]];
        let summary = summary.map(|row| row.map(str::to_owned));
        Some(summary.into_iter().chain(details).collect())
    }

    fn queue_panel(&self) -> Panel {
        let row = |job: &Job| {
            let state = if job.in_process {
                "in process"
            } else {
                "waiting"
            };
            [
                job.number.to_string(),
                self.site.journal.job(job.id).name.clone(),
                format!("{:?}", job.stage).to_lowercase(),
                state.to_owned(),
            ]
        };
        Panel::new("coupling", "The 7040's jobs").with_rows(
            &["number", "job", "stage", "state"],
            self.dcmup.queue.jobs().map(row),
        )
    }
}

impl Inspect for Dcos {
    fn core(&self) -> &dyn Core {
        &self.processor
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        &mut self.processor
    }

    fn job(&self) -> Option<JobId> {
        Some(self.running()?.job)
    }

    fn program(&self, job: JobId) -> Option<&ProgramMap> {
        Some(&self.running().filter(|state| state.job == job)?.map)
    }

    fn call(&self) -> Option<String> {
        if let Some(name) = self.native_routine() {
            return Some(name.to_owned());
        }
        if self.running()?.has_nucleus && self.next_word(0) == HEY {
            let code = usize::from(self.processor.core[THIS].decrement());
            return CALLS.get(code).copied().map(request_name);
        }
        let operation = self.next_operation()?;
        INTERPRETED
            .contains(&operation)
            .then(|| operation_name(operation))
    }

    fn callers(&self) -> Vec<Address> {
        let caller = self.processor.index.get(4).wrapping_neg() & ADDRESS_MASK;
        Vec::from_iter(self.native_routine().map(|_| caller.into()))
    }

    fn call_names(&self) -> Vec<String> {
        let natives = native_names().map(str::to_owned);
        let requests = CALLS.map(request_name);
        let interpreted = INTERPRETED.map(operation_name);
        natives.chain(requests).chain(interpreted).collect()
    }

    fn panels(&self) -> Vec<Panel> {
        let rows = self.channel_rows().unwrap_or_default();
        let channel = Panel::new("channels", "The channel that the 7040 stands in for");
        vec![channel.with_rows(&["", ""], rows), self.queue_panel()]
    }
}
