//! A file string: `CATALOG$PASSWORD/CATALOG/FILE$PASSWORD`.

use std::fmt;

pub const LONGEST_NAME: usize = 12;
const MOST_LEVELS: usize = 10;

/// Each level's name and password.
#[derive(Clone, Debug)]
pub struct Path(Vec<(String, String)>);

impl Path {
    pub fn read(text: &str) -> Option<Self> {
        let read_level = |level: &str| {
            let (name, password) = level.split_once('$').unwrap_or((level, ""));
            let fits = (1..=LONGEST_NAME).contains(&name.len()) && password.len() <= LONGEST_NAME;
            fits.then(|| (name.to_owned(), password.to_owned()))
        };
        let levels: Vec<_> = text.split('/').map(read_level).collect::<Option<_>>()?;
        (levels.len() <= MOST_LEVELS).then_some(Self(levels))
    }

    /// A file named alone, in the manner of GECOS-II, lies in the catalog PERM.
    pub fn under_perm_if_bare(mut self) -> Self {
        if self.0.len() == 1 {
            self.0.insert(0, ("PERM".to_owned(), String::new()));
        }
        self
    }

    /// The full name of each level, with the password given for it.
    pub fn levels(&self) -> impl Iterator<Item = (String, &str)> {
        (1..=self.0.len()).map(|depth| (full_name(&self.0[..depth]), &*self.0[depth - 1].1))
    }

    pub fn parent(&self) -> Option<Self> {
        let (_, above) = self.0.split_last()?;
        (!above.is_empty()).then(|| Self(above.to_vec()))
    }

    pub fn password(&self) -> &str {
        self.0.last().map_or("", |level| &level.1)
    }

    pub fn renamed(&self, name: &str) -> Option<Self> {
        let level = Self::read(name).filter(|path| path.0.len() == 1)?;
        let above = self.parent().map(|parent| parent.0).unwrap_or_default();
        Some(Self([above, level.0].concat()))
    }

    /// Whether a full name is this one, or lies beneath it.
    pub fn contains(&self, name: &str) -> bool {
        let rest = name.strip_prefix(&self.to_string());
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }
}

fn full_name(levels: &[(String, String)]) -> String {
    let names: Vec<_> = levels.iter().map(|level| &*level.0).collect();
    names.join("/")
}

/// Without the passwords.
impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&full_name(&self.0))
    }
}
