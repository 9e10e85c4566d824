//! The unit and the options of a file (Programmer's Guide, appendix A).

use super::UnitRequest;
use crate::glossary::complaint;

/// These describe buffering, mounting and labels, which are DCMUP's business or nobody's.
const DESCRIPTIONS: [&str; 35] = [
    "INPUT",
    "OUTPUT",
    "INOUT",
    "CHECKPOINT",
    "CKPT",
    "MOUNT",
    "READY",
    "DEFER",
    "LIST",
    "NOLIST",
    "HIGH",
    "LOW",
    "200",
    "556",
    "800",
    "ONEREEL",
    "MULTIREEL",
    "REELS",
    "SEARCH",
    "NOSEARCH",
    "SLABEL",
    "HILABEL",
    "LOLABEL",
    "FLABEL",
    "SEQ",
    "NOSEQ",
    "CKSUM",
    "NOCKSUM",
    "CKPTS",
    "NOCKPTS",
    "AFTERLABEL",
    "SCRATCH",
    "PRINT",
    "PUNCH",
    "HOLD",
];
const COUNTS: [&str; 3] = ["BLK", "BLOCK", "ACT"];
const TAPE_MODELS: [&str; 5] = ["", "II", "IV", "V", "VI"];

pub struct FileOptions {
    /// `None` for `INT` and `NONE`.
    pub unit: Option<UnitRequest>,
    pub binary: bool,
}

impl FileOptions {
    /// The first two subfields may be units. The second is for changing reels, which DCMUP does.
    pub fn parse(options: &str) -> Result<Self, String> {
        let mut file = Self {
            unit: Some(UnitRequest::Any),
            binary: false,
        };
        for (index, option) in options.split(',').enumerate() {
            match (option, unit(option)) {
                ("INT" | "NONE", _) if index == 0 => file.unit = None,
                (_, Some(unit)) if index == 0 => file.unit = Some(unit),
                ("*" | "INT" | "NONE", _) | (_, Some(_)) if index == 1 => {}
                ("BCD" | "MXBCD", _) => file.binary = false,
                ("BIN" | "MXBIN", _) => file.binary = true,
                _ if is_description(option) => {}
                _ if index == 0 => {
                    return Err(complaint!(NOT_UNIT_DCOS, option));
                }
                _ => return Err(complaint!(NOT_OPTION_FILE, option)),
            }
        }
        Ok(file)
    }
}

fn is_description(option: &str) -> bool {
    match option.split_once('=') {
        Some((keyword, count)) => COUNTS.contains(&keyword) && count.parse::<u16>().is_ok(),
        None => option.is_empty() || DESCRIPTIONS.contains(&option),
    }
}

fn unit(text: &str) -> Option<UnitRequest> {
    let system = |function: &str| Some(UnitRequest::System(format!("SYS{function}")));
    match text.as_bytes() {
        b"IN" | b"OU" | b"PP" => system(&format!("{text}1")),
        b"CRD" | b"RDA" => system("CRD"),
        b"PRT" | b"PRA" => system("PRT"),
        b"PCH" | b"PUA" => system("PCH"),
        [b'I', b'N', b'1' | b'2'] | [b'O', b'U', b'1' | b'2'] | [b'P', b'P', b'1' | b'2'] => {
            system(text)
        }
        [b'C', b'K', b'1' | b'2'] | [b'L', b'B', b'2'..=b'4'] | [b'U', b'T', b'1'..=b'9'] => {
            system(text)
        }
        [b'1'..=b'8'] => Some(UnitRequest::Symbolic(text.to_owned())),
        [b'A'..=b'H' | b'S'..=b'Z'] => Some(UnitRequest::Any),
        [channel, b'(', b'0'..=b'9', b')', ..] => channel_unit(*channel, text),
        _ => None,
    }
}

/// `A(1)` or `J(1)`, perhaps with a model of tape drive and, for the latter, `R`.
fn channel_unit(channel: u8, text: &str) -> Option<UnitRequest> {
    let (name, suffix) = text.split_at(text.find(')')? + 1);
    let (name, model) = (name.to_owned(), suffix.strip_suffix('R').unwrap_or(suffix));
    let release = model != suffix;
    match channel {
        _ if !TAPE_MODELS.contains(&model) => None,
        b'J'..=b'Q' => Some(UnitRequest::Intersystem { name, release }),
        b'A'..=b'H' | b'S'..=b'Z' if !release => Some(UnitRequest::Symbolic(name)),
        _ => None,
    }
}
