//! Making room in core by overlaying rows and code that are not in use.

use std::collections::BTreeSet;

use simrun_b5500::Memory;

use super::links::{Area, Tenant, with_links};
use super::{Content, Home, Storage};
use crate::glossary::message;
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
        let overlaid = match area.tenant {
            None => return true,
            Some(Tenant {
                mix,
                content: Content::Code { segment },
            }) => self.drop_code(mix, segment),
            Some(Tenant {
                mix,
                content: Content::Row { mother, .. },
            }) => self.overlay_row(area, mix, mother),
            Some(_) => None,
        };
        overlaid.map(|()| self.release(area.address())).is_some()
    }

    fn drop_code(&mut self, mix: usize, segment: usize) -> Option<()> {
        let space = self.mcp.storage.spaces.get_mut(&mix)?;
        space.segments.remove(&segment);
        space.dropped.insert(segment);
        space.make_segment_absent(&mut self.mcp.machine.memory, segment);
        Some(())
    }

    fn overlay_row(&mut self, area: Area, mix: usize, mother: u16) -> Option<()> {
        let size = self.mcp.storage.spaces.get(&mix)?.rows.get(&mother)?.size;
        let words = self
            .mcp
            .machine
            .memory
            .slice(area.address(), size.into())?
            .to_vec();
        let Some(extent) = self.write_out(&words) else {
            if self.job.want.is_none() {
                self.mcp.say(message!(NO_BACKUP_DISK));
            }
            return None;
        };
        let space = self.mcp.storage.spaces.get_mut(&mix)?;
        space.rows.get_mut(&mother)?.home = Home::Overlaid(extent);
        space.update_copies(&mut self.mcp.machine.memory, [mother], |word| {
            let is_copy = word.is_data_descriptor() && word.is_present();
            let offset = word.c_field().wrapping_sub(area.address());
            (is_copy && area.contains(word.c_field()))
                .then(|| word.with_presence(false).with_c_field(offset))
        });
        Some(())
    }
}
