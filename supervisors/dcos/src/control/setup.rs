//! The `$SETUP` card.

use super::{CardText, Fault, Field};

const KEYWORDS: [&str; 6] = ["TAPE", "DISK", "PRINT", "PUNCH", "NORING", "INPUT"];

/// Where a unit's records are while the 7090 uses it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Holder {
    /// A reel that is already in the DCOS format, or is to be written in it.
    Reel {
        name: String,
        protected: bool,
    },
    /// A reel that the setup stage writes.
    NewReel(String),
    WorkTape,
    Disk,
    /// The job's own cards.
    Input,
}

/// What becomes of a unit's records afterwards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Disposal {
    Deblock(String),
    Print,
    Punch,
}

#[derive(Clone, Debug)]
pub struct UnitSetup {
    pub card: CardText,
    pub unit: Field,
    /// A reel to be blocked beforehand.
    pub source: Option<String>,
    pub holder: Holder,
    pub disposal: Option<Disposal>,
    /// The file goes on on the reel of the next card.
    pub more_reels: bool,
    pub files: usize,
}

impl UnitSetup {
    pub fn parse(card: &CardText) -> Result<Self, Fault> {
        let unit = card.word_after_name();
        let unit = unit.ok_or("$SETUP needs a unit in column 8 and options in column 16")?;
        if unit.column >= super::OPERANDS {
            return Err(unit.fault("$SETUP needs a unit in column 8, before its options"));
        }
        let [first, second, style, reels, files] = card.operands()?;
        let (source, holder, disposal) = options(&first, &second)?;
        match style.text.as_str() {
            "" | "720" => {}
            "LABITS" if source.is_some() => {}
            "LABITS" => return Err(style.fault("LABITS applies only to a reel that is blocked")),
            _ => return Err(style.fault("this parameter must be LABITS or 720, or be left out")),
        }
        if source.is_none() || holder != Holder::Disk {
            reels.must_be_omitted("REELS applies only to a reel that is blocked onto DISK")?;
        }
        Ok(Self {
            card: card.clone(),
            unit,
            source,
            holder,
            disposal,
            more_reels: reels.is_keyword("REELS")?,
            files: files.file_count()?,
        })
    }
}

type Options = (Option<String>, Holder, Option<Disposal>);

fn options(first: &Field, second: &Field) -> Result<Options, Fault> {
    let reel = |field: &Field| match KEYWORDS.contains(&field.text.as_str()) {
        true => Err(field.fault(format!("{} cannot stand in this place", field.text))),
        false => field.identification("a reel name"),
    };
    let deblocked = || Ok::<_, Fault>(Some(Disposal::Deblock(reel(second)?)));
    Ok(match (first.text.as_str(), second.text.as_str()) {
        ("", _) => return Err(first.fault("a reel name, TAPE or DISK belongs here")),
        ("TAPE", "") => (None, Holder::WorkTape, None),
        ("TAPE", _) => (None, Holder::WorkTape, deblocked()?),
        ("DISK", "") => (None, Holder::Disk, None),
        ("DISK", "PRINT") => (None, Holder::Disk, Some(Disposal::Print)),
        ("DISK", "PUNCH") => (None, Holder::Disk, Some(Disposal::Punch)),
        ("DISK", "INPUT") => (None, Holder::Input, None),
        ("DISK", _) => (None, Holder::Disk, deblocked()?),
        (_, "" | "NORING") => {
            let (name, protected) = (reel(first)?, !second.text.is_empty());
            (None, Holder::Reel { name, protected }, None)
        }
        (_, "TAPE") => (Some(reel(first)?), Holder::WorkTape, None),
        (_, "DISK") => (Some(reel(first)?), Holder::Disk, None),
        (one, other) if one == other => {
            return Err(second.fault("a reel cannot be blocked onto itself"));
        }
        _ => (Some(reel(first)?), Holder::NewReel(reel(second)?), None),
    })
}
