//! Stops and code as lines of text.

use simrun_supervisor::inspect::Address;

use super::points::Trap;
use super::scene::Scene;
use super::view::{CardView, CodeLine};
use super::{Debugger, Stop};
use crate::session::Ending;
use crate::table::table;

impl CardView {
    pub(super) fn place(&self) -> String {
        match (&self.file, self.card) {
            (Some(file), Some(card)) => format!("{file}:{card}"),
            _ => "(not from a deck)".to_owned(),
        }
    }

    pub(super) fn line(&self) -> String {
        format!("{}  {}", self.place(), self.text)
    }
}

impl Scene<'_> {
    /// An instruction's address, and its card if it has one.
    pub fn site(&self, address: Address) -> String {
        let shown = self.notation().show_address(address);
        match self.extent_at(address).and_then(|it| self.card(it.card)) {
            Some(card) => format!("{shown}  {}", CardView::from(card).line()),
            None => shown,
        }
    }
}

/// Each instruction on a line, beneath its card.
pub fn code(lines: &[CodeLine]) -> String {
    let instructions = table(lines.iter().map(|line| {
        let breakpoint = if line.breakpoint { '*' } else { ' ' };
        let current = if line.current { "=>" } else { "  " };
        [
            format!("{breakpoint}{current} {}", line.address),
            line.word.clone(),
            line.label.clone().unwrap_or_default(),
            line.text.clone(),
        ]
    }));
    let with_card = |(line, text): (&CodeLine, &str)| match &line.card {
        Some(card) => format!("{}\n{text}", card.line()),
        None => text.to_owned(),
    };
    Vec::from_iter(lines.iter().zip(instructions.lines()).map(with_card)).join("\n")
}

impl Debugger {
    /// Why the run has stopped, and where.
    pub fn describe(&self, stop: &Stop) -> String {
        let call = self
            .call_made
            .iter()
            .map(|name| format!("Made the call {name}."));
        let lines = call.chain(self.reason(stop)).chain([self.position()]);
        Vec::from_iter(lines).join("\n")
    }

    pub fn reason(&self, stop: &Stop) -> Option<String> {
        Some(match stop {
            Stop::Slice | Stop::Arrived => return None,
            Stop::Beginning => "This is the beginning of the run.".to_owned(),
            Stop::Breakpoint(number) => {
                format!("Breakpoint {number}, {}", self.points.all.get(number)?.text)
            }
            Stop::Watch { number, change } => {
                let point = self.points.all.get(number)?;
                let Trap::Watch(watch) = &point.trap else {
                    return None;
                };
                let [old, new] = [change.old, change.new].map(|bits| watch.shape.show(bits));
                let after = change
                    .after
                    .map(|it| format!("\n  after {}", self.scene().site(it)));
                let (text, after) = (&point.text, after.unwrap_or_default());
                format!("Watch {number}, {text}\n  was {old}\n  now {new}{after}")
            }
            Stop::Ended(Ending::Finished) if self.system().is_supervised() => {
                "The system has no more to do.".to_owned()
            }
            Stop::Ended(Ending::Finished) => {
                "The machine has halted; `type start` presses Start.".to_owned()
            }
            Stop::Ended(Ending::Limit(limit)) => format!("The run has reached a limit: {limit}."),
            Stop::Ended(Ending::Waiting(wants)) => {
                let line = |want: &String| {
                    format!("The system is waiting: {}", want.replace("--type", "type"))
                };
                Vec::from_iter(wants.iter().map(line)).join("\n")
            }
        })
    }

    /// The moment, the card and the next instruction.
    pub(super) fn position(&self) -> String {
        let scene = self.scene();
        let job = scene.job_name().map(|name| format!("{name}, "));
        let (count, seconds) = (self.now.instructions(), self.now.time().as_secs_f64());
        let job = job.unwrap_or_default();
        let mut lines = vec![format!("[{job}instruction {count}, {seconds:.6} s]")];
        if self.has_program() {
            let mut next = self.code_lines(scene.core().counter(), 1);
            let card = scene.current_card().and_then(|card| scene.card(card));
            if let (Some(line), Some(card)) = (next.first_mut(), card) {
                let mut card = CardView::from(card);
                if line.card.is_none() {
                    card.file = card.file.map(|file| format!("called from {file}"));
                }
                line.card = Some(card);
            }
            let call = scene
                .system
                .call()
                .map(|name| format!("    (calls {name})"));
            lines.push(code(&next) + &call.unwrap_or_default());
        }
        lines.join("\n").trim_end().to_owned()
    }
}
