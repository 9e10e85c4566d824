//! The permanent file catalog (chapter 13): a tree of catalogs and files, with passwords and permits.

mod filing;
mod image;
mod path;

use std::collections::BTreeMap;
use std::ops::BitOr;

use serde::{Deserialize, Serialize};

pub use self::filing::FILING;
pub use self::image::RESERVED_LINKS;
pub use self::path::{LONGEST_NAME, Path};
use crate::files::mass::{Access, MassFile, Store};
use crate::reason::{Failure, delete};

/// As many as the reserved links hold at their longest.
const MOST_ENTRIES: usize = 1_000;
pub const STANDARD_MOST_LINKS: usize = 100;
pub const MOST_NAMED_USERS: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Permits(u8);

impl Permits {
    pub const READ: Self = Self(1);
    pub const WRITE: Self = Self(2);
    pub const APPEND: Self = Self(4);
    pub const EXECUTE: Self = Self(8);
    const LETTERS: [(&str, Self); 4] = [
        ("R", Self::READ),
        ("W", Self::WRITE),
        ("A", Self::APPEND),
        ("E", Self::EXECUTE),
    ];

    pub fn of_letter(letter: &str) -> Option<Self> {
        let letter = if letter == "X" { "E" } else { letter };
        Self::LETTERS
            .iter()
            .find(|entry| entry.0 == letter)
            .map(|entry| entry.1)
    }

    pub fn letters(self) -> String {
        let held = Self::LETTERS.iter().filter(|entry| self.includes(entry.1));
        held.map(|entry| entry.0).collect()
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn may_change(self) -> bool {
        self.includes(Self::WRITE) || self.includes(Self::APPEND)
    }
}

impl BitOr for Permits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Entry {
    pub creator: String,
    pub password: String,
    /// What anyone may do, and what named users may do besides.
    pub general: Permits,
    pub specific: BTreeMap<String, Permits>,
    /// `None` for a catalog.
    pub space: Option<Space>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Space {
    pub links: Vec<usize>,
    pub most_links: usize,
    pub is_random: bool,
}

/// The numbers of appendix B.
#[derive(Clone, Copy)]
pub enum Denial {
    UnknownMaster = 1,
    Permission = 2,
    Description = 3,
    Password = 14,
}

impl Denial {
    pub fn because(self, explanation: String) -> Failure {
        let mut failure = delete::PERMANENT_FILE.because(explanation);
        failure.text += &format!(" #{:02}", self as u8);
        failure
    }
}

/// By full name, such as `SMITH/PAYROLL/MASTER`.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    entries: BTreeMap<String, Entry>,
    /// The files that activities have open, and for what.
    in_use: Vec<(String, Permits)>,
}

impl Catalog {
    /// Follows a path, checking each password, and gathers what `user` may do at its end.
    /// `None` for the permits means that the user created it, or a catalog above it.
    fn walk(&self, path: &Path, user: &str) -> Result<(&Entry, Option<Permits>), Failure> {
        let mut permits = Some(Permits::default());
        let mut found = None;
        for (name, password) in path.levels() {
            let Some(entry) = self.entries.get(&name) else {
                let denial = if found.is_none() {
                    Denial::UnknownMaster
                } else {
                    Denial::Description
                };
                return Err(denial.because(format!(
                    "{name} is not in the catalog; $ FILSYS creates it, and --disk FILE keeps it between runs"
                )));
            };
            if entry.password != password {
                return Err(
                    Denial::Password.because(format!("the password of {name} is wrong or missing"))
                );
            }
            let granted = entry.general | entry.specific.get(user).copied().unwrap_or_default();
            permits = permits
                .filter(|_| entry.creator != user)
                .map(|above| above | granted);
            found = Some(entry);
        }
        let entry =
            found.ok_or_else(|| Denial::Description.because("the name is empty".to_owned()))?;
        Ok((entry, permits))
    }

    pub fn open(&self, path: &Path, user: &str, wanted: Permits) -> Result<MassFile, Failure> {
        let (entry, permits) = self.walk(path, user)?;
        let Some(space) = &entry.space else {
            return Err(Denial::Description.because(format!("{path} is a catalog, not a file")));
        };
        if permits.is_some_and(|permits| !permits.includes(wanted)) {
            let wanted = wanted.letters();
            return Err(Denial::Permission.because(format!(
                "the user {user} of the $ IDENT card is not permitted {wanted} on {path}"
            )));
        }
        let mut file = MassFile::new(Store::Disc, space.links.clone(), space.is_random);
        file.access = Some(Access {
            name: path.to_string(),
            permits: wanted,
            most_links: space.most_links,
            first_writable_block: 0,
        });
        Ok(file)
    }

    /// An entry that `user` may modify, purge or add to.
    pub fn owned(&self, path: &Path, user: &str) -> Result<&Entry, Failure> {
        match self.walk(path, user)? {
            (entry, None) => Ok(entry),
            _ => {
                Err(Denial::Permission
                    .because(format!("{path} does not belong to the user {user}")))
            }
        }
    }

    pub fn check_vacancy(&self, path: &Path, user: &str) -> Result<(), Failure> {
        if let Some(parent) = path.parent()
            && self.owned(&parent, user)?.space.is_some()
        {
            return Err(Denial::Description.because(format!("{parent} is a file, not a catalog")));
        }
        if self.entries.contains_key(&path.to_string()) {
            return Err(Denial::Description.because(format!("{path} is already in the catalog")));
        }
        if self.entries.len() == MOST_ENTRIES {
            return Err(Denial::Description.because("the catalog is full".to_owned()));
        }
        Ok(())
    }

    pub fn attach(&mut self, access: &Access) {
        self.in_use.push((access.name.clone(), access.permits));
    }

    pub fn detach(&mut self, access: &Access) {
        let own = (access.name.clone(), access.permits);
        if let Some(index) = self.in_use.iter().position(|open| *open == own) {
            self.in_use.remove(index);
        }
    }

    /// Whether a file at or beneath the path is open.
    pub fn is_busy(&self, path: &Path) -> bool {
        self.in_use.iter().any(|(name, _)| path.contains(name))
    }

    /// Readers may share a file, but a writer has it alone.
    pub fn can_share(&self, path: &Path, wanted: Permits) -> bool {
        let mut open = self.in_use.iter().filter(|(name, _)| path.contains(name));
        open.all(|(_, held)| !held.may_change() && !wanted.may_change())
    }

    pub fn enter(&mut self, name: String, entry: Entry) {
        self.entries.insert(name, entry);
    }

    pub fn remove(&mut self, name: &str) -> Option<Entry> {
        self.entries.remove(name)
    }

    pub fn set_links(&mut self, name: &str, links: &[usize]) {
        if let Some(space) = self
            .entries
            .get_mut(name)
            .and_then(|entry| entry.space.as_mut())
        {
            space.links = links.to_vec();
        }
    }

    /// An entry and all that lies beneath it.
    pub fn subtree(&self, path: &Path) -> Vec<(String, Entry)> {
        let within = self.entries.iter().filter(|(name, _)| path.contains(name));
        within
            .map(|(name, entry)| (name.clone(), entry.clone()))
            .collect()
    }

    pub fn links(&self) -> impl Iterator<Item = usize> {
        let spaces = self
            .entries
            .values()
            .filter_map(|entry| entry.space.as_ref());
        spaces.flat_map(|space| space.links.iter().copied())
    }
}
