//! `FILE 3 = NAME, UNIT = TAPE, RECORD = 15`, which says what a unit number stands for.

use simrun_b5500::character::encode;
use simrun_b5500::object::FileParameters;

use crate::glossary::complaint;
use crate::linkage::{FileSizes, LAST_UNIT, file_name};

/// The types of the file parameter block. Cards are sought by their label, as a tape is.
const UNITS: [(&str, u8); 6] = [
    ("PUNCH", 0),
    ("READER", 2),
    ("TAPE", 2),
    ("PRINT", 17),
    ("PRINTER", 17),
    ("DISK", 12),
];
const UNLABELLED_TAPE: u8 = 9;
const LARGEST_BLOCK: usize = 1023;

pub struct FileCard {
    pub unit: usize,
    pub parameters: FileParameters,
    pub sizes: FileSizes,
}

impl FileCard {
    /// From the text after the word FILE.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.replace(' ', "").replace('#', "=");
        let mut attributes = text.split(',');
        let head = attributes.next().and_then(|head| head.split_once('='));
        let (unit, name) = head.ok_or(complaint!(WRITE_FILE_CARD))?;
        let unit = number("FILE", unit, LAST_UNIT)?;
        let (prefix, name) = name
            .split_once('/')
            .map_or((None, name), |(a, b)| (Some(a), b));
        let mut card = Self {
            unit,
            parameters: FileParameters {
                kind: kind(if unit == 6 { "PRINTER" } else { "TAPE" })?,
                multi_file_id: prefix.map_or([0; 7], FileParameters::identifier),
                file_id: FileParameters::identifier(name),
                internal_name: encode(&file_name(unit)),
            },
            sizes: FileSizes::default(),
        };
        attributes.try_for_each(|attribute| card.set(attribute))?;
        match card.sizes.record_words * card.sizes.blocking {
            ..=LARGEST_BLOCK => Ok(card),
            _ => Err(complaint!(RECORD_TIMES_BLOCKING, LARGEST_BLOCK)),
        }
    }

    fn set(&mut self, attribute: &str) -> Result<(), String> {
        let (key, value) = attribute.split_once('=').unwrap_or((attribute, ""));
        match key {
            "UNIT" => self.parameters.kind = kind(value)?,
            "UNLABELED" => self.parameters.kind = UNLABELLED_TAPE,
            "RECORD" => self.sizes.record_words = number(key, value, LARGEST_BLOCK)?,
            "BLOCKING" => self.sizes.blocking = number(key, value, LARGEST_BLOCK)?,
            "BUFFER" => self.sizes.buffers = number(key, value, 32)?,
            "AREA" => self.sizes.records = number(key, value, 1_000_000)?,
            "SAVE" => self.sizes.save_days = number(key, value, 999)?,
            "LOCK" => self.sizes.save_days = self.sizes.save_days.max(1),
            _ => {
                let known = "UNIT, UNLABELED, RECORD, BLOCKING, BUFFER, AREA, SAVE and LOCK";
                return Err(complaint!(NOT_FILE_CARD, key, known));
            }
        }
        Ok(())
    }
}

fn kind(unit: &str) -> Result<u8, String> {
    let known = UNITS.iter().find(|(name, _)| *name == unit);
    let unknown = || complaint!(UNIT_READER_PRINTER).to_owned();
    known.map(|&(_, kind)| kind).ok_or_else(unknown)
}

fn number(key: &str, text: &str, most: usize) -> Result<usize, String> {
    let value = text.parse().ok().filter(|value| (1..=most).contains(value));
    value.ok_or_else(|| complaint!(TAKES_NUMBER_FROM, key, most))
}
