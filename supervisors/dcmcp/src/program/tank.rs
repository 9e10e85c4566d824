//! A program's view of a file: the tank, whose top I/O descriptor describes the current record.

use simrun_b5500::Word;
use simrun_b5500::character::decode;
use simrun_b5500::object::{Direction, Disposition};

use super::{Declared, Run};
use crate::disk::MAX_ROWS;
use crate::files::printer;
use crate::files::{File, Found, Kind, Layout, Motion};
use crate::glossary::abort;
use crate::job::{Failure, Served};
use crate::library::LOG_PRINTER;
use crate::name::{BLANKS, FileId, Name};
use crate::number::integer;
use crate::resources::Task;
use crate::saved::{saved_as, saved_fields};
use crate::storage::Content;

/// The top I/O descriptor's place in a tank (Handbook, "File Tank").
const TOP: u16 = 5;
const MOST_BUFFERS: i64 = 32;

/// What the current buffer is being used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Window {
    Closed,
    /// A record of so many words that has been read and not yet released.
    Input(usize),
    /// A disk record that was read by its address. The next READ goes on from it, but until then
    /// it stays in the buffer, where a program may change it and write it back.
    Addressed(usize),
    Output,
}

#[derive(Clone, Debug)]
pub struct Tank {
    pub file: File,
    /// Whether a stream procedure that is given the buffer fills it, rather than reads it.
    pub writing: bool,
    /// Declared SAVE.
    locks_at_exit: bool,
    top: u16,
    /// The buffers' area, from when they are first needed, and which of them is current.
    buffers: Option<u16>,
    turn: usize,
    window: Window,
}

saved_fields!(Tank {
    file,
    writing,
    locks_at_exit,
    top,
    buffers,
    turn,
    window
});
saved_as!(
    Window,
    (Option<usize>, bool),
    |&window| match window {
        Window::Input(length) => (Some(length), false),
        Window::Addressed(length) => (Some(length), true),
        _ => (None, window == Window::Output),
    },
    |window| Some(match window {
        (Some(length), false) => Window::Input(length),
        (Some(length), true) => Window::Addressed(length),
        (None, true) => Window::Output,
        (None, false) => Window::Closed,
    })
);

impl Tank {
    /// The address of the current record.
    fn buffer(&mut self, task: &mut Task) -> Served<u16> {
        if self.buffers.is_none() {
            self.file.take_sizes(task)?;
        }
        let Layout {
            buffers,
            block_words,
            ..
        } = self.file.layout;
        let first = match self.buffers {
            Some(first) => first,
            None => {
                let first = task.allocate(buffers * block_words, Content::Buffers)?;
                let is_disk = self.file.kind.is_disk();
                let empty = vec![if is_disk { Word::ZERO } else { BLANKS }; buffers * block_words];
                task.mcp.machine.memory.load(first, &empty);
                *self.buffers.insert(first)
            }
        };
        Ok(first + (self.turn % buffers * block_words) as u16)
    }

    fn show(&mut self, task: &mut Task, window: Window, address: u16) {
        let descriptor = Word::data_descriptor(address, self.file.layout.record_words as u16);
        let present = descriptor.with_presence(window != Window::Closed);
        task.mcp.machine.memory[self.top] = present.with_f_field(self.top);
        self.window = window;
    }

    /// Lets go of the current record.
    pub fn release(&mut self, task: &mut Task) {
        self.turn += usize::from(self.window != Window::Closed);
        self.show(task, Window::Closed, 0);
    }

    /// Has done with the record just read, but leaves it in the buffer.
    pub fn leave_in_buffer(&mut self) {
        if let Window::Input(length) = self.window {
            self.window = Window::Addressed(length);
        }
    }

    /// The record that is being kept, or else the next one, which is then kept until released.
    pub fn fetch(&mut self, task: &mut Task, backward: bool) -> Served<Found> {
        let address = self.buffer(task)?;
        if let Window::Input(length) = self.window {
            return Ok(Found::Record(
                task.mcp.machine.memory.words()[address.into()..][..length].to_vec(),
            ));
        }
        let found = self.file.read(task, backward)?;
        self.writing = false;
        if let Found::Record(words) = &found {
            task.mcp.machine.memory.load(address, words);
            self.show(task, Window::Input(words.len()), address);
        }
        Ok(found)
    }

