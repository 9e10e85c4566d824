//! The figures of a run, and of each job.

use maud::{Markup, html};

use super::{grouped, job_key};
use crate::Report;
use crate::report::{Job, Remark};

/// The browser lays out only the groups of rows that are in sight.
const ROWS_IN_A_GROUP: usize = 50;
const MOST_REMARKS: usize = 20;
const COLUMNS: [&str; 5] = ["Started", "Ended", "Queued", "Processor", "Turnaround"];

pub fn figures(report: &Report) -> Markup {
    let jobs = report.jobs.iter();
    let turnarounds: Vec<f64> = jobs.filter_map(|job| job.passage.turnaround).collect();
    let processor = report.resources.iter().find(|it| it.name == "processor");
    let normal = report.jobs.iter().filter(|job| job.status == "ok").count();
    let figure = |name: &str, value: String| html! { div { dt { (name) } dd { (value) } } };
    html! {
        dl.figures {
            @if !report.jobs.is_empty() {
                (figure("jobs ended normally", format!("{normal} of {}", report.jobs.len())))
            }
            (figure("simulated time", duration(report.simulated_seconds)))
            (figure("instructions", grouped(report.instructions)))
            @if let Some(processor) = processor {
                @let busy = 100.0 * processor.busy_seconds / report.simulated_seconds;
                (figure("processor utilisation", format!("{:.0}%", busy.min(100.0))))
            }
            @if !turnarounds.is_empty() {
                @let mean = turnarounds.iter().sum::<f64>() / turnarounds.len() as f64;
                (figure("mean turnaround", duration(mean)))
            }
        }
    }
}

/// How the run ended, if not with all its work done.
pub fn ending(report: &Report) -> Markup {
    html! {
        @if let Some(limit) = &report.limit { p.trouble { "The run reached a limit: " (limit) } }
        @for want in &report.waiting_for { p.trouble { "The system was left waiting: " (want) } }
        @if let Some(halt) = report.halts.last() { p { "Halted at " (halt.address) "." } }
    }
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        ..600.0 => format!("{seconds:.1} s"),
        ..7200.0 => format!("{:.1} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}

pub fn jobs(report: &Report) -> Option<Markup> {
    let jobs: Vec<_> = report.jobs.iter().enumerate().collect();
    let table = html! {
        .jobs role="table" aria-label="Jobs, with times in seconds" {
            .head role="row" {
                span role="columnheader" { "Job" }
                span role="columnheader" { "Status" }
                @for title in COLUMNS { span role="columnheader" { (title) ", s" } }
            }
            @for group in jobs.chunks(ROWS_IN_A_GROUP) {
                .group role="rowgroup" style={ "--rows:" (group.len()) } {
                    @for (index, job) in group { (job_row(*index, job)) }
                }
            }
        }
    };
    (!jobs.is_empty()).then_some(table)
}

fn job_row(index: usize, job: &Job) -> Markup {
    let passage = &job.passage;
    let times = [
        Some(job.started),
        job.ended,
        Some(passage.seconds_in("queued")),
        Some(passage.processor_seconds),
        passage.turnaround,
    ];
    let remarks = job.diagnostics.iter().take(MOST_REMARKS).map(remark);
    let unshown = job.diagnostics.len().saturating_sub(MOST_REMARKS);
    html! {
        div role="row" {
            span role="cell" { (job_key(index)) (job.name) }
            span role="cell" { b.status.(job.status) { (job.status) } }
            @for time in times {
                span role="cell" { @if let Some(time) = time { (format!("{time:.2}")) } }
            }
            @for text in job.reason.iter().cloned().chain(remarks) { p role="cell" { (text) } }
            @if unshown > 0 { p role="cell" { "and " (unshown) " more" } }
        }
    }
}

fn remark(remark: &Remark) -> String {
    match (&remark.file, remark.card) {
        (Some(file), Some(card)) => format!("{file}, card {card}: {}", remark.message),
        _ => remark.message.clone(),
    }
}
