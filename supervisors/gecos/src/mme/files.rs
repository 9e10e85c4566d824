//! The entries that ask about files, add them and give them back.

use simrun_ge635::channel::{Major, status_word};
use simrun_ge635::{Word, character};

use crate::activity::Slave;
use crate::allocation::core::BLOCK;
use crate::files::mass::{BLOCK_WORDS, LINK_BLOCKS, MOST_LINKS, Store};
use crate::files::record::Record;
use crate::files::{Disposition, Dispositions, File, FileCode, MOST_FILES, Medium, Unit};
use crate::ios::State;
use crate::reason::{Failure, abort};

/// How far below its name the words of a file control block lie.
pub mod block {
    pub const SEQUENCE: u32 = 8;
    pub const EXTENT: u32 = 7;
    pub const FLAGS: u32 = 5;
    pub const CODE: u32 = 4;
    pub const STATUS: u32 = 3;
    pub const CHAIN: u32 = 1;
    /// This one lies above.
    pub const BUFFER: u32 = 2;
}

/// A record that GESYOT has taken has this bit set in its control word.
const SENT: u32 = 18;
/// From the DCW that bounds a SYSOUT buffer to the first record.
const BUFFER_HEADER: u32 = 4;

fn code_in_q(slave: &Slave) -> FileCode {
    FileCode::of(slave.activity.registers.q)
}

pub fn physical_address(slave: &mut Slave) -> Result<(), Failure> {
    let index = slave.activity.find_file(code_in_q(slave));
    let found = index.and_then(|index| {
        Some((
            index as u32 + 1,
            slave.activity.files[index].medium.address()?.bits(),
        ))
    });
    let (pointer, address) = found.unwrap_or_default();
    slave.activity.registers.a = Word::from_halves(pointer, 0);
    slave.activity.registers.q = Word::from_halves(address, 0);
    Ok(())
}

pub fn release(slave: &mut Slave) -> Result<(), Failure> {
    let header = slave.argument()?;
    if header.upper() == 0 {
        return Err(abort::RELEASE.because("GERELS was given no files"));
    }
    slave.charge_for_words(header.upper() as usize);
    for _ in 0..header.upper() {
        let word = slave.argument()?;
        let index = slave.activity.file_index(FileCode::of(word))?;
        if header.lower() != 0 {
            alter_disposition(&mut slave.activity.files[index].dispositions, word)?;
        } else if slave.activity.files[index].dispositions.normal != Disposition::Save {
            slave.close(FileCode::of(word))?;
            let file = slave.activity.files.remove(index);
            let disposition = file.dispositions.normal;
            if slave.activity.released_rows.len() < MOST_FILES {
                slave
                    .activity
                    .released_rows
                    .extend(slave.site.file_row(&file, disposition));
            }
            slave.site.dispose_of(slave.job, file, disposition);
            slave.activity.checkpoint = None;
        }
    }
    Ok(())
}

fn alter_disposition(dispositions: &mut Dispositions, word: Word) -> Result<(), Failure> {
    let letter = character::glyph(word.field(18, 6) as u8);
    let disposition = Disposition::of_letter(letter)
        .ok_or_else(|| abort::RELEASE.because("a disposition is R, S, C or D"))?;
    match word.field(0, 6) {
        0 => dispositions.normal = disposition,
        _ => dispositions.aborted = disposition,
    }
    Ok(())
}

pub fn more(slave: &mut Slave) -> Result<(), Failure> {
    let request = slave.argument()?;
    let amount = request.lower();
    let is_granted = match request.upper() {
        0 => more_core(slave, amount),
        kind @ (1 | 3) => more_tape(slave, kind == 3, amount != 0)?,
        2 => more_links(slave, amount as usize)?,
        _ => {
            return Err(abort::MORE_PARAMETER
                .because("GEMORE takes 0 for core, 1 or 3 for a tape, and 2 for links"));
        }
    };
    slave.activity.registers.ic += u32::from(is_granted);
    Ok(())
}

fn more_core(slave: &mut Slave, blocks: u32) -> bool {
    let is_granted = slave.site.extend_core(slave.job.id, blocks * BLOCK);
    if is_granted {
        slave.charge_for_words(slave.size() as usize);
        slave.activity.most_words = slave.activity.most_words.max(slave.size());
    }
    is_granted
}

