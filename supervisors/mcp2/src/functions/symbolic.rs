//! STMT and STUR, which keep the Master Program Library Symbolic Tape (section 4).

use crate::characters::{codes, collating_key};
use crate::glossary::{abort, message};
use crate::image::{self, Image};
use crate::library::program::OVERLAY_PREFIX;
use crate::reels::SYMBOLIC;
use crate::task::{Function, Stop};

const OLD_UNIT: usize = 1;
const NEW_UNIT: usize = 2;

/// A header card and the cards behind it.
pub type Member = Vec<Image>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Add,
    Replace,
    Delete,
}

fn change(card: &Image) -> Option<Change> {
    match card.field(4, 7).as_str() {
        _ if !card.is_control() => None,
        "ADD" => Some(Change::Add),
        "REPLACE" => Some(Change::Replace),
        "DELETE" => Some(Change::Delete),
        _ => None,
    }
}

/// An overlay's auto-load card starts the same way, but goes on.
pub fn is_header(card: &Image) -> bool {
    card.field(1, 6) == OVERLAY_PREFIX && card.field(12, 1).is_empty()
}

pub fn name(header: &Image) -> String {
    header.field(7, 5)
}

pub fn members(cards: &[Image]) -> Result<Vec<Member>, Stop> {
    if let Some(first) = cards.first().filter(|card| !is_header(card)) {
        let problem = "a program starts with a card of +≥OVR≥ and its name";
        return Err(Stop::refused(
            abort!(FORMAT_ERROR),
            first.error(1, 11, problem),
        ));
    }
    let members = cards.chunk_by(|_, next| !is_header(next));
    Ok(members.map(<[Image]>::to_vec).collect())
}

/// The place of a program that is at or behind `passed`.
fn find(master: &[Member], header: &Image, passed: usize) -> Result<usize, Stop> {
    let wanted = name(header);
    let mut rest = master.iter().skip(passed);
    let found = rest.position(|member| name(&member[0]) == wanted);
    found.map(|index| passed + index).ok_or_else(|| {
        let problem =
            format!("{wanted} is not on the tape, or the deck is not in the tape's order");
        Stop::refused(
            &abort!(NAMED_PROGRAM_NOT_FOUND, wanted),
            header.error(7, 5, problem),
        )
    })
}

/// Writes the new master, reads it back and lists the programs on it.
fn finish(function: &mut Function, unit: usize, cards: &[Image]) -> Result<(), Stop> {
    let records = image::records(cards);
    function.write_binary(unit, SYMBOLIC, &records)?;
    function.halt(message!(REMOVE_WRITE_RING))?;
    function.verify(unit, &records)?;
    function.heading("PROGRAMS ON THE SYMBOLIC TAPE")?;
    let mut headers = cards.iter().filter(|card| is_header(card));
    headers.try_for_each(|header| function.print(&name(header)))
}

pub fn maintain(function: &mut Function) -> Result<(), Stop> {
    let cards = function.read_deck();
    let looks_initial = !cards.first().is_some_and(Image::is_control);
    if function.confirm(message!(BINARY_CARD_TAPE_REQUIRED), Some(looks_initial))? {
        return finish(function, OLD_UNIT, &cards);
    }
    let mut master = members(&function.read_images(OLD_UNIT, SYMBOLIC)?)?;
    let mut passed = 0;
    for update in cards.chunk_by(|_, next| !next.is_control()) {
        let Some(change) = change(&update[0]) else {
            let problem = "an update starts with ≥≥≥ADD, ≥≥≥REPLACE or ≥≥≥DELETE";
            return Err(Stop::refused(
                abort!(INVALID_UPDATE_CONTROL_CARD),
                update[0].error(1, 10, problem),
            ));
        };
        if update.len() == 1 {
            let problem = "a card of +≥OVR≥ and the program's name must follow";
            return Err(Stop::refused(
                abort!(FORMAT_ERROR),
                update[0].error(1, 10, problem),
            ));
        }
        for member in members(&update[1..])? {
            passed = match change {
                Change::Add => master.len(),
                _ => find(&master, &member[0], passed)?,
            };
            match change {
                Change::Add => master.push(member),
                Change::Replace => master[passed] = member,
                Change::Delete => drop(master.remove(passed)),
            }
        }
    }
    finish(function, NEW_UNIT, &master.concat())
}

pub fn update(function: &mut Function) -> Result<(), Stop> {
    let kinds = ["TAPE", "DISK", "SCP", "USER"];
    let kind = function.choose(message!(ENTER_TAPE_NAME_TAPE), &kinds, Some("USER"))?;
    let cards = function.read_deck();
    let mut master = function.read_images(OLD_UNIT, SYMBOLIC)?;
    let (mut current, mut passed) = (None, 0);
    for card in &cards {
        if is_header(card) {
            let is_it = |old: &Image| is_header(old) && name(old) == name(card);
            let problem = || card.invalid(7, 5, "there is no such program on the tape");
            passed = master.iter().position(is_it).ok_or_else(problem)? + 1;
        } else if let Some(change) = current.filter(|_| !card.is_control()) {
            passed = apply(&mut master, passed, change, card)?;
        } else {
            current = change(card);
            if current.is_none() {
                let problem = "changes follow ≥≥≥ADD, ≥≥≥REPLACE or ≥≥≥DELETE";
                return Err(Stop::refused(
                    abort!(FORMAT_ERROR),
                    card.error(1, 10, problem),
                ));
            }
        }
    }
    resequence(&mut master, kind);
    finish(function, NEW_UNIT, &master)
}

/// Headers and HEAD cards have no page and line.
fn is_numbered(card: &Image) -> bool {
    !is_header(card) && card.field(13, 4) != "HEAD"
}

/// Makes one change at or behind `passed`, and says how far the tape has moved.
fn apply(
    master: &mut Vec<Image>,
    passed: usize,
    change: Change,
    card: &Image,
) -> Result<usize, Stop> {
    let key = |card: &Image| collating_key(card.columns(1, 6));
    let is_reached = |old: &Image| is_numbered(old) && key(old) >= key(card);
    let ahead = master[passed..].iter().position(is_reached);
    let index = ahead.map_or(master.len(), |ahead| passed + ahead);
    let is_there = master.get(index).is_some_and(|old| key(old) == key(card));
    let is_behind =
        passed > 0 && is_numbered(&master[passed - 1]) && key(&master[passed - 1]) > key(card);
    match change {
        Change::Add if !is_there && !is_behind => master.insert(index, card.clone()),
        Change::Replace if is_there => master[index] = card.clone(),
        Change::Delete if is_there => drop(master.remove(index)),
        _ => {
            let problem = "changes go in page and line order; an addition needs a new number, \
                           and any other change one that is on the tape";
            return Err(Stop::refused(abort!(CD_SEQ_ERR), card.error(1, 6, problem)));
        }
    }
    Ok(index)
}

/// Five digits leave column 6 for insertions.
fn resequence(master: &mut [Image], kind: &str) {
    const FIRST_OF_DISK: usize = 50_000;
    let first = if kind == "DISK" { FIRST_OF_DISK } else { 1 };
    let cards = master.iter_mut().filter(|card| is_numbered(card));
    for (number, card) in (first..).zip(cards) {
        let sequence = match kind {
            "SCP" => format!("{:06}", number % 1_000_000),
            _ => format!("{:05}0", number % 100_000),
        };
        card.set(1, &codes(&sequence));
    }
}
