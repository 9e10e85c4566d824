//! A translation activity: source or compressed deck, merged with its alters, to an object deck.

use simrun_ge635::character::CARD_CODE;
use simrun_ge635::units::Slew;
use simrun_ge635::word::WORD_BITS;
use simrun_language::SourceError;
use simrun_language::pages::Pages;
use simrun_language::source_map::SourceMap;
use simrun_peripherals::{Card, Time};
use simrun_supervisor::{Severity, Status};

use super::{Then, alter, compressed};
use crate::activity::Slave;
use crate::allocation::plan::Source;
use crate::control::call::Translator;
use crate::files::FileCode;
use crate::files::record::report;
use crate::fortran::Compiled;
use crate::glossary::message;
use crate::reason::{Failure, abort};
use crate::switches;

/// An estimate of the processor time for one statement.
const STATEMENT_TIME: Time = Time::from_millis(10);

/// What any translator makes of a source deck.
struct Translation {
    /// Empty after errors.
    deck: Vec<Card>,
    listing: Vec<String>,
    errors: Vec<SourceError>,
    warnings: Vec<SourceError>,
    statements: usize,
    failure: Option<Failure>,
    /// Each with where its deck begins.
    maps: Vec<(usize, SourceMap)>,
}

impl Translator {
    fn source_file(self) -> FileCode {
        match self {
            Self::Gmap => FileCode::GMAP_SOURCE,
            Self::Fortran => FileCode::FORTRAN_SOURCE,
        }
    }

    fn translate(self, slave: &mut Slave, source: &Source, cards: &[Card]) -> Translation {
        let texts: Vec<_> = cards.iter().map(|card| CARD_CODE.text(card)).collect();
        let options = assembly_options(slave, source);
        match self {
            Self::Gmap => assemble(&texts, &options),
            Self::Fortran => compile(slave, cards, &texts, &options),
        }
    }
}

fn assembly_options(slave: &Slave, source: &Source) -> simrun_gmap::Options {
    simrun_gmap::Options {
        list: source.switches.bit(switches::LIST_OUTPUT),
        symbol_table: slave.job.switches.bit(switches::SYMBOL_TABLE),
        list_everything: source.switches.bit(switches::LIST_INPUT),
        system_macros: !source.switches.bit(switches::NO_SYSTEM_MACROS),
        date: slave.site.date.digits(""),
    }
}

fn compile(
    slave: &mut Slave,
    cards: &[Card],
    texts: &[String],
    options: &simrun_gmap::Options,
) -> Translation {
    let mut pages = Pages::default();
    let compilation = simrun_fortran635::compile(texts, options, &mut pages);
    let record = &mut slave.site.journal.job_mut(slave.job.id).program;
    (record.code_words, record.word_bits) = (record.code_words + compilation.words, WORD_BITS);
    let (names, cards) = (compilation.names, cards.into());
    slave.job.fortran_sources.push(Compiled { names, cards });
    let of_kind = |is_error| {
        let diagnostics = compilation
            .diagnostics
            .iter()
            .filter(|it| it.is_error() == is_error);
        diagnostics.map(Into::into).collect()
    };
    Translation {
        errors: of_kind(true),
        warnings: of_kind(false),
        deck: compilation.cards,
        listing: pages.into_lines(),
        statements: texts.len(),
        failure: None,
        maps: compilation.maps,
    }
}

fn assemble(cards: &[String], options: &simrun_gmap::Options) -> Translation {
    let mut pages = Pages::default();
    let assembly = simrun_gmap::assemble(cards, options, &mut pages);
    Translation {
        deck: assembly.cards,
        listing: pages.into_lines(),
        errors: assembly.errors,
        warnings: assembly.warnings,
        statements: assembly.statements,
        maps: vec![(0, assembly.map)],
        failure: assembly
            .macros_too_deep
            .then(|| abort::MACRO_DEPTH.because("macros may be nested 63 deep")),
    }
}

