//! The intrinsics' syllables, which stay in the MCP's part of core.

use simrun_b5500::object::{Intrinsic, cell};
use simrun_b5500::syllable::{Relative, pack};
use simrun_b5500::{Memory, Syllable};

/// The lowest address that normal state can reach.
const FIRST_ADDRESS: u16 = 0o1000;
const WORDS_EACH: u16 = 4;
/// Added to an intrinsic's number, the COM code of its body.
const FIRST_COM_CODE: u16 = 512;
/// Where the list is among the eight arguments of READ and WRITE.
const LIST: Relative = Relative::FMinus(3);

pub fn address(intrinsic: Intrinsic) -> u16 {
    FIRST_ADDRESS + WORDS_EACH * intrinsic.number()
}

pub fn called_by(com_code: u64) -> Option<Intrinsic> {
    Intrinsic::from_number(com_code.checked_sub(FIRST_COM_CODE.into())?)
}

pub fn install(memory: &mut Memory) {
    for intrinsic in (0..256).filter_map(Intrinsic::from_number) {
        memory.load(address(intrinsic), &pack(&syllables(intrinsic)));
    }
}

fn syllables(intrinsic: Intrinsic) -> Vec<Syllable> {
    use Intrinsic::{
        BlockControl, Input, MoveWords, Output, PutCharacters, PutDigits, Read, Select, Write,
    };
    let body = Syllable::literal(FIRST_COM_CODE + intrinsic.number());
    match intrinsic {
        Output | Write => transfer(body, Syllable::operand_call(LIST)),
        Input | Read => transfer(body, Syllable::descriptor_call(LIST)),
        BlockControl | Select | MoveWords | PutCharacters | PutDigits => {
            vec![body, Syllable::COM, Syllable::XIT]
        }
        // The body leaves a function's value in place of the zero.
        _ => vec![Syllable::literal(0), body, Syllable::COM, Syllable::RTN],
    }
}

/// The frame holds the caller's list position, the current item, and a word in which the body says
/// whether it wants another.
fn transfer(body: Syllable, call_list: Syllable) -> Vec<Syllable> {
    let literal = Syllable::literal;
    let position = Relative::R(cell::LIST_POSITION);
    let start = [Syllable::operand_call(position), literal(0), literal(0)];
    let ask = [body, Syllable::COM, literal(5), Syllable::BFC];
    let fetch_and_loop = [
        Syllable::DEL,
        call_list,
        literal(0),
        literal(9),
        Syllable::BBW,
    ];
    let saved = Syllable::operand_call(Relative::FPlus(1));
    let finish = [
        saved,
        literal(position.bits()),
        Syllable::STD,
        Syllable::XIT,
    ];
    [&start[..], &ask, &fetch_and_loop, &finish].concat()
}