    /// What the program has put in the buffer itself, if anything.
    pub fn filled(&self, task: &Task) -> Option<Vec<Word>> {
        let memory = &task.mcp.machine.memory;
        let top = Some(memory[self.top]).filter(|_| self.window != Window::Closed)?;
        let length = usize::from(top.size()).min(self.file.layout.record_words);
        memory.slice(top.c_field(), length).map(<[Word]>::to_vec)
    }

    /// The current buffer as it stands, whether or not the program has touched it.
    pub fn contents(&mut self, task: &mut Task) -> Served<Vec<Word>> {
        let address = self.buffer(task)?;
        let words = task.mcp.machine.memory.words();
        Ok(words[address.into()..][..self.file.layout.record_words].to_vec())
    }

    /// Writes a record, and says whether there was room for it.
    pub fn write(&mut self, task: &mut Task, record: &[Word], motion: Motion) -> Served<bool> {
        self.buffer(task)?;
        if let Window::Input(_) = self.window {
            self.file.unread();
            self.release(task);
        }
        let written = self.file.write(task, record, motion)?;
        // The log's printer is the system's own program, and prints control cards.
        if self.file.kind.is_printer() && task.job.name() != *LOG_PRINTER {
            let line = printer::line(record);
            task.program_record().print([line]);
        }
        self.writing = true;
        self.release(task);
        Ok(written)
    }

    pub fn close(&mut self, task: &mut Task, disposition: Disposition) -> Served {
        self.file.close(task, disposition)?;
        self.release(task);
        if let Some(buffers) = self.buffers.take() {
            task.release(buffers);
        }
        Ok(())
    }
}

impl<'a> Run<'a> {
    /// The tank whose top I/O descriptor is at an address.
    pub fn tank(&mut self, top: u16) -> Served<(&mut Tank, &mut Task<'a>)> {
        let tank = self
            .process
            .tanks
            .get_mut(&top)
            .ok_or_else(Failure::invalid_address)?;
        Ok((tank, &mut self.task))
    }

    pub(super) fn declare_file(&mut self) -> Served {
        let [
            rows,
            row_size,
            save,
            number,
            cell,
            buffers,
            mode,
            first,
            second,
            save_days,
            direction,
            _,
        ] = self.arguments();
        let executable = self.task.space().executable.clone();
        let declared = executable
            .code
            .files
            .get((number.mantissa() as usize).wrapping_sub(1));
        let declared = declared.ok_or_else(Failure::invalid_address)?;
        let name = decode(&declared.internal_name);
        let (first, second, rows) = (integer(first), integer(second), integer(rows));
        let id = FileId {
            prefix: Name(declared.multi_file_id),
            name: Name(declared.file_id),
        };
        let mut file = File::new(
            name.clone(),
            id,
            Kind::from_type(declared.kind),
            Layout::default(),
        )
        .equated(&self.task.job.sheet.settings.equations);
        let takes_sizes = first == 0 && rows == 0 && file.kind.is_disk();
        let sizes = if takes_sizes {
            [1023, 1023]
        } else if second == 0 {
            [first, first]
        } else {
            [first.min(second), first.max(second)]
        };
        if let Some(size) = sizes.iter().find(|size| !(1..=1023).contains(*size)) {
            let why = format!(
                "file {name} is declared with a record or block of {size} words; 1 to 1023 are allowed"
            );
            return Err(Failure::new(abort!(DEC_ERR_ARRAY_DIMENSION, size), why).into());
        }
        if !(0..=MAX_ROWS as i64).contains(&rows) {
            let why = format!(
                "file {name} is declared with {rows} rows; a disk file has at most {MAX_ROWS}"
            );
            return Err(Failure::new(abort!(DEC_ERR_NO_DISK, rows), why).into());
        }
        file.layout = Layout {
            takes_sizes,
            buffers: integer(buffers).clamp(1, MOST_BUFFERS) as usize,
            record_words: sizes[0] as usize,
            block_words: sizes[1] as usize,
            variable: second != 0 && first > second,
            alpha: mode == Word::ZERO,
            rows: rows as usize,
            records_per_row: integer(row_size).clamp(1, 1 << 24) as u64,
            save_days: integer(save_days).clamp(0, 999) as u32,
        };
        let address = self.task.allocate(usize::from(TOP) + 1, Content::Tables)?;
        let mut tank = Tank {
            writing: direction.mantissa() == Direction::Out.number().into()
                || file.kind.is_printer(),
            file,
            locks_at_exit: save.bit(47),
            top: address + TOP,
            buffers: None,
            turn: 0,
            window: Window::Closed,
        };
        tank.release(&mut self.task);
        self.process.tanks.insert(tank.top, tank);
        let cell = self.cell_address(cell);
        self.memory_mut()[cell] = Word::data_descriptor(address, TOP + 1).with_f_field(cell);
        self.note(cell, Declared::File);
        Ok(())
    }

