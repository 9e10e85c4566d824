//! The system disk: its directory and its free space (Handbook, "Disk Layout").

mod access;
mod filing;
mod header;
mod space;

use std::collections::BTreeMap;
use std::ops::Range;

use simrun_b5500::Word;
use simrun_b5500::object::SEGMENT_WORDS;
use simrun_peripherals::Disk;
use simrun_supervisor::SetupError;

pub use access::Access;
pub use filing::FILING;
pub use header::{Blocking, Header, MAX_ROWS};
pub use space::FreeSpace;

use crate::name::{FileId, to_characters, to_words};

/// The segment of the MCP's parameters.
const DIRECTORY_TOP: u64 = 999;
/// Sections of 15 headers and a segment of their names.
const DIRECTORY: Range<u64> = 1003..1003 + 16 * 128;
/// Where overlaid rows go. Files lie beyond.
pub const BACKUP_STORAGE: Range<u64> = DIRECTORY.end..40_000;

const SLOTS: u64 = (DIRECTORY.end - DIRECTORY.start) / 16 * 15;
const FREE_SLOT: Word = Word::new(0o14);
const LAST_SLOT: Word = Word::new(0o114);

/// `count` words from word `offset` of a segment on. What lies beyond the disk is zero.
pub fn read_words(disk: &Disk, segment: u64, offset: usize, count: usize) -> Vec<Word> {
    let segments = segment..segment + (offset + count).div_ceil(SEGMENT_WORDS) as u64;
    let sectors = segments.map_while(|segment| disk.read(segment).ok());
    let mut words = Vec::with_capacity(offset + count + SEGMENT_WORDS);
    sectors.for_each(|sector| words.append(&mut to_words(sector)));
    words.drain(..offset.min(words.len()));
    words.resize(count, Word::ZERO);
    words
}

/// Writes from word `offset` of a segment on, leaving the words around as they were.
pub fn write_words(disk: &mut Disk, segment: u64, offset: usize, words: &[Word]) {
    let (segment, offset) = (
        segment + (offset / SEGMENT_WORDS) as u64,
        offset % SEGMENT_WORDS,
    );
    let end = offset + words.len();
    let (last, used) = (segment + (end / SEGMENT_WORDS) as u64, end % SEGMENT_WORDS);
    let before = read_words(disk, segment, 0, offset);
    let after = read_words(disk, last, used, (SEGMENT_WORDS - used) % SEGMENT_WORDS);
    disk.write(segment, &to_characters(&[&before, words, &after].concat()))
        .expect("the MCP hands out only segments that exist");
}

#[derive(Clone, Debug)]
pub struct Entry {
    slot: u64,
    pub header: Header,
    /// How many open files use it.
    pub users: usize,
}

/// The directory as the disk has it. Every change is written through.
#[derive(Clone, Debug)]
pub struct Directory {
    files: BTreeMap<FileId, Entry>,
    /// The slots before the end mark.
    slots: u64,
    space: FreeSpace,
}

fn header_segment(slot: u64) -> u64 {
    DIRECTORY.start + slot / 15 * 16 + slot % 15
}

/// The segment and word of a slot's pair of names.
fn name_place(slot: u64) -> (u64, usize) {
    (
        DIRECTORY.start + slot / 15 * 16 + 15,
        2 * (slot % 15) as usize,
    )
}

fn write_names(disk: &mut Disk, slot: u64, names: [Word; 2]) {
    let (segment, offset) = name_place(slot);
    write_words(disk, segment, offset, &names);
}

impl Directory {
    /// Reads the directory, after laying one out if the disk is blank.
    pub fn open(disk: &mut Disk) -> Result<Self, SetupError> {
        let bounds = [BACKUP_STORAGE.end - 1, DIRECTORY.end - 1].map(Word::new);
        let is_large_enough = disk.sector_count() > BACKUP_STORAGE.end;
        if is_large_enough && *disk == Disk::new(disk.sector_size(), disk.sector_count()) {
            write_words(disk, DIRECTORY_TOP, 3, &bounds);
            write_names(disk, 0, [LAST_SLOT, Word::ZERO]);
        }
        if !is_large_enough || read_words(disk, DIRECTORY_TOP, 3, 2) != bounds {
            return Err(SetupError(
                "the disk holds no directory of this DCMCP; it may be one for --bare".into(),
            ));
        }
        let mut directory = Self {
            files: BTreeMap::new(),
            slots: 0,
            space: FreeSpace::new(BACKUP_STORAGE.end..disk.sector_count()),
        };
        while directory.slots < SLOTS - 1 {
            let (segment, offset) = name_place(directory.slots);
            match read_words(disk, segment, offset, 2)[..] {
                [LAST_SLOT, Word::ZERO] => break,
                [FREE_SLOT, Word::ZERO] => {}
                [prefix, name] => directory.adopt(disk, prefix, name)?,
                _ => {}
            }
            directory.slots += 1;
        }
        Ok(directory)
    }

