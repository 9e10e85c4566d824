//! The tape units: what is mounted, who has it, and the reels on the operator's shelf.

use simrun_b5500::character::{decode, from_bcl};
use simrun_b5500::io::Unit;
use simrun_b5500::object::Disposition;
use simrun_peripherals::{Block, FaultKind, Parity, Record, Reel, Tape, Time};

use crate::glossary::message;
use crate::name::{Label, Name};
use crate::resources::{Resources, Task};

/// Characters of a label record.
const PURGE_DATE: std::ops::Range<usize> = 34..39;
const SENTINEL: usize = 39;

const UNITS: u8 = 16;
const SCRATCH_NAME: &str = "SCRATCH";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Free,
    /// Rewound and locked: not to be used until the operator readies it.
    Locked,
    /// A closed file of this job's still has it.
    Held(usize),
    Open,
    /// Printer backup that is still to be printed, and can take more.
    Backup,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct TapeUnit {
    pub status: Status,
    /// The number of blocks behind the head.
    pub head: usize,
    /// A job has had the reel, so the operator will not purge it for another.
    pub was_used: bool,
    /// The name that a UNIT card or a change of reels has given an unlabelled tape.
    pub alias: Option<Label>,
    /// A fault has struck a write.
    pub is_spoiled: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Tapes {
    pub units: [TapeUnit; UNITS as usize],
    /// Reels that are not mounted, and whether a job has had each.
    pub shelf: Vec<(Reel, bool)>,
    scratches: usize,
}

/// A record in internal code. An even-parity record is BCL.
pub fn internal_code(record: &Record) -> Vec<u8> {
    match record.has_parity(Parity::Even) {
        true => record.characters().into_iter().map(from_bcl).collect(),
        false => record.characters(),
    }
}

/// Each labelled file's label, and the index of its first block of data. A file is a label, a tape
/// mark, its data, a mark and an ending label.
pub fn labels(tape: &Tape) -> impl Iterator<Item = (Label, usize)> {
    let blocks = tape.blocks();
    let file_at = |at: usize| match blocks.get(at..at + 2)? {
        [Block::Record(record), Block::Mark] => {
            Some((Label::parse(&internal_code(record))?, at + 2))
        }
        _ => None,
    };
    std::iter::successors(file_at(0), move |&(_, data)| {
        file_at(next_mark(tape, data) + 2)
    })
}

/// The index of the first tape mark from `from` on, or the tape's length.
pub fn next_mark(tape: &Tape, from: usize) -> usize {
    let rest = tape.blocks().iter().skip(from);
    from + rest
        .take_while(|block| matches!(block, Block::Record(_)))
        .count()
}

/// A request that names no reel is for the first.
fn is_wanted(label: Label, wanted: &Label) -> bool {
    label.satisfies(&Label {
        reel: wanted.reel.max(1),
        ..*wanted
    })
}

pub fn holds(tape: &Tape, wanted: &Label) -> bool {
    labels(tape).any(|(label, _)| is_wanted(label, wanted))
}

fn label_at(tape: &Tape, index: usize) -> Option<Vec<u8>> {
    let Block::Record(record) = tape.blocks().get(index)? else {
        return None;
    };
    Some(internal_code(record)).filter(|codes| Label::parse(codes).is_some())
}

/// YYDDD of the day from which the first file may be destroyed.
pub fn purge_date(tape: &Tape) -> Option<u32> {
    decode(label_at(tape, 0)?.get(PURGE_DATE)?).parse().ok()
}

/// Whether the label behind a tape mark ends a reel rather than a file.
pub fn ends_reel(tape: &Tape, mark: usize) -> bool {
    label_at(tape, mark + 1).is_some_and(|label| label.get(SENTINEL) == Some(&1))
}

/// Whether the reel is one that the operator supplied, not the user.
pub fn is_scratch(reel: &Reel) -> bool {
    reel.name.starts_with(&format!("{SCRATCH_NAME}-"))
}

impl TapeUnit {
    pub fn is_called(&self, wanted: &Label) -> bool {
        self.alias.is_some_and(|alias| is_wanted(alias, wanted))
    }
}

impl Tapes {
    pub fn new_scratch(&mut self) -> Reel {
        self.scratches += 1;
        Reel::scratch(format!("{SCRATCH_NAME}-{}", self.scratches))
    }
}

impl Resources {
    pub fn reel(&self, unit: u8) -> Option<&Reel> {
        self.machine.units.tapes[usize::from(unit)].reel()
    }

    pub fn tape_unit(&mut self, unit: u8) -> &mut TapeUnit {
        &mut self.tapes.units[usize::from(unit)]
    }

    /// Each mounted reel with its unit.
    pub fn mounted(&self) -> impl Iterator<Item = (u8, TapeUnit, &Reel)> {
        let reels = (0..UNITS).zip(self.tapes.units);
        reels.filter_map(|(unit, state)| Some((unit, state, self.reel(unit)?)))
    }

    pub fn has_ring(&self, unit: u8) -> bool {
        self.reel(unit).is_some_and(|reel| reel.ring)
    }

    pub fn is_scratch_reel(&self, unit: u8) -> bool {
        self.reel(unit).is_some_and(is_scratch)
    }

    pub fn is_saved_tape(&self, unit: u8) -> bool {
        self.saved_units.contains(&Unit::Tape(unit))
    }

    pub(super) fn has_stopped(&self, unit: u8) -> bool {
        self.machine.units.tapes[usize::from(unit)].last_fault() == Some(FaultKind::UnitFailure)
    }

    /// Tells the operator of the first fault in writing a reel.
    pub(super) fn report_write_fault(&mut self, unit: u8, fault: FaultKind) {
        if !std::mem::replace(&mut self.tape_unit(unit).is_spoiled, true) {
            let words = match fault {
                FaultKind::DataError => message!(WR_PARITY),
                FaultKind::UnitFailure => message!(NOT_READY),
                FaultKind::Protected => message!(WRITE_LOCK),
            };
            self.say(format!("{} {words}", Unit::Tape(unit)));
        }
    }

    /// The UNIT card.
    pub fn name_tape(&mut self, unit: u8, label: Label) -> Result<(), &'static str> {
        let is_coming = self
            .tapes
            .shelf
            .iter()
            .any(|(reel, _)| reel.name == Unit::Tape(unit).to_string());
        if self.reel(unit).is_none() && !is_coming {
            return Err("this unit has no reel; --tape UNIT=FILE mounts one");
        }
        (self.tape_unit(unit).alias, self.changed) = (Some(label), true);
        Ok(())
    }

    pub fn rewind(&mut self, unit: u8, now: Time, status: Status) {
        // Rewinding fails only with no reel, and then there is nothing to rewind.
        _ = self.machine.units.tapes[usize::from(unit)].rewind(now);
        let state = self.tape_unit(unit);
        (state.head, state.status) = (0, status);
    }

    /// An empty unit, or else one whose reel is not in use.
    pub fn spare_tape_unit(&self) -> Option<u8> {
        let idle = |&unit: &u8| {
            matches!(
                self.tapes.units[usize::from(unit)].status,
                Status::Free | Status::Locked
            )
        };
        let units = || (0..UNITS).filter(|&unit| !self.is_saved_tape(unit));
        units()
            .find(|&unit| self.reel(unit).is_none())
            .or_else(|| units().find(idle))
    }

    /// Mounts a reel, shelving the one that was there. It is locked until it is readied.
    pub fn mount(&mut self, unit: u8, reel: Reel, was_used: bool) {
        let state = TapeUnit {
            status: Status::Locked,
            was_used,
            // A UNIT card may have come before the reel.
            alias: self
                .tape_unit(unit)
                .alias
                .filter(|_| self.reel(unit).is_none()),
            ..TapeUnit::default()
        };
        let before = std::mem::replace(self.tape_unit(unit), state);
        let dismounted = self.machine.units.tapes[usize::from(unit)].mount(reel);
        self.tapes
            .shelf
            .extend(dismounted.map(|reel| (reel, before.was_used)));
    }

    /// Makes a reel with a ring a scratch tape, and says whether it could.
    pub fn purge(&mut self, unit: u8) -> bool {
        let Some(name) = self
            .reel(unit)
            .filter(|reel| reel.ring)
            .map(|reel| reel.name.clone())
        else {
            return false;
        };
        self.machine.units.tapes[usize::from(unit)].mount(Reel::scratch(name));
        *self.tape_unit(unit) = TapeUnit::default();
        true
    }
}

