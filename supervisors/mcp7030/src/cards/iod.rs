//! IOD and REEL cards: the logical units that a program asks for.

use simrun_peripherals::Card;

use super::reject::{Reason, Reject};
use super::{Definition, Field, Keyword, complain};
use crate::tapes::label::{Density, Mode, NAME_LENGTH};
use crate::units::Device;

pub const ARCS_PER_TRACK: u32 = 8;
const SYMBOL_LENGTH: usize = 8;
const CHANNEL_FIELD: usize = 2;

/// What becomes of the last reel when the job ends, in the order of `$ATID`'s codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disposition {
    Never,
    IfComplete,
    IfIncomplete,
    Always,
    Pass,
}

pub const DISPOSITIONS: [(&str, Disposition); 6] = [
    ("NSAVE", Disposition::Never),
    ("CSAVE", Disposition::IfComplete),
    ("ISAVE", Disposition::IfIncomplete),
    ("SAVE", Disposition::Always),
    ("PSAVE", Disposition::Pass),
    ("", Disposition::Never),
];

/// One subfield of a REEL card.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReelRequest {
    /// `None` for any scratch tape.
    pub name: Option<String>,
    pub is_labelled: bool,
    pub is_protected: bool,
}

impl ReelRequest {
    pub const SCRATCH: Self = Self {
        name: None,
        is_labelled: true,
        is_protected: false,
    };

    fn read(text: &str) -> Option<Self> {
        if text.is_empty() {
            return Some(Self::SCRATCH);
        }
        let (descriptor, name) = text.split_at_checked(3)?;
        let (protection, labelling) = descriptor.split_at_checked(1)?;
        let is_valid = matches!(protection, "P" | "N")
            && matches!(labelling, "LB" | "UL")
            && (1..=NAME_LENGTH).contains(&name.len());
        is_valid.then(|| Self {
            name: Some(name.to_owned()),
            is_labelled: labelling == "LB",
            is_protected: protection == "P",
        })
    }

    /// PLB, PUL, NLB or NUL.
    pub fn descriptor(&self) -> String {
        let protection = if self.is_protected { "P" } else { "N" };
        let labelling = if self.is_labelled { "LB" } else { "UL" };
        format!("{protection}{labelling}")
    }
}

#[derive(Clone, Debug)]
pub struct Iod {
    pub card: Card,
    pub name: String,
    pub number: u32,
    /// The first word of the table of exits.
    pub exit: u32,
    pub device: Device,
    pub channel: String,
    pub unit: String,
    pub mode: Option<Mode>,
    pub density: Option<Density>,
    pub disposition: Disposition,
    /// `None` asks for all of the disk.
    pub arcs: Option<u32>,
    pub starts_a_track: bool,
    pub reels: Vec<ReelRequest>,
}

/// Whether a processor has yet punched the reference numbers and exits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Source,
    Object,
}

/// Whether it is an IOD that takes a reference number. FORTRAN's pseudo-IODs, such as
/// `IOD,$READER`, take none.
pub fn is_numbered(card: &Card) -> bool {
    let iod = Definition::read(card).filter(|definition| definition.keyword == Keyword::Iod);
    iod.is_some_and(|iod| !iod.field(0).text.starts_with('$'))
}

/// The IOD cards among `cards`, each with the reels that follow it.
pub fn read_all<'a>(cards: impl Iterator<Item = &'a Card>, form: Form) -> Result<Vec<Iod>, Reject> {
    let mut iods: Vec<Iod> = Vec::new();
    for definition in cards.filter_map(Definition::read) {
        match definition.keyword {
            Keyword::Iod => iods.push(Iod::read(&definition, form, &iods)?),
            Keyword::Reel => add_reels(&definition, iods.last_mut())?,
            _ => {}
        }
    }
    Ok(iods)
}

fn add_reels(definition: &Definition, iod: Option<&mut Iod>) -> Result<(), Reject> {
    let misplaced = complain(definition.card, "a REEL card must follow a TAPE IOD card");
    let iod = match iod {
        None => return Err(Reason::FirstIod.because(misplaced)),
        Some(iod) if iod.device == Device::Tape => iod,
        Some(_) => return Err(Reason::ReelWithoutTape.because(misplaced)),
    };
    for field in definition.fields() {
        let message = "a reel is PLB, PUL, NLB or NUL and a name of up to five characters";
        let reject = || Reason::IodCard(iod.number).because(definition.complain(&field, message));
        let reel = ReelRequest::read(&field.text).ok_or_else(reject)?;
        iod.reels.push(reel);
    }
    Ok(())
}

