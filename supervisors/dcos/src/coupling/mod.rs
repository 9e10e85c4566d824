//! The execution stage: the 7090 at work on one job, and the 7040's side of the coupling.

mod channel;
mod compatibility;
mod direct;
mod ending;

use std::ops::Range;
use std::sync::Arc;

use simrun_ibm7090::instruction::{self, Operation};
use simrun_ibm7090::{Model, Processor, Stop, Word};
use simrun_peripherals::Time;
use simrun_supervisor::inspect::ProgramMap;
use simrun_supervisor::{CoreArea, JobId, Stage};

pub use self::channel::{Cause, Channel};
pub use self::direct::{CALLS, CONDITIONS, Call, Progress, THIS, THIS_PLUS_1, no_such_record};
pub use self::ending::Ending;
use crate::fortran::Runtime;
use crate::glossary::abort;
use crate::ibsys::{Ioex, Supervisor, transfer};
use crate::job::Job;
use crate::message::{Abort, IllegalOperation};
use crate::site::Site;

/// Reading the job's description and DC-IBSYS from the disk.
const LOADING: Time = Time::from_millis(500);
/// How often a program that has a transfer under way is looked at to see if it merely waits.
const PROBE_INTERVAL: Time = Time::from_micros(40);
/// What a block to or from the disk or a tape counts for against the instruction limit.
const STEPS_PER_BLOCK: u64 = 1_000;

/// Who has the 7090.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// DC-IBSYS is reading control cards.
    Supervisor,
    Program,
    Finished,
}

enum Interruption {
    Call,
    Read,
    Trap,
    /// The program may be merely waiting for this event.
    Probe(Time),
}

#[derive(Clone, Debug)]
pub struct Execution {
    pub job: JobId,
    pub phase: Phase,
    /// Why the 7090 stands until the operator resumes it.
    pub stop: Option<String>,
    pub is_direct: bool,
    /// The nucleus and DC-IOEX are in core.
    pub has_nucleus: bool,
    pub channel: Channel,
    pub supervisor: Supervisor,
    pub ioex: Ioex,
    pub fortran: Runtime,
    /// Of the program in core.
    pub map: Arc<ProgramMap>,
    /// The instruction or command that the 7040 is dealing with.
    pub operation: Word,
    last_halt: Option<u16>,
    /// When the processor was last set going. Its time before that is in the job's account.
    running_since: Time,
    probe_at: Time,
}

impl Execution {
    pub fn begin(job: &Job, processor: &mut Processor, now: Time) -> Self {
        processor.wait_until(now + LOADING);
        Self {
            job: job.id,
            phase: Phase::Supervisor,
            stop: None,
            is_direct: true,
            has_nucleus: true,
            channel: Channel::default(),
            supervisor: Supervisor::new(job),
            ioex: Ioex::default(),
            fortran: Runtime::default(),
            map: Arc::default(),
            operation: Word::ZERO,
            last_halt: None,
            running_since: now,
            probe_at: Time::ZERO,
        }
    }
}

/// The job on the 7090 and everything that it can reach. Native routines are methods of this.
pub struct Coupled<'a> {
    pub processor: &'a mut Processor,
    pub job: &'a mut Job,
    pub site: &'a mut Site,
    pub state: &'a mut Execution,
}

