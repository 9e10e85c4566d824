//! Writes ASOP source for the record routines and the sort generators.
//!
//! A line is given in free form and laid out in the columns of the coding form:
//! `LOOP: TFR 3 FROM+15 - *+9`. An optional label is followed by the operation, the variant
//! (`m,n` or one count) and up to three addresses. `-` leaves a field blank, and a number after a
//! plus sign is an increment in characters.

use simrun_b500::instruction::FULL_TRANSFER;

use crate::operand::{LARGEST_STEP, increment_text};

/// One end of a move.
#[derive(Clone, Copy)]
pub enum Area<'a> {
    At(&'a str),
    /// The three characters here hold the address.
    Via(&'a str),
}

#[derive(Default)]
pub struct Coding {
    pub cards: Vec<String>,
    /// Waits for the next line.
    label: String,
}

impl Coding {
    /// Adds each line of the text.
    pub fn code(&mut self, text: &str) {
        for line in text.lines() {
            let mut words = line.split_whitespace().peekable();
            if let Some(label) = words.next_if(|word| word.ends_with(':')) {
                self.label = label.trim_end_matches(':').to_owned();
            }
            if let Some(operation) = words.next() {
                let variant = variant_columns(words.next().unwrap_or("-"));
                let addresses: String = words.map(address_columns).collect();
                self.card(operation, &variant, &addresses);
            }
        }
    }

    /// A card whose columns from 21 on are given as they stand.
    pub fn card(&mut self, operation: &str, variant: &str, text: &str) {
        let label = std::mem::take(&mut self.label);
        self.cards
            .push(format!("      {label:6}{operation:4}{variant:>4}{text}"));
    }

    pub fn constant(&mut self, label: &str, length: usize, text: &str) {
        label.clone_into(&mut self.label);
        self.card("CST", &length.to_string(), text);
    }

    pub fn heading(&mut self, text: &str) {
        self.cards.push(format!("{:12}HDG 20  {text}", ""));
    }

    /// Adds to the address that is stored at `pointer`.
    pub fn advance(&mut self, pointer: &str, mut characters: usize) {
        while characters > 0 {
            let step = characters.min(LARGEST_STEP);
            self.code(&format!("ADM - #{step} {pointer}"));
            characters -= step;
        }
    }

    /// Moves any number of characters. It uses the program point `.Z`, and a long move changes
    /// the indicator.
    pub fn copy(&mut self, length: usize, from: Area, to: Area) {
        let is_long = length > FULL_TRANSFER;
        let ends = [(from, "+Z+3"), (to, "+Z+9")];
        let [a, c] = ends.map(|(area, field)| self.aim(area, field, is_long));
        if !is_long {
            let is_aimed = matches!((from, to), (Area::Via(_), _) | (_, Area::Via(_)));
            let label = if is_aimed { ".Z:" } else { "" };
            return self.code(&format!("{label} TFR {length} {a} - {c}"));
        }
        let rounds = (length - 1) / FULL_TRANSFER;
        let rest = length - rounds * FULL_TRANSFER;
        // The count and the constant 1 are kept in fields that TFR and ADM do not use.
        self.code(&format!(
            "    TFR 2 *+6 @{rounds:02} +Z+6
             .Z: TFR {FULL_TRANSFER} @000 - @000
                 ADM - #{FULL_TRANSFER} -Z+3 @1
                 ADM - #{FULL_TRANSFER} -Z+9
                 SUB 2,1 -Z+6 -Z+21 -Z+6
                 BRC - - - -Z
                 TFR 9 -Z+3 - *+15
                 TFR {rest} @000 - @000"
        ));
    }

    /// Gives the address to assemble in a move, having first coded its setting if it varies.
    fn aim<'a>(&mut self, area: Area<'a>, field: &str, is_used_up: bool) -> &'a str {
        match area {
            Area::At(address) if !is_used_up => return address,
            Area::At(address) => self.code(&format!("TFR 3 *+6 {address} {field}")),
            Area::Via(pointer) => self.code(&format!("TFR 3 {pointer} - {field}")),
        }
        "@000"
    }
}

fn variant_columns(word: &str) -> String {
    match word.split_once(',') {
        Some((m, n)) => format!("{m:>2}{n:>2}"),
        None => word.replace('-', ""),
    }
}

fn address_columns(word: &str) -> String {
    let offset = word
        .rsplit_once('+')
        .and_then(|(tag, offset)| Some((tag, offset.parse().ok()?)));
    match offset {
        Some((tag, characters)) => format!("{tag:9}{}", increment_text(characters)),
        None if word == "-" => format!("{:12}", ""),
        None => format!("{word:12}"),
    }
}
