//! The statements of one program unit to the intermediate form. Declarations are read first,
//! wherever they stand, and then the rest in order.

mod arithmetic;
mod builtin;
mod call;
mod control;
mod data;
mod declare;
mod expression;
mod labels;
mod storage;
mod subscript;
mod transfer;

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use self::call::StatementFunction;
use self::control::OpenLoop;
use self::labels::Numbered;
use self::subscript::Array;
use crate::diagnostic::{Checked, Extension, Position, Report};
use crate::glossary::complaint;
use crate::ir::{Action, Expression, Label, Statement, Unit, UnitKind, VariableId};
use crate::syntax::{self, Bounds, Kind, Name};
use crate::{Target, Type};

/// More than any of the machines can hold the code for. It bounds the memory that a deck can claim.
const MOST_PROGRAM_NODES: usize = 200_000;

/// What the declarations say of a name.
#[derive(Clone, Debug, Default)]
struct Symbol<'a> {
    at: Position,
    kind: Option<Type>,
    bounds: &'a [Bounds],
    is_dummy: bool,
    is_result: bool,
    is_common: bool,
    /// Named by EXTERNAL, or already called.
    is_procedure: bool,
    is_external: bool,
    /// Given once the name is known to be a variable or a dummy.
    variable: Option<VariableId>,
    is_used_as_variable: bool,
    function: Option<StatementFunction<'a>>,
    namelist: Option<usize>,
}

struct Analyser<'a, 'r> {
    target: &'r dyn Target,
    report: &'a mut Report<'r>,
    unit: Unit,
    symbols: IndexMap<&'a str, Symbol<'a>>,
    implicit: HashMap<char, Type>,
    arrays: HashMap<VariableId, Array>,
    numbered: HashMap<u32, Numbered>,
    /// The statement numbers that ASSIGN gives to each variable.
    assigned: HashMap<&'a str, Vec<syntax::Reference>>,
    loops: Vec<OpenLoop>,
    /// The body of the innermost open loop, or of the unit.
    code: Vec<Statement>,
    card: usize,
    has_executed: bool,
    most_returns: usize,
    /// The arguments of the statement function that is being expanded.
    bindings: Vec<(&'a str, Expression)>,
    /// How large the current statement's expressions have grown, and how deep.
    nodes: usize,
    depth: usize,
    /// Words that DATA has filled, and trips that its implied DOs have made.
    data_effort: usize,
    /// The text of statements that did not parse, which may have declared or numbered anything.
    invalid: Vec<&'a str>,
    /// Variables that something gives a value, and where each variable is first read.
    defined: HashSet<VariableId>,
    first_reads: IndexMap<VariableId, Position>,
}

pub(crate) fn unit<'r>(
    statements: &[syntax::Statement],
    target: &'r dyn Target,
    report: &mut Report<'r>,
) -> Unit {
    let at = statements.first().map(|first| first.at).unwrap_or_default();
    report.begin_unit(at);
    let mut analyser = Analyser {
        target,
        report,
        unit: Unit {
            at,
            ..Unit::default()
        },
        symbols: IndexMap::new(),
        implicit: HashMap::new(),
        arrays: HashMap::new(),
        numbered: HashMap::new(),
        assigned: HashMap::new(),
        loops: Vec::new(),
        code: Vec::new(),
        card: at.card,
        has_executed: false,
        most_returns: 0,
        bindings: Vec::new(),
        nodes: 0,
        depth: 0,
        data_effort: 0,
        invalid: Vec::new(),
        defined: HashSet::new(),
        first_reads: IndexMap::new(),
    };
    analyser.declare_all(statements);
    analyser.lay_out(statements);
    analyser.number_statements(statements);
    analyser.translate_all(statements);
    analyser.warn_of_unset_variables();
    analyser.unit
}

