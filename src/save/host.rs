//! Host files: telling when two paths are one file, and replacing one whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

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
    let attempt = |target: &Path| {
        let mut file = temporary_beside(target)?;
        if let Ok(existing) = fs::metadata(target) {
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|e| e.error)
    };
    attempt(&resolve(path)).map_err(|error| Error::io("write", path, &error))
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
