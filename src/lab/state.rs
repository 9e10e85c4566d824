//! What the page is told of a run after each request. `lab/page/server.js` has the same types.

use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use simrun_supervisor::{Diagnostic, Severity};

use super::run::Run;
use super::submission::DECK;
use crate::debug::View;
use crate::html::{cards, chart, paper, tables};
use crate::report::{Line, severity_name};
use crate::session::Ending;
use crate::{Error, Report};

// The downloads have everything.
const MOST_CONSOLE_LINES: usize = 500;
const MOST_PROBLEMS: usize = 100;
const MOST_PAGES: usize = 100;
const MOST_CARDS: usize = 1_200;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    Timeline,
    Listing,
    Cards,
}

#[derive(Serialize)]
pub struct State {
    status: &'static str,
    machine: &'static str,
    reply: String,
    inspection: View,
    console: Vec<Line>,
    problems: Vec<Problem>,
    html: Option<String>,
}

#[derive(Serialize)]
pub struct Problem {
    severity: &'static str,
    message: String,
    card: Option<usize>,
    column: Option<usize>,
    width: usize,
}

impl From<&Diagnostic> for Problem {
    fn from(diagnostic: &Diagnostic) -> Self {
        let origin = diagnostic.origin.as_ref();
        Self {
            severity: severity_name(diagnostic.severity),
            message: diagnostic.message.clone(),
            card: origin
                .filter(|origin| &*origin.file == DECK)
                .map(|origin| origin.card),
            column: diagnostic.column,
            width: diagnostic.width.max(1),
        }
    }
}

/// An error that is not on a card of the deck keeps its place in its message.
impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let mut problem = Self::from(&error.diagnostic());
        if problem.card.is_none() {
            problem.message = error.to_string();
        }
        problem
    }
}

impl State {
    pub fn of(run: &Run, reply: String, tab: Option<Tab>) -> Self {
        let mut report = run.report_so_far();
        let html = tab.map(|tab| view(run, &report, tab).into_string());
        let first_line = report.console.len().saturating_sub(MOST_CONSOLE_LINES);
        Self {
            status: status(run, &report),
            machine: report.machine,
            reply,
            inspection: run.debugger.view(),
            problems: problems(run, &report),
            console: report.console.split_off(first_line),
            html,
        }
    }
}

fn status(run: &Run, report: &Report) -> &'static str {
    match run.debugger.ending() {
        _ if run.debugger.is_busy() => "seeking",
        Some(Ending::Finished) if report.exit_code() == 0 => "finished",
        Some(Ending::Finished) => "failed",
        Some(Ending::Waiting(_)) => "waiting",
        Some(Ending::Limit(_)) => "limit",
        None if run.is_stopped => "stopped",
        None => "running",
    }
}

fn problems(run: &Run, report: &Report) -> Vec<Problem> {
    let limit = report
        .limit
        .iter()
        .map(|limit| (Severity::Error, format!("The run reached a limit: {limit}")));
    let wants = report
        .waiting_for
        .iter()
        .map(|want| (Severity::Note, format!("The system is waiting: {want}")));
    let endings = limit
        .chain(wants)
        .map(|(severity, message)| Problem::from(&Diagnostic::new(severity, message)));
    let journal = run.debugger.system().journal();
    let of_jobs = journal
        .diagnostics()
        .iter()
        .map(|(_, diagnostic)| diagnostic);
    let remarks = of_jobs.chain(&run.remarks).map(Problem::from);
    endings.chain(remarks).take(MOST_PROBLEMS).collect()
}

fn view(run: &Run, report: &Report, tab: Tab) -> Markup {
    let (view, otherwise) = match tab {
        Tab::Timeline => {
            let chart = chart::view(report).unwrap_or_default();
            let jobs = tables::jobs(report).unwrap_or_default();
            return html! { (tables::figures(report)) (chart) (jobs) };
        }
        // A run that stands still shows what is spooled, too.
        Tab::Listing if run.is_stopped || run.debugger.ending().is_some() => (
            paper::listing(run.wound_down().0.printer(), MOST_PAGES),
            "Nothing has been printed.",
        ),
        Tab::Listing => (
            paper::listing(report.printer(), MOST_PAGES),
            "Nothing has been printed yet.",
        ),
        Tab::Cards => {
            let punched = run.debugger.system().output().punched;
            (
                cards::view(report, &run.cards, &punched, MOST_CARDS),
                "There are no cards.",
            )
        }
    };
    view.unwrap_or_else(|| html! { p.empty { (otherwise) } })
}
