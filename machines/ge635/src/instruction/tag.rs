//! The tag: two bits for the kind of modification, and four for a register or a tally variation.

pub const KIND: u8 = 0o60;
pub const DESIGNATOR: u8 = 0o17;

pub const REGISTER: u8 = 0o00;
pub const REGISTER_THEN_INDIRECT: u8 = 0o20;
pub const INDIRECT_THEN_TALLY: u8 = 0o40;
pub const INDIRECT_THEN_REGISTER: u8 = 0o60;

pub const N: u8 = 0o00;
pub const AU: u8 = 0o01;
pub const QU: u8 = 0o02;
pub const DU: u8 = 0o03;
pub const IC: u8 = 0o04;
pub const AL: u8 = 0o05;
pub const QL: u8 = 0o06;
pub const DL: u8 = 0o07;
pub const X0: u8 = 0o10;

pub const F: u8 = 0o40;
pub const SD: u8 = 0o44;
pub const CI: u8 = 0o50;
pub const I: u8 = 0o51;
pub const SC: u8 = 0o52;
pub const AD: u8 = 0o53;
pub const DI: u8 = 0o54;
pub const DIC: u8 = 0o55;
pub const ID: u8 = 0o56;
pub const IDC: u8 = 0o57;

/// By designator.
pub const REGISTERS: [&str; 16] = [
    "N", "AU", "QU", "DU", "IC", "AL", "QL", "DL", "0", "1", "2", "3", "4", "5", "6", "7",
];

pub const TALLIES: [(&str, u8); 10] = [
    ("F", F),
    ("SD", SD),
    ("CI", CI),
    ("I", I),
    ("SC", SC),
    ("AD", AD),
    ("DI", DI),
    ("DIC", DIC),
    ("ID", ID),
    ("IDC", IDC),
];

/// As GMAP writes it, or in octal if it has no name.
pub fn spell(tag: u8) -> String {
    let register = REGISTERS[usize::from(tag & DESIGNATOR)];
    match tag & KIND {
        REGISTER => register.to_owned(),
        REGISTER_THEN_INDIRECT => format!("{register}*"),
        INDIRECT_THEN_REGISTER => format!("*{register}"),
        _ => match TALLIES.iter().find(|&&(_, known)| known == tag) {
            Some((name, _)) => (*name).to_owned(),
            None => format!("{tag:02o}"),
        },
    }
}
