//! The identifiers of blocks that have ended, with the cards on which they were known.

use std::ops::Range;
use std::rc::Rc;

use simrun_b5500::object::Program;
use simrun_code5500::{entry_of, home_of};
use simrun_language::source_map::{Access, Home, Kind, Symbol};

use crate::compiler::Compiler;
use crate::symbols::{Meaning, Type};

struct Scope {
    cards: Range<usize>,
    procedure_depth: usize,
    declared: Vec<(Rc<str>, Meaning)>,
}

#[derive(Default)]
pub struct Names {
    /// The first card of each scope that is open.
    open: Vec<usize>,
    ended: Vec<Scope>,
}

impl Compiler<'_> {
    pub fn open_scope(&mut self) {
        self.symbols.open_scope();
        self.names.open.push(self.previous.card);
    }

    pub fn close_scope(&mut self) {
        let first = self.names.open.pop().unwrap_or(0);
        let scope = Scope {
            cards: first..self.previous.card + 1,
            procedure_depth: self.procedure_depth(),
            declared: self.symbols.close_scope(),
        };
        self.names.ended.push(scope);
    }
}

fn kind_of(declared: Type) -> Kind {
    match declared {
        Type::Integer => Kind::Integer,
        Type::Real => Kind::Real,
        Type::Alpha | Type::Boolean | Type::Pointer => Kind::Untyped,
    }
}

fn symbol(name: &str, meaning: &Meaning, program: &Program) -> Option<Symbol> {
    let (home, kind) = match meaning {
        Meaning::Variable(kind, cell) | Meaning::ByName(kind, cell) => {
            (home_of(*cell)?, kind_of(*kind))
        }
        Meaning::Array(array) => {
            let symbol = Symbol::new(name, home_of(array.cell)?, kind_of(array.element));
            let access = Access::Element(0);
            return Some(Symbol { access, ..symbol });
        }
        Meaning::Procedure(procedure) => (entry_of(program, procedure.cell)?, Kind::Code),
        Meaning::Stream(procedure) => (entry_of(program, procedure.cell)?, Kind::Code),
        Meaning::StreamCell(depth) => (Home::Frame(-i16::from(*depth)), Kind::Untyped),
        Meaning::File(cell) | Meaning::FormalFile(cell) | Meaning::List(cell) => {
            (home_of(*cell)?, Kind::Untyped)
        }
        _ => return None,
    };
    Some(Symbol::new(name, home, kind))
}

impl Names {
    /// Of the outer block.
    pub fn first_card(&self) -> usize {
        self.ended.last().map_or(0, |outer| outer.cards.start)
    }

    pub fn symbols(&self, program: &Program) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for (index, scope) in self.ended.iter().enumerate() {
            let own_cards = scope.without_procedures(&self.ended[..index]);
            for (name, meaning) in &scope.declared {
                let Some(symbol) = symbol(name, meaning, program) else {
                    continue;
                };
                let ranges = match symbol.home {
                    Home::Frame(_) => &own_cards[..],
                    _ => std::slice::from_ref(&scope.cards),
                };
                symbols.extend(ranges.iter().cloned().map(|scope| Symbol {
                    scope,
                    ..symbol.clone()
                }));
            }
        }
        symbols
    }
}

impl Scope {
    /// A procedure within it has a frame of its own, and cannot see the stack cells of this one.
    fn without_procedures(&self, earlier: &[Self]) -> Vec<Range<usize>> {
        let within = earlier.iter().rev();
        let within = within.take_while(|inner| inner.cards.start >= self.cards.start);
        let (mut ranges, mut end) = (Vec::new(), self.cards.end);
        for inner in within.filter(|inner| inner.procedure_depth > self.procedure_depth) {
            ranges.push(inner.cards.end..end);
            end = end.min(inner.cards.start);
        }
        ranges.push(self.cards.start..end);
        ranges.retain(|range| !range.is_empty());
        ranges
    }
}
