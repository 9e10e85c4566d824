//! Statements as they were written, before any name has a meaning.

use crate::ir::{Binary, Device, Direction, Motion, Relation, UnitKind};
use crate::{Number, Position, Type};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub at: Position,
}

/// A statement number.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub number: u32,
    pub at: Position,
}

/// An expression.
#[derive(Clone, Debug)]
pub struct Tree {
    pub at: Position,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// Unsigned, except in DATA.
    Number(Type, Number),
    Complex(Number, Number),
    Logical(bool),
    Text(String),
    /// Only in DATA.
    Octal {
        negative: bool,
        bits: u128,
    },
    Name(String),
    /// An array element or a function reference.
    Apply(String, Vec<Tree>),
    /// An alternate return among the arguments of a CALL.
    Return(Reference),
    Group(Box<Tree>),
    Sum(Vec<Operand>),
    Product(Vec<Operand>),
    Power(Box<[Tree; 2]>),
    Compare(Relation, Box<[Tree; 2]>),
    Not(Box<Tree>),
    /// Joined by .AND. or by .OR.
    Connect(Binary, Vec<Tree>),
    /// .EQV. if true, and otherwise .NEQV.
    Equivalent(bool, Box<[Tree; 2]>),
}

#[derive(Clone, Debug)]
pub struct Operand {
    /// Subtracted, or divided by.
    pub inverse: bool,
    pub tree: Tree,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub label: Option<Reference>,
    pub at: Position,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Heading(Heading),
    Entry(Heading),
    Declaration(Declaration),
    Data(Vec<DataSet>),
    Format(String),
    /// Or the definition of a statement function.
    Assign(Tree, Tree),
    AssignLabel(Reference, Name),
    GoTo(Reference),
    ComputedGoTo(Vec<Reference>, Tree),
    AssignedGoTo(Name, Vec<Reference>),
    ArithmeticIf(Tree, [Reference; 3]),
    LogicalIf(Tree, Box<Kind>),
    Do(Reference, Box<Control>),
    Continue,
    Call(Name, Vec<Tree>),
    Return(Option<Tree>),
    Stop(String),
    Pause(String),
    Transfer(Box<Transfer>),
    Position(Motion, Tree),
    End,
    /// Its error has been reported. This is its text, without blanks.
    Invalid(String),
}

#[derive(Clone, Debug)]
pub struct Heading {
    pub kind: UnitKind,
    pub name: Name,
    pub result: Option<Type>,
    pub dummies: Vec<Name>,
    /// How many asterisks stand among the dummies.
    pub returns: usize,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    /// DIMENSION gives no type.
    Variables(Option<Type>, Vec<Declarator>, Vec<DataSet>),
    /// The name of blank COMMON is empty.
    Common(Vec<(String, Vec<Declarator>)>),
    Equivalence(Vec<Vec<Tree>>),
    External(Vec<Name>),
    Implicit(Vec<(Type, std::ops::RangeInclusive<char>)>),
    Namelist(Vec<(Name, Vec<Name>)>),
}

#[derive(Clone, Debug)]
pub struct Declarator {
    pub name: Name,
    pub bounds: Vec<Bounds>,
}

#[derive(Clone, Debug)]
pub struct Bounds {
    pub lower: Option<Tree>,
    /// `None` for an asterisk.
    pub upper: Option<Tree>,
}

#[derive(Clone, Debug)]
pub struct DataSet {
    pub at: Position,
    pub items: Vec<Item>,
    /// Each with its repeat count.
    pub values: Vec<(usize, Tree)>,
}

/// Part of the list of a READ, WRITE or DATA.
#[derive(Clone, Debug)]
pub enum Item {
    One(Tree),
    Group(Vec<Item>),
    Loop(Vec<Item>, Box<Control>),
}

#[derive(Clone, Debug)]
pub struct Control {
    pub variable: Name,
    pub first: Tree,
    pub last: Tree,
    pub step: Option<Tree>,
}

#[derive(Clone, Debug)]
pub struct Transfer {
    pub direction: Direction,
    pub unit: Unit,
    pub format: Format,
    pub end: Option<Reference>,
    pub error: Option<Reference>,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub enum Unit {
    Numbered(Tree),
    Standard(Device),
}

#[derive(Clone, Debug)]
pub enum Format {
    Binary,
    Free,
    Numbered(Reference),
    /// An array or a NAMELIST.
    Named(Name),
    Written(String),
}
