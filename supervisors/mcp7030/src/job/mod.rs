//! Job control: one job's way from its JOB card to the end of its file on the output tape.

pub mod assign;
mod link;
mod load;
mod sources;

use std::collections::VecDeque;

use simrun_ibm7030::BitAddress;
use simrun_peripherals::{Card, Time};
use simrun_supervisor::{CoreArea, Diagnostic, JobId, Severity, Stage, Status};

use self::sources::Sources;
use crate::cards::iod::{self, Form};
use crate::cards::job::{JobType, Run, Title};
use crate::cards::reject::{Reason, Reject};
use crate::cards::{self, Definition, Keyword, complain};
use crate::chain::{Chain, Translation};
use crate::glossary::{abort, message};
use crate::input::{Deck, Slot};
use crate::output::records::Spacing;
use crate::program::{Program, Task};
use crate::site::{PROCESSOR, Site};

/// The date of the manual that this MCP follows: month, day and year.
pub const VERSION: [&str; 3] = ["06", "01", "64"];
/// An estimate for a processor's work.
const TRANSLATION_TIME_PER_CARD: Time = Time::from_millis(5);

#[derive(Clone, Debug)]
pub struct Job {
    pub id: JobId,
    pub name: String,
    /// What has not yet been read.
    pub cards: VecDeque<Slot>,
    /// A processor's output, which is loaded in place of cards.
    object: Option<VecDeque<Slot>>,
    pub job_card: Option<Card>,
    pub kind: Option<JobType>,
    pub title: Option<Title>,
    pub sources: Sources,
    /// Job control has nothing more to do until then.
    pub resume_at: Time,
}

#[derive(Clone, Debug)]
pub enum Phase {
    /// The TYPE card comes next.
    Announced,
    Translating(Box<Translation>, Vec<Card>),
    /// The LIM, IOD and REEL cards come next.
    Defining,
    Loading(Box<Program>, BitAddress),
    Running(Box<Program>),
}

/// How a job has ended.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    pub reason: Option<String>,
}

impl Outcome {
    pub const OK: Self = Self {
        status: Status::Ok,
        reason: None,
    };

    pub fn new(status: Status, reason: &str) -> Self {
        let reason = Some(reason.to_owned());
        Self { status, reason }
    }
}

/// The phase that follows, or the end.
pub type Next = Result<Phase, Outcome>;

impl Job {
    pub fn begin(site: &mut Site, deck: Deck) -> (Self, Next) {
        let now = site.now();
        let entry = site.journal.job_mut(deck.id);
        entry.started = now;
        let mut job = Self {
            id: deck.id,
            name: entry.name.clone(),
            cards: deck.slots,
            object: None,
            job_card: None,
            kind: None,
            title: None,
            sources: Sources::default(),
            resume_at: now,
        };
        site.output.job = Some(job.id);
        site.journal.enter_stage(job.id, Stage::Input, now);
        let phase = job.read_job_card(site, deck.refusal);
        let next = phase.map_err(|reject| job.refuse(site, reject, Status::Rejected));
        (job, next)
    }

    /// Carries on once [`Self::resume_at`] has come. A running program has its own turn.
    pub fn advance(&mut self, site: &mut Site, phase: Phase) -> Next {
        match phase {
            Phase::Announced => {
                let phase = self.read_type_card(site);
                phase.map_err(|reject| self.refuse(site, reject, Status::Rejected))
            }
            Phase::Translating(translation, source) => self.deliver(site, *translation, &source),
            Phase::Defining => self.define_and_load(site),
            Phase::Loading(mut program, entry) => {
                let now = site.now();
                site.journal.enter_stage(self.id, Stage::Execution, now);
                let words = program.limits.start as usize..program.limits.end as usize;
                site.journal
                    .core
                    .record(now, [CoreArea::of(self.id, "program", words)]);
                Task::new(site, self, &mut program).start(entry);
                Ok(Phase::Running(program))
            }
            running @ Phase::Running(_) => Ok(running),
        }
    }

