//! What identifiers mean, block by block.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use simrun_b5500::syllable::Relative;

use crate::declare::Monitor;
use crate::scan::Define;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Real,
    /// The same as `Real`, except in how MONITOR prints it.
    Alpha,
    Integer,
    Boolean,
    Pointer,
}

/// The kind of value that an expression has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Arithmetic,
    Boolean,
    Pointer,
    Designational,
}

impl Type {
    pub fn class(self) -> Class {
        match self {
            Type::Real | Type::Alpha | Type::Integer => Class::Arithmetic,
            Type::Boolean => Class::Boolean,
            Type::Pointer => Class::Pointer,
        }
    }
}

impl Class {
    pub fn describe(self) -> &'static str {
        match self {
            Class::Arithmetic => "an arithmetic expression",
            Class::Boolean => "a Boolean expression",
            Class::Pointer => "a pointer expression",
            Class::Designational => "a label",
        }
    }
}

/// The lower bound of one dimension of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Fixed(i64),
    InCell(Relative),
}

#[derive(Clone, Debug)]
pub struct Array {
    pub element: Type,
    pub cell: Relative,
    pub lower_bounds: Rc<[Bound]>,
    /// The length of the rows into which the last dimension is folded, if it is.
    pub fold: Option<u16>,
}

/// A format, or the table of a switch format: an index into a data segment.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub index: Bound,
    pub segment: Relative,
}

/// What a procedure's heading says of one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifier {
    Simple(Type),
    Array { element: Type, dimensions: usize },
    Procedure(Option<Type>),
    Label,
    Switch,
    File,
    SwitchFile,
    Format,
    SwitchFormat,
    List,
    SwitchList,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub specifier: Specifier,
    pub by_value: bool,
}

#[derive(Debug)]
pub struct Procedure {
    pub result: Option<Type>,
    pub cell: u16,
    pub parameters: Vec<Parameter>,
}

#[derive(Debug)]
pub struct StreamProcedure {
    pub result: Option<Type>,
    pub cell: u16,
    /// For each parameter.
    pub by_value: Vec<bool>,
    /// The cells that a caller must push, below the parameters.
    pub locals: usize,
    /// The PRT cells of the labels that are too far to jump to, pushed below the locals.
    pub far_labels: Vec<u16>,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Variable(Type, Relative),
    /// A parameter called by name: its cell holds a value, an address or a thunk.
    ByName(Type, Relative),
    Array(Array),
    Procedure(Rc<Procedure>),
    FormalProcedure(Option<Type>, Relative),
    Stream(Rc<StreamProcedure>),
    /// An index into the compiler's labels.
    Label(usize),
    FormalLabel(Relative),
    /// An index into the compiler's switches.
    Switch(usize),
    FormalSwitch(Relative),
    File(Relative),
    FormalFile(Relative),
    SwitchFile(Relative),
    Format(Format),
    SwitchFormat(Format),
    List(Relative),
    SwitchList(Relative),
    Fault(Relative),
    Define(Rc<Define>),
    /// A word that is reserved inside stream procedures.
    StreamWord,
    /// A parameter or local of a stream procedure, by its distance below F.
    StreamCell(u8),
    StreamLabel(usize),
    /// Named in a declaration that had an error, so that its uses are not reported too.
    Spoiled,
}

impl Meaning {
    pub fn describe(&self) -> &'static str {
        match self {
            Meaning::Variable(..) | Meaning::ByName(..) | Meaning::StreamCell(_) => "a variable",
            Meaning::Array(_) => "an array",
            Meaning::Procedure(_) | Meaning::FormalProcedure(..) => "a procedure",
            Meaning::Stream(_) => "a stream procedure",
            Meaning::Label(_) | Meaning::FormalLabel(_) | Meaning::StreamLabel(_) => "a label",
            Meaning::Switch(_) | Meaning::FormalSwitch(_) => "a switch",
            Meaning::File(_) | Meaning::FormalFile(_) => "a file",
            Meaning::SwitchFile(_) => "a switch file",
            Meaning::Format(_) => "a format",
            Meaning::SwitchFormat(_) => "a switch format",
            Meaning::List(_) => "a list",
            Meaning::SwitchList(_) => "a switch list",
            Meaning::Fault(_) => "a fault",
            Meaning::Define(_) => "a DEFINE",
            Meaning::StreamWord => "a reserved word",
            Meaning::Spoiled => "wrongly declared",
        }
    }

    /// Whether using this needs the stack frame of the procedure that declared it.
    pub fn needs_its_frame(&self) -> bool {
        let in_stack = |cell: &Relative| !matches!(cell, Relative::R(_));
        match self {
            Meaning::Variable(_, cell) => in_stack(cell),
            Meaning::Array(array) => in_stack(&array.cell),
            Meaning::Format(format) | Meaning::SwitchFormat(format) => in_stack(&format.segment),
            Meaning::Procedure(_) | Meaning::Stream(_) | Meaning::Define(_) | Meaning::Spoiled => {
                false
            }
            _ => true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub meaning: Meaning,
    /// How many scopes were open at its declaration.
    pub level: usize,
    /// How many procedures enclosed its declaration.
    pub procedure_depth: usize,
    /// With the procedure depth of the monitor's file.
    pub monitor: Option<(Rc<Monitor>, usize)>,
}

#[derive(Default)]
pub struct Symbols {
    /// The declarations of each identifier, innermost last.
    declarations: HashMap<Rc<str>, Vec<Symbol>>,
    scopes: Vec<Vec<Rc<str>>>,
}

impl Symbols {
    pub fn level(&self) -> usize {
        self.scopes.len()
    }

    pub fn open_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    /// Gives what the scope declared.
    pub fn close_scope(&mut self) -> Vec<(Rc<str>, Meaning)> {
        let mut declared: Vec<(Rc<str>, Meaning)> = Vec::new();
        let mut seen = HashSet::new();
        for name in self.scopes.pop().unwrap_or_default() {
            let symbol = self.declarations.get_mut(&name).and_then(Vec::pop);
            if let Some(symbol) = symbol.filter(|_| seen.insert(name.clone())) {
                declared.push((name, symbol.meaning));
            }
        }
        declared
    }

    pub fn find(&self, name: &str) -> Option<&Symbol> {
        self.declarations.get(name)?.last()
    }

    /// What `name` means if the innermost scope declares it.
    pub fn find_local(&self, name: &str) -> Option<&Meaning> {
        let symbol = self
            .find(name)
            .filter(|symbol| symbol.level == self.level())?;
        Some(&symbol.meaning)
    }

    /// Declares `name` in the innermost scope, hiding any meaning that it had.
    pub fn insert(&mut self, name: &Rc<str>, meaning: Meaning, procedure_depth: usize) {
        let symbol = Symbol {
            meaning,
            level: self.level(),
            procedure_depth,
            monitor: None,
        };
        self.push(name, symbol);
    }

    /// Puts `monitor` on `name` until the innermost scope ends.
    pub fn monitor(&mut self, name: &Rc<str>, monitor: Monitor, file_depth: usize) {
        if let Some(symbol) = self.find(name).cloned() {
            let monitor = Some((Rc::new(monitor), file_depth));
            self.push(name, Symbol { monitor, ..symbol });
        }
    }

    fn push(&mut self, name: &Rc<str>, symbol: Symbol) {
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(name.clone());
            self.declarations
                .entry(name.clone())
                .or_default()
                .push(symbol);
        }
    }
}
