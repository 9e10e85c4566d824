//! Lines from standard input: edited at a terminal, or as they come down a pipe.

use std::io::{self, BufRead, IsTerminal, Read};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, CompletionType, Config, Context, Editor, ExternalPrinter, Helper};

use crate::terminal::Sink;

/// The rest of a longer line is dropped.
const LONGEST_LINE: u64 = 4_096;

/// The words that Tab completes: the first of a line, and the later ones.
#[derive(Default)]
pub struct Vocabulary {
    pub verbs: Vec<String>,
    pub nouns: Vec<String>,
}

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].rfind(' ').map_or(0, |blank| blank + 1);
        let begun = line[start..cursor].to_uppercase();
        let words = match line[..start].trim() {
            "" => &self.verbs,
            _ => &self.nouns,
        };
        let fitting = words
            .iter()
            .filter(|word| word.to_uppercase().starts_with(&begun));
        let mut candidates = Vec::from_iter(fitting.map(|word| word.replace(char::is_control, "")));
        candidates.sort();
        candidates.dedup();
        Ok((start, candidates))
    }
}

impl Hinter for Vocabulary {
    type Hint = String;
}

impl Highlighter for Vocabulary {}
impl Validator for Vocabulary {}
impl Helper for Vocabulary {}

pub enum Keyed {
    Line(String),
    /// Ctrl-C.
    Cancelled,
    End,
}

pub enum Keyboard {
    Terminal(Box<Editor<Vocabulary, DefaultHistory>>),
    Pipe,
}

impl Keyboard {
    pub fn new() -> Self {
        // Standard output is the printer's, so the prompt goes to the terminal itself.
        let config = Config::builder()
            .behavior(Behavior::PreferTerm)
            .auto_add_history(true)
            .completion_type(CompletionType::List)
            .build();
        let editor = io::stdin()
            .is_terminal()
            .then(|| Editor::with_config(config));
        match editor {
            Some(Ok(editor)) => Self::Terminal(editor.into()),
            _ => Self::Pipe,
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    pub fn learn(&mut self, vocabulary: Vocabulary) {
        if let Self::Terminal(editor) = self {
            editor.set_helper(Some(vocabulary));
        }
    }

    /// A way to print above a line that is being edited, if both are on the terminal.
    pub fn printer(&mut self) -> Option<Sink> {
        match self {
            Self::Terminal(editor) if io::stderr().is_terminal() => {
                let mut printer = editor.create_external_printer().ok()?;
                Some(Box::new(move |text| _ = printer.print(format!("{text}\n"))))
            }
            _ => None,
        }
    }

    pub fn read(&mut self, prompt: &str) -> Keyed {
        let line = match self {
            Self::Pipe => read_piped(),
            Self::Terminal(editor) => match editor.readline(prompt) {
                Err(ReadlineError::Interrupted) => return Keyed::Cancelled,
                read => read.ok(),
            },
        };
        line.map_or(Keyed::End, Keyed::Line)
    }
}

fn read_piped() -> Option<String> {
    let (mut input, mut bytes) = (io::stdin().lock(), Vec::new());
    let count = (&mut input)
        .take(LONGEST_LINE)
        .read_until(b'\n', &mut bytes)
        .ok()?;
    if count as u64 == LONGEST_LINE && !bytes.ends_with(b"\n") {
        input.skip_until(b'\n').ok()?;
    }
    let line = String::from_utf8_lossy(&bytes);
    (count > 0).then(|| line.trim_end_matches(['\r', '\n']).to_owned())
}
