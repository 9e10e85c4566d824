//! Keeps two runs from changing one image, since the later would undo the earlier's work.
//!
//! The lock is the operating system's, on a file beside the image, so it ends with its process.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::host;
use crate::Error;
use crate::options::Options;

#[derive(Debug)]
pub struct Lock {
    path: PathBuf,
    file: File,
}

/// Locks the disk and the tapes that a run may write.
pub fn lock_media(options: &Options) -> Result<Vec<Lock>, Error> {
    let tapes = options.tapes.iter().filter(|tape| tape.ring);
    let mut locks: Vec<Lock> = Vec::new();
    for image in tapes.map(|tape| &tape.path).chain(&options.disk) {
        if let Some(folder) = options.out.as_ref().filter(|out| image.starts_with(out)) {
            host::create_folder(folder)?;
        }
        // A file that is named twice has its own error, later.
        if locks.iter().all(|lock| lock.path != lock_path(image)) {
            locks.push(Lock::take(image)?);
        }
    }
    Ok(locks)
}

fn lock_path(image: &Path) -> PathBuf {
    let image = host::resolve(image);
    let name = image.file_name().unwrap_or_default().to_string_lossy();
    image.with_file_name(format!(".{name}.simrun-lock"))
}

impl Lock {
    pub fn take(image: &Path) -> Result<Self, Error> {
        host::check_replaceable(image)?;
        let path = lock_path(image);
        loop {
            let opened = File::options().append(true).create(true).open(&path);
            let file = opened.map_err(|error| Error::io("lock", image, &error))?;
            // Any other failure means that the file system has no locks, which need not stop a run.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                let problem = "another simrun is using this file; let it end, or work on a copy";
                return Err(Error::in_file(image, problem));
            }
            // The last holder may have removed the file after it was opened here.
            if is_named(&file, &path) {
                return Ok(Self { path, file });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let is_empty = self.file.metadata().is_ok_and(|file| file.len() == 0);
        if cfg!(unix) && is_empty {
            _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(unix)]
fn is_named(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let number = |found: std::io::Result<fs::Metadata>| found.ok().map(|file| file.ino());
    number(file.metadata()) == number(fs::metadata(path))
}

/// Elsewhere the file is never removed.
#[cfg(not(unix))]
fn is_named(_: &File, _: &Path) -> bool {
    true
}