    fn adopt(&mut self, disk: &Disk, prefix: Word, name: Word) -> Result<(), SetupError> {
        let (slot, users) = (self.slots, 0);
        let id = FileId::from_words(prefix, name);
        let header = Header::from_words(&read_words(disk, header_segment(slot), 0, SEGMENT_WORDS))
            .filter(|header| header.extents().all(|extent| self.space.claim(extent)))
            .ok_or_else(|| SetupError(format!("the disk's directory is damaged at {id}")))?;
        self.files.insert(
            id,
            Entry {
                slot,
                header,
                users,
            },
        );
        Ok(())
    }

    pub fn get(&self, id: FileId) -> Option<&Entry> {
        self.files.get(&id)
    }

    pub fn get_mut(&mut self, id: FileId) -> Option<&mut Entry> {
        self.files.get_mut(&id)
    }

    /// Counts one user of a file fewer, and says whether that was the last.
    pub fn let_go(&mut self, id: FileId) -> bool {
        self.files.get_mut(&id).is_some_and(|entry| {
            entry.users -= 1;
            entry.users == 0
        })
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> {
        self.files.keys().copied()
    }

    /// Finds room for one row of a file.
    pub fn allocate(&mut self, segments: u64) -> Option<u64> {
        self.space.allocate(segments)
    }

    /// Gives back the rows of a file that is not in the directory.
    pub fn discard(&mut self, disk: &mut Disk, header: &Header) {
        for extent in header.extents() {
            // Neither the next owner nor a saved image may hold what was there.
            disk.erase(extent.clone());
            self.space.release(extent);
        }
    }

    pub fn is_full(&self) -> bool {
        self.files.len() as u64 >= SLOTS - 1
    }

    /// Enters a new file in a directory that is not full, or rewrites the header of an old one.
    pub fn enter(&mut self, disk: &mut Disk, id: FileId, header: Header) {
        let (slot, users) = match self.files.get(&id) {
            Some(entry) => (entry.slot, entry.users),
            None => (self.free_slot(disk), 0),
        };
        write_words(disk, header_segment(slot), 0, &header.to_words());
        write_names(disk, slot, [id.prefix.to_word(), id.name.to_word()]);
        self.files.insert(
            id,
            Entry {
                slot,
                header,
                users,
            },
        );
    }

    /// Enters a new file of one row, and gives that row; `None` if there is no room.
    pub fn store(
        &mut self,
        disk: &mut Disk,
        id: FileId,
        header: Header,
        words: &[Word],
    ) -> Option<Range<u64>> {
        if self.is_full() {
            return None;
        }
        let segments = header.row_segments();
        let address = self.allocate(segments)?;
        write_words(disk, address, 0, words);
        let rows = vec![address];
        self.enter(disk, id, Header { rows, ..header });
        Some(address..address + segments)
    }

    fn free_slot(&mut self, disk: &mut Disk) -> u64 {
        let mut used: Vec<u64> = self.files.values().map(|entry| entry.slot).collect();
        used.sort_unstable();
        let gap = (0..).zip(&used).find(|(slot, used)| slot != *used);
        let slot = gap.map_or(used.len() as u64, |(slot, _)| slot);
        if slot == self.slots {
            self.slots += 1;
            write_names(disk, self.slots, [LAST_SLOT, Word::ZERO]);
        }
        slot
    }

    pub fn rename(&mut self, disk: &mut Disk, old: FileId, new: FileId) {
        if let Some(header) = self.withdraw(disk, old) {
            self.enter(disk, new, header);
        }
    }

    /// Takes a file out of the directory. Its rows stay allocated.
    fn withdraw(&mut self, disk: &mut Disk, id: FileId) -> Option<Header> {
        let Entry { slot, header, .. } = self.files.remove(&id)?;
        write_names(disk, slot, [FREE_SLOT, Word::ZERO]);
        disk.erase(header_segment(slot)..header_segment(slot) + 1);
        Some(header)
    }

    pub fn remove(&mut self, disk: &mut Disk, id: FileId) {
        if let Some(header) = self.withdraw(disk, id) {
            self.discard(disk, &header);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::name::Name;

    #[test]
    fn a_directory_is_read_back_with_its_files_and_their_space() {
        let mut disk = Disk::new(240, 50_000);
        let mut directory = Directory::open(&mut disk).unwrap();
        let id = |number: u64| FileId::new("FILE", &number.to_string());
        for number in 0..20 {
            let header = Header {
                blocking: Blocking::SEGMENTS,
                records_per_row: 10,
                records: number,
                rows: vec![directory.allocate(10).unwrap(), 0],
                user: Some(Name::new("ADA")),
                save_days: 30,
                created: 70_200,
                accessed: 70_201,
                access: Access::Private(id(0)),
            };
            directory.enter(&mut disk, id(number), header);
        }
        directory.remove(&mut disk, id(3));

        let mut reopened = Directory::open(&mut disk).unwrap();
        assert_eq!(reopened.ids().count(), 19);
        assert_eq!(
            reopened.get(id(17)).unwrap().header,
            directory.get(id(17)).unwrap().header
        );
        assert_eq!(reopened.allocate(10), Some(40_030));
        assert_eq!(reopened.allocate(10), Some(40_200));
    }

    #[test]
    fn a_disk_of_other_software_is_refused() {
        let mut disk = Disk::new(240, 50_000);
        write_words(&mut disk, 1, 0, &[Word::new(1)]);
        assert!(Directory::open(&mut disk).is_err());
    }
}
