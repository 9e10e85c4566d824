//! Takes a call from the reader, the SPO or a program, checks it, and sees it to its end.

use simrun_peripherals::{COLUMNS, Feed};
use simrun_supervisor::Status;

use super::boot::{self, Version};
use crate::characters::{BLANK, GROUP_MARK};
use crate::functions::{self, AUTOMATIC, Entry, Place, Versions};
use crate::glossary::{abort, message};
use crate::image::{CALL_LENGTH, Image};
use crate::library::disk::{Directory, SEGMENTS_PER_BLOCK};
use crate::low_core;
use crate::site::{Site, card_image};
use crate::task::{Function, Stop};

/// These go back to the mix without an end-of-job message (figures 2-3 to 2-6).
const MIX_FUNCTIONS: [&str; 4] = ["MXTB", "IOTB", "AXCE", "DISC"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Reader,
    Spo,
    Program,
    /// A ZIP or the tank, which need no further announcing.
    Executive,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub image: Image,
    pub source: Source,
}

impl Call {
    /// A group mark ends a call, unless it is CLDK's character or among a program's parameters.
    pub fn new(mut image: Image, source: Source) -> Self {
        let first_data_column = match image.name().as_str() {
            "CLDK" => 25,
            "PADD" | "AXCE" | "LALG" => 13,
            _ => COLUMNS + 1,
        };
        let end = image.codes().iter().position(|&code| code == GROUP_MARK);
        if let Some(end) = end.filter(|&end| end + 1 < first_data_column) {
            image.set(end + 1, &[BLANK; COLUMNS][end..]);
        }
        Self { image, source }
    }

    pub fn job_name(&self) -> String {
        match self.image.name().as_str() {
            "PADD" => self.image.ident(),
            name => name.trim().to_owned(),
        }
    }
}

/// Whether the first card that is not blank is a call or a loader card.
pub fn recognises(cards: &[Feed]) -> bool {
    let mut images = cards.iter().filter_map(Feed::card).map(card_image);
    let first = images.find(|image| !image.is_blank());
    first.is_some_and(|image| {
        let is_named = image
            .name()
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric());
        image.is_control() && is_named || boot::is_loader_card(&image)
    })
}

impl Site {
    /// Whether the Executive has the processor, and so can look for a call.
    pub fn is_polling(&self) -> bool {
        match &self.serial {
            Some(serial) => serial.is_polling || serial.stall.is_some(),
            None => self.mix.running.is_none(),
        }
    }

    /// A ready terminal waits while another's overlay is at work.
    pub fn poll_terminals(&mut self) -> Option<(u8, &'static str)> {
        let is_free = self.suspended.is_empty()
            && self
                .serial
                .as_ref()
                .is_none_or(|serial| !serial.serves_terminal);
        let is_polled = self.version == Version::Disk && self.disk_system.polls_terminals;
        self.terminals.pop_front_if(|_| is_polled && is_free)
    }

    /// The next card, if it is a call that the operator would let in now.
    pub fn poll_reader(&mut self) -> Option<Image> {
        let is_assigned = self
            .mix
            .members
            .iter()
            .any(|member| member.reserved[0] != BLANK);
        if is_assigned || !self.suspended.is_empty() {
            return None;
        }
        let cards_left = self.machine.units.readers[0].waiting().len();
        let is_in_mix = self.serial.is_none() && !self.mix.members.is_empty();
        if is_in_mix && self.mix.held_card == Some(cards_left) {
            return None;
        }
        let card = self.peek_card(0)?;
        let is_due = card.is_call()
            && match &mut self.serial {
                Some(serial) => std::mem::take(&mut serial.is_polling),
                None => !is_in_mix || self.goes_with_mix(&card),
            };
        self.mix.held_card = (!is_due).then_some(cards_left);
        self.read_card_if(|_| is_due)
    }

    /// Any other call is held back until the mix is done, so that a deck reads from top to bottom.
    fn goes_with_mix(&self, card: &Image) -> bool {
        match card.name().as_str() {
            "MXTB" | "IOTB" | "DISC" => true,
            "AXCE" => self.mix.accepting(&card.ident()).is_some(),
            "PADD" => self.is_relocatable(&card.ident()),
            _ => false,
        }
    }

    /// What the operator knows without troubling the machine.
    fn is_relocatable(&self, ident: &str) -> bool {
        if self.version == Version::Tape {
            return self
                .mix
                .relocatable_on_tape
                .iter()
                .any(|name| name == ident);
        }
        let directory = Directory::current(&mut self.clone());
        directory
            .find(ident)
            .is_some_and(|index| directory.entries[index].is_relocatable())
    }

