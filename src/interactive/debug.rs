//! `simrun debug`.

use clap::Args;

use super::keyboard::{Keyboard, Keyed, Vocabulary};
use super::{attended_options, next_slice};
use crate::command::{Run, RunFlags};
use crate::debug::{Debugger, Stop};
use crate::report::EXIT_CANNOT_RUN;
use crate::terminal::Terminal;
use crate::{Error, interrupt};

const PROMPT: &str = "(simrun) ";
const GREETING: &str = "`help` lists the commands; an empty line repeats a step.";
const LEAVING: &str = "`quit` or Ctrl-D leaves, and prints the listing so far.";

#[derive(Args)]
pub struct DebugFlags {
    #[command(flatten)]
    run: RunFlags,
    /// Start with the built-in operator off
    #[arg(long, help_heading = "Operator")]
    manual: bool,
}

struct Dialogue {
    debugger: Debugger,
    keyboard: Keyboard,
    terminal: Terminal,
    /// What an empty line at a terminal does again.
    last_move: String,
    /// Since the last prompt.
    stop: Option<Stop>,
    interruptions: usize,
}

impl DebugFlags {
    /// Returns the run's exit code, or 0 if it was left before its end.
    pub fn attend(self) -> Result<u8, Error> {
        let options = attended_options(self.run, "debug")?;
        let (run, session) = Run::open(&options)?;
        let mut dialogue = Dialogue {
            debugger: Debugger::new(run.machine, session),
            keyboard: Keyboard::new(),
            terminal: Terminal::new(run.glyphs()),
            last_move: String::new(),
            stop: None,
            interruptions: 0,
        };
        dialogue.debugger.set_manual(self.manual);
        dialogue.hold();
        let ending = dialogue.debugger.ending().cloned();
        let has_ended = ending.is_some();
        let exit_code = run.leave(dialogue.debugger.session().clone(), ending);
        Ok(if has_ended || exit_code == EXIT_CANNOT_RUN {
            exit_code
        } else {
            0
        })
    }
}

impl Dialogue {
    fn hold(&mut self) {
        if self.keyboard.is_terminal() {
            self.terminal.say(&format!("{GREETING} {LEAVING}"));
        }
        self.debugger.settle();
        self.carry_out();
        if self.interruptions == 0 {
            self.debugger.settle_on_a_card();
        }
        while self.report() {
            let Some(line) = self.next_command() else {
                break;
            };
            self.obey(line);
        }
    }

    /// `None` when the user leaves.
    fn next_command(&mut self) -> Option<String> {
        if self.keyboard.is_terminal() {
            let verbs = [self.debugger.verbs(), vec!["quit".to_owned()]].concat();
            let nouns = self.debugger.nouns();
            self.keyboard.learn(Vocabulary { verbs, nouns });
        }
        let line = loop {
            match self.keyboard.read(PROMPT) {
                Keyed::Line(line) => break line.trim().to_owned(),
                Keyed::Cancelled => {}
                Keyed::End => return None,
            }
        };
        match line.to_lowercase().as_str() {
            "quit" | "q" | "exit" => None,
            "" if self.keyboard.is_terminal() => Some(self.last_move.clone()),
            _ => Some(line),
        }
    }

    fn obey(&mut self, line: String) {
        if line.is_empty() || line.starts_with('#') {
            return;
        }
        if !self.keyboard.is_terminal() {
            self.terminal.say(&format!("{PROMPT}{line}"));
        }
        match self.debugger.command(&line) {
            Ok(reply) => self.terminal.say(&reply),
            Err(error) => self.terminal.complain(&error),
        }
        if matches!(line.as_str(), "help" | "h" | "?") {
            self.terminal.say(LEAVING);
        }
        let is_repeatable = self.debugger.is_travelling();
        self.last_move = if is_repeatable { line } else { String::new() };
    }

    /// Does what the last command set out to do. After a signal it goes on only to the start of an
    /// instruction, and after a second not even that far.
    fn carry_out(&mut self) {
        interrupt::catch();
        while self.debugger.is_busy() {
            let slice = next_slice(&self.debugger);
            self.stop = Some(self.debugger.advance(slice, &mut self.terminal));
            if interrupt::take() {
                self.interruptions += 1;
                self.terminal.say("\nInterrupted.");
                match self.interruptions == 1 && self.debugger.is_busy() {
                    true => self.debugger.settle(),
                    false => self.debugger.interrupt(),
                }
            }
        }
        interrupt::release();
    }

    /// Says where that has led, and whether to go on: on a pipe, a signal ends the dialogue.
    fn report(&mut self) -> bool {
        self.carry_out();
        if let Some(stop) = self.stop.take() {
            self.terminal.say(&self.debugger.describe(&stop));
        }
        std::mem::take(&mut self.interruptions) == 0 || self.keyboard.is_terminal()
    }
}
