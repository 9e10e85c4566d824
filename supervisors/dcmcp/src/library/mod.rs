//! The library of disk files: its maintenance, its tapes, its security and its programs.

mod dump;
mod load;
mod programs;
mod security;
mod tape;

use std::collections::BTreeSet;
use std::ops::Range;

use simrun_b5500::Word;
use simrun_b5500::object::SEGMENT_WORDS;
use simrun_supervisor::{Diagnostic, Severity};

pub use programs::LOG_PRINTER;
pub use security::Rights;
pub use tape::{Librarian, TapeCard, Verb};

use crate::cards::{deck_number, point_at};
use crate::disk::{Access, Header, read_words};
use crate::glossary::{abort, message};
use crate::log::LOG;
use crate::name::{FileId, Name};
use crate::resources::Resources;
use crate::sheet::Sheet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Maintenance {
    /// Done at once.
    Directory(Change),
    /// Done by a job in the mix.
    Tape(TapeCard),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Remove(Vec<Pattern>),
    Rename(Vec<(FileId, FileId)>),
    Secure(Access, Vec<Pattern>),
}

fn is_system_file(id: FileId) -> bool {
    id == *LOG || id.prefix == Name::new("PBD") || deck_number(id).is_some()
}

/// Two names, where `None` is the `=` that stands for any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub prefix: Option<Name>,
    pub name: Option<Name>,
}

impl Pattern {
    pub fn matches(self, id: FileId) -> bool {
        self.prefix.is_none_or(|prefix| prefix == id.prefix)
            && self.name.is_none_or(|name| name == id.name)
    }
}

impl std::fmt::Display for Pattern {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [prefix, name] =
            [self.prefix, self.name].map(|name| name.map_or("=".into(), |name| name.to_string()));
        write!(f, "{prefix}/{name}")
    }
}

impl Resources {
    fn tell_of_library(&mut self, message: String) {
        if self.options.libmsg {
            self.say(message);
        }
    }

    pub fn remove_file(&mut self, id: FileId) {
        let (directory, disk) = self.library();
        directory.remove(disk, id);
        self.tell_of_library(message!(REMOVED, id));
    }

    pub fn is_idle_file(&self, id: FileId) -> bool {
        self.directory.get(id).is_some_and(|entry| entry.users == 0)
    }

    /// Whether a file has gone unused for as many days as its save factor.
    pub fn has_expired(&self, id: FileId) -> bool {
        let header = self.directory.get(id).map(|entry| &entry.header);
        header.is_some_and(|header| {
            self.calendar.days_since(header.accessed) >= header.save_days.into()
        })
    }

    pub fn note_access(&mut self, id: FileId) {
        let (accessed, (directory, disk)) = (self.calendar.julian(), self.library());
        let stale = directory
            .get(id)
            .filter(|entry| entry.header.accessed != accessed);
        if let Some(header) = stale.map(|entry| entry.header.clone()) {
            directory.enter(disk, id, Header { accessed, ..header });
        }
    }

    /// All the words of a file's rows.
    pub fn file_contents(&self, id: FileId) -> Option<Vec<Word>> {
        let (disk, rows) = (
            &self.machine.units.disk.disk,
            self.directory.get(id)?.header.extents(),
        );
        Some(
            rows.flat_map(|row| read_words(disk, row.start, 0, row.count() * SEGMENT_WORDS))
                .collect(),
        )
    }

    /// Enters a new file of one row, and gives that row; `None` if there is no room.
    pub fn store_file(&mut self, id: FileId, header: Header, words: &[Word]) -> Option<Range<u64>> {
        let (directory, disk) = self.library();
        directory.store(disk, id, header, words)
    }

    /// The files that patterns name, and the console's message about each that names none. The
    /// MCP's own files count only where their first name is given.
    fn matching(&self, patterns: &[Pattern]) -> (Vec<FileId>, Vec<String>) {
        let (mut files, mut refusals, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
        for pattern in patterns {
            let is_named = |&id: &FileId| {
                pattern.matches(id) && (pattern.prefix.is_some() || !is_system_file(id))
            };
            let found: Vec<_> = self.directory.ids().filter(is_named).collect();
            if found.is_empty() {
                refusals.push(abort!(PATTERN_NOT_IN_DIRECTORY, pattern));
            }
            files.extend(found.into_iter().filter(|&id| seen.insert(id)));
        }
        (files, refusals)
    }

    /// The console's message if a file is in use, or is not the job's to maintain.
    fn refusal(&self, id: FileId, sheet: &Sheet) -> Option<String> {
        if self.directory.get(id)?.users > 0 {
            return Some(message!(LIBRARY_MAINTENANCE_IGNORED, id));
        }
        (self.rights(id, sheet) < Rights::Maintain)
            .then(|| message!(MAINTENANCE_BY_INVALID_USER, id))
    }

    fn report_refusals(&mut self, sheet: &Sheet, refusals: Vec<String>) {
        for refusal in refusals {
            self.say(&refusal);
            let warning =
                Diagnostic::new(Severity::Warning, format!("nothing was done: {refusal}"));
            self.journal
                .diagnose(sheet.job, point_at(warning, &sheet.card));
        }
    }

    /// Does what it can, and tells of each name that it could not.
    pub fn maintain(&mut self, change: &Change, sheet: &Sheet) {
        let refusals = match change {
            Change::Remove(patterns) => self.remove_files(patterns, sheet),
            Change::Rename(pairs) => {
                let results = pairs
                    .iter()
                    .map(|&(old, new)| self.rename_file(old, new, sheet));
                results.filter_map(Result::err).collect()
            }
            Change::Secure(access, patterns) => self.secure(*access, patterns, sheet),
        };
        self.report_refusals(sheet, refusals);
    }

    fn remove_files(&mut self, patterns: &[Pattern], sheet: &Sheet) -> Vec<String> {
        let (found, mut refusals) = self.matching(patterns);
        for id in found {
            match self.refusal(id, sheet) {
                None => self.remove_file(id),
                Some(refusal) => refusals.push(refusal),
            }
        }
        refusals
    }

    fn rename_file(&mut self, old: FileId, new: FileId, sheet: &Sheet) -> Result<(), String> {
        if self.directory.get(old).is_none() {
            return Err(abort!(OLD_NOT_IN_DIRECTORY, old));
        } else if let Some(refusal) = self.refusal(old, sheet) {
            return Err(refusal);
        } else if self.directory.get(new).is_some() {
            return Err(message!(RENAMING_IGNORED, old));
        }
        let (directory, disk) = self.library();
        directory.rename(disk, old, new);
        self.tell_of_library(message!(CHANGED_TO, old, new));
        Ok(())
    }
}
