//! A table's wording as a pattern, to be found in a line that has names and numbers in it.

use std::fmt;
use std::ops::Range;

#[derive(Debug)]
pub struct Pattern {
    /// The fixed text between the gaps. The first or last is empty if a gap stands at that end.
    written: Vec<String>,
    folded: Vec<String>,
    words: String,
}

/// Text in the form in which it is compared: in capitals, with single blanks and no ellipsis.
pub fn fold(text: &str) -> String {
    let text = text.replace("...", " ").replace('…', " ");
    Vec::from_iter(text.split_whitespace())
        .join(" ")
        .to_uppercase()
}

impl Pattern {
    /// `form` is a format string.
    pub fn new(form: &str) -> Self {
        let mut parts = form.split('{');
        let first = parts.next().unwrap_or_default();
        let after_gaps = parts.map(|part| part.split_once('}').map_or(part, |(_, text)| text));
        let written = Vec::from_iter([first].into_iter().chain(after_gaps).map(str::to_owned));
        let folded = Vec::from_iter(written.iter().map(|piece| fold(piece)));
        let words = fold(&folded.join(" "));
        Self {
            written,
            folded,
            words,
        }
    }

    /// The fixed text alone, folded.
    pub fn words(&self) -> &str {
        &self.words
    }

    /// Where each piece of the fixed text lies in a folded line, if all are there in order.
    pub fn find(&self, line: &str) -> Option<Vec<Range<usize>>> {
        if !self.folded.iter().all(|piece| line.contains(piece)) {
            return None;
        }
        let mut places: Vec<Range<usize>> = Vec::new();
        for (index, piece) in self.folded.iter().enumerate() {
            if piece.is_empty() {
                continue;
            }
            let from = places.last().map_or(0, |place| place.end);
            let mut found = line[from..]
                .match_indices(piece.as_str())
                .map(|(start, _)| from + start..from + start + piece.len());
            places.push(found.find(|place| self.stands_apart(index, line, place))?);
        }
        Some(places)
    }

    /// A piece may run into the text beside it only where it touches a gap.
    fn stands_apart(&self, index: usize, line: &str, place: &Range<usize>) -> bool {
        let written = &self.written[index];
        let touches_before = index > 0 && !written.starts_with(' ');
        let touches_after = index + 1 < self.written.len() && !written.ends_with(' ');
        (touches_before || is_word_boundary(line, place.start))
            && (touches_after || is_word_boundary(line, place.end))
    }
}

fn is_word_boundary(line: &str, place: usize) -> bool {
    let (before, after) = line.split_at(place);
    !(before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric))
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.written.join("…").replace("……", "…");
        formatter.write_str(&Vec::from_iter(text.split_whitespace()).join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_take_names_and_numbers() {
        let pattern = Pattern::new("JOB {:03o} IS   ON U{}");
        assert_eq!(pattern.to_string(), "JOB … IS ON U…");
        assert_eq!(pattern.find("4 JOB 001 IS ON U6"), Some(vec![2..5, 10..17]));
        assert_eq!(pattern.find("IS ON U6 JOB 001"), None);
    }

    #[test]
    fn a_word_is_not_found_inside_another() {
        assert_eq!(Pattern::new("{} NR").find("UNREADY NRX"), None);
        assert!(Pattern::new("{} NR").find("NRX #01 NR").is_some());
    }
}
