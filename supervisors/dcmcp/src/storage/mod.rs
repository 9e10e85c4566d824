//! Virtual memory: code segments and array rows come into core when first touched.

mod backing;
mod image;
mod links;
mod overlay;
mod survey;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use simrun_b5500::control_word::InitiateWord;
use simrun_b5500::object::{DictionaryEntry, SEGMENT_WORDS};
use simrun_b5500::{Machine, Memory, Word};

pub use backing::Traffic;
use backing::{Backing, Extent};
pub use image::Image;
pub use links::Content;
use links::{Area, Links, Tenant};

use crate::intrinsics;
use crate::job::{Failure, Served, Want};
use crate::program::Executable;
use crate::resources::Task;

/// The MCP's own part of core (Handbook, "Core Memory at Halt-Load Time").
const MCP_WORDS: usize = 0o3720;
/// The stopper link at the top of core.
const STOPPER_WORDS: usize = 3;

#[derive(Clone, Debug)]
pub struct Storage {
    links: Links,
    /// By mix index.
    spaces: BTreeMap<usize, Space>,
    backing: Backing,
    /// Where the search for something to overlay goes on.
    left_off: usize,
}

/// One program's share of core.
#[derive(Clone, Debug)]
pub struct Space {
    pub executable: Executable,
    pub stack_bottom: u16,
    pub prt: u16,
    pub dictionary: u16,
    /// Where the program's registers were last stored.
    pub initiate: InitiateWord,
    /// The address of each code segment in core.
    segments: BTreeMap<usize, u16>,
    /// The code segments that have been overlaid.
    dropped: BTreeSet<usize>,
    /// By the address of each row's original descriptor, its *mother*.
    rows: BTreeMap<u16, Row>,
    /// Areas brought in since the program last ran, which it must get the chance to use.
    pinned: Vec<u16>,
}

#[derive(Clone, Debug)]
struct Row {
    size: u16,
    save: bool,
    home: Home,
}

#[derive(Clone, Debug)]
pub enum Home {
    /// Never touched, and so all zeros.
    Nowhere,
    /// Never touched, and with these first values.
    Image(Arc<[Word]>),
    Core(u16),
    Overlaid(Extent),
}

fn segments_for(words: usize) -> u64 {
    words.div_ceil(SEGMENT_WORDS) as u64
}

impl Space {
    pub fn new(executable: Executable, stack_bottom: u16, prt: u16, dictionary: u16) -> Self {
        Self {
            executable,
            stack_bottom,
            prt,
            dictionary,
            initiate: InitiateWord::default(),
            segments: BTreeMap::new(),
            dropped: BTreeSet::new(),
            rows: BTreeMap::new(),
            pinned: Vec::new(),
        }
    }

    /// Where a code segment is, while it is in core.
    pub fn segment_base(&self, segment: usize) -> Option<u16> {
        self.segments.get(&segment).copied()
    }

    /// The addresses of the stack's words, the stored registers included.
    fn stack(&self) -> std::ops::RangeInclusive<u16> {
        self.stack_bottom..=self.initiate.s.min(self.prt - 1)
    }

    /// Gives a segment's dictionary word and PRT cells the values that the code file has.
    fn make_segment_absent(&self, memory: &mut Memory, segment: usize) {
        let code = &self.executable.code;
        memory[self.dictionary + segment as u16] = code.dictionary[segment];
        for cell in code.cells_of(segment) {
            memory[self.prt + cell as u16] = code.prt[cell];
        }
    }

    /// The program is about to run.
    pub fn unpin(&mut self) {
        self.pinned.clear();
    }

    /// Passes the stack's words and some others through `update`, which says what each becomes.
    fn update_copies(
        &self,
        memory: &mut Memory,
        others: impl IntoIterator<Item = u16>,
        update: impl Fn(Word) -> Option<Word>,
    ) {
        for address in self.stack().chain(others) {
            if memory[address].flag() {
                memory[address] = update(memory[address]).unwrap_or(memory[address]);
            }
        }
    }
}

impl Storage {
    pub fn new(Machine { memory, units, .. }: &mut Machine) -> Self {
        let free = MCP_WORDS..memory.words().len() - STOPPER_WORDS;
        Self {
            links: Links::new(memory.words_mut(), free),
            spaces: BTreeMap::new(),
            backing: Backing::new(units),
            left_off: 0,
        }
    }

