//! The first scan of a job's control file: can it ever be run, and how much does it ask?

use std::collections::BTreeMap;

use simrun_peripherals::Time;

use super::core::BLOCK;
use crate::control::call::{Allowance, Purpose};
use crate::control::file::{FileCard, Need};
use crate::control::{ControlCard, Kind, Step};
use crate::files::MOST_FILES;
use crate::files::mass::Store;
use crate::glossary::card;
use crate::job::Job;
use crate::reason::{Failure, delete};
use crate::site::Site;
use crate::switches;

/// The urgency of the smallest job that names none. Time, core and tapes each take up to six off.
const BEST_EARNED_URGENCY: u32 = 20;
const LARGEST_DEDUCTION: u32 = 6;
const TIME_FOR_A_POINT: Time = Time::from_secs(720);
const WORDS_FOR_A_POINT: u32 = 32 * BLOCK;

/// Gives the urgency that the job earns by its needs.
pub fn survey(site: &Site, job: &mut Job) -> Result<u32, Failure> {
    let is_execution =
        |step: &Step| matches!(&step.kind, Kind::Call(call) if call.purpose == Purpose::Execute);
    let last_execution = job.steps.iter().rposition(is_execution);
    let mut after = job.steps[last_execution.unwrap_or(0)..].iter();
    if let Some(step) = after.find(|step| matches!(step.kind, Kind::Loader)) {
        let explanation = "no $ EXECUTE follows this card, so GELOAD would never read it";
        return Err(step.card.refuse_name(delete::IMPROPER_DECK, explanation));
    }
    job.switches = switches::with(
        job.switches,
        switches::HAS_EXECUTION,
        last_execution.is_some(),
    );

    let (mut time, mut words, mut tapes) = (Time::ZERO, 0, 0);
    for steps in job
        .steps
        .chunk_by(|_, next| !matches!(next.kind, Kind::Call(_)))
    {
        let Kind::Call(call) = &steps[0].kind else {
            continue;
        };
        let allowance = check_limits(site, call.purpose.standard_limits(), steps)?;
        time += allowance.time;
        words = words.max(allowance.loading_words());
        tapes = tapes.max(check_files(site, steps)?);
    }
    let points = [
        (time.as_nanos() / TIME_FOR_A_POINT.as_nanos()) as u32,
        words / WORDS_FOR_A_POINT,
        tapes,
    ];
    Ok(BEST_EARNED_URGENCY
        - points
            .iter()
            .map(|&points| points.min(LARGEST_DEDUCTION))
            .sum::<u32>())
}

fn check_limits(
    site: &Site,
    mut allowance: Allowance,
    steps: &[Step],
) -> Result<Allowance, Failure> {
    let mut card = &steps[0].card;
    for step in steps {
        if let Kind::Limits(limits) = step.kind {
            limits.apply(&mut allowance);
            card = &step.card;
        }
    }
    let (wanted, most) = (
        allowance.loading_words() / BLOCK,
        site.core.largest_slave() / BLOCK,
    );
    if wanted > most {
        return Err(card.blame(delete::CORE_DROUTH.because(format!(
            "this activity needs {wanted}K, with any loader, and a slave can have {most}K; \
             memory in [installation] raises that"
        ))));
    }
    Ok(allowance)
}

/// Gives the number of tape handlers that an activity needs.
fn check_files(site: &Site, steps: &[Step]) -> Result<u32, Failure> {
    let files = steps.iter().flat_map(|step| match &step.kind {
        Kind::Files(files) => &files[..],
        _ => &[],
    });
    // A later card for a file code takes the place of an earlier one.
    let files: BTreeMap<_, _> = files.map(|file| (file.code.bits(), file)).collect();
    let mut files: Vec<_> = files.into_values().collect();
    files.sort_by_key(|file| file.card.number);
    let mut handlers = [0, 0];
    for (count, file) in files.iter().enumerate() {
        check_device(site, file)?;
        let shares_a_unit = file.designator.unit.is_some()
            && files[..count]
                .iter()
                .any(|earlier| earlier.designator.unit == file.designator.unit);
        if let (Need::Tape(tape), false) = (&file.need, shares_a_unit) {
            let needed = &mut handlers[usize::from(tape.is_nine_track)];
            *needed += 1 + u32::from(tape.has_second_unit);
            check_supply(site, &file.card, tape.is_nine_track, *needed)?;
        }
        if count == MOST_FILES {
            return Err(file.card.blame(
                delete::TOO_MANY_FILES.because(format!("an activity may have {MOST_FILES} files")),
            ));
        }
    }
    Ok(handlers.iter().sum())
}

fn check_supply(
    site: &Site,
    card: &ControlCard,
    is_nine_track: bool,
    needed: u32,
) -> Result<(), Failure> {
    let handlers = site.tapes.handlers.iter();
    let installed = handlers
        .filter(|handler| handler.is_nine_track == is_nine_track)
        .count();
    if needed as usize <= installed {
        return Ok(());
    }
    let reason = match installed {
        0 => delete::NO_DEVICE,
        _ if card.name == card!(NTAPE) => delete::NTAPE_EXCESS,
        _ => delete::IMPOSSIBLE,
    };
    let key = if is_nine_track {
        "nine-track-tapes"
    } else {
        "tapes"
    };
    Err(card.blame(reason.because(format!(
        "this activity needs more than the {installed} tape handlers there are; {key} in [installation] adds more"
    ))))
}

fn check_device(site: &Site, file: &FileCard) -> Result<(), Failure> {
    if let Need::Mass {
        store: Some(Store::Drum),
        links,
        ..
    } = file.need
        && links > Store::Drum.links()
    {
        let explanation = format!("the drum has {} links", Store::Drum.links());
        return Err(file.card.field(2).refuse(delete::FILE_SIZE, explanation));
    }
    let Some(name) = file
        .designator
        .unit
        .as_ref()
        .filter(|_| file.designator.is_device_name)
    else {
        return Ok(());
    };
    let exists = match &file.need {
        Need::Tape(tape) => site
            .tapes
            .named(name)
            .is_some_and(|index| site.tapes.handlers[index].is_nine_track == tape.is_nine_track),
        Need::Unit(unit) => unit.name() == name,
        _ => false,
    };
    if exists {
        return Ok(());
    }
    let explanation = format!(
        "no device of this kind is named {name}; a logical unit is a letter and a number, as in X1S"
    );
    Err(file.card.field(1).refuse(delete::NO_SUCH_NAME, explanation))
}
