//! The core storage dump program (Programmer's Guide, figure 15).

use std::ops::RangeInclusive;

use simrun_ibm7090::arithmetic::Accumulator;
use simrun_ibm7090::instruction::{self, Format};
use simrun_ibm7090::{ADDRESS_MASK, Model, Processor, Word, character};

use crate::coupling::{Coupled, Ending};
use crate::glossary::message;
use crate::message::{Abort, Message};
use crate::units;

/// What editing one line is charged, in instructions.
const EDITING: usize = 800;
/// The codes that the 1403's chain lacks.
const UNPRINTABLE: [u8; 12] = [
    0o15, 0o16, 0o17, 0o35, 0o36, 0o37, 0o55, 0o56, 0o57, 0o75, 0o76, 0o77,
];
/// The format that each prefix of a snap dump's parameter asks for.
const FORMATS: [u32; 8] = [3, 1, 2, 3, 4, 5, 6, 3];
const BCD_FORMAT: u32 = 2;

const REGISTER_NAMES: &str = "0      AC            MQ         SENSE IND        KEYS   ";
const LAMP_GROUPS: &str =
    "0                    INDICATORS                   SENSE LIGHTS        SENSE SWITCHES";
const LAMP_NAMES: &str =
    " 90 LOC Q-BIT P-BIT  TRAP   DCT   IOT   OFL     1   2   3   4     1   2   3   4   5   6";

type Editor = fn(Word, Model) -> String;

/// The rows that a format prints for each line of words.
fn rows(format: u32) -> &'static [Editor] {
    match format {
        1 => &[octal],
        BCD_FORMAT => &[bcd],
        3 => &[|word, model| squezy(word, model).unwrap_or_else(|| word.to_string())],
        4 => &[octal, |word, model| squezy(word, model).unwrap_or_default()],
        5 => &[octal, mnemonic],
        _ => &[octal, |word, model| {
            format!("{:6}{}", mnemonic(word, model), bcd(word, model))
        }],
    }
}

fn octal(word: Word, _: Model) -> String {
    word.to_string()
}

fn bcd(word: Word, _: Model) -> String {
    let glyph = |code| match code {
        character::RECORD_MARK => ' ',
        code if UNPRINTABLE.contains(&code) => '*',
        code => character::glyph(code),
    };
    word.characters().into_iter().map(glyph).collect()
}

fn mnemonic(word: Word, model: Model) -> String {
    instruction::identify(word, model).map_or_else(String::new, |definition| {
        let is_indirect = definition.format.allows_indirect() && word.contains(Word::INDIRECT);
        format!(
            "{}{}",
            definition.mnemonic,
            if is_indirect { "*" } else { "" }
        )
    })
}

/// Mnemonic, address and tag, if those say all that there is in the word.
fn squezy(word: Word, model: Model) -> Option<String> {
    let definition = instruction::identify(word, model)?;
    let flag = match definition.format.allows_indirect() && word.contains(Word::INDIRECT) {
        true => Word::INDIRECT,
        false => Word::ZERO,
    };
    let rest = word & !(definition.word | flag);
    let operand = match (definition.format, rest.address(), rest.tag()) {
        (Format::IndexTransfer | Format::Prefix, ..) => return None,
        _ if rest.decrement() != 0 => return None,
        (_, 0, 0) => String::new(),
        (Format::Mask, ..) => format!("{:o}", rest.bits()),
        (_, address, 0) => format!("{address:o}"),
        (_, address, tag) => format!("{address:o},{tag}"),
    };
    Some(format!("{:4} {operand}", mnemonic(word, model)))
}

/// A stretch of lines that hold one word throughout is told in one line.
fn core_lines(processor: &Processor, limits: RangeInclusive<u16>, format: u32) -> Vec<String> {
    let (per_line, width) = if format == BCD_FORMAT {
        (16, 7)
    } else {
        (8, 14)
    };
    let (core, end) = (&processor.core, *limits.end());
    let mut lines = Vec::new();
    let mut first = limits.start() - limits.start() % per_line;
    while first <= end {
        let is_alike = |address: &u16| limits.contains(address) && core[*address] == core[first];
        let alike = (first..=end).take_while(is_alike).count() as u16 / per_line;
        if alike > 1 {
            let (last, word) = (first + (alike * per_line - 1), core[first]);
            lines.push(format!(
                " {first:05o}  WORDS {first:05o} TO {last:05o} ALL CONTAIN {word}"
            ));
            first = last + 1;
            continue;
        }
        let mut margin = format!(" {first:05o}  ");
        for editor in rows(format) {
            let cell = |address| match limits.contains(&address) {
                true => format!("{:width$}", editor(core[address], processor.model())),
                false => " ".repeat(width),
            };
            lines.push(margin.clone() + &String::from_iter((first..first + per_line).map(cell)));
            margin = " ".repeat(margin.len());
        }
        first += per_line;
    }
    lines
}

