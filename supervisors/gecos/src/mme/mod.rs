//! The master mode entries (chapter 7). On entry the counter names the word after the MME.

pub mod checkpoint;
mod files;
mod loading;
mod memory;

use simrun_ge635::{TICK, Word, character};
use simrun_peripherals::Time;

use crate::accounting::ticks;
use crate::activity::{Slave, Wait};
use crate::glossary::{call, message};
use crate::reason::{Failure, Reason, abort};

pub const GECALL: u32 = 18;
pub const GEFRCE: u32 = 32;
/// An estimate of the way into GECOS and out again.
const ENTRY_TIME: Time = Time::from_micros(100);
const LONGEST_SLEEP: Time = Time::from_secs(300);

type Service = fn(&mut Slave) -> Result<(), Failure>;

/// By number, from 1: the name, whether a courtesy call may use it, and the routine.
const ENTRIES: [(&str, bool, Service); 34] = [
    (call!(GEINOS), true, |slave| slave.request_transfer()),
    (call!(GEROAD), false, |slave| {
        slave.wait_for(Wait::Roadblock)
    }),
    (call!(GEFADD), false, files::physical_address),
    (call!(GERELS), false, files::release),
    (call!(GESNAP), false, |slave| slave.snap()),
    (call!(GELAPS), true, elapsed_time),
    (call!(GEFINI), false, finish),
    (call!(GEBORT), false, abort_on_request),
    (call!(GEMORE), false, files::more),
    (call!(GEFCON), false, files::fill_control_blocks),
    (call!(GEFILS), false, files::switch_units),
    (call!(GESETS), false, |slave| {
        change_switches(slave, |word, mask| word | mask)
    }),
    (call!(GERETS), false, |slave| {
        change_switches(slave, |word, mask| word & !mask)
    }),
    (call!(GEENDC), true, end_courtesy_call),
    (call!(GERELC), false, relinquish),
    (call!(GESPEC), true, files::await_special),
    (call!(GETIME), true, date_and_time),
    (call!(GECALL), false, loading::call),
    (call!(GESAVE), false, loading::save),
    (call!(GERSTR), false, loading::restore),
    (call!(GEMREL), false, memory::release),
    (call!(GESYOT), true, files::write_sysout),
    (call!(GECHEK), false, checkpoint::take),
    (call!(GEROUT), false, remote_output),
    (call!(GEROLL), false, checkpoint::ask_for_rollback),
    (call!(GEUSER), false, |_| Ok(())),
    (call!(GELOOP), true, limit_loop),
    (call!(GEWAKE), false, sleep),
    (call!(GEIDSE), false, |_| {
        Err(abort::IDS.because("GEIDSE is for the routines of IDS, which is not provided"))
    }),
    (call!(EMM), false, |_| Err(reserved(call!(EMM), "GECOS"))),
    (call!(GELBAR), false, memory::load_base_register),
    (call!(GEFRCE), false, |_| {
        Err(reserved(call!(GEFRCE), "GEFRC's master mode routines"))
    }),
    (call!(GEFSYE), false, |_| {
        Err(reserved(call!(GEFSYE), "system programs such as FILSYS"))
    }),
    (call!(GEPRIO), false, files::give_priority),
];

/// In order of number, from 1.
pub fn entry_names() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().map(|entry| entry.0)
}

impl Slave<'_> {
    pub fn serve_entry(&mut self, number: u32) -> Result<(), Failure> {
        let entry = number
            .checked_sub(1)
            .and_then(|index| ENTRIES.get(index as usize));
        let Some((name, is_courteous, serve)) = entry else {
            return Err(abort::MME_ADDRESS
                .because(format!("GECOS has no MME {number}; they run from 1 to 34")));
        };
        if self.activity.courtesy.is_some() && !is_courteous {
            return Err(
                abort::IN_COURTESY_CALL.because(format!("a courtesy call may not use {name}"))
            );
        }
        self.safe_store();
        self.charge(ENTRY_TIME);
        serve(self)
    }

    fn wait_for(&mut self, wait: Wait) -> Result<(), Failure> {
        self.activity.wait = wait;
        if !self.activity.requests.is_empty() || wait != Wait::Roadblock {
            self.relinquish();
        }
        Ok(())
    }
}

