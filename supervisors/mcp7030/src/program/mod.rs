//! The problem program while it runs: MCP's record of it, and its turns on the processor.

pub mod call;
pub mod dump;
pub mod ending;
pub mod fortran;
mod machine_io;
mod maskable;
mod records;
pub mod reels;
pub mod stacking;
mod support;
mod system_io;
mod tape_io;

use std::collections::VecDeque;
use std::ops::Range;

use simrun_ibm7030::calls::ENTRY;
pub use simrun_ibm7030::instruction::format::WORD_ADDRESS;
use simrun_ibm7030::instruction::format::{BIT_ADDRESS, HALF_WORD_ADDRESS};
use simrun_ibm7030::instruction::{Branch, Operation};
use simrun_ibm7030::storage::{location, register};
use simrun_ibm7030::word::HALF_WORD_BITS;
use simrun_ibm7030::{BitAddress, Indicator, Stop, Storage, Word};
use simrun_peripherals::Time;
use simrun_supervisor::Progress;

use crate::glossary::message;
use crate::job::Job;
use crate::job::assign::Assignment;
use crate::loader::Loader;
use crate::output::records::Spacing;
use crate::site::{PROCESSOR, Site};
use ending::{Abend, Ending};

/// The mask under which a program starts, and every fix-up.
const MCP_MASK: Word = register::ALWAYS_MASKED_ON.mask() | Indicator::IF.bit();

/// Why a call has not simply returned.
#[derive(Clone, Debug)]
pub enum Unfinished {
    /// The call is made again at this time, or sooner if anything else happens.
    Wait(Time),
    End(Ending),
}

impl From<Abend> for Unfinished {
    fn from(abend: Abend) -> Self {
        Self::End(Ending::Abnormal(abend))
    }
}

pub type Served<T = ()> = Result<T, Unfinished>;

#[derive(Clone, Debug)]
pub struct Program {
    /// In words.
    pub limits: Range<u32>,
    pub loader: Loader,
    pub units: Assignment,
    pub io: stacking::InputOutput,
    /// The program stands at a call that cannot yet be served.
    pub blocked_until: Option<Time>,
    /// By `$HOLD` or from the console.
    pub is_held: bool,
    pub ending: Option<Ending>,
    /// An equipment check, on which the operator has to decide.
    pub equipment_check: Option<Abend>,
    pub dumps: VecDeque<dump::Request>,
    pub fortran: fortran::Fortran,
    maskable: maskable::Maskable,
    recovery: ending::Recovery,
    page: records::Page,
    region: [Word; support::REGION_WORDS],
    has_miscounted: bool,
}

impl Program {
    pub fn new(limits: Range<u32>, units: Assignment) -> Self {
        Self {
            loader: Loader::new(&limits),
            limits,
            units,
            io: Default::default(),
            blocked_until: None,
            is_held: false,
            ending: None,
            equipment_check: None,
            dumps: VecDeque::new(),
            fortran: Default::default(),
            maskable: Default::default(),
            recovery: Default::default(),
            page: Default::default(),
            region: Default::default(),
            has_miscounted: false,
        }
    }

    /// Whether it may have the processor, and may take an interrupt.
    fn is_free_to_go(&self) -> bool {
        let is_stopped = self.is_held || self.ending.is_some() || self.equipment_check.is_some();
        !is_stopped && self.dumps.is_empty()
    }

    pub fn can_run(&self, site: &Site) -> bool {
        let is_blocked = self.blocked_until.is_some_and(|time| time > site.now());
        self.is_free_to_go() && !is_blocked && !site.processor.waiting
    }

    /// The times at which something will happen to it.
    pub fn events(&self) -> impl Iterator<Item = Time> {
        let times = [self.blocked_until, self.maskable.alarm];
        times.into_iter().flatten().chain(self.io.rewinds())
    }

    fn holds(&self, first: u32, words: u32) -> bool {
        first >= self.limits.start && first + words <= self.limits.end
    }
}

/// A program, with all that MCP needs to serve it.
pub struct Task<'a> {
    pub site: &'a mut Site,
    pub job: &'a mut Job,
    pub program: &'a mut Program,
}

impl<'a> Task<'a> {
    pub fn new(site: &'a mut Site, job: &'a mut Job, program: &'a mut Program) -> Self {
        Self { site, job, program }
    }

    fn storage(&mut self) -> &mut Storage {
        &mut self.site.processor.storage
    }

    fn word(&self, address: u32) -> Word {
        self.site.processor.storage.word(address)
    }

    fn words(&self, first: u32, count: u32) -> Vec<Word> {
        (first..first + count).map(|at| self.word(at)).collect()
    }

