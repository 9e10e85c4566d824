//! COBL, which keeps a tape of COBOL source programs (section 4).

use simrun_peripherals::Parity;

use crate::characters::codes;
use crate::glossary::{abort, message};
use crate::image::{self, Image};
use crate::reels::{COBOL, UPDATE};
use crate::task::{Function, Stop};

const NEW_UNIT: usize = 1;
const OLD_UNIT: usize = 2;
const UPDATE_UNIT: usize = 3;
/// Leaves room for the 50 insertions that the manual allows between two records.
const SEQUENCE_STEP: usize = 100;
const MOST_RECORDS: usize = 9_999;

/// A label card and the source cards behind it.
type Source = Vec<Image>;

fn is_label(card: &Image) -> bool {
    card.field(6, 75) == " LABEL"
}

fn name(source: &Source) -> String {
    source[0].field(1, 5)
}

fn split(cards: &[Image]) -> Result<Vec<Source>, Stop> {
    if let Some(first) = cards.first().filter(|card| !is_label(card)) {
        let problem = "a program starts with its name in columns 1-5 and LABEL in 7-11";
        return Err(Stop::refused(
            abort!(FORMAT_ERROR),
            first.error(1, 11, problem),
        ));
    }
    let sources = cards.chunk_by(|_, next| !is_label(next));
    Ok(sources.map(<[Image]>::to_vec).collect())
}

fn read_old(function: &mut Function) -> Result<Vec<Source>, Stop> {
    split(&function.read_images(OLD_UNIT, COBOL)?)
}

fn find(sources: &[Source], card: &Image) -> Result<usize, Stop> {
    let wanted = card.field(1, 5);
    let found = sources.iter().position(|source| name(source) == wanted);
    found.ok_or_else(|| {
        let problem = format!("there is no program {wanted} on the source tape");
        Stop::refused(abort!(PROGRAM_NOT_FOUND_TAPE), card.error(1, 5, problem))
    })
}

pub fn maintain(function: &mut Function) -> Result<(), Stop> {
    let requests = ["BUILD", "LISTPG", "ADDPGM", "CHANGE", "PUNCH", "REMOVE"];
    match function.choose(message!(ENTER_REQUEST), &requests, None)? {
        "BUILD" => {
            let additions = split(&function.read_deck())?;
            add(function, Vec::new(), additions)
        }
        "LISTPG" => list(function),
        "ADDPGM" => {
            let cards = match function.choose(message!(DEVICE), &["TAPE", "CARD"], None)? {
                "TAPE" => function.read_images(UPDATE_UNIT, UPDATE)?,
                _ => function.read_deck(),
            };
            let old = read_old(function)?;
            add(function, old, split(&cards)?)
        }
        "CHANGE" => change(function),
        "PUNCH" => {
            let reply = function.ask("PGMID", "a program's name")?;
            let sources = read_old(function)?;
            function.punch_images(&sources[find(&sources, &reply)?])
        }
        _ => remove(function),
    }
}

fn resequence(source: &mut Source) -> Result<(), Stop> {
    if source.len() > MOST_RECORDS {
        return Err(source[0].invalid(
            1,
            5,
            "the program is too long to be given sequence numbers",
        ));
    }
    for (index, card) in source.iter_mut().enumerate().skip(1) {
        card.set(1, &codes(&format!("{:06}", index * SEQUENCE_STEP)));
    }
    Ok(())
}

fn write_new(function: &mut Function, sources: &[Source]) -> Result<(), Stop> {
    let records = image::records(&sources.concat());
    function.write_file(NEW_UNIT, COBOL, &records, Parity::Even)
}

fn add(
    function: &mut Function,
    mut sources: Vec<Source>,
    additions: Vec<Source>,
) -> Result<(), Stop> {
    let kept = sources.len();
    for mut source in additions {
        if find(&sources, &source[0]).is_ok() || name(&source).starts_with("CALL") {
            return Err(source[0].invalid(
                1,
                5,
                "a program's name must be new, and not start CALL",
            ));
        }
        resequence(&mut source)?;
        sources.push(source);
    }
    write_new(function, &sources)?;
    sources[kept..]
        .iter()
        .try_for_each(|source| function.print_images(source))
}

fn list_names(function: &mut Function, sources: &[Source]) -> Result<(), Stop> {
    function.heading("PROGRAMS ON THE SOURCE TAPE")?;
    sources
        .iter()
        .try_for_each(|source| function.print(&name(source)))
}

fn list(function: &mut Function) -> Result<(), Stop> {
    let reply = function.ask(
        message!(WHICH_LIST_FUNCTION),
        "ALL, PGMID or a program's name",
    )?;
    let sources = read_old(function)?;
    match reply.text().as_str() {
        "ALL" => sources
            .iter()
            .try_for_each(|source| function.print_images(source)),
        "PGMID" => list_names(function, &sources),
        _ => function.print_images(&sources[find(&sources, &reply)?]),
    }
}

fn change(function: &mut Function) -> Result<(), Stop> {
    let decks = split(&function.read_deck())?;
    let mut sources = read_old(function)?;
    let mut changed: Vec<usize> = Vec::new();
    for deck in &decks {
        let index = find(&sources, &deck[0])?;
        if changed.last().is_some_and(|&last| index <= last) {
            let problem = "the changes must be in the order of the source tape";
            return Err(Stop::refused(
                abort!(CD_SEQ_ERR),
                deck[0].error(1, 5, problem),
            ));
        }
        for card in &deck[1..] {
            revise(&mut sources[index], card)?;
        }
        resequence(&mut sources[index])?;
        changed.push(index);
    }
    write_new(function, &sources)?;
    changed
        .into_iter()
        .try_for_each(|index| function.print_images(&sources[index]))
}

fn revise(source: &mut Source, card: &Image) -> Result<(), Stop> {
    card.number(1, 6, "the sequence number")?;
    let key = card.columns(1, 6);
    let place = source[1..].binary_search_by(|record| record.columns(1, 6).cmp(key));
    match (place, card.field(7, 74) == "DELETE") {
        (Ok(index), true) => drop(source.remove(index + 1)),
        (Ok(index), false) => source[index + 1] = card.clone(),
        (Err(index), false) => source.insert(index + 1, card.clone()),
        (Err(_), true) => {
            return Err(card.invalid(1, 6, "the program has no record of this number"));
        }
    }
    Ok(())
}

fn remove(function: &mut Function) -> Result<(), Stop> {
    let labels = function.read_deck();
    let mut sources = read_old(function)?;
    for label in &labels {
        sources.remove(find(&sources, label)?);
    }
    write_new(function, &sources)?;
    list_names(function, &sources)
}
