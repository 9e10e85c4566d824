//! Sorts one job's cards into its control file, and finds the errors that delete it.

use std::sync::Arc;

use simrun_peripherals::Card;

use super::incode;
use crate::activity::Program;
use crate::allocation::survey;
use crate::catalog::Path;
use crate::control::call::Purpose;
use crate::control::file::{self, DataOptions, Need};
use crate::control::{ControlCard, Kind, Step};
use crate::glossary::card;
use crate::job::{HIGHEST_URGENCY, Job};
use crate::reason::{Failure, delete};
use crate::site::Site;

const MOST_CARDS: usize = 500_000;
const MOST_ERRORS: usize = 10;
const LONGEST_SNUMB: usize = 5;
const BANNER_LENGTH: usize = 9;
/// Stands for the identifier of a job that has none.
const NAMELESS: &str = "?????";

#[derive(Clone, Debug)]
pub struct Scan {
    pub job: Job,
    /// `$ ENDJOB` has been read.
    pub is_complete: bool,
    first: Option<ControlCard>,
    urgency: Option<u32>,
    steps: Vec<Step>,
    /// The control cards as the execution report lists them.
    listing: Vec<String>,
    cards: usize,
    failures: Vec<Failure>,
    /// The activity that the cards belong to.
    purpose: Option<Purpose>,
    takes_directives: bool,
    takes_alters: bool,
    data_options: DataOptions,
    transliteration: incode::Table,
    select: Option<ControlCard>,
}

pub enum Scanned {
    Candidate(Job),
    Deleted(Job),
}

impl Scan {
    pub fn begin(site: &mut Site, card: Card) -> Self {
        let first = ControlCard::read(&card).filter(|card| card.name == card!(SNUMB));
        let snumb = first.as_ref().map(|card| card.field(0).text);
        let snumb = snumb
            .filter(|snumb| !snumb.is_empty())
            .unwrap_or(NAMELESS.to_owned());
        let mut scan = Self {
            job: Job::new(site.journal.begin_job(&snumb, site.now()), snumb),
            is_complete: false,
            first,
            urgency: None,
            steps: Vec::new(),
            listing: Vec::new(),
            cards: 0,
            failures: Vec::new(),
            purpose: None,
            takes_directives: false,
            takes_alters: false,
            data_options: DataOptions::default(),
            transliteration: &[],
            select: None,
        };
        if scan.first.is_none() {
            scan.fail(incode::refuse(
                &card,
                delete::NEED_SNUMB,
                "a job begins with a $ SNUMB card",
            ));
        }
        scan.accept(site, card, 0);
        scan
    }

    pub fn fail(&mut self, failure: Failure) {
        if self.failures.len() < MOST_ERRORS {
            self.failures.push(failure);
        }
    }

    /// Whether a file to be selected may yet be changed by a job that was read before.
    pub fn awaits_earlier_job(&self, programs: &[Program]) -> bool {
        let path = self
            .finished_select()
            .and_then(|card| file::read_path(&card.field(0)).ok());
        path.is_some_and(|path| programs.iter().any(|program| program.may_change(&path)))
    }

    /// A `$ SELECT` card that no `$ ETC` will continue.
    fn finished_select(&self) -> Option<&ControlCard> {
        self.select
            .as_ref()
            .filter(|card| !card.operand.ends_with([',', '/']))
    }

    pub fn take_selection(&mut self) -> Option<(ControlCard, Path)> {
        self.finished_select()?;
        let card = self.select.take()?;
        match card
            .take_at_most(1)
            .and_then(|()| file::read_path(&card.field(0)))
        {
            Ok(_) if self.cards > MOST_CARDS || self.failures.len() == MOST_ERRORS => None,
            Ok(path) => Some((card, path)),
            Err(failure) => {
                self.fail(failure);
                None
            }
        }
    }

    /// `depth` counts the `$ SELECT` cards that led to this one.
    pub fn accept(&mut self, site: &mut Site, card: Card, depth: usize) {
        self.cards += 1;
        let control = ControlCard::read(&card);
        let control = control.filter(|control| {
            !self.data_options.copies_control_cards
                || matches!(&*control.name, card!(ENDCOPY) | card!(DATA))
        });
        let outcome = match control {
            _ if self.cards == MOST_CARDS + 1 => Err(incode::refuse(
                &card,
                delete::TOO_LARGE,
                "a job may have 500,000 cards",
            )),
            Some(control) if self.cards > MOST_CARDS && control.name != card!(ENDJOB) => Ok(()),
            Some(control) => self.accept_control(site, control, depth > 0),
            None if self.failures.is_empty() => self.accept_data(card),
            None => Ok(()),
        };
        if let Err(failure) = outcome {
            self.fail(failure);
        }
    }

