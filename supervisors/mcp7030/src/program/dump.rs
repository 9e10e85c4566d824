//! Dumps of the lower registers (the "panel") and of storage, after Figure 1 of the manual.

use std::ops::Range;

use num_bigint::BigUint;
use simrun_ibm7030::arithmetic::floating::{self, FLAGGED, FRACTION_BITS};
use simrun_ibm7030::instruction::{self, format::BIT_ADDRESS};
use simrun_ibm7030::storage::{location, register};
use simrun_ibm7030::word::{HALF_WORD_BITS, octal_hex};
use simrun_ibm7030::{BitAddress, Bits, IndexWord, Processor, Storage, Word};

use super::call::Call;
use super::{Served, Task};
use crate::output::records::Spacing;

const WORDS_PER_LINE: usize = 4;
const FIELD_WIDTH: usize = 31;
const HALF_FIELD_WIDTH: usize = 14;
const DIGITS: u32 = 14;
const MOST_REQUESTS: usize = 100;
/// In the half-word that gives the format; a NOP lacks it.
const MORE_FOLLOW: Bits = Bits::one(24);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Mnemonics,
    Floating,
    Index,
    OctalHex,
    Hexadecimal,
}

#[derive(Clone, Debug)]
pub struct Request {
    words: Range<u32>,
    format: Format,
    has_panel: bool,
}

impl Request {
    /// What a request with an error in it gives.
    const PANEL: Self = Self::new(0..0, Format::OctalHex, true);

    pub const fn new(words: Range<u32>, format: Format, has_panel: bool) -> Self {
        Self {
            words,
            format,
            has_panel,
        }
    }

    fn coded(first: BitAddress, last: BitAddress, code: BitAddress) -> Option<Self> {
        let format = match code.word() {
            0 => Format::Mnemonics,
            1 => Format::Floating,
            2 => Format::Index,
            15 => Format::OctalHex,
            _ => return None,
        };
        let request = Self::new(first.word()..last.word() + 1, format, code.bit() == 0);
        (first < last && code == code.half_word()).then_some(request)
    }

    /// `mode` is the panel's last word, on the stacking of interrupts.
    pub fn lines(&self, processor: &Processor, mode: &str) -> Vec<(Spacing, String)> {
        let panel = self.has_panel.then(|| panel(processor, mode));
        let words = self.words.start..self.words.end.min(processor.storage.size());
        let parts = [
            panel.unwrap_or_default(),
            storage(&processor.storage, words, self.format),
        ];
        let spaced = |(index, line)| match index {
            0 => (Spacing::Double, line),
            _ => (Spacing::Single, line),
        };
        let lines = parts
            .into_iter()
            .flat_map(|part| part.into_iter().enumerate());
        lines.map(spaced).collect()
    }
}

impl Task<'_> {
    pub(super) fn dump(&mut self, call: Call) -> Served {
        let requests = self.dump_requests(self.parameter(call, 0)?).into_iter();
        self.program
            .dumps
            .extend(requests.map(|request| request.unwrap_or(Request::PANEL)));
        Ok(())
    }

    /// `None` for each request that has an error in it.
    pub(super) fn dump_requests(&self, list: BitAddress) -> Vec<Option<Request>> {
        let processor = &self.site.processor;
        let mut requests = Vec::new();
        let mut at = list.half_word();
        loop {
            let fields = [0, 1, 2].map(|index| at.plus(index * HALF_WORD_BITS));
            requests.push(
                match fields.map(|field| processor.effective_address(field)) {
                    [Some(first), Some(last), Some(code)] => Request::coded(first, last, code),
                    _ => None,
                },
            );
            let is_last = !MORE_FOLLOW.is_set(processor.storage.instruction(fields[2]));
            if is_last || requests.len() == MOST_REQUESTS {
                return requests;
            }
            at = fields[2].plus(HALF_WORD_BITS);
        }
    }

    /// Writes one of the dumps that have been asked for, once the output tape has caught up.
    pub(super) fn write_next_dump(&mut self) -> bool {
        let is_ready = !self.site.output.is_behind();
        let request = self.program.dumps.pop_front_if(|_| is_ready);
        request.map(|request| self.write_dump(&request)).is_some()
    }

    pub fn write_dump(&mut self, request: &Request) {
        let io = &self.program.io;
        let stacking = if io.is_stacking { "SIO" } else { "RIO" };
        let negation = if io.is_in_fix_up() { "" } else { "NOT " };
        let mode = format!("{stacking}, {negation}AUTO-STACKING MODE");
        self.site.count_words(request.words.len());
        for (spacing, line) in request.lines(&self.site.processor, &mode) {
            self.site.output.print(spacing, &line);
        }
    }
}

fn panel(processor: &Processor, mode: &str) -> Vec<String> {
    use location::*;
    let word = |address| processor.storage.word(address);
    let bits = |address, bits: Bits| {
        let width = bits.length as usize;
        format!("{:0width$b}", bits.get(word(address)))
    };
    let indicators = [(0, 19), (20, 47), (48, 63)];
    let indicators = indicators.map(|(first, last)| bits(INDICATORS, Bits::span(first, last)));
    let mut lines = vec![
        format!(
            "  LC {}   IT {:07o}   UB {:06o}   LB {:06o}   LZC {:03o}   AOC {:03o}   FT {:022o}",
            processor.counter,
            processor.timer(),
            register::UPPER_BOUNDARY.get(word(BOUNDARIES)),
            register::LOWER_BOUNDARY.get(word(BOUNDARIES)),
            register::LEFT_ZEROS_COUNT.get(word(COUNTS)),
            register::ALL_ONES_COUNT.get(word(COUNTS)),
            word(FACTOR)
        ),
        format!(
            "  AC {:022o} {:022o}   SB {}   RM {:022o}",
            word(LEFT_ACCUMULATOR),
            word(RIGHT_ACCUMULATOR),
            bits(SIGN_BYTE, register::SIGN_BYTE),
            word(REMAINDER)
        ),
        format!(" IND {}", indicators.join(" ")),
        format!(
            "MASK {}   TR-16 {:016X}   {mode}",
            bits(MASK, register::WRITABLE_MASK),
            word(TRANSIT)
        ),
    ];
    let index = |number: u32| format!("  X{number:X} {}", index_word(word(INDEX + number)));
    let indexes: Vec<String> = (0..MAIN - INDEX).map(index).collect();
    lines.extend(indexes.chunks(WORDS_PER_LINE).map(<[String]>::concat));
    lines
}

