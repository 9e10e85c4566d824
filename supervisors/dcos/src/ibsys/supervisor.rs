//! The DC-IBSYS supervisor, which reads a job's control cards between its programs.

use std::mem;

use simrun_peripherals::Card;
use simrun_supervisor::{Severity, Status};

use crate::control::{self, CardText, Fault, Verb};
use crate::coupling::{Coupled, Phase};
use crate::glossary::{abort, message};
use crate::iobase::{self, FUNCTIONS, Unit};
use crate::job::Job;
use crate::message::{Abort, Message};
use crate::store::{Entry, Mode};

/// What reading and scanning a card is charged, in instructions.
const SCANNING: usize = 100;
const SYSTEM_INPUT: &str = "IN1";
const CARD_READER: &str = "CRD";
const UNKNOWN_CARD: &str = message!(NOT_BASIC_MONITOR_CONTROL);
const EDITOR_CARDS: [&str; 12] = [
    "*AFTER", "*CHECK", "*DUP", "*EDIT", "*INSERT", "*MODIFY", "*OCT", "*PLACE", "*REMARK",
    "*REMOVE", "*REPLACE", "*REWIND",
];

pub type Functions = [Option<Unit>; FUNCTIONS.len()];

/// Who reads the next card.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    Supervisor,
    /// IBJOB has been called, and awaits its first card.
    Ibjob,
    /// IBJOB passes over what its last program left unread.
    IbjobSkipping,
}

#[derive(Clone, Debug)]
pub struct Supervisor {
    /// The card in hand, or the one that began the running program.
    pub card: CardText,
    pub(super) functions: Functions,
    pub(super) reader: Reader,
    /// The function from which control cards come.
    source: &'static str,
    pub(super) segments: usize,
    /// The units that the running program gives up when it ends.
    pub(super) borrowed: Vec<Unit>,
    has_ignored_a_card: bool,
    /// Only the first of a run of unknown cards is explained.
    is_among_unknown_cards: bool,
}

impl Supervisor {
    pub fn new(job: &Job) -> Self {
        Self {
            card: job.card.clone(),
            functions: job.base().standard_functions(),
            reader: Reader::Supervisor,
            source: SYSTEM_INPUT,
            segments: 0,
            borrowed: Vec::new(),
            has_ignored_a_card: false,
            is_among_unknown_cards: false,
        }
    }

    pub(super) fn unit(&self, function: &str) -> Option<Unit> {
        self.functions[iobase::function(function)?]
    }
}

/// What comes next in the input.
pub(super) enum Input {
    Card(Card),
    EndOfFile,
    Exhausted,
}