    fn set_words(&mut self, first: u32, words: &[Word]) {
        for (address, &word) in (first..).zip(words) {
            self.storage().set_word(address, word);
        }
    }

    /// Sets the machine as the manual promises it, and gives the program control.
    pub fn start(&mut self, entry: BitAddress) {
        let (limits, table) = (self.program.limits.clone(), self.interrupt_table());
        for word in (location::MAINTENANCE..location::MAIN).chain(table..table + Word::BITS) {
            self.storage().set_word(word, 0);
        }
        let table = register::INTERRUPT_ADDRESS.place(table.into());
        self.storage().set_word(location::INTERRUPT_ADDRESS, table);
        self.storage().set_word(ENTRY.word(), entry_trap());
        self.program.units.write_tables(self.site);
        self.fill_communication_region();
        let processor = &mut self.site.processor;
        processor.set_bounds(limits.start, limits.end, true);
        processor.set_timer(0);
        self.enter(entry);

        let now = self.site.now();
        let [typed, printed] = [':', '#'].map(|mark| self.site.clock.time(now, mark));
        self.site.say(message!(BEGIN_EXECUTION, typed));
        let line = message!(PRINTED_BEGIN_EXECUTION, printed);
        self.site.output.print(Spacing::Double, &line);
    }

    /// Gives control, enabled, with no indicator on and only MCP's mask.
    fn enter(&mut self, address: BitAddress) {
        self.storage().set_word(location::INDICATORS, 0);
        self.storage().set_word(location::MASK, MCP_MASK);
        self.go_to(address);
    }

    pub fn go_to(&mut self, address: BitAddress) {
        let processor = &mut self.site.processor;
        (processor.counter, processor.enabled, processor.waiting) = (address, true, false);
        self.program.blocked_until = None;
    }

    fn interrupt_table(&self) -> u32 {
        self.site.installation.mcp_start()
    }

    /// Does one thing that is due for the program, and says whether there was any.
    pub fn attend(&mut self) -> bool {
        self.collect_io() || self.write_next_dump() || self.sound_alarm() || self.release_next()
    }

    /// Runs it until it needs MCP, or until `event`. If it `poises`, it executes nothing, and
    /// says whether an instruction comes next.
    pub fn run(&mut self, bound: Progress, event: Time, poises: bool) -> bool {
        let start = self.site.now();
        let instructions = bound.instructions - self.site.words_moved;
        self.program.blocked_until = None;
        let (processor, until) = (&mut self.site.processor, event.min(bound.time));
        let stop = match poises {
            true => processor.poise(until),
            false => Some(processor.run(instructions, until)),
        };
        let Some(stop) = stop else {
            return true;
        };
        let served = match stop {
            Stop::Interrupt(indicator) => self.interrupted(indicator),
            Stop::InputOutput(_) => Err(self.direct_io().into()),
            Stop::Waiting if self.site.processor.counter.word() == ENTRY.word() => {
                Err(Abend::entered_mcp().into())
            }
            Stop::Bound | Stop::Waiting | Stop::Hung => Ok(()),
        };
        match served {
            Ok(()) => {}
            Err(Unfinished::Wait(time)) => self.program.blocked_until = Some(time),
            Err(Unfinished::End(ending)) => self.program.ending = Some(ending),
        }
        let end = self.site.now();
        self.site.journal.occupy(self.job.id, PROCESSOR, start, end);
        false
    }

    fn interrupted(&mut self, indicator: Indicator) -> Served {
        use Indicator as I;
        match indicator {
            I::IF => self.call(),
            // MCP has already stacked what the exchange reported.
            I::EPGK | I::UK | I::EE | I::EOP | I::CS => Ok(()),
            I::MK | I::IK | I::IJ | I::EK | I::CPUS => {
                self.report_equipment_check(indicator);
                Ok(())
            }
            I::EKJ | I::UNRJ | I::CBJ | I::OP | I::AD | I::USA | I::DS => {
                Err(self.error_interrupt(indicator).into())
            }
            _ => self.take_maskable(indicator),
        }
    }
}

/// What a program meets if it does get to `$MCP`: two branches that enable and wait.
fn entry_trap() -> Word {
    let wait = Operation::Branch(Branch::EnabledAndWait).pattern() | address_word(ENTRY);
    wait | wait >> HALF_WORD_BITS
}

/// A word with an instruction counter in bits 0 to 18.
fn address_word(address: BitAddress) -> Word {
    BIT_ADDRESS.place(address.half_word().bits().into())
}

fn address_in(word: Word) -> BitAddress {
    BitAddress::new(BIT_ADDRESS.get(word & HALF_WORD_ADDRESS.mask()) as u32)
}