fn check_new_code(slave: &Slave, code: FileCode) -> Result<(), Failure> {
    if code.bits() == 0 {
        Err(abort::MORE_NO_CODE.because("GEMORE needs a file code in Q"))
    } else if slave.activity.has_file(code) {
        Err(abort::MORE_DUPLICATE.because(format!("the activity has a file {code} already")))
    } else if slave.activity.files.len() >= MOST_FILES {
        Err(abort::MORE_NO_ROOM.because(format!("an activity may have {MOST_FILES} files")))
    } else {
        Ok(())
    }
}

fn more_tape(slave: &mut Slave, is_nine_track: bool, is_input: bool) -> Result<bool, Failure> {
    let code = code_in_q(slave);
    check_new_code(slave, code)?;
    let reel = match slave.activity.registers.q.upper() {
        _ if !is_input => None,
        0 => Some("GEMORE".to_owned()),
        address => Some(character::text(&[slave.word(address)?]).trim().to_owned()),
    };
    let Some(handler) = slave.site.tapes.least_used(is_nine_track) else {
        return Ok(false);
    };
    slave.claim_handler(handler, format!("{}-{code}", slave.job.snumb));
    slave.call_for_reel(handler, reel, !is_input);
    slave
        .activity
        .files
        .push(File::new(code, Medium::Tape(handler, None)));
    Ok(true)
}

fn more_links(slave: &mut Slave, count: usize) -> Result<bool, Failure> {
    let code = code_in_q(slave);
    let index = slave.activity.find_file(code);
    let held = match index.map(|index| slave.activity.files[index].mass()) {
        Some(Some(mass)) => mass.links.len(),
        Some(None) => {
            return Err(abort::MORE_DEVICE.because(format!("file {code} is not on disc or drum")));
        }
        None => check_new_code(slave, code).map(|()| 0)?,
    };
    if count == 0 || held + count > MOST_LINKS {
        return Err(abort::MORE_DEVICE.because(format!("a file has 1 to {MOST_LINKS} links")));
    }
    let is_granted = match index {
        Some(index) => slave.site.grow(&mut slave.activity.files[index], count),
        None => {
            let file = slave
                .new_mass(Some(Store::Disc), count, false)
                .map(|medium| File::new(code, medium));
            file.map(|file| slave.activity.files.push(file)).is_some()
        }
    };
    if is_granted {
        slave.charge_for_clearing(count);
    }
    Ok(is_granted)
}

impl Slave<'_> {
    fn charge_for_clearing(&mut self, links: usize) {
        self.charge_for_words(links * LINK_BLOCKS * BLOCK_WORDS);
    }

    /// A word that lies below the name of a file control block.
    pub fn control_word(&mut self, block: u32, below: u32) -> Result<&mut Word, Failure> {
        self.word_mut(Word::from_halves(block.wrapping_sub(below), 0).upper())
    }
}

pub fn fill_control_blocks(slave: &mut Slave) -> Result<(), Failure> {
    const ALTERNATE: u32 = 1 << 17;
    let first = slave.activity.registers.q.upper();
    if first >= slave.size() && first & ALTERNATE != 0 {
        return note_reel_number(slave, first & !ALTERNATE);
    }
    let mut address = first;
    // A chain that loops without coming back to its start has no more blocks than this.
    for _ in 0..2 * MOST_FILES {
        fill_control_block(slave, address)?;
        address = slave.control_word(address, block::CHAIN)?.upper();
        if address == 0 || address == first {
            break;
        }
    }
    Ok(())
}

fn note_reel_number(slave: &mut Slave, address: u32) -> Result<(), Failure> {
    let code = FileCode::of(*slave.control_word(address, block::CODE)?);
    let number = character::text(&[*slave.control_word(address, block::EXTENT)?]);
    if let Medium::Tape(handler, _) = slave.activity.file(code)?.medium {
        slave.site.tapes.handlers[handler].label = format!("REEL-{}", number.trim());
    }
    Ok(())
}

