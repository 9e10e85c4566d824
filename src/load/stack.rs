//! The cards of a run: its decks stacked in order, for the machine that they fit.

use std::path::Path;
use std::slice;

use simrun_peripherals::formats::cards::{DeckImage, MOST_CARDS};
use simrun_peripherals::{Card, Feed};
use simrun_supervisor::Descriptor;

use super::deck_file::{DeckFile, Punched};
use crate::machines::{self, SYSTEMS};
use crate::options::Options;
use crate::{Error, wrap};

pub struct Stack {
    pub machine: &'static Descriptor,
    pub cards: Vec<Feed>,
    pub notes: Vec<String>,
}

/// Reads the decks, and refuses cards with which the run could do nothing.
pub fn stack(options: &Options) -> Result<Stack, Error> {
    let named = options.machine.as_deref().map(machines::find).transpose()?;
    let files = options.decks.iter().map(DeckFile::read);
    let files = files.collect::<Result<Vec<_>, _>>()?;
    let mut stack = match named {
        Some(machine) => punch_all(&files, machine, options)
            .map_err(|error| error.adding(other_machine(&files, machine)))?,
        None => recognise(&files, options)?,
    };
    // The operator can call for a deck that has no control cards, or do without one.
    let is_operated = options.has_operator_input();
    if stack.cards.is_empty() && options.boot.is_none() && !is_operated {
        return Err(no_cards(&files));
    }
    if !options.is_bare() && !is_operated && !has_control_card(&stack) {
        return Err(no_control_cards(&files, stack.machine));
    }
    // Such a file may be meant as data.
    if !options.is_bare() && (files.len() > 1 || is_operated) {
        stack.notes.extend(other_machine(&files, stack.machine));
    }
    Ok(stack)
}

/// The first machine in whose code the decks can be punched, and hold its control cards.
fn recognise(files: &[DeckFile], options: &Options) -> Result<Stack, Error> {
    if files.iter().all(DeckFile::is_empty) {
        return Err(no_cards(files));
    }
    let mut unpunchable = Vec::new();
    for machine in SYSTEMS {
        match punch_all(files, machine, options) {
            Ok(stack) if (machine.recognises)(&stack.cards) => return Ok(stack),
            Ok(_) => {}
            Err(error) => unpunchable.push((machine, error)),
        }
    }
    // A bad character is reported in the code of the machine that the deck was meant for.
    let meant = unpunchable
        .iter()
        .position(|(machine, _)| files[0].is_meant_for(machine));
    if let Some(place) = meant.or((unpunchable.len() == SYSTEMS.len()).then_some(0)) {
        return Err(unpunchable.swap_remove(place).1);
    }
    let error = Error::new(format!(
        "{}: no control card shows which machine this is for; name it with --machine ({})",
        files[0].name,
        machines::names()
    ));
    Err(error.adding(what_it_is(&files[0])))
}

fn punch_all(
    files: &[DeckFile],
    machine: &'static Descriptor,
    options: &Options,
) -> Result<Stack, Error> {
    let (mut decks, mut notes, mut count) = (Vec::new(), Vec::new(), 0);
    for file in files {
        let Punched { deck, notes: own } = file.punch(machine, &options.punching)?;
        count += deck.feeds.len();
        if count > MOST_CARDS {
            let problem = format!("the decks of a run may have at most {MOST_CARDS} cards");
            return Err(Error::in_file(Path::new(&file.name), problem));
        }
        decks.push(deck);
        notes.extend(own);
    }
    if options.bare && options.boot.is_none() {
        decks
            .first()
            .map_or(Ok(()), |deck| check_loadable(deck, machine))?;
    }
    if !options.is_bare() && !options.punching.keep_blank_cards {
        notes.extend(drop_blank_lines(&mut decks, machine));
    }
    let feeds = decks.into_iter().map(|deck| deck.feeds);
    let cards = feeds.reduce(|mut all, mut more| {
        all.append(&mut more);
        all
    });
    Ok(Stack {
        machine,
        cards: cards.unwrap_or_default(),
        notes,
    })
}

