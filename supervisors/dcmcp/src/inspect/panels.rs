//! The running program's stack, reference table and segments, and the mix.

use std::collections::BTreeMap;

use simrun_b5500::Word;
use simrun_b5500::inspect::{describe, stack};
use simrun_b5500::object::{DictionaryEntry, cell};
use simrun_supervisor::inspect::{Home, Panel};

use crate::mix::{Slot, Work};
use crate::storage::Space;
use crate::system::Dcmcp;

/// Blocks take turns at a cell, and the variables of a COMMON block share one.
const MOST_SHARERS: usize = 4;
const FIXED_CELLS: [(u16, &str); 15] = [
    (cell::STACK_GUARD, "(stack guard)"),
    (cell::MEMORY, "(all of core)"),
    (cell::FILE_PARAMETERS, "(file parameters)"),
    (cell::DICTIONARY, "(segment dictionary)"),
    (cell::BLOCK_CONTROL, "(block control)"),
    (cell::MSCW, "(MSCW)"),
    (cell::INCW, "(INCW)"),
    (cell::COMMUNICATE, "(communicate)"),
    (cell::PRT, "(this table)"),
    (cell::WRITE, "(write)"),
    (cell::READ, "(read)"),
    (cell::SELECT, "(select)"),
    (cell::BLOCK_COUNTER, "(block counter)"),
    (cell::LIST_POSITION, "(list position)"),
    (cell::OUTER_BLOCK, "(outer block)"),
];

impl Dcmcp {
    pub(super) fn stack_panel(&self) -> Panel {
        let Some(space) = self.running_space() else {
            return Panel::new("stack", stack::TITLE);
        };
        let mut names = BTreeMap::new();
        for (frame, card) in self.frames_with_cards().into_iter().take(stack::MOST_WORDS) {
            let symbols = space.executable.map().symbols();
            for symbol in symbols.filter(|symbol| symbol.is_known_on(card)) {
                if let Home::Frame(offset) = symbol.home {
                    names.insert(frame.f.wrapping_add_signed(offset), &symbol.name);
                }
            }
        }
        let name_at = |address| names.get(&address).map(|name| name.to_string());
        stack::panel(&self.mcp.machine, space.stack_bottom, name_at)
    }

    pub(super) fn prt_panel(&self) -> Panel {
        let rows = self.running_space().map(|space| self.prt_rows(space));
        Panel::new("prt", "The program reference table").with_rows(
            &["cell", "word", "name", "meaning"],
            rows.unwrap_or_default(),
        )
    }

    fn prt_rows(&self, space: &Space) -> Vec<[String; 4]> {
        let mut names = BTreeMap::from(FIXED_CELLS.map(|(cell, name)| (cell, vec![name])));
        for symbol in space.executable.map().symbols() {
            if let Home::Table(cell) = symbol.home {
                let sharers = names.entry(cell).or_default();
                if !sharers.contains(&symbol.name.as_str()) && sharers.len() < MOST_SHARERS {
                    sharers.push(&symbol.name);
                }
            }
        }
        let row = |cell: u16| {
            let word = self.mcp.machine.memory[space.prt + cell];
            let name = names.get(&cell).map(|names| names.join(" "));
            (word != Word::ZERO || name.is_some()).then(|| {
                let name = name.unwrap_or_default();
                [
                    format!("R+@{cell:o}"),
                    word.to_string(),
                    name,
                    describe(word),
                ]
            })
        };
        let cells = 0..space.executable.code.prt.len() as u16;
        cells.filter_map(row).collect()
    }

    pub(super) fn segment_panel(&self) -> Panel {
        let rows = self.running_space().into_iter().flat_map(|space| {
            let segments = 1..space.executable.code.dictionary.len();
            segments.filter_map(|segment| segment_row(space, segment))
        });
        Panel::new("segments", "The code segments").with_rows(&["segment", "words", "where"], rows)
    }

    pub(super) fn mix_panel(&self) -> Panel {
        let row = |(place, Slot { job, work }): (usize, &Slot)| {
            let state = match work {
                _ if self.running.is_some_and(|running| running.place == place) => "running",
                _ if job.is_suspended() => "suspended",
                Work::Compile(_) => "compiling",
                _ if job.asleep_until > self.now() => "waiting for a transfer",
                _ => "ready",
            };
            [
                job.mix.to_string(),
                self.mcp.journal.job(job.sheet.job).name.clone(),
                job.sheet.settings.priority().to_string(),
                self.mcp.storage.words_held(job.mix).to_string(),
                state.to_owned(),
            ]
        };
        Panel::new("mix", "The mix").with_rows(
            &["mix", "job", "priority", "words", "state"],
            self.mix.iter().enumerate().map(row),
        )
    }
}

fn segment_row(space: &Space, segment: usize) -> Option<[String; 3]> {
    let DictionaryEntry::Code { size, .. } = space.executable.entry(segment)? else {
        return None;
    };
    let place = match space.segment_base(segment) {
        Some(base) => format!("at {base:05o}"),
        None => "absent".to_owned(),
    };
    Some([segment.to_string(), size.to_string(), place])
}
