//! The file cards.

use simrun_ge635::character;
use simrun_peripherals::Card;

use super::{ControlCard, Field};
use crate::catalog::{Path, Permits};
use crate::files::mass::{MOST_LINKS, Store};
use crate::files::{Disposition, Dispositions, FileCode, Unit};
use crate::glossary::card;
use crate::reason::{Failure, Reason, delete};

const HIGHEST_UNIT_NUMBER: u8 = 62;
/// A serial number that stands for any reel.
const ANY_SERIAL: &str = "99999";

#[derive(Clone, Debug)]
pub struct FileCard {
    pub card: ControlCard,
    pub code: FileCode,
    pub designator: Designator,
    pub need: Need,
}

/// The logical unit designator, by which a saved file is found again, or a device's name.
#[derive(Clone, Debug)]
pub struct Designator {
    pub unit: Option<String>,
    pub is_device_name: bool,
    pub dispositions: Dispositions,
}

#[derive(Clone, Debug)]
pub enum Need {
    Data(DataOptions, Vec<Card>),
    /// With no store named, the fastest that has room.
    Mass {
        store: Option<Store>,
        links: usize,
        is_random: bool,
    },
    Permanent {
        path: Path,
        permits: Permits,
        is_random: Option<bool>,
    },
    Tape(TapeNeed),
    Unit(Unit),
    Sysout,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct DataOptions {
    pub skips_checksums: bool,
    pub copies_control_cards: bool,
    /// Takes the place of a punch that is no character.
    pub substitute: Option<u8>,
}

#[derive(Clone, Debug, Default)]
pub struct TapeNeed {
    pub is_nine_track: bool,
    pub has_second_unit: bool,
    /// An input file's; the reel must then be mounted.
    pub serial: Option<String>,
    pub sequence: u32,
    pub name: Option<String>,
}

impl TapeNeed {
    /// What the reel may be called, in order of preference.
    pub fn reel_names(&self, code: FileCode) -> Vec<String> {
        let serial = self.serial.iter().filter(|serial| *serial != ANY_SERIAL);
        let names = serial.chain(&self.name).cloned();
        names.chain([code.to_string()]).collect()
    }
}

impl FileCard {
    /// A file that an activity has without asking.
    pub fn implied(card: &ControlCard, code: FileCode, need: Need) -> Self {
        Self {
            card: card.clone(),
            code,
            designator: Designator::none(Disposition::Release),
            need,
        }
    }
}

/// `None` if it is no file card.
pub fn read(card: &ControlCard) -> Result<Option<Vec<FileCard>>, Failure> {
    let file = match &*card.name {
        card!(NTAPE) => return read_utility_tapes(card).map(Some),
        card!(DATA) => read_data(card),
        card!(DISC) => read_mass(card, Some(Store::Disc)),
        card!(DRUM) => read_mass(card, Some(Store::Drum)),
        card!(FILE) => read_mass(card, None),
        card!(PERM) => read_perm(card),
        card!(PRMFL) => read_prmfl(card),
        card!(TAPE) | card!(TAPE9) => read_tape(card),
        card!(READ) => read_unit(card, Unit::Reader),
        card!(PUNCH) => read_unit(card, Unit::Punch),
        card!(PRINT) => read_unit(card, Unit::Printer),
        card!(TYPE) => read_unit(card, Unit::Typewriter),
        card!(SYSOUT) => read_sysout(card),
        card!(PPTR) => read_unit(card, Unit::RollReader),
        card!(PPTP) => read_unit(card, Unit::RollPunch),
        card!(REMOTE) => Err(card.refuse_name(delete::NO_DATANET, "remote access is not provided")),
        _ => return Ok(None),
    };
    Ok(Some(vec![file?]))
}

fn read_code(card: &ControlCard, reason: Reason) -> Result<FileCode, Failure> {
    let field = card.field(0);
    let explanation = "a file code of two characters, other than 00, belongs here";
    FileCode::read(&field.text).ok_or_else(|| field.refuse(reason, explanation))
}

fn read_sysout(card: &ControlCard) -> Result<FileCard, Failure> {
    card.take_at_most(1)?;
    let code = read_code(card, delete::NO_SYSOUT_CODE)?;
    Ok(FileCard::implied(card, code, Need::Sysout))
}

fn read_data(card: &ControlCard) -> Result<FileCard, Failure> {
    let code = read_code(card, delete::NO_DATA_CODE)?;
    let mut options = DataOptions::default();
    for option in card.fields().skip(1) {
        let taken = option
            .text
            .strip_prefix("TAKE")
            .map(|rest| rest.chars().next().unwrap_or(' '));
        match (&*option.text, taken) {
            ("" | "CKSUM" | "NCOPY", _) => {}
            ("NCKSUM", _) => options.skips_checksums = true,
            ("COPY", _) => options.copies_control_cards = true,
            (_, Some(glyph)) => options.substitute = character::code(glyph),
            _ => {
                let explanation = "the options of $ DATA are CKSUM NCKSUM COPY NCOPY TAKEc";
                return Err(option.refuse(delete::FILE_CARD, explanation));
            }
        }
    }
    Ok(FileCard::implied(
        card,
        code,
        Need::Data(options, Vec::new()),
    ))
}

fn designated(card: &ControlCard, need: Need) -> Result<FileCard, Failure> {
    let standard = match need {
        Need::Tape(_) => Disposition::Dismount,
        _ => Disposition::Release,
    };
    Ok(FileCard {
        card: card.clone(),
        code: read_code(card, delete::NO_FILE_CODE)?,
        designator: Designator::read(&card.field(1), standard)?,
        need,
    })
}

fn read_unit(card: &ControlCard, unit: Unit) -> Result<FileCard, Failure> {
    card.take_at_most(2)?;
    designated(card, Need::Unit(unit))
}

fn read_mass(card: &ControlCard, store: Option<Store>) -> Result<FileCard, Failure> {
    card.take_at_most(3)?;
    let access = card.field(2);
    let digits = access.text.strip_suffix(['L', 'R']).unwrap_or(&access.text);
    let links = match digits.parse() {
        Ok(links @ 1..=MOST_LINKS) => links,
        _ if access.is_empty() => 1,
        _ => {
            let explanation = format!("a file has 1 to {MOST_LINKS} links, as in 5L or 5R");
            return Err(access.refuse(delete::FILE_SIZE, explanation));
        }
    };
    let is_random = access.text.ends_with('R');
    designated(
        card,
        Need::Mass {
            store,
            links,
            is_random,
        },
    )
}

fn read_tape(card: &ControlCard) -> Result<FileCard, Failure> {
    card.take_at_most(6)?;
    let given = |index| Some(card.field(index).text).filter(|text| !text.is_empty());
    let what = "the reel sequence number";
    let sequence = card
        .field(4)
        .optional_number(1..=9999, delete::FILE_CARD, what)?;
    let need = TapeNeed {
        is_nine_track: card.name == card!(TAPE9),
        has_second_unit: given(2).is_some(),
        serial: given(3),
        sequence: sequence.unwrap_or(1),
        name: given(5),
    };
    designated(card, Need::Tape(need))
}

fn read_utility_tapes(card: &ControlCard) -> Result<Vec<FileCard>, Failure> {
    card.take_at_most(3)?;
    let first = read_code(card, delete::NTAPE_CARD)?;
    let channel = card.field(1);
    if !matches!(channel.text.as_bytes(), [b'A'..=b'Z']) {
        return Err(channel.refuse(delete::NTAPE_CARD, "a channel is one letter"));
    }
    let count = card
        .field(2)
        .number(1..=63, delete::NTAPE_CARD, "the number of tapes")?;
    let tape = |step| FileCard::implied(card, first.plus(step), Need::Tape(TapeNeed::default()));
    Ok((0..count).map(tape).collect())
}

pub fn read_path(field: &Field) -> Result<Path, Failure> {
    let explanation = "a name such as CATALOG$PASSWORD/FILE belongs here";
    let path =
        Path::read(field.whole).ok_or_else(|| field.refuse(delete::NO_FILE_NAME, explanation))?;
    Ok(path.under_perm_if_bare())
}

fn read_perm(card: &ControlCard) -> Result<FileCard, Failure> {
    card.take_at_most(4)?;
    let code = read_code(card, delete::NO_FILE_CODE)?;
    let path = read_path(&card.field(1))?;
    let (subfile, access) = (card.field(2), card.field(3));
    if !subfile.is_empty() {
        return Err(subfile.refuse(delete::NOT_PROVIDED, "IDS subfiles are not provided"));
    }
    let permits = match &*access.text {
        "" | "RETRVE" => Permits::READ,
        "UPDATE" | "RECVRY" => Permits::READ | Permits::WRITE,
        _ => return Err(access.refuse(delete::FILE_CARD, "the access is UPDATE, RETRVE or RECVRY")),
    };
    let is_random = None;
    Ok(FileCard::implied(
        card,
        code,
        Need::Permanent {
            path,
            permits,
            is_random,
        },
    ))
}

fn read_prmfl(card: &ControlCard) -> Result<FileCard, Failure> {
    card.take_at_most(4)?;
    let code = read_code(card, delete::NO_FILE_CODE)?;
    let (asked, mode) = (card.field(1), card.field(2));
    let permits = asked
        .text
        .split('/')
        .try_fold(Permits::default(), |all, letter| {
            let explanation = "the permits are R, W, A and E, as in R/W";
            let permit = Permits::of_letter(letter)
                .ok_or_else(|| asked.refuse(delete::FILE_CARD, explanation))?;
            Ok(all | permit)
        })?;
    let is_random = match &*mode.text {
        "R" => Some(true),
        "S" => Some(false),
        _ => {
            return Err(mode.refuse(
                delete::FILE_CARD,
                "the mode is S for linked or R for random",
            ));
        }
    };
    let path = read_path(&card.field(3))?;
    Ok(FileCard::implied(
        card,
        code,
        Need::Permanent {
            path,
            permits,
            is_random,
        },
    ))
}

impl Designator {
    fn none(standard: Disposition) -> Self {
        Self {
            unit: None,
            is_device_name: false,
            dispositions: Dispositions::both(standard),
        }
    }

