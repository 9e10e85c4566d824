//! UTILITY: copies, compares, skips and dumps files as the cards on U* direct.

mod directive;

use simrun_ge635::units::Slew;
use simrun_ge635::{Word, character};

use self::directive::{Action, Count, error};
use super::Then;
use crate::activity::Slave;
use crate::catalog::Permits;
use crate::control::ControlCard;
use crate::files::device::{self, Command};
use crate::files::record::{Item, report};
use crate::files::{FileCode, Medium};
use crate::reason::{Failure, abort};
use crate::termination::dump::octal;

const LINE_WORDS: usize = 6;
/// So many ends of file in a row are taken for the end of all that is recorded.
const MOST_EMPTY_FILES: u32 = 64;

/// Where a random file is being read: the next sector, and the words in a record.
struct Random {
    code: FileCode,
    sector: usize,
    words: usize,
}

struct Utility<'a, 'b> {
    slave: &'a mut Slave<'b>,
    random: Vec<Random>,
}

pub fn run(slave: &mut Slave) -> Result<Then, Failure> {
    let mut cards = std::mem::take(&mut slave.activity.plan.directives);
    if slave.activity.has_file(FileCode::DIRECTIVES) {
        for card in slave
            .read_cards(FileCode::DIRECTIVES)?
            .iter()
            .filter_map(ControlCard::read)
        {
            match cards.last_mut().filter(|_| card.name == "ETC") {
                Some(continued) => continued.operand += &card.operand,
                None => cards.push(card),
            }
        }
    }
    let mut utility = Utility {
        slave,
        random: Vec::new(),
    };
    for card in &cards {
        utility.obey(card).map_err(|failure| card.blame(failure))?;
    }
    Ok(Then::End)
}

impl Utility<'_, '_> {
    fn print(&mut self, text: &str) -> Result<(), Failure> {
        self.slave.print(report::LISTING, text, Slew::Lines(1))
    }

    fn obey(&mut self, card: &ControlCard) -> Result<(), Failure> {
        self.print(&format!("$      {:8}{}", card.name, card.operand))?;
        match &*card.name {
            "FFILE" => self.describe(card),
            "FUTIL" => self.perform_all(card),
            _ => Err(error("UTILITY takes $ FUTIL and $ FFILE cards")),
        }
    }

    fn describe(&mut self, card: &ControlCard) -> Result<(), Failure> {
        let (code, form) = directive::read_form(card)?;
        let file = self.slave.activity.file(code)?;
        file.cursor.physical = form.physical;
        if let Some(words) = form.random {
            let mass = file
                .mass()
                .ok_or_else(|| error("RANDOM is for a file on disc or drum"))?;
            let words = if words == 0 {
                mass.store.sector_words()
            } else {
                words
            };
            self.random.insert(
                0,
                Random {
                    code,
                    sector: 0,
                    words,
                },
            );
        }
        Ok(())
    }

    fn perform_all(&mut self, card: &ControlCard) -> Result<(), Failure> {
        let (files, actions) = directive::read_actions(card)?;
        actions
            .iter()
            .try_for_each(|&action| self.perform(action))?;
        let mut closing = files
            .into_iter()
            .filter(|&code| !actions.contains(&Action::Hold(code)));
        closing.try_for_each(|code| self.slave.close(code))
    }

