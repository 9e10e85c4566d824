//! A whole B5500: memory, the processors, central control and the units.

mod bare;
mod central_control;
mod second;
mod spin;

use simrun_peripherals::Time;

pub use self::bare::BareMachine;
use self::central_control::CentralControl;
pub use self::second::Halted;
use crate::io::{IoDescriptor, Transfer, Unit, Units};
use crate::processor::{HANDOVER_CELL, Request};
use crate::{Interrupt, Memory, Processor, Word};

/// Why [`Machine::run_normal`] came back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The program's registers are on its stack, its INCW is at R+@10, and the processor is in
    /// control state. [`Machine::take_interrupt`] says why.
    Interrupted,
    /// The program has run its syllables and is still in normal state.
    SyllableLimit,
    /// The time has come, and the program is still in normal state.
    TimeReached,
}

/// A B5500. Its second processor runs only when a supervisor calls
/// [`initiate_second`](Self::initiate_second); to the IP2 syllable it is absent.
///
/// A supervisor written in Rust stands in for control state. It builds a program's stack, calls
/// [`initiate`](Self::initiate) and [`run_normal`](Self::run_normal), and then serves
/// [`take_interrupt`](Self::take_interrupt) until nothing is left.
#[derive(Clone, Debug)]
pub struct Machine {
    pub memory: Memory,
    pub units: Units,
    processor: Processor,
    second: Processor,
    control: CentralControl,
    stored_initiate_word: Word,
    trace: Option<Vec<String>>,
}

impl Default for Machine {
    fn default() -> Machine {
        Machine::new(Memory::MAX_MODULES)
    }
}

/// The first clock period that is not before `time`.
fn clock_at(time: Time) -> u64 {
    time.as_nanos().div_ceil(1000)
}

impl Machine {
    /// A machine in control state with one to eight cleared modules of 4,096 words.
    pub fn new(memory_modules: usize) -> Machine {
        Machine {
            memory: Memory::new(memory_modules),
            units: Units::default(),
            processor: Processor::default(),
            second: Processor::default(),
            control: CentralControl::new(Time::ZERO),
            stored_initiate_word: Word::ZERO,
            trace: None,
        }
    }

    pub fn now(&self) -> Time {
        Time::from_micros(self.processor.clock)
    }

    pub fn syllables_executed(&self) -> u64 {
        self.processor.syllables + self.second.syllables
    }

    pub fn processor(&self) -> &Processor {
        &self.processor
    }

    /// The second processor while it has a program, and otherwise the first.
    pub fn active_processor(&self) -> &Processor {
        match self.second.in_normal_state() {
            true => &self.second,
            false => &self.processor,
        }
    }

    pub(crate) fn active_parts(&mut self) -> (&mut Processor, &mut Memory) {
        match self.second.in_normal_state() {
            true => (&mut self.second, &mut self.memory),
            false => (&mut self.processor, &mut self.memory),
        }
    }

    /// Starts or stops collecting a line for each syllable.
    pub fn set_trace(&mut self, on: bool) {
        self.trace = on.then(Vec::new);
    }

