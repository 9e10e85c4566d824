//! Cards, drawn with their holes.

use std::fmt::Write;

use maud::{Markup, html};
use simrun_peripherals::{COLUMNS, Card, CardCode};

use super::grouped;
use crate::Report;

/// Five boxes. More would make the page slow to open.
pub const MOST_IN_A_REPORT: usize = 10_000;
const CARDS_IN_A_BUNDLE: usize = 60;
const ROWS: i32 = 12;
/// In columns' widths, as in the style sheet: from row to row, and down to the foot of the zeros.
const ROW_PITCH: f32 = 2.86;
const FIRST_DIGITS: f32 = 9.15;

/// At most `most` of the cards read, and as many of those punched.
pub fn view(report: &Report, read: &[Card], punched: &[Card], most: usize) -> Option<Markup> {
    let code = report.system.card_code;
    let view = html! {
        (deck("Read", read, code, most))
        (deck("Punched", punched, code, most))
    };
    (read.len() + punched.len() > 0).then_some(view)
}

/// A blank card's ten rows of digits, as an image that all cards share.
pub fn stock_style() -> String {
    let stock = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 85 37.4" {
            @for digit in 0..10_u8 {
                @let y = format!("{:.2}", FIRST_DIGITS + ROW_PITCH * f32::from(digit));
                text x="2.6" y=(y) textLength="79.8" font-family="monospace" font-size="1.2" fill="#a08c5c" {
                    (digit.to_string().repeat(COLUMNS))
                }
            }
        }
    };
    let escape = |c: char| match c {
        '<' | '>' | '"' | '#' | ':' => format!("%{:02X}", c as u8),
        _ => c.to_string(),
    };
    let image: String = stock.into_string().chars().map(escape).collect();
    format!(":root {{ --stock: url(\"data:image/svg+xml,{image}\"); }}\n")
}

/// In bundles, of which only the first lies open.
fn deck(title: &str, cards: &[Card], code: &CardCode, most: usize) -> Markup {
    let shown = &cards[..cards.len().min(most)];
    let total = grouped(cards.len() as u64);
    html! {
        @for (index, bundle) in shown.chunks(CARDS_IN_A_BUNDLE).enumerate() {
            @let first = index * CARDS_IN_A_BUNDLE + 1;
            details.bundle.(title.to_lowercase()) open[index == 0] {
                summary { (title) ": cards " (first) " to " (first + bundle.len() - 1) " of " (total) }
                div { @for card in bundle { (drawing(card, code)) } }
            }
        }
        @if cards.len() > shown.len() {
            p.omitted { "Only the first " (grouped(most as u64)) " are drawn." }
        }
    }
}

/// One unit across is one column. The style sheet prints the stock and spaces the rows.
fn drawing(card: &Card, code: &CardCode) -> Markup {
    let is_text = card
        .columns
        .iter()
        .all(|holes| code.glyph(*holes).is_some());
    let text = code.text(card);
    // A control card may have one invalid punch; a binary card is not worth interpreting.
    let is_legible = is_text || text.matches('?').count() == 1;
    let text = if is_legible { text.trim_end() } else { "" };
    html! {
        svg viewBox="0 0 85 37.4" {
            @if !text.is_empty() { text textLength=(text.chars().count()) { (text) } }
            path d=(holes(card)) {}
        }
    }
}

/// A path with a dot at (column, row) for each hole, row 12 being 0.
fn holes(card: &Card) -> String {
    let (mut path, mut last) = (String::new(), (0, 0));
    for (column, holes) in (0..).zip(card.columns) {
        for row in (0..ROWS).filter(|row| holes.bits() >> (ROWS - 1 - row) & 1 == 1) {
            _ = write!(path, "m{} {}h0", column - last.0, row - last.1);
            last = (column, row);
        }
    }
    path
}

#[test]
fn the_letter_a_is_punched_in_rows_12_and_1() {
    let card = crate::machines::SYSTEMS[0].card_code.card(" A9").unwrap();
    assert_eq!(holes(&card), "m1 0h0m0 3h0m1 8h0");
}
