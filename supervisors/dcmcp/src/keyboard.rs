//! The operator's keyboard messages (Handbook, "Keyboard Input Messages").

use simrun_b5500::io::Unit;
use simrun_supervisor::Date;

use crate::files::{TapeStatus, labels};
use crate::job::{Failure, Reply, Want};
use crate::library::Pattern;
use crate::name::{FileId, Name};
use crate::schedule::core_estimate;
use crate::system::{Dcmcp, VERSION};

/// `None` for a message that is not understood, or does not apply.
type Understood = Option<()>;

fn numbers(text: &str) -> Vec<u64> {
    text.split(|c: char| !c.is_ascii_digit())
        .filter_map(|number| number.parse().ok())
        .collect()
}

impl Dcmcp {
    pub fn keyboard_message(&mut self, line: &str) {
        let line = line.trim().to_uppercase();
        let verb_on = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let index = line[..line.len() - verb_on.len()].parse().ok();
        let verb_on = verb_on.trim_start();
        let parts = match verb_on.strip_prefix('?') {
            Some(rest) => Some(("CC", rest)),
            None => verb_on.split_at_checked(2),
        };
        let understood = parts.and_then(|(verb, rest)| match index {
            Some(index) => self.job_message(index, verb, rest),
            None => self.system_message(verb, rest.trim()),
        });
        if understood.is_none() {
            self.mcp.say(format!("INV KBD {line}"));
            self.ask_for_date_or_time();
        }
    }

    pub fn ask_for_date_or_time(&mut self) {
        if self.needs_date || self.needs_time {
            self.mcp.say(if self.needs_date {
                "#DT PLEASE"
            } else {
                "#TR PLEASE"
            });
        }
    }

    fn job_message(&mut self, index: usize, verb: &str, rest: &str) -> Understood {
        let place = self.mix.iter().position(|slot| slot.job.mix == index)?;
        let job = &mut self.mix[place].job;
        let (want, specifier) = (job.waits_for().cloned(), job.specifier());
        let reply = match (verb, &want) {
            ("DS", _) => {
                self.operator_discontinues(place);
                return Some(());
            }
            ("ST", _) => {
                job.stopped = true;
                self.mcp.say(format!("#OPRTR ST-ED {specifier}"));
                return Some(());
            }
            ("TI", _) => {
                let seconds = job.processor_time.as_micros() / 1_000_000;
                let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
                self.mcp.say(format!(
                    "TIME FOR {specifier} IS {hours} {minutes} {}",
                    seconds % 60
                ));
                return Some(());
            }
            ("WY", Some(want)) => {
                let message = want.message(job)?;
                self.mcp.say(want.replies());
                self.mcp.say(message);
                return Some(());
            }
            ("OK" | "FM", Some(Want::Forms(_))) => Some(Reply::FormsMounted),
            ("OK", _) => {
                job.stopped = false;
                None
            }
            ("AX", Some(Want::Answer)) => Some(Reply::Text(rest.to_owned())),
            ("RM", Some(Want::Duplicate(_))) => Some(Reply::Replace),
            ("OU", Some(Want::Printer(_))) if rest.trim() == "DK" => Some(Reply::Backup),
            ("IL" | "UL", Some(Want::Input(..))) => {
                let unit = Unit::from_mnemonic(rest.trim())?;
                if let Unit::Tape(tape) = unit {
                    self.ready_tape(tape);
                }
                let labelled = verb == "IL";
                Some(Reply::Use { unit, labelled })
            }
            _ => return None,
        };
        let job = &mut self.mix[place].job;
        // An answer that does not help brings the message again, but for a plain OK.
        job.want
            .take_if(|want| *want != Want::Memory && reply.is_some());
        (job.reply, job.waiting) = (reply, false);
        Some(())
    }

    fn operator_discontinues(&mut self, place: usize) {
        let why = match self.mix[place].job.waits_for() {
            Some(Want::Memory) => {
                "the operator ended the job, which needs more core than there is; its stack, SAVE \
                 arrays, row descriptors and file buffers cannot be overlaid"
            }
            _ => "the operator ended the job",
        };
        self.discontinue(place, Failure::new("OPRTR DS-ED", why));
    }

