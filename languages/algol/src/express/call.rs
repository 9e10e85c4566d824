//! Procedure calls and their actual parameters.
//!
//! A parameter called by name is passed as a constant, as a descriptor of a simple variable, or as
//! a thunk: an accidental-entry descriptor of code that works out the address again at each use.

use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable};

use super::Subscripted;
use super::function::Function;
use super::variable::Access;
use crate::code::Mark;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::symbols::{Class, Meaning, Parameter, Procedure, Specifier, Type};

const THUNK_DESCRIPTOR: &str = "*LIST, LABEL, OR SEGMENT DESCRIPTOR*";

impl Specifier {
    fn of_class(class: Class) -> Specifier {
        match class {
            Class::Arithmetic => Specifier::Simple(Type::Real),
            Class::Boolean => Specifier::Simple(Type::Boolean),
            Class::Pointer => Specifier::Simple(Type::Pointer),
            Class::Designational => Specifier::Label,
        }
    }

    /// REAL, ALPHA and INTEGER stand for one another.
    pub fn accepts(self, actual: Specifier) -> bool {
        use Specifier::*;
        match (self, actual) {
            (Simple(formal), Simple(actual))
            | (Procedure(Some(formal)), Procedure(Some(actual)))
            | (
                Array {
                    element: formal, ..
                },
                Array {
                    element: actual, ..
                },
            ) => formal.class() == actual.class(),
            _ => self == actual,
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Specifier::Simple(simple) => simple.class().describe(),
            Specifier::Array {
                element: Type::Boolean,
                ..
            } => "a Boolean array",
            Specifier::Array { .. } => "an arithmetic array",
            Specifier::Procedure(None) => "a procedure without a type",
            Specifier::Procedure(Some(Type::Boolean)) => "a Boolean procedure",
            Specifier::Procedure(Some(_)) => "an arithmetic procedure",
            Specifier::Label => "a label",
            Specifier::Switch => "a switch",
            Specifier::File => "a file",
            Specifier::SwitchFile => "a switch file",
            Specifier::Format => "a format",
            Specifier::SwitchFormat => "a switch format",
            Specifier::List => "a list",
            Specifier::SwitchList => "a switch list",
        }
    }
}

fn result_of(callee: &Meaning) -> Option<Type> {
    match callee {
        Meaning::Procedure(procedure) => procedure.result,
        Meaning::Stream(procedure) => procedure.result,
        Meaning::FormalProcedure(result, _) => *result,
        _ => None,
    }
}