impl<'a> Analyser<'a, '_> {
    fn translate_all(&mut self, statements: &'a [syntax::Statement]) {
        if !matches!(statements.first(), Some(first) if matches!(first.kind, Kind::Heading(_))) {
            self.enter(String::new(), Vec::new(), None);
        }
        for statement in statements {
            self.card = statement.at.card;
            (self.nodes, self.depth) = (0, 0);
            self.bindings.clear();
            self.begin_numbered(statement);
            if self.report.nodes <= MOST_PROGRAM_NODES {
                self.translate(statement);
            }
            self.end_loops(statement);
        }
        self.abandon_open_loops();
        self.unit.body = std::mem::take(&mut self.code);
    }

    fn translate(&mut self, statement: &'a syntax::Statement) {
        let result = self.statement(&statement.kind, statement.at);
        self.report.check(result);
        self.report.nodes += self.nodes.max(1);
        if self.report.nodes > MOST_PROGRAM_NODES {
            self.report.error(
                statement.at,
                complaint!(PROGRAM_TOO_LONG, MOST_PROGRAM_NODES),
            );
        }
    }

    fn statement(&mut self, kind: &'a Kind, at: Position) -> Checked<()> {
        match kind {
            Kind::Heading(heading) => self.heading(heading),
            Kind::Entry(heading) => self.entry(heading),
            // What a faulty declaration leaves of a list would only draw more messages.
            Kind::Data(_) if self.has_lost_declaration() => Ok(()),
            Kind::Data(sets) => self.data(sets),
            Kind::Declaration(syntax::Declaration::Variables(_, _, sets)) => self.data(sets),
            Kind::Declaration(_) | Kind::Format(_) | Kind::Invalid(_) => Ok(()),
            Kind::End => {
                self.leave();
                Ok(())
            }
            _ if self.unit.kind == UnitKind::BlockData => at.fail(complaint!(BLOCK_DATA_HOLD)),
            Kind::Assign(target, value) if self.is_function_definition(target) => {
                self.define_function(target, value)
            }
            _ => {
                self.has_executed = true;
                self.executable(kind, at)
            }
        }
    }

    fn emit(&mut self, action: Action) {
        let card = self.card;
        self.code.push(Statement { card, action });
    }

    fn new_label(&mut self) -> Label {
        self.unit.labels += 1;
        self.unit.labels - 1
    }

    fn note(&mut self, at: Position, extension: Extension) {
        self.report.note(at, extension);
    }

    fn symbol(&mut self, name: &'a str, at: Position) -> &mut Symbol<'a> {
        let fresh = || Symbol {
            at,
            ..Symbol::default()
        };
        self.symbols.entry(name).or_insert_with(fresh)
    }

    fn named(&mut self, name: &'a Name) -> &mut Symbol<'a> {
        self.symbol(&name.text, name.at)
    }

    fn declared_type(&self, name: &str) -> Option<Type> {
        self.symbols.get(name).and_then(|symbol| symbol.kind)
    }

    fn type_of(&self, name: &str) -> Type {
        let letter = name.chars().next().unwrap_or_default();
        let implied = self.implicit.get(&letter).copied();
        self.declared_type(name)
            .or(implied)
            .unwrap_or(match letter {
                'I'..='N' => Type::Integer,
                _ => Type::Real,
            })
    }

    fn is_array(&self, name: &str) -> bool {
        let symbol = self.symbols.get(name);
        symbol.is_some_and(|symbol| !symbol.bounds.is_empty())
    }

    fn has_lost_declaration(&self) -> bool {
        const KEYWORDS: [&str; 8] = [
            "DIM", "COMM", "REAL", "INTE", "DOUB", "COMP", "LOGI", "CHAR",
        ];
        let declares = |text: &&str| KEYWORDS.iter().any(|keyword| text.starts_with(keyword));
        self.invalid.iter().any(declares)
    }

    /// Whether a statement that could not be read may have dimensioned the name.
    fn is_in_doubt(&self, name: &str) -> bool {
        let dimensioned = format!("{name}(");
        self.invalid.iter().any(|text| text.contains(&dimensioned))
    }

    /// With blanks ignored and no need to declare, a misspelling makes a new variable.
    fn warn_of_unset_variables(&mut self) {
        if self.report.has_errors() {
            return;
        }
        for (&variable, &at) in &self.first_reads {
            if !self.defined.contains(&variable) && self.unit.is_private(variable) {
                let name = &self.unit.variables[variable].name;
                let message = complaint!(USED_BUT_NEVER, name);
                self.report.warn(at, message);
            }
        }
    }
}
