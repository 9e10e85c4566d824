//! The names that GECOS gives to its entries and to the device commands (GECOS-III manual,
//! chapters 7 and 11).

use simrun_ge635::Word;

use crate::glossary::operation;

/// In order, from 1.
#[rustfmt::skip]
const ENTRIES: [&str; 34] = [
    "GEINOS", "GEROAD", "GEFADD", "GERELS", "GESNAP", "GELAPS", "GEFINI", "GEBORT", "GEMORE",
    "GEFCON", "GEFILS", "GESETS", "GERETS", "GEENDC", "GERELC", "GESPEC", "GETIME", "GECALL",
    "GESAVE", "GERSTR", "GEMREL", "GESYOT", "GECHEK", "GEROUT", "GEROLL", "GEUSER", "GELOOP",
    "GEWAKE", "GEIDSE", ".EMM", "GELBAR", "GEFRCE", "GEFSYE", "GEPRIO",
];

/// The lower half of an operation word: the controller's command, and a count.
const TRANSFER: u32 = 0;
const NO_DATA: u32 = 0o020_001;
const CARD_PUNCH: u32 = 0o040_000;
const MULTIRECORD: u32 = 0o060_001;
const ONE_CHARACTER: u32 = 0o100_000;
const FIRST_OF_TWO: u32 = 0o000_002;
const CONTINUOUS: u32 = 0o002_400;

#[rustfmt::skip]
const COMMANDS: [(&str, u64, u32); 49] = [
    (operation!(REQS), 0o00, NO_DATA), (operation!(RESS), 0o40, NO_DATA),
    (operation!(RCB), 0o01, TRANSFER), (operation!(RCD), 0o02, TRANSFER), (operation!(RCM), 0o03, TRANSFER),
    (operation!(WCB), 0o11, CARD_PUNCH), (operation!(WCD), 0o12, CARD_PUNCH), (operation!(WCDE), 0o13, CARD_PUNCH),
    (operation!(WPR), 0o10, TRANSFER), (operation!(WPRC), 0o10, MULTIRECORD),
    (operation!(WPRE), 0o30, TRANSFER), (operation!(WPREC), 0o30, MULTIRECORD),
    (operation!(RTB), 0o05, TRANSFER), (operation!(RT9), 0o03, TRANSFER), (operation!(RTD), 0o04, TRANSFER),
    (operation!(RRTD), 0o06, TRANSFER), (operation!(RRTB), 0o07, TRANSFER),
    (operation!(WTB), 0o15, TRANSFER), (operation!(WT9), 0o13, TRANSFER), (operation!(WTD), 0o14, TRANSFER),
    (operation!(WEF), 0o55, NO_DATA), (operation!(WFM), 0o15, ONE_CHARACTER), (operation!(WFMD), 0o14, ONE_CHARACTER),
    (operation!(ERASE), 0o54, NO_DATA), (operation!(BSR), 0o46, NO_DATA), (operation!(BSF), 0o47, NO_DATA),
    (operation!(FSR), 0o44, NO_DATA), (operation!(FSF), 0o45, NO_DATA), (operation!(REW), 0o70, NO_DATA),
    (operation!(REWS), 0o72, NO_DATA), (operation!(SLD), 0o61, NO_DATA), (operation!(SHD), 0o60, NO_DATA),
    (operation!(SDIA), 0o34, FIRST_OF_TWO), (operation!(RDIC), 0o25, CONTINUOUS),
    (operation!(WDIC), 0o31, CONTINUOUS), (operation!(WDICV), 0o33, CONTINUOUS),
    (operation!(SDRA), 0o34, FIRST_OF_TWO), (operation!(RDR), 0o25, TRANSFER), (operation!(WDR), 0o31, TRANSFER),
    (operation!(WDRV), 0o33, TRANSFER), (operation!(DRCV), 0o11, TRANSFER),
    (operation!(RDPT), 0o02, TRANSFER), (operation!(WPT), 0o11, TRANSFER), (operation!(WPTE), 0o31, TRANSFER),
    (operation!(WPTSC), 0o16, TRANSFER), (operation!(WPTDC), 0o13, TRANSFER),
    (operation!(RTYP), 0o03, TRANSFER), (operation!(WTYP), 0o13, TRANSFER), (operation!(WTYPR), 0o13, FIRST_OF_TWO),
];

pub fn entry(name: &str) -> Option<u32> {
    let index = ENTRIES.iter().position(|&known| known == name)?;
    Some(index as u32 + 1)
}

/// The operation word.
pub fn device_command(name: &str) -> Option<Word> {
    let &(_, code, rest) = COMMANDS.iter().find(|&&(known, ..)| known == name)?;
    Some(Word::from_halves(0, rest).with_field(0, 6, code))
}

/// Whether a command's first operand is a number of records.
pub fn is_counted(name: &str) -> bool {
    matches!(
        name,
        operation!(BSR) | operation!(FSR) | operation!(WPRC) | operation!(WPREC)
    )
}

/// A file control block has words before the one that names it, and after.
pub mod file_block {
    pub const WORDS_BEFORE: u32 = 8;
    pub const WORDS_FROM_NAME: u32 = 6;
    pub const FILE_CODE: i32 = -4;
    pub const NEXT_BLOCK: i32 = -1;
    /// The address is in the lower half.
    pub const BUFFER: i32 = 2;
    /// In the upper half.
    pub const BLOCK_SIZE: i32 = 4;
    /// A buffer is one word longer.
    pub const STANDARD_BLOCK: u32 = 320;
}
