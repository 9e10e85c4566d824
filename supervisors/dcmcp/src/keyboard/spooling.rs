//! Pseudo readers, printer backup and the log: LD, CD, RD, ED, RN, PB, QT and LN.

use simrun_b5500::io::Unit;

use super::{Answer, SILENCE, line, lines_or, numbers};
use crate::cards::{PSEUDO_READERS, Source};
use crate::glossary::{abort, message, verb};
use crate::log::LOG;
use crate::system::Dcmcp;

pub fn pseudo_reader(name: &str) -> Option<usize> {
    (0..PSEUDO_READERS).find(|&reader| Source::Pseudo(reader).to_string() == name)
}

impl Dcmcp {
    pub(super) fn spooling_message(&mut self, verb: &str, rest: &str) -> Answer {
        match (verb, rest) {
            (verb!(LD), "DK") => self.mcp.call_out("LDCNTRL/DISK"),
            (verb!(LD), "MT") => self.mcp.call_out("LDCNTRL/DISK; COMMON = 1"),
            (verb!(LN), "") if self.mcp.directory.get(*LOG).is_none() => {
                return line(abort!(LOG_NOT_IN_DIRECTORY, *LOG));
            }
            (verb!(LN), "") => self.mcp.call_out("LOGOUT/DISK"),
            (verb!(CD), "") => {
                let describe =
                    |number| message!(DECK_ON_DISK, number, self.mcp.first_card_of_deck(number));
                return lines_or(
                    self.mcp.decks_on_disk().map(describe),
                    message!(NO_DECKS_ON_DISK),
                );
            }
            (verb!(RD), _) => return self.remove_decks(rest),
            (verb!(ED), _) => return self.eliminate_deck(pseudo_reader(rest)?),
            (verb!(RN), _) => {
                let count = if rest.is_empty() {
                    1
                } else {
                    rest.parse().ok()?
                };
                self.mcp.pseudo.turned_on =
                    Some(Some(count).filter(|&count| count <= PSEUDO_READERS)?);
                self.mcp.changed = true;
            }
            (verb!(PB), _) => return self.print_backup_message(rest),
            (verb!(QT), _) => return self.quit_message(Unit::from_mnemonic(rest)?),
            _ => return None,
        }
        SILENCE
    }

    fn remove_decks(&mut self, list: &str) -> Answer {
        let decks = match list {
            "=" => self.mcp.decks_on_disk().collect(),
            _ => Some(numbers(list)).filter(|decks| !decks.is_empty())?,
        };
        if decks.is_empty() {
            return line(message!(NO_DECKS_ON_DISK));
        }
        let kept = decks
            .into_iter()
            .filter(|&number| !self.mcp.remove_deck(number));
        Some(
            kept.map(|number| message!(DECK_USE_NOT_DISK, number))
                .collect(),
        )
    }

    fn eliminate_deck(&mut self, reader: usize) -> Answer {
        if self.is_reader_in_use(reader) || self.mcp.pseudo.deck_in(reader).is_none() {
            return line(self.pseudo_reader_state(reader));
        }
        self.empty_reader(reader);
        SILENCE
    }

    pub(super) fn pseudo_reader_state(&self, reader: usize) -> String {
        let name = Source::Pseudo(reader);
        match self.mcp.pseudo.deck_in(reader) {
            None => message!(READER_NOT_READY, name),
            Some(number) if self.is_reader_in_use(reader) => {
                message!(IN_USE_DECK, name, number)
            }
            Some(number) => message!(LABELED_DECK, name, number),
        }
    }

    fn print_backup_message(&mut self, rest: &str) -> Answer {
        let refusal = match Unit::from_mnemonic(rest) {
            Some(unit) if self.is_in_use(unit) => return self.unit_message(verb!(OL), rest),
            Some(Unit::Tape(unit)) => {
                (!self.mcp.print_from_tape(unit)).then(|| message!(NOT_PRINTER_BACKUP_TAPE).into())
            }
            _ => {
                let serial = rest.parse().ok()?;
                (!self.mcp.print_from_disk(serial)).then(|| message!(NULL_PB, serial))
            }
        };
        Some(refusal.into_iter().collect())
    }

    pub(super) fn quit_message(&mut self, unit: Unit) -> Answer {
        let is_printing = self.mcp.spool.is_printing_with(unit);
        line(
            match is_printing.then(|| self.mcp.quit_printing()).flatten() {
                Some(file) => message!(QTED, Unit::LPA, file),
                None => message!(NULL_QT, unit),
            },
        )
    }
}
