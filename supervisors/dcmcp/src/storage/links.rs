//! Core as a chain of areas, each behind its link words (Handbook, "Memory Links").
//!
//! A stream procedure can overwrite any link, so the MCP goes by its own table and only writes them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use simrun_b5500::Word;

/// The link words before an area in use. One that is available has three.
const LINK_WORDS: usize = 2;
pub const SMALLEST_AREA: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// A stack and PRT, or one of a job's tables.
    Tables,
    Code {
        segment: usize,
    },
    /// An array row or format, with the address of its descriptor.
    Row {
        mother: u16,
        save: bool,
    },
    Buffers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tenant {
    pub mix: usize,
    pub content: Content,
}

impl Content {
    /// The type in the first link word, and what the second points back to.
    pub fn link_fields(self) -> (u64, u16) {
        match self {
            Self::Tables => (0, 0),
            Self::Code { segment } => (1, segment as u16),
            Self::Row { mother, .. } => (2, mother),
            Self::Buffers => (3, 0),
        }
    }

    /// Whether the area must stay where it is.
    pub fn is_save(self) -> bool {
        !matches!(self, Self::Code { .. } | Self::Row { save: false, .. })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Area {
    /// The address of the first link word, and of the next area's.
    pub start: usize,
    pub end: usize,
    pub tenant: Option<Tenant>,
}

impl Area {
    /// The first word after the links.
    pub fn address(&self) -> u16 {
        (self.start + LINK_WORDS) as u16
    }

    pub fn contains(&self, address: u16) -> bool {
        (self.start + LINK_WORDS..self.end).contains(&address.into())
    }
}

#[derive(Clone, Debug)]
pub struct Links {
    areas: BTreeMap<usize, Area>,
    available: BTreeSet<usize>,
    /// Since core was last surveyed for the journal.
    pub has_changed: bool,
}

/// The words that an area of `size` takes up.
pub fn with_links(size: usize) -> usize {
    (size + LINK_WORDS).max(SMALLEST_AREA)
}

impl Links {
    pub fn new(memory: &mut [Word], free: Range<usize>) -> Self {
        let mut links = Self {
            areas: BTreeMap::new(),
            available: BTreeSet::new(),
            has_changed: false,
        };
        links.put(memory, free, None);
        links
    }

    pub fn areas(&self) -> impl Iterator<Item = Area> {
        self.areas.values().copied()
    }

    /// The area in which an address lies.
    pub fn area_at(&self, address: u16) -> Option<Area> {
        let (_, &area) = self.areas.range(..=usize::from(address)).next_back()?;
        Some(area).filter(|area| area.contains(address))
    }

    /// Save areas gather at the bottom of core and the rest at the top, so that what cannot move
    /// leaves long runs between.
    pub fn allocate(&mut self, memory: &mut [Word], size: usize, tenant: Tenant) -> Option<u16> {
        let needed = with_links(size);
        let areas = self.available.iter().map(|start| self.areas[start]);
        let mut fitting = areas.filter(|area| area.end - area.start >= needed);
        let low = tenant.content.is_save();
        let Area { start, end, .. } = if low {
            fitting.next()
        } else {
            fitting.next_back()
        }?;
        let (taken, rest) = match low {
            _ if end - start < needed + SMALLEST_AREA => (start..end, end..end),
            true => (start..start + needed, start + needed..end),
            false => (end - needed..end, start..end - needed),
        };
        memory[taken.clone()].fill(Word::ZERO);
        self.put(memory, taken.clone(), Some(tenant));
        if !rest.is_empty() {
            self.put(memory, rest, None);
        }
        Some(self.areas[&taken.start].address())
    }

    /// Takes exactly these words, if they are available and leave room for links on both sides.
    pub fn occupy(
        &mut self,
        memory: &mut [Word],
        words: Range<usize>,
        tenant: Tenant,
    ) -> Option<u16> {
        let around = self.areas[self.available.range(..=words.start).next_back()?];
        let rests = [around.start..words.start, words.end..around.end];
        let is_sliver = |rest: &Range<usize>| (1..SMALLEST_AREA).contains(&rest.len());
        if words.end > around.end || words.len() < SMALLEST_AREA || rests.iter().any(is_sliver) {
            return None;
        }
        let [before, after] = rests;
        for (part, tenant) in [(before, None), (words.clone(), Some(tenant)), (after, None)] {
            if !part.is_empty() {
                self.put(memory, part, tenant);
            }
        }
        Some(self.areas[&words.start].address())
    }

    /// Makes the area whose first word is `address` available, joined to its available neighbours.
    pub fn release(&mut self, memory: &mut [Word], address: u16) {
        let Some(Area { start, end, .. }) = self.area_at(address) else {
            return;
        };
        let before = self.areas.range(..start).next_back().map(|(_, &area)| area);
        let free = |area: Option<Area>| area.filter(|area| area.tenant.is_none());
        let first = free(before).map_or(start, |area| area.start);
        let last = free(self.areas.get(&end).copied()).map_or(end, |area| area.end);
        for joined in [start, end].into_iter().filter(|&joined| joined < last) {
            self.areas.remove(&joined);
            self.available.remove(&joined);
        }
        self.put(memory, first..last, None);
    }

    /// Enters an area, and writes its links and those that point at it.
    fn put(&mut self, memory: &mut [Word], words: Range<usize>, tenant: Option<Tenant>) {
        let Range { start, end } = words;
        self.has_changed = true;
        self.areas.insert(start, Area { start, end, tenant });
        match tenant {
            None => self.available.insert(start),
            Some(_) => self.available.remove(&start),
        };
        let (before, after) = self.available_around(start);
        for linked in [start, end, before, after] {
            self.write_links(memory, linked);
        }
    }

    /// The available areas on either side in the list; 0 for none.
    fn available_around(&self, start: usize) -> (usize, usize) {
        let before = self.available.range(..start).next_back();
        let after = self.available.range(start + 1..).next();
        (*before.unwrap_or(&0), *after.unwrap_or(&0))
    }

    fn write_links(&self, memory: &mut [Word], start: usize) {
        let Some(area) = self.areas.get(&start) else {
            return;
        };
        let previous = self
            .areas
            .range(..start)
            .next_back()
            .map_or(0, |(&at, _)| at);
        let chain = Word::ZERO
            .with_f_field(previous as u16)
            .with_c_field(area.end as u16);
        let size = Word::ZERO.with_f_field((area.end - start - LINK_WORDS) as u16);
        let Some(Tenant { mix, content }) = area.tenant else {
            let (before, after) = self.available_around(start);
            let second_word = |start: usize| if start == 0 { 0 } else { start as u16 + 1 };
            memory[start] = chain.with_bit(1, true);
            memory[start + 1] = size.with_c_field(second_word(after));
            memory[start + 2] = Word::ZERO.with_c_field(second_word(before));
            return;
        };
        let (kind, owner) = content.link_fields();
        memory[start] = chain
            .with_bit(2, content.is_save())
            .with_field(3, 6, kind)
            .with_field(9, 6, mix as u64);
        memory[start + 1] = size.with_c_field(owner);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_links_in_core_chain_every_area() {
        let mut memory = vec![Word::ZERO; 1000];
        let mut links = Links::new(&mut memory, 100..1000);
        let mut allocate = |size, content| {
            let tenant = Tenant { mix: 1, content };
            links.allocate(&mut memory, size, tenant)
        };
        assert_eq!(allocate(98, Content::Tables), Some(102));
        assert_eq!(allocate(48, Content::Buffers), Some(202));
        assert_eq!(allocate(98, Content::Code { segment: 2 }), Some(902));
        assert_eq!(allocate(649, Content::Tables), None);
        links.release(&mut memory, 202);

        let link = |at: usize| {
            (
                memory[at].bit(1),
                memory[at].f_field(),
                memory[at].c_field(),
            )
        };
        assert_eq!(link(100), (false, 0, 200));
        assert_eq!(link(200), (true, 100, 900));
        assert_eq!(link(900), (false, 200, 1000));
        assert_eq!(memory[201].f_field(), 698);
    }
}
