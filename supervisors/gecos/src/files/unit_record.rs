//! Commands to the readers, punches, printer and typewriter.

use simrun_ge635::channel::Major;
use simrun_ge635::character::{self, IGNORE};
use simrun_ge635::units::{self, ESCAPE, PRINT_POSITIONS};
use simrun_peripherals::{Feed, Time};

use super::Unit;
use super::device::{Command, Mode, Order, Outcome};
use crate::input;
use crate::reason::{Failure, abort};
use crate::site::Site;
use crate::sysout::LAST_LINE;

const VALIDITY_CHECK: u8 = 0o02;
const TOP_OF_PAGE: u8 = 0o40;
const CARRIAGE_RETURN: u8 = 0o01;
const LONGEST_MESSAGE: usize = 1_920;
/// What the punch's hopper holds.
const MOST_CARDS: usize = 100_000;

impl Site {
    pub fn perform_on_unit(&mut self, unit: Unit, order: Order) -> Result<Outcome, Failure> {
        let Order { start, words, .. } = order;
        Ok(match (unit, order.command) {
            (_, Command::Sense) => Outcome::at_once(Major::Ready, 0, start),
            (Unit::Reader, Command::Read(mode)) => self.read_card(start, mode),
            (Unit::Punch, Command::Write(_)) if self.punch.cards().len() >= MOST_CARDS => {
                return Err(
                    abort::IRRECOVERABLE.because("the punch has used all of its 100,000 cards")
                );
            }
            (Unit::Punch, Command::Write(mode)) => {
                let card = match mode {
                    Mode::Binary => character::binary_card(words),
                    Mode::Edited => character::decimal_card(&character::words(
                        &units::edit(&character::unpack(words)).0,
                    )),
                    _ => character::decimal_card(words),
                };
                Outcome::ready(self.punch.punch(start, card))
            }
            (Unit::Printer, Command::Write(mode)) => {
                self.print_line(start, mode, &character::unpack(words))
            }
            (Unit::RollReader, Command::Read(_)) => self.perforated.read(start),
            (Unit::RollPunch, Command::Write(_)) => self.perforated.write(start, words),
            (Unit::Typewriter, Command::Write(_)) => {
                let lines = typed_lines(&character::unpack(words));
                lines.iter().for_each(|line| self.type_out(line));
                Outcome::ready(self.console.free_at().max(start))
            }
            _ => {
                return Err(
                    abort::DEVICE_COMMAND.because(format!("{} cannot do that", unit.name()))
                );
            }
        })
    }

    fn read_card(&mut self, start: Time, mode: Mode) -> Outcome {
        // At an empty hopper the operator would put in the forgotten ***EOF card.
        let (feed, done) = self.reader.read(start).unwrap_or((Feed::EndOfFile, start));
        let Some(card) = feed.card().filter(|_| !input::is_end_of_file(&feed)) else {
            return Outcome::new(Major::EndOfFile, 0, done);
        };
        if mode == Mode::Binary || (mode == Mode::Mixed && character::is_binary(card)) {
            return Outcome::read(character::binary_words(card), done);
        }
        let mut outcome = Outcome::read(character::decimal_words(card), done);
        if card
            .columns
            .iter()
            .any(|&holes| character::from_holes(holes).is_none())
        {
            (outcome.major, outcome.substatus) = (Major::DataAlert, VALIDITY_CHECK);
        }
        outcome
    }

    fn print_line(&mut self, start: Time, mode: Mode, codes: &[u8]) -> Outcome {
        let done = if mode == Mode::Edited {
            units::print_edited(&mut self.printer, start, codes)
        } else {
            let text: String = codes
                .iter()
                .take(PRINT_POSITIONS)
                .map(|&code| character::glyph(code))
                .collect();
            let printed = self.printer.print(start, &text);
            self.printer.space(printed, 1)
        };
        if self.printer.line() > LAST_LINE {
            return Outcome::new(Major::DataAlert, TOP_OF_PAGE, self.printer.skip(done, 1));
        }
        Outcome::ready(done)
    }
}

/// An escape and a 1 return the carriage, and two escapes quote the next character.
fn typed_lines(codes: &[u8]) -> Vec<String> {
    let mut text = String::new();
    let mut codes = codes.iter().copied().take(LONGEST_MESSAGE);
    while let Some(code) = codes.next() {
        match code {
            IGNORE => {}
            ESCAPE => match codes.next() {
                Some(ESCAPE) => text.extend(codes.next().map(character::glyph)),
                Some(CARRIAGE_RETURN) => text.push('\n'),
                _ => {}
            },
            _ => text.push(character::glyph(code)),
        }
    }
    text.trim_matches('\n')
        .split('\n')
        .map(str::to_owned)
        .collect()
}