    /// The call that a program has left at `356`.
    pub fn programmatic_call(&self) -> Call {
        let image = Image::new(&self.core()[low_core::CALL_AREA], None);
        Call::new(image, Source::Program)
    }
}

impl Function<'_> {
    /// Fails only in order to be run again.
    pub fn serve(&mut self) -> Result<(), Stop> {
        if self.source == Source::Program {
            self.say(self.call.text().split('←').next().unwrap_or_default());
        }
        if self.source == Source::Spo {
            self.site.store(low_core::INTERRUPT_SWITCH, "1");
        }
        let was_busy = self.site.is_busy();
        let outcome = self.dispatch();
        self.site.store(low_core::INTERRUPT_SWITCH, "");
        let is_ended = self.settle(outcome)?;
        let name = self.call.name();
        let is_silent = name == "PADD" || was_busy && MIX_FUNCTIONS.contains(&name.as_str());
        if is_ended && !is_silent && !self.has_handed_over {
            self.say(&message!(END_OF_JOB, name));
        }
        if let Some(product) = functions::product(&name).filter(|_| self.failure.is_some()) {
            self.site.rack.spoiled.push(product);
        }
        self.close_job();
        Ok(())
    }

    /// Reports a stop, and says whether the function came to its own end.
    pub fn settle(&mut self, outcome: Result<(), Stop>) -> Result<bool, Stop> {
        match outcome {
            Ok(()) => return Ok(true),
            Err(Stop::Refused(message, mut diagnostic)) => {
                if diagnostic.text.is_none() && !self.call.is_blank() {
                    *diagnostic = diagnostic.on_card(self.call.origin.clone(), self.call.text());
                }
                self.say(&message);
                self.diagnose(*diagnostic);
                self.fail(Status::Rejected, &message);
            }
            Err(Stop::Cleared) => {
                self.say(abort!(DIS_NAMED, self.call.name()).trim_end_matches([' ', '-']));
                self.fail(Status::Aborted, abort!(DIS));
            }
            Err(pause) => return Err(pause),
        }
        Ok(false)
    }

    pub fn close_job(&mut self) {
        match self.failure.take() {
            Some((status, reason)) => self.site.end_job(self.job, status, Some(&reason)),
            None if self.has_handed_over => {}
            None => self.site.end_job(self.job, Status::Ok, None),
        }
        self.site.publish();
    }

    fn dispatch(&mut self) -> Result<(), Stop> {
        let Some(entry) = self.check_call()? else {
            return self.call_added_function();
        };
        self.site
            .store_from(low_core::CALL_AREA.start, self.call.columns(1, CALL_LENGTH));
        let must_save = entry.place == Place::Programs && self.site.is_busy();
        let saved = match must_save && self.site.is_save_area_free() {
            true => Some(self.roll_out()?),
            false => None,
        };

        let outcome = (entry.run)(self);
        if let Some(saved) = saved.filter(|_| !outcome.as_ref().is_err_and(Stop::is_pause)) {
            self.roll_in(&saved)?;
        }
        outcome
    }

    /// `None` for a function that ADDR has added.
    fn check_call(&mut self) -> Result<Option<&'static Entry>, Stop> {
        let (name, version) = (self.call.name(), self.site.version);
        let address = self
            .site
            .disk_system
            .address_of(&name)
            .filter(|_| version == Version::Disk);
        let problem = match (functions::find(&name), version) {
            _ if !self.call.is_control() => "a call starts with three tape marks, ≥≥≥".to_owned(),
            _ if AUTOMATIC.contains(&name.as_str()) => format!("only the Executive calls {name}"),
            (None, _) if address.is_some() => return Ok(None),
            (None, _) if name == "EOF " => {
                "the end-of-file card has a blank in column 4".to_owned()
            }
            (None, _) => format!("MCP II has no function {}", name.trim()),
            (Some(entry), Version::Disk) if entry.versions == Versions::Tape => {
                format!("{name} belongs to the tape version; ≥≥≥STTF switches to it")
            }
            (Some(entry), Version::Tape) if entry.versions == Versions::Disk => {
                format!("{name} belongs to the disk version; ≥≥≥STDJ0007500 switches to it")
            }
            (Some(_), Version::Disk) if address.is_none() => {
                format!("{name} was left out when this disk system was loaded")
            }
            (Some(entry), _) => {
                if let Some(address) = address {
                    self.site.read_disk(address, SEGMENTS_PER_BLOCK)?;
                }
                return Ok(Some(entry));
            }
        };
        Err(Stop::refused(
            abort!(INVALID_CALL),
            self.call.error(4, 4, problem),
        ))
    }
}