    pub fn finish(self, site: &mut Site, outcome: Outcome) {
        let unread = self.cards.iter().find(|slot| !slot.card.is_blank());
        if let Some(slot) = unread.filter(|_| outcome.status == Status::Ok) {
            let warning = Diagnostic {
                severity: Severity::Warning,
                ..complain(
                    &slot.card,
                    "the job ended without reading the cards from here on",
                )
            };
            site.journal.diagnose(self.id, warning);
        }
        site.output.end_file();
        let now = site.now();
        site.journal.core.record(now, []);
        site.journal
            .end_job(self.id, now, outcome.status, outcome.reason);
    }

    /// Tells the programmer, and at the site's choice the operator, why the job is over.
    pub fn refuse(&self, site: &mut Site, reject: Reject, status: Status) -> Outcome {
        for line in &reject.lines {
            site.output.print(Spacing::Double, line);
        }
        let message = reject.lines.first().map_or("", String::as_str);
        site.echo(message);
        site.journal.diagnose(self.id, *reject.diagnostic);
        Outcome::new(status, message)
    }

    /// An error about the job as a whole.
    pub fn complain(&self, message: &str) -> Diagnostic {
        match &self.job_card {
            Some(card) => complain(card, message),
            None => Diagnostic::new(Severity::Error, message),
        }
    }

    fn needs_bss(&self) -> bool {
        let chain = self.kind.as_ref().and_then(|kind| kind.chain);
        chain.is_some_and(|chain| chain.ends_with_bss)
    }

    fn take_card(&mut self) -> Option<Card> {
        let slot = self.cards.pop_front()?;
        self.resume_at = self.resume_at.max(slot.ready);
        Some(slot.card)
    }

    fn read_job_card(&mut self, site: &mut Site, refusal: Option<Reason>) -> Result<Phase, Reject> {
        let is_blank = |slot: &mut Slot| slot.card.is_blank() && slot.is_readable;
        while self.cards.pop_front_if(is_blank).is_some() {}
        let first = self.take_card();
        let announced = self.announce(site, first);
        match refusal {
            Some(reason @ Reason::ByOperator) => {
                Err(reason.because(self.complain("the operator rejected the job")))
            }
            Some(reason) => Err(reason.because(self.complain(load::UNREADABLE))),
            None => announced.map(|()| Phase::Announced),
        }
    }

    fn read_type_card(&mut self, site: &mut Site) -> Result<Phase, Reject> {
        let no_type = || Reason::TypeCard.because(self.complain("no TYPE card follows JOB"));
        let type_card = self.cards.front().ok_or_else(no_type)?.card.clone();
        self.take_card();
        site.output.print(Spacing::Single, &cards::text(&type_card));
        let kind = JobType::read(&type_card, &site.installation.options)?;
        if kind.options.has("TITLE") {
            self.title = Some(Title::read(&self.take_card().unwrap_or(type_card))?);
        }
        self.kind = Some(kind.clone());
        match kind.chain.filter(|_| kind.run != Run::Go) {
            Some(chain) => self.translate(site, chain, &kind),
            None => Ok(Phase::Defining),
        }
    }

    fn announce(&mut self, site: &mut Site, first: Option<Card>) -> Result<(), Reject> {
        let spacing = site.output.print_comments();
        let definition = first.as_ref().and_then(Definition::read);
        let Some(definition) = definition.filter(|found| found.keyword == Keyword::Job) else {
            site.output.print(spacing, "");
            if !site.installation.echo {
                site.say(abort!(NO_JOB_CARD_FILE));
            }
            let message = "these cards belong to no job; one starts `B        JOB,name`";
            let diagnostic = first.map_or(self.complain(message), |card| complain(&card, message));
            let lines = vec![abort!(PRINTED_NO_JOB_CARD).to_owned()];
            return Err(Reject::new(lines, diagnostic));
        };
        let (now, date, version) = (site.now(), site.clock.date(), VERSION.join("/"));
        site.say(message!(JOB, self.name, site.clock.time(now, ':'), date));
        let time = site.clock.time(now, '/');
        site.output
            .print(spacing, &format!("JOB,{}", definition.rest));
        let line = format!("TIME {time}, DATE {date}, VERSION {version}");
        site.output.print(Spacing::Single, &line);
        site.output.punch(definition.card.clone());
        site.output.separators += 1;
        self.job_card = first;
        Ok(())
    }

