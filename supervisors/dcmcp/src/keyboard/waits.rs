//! Answers to a job that waits: WY, OK, AX, IL, UL, OF, FR, FM, OU and RM.

use simrun_b5500::io::Unit;

use super::{Answer, SILENCE};
use crate::files::Routes;
use crate::job::{Job, Reply, Want};
use crate::system::Dcmcp;

/// The messages that would let a job go on, and the one that told why it cannot.
fn why(job: &Job) -> Answer {
    let (replies, message) = match (job.waits_for(), &job.fault) {
        (_, Some(fault)) => ("DS", format!("-{fault}")),
        _ if job.stopped => ("OK DS", format!("#OPRTR ST-ED {}", job.specifier())),
        (want, None) => (want?.replies(), want?.message(job)?),
    };
    Some(vec![replies.into(), message])
}

impl Dcmcp {
    pub(super) fn wait_message(&mut self, place: usize, verb: &str, rest: &str) -> Answer {
        let job = &mut self.mix[place].job;
        let reply = match (verb, job.waits_for()) {
            ("WY", _) => return why(job),
            ("OK" | "FM", Some(Want::Forms(_))) => Some(Reply::FormsMounted),
            ("OK", Some(Want::Proceed)) => Some(Reply::Proceed),
            ("OK", _) => {
                job.stopped = false;
                None
            }
            ("AX", Some(Want::Answer)) => Some(Reply::Text(rest.to_owned())),
            ("RM", Some(Want::Duplicate(_))) => Some(Reply::Replace),
            ("OU", Some(Want::Printer(..))) => Some(Reply::Output(Routes::typed(rest.trim())?)),
            ("OF", Some(Want::Input(..))) | ("FR", Some(Want::NextReel(..))) => Some(Reply::NoMore),
            ("IL" | "UL", Some(Want::Input(..) | Want::NextReel(..) | Want::OneOfSeveral(..))) => {
                let unit = Unit::from_mnemonic(rest.trim())?;
                self.ready_unit(unit);
                let labelled = verb == "IL";
                Some(Reply::Use { unit, labelled })
            }
            _ => return None,
        };
        let job = &mut self.mix[place].job;
        // An answer that does not help brings the message again, but for a plain OK.
        job.want
            .take_if(|want| *want != Want::Memory && reply.is_some());
        (job.reply, job.waiting) = (reply, false);
        SILENCE
    }
}
