//! The output program: lines and cards go through buffers to one of two output tapes.

pub mod offline;
pub mod records;

use std::collections::VecDeque;
use std::mem::take;

use simrun_ibm7030::exchange::Unit;
use simrun_peripherals::{Block, Card, CarriageTape, FaultKind, Time};
use simrun_supervisor::JobId;

use crate::cards::iod::ReelRequest;
use crate::glossary::message;
use crate::site::Site;
use crate::tapes::label::{Label, write_with_retries};
use crate::tapes::{OUTPUT_REEL, Wanted};
use crate::units::{Device, Place};
use offline::{Docket, Spool};
use records::{CARDS_PER_RECORD, LINES_PER_RECORD, Line, Spacing};

const LINES_PER_PAGE: usize = CarriageTape::STANDARD.lines_per_page;

#[derive(Clone, Debug)]
enum Work {
    Write(Docket, Block),
    EndTape,
}

#[derive(Clone, Debug, Default)]
pub struct OutputProgram {
    /// The unit being written, and then its alternate.
    pub places: VecDeque<Place>,
    /// Whose file is being written.
    pub job: Option<JobId>,
    /// `COMD,COMMENT` messages, which precede the next job's heading.
    pub comments: Vec<String>,
    /// `COMD,OUTPUT` has been given.
    pub ends_after_job: bool,
    lines: Vec<Line>,
    cards: Vec<Card>,
    backlog: VecDeque<Work>,
    dockets: Vec<Docket>,
    /// The line of the paper on which the latest line will be printed.
    paper_line: Option<usize>,
    pub cards_punched: usize,
    /// The copies of JOB cards among them.
    pub separators: usize,
    /// Something has been put out since the last tape was ended.
    is_used: bool,
}

impl OutputProgram {
    pub fn put_line(&mut self, spacing: Spacing, codes: impl IntoIterator<Item = u8>) {
        self.paper_line = Some(match (self.paper_line, spacing.lines()) {
            (line, Some(lines)) => line.unwrap_or(0) + lines,
            (Some(line), None) => (line + 1).next_multiple_of(LINES_PER_PAGE),
            (None, None) => 0,
        });
        self.is_used = true;
        self.lines.push(records::line(spacing, codes));
        if self.lines.len() == LINES_PER_RECORD {
            self.flush_lines();
        }
    }

    pub fn print(&mut self, spacing: Spacing, text: &str) {
        self.put_line(spacing, records::text_codes(text));
    }

    pub fn punch(&mut self, card: Card) {
        self.cards_punched += 1;
        self.cards.push(card);
        if self.cards.len() == CARDS_PER_RECORD {
            self.flush_cards();
        }
    }

    /// The pages that everything put out so far will begin.
    pub fn pages(&self) -> usize {
        self.paper_line.map_or(0, |line| line / LINES_PER_PAGE + 1)
    }

    /// Whether a program must wait for the tape before it puts out more.
    pub fn is_behind(&self) -> bool {
        self.backlog.len() > 1
    }

    pub fn has_buffered_output(&self) -> bool {
        !self.lines.is_empty() || !self.cards.is_empty()
    }

    /// Whether a tape must be ended before all is on its way to the 1401.
    pub fn holds_output(&self) -> bool {
        self.is_used || !self.comments.is_empty()
    }

    pub fn has_backlog(&self) -> bool {
        !self.backlog.is_empty()
    }

    /// Prints the waiting comments at the top of a page, and says what spacing should follow.
    pub fn print_comments(&mut self) -> Spacing {
        let mut spacing = Spacing::Restore;
        for comment in take(&mut self.comments) {
            self.print(spacing, &comment);
            spacing = Spacing::Single;
        }
        spacing
    }

    /// Restart's notice goes ahead of whatever the buffers hold.
    pub fn print_first(&mut self, text: &str) {
        let held = take(&mut self.lines);
        self.print(Spacing::Double, text);
        self.flush_lines();
        self.lines = held;
    }

    pub fn drop_buffers(&mut self) {
        self.lines.clear();
        self.cards.clear();
    }

    pub fn flush(&mut self) {
        self.flush_lines();
        self.flush_cards();
    }

    pub fn end_file(&mut self) {
        self.flush();
        self.queue(Block::Mark, 0);
        self.job = None;
        if take(&mut self.ends_after_job) {
            self.end_tape();
        }
    }

    pub fn end_tape(&mut self) {
        self.print_comments();
        if self.has_buffered_output() {
            self.end_file();
        }
        if take(&mut self.is_used) {
            self.backlog.push_back(Work::EndTape);
        }
    }

    fn flush_lines(&mut self) {
        if !self.lines.is_empty() {
            let record = records::print_record(&take(&mut self.lines));
            self.queue(record, 0);
        }
    }

    fn flush_cards(&mut self) {
        if !self.cards.is_empty() {
            let cards = take(&mut self.cards);
            self.queue(records::punch_record(&cards), cards.len());
        }
    }

