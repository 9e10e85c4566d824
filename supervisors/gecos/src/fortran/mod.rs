//! FORTRAN's run-time library. Each routine is `MME GEFRCE` and then its name, and
//! `simrun_fortran::runtime` serves it. `docs/fortran635.md` gives the calling sequence.

mod host;
mod trace;
mod units;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use simrun_fortran::runtime::{Routine, Runtime, Sequel, Spill};
use simrun_fortran::{Type, Words};
use simrun_fortran635::{LIBRARY, largest};
use simrun_ge635::arithmetic::Float;
use simrun_ge635::word::split_pair;
use simrun_ge635::{Fault, Word, character};
use simrun_peripherals::Card;

use self::host::Library;
use crate::activity::Slave;
use crate::reason::Failure;

/// The TSX1, the transfer over the list and the linkage word come before a call's arguments.
const CALL_WORDS: u32 = 3;
const MOST_ARGUMENTS: u32 = 64;
pub const LINK_REGISTER: usize = 1;
/// The modifiers that name index registers begin here.
const FIRST_INDEX_TAG: u64 = 0o10;

/// A source deck of the job, for messages to point at.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub names: Vec<String>,
    pub cards: Arc<[Card]>,
}

/// What the library remembers while one program runs.
#[derive(Clone, Debug, Default)]
pub struct Fortran {
    runtime: Runtime,
    /// What `$ FFILE` cards have said.
    pub logical_units: Vec<(u8, String)>,
    /// How many records of each unit lie behind it.
    records_passed: BTreeMap<i64, usize>,
}

/// The library's object decks, and each routine by its name.
struct Members {
    cards: Vec<Card>,
    routines: BTreeMap<u64, Routine>,
}

fn members() -> &'static Members {
    static MEMBERS: OnceLock<Members> = OnceLock::new();
    let by_word = |(name, routine): (String, _)| (character::words(&name)[0].bits(), routine);
    MEMBERS.get_or_init(|| Members {
        cards: simrun_fortran635::library_decks(),
        routines: LIBRARY.library().map(by_word).collect(),
    })
}

pub fn library_decks() -> &'static [Card] {
    &members().cards
}

/// Whether a word is the name of one of the library's routines.
pub fn names_a_routine(word: Word) -> bool {
    members().routines.contains_key(&word.bits())
}

impl Slave<'_> {
    /// `call` is the address of the instruction that is being obeyed.
    fn with_library<T>(
        &mut self,
        call: u32,
        work: impl FnOnce(&mut Runtime, &mut Library) -> T,
    ) -> T {
        let mut runtime = std::mem::take(&mut self.activity.fortran.runtime);
        let slave = Slave {
            site: self.site,
            job: self.job,
            activity: self.activity,
        };
        let result = work(&mut runtime, &mut Library { slave, call });
        self.activity.fortran.runtime = runtime;
        result
    }

    /// The routine whose name follows the MME.
    pub fn fortran_routine(&self) -> Option<Routine> {
        let name = self.word(self.activity.registers.ic).ok()?;
        members().routines.get(&name.bits()).copied()
    }

    pub fn serve_fortran(&mut self, routine: Routine) -> Result<(), Failure> {
        let link = self.activity.registers.x[LINK_REGISTER];
        let (call, arguments) = (link.saturating_sub(1), self.arguments_after(link)?);
        let sequel = self.with_library(call, |runtime, library| {
            runtime.serve(library, routine, &arguments)
        })?;
        self.activity.registers.ic = link;
        match sequel {
            Sequel::Return => {}
            Sequel::Value(kind, words) => self.set_result(kind, words),
            Sequel::Jump(address) => self.activity.registers.ic = address,
            Sequel::Exit => self.activity.sequel = Some(Ok(())),
            Sequel::Fail(complaint) => {
                return Err(self.with_library(call, |_, library| library.failure(complaint)));
            }
        }
        Ok(())
    }

    /// A GMAP caller may have indexed them.
    fn arguments_after(&self, link: u32) -> Result<Vec<u32>, Failure> {
        let first = link + CALL_WORDS - 1;
        let end = self.word(link)?.upper().min(first + MOST_ARGUMENTS);
        let address = |word: Word| {
            let register = word.field(30, 6).checked_sub(FIRST_INDEX_TAG);
            let index = register.and_then(|number| self.activity.registers.x.get(number as usize));
            Word::from_halves(word.upper() + index.unwrap_or(&0), 0).upper()
        };
        (first..end).map(|at| self.word(at).map(address)).collect()
    }

    fn set_result(&mut self, kind: Type, words: Words) {
        let ([high, low], registers) = (words.map(Word::new), &mut self.activity.registers);
        match kind {
            Type::Integer | Type::Logical => registers.q = high,
            Type::Complex => (registers.a, registers.q) = (high, low),
            Type::Real | Type::Double => self.set_floating(Float::from_double([high, low])),
        }
    }

    fn set_floating(&mut self, number: Float) {
        let registers = &mut self.activity.registers;
        registers.e = number.exponent as i8;
        [registers.a, registers.q] = split_pair(number.fraction);
        (registers.indicators.zero, registers.indicators.negative) =
            (number.fraction == 0, number.fraction < 0);
    }

    pub fn fortran_takes(&self, fault: Fault) -> bool {
        self.activity.fortran.runtime.takes_traps
            && matches!(fault, Fault::Overflow | Fault::DivideCheck)
    }

    /// An INTEGER wraps round in silence; a floating result gives way to the largest number, or zero.
    pub fn take_fortran_fault(&mut self, fault: Fault) -> Result<(), Failure> {
        if fault == Fault::DivideCheck {
            self.activity.fortran.runtime.note_division_by_zero();
            return Ok(());
        }
        let registers = &mut self.activity.registers;
        let indicators = &mut registers.indicators;
        indicators.overflow = false;
        let [is_over, is_under] = [
            &mut indicators.exponent_overflow,
            &mut indicators.exponent_underflow,
        ]
        .map(std::mem::take);
        let (spill, substitute) = match (is_over, is_under) {
            (true, _) => (Spill::Overflow, largest(registers.a.is_negative())),
            (_, true) => (Spill::Underflow, Float::ZERO),
            _ => return Ok(()),
        };
        let at = registers.ic.saturating_sub(1);
        self.set_floating(substitute);
        self.with_library(at, |runtime, library| {
            runtime.note_spill(library, spill, &format!("{at:06o}"))
        })
    }
}
