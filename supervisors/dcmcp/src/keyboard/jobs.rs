//! Jobs in the mix: MX, DS, ST, PR, CU, TI, TL, CT, XT, IN and OT.

use simrun_b5500::Word;
use simrun_b5500::object::cell;
use simrun_supervisor::clock_face;

use super::{Answer, SILENCE, file_id, line, lines_or, numbers};
use crate::glossary::{abort, message, verb};
use crate::job::{Failure, Job, Want};
use crate::number::integer;
use crate::sheet::Parameter;
use crate::system::Dcmcp;

const LIMITS: [Parameter; 2] = [Parameter::ProcessorLimit, Parameter::IoLimit];

fn time_used(job: &Job) -> Answer {
    let [hours, minutes, seconds] = clock_face(job.processor_time);
    line(message!(
        TIME_FOR_IS,
        job.specifier(),
        hours,
        minutes,
        seconds
    ))
}

fn time_limits(job: &Job) -> Answer {
    let [processor, io] = LIMITS.map(|limit| match job.sheet.settings.get(limit) {
        None | Some(0) => "NO LIMIT".into(),
        Some(minutes) => format!("{minutes} MIN"),
    });
    line(message!(
        LIMITS_FOR_PROCESS_IO,
        job.specifier(),
        processor,
        io
    ))
}

/// CT and XT take `processor, I/O`: each is minutes, `*` for no limit, or nothing for no change.
fn change_limits(job: &mut Job, text: &str, extends: bool) -> Answer {
    let mut settings = job.sheet.settings.clone();
    let separator = if text.contains(',') { ',' } else { ' ' };
    for (part, limit) in text.splitn(2, separator).zip(LIMITS) {
        let old = settings.get(limit).filter(|&minutes| minutes > 0);
        let new = match part.trim() {
            "" | "0" => old,
            "*" => None,
            minutes => {
                let minutes = u64::from(minutes.parse::<u16>().ok()?);
                if extends {
                    old.map(|old| old + minutes)
                } else {
                    Some(minutes)
                }
            }
        };
        settings.set(limit, new);
    }
    job.sheet.settings = settings;
    time_limits(job)
}

impl Dcmcp {
    pub(super) fn mix_message(&mut self, verb: &str, rest: &str) -> Answer {
        let mut jobs = self.mix.iter().map(|slot| &slot.job);
        match verb {
            verb!(MX) => lines_or(jobs.map(Job::ranked), message!(NULL_MIX)),
            verb!(CU) => lines_or(jobs.map(|job| self.core_use(job)), message!(NULL_MIX)),
            verb!(DS) => {
                let name = file_id(rest)?;
                let place = jobs.position(|job| job.name() == name)?;
                self.operator_discontinues(place)
            }
            _ => {
                let (mix, priority) = rest.split_once('=')?;
                self.job_message(self.place_of(mix.trim().parse().ok()?)?, verb, priority)
            }
        }
    }

    pub(super) fn job_message(&mut self, place: usize, verb: &str, rest: &str) -> Answer {
        let job = &mut self.mix[place].job;
        match (verb, &numbers(rest)[..]) {
            (verb!(DS), _) => self.operator_discontinues(place),
            (verb!(OK), _) if job.fault.is_some() => self.operator_discontinues(place),
            (verb!(ST), _) => {
                job.stopped = true;
                line(message!(OPRTR_STED, job.specifier()))
            }
            (verb!(PR), &[priority]) if priority <= Parameter::Priority.most() => {
                job.sheet.settings.set(Parameter::Priority, Some(priority));
                line(job.ranked())
            }
            (verb!(TI), _) => time_used(job),
            (verb!(TL), _) => time_limits(job),
            (verb!(CT) | verb!(XT), _) => change_limits(job, rest.trim(), verb == verb!(XT)),
            (verb!(CU), _) => line(self.core_use(&self.mix[place].job)),
            (verb!(OT), _) => self.type_cell(place, rest),
            (verb!(IN), _) => self.set_cell(place, rest),
            _ => self.wait_message(place, verb, rest),
        }
    }

    pub(super) fn operator_discontinues(&mut self, place: usize) -> Answer {
        let job = &self.mix[place].job;
        let why = match job.waits_for() {
            Some(Want::Memory) => {
                "the operator ended the job, which needs more core than there is; its stack, SAVE \
                 arrays, row descriptors and file buffers cannot be overlaid"
            }
            _ => "the operator ended the job",
        };
        if job.fault.is_none() {
            self.condemn(place, Failure::new(abort!(OPRTR_DSED), why));
        }
        self.terminate(place);
        SILENCE
    }

    fn core_use(&self, job: &Job) -> String {
        let (save, overlayable) = self.mcp.storage.core_use(job.mix);
        let traffic = job.traffic;
        message!(
            SAVE_OLAY_WROTE_AREAS,
            job.specifier(),
            save,
            overlayable,
            traffic.written,
            traffic.read
        )
    }

    /// The number and the address of the PRT cell that an octal index names.
    fn cell(&self, place: usize, index: &str) -> Option<(u16, u16)> {
        let cell = u16::from_str_radix(index.trim(), 8).ok()?;
        let space = self.mcp.storage.space_of(self.mix[place].job.mix)?;
        (usize::from(cell) < space.executable.code.prt.len()).then(|| (cell, space.prt + cell))
    }

    fn type_cell(&self, place: usize, index: &str) -> Answer {
        let (cell, address) = self.cell(place, index)?;
        let word = self.mcp.machine.memory[address];
        let value = match word.flag() {
            true => format!("{:016o}", word.bits()),
            false => integer(word).to_string(),
        };
        line(message!(CELL, self.mix[place].job.specifier(), cell, value))
    }

    fn set_cell(&mut self, place: usize, text: &str) -> Answer {
        let (index, value) = text.split_once('=')?;
        let (cell, address) = self.cell(place, index)?;
        let value: u64 = value.trim().parse().ok()?;
        let word = &mut self.mcp.machine.memory[address];
        if cell < cell::FIRST_FREE || word.flag() || value > Word::MAX_INTEGER {
            return None;
        }
        *word = Word::new(value);
        SILENCE
    }
}
