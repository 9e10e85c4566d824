//! Where a relocatable program's macros branch into the Executive and its controller (section 8).

use std::ops::Range;

use simrun_supervisor::Status;

use super::calls::{Call, Source};
use super::controller::NO_END_ADDRESS;
use super::mix::{INSTRUCTIONS_PER_ENTRY, State, ZIP};
use super::overlay::OverlayRequest;
use crate::characters::{WORD, address, codes, target};
use crate::image::Image;
use crate::library::program::CALL_PREFIX;
use crate::low_core;
use crate::site::Site;
use crate::task::{Want, Work};

/// The constant that the ACPT macro has in front of its wait.
const ACCEPT_PROMPT: &str = "+AX: ";

impl Site {
    pub(super) fn enter_from_mix(&mut self, index: usize, entry: usize) {
        self.charge(INSTRUCTIONS_PER_ENTRY);
        match entry {
            low_core::END_OF_JOB => match self.take_discontinue_flag() {
                true => self.leave_mix(index, Status::Aborted),
                false => self.leave_mix(index, Status::Ok),
            },
            low_core::PROGRAMMATIC_CALL => self.call_from_mix(index),
            low_core::INTERRUPT => self.yield_turn(index),
            low_core::RETURN_LINK => self.resume_later(index, low_core::LINK_RETURN),
            low_core::AUTOMATIC_FUNCTION => self.call_automatic_function(index),
            low_core::EXECUTE_INPUT_OUTPUT => {
                self.transfer(index, self.core()[low_core::MESSAGE].to_vec())
            }
            low_core::LOAD_OVERLAY => self.request_overlay(index, OverlayRequest::serial(self)),
            low_core::LOAD_RELATIVE_OVERLAY => {
                self.request_overlay(index, OverlayRequest::relative(self))
            }
            low_core::ERROR | low_core::STANDARD_ERROR => {
                self.abort_member(index, "", "it took the standard error exit");
            }
            low_core::STANDARD_END | low_core::OTHER_STANDARD_END => {
                self.abort_member(index, "", NO_END_ADDRESS);
            }
            _ => {
                let entry = address(entry);
                let problem = format!("it branched to {entry}, which is no entry of the Executive");
                self.abort_member(index, "", &problem);
            }
        }
    }

    /// Ends the turn; the next begins at the address that a field of low core holds.
    fn resume_later(&mut self, index: usize, field: Range<usize>) {
        self.end_turn(index, target(&self.core()[field]), State::Ready(self.now()));
    }

    fn call_from_mix(&mut self, index: usize) {
        self.calls.push_back(self.programmatic_call());
        match self.text_at(low_core::RETURN_ADDRESS) == "END" {
            true => self.leave_mix(index, Status::Ok),
            false => self.resume_later(index, low_core::RETURN_ADDRESS),
        }
    }

    fn call_automatic_function(&mut self, index: usize) {
        match self.text_at(low_core::FUNCTION_NUMBER).as_str() {
            "08" => self.open(index),
            "09" => self.close(index),
            "15" => self.stop_run(index),
            other => {
                let problem = format!("it called automatic function {other}, not 08, 09 or 15");
                self.abort_member(index, "", &problem);
            }
        }
    }

    fn request_overlay(&mut self, index: usize, request: OverlayRequest) {
        let job = self.mix.members[index].job;
        self.agenda.push_back((job, Work::Overlay(request)));
    }

    /// M/PI and ACPT join the back of the queue; the plain linkage stores at its front.
    fn yield_turn(&mut self, index: usize) {
        let member = &self.mix.members[index];
        let last = target(&self.core()[low_core::LAST_RETURN]);
        let resume = match member.area().contains(&last.position()) {
            true => last,
            false => target(&self.core()[low_core::RETURN_ADDRESS]),
        };
        let before = self.fetch(resume.position().saturating_sub(WORD), WORD);
        let state = if before.starts_with(&codes(ACCEPT_PROMPT)) {
            let ident = &member.ident;
            let need = format!("{ident} wants an answer; --type '≥≥≥AXCE{ident:5}text' gives it");
            // The card that is held back may be the answer.
            self.mix.held_card = None;
            State::Accepting(Want {
                routine: None,
                need,
            })
        } else {
            State::Ready(self.now())
        };
        self.end_turn(index, resume, state);
    }

    fn stop_run(&mut self, index: usize) {
        let area = Image::new(&self.core()[low_core::CALL_AREA][..WORD], None);
        if area.field(1, ZIP.len()) == ZIP {
            self.store(low_core::CALL_AREA, "");
            let image = Image::of(&format!("{CALL_PREFIX}{}", area.ident()));
            self.calls.push_back(Call {
                image,
                source: Source::Executive,
            });
        }
        self.leave_mix(index, Status::Ok);
    }
}
