//! The report as one web page, which needs no script and no other file.

use std::collections::BTreeMap;

use crate::Report;
use crate::report::{Job, Remark};

const STYLE: &str = include_str!("style.css");
/// Told apart by readers with any common colour blindness.
const JOB_COLOURS: [&str; 7] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#777777",
];

pub fn page(report: &Report) -> String {
    let machine = report.machine;
    let sections = [
        ("Jobs", jobs(report)),
        ("Timeline", timeline(report)),
        ("Console", console(report)),
        ("Listing", listing(report)),
    ];
    let body: String = sections
        .iter()
        .filter_map(|(title, body)| Some(format!("<h2>{title}</h2>\n{}\n", body.as_ref()?)))
        .collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>simrun: {machine}</title>\n<style>\n{STYLE}</style>\n\
         <h1>{machine}</h1>\n{}{body}</html>\n",
        summary(report)
    )
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn colour(job_index: usize) -> &'static str {
    JOB_COLOURS[job_index % JOB_COLOURS.len()]
}

fn summary(report: &Report) -> String {
    let totals = format!(
        "Outcome: {}, after {} instructions and {:.3} simulated seconds.",
        report.outcome, report.instructions, report.simulated_seconds
    );
    let limit = report.limit.iter().map(|limit| format!("Limit: {limit}"));
    let wants = report.waiting_for.iter().map(|w| format!("Waiting: {w}"));
    let halts = report.halts.iter();
    let halts = halts.map(|halt| format!("Halted at {}.", halt.address));
    let lines = [totals].into_iter().chain(limit).chain(wants).chain(halts);
    lines.map(|l| format!("<p>{}</p>\n", escape(&l))).collect()
}

fn jobs(report: &Report) -> Option<String> {
    let rows: String = report.jobs.iter().enumerate().map(job_row).collect();
    let head = "<tr><th>Job<th>Status<th class=number>Started<th class=number>Ended<th>Remarks";
    (!rows.is_empty()).then(|| format!("<table>\n{head}\n{rows}</table>"))
}

fn job_row((index, job): (usize, &Job)) -> String {
    let remarks = job.diagnostics.iter().map(remark);
    let remarks = job.reason.iter().cloned().chain(remarks);
    format!(
        "<tr><td><span class=key style=\"background:{}\"></span>{}<td class={status}>{status}\
         <td class=number>{:.3}<td class=number>{}<td>{}\n",
        colour(index),
        escape(&job.name),
        job.started,
        job.ended.map_or(String::new(), |time| format!("{time:.3}")),
        Vec::from_iter(remarks.map(|text| escape(&text))).join("<br>"),
        status = job.status,
    )
}

fn remark(remark: &Remark) -> String {
    match (&remark.file, remark.card) {
        (Some(file), Some(card)) => format!("{file}, card {card}: {}", remark.message),
        _ => remark.message.clone(),
    }
}

/// A row for each resource, drawn in seconds, with a bar in its job's colour for each span.
fn timeline(report: &Report) -> Option<String> {
    let ends = report.timeline.iter().map(|span| span.end);
    let length = ends.reduce(f64::max)?.max(report.simulated_seconds);
    let mut lanes = BTreeMap::<_, String>::new();
    for span in &report.timeline {
        let (start, end, colour) = (span.start, span.end, colour(span.job_index));
        let lane = (span.resource != "processor", &span.resource);
        *lanes.entry(lane).or_default() += &format!(
            "<rect x=\"{start:.6}\" width=\"{:.6}\" height=\"1\" fill=\"{colour}\" \
             stroke=\"{colour}\"><title>{}: {start:.3} to {end:.3} s</title></rect>",
            end - start,
            escape(&span.job),
        );
    }
    let row = |((_, resource), bars): ((bool, &String), String)| {
        format!(
            "<tr><th>{}<td><svg viewBox=\"0 0 {length} 1\" preserveAspectRatio=\"none\">{bars}</svg>\n",
            escape(resource)
        )
    };
    let rows: String = lanes.into_iter().map(row).collect();
    let tick = |quarter: u8| format!("<span>{:.1} s</span>", length * f64::from(quarter) / 4.0);
    let axis: String = (0..=4).map(tick).collect();
    Some(format!(
        "<table class=timeline>\n{rows}<tr><th><td><div class=axis>{axis}</div></table>"
    ))
}

fn console(report: &Report) -> Option<String> {
    let rows = report.console.iter().map(|line| {
        let (time, from, text) = (line.time, line.from, escape(&line.text));
        format!("<tr><td class=number>{time:.3}</td><td class={from}>{text}</td></tr>\n")
    });
    let rows: String = rows.collect();
    (!rows.is_empty()).then(|| format!("<table>\n{rows}</table>"))
}

fn listing(report: &Report) -> Option<String> {
    let pages = report.printer().split("\u{c}\n");
    let pages = pages.map(|page| format!("<pre>\n{}</pre>\n", escape(page)));
    (!report.printer().is_empty()).then(|| pages.collect())
}
