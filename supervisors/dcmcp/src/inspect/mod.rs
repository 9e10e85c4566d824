//! DCMCP as a debugger sees it. A program's map counts syllables within segments, which come and go.

mod calls;
mod compiled;
mod panels;

use simrun_b5500::Word;
use simrun_b5500::inspect::stack::{self, Frame};
use simrun_b5500::inspect::{SYLLABLES, address_of, word_at};
use simrun_code5500::{SEGMENT_SYLLABLES, map_address};
use simrun_fortran5500::linkage;
use simrun_supervisor::JobId;
use simrun_supervisor::inspect::{Access, Address, Core, Home, Inspect, Panel, ProgramMap, Symbol};

pub use self::compiled::Compiled;
use crate::mix::Slot;
use crate::storage::Space;
use crate::system::Dcmcp;

impl Dcmcp {
    fn running_slot(&self) -> Option<&Slot> {
        self.mix.get(self.running?.place)
    }

    fn running_space(&self) -> Option<&Space> {
        self.mcp.storage.space_of(self.running_slot()?.job.mix)
    }

    fn space_of(&self, job: JobId) -> Option<&Space> {
        let slot = self.mix.iter().find(|slot| slot.job.sheet.job == job)?;
        self.mcp.storage.space_of(slot.job.mix)
    }

    /// The running program's frames, innermost first, each with the card that it has come to.
    fn frames_with_cards(&self) -> Vec<(Frame, Option<usize>)> {
        let places = [self.core().counter()].into_iter().chain(self.callers());
        let card_at = |address| {
            let program = self.running_space()?.executable.map();
            Some(program.extent_at(self.program_address(address)?)?.card)
        };
        let frames = stack::frames(&self.mcp.machine).into_iter();
        frames.zip(places.map(card_at)).collect()
    }

    /// The word that holds a variable, or its descriptor.
    fn cell_of(&self, job: JobId, symbol: &Symbol) -> Option<u16> {
        match symbol.home {
            Home::Table(cell) => Some(self.space_of(job)?.prt.wrapping_add(cell)),
            Home::Frame(offset) if self.job() == Some(job) => {
                let mut frames = self.frames_with_cards().into_iter();
                let (frame, _) = frames.find(|&(_, card)| symbol.is_known_on(card))?;
                Some(frame.f.wrapping_add_signed(offset))
            }
            _ => None,
        }
    }
}

/// Where an element of a row is, while the row is in core.
fn element_of(descriptor: Word, element: u16) -> Option<u16> {
    let is_in_core = descriptor.is_data_descriptor() && descriptor.is_present();
    is_in_core.then(|| descriptor.c_field().wrapping_add(element))
}

impl Inspect for Dcmcp {
    fn core(&self) -> &dyn Core {
        &self.mcp.machine
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        &mut self.mcp.machine
    }

    fn job(&self) -> Option<JobId> {
        Some(self.running_slot()?.job.sheet.job)
    }

    fn program(&self, job: JobId) -> Option<&ProgramMap> {
        Some(self.space_of(job)?.executable.map())
    }

    fn program_address(&self, address: Address) -> Option<Address> {
        let mix = self.running_slot()?.job.mix;
        let (segment, base) = self.mcp.storage.segment_at(mix, word_at(address))?;
        Some(map_address(segment as u16, address - address_of(base)))
    }

    fn core_address(&self, job: JobId, address: Address) -> Option<Address> {
        let segment = (address / SEGMENT_SYLLABLES) as usize;
        let base = self.space_of(job)?.segment_base(segment)?;
        Some(address_of(base) + address % SEGMENT_SYLLABLES)
    }

    fn locate(&self, job: JobId, symbol: &Symbol) -> Option<Address> {
        if let Home::Address(address) = symbol.home {
            return self.core_address(job, address);
        }
        let (cell, memory) = (self.cell_of(job, symbol)?, &self.mcp.machine.memory);
        let word = match symbol.access {
            Access::Direct => cell,
            Access::Element(element) => element_of(memory[cell], element)?,
            Access::Argument(_) => {
                let argument = linkage::Address(memory[cell].mantissa() as i64);
                let row = self.space_of(job)?.prt.wrapping_add(argument.row());
                element_of(memory[row], argument.column() as u16)?
            }
        };
        Some(address_of(word))
    }

    fn show_program_address(&self, address: Address) -> String {
        let (segment, syllable) = (address / SEGMENT_SYLLABLES, address % SEGMENT_SYLLABLES);
        let (word, syllable) = (syllable / SYLLABLES, syllable % SYLLABLES);
        format!("segment {segment}, word {word}:{syllable}")
    }

    fn call(&self) -> Option<String> {
        self.running.and_then(|_| calls::next(&self.mcp.machine))
    }

    fn callers(&self) -> Vec<Address> {
        let frames = stack::frames(&self.mcp.machine).into_iter();
        frames
            .map(|frame| frame.returns_to.saturating_sub(1))
            .collect()
    }

    fn call_names(&self) -> Vec<String> {
        calls::names()
    }

    fn panels(&self) -> Vec<Panel> {
        vec![
            self.stack_panel(),
            self.prt_panel(),
            self.segment_panel(),
            self.mix_panel(),
        ]
    }
}