impl Coupled<'_> {
    /// Does the next thing that is due, and says whether the job has left the 7090.
    pub fn step(&mut self, most_instructions: u64, until: Time) -> bool {
        self.site.clock = self.processor.time();
        let blocks = self.site.blocks_moved;
        let result = match self.state.phase {
            Phase::Finished => {
                self.leave();
                return true;
            }
            _ if self.processor.time() >= self.deadline() => Err(self.overtime()),
            Phase::Supervisor => self.supervise(),
            Phase::Program => self.run_program(most_instructions, until),
        };
        if let Err(abort) = result {
            self.abort(abort);
        }
        if self.state.phase == Phase::Program {
            self.site.service += (self.site.blocks_moved - blocks) * STEPS_PER_BLOCK;
        }
        false
    }

    /// Charges for the work of a native routine, as so many instructions.
    pub fn charge(&mut self, instructions: usize) {
        self.site.service += instructions as u64;
        self.processor.spend(2 * instructions as u64);
    }

    /// Holds the 7090 until the files that it has used have caught up.
    pub fn wait_for_files(&mut self) {
        self.processor.wait_until(self.site.clock);
    }

    /// Clears the 7090 for a new program.
    pub fn prepare_program(&mut self, with_nucleus: bool) {
        self.processor.reset();
        self.processor.core.words_mut().fill(Word::ZERO);
        let state = &mut *self.state;
        (state.is_direct, state.has_nucleus) = (with_nucleus, with_nucleus);
        (state.channel, state.ioex, state.map) = Default::default();
        (state.phase, state.last_halt) = (Phase::Program, None);
        self.hold_core(0..self.processor.core.words().len());
    }

    /// Enters a program in the journal, with the nucleus and DC-IOEX below it.
    pub fn hold_core(&mut self, program: Range<usize>) {
        let (journal, now) = (&mut self.site.journal, self.site.clock);
        journal.enter_stage(self.job.id, Stage::Execution, now);
        let resident = CoreArea::supervisor(0..program.start);
        let program = CoreArea::of(self.job.id, "program", program);
        journal.core.record(now, [resident, program]);
    }

    fn deadline(&self) -> Time {
        self.state.running_since + (self.job.estimates.time() - self.job.account.time_on_7090)
    }

    fn overtime(&self) -> Abort {
        let minutes = self.job.estimates.minutes;
        let plural = if minutes == 1 { "" } else { "s" };
        let why = format!("the job ran longer than its estimate of {minutes} minute{plural}");
        Abort::dcmup(abort!(TIME_ESTIMATE_EXCEEDED), why).possible_loop()
    }

    /// Whether the next [`Self::step`] would begin with an instruction.
    pub fn is_poised(&self) -> bool {
        let has_time = self.processor.time() < self.deadline();
        self.state.phase == Phase::Program && has_time && self.interruption().is_none()
    }

    /// What must come before the next instruction.
    fn interruption(&self) -> Option<Interruption> {
        let (now, channel) = (self.processor.time(), &self.state.channel);
        if channel.is_call_due(now) {
            Some(Interruption::Call)
        } else if channel.pending_read.is_some() && now >= channel.free_at {
            Some(Interruption::Read)
        } else if self.instructions_before_trap() == Some(0) {
            Some(Interruption::Trap)
        } else {
            let event = channel.next_event(now);
            event
                .filter(|_| now >= self.state.probe_at)
                .map(Interruption::Probe)
        }
    }

    /// Whatever is decided here depends on the 7090's own clock and count alone, and the processor
    /// is stopped wherever the decision could change. So it does not matter how a run is cut.
    fn run_program(&mut self, most_instructions: u64, until: Time) -> Result<(), Abort> {
        match self.interruption() {
            Some(Interruption::Call) => return self.serve_call(),
            Some(Interruption::Read) => return self.finish_read(),
            Some(Interruption::Trap) => return self.trap(),
            Some(Interruption::Probe(event)) => {
                self.skip_wait_loop(event);
                return Ok(());
            }
            None => {}
        }
        let most = most_instructions.min(self.instructions_before_trap().unwrap_or(u64::MAX));
        let mut until = until.min(self.deadline());
        if let Some(event) = self.state.channel.next_event(self.processor.time()) {
            until = until.min(event).min(self.state.probe_at);
        }
        let stop = self.processor.run(most, until);
        self.site.now = self.site.now.max(self.processor.time());
        self.site.clock = self.processor.time();
        self.attend(stop)
    }

    fn attend(&mut self, stop: Stop) -> Result<(), Abort> {
        match stop {
            Stop::Bound => Ok(()),
            Stop::Halt(halt) => self.halt(halt),
            Stop::InputOutput(request) => {
                self.state.operation = self.processor.core[request.location];
                match request.operation {
                    Operation::Hey if self.state.has_nucleus => self.hey(request.location),
                    _ => self.interpret(request),
                }
            }
            Stop::Undefined { word, .. } => {
                self.state.operation = word;
                let model = self.processor.model().name();
                let mut why = format!("the word {word} is not a {model} instruction");
                if let Some(definition) = instruction::identify(word, Model::Ibm7094) {
                    why += &format!("; {} needs --machine ibm7094", definition.mnemonic);
                }
                Err(Abort::illegal(IllegalOperation::UnexpectedTrap, why))
            }
        }
    }

    /// Lets the clock jump to the channel's next event if the program only waits for it.
    fn skip_wait_loop(&mut self, event: Time) {
        if is_waiting(self.processor) {
            self.processor.wait_until(event.min(self.deadline()));
        } else {
            let remaining = event - self.processor.time();
            self.state.probe_at = self.processor.time() + PROBE_INTERVAL.max(remaining / 8);
        }
    }

    /// Stops the 7090 for the operator.
    pub fn stand_still(&mut self, cause: String) {
        self.book_time();
        self.state.stop = Some(cause);
    }

    /// Says whether the 7090 had been stopped.
    fn restart_clock(&mut self) -> bool {
        let was_stopped = self.state.stop.take().is_some();
        if was_stopped {
            self.processor.wait_until(self.site.now);
            self.state.running_since = self.processor.time();
        }
        was_stopped
    }

    fn book_time(&mut self) {
        let end = self.processor.time();
        let start = std::mem::replace(&mut self.state.running_since, end);
        self.job.account.time_on_7090 += end - start;
        self.site
            .journal
            .occupy(self.job.id, "processor", start, end);
    }

    /// The job gives up the 7090.
    pub fn leave(&mut self) {
        // An error in a record that a program left unfinished can no longer end it.
        _ = self.disconnect();
        self.book_time();
        self.site.journal.core.record(self.processor.time(), []);
    }
}

/// Whether the processor is in `TRA *`, or in a `ZET` or `NZT` and `TRA *-1` that will go round.
fn is_waiting(processor: &Processor) -> bool {
    const ZET: u16 = 0o0520;
    const NZT: u16 = 0o4520;
    let core = &processor.core;
    let goes_to = |from: u16, to: u16| core[from] == transfer(to);
    let indexed = |word: Word| word.address().wrapping_sub(processor.index.get(word.tag()));
    let holds = |test: u16| {
        let word = core[test];
        let mut address = indexed(word);
        if word.contains(Word::INDIRECT) {
            address = indexed(core[address]);
        }
        let waits_while = if core[address].magnitude() == 0 {
            NZT
        } else {
            ZET
        };
        word.opcode() == waits_while && goes_to(test.wrapping_add(1), test)
    };
    let here = processor.location;
    processor.is_between_instructions()
        && (goes_to(here, here) || holds(here) || holds(here.wrapping_sub(1)))
}
