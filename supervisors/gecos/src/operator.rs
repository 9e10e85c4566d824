//! The built-in operator, and what is left for the user to supply.

use simrun_supervisor::{Diagnostic, Severity};

use crate::activity::{Activity, Phase, Program};
use crate::allocation::Shortage;
use crate::files::Medium;
use crate::files::tape::{Handler, Wanted};
use crate::ios::State;
use crate::sysout;
use crate::system::Gecos;

/// How often one activity is restarted, or left unanswered, before the operator gives up on it.
const PATIENCE: u32 = 3;

impl Gecos {
    pub fn do_routine_work(&mut self) -> bool {
        let mut has_acted = false;
        while let Some(line) = self.next_chore() {
            self.obey_operator(&line);
            has_acted = true;
        }
        has_acted || (self.is_idle && self.let_console_time_out())
    }

    fn next_chore(&mut self) -> Option<String> {
        if self.site.sysout.wanted_form.is_some() {
            return Some(format!("READY {}", sysout::PRINTER));
        }
        let mut handlers = self.site.tapes.handlers.iter();
        let mounting = handlers.find_map(|handler| self.mounting_for(handler));
        mounting
            .or_else(|| self.unit_to_ready())
            .or_else(|| self.reply_to_rollback())
    }

    fn mounting_for(&self, handler: &Handler) -> Option<String> {
        let tapes = &self.site.tapes;
        let reel = match handler.wanted.as_ref()? {
            Wanted::Reel { name, needs_ring } => {
                let reel = &tapes.rack[tapes.on_rack(name)?];
                let can_be_typed = !reel.name.contains([' ', ',']);
                (can_be_typed && (reel.ring || !needs_ring)).then_some(&*reel.name)?
            }
            Wanted::Next { is_for_writing } => is_for_writing.then_some("SCRATCH")?,
        };
        Some(format!("MOUNT {reel} {}", handler.name))
    }

    fn unit_to_ready(&self) -> Option<String> {
        self.programs
            .iter()
            .filter_map(|program| program.activity.as_ref())
            .find_map(|activity| {
                let held = activity
                    .requests
                    .iter()
                    .find(|request| matches!(request.state, State::AwaitingSpecial))?;
                match activity.files[activity.find_file(held.code)?].medium {
                    Medium::Unit(unit) => Some(format!("READY {}", unit.name())),
                    _ => None,
                }
            })
    }

    fn reply_to_rollback(&mut self) -> Option<String> {
        let index = self.asker_for_rollback()?;
        let activity = self.programs[index].activity.as_mut()?;
        activity.routine_replies += 1;
        Some(
            if activity.routine_replies <= PATIENCE {
                "YES"
            } else {
                "NO"
            }
            .to_owned(),
        )
    }

    fn let_console_time_out(&mut self) -> bool {
        let Some((deadline, index, _)) = self.listener() else {
            return false;
        };
        let Program {
            job,
            activity: Some(activity),
        } = &mut self.programs[index]
        else {
            return false;
        };
        activity.routine_replies += 1;
        if activity.routine_replies == 1 {
            let note = format!(
                "job {} reads the console and gets no reply in 30 seconds; --type TEXT gives one",
                job.snumb
            );
            self.site
                .journal
                .diagnose(job.id, Diagnostic::new(Severity::Note, note));
        }
        let is_patient = activity.routine_replies <= PATIENCE;
        if is_patient {
            self.site.advance_to(deadline);
        }
        is_patient
    }

    pub fn wants(&self) -> Vec<String> {
        let wants = self.programs.iter().filter_map(|program| {
            let want = self.want_of(program, program.activity.as_ref()?);
            Some(format!("job {} {want}", program.job.snumb))
        });
        wants.collect()
    }

    fn want_of(&self, program: &Program, activity: &Activity) -> String {
        let snumb = &program.job.snumb;
        let mut own = self
            .site
            .tapes
            .handlers
            .iter()
            .filter(|handler| handler.owner == Some(program.job.id));
        if let Some(want) = own.find_map(|handler| self.reel_wanted(handler)) {
            return want;
        }
        match &activity.phase {
            Phase::Running | Phase::Ending
                if activity
                    .requests
                    .iter()
                    .any(|request| matches!(request.state, State::Listening(_))) =>
            {
                "waits for a reply on the console; --type TEXT gives it".to_owned()
            }
            Phase::Running | Phase::Ending => {
                format!("waits for a transfer that cannot start; --type \"KILL {snumb}\" ends it")
            }
            _ if program.job.urgency == 0 => {
                format!("is held at urgency 0; --type \"URGC {snumb} 5\" lets it run")
            }
            Phase::Candidate(Some(Shortage::Reel(name))) => {
                format!(
                    "wants the reel {name}; --tape {name}=FILE supplies it, or --write-tape with a ring"
                )
            }
            Phase::Candidate(Some(Shortage::Equipment(what))) => {
                format!(
                    "waits for {what}; [installation] in a job file adds tapes, and --type \"KILL {snumb}\" gives it up"
                )
            }
            Phase::Candidate(Some(Shortage::Turn(what))) => {
                format!("waits for {what}; --type \"KILL {snumb}\" gives it up")
            }
            _ => {
                "waits for core that other jobs hold; memory in [installation] adds more".to_owned()
            }
        }
    }

    fn reel_wanted(&self, handler: &Handler) -> Option<String> {
        let unit = &handler.name;
        Some(match handler.wanted.as_ref()? {
            Wanted::Reel {
                name,
                needs_ring: true,
            } => format!(
                "wants a write ring in the reel {name}; --write-tape {name}=FILE gives it one, \
                 and a serial number on the $ TAPE card marks an input file"
            ),
            Wanted::Reel { name, .. } => {
                format!("wants the reel {name} on {unit}; --tape {name}=FILE supplies it")
            }
            Wanted::Next { .. } => format!(
                "wants its next reel; --tape NAME=FILE --type \"MOUNT NAME {unit}\" supplies it"
            ),
        })
    }
}
