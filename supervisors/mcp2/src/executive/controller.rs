//! The multiprogramming controller's input and output, and its standard error and end routines.

use simrun_b500::character::{A_BIT, B_BIT, NUMERIC};
use simrun_b500::instruction::{Field, MOST_SEGMENTS, Operation};
use simrun_b500::{Address, Exit, Instruction, Refusal, Unit};
use simrun_peripherals::{Block, Parity};

use super::files::{File, Kind, ReelState, segment};
use super::mix::State;
use crate::characters::{BLANK, WORD, codes, number, padded, target, text, word_of};
use crate::glossary::{abort, message};
use crate::library::disk::disk_address;
use crate::low_core::{ERROR, OTHER_STANDARD_END, STANDARD_END, STANDARD_ERROR};
use crate::media::{self, TAPE_TRIES};
use crate::reels::{BACK_UP, want_reel};
use crate::site::{END_OF_PAGE, Event, PRINT_POSITIONS, Site};
use crate::task::Want;

pub const NO_END_ADDRESS: &str =
    "it read past the end of a file, and the READ gives no end address";
const SKIP_TO_TOP: &str = "B01";
const NARROW_LINE: usize = 120;

/// Which of the segment's three addresses the program goes on at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Done,
    End,
    Error,
}

/// A copy does not name its file, but its unit and its order tell the open files apart.
fn is_segment_of(file: &File, copy: &[u8]) -> bool {
    let operation = text(&copy[segment::INSTRUCTION..][..1]);
    let is_its_order = match file.kind {
        Kind::Printer | Kind::BackUp => {
            let is_back_up = copy[segment::BACK_UP_CODE] != BLANK;
            matches!(operation.as_str(), "A" | "B") && is_back_up == (file.kind == Kind::BackUp)
        }
        _ => file.code.starts_with(&operation),
    };
    is_its_order && file.unit_digit() == Some(copy[segment::UNIT])
}

impl Site {
    /// Carries out the order in a copy of an I/O control segment. The other programs run meanwhile.
    pub(super) fn transfer(&mut self, index: usize, copy: Vec<u8>) {
        let word = word_of(&copy[segment::INSTRUCTION..][..WORD]);
        let is_it = |file: &File| is_segment_of(file, &copy);
        let Some(number) = self.mix.members[index].files.iter().position(is_it) else {
            return self.abort_member(index, abort!(FN_O), "it used a file that is not open");
        };
        if let Some(want) = self.check_reel(index, number) {
            self.mix.members[index].retry = Some(copy);
            return self.stall(index, number, self.machine.next, want);
        }
        let file = &self.mix.members[index].files[number];
        let (unit, order) = (file.open_on.unwrap_or(Unit::Disk), file.order());
        let start = self.now().max(self.machine.units.free_at(unit));
        let job = self.mix.members[index].job;
        match self.printing_for(job, |site| site.perform(index, number, word)) {
            Ok(outcome) => {
                let done = self.machine.units.free_at(unit);
                self.events
                    .push((job, Event::Used(Some(unit), start..done.max(start))));
                self.go_on(index, number, &copy, outcome);
            }
            Err(Refusal::NotReady(unit)) => {
                self.mix.members[index].retry = Some(copy);
                let need = match unit {
                    Unit::Reader(1) => "wants another card; end its data with ≥≥≥ EOF".to_owned(),
                    _ => format!("is stopped: {}", unit.need()),
                };
                self.stall(
                    index,
                    number,
                    self.machine.next,
                    Want {
                        routine: None,
                        need,
                    },
                );
            }
            Err(refusal) => self.abort_member(index, &abort!(ER, order), &refusal.to_string()),
        }
    }

    pub(super) fn stall(&mut self, index: usize, number: usize, resume: Address, mut want: Want) {
        let member = &self.mix.members[index];
        let (unit, order) = (member.files[number].open_on, member.files[number].order());
        want.need = format!("{} {}", member.ident, want.need);
        self.say(&message!(NR, order));
        self.end_turn(index, resume, State::Stalled(unit, want));
    }

