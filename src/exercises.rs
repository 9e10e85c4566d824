//! The lab exercises that are built into the binary: a folder each, under `decks/labs`.

use std::path::Path;

use include_dir::{Dir, File};

use crate::Error;
use crate::command::{print, print_table};
use crate::examples::DECKS;
use crate::save::host;

pub const FOLDER: &str = "labs";

/// Whether a name given to `simrun examples` is that of the exercises, or of one.
pub fn is_meant(name: &str) -> bool {
    Path::new(name).starts_with(FOLDER)
}

/// Lists or exports all the exercises; or exports one, or prints its handout.
pub fn show(name: &str, export: Option<&Path>, with_solutions: bool) -> Result<(), Error> {
    let mut labs = all();
    labs.retain(|lab| lab.path().starts_with(name));
    match (&labs[..], export) {
        ([], _) => Err(Error::new(format!(
            "there is no exercise called {name:?}; `simrun examples {FOLDER}` lists them"
        ))),
        (_, Some(folder)) => (labs.iter()).try_for_each(|lab| write(lab, folder, with_solutions)),
        ([lab], None) => print(handout(lab)),
        (_, None) => print_table(
            labs.iter()
                .map(|lab| [lab.path().display().to_string(), title(lab)]),
        ),
    }
}

/// Each starter that is a whole deck, with its exercise's name and title, in the order of the course.
pub fn starters() -> impl Iterator<Item = (String, String, &'static File<'static>)> {
    all().into_iter().filter_map(|lab| {
        let starter = lab.get_file(lab.path().join("starter.cards"))?;
        Some((lab.path().display().to_string(), title(lab), starter))
    })
}

fn all() -> Vec<&'static Dir<'static>> {
    let mut labs = Vec::from_iter(DECKS.get_dir(FOLDER).into_iter().flat_map(Dir::dirs));
    labs.sort_by_key(|lab| title(lab));
    labs
}

fn handout<'a>(lab: &Dir<'a>) -> &'a str {
    let file = lab.get_file(lab.path().join("handout.md"));
    file.and_then(|file| str::from_utf8(file.contents()).ok())
        .unwrap_or_default()
}

/// It begins with the exercise's number.
fn title(lab: &Dir) -> String {
    let heading = handout(lab).lines().next().unwrap_or_default();
    heading.trim_start_matches("# ").to_owned()
}

/// A copy that the user has changed is left alone.
fn write(lab: &Dir, folder: &Path, with_solutions: bool) -> Result<(), Error> {
    let is_solution = |file: &File| {
        file.path()
            .file_stem()
            .is_some_and(|stem| stem == "solution")
    };
    host::create_folder(&folder.join(lab.path()))?;
    let mut files = lab
        .files()
        .filter(|file| with_solutions || !is_solution(file));
    files.try_for_each(|file| host::create(&folder.join(file.path()), file.contents()))
}
