//! GECALL, GESAVE and GERSTR: programs in system-loadable format.

use std::sync::Arc;

use simrun_ge635::{Word, character};

use crate::activity::Slave;
use crate::files::FileCode;
use crate::files::saved::Saved;
use crate::reason::{Failure, abort};
use crate::switches;

fn name_argument(slave: &mut Slave) -> Result<String, Failure> {
    Ok(character::text(&[slave.argument()?]).trim_end().to_owned())
}

/// Looks in the software library, and then on H*.
pub fn call(slave: &mut Slave) -> Result<(), Failure> {
    let name = name_argument(slave)?;
    if slave.run_system_program(&name) {
        return Ok(());
    }
    if !slave.activity.has_file(FileCode::LINKS) {
        return Err(abort::CALL_NAME.because(format!(
            "the software library has no program {name}, and there is no H* file"
        )));
    }
    let is_product = slave.activity.plan.call.program == name;
    fetch(slave, FileCode::LINKS, &name)?;
    if is_product && slave.job.switches.bit(switches::FIRST_SAVE) {
        let control_blocks = find(slave, FileCode::LINKS, &format!("*{name:.5}"))?;
        place(slave, &control_blocks, control_blocks.origin)?;
    }
    Ok(())
}

pub fn restore(slave: &mut Slave) -> Result<(), Failure> {
    let name = name_argument(slave)?;
    fetch(slave, FileCode::of(slave.activity.registers.q), &name)
}

fn find(slave: &mut Slave, code: FileCode, name: &str) -> Result<Saved, Failure> {
    if !slave.activity.has_file(code) {
        return Err(abort::CALL_FILE.because(format!(
            "no file card of this activity has the file code {code}"
        )));
    }
    if !slave.can_hold_programs(code) {
        return Err(abort::CALL_DEVICE.because(format!("file {code} is not on tape, disc or drum")));
    }
    let found = slave
        .read_saved(code)?
        .into_iter()
        .rfind(|saved| saved.name == name);
    found.ok_or_else(|| abort::CALL_NAME.because(format!("file {code} holds no program {name}")))
}

fn place(slave: &mut Slave, saved: &Saved, origin: u32) -> Result<(), Failure> {
    let end = origin as usize + saved.words.len();
    let Some(area) = slave.memory_mut().get_mut(origin as usize..end) else {
        let explanation = format!(
            "{} needs {end} words of core; the second field of $ LIMITS gives more",
            saved.name
        );
        return Err(abort::CALL_MEMORY.because(explanation));
    };
    area.copy_from_slice(&saved.words);
    let released = slave.activity.released_words;
    let addresses = origin + released..end as u32 + released;
    let program = Arc::make_mut(&mut slave.activity.map);
    slave.job.sources.overlay(program, &saved.name, addresses);
    Ok(())
}

/// The rest of the calling sequence may choose the origin, and where to go on.
fn fetch(slave: &mut Slave, code: FileCode, name: &str) -> Result<(), Failure> {
    let (origin, transfer) = (slave.argument()?.upper(), slave.argument()?.upper());
    let saved = find(slave, code, name)?;
    let origin = if origin == 0 { saved.origin } else { origin };
    place(slave, &saved, origin)?;
    let registers = &mut slave.activity.registers;
    registers.a = Word::from_halves(origin, saved.words.len() as u32);
    registers.q = Word::from_halves(saved.entry, 0);
    registers.ic = if transfer == 0 { saved.entry } else { transfer };
    Ok(())
}

pub fn save(slave: &mut Slave) -> Result<(), Failure> {
    let name = name_argument(slave)?;
    let (extent, entry) = (slave.argument()?, slave.argument()?);
    let code = FileCode::of(slave.activity.registers.q);
    if !slave.can_hold_programs(code) {
        return Err(
            abort::SAVE_DEVICE.because(format!("GESAVE needs a file {code} on tape, disc or drum"))
        );
    }
    let words = slave
        .memory()
        .get(extent.upper() as usize..(extent.upper() + extent.lower()) as usize);
    let words = words.filter(|words| !words.is_empty());
    let words = words.ok_or_else(|| {
        abort::SAVE_COUNT.because("GESAVE was given no words, or words outside the program")
    })?;
    let relocate = |address: u32| Word::from_halves(address.wrapping_sub(entry.lower()), 0).upper();
    let saved = Saved {
        name,
        origin: relocate(extent.upper()),
        entry: relocate(entry.upper()),
        group: 0,
        words: words.to_vec(),
    };
    let is_first = slave.job.switches.bit(switches::FIRST_SAVE);
    slave.job.switches = switches::with(slave.job.switches, switches::FIRST_SAVE, false);
    let mut programs = if is_first {
        Vec::new()
    } else {
        slave.read_saved(code)?
    };
    programs.retain(|earlier| earlier.name != saved.name);
    programs.push(saved);
    slave.write_saved(code, &programs)
}
