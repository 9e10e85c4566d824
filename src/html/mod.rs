//! A run's report as HTML. `report.html` puts the views on one page, which needs no script and no
//! other file; the lab shows the same views as the run goes on.
//!
//! All text goes through `maud`, which escapes it.

mod axis;
pub mod cards;
pub mod chart;
pub mod paper;
pub mod tables;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use simrun_peripherals::Card;

use crate::Report;

const PAGE_STYLE: &str = include_str!("page.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
/// As many as `views.css` defines.
const JOB_COLOURS: usize = 10;

pub fn page(report: &Report, read: &[Card], punched: &[Card]) -> String {
    let sections = [
        ("Timeline", chart::view(report)),
        ("Jobs", tables::jobs(report)),
        ("Console", paper::console(report)),
        ("Listing", paper::listing(report.printer(), usize::MAX)),
        (
            "Cards",
            cards::view(report, read, punched, cards::MOST_IN_A_REPORT),
        ),
    ];
    let sections = sections.into_iter();
    let sections: Vec<_> = sections
        .filter_map(|(title, view)| Some((title, title.to_lowercase(), view?)))
        .collect();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { "simrun: " (report.machine) }
                style { (PreEscaped(view_style())) (PreEscaped(PAGE_STYLE)) }
            }
            body {
                header {
                    strong { "simrun" }
                    nav { @for (title, id, _) in &sections { a href={ "#" (id) } { (title) } } }
                }
                main {
                    h1 { (report.system.description) }
                    (tables::figures(report))
                    (tables::ending(report))
                    @for (title, id, view) in &sections {
                        section #(id) { h2 { (title) } (view) }
                        "\n"
                    }
                }
            }
        }
    };
    page.into_string()
}

/// The style sheet that the views need.
pub fn view_style() -> String {
    include_str!("views.css").to_owned() + &cards::stock_style()
}

/// The class that gives a job its colour.
fn job_class(job_index: usize) -> String {
    format!("job{}", job_index % JOB_COLOURS)
}

fn job_key(job_index: usize) -> Markup {
    html! { i.key.(job_class(job_index)) {} }
}

/// As in `1,234,567`.
fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
