//! Fields of six-bit characters, as text, numbers and addresses.

use simrun_b500::Address;
use simrun_b500::character::collating_rank;
pub use simrun_b500::character::{BLANK, GROUP_MARK, decode as text, encode as codes};
pub use simrun_b500::{BLOCK, WORD};

/// Cut, or filled with blanks, to a length.
pub fn padded(characters: &[u8], length: usize) -> Vec<u8> {
    let mut field = characters[..length.min(characters.len())].to_vec();
    field.resize(length, BLANK);
    field
}

/// `None` unless every character is a digit.
pub fn number(digits: &[u8]) -> Option<u64> {
    let append = |number: u64, &digit: &u8| (digit < 10).then(|| number * 10 + u64::from(digit));
    digits.iter().try_fold(0, append)
}

/// `None` unless the characters are an address as an assembler writes it.
pub fn position(characters: &[u8]) -> Option<usize> {
    Address::parse(&text(characters)).map(Address::position)
}

pub fn address(position: usize) -> String {
    Address::new(position).to_string()
}

/// The position that the first three characters name, as a field of an instruction.
pub fn operand(characters: &[u8]) -> usize {
    Address::decode([characters[0], characters[1], characters[2]]).position()
}

/// An instruction that begins with these characters, and has zeros after them.
pub fn word_of(order: &[u8]) -> [u8; WORD] {
    let mut word = [0; WORD];
    word[..order.len()].copy_from_slice(order);
    word
}

/// Where a branch to the first two characters goes.
pub fn target(characters: &[u8]) -> Address {
    Address::decode_branch([characters[0], characters[1], 0])
}

pub fn collating_key(characters: &[u8]) -> Vec<u8> {
    characters.iter().copied().map(collating_rank).collect()
}
