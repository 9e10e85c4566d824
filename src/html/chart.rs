//! The timeline: jobs' stages, the use of each resource and the core map, on one time axis.
//!
//! Bars that look alike are one SVG path, so that a thousand jobs make a light page.

use std::collections::BTreeMap;
use std::fmt::Write;

use maud::{Markup, html};

use super::axis::{Axis, ZOOMS};
use super::{grouped, job_class, job_key};
use crate::Report;
use crate::activity::{Area, Core, Resource};

/// With more jobs than this, their rows are too thin to be named.
const MOST_NAMED_JOBS: usize = 16;
/// The part of the axis, in percent, that a letter of a bar's label needs.
const LETTER_WIDTH: f64 = 1.15;
/// The part of core, in percent, that an area needs to hold a label.
const LABEL_HEIGHT: f64 = 7.5;

/// Rectangles in a box whose width is 100.
#[derive(Default)]
struct Bars(String);

impl Bars {
    fn add(&mut self, axis: Axis, (start, end): (f64, f64), top: f64, height: f64) {
        let (left, right) = (axis.percent(start), axis.percent(end));
        _ = write!(self.0, "M{left:.4} {top}H{right:.4}v{height}H{left:.4}z");
    }
}

/// One horizontal band of the chart, with what stands to its left.
struct Band {
    class: &'static str,
    label: Markup,
    plot: Markup,
}

pub fn view(report: &Report) -> Option<Markup> {
    let ends = report.timeline.iter().map(|span| span.end);
    let axis = Axis(ends.reduce(f64::max)?.max(report.simulated_seconds));
    let mut bands = vec![heading("Jobs", "", stage_legend(report))];
    bands.extend(stage_bands(report, axis));
    bands.push(heading("Resources", "busy", html! {}));
    bands.extend(resource_bands(report, axis));
    if let Some(core) = &report.core {
        bands.push(heading("Core", core.unit, core_legend(core)));
        bands.push(core_band(report, core, axis));
    }
    Some(html! {
        .chart {
            fieldset.zooms {
                legend { "Zoom" }
                @for zoom in ZOOMS {
                    label {
                        input type="radio" name="zoom" value=(zoom) checked[zoom == 1];
                        (zoom) "×"
                    }
                }
            }
            .labels { @for band in &bands { .(band.class) { (band.label) } } }
            .window tabindex="0" role="img" aria-label="The jobs, resources and core over time" {
                .plots {
                    (axis.ticks())
                    @for band in &bands { .(band.class) { (band.plot) } }
                }
            }
        }
    })
}

fn heading(title: &str, note: &str, legend: Markup) -> Band {
    Band {
        class: "heading",
        label: html! { span { (title) } small { (note) } },
        plot: html! { .legend { (legend) } },
    }
}

/// Stretches a drawing that is 100 wide over its band.
fn stretched(height: f64, paths: Markup) -> Markup {
    html! { svg viewBox={ "0 0 100 " (height) } preserveAspectRatio="none" { (paths) } }
}

/// Text in the middle of a bar, if it has room.
fn bar_label(axis: Axis, (start, end): (f64, f64), y_percent: f64, text: &str) -> Markup {
    let has_room = axis.percent(end - start) > LETTER_WIDTH * text.chars().count() as f64;
    let x = axis.percent((start + end) / 2.0);
    html! { @if has_room { text x={ (format!("{x:.3}%")) } y={ (format!("{y_percent:.2}%")) } { (text) } } }
}

fn stage_legend(report: &Report) -> Markup {
    let spans = || report.jobs.iter().flat_map(|job| &job.passage.stages);
    let stages = simrun_supervisor::Stage::ALL.map(|stage| stage.name());
    html! {
        @for stage in stages.into_iter().filter(|stage| spans().any(|span| span.stage == *stage)) {
            span { i.key.(stage) {} (stage) }
        }
    }
}

fn stage_bands(report: &Report, axis: Axis) -> Vec<Band> {
    if report.jobs.len() > MOST_NAMED_JOBS {
        return vec![crowd_band(report, axis)];
    }
    let bands = report.jobs.iter().enumerate().map(|(index, job)| {
        let stages = &job.passage.stages;
        let paths = html! {
            @for span in stages {
                @let bars = one_bar(axis, (span.start, span.end));
                path.(span.stage) d=(bars.0) {
                    title { (format!("{}: {}, {:.3} to {:.3} s", job.name, span.stage, span.start, span.end)) }
                }
            }
        };
        Band {
            class: "lane",
            label: html! { span title=(job.name) { (job_key(index)) (job.name) } },
            plot: html! {
                svg.stages {
                    (stretched(1.0, paths))
                    @for span in stages {
                        g.(span.stage) { (bar_label(axis, (span.start, span.end), 50.0, span.stage)) }
                    }
                }
            },
        }
    });
    bands.collect()
}

fn one_bar(axis: Axis, span: (f64, f64)) -> Bars {
    let mut bars = Bars::default();
    bars.add(axis, span, 0.0, 1.0);
    bars
}

