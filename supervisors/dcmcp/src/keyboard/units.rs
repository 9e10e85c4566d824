//! Peripheral units: OL, PG, RW, RY, SV, CL and RS.

use simrun_b5500::io::Unit;

use super::spooling::pseudo_reader;
use super::{Answer, line, lines_or};
use crate::cards::PSEUDO_READERS;
use crate::files::{BACKUP_TAPE, TapeStatus, labels, purge_date};
use crate::glossary::{message, verb};
use crate::name::FileId;
use crate::system::Dcmcp;

const NOT_READY: &str = message!(NOT_READY);
const SCRATCH: &str = message!(SCRATCH);
const WRITE_LOCK: &str = message!(WRITE_LOCK);

impl Dcmcp {
    pub(super) fn unit_message(&mut self, verb: &str, rest: &str) -> Answer {
        let Some(unit) = Unit::from_mnemonic(rest) else {
            return (verb == verb!(OL)).then(|| self.list_units(rest)).flatten();
        };
        self.mcp.changed = true;
        let state = match (verb, unit) {
            (_, Unit::Disk | Unit::Spo | Unit::Drum(_)) => return None,
            (verb!(OL), _) => self.state_of(unit),
            (verb!(SV), _) => self.save_unit(unit),
            (verb!(CL), _) => match self.user_of(unit) {
                Some((place, _)) => return self.operator_discontinues(place),
                None => self.state_of(unit),
            },
            (verb!(RY), Unit::Tape(tape)) => return self.ready_tape(tape),
            (verb!(RY), _) => self.ready_record_unit(unit),
            (_, Unit::Tape(tape)) => self.tape_message(verb, tape),
            _ => return None,
        };
        line(format!("{unit} {state}"))
    }

    /// The place in the mix of the job that has a unit, and the file if one is open.
    fn user_of(&self, unit: Unit) -> Option<(usize, Option<FileId>)> {
        let mut jobs = self.mix.iter().map(|slot| &slot.job).enumerate();
        let open = jobs.find_map(|(place, job)| Some((place, Some(job.usage.file_on(unit)?))));
        open.or_else(|| match unit {
            Unit::Tape(tape) => match self.mcp.tapes.units[usize::from(tape)].status {
                TapeStatus::Held(mix) => Some((self.place_of(mix)?, None)),
                _ => None,
            },
            _ => None,
        })
    }

    pub(super) fn is_in_use(&self, unit: Unit) -> bool {
        self.user_of(unit).is_some() || self.mcp.spool.is_printing_with(unit)
    }

    fn state_of(&self, unit: Unit) -> String {
        if let Some((place, file)) = self.user_of(unit) {
            let file = file.map_or(String::new(), |id| format!(": {id}"));
            return message!(IN_USE_BY, self.mix[place].job.name(), file);
        }
        match unit {
            _ if self.is_in_use(unit) => message!(USE_PRNPBT_DISK).into(),
            _ if self.mcp.saved_units.contains(&unit) => message!(SAVED).into(),
            Unit::Tape(tape) => self.tape_state(tape),
            Unit::CRA => match self.mcp.decks.unopened_in_reader() {
                Some((_, id)) => message!(LABELED, id),
                None => NOT_READY.into(),
            },
            Unit::LPA | Unit::CPA => SCRATCH.into(),
            _ => NOT_READY.into(),
        }
    }

    fn tape_state(&self, tape: u8) -> String {
        let Some(reel) = self.mcp.reel(tape) else {
            return NOT_READY.into();
        };
        let state = self.mcp.tapes.units[usize::from(tape)];
        let label = labels(&reel.tape).next().map(|(label, _)| label);
        match state.alias.or(label) {
            _ if state.status == TapeStatus::Locked => message!(RW_L).into(),
            Some(label) => message!(LABELED_TAPE, label.id),
            None if reel.ring && reel.tape.blocks().is_empty() => SCRATCH.into(),
            None => "UNLABELED".into(),
        }
    }

