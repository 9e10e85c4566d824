//! Opening a file: finding it by its label, or finding a unit for it.

use simrun_b5500::io::Unit;
use simrun_supervisor::{Diagnostic, Severity};

use super::{Buffers, DiskFile, File, Kind, Medium, PrintFile, Routes, TapeFile, TapeStatus};
use crate::glossary::message;
use crate::job::{Reply, Served, Want};
use crate::resources::Task;

/// The processor time that the MCP spends on opening a file.
const OPEN_MICROS: u64 = 8_000;
const LONGEST_RECORD: u64 = 1023;

impl File {
    pub fn open_input(&mut self, task: &mut Task, backward: bool) -> Served {
        if self.is_open() || self.is_remote() {
            return Ok(());
        }
        let medium = match self.kind {
            Kind::Console | Kind::PaperTape => self.two_way_medium()?,
            kind if kind.is_disk() => self.open_disk(task, backward)?,
            _ => self.find_input(task, backward)?,
        };
        self.opened(task, medium, message!(IN));
        Ok(())
    }

    pub fn open_output(&mut self, task: &mut Task) -> Served {
        if self.is_open() || self.is_remote() {
            return Ok(());
        }
        // For a file that can only go to backup, the forms are asked for when it is printed.
        if self.needs_forms && Routes::of(self.kind).is_none_or(|routes| routes.printer) {
            let mounted = task
                .job
                .reply
                .take_if(|reply| *reply == Reply::FormsMounted);
            mounted.ok_or(Want::Forms(self.label.id))?;
            self.needs_forms = false;
        }
        let medium = match self.kind {
            Kind::Punch if task.mcp.punch_is_taken || task.mcp.saved_units.contains(&Unit::CPA) => {
                return Err(Want::Punch(self.label.id).into());
            }
            Kind::Punch => {
                task.mcp.punch_is_taken = true;
                Medium::Punch
            }
            Kind::Tape | Kind::UnlabelledTape => self.create_tape_file(task)?,
            kind if kind.is_printer() => self.open_print_file(task)?,
            kind if kind.is_disk() => self.open_disk(task, false)?,
            _ => self.two_way_medium()?,
        };
        self.opened(task, medium, message!(OUT));
        Ok(())
    }

    /// Gives a closed file that was declared without sizes those that the directory has.
    pub fn take_sizes(&mut self, task: &Task) -> Served {
        if self.layout.takes_sizes && self.kind.is_disk() && !self.is_open() {
            let entry = task.mcp.directory.get(self.label.id);
            let blocking = entry.ok_or(Want::DiskFile(self.label.id))?.header.blocking;
            if blocking.record_words > LONGEST_RECORD {
                return self.misuse("its records are longer than 1023 words");
            }
            self.layout.record_words = blocking.record_words as usize;
            self.layout.block_words = blocking.block_words as usize;
        }
        Ok(())
    }

    fn open_disk(&mut self, task: &mut Task, at_end: bool) -> Served<Medium> {
        self.take_sizes(task)?;
        Ok(Medium::Disk(DiskFile::open(task, self, at_end)?))
    }

    fn open_print_file(&mut self, task: &mut Task) -> Served<Medium> {
        if let Some(Reply::Output(routes)) = task.job.reply.take() {
            self.routes = Some(routes);
        }
        let routes = self
            .routes
            .or(Routes::of(self.kind))
            .unwrap_or(Routes::PRINTER);
        Ok(Medium::Print(PrintFile::open(
            task,
            self.label.id,
            routes,
            self.needs_forms,
        )?))
    }

    fn two_way_medium(&self) -> Served<Medium> {
        match self.kind {
            Kind::Console => Ok(Medium::Console),
            _ => self.misuse(
                "paper tape is not provided; a FILE card can give it another unit, such as PRINT",
            ),
        }
    }

