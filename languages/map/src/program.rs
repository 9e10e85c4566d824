//! A program after its cards have been read and before any location is known.

use std::rc::Rc;

use indexmap::IndexMap;
use simrun_ibm7090::Word;
use simrun_language::assembler::{Field, Place, SymbolTable};

use crate::object::FileCard;
use crate::template::Shape;
use crate::value::Value;

#[derive(Default)]
pub struct Program {
    pub items: Vec<Item>,
    pub nodes: Vec<Node>,
    pub symbols: SymbolTable<Definition>,
    /// In the order in which they are laid out.
    pub counters: IndexMap<String, Counter>,
    pub entries: Vec<Entry>,
    pub sections: Vec<Section>,
    pub files: Vec<(FileCard, Place)>,
    /// The operand of `END`.
    pub start: Option<NodeId>,
    /// The operand of `LBL`.
    pub card_label: String,
    /// Whether any word must lie at an even address.
    pub even: bool,
}

impl Program {
    /// The full name that a reference means. It is sought under all the qualifiers in force,
    /// then under ever fewer; a leading `$` leaves them all out.
    pub fn qualified(&self, reference: &str, scope: &str) -> Option<String> {
        let (mut scope, reference) = match reference.strip_prefix('$') {
            Some(rest) => ("", rest),
            None => (scope, reference),
        };
        loop {
            let name = format!("{scope}{reference}");
            if self.symbols.get(&name).is_some() {
                return Some(name);
            }
            scope = outer_scope(scope)?;
        }
    }
}

/// `A$` for `A$B$`.
pub fn outer_scope(scope: &str) -> Option<&str> {
    let inner = scope.strip_suffix('$')?;
    Some(&scope[..inner.rfind('$').map_or(0, |dollar| dollar + 1)])
}

/// Index into [`Program::nodes`].
pub type NodeId = usize;

/// A value that has yet to be worked out.
pub struct Node {
    pub rule: Rule,
    pub context: Context,
    pub place: Place,
}

pub enum Rule {
    Constant(Value),
    Expression(Field),
    /// An octal expression of so many bits.
    Boolean {
        field: Field,
        bits: u32,
        left_half: bool,
    },
    /// Another node's value and a constant.
    Offset(NodeId, i64),
    /// A location, as it moves with the word at `anchor`.
    Label {
        position: Position,
        anchor: Position,
    },
    /// Another node's value, which must be a location.
    Origin(NodeId),
    /// The end of a block whose length is a node's value.
    Block {
        start: Position,
        length: NodeId,
    },
    /// The first even location from a position on.
    Even(Position),
    Extreme {
        choices: Vec<NodeId>,
        largest: bool,
    },
}

/// So many words past the last point at which a location counter was moved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    /// Index into [`Program::counters`].
    pub counter: usize,
    pub node: NodeId,
    pub offset: i64,
}

impl Position {
    pub fn plus(self, words: usize) -> Self {
        Self {
            offset: self.offset + words as i64,
            ..self
        }
    }

    pub fn rule(self) -> Rule {
        Rule::Offset(self.node, self.offset)
    }
}

/// What gives meaning to the asterisk and the symbols of an expression.
#[derive(Clone, Default)]
pub struct Context {
    pub position: Position,
    /// The qualifiers in force, each followed by `$`.
    pub scope: Rc<str>,
    /// Index into [`Program::items`].
    pub item: usize,
}

pub struct Counter {
    pub start: NodeId,
    pub next: Position,
    /// Whether `BEGIN` has said where it starts.
    pub begun: bool,
    /// Whether all that it holds is one control section.
    pub is_section: bool,
}

pub enum Definition {
    /// `known` is the value, if it is absolute and follows from the cards read so far.
    Node {
        node: NodeId,
        known: Option<i64>,
        class: &'static str,
    },
    /// Each value that `SET` gave, with the index of its item.
    Set(Vec<(usize, i64)>),
    /// A file, by the name that the loader knows.
    File(String),
}

pub struct Entry {
    pub name: String,
    pub location: NodeId,
}

pub struct Section {
    pub name: String,
    pub start: NodeId,
    pub end: NodeId,
}

/// A statement, or a word that one generated.
pub struct Item {
    /// What the listing shows: the card and its continuations.
    pub lines: Rc<[String]>,
    pub listed: Listed,
    pub place: Place,
    pub position: Position,
    pub body: Body,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listed {
    No,
    FirstWord,
    Whole,
}

pub enum Body {
    Nothing,
    /// The listing shows where the statements that this one generates begin.
    Heading,
    /// The listing shows a value.
    Value(NodeId),
    Words(Vec<Pattern>),
    /// Storage is reserved up to a location.
    Block {
        end: NodeId,
    },
    /// A word that does nothing is inserted if the location is odd.
    Even,
    Eject,
    Space(usize),
    Subtitle(String),
}

/// A word and the operands that are to be put into it.
#[derive(Clone)]
pub struct Pattern {
    pub word: Word,
    pub shape: Shape,
    pub parts: Vec<Part>,
}

impl Pattern {
    pub fn data(word: Word) -> Self {
        Self {
            word,
            shape: Shape::Data,
            parts: Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Part {
    pub node: NodeId,
    pub width: u32,
    /// Bits between the field and the right end of the word.
    pub shift: u32,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// An operand that should fit its field.
    Operand,
    /// A mask that also chooses the half of the indicators.
    EitherHalf,
    /// A field of `VFD`, of which the low bits are wanted.
    Field,
    /// Part of a field that lies in two words, less so many low bits.
    Straddling { dropped: u32 },
}
