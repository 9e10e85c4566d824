//! What the user has told the operator to type, and when.

use std::collections::VecDeque;

use simrun_peripherals::Time;

#[derive(Clone, Debug)]
pub enum Trigger {
    /// The system types a line that holds this text.
    On(String),
    At(Time),
    /// The system is idle or halted.
    Idle,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub trigger: Trigger,
    pub lines: Vec<String>,
}

#[derive(Clone, Debug)]
struct Answer {
    /// In capitals.
    cue: String,
    lines: Vec<String>,
    given: bool,
}

/// The rules, as far as a run has worked through them.
#[derive(Clone, Debug, Default)]
pub struct Script {
    answers: Vec<Answer>,
    timed: VecDeque<(Time, Vec<String>)>,
    when_idle: VecDeque<Vec<String>>,
}

impl Script {
    pub fn new(rules: &[Rule], typed: &[String]) -> Self {
        let mut script = Self::default();
        for Rule { trigger, lines } in rules.iter().cloned() {
            match trigger {
                Trigger::On(cue) => script.answers.push(Answer {
                    cue: cue.to_uppercase(),
                    lines,
                    given: false,
                }),
                Trigger::At(time) => script.timed.push_back((time, lines)),
                Trigger::Idle => script.when_idle.push_back(lines),
            }
        }
        let typed = typed.iter().map(|line| vec![line.clone()]);
        script.when_idle.extend(typed);
        script.timed.make_contiguous().sort_by_key(|rule| rule.0);
        script
    }

    /// The answer to a console line. Rules that match it take turns in the order written, and the
    /// last goes on answering.
    pub fn answer(&mut self, line: &str) -> Option<Vec<String>> {
        let line = line.to_uppercase();
        let matches = |answer: &Answer| line.contains(&answer.cue);
        let answers = &mut self.answers;
        let fresh = answers.iter().position(|a| matches(a) && !a.given);
        let chosen = fresh.or_else(|| answers.iter().rposition(matches))?;
        answers[chosen].given = true;
        Some(answers[chosen].lines.clone())
    }

    /// When the next timed rule falls due.
    pub fn next_time(&self) -> Option<Time> {
        self.timed.front().map(|rule| rule.0)
    }

    pub fn take_due(&mut self, now: Time) -> Option<Vec<String>> {
        let due = self.timed.pop_front_if(|rule| rule.0 <= now);
        due.map(|rule| rule.1)
    }

    pub fn take_idle(&mut self) -> Option<Vec<String>> {
        self.when_idle.pop_front()
    }
}
