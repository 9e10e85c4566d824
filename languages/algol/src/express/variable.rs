//! Variables, array rows and assignment.

use std::rc::Rc;

use simrun_b5500::Syllable;
use simrun_b5500::syllable::Relative;

use super::field::Field;
use crate::code::Mark;
use crate::compiler::{Compiler, Failed, Parsed};
use crate::declare::Monitor;
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::storage::{FUNCTION_VALUE, JUNK};
use crate::symbols::{Array, Class, Meaning, Type};

/// A variable that has been parsed but not yet fetched or stored. Its subscripts are on the stack.
#[derive(Clone, Copy)]
pub struct Variable {
    pub value_type: Type,
    pub(super) access: Access,
    /// An index into the compiler's monitored assignments.
    monitored: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Access {
    Cell(Relative),
    ByName(Relative),
    /// An element of the row that this cell describes.
    InRow(Relative),
    /// An element of the row whose descriptor lies under the last subscript.
    InStackedRow,
}

/// A monitor, and the cells that keep the subscripts of the element being assigned.
pub type MonitoredAssignment = (Rc<Monitor>, Vec<Relative>);

/// What an array identifier and its subscripts come to.
pub enum Subscripted {
    Element(Variable),
    /// The last `dimensions` subscripts are `*`, or the identifier stands alone. The descriptor of
    /// that part of the array is on the stack.
    Part {
        dimensions: usize,
    },
}

impl Compiler<'_> {
    /// Whether a variable comes next. A function's name is one on the left of an assignment.
    pub fn at_variable(&mut self) -> bool {
        match self.current_meaning() {
            Some(Meaning::Variable(..) | Meaning::ByName(..) | Meaning::Array(_)) => true,
            Some(Meaning::Procedure(procedure)) if procedure.result.is_some() => {
                self.peek() == Kind::Assign
            }
            _ => false,
        }
    }

    pub fn at_array(&self) -> bool {
        matches!(self.current_meaning(), Some(Meaning::Array(_)))
    }

    pub fn variable(&mut self) -> Parsed<Variable> {
        let (meaning, monitor) = (self.meaning()?, self.current_monitor());
        let monitor = monitor.filter(|_| !matches!(meaning, Meaning::Procedure(_)));
        let name = self.advance();
        let (value_type, access) = match meaning {
            Meaning::Variable(value_type, cell) => (value_type, Access::Cell(cell)),
            Meaning::ByName(value_type, cell) => (value_type, Access::ByName(cell)),
            Meaning::Array(array) => return self.element(&name, &array, monitor),
            Meaning::Procedure(function) if function.cell == self.frame.procedure => (
                function.result.unwrap_or(Type::Real),
                Access::Cell(FUNCTION_VALUE),
            ),
            _ => {
                let message = complaint!(CAN_GIVEN_VALUE, name);
                return Err(self.fail_on(211, &name, &message));
            }
        };
        let monitored = self.note_monitored(monitor, &[]);
        Ok(Variable {
            value_type,
            access,
            monitored,
        })
    }

    /// If an assignment may follow, saves each subscript, whose code runs to one of `ends`.
    fn note_monitored(&mut self, monitor: Option<Rc<Monitor>>, ends: &[Mark]) -> Option<usize> {
        let monitor = monitor.filter(|_| self.at(Kind::Assign) || self.at(Kind::Period))?;
        let cells: Vec<Relative> = ends.iter().map(|_| self.temporary_cell()).collect();
        for (&cell, &end) in cells.iter().zip(ends).rev() {
            let saving = self.code.mark();
            self.code.on_cell(cell, Syllable::ISN);
            self.code.move_back(saving, end);
        }
        self.monitored_assignments.push((monitor, cells));
        Some(self.monitored_assignments.len() - 1)
    }

