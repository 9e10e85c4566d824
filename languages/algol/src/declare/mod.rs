//! Declarations, and the blocks that they head.

mod array;
mod block;
mod dump;
mod fault;
mod file;
mod format;
mod heading;
mod label;
mod list;
mod monitor;
mod procedure;

pub use block::Block;
pub use label::{DeclaredLabel, Switch};
pub use monitor::Monitor;

use simrun_b5500::object::Direction;

use crate::compiler::{Compiler, Failed, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::symbols::{Meaning, Type};

/// The words that begin a declaration or a specification, as in `SAVE OWN REAL ARRAY`.
pub struct Declarators {
    /// The last that is not IN or OUT. All simple types count as `Real`.
    pub kind: Kind,
    pub value_type: Option<Type>,
    pub direction: Direction,
    pub own: bool,
    pub save: bool,
    pub alpha: bool,
    pub switch: bool,
    pub stream: bool,
}

impl Compiler<'_> {
    pub fn at_declaration(&mut self) -> bool {
        self.token.kind.is_declarator() || self.at_pointer_declarator()
    }

    /// POINTER is not reserved, since older programs use the word.
    fn at_pointer_declarator(&mut self) -> bool {
        self.at_standard("POINTER") && self.peek() == Kind::Identifier
    }

    pub fn declarators(&mut self) -> Parsed<Declarators> {
        let mut words: Vec<Kind> = Vec::new();
        let first = self.token.clone();
        let mut value_type = None;
        while self.token.kind.is_declarator()
            || matches!(words[..], [] | [Kind::Own]) && self.at_pointer_declarator()
        {
            let kind = self.token.kind;
            let this_type = match kind {
                Kind::Real => Some(Type::Real),
                Kind::Alpha => Some(Type::Alpha),
                Kind::Integer => Some(Type::Integer),
                Kind::Boolean => Some(Type::Boolean),
                Kind::Identifier => Some(Type::Pointer),
                _ => None,
            };
            if words.last().is_some_and(|&last| !may_follow(last, kind)) {
                let word = &self.token;
                let message = complaint!(RESERVED_WORD_CANNOT_DECLARED, word);
                return Err(self.fail(if words.contains(&Kind::Own) { 25 } else { 23 }, &message));
            }
            value_type = this_type.or(value_type);
            words.push(kind);
            match kind {
                Kind::Monitor | Kind::Dump => self.advance(),
                _ => self.advance_to_new_name(),
            };
        }
        let has = |word| words.contains(&word);
        let is_noun = |word: &&Kind| !matches!(word, Kind::In | Kind::Out);
        let kind = match words.iter().rev().find(is_noun) {
            Some(Kind::Alpha | Kind::Integer | Kind::Boolean | Kind::Identifier) => Kind::Real,
            Some(Kind::Own) => return Err(self.expected(20, "a type or ARRAY after OWN")),
            Some(Kind::Save) => return Err(self.expected(21, "ARRAY or FILE after SAVE")),
            Some(Kind::Stream) => return Err(self.expected(22, "PROCEDURE after STREAM")),
            Some(&kind) => kind,
            None => {
                return Err(self.fail_on(23, &first, &complaint!(FOLLOW_FILE_FORMAT, first)));
            }
        };
        Ok(Declarators {
            kind,
            value_type,
            direction: match (has(Kind::In), has(Kind::Out)) {
                (true, _) => Direction::In,
                (_, true) => Direction::Out,
                _ => Direction::Either,
            },
            own: has(Kind::Own),
            save: has(Kind::Save),
            alpha: has(Kind::Alpha),
            switch: has(Kind::Switch),
            stream: has(Kind::Stream),
        })
    }

    /// A declaration and its semicolon.
    pub fn declaration(&mut self) {
        self.suppress_errors = false;
        let outcome = self.nested(Self::bare_declaration);
        self.in_array_bounds = false;
        if outcome.is_ok() && !self.at(Kind::Semicolon) {
            self.expected(0, "\";\" after the declaration");
            if self.token.at.card != self.previous.card && !self.at_undeclared() {
                // Most likely only the semicolon is missing.
                return;
            }
        }
        self.skip_declaration();
        self.eat(Kind::Semicolon);
    }

    fn at_undeclared(&self) -> bool {
        self.at(Kind::Identifier) && self.current_meaning().is_none()
    }

    /// Skips what is left of a faulty declaration, excusing the identifiers in it.
    fn skip_declaration(&mut self) {
        use Kind::{Begin, End, EndOfDeck, Semicolon};
        while !matches!(self.token.kind, Semicolon | Begin | End | EndOfDeck) {
            if self.at_undeclared() {
                self.redeclare(&self.token.text.clone(), Meaning::Spoiled);
            }
            self.advance();
        }
    }

    fn bare_declaration(&mut self) -> Parsed {
        let words = self.declarators()?;
        match words.kind {
            Kind::Array => self.array_declaration(&words),
            Kind::Procedure if words.stream => self.stream_procedure_declaration(words.value_type),
            Kind::Procedure => self.procedure_declaration(words.value_type),
            Kind::Label => self.label_declaration(),
            Kind::Switch => self.switch_declaration(),
            Kind::File if words.switch => self.switch_file_declaration(),
            Kind::File => self.each_declared(|compiler| compiler.file_declaration(&words)),
            Kind::Format if words.switch => self.switch_format_declaration(),
            Kind::Format => self.format_declaration(),
            Kind::List if words.switch => self.switch_list_declaration(),
            Kind::List => self.each_declared(Self::list_declaration),
            Kind::Define => self.define_declaration(),
            Kind::Monitor if self.at_file() => self.monitor_declaration(),
            Kind::Monitor => self.fault_declaration(),
            Kind::Dump => self.dump_declaration(),
            _ => self.each_declared(|compiler| {
                let name = compiler.new_name()?;
                let cell = compiler.variable_cell(words.own, &name.text);
                let value_type = words.value_type.ok_or(Failed)?;
                compiler.declare(&name, Meaning::Variable(value_type, cell));
                Ok(())
            }),
        }
    }

    /// Runs `declare` on each item of a list whose items begin with a new identifier.
    pub fn each_declared(&mut self, mut declare: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        loop {
            let name = self.token.clone();
            let outcome = declare(self);
            if outcome.is_err() && self.symbols.find_local(&name.text).is_none() {
                self.redeclare(&name.text, Meaning::Spoiled);
            }
            outcome?;
            if !self.eat_comma_before_new_name() {
                return Ok(());
            }
        }
    }
}

/// Whether declarator `next` may come straight after `last`. An identifier is POINTER.
fn may_follow(last: Kind, next: Kind) -> bool {
    use Kind::*;
    let is_type = matches!(next, Real | Alpha | Integer | Boolean);
    match last {
        Own => is_type || matches!(next, Identifier | Save | Array | File),
        Save => is_type || matches!(next, Own | Array | File | Procedure),
        Alpha => matches!(next, Array | Procedure | Stream | File),
        Real | Integer | Boolean => matches!(next, Array | Procedure | Stream),
        Stream => next == Procedure,
        Switch => matches!(next, File | Format | List),
        File | Format => matches!(next, In | Out),
        _ => false,
    }
}
