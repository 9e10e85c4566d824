//! The end of loading: the entry points, and the relocation of the text into memory.

use std::ops::Range;

use simrun_ge635::Word;
use simrun_language::assembler::Place;

use super::files::Blocks;
use super::table::Module;
use super::{Link, Loader, Outcome, PREFIX_WORDS, Placement, Program};
use crate::glossary::complaint;
use crate::object::{Area, DefinitionKind, Relocation, Text};
use crate::source_map;

/// The entry of a FORTRAN main program.
const MAIN_PROGRAM: &str = "......";
const FILE_CHAIN_WORD: usize = 15;
const LOAD_LIMITS_WORD: usize = 31;
const NAME_LENGTH: usize = 6;

impl Module {
    fn defined(&self, wanted: impl Fn(&str, DefinitionKind) -> bool) -> Option<i64> {
        let mut definitions = self.deck.definitions.iter();
        let found = definitions.find(|definition| wanted(&definition.name, definition.kind))?;
        Some(self.address_of(found))
    }

    /// The operand of its END card, or its first primary SYMDEF, or its first word.
    fn start(&self) -> i64 {
        let at = |(area, address): (Area, u32)| {
            i64::from(address)
                + if area == Area::Absolute {
                    0
                } else {
                    self.origin
                }
        };
        let first_word = self
            .deck
            .text
            .iter()
            .find(|text| !matches!(text.area, Area::Common(_)));
        let named = self
            .deck
            .start
            .map(at)
            .or_else(|| self.defined(|_, kind| kind != DefinitionKind::Secondary));
        named
            .or(first_word.map(|text| at((text.area, text.address))))
            .unwrap_or(self.origin)
    }
}

fn indexes(extent: Range<i64>) -> Range<usize> {
    extent.start as usize..extent.end as usize
}

impl Loader<'_> {
    /// For the main program and each link.
    pub(super) fn entries(&mut self, place: Place) -> Vec<u32> {
        for (symbol, place) in self.table.outgrown_commons() {
            let message = complaint!(LABELLED_COMMON_LONGER, symbol.name);
            self.messages.error(place.problem(message));
        }
        let entries: Vec<_> = (0..self.table.segments.len())
            .map(|segment| self.entry_of(segment, place))
            .collect();
        entries
            .into_iter()
            .map(|entry| self.messages.check(entry).unwrap_or(0) as u32)
            .collect()
    }

    fn entry_of(&self, segment: usize, last_card: Place) -> Outcome<i64> {
        if let Some((symbol, place)) = self.table.segments[segment].entry {
            let name = &self.table.symbols[symbol].name;
            return self
                .table
                .value(symbol)
                .ok_or_else(|| place.problem(complaint!(NO_DECK_SYMDEF, name)));
        }
        let modules = || {
            self.table
                .modules
                .iter()
                .filter(|module| module.segment == segment)
        };
        let main = modules().find_map(|module| module.defined(|name, _| name == MAIN_PROGRAM));
        let start = main.or_else(|| modules().next().map(Module::start));
        start.ok_or_else(|| {
            last_card.problem(match self.table.segments[segment].name.as_str() {
                "" => complaint!(NO_PROGRAM_LOAD).to_owned(),
                name => complaint!(LINK_HOLDS_NO, name),
            })
        })
    }

    pub(super) fn build(&self, entries: &[u32], blocks: &Blocks) -> (Program, Vec<Link>) {
        let (mut memory, mut links) = self.relocated_segments(entries);
        let block_words = blocks.words(|symbol| self.address(symbol));
        memory[blocks.origin as usize..][..block_words.len()].copy_from_slice(&block_words);
        let free = self.table.free();
        memory[FILE_CHAIN_WORD] = blocks.chain_word();
        memory[LOAD_LIMITS_WORD] = Word::from_halves(free.start as u32, (free.end - 1) as u32);
        if let Some(name) = &self.settings.saved_as {
            let extent = self.table.segments[0].extent();
            let saved = |name, origin: i64, words| Link {
                name,
                origin: origin as u32,
                words,
                entry: entries[0],
            };
            links.push(saved(
                name.clone(),
                extent.start,
                memory[indexes(extent)].to_vec(),
            ));
            if self.settings.makes_file_blocks {
                links.push(saved(
                    format!("{:.NAME_LENGTH$}", format!("*{name}")),
                    blocks.origin,
                    block_words,
                ));
            }
        }
        let logical_units = self.files.logical_units.clone();
        (
            Program {
                memory,
                entry: entries[0],
                logical_units,
            },
            links,
        )
    }

    /// Memory with the main program in it, and the overlays.
    fn relocated_segments(&self, entries: &[u32]) -> (Vec<Word>, Vec<Link>) {
        let pattern = if self.settings.sets_memory {
            self.settings.pattern
        } else {
            Word::ZERO
        };
        let mut memory = vec![pattern; self.request.memory_words as usize];
        memory[..PREFIX_WORDS as usize].fill(Word::ZERO);
        let overlays = self.table.segments.iter().zip(entries).skip(1);
        let mut links: Vec<Link> = overlays
            .map(|(segment, &entry)| Link {
                name: segment.name.clone(),
                origin: segment.extent().start as u32,
                words: vec![pattern; indexes(segment.extent()).len()],
                entry,
            })
            .collect();
        for module in &self.table.modules {
            for text in &module.deck.text {
                let (segment, address) = self.destination(module, text);
                let link = segment.checked_sub(1).map(|index| &mut links[index]);
                let in_link = link.and_then(|link| {
                    link.words
                        .get_mut(address.checked_sub(link.origin)? as usize)
                });
                if let Some(cell) = in_link.or(memory.get_mut(address as usize)) {
                    *cell = self.relocated(module, text);
                }
            }
        }
        (memory, links)
    }

    /// The segment and the address.
    fn destination(&self, module: &Module, text: &Text) -> (usize, u32) {
        let (segment, base) = match text.area {
            Area::Absolute => (module.segment, 0),
            Area::Program => (module.segment, module.origin as u32),
            Area::Common(index) => {
                let symbol = module.externals[index];
                (self.table.symbols[symbol].segment, self.address(symbol))
            }
        };
        (segment, base.wrapping_add(text.address))
    }

    fn relocated(&self, module: &Module, text: &Text) -> Word {
        let relocate = |(bits, relocation)| self.origin(module, relocation).wrapping_add(bits);
        let [upper, lower] = text.content.halves().map(relocate);
        Word::from_halves(upper, lower)
    }

    /// What is added to an address of the module's that has this relocation.
    fn origin(&self, module: &Module, relocation: Relocation) -> u32 {
        match relocation {
            Relocation::None => 0,
            Relocation::Program => module.origin as u32,
            Relocation::BlankCommon => self.table.common.start as u32,
            Relocation::External(index) => self.address(module.externals[index]),
        }
    }

    pub(super) fn placements(&self) -> Vec<Placement> {
        let placement = |&(card, module): &(usize, usize)| {
            let module = &self.table.modules[module];
            let areas = source_map::areas(module.externals.len());
            let link = &self.table.segments[module.segment].name;
            Placement {
                card,
                link: (module.segment > 0).then(|| link.clone()),
                origins: areas.map(|area| self.origin(module, area)).collect(),
            }
        };
        self.given.iter().map(placement).collect()
    }

    fn address(&self, symbol: usize) -> u32 {
        self.table.value(symbol).unwrap_or(0) as u32
    }
}
