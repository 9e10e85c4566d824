//! Where a file stood at a break, and reopening it there (Handbook, "Restarting Process").

use super::disk::DiskMark;
use super::tape::TapeMark;
use super::{File, Found, Kind, Layout, Medium};
use crate::cards::Source;
use crate::job::{Served, Want};
use crate::name::{FileId, Name};
use crate::resources::Task;
use crate::saved::{saved_as, saved_fields};

/// Empty for a file that was closed, and for a printer file, which starts anew.
#[derive(Clone, Debug, Default)]
pub struct Bookmark {
    disk: Option<DiskMark>,
    tape: Option<TapeMark>,
    /// How many had been read from a pseudo reader.
    cards: Option<u64>,
}

saved_fields!(Bookmark { disk, tape, cards });
saved_fields!(Layout {
    buffers,
    record_words,
    block_words,
    variable,
    alpha,
    rows,
    records_per_row,
    save_days,
    takes_sizes
});
saved_as!(Kind, u8, |&kind| kind as u8, |number| Some(
    Kind::from_type(number)
));
saved_fields!(File {
    internal_name, label, kind, layout, first_reel, bookmark;
    ..File::new(String::new(), FileId::single(Name::NONE), Kind::Tape, Layout::default())
});

impl File {
    pub fn prevents_break(&self) -> bool {
        !matches!(
            self.medium,
            None | Some(
                Medium::Disk(_)
                    | Medium::Tape(_)
                    | Medium::Print(_)
                    | Medium::Console
                    | Medium::Cards(_, Source::Pseudo(_))
            )
        )
    }

    /// Notes the file's position. A new disk file has to enter the directory to outlast the job.
    pub fn prepare_for_break(&mut self, task: &mut Task, save_days: u32) -> Served {
        self.bookmark = Bookmark::default();
        match &mut self.medium {
            Some(Medium::Disk(disk)) => {
                self.bookmark.disk = Some(disk.mark(task, self.label.id, save_days)?)
            }
            Some(Medium::Tape(tape)) => self.bookmark.tape = Some(tape.mark()),
            Some(Medium::Cards(..)) => self.bookmark.cards = Some(self.cards_read),
            _ => {}
        }
        Ok(())
    }

    fn pass_cards(&mut self, task: &mut Task, count: u64) -> Result<(), &'static str> {
        let passed = (0..count).all(|_| matches!(self.read(task, false), Ok(Found::Record(_))));
        passed.then_some(()).ok_or("EOF")
    }

    /// Finds the file as if for input, checks it, and goes to the bookmark.
    pub fn reopen(&mut self, task: &mut Task) -> Served {
        let Bookmark { disk, tape, cards } = self.bookmark.clone();
        if disk.is_none() && tape.is_none() && cards.is_none() {
            return Ok(());
        }
        let rows = std::mem::take(&mut self.layout.rows);
        let opened = self.open_input(task, false);
        self.layout.rows = rows;
        opened?;
        let resumed = match (&mut self.medium, disk, tape) {
            (Some(Medium::Disk(file)), Some(mark), _) => file.resume(task, mark),
            (Some(Medium::Tape(file)), _, Some(mark)) => file.resume(task, mark),
            (Some(Medium::Cards(..)), None, None) => self.pass_cards(task, cards.unwrap_or(0)),
            _ => Err("TYPE"),
        };
        if let Err(hint) = resumed {
            let reels = (self.label.reel, self.first_reel);
            self.abandon(task);
            (self.label.reel, self.first_reel) = reels;
            // Letting go of the wrong file is no news that could help this job.
            task.mcp.changed = false;
            return Err(Want::RightFile(self.label.id, hint).into());
        }
        self.bookmark = Bookmark::default();
        Ok(())
    }
}