impl Coupled<'_> {
    /// Deals with one card. The reader's end of file sends it back to the system input unit.
    pub fn supervise(&mut self) -> Result<(), Abort> {
        self.charge(SCANNING);
        match self.next_input()? {
            Input::Card(card) => self.take_card(&card)?,
            Input::Exhausted if self.state.supervisor.source == SYSTEM_INPUT => self.end_job(),
            Input::EndOfFile | Input::Exhausted => self.state.supervisor.source = SYSTEM_INPUT,
        }
        self.wait_for_files();
        match self.state.phase {
            Phase::Finished => Ok(()),
            _ => self.job.check_line_estimate(),
        }
    }

    pub(super) fn source_unit(&self) -> Result<Unit, Abort> {
        let supervisor = &self.state.supervisor;
        supervisor.unit(supervisor.source).ok_or_else(|| {
            let why = format!(
                "SYS{} has no unit, so no card can be read",
                supervisor.source
            );
            Abort::ibsys(abort!(CONTROL_CARDS_INACCESSIBLE), why)
        })
    }

    pub(super) fn next_input(&mut self) -> Result<Input, Abort> {
        let unit = self.source_unit()?;
        let origin = self.job.next_origin(unit);
        Ok(match self.job.read(self.site, unit, Mode::Bcd) {
            Ok(Entry::Record(record)) => Input::Card(Card {
                origin,
                ..record.card()
            }),
            Ok(Entry::Mark) => Input::EndOfFile,
            Err(_) => Input::Exhausted,
        })
    }

    fn take_card(&mut self, card: &Card) -> Result<(), Abort> {
        let text = CardText::of(card);
        let reader = self.state.supervisor.reader;
        match (text.verb, reader) {
            (None, _) if text.text.is_empty() => return Ok(()),
            (None, Reader::IbjobSkipping) if text.name() != "$IBJOB" => return Ok(()),
            _ => self.state.supervisor.card = text.clone(),
        }
        match (text.verb, reader) {
            (None, Reader::Supervisor) => self.ignore_unknown_card(&text),
            (None, _) => self.run_ibjob(card)?,
            (Some(Verb::Comment | Verb::Pause | Verb::Id), _) => self.remark(&text),
            (Some(verb), _) => self.obey(verb, &text)?,
        }
        Ok(())
    }

    fn obey(&mut self, verb: Verb, card: &CardText) -> Result<(), Abort> {
        use Verb::*;
        self.job.list_card(self.site, card);
        if let Some(warning) = card.misplacement() {
            self.job.diagnose(self.site, warning);
        }
        let supervisor = &mut self.state.supervisor;
        supervisor.is_among_unknown_cards = false;
        match verb {
            Execute => self.execute(card)?,
            Ibsys => supervisor.reader = Reader::Supervisor,
            Cards => supervisor.source = CARD_READER,
            Tape => supervisor.source = SYSTEM_INPUT,
            Stop => self.end_job(),
            EndOfFile => {}
            Date => match control::date(card) {
                Ok(date) => self.job.date = date,
                Err(fault) => self.ignore_card(message!(ILLEGAL_DATE), Some(fault)),
            },
            Editor => {
                let why = "the system editor is not provided";
                return Err(Abort::ibsys(abort!(SYSTEM_EDITOR_NOT_PROVIDED), why));
            }
            Reset => self.reset_functions(),
            Restore => {
                supervisor.source = SYSTEM_INPUT;
                self.restore_functions();
            }
            Assign | Release | Switch | Rewind | Unload | EndFile => {
                self.obey_unit_card(verb, card)?
            }
            _ => {
                let why = format!("{} means nothing in this place", card.name());
                self.ignore_card(UNKNOWN_CARD, Some(why.into()));
            }
        }
        Ok(())
    }

    /// `$*`, `$PAUSE` and `$ID`. Only the supervisor itself troubles the operator with them.
    pub(super) fn remark(&mut self, card: &CardText) {
        if card.verb == Some(Verb::Id) {
            return self.job.list_card(self.site, card);
        }
        let message = Message::ibsys(card.remark()).urgent();
        if self.state.supervisor.reader != Reader::Supervisor {
            return self.job.list(self.site, &message);
        }
        if !message.text.is_empty() || card.verb == Some(Verb::Comment) {
            self.job.announce(self.site, &message);
        }
        if card.verb == Some(Verb::Pause) {
            self.pause("PAUSE", "it has a $PAUSE card");
        }
    }

    fn ignore_unknown_card(&mut self, card: &CardText) {
        self.job.list_card(self.site, card);
        let operation = card.columns(7..=15);
        let why = if EDITOR_CARDS.iter().any(|name| operation.starts_with(name)) {
            "this is a card for the system editor, which is not provided"
        } else if card.name().starts_with("$IB") {
            "this card is IBJOB's, so $EXECUTE with IBJOB in column 16 must come before it"
        } else {
            "DC-IBSYS has no such control card"
        };
        let is_first = !mem::replace(&mut self.state.supervisor.is_among_unknown_cards, true);
        self.ignore_card(UNKNOWN_CARD, is_first.then(|| why.into()));
    }

    pub(super) fn ignore_card(&mut self, words: &str, fault: Option<Fault>) {
        self.job.list(self.site, &Message::ibsys(words));
        self.job
            .list(self.site, &Message::ibsys(message!(CARD_IGNORED)));
        self.state.supervisor.has_ignored_a_card = true;
        if let Some(fault) = fault {
            let warning = self
                .state
                .supervisor
                .card
                .diagnose(Severity::Warning, fault);
            self.job.diagnose(self.site, warning);
        }
    }

    /// The job is done with the 7090, and nothing went so wrong as to end it.
    pub fn end_job(&mut self) {
        self.state.phase = Phase::Finished;
        if self.state.supervisor.segments == 0 {
            let why = "the job ran no program; it needs a $EXECUTE card and something to execute";
            let mut severity = Severity::Warning;
            if self.state.supervisor.has_ignored_a_card {
                self.job.fail(Status::Rejected, abort!(NO_PROGRAM_EXECUTED));
                severity = Severity::Error;
            }
            self.job
                .diagnose(self.site, self.job.card.diagnose(severity, why));
        }
        if let Some(card) = self.next_segment() {
            let why = "the job ended before this segment, which was not run";
            self.job
                .diagnose(self.site, card.diagnose(Severity::Warning, why));
        }
    }

    fn next_segment(&mut self) -> Option<CardText> {
        loop {
            match self.next_input().ok()? {
                Input::Card(card) if CardText::of(&card).verb == Some(Verb::Execute) => {
                    return Some(CardText::of(&card));
                }
                Input::Exhausted => return None,
                Input::Card(_) | Input::EndOfFile => {}
            }
        }
    }
}
