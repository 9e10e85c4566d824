//! The print stage, of which there is a routine for each 1403.

use std::collections::VecDeque;

use simrun_peripherals::{CarriageTape, Printer, PrinterSpeed};
use simrun_supervisor::JobId;

use super::unspooling::{Next, Unspooling};
use super::{DORMANT, Queue, Turn, accounting};
use crate::control::Spacing;
use crate::glossary::message;
use crate::job::{Job, Stage};
use crate::site::Site;

/// A 1403 model 3.
const SPEED: PrinterSpeed = PrinterSpeed {
    lines_per_minute: 1_100,
    skipped_lines_per_second: 200,
};
const PRINT_POSITIONS: usize = 132;
const LINES_PER_PAGE: usize = 60;
const TOP_OF_PAGE: u8 = 1;

#[derive(Clone, Debug)]
pub struct PrintRoutine {
    pub printer: Printer,
    /// From 1.
    number: usize,
    pub current: Option<Unspooling>,
    /// Lines that are ready, each with its carriage control character.
    lines: VecDeque<String>,
    /// The job's accounting page has been made up.
    is_closing: bool,
}

impl PrintRoutine {
    pub fn new(index: usize) -> Self {
        Self {
            printer: Printer::new(SPEED, CarriageTape::STANDARD),
            number: index + 1,
            current: None,
            lines: VecDeque::new(),
            is_closing: false,
        }
    }

    pub fn name(&self) -> String {
        format!("PRINTER {}", self.number)
    }

    pub(super) fn turn(&mut self, queue: &mut Queue, site: &mut Site) -> Turn {
        let Some(id) = self.current.as_ref().map(|current| current.job) else {
            return self.begin(queue, site);
        };
        let Some(job) = queue.job(id).filter(|job| job.stage == Stage::Print) else {
            self.current = None;
            return Turn::Worked;
        };
        if let Some(line) = self.lines.pop_front() {
            self.print(id, &line, site);
        } else if !self.is_closing {
            return self.fetch(job, site);
        } else if site.now < self.printer.free_at() {
            site.wait_until(self.printer.free_at());
        } else if self.current.as_ref().is_some_and(|current| current.repeat) {
            (self.current, self.is_closing) = (Some(Unspooling::new(id)), false);
        } else {
            queue.advance(id, Stage::Purge);
        }
        Turn::Worked
    }

    fn begin(&mut self, queue: &mut Queue, site: &mut Site) -> Turn {
        let Some(job) = queue.select(Stage::Print) else {
            return DORMANT;
        };
        site.type_out(&job.message(message!(IS_PRINTING_ON, self.number)));
        self.current = Some(Unspooling::new(job.id));
        self.lines.clear();
        self.is_closing = false;
        Turn::Worked
    }

    /// Makes the next record's lines ready, or after the last the accounting page.
    fn fetch(&mut self, job: &mut Job, site: &mut Site) -> Turn {
        let name = self.name();
        let Some(current) = &mut self.current else {
            return Turn::Worked;
        };
        match current.next(job, site, &name) {
            Next::Record(record, spooled) => {
                let control = match spooled.spacing {
                    Spacing::Program => "",
                    Spacing::Single => " ",
                    Spacing::Double => "0",
                };
                let lines = record.lines().into_iter();
                self.lines
                    .extend(lines.map(|line| format!("{control}{line}")));
                job.account.lines_printed += self.lines.len() as u32;
            }
            Next::NewFile => _ = self.printer.skip(site.clock, TOP_OF_PAGE),
            Next::Wait(turn) => return turn,
            Next::End => {
                self.lines = accounting::page(job, site.now, !current.repeat).into();
                self.is_closing = true;
            }
        }
        Turn::Worked
    }

    fn print(&mut self, job: JobId, line: &str, site: &mut Site) {
        let printer = &mut self.printer;
        let start = site.clock.max(printer.free_at());
        let mut characters = line.chars();
        let control = characters.next();
        if control == Some('0') {
            printer.space(start, 1);
        }
        if control == Some('1') || printer.line() > LINES_PER_PAGE {
            printer.skip(start, TOP_OF_PAGE);
        }
        printer.print(start, &String::from_iter(characters.take(PRINT_POSITIONS)));
        let done = printer.space(start, 1);
        let resource = match self.number {
            1 => "printer".to_owned(),
            number => format!("printer {number}"),
        };
        site.journal.occupy(job, &resource, start, done);
        site.wait_until(start);
    }
}
