//! The intermediate form. Every name is resolved, every conversion is explicit, subscripts are
//! offsets in words, and statement functions, assigned GO TO and most built-in functions are gone.

use std::collections::HashMap;

pub use simrun_language::Relation;

use crate::library::Function;
use crate::{Position, Survey, Type, Words};

/// An index into [`Unit::variables`].
pub type VariableId = usize;
/// A place in the code, numbered below [`Unit::labels`].
pub type Label = usize;

/// A main program or a subprogram.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// Empty for BLOCK DATA, and for a main program with no PROGRAM statement.
    pub name: String,
    pub kind: UnitKind,
    pub at: Position,
    /// The heading comes first, then each ENTRY. BLOCK DATA has none.
    pub entries: Vec<Entry>,
    pub variables: Vec<Variable>,
    pub areas: Vec<Area>,
    /// Each with its outer parentheses. A READ may change the text of its H fields.
    pub formats: Vec<String>,
    pub namelists: Vec<Namelist>,
    pub body: Vec<Statement>,
    pub labels: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UnitKind {
    #[default]
    Main,
    Subroutine,
    Function,
    BlockData,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    /// Passed by address. Each keeps its address until an entry that names it is called again.
    pub dummies: Vec<VariableId>,
    /// A function's value. The results of a unit's entries all begin at one address.
    pub result: Option<VariableId>,
    /// Runs once the dummies are bound, and ends with a jump into the body.
    pub prologue: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Empty for one that the compiler made.
    pub name: String,
    pub kind: Type,
    pub is_array: bool,
    pub storage: Storage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Dummy,
    Static { area: usize, offset: usize },
}

/// Consecutive words that last for the whole run.
#[derive(Clone, Debug, Default)]
pub struct Area {
    /// The name of a COMMON block; empty for blank COMMON.
    pub common: Option<String>,
    pub words: usize,
    /// Whether more than one variable may stand for a word of it.
    pub is_shared: bool,
    /// What DATA gives, by offset.
    pub initial: std::collections::BTreeMap<usize, u64>,
}

