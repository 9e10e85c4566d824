//! The part of the table that is repeated for each channel: `TCOA`, `RTBB` and the like.

use super::table::{ALL, LARGE};
use super::{Definition, Format, Operation};
use crate::Word;

/// A select's address is this times the channel's number, A being 1, plus the unit's.
pub const CHANNEL_STRIDE: u16 = 0o1000;

type ByCode = (Operation, &'static str, [u16; 8], &'static str);

/// Instructions with an operation code for each of channels A to H.
#[rustfmt::skip]
const BY_CODE: [ByCode; 8] = [
    (Operation::Tco, "TCO", [0o0060, 0o0061, 0o0062, 0o0063, 0o0064, 0o0065, 0o0066, 0o0067], "Transfer on channel in operation"),
    (Operation::Tcn, "TCN", [0o4060, 0o4061, 0o4062, 0o4063, 0o4064, 0o4065, 0o4066, 0o4067], "Transfer on channel not in operation"),
    (Operation::Trc, "TRC", [0o0022, 0o4022, 0o0024, 0o4024, 0o0026, 0o4026, 0o0027, 0o4027], "Transfer on redundancy check"),
    (Operation::Tef, "TEF", [0o0030, 0o4030, 0o0031, 0o4031, 0o0032, 0o4032, 0o0033, 0o4033], "Transfer on end of file"),
    (Operation::Rch, "RCH", [0o0540, 0o4540, 0o0541, 0o4541, 0o0542, 0o4542, 0o0543, 0o4543], "Reset and load channel"),
    (Operation::Lch, "LCH", [0o0544, 0o4544, 0o0545, 0o4545, 0o0546, 0o4546, 0o0547, 0o4547], "Load channel"),
    (Operation::Sch, "SCH", [0o0640, 0o4640, 0o0641, 0o4641, 0o0642, 0o4642, 0o0643, 0o4643], "Store channel"),
    (Operation::Sdc, "SCD", [0o0644, 0o4644, 0o0645, 0o4645, 0o0646, 0o4646, 0o0647, 0o4647], "Store channel diagnostic"),
];

type ByAddress = (Operation, &'static str, u64, Format, &'static str);

/// Instructions that name the channel in their address. A numbered one adds a unit or a hub.
#[rustfmt::skip]
const BY_ADDRESS: [ByAddress; 24] = [
    (Operation::Btt, "BTT", 0o0760_00000000, Format::Sense,    "Beginning of tape test"),
    (Operation::Ett, "ETT", 0o4760_00000000, Format::Sense,    "End of tape test"),
    (Operation::Rdc, "RDC", 0o0760_00000352, Format::Sense,    "Reset data channel"),
    (Operation::Ric, "RIC", 0o0760_00000350, Format::Sense,    "Reset channel"),
    (Operation::Spt, "SPT", 0o0760_00000360, Format::Sense,    "Sense printer test"),
    (Operation::Spr, "SPR", 0o0760_00000360, Format::Numbered, "Sense printer"),
    (Operation::Spu, "SPU", 0o0760_00000340, Format::Numbered, "Sense punch"),
    (Operation::Rds, "RTD", 0o0762_00000200, Format::Numbered, "Read tape decimal"),
    (Operation::Rds, "RTB", 0o0762_00000220, Format::Numbered, "Read tape binary"),
    (Operation::Rds, "RCD", 0o0762_00000321, Format::Sense,    "Read card reader"),
    (Operation::Rds, "RPR", 0o0762_00000361, Format::Sense,    "Read printer"),
    (Operation::Wrs, "WTD", 0o0766_00000200, Format::Numbered, "Write tape decimal"),
    (Operation::Wrs, "WTB", 0o0766_00000220, Format::Numbered, "Write tape binary"),
    (Operation::Wrs, "WPU", 0o0766_00000341, Format::Sense,    "Write punch"),
    (Operation::Wrs, "WPR", 0o0766_00000361, Format::Sense,    "Write printer"),
    (Operation::Wrs, "WPD", 0o0766_00000361, Format::Sense,    "Write printer decimal"),
    (Operation::Wrs, "WPB", 0o0766_00000362, Format::Sense,    "Write printer binary"),
    (Operation::Bsr, "BSR", 0o0764_00000200, Format::Numbered, "Backspace record"),
    (Operation::Bsf, "BSF", 0o4764_00000200, Format::Numbered, "Backspace file"),
    (Operation::Wef, "WEF", 0o0770_00000200, Format::Numbered, "Write end of file"),
    (Operation::Rew, "REW", 0o0772_00000200, Format::Numbered, "Rewind"),
    (Operation::Run, "RUN", 0o4772_00000200, Format::Numbered, "Rewind and unload"),
    (Operation::Sdn, "SDL", 0o0776_00000200, Format::Numbered, "Set density low"),
    (Operation::Sdn, "SDH", 0o0776_00000220, Format::Numbered, "Set density high"),
];

pub(super) fn definitions() -> impl Iterator<Item = Definition> {
    (0..).zip('A'..='H').flat_map(|(channel, letter)| {
        let by_code = BY_CODE
            .into_iter()
            .map(move |(operation, stem, codes, name)| {
                let bits = u64::from(codes[usize::from(channel)]) << 24;
                (operation, stem, bits, Format::Storage, name)
            });
        let by_address = BY_ADDRESS.into_iter().map(move |mut row| {
            row.2 += u64::from(CHANNEL_STRIDE) * u64::from(channel + 1);
            row
        });
        by_code
            .chain(by_address)
            .map(move |row| definition(row, channel, letter))
    })
}

fn definition(
    (operation, stem, bits, format, name): ByAddress,
    channel: u8,
    letter: char,
) -> Definition {
    use Operation::{Bsf, Btt, Lch, Rch, Sdn, Tcn};
    Definition {
        operation,
        mnemonic: format!("{stem}{letter}"),
        name,
        word: Word::new(bits),
        format,
        models: if matches!(operation, Bsf | Btt | Sdn | Tcn) {
            LARGE
        } else {
            ALL
        },
        cycles: if matches!(operation, Rch | Lch) { 3 } else { 2 },
        channel: Some(channel),
    }
}