impl Iod {
    fn read(definition: &Definition, form: Form, earlier: &[Self]) -> Result<Self, Reject> {
        let types = [
            ("PRINTER", Device::Printer),
            ("READER", Device::Reader),
            ("DISK", Device::Disk),
            ("TAPE", Device::Tape),
            ("CONSOLE", Device::Console),
            ("PUNCH", Device::Punch),
            ("TRACK", Device::Disk),
        ];
        let kind = definition.field(0);
        let message = "the type is PRINTER, READER, DISK, TAPE, CONSOLE, PUNCH or TRACK";
        let illegal = || Reason::IodType.because(definition.complain(&kind, message));
        let mut iod = Self {
            card: definition.card.clone(),
            name: definition.name.clone(),
            number: earlier.len() as u32 + 1,
            exit: 0,
            device: kind.among(&types).ok_or_else(illegal)?,
            channel: String::new(),
            unit: String::new(),
            mode: None,
            density: None,
            disposition: Disposition::Never,
            arcs: None,
            starts_a_track: kind.text == "TRACK",
            reels: Vec::new(),
        };
        if form == Form::Object {
            iod.read_punched_fields(definition, earlier)?;
        }
        iod.channel = iod.symbol(definition, CHANNEL_FIELD)?;
        let own_fields = match iod.device {
            Device::Tape => iod.read_tape_fields(definition).map(|()| 4)?,
            Device::Disk => iod.read_disk_field(definition).map(|()| 1)?,
            Device::Reader | Device::Punch => iod.read_card_field(definition).map(|()| 1)?,
            Device::Printer | Device::Console => 0,
        };
        let mut surplus = definition
            .fields()
            .into_iter()
            .skip(CHANNEL_FIELD + 1 + own_fields);
        match surplus.find(|field| !field.text.is_empty()) {
            Some(field) => Err(iod.error(definition, &field, "this IOD has too many subfields")),
            None => Ok(iod),
        }
    }

    fn error(&self, definition: &Definition, field: &Field, message: &str) -> Reject {
        Reason::IodCard(self.number).because(definition.complain(field, message))
    }

    fn read_punched_fields(&mut self, card: &Definition, earlier: &[Self]) -> Result<(), Reject> {
        let field = card.columns(63, 4);
        let is_new = |number: &u32| *number > 0 && earlier.iter().all(|iod| iod.number != *number);
        let message = "columns 63 to 66 hold an octal reference number, from 1, that no other \
                       IOD card has";
        let invalid = || Reason::ReferenceNumber.because(card.complain(&field, message));
        self.number = field.octal().filter(is_new).ok_or_else(invalid)?;

        let field = card.columns(67, 6);
        let message = "columns 67 to 72 hold the octal address of the table of exits";
        self.exit = field
            .octal()
            .ok_or_else(|| self.error(card, &field, message))?;
        Ok(())
    }

    fn symbol(&self, definition: &Definition, index: usize) -> Result<String, Reject> {
        let field = definition.field(index);
        if field.text.len() > SYMBOL_LENGTH {
            return Err(self.error(definition, &field, "a symbol has up to eight characters"));
        }
        Ok(field.text)
    }

    fn read_tape_fields(&mut self, definition: &Definition) -> Result<(), Reject> {
        let modes = [
            ("", None),
            ("ODD", Some(Mode::Odd)),
            ("EVEN", Some(Mode::Even)),
            ("ECC", Some(Mode::Ecc)),
        ];
        let densities = [
            ("", None),
            ("HD", Some(Density::High)),
            ("LD", Some(Density::Low)),
        ];
        self.unit = self.symbol(definition, 3)?;
        let fields = [4, 5, 6].map(|index| definition.field(index));
        let mode = fields[0].among(&modes);
        let density = fields[1].among(&densities);
        let disposition = fields[2].among(&DISPOSITIONS);
        if let (Some(mode), Some(density), Some(disposition)) = (mode, density, disposition) {
            (self.mode, self.density, self.disposition) = (mode, density, disposition);
            return Ok(());
        }
        let wrong = [mode.is_none(), density.is_none(), disposition.is_none()];
        let sum = 2 * u8::from(wrong[0]) + 4 * u8::from(wrong[1]) + u8::from(wrong[2]);
        let first = wrong.iter().position(|&is_wrong| is_wrong).unwrap_or(0);
        let message = "a tape is IOD,TAPE,exit,channel,unit, then ODD, EVEN or ECC, then HD or \
                       LD, then NSAVE, CSAVE, ISAVE, SAVE or PSAVE";
        Err(Reason::IodFields(sum).because(definition.complain(&fields[first], message)))
    }

    fn read_disk_field(&mut self, definition: &Definition) -> Result<(), Reject> {
        let field = definition.field(3);
        if field.text.is_empty() {
            return Ok(());
        }
        let count = field.text.parse::<u32>().ok().filter(|&count| count > 0);
        let message = "the number of arcs or tracks is a decimal integer, from 1";
        let count = count.ok_or_else(|| self.error(definition, &field, message))?;
        let size = if self.starts_a_track {
            ARCS_PER_TRACK
        } else {
            1
        };
        self.arcs = Some(count.saturating_mul(size));
        Ok(())
    }

    fn read_card_field(&mut self, definition: &Definition) -> Result<(), Reject> {
        let modes = [("", Mode::Odd), ("NOECC", Mode::Odd), ("ECC", Mode::Ecc)];
        let field = definition.field(3);
        let message = "the mode of a reader or punch is ECC or NOECC";
        let wrong = || Reason::IodFields(2).because(definition.complain(&field, message));
        self.mode = Some(field.among(&modes).ok_or_else(wrong)?);
        Ok(())
    }
}
