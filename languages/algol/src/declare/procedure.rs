//! Procedure declarations.

use std::rc::Rc;

use simrun_b5500::{Entry, Syllable};

use super::heading::Formal;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::storage::{Cells, FUNCTION_VALUE, Frame};
use crate::symbols::{Meaning, Procedure, Specifier, Type};

impl Compiler<'_> {
    pub(super) fn procedure_declaration(&mut self, result: Option<Type>) -> Parsed {
        let name = self.new_name()?;
        let forward = self.take_forward_declaration(&name);
        let cell = match &forward {
            Some(forward) => forward.cell,
            None => self.permanent_cell(&name.text),
        };
        self.procedure_from_heading(name, result, cell, forward)
    }

    /// What follows the name of a procedure whose PRT cell is `cell`.
    pub fn procedure_from_heading(
        &mut self,
        name: Token,
        result: Option<Type>,
        cell: u16,
        forward: Option<Rc<Procedure>>,
    ) -> Parsed {
        self.symbols.open_scope();
        let mut formals = self.formal_parameters(&name);
        self.specifications(&name, &mut formals);
        self.symbols.close_scope();

        let parameters = formals.iter().map(Formal::parameter).collect();
        let procedure = Rc::new(Procedure {
            result,
            cell,
            parameters,
        });
        self.check_heading(&name, &formals, &procedure, forward.as_deref());
        let meaning = match self.suppress_errors {
            true => Meaning::Spoiled,
            false => Meaning::Procedure(procedure.clone()),
        };
        self.redeclare(&name.text, meaning);
        if self.eat(Kind::Forward) {
            if !self.suppress_errors {
                self.block.forward_procedures.push(name);
            }
            return Ok(());
        }
        self.procedure_body(&name, &procedure, &formals)
    }

    /// The earlier FORWARD declaration of `name`. Any other earlier declaration is an error.
    fn take_forward_declaration(&mut self, name: &Token) -> Option<Rc<Procedure>> {
        let waiting = &mut self.block.forward_procedures;
        let position = waiting.iter().position(|forward| forward.text == name.text);
        match (self.symbols.find_local(&name.text), position) {
            (Some(Meaning::Procedure(forward)), Some(position)) => {
                waiting.remove(position);
                return Some(forward.clone());
            }
            (None | Some(Meaning::Spoiled), _) => {}
            _ => drop(self.fail_on(6, name, &complaint!(DECLARED_TWICE_BLOCK, name))),
        }
        None
    }

    fn check_heading(
        &mut self,
        name: &Token,
        formals: &[Formal],
        procedure: &Procedure,
        forward: Option<&Procedure>,
    ) {
        let is_label = |formal: &&Formal| formal.parameter().specifier == Specifier::Label;
        if let Some(label) = formals
            .iter()
            .find(is_label)
            .filter(|_| procedure.result.is_some())
        {
            let message = complaint!(FUNCTION_CANNOT_LABEL, name);
            self.fail_on(24, &label.name, &message);
        }
        let Some(forward) = forward else {
            return;
        };
        let differs = |what: &str| complaint!(DIFFERS_FROM_FORWARD, what, name);
        if forward.result != procedure.result {
            self.fail_on(6, name, &differs("the type"));
        } else if forward.parameters.len() != formals.len() {
            self.fail_on(48, name, &differs("the number of parameters"));
        }
        for (formal, promised) in formals.iter().zip(&forward.parameters) {
            let name = &formal.name;
            if formal.parameter().specifier != promised.specifier {
                self.fail_on(49, name, &differs(&format!("the specification of {name}")));
            } else if formal.by_value != promised.by_value {
                self.fail_on(
                    50,
                    name,
                    &differs(&format!("whether {name} is called by value")),
                );
            }
        }
    }

    /// A body that is a block is a segment. Any other lies in the segment around it.
    fn procedure_body(
        &mut self,
        name: &Token,
        procedure: &Procedure,
        formals: &[Formal],
    ) -> Parsed {
        let is_function = procedure.result.is_some();
        let frame = Frame {
            cells: Cells::starting_at(if is_function { 3 } else { 2 }),
            size: self.output.later(),
            procedure: procedure.cell,
            saves_counter: false,
        };
        self.outer_frames
            .push(std::mem::replace(&mut self.frame, frame));
        self.open_block(0);
        self.declare_formals(name, formals);
        let leave = |compiler: &mut Self| {
            if is_function {
                compiler.code.operand_call(FUNCTION_VALUE);
            }
            compiler.code.op(if is_function {
                Syllable::RTN
            } else {
                Syllable::XIT
            });
        };
        let begins = self.eat(Kind::Begin);
        if begins && self.at_declaration() {
            let outer = self.open_code_segment();
            self.code.entry_here(procedure.cell, Entry::Procedure);
            let start = self.code.mark();
            self.block_body(0, leave);
            self.open_frame_at(start);
            self.close_code_segment(outer);
        } else {
            let detour = self.code.begin_detour();
            self.code.entry_here(procedure.cell, Entry::Procedure);
            let start = self.code.mark();
            if begins {
                self.compound_tail(Self::statement);
            } else if self.statement().is_err() {
                self.skip_statement(Self::statement);
            }
            leave(self);
            self.open_frame_at(start);
            self.code.end_detour(detour);
        }
        self.close_block();
        if let Some(outer) = self.outer_frames.pop() {
            self.frame = outer;
        }
        Ok(())
    }
}
