//! A job's files as sequences of records, on whatever unit their labels and kinds lead to.

mod backup;
mod bookmark;
mod declaration;
mod disk;
mod open;
pub mod printer;
mod reels;
mod spool;
mod tape;
mod tape_units;

use std::collections::VecDeque;

use simrun_b5500::Word;
use simrun_b5500::character::{self, GROUP_MARK};
use simrun_b5500::io::Unit;
use simrun_b5500::object::Disposition;
use simrun_peripherals::{Card, Time};

pub use backup::BACKUP_TAPE;
pub use declaration::{Kind, Layout};
pub use printer::{Heading, Motion, Routes};
pub use spool::Spool;
pub use tape_units::{Status as TapeStatus, Tapes, holds, labels, purge_date};

use crate::cards::{self, DeckId, Source};
use crate::datacom::{Request, Sent};
use crate::job::{Failure, Reply, Served, Want};
use crate::name::{BLANKS, FileId, Label, to_characters, to_words};
use crate::resources::Task;
use crate::sheet::{Equation, Order};
use bookmark::Bookmark;
use disk::DiskFile;
use printer::PrintFile;
use tape::TapeFile;

use crate::glossary::{abort, message};

/// What a read finds.
#[derive(Clone, Debug)]
pub enum Found {
    Record(Vec<Word>),
    End,
    ParityError,
}

#[derive(Clone, Debug)]
enum Medium {
    Cards(DeckId, Source),
    /// The operator has said that there is no such file, or no more of it.
    Absent,
    Print(PrintFile),
    Punch,
    Console,
    Tape(TapeFile),
    Disk(DiskFile),
}

/// When each of a file's buffers became free, or will. A unit works ahead of the program, or
/// behind it, by as many transfers as there are buffers.
#[derive(Clone, Debug, Default)]
struct Buffers(VecDeque<Time>);

impl Buffers {
    /// When the MCP asked for the block that the program now wants.
    fn read_was_asked(&mut self, now: Time) -> Time {
        self.0.pop_front();
        self.0.push_back(now);
        self.0[0]
    }

    /// A write will end at `done`; the program may go on when the oldest one has.
    fn wrote(&mut self, task: &mut Task, done: Time) {
        self.0.pop_front();
        self.0.push_back(done);
        task.sleep_until(self.0[0]);
    }
}

#[derive(Clone, Debug)]
pub struct File {
    pub internal_name: String,
    pub label: Label,
    pub kind: Kind,
    pub layout: Layout,
    /// The card that was read last, for diagnostics.
    pub last_card: Option<Card>,
    cards_read: u64,
    /// What the last statement asked of a remote station.
    pub request: Request,
    needs_forms: bool,
    medium: Option<Medium>,
    buffers: Buffers,
    /// A tape that was rewound or left in place, and is still the file's.
    held_tape: Option<u8>,
    /// While the label is that of a later reel, the number that it had at first.
    first_reel: Option<u32>,
    /// The reel before this one had no label.
    follows_unlabelled: bool,
    /// Where the operator has sent a printer file instead.
    routes: Option<Routes>,
    bookmark: Bookmark,
}

impl File {
    pub fn new(internal_name: String, id: FileId, kind: Kind, layout: Layout) -> Self {
        Self {
            internal_name,
            label: Label::new(id),
            kind,
            layout,
            last_card: None,
            cards_read: 0,
            request: Request::default(),
            needs_forms: false,
            medium: None,
            buffers: Buffers::default(),
            held_tape: None,
            first_reel: None,
            follows_unlabelled: false,
            routes: None,
            bookmark: Bookmark::default(),
        }
    }

    /// Applies the label equations that name this file.
    pub fn equated(mut self, equations: &[Equation]) -> Self {
        for equation in equations {
            if equation.internal_name == self.internal_name {
                self.label = equation.label;
                self.kind = equation.kind.unwrap_or(self.kind);
                self.needs_forms = equation.forms;
            }
        }
        self
    }

    pub fn is_open(&self) -> bool {
        self.medium.is_some()
    }

    pub fn failure(&self, message: &str, why: &str) -> Failure {
        let (id, name) = (self.label.id, &self.internal_name);
        Failure::new(format!("{message} {id}:"), format!("file {name}: {why}"))
    }

