//! The load map.

use std::ops::Range;

use simrun_ge635::word::HALF_MASK;
use simrun_language::assembler::message::{Message, Severity};
use simrun_language::pages::Pages;

use super::controls::Settings;
use super::table::{Module, Table};
use crate::listing::{WIDTH, heading, printable};

const INDENT: usize = 26;

fn octal(address: i64) -> String {
    format!("{:06o}", address as u32 & HALF_MASK)
}

pub fn print(
    table: &Table,
    messages: &[Message],
    entry: Option<u32>,
    settings: &Settings,
    pages: &mut Pages,
) {
    pages.heading = heading("GELOAD");
    pages.subheading.clear();
    pages.eject();
    if settings.prints_map {
        pages.line(format!(
            "{:<INDENT$}ENTRY  LOCATION",
            "ORIGIN  DATE    MODULE"
        ));
        segments(table, pages);
        pages.space();
        range("BLANK COMMON", table.common.clone(), pages);
        range("PROGRAM", table.extent(), pages);
        range("UNUSED", table.free(), pages);
        pages.line(format!(
            "{:<16}{}",
            "ENTRY",
            octal(entry.unwrap_or(0).into())
        ));
        pages.space();
    }
    for message in messages.iter().take(settings.error_limit) {
        let head = if message.severity == Severity::Warning {
            "NONFATAL ERROR  "
        } else {
            "FATAL ERROR  "
        };
        pages.wrapped(head, &printable(&message.problem.message), " ", WIDTH);
    }
    if messages.len() > settings.error_limit {
        pages.line(format!(
            "FATAL ERROR  MORE THAN {} ERRORS",
            settings.error_limit
        ));
    }
}

fn segments(table: &Table, pages: &mut Pages) {
    for (index, segment) in table.segments.iter().enumerate() {
        pages.space();
        if index > 0 {
            range(&format!("LINK {}", segment.name), segment.extent(), pages);
        }
        for member in table
            .modules
            .iter()
            .filter(|module| module.segment == index)
        {
            module(table, member, pages);
        }
    }
}

fn module(table: &Table, module: &Module, pages: &mut Pages) {
    let deck = &module.deck;
    let located = |name: &str, address| format!("{name:<6} {}", octal(address));
    let entries: Vec<String> = deck
        .definitions
        .iter()
        .map(|definition| located(&definition.name, module.address_of(definition)))
        .collect();
    let head = format!(
        "{}  {:<6}  {}",
        octal(module.origin),
        deck.date,
        deck.identification
    );
    pages.wrapped(&format!("{head:<INDENT$}"), &entries, "   ", WIDTH);
    for (title, is_common) in [("BLOCK COMMON", true), ("SYMREF", false)] {
        let bound = deck.externals.iter().zip(&module.externals);
        let names: Vec<String> = bound
            .filter(|(external, _)| external.size.is_some() == is_common)
            .map(|(external, &symbol)| located(&external.name, table.value(symbol).unwrap_or(0)))
            .collect();
        if !names.is_empty() && (is_common || module.lists_references) {
            pages.wrapped(&format!("{:8}{title:<18}", ""), &names, "   ", WIDTH);
        }
    }
}

fn range(title: &str, range: Range<i64>, pages: &mut Pages) {
    if !range.is_empty() {
        let words = range.end - range.start;
        pages.line(format!(
            "{title:<16}{} THRU {}  {words:>6} WORDS",
            octal(range.start),
            octal(range.end - 1)
        ));
    }
}
