//! Overlays: those of serial and of relocatable programs, and the two that serve terminals.

use simrun_b500::Address;
use simrun_supervisor::Status;

use super::boot::Version;

use crate::characters::{BLANK, target, text};
use crate::glossary::{abort, message};
use crate::library::disk::{Directory, read_program};
use crate::library::program::{Code, Program};
use crate::low_core::{self, SCRATCH};
use crate::site::Site;
use crate::sources::Loaded;
use crate::task::{Function, Stop};

#[derive(Clone, Debug)]
pub struct OverlayRequest {
    name: String,
    place: Address,
    entry: Address,
}

impl OverlayRequest {
    /// As figure 10-4 leaves it.
    pub fn serial(site: &Site) -> Self {
        let place = target(&site.core()[low_core::OVERLAY_ADDRESS]);
        Self {
            name: site.text_at(low_core::OVERLAY_NAME),
            place,
            entry: place,
        }
    }

    /// As the LDRO macro leaves it.
    pub fn relative(site: &Site) -> Self {
        let arguments = &site.core()[low_core::ARGUMENTS];
        Self {
            name: text(&arguments[3..6]),
            place: target(arguments),
            entry: target(&site.core()[low_core::RETURN_ADDRESS]),
        }
    }
}

impl Function<'_> {
    /// Looks in the caller's own program first, and says whether the overlay is relocatable.
    fn find_overlay(&mut self, name: &str, caller: &str) -> Result<(Code, bool), Stop> {
        let within =
            |program: &Program| Some((program.overlay(name)?, program.call.is_relocatable()));
        let missing = || {
            Stop::plain(
                &abort!(OVERLAY_NOT_IN_LIBRARY, name),
                format!("the library has no overlay {name}"),
            )
        };
        if self.site.version == Version::Tape {
            let mut programs = self.read_system_tape()?.programs;
            programs.sort_by_key(|program| program.ident() != caller);
            return programs.iter().find_map(within).ok_or_else(missing);
        }
        let directory = Directory::current(self.site);
        let entries = directory
            .live()
            .filter(|entry| entry.total_blocks() > entry.blocks_to_load());
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|entry| entry.ident() != caller);
        for entry in entries {
            if let Some(found) = within(&read_program(self.site, entry)?) {
                return Ok(found);
            }
        }
        Err(missing())
    }

    pub fn load_overlay(&mut self, request: &OverlayRequest) -> Result<(), Stop> {
        let outcome = self.try_overlay(request);
        if self.settle(outcome)? {
            return Ok(());
        }
        match self.site.mix.running.filter(|_| self.site.serial.is_none()) {
            Some(index) => self.site.leave_mix(index, Status::Aborted),
            None => self.site.end_serial(Status::Aborted),
        }
        Ok(())
    }

    fn try_overlay(&mut self, request: &OverlayRequest) -> Result<(), Stop> {
        let (caller, room, offset) = match (&self.site.serial, self.site.mix.running) {
            (Some(serial), _) => (serial.ident.clone(), SCRATCH..self.site.core().len(), None),
            (None, Some(index)) => {
                let member = &self.site.mix.members[index];
                (member.ident.clone(), member.area(), Some(member.offset))
            }
            (None, None) => return Ok(()),
        };
        let OverlayRequest { name, place, entry } = request;
        let (mut code, is_relocatable) = self.find_overlay(name, &caller)?;
        if offset.is_some() && !is_relocatable {
            return Err(Stop::plain(
                abort!(FC_MP),
                format!("overlay {name} has no relative address codes"),
            ));
        }
        let used = code
            .characters
            .iter()
            .rposition(|&code| code != BLANK)
            .unwrap_or(0);
        let start = place.position();
        if start < room.start || start + used >= room.end {
            let problem = format!("overlay {name} does not fit in the core of {caller} at {place}");
            return Err(Stop::plain(&message!(OVERLAY_NO_MEM, name), problem));
        }
        let deck = self
            .site
            .sources
            .find(&code.characters, Loaded::Overlay, start);
        code.characters.truncate(room.end - start);
        self.site.map_loaded(deck, start, code.characters.len());
        self.site.place(&code, start, offset.unwrap_or(0));
        self.site.machine.next = *entry;
        if let Some(serial) = &mut self.site.serial {
            serial.floor = serial.floor.min(start);
        }
        Ok(())
    }

    pub fn serve_terminal(&mut self, number: u8, overlay: &str) -> Result<(), Stop> {
        let outcome = self.start_terminal_overlay(number, overlay);
        self.settle(outcome)?;
        self.close_job();
        Ok(())
    }

    fn start_terminal_overlay(&mut self, number: u8, overlay: &str) -> Result<(), Stop> {
        let (mut code, _) = self.find_overlay(overlay, "")?;
        code.characters.truncate(low_core::PROGRAMS - SCRATCH);
        self.suspend(false)?;
        self.site.store(low_core::TERMINAL, &format!("{number:02}"));
        self.site.place(&code, SCRATCH, 0);
        self.start_serial(overlay, Address::new(SCRATCH));
        self.site
            .serial
            .iter_mut()
            .for_each(|serial| serial.serves_terminal = true);
        Ok(())
    }
}
