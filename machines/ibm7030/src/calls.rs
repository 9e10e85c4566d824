//! The codes that follow `B,$MCP`, which the assembler writes and the supervisor reads (Master
//! Control Program manual, appendix A).

use crate::BitAddress;

/// `$MCP`, a word that the supervisor always protects.
pub const ENTRY: BitAddress = BitAddress::of_word(32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub name: &'static str,
    pub code: BitAddress,
    /// The half-words that follow the code.
    pub parameters: usize,
    /// Whether the name with an S, and the code plus one, suppress the end of the operation.
    pub suppressible: bool,
}

const fn call(name: &'static str, word: u32, bit: u32, parameters: usize) -> Call {
    let code = BitAddress::of_word(word).plus(bit);
    Call {
        name,
        code,
        parameters,
        suppressible: false,
    }
}

const fn unit(name: &'static str, word: u32, bit: u32, parameters: usize) -> Call {
    Call {
        suppressible: true,
        ..call(name, word, bit, parameters)
    }
}

#[rustfmt::skip]
pub const CALLS: &[Call] = &[
    unit("RD", 1, 0, 2),     unit("W", 1, 32, 2),      call("CCW", 2, 0, 2),    unit("REL", 2, 32, 1),
    unit("LOC", 3, 0, 2),    unit("FC", 3, 32, 1),     unit("TIF", 4, 0, 1),    unit("ERG", 5, 0, 1),
    unit("SP", 5, 32, 1),    unit("BSP", 6, 0, 1),     unit("SPFL", 6, 32, 1),  unit("BSFL", 7, 0, 1),
    unit("WEF", 7, 32, 1),   unit("REW", 8, 0, 1),     unit("UNLD", 8, 32, 1),  unit("RLF", 9, 0, 1),
    unit("RLN", 9, 32, 1),   unit("KLN", 10, 0, 1),    call("FREE", 10, 32, 1), unit("GONG", 11, 0, 1),
    call("WAIT", 11, 32, 1), call("CHEX", 12, 0, 2),   call("IODEF", 13, 0, 2), unit("HD", 14, 0, 1),
    unit("LD", 14, 32, 1),   unit("EVEN", 15, 0, 1),   unit("ODD", 15, 32, 1),  unit("ECC", 16, 0, 1),
    unit("NOECC", 16, 32, 1), call("ATID", 17, 0, 2),  call("SIO", 32, 0, 0),   call("RIO", 32, 32, 0),
    call("RET", 33, 0, 0),   call("RAM", 33, 32, 0),   call("STRG", 34, 0, 1),  call("FECRG", 34, 32, 1),
    call("TIME", 35, 0, 1),  call("COMM", 35, 32, 2),  call("SIT", 36, 0, 1),   call("FIXUP", 36, 32, 2),
    call("STLR", 37, 0, 1),  call("FELR", 37, 32, 1),  call("ABEX", 38, 0, 1),  call("DUMP", 64, 0, 1),
    call("EDUMP", 64, 32, 1), call("EOJ", 65, 0, 0),   call("HOLD", 65, 32, 0), call("RESLD", 66, 0, 0),
    call("FETCH", 66, 32, 8), call("SPU", 67, 0, 2),   call("SPR", 67, 32, 2),  call("ABEOJ", 68, 0, 0),
    call("SCR", 68, 32, 4),
];

/// The call of this name, with the code of the form that was named.
pub fn named(name: &str) -> Option<Call> {
    let plain = |name| CALLS.iter().find(|call| call.name == name).copied();
    plain(name).or_else(|| {
        let call = plain(name.strip_suffix('S')?).filter(|call| call.suppressible)?;
        Some(Call {
            code: call.code.plus(1),
            ..call
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_seventy_seven_codes() {
        let suppressed = CALLS.iter().filter(|call| call.suppressible);
        assert_eq!(CALLS.len() + suppressed.count(), 77);
        assert_eq!(named("WEFS").unwrap().code.to_string(), "000007.41");
    }
}