    /// OL for the units of a kind that hold something, or with MTX for the scratch tapes.
    fn list_units(&self, kind: &str) -> Answer {
        if let Some(reader) = pseudo_reader(kind) {
            return line(self.pseudo_reader_state(reader));
        } else if kind == "CD" {
            let loaded =
                (0..PSEUDO_READERS).filter(|&reader| self.mcp.pseudo.deck_in(reader).is_some());
            return lines_or(
                loaded.map(|reader| self.pseudo_reader_state(reader)),
                message!(NULL_CD_TABLE),
            );
        } else if !["CP", "CR", "LP", "MT", "MTX", "PP", "PR"].contains(&kind) {
            return None;
        }
        let units = Unit::all().filter(|unit| unit.to_string().starts_with(&kind[..2]));
        let states = units.map(|unit| (unit, self.state_of(unit)));
        let listed =
            states.filter(|(_, state)| state != NOT_READY && (state == SCRATCH) == (kind == "MTX"));
        let lines = listed.map(|(unit, state)| format!("{unit} {state}"));
        lines_or(lines, &message!(NULL_UNIT_TABLE, kind))
    }

    fn save_unit(&mut self, unit: Unit) -> String {
        self.mcp.saved_units.insert(unit);
        if self.is_in_use(unit) {
            message!(TO_BE_SAVED)
        } else {
            message!(SAVED)
        }
        .into()
    }

    /// Undoes SV, and the lock on a tape.
    pub(super) fn ready_unit(&mut self, unit: Unit) {
        self.mcp.saved_units.remove(&unit);
        if let Unit::Tape(tape) = unit {
            let state = self.mcp.tape_unit(tape);
            if state.status == TapeStatus::Locked {
                state.status = TapeStatus::Free;
            }
        }
    }

    /// RY also drops a deck that nobody has opened, unless it is only undoing SV.
    fn ready_record_unit(&mut self, unit: Unit) -> String {
        if self.mcp.saved_units.remove(&unit) {
            return message!(READY).into();
        }
        let deck = self.mcp.decks.unopened_in_reader();
        let Some((deck, _)) = deck.filter(|_| unit == Unit::CRA) else {
            return self.state_of(unit);
        };
        let (now, reader) = (self.now(), &mut self.mcp.machine.units.readers[0]);
        self.mcp.decks.discard(reader, deck, now);
        message!(READY).into()
    }

    /// Reads the label, and remarks on a backup tape and on one whose purge date is still to come.
    fn ready_tape(&mut self, tape: u8) -> Answer {
        let unit = Unit::Tape(tape);
        self.ready_unit(unit);
        let mut lines = vec![format!("{unit} {}", self.state_of(unit))];
        let reel = self.mcp.reel(tape).filter(|_| !self.is_in_use(unit));
        if let Some((reel, (label, _))) =
            reel.and_then(|reel| Some((reel, labels(&reel.tape).next()?)))
        {
            let kept_until =
                purge_date(&reel.tape).filter(|&date| self.mcp.calendar.days_since(date) < 0);
            if let Some(date) = kept_until.filter(|_| reel.ring && self.mcp.options.ret) {
                lines.push(message!(RET_UNTIL, unit, label.id, date));
            }
            if label.id == *BACKUP_TAPE {
                lines.push(message!(LP_BACKUP_ON, unit));
            }
        }
        Some(lines)
    }

    fn tape_message(&mut self, verb: &str, tape: u8) -> String {
        let unit = Unit::Tape(tape);
        if self.is_in_use(unit) {
            return self.state_of(unit);
        }
        let Some(reel) = self.mcp.reel(tape) else {
            return NOT_READY.into();
        };
        let state = match verb {
            verb!(RW) => {
                self.mcp.rewind(tape, self.now(), TapeStatus::Locked);
                message!(RW_L)
            }
            _ if !reel.ring => WRITE_LOCK,
            verb!(PG) => {
                self.mcp.purge(tape);
                message!(PURGED)
            }
            _ if reel.tape.blocks().is_empty() => SCRATCH,
            _ => message!(NO_DUMP_COBOL_PUTS),
        };
        state.into()
    }
}