    fn read(field: &Field, standard: Disposition) -> Result<Self, Failure> {
        if field.is_empty() {
            return Ok(Self::none(standard));
        }
        let explanation = "a logical unit is a letter, a number up to 62 and a disposition \
                           (S, C, D or R), as in X1S; or a device's name and a disposition";
        Self::parse(&field.text, standard)
            .ok_or_else(|| field.refuse(delete::FILE_CARD, explanation))
    }

    fn parse(text: &str, standard: Disposition) -> Option<Self> {
        let rest = text.strip_prefix(|letter: char| letter.is_ascii_alphabetic())?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let is_device_name = digits == 0;
        let (unit, codes) = text.split_at_checked(if is_device_name { 3 } else { 1 + digits })?;
        if !is_device_name && unit[1..].parse::<u8>().ok()? > HIGHEST_UNIT_NUMBER {
            return None;
        }
        let codes: Vec<_> = codes
            .chars()
            .map(Disposition::of_letter)
            .collect::<Option<_>>()?;
        let dispositions = match codes[..] {
            [] => Dispositions::both(standard),
            [only] => Dispositions::both(only),
            [normal, aborted] => Dispositions { normal, aborted },
            _ => return None,
        };
        Some(Self {
            unit: Some(unit.to_owned()),
            is_device_name,
            dispositions,
        })
    }
}