/// All jobs in one band, the first at the top.
fn crowd_band(report: &Report, axis: Axis) -> Band {
    /// A bar thinner than this part of the band could not be seen, so such bars overlap.
    const THINNEST: f64 = 0.01;
    let count = report.jobs.len();
    let height = (count as f64 * THINNEST).max(1.0);
    let mut by_stage = BTreeMap::<_, Bars>::new();
    for (row, job) in report.jobs.iter().enumerate() {
        for span in &job.passage.stages {
            let bars = by_stage.entry(span.stage).or_default();
            bars.add(axis, (span.start, span.end), row as f64, height);
        }
    }
    let paths =
        html! { @for (stage, bars) in by_stage { path.(stage) d=(bars.0) { title { (stage) } } } };
    Band {
        class: "crowd",
        label: html! { span { "job 1" } span { "job " (grouped(count as u64)) } },
        plot: stretched(count as f64 - 1.0 + height, paths),
    }
}

fn resource_bands(report: &Report, axis: Axis) -> Vec<Band> {
    let mut lanes = BTreeMap::<&str, BTreeMap<usize, Bars>>::new();
    for span in &report.timeline {
        let lane = lanes.entry(&span.resource).or_default();
        let bars = lane.entry(span.job_index).or_default();
        bars.add(axis, (span.start, span.end), 0.0, 1.0);
    }
    let band = |resource: &Resource| {
        let paths = html! {
            @for (&index, bars) in lanes.get(&*resource.name).into_iter().flatten() {
                path.(job_class(index)) d=(bars.0) { title { (report.jobs[index].name) } }
            }
        };
        let busy = axis.percent(resource.busy_seconds).min(100.0);
        Band {
            class: "lane",
            label: html! { span title=(resource.name) { (resource.name) } small { (format!("{busy:.0}%")) } },
            plot: html! { svg.uses { (stretched(1.0, paths)) } },
        }
    };
    // The core map shows residence in core better than a lane can.
    let resources = report
        .resources
        .iter()
        .filter(|resource| resource.name != "core");
    resources.map(band).collect()
}

/// The class that shades an area by what it holds.
fn shade(content: &str) -> &'static str {
    match content {
        "data" | "translator" => "pale",
        "buffers" | "service area" | "stack and tables" => "deep",
        _ => "full",
    }
}

fn core_legend(core: &Core) -> Markup {
    let mut shades = BTreeMap::<_, Vec<_>>::new();
    for area in core.areas.iter().filter(|area| area.job_index.is_some()) {
        let contents = shades.entry(shade(area.content)).or_default();
        if !contents.contains(&area.content) {
            contents.push(area.content);
        }
    }
    html! {
        span { i.key.supervisor {} "supervisor" }
        @for (shade, contents) in shades { span { i.key.job0.(shade) {} (contents.join(", ")) } }
        @if shown_size(core) < core.size {
            span { "the lowest " (grouped(shown_size(core) as u64)) " of " (grouped(core.size as u64)) }
        }
    }
}

/// How much of core to draw, so that small programs can be seen. A translator takes all there is.
fn shown_size(core: &Core) -> usize {
    let is_program = |area: &&Area| area.job_index.is_some() && area.content != "translator";
    let programs = core.areas.iter().filter(is_program);
    let highest = programs.map(|area| area.address + area.length).max();
    highest.map_or(core.size, |highest| {
        highest.next_power_of_two().min(core.size)
    })
}

/// Address 0 is at the bottom.
fn core_band(report: &Report, core: &Core, axis: Axis) -> Band {
    let owner = |index: Option<usize>| index.map_or("supervisor", |index| &report.jobs[index].name);
    let size = shown_size(core);
    let percent = |words: usize| 100.0 * words as f64 / size as f64;
    let mut tenants = BTreeMap::<_, Bars>::new();
    let mut labels = Vec::new();
    for area in core.areas.iter().filter(|area| area.address < size) {
        let length = area.length.min(size - area.address);
        let top = size - area.address - length;
        let span = (area.start, area.end);
        let bars = tenants.entry((area.job_index, area.content)).or_default();
        bars.add(axis, span, top as f64, length as f64);
        if percent(length) >= LABEL_HEIGHT {
            let middle = percent(top + length / 2);
            labels.push(bar_label(axis, span, middle, owner(area.job_index)));
        }
    }
    let paths = html! {
        @for ((job, content), bars) in tenants {
            path.(job.map_or("supervisor".to_owned(), job_class)).(shade(content)) d=(bars.0) {
                title { (owner(job)) @if job.is_some() { ": " (content) } }
            }
        }
    };
    let marks = [size, size / 2, 0];
    Band {
        class: "core",
        label: html! { @for mark in marks { span { (grouped(mark as u64)) } } },
        plot: html! { svg { (stretched(size as f64, paths)) @for label in labels { (label) } } },
    }
}
