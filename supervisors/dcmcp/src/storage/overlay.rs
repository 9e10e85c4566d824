//! Making room in core by overlaying rows and code that are not in use.

use std::collections::BTreeSet;

use simrun_b5500::Memory;

use super::links::{Area, Tenant, with_links};
use super::{Content, Home, Storage, segments_for};
use crate::disk;
use crate::resources::Task;

impl Storage {
    /// The areas that a stack holds an address within, in a form that could not be mended later:
    /// a return point, a program descriptor, an indexed descriptor, or a stream procedure's source
    /// or destination.
    fn in_use(&self, memory: &Memory) -> BTreeSet<usize> {
        let addresses = self.spaces.values().flat_map(|space| {
            let words = space.stack().map(|address| memory[address]);
            let held = words.filter(|word| match word.is_data_descriptor() {
                true => word.is_present() && (word.size() == 0 || space.initiate.character_mode),
                false => word.flag(),
            });
            // A return point may lie just past the end of its segment.
            let held = held.flat_map(|word| [word.c_field(), word.c_field().saturating_sub(1)]);
            held.chain(space.pinned.iter().copied())
        });
        let areas = addresses.filter_map(|address| self.links.area_at(address));
        areas.map(|area| area.start).collect()
    }

    /// The first run of neighbouring areas, from `from` on, that could all be given up and would
    /// leave `needed` words.
    fn run_to_overlay(
        &self,
        in_use: &BTreeSet<usize>,
        from: usize,
        needed: usize,
    ) -> Option<Vec<Area>> {
        let mut run: Vec<Area> = Vec::new();
        for area in self.links.areas().skip_while(|area| area.end <= from) {
            if area.tenant.is_some_and(|tenant| tenant.content.is_save())
                || in_use.contains(&area.start)
            {
                run.clear();
                continue;
            }
            run.push(area);
            if area.end - run[0].start >= needed {
                return Some(run);
            }
        }
        None
    }
}

impl Task<'_> {
    /// Frees room for an area of `size` words, if that can be done. The search goes round core, so
    /// that every area gets its turn; for a save area it starts at the bottom.
    pub(super) fn make_room(&mut self, size: usize, save: bool) -> bool {
        let storage = &mut self.mcp.storage;
        let in_use = storage.in_use(&self.mcp.machine.memory);
        let starts = [if save { 0 } else { storage.left_off }, 0];
        let search = |from| storage.run_to_overlay(&in_use, from, with_links(size));
        let Some(run) = starts.into_iter().find_map(search) else {
            return false;
        };
        if !save {
            storage.left_off = run.last().map_or(0, |area| area.end);
        }
        run.into_iter().all(|area| self.overlay(area))
    }

    /// False if backup storage is full.
    fn overlay(&mut self, area: Area) -> bool {
        let Some(Tenant { mix, content }) = area.tenant else {
            return true;
        };
        let (storage, machine) = (&mut self.mcp.storage, &mut self.mcp.machine);
        let Some(space) = storage.spaces.get_mut(&mix) else {
            return false;
        };
        match content {
            Content::Code { segment } => {
                space.segments.remove(&segment);
                let code = &space.executable.code;
                machine.memory[space.dictionary + segment as u16] = code.dictionary[segment];
                for cell in code.cells_of(segment) {
                    machine.memory[space.prt + cell as u16] = code.prt[cell];
                }
            }
            Content::Row { mother, .. } => {
                let Some(row) = space.rows.get_mut(&mother) else {
                    return false;
                };
                let segments = segments_for(row.size.into());
                let Some(segment) = storage.backup.allocate(segments) else {
                    return false;
                };
                let words = &machine.memory.words()[area.address().into()..][..row.size.into()];
                disk::write_words(&mut machine.units.disk.disk, segment, 0, words);
                row.home = Home::Disk(segment);
                space.update_copies(&mut machine.memory, [mother], |word| {
                    let is_copy = word.is_data_descriptor() && word.is_present();
                    let offset = word.c_field().wrapping_sub(area.address());
                    (is_copy && area.contains(word.c_field()))
                        .then(|| word.with_presence(false).with_c_field(offset))
                });
                self.await_disk(segment, segments);
            }
            Content::Tables | Content::Buffers => return false,
        }
        self.release(area.address());
        true
    }
}
