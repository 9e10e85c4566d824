//! The shapes of arrays, and subscripts to offsets. The first subscript varies fastest.

use super::Analyser;
use crate::Type;
use crate::diagnostic::{Checked, Extension, Position};
use crate::glossary::complaint;
use crate::ir::{Action, Binary, Expression, Node, Place, Storage, Term, Unary, VariableId};
use crate::syntax::{Bounds, Form, Operand, Tree};

/// Beyond any machine's storage, and small enough that offsets cannot overflow.
const LARGEST_FACTOR: i64 = 1 << 24;

#[derive(Clone, Debug, Default)]
pub struct Array {
    dimensions: Vec<Dimension>,
}

#[derive(Clone, Copy, Debug)]
struct Dimension {
    lower: i64,
    extent: Extent,
    /// The words from one element to the next are the factor times the variable.
    factor: i64,
    /// It holds the product of the earlier adjustable extents, as they were on entry.
    stride: Option<VariableId>,
}

#[derive(Clone, Copy, Debug)]
enum Extent {
    Fixed(i64),
    /// Up to the value of this variable.
    Adjustable(VariableId),
    Unknown,
}

impl Dimension {
    fn size(&self) -> Option<Expression> {
        let size = match self.extent {
            Extent::Fixed(extent) => Expression::integer(extent),
            Extent::Adjustable(upper) if self.lower == 1 => integer_variable(upper),
            Extent::Adjustable(upper) => {
                integer_variable(upper).binary(Binary::Add, Expression::integer(1 - self.lower))
            }
            Extent::Unknown => return None,
        };
        Some(size)
    }

    fn fixed(&self) -> Option<i64> {
        self.size()?.as_integer()
    }
}

impl Array {
    /// Of an array that is no dummy.
    pub fn extents(&self) -> Vec<usize> {
        let fixed = self.dimensions.iter().filter_map(Dimension::fixed);
        fixed.map(|extent| extent as usize).collect()
    }
}

fn integer_variable(variable: VariableId) -> Expression {
    Expression::variable(Type::Integer, variable)
}

fn times(left: Expression, right: Expression) -> Expression {
    match (left.as_integer(), right.as_integer()) {
        (Some(1), _) => right,
        (Some(left), Some(right)) => Expression::integer(left.saturating_mul(right)),
        _ => left.binary(Binary::Multiply, right),
    }
}

