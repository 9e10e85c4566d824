//! Decides whether a loop can count in an index register, and which elements it can then reach
//! without working out their subscripts.

use simrun_fortran::Survey;
use simrun_fortran::ir::{Action, Loop, Place, Storage, Term, VariableId};
use simrun_ibm7090::ADDRESS_MASK;

use super::{Generator, LINK};

/// The most that an index register holds.
pub const LONGEST_SPAN: i64 = ADDRESS_MASK as i64;

/// How many words an element moves when the loop's variable grows by one: a sum of terms.
pub type Stride = Vec<Term>;

pub struct Plan<'a> {
    /// The registers other than the counter, which is register 1 and has a stride of one.
    pub registers: Vec<(u8, Stride)>,
    /// Each with its register, or 0 if the loop does not move it.
    pub places: Vec<(&'a Place, u8)>,
    /// Whether the variable itself must be kept up to date.
    pub keeps_variable: bool,
    /// Whether control can leave before the count runs out.
    pub may_leave: bool,
}

/// The first and the last value, if both are constant. There is always one trip.
pub fn constant_range(head: &Loop) -> Option<(i64, i64)> {
    let first = head.first.as_integer()?;
    Some((first, head.last.as_integer()?.max(first)))
}

impl<'a> Generator<'a> {
    pub fn plan(&self, head: &'a Loop) -> Option<Plan<'a>> {
        let survey = Survey::of(&head.body);
        let inner_jumps = survey
            .targets
            .iter()
            .filter(|label| survey.labels.contains(label))
            .count();
        let all_jumps: usize = survey
            .labels
            .iter()
            .filter_map(|label| self.jumps.get(label))
            .sum();
        let has_good_step = head
            .step
            .as_integer()
            .is_none_or(|step| (1..=LONGEST_SPAN).contains(&step));
        if survey.has_loop
            || all_jumps > inner_jumps
            || !has_good_step
            || !self.is_steady(head.variable, &survey)
            || !self.fits_register(head, &survey)
        {
            return None;
        }
        let may_leave = survey.calls_out || survey.targets.len() > inner_jumps;
        let mut plan = Plan {
            registers: Vec::new(),
            places: Vec::new(),
            keeps_variable: may_leave || !self.unit.is_private(head.variable),
            may_leave,
        };
        self.share_registers(&mut plan, head.variable, &survey);
        Some(plan)
    }

    /// A variable that subscripts an array on every trip cannot outrun a register.
    fn fits_register(&self, head: &Loop, survey: &Survey) -> bool {
        if let Some((first, last)) = constant_range(head) {
            return last - first < LONGEST_SPAN;
        }
        let is_straight = |action: &Action| action.targets().is_empty();
        let straight = head
            .body
            .iter()
            .take_while(|statement| is_straight(&statement.action))
            .count();
        let always = Survey::of(&head.body[..head.body.len().min(straight + 1)]);
        let moves = |place: &&Place| {
            self.stride(place, head.variable, survey)
                .is_some_and(|stride| !stride.is_empty())
        };
        always.places.iter().any(moves)
    }

    fn share_registers(&self, plan: &mut Plan<'a>, variable: VariableId, survey: &Survey<'a>) {
        let is_link_free = !(survey.calls_library || survey.calls_out || survey.has_switch);
        let spare: &[u8] = if is_link_free { &[2, LINK] } else { &[2] };
        let mut uses = survey
            .places
            .iter()
            .filter(|place| place.variable == variable)
            .count();
        for &place in survey.places.iter().filter(|place| !place.terms.is_empty()) {
            let stride = self.stride(place, variable, survey);
            let Some(tag) = stride.and_then(|stride| plan.register_for(stride, spare)) else {
                continue;
            };
            uses -= place
                .terms
                .iter()
                .filter(|term| mentions(term, variable) > 0)
                .count();
            if !plan.places.iter().any(|&(known, _)| known == place) {
                plan.places.push((place, tag));
            }
        }
        plan.keeps_variable |= uses > 0;
    }

    /// Whether nothing in the body can change the variable, by any name.
    fn is_steady(&self, variable: VariableId, survey: &Survey) -> bool {
        let area = |variable: VariableId| match self.unit.variables[variable].storage {
            Storage::Static { area, .. } => Some(area),
            Storage::Dummy => None,
        };
        let shares_area =
            |&other: &VariableId| area(other).is_some() && area(other) == area(variable);
        let is_listed = |list: &simrun_fortran::ir::Namelist| {
            list.members.iter().any(|member| member.0 == variable)
        };
        let is_exposed =
            !self.unit.is_private(variable) || self.unit.namelists.iter().any(is_listed);
        let is_changed = survey.changed.contains(&variable)
            || is_exposed && (survey.calls_out || survey.changed.iter().any(shares_area));
        !is_changed
    }

    /// `None` unless the offset is linear in the variable, and all else in it is steady.
    fn stride(&self, place: &Place, variable: VariableId, survey: &Survey) -> Option<Stride> {
        let mut stride = Stride::new();
        for term in &place.terms {
            let mut variables = term.operands.iter().map(|operand| operand.as_variable());
            if !variables.all(|other| other.is_some_and(|other| self.is_steady(other, survey))) {
                return None;
            }
            let mut rest = term.clone();
            rest.operands
                .retain(|operand| operand.as_variable() != Some(variable));
            match mentions(term, variable) {
                0 => {}
                1 => stride.push(rest),
                _ => return None,
            }
        }
        Some(stride)
    }
}

impl Plan<'_> {
    fn register_for(&mut self, stride: Stride, spare: &[u8]) -> Option<u8> {
        match &stride[..] {
            [] => return Some(0),
            [
                Term {
                    factor: 1,
                    operands,
                },
            ] if operands.is_empty() => return Some(1),
            _ => {}
        }
        if let Some(&(tag, _)) = self.registers.iter().find(|(_, known)| *known == stride) {
            return Some(tag);
        }
        let tag = *spare.get(self.registers.len())?;
        self.registers.push((tag, stride));
        Some(tag)
    }
}

fn mentions(term: &Term, variable: VariableId) -> usize {
    let operands = term.operands.iter();
    operands
        .filter(|operand| operand.as_variable() == Some(variable))
        .count()
}