    fn accept_data(&mut self, card: Card) -> Result<(), Failure> {
        let takes_input = matches!(
            self.purpose,
            Some(Purpose::Translate(_) | Purpose::Execute | Purpose::FileSystem | Purpose::Product)
        );
        let mut options = self.data_options;
        let step = self.steps.last_mut().filter(|step| match step.kind {
            Kind::Loader => matches!(&*step.card.name, card!(OBJECT) | "DUMP"),
            Kind::Update => false,
            _ => takes_input || step.card.name == card!(DATA),
        });
        match step {
            Some(step) => {
                // GELOAD checks the object cards itself.
                options.skips_checksums |= matches!(step.kind, Kind::Loader);
                step.cards
                    .push(incode::convert(card, self.transliteration, options)?);
                Ok(())
            }
            None if card.is_blank() => Ok(()),
            None => {
                let explanation = "nothing will read this card: source follows $ GMAP, \
                                   and data follows $ EXECUTE or $ DATA";
                Err(incode::refuse(&card, delete::IMPROPER_DECK, explanation))
            }
        }
    }

    fn accept_control(
        &mut self,
        site: &mut Site,
        mut card: ControlCard,
        is_selected: bool,
    ) -> Result<(), Failure> {
        card.number = self.listing.len() + 1;
        self.listing
            .push(format!("{:04}  {}", card.number, card.text));
        self.transliteration = &[];
        self.is_complete = card.name == card!(ENDJOB);
        if card.name != card!(ETC) {
            self.drop_unfinished_select();
        }
        if self.failures.is_empty() && card.number == 2 && card.name != card!(IDENT) {
            self.fail(card.refuse_name(delete::NEED_IDENT, "$ IDENT must follow $ SNUMB"));
        }
        card.check_layout()?;
        if card.has_late_operands() && !matches!(&*card.name, card!(COMMENT) | card!(OBJECT)) {
            let warning = card.warn("column 16 is blank, so the rest of this card is a comment");
            site.journal.diagnose(self.job.id, warning);
        }
        match &*card.name {
            card!(SNUMB) if card.number == 1 => self.read_snumb(&card),
            card!(ENDJOB) => Ok(()),
            card!(ENDCOPY) => self.end_copy(&card),
            card!(INCODE) => incode::table(&card).map(|table| self.transliteration = table),
            card!(ETC) => self.continue_card(card),
            card!(SELECT) => {
                self.select = Some(card);
                Ok(())
            }
            _ => self.add_step(card, is_selected),
        }
    }

    fn drop_unfinished_select(&mut self) {
        if let Some(select) = self.select.take() {
            self.fail(
                select
                    .field(0)
                    .refuse(delete::NO_FILE_NAME, "this file name is unfinished"),
            );
        }
    }

    fn read_snumb(&mut self, card: &ControlCard) -> Result<(), Failure> {
        card.take_at_most(2)?;
        let name = card.field(0);
        if name.text.chars().count() > LONGEST_SNUMB || name.text.chars().all(|glyph| glyph == '0')
        {
            let explanation = "a job's identifier has one to five characters, and is not zero";
            return Err(name.refuse(delete::NEED_SNUMB, explanation));
        }
        let urgencies = 0..=HIGHEST_URGENCY;
        self.urgency =
            card.field(1)
                .optional_number(urgencies, delete::IMPROPER_DECK, "the urgency")?;
        Ok(())
    }

    fn end_copy(&mut self, card: &ControlCard) -> Result<(), Failure> {
        if !std::mem::take(&mut self.data_options.copies_control_cards) {
            return Err(
                card.refuse_name(delete::IMPROPER_DECK, "no $ DATA card has the COPY option")
            );
        }
        Ok(())
    }

    fn continue_card(&mut self, card: ControlCard) -> Result<(), Failure> {
        if let Some(select) = &mut self.select {
            select.operand = select.operand.trim_end_matches(',').to_owned() + &card.operand;
            return Ok(());
        }
        let step = self.steps.last_mut().filter(|step| {
            matches!(step.kind, Kind::Loader | Kind::Directive) && step.card.operand.ends_with(',')
        });
        let Some(step) = step else {
            let explanation =
                "$ ETC continues a loader, $ FFILE or $ FUTIL card that ends in a comma";
            return Err(card.refuse_name(delete::IMPROPER_DECK, explanation));
        };
        step.card.operand += &card.operand;
        step.continuations.push(card.card);
        Ok(())
    }