    fn translate(
        &mut self,
        site: &mut Site,
        chain: &Chain,
        kind: &JobType,
    ) -> Result<Phase, Reject> {
        let mut source: Vec<Card> = self.cards.iter().map(|slot| slot.card.clone()).collect();
        if !chain.ends_with_bss {
            let heading = source.iter().take_while(|card| load::is_heading(card));
            iod::read_all(heading, Form::Source)?;
        }
        let translation = (chain.translate)(&source, kind.options);
        source.truncate(translation.cards_used);
        if self
            .cards
            .iter()
            .take(source.len())
            .any(|slot| !slot.is_readable)
        {
            return Err(self.unreadable());
        }
        for _ in &source {
            self.take_card();
        }
        let start = self.resume_at;
        site.journal.enter_stage(self.id, Stage::Translation, start);
        self.resume_at += TRANSLATION_TIME_PER_CARD * source.len() as u64;
        site.journal
            .occupy(self.id, PROCESSOR, start, self.resume_at);
        Ok(Phase::Translating(Box::new(translation), source))
    }

    /// Puts out the listing and the deck, and passes the deck on if the job is to run.
    fn deliver(&mut self, site: &mut Site, translation: Translation, source: &[Card]) -> Next {
        let kind = self.kind.clone().ok_or(Outcome::OK)?;
        let has_errors = !translation.errors.is_empty();
        if has_errors || !kind.options.has("NOLIST") {
            for (spacing, line) in &translation.listing {
                site.output.print(*spacing, line);
            }
        }
        self.report(site, &translation, source);
        if has_errors {
            let reason = abort!(ERRORS_TRANSLATION_NO_DECK);
            site.output.print(Spacing::Double, reason);
            return Err(Outcome::new(Status::SyntaxError, reason));
        }
        if !kind.options.has("NOPUNCH") {
            self.punch_deck(site, &translation);
        }
        if kind.run == Run::Compile {
            return Err(Outcome::OK);
        }
        self.sources = Sources::of(&translation, source);
        let now = site.now();
        let slots = with_origins(translation.deck, source).map(|card| Slot::new(card, now));
        self.object = Some(slots.collect());
        Ok(Phase::Defining)
    }

    fn punch_deck(&self, site: &mut Site, translation: &Translation) {
        let is_punched = |index| !translation.unpunched.iter().any(|it| it.contains(&index));
        let deck = translation.deck.iter().enumerate();
        let deck = deck.filter_map(|(index, card)| is_punched(index).then_some(card));
        let chain = if self.needs_bss() { ",FORTRAN" } else { "" };
        let heading = cards::punch(&format!("TYPE,GO{chain}"));
        for card in heading.iter().chain(deck).chain(&translation.other_cards) {
            site.output.punch(card.clone());
        }
    }

    fn report(&self, site: &mut Site, translation: &Translation, source: &[Card]) {
        let errors = translation.errors.iter().map(|it| (Severity::Error, it));
        let warnings = translation
            .warnings
            .iter()
            .map(|it| (Severity::Warning, it));
        for (severity, error) in errors.chain(warnings) {
            let diagnostic = match source.get(error.card) {
                Some(card) => complain(card, &error.message).at_column(error.column, 1),
                None => self.complain(&error.message),
            };
            site.journal.diagnose(
                self.id,
                Diagnostic {
                    severity,
                    ..diagnostic
                },
            );
        }
    }
}

/// Lets a complaint about a reproduced IOD or REEL card point at the programmer's own.
fn with_origins(deck: Vec<Card>, source: &[Card]) -> impl Iterator<Item = Card> {
    let is_copied =
        |card: &Card| matches!(cards::keyword(card), Some(Keyword::Iod | Keyword::Reel));
    let mut originals = source.iter().filter(move |card| is_copied(card));
    deck.into_iter().map(move |mut card| {
        if is_copied(&card) {
            card.origin = originals.next().and_then(|own| own.origin.clone());
        }
        card
    })
}
