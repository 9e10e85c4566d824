//! The GELOAD activity: gathers R* and B* and the libraries, and enters what was loaded.

use simrun_gmap::loader::{self, Link, Program, Refusal, Request};
use simrun_language::pages::Pages;
use simrun_peripherals::{Card, Time};
use simrun_supervisor::Severity;

use super::Then;
use crate::activity::Slave;
use crate::control::ControlCard;
use crate::files::mass::Store;
use crate::files::record::report;
use crate::files::saved::Saved;
use crate::files::{File, FileCode};
use crate::glossary::card;
use crate::reason::{Failure, abort};

/// An estimate of the processor time for one card.
const CARD_TIME: Time = Time::from_millis(4);
const STANDARD_LINK_FILE: usize = 5;

pub fn run(slave: &mut Slave) -> Result<Then, Failure> {
    let cards = loader_input(slave)?;
    let mut libraries = libraries(slave, &cards)?;
    if !slave.job.fortran_sources.is_empty() || cards.iter().any(asks_for_fortran) {
        add_fortran_library(&mut libraries);
    }
    let file_codes: Vec<_> = slave
        .activity
        .files
        .iter()
        .flat_map(|file| &file.codes)
        .map(FileCode::to_string)
        .collect();
    let memory_words = slave
        .activity
        .plan
        .allowance
        .running_words()
        .min(slave.size());
    let mut pages = Pages::default();
    let request = Request {
        cards: &cards,
        memory_words,
        libraries: &libraries,
        file_codes: &file_codes,
    };
    let loading = loader::load(&request, &mut pages);
    slave.charge(CARD_TIME * cards.len() as u64);
    slave.diagnose(Severity::Error, &loading.errors, &cards);
    slave.diagnose(Severity::Warning, &loading.warnings, &cards);
    slave.print_listing(report::LISTING, &pages.into_lines())?;
    slave.close(FileCode::PRINT)?;
    slave.activity.map = slave.job.sources.load(&loading, &cards).into();
    save_links(slave, loading.links)?;
    let program = loading.outcome.map_err(|refusal| match refusal {
        Refusal::NoGo => abort::NO_GO.because("$ OPTION forbids execution"),
        Refusal::TooLarge => abort::OVERLAP
            .because("the program does not fit; the second field of $ LIMITS gives it more core"),
        Refusal::Errors => abort::LOADING.because("the program could not be loaded"),
    })?;
    Ok(enter(slave, &program))
}

/// The limit on lines is the program's alone, so the map is not counted.
fn enter(slave: &mut Slave, program: &Program) -> Then {
    slave.activity.loader_words = slave.size() - program.memory.len() as u32;
    slave.memory_mut()[..program.memory.len()].copy_from_slice(&program.memory);
    slave.fill_prefix();
    slave.activity.lines = 0;
    slave.activity.fortran.logical_units = program.logical_units.clone();
    let loaded = slave.site.now().max(slave.activity.held_until) + slave.activity.owed;
    slave.site.journal.job_mut(slave.job.id).program.started = Some(loaded);
    Then::Enter(program.entry)
}

/// R*, with a deck from B* in place of each `$ SOURCE` card.
fn loader_input(slave: &mut Slave) -> Result<Vec<Card>, Failure> {
    let mut input = std::mem::take(&mut slave.activity.plan.loader_input);
    let mut decks = std::mem::take(&mut slave.activity.plan.object_decks);
    if slave.activity.has_file(FileCode::LOADER) {
        input.extend(slave.read_cards(FileCode::LOADER)?);
    }
    if decks.is_empty() && slave.activity.has_file(FileCode::OBJECT) {
        let cards = slave.read_cards(FileCode::OBJECT)?;
        decks = cards
            .split_inclusive(|card| is_named(card, card!(DKEND)))
            .map(<[Card]>::to_vec)
            .collect();
    }
    let (mut cards, mut decks) = (Vec::new(), decks.into_iter());
    for card in input {
        if !is_named(&card, card!(SOURCE)) {
            cards.push(card);
            continue;
        }
        for deck in decks.by_ref() {
            let end = deck.last().and_then(ControlCard::read);
            cards.extend(deck);
            if !end.is_some_and(|end| end.fields().any(|field| field.text == "CONTINUE")) {
                break;
            }
        }
    }
    cards.extend(decks.flatten());
    Ok(cards)
}

fn is_named(card: &Card, name: &str) -> bool {
    ControlCard::read(card).is_some_and(|card| card.name == name)
}

fn libraries(slave: &mut Slave, cards: &[Card]) -> Result<Vec<(String, Vec<Card>)>, Failure> {
    let named = loader::library_codes(cards)
        .into_iter()
        .filter_map(|code| FileCode::read(&code));
    let mut codes: Vec<_> = named.chain([FileCode::LIBRARY]).collect();
    codes.retain(|&code| slave.activity.has_file(code));
    codes
        .into_iter()
        .map(|code| Ok((code.to_string(), slave.read_cards(code)?)))
        .collect()
}

fn asks_for_fortran(card: &Card) -> bool {
    let options =
        ControlCard::read(card).filter(|card| matches!(&*card.name, card!(OPTION) | card!(ETC)));
    options.is_some_and(|card| card.fields().any(|field| field.text == "FORTRAN"))
}

/// It follows whatever the user has put on L*.
fn add_fortran_library(libraries: &mut Vec<(String, Vec<Card>)>) {
    let code = FileCode::LIBRARY.to_string();
    let own = libraries.extract_if(.., |(known, _)| *known == code).last();
    let mut cards = own.map(|(_, cards)| cards).unwrap_or_default();
    cards.extend_from_slice(crate::fortran::library_decks());
    libraries.push((code, cards));
}

/// Overlays and saved programs go on H*, after whatever other programs a file of the user's holds.
fn save_links(slave: &mut Slave, links: Vec<Link>) -> Result<(), Failure> {
    if links.is_empty() {
        return Ok(());
    }
    if !slave.activity.has_file(FileCode::LINKS) {
        let medium = slave.new_mass(Some(Store::Disc), STANDARD_LINK_FILE, false);
        let medium =
            medium.ok_or_else(|| abort::SAVE_SPACE.because("the disc has no room for H*"))?;
        slave
            .activity
            .files
            .push(File::new(FileCode::LINKS, medium));
    }
    if !slave.can_hold_programs(FileCode::LINKS) {
        return Err(abort::SAVE_DEVICE.because("H* must be on tape, disc or drum"));
    }
    // A file that holds something else, or that may only be written, is started afresh.
    let mut programs = slave.read_saved(FileCode::LINKS).unwrap_or_default();
    programs.retain(|earlier| links.iter().all(|link| link.name != earlier.name));
    let group = programs
        .iter()
        .map(|earlier| earlier.group)
        .max()
        .unwrap_or(0)
        + 1;
    let saved = |Link {
                     name,
                     origin,
                     words,
                     entry,
                 }| Saved {
        name,
        origin,
        entry,
        group,
        words,
    };
    programs.extend(links.into_iter().map(saved));
    slave.write_saved(FileCode::LINKS, &programs)
}
