//! Breakout and restart (Handbook, "The Breakout Process").
//!
//! A break file is the program's code file with the job's state behind it. Executing it puts that
//! state back and serves the same BREAK again, which this time reopens the files.

use simrun_b5500::character::encode;
use simrun_b5500::object::{FaultKind, SEGMENT_WORDS};
use simrun_b5500::{Interrupt, Word};
use simrun_supervisor::{Diagnostic, Severity};

use super::{Declaration, Declared, Executable, Process, Run};
use crate::glossary::{abort, message};
use crate::job::{Failure, Served};
use crate::name::{FileId, Name};
use crate::saved::{Saved, saved_as, saved_fields};
use crate::storage::Image;

/// The word of segment zero that gives the segment at which the state begins.
const STATE_WORD: usize = 29;
/// The first word of the state, which names its layout.
const LAYOUT: &str = "BREAK001";
const BREAK_NUMBERS: u8 = 100;
const SAVE_DAYS: u32 = 63;

saved_fields!(Process { breaks, declarations, own_arrays, tanks; ..Process::default() });
saved_fields!(Declaration { depth, cell, what });
saved_as!(
    Declared,
    (bool, Option<u64>),
    |what| match what {
        Declared::Fault(kind) => (false, Some(kind.number().into())),
        other => (*other == Declared::File, None),
    },
    |what| match what {
        (_, Some(kind)) => FaultKind::from_number(kind).map(Declared::Fault),
        (true, None) => Some(Declared::File),
        (false, None) => Some(Declared::Array),
    }
);

fn layout_word() -> Word {
    Word::from_characters(&encode(LAYOUT))
}

fn check_word(words: &[Word]) -> Word {
    let add = |sum: u64, word: &Word| sum.wrapping_mul(31).wrapping_add(word.bits());
    Word::new(words.iter().fold(0, add) & Word::MAX_INTEGER)
}

impl Executable {
    /// The code file, and the state behind it if this is a break file.
    fn parts(&self) -> (&[Word], Option<&[Word]>) {
        let file = self.file();
        let start = file[STATE_WORD].mantissa() as usize * SEGMENT_WORDS;
        match file.split_at_checked(start) {
            Some((code, [first, state @ ..])) if start > 0 && *first == layout_word() => {
                (code, Some(state))
            }
            _ => (file, None),
        }
    }

    pub fn is_break_file(&self) -> bool {
        self.parts().1.is_some()
    }

    fn saved_state(&self) -> Option<(Image, Process)> {
        let (state, check): (Vec<Word>, Word) = Saved::restore(&mut self.parts().1?.iter())?;
        Saved::restore(&mut state.iter()).filter(|_| check == check_word(&state))
    }
}

impl Run<'_> {
    pub(super) fn break_out(&mut self) -> Served {
        if self.process.is_restarting {
            return self.reopen_files();
        }
        if let Some((what, why)) = self.obstacle() {
            self.task
                .mcp
                .say(message!(CAN_T_BREAK, what, self.task.job.specifier()));
            self.task.diagnose(Diagnostic::new(
                Severity::Warning,
                format!("a BREAK was ignored: {why}"),
            ));
            return Ok(());
        }
        for tank in self.process.tanks.values_mut() {
            tank.file.prepare_for_break(&mut self.task, SAVE_DAYS)?;
        }
        let name = Name::new(&format!("BREAK{:02}", self.process.breaks));
        let id = FileId {
            name,
            ..self.task.job.sheet.program
        };
        let after = Process {
            breaks: (self.process.breaks + 1) % BREAK_NUMBERS,
            ..self.process.clone()
        };
        let breaks = after.breaks;
        self.task
            .store_code_file(id, &self.break_file(after), SAVE_DAYS)?;
        self.process.breaks = breaks;
        self.task.mcp.loose_lines += 1;
        self.task
            .mcp
            .say(message!(BUILT, self.task.job.ranked(), name));
        Ok(())
    }

    /// What prevents a break, in the console's words and the user's.
    fn obstacle(&self) -> Option<(String, String)> {
        if !self.process.transfers.is_empty() {
            return Some((
                "IN AN I/O LIST".into(),
                "a READ or WRITE is under way".into(),
            ));
        }
        let mut files = self.process.tanks.values().map(|tank| &tank.file);
        let file = files.find(|file| file.prevents_break())?;
        let why = format!(
            "file {} is open on a unit that cannot be repositioned; CLOSE it first",
            file.internal_name
        );
        Some((file.label.id.to_string(), why))
    }

    fn break_file(&self, process: Process) -> Vec<Word> {
        let mut file = self.task.space().executable.parts().0.to_vec();
        self.task.job.sheet.settings.store(&mut file);
        file[STATE_WORD] = Word::new((file.len() / SEGMENT_WORDS) as u64);
        let mut state = Vec::new();
        (self.task.image(), process).save(&mut state);
        let check = check_word(&state);
        (layout_word(), (state, check)).save(&mut file);
        file.resize(file.len().next_multiple_of(SEGMENT_WORDS), Word::ZERO);
        file
    }

    pub(super) fn restart(&mut self, executable: &Executable) -> Served {
        let damaged = || Failure::new(abort!(DAMAGED_CODE), "the break file is damaged");
        let (image, process) = executable.saved_state().ok_or_else(damaged)?;
        self.task.replace_core(executable, &image)?;
        *self.process = Process {
            pending: Some(Interrupt::Communicate),
            is_restarting: true,
            ..process
        };
        self.task
            .await_disk(0, (executable.file().len() / SEGMENT_WORDS) as u64);
        self.task
            .mcp
            .say(message!(RESTARTED, self.task.job.ranked()));
        Ok(())
    }

    fn reopen_files(&mut self) -> Served {
        for tank in self.process.tanks.values_mut() {
            tank.file.reopen(&mut self.task)?;
        }
        self.process.is_restarting = false;
        Ok(())
    }
}
