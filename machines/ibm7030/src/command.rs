//! What an input-output instruction sends to the exchange.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    pub channel: u8,
    pub order: Order,
    /// A normal end is not to be signalled.
    pub suppress_end: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// With the word address of the first control word.
    Read(u32),
    Write(u32),
    Control(u8),
    /// With the number of a tape unit, or of a disk arc.
    Locate(u32),
    /// With the word that is to receive the copy.
    CopyControlWord(u32),
    Release,
}