    fn system_message(&mut self, verb: &str, rest: &str) -> Understood {
        let (now, calendar) = (self.now(), self.mcp.calendar);
        let answers = match verb {
            "CC" => {
                self.keyboard.accept_text(&mut self.mcp, rest);
                let requests = self.keyboard.take_requests();
                self.obey(requests);
                vec![]
            }
            "DS" => {
                let (prefix, name) = rest.split_once('/')?;
                let [prefix, name] = [prefix, name].map(|name| name.trim().trim_matches('"'));
                let place = self
                    .mix
                    .iter()
                    .position(|slot| slot.job.name() == FileId::new(prefix, name))?;
                self.operator_discontinues(place);
                vec![]
            }
            "DT" | "TR" => return self.set_calendar(verb, &numbers(rest)),
            "WD" => vec![format!(
                "DATE IS {}DAY, {}",
                calendar.weekday(),
                calendar.short_date()
            )],
            "WT" => vec![format!("TIME IS {}", calendar.military(now))],
            "WM" => vec![format!("MCP {VERSION}")],
            "MX" => or_null(self.mix.iter().map(|slot| slot.job.ranked()), "MIX"),
            "TS" => {
                let entries = self.schedule.iter().zip(0..).map(|(sheet, index)| {
                    let waited =
                        (now - self.mcp.journal.job(sheet.job).started).as_micros() / 1_000_000;
                    let (priority, needs) = (sheet.settings.priority(), core_estimate(sheet));
                    format!(
                        "{priority}:{}={index:2} IN FOR {waited} SEC, NEEDS {needs}",
                        sheet.program
                    )
                });
                or_null(entries, "SCHEDULE")
            }
            "PD" => {
                let (prefix, name) = rest.split_once('/').unwrap_or((rest, "="));
                let [prefix, name] = [prefix, name].map(|name| {
                    Some(name.trim())
                        .filter(|name| !["", "="].contains(name))
                        .map(Name::new)
                });
                let pattern = Pattern { prefix, name };
                let found = self.mcp.directory.ids().filter(|&id| pattern.matches(id));
                or_null(found.map(|id| id.to_string()), &format!("PD {pattern}"))
            }
            "SO" | "RO" | "TO" => self.option_message(verb, rest)?,
            "OL" | "RY" | "PG" => vec![self.unit_message(verb, Unit::from_mnemonic(rest)?)?],
            _ => return None,
        };
        for answer in answers {
            self.mcp.say(answer);
        }
        Some(())
    }

    fn set_calendar(&mut self, verb: &str, numbers: &[u64]) -> Understood {
        match (verb, numbers) {
            ("DT", &[month @ ..=12, day @ ..=31, year @ ..=99]) => {
                let century = self.mcp.calendar.date.year / 100 * 100;
                let date = Date {
                    year: century + year as u16,
                    month: month as u8,
                    day: day as u8,
                };
                self.mcp.calendar.date = Some(date).filter(|date| date.exists())?;
                self.needs_date = false;
            }
            ("TR", &[time]) if time / 100 < 24 && time % 100 < 60 => {
                self.mcp
                    .calendar
                    .set_time(self.now(), time / 100, time % 100);
                self.needs_time = false;
            }
            _ => return None,
        }
        self.ask_for_date_or_time();
        Some(())
    }

    fn option_message(&mut self, verb: &str, rest: &str) -> Option<Vec<String>> {
        let named = rest.split_whitespace().next_back();
        let options = self.mcp.options.all().into_iter();
        let chosen = options.filter(|(bit, name, _)| match named {
            Some(named) => named == *name || named == bit.to_string(),
            None => verb == "TO",
        });
        let answers = chosen.map(|(bit, name, is_set)| {
            *is_set = if verb == "TO" { *is_set } else { verb == "SO" };
            format!("{bit} {name} {}", if *is_set { "SET" } else { "RESET" })
        });
        Some(answers.collect::<Vec<_>>()).filter(|answers| !answers.is_empty())
    }

    fn ready_tape(&mut self, tape: u8) {
        let state = self.mcp.tape_unit(tape);
        if state.status == TapeStatus::Locked {
            state.status = TapeStatus::Free;
        }
    }

    fn unit_message(&mut self, verb: &str, unit: Unit) -> Option<String> {
        self.mcp.changed = true;
        let state = match unit {
            Unit::Tape(tape) => self.tape_message(verb, tape),
            Unit::CRA if verb != "PG" => {
                let deck = self
                    .mcp
                    .decks
                    .unopened()
                    .next()
                    .map(|(id, deck)| (id, deck.label.id));
                match deck {
                    Some((deck, _)) if verb == "RY" => {
                        let (now, reader) = (self.now(), &mut self.mcp.machine.units.readers[0]);
                        self.mcp.decks.discard(reader, deck, now);
                        "READY".into()
                    }
                    Some((_, id)) => format!("LABELED {id}"),
                    None if self.mcp.decks.block_reader() => "IN USE".into(),
                    None => "NOT READY".into(),
                }
            }
            _ => return None,
        };
        Some(format!("{unit} {state}"))
    }

    fn tape_message(&mut self, verb: &str, tape: u8) -> String {
        if let TapeStatus::Open | TapeStatus::Held(_) = self.mcp.tape_unit(tape).status {
            return "IN USE".into();
        }
        if verb == "RY" {
            self.ready_tape(tape);
        }
        let purged = verb == "PG" && self.mcp.purge(tape);
        let is_locked = self.mcp.tape_unit(tape).status == TapeStatus::Locked;
        let Some(reel) = self.mcp.reel(tape) else {
            return "NOT READY".into();
        };
        match labels(&reel.tape).next() {
            _ if purged => "PG-ED".into(),
            _ if verb == "PG" => "WRITE LOCK".into(),
            _ if is_locked => "RW/L".into(),
            Some((label, _)) => format!("LABELED {}", label.id),
            None if reel.ring && reel.tape.blocks().is_empty() => "SCRATCH".into(),
            None => "UNLABELED".into(),
        }
    }
}

fn or_null(lines: impl Iterator<Item = String>, what: &str) -> Vec<String> {
    let lines: Vec<_> = lines.collect();
    if lines.is_empty() {
        vec![format!("NULL {what}")]
    } else {
        lines
    }
}
