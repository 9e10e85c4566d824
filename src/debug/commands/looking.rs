//! The commands that show registers, storage, panels and the record of the run.

use simrun_peripherals::ConsoleLine;
use simrun_supervisor::Status;
use simrun_supervisor::inspect::{Form, Kind, Panel};

use super::{Reply, count, first_word};
use crate::Error;
use crate::debug::Debugger;
use crate::debug::text;
use crate::debug::value::{Shape, show_register};
use crate::debug::view::{LINES_BEFORE, WINDOW};
use crate::table::table;
use crate::terminal::console_text;

/// Of words or instructions, at one time.
const MOST_LINES: u64 = 4_096;
const MOST_CALLERS: usize = 32;
const REGISTERS_ACROSS: usize = 3;
const NAMES_ACROSS: usize = 5;

pub fn show_panel(panel: Panel) -> String {
    if panel.rows.is_empty() {
        return format!("{}: nothing now", panel.title);
    }
    let heading = Vec::from_iter(panel.columns.iter().map(|name| name.to_string()));
    let heading = heading
        .iter()
        .any(|name| !name.is_empty())
        .then_some(heading);
    format!(
        "{}\n{}",
        panel.title,
        table(heading.into_iter().chain(panel.rows))
    )
}

fn line_count(text: &str, default: usize) -> Result<usize, Error> {
    match count(text, default as u64)? {
        count @ ..=MOST_LINES => Ok(count as usize),
        _ => Err(Error::new(format!(
            "at most {MOST_LINES} can be shown at a time"
        ))),
    }
}

impl Debugger {
    pub(super) fn require_program(&self) -> Result<(), Error> {
        match self.has_program() {
            true => Ok(()),
            false => Err(Error::new(
                "no program has the processor; `step` or `back` goes to one",
            )),
        }
    }

    pub(super) fn registers(&mut self, _: &str) -> Reply {
        self.require_program()?;
        let pairs = self.scene().register_pairs().into_iter();
        let cells = Vec::from_iter(pairs.flat_map(|pair| [pair.name, pair.value + " "]));
        Ok(table(cells.chunks(2 * REGISTERS_ACROSS)))
    }

    pub(super) fn print(&mut self, text: &str) -> Reply {
        let ((place, lines), scene) = (first_word(text), self.scene());
        let (lines, notation) = (line_count(lines, 1)?, scene.notation());
        if let Some(register) = scene.register(place)? {
            self.require_program()?;
            let shape = Shape {
                notation,
                width: notation.word_bits(),
                kind: Kind::Untyped,
            };
            let value = match register.form {
                Form::Word => shape.show(register.value),
                _ => show_register(&register, notation),
            };
            return Ok(format!("{}  {value}", register.name));
        }
        let mut location = scene.location(place)?;
        let mut name = location.symbol().map(|_| place.to_uppercase());
        let mut rows = Vec::new();
        while rows.len() < lines {
            let (address, word) = match location.word(&scene) {
                Err(_) if !rows.is_empty() => break,
                found => found?,
            };
            let label = || scene.label_at(address).map(str::to_owned);
            rows.push([
                notation.show_data_address(address),
                name.take().or_else(label).unwrap_or_default(),
                scene
                    .shape(&location)
                    .show(location.field_of(word, notation)),
            ]);
            location = location.next(notation);
        }
        Ok(table(rows))
    }

    pub(super) fn disassemble(&mut self, text: &str) -> Reply {
        let ((place, lines), scene) = (first_word(text), self.scene());
        let start = match place {
            "" => self
                .require_program()
                .map(|()| scene.window_start(LINES_BEFORE))?,
            _ => scene.location(place)?.word(&scene)?.0,
        };
        let start = start - start % scene.notation().instruction_unit();
        Ok(text::code(
            &self.code_lines(start, line_count(lines, WINDOW)?),
        ))
    }

    pub(super) fn backtrace(&mut self, _: &str) -> Reply {
        let scene = self.scene();
        let callers = scene.system.callers();
        let mut lines = vec![self.position()];
        let latest = callers.iter().take(MOST_CALLERS);
        lines.extend(latest.map(|&address| format!("called at {}", scene.site(address))));
        if callers.len() > MOST_CALLERS {
            lines.push(format!("and {} more", callers.len() - MOST_CALLERS));
        }
        Ok(lines.join("\n"))
    }

    pub(super) fn calls(&mut self, _: &str) -> Reply {
        let mut names = self.system().call_names();
        names.sort();
        names.dedup();
        Ok(match names.is_empty() {
            true => "A bare machine has no supervisor to call.".to_owned(),
            false => table(names.chunks(NAMES_ACROSS)),
        })
    }

    pub(super) fn jobs(&mut self, _: &str) -> Reply {
        let scene = self.scene();
        let rows = scene.system.journal().jobs().map(|(id, job)| {
            let status = match job.status {
                _ if scene.job == Some(id) => "has the processor",
                Status::Unfinished => "unfinished",
                Status::Ok => "ok",
                Status::SyntaxError => "did not translate",
                Status::Aborted => "aborted",
                Status::Rejected => "rejected",
            };
            [
                job.name.clone(),
                status.to_owned(),
                job.reason.clone().unwrap_or_default(),
            ]
        });
        Ok(or_else(table(rows), "There are no jobs."))
    }

    pub(super) fn console(&mut self, _: &str) -> Reply {
        let line = |line: &ConsoleLine| {
            format!("{:10.3}  {}", line.time.as_secs_f64(), console_text(line))
        };
        let lines = self.system().journal().console().iter().map(line);
        Ok(or_else(
            Vec::from_iter(lines).join("\n"),
            "Nothing has been typed.",
        ))
    }

    pub(super) fn view_as_json(&mut self, _: &str) -> Reply {
        serde_json::to_string(&self.view()).map_err(Error::new)
    }

    pub(super) fn printer(&mut self, _: &str) -> Reply {
        let pages = Vec::from_iter(self.system().output().paper.pages());
        Ok(or_else(
            pages.join("\n").trim_end().to_owned(),
            "Nothing has reached the printer.",
        ))
    }
}

fn or_else(text: String, if_empty: &str) -> String {
    if text.is_empty() {
        if_empty.to_owned()
    } else {
        text
    }
}
