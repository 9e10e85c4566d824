//! The one way in which code in core hands over to native code.
//!
//! A native routine stands in core as two words: `HEY`, and its name in BCD. It is reached as any
//! subroutine is, finds the registers as its caller left them, and sets the address at which the
//! 7090 goes on. To add one, list it in [`ROUTINES`] and put those two words where it is wanted.

use simrun_fortran7090::linkage;
use simrun_ibm7090::{ADDRESS_MASK, Word, character};

use self::Entry::{AtOnce, WhenQuiet};
use crate::coupling::{self, Coupled};
use crate::glossary::call;
use crate::message::{Abort, IllegalOperation};

pub const HEY: Word = Word::new(0o076000005000);
/// What entering any routine is charged, in instructions.
const LINKAGE: usize = 20;

type Routine = fn(&mut Coupled) -> Result<(), Abort>;

/// Whether a routine first waits until DC-IOEX has no transfer under way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    AtOnce,
    WhenQuiet,
}

#[rustfmt::skip]
const ROUTINES: &[(&str, Entry, Routine)] = &[
    (call!(ACTV),  AtOnce,    |job| job.activate(true)),
    (call!(ACTVX), AtOnce,    |job| job.activate(false)),
    (".TRAP",  AtOnce,    |job| job.take_trap()),
    (".EXIT1", AtOnce,    |job| job.leave_select_routine(false)),
    (".EXIT3", AtOnce,    |job| job.leave_select_routine(true)),
    (call!(NDSEL), WhenQuiet, |job| job.select_without_data(true)),
    (call!(NDSLX), WhenQuiet, |job| job.select_without_data(false)),
    (call!(MWR),   WhenQuiet, |job| job.write_message()),
    (call!(PUNCH), WhenQuiet, |job| job.punch_cards()),
    (call!(CVPRT), WhenQuiet, |job| job.write_with_unit()),
    (call!(PAWS),  WhenQuiet, |job| job.pause_routine("PAWS")),
    (call!(PAUSE), WhenQuiet, |job| job.pause_routine("PAUSE")),
    (call!(SYMUN), AtOnce,    |job| job.convert_unit()),
    (call!(DECVD), AtOnce,    |job| job.convert_to_decimal(Word::decrement)),
    (call!(DECVA), AtOnce,    |job| job.convert_to_decimal(Word::address)),
    (call!(BCD5R), AtOnce,    |job| job.convert_to_octal(Word::decrement)),
    (call!(BCD5X), AtOnce,    |job| job.convert_to_octal(leftmost_15_bits)),
    (call!(STOP),  WhenQuiet, |job| job.stop_routine()),
    (".STR",   WhenQuiet, |job| job.store_and_trap()),
    (call!(SYSRET), WhenQuiet, |job| job.return_to_supervisor()),
    (call!(SYSDMP), WhenQuiet, |job| job.dump_routine()),
    (call!(SYSLDR), AtOnce,    load_system_record),
];

pub fn routine_names() -> impl Iterator<Item = &'static str> {
    ROUTINES.iter().map(|routine| routine.0)
}

fn leftmost_15_bits(word: Word) -> u16 {
    (word.bits() >> 21) as u16
}

fn load_system_record(job: &mut Coupled) -> Result<(), Abort> {
    let name = character::text(&[job.processor.ac.logical()]);
    Err(coupling::no_such_record(&name))
}

impl Coupled<'_> {
    /// A HEY that no routine's name follows is a request to the 7040.
    pub fn hey(&mut self, location: u16) -> Result<(), Abort> {
        self.charge(LINKAGE);
        let name = character::text(&[self.processor.core[location + 1]]);
        let name = name.trim_end();
        if let Some(routine) = linkage::Routine::named(name) {
            if routine.does_input_or_output() && self.wait_for_quiet() {
                self.processor.jump(location);
                return Ok(());
            }
            return self.serve_fortran(routine);
        }
        match ROUTINES.iter().find(|(known, ..)| *known == name) {
            Some((_, WhenQuiet, _)) if self.wait_for_quiet() => self.processor.jump(location),
            Some((_, _, routine)) => {
                self.return_to(1);
                routine(self)?;
                self.wait_for_files();
            }
            None if name.starts_with('.') => {
                let why = format!("the system has no routine {name}");
                return Err(Abort::illegal(IllegalOperation::UndefinedRoutine, why));
            }
            None => self.take_call()?,
        }
        Ok(())
    }

    /// The address of the `TSX …,4`. Unless a routine says otherwise, it returns to the next word.
    pub fn caller(&self) -> u16 {
        self.processor.index.get(4).wrapping_neg() & ADDRESS_MASK
    }

    /// The word at `offset,4`.
    pub fn argument(&self, offset: u16) -> Word {
        self.processor.core[self.caller().wrapping_add(offset)]
    }

    /// `TRA offset,4`.
    pub fn return_to(&mut self, offset: u16) {
        self.processor.jump(self.caller().wrapping_add(offset));
    }

    /// A parameter's address, less the index register that its tag names.
    pub fn effective(&self, parameter: Word) -> u16 {
        let index = self.processor.index.get(parameter.tag());
        parameter.address().wrapping_sub(index) & ADDRESS_MASK
    }
}
