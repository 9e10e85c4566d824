//! Who may use a disk file, and the cards that change that (Handbook, "Disk Directory").

use simrun_b5500::Word;

use super::Pattern;
use crate::disk::{Access, Header};
use crate::glossary::{abort, message};
use crate::job::{Failure, Served};
use crate::name::{FileId, Name};
use crate::resources::{Resources, Task};
use crate::sheet::Sheet;

/// The words of a security file that stand for no user, and for the end of the list.
const NO_USER: Word = Word::new(0o14);
const END_OF_USERS: Word = Word::new(0o114);

/// With the numbers that SEARCH gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rights {
    None = 0,
    Read = 2,
    Write = 3,
    /// To remove, rename, replace and dump as well.
    Maintain = 7,
}

/// What a security file grants. It lists user codes, negative for reading only, and programs: two
/// words, with the rights in `[3:3]` of the first.
fn granted_by(list: &[Word], sheet: &Sheet) -> Rights {
    let mut words = list
        .iter()
        .copied()
        .take_while(|&word| word != END_OF_USERS);
    while let Some(word) = words.next() {
        let (name, level) = (Name::from_word(word), word.field(3, 3));
        let may_write = match level {
            0 if word != NO_USER && Some(name) == sheet.user => !word.is_negative(),
            0 => continue,
            _ => {
                let second = words.next().map(Name::from_word);
                if (name, second) != (sheet.program.prefix, Some(sheet.program.name)) {
                    continue;
                }
                level >= Rights::Write as u64
            }
        };
        return if may_write {
            Rights::Write
        } else {
            Rights::Read
        };
    }
    Rights::None
}

impl Resources {
    fn is_master_of(&self, header: &Header, sheet: &Sheet) -> bool {
        sheet
            .user
            .is_some_and(|user| Some(user) == header.user || user == self.privileged_user)
    }

    /// A name that is not in the directory is anyone's to take.
    pub fn rights(&self, id: FileId, sheet: &Sheet) -> Rights {
        let Some(header) = self.directory.get(id).map(|entry| &entry.header) else {
            return Rights::Maintain;
        };
        match header.access {
            _ if self.is_master_of(header, sheet) => Rights::Maintain,
            Access::Free => Rights::Maintain,
            Access::Public => Rights::Write,
            Access::Unlocked => Rights::Read,
            Access::Sole => Rights::None,
            Access::Private(list) => {
                granted_by(&self.file_contents(list).unwrap_or_default(), sheet)
            }
        }
    }

    /// Obeys a security card for each file that it names, and returns the refusals.
    pub(super) fn secure(
        &mut self,
        access: Access,
        patterns: &[Pattern],
        sheet: &Sheet,
    ) -> Vec<String> {
        let (found, mut refusals) = self.matching(patterns);
        for id in found {
            match self.secure_file(id, access, sheet) {
                Ok(()) if self.options.secmsg => _ = self.say(format!("{id} {access}")),
                Ok(()) => {}
                Err(why) => refusals.push(message!(SECURITY_MAINT_IGNORED, id, why)),
            }
        }
        refusals
    }

    fn secure_file(
        &mut self,
        id: FileId,
        access: Access,
        sheet: &Sheet,
    ) -> Result<(), &'static str> {
        let entry = self.directory.get(id).filter(|entry| entry.users == 0);
        let mut header = entry.ok_or("IN USE")?.header.clone();
        if !self.is_master_of(&header, sheet) {
            return Err("INVALID USER");
        }
        if let Access::Private(list) = access {
            let list_header = &self.directory.get(list).ok_or("NO SECURITY FILE")?.header;
            if list == id {
                return Err("SAME FILE");
            } else if !self.is_master_of(list_header, sheet) {
                return Err("INVALID USER");
            }
        }
        (header.access, header.user) = (access, header.user.or(sheet.user));
        let (directory, disk) = self.library();
        directory.enter(disk, id, header);
        Ok(())
    }

    /// Why a job may not do something with a file, in the user's terms.
    pub fn trespass(&self, id: FileId, deed: &str) -> String {
        let owner = self.directory.get(id).and_then(|entry| entry.header.user);
        let owner = owner.map_or("another user".into(), |owner| owner.to_string());
        format!(
            "{id} belongs to {owner}, and this job may not {deed} it; the owner can open it to others \
             with an UNLOCK, PUBLIC, USE or FREE card"
        )
    }
}

impl Task<'_> {
    pub fn require(&self, id: FileId, needed: Rights) -> Served {
        if self.mcp.rights(id, &self.job.sheet) >= needed {
            return Ok(());
        }
        let deed = match needed {
            Rights::Maintain => "replace or remove",
            Rights::Write => "write",
            _ => "open",
        };
        Err(Failure::new(abort!(INVALID_USER, id), self.mcp.trespass(id, deed)).into())
    }
}
