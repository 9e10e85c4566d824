//! A program that has the machine to itself, does its own input and output, and enters the
//! Executive at `000`, `010`, `020` and `030` (section 10).

use std::sync::Arc;

use simrun_b500::character::B_BIT;
use simrun_b500::instruction::Operation;
use simrun_b500::{Address, Instruction, Stop, Unit};
use simrun_peripherals::Time;
use simrun_supervisor::inspect::ProgramMap;
use simrun_supervisor::{JobId, Pause, Progress, Severity, Status};

use super::overlay::OverlayRequest;
use crate::characters::{target, text};
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::library::disk::disk_address;
use crate::low_core::{self, PROGRAMS, SCRATCH};
use crate::media::tape_unit;
use crate::panel;
use crate::reels::{TAPE_UNITS, want_reel};
use crate::site::{Event, Site};
use crate::task::{Function, Want, Work};

/// The halt at which a program ends by custom.
const FINAL_HALT: &str = "999";

#[derive(Clone, Debug)]
pub struct Serial {
    pub ident: String,
    pub job: JobId,
    call: Image,
    started: Time,
    /// The lowest address that is the program's own.
    pub floor: usize,
    pub stall: Option<Stall>,
    /// It has branched to `030`, and the Executive is looking for a call.
    pub is_polling: bool,
    pub serves_terminal: bool,
    pub map: Arc<ProgramMap>,
}

#[derive(Clone, Debug)]
pub struct Stall {
    /// `None` at a halt.
    pub unit: Option<Unit>,
    pub want: Want,
    /// What the reel that the operator mounts will be written as.
    output_role: Option<String>,
}

impl Function<'_> {
    pub fn start_serial(&mut self, ident: &str, start: Address) {
        if self.site.suspended.is_empty() {
            self.site.unload_leftovers();
            self.site.new_page(1);
            self.site.wait_for(Unit::Printer(1));
        }
        self.site.machine.next = start.word();
        self.site.serial = Some(Serial {
            ident: ident.to_owned(),
            job: self.job,
            call: self.call.clone(),
            started: self.site.now(),
            floor: if start.position() < PROGRAMS {
                SCRATCH
            } else {
                PROGRAMS
            },
            stall: None,
            is_polling: false,
            serves_terminal: false,
            map: Arc::default(),
        });
        self.has_handed_over = true;
    }
}

impl Site {
    /// Runs the processor for a job until something stops it.
    pub fn execute(&mut self, job: JobId, floor: usize, bound: Progress) -> Stop {
        let start = self.now();
        self.machine.supervisor_top = Address::new(floor);
        let instructions = bound.instructions - self.machine.instructions;
        let stop = self.printing_for(job, |site| site.machine.run(instructions, bound.time));
        if self.now() > start {
            self.events
                .push((job, Event::Used(None, start..self.now())));
        }
        stop
    }

    pub fn run_serial(&mut self, bound: Progress) -> Option<Pause> {
        let serial = self.serial.as_mut()?;
        if let Some(stall) = &serial.stall {
            return Some(if stall.unit.is_some() {
                Pause::Idle
            } else {
                Pause::Halted
            });
        }
        serial.is_polling = false;
        let (job, floor) = (serial.job, serial.floor);
        match self.execute(job, floor, bound) {
            Stop::Bound => return Some(Pause::Bound),
            Stop::Console | Stop::Page => {}
            Stop::Supervisor(entry) => self.enter_from_serial(job, entry.position()),
            Stop::Halt { at, display } => {
                self.events.push((job, Event::Halted(at.to_string())));
                let serial = self.serial.as_mut()?;
                let want = want_continue(&serial.ident, at, &display);
                serial.stall = Some(Stall {
                    unit: None,
                    want,
                    output_role: None,
                });
            }
            Stop::NotReady(unit) => self.stall_serial(job, unit),
            Stop::Fault(fault) => self.abort_serial(&fault.to_string()),
        }
        None
    }

    fn enter_from_serial(&mut self, job: JobId, entry: usize) {
        self.charge(super::mix::INSTRUCTIONS_PER_ENTRY);
        let serves_terminal = self
            .serial
            .as_ref()
            .is_some_and(|serial| serial.serves_terminal);
        let back = target(&self.core()[low_core::RETURN_ADDRESS]);
        match entry {
            low_core::END_OF_JOB => match self.take_discontinue_flag() {
                true => self.end_serial(Status::Aborted),
                false => self.end_serial(Status::Ok),
            },
            low_core::LOAD_OVERLAY => {
                let request = OverlayRequest::serial(self);
                self.agenda.push_back((job, Work::Overlay(request)));
            }
            low_core::PROGRAMMATIC_CALL => {
                self.calls.push_back(self.programmatic_call());
                self.machine.next = back;
                if self.text_at(low_core::RETURN_ADDRESS) == "END" {
                    self.end_serial(Status::Ok);
                }
            }
            low_core::INTERRUPT if serves_terminal => self.end_serial(Status::Ok),
            low_core::INTERRUPT => {
                self.machine.next = back;
                self.serial
                    .iter_mut()
                    .for_each(|serial| serial.is_polling = true);
            }
            _ => self.abort_serial(&format!(
                "it branched to {}, which is no entry of the Executive for a program that is \
                 not relocatable",
                Address::new(entry)
            )),
        }
    }