/// Drops the blank lines around the jobs of each file, and notes those that might have been data.
/// A file of data alone keeps its blank lines, and so does a job that goes on in the next file.
fn drop_blank_lines(decks: &mut [DeckImage], machine: &Descriptor) -> Vec<String> {
    let starts_a_job = |deck: &DeckImage| {
        let first = deck.feeds.get(deck.leading_blank_lines);
        first.is_some_and(|feed| (machine.recognises)(slice::from_ref(feed)))
    };
    let mut notes = Vec::new();
    for index in 0..decks.len() {
        if !(machine.recognises)(&decks[index].feeds) {
            continue;
        }
        let ends_a_job = decks.get(index + 1).is_none_or(starts_a_job);
        let deck = &mut decks[index];
        let has_own_start = index == 0 || starts_a_job(deck);
        if ends_a_job && deck.trailing_blank_lines > 0 {
            let kept = deck.feeds.len() - deck.trailing_blank_lines;
            let first_dropped = deck.feeds.drain(kept..).next();
            let origin = first_dropped.and_then(|feed| feed.card()?.origin.clone());
            notes.extend(
                origin
                    .filter(|_| !ends_with_control_card(deck, machine))
                    .map(|origin| {
                        format!(
                            "{}: card {}: blank lines at the end are not read; \
                     --keep-blank-cards reads them as cards",
                            origin.file, origin.card
                        )
                    }),
            );
        }
        if has_own_start {
            deck.feeds.drain(..deck.leading_blank_lines);
        }
    }
    notes
}

/// Whether the last card has in column 1 the same sign as the first, as an end card has.
fn ends_with_control_card(deck: &DeckImage, machine: &Descriptor) -> bool {
    let sign = |index: usize| {
        let card = deck.feeds.get(index)?.card()?;
        machine.card_code.glyph(card.columns[0])
    };
    let last = sign(deck.feeds.len() - 1).filter(|sign| !sign.is_alphanumeric());
    last.is_some() && last == sign(deck.leading_blank_lines)
}

/// The Load button runs a card's holes as instructions, and text would run wild until the limit.
fn check_loadable(deck: &DeckImage, machine: &Descriptor) -> Result<(), Error> {
    let first = deck.feeds.get(deck.leading_blank_lines);
    let Some(Feed::Card(Card {
        origin: Some(origin),
        ..
    })) = first
    else {
        return Ok(());
    };
    let has_control_cards = (machine.recognises)(&deck.feeds);
    if !deck.starts_with_text || machine.media.loads_text && !has_control_cards {
        return Ok(());
    }
    let problem = if has_control_cards {
        "this deck has the supervisor's control cards, and a bare machine has no supervisor; \
         leave out --bare"
    } else {
        "this card is text, but --bare presses Load, which needs a self-loading binary card; \
         a source needs control cards and no --bare"
    };
    Err(Error::on_card(&origin.file, origin.card, 1, problem))
}

fn has_control_card(Stack { machine, cards, .. }: &Stack) -> bool {
    (machine.recognises)(cards) || cards.chunks(1).any(machine.recognises)
}

fn no_control_cards(files: &[DeckFile], machine: &Descriptor) -> Error {
    let problem = format!("no card is a control card of {}", machine.name);
    let advice = other_machine(files, machine).or_else(|| what_it_is(&files[0]));
    let advice = advice.unwrap_or_else(|| {
        "`simrun examples` has decks to copy, and --bare loads a self-loading one".to_owned()
    });
    Error::on_card(&files[0].name, 1, 1, problem).adding(Some(advice))
}

/// Advice, if a file is a deck for some other machine and not for this one.
fn other_machine(files: &[DeckFile], machine: &Descriptor) -> Option<String> {
    let mut strangers = files.iter().filter(|file| !file.is_meant_for(machine));
    strangers.find_map(|file| {
        let fitting = SYSTEMS.iter().find(|other| file.is_meant_for(other))?;
        Some(format!(
            "{} is a deck for {1}, so try --machine {1}",
            file.name, fitting.name
        ))
    })
}

/// Advice, if a file's content or name shows that it is no deck.
fn what_it_is(file: &DeckFile) -> Option<String> {
    let wrapping = "`simrun deck wrap` puts a plain source in control cards";
    file.why_no_deck()
        .or_else(|| wrap::is_source(Path::new(&file.name)).then(|| wrapping.to_owned()))
}

fn no_cards(files: &[DeckFile]) -> Error {
    Error::new(match files.first() {
        Some(file) => format!("{}: the deck has no cards", file.name),
        None => "no deck to run: name a file of cards, or `-` for standard input".to_owned(),
    })
}