    fn opened(&mut self, task: &mut Task, medium: Medium, direction: &str) {
        (self.medium, self.cards_read) = (Some(medium), 0);
        task.charge(OPEN_MICROS);
        self.buffers = Buffers(vec![task.now(); self.layout.buffers].into());
        task.job.usage.opened(self, self.unit());
        if let Some(unit) = self.unit_name().filter(|_| task.mcp.options.open) {
            self.announce(task, &unit, direction);
        }
    }

    fn find_input(&mut self, task: &mut Task, backward: bool) -> Served<Medium> {
        let job = task.job.sheet.job;
        let mut labelled = self.kind != Kind::UnlabelledTape && !self.follows_unlabelled;
        let mut named_unit = self.held_tape.map(Unit::Tape);
        match task.job.reply.take() {
            Some(Reply::Use {
                unit,
                labelled: said,
            }) => (named_unit, labelled) = (Some(unit), labelled && said),
            Some(Reply::NoMore) => return Ok(Medium::Absent),
            _ => {}
        }
        let mut decks = task.mcp.decks.available_to(job);
        let deck = decks.find(|(_, deck)| match named_unit {
            Some(unit) => unit == Unit::CRA,
            None => deck.label.satisfies(&self.label),
        });
        drop(decks);
        if let Some((deck, source)) = deck.map(|(id, deck)| (id, deck.source)) {
            task.mcp.decks.open(deck);
            return Ok(Medium::Cards(deck, source));
        }
        let tape = match named_unit {
            Some(Unit::Tape(unit)) => Some(unit).filter(|&unit| task.may_use_tape(unit)),
            _ => self.find_tape(task, labelled)?,
        };
        if let Some(unit) = tape {
            let labelled = labelled && task.mcp.tape_unit(unit).alias.is_none();
            return Ok(Medium::Tape(TapeFile::open(
                task, self, unit, labelled, backward,
            )));
        }
        if self.follows_unlabelled {
            return Err(Want::NextReel(self.label, self.internal_name.clone()).into());
        }
        if task.mcp.decks.unended == Some(job) {
            let (now, reader) = (task.now(), &mut task.mcp.machine.units.readers[0]);
            task.mcp.decks.set_aside(reader, now);
            return Err(Want::Cards.into());
        }
        Err(Want::Input(self.label, self.internal_name.clone()).into())
    }

    /// The job's own reel with the file's label, or else the only one.
    fn find_tape(&self, task: &Task, labelled: bool) -> Served<Option<u8>> {
        let units = task.tapes_labelled(&self.label, labelled);
        let is_own =
            |&&unit: &&u8| task.mcp.tapes.units[usize::from(unit)].status != TapeStatus::Free;
        match units.iter().find(is_own) {
            None if units.len() > 1 => {
                Err(Want::OneOfSeveral(self.label, self.internal_name.clone()).into())
            }
            own => Ok(own.or(units.first()).copied()),
        }
    }

    fn create_tape_file(&mut self, task: &mut Task) -> Served<Medium> {
        let unit = self.held_tape.or_else(|| task.tape_for_output(&self.label));
        let unit = unit.ok_or_else(|| Want::ScratchTape(self.label, self.internal_name.clone()))?;
        if !task.mcp.has_ring(unit) {
            return self.write_lock(task, unit);
        }
        self.warn_of_scratch_reel(task, unit);
        Ok(Medium::Tape(TapeFile::create(task, self, unit)))
    }

    /// A note for a file that was written to a scratch tape and never read, which is most often a
    /// listing whose declaration lacks a type.
    pub fn unseen_output(&self, task: &Task) -> Option<Diagnostic> {
        let Some(Medium::Tape(tape)) = &self.medium else {
            return None;
        };
        let name = &self.internal_name;
        let message = format!(
            "file {name} was written to a scratch tape; ?FILE {name} = {} PRINT prints it, and \
             --write-tape {}=FILE keeps it",
            self.label.id.name, self.label.id.name,
        );
        (tape.is_writing() && self.held_tape.is_none() && task.mcp.is_scratch_reel(tape.unit))
            .then(|| Diagnostic::new(Severity::Note, message))
    }
}