    fn queue(&mut self, block: Block, cards: usize) {
        let job = self.job;
        self.backlog
            .push_back(Work::Write(Docket { job, cards }, block));
    }
}

/// A scratch tape for output. Only the first may be the user's own reel.
pub fn output_reel(is_first: bool) -> Wanted {
    let aliases = is_first.then(|| OUTPUT_REEL.to_owned());
    Wanted::new(ReelRequest::SCRATCH, aliases.into_iter().collect(), None)
}

impl Site {
    pub fn output_is_mounted(&self) -> bool {
        let place = self.output.places.front();
        place.is_some_and(|&place| self.mounted(place).is_some())
    }

    /// When the output tape can take the next block, if one is waiting.
    pub fn output_due(&self) -> Option<Time> {
        self.output.backlog.front()?;
        let drive = self.tape(*self.output.places.front()?)?;
        drive.reel().map(|_| drive.free_at())
    }

    /// Does the next piece of work for the output tape, if it is due.
    pub fn attend_output(&mut self) -> bool {
        let now = self.now();
        if self.output_due().is_none_or(|due| due > now) {
            return false;
        }
        let place = self.output.places[0];
        let drive = self.drive(place);
        if drive.at_load_point() && Label::pass(drive, now).is_err() {
            self.say(message!(STRIP_BEFORE_REUSING, place));
            self.change_output_tape();
        } else if drive.at_end_of_reel() {
            self.close_output_tape(&[Block::Mark, Block::Mark, records::trailer(true)]);
        } else {
            match self.output.backlog.pop_front() {
                Some(Work::Write(docket, block)) => self.write_output(docket, block),
                _ => self.close_output_tape(&[Block::Mark, records::trailer(false)]),
            }
        }
        true
    }

    fn write_output(&mut self, docket: Docket, block: Block) {
        let (now, place) = (self.now(), self.output.places[0]);
        let drive = self.drive(place);
        let is_written = write_with_retries(drive, now, &block);
        let (done, fault) = (drive.free_at(), drive.last_fault());
        if let Some(job) = docket.job {
            self.occupy(job, place, now, done);
        }
        if is_written {
            return self.output.dockets.push(docket);
        }
        self.output.backlog.push_front(Work::Write(docket, block));
        let drive = self.drive(place);
        let marks = (0..2).filter(|_| write_with_retries(drive, now, &Block::Mark));
        let marks = marks.count();
        let cause = match fault {
            Some(FaultKind::DataError) => "DATA",
            _ => "UNIT",
        };
        self.say(message!(FAILURE_FILE_MARKS_LOGICAL, cause, place, marks));
        self.change_output_tape();
    }

    fn close_output_tape(&mut self, ending: &[Block]) {
        let (now, place) = (self.now(), self.output.places[0]);
        for block in ending {
            write_with_retries(self.drive(place), now, block);
        }
        self.change_output_tape();
    }

    fn change_output_tape(&mut self) {
        let place = self.output.places[0];
        self.send_to_1401(place);
        self.ask_for_next(place, output_reel(false), true);
        self.output.places.rotate_left(1);
    }

    fn send_to_1401(&mut self, place: Place) {
        let dockets = take(&mut self.output.dockets);
        let spool = self.unload(place).map(|reel| Spool { reel, dockets });
        self.offline.waiting.extend(spool);
    }

    /// The 1401 prints and punches the tapes that have been unloaded.
    pub fn print_tapes(&mut self, max_pages: usize) {
        let now = self.now();
        for spool in take(&mut self.offline.waiting) {
            self.offline
                .process(&spool, now, max_pages, &mut self.journal);
            self.library.put_away(spool.reel);
        }
    }

    /// Prints on the first on-line printer, or else by way of the output tape.
    pub fn print_on_line(&mut self, lines: &[(Spacing, String)]) {
        let (now, place) = (
            self.now(),
            self.units.free(Device::Printer).first().copied(),
        );
        let unit = place.and_then(|place| self.exchange.unit_mut(place.channel));
        if let Some(Unit::Printer(printer)) = unit {
            for (spacing, text) in lines {
                offline::print(&mut printer.drive, now, *spacing, text);
            }
        } else {
            lines
                .iter()
                .for_each(|(spacing, text)| self.output.print(*spacing, text));
        }
    }

    /// Puts everything on paper and cards at once, for a run that cannot go on.
    pub fn print_everything(&mut self, max_pages: usize) {
        self.output.end_tape();
        if let Some(&place) = self.output.places.front() {
            self.send_to_1401(place);
        }
        self.print_tapes(max_pages);
        let now = self.now();
        for work in take(&mut self.output.backlog) {
            if let Work::Write(docket, block) = work {
                self.offline
                    .process_block(&block, docket, now, max_pages, &mut self.journal);
            }
        }
    }
}
