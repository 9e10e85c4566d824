//! Assignment, the GO TOs, the IFs, DO and RETURN.

use super::Analyser;
use super::labels::Meaning;
use crate::Type;
use crate::diagnostic::{Checked, Extension, Position};
use crate::glossary::complaint;
use crate::ir::{self, Action, Expression, Label, Loop, Relation, UnitKind};
use crate::syntax::{Control, Form, Kind, Name, Reference, Statement, Tree};

const DEEPEST_LOOPS: usize = 50;

pub struct OpenLoop {
    pub terminal: u32,
    /// Where a jump to the terminal statement goes from this loop. When loops share a CONTINUE,
    /// a jump from an outer one must not enter the inner.
    pub last_statement: Label,
    at: Position,
    head: Loop,
    enclosing: Vec<ir::Statement>,
}

impl<'a> Analyser<'a, '_> {
    pub fn executable(&mut self, kind: &'a Kind, at: Position) -> Checked<()> {
        let action = match kind {
            Kind::Assign(target, value) => self.assignment(target, value)?,
            Kind::AssignLabel(reference, name) => self.assign_label(reference, name)?,
            Kind::GoTo(reference) => Action::Jump(self.jump_target(reference)),
            Kind::ComputedGoTo(references, selector) => {
                self.computed_go_to(references, selector)?
            }
            Kind::AssignedGoTo(name, references) => self.assigned_go_to(name, references)?,
            Kind::ArithmeticIf(value, references) => self.arithmetic_if(value, references)?,
            Kind::LogicalIf(condition, inner) => return self.logical_if(condition, inner, at),
            Kind::Do(terminal, control) => return self.begin_do(terminal, control, at),
            Kind::Call(name, arguments) => return self.call(name, arguments),
            Kind::Return(choice) => return self.return_statement(choice.as_ref()),
            Kind::Stop(text) => Action::Stop(text.clone()),
            Kind::Pause(text) => Action::Pause(text.clone()),
            Kind::Transfer(transfer) => return self.transfer(transfer),
            Kind::Position(motion, unit) => Action::Position(*motion, self.unit_number(unit)?),
            _ => return Ok(()),
        };
        self.emit(action);
        Ok(())
    }

    fn assignment(&mut self, target: &'a Tree, value: &'a Tree) -> Checked<Action> {
        let place = self.destination(target)?;
        if self
            .loops
            .iter()
            .any(|open| open.head.variable == place.variable)
        {
            let name = &self.unit.variables[place.variable].name;
            let message = complaint!(CHANGED_RANGE_DO, name);
            self.report.warn(target.at, message);
        }
        let value = self.value_for(self.type_at(&place), value)?;
        Ok(Action::Assign(place, value))
    }

    /// The variable holds the statement number itself.
    fn assign_label(&mut self, reference: &Reference, name: &'a Name) -> Checked<Action> {
        self.jump_target(reference);
        let variable = self.integer_scalar(&name.text, name.at)?;
        self.defined.insert(variable);
        let number = Expression::integer(reference.number.into());
        Ok(Action::Assign(variable.into(), number))
    }

    fn assigned_go_to(&mut self, name: &'a Name, listed: &[Reference]) -> Checked<Action> {
        let variable = self.integer_scalar(&name.text, name.at)?;
        let value = Expression::variable(Type::Integer, variable);
        let mut choices = self
            .assigned
            .get(name.text.as_str())
            .cloned()
            .unwrap_or_default();
        choices.extend(listed);
        choices.sort_by_key(|reference| reference.number);
        choices.dedup_by_key(|reference| reference.number);
        if choices.is_empty() {
            return name.at.fail(complaint!(NO_ASSIGN_GIVES, name.text));
        }
        for reference in choices {
            let number = Expression::integer(reference.number.into());
            let label = self.jump_target(&reference);
            self.emit(Action::JumpIf(
                value.clone().compare(Relation::Equal, number),
                true,
                label,
            ));
        }
        Ok(Action::BadGoTo(value))
    }

    fn computed_go_to(&mut self, references: &[Reference], selector: &'a Tree) -> Checked<Action> {
        let labels = references
            .iter()
            .map(|reference| self.jump_target(reference))
            .collect();
        let mut value = self.integer_expression(selector, "the selector of a GO TO")?;
        if value.as_variable().is_none() {
            self.note(selector.at, Extension::GeneralSelector);
            let copy = self.temporary(Type::Integer);
            self.emit(Action::Assign(copy.into(), value));
            value = Expression::variable(Type::Integer, copy);
        }
        self.emit(Action::Switch(value.clone(), labels));
        Ok(Action::BadGoTo(value))
    }

    fn arithmetic_if(&mut self, tree: &'a Tree, references: &[Reference; 3]) -> Checked<Action> {
        let labels = references.map(|reference| self.jump_target(&reference));
        let value = self.expression(tree)?;
        if let kind @ (Type::Logical | Type::Complex) = value.kind {
            return tree.at.fail(complaint!(IF_THREE_NUMBERS, kind));
        }
        Ok(Action::JumpOnSign(value, labels))
    }

    fn logical_if(&mut self, condition: &'a Tree, inner: &'a Kind, at: Position) -> Checked<()> {
        let condition = self.condition(condition)?;
        if let Kind::GoTo(reference) = inner {
            let label = self.jump_target(reference);
            self.emit(Action::JumpIf(condition, true, label));
            return Ok(());
        }
        let after = self.new_label();
        self.emit(Action::JumpIf(condition, false, after));
        self.executable(inner, at)?;
        self.emit(Action::Label(after));
        Ok(())
    }

    fn return_statement(&mut self, choice: Option<&'a Tree>) -> Checked<()> {
        let Some(tree) = choice else {
            self.leave();
            return Ok(());
        };
        let value = self.integer_expression(tree, "the number of a RETURN")?;
        let most = self.most_returns;
        if most == 0
            || value
                .as_integer()
                .is_some_and(|number| !(1..=most as i64).contains(&number))
        {
            return tree.at.fail(complaint!(HEADING_ALTERNATE_RETURN, most));
        }
        if let Some(number) = value.as_integer() {
            self.emit(Action::Return(number as usize));
            return Ok(());
        }
        let labels: Vec<Label> = (0..most).map(|_| self.new_label()).collect();
        self.emit(Action::Switch(value, labels.clone()));
        self.leave();
        for (number, label) in (1..).zip(labels) {
            self.emit(Action::Label(label));
            self.emit(Action::Return(number));
        }
        Ok(())
    }

    /// RETURN, and the END that control may run into.
    pub fn leave(&mut self) {
        match self.unit.kind {
            UnitKind::Main => self.emit(Action::Stop(String::new())),
            UnitKind::Subroutine | UnitKind::Function => self.emit(Action::Return(0)),
            UnitKind::BlockData => {}
        }
    }

    /// A loop with no body yet.
    pub fn loop_head(&mut self, control: &'a Control) -> Checked<Loop> {
        let Name { text, at } = &control.variable;
        let variable = self.integer_scalar(text, *at)?;
        self.defined.insert(variable);
        let (first, last) = (
            self.parameter(&control.first)?,
            self.parameter(&control.last)?,
        );
        let step = control.step.as_ref().map(|step| self.parameter(step));
        let step = step.transpose()?.unwrap_or(Expression::integer(1));
        if step.as_integer() == Some(0) {
            return at.fail(complaint!(STEP_DO_CANNOT));
        }
        Ok(Loop {
            variable,
            first,
            last,
            step,
            body: Vec::new(),
        })
    }

    fn parameter(&mut self, tree: &'a Tree) -> Checked<Expression> {
        let value = self.integer_expression(tree, "a DO parameter")?;
        if !matches!(tree.form, Form::Name(_) | Form::Number(..)) || value.as_integer() == Some(0) {
            self.note(tree.at, Extension::GeneralDo);
        }
        Ok(value)
    }

    fn begin_do(
        &mut self,
        terminal: &Reference,
        control: &'a Control,
        at: Position,
    ) -> Checked<()> {
        let head = self.loop_head(control)?;
        self.check_terminal(terminal, at)?;
        if self
            .loops
            .iter()
            .any(|open| open.head.variable == head.variable)
        {
            let Name { text, at } = &control.variable;
            return at.fail(complaint!(ENCLOSING_DO_ALREADY, text));
        }
        if self.loops.len() == DEEPEST_LOOPS {
            return at.fail(complaint!(DO_LOOPS_NESTED, DEEPEST_LOOPS));
        }
        let open = OpenLoop {
            terminal: terminal.number,
            last_statement: self.new_label(),
            at,
            head,
            enclosing: std::mem::take(&mut self.code),
        };
        self.loops.push(open);
        Ok(())
    }

    fn check_terminal(&self, terminal: &Reference, at: Position) -> Checked<()> {
        let (end, number) = (self.lookup(terminal)?, terminal.number);
        let outer_end = self
            .loops
            .last()
            .map(|open| self.numbered[&open.terminal].card);
        let problem = if end.card <= at.card {
            "must come after its DO"
        } else if matches!(end.meaning, Meaning::Format(_) | Meaning::Declaration) {
            "cannot end a DO, since it is not executable"
        } else if outer_end.is_some_and(|outer_end| outer_end < end.card) {
            "lies beyond the end of the enclosing DO; loops must nest"
        } else {
            return Ok(());
        };
        terminal.at.fail(complaint!(STATEMENT, number, problem))
    }

    pub fn end_loops(&mut self, statement: &Statement) {
        let Some(Reference { number, at }) = statement.label else {
            return;
        };
        if matches!(statement.kind, Kind::Do(..) | Kind::End)
            && self.loops.iter().any(|open| open.terminal == number)
        {
            self.report.error(at, complaint!(STATEMENT_CANNOT_END));
            self.loops.retain(|open| open.terminal != number);
        }
        while let Some(open) = self.loops.pop_if(|open| open.terminal == number) {
            if matches!(statement.kind, Kind::Continue) {
                self.emit(Action::Label(open.last_statement));
            }
            let body = std::mem::replace(&mut self.code, open.enclosing);
            self.code.push(ir::Statement {
                card: open.at.card,
                action: Action::Loop(Loop { body, ..open.head }),
            });
        }
    }

    pub fn abandon_open_loops(&mut self) {
        for open in std::mem::take(&mut self.loops) {
            self.report.error(open.at, complaint!(DO_NEVER_ENDS));
        }
    }
}
