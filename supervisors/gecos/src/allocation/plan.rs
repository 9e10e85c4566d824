//! Reads the control file on to the next activity delimiter, obeying the conditional cards.

use std::mem::take;
use std::sync::Arc;

use simrun_ge635::Word;
use simrun_ge635::character::CARD_CODE;
use simrun_peripherals::Card;

use crate::control::call::{Allowance, Call, Purpose};
use crate::control::file::{DataOptions, FileCard, Need, TapeNeed};
use crate::control::{ControlCard, Kind, ReportCard, Step};
use crate::files::{FileCode, Unit};
use crate::glossary::{card, message};
use crate::job::Job;
use crate::reason::{Failure, delete};
use crate::site::Site;
use crate::switches;

/// The reel that holds the installation's production library.
const PRODUCTION_LIBRARY: &str = "PRODUCT";

/// One call of a translator.
#[derive(Clone, Debug)]
pub struct Source {
    pub card: ControlCard,
    pub switches: Word,
    pub cards: Vec<Card>,
    pub update: Option<ControlCard>,
    /// A*: each `$ ALTER` card and the cards behind it.
    pub alters: Vec<Card>,
}

/// All that the cards say of one activity.
#[derive(Clone, Debug)]
pub struct Plan {
    pub card: ControlCard,
    pub call: Call,
    pub allowance: Allowance,
    pub comment: Option<String>,
    pub files: Vec<FileCard>,
    /// The file codes whose cards came from `$ SELECT`.
    selected: Vec<FileCode>,
    pub reports: Vec<ReportCard>,
    pub sources: Vec<Source>,
    /// R* and B*.
    pub loader_input: Vec<Card>,
    pub object_decks: Vec<Vec<Card>>,
    /// U*.
    pub directives: Vec<ControlCard>,
    /// The data cards that no `$ DATA` card claims.
    pub data: Vec<Card>,
}

impl Job {
    /// `None` at the end of the job.
    pub fn plan_next(&mut self, site: &mut Site) -> Result<Option<Plan>, Failure> {
        while let Some(mut plan) = self.read_activity(site) {
            match self.reason_to_skip(&plan) {
                Some(reason) => {
                    self.report.line("");
                    let card = &plan.card;
                    self.report.line(message!(
                        CARD_PASSED_OVER_AFTER,
                        card.name,
                        card.number,
                        reason
                    ));
                }
                None => return plan.add_system_files(site).map(|()| Some(plan)),
            }
        }
        Ok(None)
    }

