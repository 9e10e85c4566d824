//! A job in the mix, and the ways in which the work for it can be held up.

use std::collections::BTreeSet;

use simrun_b5500::io::Unit;
use simrun_b5500::object::FaultKind;
use simrun_peripherals::Time;
use simrun_supervisor::{Diagnostic, Severity};

use crate::datacom::Event;
use crate::files::Routes;
use crate::glossary::{abort, message};
use crate::name::{FileId, Label, Name};
use crate::sheet::{Order, Parameter, Sheet};
use crate::storage::Traffic;
use crate::usage::Usage;

/// The JAR entry.
#[derive(Clone, Debug)]
pub struct Job {
    pub mix: usize,
    pub sheet: Sheet,
    /// In words.
    pub core_estimate: u64,
    pub started: Time,
    pub processor_time: Time,
    pub io_time: Time,
    pub usage: Usage,
    pub traffic: Traffic,
    /// When the transfers that it must wait for are over.
    pub asleep_until: Time,
    /// What it last lacked, and whether it is still suspended for that.
    pub want: Option<Want>,
    pub waiting: bool,
    pub reply: Option<Reply>,
    /// By the operator's ST.
    pub stopped: bool,
    /// What the console said when the job failed. With TERMNATE reset, it then stays in the mix.
    pub fault: Option<String>,
    /// It has run on the second processor, and the MCP has yet to look at it.
    pub has_left_second: bool,
    /// Among jobs of one priority, the lowest turn is served first.
    pub turn: u64,
}

impl Job {
    pub fn new(mix: usize, sheet: Sheet, core_estimate: u64, turn: u64, started: Time) -> Self {
        Self {
            started,
            usage: Usage::default(),
            traffic: Traffic::default(),
            fault: None,
            has_left_second: false,
            mix,
            sheet,
            core_estimate,
            processor_time: Time::ZERO,
            io_time: Time::ZERO,
            asleep_until: Time::ZERO,
            want: None,
            waiting: false,
            reply: None,
            stopped: false,
            turn,
        }
    }

    /// A compilation goes by the compiler's name and the program's first.
    pub fn name(&self) -> FileId {
        match self.sheet.order {
            Order::Compile(language, ..) => FileId {
                prefix: Name::new(language.name()),
                name: self.sheet.program.prefix,
            },
            _ => self.sheet.program,
        }
    }

    /// As console messages name the job.
    pub fn specifier(&self) -> String {
        format!("{}={:2}", self.name(), self.mix)
    }

    /// With its priority, as BOJ and MX show it.
    pub fn ranked(&self) -> String {
        format!("{}:{}", self.sheet.settings.priority(), self.specifier())
    }

    pub fn is_suspended(&self) -> bool {
        self.waiting || self.stopped
    }

    pub fn waits_for(&self) -> Option<&Want> {
        self.want.as_ref().filter(|_| self.waiting)
    }

    pub fn check_time_limits(&self) -> Served {
        let limits = [
            (
                Parameter::ProcessorLimit,
                self.processor_time,
                "processor",
                "PROCESS",
            ),
            (Parameter::IoLimit, self.io_time, "I/O", "IO"),
        ];
        for (parameter, used, kind, card) in limits {
            let minutes = self.sheet.settings.get(parameter).unwrap_or(0);
            if minutes > 0 && used > Time::from_secs(60 * minutes) {
                let why = format!(
                    "the job used more {kind} time than ?{card} = {minutes} (minutes) allows"
                );
                return Err(Failure::new(abort!(EXCESS_TIME), why).into());
            }
        }
        Ok(())
    }
}

/// A service either completes or is held up. One that waits is run again from its start, so up to
/// that point it must do nothing that cannot be done twice.
pub type Served<T = ()> = Result<T, Hold>;

#[derive(Clone, Debug)]
pub enum Hold {
    Wait(Want),
    /// Nothing is lacking, but other work may go first.
    Yield,
    Fail(Box<Failure>),
}

/// Why a job is discontinued.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The console's words, such as `DIV BY ZERO`.
    pub message: String,
    /// What the console adds after the place.
    pub detail: String,
    pub explanation: Diagnostic,
    /// The fault label that would catch it.
    pub kind: Option<FaultKind>,
}

