//! The commands of a 7607 data channel.

use std::fmt;

use crate::Word;

/// By prefix, from 0 to 7. The third letter says what ends the transfer: the Count, the Record, or
/// whichever Signals first. The fourth says what follows: Disconnect, Proceed to the next command,
/// or Transfer to the one that an LCH offers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Iocd,
    /// Transfer in channel.
    Tch,
    Iorp,
    Iort,
    Iocp,
    Ioct,
    Iosp,
    Iost,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Command {
    pub order: Order,
    pub count: u16,
    pub address: u16,
    /// Position 18.
    pub indirect: bool,
    /// Position 19: words are counted but not stored.
    pub no_transmit: bool,
}

impl Command {
    pub fn decode(word: Word) -> Self {
        use Order::*;
        const ORDERS: [Order; 8] = [Iocd, Tch, Iorp, Iort, Iocp, Ioct, Iosp, Iost];
        Self {
            order: ORDERS[usize::from(word.prefix())],
            count: word.decrement(),
            address: word.address(),
            indirect: word.contains(Word::position(18)),
            no_transmit: word.contains(Word::position(19)),
        }
    }
}

/// As MAP would take it, but with numbers in octal: `IORT 01234,,00016`.
impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let order = format!("{:?}", self.order).to_uppercase();
        let no_transmit = if self.no_transmit { "N" } else { "" };
        let indirect = if self.indirect { "*" } else { "" };
        write!(
            formatter,
            "{order}{no_transmit}{indirect} {:05o}",
            self.address
        )?;
        match self.order {
            Order::Tch => Ok(()),
            _ => write!(formatter, ",,{:05o}", self.count),
        }
    }
}
