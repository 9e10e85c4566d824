//! What GEIN does to a data card: it checks it, and transliterates it under `$ INCODE`.

use simrun_ge635::character::{self, CARD_CODE};
use simrun_peripherals::Card;

use crate::control::ControlCard;
use crate::control::file::DataOptions;
use crate::files::record::checksum_holds;
use crate::reason::{Failure, Reason, delete};

/// Each GE code that a foreign punch reads as, and the code that was meant.
pub type Table = &'static [(u8, u8)];

const IBM_FORTRAN: Table = &[
    (0o13, 0o75),
    (0o14, 0o57),
    (0o15, 0o13),
    (0o32, 0o60),
    (0o34, 0o55),
    (0o74, 0o35),
];
const IBM_COBOL: Table = &[
    (0o13, 0o75),
    (0o14, 0o76),
    (0o15, 0o13),
    (0o32, 0o60),
    (0o34, 0o55),
    (0o74, 0o35),
];
/// Appendix F.
const IBM_029: Table = &[
    (0o12, 0o15),
    (0o15, 0o57),
    (0o16, 0o75),
    (0o17, 0o76),
    (0o34, 0o36),
    (0o36, 0o60),
    (0o57, 0o20),
    (0o72, 0o20),
    (0o75, 0o20),
    (0o76, 0o16),
    (0o77, 0o17),
];

pub fn table(card: &ControlCard) -> Result<Table, Failure> {
    let set = card.field(0);
    match &*set.text {
        "IBMF" => Ok(IBM_FORTRAN),
        "IBMC" => Ok(IBM_COBOL),
        "IBMEL" => Ok(IBM_029),
        "GE225" => Err(set.refuse(delete::INCODE, "the GE-225 character set is not provided")),
        _ => Err(set.refuse(
            delete::INCODE,
            "the character sets are IBMF, IBMC and IBMEL",
        )),
    }
}

pub fn convert(mut card: Card, table: Table, options: DataOptions) -> Result<Card, Failure> {
    if character::is_binary(&card) {
        return match options.skips_checksums || checksum_holds(&card) {
            true => Ok(card),
            false => Err(refuse(
                &card,
                delete::CHECKSUM,
                "this binary card fails its checksum",
            )),
        };
    }
    for column in 0..card.columns.len() {
        let read = character::from_holes(card.columns[column]);
        let meant = read.map(|read| {
            table
                .iter()
                .find(|pair| pair.0 == read)
                .map_or(read, |pair| pair.1)
        });
        let Some(code) = meant.or(options.substitute) else {
            let explanation = "these holes are no GE character; TAKEc on $ DATA replaces them";
            let mut failure = refuse(&card, delete::READ_ERROR, explanation);
            failure.diagnostic.column = Some(column + 1);
            return Err(failure);
        };
        card.columns[column] = character::holes(code);
    }
    Ok(card)
}

pub fn refuse(card: &Card, reason: Reason, explanation: &str) -> Failure {
    let mut failure = reason.because(explanation);
    *failure.diagnostic = failure.diagnostic.on_punched(card, &CARD_CODE);
    failure
}
