//! The allocator (chapter 12): in order of urgency, peripherals first and then core.

pub mod core;
mod peripherals;
pub mod plan;
mod release;
mod supply;
pub mod survey;

use std::cmp::Reverse;

use simrun_ge635::{Word, character, instruction};
use simrun_supervisor::{Stage, Status};

use crate::activity::{Activity, Phase, Program, Slave};
use crate::control::call::Purpose;
use crate::files::File;
use crate::glossary::message;
use crate::job::THRESHOLD;
use crate::mme::GECALL;
use crate::prefix;
use crate::system::Gecos;

/// Why an activity has been bypassed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shortage {
    /// Nobody has a reel of this name. The job is in limbo.
    Reel(String),
    /// Tape handlers, links or a unit.
    Equipment(String),
    /// Something that another job will let go of in its own time.
    Turn(String),
}

/// What a job at the threshold urgency keeps from those below it.
#[derive(Default)]
struct Blockade {
    peripherals: bool,
    core: bool,
}

impl Gecos {
    pub fn allocate(&mut self) {
        self.site.should_allocate = false;
        self.site.survey_core();
        self.plan_activities();
        let mut order: Vec<_> = (0..self.programs.len()).collect();
        order.retain(|&index| self.programs[index].job.urgency > 0);
        order.sort_by_key(|&index| Reverse(self.programs[index].job.urgency));
        let mut blockade = Blockade::default();
        for index in order {
            self.allocate_peripherals(index, &mut blockade);
            if let Some(mut slave) = self.programs[index].slave(&mut self.site) {
                slave.allocate_core(&mut blockade);
            }
        }
    }

    /// Finds each idle job its next activity, and releases those that have none.
    fn plan_activities(&mut self) {
        let site = &mut self.site;
        for Program { job, activity } in self
            .programs
            .iter_mut()
            .filter(|program| program.activity.is_none())
        {
            site.journal.enter_stage(job.id, Stage::Queued, site.now());
            match job.plan_next(site) {
                Ok(plan) => *activity = plan.map(|plan| Activity::new(job.activities + 1, plan)),
                Err(failure) => job.delete(site, failure),
            }
        }
        for Program { job, .. } in self
            .programs
            .extract_if(.., |program| program.activity.is_none())
        {
            let verdict = if job.status == Status::Ok {
                message!(EOJ)
            } else {
                message!(END)
            };
            if job.status != Status::Rejected {
                site.type_out(&format!("{verdict} {} {}", job.snumb, site.hours()));
            }
            site.release_job(job);
        }
    }

    fn allocate_peripherals(&mut self, index: usize, blockade: &mut Blockade) {
        let Program {
            job,
            activity: Some(activity),
        } = &self.programs[index]
        else {
            return;
        };
        if !matches!(activity.phase, Phase::Candidate(_)) {
            return;
        }
        // A job that holds saved files must go on, or it would never give them up.
        let shortage = match blockade.peripherals && job.abeyance.is_empty() {
            true => Ok(Some(Shortage::Turn(
                "a job at the threshold urgency".to_owned(),
            ))),
            false => self.shortage(index, &activity.plan),
        };
        let program = &mut self.programs[index];
        let Some(mut slave) = program.slave(&mut self.site) else {
            return;
        };
        let outcome = shortage.and_then(|shortage| match shortage {
            Some(shortage) => {
                blockade.peripherals |=
                    slave.job.urgency >= THRESHOLD && matches!(shortage, Shortage::Equipment(_));
                slave.bypass(shortage);
                Ok(())
            }
            None => slave.assign_files(),
        });
        if let Err(failure) = outcome {
            program.withdraw(&mut self.site, failure);
        }
    }
}

impl Slave<'_> {
    fn bypass(&mut self, shortage: Shortage) {
        let was_in_limbo = self.activity.phase == Phase::Candidate(Some(shortage.clone()));
        if let (Shortage::Reel(name), false) = (&shortage, was_in_limbo) {
            self.site
                .type_out(&message!(LIMBO_GET_REEL, self.job.snumb, name));
        }
        self.activity.phase = Phase::Candidate(Some(shortage));
    }

    fn allocate_core(&mut self, blockade: &mut Blockade) {
        let mut handlers = self.activity.files.iter().flat_map(File::handlers);
        let is_unmounted = handlers.any(|index| {
            let handler = &self.site.tapes.handlers[index];
            handler.wanted.is_some() || handler.loading_until.is_some()
        });
        if self.activity.phase != Phase::Allocated {
            return;
        }
        self.enter_stage(match is_unmounted {
            true => Stage::Setup,
            false => Stage::Queued,
        });
        if is_unmounted || blockade.core {
            return;
        }
        if self
            .site
            .allocate_core(self.job.id, self.activity.plan.allowance.loading_words())
        {
            self.initiate();
        } else if self.job.urgency >= THRESHOLD {
            *blockade = Blockade {
                peripherals: true,
                core: true,
            };
        }
    }

    fn enter_stage(&mut self, stage: Stage) {
        let now = self.site.now();
        self.site.journal.enter_stage(self.job.id, stage, now);
    }

    /// Sets up the prefix with the call that fetches the activity's program.
    fn initiate(&mut self) {
        self.enter_stage(match self.activity.plan.call.purpose {
            Purpose::Translate(_) => Stage::Translation,
            _ => Stage::Execution,
        });
        self.job.activities = self.activity.number;
        self.job.switches = self.job.switches | self.activity.plan.call.switches;
        self.activity.phase = Phase::Running;
        self.activity.started = self.site.now();
        self.activity.most_words = self.size();
        self.activity.ticket = self.site.ticket();
        self.activity.registers.ic = prefix::INITIATION;
        self.fill_prefix();
        self.report_start();
        if let Some(comment) = &self.activity.plan.comment {
            self.site.type_out(&message!(COM, self.job.snumb, comment));
        }
    }

    pub fn fill_prefix(&mut self) {
        const MME: u16 = 0o001;
        let name = character::words(&format!("{:6}", self.activity.plan.call.program))[0];
        let snumb = character::words(&format!("{:>6}", self.job.snumb))[0];
        let ident = self
            .job
            .ident
            .as_ref()
            .map(|ident| ident.remark())
            .unwrap_or_default();
        let ident = character::words(&format!("   {ident:57}"));
        let initiation = [
            instruction::encode(GECALL, MME, 0),
            name,
            Word::ZERO,
            Word::ZERO,
        ];
        self.memory_mut()[prefix::INITIATION as usize..][..initiation.len()]
            .copy_from_slice(&initiation);
        self.memory_mut()[prefix::IDENT_CARD as usize..][..ident.len()].copy_from_slice(&ident);
        *self.prefix(prefix::IDENTIFICATION) = snumb.with_field(0, 6, self.activity.number.into());
        if self.prefix(prefix::LOAD_LIMITS).is_zero() {
            *self.prefix(prefix::LOAD_LIMITS) = Word::from_halves(prefix::LENGTH, self.size() - 1);
        }
    }
}
