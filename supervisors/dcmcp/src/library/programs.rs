//! Finding the program of an EXECUTE card: in the directory, or among those that come with the MCP.

use std::sync::LazyLock;

use simrun_algol::{Heading, compile};
use simrun_b5500::character::encode;

use super::Rights;
use crate::cards::{LOADER, image, punched};
use crate::glossary::abort;
use crate::name::FileId;
use crate::program::Executable;
use crate::resources::Resources;
use crate::sheet::{Order, Settings, Sheet};

/// The console's and the user's words for why there is no program.
type Refusal = (String, String);

pub static LOG_PRINTER: LazyLock<FileId> = LazyLock::new(|| FileId::new("LOGOUT", "DISK"));

fn log_printer() -> Option<Executable> {
    let cards = include_str!("logout.alg").lines();
    let images: Vec<_> = cards.map(|card| image(&punched(&encode(card)))).collect();
    let code = compile(
        &images,
        &Heading {
            date_and_time: String::new(),
        },
    )
    .code?;
    Executable::new(code, Default::default())
}

fn built_in(id: FileId) -> Option<Order> {
    if id == *LOADER {
        return Some(Order::LoadDecks);
    }
    (id == *LOG_PRINTER).then(log_printer)?.map(Order::Run)
}

impl Resources {
    /// What a job is to do, and the settings that its program was compiled with.
    pub fn find_program(&mut self, sheet: &Sheet) -> Result<(Order, Settings), Refusal> {
        let id = sheet.program;
        let Some(file) = self.file_contents(id) else {
            let why = format!(
                "the disk has no program {id}; compile it with ?COMPILE {id} WITH ALGOL LIBRARY, \
                 in this run or in one with the same --disk"
            );
            let order = built_in(id).ok_or((abort!(NOT_IN_DIRECTORY, id), why))?;
            return Ok((order, Settings::default()));
        };
        if self.rights(id, sheet) == Rights::None {
            return Err((abort!(INVALID_USER_OF, id), self.trespass(id, "execute")));
        }
        let Some(executable) = Executable::new(file.clone(), self.compiled.map_of(&file)) else {
            return Err((
                abort!(NOT_EXECUTABLE_CODE, id),
                format!("{id} is a data file, not a program"),
            ));
        };
        self.note_access(id);
        Ok((Order::Run(executable), Settings::stored(&file)))
    }
}
