//! Answers to a job that waits: WY, OK, AX, IL, UL, OF, FR, FM, OU and RM.

use simrun_b5500::io::Unit;

use super::{Answer, SILENCE};
use crate::files::Routes;
use crate::glossary::{message, verb};
use crate::job::{Job, Reply, Want};
use crate::system::Dcmcp;

/// The messages that would let a job go on, and the one that told why it cannot.
fn why(job: &Job) -> Answer {
    let (replies, message) = match (job.waits_for(), &job.fault) {
        (_, Some(fault)) => (verb!(DS), format!("-{fault}")),
        _ if job.stopped => (
            message!(REPLIES_TO_ANY),
            message!(OPRTR_STED, job.specifier()),
        ),
        (want, None) => (want?.replies(), want?.message(job)?),
    };
    Some(vec![replies.into(), message])
}

impl Dcmcp {
    pub(super) fn wait_message(&mut self, place: usize, verb: &str, rest: &str) -> Answer {
        let job = &mut self.mix[place].job;
        let reply = match (verb, job.waits_for()) {
            (verb!(WY), _) => return why(job),
            (verb!(OK) | verb!(FM), Some(Want::Forms(_))) => Some(Reply::FormsMounted),
            (verb!(OK), Some(Want::Proceed)) => Some(Reply::Proceed),
            (verb!(OK), _) => {
                job.stopped = false;
                None
            }
            (verb!(AX), Some(Want::Answer)) => Some(Reply::Text(rest.to_owned())),
            (verb!(RM), Some(Want::Duplicate(_))) => Some(Reply::Replace),
            (verb!(OU), Some(Want::Printer(..))) => {
                Some(Reply::Output(Routes::typed(rest.trim())?))
            }
            (verb!(OF), Some(Want::Input(..))) | (verb!(FR), Some(Want::NextReel(..))) => {
                Some(Reply::NoMore)
            }
            (
                verb!(IL) | verb!(UL),
                Some(Want::Input(..) | Want::NextReel(..) | Want::OneOfSeveral(..)),
            ) => {
                let unit = Unit::from_mnemonic(rest.trim())?;
                self.ready_unit(unit);
                let labelled = verb == verb!(IL);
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