    fn add_step(&mut self, card: ControlCard, is_selected: bool) -> Result<(), Failure> {
        self.data_options = DataOptions::default();
        let kind = Kind::of(&card)?;
        // After an error the activity may be unknown, and every card would seem out of place.
        if let Some(rule) = self
            .broken_rule(&card, &kind)
            .filter(|_| self.failures.is_empty())
        {
            return Err(card.refuse_name(delete::IMPROPER_DECK, rule));
        }
        self.takes_alters = matches!(kind, Kind::Update | Kind::Alter);
        match &kind {
            Kind::Ident => (self.job.ident, self.purpose) = (Some(card.clone()), None),
            Kind::Call(call) => {
                self.purpose = Some(call.purpose);
                self.takes_directives = call.purpose == Purpose::Utility;
            }
            Kind::Abort => self.takes_directives = true,
            Kind::If(..) | Kind::Break | Kind::Set(_) => {
                (self.purpose, self.takes_directives) = (None, false)
            }
            Kind::Files(files) => {
                if let Need::Data(options, _) = files[0].need {
                    self.data_options = options;
                }
            }
            _ => {}
        }
        self.steps.push(Step {
            card,
            kind,
            continuations: Vec::new(),
            cards: Vec::new(),
            is_selected,
        });
        Ok(())
    }

    fn broken_rule(&self, card: &ControlCard, kind: &Kind) -> Option<&'static str> {
        let is_for_loader = card.name == card!(FFILE) && self.purpose == Some(Purpose::Execute);
        match kind {
            Kind::Limits(_) | Kind::Files(_) | Kind::Report(_) | Kind::Abort
                if self.purpose.is_none() =>
            {
                Some("this card follows the one that defines its activity, such as $ EXECUTE")
            }
            Kind::Directive if !self.takes_directives && !is_for_loader => {
                Some("this card follows $ UTILITY or $ ABORT; $ FFILE may also follow $ EXECUTE")
            }
            Kind::Update if !matches!(self.purpose, Some(Purpose::Translate(_))) => {
                Some("$ UPDATE follows the source deck that it alters")
            }
            Kind::Alter if !self.takes_alters => Some("$ ALTER cards follow $ UPDATE"),
            _ => None,
        }
    }

    pub fn finish(mut self, site: &mut Site, programs: &[Program]) -> Scanned {
        self.drop_unfinished_select();
        self.begin_report(site);
        self.job.steps = Arc::new(std::mem::take(&mut self.steps));
        site.account_input(&self.job, self.cards);
        if self.failures.is_empty()
            && let Err(failure) = self.admit(site, programs)
        {
            self.fail(failure);
        }
        let mut failures = self.failures.into_iter();
        let Some(first) = failures.next() else {
            return Scanned::Candidate(self.job);
        };
        self.job.delete(site, first);
        failures.for_each(|failure| site.journal.diagnose(self.job.id, *failure.diagnostic));
        Scanned::Deleted(self.job)
    }

    fn admit(&mut self, site: &mut Site, programs: &[Program]) -> Result<(), Failure> {
        let Some(first) = &self.first else {
            return Ok(());
        };
        if !self
            .job
            .steps
            .iter()
            .any(|step| matches!(step.kind, Kind::Call(_)))
        {
            let explanation = "this job has no activity, such as $ GMAP or $ EXECUTE";
            return Err(Failure {
                card_number: None,
                ..first.blame(delete::NO_ACTIVITY.because(explanation))
            });
        }
        if programs
            .iter()
            .any(|program| program.job.snumb == self.job.snumb)
        {
            let failure = first
                .field(0)
                .refuse(delete::DUPLICATE, "a job of this name is still running");
            return Err(Failure {
                card_number: None,
                ..failure
            });
        }
        let earned = survey::survey(site, &mut self.job)?;
        self.job.urgency = self.urgency.unwrap_or(earned);
        self.job.first_urgency = self.job.urgency;
        if !self.is_complete {
            site.journal
                .diagnose(self.job.id, first.warn("this job has no $ ENDJOB card"));
        }
        Ok(())
    }

    fn begin_report(&mut self, site: &Site) {
        let ident = self
            .steps
            .iter()
            .find(|step| matches!(step.kind, Kind::Ident));
        let banner = ident.map(|step| banner(&step.card)).unwrap_or_default();
        let (snumb, report) = (&self.job.snumb, &mut self.job.report);
        report.line(format!(
            "$$ {snumb:5}  {banner:9}  ENTERED FROM CD RDR AT {}  {}",
            site.hours(),
            site.date.digits("/")
        ));
        report.line("");
        self.listing.drain(..).for_each(|line| report.line(line));
    }
}

/// The nine columns after the first comma, or else columns 52 to 60.
fn banner(ident: &ControlCard) -> String {
    let comma = ident.columns(1..=51).chars().position(|glyph| glyph == ',');
    let first = comma.map_or(52, |index| index + 2);
    ident.columns(first..=first + BANNER_LENGTH - 1)
}
