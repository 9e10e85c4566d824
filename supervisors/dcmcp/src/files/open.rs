//! Opening a file: finding it by its label, or finding a unit for it.

use simrun_b5500::io::Unit;
use simrun_supervisor::{Diagnostic, Severity};

use super::{Buffers, DiskFile, File, Kind, Medium, PrintFile, TapeFile};
use crate::job::{Reply, Served, Want};
use crate::resources::Task;

/// The processor time that the MCP spends on opening a file.
const OPEN_MICROS: u64 = 8_000;

impl File {
    pub fn open_input(&mut self, task: &mut Task, backward: bool) -> Served {
        if self.is_open() {
            return Ok(());
        }
        let medium = match self.kind {
            Kind::Console | Kind::PaperTape | Kind::Remote => self.two_way_medium()?,
            kind if kind.is_disk() => Medium::Disk(DiskFile::open(task, self, backward)?),
            _ => self.find_input(task, backward)?,
        };
        self.opened(task, medium, "IN");
        Ok(())
    }

    pub fn open_output(&mut self, task: &mut Task) -> Served {
        if self.is_open() {
            return Ok(());
        }
        if self.needs_forms {
            let mounted = task
                .job
                .reply
                .take_if(|reply| *reply == Reply::FormsMounted);
            mounted.ok_or(Want::Forms(self.label.id))?;
            self.needs_forms = false;
        }
        let medium = match self.kind {
            Kind::Punch if task.mcp.punch_is_taken => return Err(Want::Punch(self.label.id).into()),
            Kind::Punch => {
                task.mcp.punch_is_taken = true;
                Medium::Punch
            }
            Kind::Tape | Kind::UnlabelledTape => self.create_tape_file(task)?,
            kind if kind.is_printer() => Medium::Print(PrintFile::open(task, self.label, kind)?),
            kind if kind.is_disk() => Medium::Disk(DiskFile::open(task, self, false)?),
            _ => self.two_way_medium()?,
        };
        self.opened(task, medium, "OUT");
        Ok(())
    }

    fn two_way_medium(&self) -> Served<Medium> {
        match self.kind {
            Kind::Console => Ok(Medium::Console),
            _ => self.misuse(
                "paper tape and remote stations are not provided; a FILE card can give it another \
                 unit, such as PRINT",
            ),
        }
    }

    fn opened(&mut self, task: &mut Task, medium: Medium, direction: &str) {
        self.medium = Some(medium);
        task.charge(OPEN_MICROS);
        self.buffers = Buffers(vec![task.now(); self.layout.buffers].into());
        if let Some(unit) = self.unit().filter(|_| task.mcp.options.open) {
            self.announce(task, unit, direction);
        }
    }

    fn find_input(&mut self, task: &mut Task, backward: bool) -> Served<Medium> {
        let serial = task.job.sheet.serial;
        let mut labelled = self.kind != Kind::UnlabelledTape;
        let mut named_unit = self.held_tape.map(Unit::Tape);
        if let Some(Reply::Use {
            unit,
            labelled: said,
        }) = task.job.reply.take()
        {
            (named_unit, labelled) = (Some(unit), labelled && said);
        }
        let mut decks = task.mcp.decks.available_to(serial);
        let deck = decks.find(|(_, deck)| match named_unit {
            Some(unit) => unit == Unit::CRA,
            None => deck.label.satisfies(&self.label),
        });
        drop(decks);
        if let Some((deck, _)) = deck {
            task.mcp.decks.open(deck);
            return Ok(Medium::Cards(deck));
        }
        let tape = match named_unit {
            Some(Unit::Tape(unit)) => Some(unit).filter(|&unit| task.may_use_tape(unit)),
            _ => task.tape_labelled(&self.label).filter(|_| labelled),
        };
        if let Some(unit) = tape {
            return Ok(Medium::Tape(TapeFile::open(
                task, self, unit, labelled, backward,
            )));
        }
        if task.mcp.decks.unended == Some(serial) {
            let (now, reader) = (task.now(), &mut task.mcp.machine.units.readers[0]);
            task.mcp.decks.set_aside(reader, now);
            return Err(Want::Cards.into());
        }
        Err(Want::Input(self.label, self.internal_name.clone()).into())
    }

    fn create_tape_file(&mut self, task: &mut Task) -> Served<Medium> {
        let unit = self.held_tape.or_else(|| task.tape_for_output(&self.label));
        let unit = unit.ok_or_else(|| Want::ScratchTape(self.label, self.internal_name.clone()))?;
        if !task.mcp.has_ring(unit) {
            return self.misuse("its reel has no write ring; --write-tape gives it one");
        }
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
