//! One submission on one case: a run on a fresh system, and how it falls short.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use simrun_peripherals::{Feed, Speaker, Time};
use simrun_supervisor::{Job, Journal, Severity, Status};

use super::assignment::Case;
use super::bound::{is_called, no_such_job};
use super::expectation::Line;
use super::keys::Ending;
use super::submission::Submission;
use crate::report::describe;
use crate::session::{self, Session, Silent};

/// The simulated time between one look at the host's clock and the next.
const SLICE: Time = Time::from_millis(250);
const MOST_HOURS: u64 = 24;
const LINES_PER_PAGE: usize = 66;

/// The reasons for which the case fails; none if it passes.
pub type Verdict = Vec<String>;

pub fn run(case: &Case, submission: &Submission) -> Verdict {
    match catch_unwind(AssertUnwindSafe(|| attempt(case, submission))) {
        Ok(Ok(verdict)) => verdict,
        Ok(Err(reason)) => vec![reason],
        Err(_) => vec!["simrun itself failed on this deck; mark it by hand".to_owned()],
    }
}

fn attempt(case: &Case, submission: &Submission) -> Result<Verdict, String> {
    let prepared = submission.prepare(case)?;
    let control_cards = control_cards(case, &prepared.cards);
    let session = Session::start(case.machine, case.setup(prepared.cards), &case.options);
    let mut session = session.map_err(|error| error.to_string())?;
    let ending = finish(&mut session, case)?;
    let (system, journal) = (session.system(), session.system().journal());

    let outcome = Outcome::of(&ending, journal);
    if let Some(shortfall) = outcome.shortfall(case) {
        let mut diagnostics = journal
            .diagnostics()
            .iter()
            .map(|(_, diagnostic)| diagnostic);
        let error = diagnostics.find(|diagnostic| diagnostic.severity == Severity::Error);
        let cause = error.map(|error| submission.describe(error, prepared.added));
        return Ok([shortfall].into_iter().chain(cause).collect());
    }
    if let Some(name) = &case.job
        && !journal.jobs().any(|(_, job)| is_called(job, name))
    {
        return Err(no_such_job(name, journal));
    }
    let mut verdict = case.listing.shortfalls(&printed_lines(case, journal));
    verdict.extend(console_shortfall(case, journal, &control_cards));
    verdict.extend(
        case.bounds
            .iter()
            .filter_map(|bound| bound.shortfall(system)),
    );
    Ok(verdict)
}

/// The limits on instructions, pages and simulated time give the same marks on any host. The
/// host's clock is the last resort.
fn finish(session: &mut Session, case: &Case) -> Result<session::Ending, String> {
    let start = Instant::now();
    let most_lines = case.options.limits().pages.saturating_mul(LINES_PER_PAGE);
    while start.elapsed() < case.timeout {
        // Lines that are still spooled have used no paper.
        let jobs = session.system().journal().jobs();
        if jobs
            .map(|(_, job)| job.program.printed.len())
            .sum::<usize>()
            > most_lines
        {
            return Ok(session::Ending::Limit(format!("{most_lines} lines")));
        }
        if session.system().progress().time > Time::from_secs(MOST_HOURS * 3_600) {
            let limit = format!("{MOST_HOURS} hours of simulated time");
            return Ok(session::Ending::Limit(limit));
        }
        if let Some(ending) = session.run_for(SLICE, &mut Silent) {
            return Ok(ending);
        }
    }
    Err(format!(
        "the run was stopped after {} s of the host's time",
        case.timeout.as_secs()
    ))
}

/// How a run ended, in the words of an assignment's `ending`.
struct Outcome {
    name: &'static str,
    reason: String,
}

impl Outcome {
    fn of(ending: &session::Ending, journal: &Journal) -> Self {
        let failed = journal
            .jobs()
            .map(|(_, job)| job)
            .find(|job| job.status != Status::Ok);
        // The advice that follows a semicolon is of flags, which a student cannot give.
        let gist = |text: &String| text.split("; --").next().unwrap_or_default().to_owned();
        let (name, reason) = match (ending, failed) {
            (session::Ending::Limit(limit), _) => (Ending::Limit.name(), gist(limit)),
            (session::Ending::Waiting(wants), _) => (
                Ending::Waiting.name(),
                wants.first().map(gist).unwrap_or_default(),
            ),
            (_, Some(job)) => (
                describe(job.status).0,
                job.reason.clone().unwrap_or_default(),
            ),
            _ if journal.jobs().next().is_none() => {
                (Ending::Rejected.name(), "the deck holds no job".to_owned())
            }
            _ => (Ending::Ok.name(), String::new()),
        };
        Self { name, reason }
    }

    fn shortfall(&self, case: &Case) -> Option<String> {
        let Self { name, reason } = self;
        if case.ending != Ending::Any && case.ending.name() != *name {
            let got = format!("{name}: {reason}");
            return Some(format!(
                "expected the ending {}, got {}",
                case.ending.name(),
                got.trim_end_matches([':', ' '])
            ));
        }
        let wanted = case.reason.as_ref()?;
        let is_met = Line::new(reason).is_some_and(|line| wanted.matches(&line));
        (!is_met).then(|| format!("expected as the reason {wanted}, got `{reason}`"))
    }
}

/// What the running programs themselves wrote, job by job.
fn printed_lines(case: &Case, journal: &Journal) -> Vec<Line> {
    let is_marked = |job: &&Job| case.job.as_ref().is_none_or(|name| is_called(job, name));
    let jobs = journal.jobs().map(|(_, job)| job).filter(is_marked);
    let records = jobs.flat_map(|job| &job.program.printed);
    let after_control = |record: &String| {
        let mut characters = record.chars();
        characters.next();
        Line::new(characters.as_str())
    };
    records.filter_map(after_control).collect()
}

/// The cards that a system may echo on the console: those with a sign or a class in column 1.
fn control_cards(case: &Case, cards: &[Feed]) -> Vec<Line> {
    if case.console.is_empty() {
        return Vec::new();
    }
    let texts = cards
        .iter()
        .filter_map(Feed::card)
        .map(|card| case.machine.card_code.text(card));
    let controls = texts.filter(|text| text.starts_with(['?', '$', '≥']) || text.starts_with("B "));
    controls.filter_map(|text| Line::new(&text)).collect()
}

/// The lines must come in order, and from the system.
fn console_shortfall(case: &Case, journal: &Journal, control_cards: &[Line]) -> Option<String> {
    let typed = journal
        .console()
        .iter()
        .filter(|line| line.from == Speaker::System);
    let mut lines = typed.filter_map(|line| Line::new(&line.text));
    let mut previous = None;
    for wanted in &case.console {
        if let Some(card) = control_cards.iter().find(|card| wanted.matches(card)) {
            return Some(format!(
                "expected on the console {wanted}, got it on the control card {card}"
            ));
        }
        let Some(line) = lines.find(|line| wanted.matches(line)) else {
            let after = previous
                .map(|line| format!(" after {line}"))
                .unwrap_or_default();
            return Some(format!("expected on the console {wanted}, got none{after}"));
        };
        previous = Some(line);
    }
    None
}