    fn reason_to_skip(&mut self, plan: &Plan) -> Option<&'static str> {
        match plan.call.purpose {
            Purpose::Translate(_) => None,
            Purpose::Execute
                if take(&mut self.skips_execution) || plan.has_only_failed_sources() =>
            {
                Some("SOURCE ERRORS")
            }
            _ => self.is_aborting.then_some("AN ABORT"),
        }
    }

    fn read_activity(&mut self, site: &mut Site) -> Option<Plan> {
        let steps = Arc::clone(&self.steps);
        let (mut plan, mut comment) = (None::<Plan>, None);
        while let Some(step) = steps.get(self.next_step) {
            if plan.as_ref().is_some_and(|plan| plan.is_ended_by(step)) {
                break;
            }
            self.next_step += 1;
            match &step.kind {
                Kind::Comment => comment = Some(step.card.remark()),
                Kind::Call(call) => self.begin_call(&mut plan, &step.card, call),
                _ => self.obey(site, step),
            }
            if let Some(plan) = &mut plan {
                plan.take(site, self, step);
            }
        }
        plan.map(|plan| Plan { comment, ..plan })
    }

    fn begin_call(&mut self, plan: &mut Option<Plan>, card: &ControlCard, call: &Call) {
        let plan = plan.get_or_insert_with(|| Plan::new(card, call));
        match call.purpose {
            Purpose::Translate(_) => {
                self.loader_input.extend(CARD_CODE.card("$      SOURCE"));
                plan.call.switches = plan.call.switches | (call.switches & switches::LASTING);
                plan.sources.push(Source {
                    card: card.clone(),
                    switches: call.switches,
                    cards: Vec::new(),
                    update: None,
                    alters: Vec::new(),
                });
            }
            Purpose::Execute => {
                plan.loader_input = take(&mut self.loader_input);
                plan.object_decks = take(&mut self.object_decks);
            }
            _ => {}
        }
    }

    /// Obeys a card that concerns the job as a whole.
    fn obey(&mut self, site: &mut Site, step: &Step) {
        match &step.kind {
            Kind::Ident => self.ident = Some(step.card.clone()),
            Kind::Loader => self.loader_input.extend(step.deck()),
            Kind::Goto(label) => self.go_to(site, &step.card, label),
            Kind::If(condition, label) | Kind::When(condition, label)
                if condition.holds(self.switches, self.last_aborted) =>
            {
                self.is_aborting &= !(condition.asks_for_abort() && self.last_aborted);
                self.go_to(site, &step.card, label);
            }
            Kind::Break => self.is_aborting = false,
            Kind::Set(bits) => self.switches = self.switches | *bits,
            _ => {}
        }
    }

    fn go_to(&mut self, site: &mut Site, card: &ControlCard, label: &str) {
        let ahead = &self.steps[self.next_step..];
        let found = ahead
            .iter()
            .position(|step| matches!(&step.kind, Kind::Label(name) if name == label));
        if found.is_none() && label != card!(ENDJOB) {
            site.journal.diagnose(
                self.id,
                card.warn(format!("no label {label} follows, so the job ends here")),
            );
        }
        self.next_step += found.unwrap_or(ahead.len());
    }
}

impl Step {
    fn control_cards(&self) -> impl Iterator<Item = Card> {
        [&self.card.card]
            .into_iter()
            .chain(&self.continuations)
            .cloned()
    }

    fn deck(&self) -> impl Iterator<Item = Card> {
        self.control_cards().chain(self.cards.iter().cloned())
    }
}

impl Plan {
    fn new(card: &ControlCard, call: &Call) -> Self {
        Self {
            card: card.clone(),
            call: call.clone(),
            allowance: call.purpose.standard_limits(),
            comment: None,
            files: Vec::new(),
            selected: Vec::new(),
            reports: Vec::new(),
            sources: Vec::new(),
            loader_input: Vec::new(),
            object_decks: Vec::new(),
            directives: Vec::new(),
            data: Vec::new(),
        }
    }

    /// Calls of one translator with no file card between them are one activity.
    fn is_ended_by(&self, step: &Step) -> bool {
        match &step.kind {
            Kind::Call(call) => {
                self.sources.is_empty()
                    || call.purpose != self.call.purpose
                    || !self.files.is_empty()
            }
            Kind::Ident | Kind::If(..) | Kind::Break | Kind::Set(_) => true,
            _ => false,
        }
    }

    fn has_only_failed_sources(&self) -> bool {
        let has_own_deck = self
            .loader_input
            .iter()
            .filter_map(ControlCard::read)
            .any(|card| card.name == card!(OBJECT));
        !has_own_deck
            && !self.object_decks.is_empty()
            && self.object_decks.iter().all(Vec::is_empty)
    }

    fn take(&mut self, site: &mut Site, job: &Job, step: &Step) {
        let has_subactivity = self.call.switches.bit(switches::ABORT_SUBACTIVITY);
        match &step.kind {
            Kind::Limits(limits) => limits.apply(&mut self.allowance),
            Kind::Report(report) => self.reports.push(report.clone()),
            Kind::Abort => {
                self.call.switches =
                    switches::with(self.call.switches, switches::ABORT_SUBACTIVITY, true)
            }
            Kind::Files(files) => files
                .iter()
                .for_each(|file| self.add_file(site, job, step, file.clone())),
            Kind::Directive if self.call.purpose == Purpose::Execute && !has_subactivity => {
                self.loader_input.extend(step.control_cards());
            }
            Kind::Directive => self.directives.push(step.card.clone()),
            Kind::Update | Kind::Alter => return self.add_alter(step),
            Kind::Loader => return,
            _ => {}
        }
        if step.card.name != card!(DATA) {
            let cards = self
                .sources
                .last_mut()
                .map_or(&mut self.data, |source| &mut source.cards);
            cards.extend_from_slice(&step.cards);
        }
    }

