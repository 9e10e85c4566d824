//! Remarks and error messages, with IBJOB's levels of severity.

use std::collections::BTreeMap;

use super::{Place, Problem};
use crate::SourceError;

/// A repeated macro call can go wrong at one place without end.
const MOST_AT_ONE_PLACE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The program still runs.
    Warning = 1,
    /// The deck is not loaded.
    Error = 2,
    /// Part of the program could not be assembled at all.
    Fatal = 4,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub severity: Severity,
    pub problem: Problem,
}

pub fn errors_and_warnings(messages: Vec<Message>) -> [Vec<SourceError>; 2] {
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    for Message { severity, problem } in messages {
        match severity {
            Severity::Warning => warnings.push(problem.into()),
            Severity::Error | Severity::Fatal => errors.push(problem.into()),
        }
    }
    [errors, warnings]
}

#[derive(Default)]
pub struct Messages(BTreeMap<(Place, Severity), Vec<String>>);

impl Messages {
    pub fn add(&mut self, severity: Severity, problem: Problem) {
        let texts = self.0.entry((problem.place, severity)).or_default();
        if texts.len() < MOST_AT_ONE_PLACE && !texts.contains(&problem.message) {
            texts.push(problem.message);
        }
    }

    pub fn warn(&mut self, problem: Problem) {
        self.add(Severity::Warning, problem);
    }

    pub fn error(&mut self, problem: Problem) {
        self.add(Severity::Error, problem);
    }

    /// Records a failure, so that the work can go on without the value.
    pub fn check<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.error(problem)).ok()
    }

    pub fn into_sorted(self) -> Vec<Message> {
        let mut messages = Vec::new();
        for ((place, severity), texts) in self.0 {
            let problems = texts.into_iter().map(|text| place.problem(text));
            messages.extend(problems.map(|problem| Message { severity, problem }));
        }
        messages
    }
}
