//! Fanfold paper.

use std::sync::Arc;

/// What has been printed, page by page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Paper {
    pages: Vec<Arc<Vec<Line>>>,
}

/// The impressions on one line. Each character lies in the first layer whose column was free, so
/// there is a second layer only where two different characters share a position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Line {
    layers: Vec<String>,
}

impl Line {
    fn strike(&mut self, text: &str) {
        let mut rest = text.trim_end().to_owned();
        for layer in &mut self.layers {
            let mut below: Vec<char> = layer.chars().collect();
            let mut above: Vec<char> = rest.chars().collect();
            below.resize(below.len().max(above.len()), ' ');
            for (old, new) in below.iter_mut().zip(&mut above) {
                if *old == ' ' || old == new {
                    *old = std::mem::replace(new, ' ');
                }
            }
            *layer = below.into_iter().collect();
            rest = String::from_iter(above).trim_end().to_owned();
        }
        if !rest.is_empty() {
            self.layers.push(rest);
        }
    }
}

impl Paper {
    /// Prints on a line of a page, both counted from 0.
    pub(crate) fn strike(&mut self, page: usize, line: usize, text: &str) {
        if text.trim_end().is_empty() {
            return;
        }
        if self.pages.len() <= page {
            self.pages.resize_with(page + 1, Arc::default);
        }
        let lines = Arc::make_mut(&mut self.pages[page]);
        if lines.len() <= line {
            lines.resize_with(line + 1, Line::default);
        }
        lines[line].strike(text);
    }

    /// Lays another printer's output behind this one's.
    pub fn append(&mut self, other: &Self) {
        self.pages.extend(other.printed().cloned());
    }

    /// The text of each page from the first to the last that has print on it. Trailing blanks are
    /// trimmed, and characters struck over others come on an extra line beneath.
    pub fn pages(&self) -> impl Iterator<Item = String> {
        self.printed().map(|lines| {
            let text = |line: &Line| line.layers.join("\n") + "\n";
            lines.iter().map(text).collect()
        })
    }

    /// All pages, with a line holding only a form feed between each and the next.
    pub fn text(&self) -> String {
        self.pages().collect::<Vec<_>>().join("\u{c}\n")
    }

    fn printed(&self) -> impl Iterator<Item = &Arc<Vec<Line>>> {
        self.pages.iter().skip_while(|lines| lines.is_empty())
    }
}
