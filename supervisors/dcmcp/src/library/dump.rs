//! DUMP and UNLOAD: writing a library tape.

use std::collections::VecDeque;
use std::ops::Range;

use simrun_b5500::Word;
use simrun_b5500::io::Unit;
use simrun_b5500::object::{Disposition, SEGMENT_WORDS};

use super::tape::{self, BLOCK_SEGMENTS, END_OF_NAMES, MOST_FILES, NAMES_PER_BLOCK};
use super::{Pattern, Rights};
use crate::disk::read_words;
use crate::files::{File, Motion};
use crate::glossary::{abort, message};
use crate::job::{Failure, Served};
use crate::name::{FileId, Name};
use crate::resources::Task;

#[derive(Clone, Debug)]
enum Step {
    Words(Vec<Word>),
    Segments(Range<u64>),
    /// The end of a tape file, and the disk file that it holds unless it is the tape's directory.
    Close(Option<FileId>),
}

#[derive(Clone, Debug)]
pub struct Dump {
    tape: File,
    /// The files are removed once the whole tape is written.
    unloads: bool,
    /// They count as in use until the job ends.
    files: Vec<FileId>,
    steps: VecDeque<Step>,
    files_written: usize,
}

/// The files that the patterns name and the job may dump.
fn choose(task: &mut Task, patterns: &[Pattern]) -> Vec<FileId> {
    let (mut files, mut refusals) = task.mcp.matching(patterns);
    files.retain(|&id| {
        let refusal = task.mcp.refusal(id, &task.job.sheet);
        let is_allowed = refusal.is_none();
        refusals.extend(refusal);
        is_allowed
    });
    let excess = files.split_off(files.len().min(MOST_FILES));
    refusals.extend(excess.iter().map(|id| message!(LIBRARY_TAPE_FULL, id)));
    task.mcp.report_refusals(&task.job.sheet, refusals);
    files
}

impl Dump {
    pub fn new(name: Name, unloads: bool) -> Self {
        Self {
            tape: tape::file(name),
            unloads,
            files: Vec::new(),
            steps: VecDeque::new(),
            files_written: 0,
        }
    }

    fn plan(&mut self, task: &mut Task, patterns: &[Pattern]) -> Served {
        self.files = choose(task, patterns);
        if self.files.is_empty() {
            let message = abort!(NULL_LIBRARY, self.tape.label.id.prefix);
            return Err(
                Failure::new(message, "the disk has no file that this card can dump").into(),
            );
        }
        for ids in self.files.chunks(NAMES_PER_BLOCK) {
            let names = ids
                .iter()
                .flat_map(|id| [id.prefix.to_word(), id.name.to_word()]);
            self.steps
                .push_back(Step::Words(names.chain([END_OF_NAMES]).collect()));
        }
        self.steps.push_back(Step::Close(None));
        for &id in &self.files {
            let entry = task.mcp.directory.get_mut(id).expect("it was just found");
            entry.users += 1;
            self.steps
                .push_back(Step::Words(entry.header.to_tape_words()));
            for row in entry.header.extents() {
                let starts = row.clone().step_by(BLOCK_SEGMENTS as usize);
                self.steps.extend(
                    starts.map(|start| Step::Segments(start..row.end.min(start + BLOCK_SEGMENTS))),
                );
            }
            self.steps.push_back(Step::Close(Some(id)));
        }
        Ok(())
    }

    /// Writes one block or ends one file, and says whether the tape is finished.
    pub fn step(&mut self, task: &mut Task, patterns: &[Pattern]) -> Served<bool> {
        if self.files.is_empty() {
            self.plan(task, patterns)?;
        }
        match self.steps.front().cloned() {
            None => return self.finish(task).map(|()| true),
            Some(Step::Words(words)) => self.write(task, &words)?,
            Some(Step::Segments(run)) => {
                let (disk, segments) = (&task.mcp.machine.units.disk.disk, run.end - run.start);
                let words = read_words(disk, run.start, 0, segments as usize * SEGMENT_WORDS);
                self.write(task, &words)?;
                task.await_disk(run.start, segments);
            }
            Some(Step::Close(id)) => {
                self.tape.close(task, Disposition::CloseInPlace)?;
                self.check(task)?;
                self.files_written += 1;
                self.tape.label.id.name = tape::file_name(self.files_written);
                if let Some(id) = id {
                    task.mcp.tell_of_library(message!(DUMPED, id));
                }
            }
        }
        self.steps.pop_front();
        Ok(false)
    }

    fn write(&mut self, task: &mut Task, words: &[Word]) -> Served {
        let had_room = self.tape.write(task, words, Motion::SINGLE)?;
        if had_room {
            self.check(task)
        } else {
            self.abort()
        }
    }

    fn check(&self, task: &mut Task) -> Served {
        let is_spoiled = |unit| task.mcp.tape_unit(unit).is_spoiled;
        if self.tape.tape_unit().is_some_and(is_spoiled) {
            self.abort()
        } else {
            Ok(())
        }
    }

    fn abort(&self) -> Served {
        let unit = Unit::Tape(self.tape.tape_unit().unwrap_or_default());
        let why = "the tape could not be written, and the files stay on disk";
        Err(Failure::new(abort!(DUMP_ABORTED, unit), why).into())
    }

    fn finish(&mut self, task: &mut Task) -> Served {
        let name = self.tape.label.id.prefix;
        self.tape.lock_library_tape(task, name);
        let files = self.files.clone();
        self.abandon(task);
        for id in files.into_iter().filter(|_| self.unloads) {
            if task.mcp.is_idle_file(id) && task.mcp.rights(id, &task.job.sheet) == Rights::Maintain
            {
                task.mcp.remove_file(id);
            }
        }
        Ok(())
    }

    pub fn abandon(&mut self, task: &mut Task) {
        self.tape.abandon(task);
        for id in self.files.drain(..) {
            task.mcp.directory.let_go(id);
        }
    }
}
