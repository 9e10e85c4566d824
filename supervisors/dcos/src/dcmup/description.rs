//! Makes a job's description and input files from its cards.

use simrun_peripherals::Card;
use simrun_supervisor::{Severity, Status};

use super::input;
use crate::control::{
    self, AtEnd, CardText, Fault, JobCard, UnitSetup, Utility, UtilityKind, Verb,
};
use crate::glossary::abort;
use crate::iobase::Unit;
use crate::job::{FileId, INPUT_FILE, Job, MOST_TASKS, READER_FILE, Stage};
use crate::site::Site;
use crate::store::{Entry, File, Record};
use crate::units;

/// The input, the listing, the punch file and the entries for the setup and the IOBASE.
const STANDING_TASKS: usize = 5;

/// Where the cards that are being read go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Destination {
    #[default]
    Input,
    RowGroup,
    CardToTape(FileId),
}

/// A card that DCMUP cannot accept, with its message.
struct Refusal {
    words: String,
    card: CardText,
    fault: Fault,
}

impl Refusal {
    fn of(card: &CardText, fault: impl Into<Fault>) -> Box<Self> {
        let name = match card.verb {
            Some(Verb::Job) => "JOB",
            Some(Verb::AtEnd) => "ATEND",
            Some(Verb::IoBase) => "IOBASE",
            Some(Verb::Setup) => "SETUP",
            _ => "UTIL",
        };
        Self::saying(abort!(CARD_IN_ERROR, name), card, fault)
    }

    fn saying(words: impl Into<String>, card: &CardText, fault: impl Into<Fault>) -> Box<Self> {
        Box::new(Self {
            words: words.into(),
            card: card.clone(),
            fault: fault.into(),
        })
    }

    fn deliver(self, job: &mut Job, site: &mut Site) {
        let why = self.card.diagnose(Severity::Error, self.fault);
        job.refuse(site, Status::Rejected, &self.words, why);
    }
}

type Verdict = Result<(), Box<Refusal>>;

#[derive(Clone, Debug, Default)]
pub struct Description {
    destination: Destination,
    setups: Vec<UnitSetup>,
    /// A card other than `$SETUP` has come after one.
    setups_have_ended: bool,
    /// The first card that only the 7090 can act on.
    first_for_7090: Option<CardText>,
    /// The `$*` and `$ID` cards before it.
    remarks: Vec<CardText>,
}

impl Description {
    pub fn begin(job: &mut Job, site: &mut Site) -> Self {
        let card = job.card.clone();
        job.account.cards_read = 1;
        job.list_card(site, &card);
        match JobCard::parse(&card) {
            Ok(estimates) => job.estimates = estimates,
            Err(fault) => skip_job(job, site, *Refusal::of(&card, fault)),
        }
        warn_if_misplaced(job, site, &card);
        Self::default()
    }

    pub fn is_in_row_group(&self) -> bool {
        self.destination == Destination::RowGroup
    }

    pub fn take(&mut self, job: &mut Job, site: &mut Site, card: &Card, text: &CardText) {
        job.account.cards_read += 1;
        if job.status == Status::Ok
            && let Err(refusal) = self.sort(job, site, card, text)
        {
            skip_job(job, site, *refusal);
        }
    }

    fn sort(&mut self, job: &mut Job, site: &mut Site, card: &Card, text: &CardText) -> Verdict {
        let entry = || match text.verb {
            Some(Verb::EndOfFile) => Entry::Mark,
            _ => Record::of_card(card).into(),
        };
        let is_remark = matches!(text.verb, Some(Verb::Comment | Verb::Id));
        if text.verb != Some(Verb::Setup) && !is_remark && !self.setups.is_empty() {
            self.setups_have_ended = true;
        }
        let (file, entry) = match (self.destination, text.verb) {
            (Destination::RowGroup, Some(Verb::EndRow)) => {
                self.destination = Destination::Input;
                (READER_FILE, Entry::Mark)
            }
            (Destination::RowGroup, _) => (READER_FILE, units::row_image(card).into()),
            (_, Some(Verb::Utility)) => return self.describe(job, site, text),
            (Destination::CardToTape(file), _) => (file, entry()),
            (_, Some(Verb::Setup | Verb::AtEnd | Verb::IoBase)) => {
                return self.describe(job, site, text);
            }
            (_, Some(Verb::Row)) => {
                self.destination = Destination::RowGroup;
                (INPUT_FILE, Entry::Mark)
            }
            _ => {
                self.note(text, is_remark);
                (INPUT_FILE, entry())
            }
        };
        if file == INPUT_FILE {
            job.origins.push(text.origin.clone());
        }
        job.files[file].write(site, entry).map_err(|error| {
            let abort = units::write_failure(error, "");
            Refusal::saying(abort.message.text, text, abort.explanation)
        })
    }

    fn note(&mut self, card: &CardText, is_remark: bool) {
        let is_nothing = card.text.is_empty() || card.verb == Some(Verb::EndOfFile);
        match self.first_for_7090 {
            None if is_remark => self.remarks.push(card.clone()),
            None if !is_nothing => self.first_for_7090 = Some(card.clone()),
            _ => {}
        }
    }