impl Task<'_> {
    pub fn may_use_tape(&self, unit: u8) -> bool {
        let status = self.mcp.tapes.units[usize::from(unit)].status;
        let is_offered = status == Status::Free && !self.mcp.is_saved_tape(unit);
        self.mcp.reel(unit).is_some() && (is_offered || status == Status::Held(self.job.mix))
    }

    /// The units that a UNIT card has given this name and, if labels count, those whose reels have it.
    pub fn tapes_labelled(&self, wanted: &Label, labels_count: bool) -> Vec<u8> {
        let usable = self
            .mcp
            .mounted()
            .filter(|&(unit, ..)| self.may_use_tape(unit));
        let found = usable.filter(|(_, state, reel)| {
            state.is_called(wanted) || (labels_count && holds(&reel.tape, wanted))
        });
        found.map(|(unit, ..)| unit).collect()
    }

    /// The job's own reel of the same multi-file name, left in place, or else a scratch tape.
    pub fn tape_for_output(&self, label: &Label) -> Option<u8> {
        let prefix = label.id.prefix;
        let continues = |(_, state, reel): &(u8, TapeUnit, &Reel)| {
            let first = labels(&reel.tape).next();
            state.status == Status::Held(self.job.mix)
                && state.head > 0
                && first.is_some_and(|(first, _)| first.id.prefix == prefix && prefix != Name::NONE)
        };
        let is_scratch = |(unit, state, reel): &(u8, TapeUnit, &Reel)| {
            state.status == Status::Free
                && !self.mcp.is_saved_tape(*unit)
                && reel.ring
                && reel.tape.blocks().is_empty()
        };
        let found = self.mcp.mounted().find(continues);
        found
            .or_else(|| self.mcp.mounted().find(is_scratch))
            .map(|(unit, ..)| unit)
    }

    /// Leaves the tape of a closed file as the closing statement asks.
    pub fn dispose_of_tape(&mut self, unit: u8, disposition: Disposition) {
        use Disposition::{CloseInPlace, CloseRelease, Purge, Rewind};
        if self.mcp.tape_unit(unit).status == Status::Open {
            // Another of the job's files has gone on with the reel.
            return;
        }
        if disposition != CloseInPlace {
            self.mcp.rewind(unit, self.now(), Status::Free);
        }
        self.mcp.tape_unit(unit).status = match disposition {
            Rewind | CloseInPlace => Status::Held(self.job.mix),
            CloseRelease => Status::Free,
            Purge => {
                if self.mcp.purge(unit) {
                    self.mcp.say(message!(UNIT_PURGED, Unit::Tape(unit)));
                    self.mcp.loose_lines += 1;
                }
                Status::Free
            }
            _ => {
                self.mcp.say(message!(UNIT_LOCKED, Unit::Tape(unit)));
                Status::Locked
            }
        };
    }
}
