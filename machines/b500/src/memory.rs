//! Core storage: one six-bit character to a position.

use crate::character::{self, BLANK, GROUP_MARK};
use crate::{Address, LARGE_CORE, WORD};

/// The field that begins here does not lie wholly in core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the field at {0} does not lie within core")]
pub struct OutsideCore(pub Address);

#[derive(Clone, Debug)]
pub struct Memory(Box<[u8]>);

impl Memory {
    /// Blank core, of no more characters than an address can reach.
    pub fn new(size: usize) -> Self {
        Self(vec![BLANK; size.min(LARGE_CORE)].into())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn characters(&self) -> &[u8] {
        &self.0
    }

    pub fn characters_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }

    #[inline]
    pub fn field(&self, at: Address, length: usize) -> Result<&[u8], OutsideCore> {
        let start = at.position();
        self.0.get(start..start + length).ok_or(OutsideCore(at))
    }

    #[inline]
    pub fn field_mut(&mut self, at: Address, length: usize) -> Result<&mut [u8], OutsideCore> {
        let start = at.position();
        self.0.get_mut(start..start + length).ok_or(OutsideCore(at))
    }

    /// A copy of a field of fixed length.
    #[inline]
    pub fn read<const LENGTH: usize>(&self, at: Address) -> Result<[u8; LENGTH], OutsideCore> {
        let field = self.field(at, LENGTH)?;
        field.try_into().map_err(|_| OutsideCore(at))
    }

    /// Borrowed, since a copy inside a `Result` is put together piecemeal, which stalls the host.
    #[inline]
    pub(crate) fn word(&self, at: Address) -> Option<&[u8; WORD]> {
        self.field(at, WORD).ok()?.first_chunk()
    }

    #[inline]
    pub fn store(&mut self, at: Address, characters: &[u8]) -> Result<(), OutsideCore> {
        self.field_mut(at, characters.len())?
            .copy_from_slice(characters);
        Ok(())
    }

    /// All from `at` to the end of core.
    pub fn rest(&self, at: Address) -> Result<&[u8], OutsideCore> {
        let rest = self.0.get(at.position()..).filter(|rest| !rest.is_empty());
        rest.ok_or(OutsideCore(at))
    }

    /// All from `at` up to a group mark, or else to the end of core.
    pub fn message(&self, at: Address) -> Result<&[u8], OutsideCore> {
        let rest = self.rest(at)?;
        let end = rest.iter().position(|&code| code == GROUP_MARK);
        Ok(&rest[..end.unwrap_or(rest.len())])
    }

    /// The glyphs of as much of a field as lies in core.
    pub fn text(&self, at: Address, length: usize) -> String {
        let rest = self.rest(at).unwrap_or_default();
        character::decode(&rest[..length.min(rest.len())])
    }
}