    fn perform(&mut self, action: Action) -> Result<(), Failure> {
        match action {
            Action::Copy(from, to, _)
                if self.slave.activity.find_file(from) == self.slave.activity.find_file(to) =>
            {
                Err(error("a file cannot be copied onto itself"))
            }
            Action::Copy(from, to, count) => {
                self.pass(from, count, "COPIED", |utility, _, item| {
                    utility.write(to, item)
                })
            }
            Action::Compare(one, other, count) => {
                self.pass(one, count, "COMPARED", |utility, number, item| {
                    match contents(&utility.read(other)?) == contents(item) {
                        true => Ok(()),
                        false => Err(abort::COMPARISON
                            .because(format!("files {one} and {other} differ at record {number}"))),
                    }
                })
            }
            Action::Skip(code, count) => self.pass(code, count, "SKIPPED", |_, _, _| Ok(())),
            Action::Dump(code, count) => {
                self.pass(code, count, "DUMPED", |utility, number, item| {
                    utility.dump(code, number, item)
                })
            }
            Action::Rewind(code) => {
                self.random
                    .iter_mut()
                    .filter(|file| file.code == code)
                    .for_each(|file| file.sector = 0);
                self.slave.rewind(code)
            }
            Action::Hold(code) => self.slave.activity.file(code).map(drop),
        }
    }

    /// Reads so many files and records, and hands on each record and end of file with its number.
    fn pass(
        &mut self,
        code: FileCode,
        count: Count,
        verb: &str,
        mut take: impl FnMut(&mut Self, u32, &Item) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (mut files, mut records, mut in_this_file, mut empty_files) = (0, 0, 0, 0);
        while (files < count.files || in_this_file < count.records)
            && empty_files < MOST_EMPTY_FILES
        {
            let item = self.read(code)?;
            take(self, in_this_file + 1, &item)?;
            if item != Item::EndOfFile {
                (records, in_this_file, empty_files) = (records + 1, in_this_file + 1, 0);
                continue;
            }
            (files, in_this_file, empty_files) = (files + 1, 0, empty_files + 1);
            if files > count.files {
                break;
            }
        }
        self.print(&format!("{verb} {code}: {files} FILES, {records} RECORDS"))
    }

    fn read(&mut self, code: FileCode) -> Result<Item, Failure> {
        let Some(random) = self.random.iter_mut().find(|file| file.code == code) else {
            return self.slave.get(code);
        };
        let sector_words = self.slave.readable_sector_words(code)?;
        let outcome =
            self.slave
                .command(code, Command::ReadAt(random.sector, random.words), &[])?;
        random.sector += random.words.div_ceil(sector_words);
        Ok(if outcome.words.is_empty() {
            Item::EndOfFile
        } else {
            Item::Foreign(outcome.words)
        })
    }

    fn write(&mut self, code: FileCode, item: &Item) -> Result<(), Failure> {
        match item {
            Item::Record(record) => self.slave.put(code, record),
            Item::Foreign(words) => self.slave.put_foreign(code, words),
            Item::EndOfFile => self.slave.end_file(code),
        }
    }

    fn dump(&mut self, code: FileCode, number: u32, item: &Item) -> Result<(), Failure> {
        let Some(words) = contents(item) else {
            return self.print(&format!("{code} END OF FILE"));
        };
        let codes = match item {
            Item::Record(record) => {
                format!("  MEDIA {}  REPORT {:02o}", record.media, record.report)
            }
            _ => String::new(),
        };
        self.print(&format!(
            "{code} RECORD {number}  {} WORDS{codes}",
            words.len()
        ))?;
        let mut previous = None;
        for (index, line) in words.chunks(LINE_WORDS).enumerate() {
            if previous.replace(line) != Some(line) {
                self.print(&format!(
                    "  {:5}  {:77}  {}",
                    index * LINE_WORDS + 1,
                    octal(line),
                    character::text(line)
                ))?;
            }
        }
        Ok(())
    }
}

impl Slave<'_> {
    fn readable_sector_words(&mut self, code: FileCode) -> Result<usize, Failure> {
        match &self.activity.file(code)?.medium {
            Medium::Mass(mass) if mass.permits(Permits::READ) => Ok(mass.store.sector_words()),
            _ => Err(device::unreadable()),
        }
    }
}

fn contents(item: &Item) -> Option<&[Word]> {
    match item {
        Item::Record(record) => Some(&record.words),
        Item::Foreign(words) => Some(words),
        Item::EndOfFile => None,
    }
}
