//! The beginning and the end of a job's segments.

use std::sync::Arc;

use simrun_fortran::Target;
use simrun_fortran7090::Ibm7090;
use simrun_ibm7090::character::CARD_CODE;
use simrun_ibm7090::{ADDRESS_MASK, Model, Word};
use simrun_peripherals::Card;
use simrun_supervisor::inspect::{ProgramMap, SourceCard, SourceDeck, SourceMap};
use simrun_supervisor::{CoreArea, Severity, Stage, Status};

use super::nucleus::{self, FLOATING_TRAP_ENTRY, SYSDMP, TRAP_LOCATION};
use super::supervisor::{Input, Reader};
use crate::control::{CardText, Verb};
use crate::coupling::{self, Coupled, Ending, Phase};
use crate::fortran::Runtime;
use crate::glossary::{abort, message};
use crate::ibjob::{self, Context, Outcome, Processed, Program};
use crate::iobase::{self, Unit};
use crate::job::MOST_TASKS;
use crate::message::{Abort, Message};
use crate::store::Record;

const TSX: u16 = 0o0074;
/// The address of tape A1, from which Load Tape reads.
const A1: u16 = 0o1201;
/// In cell 0's decrement after a floating-point trap.
const OVERFLOW: u16 = 0o4;

impl Coupled<'_> {
    pub(super) fn execute(&mut self, card: &CardText) -> Result<(), Abort> {
        let name = card.operands::<1>().map(|[name]| name.text);
        match name.as_deref() {
            Ok("IBJOB") => self.state.supervisor.reader = Reader::Ibjob,
            Ok("CARDS") => {
                let needed = "row-binary cards between $ROW and $ENDROW";
                self.load_stand_alone(Some(iobase::READER), needed)?;
            }
            Ok("TAPE") => {
                let unit = self.job.base().unit_at(A1);
                let unit = unit.filter(|&unit| self.job.units.0[unit].is_set_up);
                self.load_stand_alone(unit, "a reel that a $SETUP card puts on A1")?;
            }
            Ok("") | Err(_) => {
                let why = "$EXECUTE needs IBJOB, CARDS or TAPE in column 16, and nothing more";
                return Err(Abort::dcmup(abort!(ERROR_NAME_NOT_RECORD), why));
            }
            Ok(name) => return Err(coupling::no_such_record(name)),
        }
        Ok(())
    }

    /// Gives all of core to a system that knows nothing of DC-IBSYS.
    fn load_stand_alone(&mut self, unit: Option<Unit>, needed: &str) -> Result<(), Abort> {
        self.check_compatibility_package()?;
        self.state.supervisor.segments += 1;
        let nothing = |unit: Unit| {
            let words = abort!(INPUT_EXHAUSTED, unit);
            Abort::dcmup(
                words,
                format!("there is nothing to load; this card needs {needed}"),
            )
        };
        let unit = unit.ok_or_else(|| nothing(iobase::LIBRARY))?;
        self.prepare_program(false);
        self.press_load(unit)?;
        if self.job.position(unit) == (1, 0) && self.processor.core[1] == Word::ZERO {
            self.state.phase = Phase::Supervisor;
            return Err(nothing(unit));
        }
        Ok(())
    }

    /// Has IBJOB translate and load one `$IBJOB` and its decks.
    pub(super) fn run_ibjob(&mut self, first: &Card) -> Result<(), Abort> {
        self.state.supervisor.segments += 1;
        if self.state.supervisor.segments > MOST_TASKS {
            let why = format!("a job may have at most {MOST_TASKS} segments");
            return Err(Abort::dcmup(abort!(EXCEEDED_JOB_DESCRIPTION_BLOCK), why));
        }
        let cards = self.ibjob_cards(first)?;
        let context = Context {
            date: &self.job.date.digits("/"),
            title: &self.job.identification,
        };
        let processed = ibjob::process(&cards, &context);
        self.state.supervisor.reader = Reader::IbjobSkipping;
        let (journal, now) = (&mut self.site.journal, self.site.clock);
        journal.enter_stage(self.job.id, Stage::Translation, now);
        let all_of_core = 0..self.processor.core.words().len();
        journal
            .core
            .record(now, [CoreArea::of(self.job.id, "translator", all_of_core)]);
        self.site.clock += processed.time;
        self.report(&cards, &processed);
        self.deliver(&processed)?;
        match &processed.outcome {
            Outcome::Go(program) => {
                let record = &mut self.site.journal.job_mut(self.job.id).program;
                (record.code_words, record.word_bits) = (program.own_words, Ibm7090.word_bits());
                record.started = Some(self.site.clock);
                self.load_program(program, &cards)
            }
            _ => Ok(()),
        }
    }

    /// The cards up to an end of file, which is passed, or a card that is not IBJOB's.
    fn ibjob_cards(&mut self, first: &Card) -> Result<Vec<Card>, Abort> {
        let mut cards = vec![first.clone()];
        while let Input::Card(card) = self.next_input()? {
            let text = CardText::of(&card);
            match text.verb {
                Some(Verb::Comment | Verb::Id | Verb::Pause) => self.remark(&text),
                None if text.name() != "$IBJOB" => cards.push(card),
                _ => {
                    let file = self.job.file_of(self.source_unit()?);
                    self.job.files[file].backspace(self.site);
                    break;
                }
            }
        }
        Ok(cards)
    }

    fn report(&mut self, cards: &[Card], processed: &Processed) {
        let failure = match processed.outcome {
            Outcome::TranslationErrors => {
                Some((Status::SyntaxError, abort!(ERRORS_IN_TRANSLATION)))
            }
            Outcome::LoadErrors => Some((Status::Aborted, abort!(LOADING_SUPPRESSED))),
            Outcome::NoGo | Outcome::Go(_) => None,
        };
        let severity = failure.map_or(Severity::Warning, |_| Severity::Error);
        for error in &processed.diagnostics {
            let card = cards.get(error.card).map(CardText::of);
            let card = card.as_ref().unwrap_or(&self.state.supervisor.card);
            let diagnostic = card.diagnose(severity, &error.message);
            self.job
                .diagnose(self.site, diagnostic.at_column(error.column, 1));
        }
        if let Some((status, reason)) = failure {
            self.job.fail(status, reason);
        } else if let Some(unread) = cards.get(processed.consumed).map(CardText::of) {
            let why = "IBJOB passed over the cards from here to the next control card";
            self.job
                .diagnose(self.site, unread.diagnose(Severity::Warning, why));
        }
    }

    /// Writes IBJOB's listing and object decks on SYSOU1 and SYSPP1, where those have units.
    fn deliver(&mut self, processed: &Processed) -> Result<(), Abort> {
        if let Some(unit) = self.state.supervisor.unit("OU1") {
            for line in &processed.listing {
                self.job
                    .write(self.site, unit, Record::of_text(&format!("{line:1}")))?;
            }
        }
        if let Some(unit) = self.state.supervisor.unit("PP1") {
            for card in &processed.punched {
                self.job.write(self.site, unit, Record::of_card(card))?;
            }
        }
        Ok(())
    }

    fn load_program(&mut self, program: &Program, cards: &[Card]) -> Result<(), Abort> {
        let mut functions = self.with_setups(self.state.supervisor.functions);
        let mut blocks = Vec::new();
        for file in &program.files {
            let Some(unit) = self.unit_for(&file.unit, &mut functions) else {
                if let Some(card) = cards.get(file.card) {
                    self.state.supervisor.card = CardText::of(card);
                }
                let why = format!("no unit is available for the file {}", file.name);
                return Err(Abort::ibsys(message!(NO_ASSIGNMENT_MADE, file.name), why));
            };
            blocks.push((file.block, nucleus::control_block(unit)));
        }
        self.prepare_program(true);
        let origin = usize::from(program.origin);
        self.hold_core(origin..origin + program.words.len());
        self.state.fortran = Runtime::new(cards);
        self.state.map = program_map(program, cards).into();
        self.load_nucleus(&functions, program.entry);
        let processor = &mut *self.processor;
        processor.core.load(program.origin, &program.words);
        for (word, block) in blocks {
            processor.core[word] = processor.core[word].with_address(block);
        }
        if program.seven_index_registers && processor.model() == Model::Ibm7094 {
            processor.index.set_multiple_tag_mode(false);
        }
        processor.jump(program.entry);
        Ok(())
    }

    /// The job goes on with its next segment.
    pub fn end_segment(&mut self, ending: Ending, location: u16) -> Result<(), Abort> {
        self.disconnect()?;
        self.post_mortem(ending, location);
        self.release_units();
        self.state.phase = Phase::Supervisor;
        Ok(())
    }

    pub fn fail_segment(&mut self, location: u16, words: &str, why: String) -> Result<(), Abort> {
        self.job.announce(self.site, &Message::ibsys(words));
        self.job.fail(Status::Aborted, words);
        self.diagnose_segment(Severity::Error, why);
        self.end_segment(Ending::Abnormal, location)
    }

    /// SYSRET. The transfer leaves no trace of itself, so the latest call stands for it.
    pub(super) fn return_to_supervisor(&mut self) -> Result<(), Abort> {
        let is_called = self.argument(0).opcode() == TSX;
        let location = if is_called {
            self.caller()
        } else {
            nucleus::SYSRET
        };
        self.end_segment(Ending::Normal, location)
    }

    /// `.STOP`.
    pub(super) fn stop_routine(&mut self) -> Result<(), Abort> {
        self.end_segment(Ending::Normal, self.caller())?;
        self.end_job();
        Ok(())
    }

    fn trapped_location(&self) -> u16 {
        self.processor.core[TRAP_LOCATION].address().wrapping_sub(1) & ADDRESS_MASK
    }

    pub(super) fn store_and_trap(&mut self) -> Result<(), Abort> {
        let location = self.trapped_location();
        let why = format!("the program executed an STR at {location:05o}");
        self.fail_segment(location, &abort!(STR_AT, location), why)
    }

    /// SYSDMP, to which the floating-point trap also leads.
    pub(super) fn dump_routine(&mut self) -> Result<(), Abort> {
        let call = self.argument(0);
        let is_called = (call.opcode(), call.address(), call.tag()) == (TSX, SYSDMP, 4);
        if is_called && call.decrement() & 1 == 0 {
            return self.snap_dump();
        }
        let core = &self.processor.core;
        let spill = core[TRAP_LOCATION].decrement();
        if !is_called && spill != 0 && core[FLOATING_TRAP_ENTRY] == nucleus::to_dump_program() {
            let location = self.trapped_location();
            let kind = if spill & OVERFLOW != 0 {
                "overflow"
            } else {
                "underflow"
            };
            let why =
                format!("floating-point {kind} at {location:05o}, with no routine for the trap");
            return self.fail_segment(location, &abort!(FLOATING_POINT_TRAP_AT, location), why);
        }
        let location = if is_called { self.caller() } else { SYSDMP };
        let why = "the program ended by asking SYSDMP for a post-mortem dump".to_owned();
        self.fail_segment(location, abort!(POST_MORTEM_DUMP_REQUESTED), why)
    }
}

fn program_map(program: &Program, cards: &[Card]) -> ProgramMap {
    let extents = program.maps.iter().flat_map(|map| &map.extents);
    let count = extents.map(|extent| extent.card + 1).max().unwrap_or(0);
    // The END card follows the last that made code, and data may follow that.
    let source = cards.iter().take(count + usize::from(count > 0));
    let cards: Arc<[_]> = source
        .map(|card| SourceCard::read(card, &CARD_CODE))
        .collect();
    let deck = |map: &SourceMap| SourceDeck {
        cards: cards.clone(),
        map: map.clone(),
    };
    program.maps.iter().map(deck).collect()
}