    /// Closes the file of a block that is being left.
    pub(super) fn forget_file(&mut self, cell: u16) -> Served {
        let address = self.memory()[cell].c_field();
        let (tank, task) = self.tank(address + TOP)?;
        if let Some(note) = tank.file.unseen_output(task) {
            task.diagnose(note);
        }
        tank.close(
            task,
            if tank.locks_at_exit {
                Disposition::LockRelease
            } else {
                Disposition::CloseRelease
            },
        )?;
        self.process.tanks.remove(&(address + TOP));
        self.task.release(address);
        Ok(())
    }

    /// FILL of a closed file: new names, numbers and type, where they are not negative.
    pub(super) fn fill_file(&mut self) -> Served {
        let [file, prefix, name, reel, date, cycle, kind, _] = self.arguments();
        let given = |word: Word| Some(word).filter(|word| !word.is_negative());
        let (tank, _) = self.tank(file.c_field())?;
        if tank.file.is_open() {
            return Ok(());
        }
        let label = &mut tank.file.label;
        for (field, word) in [(&mut label.id.prefix, prefix), (&mut label.id.name, name)] {
            *field = given(word).map_or(*field, Name::from_word);
        }
        for (field, word, most) in [
            (&mut label.reel, reel, 999),
            (&mut label.date, date, 99_999),
            (&mut label.cycle, cycle, 99),
        ] {
            *field = given(word).map_or(*field, |word| integer(word).min(most) as u32);
        }
        tank.file.kind =
            given(kind).map_or(tank.file.kind, |word| Kind::from_type(integer(word) as u8));
        Ok(())
    }

    /// The program has touched an absent top I/O descriptor. Gives the current record's address.
    pub(super) fn touch_buffer(&mut self, top: u16) -> Served<u16> {
        let (tank, task) = self.tank(top)?;
        let address = tank.buffer(task)?;
        if tank.writing {
            tank.file.open_output(task)?;
            tank.show(task, Window::Output, address);
            return Ok(address);
        }
        match tank.fetch(task, false)? {
            Found::Record(_) => Ok(address),
            Found::End => Err(tank.file.end_failure(false).into()),
            Found::ParityError => Err(tank.file.parity_failure().into()),
        }
    }

    /// RELEASE: sends an output buffer on its way, or gives an input buffer back to be refilled.
    pub(super) fn program_release(&mut self, top: u16) -> Served {
        let (tank, task) = self.tank(top)?;
        if task.mcp.options.reltog && tank.file.kind.is_disk() {
            let why = "the option RELTOG forbids RELEASE of a disk file";
            return Err(Failure::new(abort!(INVALID_PRL), why).into());
        }
        self.touch_buffer_if_closed(top)?;
        let (tank, task) = self.tank(top)?;
        match tank.filled(task).filter(|_| tank.window == Window::Output) {
            Some(record) if !tank.write(task, &record, Motion::SINGLE)? => {
                Err(tank.file.full_failure().into())
            }
            _ => {
                tank.release(task);
                Ok(())
            }
        }
    }

    /// RELEASE within a stream procedure. The parameter then stands for the file's next buffer.
    pub(super) fn stream_release(&mut self, parameter: u16) -> Served {
        let descriptor = self.memory()[parameter];
        let is_top =
            |top: &u16| descriptor.is_data_descriptor() && self.process.tanks.contains_key(top);
        let Some(top) = Some(descriptor.f_field()).filter(is_top) else {
            let why = "a stream procedure released a parameter that is not a file";
            return Err(Failure::new(abort!(INVALID_PRL), why).into());
        };
        self.program_release(top)?;
        self.memory_mut()[parameter] = self.memory()[top];
        Ok(())
    }

    fn touch_buffer_if_closed(&mut self, top: u16) -> Served {
        if self.tank(top)?.0.window == Window::Closed {
            self.touch_buffer(top)?;
        }
        Ok(())
    }
}