    /// What the operator must do before a tape file can be used; `None` once its reel is on.
    pub(super) fn check_reel(&mut self, index: usize, number: usize) -> Option<Want> {
        let member = &self.mix.members[index];
        let (job, file) = (member.job, &member.files[number]);
        let Some(Unit::Tape(unit)) = file.open_on.filter(|_| file.reel != ReelState::Mounted)
        else {
            return None;
        };
        let (unit, role, is_output) = (
            usize::from(unit),
            file.role().to_owned(),
            file.kind.writes_tape(),
        );
        let chosen = match (is_output, file.reel) {
            (_, ReelState::Asked) if self.mounted(unit).is_some() => {
                self.mounted(unit).map(str::to_owned)
            }
            (true, ReelState::Full) => self.next_reel(&role),
            (true, _) => self.choose_output(unit, &role, job),
            (false, _) => self.choose_input(unit, &role, Some(job)),
        };
        let is_mounted = chosen.is_some() && self.mounted(unit) == chosen.as_deref();
        let file = &mut self.mix.members[index].files[number];
        file.reel = if is_mounted {
            ReelState::Mounted
        } else {
            ReelState::Asked
        };
        if !is_mounted {
            self.unload(unit);
            return Some(want_reel(unit, &role, chosen, is_output));
        }
        self.end_reel(unit, false);
        if is_output {
            self.label(unit, &role, Some(job));
        }
        None
    }

    fn perform(
        &mut self,
        index: usize,
        number: usize,
        mut word: [u8; WORD],
    ) -> Result<Outcome, Refusal> {
        let file = &self.mix.members[index].files[number];
        if file.code.ends_with('+') {
            word[1] |= A_BIT;
        }
        match (file.kind, file.open_on) {
            (Kind::BackUp, Some(Unit::Tape(unit))) => {
                self.write_back_up(index, number, unit.into(), word)
            }
            (Kind::Disk, _) => self.transfer_disk(word),
            // The Executive keeps its own calls from a program that lacks its end-of-file card.
            (_, Some(Unit::Reader(1))) if self.peek_card(0).is_some_and(|card| card.is_call()) => {
                Ok(Outcome::End)
            }
            (_, Some(Unit::Printer(unit))) => {
                word[1] = word[1] & !B_BIT | if unit == 2 { B_BIT } else { 0 };
                self.order(word)
            }
            (_, Some(Unit::Tape(unit))) => {
                word[2] = unit;
                let operation = Instruction::new(word).operation();
                self.mix.members[index].files[number].is_writing =
                    operation == Some(Operation::WriteTape);
                self.transfer_tape(unit.into(), word)
            }
            _ => {
                word[2] = file.unit_digit().unwrap_or(0);
                self.order(word)
            }
        }
    }

    fn order(&mut self, word: [u8; WORD]) -> Result<Outcome, Refusal> {
        let machine = &mut self.machine;
        let completion =
            machine
                .units
                .perform(Instruction::new(word), &mut machine.memory, machine.now)?;
        Ok(match completion.exit {
            Exit::Next => Outcome::Done,
            Exit::B => Outcome::End,
            Exit::A | Exit::C => Outcome::Error,
        })
    }

    fn transfer_tape(&mut self, unit: usize, word: [u8; WORD]) -> Result<Outcome, Refusal> {
        let position = self.drive(unit).position();
        for _ in 1..TAPE_TRIES {
            let outcome = self.order(word)?;
            if outcome != Outcome::Error || self.drive(unit).position() == position {
                return Ok(outcome);
            }
            self.say(&abort!(TRANSFER_ERROR, text(&word[..3])));
            let now = self.now();
            _ = self.drive_mut(unit).read_backward(now);
        }
        self.order(word)
    }

    /// The instruction's A field points at the file's next and last disk addresses.
    fn transfer_disk(&mut self, word: [u8; WORD]) -> Result<Outcome, Refusal> {
        let instruction = Instruction::new(word);
        let slot = instruction.address(Field::A).position();
        let limits = self.fetch(slot, 14);
        let (next, last) = (number(&limits[..7]), number(&limits[7..]));
        let (next, last) = next.zip(last).ok_or(Refusal::Invalid)?;
        let segments = match instruction.number() {
            0 => MOST_SEGMENTS as u64,
            count => u64::from(count),
        };
        if next + segments > last + 1 {
            return Ok(Outcome::End);
        }
        let outcome = self.order(word)?;
        self.store_from(slot, &codes(&disk_address(next + segments)));
        Ok(outcome)
    }

