//! MCP II as a debugger sees it: the program that has the machine, and the Executive's tables.

use std::ops::Range;

use simrun_b500::instruction::{Field, Role};
use simrun_b500::{B500, Instruction, Stop};
use simrun_peripherals::Time;
use simrun_supervisor::JobId;
use simrun_supervisor::inspect::{Core, Inspect, Panel, ProgramMap};

use crate::characters::{address, text};
use crate::executive::mix::{Member, State};
use crate::low_core::{self, PROGRAMS};
use crate::system::Mcp2;

const ENTRIES: [(usize, &str); 11] = [
    (low_core::END_OF_JOB, "END"),
    (low_core::LOAD_OVERLAY, "OVERLAY"),
    (low_core::LOAD_RELATIVE_OVERLAY, "OVERLAY"),
    (low_core::PROGRAMMATIC_CALL, "CALL"),
    (low_core::INTERRUPT, "INTERRUPT"),
    (low_core::RETURN_LINK, "RETURN"),
    (low_core::EXECUTE_INPUT_OUTPUT, "IO"),
    (low_core::ERROR, "ERROR"),
    (low_core::STANDARD_ERROR, "ERROR"),
    (low_core::STANDARD_END, "ERROR"),
    (low_core::OTHER_STANDARD_END, "ERROR"),
];
const AUTOMATIC_FUNCTIONS: [(&str, &str); 3] = [("08", "OPEN"), ("09", "CLOSE"), ("15", "STOP")];
const TABLES: [(Range<usize>, &str); 13] = [
    (low_core::MCP_BASE, "disk address of MCP II"),
    (low_core::OVERLAY_NAME, "overlay asked for"),
    (low_core::PROGRAM_OR_FUNCTION, "program or function"),
    (low_core::TANK_SWITCH, "a call is in the tank"),
    (low_core::TODAY, "today's date"),
    (low_core::RETURN_QUEUE, "queue of return addresses"),
    (low_core::IDENT, "program in control"),
    (low_core::FUNCTION_NUMBER, "automatic function"),
    (
        low_core::PROGRAM_TABLE,
        "program table: first block and blocks of each",
    ),
    (
        low_core::UNIT_TABLE,
        "system I/O table: the units that are free",
    ),
    (low_core::MODE, "0 multiprogramming, 1 serial"),
    (low_core::MIX_COUNT, "programs in the mix"),
    (
        low_core::MESSAGE,
        "parameters, answer or I/O control segment",
    ),
];

impl Mcp2 {
    fn running_member(&self) -> Option<&Member> {
        self.site.mix.members.get(self.site.mix.running?)
    }

    /// A copy of the machine after the next instruction, if that enters the Executive.
    fn entered(&self) -> Option<B500> {
        let (machine, serial) = (&self.site.machine, self.site.serial.as_ref());
        let floor = self
            .job()
            .and(Some(serial.map_or(PROGRAMS, |serial| serial.floor)))?;
        let instruction = Instruction::new(machine.memory.read(machine.next).ok()?);
        let mut fields = [Field::A, Field::B, Field::C]
            .into_iter()
            .zip(instruction.definition()?.fields);
        let may_enter = fields.any(|(field, role)| {
            matches!(role, Role::Branch | Role::Exit)
                && instruction.target(field).position() < floor
        });
        let mut copy = may_enter.then(|| machine.clone())?;
        matches!(copy.run(1, Time::NEVER), Stop::Supervisor(_)).then_some(copy)
    }

    fn table_panel(&self) -> Panel {
        let row = |(field, meaning): (Range<usize>, &str)| {
            let contents = format!("'{}'", self.site.text_at(field.clone()));
            [address(field.start), meaning.to_owned(), contents]
        };
        Panel::new("tables", "The Executive's tables")
            .with_rows(&["address", "meaning", "contents"], TABLES.map(row))
    }

    fn mix_panel(&self) -> Panel {
        let row = |member: &Member| {
            let state = match member.state {
                _ if self.job() == Some(member.job) => "running",
                State::Ready(time) if time <= self.site.now() => "ready",
                State::Ready(_) => "waiting for a transfer",
                State::Stalled(None, _) => "halted",
                State::Stalled(..) => "waiting for a unit",
                State::Accepting(_) => "waiting for an answer",
            };
            [
                member.ident.clone(),
                address(member.area().start),
                member.blocks.to_string(),
                member.resume.to_string(),
                format!("'{}'", text(&member.reserved)),
                state.to_owned(),
            ]
        };
        Panel::new("mix", "The mix").with_rows(
            &["program", "origin", "blocks", "resumes", "units", "state"],
            self.site.mix.members.iter().map(row),
        )
    }

    fn file_panel(&self) -> Panel {
        let files = self
            .running_member()
            .into_iter()
            .flat_map(|member| &member.files);
        let rows = files.map(|file| {
            let unit = file
                .open_on
                .map_or("closed".to_owned(), |unit| unit.to_string());
            [file.name.clone(), file.code.clone(), unit]
        });
        Panel::new("files", "The program's files").with_rows(&["file", "code", "unit"], rows)
    }
}

impl Inspect for Mcp2 {
    fn core(&self) -> &dyn Core {
        &self.site.machine
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        &mut self.site.machine
    }

    fn job(&self) -> Option<JobId> {
        let serial = self.site.serial.as_ref().map(|serial| serial.job);
        serial.or_else(|| Some(self.running_member()?.job))
    }

    fn program(&self, job: JobId) -> Option<&ProgramMap> {
        match &self.site.serial {
            Some(serial) => (serial.job == job).then_some(&*serial.map),
            None => {
                let mut members = self.site.mix.members.iter();
                Some(&members.find(|member| member.job == job)?.map)
            }
        }
    }

    fn call(&self) -> Option<String> {
        let machine = self.entered()?;
        let entry = machine.next.position();
        let name = if entry == low_core::AUTOMATIC_FUNCTION {
            let number = text(&machine.memory.characters()[low_core::FUNCTION_NUMBER]);
            AUTOMATIC_FUNCTIONS
                .iter()
                .find(|known| known.0 == number)?
                .1
        } else {
            ENTRIES.iter().find(|known| known.0 == entry)?.1
        };
        Some(name.to_owned())
    }

    fn call_names(&self) -> Vec<String> {
        let entries = ENTRIES.map(|entry| entry.1).into_iter();
        let all = entries.chain(AUTOMATIC_FUNCTIONS.map(|function| function.1));
        all.map(str::to_owned).collect()
    }

    fn panels(&self) -> Vec<Panel> {
        vec![self.table_panel(), self.mix_panel(), self.file_panel()]
    }
}
