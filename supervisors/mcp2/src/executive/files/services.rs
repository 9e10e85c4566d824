//! What the Executive does for a program's files: their declaration at load, OPEN and CLOS.

use simrun_b500::instruction::{Definition, MVariant};
use simrun_b500::{Address, Unit, Units};
use simrun_peripherals::Block;
use simrun_supervisor::{Diagnostic, Severity};

use super::{File, Kind, ReelState, segment};
use crate::characters::{BLANK, WORD, codes, number, operand, target, text};
use crate::executive::admission::PRINTERS;
use crate::executive::mix::{Member, State};
use crate::glossary::{abort, message};
use crate::low_core;
use crate::media::tape_unit;
use crate::site::{SEGMENT, Site};

impl Member {
    fn has_unit_for(&self, kind: Kind) -> bool {
        let mut places = kind.places();
        kind == Kind::Disk || places.any(|place| kind.unit(place, self.reserved[place]).is_some())
    }

    /// Moves a unit from the program I/O table to a file.
    fn assign_unit(&mut self, number: usize) -> Option<File> {
        let place = self.next_place(&self.files[number]);
        let file = &mut self.files[number];
        file.open_on = Some(match place {
            Some(place) => file
                .kind
                .unit(place, std::mem::replace(&mut self.unopened[place], BLANK))?,
            None if file.kind == Kind::Disk => Unit::Disk,
            None => return None,
        });
        (file.place, file.reel) = (place, ReelState::Unchecked);
        file.is_writing = file.kind.writes_tape();
        file.carriage = (file.kind == Kind::BackUp).then(|| Units::default().printers[0].clone());
        Some(file.clone())
    }

    /// The file's old unit if it is free; else one that no file has had; else the first free.
    fn next_place(&self, file: &File) -> Option<usize> {
        let places = file.kind.places();
        let free = places.filter(|&place| file.kind.unit(place, self.unopened[place]).is_some());
        free.min_by_key(|&place| {
            let was_used = self.files.iter().any(|other| other.place == Some(place));
            (file.place != Some(place), was_used)
        })
    }
}

impl Site {
    /// IOFD and SPFD: reads the FILE words at the head of a program, and fills their segments.
    pub fn declare_files(&mut self, index: usize) -> Result<(), String> {
        let area = self.mix.members[index].area();
        let reserved = &self.mix.members[index].reserved;
        let mut printers = reserved[PRINTERS]
            .iter()
            .filter(|&&unit| unit != BLANK)
            .count();
        for start in area.clone().step_by(WORD).skip(2) {
            let word = self.fetch(start, WORD);
            let (code, name) = (text(&word[1..3]), text(&word[3..9]).trim_end().to_owned());
            let Some(mut kind) = Kind::of(&code).filter(|_| text(&word[..1]) == "+") else {
                break;
            };
            let member = &mut self.mix.members[index];
            if kind == Kind::Printer && printers > 0 {
                printers -= 1;
            } else if kind == Kind::Printer && member.back_ups > 0 {
                kind = Kind::BackUp;
            }
            if !member.has_unit_for(kind) {
                return Err(format!(
                    "file {name} needs a unit that BEGN does not declare"
                ));
            }
            let segment = operand(&word[9..]) + segment::OFFSET;
            if segment < area.start || segment + segment::LENGTH > area.end {
                return Err(format!("file {name} has no RECD in the program"));
            }
            let file = File {
                name,
                code,
                kind,
                segment,
                place: None,
                open_on: None,
                reel: ReelState::Unchecked,
                is_writing: false,
                carriage: None,
            };
            self.fill_segment(&file);
            self.mix.members[index].files.push(file);
        }
        Ok(())
    }

    fn fill_segment(&mut self, file: &File) {
        if let Some(Definition {
            code,
            m: MVariant::Is(m),
            ..
        }) = Definition::named(file.kind.interrogate())
        {
            let order = codes(&format!("{code}{m}"));
            self.store_from(file.segment + segment::INTERROGATE, &order[..2]);
        }
        if file.kind == Kind::BackUp {
            self.store_from(file.segment + segment::BACK_UP_CODE, &codes(&file.code));
        }
    }

    /// What OPEN and CLOS leave: the return address, which file is meant, and its name.
    fn file_arguments(&self, index: usize) -> (Address, Option<usize>, String) {
        let arguments = &self.core()[low_core::ARGUMENTS];
        let segment = operand(&arguments[3..]);
        let file = self.mix.members[index]
            .files
            .iter()
            .position(|file| file.segment == segment);
        (
            target(arguments),
            file,
            text(&arguments[6..12]).trim_end().to_owned(),
        )
    }