impl Compiler<'_> {
    pub(super) fn function_call(&mut self, callee: &Meaning) -> Parsed<Class> {
        let Some(result) = result_of(callee) else {
            let name = &self.token;
            return Err(self.fail(159, &complaint!(PROCEDURE_NO_TYPE, name)));
        };
        let monitor = self.current_monitor();
        self.call(callee)?;
        if let Some(monitor) = monitor {
            self.print_monitored_value(&monitor, &[], result);
        }
        Ok(result.class())
    }

    pub fn procedure_statement(&mut self, callee: &Meaning) -> Parsed {
        if result_of(callee).is_some() {
            let name = &self.token;
            let message = complaint!(FUNCTION_VALUE_USED, name);
            return Err(self.fail(159, &message));
        }
        self.call(callee)
    }

    fn call(&mut self, callee: &Meaning) -> Parsed {
        let name = self.advance();
        match callee {
            Meaning::Procedure(procedure) => {
                self.code.op(Syllable::MKS);
                let parameters = &procedure.parameters;
                self.actual_parameters(&name, Some(parameters.len()), |compiler, index| {
                    compiler.checked_parameter(&name, index, parameters[index])
                })?;
                self.code.operand_call(Relative::R(procedure.cell));
            }
            Meaning::FormalProcedure(result, cell) => {
                // A function without parameters is passed as a thunk, which marks the stack itself.
                if result.is_none() || self.at(Kind::LeftParenthesis) {
                    self.code.op(Syllable::MKS);
                }
                self.actual_parameters(&name, None, |compiler, _| {
                    compiler.actual_parameter(None).map(drop)
                })?;
                self.code.operand_call(*cell);
            }
            Meaning::Stream(procedure) => self.stream_call(&name, procedure)?,
            _ => {}
        }
        Ok(())
    }

    /// Runs `pass` on each parameter of a call that must have `wanted` of them, if that is known.
    pub(super) fn actual_parameters(
        &mut self,
        name: &Token,
        wanted: Option<usize>,
        pass: impl Fn(&mut Self, usize) -> Parsed,
    ) -> Parsed {
        let miscounted = |compiler: &mut Self, how: &str| {
            let wanted = wanted.unwrap_or_default();
            compiler.fail(128, &complaint!(TAKES_PARAMETER_S, name, wanted, how))
        };
        let mut count = 0;
        let has_list = self.eat(Kind::LeftParenthesis);
        while has_list && (count == 0 || self.eat(Kind::Comma)) {
            if wanted == Some(count) {
                return Err(miscounted(self, "more"));
            }
            self.nested(|compiler| pass(compiler, count))?;
            count += 1;
        }
        if has_list && !self.at(Kind::RightParenthesis) {
            return Err(self.expected(129, &format!("\",\" or \")\" after a parameter of {name}")));
        }
        if wanted.is_some_and(|wanted| count < wanted) {
            return Err(miscounted(self, &count.to_string()));
        }
        if has_list {
            self.advance();
        }
        Ok(())
    }

    fn checked_parameter(&mut self, procedure: &Token, index: usize, formal: Parameter) -> Parsed {
        let first = self.token.clone();
        let actual = self.actual_parameter(Some(formal))?;
        let which = || format!("parameter {} of {procedure}", index + 1);
        if !formal.specifier.accepts(actual) {
            let (wanted, found) = (formal.specifier.describe(), actual.describe());
            let message = complaint!(BUT_GIVES, which(), wanted, first, found);
            return Err(self.fail_on(123, &first, &message));
        }
        let (wanted, found) = (formal.specifier.words() - 1, actual.words() - 1);
        if wanted != found {
            let message = complaint!(DIMENSION_S_BUT, which(), wanted, first, found);
            return Err(self.fail_on(124, &first, &message));
        }
        Ok(())
    }

    fn identifier_stands_alone(&mut self) -> bool {
        self.at(Kind::Identifier) && matches!(self.peek(), Kind::Comma | Kind::RightParenthesis)
    }

    /// Pushes one actual parameter, and tells what it is. `formal` is unknown when the procedure
    /// is itself a parameter, and then everything goes by name.
    fn actual_parameter(&mut self, formal: Option<Parameter>) -> Parsed<Specifier> {
        let wants_value =
            formal.is_some_and(|formal| matches!(formal.specifier, Specifier::Simple(_)));
        if self.identifier_stands_alone()
            && let Some(actual) = self.pass_identifier(wants_value)?
        {
            self.advance();
            return Ok(actual);
        }
        if self.at_file() && self.peek() != Kind::Period {
            return self.file_designator(123).map(|()| Specifier::File);
        } else if self.at_format() {
            return self.format_designator().map(|()| Specifier::Format);
        } else if self.at_list() {
            return self.list_designator(123).map(|()| Specifier::List);
        }
        let by_value = formal.is_some_and(|formal| formal.by_value);
        self.pass_expression(by_value)
    }

    /// Passes the current identifier, unless it is to be taken as an expression or a designator.
    pub fn pass_identifier(&mut self, wants_value: bool) -> Parsed<Option<Specifier>> {
        if self.current_meaning().is_none() {
            let function = Function::named(&self.token.text);
            return Ok(function.map(|function| self.pass_standard_function(function)));
        }
        let (cell, actual) = match self.meaning()? {
            Meaning::Procedure(procedure) if procedure.result.is_none() || !wants_value => {
                return self.pass_procedure(&procedure).map(Some);
            }
            Meaning::FormalProcedure(result, cell) if result.is_none() || !wants_value => {
                (cell, Specifier::Procedure(result))
            }
            Meaning::Stream(_) => {
                let name = &self.token;
                return Err(self.fail(125, &complaint!(STREAM_PROCEDURE_CANNOT_PARAMETER, name)));
            }
            Meaning::Switch(switch) => (self.switch_thunk(switch), Specifier::Switch),
            Meaning::FormalSwitch(cell) => (cell, Specifier::Switch),
            Meaning::SwitchFile(cell) => (cell, Specifier::SwitchFile),
            Meaning::SwitchList(cell) => (cell, Specifier::SwitchList),
            Meaning::SwitchFormat(format) => {
                self.push_bound(format.index);
                (format.segment, Specifier::SwitchFormat)
            }
            Meaning::Label(label) => {
                self.push_label(label);
                return Ok(Some(Specifier::Label));
            }
            _ => return Ok(None),
        };
        self.code.load(cell);
        Ok(Some(actual))
    }

    fn pass_expression(&mut self, by_value: bool) -> Parsed<Specifier> {
        let start = self.code.mark();
        let variable = if self.at_array() {
            match self.array_designator(126)? {
                (_, Subscripted::Element(element)) => Some(element),
                (array, Subscripted::Part { dimensions }) => {
                    let bounds = &array.lower_bounds[array.lower_bounds.len() - dimensions..];
                    bounds.iter().for_each(|&bound| self.push_bound(bound));
                    let element = array.element;
                    return Ok(Specifier::Array {
                        element,
                        dimensions,
                    });
                }
            }
        } else if self.at_variable() {
            Some(self.variable()?)
        } else {
            None
        };
        let class = match variable {
            Some(variable) if !by_value && self.at_end_of_item() => {
                let is_fixed = self.code.constant_since(start).is_some();
                match variable.access {
                    Access::ByName(cell) => self.code.load(cell),
                    Access::Cell(_) => self.push_address(variable),
                    Access::InRow(_) if is_fixed => self.push_address(variable),
                    _ => {
                        self.push_address(variable);
                        self.make_thunk(start);
                    }
                }
                return Ok(Specifier::Simple(variable.value_type));
            }
            Some(variable) => self.expression_from(start, variable)?,
            None => self.expression()?,
        };
        if !by_value && self.code.constant_since(start).is_none() {
            // An assignment to such a parameter lands harmlessly in JUNK.
            self.leave_in_junk();
            self.make_thunk(start);
        }
        Ok(Specifier::of_class(class))
    }

    /// Turns the code since `start` into a thunk, and pushes its descriptor.
    fn make_thunk(&mut self, start: Mark) {
        let mut body = self.code.cut(start);
        let cell = self.routine(Entry::Accidental, |compiler| {
            compiler.code.paste(&mut body);
            compiler.code.op(Syllable::RTS);
        });
        self.code.bind_to_frame(cell);
    }

    /// Emits a small routine to one side, and tells the PRT cell that describes it.
    fn routine(&mut self, kind: Entry, body: impl FnOnce(&mut Self)) -> u16 {
        let (cell, end) = (self.permanent_cell(THUNK_DESCRIPTOR), self.code.label());
        self.code.branch(end);
        self.code.entry_here(cell, kind);
        body(self);
        self.code.place(end);
        cell
    }

    fn pass_procedure(&mut self, procedure: &Procedure) -> Parsed<Specifier> {
        let cell = Relative::R(procedure.cell);
        if procedure.result.is_some() && procedure.parameters.is_empty() {
            let start = self.code.mark();
            self.code.op(Syllable::MKS);
            self.code.operand_call(cell);
            self.leave_in_junk();
            self.make_thunk(start);
        } else if procedure
            .parameters
            .iter()
            .any(|parameter| parameter.by_value)
        {
            let adapter = self.routine(Entry::Procedure, |compiler| {
                compiler.value_adapter(procedure)
            });
            self.code.load(Relative::R(adapter));
        } else {
            self.code.load(cell);
        }
        Ok(Specifier::Procedure(procedure.result))
    }

    /// A formal procedure is given everything by name, so this evaluates the parameters that
    /// `procedure` wants by value and then branches into it.
    fn value_adapter(&mut self, procedure: &Procedure) {
        let mut depth = 0;
        let mut cells = Vec::new();
        for parameter in procedure.parameters.iter().rev() {
            depth += parameter.specifier.words();
            if parameter.by_value
                && matches!(parameter.specifier, Specifier::Simple(_) | Specifier::Label)
            {
                cells.push(Relative::FMinus(depth as u16));
            }
        }
        for cell in cells.into_iter().rev() {
            self.code.operand_call(cell);
            self.code.store(cell);
        }
        self.code.branch_through(procedure.cell);
    }

    fn pass_standard_function(&mut self, function: Function) -> Specifier {
        let cell = self.routine(Entry::Procedure, |compiler| {
            let start = compiler.code.mark();
            compiler.code.operand_call(Relative::FMinus(1));
            compiler.apply(function, start);
            compiler.code.op(Syllable::RTN);
        });
        self.code.load(Relative::R(cell));
        Specifier::Procedure(Some(Type::Real))
    }
}
