//! CALL, function references, and statement functions, which are expanded where they are used.

use super::Analyser;
use super::builtin::Builtin;
use super::expression::after_storing;
use crate::Type;
use crate::diagnostic::{Checked, Position};
use crate::glossary::complaint;
use crate::ir::{Action, Argument, Call, Callee, Expression, Node};
use crate::library::Function;
use crate::syntax::{Form, Name, Tree};

#[derive(Clone, Copy, Debug)]
pub struct StatementFunction<'a> {
    dummies: &'a [Tree],
    /// `None` if the definition had an error.
    body: Option<&'a Tree>,
}

pub fn library_call(function: Function, arguments: Vec<Expression>) -> Expression {
    let call = Call {
        callee: Callee::Library(function),
        arguments: arguments.into_iter().map(Argument::Value).collect(),
    };
    Expression::new(function.result(), Node::Call(call))
}

fn dummy_name(tree: &Tree) -> Option<&str> {
    match &tree.form {
        Form::Name(name) => Some(name),
        _ => None,
    }
}

impl<'a> Analyser<'a, '_> {
    pub fn call(&mut self, name: &'a Name, trees: &'a [Tree]) -> Checked<()> {
        let callee = self.callee(&name.text, name.at)?;
        let (mut arguments, mut returns) = (Vec::new(), Vec::new());
        for tree in trees {
            match &tree.form {
                Form::Return(reference) => returns.push(self.jump_target(reference)),
                _ => arguments.push(self.argument(tree)?),
            }
        }
        self.emit(Action::Call(Call { callee, arguments }, returns));
        Ok(())
    }

    fn callee(&mut self, name: &'a str, at: Position) -> Checked<Callee> {
        if self.unit.entries.iter().any(|entry| entry.name == name) {
            return at.fail(complaint!(CANNOT_CALL_ITSELF, name));
        }
        let symbol = self.symbol(name, at);
        if symbol.is_used_as_variable || symbol.is_result {
            return at.fail(complaint!(VARIABLE_IF_ARRAY, name));
        }
        if symbol.function.is_some() || symbol.namelist.is_some() {
            return at.fail(complaint!(NOT_SUBPROGRAM, name));
        }
        symbol.is_procedure = true;
        Ok(symbol
            .variable
            .map_or_else(|| Callee::External(name.to_owned()), Callee::Dummy))
    }

    fn argument(&mut self, tree: &'a Tree) -> Checked<Argument> {
        let place = match &tree.form {
            Form::Text(text) => return Ok(Argument::Text(self.target.text(text))),
            Form::Name(name) if self.binding(name).is_some() => {
                return Ok(Argument::Value(self.expression(tree)?));
            }
            Form::Name(name) if self.symbol(name, tree.at).is_procedure => {
                return Ok(Argument::Procedure(self.callee(name, tree.at)?));
            }
            Form::Name(name) => self.variable(name, tree.at)?.into(),
            Form::Apply(name, subscripts) if self.is_array(name) => {
                self.element(name, subscripts, tree.at)?
            }
            _ => return Ok(Argument::Value(self.expression(tree)?)),
        };
        self.defined.insert(place.variable);
        Ok(Argument::Place(place))
    }

    pub fn function(
        &mut self,
        name: &'a str,
        trees: &'a [Tree],
        at: Position,
    ) -> Checked<Expression> {
        if let Some(function) = self.symbol(name, at).function {
            return self.expand(name, function, trees, at);
        }
        if self.is_in_doubt(name) && Builtin::named(name).is_none() {
            let kind = self.type_of(name);
            return Ok(Expression::variable(kind, self.temporary(kind)));
        }
        if let Some(value) = self.known_function(name, trees, at)? {
            return Ok(value);
        }
        let callee = self.callee(name, at)?;
        let arguments = trees.iter().map(|tree| self.argument(tree));
        let arguments = arguments.collect::<Checked<_>>()?;
        let is_library =
            matches!(callee, Callee::External(_)) && self.declared_type(name).is_none();
        let library = Function::named(name).filter(|_| is_library);
        let kind = library.map_or(self.type_of(name), Function::result);
        Ok(Expression::new(
            kind,
            Node::Call(Call { callee, arguments }),
        ))
    }

    /// `None` if the program has given the name a meaning of its own.
    fn known_function(
        &mut self,
        name: &'a str,
        trees: &'a [Tree],
        at: Position,
    ) -> Checked<Option<Expression>> {
        let (builtin, symbol) = (Builtin::named(name), &self.symbols[name]);
        let is_retyped = builtin
            .zip(symbol.kind)
            .is_some_and(|(known, kind)| known.result != kind);
        let is_own = symbol.is_external || symbol.variable.is_some() || is_retyped;
        let is_whole = |tree: &Tree| dummy_name(tree).is_some_and(|name| self.is_array(name));
        let is_standard =
            builtin.is_some_and(|known| !known.is_in_library()) || Function::is_standard(name);
        let is_known = builtin.is_some() || Builtin::is_family(name);
        if is_own || !is_known || !is_standard && trees.iter().any(is_whole) {
            return Ok(None);
        }
        let arguments = trees.iter().map(|tree| self.expression(tree));
        let arguments = arguments.collect::<Checked<Vec<_>>>()?;
        let chosen = match builtin.map(|known| known.check(&arguments).map(|()| known)) {
            Some(Ok(known)) => known,
            mismatch => match (Builtin::relative(name, &arguments), mismatch) {
                (Some((specific, relative)), _) => {
                    let message = complaint!(TAKEN_SUIT_ARGUMENT, name, specific);
                    self.report.warn(at, message);
                    relative
                }
                (None, Some(Err(wanted))) if is_standard => {
                    return at.fail(complaint!(TAKES, name, wanted));
                }
                _ => return Ok(None),
            },
        };
        self.builtin(chosen, arguments, at).map(Some)
    }

    pub fn is_function_definition(&self, target: &Tree) -> bool {
        let Form::Apply(name, dummies) = &target.form else {
            return false;
        };
        let has_names = dummies.iter().all(|dummy| dummy_name(dummy).is_some());
        !self.has_executed && has_names && !self.is_array(name) && !self.is_in_doubt(name)
    }

    pub fn define_function(&mut self, target: &'a Tree, body: &'a Tree) -> Checked<()> {
        let Form::Apply(name, dummies) = &target.form else {
            return Ok(());
        };
        let symbol = self.symbol(name, target.at);
        if symbol.variable.is_some() || symbol.is_procedure || symbol.function.is_some() {
            return target.at.fail(complaint!(NO_ARRAY_ALREADY, name));
        }
        let checked = self.try_definition(name, dummies, body);
        let is_recursive = self.symbols[name.as_str()].is_procedure;
        let body = (checked.is_ok() && !is_recursive).then_some(body);
        self.symbols[name.as_str()].function = Some(StatementFunction { dummies, body });
        if is_recursive {
            let message = complaint!(NO_DIMENSION_FUNCTION, name);
            return target.at.fail(message);
        }
        checked
    }

    /// Translates the body once, only to find its errors where they stand.
    fn try_definition(&mut self, name: &str, dummies: &'a [Tree], body: &'a Tree) -> Checked<()> {
        for (tree, dummy) in dummies
            .iter()
            .filter_map(|tree| Some((tree, dummy_name(tree)?)))
        {
            if self.binding(dummy).is_some() {
                return tree.at.fail(complaint!(APPEARS_TWICE_AMONG, dummy));
            }
            let stand_in = Expression::new(self.type_of(dummy), Node::Constant([0; 2]));
            self.bindings.push((dummy, stand_in));
        }
        self.value_for(self.type_of(name), body).map(drop)
    }

    fn expand(
        &mut self,
        name: &str,
        function: StatementFunction<'a>,
        trees: &'a [Tree],
        at: Position,
    ) -> Checked<Expression> {
        let (kind, wanted) = (self.type_of(name), function.dummies.len());
        if trees.len() != wanted {
            return at.fail(complaint!(STATEMENT_FUNCTION_TAKES, name, wanted));
        }
        let (mut stored, mut bindings) = (Vec::new(), Vec::new());
        for (dummy, tree) in function.dummies.iter().filter_map(dummy_name).zip(trees) {
            let (value, wanted) = (self.expression(tree)?, self.type_of(dummy));
            if value.kind != wanted {
                let given = value.kind;
                return tree
                    .at
                    .fail(complaint!(ARGUMENT_NOT, name, dummy, wanted, given));
            }
            bindings.push((dummy, self.copy(value, &mut stored)));
        }
        let Some(body) = function.body else {
            return Ok(Expression::new(kind, Node::Constant([0; 2])));
        };
        let outer = std::mem::replace(&mut self.bindings, bindings);
        let value = self.value_for(kind, body);
        self.bindings = outer;
        Ok(after_storing(
            stored,
            value.map_err(|error| at.error(error.message))?,
        ))
    }

    /// An expression converted as an assignment converts it.
    pub fn value_for(&mut self, kind: Type, tree: &'a Tree) -> Checked<Expression> {
        let value = self.expression_beside(tree, kind)?;
        if (kind == Type::Logical) != (value.kind == Type::Logical) {
            let given = value.kind;
            return tree.at.fail(complaint!(VALUE_TYPE_CANNOT, given, kind));
        }
        Ok(self.convert(value, kind))
    }
}
