//! Looking into a running system: the processor, and what the supervisor knows of its program.

mod program_map;

pub use program_map::{ProgramMap, SourceCard, SourceDeck};
pub use simrun_language::source_map::{Access, Extent, Home, Kind, SourceMap, Symbol};
pub use simrun_machine::inspect::{
    Address, Bits, Core, Datum, Disassembly, Form, Notation, Panel, Readings, Register, show_real,
};

use crate::JobId;

/// It is exact for a system that [`System::poise`](crate::System::poise) has just left. At any
/// other pause, the registers are those that the last instruction left.
pub trait Inspect {
    fn core(&self) -> &dyn Core;

    fn core_mut(&mut self) -> &mut dyn Core;

    /// As [`Core::set_register`], for a supervisor that keeps its own copy of the registers.
    fn set_register(&mut self, name: &str, value: Bits) {
        self.core_mut().set_register(name, value);
    }

    fn is_supervised(&self) -> bool {
        true
    }

    /// The job that has the processor.
    fn job(&self) -> Option<JobId> {
        None
    }

    /// The cards and names of a job's program, while it is loaded. An object deck has none of
    /// either, and so an empty map.
    fn program(&self, _job: JobId) -> Option<&ProgramMap> {
        None
    }

    /// What the running program's map calls an address in core.
    fn program_address(&self, address: Address) -> Option<Address> {
        Some(address)
    }

    /// The inverse, for any job.
    fn core_address(&self, _job: JobId, address: Address) -> Option<Address> {
        Some(address)
    }

    /// Where in core a job has something now.
    fn locate(&self, job: JobId, symbol: &Symbol) -> Option<Address> {
        let Home::Address(address) = symbol.home else {
            return None;
        };
        let home = self.core_address(job, address)?;
        let Access::Argument(offset) = symbol.access else {
            return Some(home);
        };
        let notation = self.core().notation();
        let held = notation.address_in(self.word_of(job, home)?);
        let offset = offset.checked_mul(notation.word_length() as i32)?;
        held.checked_sub_signed(offset).filter(|_| held != 0)
    }

    /// An address of a program's map, for something that is not in core.
    fn show_program_address(&self, address: Address) -> String {
        self.core().notation().show_address(address)
    }

    /// The word that a job would find at an address, whether or not it has the processor.
    fn word_of(&self, _job: JobId, address: Address) -> Option<Bits> {
        self.core().word(address)
    }

    /// The supervisor call that the next instruction makes.
    fn call(&self) -> Option<String> {
        None
    }

    /// The calls that led to the next instruction, the latest first, as far as they can be known.
    fn callers(&self) -> Vec<Address> {
        Vec::new()
    }

    /// All that [`Self::call`] can give.
    fn call_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// Always the same panels, the core's among them.
    fn panels(&self) -> Vec<Panel> {
        self.core().panels()
    }
}
