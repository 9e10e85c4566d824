//! A listing in numbered pages. Each line begins with its carriage control: a blank, `0` to
//! leave a line empty, or `1` for a new page.

const LINES_PER_PAGE: usize = 57;

#[derive(Clone, Debug, Default)]
pub struct Pages {
    /// The top line of each page, up to the page number.
    pub heading: String,
    pub subheading: String,
    lines: Vec<String>,
    page: usize,
    room: usize,
    skip: bool,
}

impl Pages {
    pub fn line(&mut self, text: impl AsRef<str>) {
        if self.room <= usize::from(self.skip) {
            self.start_page();
        }
        let control = if self.skip { '0' } else { ' ' };
        self.room -= 1 + usize::from(self.skip);
        self.skip = false;
        self.lines
            .push(format!("{control}{}", text.as_ref().trim_end()));
    }

    /// Leaves a line empty before the next.
    pub fn space(&mut self) {
        if self.skip && self.room > 1 {
            self.skip = false;
            self.line("");
        }
        self.skip = true;
    }

    /// Puts the next line on a new page.
    pub fn eject(&mut self) {
        self.room = 0;
    }

    /// Begins a part of the listing under its own subheading, on this page if there is room.
    pub fn section(&mut self, subheading: String) {
        const WORTH_STARTING: usize = 8;
        if self.room < WORTH_STARTING {
            self.eject();
        } else {
            self.skip = true;
            self.line(&subheading);
            self.skip = true;
        }
        self.subheading = subheading;
    }

    /// A line of `head` and the items, continued beneath the first item when it grows too wide.
    pub fn wrapped(&mut self, head: &str, items: &[String], separator: &str, width: usize) {
        let mut line = head.to_owned();
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                line += separator;
                if line.len() + item.len() >= width {
                    self.line(&line);
                    line = " ".repeat(head.len());
                }
            }
            line += item;
        }
        self.line(line);
    }

    pub fn into_lines(self) -> Vec<String> {
        self.lines
    }

    fn start_page(&mut self) {
        self.page += 1;
        self.lines
            .push(format!("1{}PAGE {:>3}", self.heading, self.page));
        self.room = LINES_PER_PAGE - 1;
        if !self.subheading.is_empty() {
            self.lines.push(format!(" {}", self.subheading));
            self.room -= 1;
        }
        self.skip = true;
    }
}

/// The words of a message in the characters that the printer has.
pub fn printable_words(message: &str) -> Vec<String> {
    let printable = message
        .to_uppercase()
        .replace('`', "'")
        .replace([';', ':'], ",")
        .replace('?', ".");
    printable.split(' ').map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_page_is_followed_by_a_heading() {
        let mut pages = Pages::default();
        (1..=56).for_each(|number| pages.line(number.to_string()));
        let lines = pages.into_lines();
        assert_eq!(lines[..3], ["1PAGE   1", "01", " 2"]);
        assert_eq!(lines[55..], [" 55", "1PAGE   2", "056"]);
    }
}