    pub fn open(&mut self, index: usize) {
        let (back, number, name) = self.file_arguments(index);
        let member = &mut self.mix.members[index];
        let Some(number) = number.filter(|&number| member.files[number].open_on.is_none()) else {
            let problem =
                format!("file {name} is already open, or has no FILE at the head of the program");
            return self.abort_member(index, &abort!(O_ERR, name), &problem);
        };
        let Some(file) = member.assign_unit(number) else {
            let problem = format!("file {name} finds all the units that BEGN declares in use");
            return self.abort_member(index, abort!(UNIT_NOT_AVAILABLE), &problem);
        };
        let mut message = message!(OPENED, file.order(), name);
        if let Some(Unit::Printer(printer)) = file.open_on {
            self.new_page(printer);
        }
        if file.kind == Kind::Disk {
            match self.set_disk_limits(&file) {
                Ok(limits) => message = format!("{message} {limits}"),
                Err(problem) => {
                    return self.abort_member(
                        index,
                        &abort!(O_ERR, name),
                        &format!("file {name}: {problem}"),
                    );
                }
            }
        }
        self.store_from(
            file.segment + segment::UNIT,
            &[file.unit_digit().unwrap_or(0)],
        );
        self.say(&message);
        self.end_turn(index, back, State::Ready(self.now()));
    }

    fn set_disk_limits(&mut self, file: &File) -> Result<String, String> {
        let limits = self.core()[low_core::ARGUMENTS][13..].to_vec();
        let (Some(first), Some(last)) = (number(&limits[..7]), number(&limits[7..])) else {
            return Err(
                "OPEN must give the first and last disk addresses, 7 digits each".to_owned(),
            );
        };
        if first > last || last >= self.disk_segments() {
            return Err(format!(
                "the area must run upward, and end below {:07}",
                self.disk_segments()
            ));
        }
        let copy = self.fetch(file.segment, segment::LENGTH);
        if number(&copy[segment::DISK_SEGMENT_SIZE]).is_some_and(|size| size != SEGMENT as u64) {
            return Err(format!(
                "RECD must give this disk's segment size, {SEGMENT}"
            ));
        }
        let slot = operand(&copy[segment::INSTRUCTION + 3..]);
        self.store_from(slot, &limits);
        Ok(text(&limits))
    }

    pub fn close(&mut self, index: usize) {
        let (back, number, name) = self.file_arguments(index);
        let files = &self.mix.members[index].files;
        let Some(number) = number.filter(|&number| files[number].open_on.is_some()) else {
            return self.abort_member(
                index,
                abort!(FN_O),
                &format!("it closed file {name}, which is not open"),
            );
        };
        let file = &files[number];
        let suffix = if file.kind == Kind::BackUp {
            message!(PRTR_TP)
        } else {
            ""
        };
        let message = message!(CLOSED, file.order(), name) + suffix;
        // An output file that has no records still needs a reel for its tape mark.
        if file.kind == Kind::TapeOutput
            && let Some(want) = self.check_reel(index, number)
        {
            return self.stall(index, number, self.machine.next, want);
        }
        self.release_file(index, number);
        self.say(&message);
        self.end_turn(index, back, State::Ready(self.now()));
    }

    fn release_file(&mut self, index: usize, number: usize) {
        let member = &mut self.mix.members[index];
        let file = &mut member.files[number];
        let (unit, segment) = (file.open_on.take(), file.segment);
        let (has_reel, writes) = (file.reel == ReelState::Mounted, file.is_writing);
        if let Some(place) = file.place {
            member.unopened[place] = member.reserved[place];
        }
        self.store_from(segment + segment::UNIT, &[BLANK]);
        if let Some(Unit::Tape(unit)) = unit.filter(|_| has_reel) {
            self.end_reel(unit.into(), writes);
        }
    }

    /// A unit that has dropped out of ready is past helping, so errors are not reported.
    pub fn end_reel(&mut self, unit: usize, is_output: bool) {
        let now = self.now();
        if is_output {
            _ = self.drive_mut(unit).write(now, Block::Mark);
        }
        _ = self.drive_mut(unit).rewind(now);
    }

    pub fn release_files(&mut self, index: usize, is_normal_end: bool) {
        for number in 0..self.mix.members[index].files.len() {
            let Member {
                job, ident, files, ..
            } = &self.mix.members[index];
            if files[number].open_on.is_none() {
                continue;
            }
            if is_normal_end
                && (files[number].kind == Kind::TapeOutput || files[number].code == "K0")
            {
                let name = &files[number].name;
                let note = format!(
                    "{ident} stopped without closing {name}; a partly filled block is not written"
                );
                self.diagnose(*job, Diagnostic::new(Severity::Warning, note));
            }
            self.release_file(index, number);
        }
    }

    /// Whether a program that has not ended is part of the way through the reel on a unit.
    pub fn is_tape_in_use(&self, unit: usize) -> bool {
        let suspended = self.suspended.iter().flat_map(|work| &work.members);
        let mut files = self
            .mix
            .members
            .iter()
            .chain(suspended)
            .flat_map(|member| &member.files);
        let has_serial =
            self.serial.is_some() || self.suspended.iter().any(|work| work.serial.is_some());
        let is_moved = self.mounted(unit).is_some() && !self.drive(unit).at_load_point();
        files.any(|file| file.open_on == Some(tape_unit(unit)) && file.reel == ReelState::Mounted)
            || has_serial && is_moved
    }
}
