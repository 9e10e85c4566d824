//! The `simrun` command. Public for the binary's sake only; it is no part of the library's API.

mod flags;
mod man;
mod output;
mod run;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use simrun_supervisor::Severity;

use self::flags::{CommandLine, Task};
pub(crate) use self::flags::{RunFlags, named_file};
pub(crate) use self::output::{print, print_lines, print_table};
pub(crate) use self::run::Run;
use crate::machines::SYSTEMS;
use crate::report::EXIT_CANNOT_RUN;
use crate::terminal::tell;
use crate::{Error, examples, exercises, interrupt};

pub fn main() -> ExitCode {
    let command_line = CommandLine::parse();
    interrupt::survive_the_file_size_limit();
    let result = match command_line.subcommand {
        Some(task) => perform(task),
        None => command_line
            .run
            .options()
            .and_then(|options| run::batch(&options)),
    };
    ExitCode::from(result.unwrap_or_else(|error| {
        tell(Severity::Error, error);
        EXIT_CANNOT_RUN
    }))
}

/// Does a subcommand's work, and returns the exit code.
fn perform(task: Task) -> Result<u8, Error> {
    let done = match task {
        Task::Console(flags) => return flags.attend(),
        Task::Debug(flags) => return flags.attend(),
        Task::Compare(comparison) => {
            let (text, exit_code) = comparison.run()?;
            return print(text).map(|()| exit_code);
        }
        Task::Deck(task) => task.perform(),
        Task::Tape(task) => task.perform(),
        Task::Disk(task) => task.perform(),
        Task::Examples {
            name,
            export,
            solutions,
        } => match name.as_deref() {
            Some(name) if exercises::is_meant(name) => {
                exercises::show(name, export.as_deref(), solutions)
            }
            name => show_examples(name, export.as_deref(), solutions),
        },
        Task::Grade(grading) => grading.run(),
        Task::Explain(question) => print(question.answer()?),
        Task::Lab(lab) => lab.serve(),
        Task::Machines => print_table(SYSTEMS.iter().map(|system| {
            let names = [&[system.name], system.aliases].concat().join(", ");
            [names, system.description.to_owned()]
        })),
        Task::Man { out } => man::write(CommandLine::command(), out.as_deref()),
        Task::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "simrun", &mut script);
            print(script)
        }
    };
    done.map(|()| 0)
}

fn show_examples(name: Option<&str>, export: Option<&Path>, solutions: bool) -> Result<(), Error> {
    match (name.map(examples::find).transpose()?, export) {
        (Some(example), Some(folder)) => example.export(folder),
        (Some(example), None) => print(example.deck.contents()),
        (None, Some(folder)) => {
            (examples::all().iter()).try_for_each(|example| example.export(folder))?;
            exercises::show(exercises::FOLDER, export, solutions)
        }
        (None, None) => {
            print_table(examples::all().into_iter().map(|e| [e.name, e.description]))?;
            tell(
                Severity::Note,
                "`simrun examples labs` lists the lab exercises",
            );
            Ok(())
        }
    }
}