    /// The words that jobs can share.
    pub fn capacity(memory: &Memory) -> u64 {
        (memory.words().len() - MCP_WORDS - STOPPER_WORDS) as u64
    }

    fn areas_of(&self, mix: usize) -> impl Iterator<Item = Area> {
        let is_own = move |area: &Area| area.tenant.is_some_and(|tenant| tenant.mix == mix);
        self.links.areas().filter(is_own)
    }

    pub fn words_held(&self, mix: usize) -> usize {
        self.areas_of(mix).map(|area| area.end - area.start).sum()
    }

    /// The words that a job has in save areas, and in areas that can be overlaid.
    pub fn core_use(&self, mix: usize) -> (usize, usize) {
        let is_save = |area: &Area| area.tenant.is_some_and(|tenant| tenant.content.is_save());
        let save = self
            .areas_of(mix)
            .filter(is_save)
            .map(|area| area.end - area.start)
            .sum();
        (save, self.words_held(mix) - save)
    }

    pub fn space_of(&self, mix: usize) -> Option<&Space> {
        self.spaces.get(&mix)
    }

    /// The code segment of a program's that holds an address, and where it begins.
    pub fn segment_at(&self, mix: usize, address: u16) -> Option<(usize, u16)> {
        let area = self.links.area_at(address)?;
        match area.tenant.filter(|tenant| tenant.mix == mix)?.content {
            Content::Code { segment } if address >= area.address() => {
                Some((segment, area.address()))
            }
            _ => None,
        }
    }

    pub fn admit(&mut self, mix: usize, space: Space) {
        self.spaces.insert(mix, space);
    }
}