impl<'a> Analyser<'a, '_> {
    pub fn shape_arrays(&mut self, dummies: bool) {
        for (name, symbol) in self.symbols.clone() {
            if !symbol.bounds.is_empty() && symbol.is_dummy == dummies {
                let result = self.shape(name, symbol.bounds, symbol.at);
                self.report.check(result);
            }
        }
    }

    fn shape(&mut self, name: &'a str, all_bounds: &'a [Bounds], at: Position) -> Checked<()> {
        let variable = self.variable(name, at)?;
        let (mut factor, mut stride) = (self.type_of(name).words() as i64, None);
        let (mut dimensions, mut is_adjusted) = (Vec::new(), false);
        for (index, bounds) in all_bounds.iter().enumerate() {
            if is_adjusted {
                stride = Some(self.temporary(Type::Integer));
            }
            let is_last = index + 1 == all_bounds.len();
            let bounds = self.bounds(name, bounds, is_last, at);
            let (lower, extent) = self.report.check(bounds).unwrap_or((1, Extent::Unknown));
            dimensions.push(Dimension {
                lower,
                extent,
                factor,
                stride,
            });
            is_adjusted = matches!(extent, Extent::Adjustable(_));
            if let Extent::Fixed(extent) = extent {
                factor = factor.saturating_mul(extent).min(LARGEST_FACTOR);
            }
        }
        self.arrays.insert(variable, Array { dimensions });
        let most = self.target.largest_area();
        if factor as usize > most {
            return at.fail(complaint!(TOO_LARGE_STORAGE, name, most));
        }
        if let Storage::Static { area, .. } = self.unit.variables[variable].storage {
            self.unit.areas[area].words = factor as usize;
        }
        Ok(())
    }

    fn bounds(
        &mut self,
        array: &str,
        bounds: &'a Bounds,
        is_last: bool,
        at: Position,
    ) -> Checked<(i64, Extent)> {
        let is_dummy = self.symbols[array].is_dummy;
        let lower = bounds
            .lower
            .as_ref()
            .map(|tree| self.integer_constant(tree));
        let lower = lower.transpose()?.unwrap_or(1);
        let extent = match &bounds.upper {
            None if is_dummy && is_last => Extent::Unknown,
            None => return at.fail(complaint!(LAST_DIMENSION_ARGUMENT)),
            Some(Tree {
                form: Form::Name(name),
                at,
            }) => {
                let symbol = self.symbol(name, *at);
                if !is_dummy || !(symbol.is_dummy || symbol.is_common) {
                    return at.fail(complaint!(DIMENSION_IF_BOTH, name, array));
                }
                Extent::Adjustable(self.integer_scalar(name, *at)?)
            }
            Some(tree) => match self.integer_constant(tree)? - lower + 1 {
                extent @ 1.. => Extent::Fixed(extent),
                _ => return tree.at.fail(complaint!(DIMENSION_LEAST_1)),
            },
        };
        Ok((lower, extent))
    }

    pub fn integer_constant(&mut self, tree: &'a Tree) -> Checked<i64> {
        match self.expression(tree)?.as_integer() {
            Some(value) if value.abs() < LARGEST_FACTOR => Ok(value),
            Some(_) => tree.at.fail(complaint!(NUMBER_TOO_LARGE)),
            None => tree.at.fail(complaint!(INTEGER_CONSTANT)),
        }
    }

    pub fn compute_strides(&mut self, dummy: VariableId) {
        let array = self.arrays.get(&dummy).cloned().unwrap_or_default();
        for pair in array.dimensions.windows(2) {
            let earlier = pair[0]
                .stride
                .map_or(Expression::integer(1), integer_variable);
            if let (Some(stride), Some(size)) = (pair[1].stride, pair[0].size())
                && pair[0].stride != pair[1].stride
            {
                self.emit(Action::Assign(stride.into(), times(earlier, size)));
            }
        }
    }

    /// How many elements an array has.
    pub fn element_count(&self, variable: VariableId, at: Position) -> Checked<Expression> {
        let mut sizes = self.arrays[&variable]
            .dimensions
            .iter()
            .map(Dimension::size);
        let count = sizes.try_fold(Expression::integer(1), |count, size| {
            Some(times(count, size?))
        });
        count.ok_or_else(|| at.error(complaint!(SIZE_ARRAY_NOT)))
    }

    pub fn element(
        &mut self,
        name: &'a str,
        subscripts: &'a [Tree],
        at: Position,
    ) -> Checked<Place> {
        let variable = self.variable(name, at)?;
        let Some(Array { dimensions }) = self.arrays.get(&variable).cloned() else {
            return at.fail(complaint!(SUBSCRIPT_BUT_NO, name));
        };
        if dimensions.len() != subscripts.len() {
            let (declared, given) = (dimensions.len(), subscripts.len());
            let plural = if declared == 1 { "" } else { "s" };
            return at.fail(complaint!(
                NEEDS_SUBSCRIPT_BUT,
                name,
                declared,
                plural,
                given
            ));
        }
        let mut place = Place::from(variable);
        for (dimension, tree) in dimensions.iter().zip(subscripts) {
            let subscript = self.subscript(tree)?;
            self.check_range(variable, dimension, &subscript, tree.at);
            let mut constant = -dimension.lower;
            let mut terms = Vec::new();
            split(subscript, 1, &mut constant, &mut terms);
            for (factor, operand) in terms {
                place.add(dimension, factor, Some(operand));
            }
            place.add(dimension, constant, None);
        }
        Ok(place)
    }

    fn subscript(&mut self, tree: &'a Tree) -> Checked<Expression> {
        let value = self.expression(tree)?;
        if value.kind != Type::Integer {
            let kind = value.kind;
            return tree.at.fail(complaint!(SUBSCRIPT_INTEGER, kind));
        }
        if !is_period_subscript(tree) {
            self.note(tree.at, Extension::GeneralSubscript);
        }
        Ok(value)
    }

    /// Programs of the period step outside arrays on purpose, above all in arguments and COMMON.
    fn check_range(
        &mut self,
        variable: VariableId,
        dimension: &Dimension,
        subscript: &Expression,
        at: Position,
    ) {
        if let (Some(value), Some(extent)) = (subscript.as_integer(), dimension.fixed())
            && self.unit.is_private(variable)
            && !(dimension.lower..dimension.lower + extent).contains(&value)
        {
            let name = &self.unit.variables[variable].name;
            self.report
                .warn(at, complaint!(SUBSCRIPT_OUTSIDE_ARRAY, value, name));
        }
    }

    /// Here one subscript may count through all dimensions, and a scalar may have the subscript 1.
    pub fn equivalence_offset(
        &mut self,
        variable: VariableId,
        subscripts: &'a [Tree],
        at: Position,
    ) -> Checked<usize> {
        let words = self.unit.variables[variable].kind.words() as i64;
        let Array { dimensions } = self.arrays.get(&variable).cloned().unwrap_or_default();
        if subscripts.len() > 1 && subscripts.len() != dimensions.len() {
            return at.fail(complaint!(WRONG_NUMBER_SUBSCRIPTS));
        }
        let mut offset = 0;
        for (index, tree) in subscripts.iter().enumerate() {
            let step = dimensions
                .get(index)
                .map(|dimension| (dimension.lower, dimension.factor));
            let (lower, factor) = step.unwrap_or((1, words));
            offset += (self.integer_constant(tree)? - lower) * factor;
        }
        usize::try_from(offset).or_else(|_| at.fail(complaint!(LIES_BEFORE_START)))
    }
}

