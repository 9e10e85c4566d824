//! Trouble planted on a tape, so that a program's recovery paths can be tried.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A record passes, but is read or recorded with a parity error.
    DataError,
    /// The drive drops out of ready, and the tape does not move.
    UnitFailure,
    /// The drive senses no write ring.
    Protected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

/// It travels with the reel, so it strikes on whichever drive and machine the reel is put.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    /// `None` for both.
    pub during: Option<Access>,
    /// The record or tape mark at which it strikes, going forward, from 1; `None` for any.
    pub block: Option<usize>,
    /// How many more times it strikes; `None` for ever.
    pub times: Option<u32>,
}

impl Fault {
    /// Whether it strikes at this block, which uses up one of its times.
    pub(crate) fn strikes(&mut self, block: usize, access: Access) -> bool {
        let is_elsewhere = self.block.is_some_and(|own| own != block)
            || self.during.is_some_and(|own| own != access);
        if is_elsewhere || self.times == Some(0) {
            return false;
        }
        self.times = self.times.map(|times| times - 1);
        true
    }
}
