//! Arithmetic and relations: the stack's side of [`crate::arithmetic`].

use std::cmp::Ordering;

use super::truth;
use crate::arithmetic::{Double, Outcome, compare};
use crate::processor::Processor;
use crate::{Memory, Word};

impl Processor {
    /// The value of an outcome, after raising its fault.
    #[inline(always)]
    fn accept<T>(&mut self, outcome: Outcome<T>) -> T {
        if let Some(fault) = outcome.fault {
            self.fault(fault.into());
        }
        outcome.value
    }

    #[inline(always)]
    pub(super) fn single(
        &mut self,
        memory: &Memory,
        operation: impl FnOnce(Word, Word) -> Outcome,
    ) {
        let (left, right) = self.top_two(memory);
        let result = self.accept(operation(left, right));
        self.replace_two(result);
    }

    pub(super) fn double(
        &mut self,
        memory: &Memory,
        operation: fn(Double, Double) -> Outcome<Double>,
    ) {
        let (low, high) = self.top_two(memory);
        let right = Double { high, low };
        let left = Double {
            high: self.unspill(memory),
            low: self.unspill(memory),
        };
        Double {
            high: self.a,
            low: self.b,
        } = self.accept(operation(left, right));
    }

    #[inline(always)]
    pub(super) fn relation(&mut self, memory: &Memory, holds: impl FnOnce(Ordering) -> bool) {
        self.binary(memory, |left, right| truth(holds(compare(left, right))));
    }
}
