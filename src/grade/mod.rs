//! `simrun grade`: marks a class's decks against an assignment.
//!
//! | Module | Job |
//! |---|---|
//! | `keys`, `assignment` | the assignment file as it is written, and as checked cases |
//! | `submission` | finds a class's files, and makes each into the cards of a case |
//! | `trial` | runs one case, and says how it fell short |
//! | `expectation`, `words`, `bound` | what a run's lines and figures are held against |
//! | `results` | the marks, for the terminal and for files |

mod assignment;
mod bound;
mod expectation;
mod keys;
mod results;
mod submission;
mod trial;
mod words;

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

pub use self::assignment::Assignment;
use self::results::{Form, Marks, Results};
use self::submission::Submission;
use crate::Error;
use crate::command::print;
use crate::load::read_text_file;
use crate::save::host;

/// The translators' limits on nesting are made for the main thread's stack.
const STACK_BYTES: usize = 16 << 20;
const STANDARD_OUTPUT: &str = "-";

#[derive(Args)]
pub struct Grading {
    /// The cases to try; docs/teaching.md describes the file
    #[arg(value_name = "ASSIGNMENT.toml")]
    assignment: PathBuf,
    /// Decks or plain sources, or folders of them; each file is one submission
    #[arg(value_name = "DECK", required = true)]
    submissions: Vec<PathBuf>,
    /// Write a row for each submission; with no FILE, in place of the usual output
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = STANDARD_OUTPUT)]
    csv: Option<PathBuf>,
    /// Write all the results as JSON; with no FILE, in place of the usual output
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = STANDARD_OUTPUT)]
    json: Option<PathBuf>,
    /// Write Gradescope's results.json: to this .json file for one submission, else under this folder
    #[arg(long, value_name = "PATH")]
    gradescope: Option<PathBuf>,
}

impl Grading {
    pub fn run(&self) -> Result<(), Error> {
        let bytes = read_text_file(&self.assignment)?;
        let assignment = Assignment::parse(&self.assignment, &bytes)?;
        let outputs = [&self.csv, &self.json, &self.gradescope]
            .into_iter()
            .flatten();
        let own_files = Vec::from_iter(outputs.chain([&self.assignment]).cloned());
        let paths = submission::find(&self.submissions, &own_files)?;
        self.check_destinations(paths.len())?;
        let results = Results::new(&assignment, mark_all(&assignment, &paths)?);
        self.write(&results)
    }

    fn check_destinations(&self, submissions: usize) -> Result<(), Error> {
        if is_standard_output(&self.csv) && is_standard_output(&self.json) {
            return Err(Error::new(
                "give --csv or --json a file, since both cannot be printed",
            ));
        }
        for (path, form) in [(&self.csv, Form::Csv), (&self.json, Form::Json)] {
            if let Some(path) = path.as_ref().filter(|_| !is_standard_output(path)) {
                check_replaceable(path, form)?;
            }
        }
        match &self.gradescope {
            Some(path) if is_json(path) && submissions > 1 => Err(Error::in_file(
                path,
                format!("this holds one submission, and there are {submissions}; name a folder"),
            )),
            Some(path) if !is_json(path) => host::create_folder(path),
            _ => Ok(()),
        }
    }

    fn write(&self, results: &Results) -> Result<(), Error> {
        let mut shown = None;
        let csv = self.csv.as_deref().map(|path| (path, results.csv()));
        let json = self.json.as_deref().map(|path| (path, results.json()));
        for (path, text) in csv.into_iter().chain(json) {
            match path == Path::new(STANDARD_OUTPUT) {
                true => shown = Some(text),
                false => host::replace(path, text.as_bytes())?,
            }
        }
        if let Some(path) = &self.gradescope {
            write_for_gradescope(path, &results.submissions)?;
        }
        print(shown.unwrap_or_else(|| results.text()))
    }
}

/// A flag that was given the name of a deck or a class list must not overwrite it.
fn check_replaceable(path: &Path, form: Form) -> Result<(), Error> {
    host::check_replaceable(path)?;
    if !path.exists() {
        return Ok(());
    }
    let old = read_text_file(path)?;
    if old.is_empty() || form.fits(&old) {
        return Ok(());
    }
    let problem = "the file holds no results of this kind, and is not overwritten; \
                   move it, or give another name";
    Err(Error::in_file(path, problem))
}

fn is_standard_output(path: &Option<PathBuf>) -> bool {
    path.as_deref() == Some(Path::new(STANDARD_OUTPUT))
}

fn is_json(path: &Path) -> bool {
    host::has_extension(path, &["json"])
}

/// In the order of `paths`, however the work was shared out.
fn mark_all(assignment: &Assignment, paths: &[PathBuf]) -> Result<Vec<Marks>, Error> {
    // The bar draws itself only on a terminal.
    let style =
        ProgressStyle::with_template("{bar:40} {pos} of {len} marked").map_err(Error::new)?;
    let bar = ProgressBar::new(paths.len() as u64).with_style(style);
    let mark = |path: &PathBuf| {
        let verdicts = Submission::read(path).map(|submission| {
            let cases = assignment.cases.par_iter();
            cases.map(|case| trial::run(case, &submission)).collect()
        });
        bar.inc(1);
        Marks::new(path, assignment, verdicts)
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .build();
    let marks = pool
        .map_err(Error::new)?
        .install(|| paths.par_iter().map(mark).collect());
    bar.finish_and_clear();
    Ok(marks)
}

/// A folder's name is made safe, since a student chose the name of the file.
fn write_for_gradescope(path: &Path, class: &[Marks]) -> Result<(), Error> {
    let mut taken = Vec::new();
    for marks in class {
        let mut file = path.to_owned();
        if !is_json(path) {
            let mut names =
                host::safe_names(&marks.submission, "").map(|name| name.replace('.', ""));
            let name = names
                .find(|name| !taken.contains(&name.to_lowercase()))
                .unwrap_or_default();
            taken.push(name.to_lowercase());
            file.extend([&name, "results.json"]);
        }
        file.parent().map_or(Ok(()), host::create_folder)?;
        check_replaceable(&file, Form::Gradescope)?;
        host::replace(&file, marks.gradescope().as_bytes())?;
    }
    Ok(())
}