fn reserved(name: &str, user: &str) -> Failure {
    abort::IMPROPER_CALL.because(format!("only {user} may use {name}"))
}

fn elapsed_time(slave: &mut Slave) -> Result<(), Failure> {
    slave.activity.registers.q = ticks(slave.activity.processor_time);
    Ok(())
}

fn date_and_time(slave: &mut Slave) -> Result<(), Failure> {
    slave.activity.registers.a = character::words(&slave.site.date.digits(""))[0];
    slave.activity.registers.q = ticks(slave.site.time_of_day());
    Ok(())
}

fn finish(slave: &mut Slave) -> Result<(), Failure> {
    slave.end(Ok(()));
    Ok(())
}

fn abort_on_request(slave: &mut Slave) -> Result<(), Failure> {
    let code: String = character::text(&[slave.activity.registers.q])
        .chars()
        .skip(4)
        .collect();
    let library = |explanation| Reason("", message!(RECORD_LIBRARY_ERROR)).because(explanation);
    let failure = match &*code {
        "L1" => {
            abort::MISSING_ROUTINE.because("the program called a routine that GELOAD did not find")
        }
        "G1" => library("the record library was given a file code that no file card has"),
        "G2" => {
            library("the record library was asked to read an output file, or write an input file")
        }
        "G3" => library("the record library met a record or block of a bad length"),
        "G4" => library("the record library met an I/O error or a full file"),
        "G5" => library("GET met the end of its file, and the call has no error return"),
        _ => Reason("", message!(USER_REQUESTED_ABORT)).because(format!(
            "the program asked GEBORT to abort it, with the code {code}"
        )),
    };
    Err(Failure { code, ..failure })
}

fn change_switches(slave: &mut Slave, change: fn(Word, Word) -> Word) -> Result<(), Failure> {
    slave.job.switches = change(slave.job.switches, slave.activity.registers.q);
    slave.activity.registers.q = slave.job.switches;
    Ok(())
}

fn end_courtesy_call(slave: &mut Slave) -> Result<(), Failure> {
    let courtesy = slave.activity.courtesy.take();
    let courtesy = courtesy
        .ok_or_else(|| abort::NOT_IN_COURTESY_CALL.because("GEENDC only ends a courtesy call"))?;
    slave.activity.registers = courtesy.interrupted;
    Ok(())
}

fn relinquish(slave: &mut Slave) -> Result<(), Failure> {
    let is_idle = slave.activity.requests.is_empty();
    slave.wait_for(if is_idle {
        Wait::Nothing
    } else {
        Wait::AnyTransfer
    })
}

fn limit_loop(slave: &mut Slave) -> Result<(), Failure> {
    let activity = &mut *slave.activity;
    activity.loop_limit = match activity.registers.q {
        slice if slice.is_negative() => Time::NEVER,
        slice => activity.processor_time + activity.owed + TICK * slice.bits(),
    };
    Ok(())
}

fn sleep(slave: &mut Slave) -> Result<(), Failure> {
    let delay = TICK * slave.activity.registers.q.bits();
    if delay == Time::ZERO || delay > LONGEST_SLEEP {
        return Err(abort::IMPROPER_CALL
            .because("GEWAKE takes a delay in Q, in 1/64 ms, of up to five minutes and not zero"));
    }
    slave.wait_for(Wait::Sleep(slave.site.now() + delay))
}

fn remote_output(slave: &mut Slave) -> Result<(), Failure> {
    Err(match slave.argument()?.field(18, 6) {
        3..=6 => abort::NO_REMOTE
            .because("GEROUT needs a remote terminal, and remote access is not provided"),
        _ => abort::REMOTE_OPERATION
            .because("the operations of GEROUT are 3 to 6, and remote access is not provided"),
    })
}