    /// Says whether the B bit at `005` is on, and turns it off.
    pub fn take_discontinue_flag(&mut self) -> bool {
        let is_on = self.core()[low_core::MCP_BASE.start] & B_BIT != 0;
        let base = disk_address(self.disk_system.base);
        self.store(low_core::MCP_BASE, &base);
        is_on
    }

    fn stall_serial(&mut self, job: JobId, unit: Unit) {
        let word = self
            .machine
            .memory
            .read(self.machine.next)
            .unwrap_or_default();
        let mut stall = match unit {
            Unit::Tape(number) if self.mounted(number.into()).is_none() => {
                self.stall_for_reel(job, number.into(), Instruction::new(word).operation())
            }
            _ => Stall {
                unit: Some(unit),
                want: Want {
                    routine: None,
                    need: format!("is stopped: {}", unit.need()),
                },
                output_role: None,
            },
        };
        if unit != Unit::Spo {
            self.say(&message!(SERIAL_NOT_READY, text(&word[..3])));
        }
        if let Some(serial) = &mut self.serial {
            stall.want.need = format!("{} {}", serial.ident, stall.want.need);
            serial.stall = Some(stall);
        }
    }

    fn stall_for_reel(&self, job: JobId, unit: usize, operation: Option<Operation>) -> Stall {
        use Operation::{
            EraseTape, RewindTape, TestTapeWrite, WriteBinaryTape, WriteMemory, WriteTape,
        };
        let role = format!("TAPE{unit}");
        let input = self.choose_input(unit, &role, Some(job));
        let is_output = match operation {
            Some(WriteTape | WriteMemory | WriteBinaryTape | EraseTape | TestTapeWrite) => true,
            // A rewind does not show which way the tape will go.
            Some(RewindTape) => input.is_none(),
            _ => false,
        };
        let chosen = if is_output {
            self.choose_output(unit, &role, job)
        } else {
            input
        };
        Stall {
            unit: Some(tape_unit(unit)),
            want: want_reel(unit, &role, chosen, is_output),
            output_role: is_output.then_some(role),
        }
    }

    /// Lets the serial program try again, if it was stopped by this unit or, for `None`, a halt.
    pub fn wake_serial(&mut self, unit: Option<Unit>) -> bool {
        let Some(serial) = &mut self.serial else {
            return false;
        };
        let (job, stall) = (serial.job, serial.stall.take_if(|stall| stall.unit == unit));
        if let (Some(Unit::Tape(number)), Some(role)) =
            (unit, stall.and_then(|stall| stall.output_role))
        {
            self.label(number.into(), &role, Some(job));
        }
        true
    }

    /// A line that is neither a call nor an act is for whichever program reads the SPO.
    pub fn offer_to_programs(&mut self, line: &str) {
        if self.wake_serial(Some(Unit::Spo)) || self.wake_mix(Some(Unit::Spo)) {
            return self.machine.units.spo.key_in(line);
        }
        self.echo(line);
        self.say(abort!(INVALID_CALL));
    }

    pub fn abort_serial(&mut self, problem: &str) {
        if let Some(Serial {
            job, ident, call, ..
        }) = &self.serial
        {
            let diagnostic = call.diagnostic(
                Severity::Error,
                format!("{ident} was discontinued: {problem}"),
            );
            self.diagnose(*job, diagnostic);
        }
        self.end_serial(Status::Aborted);
    }

    /// The Executive does not see a serial program's transfers, only when each unit came to rest.
    fn note_units_used(&mut self, job: JobId, started: Time) {
        let others = [
            Unit::Reader(1),
            Unit::Punch,
            Unit::Printer(1),
            Unit::Printer(2),
            Unit::Disk,
        ];
        for unit in others.into_iter().chain(TAPE_UNITS.map(tape_unit)) {
            let done = self.machine.units.free_at(unit);
            if done > started {
                self.events
                    .push((job, Event::Used(Some(unit), started..done)));
            }
        }
    }

    pub fn end_serial(&mut self, status: Status) {
        let Some(Serial {
            ident,
            job,
            started,
            ..
        }) = self.serial.take()
        else {
            return;
        };
        self.note_units_used(job, started);
        let is_normal = status == Status::Ok;
        if !is_normal {
            self.say(&abort!(DIS_PROGRAM, ident));
        }
        self.say(&message!(END_OF_PROGRAM, ident));
        self.end_job(job, status, (!is_normal).then_some(abort!(DIS)));
        if self.suspended.is_empty() {
            let now = self.now();
            TAPE_UNITS.for_each(|unit| _ = self.drive_mut(unit).rewind(now));
        }
        self.publish();
    }
}

pub fn want_continue(ident: &str, at: Address, display: &str) -> Want {
    Want {
        routine: (display == FINAL_HALT).then(|| panel::CLEAR.to_owned()),
        need: format!(
            "{ident} has halted at {at}, showing {display}; \
             --type CONTINUE goes on, and --type CLEAR ends it"
        ),
    }
}
