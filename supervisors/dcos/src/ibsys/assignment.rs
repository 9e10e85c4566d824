//! Which unit serves what: the supervisor's unit cards, and appendix A's rules for `$FILE`.

use super::supervisor::Functions;
use crate::control::{CardText, Fault, Field, Verb};
use crate::coupling::Coupled;
use crate::glossary::{abort, message};
use crate::ibjob::UnitRequest;
use crate::iobase::{self, FUNCTIONS, Unit};
use crate::message::Abort;
use crate::units::{Motion, UnitState};

/// The functions that FORTRAN's units 1 to 7 have unless a `$SETUP` card names them.
const FORTRAN_UNITS: [&str; 7] = ["UT1", "UT2", "UT3", "UT4", "IN1", "OU1", "PP1"];

/// Why a unit card is not carried out.
enum Objection {
    Ignored(String, Fault),
    Fatal(Abort),
}

impl From<Fault> for Objection {
    fn from(fault: Fault) -> Self {
        Self::Ignored(message!(ILLEGAL_SYSUNI_DEFINITION).to_owned(), fault)
    }
}

fn function_named(field: &Field) -> Result<usize, Objection> {
    if field.text == "SYSLB1" {
        let why = "no card may name SYSLB1, the system library";
        return Err(Objection::Fatal(Abort::ibsys(
            abort!(SYSLB1_SPECIFICATION_CATASTROPHE),
            why,
        )));
    }
    let function = field.text.strip_prefix("SYS").and_then(iobase::function);
    function.ok_or_else(|| {
        field
            .fault("a system unit function, such as SYSUT1, belongs here")
            .into()
    })
}

fn unassigned(field: &Field, why: &str) -> Objection {
    Objection::Ignored(message!(NO_ASSIGNMENT_MADE, field.text), field.fault(why))
}

impl Coupled<'_> {
    pub(super) fn obey_unit_card(&mut self, verb: Verb, card: &CardText) -> Result<(), Abort> {
        match self.act_on_function(verb, card) {
            Ok(()) => {}
            Err(Objection::Ignored(words, fault)) => self.ignore_card(&words, Some(fault)),
            Err(Objection::Fatal(abort)) => return Err(abort),
        }
        Ok(())
    }

    fn act_on_function(&mut self, verb: Verb, card: &CardText) -> Result<(), Objection> {
        let functions = &mut self.state.supervisor.functions;
        if verb == Verb::Switch {
            let [one, other] = card.operands()?;
            functions.swap(function_named(&one)?, function_named(&other)?);
            return Ok(());
        }
        let [field] = card.operands()?;
        let function = function_named(&field)?;
        let motion = match verb {
            Verb::Assign => return self.assign(function, &field),
            Verb::Release => {
                functions[function] = None;
                return Ok(());
            }
            Verb::Rewind => Motion::Rewind,
            Verb::Unload => Motion::Unload,
            _ => Motion::EndFile,
        };
        let unit =
            functions[function].ok_or_else(|| unassigned(&field, "this function has no unit"))?;
        let moved = self.job.move_unit(self.site, unit, motion);
        moved.map(drop).map_err(Objection::Fatal)
    }

    fn assign(&mut self, function: usize, field: &Field) -> Result<(), Objection> {
        let (units, functions) = (&self.job.units, &mut self.state.supervisor.functions);
        let unit = match (units.named(FUNCTIONS[function].0), functions[function]) {
            (Some(set_up), _) => Some(set_up),
            (None, Some(_)) => {
                return Err(unassigned(
                    field,
                    "this function has a unit, and no $SETUP card",
                ));
            }
            (None, None) => units.available(functions),
        };
        functions[function] = Some(unit.ok_or_else(|| unassigned(field, "no unit is free"))?);
        Ok(())
    }

    /// `$RESET`: each function has the unit that was set up for it, or else its standard one.
    pub(super) fn reset_functions(&mut self) {
        self.state.supervisor.functions = self.with_setups(self.job.base().standard_functions());
    }

    /// `$RESTORE`, which also ends every intersystem reserve.
    pub(super) fn restore_functions(&mut self) {
        self.state.supervisor.functions = self.job.base().standard_functions();
        let units = self.job.units.0.iter().enumerate();
        let reserved = units.filter(|(_, state)| state.is_reserved);
        self.state.supervisor.borrowed = reserved.map(|(unit, _)| unit).collect();
        self.release_units();
    }

    /// A program finds a function's `$SETUP` by its name, so it needs no `$ASSIGN`, unless the
    /// unit has since been given to another function.
    pub(super) fn with_setups(&self, mut functions: Functions) -> Functions {
        for (place, (name, _)) in FUNCTIONS.iter().enumerate() {
            let set_up = self.job.units.named(name);
            if set_up.is_some() && !functions.contains(&set_up) {
                functions[place] = set_up;
            }
        }
        functions
    }

    /// The unit for a program's file; `None` if none is to be had.
    pub(super) fn unit_for(
        &mut self,
        request: &UnitRequest,
        functions: &mut Functions,
    ) -> Option<Unit> {
        match request {
            UnitRequest::Any => {
                let unique = format!("*{}", self.state.supervisor.borrowed.len());
                self.borrow_unit(&unique, functions)
            }
            UnitRequest::Symbolic(name) => {
                let number = name.parse::<usize>().ok();
                let function = number.and_then(|number| FORTRAN_UNITS.get(number.wrapping_sub(1)));
                match function.filter(|_| self.job.units.named(name).is_none()) {
                    Some(function) => self.unit_for_function(function, functions),
                    None => self.borrow_unit(name, functions),
                }
            }
            UnitRequest::Intersystem { name, release } => {
                let unit = self.borrow_unit(name, functions)?;
                self.job.units.0[unit].is_reserved = true;
                let borrowed = &mut self.state.supervisor.borrowed;
                borrowed.retain(|&other| other != unit);
                borrowed.extend(release.then_some(unit));
                Some(unit)
            }
            UnitRequest::System(name) => {
                self.unit_for_function(name.strip_prefix("SYS")?, functions)
            }
        }
    }

    /// The unit that a running program means by a FORTRAN unit number.
    pub fn fortran_unit(&mut self, number: i64) -> Option<Unit> {
        let mut functions = self.with_setups(self.state.supervisor.functions);
        self.unit_for(&UnitRequest::Symbolic(number.to_string()), &mut functions)
    }

    fn unit_for_function(&mut self, name: &str, functions: &mut Functions) -> Option<Unit> {
        let function = iobase::function(name)?;
        functions[function] = functions[function].or_else(|| self.borrow_unit(name, functions));
        functions[function]
    }

    /// The unit that has this name, or else the first that is available.
    fn borrow_unit(&mut self, name: &str, functions: &Functions) -> Option<Unit> {
        self.job.units.named(name).or_else(|| {
            let unit = self.job.units.available(functions)?;
            self.job.units.0[unit].name = Some(name.to_owned());
            self.state.supervisor.borrowed.push(unit);
            Some(unit)
        })
    }

    /// Frees the units that a program borrowed, and rewinds those that it hands on.
    pub(super) fn release_units(&mut self) {
        let job = &mut *self.job;
        let reserved = job.units.0.iter().filter(|state| state.is_reserved);
        for file in reserved.filter_map(|state| state.file) {
            job.files[file].rewind(self.site);
        }
        for unit in self.state.supervisor.borrowed.drain(..) {
            let state = &mut job.units.0[unit];
            state.is_reserved = false;
            if !state.is_set_up
                && let UnitState {
                    file: Some(file), ..
                } = std::mem::take(state)
            {
                job.files[file].purge(self.site);
            }
        }
    }
}
