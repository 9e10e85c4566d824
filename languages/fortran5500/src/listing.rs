//! The compiler's listing: the source with its messages, the code if asked for, and a summary.

use simrun_b5500::character::encode;
use simrun_code5500::{Assembly, ListingLine};
use simrun_fortran::{Diagnostic, listing};
use simrun_language::pages::Pages;

use crate::program::Object;
use crate::source::Source;

/// Nothing, if the listing is turned off and there is nothing to say.
pub fn lines(
    source: &Source,
    diagnostics: &[Diagnostic],
    object: Option<&Object>,
    date_and_time: &str,
) -> Vec<ListingLine> {
    if !source.lists_source && !source.lists_code && diagnostics.is_empty() {
        return Vec::new();
    }
    let mut pages = Pages::default();
    pages.heading = format!(
        "{:48}{date_and_time:52}",
        "BURROUGHS B-5500 FORTRAN COMPILATION"
    );
    if source.lists_source {
        listing::source(&source.punched, diagnostics, "", &mut pages);
    } else {
        diagnostics
            .iter()
            .for_each(|diagnostic| listing::message(diagnostic, &mut pages));
    }
    for object in object.iter().filter(|_| source.lists_code) {
        for (segment, assembly) in (1..).zip(&object.assemblies) {
            pages.section(format!("SEGMENT {segment}"));
            code(assembly, source, &mut pages);
        }
    }
    pages.space();
    let errors = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .count();
    let cards = source.punched.len();
    pages.line(format!(
        "NUMBER OF ERRORS DETECTED = {errors}.  NUMBER OF CARDS = {cards}."
    ));
    if let Some(Object {
        program,
        code_words,
        ..
    }) = object
    {
        pages.line(format!(
            "PRT SIZE = {}.  CODE AND CONSTANTS = {code_words} WORDS.  SEGMENTS = {}.  \
             ESTIMATED CORE = {} WORDS.",
            program.prt_size,
            program.segments.len(),
            program.core_estimate,
        ));
    }
    spaced_after(&pages.into_lines())
}

fn code(assembly: &Assembly, source: &Source, pages: &mut Pages) {
    let mut cards = assembly.cards.iter().peekable();
    for (address, line) in assembly.listing().enumerate() {
        if let Some(&(_, card)) = cards.next_if(|&&(start, _)| start <= address) {
            pages.line(format!("{:6}  {}", card + 1, source.punched[card]));
        }
        if let Some(line) = line {
            pages.line(line);
        }
    }
}

/// This printer moves its paper after a line, by what the next one's carriage control says.
fn spaced_after(lines: &[String]) -> Vec<ListingLine> {
    let spaced = |(index, line): (usize, &String)| ListingLine {
        text: encode(&line[1..].replace('\'', "\"")),
        spacing: match lines.get(index + 1).and_then(|next| next.chars().next()) {
            Some('0') => 2,
            Some('1') => ListingLine::NEW_PAGE,
            _ => 1,
        },
    };
    lines.iter().enumerate().map(spaced).collect()
}
