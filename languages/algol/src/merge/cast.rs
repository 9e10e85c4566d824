//! CAST libraries: a directory of named modules, and then their card images.

use simrun_b5500::character::decode;

use super::TextFile;

const DIRECTORY_BLOCKS: usize = 3;
/// The word at the head of a block, which holds a count or a record number.
const HEADER: usize = 8;
const RECORD_CHARACTERS: usize = 88;
const RECORDS_A_BLOCK: usize = 5;
/// The characters of a directory entry that give the module's first record.
const START_CHARACTERS: usize = 3;

/// `$$ A NAME [first:count]`
pub struct Call {
    pub library: TextFile,
    module: String,
    /// From 1.
    first: usize,
    count: usize,
}

impl Call {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.strip_prefix("$$")?;
        let (names, range) = text.split_once('[').unwrap_or((text, ""));
        let mut names = names.split_whitespace();
        let library = match names.next()? {
            "A" => TextFile::CastA,
            "B" => TextFile::CastB,
            "C" => TextFile::CastC,
            _ => return None,
        };
        let (first, count) = if range.is_empty() {
            (1, usize::MAX)
        } else {
            let (first, count) = range.split_once(']')?.0.split_once(':')?;
            (first.trim().parse().ok()?, count.trim().parse().ok()?)
        };
        Some(Self {
            library,
            module: names.next()?.to_owned(),
            first,
            count,
        })
    }

    /// The records called for, as far as the module goes; `None` if the library lacks it.
    pub fn records<'a>(&self, blocks: &'a [Vec<u8>]) -> Option<Vec<&'a [u8]>> {
        let (directory, text) = blocks.split_at_checked(DIRECTORY_BLOCKS)?;
        let entries = entries(directory);
        let start = entries.iter().find(|(name, _)| *name == self.module)?.1;
        let later = entries.iter().map(|entry| entry.1).filter(|&s| s > start);
        let module = start..later.min().unwrap_or(usize::MAX);
        let wanted = module.skip(self.first.checked_sub(1)?).take(self.count);
        Some(wanted.map_while(|number| record(text, number)).collect())
    }
}

/// Each module's name and first record. A length of zero ends a block's entries.
fn entries(directory: &[Vec<u8>]) -> Vec<(String, usize)> {
    let mut entries = Vec::new();
    for (index, block) in directory.iter().enumerate() {
        let skipped = if index == 0 { HEADER } else { 0 };
        let mut rest = block.get(skipped..).unwrap_or_default();
        while let [length, after @ ..] = rest
            && *length > 0
            && let Some((name, after)) = after.split_at_checked((*length).into())
            && let Some((start, after)) = after.split_at_checked(START_CHARACTERS)
        {
            let start = start.iter().fold(0, |n, &code| n << 6 | usize::from(code));
            entries.push((decode(name), start));
            rest = after;
        }
    }
    entries
}

fn record(text: &[Vec<u8>], number: usize) -> Option<&[u8]> {
    let index = number.checked_sub(1)?;
    let start = HEADER + index % RECORDS_A_BLOCK * RECORD_CHARACTERS;
    text.get(index / RECORDS_A_BLOCK)?
        .get(start..start + RECORD_CHARACTERS)
}
