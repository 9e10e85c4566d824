//! DO loops. In an innermost one, subscripts that go up evenly stay in index registers.

use std::cmp::Reverse;

use super::{Address, FIRST_KEPT, Indexing, Lowering, SOURCE, Step};
use crate::ir::{Binary, Expression, Loop, Place, Term, VariableId};
use crate::{Survey, Type};

/// Places with one key can share a register: the argument, if they lie in one, and the terms.
type Key<'a> = (Option<VariableId>, &'a [Term]);

pub struct Kept<'a> {
    pub key: Key<'a>,
    /// What each trip does to the register.
    stride: Option<Indexing>,
}

impl<'a> Lowering<'a> {
    pub(super) fn key_of<'p>(&self, place: &'p Place) -> Key<'p> {
        let dummy = self.unit.is_dummy(place.variable).then_some(place.variable);
        (dummy, &place.terms)
    }

    /// The variable is stepped before it is tested, and stepped back after the last trip.
    pub(super) fn do_loop(&mut self, head: &'a Loop) {
        let (card, survey) = (self.card, Survey::of(&head.body));
        let [last, step] =
            [&head.last, &head.step].map(|value| self.parameter(value, head, &survey));
        self.assign(&head.variable.into(), &head.first);
        self.keep_subscripts(head, &survey);
        let top = self.new_label();
        self.emit(Step::Label(top));
        self.statements(&head.body);

        for (register, kept) in (FIRST_KEPT..).zip(std::mem::take(&mut self.kept)) {
            kept.stride
                .into_iter()
                .for_each(|stride| self.emit(Step::Index(register, stride)));
        }
        self.change_variable(head.variable, Binary::Add, &step);
        let branches = match head.step.as_integer() {
            Some(..0) => [None, Some(top), Some(top)],
            _ => [Some(top), Some(top), None],
        };
        self.emit(Step::Compare(Type::Integer, last, branches));
        self.change_variable(head.variable, Binary::Subtract, &step);
        self.card = card;
    }

    fn change_variable(&mut self, variable: VariableId, operator: Binary, step: &Address) {
        let address = self.address(&variable.into(), SOURCE);
        self.emit(Step::Load(Type::Integer, address.clone()));
        self.emit(Step::Operate(operator, Type::Integer, step.clone()));
        self.emit(Step::Store(Type::Integer, address));
    }

    /// A word that keeps the value for as long as the loop runs.
    fn parameter(&mut self, value: &Expression, head: &Loop, survey: &Survey) -> Address {
        if let Some([word, _]) = self.constant(value) {
            return self.literal(&[word]);
        }
        if let Some(variable) = value.as_variable()
            && variable != head.variable
            && self.is_steady(variable, survey)
        {
            return self.start_of(variable);
        }
        let word = self.cell(vec![0]);
        self.evaluate(value);
        self.emit(Step::Store(Type::Integer, word.clone()));
        word
    }

    fn is_steady(&self, variable: VariableId, survey: &Survey) -> bool {
        self.unit.is_private(variable)
            && !survey.changed.contains(&variable)
            && !self.is_reentered(survey)
    }

    /// Whether anything outside the body jumps into it.
    fn is_reentered(&self, survey: &Survey) -> bool {
        survey.labels.iter().any(|label| {
            let inside = survey.targets.iter().filter(|target| *target == label);
            self.jumps
                .get(label)
                .is_some_and(|&all| all > inside.count())
        })
    }

    /// Loads registers for the subscripts that are used most.
    fn keep_subscripts(&mut self, head: &Loop, survey: &Survey<'a>) {
        let Some(step) = head.step.as_integer() else {
            return;
        };
        if survey.has_loop || self.is_reentered(survey) {
            return;
        }
        let mut uses: Vec<(&Place, usize)> = Vec::new();
        for &place in &survey.places {
            let key = self.key_of(place);
            match uses.iter_mut().find(|(known, _)| self.key_of(known) == key) {
                Some((_, count)) => *count += 1,
                None if self.goes_evenly(key, head.variable, survey) => uses.push((place, 1)),
                None => {}
            }
        }
        uses.sort_by_key(|&(place, count)| Reverse(count * (1 + place.terms.len())));
        for (register, (place, _)) in (FIRST_KEPT..self.conventions.registers).zip(uses) {
            let stride = self.stride(place, head.variable, step);
            self.load_index(place, register, None);
            let key = self.key_of(place);
            self.kept.push(Kept { key, stride });
        }
    }

    fn goes_evenly(&self, (dummy, terms): Key, counter: VariableId, survey: &Survey) -> bool {
        let is_linear = |term: &Term| {
            let variables = || term.operands.iter().map(Expression::as_variable);
            let is_steady =
                |variable: Option<_>| variable.is_some_and(|it| self.is_steady(it, survey));
            variables().all(is_steady) && variables().filter(|&it| it == Some(counter)).count() <= 1
        };
        (dummy.is_some() || !terms.is_empty()) && terms.iter().all(is_linear)
    }

    fn stride(&mut self, place: &Place, counter: VariableId, step: i64) -> Option<Indexing> {
        let derive = |term: &Term| {
            let mut operands = term.operands.clone();
            operands.remove(
                operands
                    .iter()
                    .position(|it| it.as_variable() == Some(counter))?,
            );
            let factor = term.factor.wrapping_mul(step);
            Some(Term { factor, operands })
        };
        let terms: Vec<Term> = place.terms.iter().filter_map(derive).collect();
        if terms.iter().all(|term| term.operands.is_empty()) {
            let words = terms
                .iter()
                .map(|term| term.factor)
                .reduce(i64::wrapping_add);
            return words.map(Indexing::Advance);
        }
        let word = self.cell(vec![0]);
        self.evaluate(
            &Place {
                terms,
                ..place.clone()
            }
            .index()?,
        );
        self.emit(Step::Index(SOURCE, Indexing::FromAccumulator));
        self.emit(Step::Index(SOURCE, Indexing::Store(word.clone())));
        Some(Indexing::Add(word))
    }
}
