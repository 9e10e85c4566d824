//! A program's core and overlaid rows, as a breakout saves them and a restart puts them back.

use std::collections::{BTreeMap, BTreeSet};

use simrun_b5500::Word;
use simrun_b5500::control_word::InitiateWord;
use simrun_b5500::object::DictionaryEntry;

use super::links::{SMALLEST_AREA, Tenant};
use super::{Content, Home, Row, Space};
use crate::glossary::abort;
use crate::job::{Failure, Served, Want};
use crate::program::Executable;
use crate::resources::Task;
use crate::saved::{saved_as, saved_fields};

#[derive(Clone)]
struct AreaImage {
    /// The address of the first link word, and of the next area's.
    start: usize,
    end: usize,
    content: Content,
    words: Vec<Word>,
}

#[derive(Clone)]
struct RowImage {
    size: u16,
    save: bool,
    /// Where it is in core, or else its words if it has any.
    address: Option<u16>,
    words: Option<Vec<Word>>,
}

pub struct Image {
    core_words: usize,
    stack_bottom: u16,
    prt: u16,
    dictionary: u16,
    initiate: Word,
    areas: Vec<AreaImage>,
    rows: BTreeMap<u16, RowImage>,
}

saved_fields!(AreaImage {
    start,
    end,
    content,
    words
});
saved_fields!(RowImage {
    size,
    save,
    address,
    words
});
saved_fields!(Image {
    core_words,
    stack_bottom,
    prt,
    dictionary,
    initiate,
    areas,
    rows
});
saved_as!(
    Content,
    ((u64, u16), bool),
    |content| (content.link_fields(), content.is_save()),
    |((kind, owner), save)| {
        let kinds = [
            Content::Tables,
            Content::Code {
                segment: owner.into(),
            },
            Content::Row {
                mother: owner,
                save,
            },
            Content::Buffers,
        ];
        kinds
            .into_iter()
            .find(|content| content.link_fields().0 == kind)
    }
);

impl From<&RowImage> for Row {
    fn from(
        RowImage {
            size,
            save,
            address,
            words,
        }: &RowImage,
    ) -> Self {
        let home = match (address, words) {
            (Some(address), _) => Home::Core(*address),
            (None, Some(words)) => Home::Image(words[..].into()),
            (None, None) => Home::Nowhere,
        };
        Self {
            size: *size,
            save: *save,
            home,
        }
    }
}

impl Task<'_> {
    pub fn image(&self) -> Image {
        let (space, memory) = (self.space(), self.mcp.machine.memory.words());
        let areas = self.mcp.storage.areas_of(self.job.mix).filter_map(|area| {
            let words = memory[area.address().into()..area.end].to_vec();
            Some(AreaImage {
                start: area.start,
                end: area.end,
                content: area.tenant?.content,
                words,
            })
        });
        let rows = space.rows.iter().map(
            |(
                &mother,
                &Row {
                    size,
                    save,
                    ref home,
                },
            )| {
                let (address, words) = match home {
                    Home::Core(address) => (Some(*address), None),
                    _ => (None, self.row_contents(mother)),
                };
                (
                    mother,
                    RowImage {
                        size,
                        save,
                        address,
                        words,
                    },
                )
            },
        );
        Image {
            core_words: memory.len(),
            stack_bottom: space.stack_bottom,
            prt: space.prt,
            dictionary: space.dictionary,
            initiate: space.initiate.pack(),
            areas: areas.collect(),
            rows: rows.collect(),
        }
    }

    /// The jobs that have core where the image's areas were, or too near to leave room for links.
    fn in_the_way(&self, image: &Image) -> BTreeSet<usize> {
        let blocking = self.mcp.storage.links.areas().filter(|other| {
            let is_near = |own: &AreaImage| {
                own.start < other.end + SMALLEST_AREA && other.start < own.end + SMALLEST_AREA
            };
            image.areas.iter().any(is_near)
        });
        blocking.filter_map(|area| Some(area.tenant?.mix)).collect()
    }

    /// Puts every area back at its old address, once all of those are free.
    pub fn replace_core(&mut self, executable: &Executable, image: &Image) -> Served {
        if image.core_words != self.mcp.machine.memory.words().len() {
            let why = format!(
                "the job broke with {} words of core, and can restart only with the same",
                image.core_words
            );
            return Err(Failure::new(abort!(WRONG_MEMORY), why).into());
        }
        let others = self.in_the_way(image);
        if !others.is_empty() {
            return Err(Want::Areas(others).into());
        }
        let mut space = Space::new(
            executable.clone(),
            image.stack_bottom,
            image.prt,
            image.dictionary,
        );
        space.initiate = InitiateWord::unpack(image.initiate);
        space.rows = image
            .rows
            .iter()
            .map(|(&mother, row)| (mother, row.into()))
            .collect();
        let memory = &mut self.mcp.machine.memory;
        for &AreaImage {
            start,
            end,
            content,
            ref words,
        } in &image.areas
        {
            let tenant = Tenant {
                mix: self.job.mix,
                content,
            };
            let address = self
                .mcp
                .storage
                .links
                .occupy(memory.words_mut(), start..end, tenant);
            let address = address.ok_or_else(Failure::invalid_address)?;
            memory.load(address, words);
            if let Content::Code { segment } = content {
                space.segments.insert(segment, address);
            }
        }
        // The intrinsics need not lie where they did.
        for segment in 1..executable.code.dictionary.len() {
            if let Some(DictionaryEntry::Intrinsic(_)) = executable.entry(segment) {
                space.make_segment_absent(memory, segment);
            }
        }
        self.mcp.storage.admit(self.job.mix, space);
        Ok(())
    }
}
