//! The word correctors, TWCR and DWCR (section 4).

use simrun_supervisor::{Diagnostic, Status};

use crate::characters::{WORD, number, text};
use crate::glossary::abort;
use crate::image::Image;
use crate::library::disk::Directory;
use crate::library::program::Program;
use crate::task::{Function, Stop};

const BLOCK_COLUMN: usize = 13;
const WORD_COLUMN: usize = 17;
const OLD_COLUMN: usize = 21;
const NEW_COLUMN: usize = 35;

/// The reason as it is printed, and the explanation.
type Rejection = (&'static str, Diagnostic);

pub fn correct_tape(function: &mut Function) -> Result<(), Stop> {
    let details = function.read_details(Some("WCOR"))?;
    let mut tape = function.read_system_tape()?;
    if correct_all(function, &mut tape.programs, &details, true)? {
        function.write_system_tape(&tape)?;
    }
    Ok(())
}

pub fn correct_disk(function: &mut Function) -> Result<(), Stop> {
    let details = function.read_details(Some("WCOR"))?;
    let mut directory = Directory::current(function.site);
    let before = directory.programs(function.site)?;
    let mut programs = before.clone();
    if !correct_all(function, &mut programs, &details, false)? {
        return Ok(());
    }
    for (old, new) in before.iter().zip(&programs) {
        if old.blocks != new.blocks {
            let address = old.call.disk_address().unwrap_or(0);
            function.site.write_disk(address, &new.blocks.concat())?;
        }
    }
    directory.entries = programs.into_iter().map(|program| program.call).collect();
    directory.write(function.site)
}

/// Lists each correction with its result, and says whether any was made.
fn correct_all(
    function: &mut Function,
    programs: &mut [Program],
    details: &[Image],
    is_serial_medium: bool,
) -> Result<bool, Stop> {
    let (mut changed, mut passed) = (false, (0, 0));
    for group in details.chunk_by(|one, next| one.ident() == next.ident()) {
        function.heading(&format!("WORD CORRECTIONS TO {}", group[0].ident()))?;
        function.print("BLOCK  WORD  OLD WORD      NEW WORD")?;
        for detail in group {
            let result = locate(programs, detail).and_then(|place| {
                if is_serial_medium && place < passed {
                    let problem = "corrections must follow the order of the tape";
                    return Err((abort!(OUT_OF_SEQUENCE), detail.error(8, 9, problem)));
                }
                passed = place;
                replace(&mut programs[place.0], place.1, detail)
            });
            changed |= result.is_ok();
            report(function, detail, result)?;
        }
    }
    Ok(changed)
}

fn report(
    function: &mut Function,
    detail: &Image,
    result: Result<(), Rejection>,
) -> Result<(), Stop> {
    let verdict = match result {
        Ok(()) => "CHANGED".to_owned(),
        Err((reason, diagnostic)) => {
            function.say(&format!("{} {reason}", detail.ident()));
            function.diagnose(diagnostic);
            function.fail(Status::Aborted, reason);
            format!("NOT CHANGED - {reason}")
        }
    };
    let (block, word) = (detail.field(BLOCK_COLUMN, 4), detail.field(WORD_COLUMN, 2));
    let (old, new) = (
        detail.field(OLD_COLUMN, WORD),
        detail.field(NEW_COLUMN, WORD),
    );
    function.print(&format!("{block:7}{word:6}{old:14}{new:14}{verdict}"))
}

/// The program's place in the library and the block's in the program; the call record is block 0.
fn locate(programs: &[Program], detail: &Image) -> Result<(usize, usize), Rejection> {
    let ident = detail.ident();
    let Some(index) = programs.iter().position(|program| program.ident() == ident) else {
        let problem = format!("there is no program {ident} in the library");
        return Err((abort!(DETAIL_NOT_IN_LIBRARY), detail.error(8, 5, problem)));
    };
    if detail.field(BLOCK_COLUMN, 4) == "CALL" {
        return Ok((index, 0));
    }
    let total = programs[index].blocks.len();
    match number(detail.columns(BLOCK_COLUMN, 4)) {
        Some(block) if (1..=total as u64).contains(&block) => Ok((index, block as usize)),
        _ => {
            let problem = format!("{ident} has blocks 0001 to {total:04}, and CALL");
            Err((
                abort!(INVALID_BLOCK_NUMBER),
                detail.error(BLOCK_COLUMN, 4, problem),
            ))
        }
    }
}

fn replace(program: &mut Program, block: usize, detail: &Image) -> Result<(), Rejection> {
    let mut corrected = program.clone();
    let characters = match block {
        0 => &mut corrected.call.0,
        _ => &mut corrected.blocks[block - 1],
    };
    let last = characters.len() / WORD - 1;
    let number = number(detail.columns(WORD_COLUMN, 2));
    let Some(word) = number.and_then(|number| characters.chunks_mut(WORD).nth(number as usize))
    else {
        let problem = format!("this block has words 00 to {last:02}");
        return Err((
            abort!(INVALID_WORD_NUMBER),
            detail.error(WORD_COLUMN, 2, problem),
        ));
    };
    if word != detail.columns(OLD_COLUMN, WORD) {
        let problem = format!("the word in the library is \"{}\"", text(word));
        return Err((
            abort!(OLD_WORD_NOT_EQUAL),
            detail.error(OLD_COLUMN, WORD, problem),
        ));
    }
    word.copy_from_slice(detail.columns(NEW_COLUMN, WORD));
    if corrected.call.total_blocks() != program.call.total_blocks() {
        let problem = "a correction cannot change how many blocks the program has";
        return Err((
            abort!(BLK_COUNT_ERR),
            detail.error(NEW_COLUMN, WORD, problem),
        ));
    }
    *program = corrected;
    Ok(())
}
