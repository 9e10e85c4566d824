//! The `simrun` command. Public for the binary's sake only; it is no part of the library's API.

mod flags;
mod output;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use simrun_peripherals::Reel;
use simrun_supervisor::{Output, Severity};

pub(crate) use self::flags::named_file;
use self::flags::{CommandLine, Task};
pub(crate) use self::output::{print, print_lines};
use crate::explain::ending;
use crate::load::{Loaded, load};
use crate::machines::SYSTEMS;
use crate::options::Options;
use crate::report::{EXIT_CANNOT_RUN, Glyphs};
use crate::save::{Destinations, lock_media};
use crate::session::{Ending, Session};
use crate::telnet::{self, Line};
use crate::terminal::{Terminal, tell};
use crate::{Error, Report, examples, explain, interrupt};

pub fn main() -> ExitCode {
    let command_line = CommandLine::parse();
    interrupt::survive_the_file_size_limit();
    let result = match command_line.subcommand {
        Some(task) => perform(task),
        None => command_line.run.options().and_then(|options| run(&options)),
    };
    ExitCode::from(result.unwrap_or_else(|error| {
        tell(Severity::Error, error);
        EXIT_CANNOT_RUN
    }))
}

/// Runs the decks and returns the exit code.
fn run(options: &Options) -> Result<u8, Error> {
    let _locks = lock_media(options)?;
    let Loaded {
        machine,
        setup,
        warnings,
        notes,
    } = load(options)?;
    for note in notes {
        tell(Severity::Note, note);
    }
    for warning in warnings {
        tell(Severity::Warning, warning);
    }
    let destinations = Destinations::prepare(options, &setup)?;
    let given_reels = setup.reels[..options.tapes.len()].to_vec();
    let mut session = Session::start(machine, setup, options)?;
    let lines = options
        .telnet
        .iter()
        .map(Line::open)
        .collect::<Result<_, _>>()?;
    let glyphs = Glyphs::new(machine, options.ascii);
    let mut terminal = Terminal::new(glyphs);
    interrupt::catch();
    terminal.show_progress(true);
    let ending = telnet::serve(&mut session, lines, glyphs, &mut terminal);
    terminal.show_progress(false);
    for teletype in session.system().teletypes() {
        terminal.show_paper(teletype);
    }

    let has_finished = ending == Ending::Finished;
    let mut report = Report::new(machine, session.system(), ending, options.ascii);
    let output = session.system().output();
    let unsaved = destinations.unsaved(&output, session.system().separator_cards());
    // Saving comes first, since whoever reads the listing may never finish.
    let mut errors = destinations.save(&mut report, &terminal.console_log, &output);
    interrupt::release();
    let printed = if options.json {
        print(report.to_json())
    } else {
        print(report.printer())
    };
    errors.extend(printed.err());

    if has_finished {
        warn_of_unused_reels(&given_reels, &output);
    }
    explain_ending(&report, &unsaved);
    for error in &errors {
        tell(Severity::Error, error);
    }
    Ok(if errors.is_empty() {
        report.exit_code()
    } else {
        EXIT_CANNOT_RUN
    })
}

/// A reel under the wrong name is passed over for a scratch reel, which is easily missed.
fn warn_of_unused_reels(given: &[Reel], output: &Output) {
    for reel in given {
        let is_untouched = |after: &Reel| {
            after.name == reel.name && !after.tape.has_passed_a_head() && after.tape == reel.tape
        };
        if output.reels.iter().any(is_untouched) {
            let warning = format!(
                "nothing read or wrote the reel {}; try the name of the file that it is for",
                reel.name
            );
            tell(Severity::Warning, warning);
        }
    }
}

fn explain_ending(report: &Report, unsaved: &[String]) {
    if let Some(halt) = report.halts.last() {
        tell(Severity::Note, format!("halted at {}", halt.address));
    }
    if !unsaved.is_empty() {
        let media = unsaved.join(", ");
        tell(Severity::Note, format!("--out DIR would keep {media}"));
    }
    match report.limit.as_deref() {
        Some(interrupt::LIMIT) => tell(Severity::Error, "interrupted; the output so far is kept"),
        Some(limit) => tell(Severity::Error, ending!(LIMIT, limit)),
        None => {}
    }
    for want in &report.waiting_for {
        tell(Severity::Error, ending!(WAITING, want));
    }
    if let Some(hint) = explain::hint(report) {
        tell(Severity::Note, hint);
    }
}

/// Does a subcommand's work, and returns the exit code.
fn perform(task: Task) -> Result<u8, Error> {
    let done = match task {
        Task::Compare(comparison) => {
            let (text, exit_code) = comparison.run()?;
            return print(text).map(|()| exit_code);
        }
        Task::Deck(task) => task.perform(),
        Task::Tape(task) => task.perform(),
        Task::Disk(task) => task.perform(),
        Task::Examples { name, export } => {
            let named = name.as_deref().map(examples::find).transpose()?;
            match (named, export) {
                (Some(example), Some(folder)) => example.export(&folder),
                (Some(example), None) => print(example.deck.contents()),
                (None, Some(folder)) => examples::all().iter().try_for_each(|e| e.export(&folder)),
                (None, None) => {
                    print_table(examples::all().into_iter().map(|e| (e.name, e.description)))
                }
            }
        }
        Task::Explain(question) => print(question.answer()?),
        Task::Lab(lab) => lab.serve(),
        Task::Machines => print_table(SYSTEMS.iter().map(|system| {
            let names = [&[system.name], system.aliases].concat().join(", ");
            (names, system.description.to_owned())
        })),
        Task::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "simrun", &mut script);
            print(script)
        }
    };
    done.map(|()| 0)
}

fn print_table(rows: impl Iterator<Item = (String, String)>) -> Result<(), Error> {
    let rows: Vec<_> = rows.collect();
    let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
    let line = |(name, text): &(String, String)| format!("{name:width$}  {text}\n");
    print(rows.iter().map(line).collect::<String>())
}