    fn element(
        &mut self,
        name: &Token,
        array: &Array,
        monitor: Option<Rc<Monitor>>,
    ) -> Parsed<Variable> {
        if !self.at(Kind::LeftBracket) {
            return Err(self.expected(207, &format!("\"[\" and a subscript for the array {name}")));
        }
        match self.subscripts(name, array, monitor)? {
            Subscripted::Element(variable) => Ok(variable),
            Subscripted::Part { .. } => {
                let message = complaint!(ROW_CANNOT_STAND, name);
                Err(self.fail_on(205, name, &message))
            }
        }
    }

    /// The array whose identifier is current, and whatever subscripts follow it.
    pub fn array_designator(&mut self, number: u16) -> Parsed<(Array, Subscripted)> {
        let meaning = if self.at_array() {
            Some(self.meaning()?)
        } else {
            None
        };
        let Some(Meaning::Array(array)) = meaning else {
            return Err(self.expected_identifier(number, "an array"));
        };
        let (monitor, name) = (self.current_monitor(), self.advance());
        let subscripted = self.subscripts(&name, &array, monitor)?;
        Ok((array, subscripted))
    }

    /// Pushes the descriptor of a row such as `A[I,*]`, or reports error `number`.
    pub fn row(&mut self, number: u16) -> Parsed {
        let name = self.token.clone();
        match self.array_designator(number)? {
            (_, Subscripted::Part { dimensions: 1 }) => Ok(()),
            _ => {
                let message = complaint!(EXPECTED_ROW_LAST, name);
                Err(self.fail_on(number, &name, &message))
            }
        }
    }

