//! The library of disk files: REMOVE and CHANGE, and finding a program to execute.

use simrun_b5500::object::SEGMENT_WORDS;

use crate::disk::read_words;
use crate::name::{FileId, Name};
use crate::program::Executable;
use crate::resources::Resources;
use crate::sheet::Settings;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Maintenance {
    Remove(Vec<Pattern>),
    Change(Vec<(FileId, FileId)>),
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
        self.tell_of_library(format!("{id} REMOVED"));
    }

    fn is_idle_file(&self, id: FileId) -> bool {
        self.directory.get(id).is_some_and(|entry| entry.users == 0)
    }

    /// Does what it can, and returns the console's message about each name that it could not.
    pub fn maintain(&mut self, work: &Maintenance) -> Vec<String> {
        let mut refusals = Vec::new();
        match work {
            Maintenance::Remove(patterns) => {
                for pattern in patterns {
                    let found: Vec<_> = self
                        .directory
                        .ids()
                        .filter(|&id| pattern.matches(id))
                        .collect();
                    refusals.extend(
                        found
                            .is_empty()
                            .then(|| format!("{pattern} NOT IN DIRECTORY")),
                    );
                    for id in found {
                        match self.is_idle_file(id) {
                            true => self.remove_file(id),
                            false => refusals.push(format!("{id} LIBRARY MAINTENANCE IGNORED")),
                        }
                    }
                }
            }
            Maintenance::Change(pairs) => {
                for &(old, new) in pairs {
                    if self.directory.get(old).is_none() {
                        refusals.push(format!("{old} NOT IN DIRECTORY"));
                    } else if !self.is_idle_file(old) || self.directory.get(new).is_some() {
                        refusals.push(format!("{old} LIBRARY MAINTENANCE IGNORED"));
                    } else {
                        let (directory, disk) = self.library();
                        directory.rename(disk, old, new);
                        self.tell_of_library(format!("{old} CHANGED TO {new}"));
                    }
                }
            }
        }
        self.changed = true;
        refusals
    }

    /// A program and the settings that it was compiled with, or the console's and the user's words
    /// for why there is none.
    pub fn find_program(&self, id: FileId) -> Result<(Executable, Settings), (String, String)> {
        let Some(entry) = self.directory.get(id) else {
            let why = format!(
                "the disk has no program {id}; compile it with ?COMPILE {id} WITH ALGOL LIBRARY, \
                 in this run or in one with the same --disk"
            );
            return Err((format!("{id} NOT IN DIRECTORY"), why));
        };
        let disk = &self.machine.units.disk.disk;
        let rows = entry.header.extents();
        let file: Vec<_> = rows
            .flat_map(|row| read_words(disk, row.start, 0, row.count() * SEGMENT_WORDS))
            .collect();
        let executable = Executable::new(file.clone(), Vec::new(), Vec::new());
        let not_code = || {
            (
                format!("{id} NOT EXECUTABLE CODE"),
                format!("{id} is a data file, not a program"),
            )
        };
        Ok((executable.ok_or_else(not_code)?, Settings::stored(&file)))
    }
}