impl Task<'_> {
    /// Only for a job whose program has been loaded.
    pub fn space(&self) -> &Space {
        &self.mcp.storage.spaces[&self.job.mix]
    }

    pub fn space_mut(&mut self) -> &mut Space {
        let space = self.mcp.storage.spaces.get_mut(&self.job.mix);
        space.expect("a loaded program has a space")
    }

    /// A cleared area, for which others may have been overlaid.
    pub fn allocate(&mut self, size: usize, content: Content) -> Served<u16> {
        let tenant = Tenant {
            mix: self.job.mix,
            content,
        };
        loop {
            let memory = self.mcp.machine.memory.words_mut();
            if let Some(address) = self.mcp.storage.links.allocate(memory, size, tenant) {
                return Ok(address);
            }
            if !self.make_room(size, content.is_save()) {
                return Err(Want::Memory.into());
            }
        }
    }

    pub fn release(&mut self, address: u16) {
        let memory = self.mcp.machine.memory.words_mut();
        self.mcp.storage.links.release(memory, address);
    }

    /// Returns everything that the job has in core and in backup storage.
    pub fn release_all(&mut self) {
        let mix = self.job.mix;
        let space = self.mcp.storage.spaces.remove(&mix);
        for row in space.into_iter().flat_map(|space| space.rows.into_values()) {
            self.vacate(row);
        }
        for area in self.mcp.storage.areas_of(mix).collect::<Vec<_>>() {
            self.release(area.address());
        }
    }

    /// What lies at an address of this job's, and where that area starts.
    pub fn content_at(&self, address: u16) -> Option<(Content, u16)> {
        let area = self.mcp.storage.links.area_at(address)?;
        let tenant = area.tenant.filter(|tenant| tenant.mix == self.job.mix)?;
        Some((tenant.content, area.address()))
    }

    /// Puts an absent descriptor at `mother`, in place of any row that it had.
    pub fn declare_row(&mut self, mother: u16, size: u16, save: bool, home: Home) {
        self.forget_row(mother);
        self.mcp.machine.memory[mother] = Word::absent_descriptor(size).with_f_field(mother);
        self.space_mut()
            .rows
            .insert(mother, Row { size, save, home });
    }

    /// Returns a row, and the rows whose descriptors it holds.
    pub fn forget_row(&mut self, mother: u16) {
        let Some(row) = self.space_mut().rows.remove(&mother) else {
            return;
        };
        if let Home::Core(address) = row.home {
            let children = self.space().rows.range(address..address + row.size);
            for child in children.map(|(&child, _)| child).collect::<Vec<_>>() {
                self.forget_row(child);
            }
        }
        self.vacate(row);
        self.mcp.machine.memory[mother] = Word::ZERO;
    }

    fn vacate(&mut self, row: Row) {
        match row.home {
            Home::Core(address) => self.release(address),
            Home::Overlaid(extent) => self.give_back(extent),
            Home::Nowhere | Home::Image(_) => {}
        }
    }

    /// A row's words, wherever they are; `None` if it has never had any.
    pub fn row_contents(&self, mother: u16) -> Option<Vec<Word>> {
        let row = self.space().rows.get(&mother)?;
        let (machine, size) = (&self.mcp.machine, row.size.into());
        match &row.home {
            Home::Nowhere => None,
            Home::Image(words) => Some(words.to_vec()),
            Home::Core(address) => machine.memory.slice(*address, size).map(<[Word]>::to_vec),
            Home::Overlaid(extent) => Some(extent.words(&machine.units, size)),
        }
    }

    /// Brings a row into core, mends every copy of its descriptor, and returns the descriptor.
    pub fn make_row_present(&mut self, mother: u16) -> Served<Word> {
        let row = self.space().rows.get(&mother).cloned();
        let row = row.ok_or_else(Failure::invalid_address)?;
        let Row { size, save, .. } = row;
        let address = match row.home {
            Home::Core(address) => address,
            _ => {
                let address = self.allocate(size.into(), Content::Row { mother, save })?;
                if let Some(words) = self.row_contents(mother) {
                    self.mcp.machine.memory.load(address, &words);
                    match row.home {
                        Home::Overlaid(extent) => self.await_return(extent),
                        _ => self.await_disk(0, segments_for(words.len())),
                    }
                }
                self.vacate(row);
                let home = Home::Core(address);
                self.space_mut()
                    .rows
                    .insert(mother, Row { size, save, home });
                let space = &self.mcp.storage.spaces[&self.job.mix];
                space.update_copies(&mut self.mcp.machine.memory, [mother], |word| {
                    let is_copy = word.is_data_descriptor() && word.f_field() == mother;
                    (is_copy && !word.is_present()).then(|| located(word, address))
                });
                address
            }
        };
        self.space_mut().pinned.push(address);
        Ok(Word::data_descriptor(address, size).with_f_field(mother))
    }

    /// Brings a segment into core and makes its descriptors present, in the PRT and on the stack.
    pub fn make_segment_present(&mut self, segment: usize) -> Served<u16> {
        let executable = self.space().executable.clone();
        let entry = executable.entry(segment);
        let address = match (entry, self.space().segments.get(&segment)) {
            (_, Some(&address)) => address,
            (Some(DictionaryEntry::Intrinsic(intrinsic)), _) => intrinsics::address(intrinsic),
            (Some(DictionaryEntry::Code { location, size }), _) => {
                let address = self.allocate(size, Content::Code { segment })?;
                self.mcp
                    .machine
                    .memory
                    .load(address, executable.words(location, size));
                match self.space().dropped.contains(&segment) {
                    true => self.await_code_again(location as u64, segments_for(size)),
                    false => self.await_disk(location as u64, segments_for(size)),
                }
                self.space_mut().segments.insert(segment, address);
                address
            }
            _ => return Err(Failure::invalid_address().into()),
        };
        self.space_mut().pinned.push(address);
        let space = &self.mcp.storage.spaces[&self.job.mix];
        let memory = &mut self.mcp.machine.memory;
        let dictionary_word = &mut memory[space.dictionary + segment as u16];
        *dictionary_word = dictionary_word.with_f_field(address);
        let cells = executable
            .code
            .cells_of(segment)
            .map(|cell| space.prt + cell as u16);
        space.update_copies(memory, cells, |word| {
            let is_copy = word.is_program_descriptor() && usize::from(word.f_field()) == segment;
            (is_copy && !word.is_present()).then(|| located(word, address).with_field(6, 27, 0))
        });
        Ok(address)
    }
}

/// An absent descriptor, made present. Its address was relative until now.
pub fn located(absent: Word, base: u16) -> Word {
    absent
        .with_presence(true)
        .with_c_field(absent.c_field() + base)
}