#[derive(Clone, Debug)]
pub struct Namelist {
    pub name: String,
    /// Static variables, each with its extents.
    pub members: Vec<(VariableId, Vec<usize>)>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub card: usize,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub enum Action {
    Label(Label),
    Assign(Place, Expression),
    Jump(Label),
    /// Jumps if the LOGICAL value is the one given.
    JumpIf(Expression, bool, Label),
    /// To the label for negative, zero or positive.
    JumpOnSign(Expression, [Label; 3]),
    /// To the first label for 1, and so on. Any other value goes on to the next statement.
    Switch(Expression, Vec<Label>),
    Loop(Loop),
    /// The labels are the alternate returns.
    Call(Call, Vec<Label>),
    /// Zero is the normal return, and 1 the first alternate.
    Return(usize),
    /// With the text to show the operator, which may be empty.
    Stop(String),
    Pause(String),
    /// Ends the run because the selector of a GO TO has this value.
    BadGoTo(Expression),
    /// Starts a READ or WRITE. Its list follows, and then `Finish`.
    Begin(Transfer),
    Read(Place),
    Write(Expression),
    /// Text in the list, for a free-field record or one A field.
    WriteText(String),
    /// Reads or writes so many elements, as the transfer goes.
    Elements(Place, Expression),
    Finish,
    Position(Motion, Expression),
}

/// Runs at least once, and leaves the variable as it was on the last trip. The parameters are
/// evaluated once. It counts downwards only if the step is a negative [`Node::Integer`]. Control may
/// leave the body and jump back into it.
#[derive(Clone, Debug)]
pub struct Loop {
    pub variable: VariableId,
    pub first: Expression,
    pub last: Expression,
    pub step: Expression,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Transfer {
    pub direction: Direction,
    pub device: Device,
    pub layout: Layout,
    /// Where any part of the transfer goes at an end of file, and on bad data.
    pub end: Option<Label>,
    pub error: Option<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Read,
    Write,
}

#[derive(Clone, Debug)]
pub enum Device {
    Unit(Expression),
    Reader,
    Printer,
    Punch,
}

#[derive(Clone, Debug)]
pub enum Layout {
    Binary,
    Free,
    /// An index into [`Unit::formats`].
    Format(usize),
    /// A format held in an array.
    Stored(Place),
    /// An index into [`Unit::namelists`].
    Namelist(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Rewind,
    Backspace,
    EndFile,
}

/// The word that lies `offset` plus the sum of the terms beyond the start of a variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub variable: VariableId,
    pub offset: i64,
    pub terms: Vec<Term>,
}

/// A constant times a product of INTEGER expressions.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub factor: i64,
    pub operands: Vec<Expression>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub kind: Type,
    pub node: Node,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Integer(i64),
    Constant(Words),
    Load(Place),
    Unary(Unary, Box<Expression>),
    /// Both operands have one type.
    Binary(Binary, Box<[Expression; 2]>),
    /// Of INTEGER, REAL or DOUBLE PRECISION operands of one type.
    Compare(Relation, Box<[Expression; 2]>),
    Call(Call),
    /// Stores the first expression in the variable, and has the value of the second.
    Let(VariableId, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    /// Of any number but a COMPLEX one.
    Negate,
    Absolute,
    /// INTEGER to REAL or DOUBLE PRECISION, REAL to INTEGER, or between REAL and DOUBLE PRECISION.
    Convert,
    /// The whole part of a REAL, as a REAL.
    Truncate,
    RealPart,
    ImaginaryPart,
    Not,
    /// Inverts every bit of a word.
    Complement,
    /// The same word under another type.
    Retype,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    /// These four take INTEGER, REAL or DOUBLE PRECISION.
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Of INTEGERs, with the sign of the first.
    Remainder,
    /// These three take INTEGER or REAL.
    TransferSign,
    Minimum,
    Maximum,
    /// A COMPLEX from two REALs.
    Pair,
    And,
    Or,
    /// Of every bit of a word.
    BitAnd,
    BitOr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    /// Its arguments are all values. It changes nothing. One with a FORTRAN name gives way to a
    /// subprogram of that name.
    Library(Function),
    External(String),
    Dummy(VariableId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Place(Place),
    /// Passed as the address of a copy.
    Value(Expression),
    /// A Hollerith constant.
    Text(Vec<u64>),
    Procedure(Callee),
}

impl From<VariableId> for Place {
    fn from(variable: VariableId) -> Self {
        Self {
            variable,
            offset: 0,
            terms: Vec::new(),
        }
    }
}

impl Place {
    /// The sum of the terms, for a back end that does nothing cleverer with them.
    pub fn index(&self) -> Option<Expression> {
        let mut terms: Vec<&Term> = self.terms.iter().collect();
        // A product is best formed first, while the accumulator is free.
        terms.sort_by_key(|term| term.factor.abs() == 1 && term.operands.len() == 1);
        terms.into_iter().fold(None, |sum, term| {
            let (size, is_negative) = (term.magnitude(), term.factor < 0);
            Some(match (sum, is_negative) {
                (None, false) => size,
                (None, true) => size.unary(Unary::Negate, Type::Integer),
                (Some(sum), false) => Expression::binary(sum, Binary::Add, size),
                (Some(sum), true) => Expression::binary(sum, Binary::Subtract, size),
            })
        })
    }
}

impl Term {
    fn magnitude(&self) -> Expression {
        let factor = Expression::integer(self.factor.saturating_abs());
        let factors = self
            .operands
            .iter()
            .cloned()
            .chain((self.factor.abs() != 1).then_some(factor));
        let product = factors.reduce(|product, factor| product.binary(Binary::Multiply, factor));
        product.unwrap_or(Expression::integer(1))
    }
}

impl Expression {
    pub const fn new(kind: Type, node: Node) -> Self {
        Self { kind, node }
    }

    pub const fn integer(value: i64) -> Self {
        Self::new(Type::Integer, Node::Integer(value))
    }

    pub fn variable(kind: Type, variable: VariableId) -> Self {
        Self::new(kind, Node::Load(variable.into()))
    }

    pub fn unary(self, operator: Unary, kind: Type) -> Self {
        Self::new(kind, Node::Unary(operator, Box::new(self)))
    }

    pub fn binary(self, operator: Binary, right: Self) -> Self {
        let kind = match operator {
            Binary::Pair => Type::Complex,
            _ => self.kind,
        };
        Self::new(kind, Node::Binary(operator, Box::new([self, right])))
    }

    pub fn compare(self, relation: Relation, right: Self) -> Self {
        let node = Node::Compare(relation, Box::new([self, right]));
        Self::new(Type::Logical, node)
    }

    pub const fn as_integer(&self) -> Option<i64> {
        match self.node {
            Node::Integer(value) => Some(value),
            _ => None,
        }
    }

    /// The variable, if this is just its first word.
    pub fn as_variable(&self) -> Option<VariableId> {
        match &self.node {
            Node::Load(place) if place.offset == 0 && place.terms.is_empty() => {
                Some(place.variable)
            }
            _ => None,
        }
    }
}

/// The labels that these statements begin with, which the code before them runs into.
pub fn leading_labels(statements: &[Statement]) -> Vec<Label> {
    let label_of = |statement: &Statement| match statement.action {
        Action::Label(label) => Some(label),
        _ => None,
    };
    statements.iter().map_while(label_of).collect()
}

impl Action {
    /// The labels that this may go to, not counting those in a loop's body.
    pub fn targets(&self) -> Vec<Label> {
        match self {
            Self::Jump(label) | Self::JumpIf(_, _, label) => vec![*label],
            Self::JumpOnSign(_, labels) => labels.to_vec(),
            Self::Switch(_, labels) | Self::Call(_, labels) => labels.clone(),
            Self::Begin(transfer) => transfer.end.into_iter().chain(transfer.error).collect(),
            _ => Vec::new(),
        }
    }
}

impl Unit {
    /// How many jumps go to each label that any goes to.
    pub fn jumps(&self) -> HashMap<Label, usize> {
        let prologues = self.entries.iter().map(|entry| &entry.prologue);
        let parts = prologues.chain([&self.body]);
        let mut jumps = HashMap::new();
        for target in parts.flat_map(|part| Survey::of(part).targets) {
            *jumps.entry(target).or_default() += 1;
        }
        jumps
    }

    pub fn is_dummy(&self, variable: VariableId) -> bool {
        self.variables[variable].storage == Storage::Dummy
    }

    /// The place's subscript, if an index register can be loaded straight from it without regard
    /// to its sign. With no positive offset, a negative subscript would lie outside the array.
    pub fn lone_subscript(&self, place: &Place) -> Option<VariableId> {
        let [term] = &place.terms[..] else {
            return None;
        };
        let [operand] = &term.operands[..] else {
            return None;
        };
        let is_loadable = term.factor == 1 && place.offset <= 0;
        let variable = operand.as_variable();
        variable.filter(|&variable| is_loadable && !self.is_dummy(variable))
    }

    /// Of all the entries' results, one that takes the most words.
    pub fn longest_result(&self) -> Option<VariableId> {
        let results = self.entries.iter().filter_map(|entry| entry.result);
        results.max_by_key(|&result| self.variables[result].kind.words())
    }

    /// Whether the variable's words can be reached only by its own name.
    pub fn is_private(&self, variable: VariableId) -> bool {
        match self.variables[variable].storage {
            Storage::Dummy => false,
            Storage::Static { area, .. } => !self.areas[area].is_shared,
        }
    }
}
