//! The disk directory: PD, EX, CI and XI.

use super::{Answer, file_id, line, lines_or};
use crate::glossary::{abort, message, verb};
use crate::library::Pattern;
use crate::name::Name;
use crate::system::Dcmcp;

/// `a/b`, where either name may be `=` or left out.
fn pattern(text: &str) -> Pattern {
    let (prefix, name) = text.split_once('/').unwrap_or((text, "="));
    let [prefix, name] = [prefix, name].map(|name| match name.trim() {
        "" | "=" => None,
        name => Some(Name::new(name.trim_matches('"'))),
    });
    Pattern { prefix, name }
}

impl Dcmcp {
    pub(super) fn directory_message(&self, verb: &str, rest: &str) -> Answer {
        let (directory, pattern) = (&self.mcp.directory, pattern(rest));
        let found = directory.ids().filter(|&id| pattern.matches(id));
        let if_none = message!(NULL_FILES, verb, pattern);
        match verb {
            verb!(PD) => lines_or(found.map(|id| id.to_string()), &if_none),
            verb!(EX) => {
                let expired = found.filter(|&id| self.mcp.has_expired(id));
                lines_or(expired.map(|id| message!(EXPIRED, id)), &if_none)
            }
            _ => {
                let id = file_id(rest)?;
                line(match directory.get(id) {
                    Some(_) => message!(IGNORED_INTRINSICS_BUILT, verb, id),
                    None => abort!(NOT_IN_DIRECTORY, id),
                })
            }
        }
    }
}
