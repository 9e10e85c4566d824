//! The control cards (chapter 5), each read into a step of the job's control file, J*.

pub mod call;
mod card;
pub mod condition;
pub mod file;

use simrun_ge635::Word;
use simrun_peripherals::{Card, Feed};

use self::call::{Call, Limits};
pub use self::card::{ControlCard, Field};
use self::condition::Condition;
use self::file::FileCard;
use crate::glossary::card;
use crate::reason::{Failure, delete};
use crate::switches;

/// Cards that call for software or equipment that this installation lacks.
const NOT_PROVIDED: &[(&str, &str)] = &[
    (card!(ALGOL), "the ALGOL compiler"),
    (card!(COBOL), "the COBOL compiler"),
    (card!(JOVIAL), "the JOVIAL compiler"),
    (card!(IDS), "the IDS translator"),
    (card!(SYSTEM_44SIM), "the 7044 simulator"),
    (card!(SYSTEM_44OPTN), "the 7044 simulator"),
    (card!(SYSTEM_94SIM), "the 7094 simulator"),
    (card!(SYSTEM_94OPTN), "the 7094 simulator"),
    (card!(SYSTEM_9SA), "the simulator aid"),
    (card!(SYSTEM_1401SIM), "the 1401 simulator"),
    (card!(SYSTEM_225SIM), "the GE-225 simulator"),
    (card!(CONVERT), "bulk media conversion"),
    (card!(FILEDIT), "the system editor"),
    (card!(SYSEDIT), "the system editor"),
    (card!(EXTEDIT), "the system editor"),
    (card!(EXTEND), "octal patching of system programs"),
];

pub fn recognises(cards: &[Feed]) -> bool {
    let mut control_cards = cards
        .iter()
        .filter_map(Feed::card)
        .filter_map(ControlCard::read);
    control_cards.any(|card| {
        card.text.starts_with("$ ")
            && matches!(
                &*card.name,
                card!(SNUMB) | card!(IDENT) | card!(GMAP) | card!(FORTRAN)
            )
    })
}

/// A control card and the cards that came behind it.
#[derive(Clone, Debug)]
pub struct Step {
    pub card: ControlCard,
    pub kind: Kind,
    /// Its `$ ETC` cards.
    pub continuations: Vec<Card>,
    pub cards: Vec<Card>,
    /// It came from a file that `$ SELECT` named.
    pub is_selected: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Ident,
    Comment,
    Call(Call),
    Limits(Limits),
    Files(Vec<FileCard>),
    Report(ReportCard),
    /// For GELOAD to read from R*.
    Loader,
    /// `$ FFILE` or `$ FUTIL`.
    Directive,
    Abort,
    Update,
    Alter,
    Goto(String),
    If(Condition, String),
    When(Condition, String),
    Label(String),
    Break,
    Set(Word),
}

/// Sends a report to the printer, perhaps on special paper.
#[derive(Clone, Debug)]
pub struct ReportCard {
    pub code: u8,
    pub form: Option<String>,
}

impl Kind {
    pub fn of(card: &ControlCard) -> Result<Self, Failure> {
        if let Some(label) = card.label()? {
            return Ok(Self::Label(label));
        }
        if let Some((_, lacking)) = NOT_PROVIDED.iter().find(|(name, _)| *name == card.name) {
            let explanation = format!("{lacking} is not provided");
            return Err(card.refuse_name(delete::NOT_PROVIDED, explanation));
        }
        if let Some(call) = Call::read(card)? {
            return Ok(Self::Call(call));
        }
        if let Some(files) = file::read(card)? {
            return Ok(Self::Files(files));
        }
        Ok(match &*card.name {
            card!(IDENT) => Self::Ident,
            card!(COMMENT) => Self::Comment,
            card!(LIMITS) => Self::Limits(Limits::read(card)?),
            card!(REPORT) => Self::Report(read_report(card)?),
            card!(FFILE) | card!(FUTIL) => Self::Directive,
            card!(ABORT) => Self::Abort,
            card!(UPDATE) => read_update(card)?,
            card!(ALTER) => Self::Alter,
            card!(GOTO) => Self::Goto(read_label(card, 0)?),
            card!(IF) => Self::If(Condition::read(card)?, read_label(card, 1)?),
            card!(WHEN) => Self::When(Condition::read(card)?, read_label(card, 1)?),
            card!(BREAK) => Self::Break,
            card!(SET) => Self::Set(read_switches(card)?),
            name if simrun_gmap::loader::takes(name) => Self::Loader,
            _ => {
                let explanation = "GECOS has no such control card; \
                                   data that begins with $ needs the COPY option of $ DATA";
                return Err(card.refuse_name(delete::IMPROPER_DECK, explanation));
            }
        })
    }
}

fn read_update(card: &ControlCard) -> Result<Kind, Failure> {
    card.take_at_most(1)?;
    let option = card.field(0);
    match &*option.text {
        "" | "LIST" => Ok(Kind::Update),
        _ => Err(option.refuse(delete::OPTION, "the only option of $ UPDATE is LIST")),
    }
}

fn read_label(card: &ControlCard, index: usize) -> Result<String, Failure> {
    card.take_at_most(index + 1)?;
    card.field(index)
        .short_name(delete::IMPROPER_DECK, "a label")
}

fn read_switches(card: &ControlCard) -> Result<Word, Failure> {
    card.fields().try_fold(Word::ZERO, |word, field| {
        let range = switches::FIRST_USER..=switches::LAST;
        let bit = field.number(range, delete::OPTION, "a user switch")?;
        Ok(switches::with(word, bit, true))
    })
}

fn read_report(card: &ControlCard) -> Result<ReportCard, Failure> {
    card.take_at_most(4)?;
    let [code, device, form, ply] = [0, 1, 2, 3].map(|index| card.field(index));
    let Ok(number @ ..=0o77) = u8::from_str_radix(&code.text, 8) else {
        return Err(code.refuse(
            delete::FILE_CARD,
            "a report code is one or two octal digits",
        ));
    };
    if device.text != "PR" {
        return Err(device.refuse(delete::FILE_CARD, "the only device code is PR"));
    }
    let plies = ply.optional_number(1..=99, delete::FILE_CARD, "the number of plies")?;
    let form = match (&*form.text, plies) {
        ("", None) => None,
        (name, plies) => Some(
            format!("{name} {}-PLY", plies.unwrap_or(1))
                .trim()
                .to_owned(),
        ),
    };
    Ok(ReportCard { code: number, form })
}