impl Failure {
    pub fn new(message: impl Into<String>, explanation: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            detail: String::new(),
            explanation: Diagnostic::new(Severity::Error, explanation),
            kind: None,
        }
    }

    pub fn invalid_address() -> Self {
        Self::new(
            abort!(INVALID_ADRSS),
            "the program used an address that is not its own; a stream procedure that runs past \
             the end of an array can cause this",
        )
    }

    pub fn invalid_index(index: i64, size: usize) -> Self {
        let why = format!(
            "a subscript is out of bounds: counted from the lower bound it is {index}, and the \
             row holds 0 to {}",
            size.saturating_sub(1)
        );
        Self {
            detail: match index {
                ..0 => format!(", EFF INX IS {index}"),
                _ => format!(", {index} GEQ {size}"),
            },
            kind: Some(FaultKind::InvalidIndex),
            ..Self::new(abort!(INVALID_INDEX), why)
        }
    }
}

impl From<Failure> for Hold {
    fn from(failure: Failure) -> Self {
        Self::Fail(Box::new(failure))
    }
}

impl From<Want> for Hold {
    fn from(want: Want) -> Self {
        Self::Wait(want)
    }
}

/// What a suspended job lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Want {
    /// Control cards of its own that are still in the reader, and may bring the deck that it needs.
    Cards,
    /// A card or tape file, with the program's name for it.
    Input(Label, String),
    /// The same, when more than one tape has its label.
    OneOfSeveral(Label, String),
    /// The same, for an unlabelled file that has come to the end of a reel.
    NextReel(Label, String),
    DiskFile(FileId),
    Printer(FileId, Routes),
    Punch(FileId),
    ScratchTape(Label, String),
    Forms(FileId),
    /// Leave to replace a file in the directory.
    Duplicate(FileId),
    DiskSpace,
    Memory,
    Answer,
    /// With the time at which the job gives up.
    Event(Event, Option<Time>),
    /// Leave to go on after a PAUSE.
    Proceed,
    /// For a restart: the core that these jobs have.
    Areas(BTreeSet<usize>),
    /// For a restart: a file other than the one found, with what is wrong with that.
    RightFile(FileId, &'static str),
}

impl Want {
    /// What the console says, if the operator need know.
    pub fn message(&self, job: &Job) -> Option<String> {
        let specifier = job.specifier();
        let about = |words: &str, id: FileId| format!("#{words} {id}: {specifier}");
        let about_reel = |words: &str, label: Label| match label.reel {
            0 | 1 => about(words, label.id),
            reel => format!("#{words} {} REEL {reel}: {specifier}", label.id),
        };
        Some(match *self {
            Self::Cards | Self::Event(..) => return None,
            Self::Input(label, _) | Self::NextReel(label, _) => {
                about_reel(message!(NO_FILE), label)
            }
            Self::OneOfSeveral(label, _) => about_reel(message!(DUP_FIL), label),
            Self::Areas(ref others) => {
                let others: Vec<_> = others.iter().map(usize::to_string).collect();
                message!(MIX_WAY, others.join(","), specifier)
            }
            Self::RightFile(id, hint) => message!(WRONG_FILE_WRONG, id, specifier, hint),
            Self::DiskFile(id) => about(message!(NO_FIL_ON_DISK), id),
            Self::Printer(id, routes) => about(routes.request(), id),
            Self::Punch(id) => about(message!(CP_RQD), id),
            Self::ScratchTape(label, _) => about_reel(message!(MT_RQD), label),
            Self::Forms(id) => about(message!(FM_RQD), id),
            Self::Duplicate(id) => about(message!(DUP_LIBRARY), id),
            Self::DiskSpace => message!(NO_USER_DISK, specifier),
            Self::Memory => message!(NO_MEM, job.mix),
            Self::Proceed => message!(PAUSE, specifier),
            Self::Answer => message!(ACCEPT, specifier),
        })
    }

    /// The keyboard messages that answer it, as WY lists them.
    pub fn replies(&self) -> &'static str {
        match self {
            Self::Input(..) => message!(REPLIES_TO_NO_FILE),
            Self::NextReel(..) => message!(REPLIES_TO_NEXT_REEL),
            Self::OneOfSeveral(..) => message!(REPLIES_TO_DUPLICATE_FILE),
            Self::Printer(..) => message!(REPLIES_TO_NO_PRINTER),
            Self::Forms(_) => message!(REPLIES_TO_FORMS),
            Self::Duplicate(_) => message!(REPLIES_TO_DUPLICATE_NAME),
            Self::Answer => message!(REPLIES_TO_ACCEPT),
            _ => message!(REPLIES_TO_ANY),
        }
    }
}

/// The operator's answer to a [`Want`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// IL, or UL if the label is to be read as data.
    Use {
        unit: Unit,
        labelled: bool,
    },
    /// OF or FR: the file has no records, or no more.
    NoMore,
    Output(Routes),
    FormsMounted,
    Proceed,
    Replace,
    Text(String),
}