/// A run of lines like the one before it is reduced to a remark.
fn storage(storage: &Storage, range: Range<u32>, format: Format) -> Vec<String> {
    let words: Vec<Word> = range.clone().map(|at| storage.word(at)).collect();
    let rows: Vec<(u32, &[Word])> = (range.clone().step_by(WORDS_PER_LINE))
        .zip(words.chunks(WORDS_PER_LINE))
        .collect();
    let mnemonics = (format == Format::Mnemonics).then(|| mnemonics(storage, &range));
    let mut lines = Vec::new();
    for run in rows.chunk_by(|one, next| one.1 == next.1) {
        let (address, row) = run[0];
        let shown: Vec<String> = row.iter().map(|&word| show(word, format)).collect();
        lines.push(line(&format!("{address:06o}"), &shown));
        if let Some(mnemonics) = &mnemonics {
            let pairs = mnemonics[2 * (address - range.start) as usize..].chunks(2);
            let pair = |pair: &[&str]| format!("{:HALF_FIELD_WIDTH$}{}", pair[0], pair[1]);
            lines.push(line(
                "",
                &pairs.take(row.len()).map(pair).collect::<Vec<_>>(),
            ));
        }
        if let [_, .., (last, row)] = run {
            let last = last + row.len() as u32 - 1;
            lines.push(format!("        THE SAME THROUGH {last:06o}"));
        }
    }
    lines
}

fn line(address: &str, fields: &[String]) -> String {
    let padded = fields.iter().map(|field| format!("{field:FIELD_WIDTH$}"));
    format!("{address:8}{}", padded.collect::<String>())
}

/// One for each half-word. That of a full-length instruction stands under its second half.
fn mnemonics(storage: &Storage, range: &Range<u32>) -> Vec<&'static str> {
    let mut names = Vec::new();
    while names.len() < 2 * range.len() {
        let offset = names.len() as u32 * HALF_WORD_BITS;
        let found = storage.instruction(BitAddress::of_word(range.start).plus(offset));
        let name = instruction::mnemonic(found);
        if instruction::is_full_length(found) && name.is_some() {
            names.push("");
        }
        names.push(name.unwrap_or_default());
    }
    names.truncate(2 * range.len());
    names
}

fn show(word: Word, format: Format) -> String {
    let [left, right] = [word >> HALF_WORD_BITS, word].map(|half| half as u32);
    match format {
        Format::Mnemonics | Format::OctalHex => {
            format!("{:HALF_FIELD_WIDTH$}{}", octal_hex(left), octal_hex(right))
        }
        Format::Floating => floating_word(word),
        Format::Index => index_word(word),
        Format::Hexadecimal => format!("{left:08X} {right:08X}"),
    }
}

fn sign(is_negative: bool) -> char {
    if is_negative { '-' } else { '+' }
}

fn index_word(word: Word) -> String {
    format!(
        "{}{} {:o} {:06o} {:06o}",
        BitAddress::new(BIT_ADDRESS.get(word) as u32),
        sign(IndexWord::SIGN.is_set(word)),
        IndexWord::FLAGS.get(word),
        IndexWord::COUNT.get(word),
        IndexWord::REFILL.get(word)
    )
}

/// In decimal. A flagged exponent is marked F, and converted without its flag.
fn floating_word(word: Word) -> String {
    let exponent = floating::exponent_of(floating::EXPONENT.get(word));
    let flag = if exponent.abs() >= FLAGGED { 'F' } else { ' ' };
    let (digits, power) = decimal(floating::FRACTION.get(word), exponent % FLAGGED);
    let data_flags = floating::DATA_FLAGS.get(word);
    let letter = |(bit, letter)| if data_flags & bit == 0 { ' ' } else { letter };
    let letters = String::from_iter([(4, 'T'), (2, 'U'), (1, 'V')].map(letter));
    format!(
        "{}{flag}{:03} {}.{digits} {letters}",
        sign(power < 0),
        power.abs(),
        sign(floating::SIGN.is_set(word))
    )
}

/// The rounded digits after the point, and the power of ten.
fn decimal(fraction: u64, exponent: i32) -> (String, i32) {
    if fraction == 0 {
        return ("0".repeat(DIGITS as usize), 0);
    }
    // Dividing by a power of two is multiplying by that of five, and moving the point.
    let twos = exponent - FRACTION_BITS as i32;
    let factor = BigUint::from(if twos < 0 { 5_u8 } else { 2 }).pow(twos.unsigned_abs());
    let exact = (factor * fraction).to_string();
    let power = exact.len() as i32 + twos.min(0);
    let guarded = format!("{exact:0<0$.0$}", DIGITS as usize + 1);
    let rounded = ((guarded.parse::<u64>().unwrap_or(0) + 5) / 10).to_string();
    let carry = (rounded.len() as u32 - DIGITS) as i32;
    (rounded[..DIGITS as usize].to_owned(), power + carry)
}