    fn add_alter(&mut self, step: &Step) {
        let Some(source) = self.sources.last_mut() else {
            return;
        };
        self.call.switches = switches::with(self.call.switches, switches::UPDATE, true);
        match step.kind {
            Kind::Update => source.update = Some(step.card.clone()),
            _ => source.alters.extend(step.deck()),
        }
    }

    fn add_file(&mut self, site: &mut Site, job: &Job, step: &Step, mut file: FileCard) {
        if let Need::Data(_, cards) = &mut file.need {
            cards.clone_from(&step.cards);
        }
        let code = file.code;
        if let Some(index) = self.files.iter().position(|earlier| earlier.code == code) {
            let earlier = &self.files[index];
            if matches!(
                (&earlier.need, &file.need),
                (Need::Mass { .. }, Need::Data(..))
            ) {
                let warning = format!(
                    "$ DATA cannot take the place of the $ {} card for {code}, which stands",
                    earlier.card.name
                );
                return site.journal.diagnose(job.id, file.card.warn(warning));
            }
            if !self.selected.contains(&code) {
                let warning =
                    format!("this card takes the place of an earlier one for the file code {code}");
                site.journal.diagnose(job.id, file.card.warn(warning));
            }
            self.files.remove(index);
        }
        self.selected.extend(step.is_selected.then_some(code));
        self.files.push(file);
    }

    fn imply(&mut self, code: FileCode, need: Need) {
        if self.files.iter().all(|file| file.code != code) {
            self.files.push(FileCard::implied(&self.card, code, need));
        }
    }

    fn add_system_files(&mut self, site: &Site) -> Result<(), Failure> {
        self.imply(FileCode::PRINT, Need::Sysout);
        self.imply(FileCode::TYPEWRITER, Need::Unit(Unit::Typewriter));
        match self.call.purpose {
            Purpose::Translate(_) => {
                self.imply(FileCode::PUNCHED_OBJECT, Need::Sysout);
                self.imply(FileCode::COMPRESSED, Need::Sysout);
            }
            Purpose::Execute => self.add_input()?,
            Purpose::Product => {
                self.add_input()?;
                self.add_production_library(site)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn add_input(&mut self) -> Result<(), Failure> {
        let own = self.files.iter().find(|file| file.code == FileCode::INPUT);
        if let (Some(file), false) = (own, self.data.is_empty()) {
            let explanation =
                "I* has this card, and also the data cards that follow no $ DATA card";
            return Err(file.card.blame(delete::FILE_CARD.because(explanation)));
        }
        let cards = take(&mut self.data);
        self.imply(FileCode::INPUT, Need::Data(DataOptions::default(), cards));
        Ok(())
    }

    fn add_production_library(&mut self, site: &Site) -> Result<(), Failure> {
        if !site.tapes.exists(PRODUCTION_LIBRARY)
            && self.files.iter().all(|file| file.code != FileCode::LINKS)
        {
            return Err(self.card.blame(delete::NO_LIBRARY.because(format!(
                "there is no production library: give a file card for H*, or --tape {PRODUCTION_LIBRARY}=FILE"
            ))));
        }
        let serial = Some(PRODUCTION_LIBRARY.to_owned());
        self.imply(
            FileCode::LINKS,
            Need::Tape(TapeNeed {
                serial,
                ..TapeNeed::default()
            }),
        );
        Ok(())
    }
}