pub fn run(slave: &mut Slave, translator: Translator) -> Result<Then, Failure> {
    let mut sources = std::mem::take(&mut slave.activity.plan.sources);
    // File cards can only follow the last call of an activity, so they are that call's.
    let Some(last) = sources.last_mut() else {
        return Err(abort::IMPROPER_CALL.because("a translator is called by its own control card"));
    };
    if slave.activity.has_file(translator.source_file()) {
        last.cards
            .splice(..0, slave.read_cards(translator.source_file())?);
    }
    if slave.activity.has_file(FileCode::ALTERS) {
        last.alters.extend(slave.read_cards(FileCode::ALTERS)?);
    }
    let decks_before = slave.job.object_decks.len();
    let outcome = sources
        .iter()
        .try_for_each(|source| translate(slave, translator, source));
    // Each $ SOURCE card on R* must find its place on B*, even after an abort.
    slave
        .job
        .object_decks
        .resize(decks_before + sources.len(), Vec::new());
    outcome.map(|()| Then::End)
}

fn translate(slave: &mut Slave, translator: Translator, source: &Source) -> Result<(), Failure> {
    let cards = merged_source(slave, source)?;
    let translation = translator.translate(slave, source, &cards);
    slave.charge(STATEMENT_TIME * translation.statements as u64);
    slave.diagnose(Severity::Error, &translation.errors, &cards);
    slave.diagnose(Severity::Warning, &translation.warnings, &cards);
    if !translation.errors.is_empty() && translation.failure.is_none() {
        note_errors(slave, source, translation.errors.len());
    }
    // An abort that the source has caused is still a failure to translate.
    if let Some(failure) = &translation.failure {
        slave.job.fail(Status::SyntaxError, failure.message());
    }
    slave.print_listing(report::LISTING, &translation.listing)?;
    translation.failure.map_or(Ok(()), Err)?;
    if source.switches.bit(switches::COMPRESSED_DECK) {
        slave.write_cards(
            FileCode::COMPRESSED,
            &compressed::compress(&cards),
            report::COMPRESSED_DECK,
        )?;
    }
    if source.switches.bit(switches::DECK) {
        slave.write_cards(
            FileCode::PUNCHED_OBJECT,
            &translation.deck,
            report::OBJECT_DECK,
        )?;
    }
    if slave.activity.has_file(FileCode::OBJECT) {
        slave.write_cards(FileCode::OBJECT, &translation.deck, report::OBJECT_DECK)?;
    }
    let sources = &mut slave.job.sources;
    sources.note(&cards, &translation.deck, translation.maps);
    // What GELOAD has to say about this deck points at the card that called for it.
    let trace_back = |card| Card {
        origin: source.card.card.origin.clone(),
        ..card
    };
    slave
        .job
        .object_decks
        .push(translation.deck.into_iter().map(trace_back).collect());
    Ok(())
}

fn note_errors(slave: &mut Slave, source: &Source, count: usize) {
    let job = &mut *slave.job;
    let plural = if count == 1 { "" } else { "S" };
    let message = message!(
        ERROR_UNDER_ON_CARD,
        count,
        plural,
        source.card.name,
        source.card.number
    );
    job.report.line(format!("* {message}"));
    job.fail(Status::SyntaxError, message);
    job.skips_execution |= job.switches.bit(switches::NO_EXECUTION_AFTER_ERRORS);
}

fn merged_source(slave: &mut Slave, source: &Source) -> Result<Vec<Card>, Failure> {
    let cards = compressed::expand(&source.cards)?;
    if source
        .update
        .as_ref()
        .is_some_and(|update| update.operand == "LIST")
    {
        for card in &source.alters {
            slave.print(
                report::ALTERS,
                CARD_CODE.text(card).trim_end(),
                Slew::Lines(1),
            )?;
        }
    }
    let merged = alter::merge(cards, source.update.as_ref(), &source.alters);
    for error in &merged.errors {
        let text = CARD_CODE.text(&source.alters[error.card]);
        slave
            .job
            .report
            .line(message!(ALTER_FILE_ERROR, text.trim_end()));
    }
    if !merged.errors.is_empty() {
        slave.diagnose(Severity::Error, &merged.errors, &source.alters);
        note_errors(slave, source, merged.errors.len());
    }
    Ok(merged.cards)
}
