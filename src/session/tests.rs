//! The operator's order of business, on a system that asks questions and does little else.

use std::path::Path;

use simrun_supervisor::inspect::Core;
use simrun_supervisor::{Journal, Output};

use super::*;
use crate::job_file;

/// Executes ten instructions of a second each, asks a question, and waits for any answer. The
/// built-in operator knows the answer to `DATE?`, and `ECHO` is typed back.
#[derive(Clone, Default)]
struct Quiz {
    questions: Vec<&'static str>,
    asked: bool,
    echoes: usize,
    work_done: u64,
    progress: Progress,
    journal: Journal,
}

impl Quiz {
    fn log(&mut self, from: Speaker, text: &str) {
        let (time, text) = (self.progress.time, text.to_owned());
        self.journal.log([ConsoleLine { time, from, text }]);
    }
}

impl Inspect for Quiz {
    fn core(&self) -> &dyn Core {
        unreachable!("a batch run never looks inside")
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        unreachable!("a batch run never looks inside")
    }
}

impl System for Quiz {
    fn proceed(&mut self, bound: Progress, poises: bool) -> Pause {
        assert!(!poises, "a batch run never stops before an instruction");
        if self.echoes > 0 {
            self.echoes -= 1;
            self.log(Speaker::System, "ECHO");
            return Pause::Console;
        }
        if self.asked || self.questions.is_empty() {
            return Pause::Idle;
        }
        while self.work_done < 10 {
            if self.progress.has_reached(bound) {
                return Pause::Bound;
            }
            self.work_done += 1;
            self.progress.instructions += 1;
            self.progress.time += Time::from_secs(1);
        }
        (self.asked, self.work_done) = (true, 0);
        self.log(Speaker::System, self.questions[0]);
        Pause::Console
    }

    fn wait_until(&mut self, time: Time) {
        self.progress.time = time;
    }

    fn type_in(&mut self, line: &str) {
        self.log(Speaker::Operator, line);
        if line == "ECHO" {
            self.echoes += 1;
        } else if std::mem::take(&mut self.asked) {
            self.questions.remove(0);
        }
    }

    fn operate(&mut self) -> bool {
        let is_routine = self.asked && self.questions[0] == "DATE?";
        if is_routine {
            self.type_in("TODAY");
        }
        is_routine
    }

    fn waiting_for(&self) -> Vec<String> {
        self.questions.iter().map(|&q| q.to_owned()).collect()
    }

    fn wind_down(&mut self, _max_pages: usize) {
        self.log(Speaker::System, "DOWN");
    }

    fn take_trace(&mut self) -> Vec<String> {
        Vec::new()
    }

    fn progress(&self) -> Progress {
        self.progress
    }

    fn journal(&self) -> &Journal {
        &self.journal
    }

    fn output(&self) -> Output {
        Output::default()
    }
}

/// Keeps each console line behind the second at which it was typed.
impl Observer for Vec<String> {
    fn console(&mut self, line: &ConsoleLine) {
        self.push(format!("{} {}", line.time.as_secs_f64(), line.text));
    }
}

fn run(questions: &[&'static str], job: &str) -> (Ending, String) {
    let options = job_file::parse(Path::new("job.toml"), job.as_bytes()).unwrap();
    let quiz = Quiz {
        questions: questions.to_vec(),
        ..Quiz::default()
    };
    let mut console = Vec::new();
    let ending = Session::new(Box::new(quiz), &options).run(&mut console);
    (ending, console.join(", "))
}

#[test]
fn the_built_in_operator_answers_unless_a_rule_does() {
    assert_eq!(run(&["DATE?"], "").1, "10 DATE?, 10 TODAY");
    let rule = r#"operator = [{ on = "date", type = "MONDAY" }]"#;
    assert_eq!(run(&["DATE?"], rule).1, "10 DATE?, 10 MONDAY");
}

#[test]
fn rules_for_one_message_take_turns_and_the_last_repeats() {
    let rules = r#"operator = [{ on = "N?", type = "1" }, { on = "N?", type = "2" }]"#;
    let (ending, console) = run(&["N?"; 3], rules);
    assert_eq!(console, "10 N?, 10 1, 20 N?, 20 2, 30 N?, 30 2");
    assert_eq!(ending, Ending::Finished);
}

#[test]
fn typed_lines_wait_for_idleness_and_leave_routine_work_to_the_operator() {
    let (_, console) = run(&["DATE?", "N?"], r#"type = ["1", "2"]"#);
    assert_eq!(console, "10 DATE?, 10 TODAY, 20 N?, 20 1, 20 2");
}

#[test]
fn timed_rules_interrupt_a_busy_system_and_wake_an_idle_one() {
    let rules = r#"operator = [
        { at = 60.5, type = "C" }, { at = 3, type = "B" }, { at = "start", type = "A" }]"#;
    assert_eq!(run(&["N?"], rules).1, "0 A, 3 B, 10 N?, 60.5 C");
}

#[test]
fn an_unanswered_system_is_wound_down_and_says_what_it_wants() {
    let waiting = Ending::Waiting(vec!["N?".to_owned()]);
    assert_eq!(run(&["N?"], ""), (waiting, "10 N?, 10 DOWN".to_owned()));
}

#[test]
fn the_instruction_limit_is_exact() {
    let (ending, console) = run(&["DATE?"], "max-instructions = 9");
    assert!(matches!(ending, Ending::Limit(text) if text.contains("--max-instructions")));
    assert_eq!(console, "9 DOWN");
    assert_eq!(run(&["DATE?"], "max-instructions = 10").0, Ending::Finished);
}

#[test]
fn a_rule_that_answers_itself_ends_the_run() {
    let rules = r#"operator = [{ at = "start", type = "ECHO" }, { on = "ECHO", type = "ECHO" }]"#;
    assert!(matches!(run(&[], rules).0, Ending::Limit(text) if text.contains("replies")));
}