    pub fn end_failure(&self, free_field: bool) -> Failure {
        if self.is_remote() {
            return self.silence_failure();
        }
        let hint = match free_field {
            true => "; each free-field value, the last too, must end with a comma",
            false => "",
        };
        let why = format!("a READ came to the end of the file and has no label for that{hint}");
        self.failure(abort!(EOF_NO_LABEL), &why)
    }

    pub fn parity_failure(&self) -> Failure {
        if self.is_remote() {
            return self.station_failure(abort!(PAR_NO_LABEL));
        }
        self.failure(abort!(PAR_NO_LABEL), "a record has a parity error")
    }

    pub fn full_failure(&self) -> Failure {
        if self.is_remote() {
            return self.station_failure(abort!(DC_TU_NOT_OUTPUT));
        }
        self.failure(
            abort!(EOT_NO_LABEL),
            "a WRITE went past the declared disk rows or the end of the reel",
        )
    }

    pub fn misuse<T>(&self, why: &str) -> Served<T> {
        Err(self.failure(abort!(SELECT_ERROR), why).into())
    }

    fn write_lock<T>(&self, task: &mut Task, unit: u8) -> Served<T> {
        task.mcp.say(message!(UNIT_WRITE_LOCK, Unit::Tape(unit)));
        self.misuse("its reel has no write ring; --write-tape gives it one")
    }

    /// Makes a disk file's next record the one with this number.
    pub fn seek(&mut self, record: u64) {
        if let Some(Medium::Disk(disk)) = &mut self.medium {
            disk.seek(record);
        }
    }

    /// The next record, or the one before. Cards and console lines are made up to the record size.
    pub fn read(&mut self, task: &mut Task, backward: bool) -> Served<Found> {
        if self.is_remote() {
            return self.read_station(task);
        }
        self.open_input(task, backward)?;
        let mut record = match &mut self.medium {
            Some(Medium::Disk(disk)) => return Ok(disk.read(task, &mut self.buffers, backward)),
            Some(Medium::Tape(tape)) if backward || !tape.is_writing() => {
                return match tape.read(task, &mut self.buffers, backward) {
                    Found::End => self.read_on(task, backward),
                    found => Ok(found),
                };
            }
            Some(Medium::Absent) => return Ok(Found::End),
            Some(Medium::Cards(deck, source)) if !backward => {
                let Some(card) = read_card(task, &mut self.buffers, *deck, *source) else {
                    return Ok(Found::End);
                };
                self.cards_read += 1;
                to_words(&cards::image(self.last_card.insert(card)))
            }
            Some(Medium::Console) if !backward => match task.job.reply.take() {
                Some(Reply::Text(text)) => to_words(&character::encode(&(text + "←"))),
                _ => return Err(Want::Answer.into()),
            },
            _ if backward => return self.misuse("only a tape or disk file can be read backward"),
            _ => return self.misuse("it is being written; REWIND or CLOSE it before reading"),
        };
        record.resize(self.layout.record_words, BLANKS);
        Ok(Found::Record(record))
    }

    /// Steps back over a record that was read and kept, so that a write replaces it.
    pub fn unread(&mut self) {
        if let Some(Medium::Disk(disk)) = &mut self.medium {
            disk.step_back();
        }
    }

    /// Writes a record, and says whether there was room for it.
    pub fn write(&mut self, task: &mut Task, record: &[Word], motion: Motion) -> Served<bool> {
        if self.is_remote() {
            self.request = Request::default();
            return Ok(self.write_station(task, record)? != Sent::NotReady);
        }
        if !self.leave_full_reel(task) {
            return Ok(false);
        }
        self.open_output(task)?;
        let done = match &mut self.medium {
            Some(Medium::Disk(disk)) => return disk.write(task, &mut self.buffers, record),
            Some(Medium::Tape(tape)) if tape.has_ring(task) => {
                return Ok(tape.write(task, &mut self.buffers, record));
            }
            Some(Medium::Tape(TapeFile { unit, .. })) => {
                let unit = *unit;
                return self.write_lock(task, unit);
            }
            Some(Medium::Print(printer)) => printer.write(task, record, motion)?,
            Some(Medium::Punch) => punch_card(task, record),
            Some(Medium::Console) => display(task, record),
            _ => return self.misuse("it is a deck that is being read, and cannot be written"),
        };
        self.buffers.wrote(task, done);
        Ok(true)
    }

