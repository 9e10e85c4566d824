//! A program as add tapes and libraries hold it: a call record and blocks of 480 characters.

use std::ops::Range;

use crate::characters::{BLANK, BLOCK, WORD, codes, number, padded, text};
use crate::glossary::message;

pub const CALL_RECORD: usize = 36;
pub const CALL_PREFIX: &str = "≥≥≥PADD";
pub const OVERLAY_PREFIX: &str = "+≥OVR≥";
const IDENT: Range<usize> = 7..12;
const KIND: Range<usize> = 12..13;
const HALT_CODE: Range<usize> = 13..14;
const UNITS: Range<usize> = 14..21;
const BLOCKS_TO_LOAD: Range<usize> = 30..32;
const TOTAL_BLOCKS: Range<usize> = 32..36;
/// A relocatable block has its program in words 20 to 39, and a flag for each at its start.
const HALF_BLOCK: usize = BLOCK / 2;

/// The PADD record. In the disk library its first seven characters are the program's address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallRecord(pub Vec<u8>);

impl CallRecord {
    pub fn new(characters: &[u8]) -> Self {
        Self(padded(characters, CALL_RECORD))
    }

    pub fn ident(&self) -> String {
        text(&self.0[IDENT]).trim_end().to_owned()
    }

    pub fn ident_codes(&self) -> &[u8] {
        &self.0[IDENT]
    }

    pub fn kind(&self) -> String {
        text(&self.0[KIND])
    }

    pub fn is_relocatable(&self) -> bool {
        matches!(self.kind().as_str(), "R" | "Z")
    }

    pub fn halts_at_begin_run(&self) -> bool {
        text(&self.0[HALT_CODE]) == "Y"
    }

    /// Two readers, the punch, a spare, two printers and the number of tapes.
    pub fn units(&self) -> &[u8] {
        &self.0[UNITS]
    }

    pub fn blocks_to_load(&self) -> usize {
        number(&self.0[BLOCKS_TO_LOAD]).unwrap_or(0) as usize
    }

    pub fn total_blocks(&self) -> usize {
        number(&self.0[TOTAL_BLOCKS]).unwrap_or(0) as usize
    }

    pub fn set_counts(&mut self, to_load: usize, total: usize) {
        let counts = codes(&format!("{:02}{:04}", to_load % 100, total % 10_000));
        self.0[BLOCKS_TO_LOAD.start..].copy_from_slice(&counts);
    }

    /// Library blocks to a block of core.
    pub fn spread(&self) -> usize {
        if self.is_relocatable() { 2 } else { 1 }
    }

    pub fn core_blocks(&self) -> usize {
        self.blocks_to_load().div_ceil(self.spread())
    }

    pub fn with_prefix(&self, prefix: &str) -> Self {
        Self([&padded(&codes(prefix), IDENT.start), &self.0[IDENT.start..]].concat())
    }

    pub fn disk_address(&self) -> Option<u64> {
        number(&self.0[..IDENT.start])
    }

    /// DPDL's mark on a program that is gone.
    pub fn delete(&mut self) {
        self.0[IDENT.start..KIND.end].copy_from_slice(&codes("DELETE"));
    }

    pub fn is_deleted(&self) -> bool {
        text(&self.0[IDENT.start..KIND.end]) == "DELETE"
    }
}

/// Characters for core, with a relocation flag for each word.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub characters: Vec<u8>,
    pub flags: Vec<u8>,
}

impl Code {
    pub fn blocks(&self, call: &CallRecord, count: usize) -> Vec<Vec<u8>> {
        let length = BLOCK / call.spread();
        let characters = padded(&self.characters, count * length);
        let flags = padded(&self.flags, count * length / WORD);
        let pieces = characters.chunks(length).zip(flags.chunks(length / WORD));
        let block = |(words, flags): (&[u8], &[u8])| match call.is_relocatable() {
            true => [&padded(flags, HALF_BLOCK), words].concat(),
            false => words.to_vec(),
        };
        pieces.map(block).collect()
    }

    pub fn from_blocks(call: &CallRecord, blocks: &[Vec<u8>]) -> Self {
        let mut code = Self::default();
        for block in blocks {
            if call.is_relocatable() {
                code.flags.extend(&block[..HALF_BLOCK / WORD]);
                code.characters.extend(&block[HALF_BLOCK..]);
            } else {
                code.flags.extend([BLANK; BLOCK / WORD]);
                code.characters.extend(block);
            }
        }
        code
    }

    /// The name and the library blocks that an overlay's first word gives.
    pub fn overlay_label(&self) -> Option<(String, usize)> {
        let word = self.characters.get(..WORD)?;
        let blocks = number(&word[10..]).filter(|&blocks| blocks > 0)?;
        let name = text(&word[6..10]);
        (text(&word[..6]) == OVERLAY_PREFIX).then_some((name, blocks as usize))
    }
}

pub struct Overlay {
    pub name: String,
    /// Its place among the program's blocks.
    pub blocks: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub call: CallRecord,
    pub blocks: Vec<Vec<u8>>,
}

impl Program {
    pub fn ident(&self) -> String {
        self.call.ident()
    }

    pub fn code(&self, blocks: Range<usize>) -> Code {
        let end = blocks.end.min(self.blocks.len());
        Code::from_blocks(&self.call, &self.blocks[blocks.start.min(end)..end])
    }

    pub fn main(&self) -> Code {
        self.code(0..self.call.blocks_to_load())
    }

    pub fn overlays(&self) -> Vec<Overlay> {
        let mut overlays = Vec::new();
        let mut next = self.call.blocks_to_load();
        while let Some((name, count)) = self.code(next..next + 1).overlay_label() {
            let blocks = next..next + count;
            next = blocks.end;
            overlays.push(Overlay { name, blocks });
        }
        overlays
    }

    /// The first three characters of a name tell overlays apart.
    pub fn overlay(&self, name: &str) -> Option<Code> {
        let mut overlays = self.overlays().into_iter();
        let found = overlays.find(|overlay| overlay.name.chars().take(3).eq(name.chars()))?;
        Some(self.code(found.blocks))
    }
}

/// The records of an add tape or a system tape.
pub fn to_records(programs: &[Program]) -> Vec<Vec<u8>> {
    let mut records = Vec::new();
    for program in programs {
        records.push(padded(&program.call.with_prefix(CALL_PREFIX).0, BLOCK));
        records.extend(program.blocks.iter().cloned());
    }
    records
}

/// `None` unless the records are whole programs.
pub fn from_records(mut records: &[Vec<u8>]) -> Option<Vec<Program>> {
    if records.iter().any(|record| record.len() != BLOCK) {
        return None;
    }
    let mut programs = Vec::new();
    while let Some((first, rest)) = records.split_first() {
        if !first.starts_with(&codes(CALL_PREFIX)) {
            return None;
        }
        let call = CallRecord::new(first);
        let (blocks, rest) = rest.split_at_checked(call.total_blocks())?;
        let blocks = blocks.to_vec();
        programs.push(Program { call, blocks });
        records = rest;
    }
    Some(programs)
}

/// The programs and overlays among them, as the SPO reports them.
pub fn counts(programs: &[Program]) -> String {
    let overlays = overlay_count(programs);
    message!(PROGRAMS_OVERLAYS, programs.len(), overlays)
}

pub fn overlay_count(programs: &[Program]) -> usize {
    let counts = programs.iter().map(|program| program.overlays().len());
    counts.sum()
}
