//! System output: reports are collected while a job runs, and printed and punched after it ends.

mod conversion;

use std::collections::VecDeque;

use simrun_ge635::units::Slew;
use simrun_peripherals::Card;

pub use self::conversion::Sysout;
use crate::activity::Slave;
use crate::control::call::Purpose;
use crate::files::record::{Record, media, report};
use crate::reason::{Failure, abort};

pub const PRINTER: &str = "PR1";
/// Below this line the paper goes on to the next page.
pub const LAST_LINE: usize = 60;
const MOST_REPORTS: usize = 9;
/// For object decks and compressed decks together.
const MOST_DECK_CARDS: usize = 1_000;
/// The disc space that one job's output may take, dumps included.
const MOST_ENTRIES: usize = 600_000;
const STANDARD_FORM: &str = "STANDARD";

#[derive(Clone, Debug)]
enum Entry {
    Line(String, Slew),
    NewPage,
    Card(Box<Card>),
    Form(String),
}

#[derive(Clone, Debug, Default)]
pub struct Spool(VecDeque<Entry>);

impl Spool {
    pub fn line(&mut self, text: impl Into<String>) {
        self.0.push_back(Entry::Line(text.into(), Slew::Lines(1)));
    }

    pub fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }
}

/// What an activity has written under one report code.
#[derive(Clone, Debug)]
pub struct Report {
    pub code: u8,
    pub lines: usize,
    pub cards: usize,
    spool: Spool,
}

impl Slave<'_> {
    fn report(&mut self, code: u8) -> Result<&mut Report, Failure> {
        let reports = &mut self.activity.reports;
        let entries: usize = reports.iter().map(|report| report.spool.0.len()).sum();
        if entries + self.job.output.0.len() >= MOST_ENTRIES {
            return Err(abort::SYSOUT_LIMIT.because("this job's output has filled the SYSOUT file"));
        }
        let index = reports
            .iter()
            .position(|report| report.code == code)
            .unwrap_or(reports.len());
        if index == MOST_REPORTS {
            return Err(abort::SYSOUT_ALLOCATION.because("an activity may have nine report codes"));
        }
        if index == reports.len() {
            reports.push(Report {
                code,
                lines: 0,
                cards: 0,
                spool: Spool::default(),
            });
        }
        Ok(&mut reports[index])
    }

    pub fn count_lines(&mut self, count: usize) -> Result<(), Failure> {
        let limit = self.activity.plan.allowance.lines;
        if self.activity.lines + count > limit {
            let explanation = format!(
                "the activity has written its {limit} lines; the fourth field of $ LIMITS allows more"
            );
            return Err(abort::SYSOUT_LIMIT.because(explanation));
        }
        self.activity.lines += count;
        Ok(())
    }

    /// Collects a line that the limit has been charged for in some other way.
    pub fn spool_line(&mut self, code: u8, text: String, slew: Slew) -> Result<(), Failure> {
        let report = self.report(code)?;
        report.lines += 1;
        report.spool.0.push_back(Entry::Line(text, slew));
        Ok(())
    }

    pub fn program_record(&mut self) -> &mut simrun_supervisor::Program {
        &mut self.site.journal.job_mut(self.job.id).program
    }

    /// Collects a record that is the program's own, and enters in the journal what it prints.
    pub fn spool_for_program(&mut self, record: &Record) -> Result<(), Failure> {
        let line = self.spool_record(record)?;
        self.program_record().print(line);
        Ok(())
    }

    fn is_printed(&self, record: &Record) -> Result<bool, Failure> {
        let is_redirected = self
            .activity
            .plan
            .reports
            .iter()
            .any(|card| card.code == record.report);
        Ok(match record.media {
            media::PRINT_LINE => true,
            media::DECIMAL_CARD if record.report == report::LISTING => true,
            media::DECIMAL_CARD | media::BINARY_CARD => is_redirected,
            other => {
                return Err(abort::MEDIA_CODE
                    .because(format!("SYSOUT takes media codes 1, 2 and 3, not {other}")));
            }
        })
    }

    /// Gives the line that the record will print, unless it is to be punched.
    pub fn spool_record(&mut self, record: &Record) -> Result<Option<String>, Failure> {
        let is_printed = self.is_printed(record)?;
        if let Some(card) = record.card().filter(|_| !is_printed) {
            self.spool_card(record.report, card)?;
            return Ok(None);
        }
        self.count_lines(1)?;
        let (text, slew) = record.line();
        self.spool_line(record.report, text.trim_end().to_owned(), slew)?;
        Ok(Some(text))
    }

    fn spool_card(&mut self, code: u8, card: Card) -> Result<(), Failure> {
        let is_deck = |code| matches!(code, report::COMPRESSED_DECK | report::OBJECT_DECK);
        let decks = self
            .activity
            .reports
            .iter()
            .filter(|report| is_deck(report.code));
        if !matches!(self.activity.plan.call.purpose, Purpose::Translate(_)) {
            self.count_lines(1)?;
        } else if decks.map(|report| report.cards).sum::<usize>() >= MOST_DECK_CARDS {
            let explanation =
                "SYSOUT punches 1,000 cards for C* and K*; use NDECK, or a $ PUNCH card";
            return Err(abort::SYSOUT_LIMIT.because(explanation));
        }
        let report = self.report(code)?;
        report.cards += 1;
        report.spool.0.push_back(Entry::Card(Box::new(card)));
        Ok(())
    }

    /// Adds the activity's reports to the job's output, each from a new page.
    pub fn close_reports(&mut self) {
        for report in std::mem::take(&mut self.activity.reports) {
            let card = self
                .activity
                .plan
                .reports
                .iter()
                .rfind(|card| card.code == report.code);
            let form = card.and_then(|card| card.form.clone());
            let output = &mut self.job.output;
            output.0.push_back(Entry::NewPage);
            output.0.extend(form.clone().map(Entry::Form));
            output.append(report.spool);
            output
                .0
                .extend(form.map(|_| Entry::Form(STANDARD_FORM.to_owned())));
        }
    }
}
