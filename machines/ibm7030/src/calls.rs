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
    pub meaning: &'static str,
}

const fn call(
    name: &'static str,
    word: u32,
    bit: u32,
    parameters: usize,
    meaning: &'static str,
) -> Call {
    let code = BitAddress::of_word(word).plus(bit);
    Call {
        name,
        code,
        parameters,
        suppressible: false,
        meaning,
    }
}

const fn unit(
    name: &'static str,
    word: u32,
    bit: u32,
    parameters: usize,
    meaning: &'static str,
) -> Call {
    Call {
        suppressible: true,
        ..call(name, word, bit, parameters, meaning)
    }
}

#[rustfmt::skip]
pub const CALLS: &[Call] = &[
    unit("RD", 1, 0, 2, "start reading a unit, under a control word"),
    unit("W", 1, 32, 2, "start writing a unit, under a control word"),
    call("CCW", 2, 0, 2, "copy a unit's control word"),
    unit("REL", 2, 32, 1, "release a unit, and drop its stacked interrupts"),
    unit("LOC", 3, 0, 2, "locate an arc of the disk"),
    unit("FC", 3, 32, 1, "feed a card in the punch"),
    unit("TIF", 4, 0, 1, "turn the tape indicator off"),
    unit("ERG", 5, 0, 1, "erase a long gap of tape"),
    unit("SP", 5, 32, 1, "space a tape over a record"),
    unit("BSP", 6, 0, 1, "backspace a record"),
    unit("SPFL", 6, 32, 1, "space a tape over a file"),
    unit("BSFL", 7, 0, 1, "backspace a file"),
    unit("WEF", 7, 32, 1, "write a tape mark"),
    unit("REW", 8, 0, 1, "rewind a tape"),
    unit("UNLD", 8, 32, 1, "rewind and unload a tape"),
    unit("RLF", 9, 0, 1, "turn the reserved light off"),
    unit("RLN", 9, 32, 1, "turn the reserved light on"),
    unit("KLN", 10, 0, 1, "turn the check light on"),
    call("FREE", 10, 32, 1, "give a unit back"),
    unit("GONG", 11, 0, 1, "sound the console's gong"),
    call("WAIT", 11, 32, 1, "wait for a unit's interrupt"),
    call("CHEX", 12, 0, 2, "give a unit another table of exits"),
    call("IODEF", 13, 0, 2, "tell which channel and unit an IOD has"),
    unit("HD", 14, 0, 1, "set high density"),
    unit("LD", 14, 32, 1, "set low density"),
    unit("EVEN", 15, 0, 1, "set even parity"),
    unit("ODD", 15, 32, 1, "set odd parity"),
    unit("ECC", 16, 0, 1, "use the error-correcting code"),
    unit("NOECC", 16, 32, 1, "do without the error-correcting code"),
    call("ATID", 17, 0, 2, "change a tape's disposition"),
    call("SIO", 32, 0, 0, "stack I/O interrupts, in place of taking them"),
    call("RIO", 32, 32, 0, "release the stacked interrupts"),
    call("RET", 33, 0, 0, "end a fix-up, and resume what was interrupted"),
    call("RAM", 33, 32, 0, "return from a special fix-up"),
    call("STRG", 34, 0, 1, "store the communication region"),
    call("FECRG", 34, 32, 1, "fetch the communication region"),
    call("TIME", 35, 0, 1, "give the time of day"),
    call("COMM", 35, 32, 2, "type a message on the console"),
    call("SIT", 36, 0, 1, "set the interval timer"),
    call("FIXUP", 36, 32, 2, "put instructions in the interrupt table"),
    call("STLR", 37, 0, 1, "replace the interrupted program's registers"),
    call("FELR", 37, 32, 1, "fetch the interrupted program's registers"),
    call("ABEX", 38, 0, 1, "name where control comes after an error"),
    call("DUMP", 64, 0, 1, "dump the storage that a list names"),
    call("EDUMP", 64, 32, 1, "change what an error dumps"),
    call("EOJ", 65, 0, 0, "end the job"),
    call("HOLD", 65, 32, 0, "stop until the operator types START"),
    call("RESLD", 66, 0, 0, "load up to the next branch card, and go there"),
    call("FETCH", 66, 32, 8, "read an area from the system's disk"),
    call("SPU", 67, 0, 2, "punch cards of 15 words"),
    call("SPR", 67, 32, 2, "print lines of 17 words"),
    call("ABEOJ", 68, 0, 0, "end the job with a dump"),
    call("SCR", 68, 32, 4, "read data cards of 15 words"),
];

/// The call that has this code, in either form.
pub fn coded(code: BitAddress) -> Option<&'static Call> {
    let has_code =
        |call: &&Call| call.code == code || (call.suppressible && call.code.plus(1) == code);
    CALLS.iter().find(has_code)
}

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
