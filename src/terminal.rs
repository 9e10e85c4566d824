//! Standard error: the console typewriter, the trace and diagnostics.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use simrun_peripherals::{ConsoleLine, Speaker, Teletype};
use simrun_supervisor::{Diagnostic, Progress, Severity};

use crate::Error;
use crate::meter::Meter;
use crate::report::Glyphs;
use crate::session::Observer;

/// Takes lines in place of standard error.
pub type Sink = Box<dyn FnMut(&str)>;

/// Shows a run as it goes, and keeps a copy of the console.
pub struct Terminal {
    glyphs: Glyphs,
    pub console_log: String,
    meter: Option<Meter>,
    sink: Option<Sink>,
}

impl Terminal {
    pub fn new(glyphs: Glyphs) -> Self {
        Self {
            glyphs,
            console_log: String::new(),
            meter: None,
            sink: None,
        }
    }

    /// Switches the progress line on or off. Only a terminal ever gets one.
    pub fn show_progress(&mut self, is_wanted: bool) {
        self.clear_progress();
        self.meter = Meter::new().filter(|_| is_wanted);
    }

    fn clear_progress(&mut self) {
        self.meter.iter_mut().for_each(Meter::clear);
    }

    pub fn divert(&mut self, sink: Option<Sink>) {
        self.sink = sink;
    }

    fn write(&mut self, text: &str) {
        match &mut self.sink {
            Some(sink) => sink(text),
            None => write_line(text),
        }
    }

    /// An answer to something that the user has typed.
    pub fn say(&mut self, text: &str) {
        if !text.is_empty() {
            self.write(&printable(&self.glyphs.show(text)));
        }
    }

    pub fn complain(&mut self, error: &Error) {
        self.diagnostic(&Diagnostic::new(Severity::Error, error.to_string()));
    }

    /// Enters lines in the copy of the console, without showing them.
    pub fn recall(&mut self, lines: &[ConsoleLine]) {
        lines.iter().for_each(|line| _ = self.log(line));
    }

    fn log(&mut self, line: &ConsoleLine) -> String {
        let text = self.glyphs.show(&console_text(line));
        self.console_log.extend([&text, "\n"]);
        text
    }

    pub fn show_paper(&mut self, teletype: &Teletype) {
        let paper = format!(
            "\n--- station {} ---\n{}",
            teletype.name(),
            teletype.paper()
        );
        let text = printable(&self.glyphs.show(paper.trim_end()));
        write_line(&text);
        self.console_log.extend([&text, "\n"]);
    }
}

impl Observer for Terminal {
    fn trace(&mut self, lines: &[String]) {
        if !lines.is_empty() {
            self.clear_progress();
            self.say(&lines.join("\n"));
        }
    }

    fn console(&mut self, line: &ConsoleLine) {
        self.clear_progress();
        let text = self.log(line);
        self.write(&text);
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic) {
        self.clear_progress();
        let show = |text: &String| self.glyphs.show(text);
        let text = for_standard_error(&Diagnostic {
            message: show(&diagnostic.message),
            text: diagnostic.text.as_ref().map(show),
            ..diagnostic.clone()
        });
        self.write(&text);
    }

    fn progress(&mut self, progress: Progress) {
        self.meter.iter_mut().for_each(|meter| meter.show(progress));
    }
}

/// A line of the console's log, with the operator's marked.
pub fn console_text(line: &ConsoleLine) -> String {
    let prompt = match line.from {
        Speaker::System => "",
        Speaker::Operator => "> ",
    };
    prompt.to_owned() + &printable(&line.text)
}

/// A message of simrun's own.
pub fn tell(severity: Severity, message: impl ToString) {
    write_line(&for_standard_error(&Diagnostic::new(
        severity,
        message.to_string(),
    )));
}

fn write_line(text: &str) {
    // With standard error closed there is nowhere to complain, and the run still matters.
    _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

/// One character for one, so that columns keep their places.
fn printable(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() && c != '\n';
    text.replace(is_unsafe, "\u{fffd}")
}

fn for_standard_error(diagnostic: &Diagnostic) -> String {
    let is_coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if is_coloured {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    render(&renderer, diagnostic)
}

fn render(renderer: &Renderer, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
    if let Some(snippet) = snippet(diagnostic) {
        group = group.element(snippet);
    }
    renderer.render(&[group])
}

/// The card, with carets under the columns at fault.
fn snippet(diagnostic: &Diagnostic) -> Option<Snippet<'_, Annotation<'_>>> {
    let text = printable(diagnostic.text.as_ref()?.trim_end());
    let (first, width) = match diagnostic.column {
        Some(column) => (column.saturating_sub(1), diagnostic.width.max(1)),
        None => (0, text.chars().count()),
    };
    // The fault may lie in the blank columns at the end.
    let text = format!("{text:length$}", length = first + 1);
    let offset = |index| text.char_indices().nth(index).map_or(text.len(), |c| c.0);
    let carets = AnnotationKind::Primary.span(offset(first)..offset(first + width));
    let snippet = Snippet::source(text).annotation(carets);
    Some(match &diagnostic.origin {
        Some(origin) => snippet
            .path(printable(&origin.file))
            .line_start(origin.card),
        None => snippet,
    })
}

#[cfg(test)]
mod tests {
    use simrun_peripherals::Origin;

    use super::*;

    fn rendered(text: &str, column: usize) -> String {
        let origin = Origin {
            file: "a.cards".into(),
            card: 7,
        };
        let diagnostic = Diagnostic::new(Severity::Error, "bell\u{7}")
            .on_card(Some(origin), text)
            .at_column(column, 2);
        render(&Renderer::plain(), &diagnostic)
    }

    #[test]
    fn carets_count_glyphs_and_control_characters_are_replaced() {
        let expected = "error: bell\u{fffd}\n --> a.cards:7:5\n  |\n7 | A ← BC;\n  |     ^^";
        assert_eq!(rendered("A ← BC;", 5), expected);
    }

    #[test]
    fn a_caret_can_stand_past_the_end_of_the_text() {
        assert!(rendered("END", 9).contains("a.cards:7:9"));
    }
}
