//! Giving the processors to jobs.
//!
//! The MCP runs on the first, between programs. The second runs only programs: it takes a job up to
//! its next interrupt at once, on its own clock, and the job sleeps until the first has caught up.

use simrun_b5500::control_word::InitiateWord;
use simrun_b5500::{Interrupt, Stop, Word};
use simrun_peripherals::Time;
use simrun_supervisor::Progress;

use crate::mix::{Slot, Work};
use crate::program::Run;
use crate::resources::Task;
use crate::system::Dcmcp;

/// The timer's period, after which the second processor too is given anew.
const TURN: Time = Time::from_micros(64 * 1_000_000 / 60);

/// The program whose registers a processor holds.
#[derive(Clone, Copy, Debug)]
pub struct Running {
    /// In the mix.
    pub place: usize,
    since: Time,
    is_on_second: bool,
}

impl Slot {
    fn can_run(&self) -> bool {
        matches!(&self.work, Work::Program(process) if process.pending.is_none())
            && !self.job.has_left_second
    }
}

impl Dcmcp {
    /// A job back from the second processor goes first, so that it can soon be sent there again.
    fn most_urgent(&self, qualifies: impl Fn(usize, &Slot) -> bool) -> Option<usize> {
        let is_ready =
            |slot: &Slot| !slot.job.is_suspended() && slot.job.asleep_until <= self.now();
        let slots = self.mix.iter().enumerate();
        let ready = slots.filter(|&(place, slot)| is_ready(slot) && qualifies(place, slot));
        let rank = |Slot { job, .. }: &Slot| {
            (
                !job.has_left_second,
                job.sheet.settings.priority(),
                job.turn,
            )
        };
        ready
            .min_by_key(|(_, slot)| rank(slot))
            .map(|(place, _)| place)
    }

    /// Starts a program or works for a job, and says whether any was ready.
    pub fn dispatch(&mut self) -> bool {
        let Some(first) = self.most_urgent(|_, _| true) else {
            return false;
        };
        let is_free = self.second_free_at.is_some_and(|time| time <= self.now());
        let other = || self.most_urgent(|place, slot| place != first && slot.can_run());
        if let Some(second) = is_free.then(other).flatten() {
            let initiate = self.take_registers(second, true);
            self.mcp.machine.initiate_second(initiate);
        } else if self.mix[first].can_run() {
            let initiate = self.take_registers(first, false);
            self.mcp.machine.initiate(initiate);
        } else {
            self.mix[first].job.has_left_second = false;
            self.take_interrupts(first);
            self.work_for(first);
        }
        true
    }

    /// Gives the INCW of a program that is about to run.
    fn take_registers(&mut self, place: usize, is_on_second: bool) -> Word {
        self.running = Some(Running {
            place,
            since: self.now(),
            is_on_second,
        });
        let mut task = Task {
            mcp: &mut self.mcp,
            job: &mut self.mix[place].job,
        };
        task.space_mut().unpin();
        task.space().initiate.pack()
    }

    fn send_to_back(&mut self, place: usize) {
        self.turns += 1;
        self.mix[place].job.turn = self.turns;
    }

    /// Clears the waiting interrupts, and returns the first that the program caused. At the
    /// timer's, the job goes behind the others of its priority.
    fn take_interrupts(&mut self, place: usize) -> Option<Interrupt> {
        let mut cause = None;
        while let Some(interrupt) = self.mcp.machine.take_interrupt() {
            if interrupt.is_program_fault() {
                cause = cause.or(Some(interrupt));
            } else if interrupt == Interrupt::Timer {
                self.send_to_back(place);
                self.retry_for_memory();
            }
        }
        cause
    }

    /// Whether [`Self::run_program`] would begin with a syllable, and not with an interrupt.
    pub fn is_poised(&mut self, running: Running) -> bool {
        let event = self.next_event().unwrap_or(Time::NEVER);
        let machine = &mut self.mcp.machine;
        match running.is_on_second {
            true => machine.run_second(0, running.since + TURN) == Stop::SyllableLimit,
            false => machine.is_ready_to_run() && machine.now() < event,
        }
    }

    pub fn run_program(&mut self, running: Running, bound: Progress) {
        let event = self.next_event().unwrap_or(Time::NEVER);
        let machine = &mut self.mcp.machine;
        let syllables = bound.instructions - machine.syllables_executed();
        if running.is_on_second {
            if machine.run_second(syllables, running.since + TURN) != Stop::SyllableLimit {
                self.store_program(running);
            }
        } else if machine.run_normal(syllables, event.min(bound.time)) == Stop::Interrupted
            || machine.now() >= event
        {
            self.store_program(running);
            self.work_for(running.place);
        }
    }

    /// Takes the processor from the running program.
    pub fn store_program(&mut self, running: Running) {
        self.running = None;
        let (initiate, cause) = match running.is_on_second {
            true => self.halt_second(running),
            false => {
                self.mcp.machine.interrupt_now();
                (
                    self.mcp.machine.stored_initiate_word(),
                    self.take_interrupts(running.place),
                )
            }
        };
        let Slot { job, work } = &mut self.mix[running.place];
        let mut task = Task {
            mcp: &mut self.mcp,
            job,
        };
        task.ran_since(running.since);
        task.space_mut().initiate = InitiateWord::unpack(initiate);
        if let Work::Program(process) = work {
            Run { task, process }.interrupted(cause);
        }
    }

    fn halt_second(&mut self, Running { place, since, .. }: Running) -> (Word, Option<Interrupt>) {
        let halted = self.mcp.machine.halt_second();
        if halted.cause.is_none() {
            self.send_to_back(place);
        }
        let job = &mut self.mix[place].job;
        job.processor_time += halted.time - since;
        (job.asleep_until, job.has_left_second) = (halted.time, true);
        self.mcp
            .journal
            .occupy(job.sheet.job, "processor 2", since, halted.time);
        self.second_free_at = Some(halted.time);
        (halted.initiate_word, halted.cause)
    }
}
