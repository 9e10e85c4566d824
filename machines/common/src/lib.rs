//! What every machine offers to the layers above it.

pub mod inspect;

use simrun_peripherals::{Card, ConsoleLine, Disk, Feed, Paper, Reel, Time};

/// How far a run has come. As a bound, how far it may go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub instructions: u64,
    pub time: Time,
    /// Pages begun, on all printers together.
    pub pages: usize,
}

impl Progress {
    pub const UNBOUNDED: Self = Self {
        instructions: u64::MAX,
        time: Time::NEVER,
        pages: usize::MAX,
    };

    /// Whether a run must pause. The last page allowed may be filled, so pages must be exceeded.
    pub fn has_reached(self, bound: Self) -> bool {
        self.instructions >= bound.instructions
            || self.time >= bound.time
            || self.pages > bound.pages
    }
}

/// Why `run` returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// [`Progress::has_reached`] the bound.
    Bound,
    /// A line has been typed on the console.
    Console,
    /// The processor has stopped, and stays so until Start is pressed.
    Halted,
    /// Nothing more will happen unless the operator acts.
    Idle,
}

/// The media as they stand.
#[derive(Clone, Debug, Default)]
pub struct Output {
    pub paper: Paper,
    pub punched: Vec<Card>,
    /// Mounted or not. A reel that came with the run keeps the name that it came with.
    pub reels: Vec<Reel>,
    pub disk: Option<Disk>,
}

/// Something was asked of a machine that it does not have. The text is for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SetupError(pub String);

/// A whole machine with its units and its operator's panel, and no software.
pub trait Machine: Clone + Send + 'static {
    /// Puts cards in the first reader.
    fn stack_cards(&mut self, cards: Vec<Feed>);

    /// Mounts a reel on the unit that its name gives.
    fn mount(&mut self, reel: Reel) -> Result<(), SetupError>;

    /// Replaces the fresh disk.
    fn attach_disk(&mut self, disk: Disk) -> Result<(), SetupError>;

    /// Puts a sense switch down.
    fn set_switch(&mut self, number: u8) -> Result<(), SetupError>;

    /// From now on, keeps a line for each instruction until [`Self::take_trace`] collects it.
    fn enable_trace(&mut self);

    /// Presses Load, with a unit selected or else the card reader.
    fn load(&mut self, unit: Option<&str>) -> Result<(), SetupError>;

    /// Presses Start.
    fn start(&mut self);

    /// The operator types a line on the console.
    fn key_in(&mut self, line: &str);

    /// Runs until there is a reason to pause. How a run is cut into calls never changes its result.
    fn run(&mut self, bound: Progress) -> Pause;

    /// As [`Self::run`], but pauses with [`Pause::Bound`] just before the next instruction.
    fn poise(&mut self, bound: Progress) -> Pause;

    fn core(&self) -> &dyn inspect::Core;

    fn core_mut(&mut self) -> &mut dyn inspect::Core;

    /// Lets the clock of a halted or idle machine go forward to `time`.
    fn wait_until(&mut self, time: Time);

    fn progress(&self) -> Progress;

    /// The instruction counter, in the machine's own notation.
    fn address(&self) -> String;

    /// What an idle machine lacks, each with the flag that supplies it.
    fn waiting_for(&self) -> Vec<String>;

    /// The console lines typed since the last call.
    fn take_console(&mut self) -> Vec<ConsoleLine>;

    fn take_trace(&mut self) -> Vec<String>;

    fn output(&self) -> Output;
}
