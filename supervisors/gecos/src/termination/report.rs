//! An activity's part of the execution report (chapter 10).

use simrun_peripherals::Block;

use crate::activity::Slave;
use crate::allocation::core::{BLOCK, SERVICE_AREA};
use crate::files::{Disposition, File, FileCode, Medium, Unit};
use crate::glossary::message;
use crate::site::{Site, hours};

const FILE_HEADING: &str =
    "  FC D TYPE        BUSY    IP/AT    FP/RT    IS/#C    FS/#E  ADDRESS  L#/T#";

impl Site {
    /// How far a file has been passed, and its size if it has one.
    pub fn extent(&self, file: &File) -> (String, String) {
        match &file.medium {
            Medium::Mass(mass) => {
                let mode = if mass.is_random { 'R' } else { 'L' };
                (
                    mass.position.to_string(),
                    format!("{}{mode}", mass.links.len()),
                )
            }
            Medium::Tape(index, _) => {
                let drive = &self.tapes.handlers[*index].drive;
                let passed = drive
                    .reel()
                    .map_or(&[][..], |reel| &reel.tape.blocks()[..drive.position()]);
                let files = passed.iter().filter(|block| **block == Block::Mark).count();
                let records = passed
                    .iter()
                    .rev()
                    .take_while(|block| **block != Block::Mark)
                    .count();
                (format!("{records}/{files:02}"), String::new())
            }
            Medium::Unit(_) | Medium::Sysout => (self.hours(), String::new()),
        }
    }

    /// `None` for SYSOUT, and for a file that came unasked and was not used.
    pub fn file_row(&self, file: &File, disposition: Disposition) -> Option<String> {
        let (code, usage, address) = (file.code(), &file.usage, file.medium.address()?);
        if usage.connects == 0 && [FileCode::TYPEWRITER, FileCode::INPUT].contains(&code) {
            return None;
        }
        let (kind, volume) = match &file.medium {
            Medium::Mass(mass) => {
                let permanence = if mass.access.is_some() { " P" } else { "" };
                let link = mass.links.first().map(usize::to_string).unwrap_or_default();
                (format!("{}{permanence}", mass.store.name()), link)
            }
            Medium::Tape(index, _) => (
                "TAPE".to_owned(),
                self.tapes.handlers[*index].reel_name().to_owned(),
            ),
            Medium::Unit(Unit::Reader) => ("READ".to_owned(), String::new()),
            Medium::Unit(Unit::Punch) => ("PUNCH".to_owned(), String::new()),
            Medium::Unit(Unit::Printer) => ("PRINT".to_owned(), String::new()),
            Medium::Unit(Unit::RollReader | Unit::RollPunch) => ("PPT".to_owned(), String::new()),
            _ => ("TYPE".to_owned(), String::new()),
        };
        let (position, size) = self.extent(file);
        let (first, last) = match file.mass() {
            Some(_) => (usage.first_size.clone(), size),
            None => (usage.connects.to_string(), usage.errors.to_string()),
        };
        let (letter, busy) = (disposition.letter(), usage.busy.as_micros() / 1_000);
        Some(format!(
            "  {code} {letter} {kind:6} {busy:9} {:>8} {position:>8} {first:>8} {last:>8}  {address}  {volume}",
            usage.first_position
        ))
    }
}

impl Slave<'_> {
    pub fn report_start(&mut self) {
        let (activity, job) = (&*self.activity, &mut *self.job);
        job.report.line("");
        job.report
            .line(job.ident.as_ref().map_or("", |ident| &ident.text));
        job.report.line(message!(
            ACTY_CARD_SW,
            activity.number,
            activity.plan.card.number,
            activity.plan.call.program,
            self.site.date.digits("/"),
            job.switches
        ));
    }

    pub(super) fn report_end(&mut self, manner: &str) {
        let indicators = self.activity.registers.indicators.bits() >> 6;
        let line = format!(
            "* {manner} AT {:06o}  I={indicators:04o}  SW={}",
            self.location(),
            self.job.switches
        );
        self.job.report.line(line);
    }

    pub(super) fn report_accounts(&mut self) {
        let (site, activity) = (&*self.site, &*self.activity);
        let lapse = site.now() - activity.started;
        let blocks = (activity.most_words + SERVICE_AREA) / BLOCK;
        let mut lines = vec![
            format!(
                "  START {:06.3}  LINES {:6}  PROC  {:6.4}  IURG {:2}  MEMORY {blocks:3}K",
                hours(site.time_of_day() - lapse),
                activity.lines,
                hours(activity.processor_time),
                self.job.first_urgency
            ),
            format!(
                "  STOP  {}  LIMIT {:6}  LIMIT {:6.4}  CURG {:2}  M*T {:7.0}  LAPSE {:5.3}",
                site.hours(),
                activity.plan.allowance.lines,
                hours(activity.plan.allowance.time),
                self.job.urgency,
                f64::from(blocks) * lapse.as_secs_f64(),
                hours(lapse)
            ),
        ];
        let has_aborted = !activity.aborts.is_empty();
        let rows = activity
            .files
            .iter()
            .filter_map(|file| site.file_row(file, file.disposition(has_aborted)));
        let rows: Vec<_> = activity.released_rows.iter().cloned().chain(rows).collect();
        if !rows.is_empty() {
            lines.push(FILE_HEADING.to_owned());
            lines.extend(rows);
        }
        for report in &activity.reports {
            let counts = [(report.lines, "LINES"), (report.cards, "CARDS")]
                .into_iter()
                .filter(|count| count.0 > 0);
            lines.extend(
                counts.map(|(count, what)| format!("  REPORT {:02o}  {count} {what}", report.code)),
            );
        }
        lines
            .into_iter()
            .for_each(|line| self.job.report.line(line));
    }
}
