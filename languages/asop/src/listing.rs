//! The program listing (section 7, figure 7-27) and the cross-reference.

use simrun_b500::{Address, WORD};
use simrun_language::assembler::{Place, Problem};
use simrun_language::pages::Pages;

use crate::assembler::{Assembly, Content, Line};
use crate::entry::{LABEL, SEQUENCE, is_blank};

const WIDTH: usize = 116;
const PROGRAM_COLUMNS: &str = "ERR LOC OMNAAABBBCCC  SY/LABOP/CMMNNA ADRS      B ADRS      C ADRS      REMARKS                  SEQ.   CRD#";

pub fn pages(ident: &str, title: &str, date: &str) -> Pages {
    let mut pages = Pages::default();
    pages.heading = format!(
        "{:<100}",
        format!("IDENTIFICATION {ident:5}     {title:50}AS OF: {date}")
    );
    pages
}

/// `renumbered` is the new source deck if there is one, whose pages and lines are then shown.
pub fn program(assembly: &Assembly, renumbered: &[String], date: &str) -> Vec<String> {
    let mut pages = pages(&assembly.head.ident, &assembly.head.title, date);
    pages.subheading = PROGRAM_COLUMNS.to_owned();
    for line in &assembly.lines {
        let variant = line.entry.variant().text();
        let motion: Vec<char> = variant.chars().collect();
        match line.content {
            Content::Overlay => pages.eject(),
            Content::Heading => move_paper(&mut pages, &motion[..2]),
            _ => {}
        }
        list_line(&mut pages, assembly, line, renumbered);
        if matches!(line.content, Content::Heading) {
            move_paper(&mut pages, &motion[2..]);
        }
    }
    summarize(&mut pages, assembly.problems.len());
    pages.into_lines()
}

/// A heading's M or N: lines to space, then a channel to skip to.
fn move_paper(pages: &mut Pages, motion: &[char]) {
    match motion {
        [_, '1'..='9'] => pages.eject(),
        ['2', _] => pages.space(),
        _ => {}
    }
}

fn list_line(pages: &mut Pages, assembly: &Assembly, line: &Line, renumbered: &[String]) {
    let card = line.entry.operation().place().card;
    let is_punched = line.entry.scope == 0;
    let on_card = Place { card, column: 0 }.problem("")..Place {
        card: card + 1,
        column: 0,
    }
    .problem("");
    let problems: Vec<&Problem> = assembly
        .problems
        .range(on_card)
        .filter(|_| is_punched)
        .collect();
    let sequence: String = match renumbered.get(card) {
        _ if !is_punched => "MACRO".to_owned(),
        Some(text) => text.chars().take(SEQUENCE.len()).collect(),
        None => line.entry.sequence().text(),
    };
    let (location, words) = object_columns(assembly, line);
    let number = assembly
        .object
        .card_number(line.segment, line.location)
        .filter(|_| !words.is_empty());
    pages.line(format!(
        "{:3} {location:3} {:WORD$}  {} {sequence:6} {}",
        if problems.is_empty() { "" } else { "***" },
        words.first().map_or("", String::as_str),
        line.entry.columns.skip(LABEL.start).text(),
        number.map_or_else(String::new, |number| format!("{number:04}")),
    ));
    for (index, word) in words
        .iter()
        .enumerate()
        .skip(1)
        .filter(|(_, word)| !word.trim().is_empty())
    {
        pages.line(format!(
            "    {} {word}",
            Address::new(line.location + index * WORD)
        ));
    }
    problems
        .into_iter()
        .for_each(|problem| list_problem(pages, problem));
}

/// The location, and up to five words of what the line assembled.
fn object_columns(assembly: &Assembly, line: &Line) -> (String, Vec<String>) {
    const MOST_SHOWN: usize = 5 * WORD;
    let length = match &line.content {
        Content::Remark | Content::Heading => return (String::new(), Vec::new()),
        Content::Mark | Content::Overlay => 0,
        Content::Instruction(_) => WORD,
        Content::Characters(characters) => characters.len().min(MOST_SHOWN),
        Content::Addresses(width) => {
            width
                * line
                    .entry
                    .operands(0)
                    .iter()
                    .filter(|operand| !operand.is_blank())
                    .count()
        }
    };
    let word = |offset| {
        assembly.object.text(
            line.segment,
            line.location + offset,
            WORD.min(length - offset),
        )
    };
    (
        Address::new(line.location).to_string(),
        (0..length).step_by(WORD).map(word).collect(),
    )
}

pub fn list_problem(pages: &mut Pages, problem: &Problem) {
    pages.line(format!(
        "*** COLUMN {}: {}",
        problem.place.column,
        problem.message.to_uppercase()
    ));
}

pub fn summarize(pages: &mut Pages, errors: usize) {
    pages.space();
    pages.line(match errors {
        0 => "NO ERRORS".to_owned(),
        1 => "1 ERROR".to_owned(),
        count => format!("{count} ERRORS"),
    });
}

/// Cards are named by page and line, or else by their number in the deck.
pub fn cross_reference(assembly: &Assembly, date: &str) -> Vec<String> {
    let mut pages = pages(&assembly.head.ident, "RE-REFERENCE ANALYSIS", date);
    pages.subheading = "SYMBOL  LOC  DEFINED    USED".to_owned();
    let punched: Vec<&Line> = assembly
        .lines
        .iter()
        .filter(|line| line.entry.scope == 0)
        .collect();
    let name_card = |card: usize| match punched.get(card).map(|line| line.entry.sequence()) {
        Some(sequence) if !is_blank(&sequence) => sequence.text(),
        _ => format!("{:>6}", card + 1),
    };
    let defined = assembly
        .symbols
        .iter()
        .filter(|(name, _)| !name.starts_with('×'))
        .map(|(name, symbol)| {
            let card = assembly
                .lines
                .get(symbol.line)
                .map_or(0, |line| line.entry.operation().place().card);
            (
                name,
                format!("{}  {}", Address::new(symbol.position), name_card(card)),
            )
        });
    let undefined = assembly
        .undefined
        .iter()
        .map(|name| (name.as_str(), "     UNDEFINED".to_owned()));
    for (name, definition) in defined.chain(undefined) {
        let mut cards = assembly.references.uses(name).to_vec();
        cards.sort_unstable();
        cards.dedup();
        let uses: Vec<String> = cards.into_iter().map(name_card).collect();
        pages.wrapped(&format!("{name:6}  {definition:16}"), &uses, " ", WIDTH);
    }
    pages.into_lines()
}