    /// Acts on one of DCMUP's own cards.
    fn describe(&mut self, job: &mut Job, site: &mut Site, card: &CardText) -> Verdict {
        job.list_card(site, card);
        let refusal = |fault| Refusal::of(card, fault);
        let only_one = || refusal(format!("a job may have only one {} card", card.name()).into());
        match card.verb {
            Some(Verb::AtEnd) if job.at_end.is_some() => return Err(only_one()),
            Some(Verb::AtEnd) => job.at_end = Some(AtEnd::parse(card).map_err(refusal)?),
            Some(Verb::IoBase) if job.iobase.is_some() => return Err(only_one()),
            Some(Verb::IoBase) => job.iobase = Some(control::iobase(card).map_err(refusal)?),
            Some(Verb::Setup) if self.setups_have_ended => {
                return Err(refusal("a job's $SETUP cards must stand together".into()));
            }
            Some(Verb::Setup) => self.setups.push(UnitSetup::parse(card).map_err(refusal)?),
            _ => self.add_utility(job, card)?,
        }
        warn_if_misplaced(job, site, card);
        if STANDING_TASKS + self.setups.len() + job.utilities.len() > MOST_TASKS {
            let why = format!("a job may have at most {MOST_TASKS} files and tasks");
            let words = abort!(EXCEEDED_JOB_DESCRIPTION_BLOCK);
            return Err(Refusal::saying(words, card, why));
        }
        Ok(())
    }

    fn add_utility(&mut self, job: &mut Job, card: &CardText) -> Verdict {
        let utility = Utility::parse(card).map_err(|fault| match Utility::unknown_name(card) {
            Some(name) => Refusal::saying(abort!(UTILITY_NOT_AVAILABLE, name), card, fault),
            None => Refusal::of(card, fault),
        })?;
        let file = job.add_file(File::on_disk(job.id));
        self.destination = match utility.kind {
            UtilityKind::CardToTape => Destination::CardToTape(file),
            _ => Destination::Input,
        };
        job.utilities.push((utility, file));
        Ok(())
    }

    /// Closes the job's files, and says which stage comes next.
    pub fn finish(self, job: &mut Job, site: &mut Site) -> Stage {
        for file in [INPUT_FILE, READER_FILE] {
            if job.files[file].entries_passed() == 0 {
                job.files[file].write_from_reserve(site, Entry::Mark);
            }
            job.files[file].rewind(site);
        }
        if job.status == Status::Ok
            && let Err(refusal) = self.complete(job, site)
        {
            refusal.deliver(job, site);
        }
        match job.status {
            Status::Ok if job.setups.is_empty() && job.utilities.is_empty() => Stage::Execution,
            Status::Ok => Stage::Setup,
            _ => Stage::Punch,
        }
    }

    fn complete(self, job: &mut Job, site: &mut Site) -> Verdict {
        if job.utilities.is_empty() {
            assign_units(job, self.setups)?;
        } else if let Some(card) = self
            .first_for_7090
            .or(self.setups.first().map(|s| s.card.clone()))
        {
            let why = "a job with $UTILITY cards does not reach the 7090, so this card cannot";
            return Err(Refusal::saying(abort!(UTIL_CARD_IN_ERROR), &card, why));
        } else {
            self.remarks
                .iter()
                .for_each(|card| job.list_card(site, card));
        }
        job.mounts = super::setup::mounts(job);
        let (wanted, drives) = (job.mounts.len(), site.tapes.drives.len());
        if wanted > drives {
            let why = format!(
                "the job needs {wanted} tape drives and the 7040 has {drives}; \
                 tapes under [installation] adds more"
            );
            let words = abort!(CANNOT_SETUP_TOO_MANY);
            return Err(Refusal::saying(words, &job.card, why));
        }
        Ok(())
    }
}

/// Gives each `$SETUP` card a unit: first those that name one, then the symbolic ones.
fn assign_units(job: &mut Job, setups: Vec<UnitSetup>) -> Verdict {
    let mut fixed = Vec::new();
    for setup in &setups {
        let unit = job.fixed_unit(&setup.unit);
        let unit = unit.map_err(|fault| Refusal::of(&setup.card, fault))?;
        unit.inspect(|&unit| job.units.0[unit].is_set_up = true);
        fixed.push(unit);
    }
    for (setup, fixed) in setups.into_iter().zip(fixed) {
        let refuse = |why| Refusal::of(&setup.card, setup.unit.fault(why));
        let unit = fixed.or_else(|| symbolic_unit(job, &setup.unit.text));
        let unit = unit.ok_or_else(|| refuse("no unit control block is left for this unit"))?;
        let continued = job.setups.last().filter(|(_, last)| last.more_reels);
        match continued {
            Some((last, _)) if *last == unit && setup.source.is_some() => {}
            Some(_) => return Err(refuse("after REELS comes the next reel of the same unit")),
            None if job.setups.iter().any(|(other, _)| *other == unit) => {
                return Err(refuse("this unit has been set up already"));
            }
            None => {}
        }
        job.units.0[unit].name = Some(setup.unit.text.clone());
        job.setups.push((unit, setup));
    }
    match job.setups.last().filter(|(_, last)| last.more_reels) {
        Some((_, last)) => Err(Refusal::of(&last.card, "the last reel must not say REELS")),
        None => Ok(()),
    }
}

fn symbolic_unit(job: &mut Job, name: &str) -> Option<Unit> {
    let functions = job.base().standard_functions();
    let unit = job.units.named(name).or(job.units.available(&functions))?;
    job.units.0[unit].is_set_up = true;
    Some(unit)
}

fn skip_job(job: &mut Job, site: &mut Site, refusal: Refusal) {
    refusal.deliver(job, site);
    site.type_out(&input::skipping());
}

fn warn_if_misplaced(job: &Job, site: &mut Site, card: &CardText) {
    if let Some(warning) = card.misplacement().filter(|_| job.status == Status::Ok) {
        job.diagnose(site, warning);
    }
}
