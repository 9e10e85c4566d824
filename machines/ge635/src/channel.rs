//! Lists of data control words (DCWs), and the status that a channel returns (GECOS-III manual,
//! chapter 11). Addresses count from the start of whatever memory is passed in.

use crate::Word;
use crate::word::HALF_MASK;

/// A count of zero means this many words.
pub const LONGEST_COUNT: usize = 4096;
/// A list that would pass more words than the largest memory holds is taken to be a loop.
const LONGEST_TRANSFER: usize = 1 << 18;

/// Bits 22 and 23 of a DCW.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// IOTD.
    TransmitAndDisconnect,
    /// IOTP.
    TransmitAndProceed,
    /// TDCW.
    Transfer,
    /// IONTP.
    Skip,
}

impl Action {
    fn of(control: Word) -> Self {
        match control.field(22, 2) {
            0 => Self::TransmitAndDisconnect,
            1 => Self::TransmitAndProceed,
            2 => Self::Transfer,
            _ => Self::Skip,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChainError {
    /// A DCW, or the data that it names, is not in memory.
    OutsideMemory,
    /// A TDCW comes first, or follows another.
    MisplacedTransfer,
    /// The list never disconnects.
    Endless,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    action: Action,
    address: usize,
    count: usize,
}

/// A list of DCWs, checked and with its TDCWs followed.
#[derive(Clone, Debug)]
pub struct Chain(Vec<Span>);

/// Where a transfer stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    pub next_address: u32,
    pub action: Action,
    /// What was left of the last DCW's count.
    pub residue: usize,
    pub was_read: bool,
}

impl Transfer {
    /// The second status word.
    pub fn status_word(self) -> Word {
        Word::from_halves(self.next_address, 0)
            .with_field(21, 1, self.was_read.into())
            .with_field(22, 2, self.action as u64)
            .with_field(24, 12, self.residue as u64)
    }
}

impl Chain {
    pub fn follow(memory: &[Word], first: u32) -> Result<Self, ChainError> {
        let (mut spans, mut words) = (Vec::new(), 0);
        let (mut at, mut may_transfer) = (first as usize, false);
        while words <= LONGEST_TRANSFER {
            let control = *memory.get(at).ok_or(ChainError::OutsideMemory)?;
            let (action, address) = (Action::of(control), control.upper() as usize);
            let count = match control.field(24, 12) {
                0 => LONGEST_COUNT,
                count => count as usize,
            };
            match action {
                Action::Transfer if !may_transfer => return Err(ChainError::MisplacedTransfer),
                Action::Transfer => {
                    (at, may_transfer) = (address, false);
                    continue;
                }
                Action::Skip => {}
                _ if address + count > memory.len() => return Err(ChainError::OutsideMemory),
                _ => {}
            }
            spans.push(Span {
                action,
                address,
                count,
            });
            if action == Action::TransmitAndDisconnect {
                return Ok(Self(spans));
            }
            (at, may_transfer, words) = (at + 1, true, words + count);
        }
        Err(ChainError::Endless)
    }

    /// How many words the list passes, skipped ones included.
    pub fn words(&self) -> usize {
        self.0.iter().map(|span| span.count).sum()
    }

    /// The record to write from the memory that the list was followed in. IONTP writes zeros.
    pub fn gather(&self, memory: &[Word]) -> (Vec<Word>, Transfer) {
        let mut record = Vec::with_capacity(self.words());
        for span in &self.0 {
            match memory.get(span.address..span.address + span.count) {
                Some(words) if span.action != Action::Skip => record.extend_from_slice(words),
                _ => record.resize(record.len() + span.count, Word::ZERO),
            }
        }
        (record, self.stop_after(self.words(), false))
    }

    /// Stores as much of a record as the list has room for.
    pub fn scatter(&self, memory: &mut [Word], record: &[Word]) -> Transfer {
        let mut rest = record;
        for span in &self.0 {
            let (words, following) = rest.split_at(span.count.min(rest.len()));
            if span.action != Action::Skip
                && let Some(area) = memory.get_mut(span.address..span.address + words.len())
            {
                area.copy_from_slice(words);
            }
            rest = following;
        }
        self.stop_after(record.len(), true)
    }

    /// Where the channel stands once so many words have passed.
    pub fn stop_after(&self, mut words: usize, was_read: bool) -> Transfer {
        let mut spans = self.0.as_slice();
        while let [span, following @ ..] = spans
            && words >= span.count
            && !following.is_empty()
        {
            words -= span.count;
            spans = following;
        }
        let span = spans[0];
        let passed = words.min(span.count);
        Transfer {
            next_address: (span.address + passed) as u32 & HALF_MASK,
            action: span.action,
            residue: span.count - passed,
            was_read,
        }
    }
}

/// The major status of a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Major {
    Ready = 0b0000,
    Busy = 0b0001,
    Attention = 0b0010,
    DataAlert = 0b0011,
    EndOfFile = 0b0100,
    Rejected = 0b0101,
    /// Made up by GECOS at the end of a linked file.
    EndOfSpace = 0b1111,
}

/// The first status word of a finished command.
pub fn status_word(major: Major, substatus: u8) -> Word {
    Word::SIGN
        .with_field(2, 4, major as u64)
        .with_field(6, 6, substatus.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn memory(controls: &[(u32, u32)]) -> Vec<Word> {
        let word = |&(address, rest)| Word::from_halves(address, rest);
        let mut memory: Vec<Word> = controls.iter().map(word).collect();
        memory.resize(1024, Word::ZERO);
        memory
    }

    #[test]
    fn a_short_record_leaves_a_residue() {
        let mut memory = memory(&[(100, 500)]);
        let chain = Chain::follow(&memory, 0).unwrap();
        let transfer = chain.scatter(&mut memory, &[Word::ONES; 300]);
        assert_eq!((transfer.next_address, transfer.residue), (400, 200));
        assert_eq!(memory[399..401], [Word::ONES, Word::ZERO]);
    }

    #[test]
    fn a_list_scatters_skips_and_transfers() {
        let mut memory = memory(&[(10, 0o10001), (3, 0o20000), (0, 0), (0, 0o30002), (20, 1)]);
        let chain = Chain::follow(&memory, 0).unwrap();
        chain.scatter(&mut memory, &[1, 2, 3, 4, 5].map(Word::new));
        assert_eq!(chain.gather(&memory).0, [1, 0, 0, 4].map(Word::new));
    }

    #[test]
    fn bad_lists_are_refused() {
        let error = |controls| Chain::follow(&memory(controls), 0).err();
        assert_eq!(error(&[(0, 0o20000)]), Some(ChainError::MisplacedTransfer));
        assert_eq!(error(&[(1020, 5)]), Some(ChainError::OutsideMemory));
        assert_eq!(
            error(&[(9, 0o10100), (0, 0o20000)]),
            Some(ChainError::Endless)
        );
    }
}