    pub fn close(&mut self, task: &mut Task, disposition: Disposition) -> Served {
        let disposition = self.return_to_first_reel(task, disposition);
        let stays = matches!(disposition, Disposition::Rewind | Disposition::CloseInPlace);
        let unit = self.unit_name();
        match &mut self.medium {
            Some(Medium::Disk(disk)) if stays => {
                if disposition == Disposition::Rewind {
                    disk.seek(0);
                }
                return Ok(());
            }
            Some(Medium::Disk(disk)) => disk.close(task, self.label.id, disposition)?,
            Some(Medium::Tape(tape)) => self.held_tape = Some(tape.close(task)),
            Some(Medium::Print(printer)) => printer.close(task),
            Some(Medium::Cards(deck, _)) => {
                let (now, reader) = (task.now(), &mut task.mcp.machine.units.readers[0]);
                task.mcp.decks.discard(reader, *deck, now);
            }
            Some(Medium::Punch) => task.mcp.punch_is_taken = false,
            Some(Medium::Console | Medium::Absent) | None => {}
        }
        if self.is_open() {
            task.job.usage.closed(self.label.id);
        }
        if let Some(unit) = unit.filter(|_| task.mcp.options.close) {
            self.announce(task, &unit, message!(REL));
        }
        if let Some(tape) = self.held_tape {
            task.dispose_of_tape(tape, disposition);
            self.held_tape = stays.then_some(tape);
        }
        self.medium = None;
        task.mcp.changed = true;
        Ok(())
    }

    /// Closes the file of a job that is ending, which never has to wait.
    pub fn abandon(&mut self, task: &mut Task) {
        let closed = self.close(task, Disposition::CloseRelease);
        debug_assert!(closed.is_ok(), "only LOCK waits");
    }

    fn unit(&self) -> Option<Unit> {
        Some(match self.medium.as_ref()? {
            Medium::Cards(_, Source::Reader) => Unit::CRA,
            Medium::Cards(..) | Medium::Absent => return None,
            Medium::Print(printer) => printer.unit(),
            Medium::Punch => Unit::CPA,
            Medium::Console => Unit::SPO,
            Medium::Tape(tape) => Unit::Tape(tape.unit),
            Medium::Disk(_) => Unit::DKA,
        })
    }

    fn unit_name(&self) -> Option<String> {
        match &self.medium {
            Some(Medium::Cards(_, source)) => Some(source.to_string()),
            _ => self.unit().map(|unit| unit.to_string()),
        }
    }

    fn announce(&self, task: &mut Task, unit: &str, event: &str) {
        if matches!(task.job.sheet.order, Order::Compile(..)) && !task.mcp.options.cmplfile {
            return;
        }
        let (id, job) = (self.label.id, task.job.specifier());
        task.mcp.say(format!("{unit} {event} {id}: {job}"));
    }
}

fn read_card(task: &mut Task, buffers: &mut Buffers, deck: DeckId, source: Source) -> Option<Card> {
    let asked = buffers.read_was_asked(task.now());
    let reader = &mut task.mcp.machine.units.readers[0];
    let start = asked.max(reader.free_at());
    let (card, done) = task.mcp.decks.read(reader, deck, start)?;
    if done > start && source == Source::Reader {
        task.used(Unit::CRA, start, done);
    }
    task.sleep_until(done);
    Some(card)
}

fn punch_card(task: &mut Task, record: &[Word]) -> Time {
    let card = cards::punched(&to_characters(record));
    let start = task.now().max(task.mcp.machine.units.punch.free_at());
    let done = task.mcp.machine.units.punch.punch(start, card);
    task.used(Unit::CPA, start, done);
    task.mcp.loose_lines += 1;
    done
}

/// Types a record, up to its group mark, after the job's name.
fn display(task: &mut Task, record: &[Word]) -> Time {
    let mut codes = to_characters(record);
    codes.truncate(
        codes
            .iter()
            .position(|&code| code == GROUP_MARK)
            .unwrap_or(codes.len()),
    );
    let line = format!("{}: {}", task.job.specifier(), character::decode(&codes));
    task.mcp.loose_lines += 1;
    task.mcp.say(line.trim_end())
}