fn fill_control_block(slave: &mut Slave, address: u32) -> Result<(), Failure> {
    let code = FileCode::of(*slave.control_word(address, block::CODE)?);
    let index = slave.activity.find_file(code);
    let flags = slave.control_word(address, block::FLAGS)?;
    *flags = flags.with_field(18, 1, index.is_some().into());
    let Some(file) = index.map(|index| &slave.activity.files[index]) else {
        return Ok(());
    };
    let (device_type, extent) = match &file.medium {
        Medium::Sysout => (0, None),
        Medium::Tape(handler, _) => {
            let serial = format!("{:>6.5}", slave.site.tapes.handlers[*handler].reel_name());
            (2, Some(character::words(&serial)[0]))
        }
        Medium::Mass(mass) => (
            6,
            Some(Word::from_halves(
                0,
                mass.links.len().saturating_sub(1) as u32,
            )),
        ),
        Medium::Unit(Unit::Reader) => (8, None),
        Medium::Unit(Unit::Punch) => (9, None),
        Medium::Unit(Unit::Printer) => (10, None),
        Medium::Unit(Unit::Typewriter) => (13, None),
        Medium::Unit(Unit::RollReader | Unit::RollPunch) => (7, None),
    };
    let is_random = file.mass().is_some_and(|mass| mass.is_random);
    let sequence = matches!(file.medium, Medium::Tape(..)).then_some(file.reel_sequence);
    let device = file.medium.address();

    let kind = slave.word_mut(address)?;
    *kind = kind
        .with_field(24, 1, is_random.into())
        .with_field(25, 1, device.is_none().into())
        .with_field(26, 4, device_type);
    let chain = slave.control_word(address, block::CHAIN)?;
    *chain = chain.with_lower(device.map_or(0, |device| device.bits()));
    if let Some(extent) = extent {
        *slave.control_word(address, block::EXTENT)? = extent;
    }
    if let Some(sequence) = sequence.filter(|&sequence| sequence > 1) {
        let word = slave.control_word(address, block::SEQUENCE)?;
        *word = word.with_field(24, 12, sequence.into());
    }
    Ok(())
}

pub fn switch_units(slave: &mut Slave) -> Result<(), Failure> {
    let code = code_in_q(slave);
    let file = slave.activity.file(code).ok().map(|file| &mut file.medium);
    let Some(Medium::Tape(first, second)) = file else {
        return Err(abort::SWITCH_FILE.because(format!(
            "GEFILS needs a tape, and the activity has none with the code {code}"
        )));
    };
    if let Some(second) = second {
        std::mem::swap(first, second);
    }
    let address = slave.site.tapes.handlers[*first].address;
    slave.activity.registers.q = Word::from_halves(address.bits(), 0);
    Ok(())
}

pub fn give_priority(slave: &mut Slave) -> Result<(), Failure> {
    let code = code_in_q(slave);
    if !matches!(slave.activity.file(code)?.medium, Medium::Tape(..)) {
        return Err(abort::DEVICE_COMMAND
            .because(format!("GEPRIO is for tapes, and file {code} is not one")));
    }
    slave.activity.priority_file = Some(code);
    Ok(())
}

pub fn await_special(slave: &mut Slave) -> Result<(), Failure> {
    let (code, cancels) = (code_in_q(slave), slave.activity.registers.q.is_negative());
    let activity = &mut *slave.activity;
    let is_busy = activity
        .requests
        .iter()
        .any(|request| request.code == code && matches!(request.state, State::Started(_)));
    let answer = match activity.file(code) {
        Err(_) => 1,
        Ok(file)
            if !matches!(
                file.medium,
                Medium::Unit(Unit::Reader | Unit::Punch | Unit::Printer)
            ) =>
        {
            2
        }
        Ok(_) if is_busy => 3,
        Ok(file) => {
            file.awaits_special = !cancels;
            0
        }
    };
    if answer == 0 && cancels {
        activity.requests.retain(|request| request.code != code);
    }
    activity.registers.a = Word::new(answer);
    Ok(())
}

pub fn write_sysout(slave: &mut Slave) -> Result<(), Failure> {
    let outside = |_| {
        abort::SYSOUT_CALL
            .because("GESYOT's file control block, buffer or record is outside the program")
    };
    let control_block = slave.argument()?.upper();
    let bounds = slave
        .word(control_block + block::BUFFER)
        .map_err(outside)?
        .lower();
    let last = bounds + slave.word(bounds).map_err(outside)?.field(24, 12) as u32;
    slave.word(last).map_err(outside)?;
    slave.charge_for_words((last - bounds) as usize);
    let mut address = bounds + BUFFER_HEADER;
    while address <= last {
        let control = slave.word(address)?;
        let end = address + control.upper();
        if control.upper() == 0 {
            break;
        }
        if end > last {
            return Err(abort::SYSOUT_CALL.because("a record runs past the end of GESYOT's buffer"));
        }
        if !control.bit(SENT) {
            slave.spool_for_program(&Record::new(
                control,
                &slave.memory()[address as usize + 1..=end as usize],
            ))?;
            *slave.word_mut(address)? = control.with_field(SENT, 1, 1);
        }
        address = end + 1;
    }
    *slave
        .control_word(control_block, block::STATUS)
        .map_err(outside)? = status_word(Major::Ready, 0);
    Ok(())
}