    fn subscripts(
        &mut self,
        name: &Token,
        array: &Array,
        monitor: Option<Rc<Monitor>>,
    ) -> Parsed<Subscripted> {
        let declared = array.lower_bounds.len();
        if array.fold.is_some() && (!self.at(Kind::LeftBracket) || self.peek() == Kind::Star) {
            return Err(self.folded_as_whole(name));
        }
        if !self.eat(Kind::LeftBracket) {
            self.code.load(array.cell);
            return Ok(Subscripted::Part {
                dimensions: declared,
            });
        }
        let mut element = Variable {
            value_type: array.element,
            access: Access::InRow(array.cell),
            monitored: None,
        };
        let (mut ends, mut stars) = (Vec::new(), 0);
        loop {
            if self.eat(Kind::Star) {
                stars += 1;
            } else if stars > 0 {
                return Err(self.expected(204, "* for every subscript after the first *"));
            } else {
                self.arithmetic()?;
                ends.push(self.code.mark());
                if let Some(&bound) = array.lower_bounds.get(ends.len() - 1) {
                    self.subtract_bound(bound);
                }
                if self.at(Kind::Comma) {
                    self.push_address(element);
                    self.code.op(Syllable::LOD);
                    element.access = Access::InStackedRow;
                } else if let Some(length) = array.fold {
                    self.unfold(element, length);
                    element.access = Access::InStackedRow;
                }
            }
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        if !self.at(Kind::RightBracket) {
            return Err(self.expected(206, &format!("\"]\" after the subscripts of {name}")));
        }
        let given = ends.len();
        if given + stars != declared {
            let message = complaint!(TAKES_SUBSCRIPT_S, name, declared, given + stars);
            return Err(self.fail_on(if stars > 0 { 203 } else { 208 }, name, &message));
        }
        self.advance();
        element.monitored = self.note_monitored(monitor, &ends);
        if given == 0 {
            self.code.load(array.cell);
        }
        Ok(match stars {
            0 => Subscripted::Element(element),
            _ if array.fold.is_some() => return Err(self.folded_as_whole(name)),
            dimensions => Subscripted::Part { dimensions },
        })
    }

    fn folded_as_whole(&mut self, name: &Token) -> Failed {
        let message = complaint!(FOLDED_INTO_ROWS, name);
        self.fail_on(205, name, &message)
    }

    /// Replaces a subscript of a folded dimension by its row and its place in that.
    fn unfold(&mut self, element: Variable, length: u16) {
        self.code.integerize();
        self.code.ops(&[Syllable::literal(length), Syllable::IDV]);
        self.push_address(element);
        self.code.op(Syllable::LOD);
        self.code.operand_call(JUNK);
        self.code.ops(&[Syllable::literal(length), Syllable::RDV]);
    }

    pub fn push_value(&mut self, variable: Variable) {
        match variable.access {
            Access::Cell(cell) | Access::ByName(cell) | Access::InRow(cell) => {
                self.code.operand_call(cell);
            }
            Access::InStackedRow => self.code.op(Syllable::COC),
        }
    }

    pub fn push_address(&mut self, variable: Variable) {
        match variable.access {
            Access::Cell(cell) | Access::ByName(cell) | Access::InRow(cell) => {
                self.code.descriptor_call(cell);
            }
            Access::InStackedRow => self.code.op(Syllable::CDC),
        }
    }

    /// What must precede the value that `end_store` stores.
    pub fn begin_store(&mut self, variable: Variable) {
        if !matches!(variable.access, Access::Cell(_)) {
            self.push_address(variable);
        }
    }

    /// Stores the top of the stack, rounded if the variable is an integer, and can `keep` it there.
    pub fn end_store(&mut self, variable: Variable, keep: bool) {
        let operator = variable.store_operator(keep);
        match variable.access {
            Access::Cell(cell) => self.code.on_cell(cell, operator),
            _ => self.code.ops(&[Syllable::XCH, operator]),
        }
    }

    /// Like `end_store`, for an assignment: the only kind of store that MONITOR shows.
    fn end_assignment(&mut self, variable: Variable, keep: bool) {
        let Some(index) = variable.monitored else {
            return self.end_store(variable, keep);
        };
        self.end_store(variable, true);
        let (monitor, subscripts) = self.monitored_assignments[index].clone();
        self.print_monitored_value(&monitor, &subscripts, variable.value_type);
        if !keep {
            self.code.op(Syllable::DEL);
        }
    }

    /// Pops the word under the subscripts of `variable` into it.
    pub fn store_from_below(&mut self, variable: Variable) {
        self.push_address(variable);
        self.code.op(variable.store_operator(false));
    }

    /// A variable in an expression: its value, a part of that, or an assignment to it.
    pub(super) fn variable_primary(&mut self, variable: Variable) -> Parsed<Class> {
        let class = variable.value_type.class();
        if self.eat(Kind::Assign) {
            self.begin_store(variable);
            self.expression_of(class)?;
            self.end_assignment(variable, true);
            return Ok(class);
        }
        self.push_value(variable);
        self.partial_word(class)?;
        if self.at(Kind::Assign) {
            let number = if matches!(variable.access, Access::Cell(_) | Access::ByName(_)) {
                201
            } else {
                209
            };
            return Err(self.fail(number, complaint!(PARTIAL_WORD_CAN)));
        }
        Ok(class)
    }

    pub fn assignment_statement(&mut self) -> Parsed {
        let (name, is_array) = (self.token.clone(), self.at_array());
        let variable = self.variable()?;
        let field = self.field()?;
        if !self.eat(Kind::Assign) {
            let wanted = format!("\"←\" or \":=\" to assign to {name}");
            return Err(self.expected(if is_array { 210 } else { 202 }, &wanted));
        }
        self.begin_store(variable);
        match (field, variable.access) {
            (None, _) => {}
            (_, Access::Cell(cell)) => self.code.operand_call(cell),
            _ => self.code.ops(&[Syllable::DUP, Syllable::LOD]),
        }
        self.expression_of(variable.value_type.class())?;
        if let Some(Field { start, length }) = field {
            self.code.transfer_bits(start, 48 - length, length);
        }
        self.end_assignment(variable, false);
        Ok(())
    }
}

impl Variable {
    fn store_operator(self, keep: bool) -> Syllable {
        match (self.value_type == Type::Integer, keep) {
            (true, true) => Syllable::ISN,
            (true, false) => Syllable::ISD,
            (false, true) => Syllable::SND,
            (false, false) => Syllable::STD,
        }
    }
}