fn register_lines(processor: &Processor) -> [String; 3] {
    let Processor {
        ac,
        mq,
        indicators,
        keys,
        index,
        ..
    } = processor;
    let tags: &[u8] = match index.multiple_tag_mode() {
        true => &[1, 2, 4],
        false => &[1, 2, 3, 4, 5, 6, 7],
    };
    let (sign, magnitude) = (if ac.negative { '-' } else { ' ' }, ac.word().magnitude());
    let mut names = REGISTER_NAMES.to_owned();
    let mut values = format!(" {sign}{magnitude:012o}  {mq}  {indicators}  {keys}");
    let mut negatives = " ".repeat(values.len());
    for &tag in tags {
        let value = index.get(tag);
        names += &format!("    XR{tag} ");
        values += &format!("   {value:05o}");
        negatives += &format!("  -{:05o}", value.wrapping_neg() & ADDRESS_MASK);
    }
    [names, values, negatives]
}

fn lamp_line(processor: &Processor, io_check: bool, location: u16) -> String {
    let lamps = |states: &[bool], width: usize| -> String {
        let lamp = |&is_on| format!("{:>width$}", if is_on { "ON" } else { "OFF" });
        states.iter().map(lamp).collect()
    };
    let indicators = [
        processor.ac.magnitude & Accumulator::Q != 0,
        processor.ac.magnitude & Accumulator::P != 0,
        processor.transfer_trap_mode,
        processor.divide_check,
        io_check,
        processor.ac_overflow,
    ];
    format!(
        "  {:05o}{}  {}  {}",
        (location + 1) & ADDRESS_MASK,
        lamps(&indicators, 6),
        lamps(&processor.lights, 4),
        lamps(&processor.switches, 4),
    )
}

impl Coupled<'_> {
    /// `location` is that of the last instruction executed.
    fn dump(&mut self, location: u16, core: Option<(RangeInclusive<u16>, u32)>) {
        let mut lines = register_lines(self.processor).to_vec();
        lines.extend([LAMP_GROUPS, LAMP_NAMES].map(str::to_owned));
        lines.push(lamp_line(
            self.processor,
            self.state.channel.io_check,
            location,
        ));
        lines.push(String::new());
        if let Some((limits, format)) = core {
            self.site.service += limits.len() as u64;
            lines.extend(core_lines(self.processor, limits, format));
        }
        for line in &lines {
            self.job.list_line(self.site, line.trim_end());
        }
        self.charge(lines.len() * EDITING);
    }

    /// The panel, and core if `$ATEND` asks for it.
    pub fn post_mortem(&mut self, ending: Ending, location: u16) {
        let is_abnormal = ending == Ending::Abnormal;
        let at_end = self
            .job
            .at_end
            .clone()
            .filter(|at_end| at_end.always || is_abnormal);
        let core = at_end
            .clone()
            .and_then(|at_end| Some((at_end.limits?, at_end.format)));
        if is_abnormal || core.is_some() {
            self.job.list(
                self.site,
                &Message::ibsys(message!(SYSTEMS_CORE_DUMP_TAKEN)),
            );
        }
        self.dump(location, core);
        if is_abnormal && at_end.is_some_and(|at_end| at_end.postprocessor) {
            self.job.list(
                self.site,
                &Message::ibsys(message!(DEBUGGING_POSTPROCESSOR_NOT_PROVIDED)),
            );
        }
    }

    pub(super) fn snap_dump(&mut self) -> Result<(), Abort> {
        if self.site.disk.is_full() {
            return Err(units::out_of_tracks());
        }
        let parameter = self.argument(1);
        let (one, other) = (parameter.address(), parameter.decrement());
        let format = FORMATS[usize::from(parameter.prefix())];
        self.dump(
            self.caller(),
            Some((one.min(other)..=one.max(other), format)),
        );
        self.return_to(2);
        // If XR4 were left pointing at the TSX, a later TRA SYSDMP would pass for this call.
        let index = &mut self.processor.index;
        index.set(4, index.get(4).wrapping_sub(1) & ADDRESS_MASK);
        self.job.check_line_estimate()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first five words of figure 15.
    const WORDS: [u64; 5] = [
        0o244211006463,
        0o100000000000,
        0o042000000377,
        0o002000005557,
        0o002100003626,
    ];

    fn edited(format: u32) -> Vec<String> {
        let editor = rows(format).last().unwrap();
        let edit = |bits| editor(Word::new(bits), Model::Ibm7090);
        let squeeze = |text: String| Vec::from_iter(text.split_whitespace()).join(" ");
        WORDS.map(edit).map(squeeze).to_vec()
    }

    #[test]
    fn words_are_edited_as_in_figure_15() {
        assert_eq!(
            edited(2),
            ["DK90UT", "800000", "4+003*", "0+00**", "0A00*F"]
        );
        assert_eq!(
            edited(3),
            [
                "244211006463",
                "100000000000",
                "HPR 377",
                "TRA 5557",
                "TTR 3626"
            ]
        );
        assert_eq!(edited(4), ["", "", "HPR 377", "TRA 5557", "TTR 3626"]);
        assert_eq!(edited(5), ["TIX", "TXI", "HPR", "TRA", "TTR"]);
        assert_eq!(edited(6)[..3], ["TIX DK90UT", "TXI 800000", "HPR 4+003*"]);
    }
}