    /// A back-up record is the print order and the line.
    fn write_back_up(
        &mut self,
        index: usize,
        number: usize,
        unit: usize,
        word: [u8; WORD],
    ) -> Result<Outcome, Refusal> {
        let (instruction, now) = (Instruction::new(word), self.now());
        let width = if instruction.m() & A_BIT == 0 {
            NARROW_LINE
        } else {
            PRINT_POSITIONS
        };
        let prints = text(&word[..1]) == "A";
        let line = match prints {
            true => self
                .machine
                .memory
                .field(instruction.address(Field::A), width)?
                .to_vec(),
            false => padded(&[], width),
        };
        let record = media::block(&[&word[..3], &line].concat(), Parity::Even);
        let written = self.drive_mut(unit).write(now, record);
        written.map_err(|_| Refusal::NotReady(media::tape_unit(unit)))?;
        if prints {
            let job = self.mix.members[index].job;
            self.events.push((job, Event::Printed(vec![text(&line)])));
        }
        if self.drive(unit).at_end_of_reel() {
            self.change_reel(index, number, unit);
        }
        let Some(carriage) = &mut self.mix.members[index].files[number].carriage else {
            return Ok(Outcome::Done);
        };
        if prints {
            carriage.print(now, "");
        }
        if instruction.number() != 0 {
            carriage.skip(now, instruction.number());
            return Ok(Outcome::Done);
        }
        carriage.space(now, usize::from(instruction.m() & NUMERIC));
        Ok(if carriage.sensed(END_OF_PAGE) {
            Outcome::End
        } else {
            Outcome::Done
        })
    }

    fn change_reel(&mut self, index: usize, number: usize, unit: usize) {
        self.end_reel(unit, true);
        let file = &mut self.mix.members[index].files[number];
        file.reel = ReelState::Full;
        let message = abort!(END_OF_TAPE, file.order());
        self.say(&message);
    }

    fn go_on(&mut self, index: usize, number: usize, copy: &[u8], outcome: Outcome) {
        let file = &self.mix.members[index].files[number];
        let (unit, order) = (file.open_on.unwrap_or(Unit::Disk), file.order());
        let mut resume = target(match outcome {
            Outcome::Done => &copy[segment::RETURN..],
            Outcome::End => &copy[segment::END..],
            Outcome::Error => &copy[segment::ERROR..],
        });
        match (outcome, resume.position()) {
            (Outcome::Error, ERROR | STANDARD_ERROR) => {
                let problem = format!(
                    "a record of file {} could not be transferred on {unit}",
                    file.name
                );
                return self.abort_member(index, &abort!(ER, order), &problem);
            }
            (Outcome::End, STANDARD_END | OTHER_STANDARD_END) => {
                if !self.standard_end(index, number, copy) {
                    return;
                }
                resume = target(&copy[segment::RETURN..]);
            }
            _ => {}
        }
        self.end_turn(
            index,
            resume,
            State::Ready(self.machine.units.free_at(unit)),
        );
    }

    /// SEOF. Says whether the program goes on.
    fn standard_end(&mut self, index: usize, number: usize, copy: &[u8]) -> bool {
        let file = &self.mix.members[index].files[number];
        match (file.kind, file.open_on) {
            (Kind::Printer | Kind::BackUp, _) => {
                _ = self.perform(index, number, word_of(&codes(SKIP_TO_TOP)))
            }
            (Kind::TapeOutput, Some(Unit::Tape(unit))) => {
                self.change_reel(index, number, unit.into())
            }
            (Kind::Disk, _) => {
                let slot = Instruction::new(word_of(&copy[segment::INSTRUCTION..][..WORD]))
                    .address(Field::A);
                let next = crate::characters::number(&self.fetch(slot.position(), 7)).unwrap_or(0);
                let message = abort!(DSKLMT, disk_address(next.saturating_sub(1)));
                self.abort_member(
                    index,
                    &message,
                    "it reached the end of the disk area that its OPEN gives",
                );
                return false;
            }
            _ => {
                self.abort_member(index, "", NO_END_ADDRESS);
                return false;
            }
        }
        true
    }

    /// For a run that is cut short: prints what no PRTB has.
    pub fn print_back_up_reels(&mut self, max_pages: usize) {
        let labels = self
            .rack
            .labels
            .iter()
            .filter(|label| label.role == BACK_UP && label.is_unread);
        let reels = labels.filter_map(|label| self.reel(&label.name));
        let tapes: Vec<_> = reels.map(|reel| reel.tape.clone()).collect();
        for tape in tapes {
            self.new_page(1);
            for block in tape.blocks() {
                let Block::Record(record) = block else { break };
                if self.machine.units.pages() > max_pages {
                    return;
                }
                if let Some((order, line)) = media::characters(record).split_at_checked(3) {
                    self.print_as_ordered(order, line);
                }
            }
        }
    }
}
