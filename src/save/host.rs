//! Host files: their names, and writing one whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

const LONGEST_STEM: usize = 64;

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions
        .iter()
        .any(|known| own.eq_ignore_ascii_case(known))
}

/// File names for a reel or a disk file: its own, and then numbered ones. A deck may have chosen
/// the name, so it must not be able to choose a path.
pub fn safe_names(name: &str, extension: &str) -> impl Iterator<Item = String> {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut stem: String = words.join("-").chars().take(LONGEST_STEM).collect();
    let letters = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_windows_device = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"]
        .iter()
        .any(|device| device.eq_ignore_ascii_case(letters));
    if stem.is_empty() || is_windows_device {
        stem.insert_str(0, "reel");
    }
    (1..).map(move |number: u64| match number {
        1 => format!("{stem}.{extension}"),
        _ => format!("{stem}-{number}.{extension}"),
    })
}

/// Whether anything has the name, if only a link that leads nowhere.
pub fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

pub fn create_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|error| Error::io("create the folder", path, &error))
}

/// The one name of a file, which need not exist yet, with links followed.
pub fn resolve(path: &Path) -> PathBuf {
    path.canonicalize()
        .unwrap_or_else(|_| match (path.parent(), path.file_name()) {
            (Some(_), Some(name)) => resolve(folder_of(path)).join(name),
            _ => path.to_owned(),
        })
}

/// Finds out before the run whether [`replace`] could work after it.
pub fn check_replaceable(path: &Path) -> Result<(), Error> {
    match fs::metadata(path) {
        Ok(existing) if !existing.is_file() => Err(Error::in_file(path, "not a regular file")),
        Ok(existing) if existing.permissions().readonly() => {
            Err(Error::in_file(path, "the file is read-only"))
        }
        _ => temporary_beside(&resolve(path))
            .map(drop)
            .map_err(|error| Error::io("write", path, &error)),
    }
}

/// A kill or a full disk at any moment leaves the old contents or the new.
pub fn replace(path: &Path, contents: &[u8]) -> Result<(), Error> {
    let target = resolve(path);
    let attempt = || {
        let file = written_beside(&target, contents)?;
        file.persist(&target).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Error::io("write", path, &error))?;
    // The new name is not safe from a power cut until its folder is. Not every host can say so.
    _ = fs::File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes a file that is missing or empty. One that already has these contents is left as it is.
pub fn create(path: &Path, contents: &[u8]) -> Result<(), Error> {
    let length = fs::metadata(path).map_or(0, |file| file.len());
    if length == contents.len() as u64
        && path.is_file()
        && fs::read(path).is_ok_and(|old| old == contents)
    {
        return Ok(());
    }
    check_replaceable(path)?;
    if length > 0 {
        let problem = "the file exists, and is not overwritten; move it, or give another name";
        return Err(Error::in_file(path, problem));
    }
    replace(path, contents)
}

fn written_beside(target: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let file = temporary_beside(target)?;
    if let Ok(existing) = fs::metadata(target) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().write_all(contents)?;
    file.as_file().sync_all()?;
    Ok(file)
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    // Opened here so that it gets the user's usual permissions, not a temporary file's.
    let create = |path: &Path| fs::File::create_new(path);
    tempfile::Builder::new()
        .prefix(".simrun-")
        .make_in(folder_of(path), create)
}

fn folder_of(path: &Path) -> &Path {
    let named = path.parent().filter(|parent| *parent != Path::new(""));
    named.unwrap_or(Path::new("."))
}

#[test]
fn a_name_from_a_deck_cannot_leave_the_folder() {
    let first = |name| safe_names(name, "tap").next().unwrap();
    let names = ["PAY/ROLL", "../../x", "/", "NUL"].map(first);
    assert_eq!(names, ["PAY-ROLL.tap", "x.tap", "reel.tap", "reelNUL.tap"]);
}
