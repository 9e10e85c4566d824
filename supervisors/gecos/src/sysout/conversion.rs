//! Output media conversion: prints and punches the jobs that have ended, the most urgent first.

use std::collections::{BTreeMap, VecDeque};

use simrun_ge635::units::{self, Slew};
use simrun_peripherals::{CardPunch, Printer, Time};
use simrun_supervisor::JobId;

use super::{Entry, LAST_LINE, PRINTER, Spool};
use crate::glossary::message;
use crate::site::Site;

const PUNCH: &str = "PU1";

#[derive(Clone, Debug)]
struct Delivery {
    job: JobId,
    spool: Spool,
    lines: usize,
    cards: usize,
    /// When its last line or card so far is out.
    done: Time,
}

#[derive(Clone, Debug)]
pub struct Sysout {
    pub printer: Printer,
    pub punch: CardPunch,
    /// The paper that the operator has been asked to put in.
    pub wanted_form: Option<String>,
    current: Option<Delivery>,
    /// By urgency, each in order of arrival. None is empty.
    queues: BTreeMap<u32, VecDeque<Delivery>>,
}

impl Sysout {
    pub fn new() -> Self {
        Self {
            printer: units::printer(),
            punch: units::punch(),
            wanted_form: None,
            current: None,
            queues: BTreeMap::new(),
        }
    }

    pub fn enqueue(&mut self, job: JobId, urgency: u32, spool: Spool) {
        self.queues.entry(urgency).or_default().push_back(Delivery {
            job,
            spool,
            lines: 0,
            cards: 0,
            done: Time::ZERO,
        });
    }

    pub fn has_work(&self) -> bool {
        self.current.is_some() || !self.queues.is_empty()
    }

    pub fn next_event(&self) -> Time {
        match &self.current {
            _ if !self.has_work() || self.wanted_form.is_some() => Time::NEVER,
            Some(delivery) if delivery.spool.0.is_empty() => delivery.done,
            _ => self.printer.free_at(),
        }
    }

    fn most_urgent(&mut self, now: Time) -> Option<Delivery> {
        let mut queue = self.queues.last_entry()?;
        let delivery = queue.get_mut().pop_front();
        if queue.get().is_empty() {
            queue.remove();
        }
        self.printer.skip(now, 1);
        delivery
    }

    fn print(&mut self, now: Time, text: &str, slew: Slew) -> Time {
        if self.printer.line() > LAST_LINE {
            self.printer.skip(now, 1);
        }
        // A line with nothing on it only moves the paper, so it cannot leave a page blank.
        if !text.is_empty() || matches!(slew, Slew::Lines(_)) {
            self.printer.print(now, text);
        }
        match slew {
            Slew::Lines(lines) => self.printer.space(now, lines),
            Slew::Channel(channel) => self.printer.skip(now, channel),
        }
    }
}

impl Site {
    /// Puts out one line or card.
    pub fn convert_output(&mut self) {
        let now = self.now();
        let Some(mut delivery) = self
            .sysout
            .current
            .take()
            .or_else(|| self.sysout.most_urgent(now))
        else {
            return;
        };
        match delivery.spool.0.pop_front() {
            Some(entry) => self.deliver(&mut delivery, entry),
            None => {
                let job = self.journal.job_mut(delivery.job);
                job.ended = job.ended.and(Some(now));
                return self.account_output(delivery.job, delivery.lines, delivery.cards);
            }
        }
        self.sysout.current = Some(delivery);
    }

    fn deliver(&mut self, delivery: &mut Delivery, entry: Entry) {
        let now = self.now();
        let (unit, done) = match entry {
            Entry::Line(text, slew) => {
                delivery.lines += 1;
                (PRINTER, self.sysout.print(now, &text, slew))
            }
            Entry::NewPage => (PRINTER, self.sysout.printer.skip(now, 1)),
            Entry::Card(card) => {
                delivery.cards += 1;
                (PUNCH, self.sysout.punch.punch(now, *card))
            }
            Entry::Form(form) => {
                let snumb = &self.journal.job(delivery.job).name;
                self.type_out(&message!(FORM, snumb, PRINTER, form));
                self.sysout.wanted_form = Some(form);
                (PRINTER, self.sysout.printer.skip(now, 1))
            }
        };
        self.journal.occupy(delivery.job, unit, now, done);
        delivery.done = delivery.done.max(done);
    }
}
