//! What was printed: the listing on fanfold paper, and the console's log.

use maud::{Markup, html};

use crate::Report;

/// A short page is drawn as far as the next pair of bands.
const LINES_IN_TWO_BANDS: usize = 6;
const NARROWEST_PAPER: usize = 80;
const LINES_IN_A_GROUP: usize = 100;

/// The first `most_pages` of a listing, on paper as wide as its longest line.
pub fn listing(printer: &str, most_pages: usize) -> Option<Markup> {
    let pages: Vec<_> = printer.split("\u{c}\n").collect();
    let shown = &pages[..pages.len().min(most_pages)];
    let lines = shown.iter().flat_map(|page| page.lines());
    let width = lines.map(|line| line.chars().count()).max()?;
    Some(html! {
        .fanfold style={ "--columns:" (width.max(NARROWEST_PAPER)) } {
            @for page in shown {
                @let lines = (page.lines().count() + 1).next_multiple_of(LINES_IN_TWO_BANDS);
                // A browser drops a line end that comes first.
                pre style={ "--lines:" (lines) } { "\n" (page) }
            }
        }
        @if pages.len() > shown.len() {
            p.omitted { "The first " (shown.len()) " of " (pages.len()) " pages. The downloads hold them all." }
        }
    })
}

pub fn console(report: &Report) -> Option<Markup> {
    let log = html! {
        .log {
            @for group in report.console.chunks(LINES_IN_A_GROUP) {
                .group style={ "--rows:" (group.len()) } {
                    @for line in group {
                        p.(line.from) { time { (format!("{:.3}", line.time)) } (line.text) }
                    }
                }
            }
        }
    };
    (!report.console.is_empty()).then_some(log)
}