    /// The lines collected since the last call.
    pub fn take_trace(&mut self) -> Vec<String> {
        self.trace.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// IP1: resumes the program whose stack an INCW names, in normal state.
    pub fn initiate(&mut self, initiate_word: Word) {
        self.processor.initiate(&self.memory, initiate_word);
        self.settle();
    }

    /// Runs the initiated program until an interrupt has been taken or a bound is reached. After a
    /// bound, call it again to go on. A CRF and its syllable may pass the count together.
    pub fn run_normal(&mut self, max_syllables: u64, until: Time) -> Stop {
        let last_syllable = self.syllables_executed().saturating_add(max_syllables);
        loop {
            if !self.is_ready_to_run() {
                self.interrupt_now();
                return Stop::Interrupted;
            }
            if self.syllables_executed() >= last_syllable {
                return Stop::SyllableLimit;
            }
            if self.now() >= until {
                return Stop::TimeReached;
            }
            self.run_burst(last_syllable - self.syllables_executed(), until);
        }
    }

    /// Whether the first processor has a program, and no interrupt is waiting.
    #[inline]
    pub fn is_ready_to_run(&self) -> bool {
        self.control.pending.is_empty() && self.processor.in_normal_state()
    }

    /// Stores the program's registers as an interrupt would. Does nothing in control state.
    pub fn interrupt_now(&mut self) {
        if self.processor.in_normal_state() {
            self.stored_initiate_word = self.processor.store_for_interrupt(&mut self.memory);
            self.settle();
        }
    }

    /// The INCW of the latest interrupt. It is also at R+@10, unless the program had ruined R.
    pub fn stored_initiate_word(&self) -> Word {
        self.stored_initiate_word
    }

    /// ITI: the waiting interrupt of highest priority, which is then cleared. A channel is free
    /// again only once its interrupt has been taken.
    pub fn take_interrupt(&mut self) -> Option<Interrupt> {
        self.control.take_interrupt()
    }

    /// Lets time pass with no program running, while the units and the timer go on.
    pub fn advance_to(&mut self, time: Time) {
        // Just short of never, which is when a keyboard read that nobody answers ends.
        let latest = Time::NEVER.as_micros();
        self.processor.clock = self.processor.clock.max(clock_at(time).min(latest));
        self.settle();
    }

    /// When a channel or unit next interrupts. The timer does not count.
    pub fn next_event(&self) -> Option<Time> {
        self.control.next_completion()
    }

    /// IIO: gives an I/O descriptor to the first free channel, numbered from 0, or raises
    /// [`Interrupt::IoBusy`]. Output leaves memory at once. Input arrives together with the result
    /// descriptor and [`Interrupt::IoFinished`].
    pub fn start_io(&mut self, descriptor: Word) -> Option<u8> {
        let channel = self.claim_channel()?;
        let descriptor = IoDescriptor(descriptor);
        let occupied = descriptor.unit().is_some_and(|unit| self.is_busy(unit));
        let transfer = self
            .units
            .start(&self.memory, descriptor, self.now(), occupied);
        self.control.occupy(channel, transfer);
        Some(channel)
    }

    /// TIO: the channel that the next I/O would get.
    pub fn free_channel(&self) -> Option<u8> {
        self.control.free_channel()
    }

    /// When a working channel will finish.
    pub fn finish_time(&self, channel: u8) -> Option<Time> {
        self.control.finish_time(channel)
    }

    /// Whether an I/O on this unit would be answered with "busy".
    pub fn is_busy(&self, unit: Unit) -> bool {
        self.control.is_occupied(unit)
    }

    /// The operator types a line on the SPO. Unless a read is already waiting for it, Input
    /// Request is pressed first.
    pub fn key_in(&mut self, line: &str) {
        self.units.spo.key_in(line);
        match self.control.waiting_for_keyboard() {
            Some((channel, descriptor)) => {
                let transfer = self
                    .units
                    .start(&self.memory, descriptor, self.now(), false);
                self.control.occupy(channel, transfer);
            }
            None => self.control.pending.raise(Interrupt::KeyboardRequest),
        }
    }

    fn claim_channel(&mut self) -> Option<u8> {
        let channel = self.free_channel();
        if channel.is_none() {
            self.control.pending.raise(Interrupt::IoBusy);
        }
        channel
    }

    /// Brings central control up to date with the processor.
    fn settle(&mut self) {
        self.control.pending.absorb(self.processor.take_pending());
        let now = self.now();
        self.control.catch_up(&mut self.memory, now);
    }

    /// Runs at least one syllable and at most `syllables`, stopping at `until` or when a unit or
    /// the timer is due. Returns what the processor asked of central control, already served.
    fn run_burst(&mut self, mut syllables: u64, until: Time) -> Option<Request> {
        if let Some(lines) = &mut self.trace {
            lines.push(self.processor.trace_line(&self.memory));
            syllables = 1;
        }
        // No syllable takes less than one clock period, so the clock bounds the count too.
        let clock = self.processor.clock;
        let horizon = clock_at(until.min(self.control.next_due))
            .clamp(clock + 1, clock.saturating_add(syllables));
        let request = self.processor.run(&mut self.memory, horizon);
        self.settle();
        if let Some(request) = request {
            self.serve(request);
            self.settle();
        }
        request
    }

    fn serve(&mut self, request: Request) {
        let answer = match request {
            Request::ReadTimer => self.control.read_timer(self.now()),
            Request::InterrogateUnits => self.units.ready_word(self.now()),
            Request::InterrogateChannels => {
                Word::new(self.free_channel().map_or(0, |channel| channel + 1).into())
            }
            Request::InterrogateInterrupt => return self.branch_to_interrupt(),
            Request::InitiateIo => return self.initiate_io(),
            Request::InitiateProcessor2 => {
                return self.control.pending.raise(Interrupt::Processor2Busy);
            }
            // It stops the machine only when the Stop Operator switch is on, as it is in bare mode.
            Request::ConditionalHalt => return,
        };
        self.processor.push(&mut self.memory, answer);
    }

    fn branch_to_interrupt(&mut self) {
        if let Some(interrupt) = self.take_interrupt() {
            self.processor
                .enter_interrupt_cell(&self.memory, interrupt.cell());
        }
    }

    fn initiate_io(&mut self) {
        let address = self.memory[HANDOVER_CELL].c_field();
        if address < self.memory.size() {
            self.start_io(self.memory[address]);
        } else if let Some(channel) = self.claim_channel() {
            self.control
                .occupy(channel, Transfer::unreadable(self.now()));
        }
    }
}