impl Place {
    /// Adds `factor × operand` steps along a dimension.
    fn add(&mut self, dimension: &Dimension, factor: i64, operand: Option<Expression>) {
        let factor = factor.wrapping_mul(dimension.factor);
        let stride = dimension.stride.map(integer_variable);
        let operands: Vec<_> = operand.into_iter().chain(stride).collect();
        if operands.is_empty() {
            self.offset = self.offset.wrapping_add(factor);
        } else if let Some(like) = self.terms.iter_mut().find(|term| term.is_like(&operands)) {
            like.factor = like.factor.wrapping_add(factor);
        } else if factor != 0 {
            self.terms.push(Term { factor, operands });
        }
    }
}

impl Term {
    fn is_like(&self, operands: &[Expression]) -> bool {
        self.operands == operands
            && operands
                .iter()
                .all(|operand| operand.as_variable().is_some())
    }
}

/// Takes `factor × value` apart into a constant and multiples of simpler expressions.
fn split(value: Expression, factor: i64, constant: &mut i64, terms: &mut Vec<(i64, Expression)>) {
    let scaled = |by: i64| {
        factor
            .checked_mul(by)
            .filter(|product| product.abs() < LARGEST_FACTOR)
    };
    let multiplier = |operand: &Expression| operand.as_integer().and_then(scaled);
    match value.node {
        Node::Integer(addend) if scaled(addend).is_some() => *constant += factor * addend,
        Node::Unary(Unary::Negate, operand) => split(*operand, -factor, constant, terms),
        Node::Binary(operator @ (Binary::Add | Binary::Subtract), operands) => {
            let [left, right] = *operands;
            let sign = if operator == Binary::Add { 1 } else { -1 };
            split(left, factor, constant, terms);
            split(right, sign * factor, constant, terms);
        }
        Node::Binary(Binary::Multiply, operands)
            if operands.iter().any(|o| multiplier(o).is_some()) =>
        {
            let [left, right] = *operands;
            match multiplier(&left) {
                Some(factor) => split(right, factor, constant, terms),
                None => split(
                    left,
                    multiplier(&right).unwrap_or_default(),
                    constant,
                    terms,
                ),
            }
        }
        _ => terms.push((factor, value)),
    }
}

/// K, I, C*I, and either of those plus or minus K.
fn is_period_subscript(tree: &Tree) -> bool {
    let is_constant = |operand: &Operand| matches!(operand.tree.form, Form::Number(..));
    let is_multiple = |tree: &Tree| match &tree.form {
        Form::Product(operands) => matches!(&operands[..], [constant, variable]
            if is_constant(constant) && !variable.inverse && matches!(variable.tree.form, Form::Name(_))),
        form => matches!(form, Form::Name(_)),
    };
    match &tree.form {
        Form::Number(..) => true,
        Form::Sum(operands) => matches!(&operands[..], [first, second]
            if !first.inverse && is_multiple(&first.tree) && is_constant(second)),
        _ => is_multiple(tree),
    }
}
