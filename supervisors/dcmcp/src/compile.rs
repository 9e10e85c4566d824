//! A compilation as a job: it reads its source and prints its listing through the MCP's files, and
//! is charged the processor time that Burroughs' compiler took.

use simrun_algol::{Compilation, Heading, ListingLine};
use simrun_b5500::character::decode;
use simrun_language::SourceError;
use simrun_peripherals::{COLUMNS, Card};
use simrun_supervisor::inspect::{ProgramMap, SourceCard, SourceDeck};
use simrun_supervisor::{Diagnostic, Severity};

use crate::cards::image;
use crate::cards::point_at;
use crate::files::{File, Kind, Layout, Motion};
use crate::fortran;
use crate::job::Served;
use crate::name::{FileId, Name, to_words};
use crate::program::Executable;
use crate::resources::Task;
use crate::sheet::{Destination, Language, Parameter, Settings};
use crate::source_text::SourceText;

/// The core that the compiler is reckoned to need, in words.
pub const CORE_ESTIMATE: u64 = 8_000;
const DEFAULT_SAVE_DAYS: u64 = 10;

#[derive(Clone, Debug)]
pub struct Compiler {
    language: Language,
    destination: Destination,
    /// For the compiled program.
    settings: Settings,
    source: SourceText,
    printer: File,
    cards: Vec<Card>,
    /// From the end of the source on, with the number of listing lines printed.
    result: Option<(std::sync::Arc<Compilation>, usize)>,
}

/// How a job's work has ended.
pub enum Outcome {
    SyntaxErrors,
    Done,
    Go(Executable, Settings),
}

impl Compiler {
    pub fn new(
        language: Language,
        destination: Destination,
        settings: Settings,
        own: &Settings,
    ) -> Self {
        let id = FileId::single(Name::new("LINE"));
        let printer = File::new(
            "LINE".into(),
            id,
            Kind::PrinterOrBackup,
            Layout::unblocked(17),
        );
        Self {
            language,
            destination,
            settings,
            source: SourceText::new(language, &own.equations),
            printer: printer.equated(&own.equations),
            cards: Vec::new(),
            result: None,
        }
    }

    /// Reads one card or prints one line; `Some` when there is no more to do.
    pub fn step(&mut self, task: &mut Task) -> Served<Option<Outcome>> {
        let Some((compilation, printed)) = &mut self.result else {
            return self.read_text(task).map(|()| None);
        };
        if let Some(line) = compilation.listing.get(*printed) {
            let (motion, blank_lines) = match line.spacing {
                ListingLine::NEW_PAGE => (Motion::PAGE, 0),
                spacing => (Motion::Space(spacing.min(2)), spacing.saturating_sub(2)),
            };
            let room = self.printer.write(task, &to_words(&line.text), motion)?;
            for _ in 0..blank_lines {
                self.printer.write(task, &[], Motion::SINGLE)?;
            }
            *printed += 1;
            return room
                .then_some(None)
                .ok_or_else(|| self.printer.full_failure().into());
        }
        let Some(mut code) = compilation.code.clone() else {
            return Ok(Some(Outcome::SyntaxErrors));
        };
        Ok(Some(match self.destination {
            Destination::Syntax => Outcome::Done,
            Destination::Library => {
                self.settings.store(&mut code);
                let days = self
                    .settings
                    .get(Parameter::SaveDays)
                    .unwrap_or(DEFAULT_SAVE_DAYS);
                task.store_code_file(task.job.sheet.program, &code, days as u32)?;
                let map = program_map(&self.cards, compilation);
                task.mcp.compiled.note(code, map);
                Outcome::Done
            }
            Destination::Go => {
                task.access_disk(task.now(), 0, code.len() as u64 / 30);
                let executable =
                    Executable::new(code, program_map(&self.cards, compilation).into());
                executable.map_or(Outcome::SyntaxErrors, |executable| {
                    Outcome::Go(executable, self.settings.clone())
                })
            }
        }))
    }

    fn read_text(&mut self, task: &mut Task) -> Served {
        let Some(cards) = self.source.step(task)? else {
            return Ok(());
        };
        self.cards = cards;
        let images: Vec<[u8; COLUMNS]> = self.cards.iter().map(image).collect();
        let date_and_time = task.mcp.calendar.heading(task.now());
        let compilation = match self.language {
            Language::Algol => simrun_algol::compile(&images, &Heading { date_and_time }),
            Language::Fortran => fortran::compile(task, &images, &date_and_time),
        };
        for (severity, errors) in [
            (Severity::Warning, &compilation.warnings),
            (Severity::Error, &compilation.errors),
        ] {
            for error in errors {
                task.diagnose(self.diagnostic(severity, error));
            }
        }
        self.result = Some((compilation.into(), 0));
        Ok(())
    }

    fn diagnostic(&self, severity: Severity, error: &SourceError) -> Diagnostic {
        let diagnostic = Diagnostic::new(severity, &error.message);
        match self.cards.get(error.card) {
            Some(card) => point_at(diagnostic, card).at_column(error.column, 1),
            None => diagnostic,
        }
    }

    pub fn abandon(&mut self, task: &mut Task) {
        self.source.abandon(task);
        self.printer.abandon(task);
    }
}

fn program_map(cards: &[Card], compilation: &Compilation) -> ProgramMap {
    let source = |card: &Card| SourceCard::new(card.origin.clone(), &decode(&image(card)));
    ProgramMap::from_iter([SourceDeck {
        cards: cards.iter().map(source).collect(),
        map: compilation.source_map(),
    }])
}
