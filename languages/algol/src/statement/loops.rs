//! FOR, WHILE and DO.

use simrun_b5500::Syllable;

use crate::code::{Fragment, Label};
use crate::compiler::{Compiler, Parsed};
use crate::express::Variable;
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::symbols::Class;

/// The controlled variable of a FOR, whose subscripts are evaluated at each use.
struct Controlled {
    variable: Variable,
    subscripts: Fragment,
}

impl Compiler<'_> {
    pub(super) fn while_statement(&mut self) -> Parsed {
        self.advance();
        let (test, end) = (self.code.here(), self.code.label());
        self.boolean()?;
        self.code.branch_unless(end);
        self.expect(Kind::Do, 132, "DO after the condition of WHILE")?;
        self.statement()?;
        self.code.branch(test);
        self.code.place(end);
        Ok(())
    }

    pub(super) fn do_statement(&mut self) -> Parsed {
        self.advance();
        let again = self.code.here();
        self.statement()?;
        self.expect(Kind::Until, 131, "UNTIL after the statement of DO")?;
        self.boolean()?;
        self.code.branch_unless(again);
        Ok(())
    }

    /// A FOR clause and the statement or list element that `body` compiles. With several elements
    /// in the FOR list, a cell remembers which of them the body returns to.
    pub fn for_clause(&mut self, body: &dyn Fn(&mut Self) -> Parsed) -> Parsed {
        let mut controlled = self.controlled_variable()?;
        let body_start = self.code.label();
        let mut returns = Vec::new();
        let mut current_element = None;
        let end = loop {
            let exhausted = self.code.label();
            let again = self.for_element(&mut controlled, exhausted)?;
            let is_last = !self.eat(Kind::Comma);
            if !is_last || !returns.is_empty() {
                let cell = *current_element.get_or_insert_with(|| self.temporary_cell());
                self.code.integer(2 * returns.len() as i64);
                self.code.store(cell);
            }
            returns.push(again);
            if is_last {
                break exhausted;
            }
            self.code.branch(body_start);
            self.code.place(exhausted);
        };
        self.expect(Kind::Do, 154, "DO after the FOR list")?;
        self.code.place(body_start);
        body(self)?;
        match current_element {
            Some(cell) => {
                self.code.operand_call(cell);
                self.code.branch_by_table(&returns);
            }
            None => self.code.branch(returns[0]),
        }
        self.code.place(end);
        Ok(())
    }

    fn controlled_variable(&mut self) -> Parsed<Controlled> {
        self.advance();
        let (start, name) = (self.code.mark(), self.token.clone());
        if !self.at_variable() {
            return Err(self.expected_identifier(151, "a variable after FOR"));
        }
        let variable = self.variable()?;
        if variable.value_type.class() != Class::Arithmetic {
            return Err(self.fail_on(151, &name, &complaint!(ARITHMETIC_CONTROL_FOR, name)));
        }
        self.expect(
            Kind::Assign,
            152,
            &format!("\"←\" or \":=\" after FOR {name}"),
        )?;
        let subscripts = self.code.cut(start);
        Ok(Controlled {
            variable,
            subscripts,
        })
    }

    fn begin_controlled_store(&mut self, controlled: &mut Controlled) {
        self.code.paste(&mut controlled.subscripts);
        self.begin_store(controlled.variable);
    }

    /// Emits code that runs on into the body or branches to `exhausted`. Tells where the body must
    /// return to.
    fn for_element(&mut self, controlled: &mut Controlled, exhausted: Label) -> Parsed<Label> {
        let start = self.code.here();
        self.begin_controlled_store(controlled);
        self.arithmetic()?;
        if self.eat(Kind::Step) {
            return self.step_element(controlled, exhausted);
        }
        self.end_store(controlled.variable, false);
        if !self.eat(Kind::While) {
            return Ok(exhausted);
        }
        self.boolean()?;
        self.code.branch_unless(exhausted);
        Ok(start)
    }

    /// As ALGOL 60 defines it, the step and the limit are evaluated afresh each time round, and
    /// the step once more for its sign.
    fn step_element(&mut self, controlled: &mut Controlled, exhausted: Label) -> Parsed<Label> {
        let store = self.code.label();
        self.code.branch(store);
        let again = self.code.here();
        self.begin_controlled_store(controlled);
        self.code.paste(&mut controlled.subscripts);
        self.push_value(controlled.variable);
        let step_start = self.code.mark();
        self.arithmetic()?;
        let constant_step = self.code.constant_since(step_start);
        let mut step = self.code.cut(step_start);
        self.code.paste(&mut step);
        self.code.op(Syllable::ADD);
        self.code.place(store);
        if self.eat(Kind::While) {
            self.end_store(controlled.variable, false);
            self.boolean()?;
        } else {
            self.expect(Kind::Until, 153, "UNTIL or WHILE after the step")?;
            self.end_store(controlled.variable, true);
            self.arithmetic()?;
            match constant_step {
                Some(step) if step.is_negative() => self.code.op(Syllable::GEQ),
                Some(_) => self.code.op(Syllable::LEQ),
                None => {
                    self.code.op(Syllable::SUB);
                    self.code.paste(&mut step);
                    self.code
                        .ops(&[Syllable::MUL, Syllable::literal(0), Syllable::LEQ]);
                }
            }
        }
        self.code.branch_unless(exhausted);
        Ok(again)
    }
}
