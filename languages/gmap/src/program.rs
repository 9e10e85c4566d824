//! What the first pass leaves for the second.

use std::ops::RangeInclusive;
use std::rc::Rc;

use simrun_ge635::Word;
use simrun_ge635::instruction::Form;
use simrun_ge635::word::{HALF_BITS, WORD_BITS};
use simrun_language::assembler::{Field, Place, SymbolTable};

use crate::object::External;
use crate::value::{Heading, Symbol, Value};

/// Some bits of a statement. The parts are packed from the left, and zeros fill the last word.
#[derive(Clone)]
pub struct Part {
    pub width: u32,
    pub source: Source,
}

#[derive(Clone)]
pub enum Source {
    Bits(u64),
    /// An expression, and the values that it may have if it is a number.
    Expression(Field, RangeInclusive<i64>),
    Boolean(Field),
    Index(Field),
    Modifier(Field, Form),
    /// The address of a literal.
    Literal(usize),
    /// The upper or else the lower half of a literal's word, for DU and DL.
    Half {
        parts: Vec<Part>,
        is_upper: bool,
    },
}

impl Part {
    pub fn new(width: u32, source: Source) -> Self {
        Self { width, source }
    }

    pub fn bits(width: u32, bits: u64) -> Self {
        Self::new(width, Source::Bits(bits))
    }

    pub fn word(word: Word) -> Self {
        Self::bits(WORD_BITS, word.bits())
    }

    pub fn address(field: Field) -> Self {
        let limit = 1 << HALF_BITS;
        Self::new(HALF_BITS, Source::Expression(field, -limit..=limit - 1))
    }

    /// A tally or count, in which the value one too large to fit is written as zero.
    pub fn count(width: u32, field: Field) -> Self {
        Self::new(width, Source::Expression(field, -(1 << width)..=1 << width))
    }

    pub fn number(width: u32, field: Field, largest: i64) -> Self {
        Self::new(width, Source::Expression(field, 0..=largest))
    }
}

pub fn words_in(parts: &[Part]) -> u32 {
    parts
        .iter()
        .map(|part| part.width)
        .sum::<u32>()
        .div_ceil(WORD_BITS)
}

#[derive(Clone, Default)]
pub enum Body {
    #[default]
    Nothing,
    /// Only the location is listed.
    Location,
    /// A symbol's value is listed.
    Value(Value),
    /// The symbols have this value from here on.
    Set(Vec<String>, Value),
    Instruction(Vec<Part>),
    Data(Vec<Part>),
    Title(String),
    Subtitle(String),
    Eject,
}

/// The switches that `ON`, `OFF`, `SAVE` and `RESTORE` work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Switch {
    List,
    Detail,
    /// `PMC`: macro expansions are listed.
    Expansions,
    /// `PCC`: the cards that control the listing are listed.
    ControlCards,
    /// `EDITP`: the printer's escape characters are listed.
    EditCharacters,
    References,
    Punch,
    Inhibit,
    /// `CRSM`.
    CreatedSymbols,
}

#[derive(Clone, Copy, Debug)]
pub struct Switches(u16);

impl Default for Switches {
    fn default() -> Self {
        let off = [Switch::Expansions, Switch::ControlCards, Switch::Inhibit];
        off.into_iter().fold(Self(u16::MAX), |switches, switch| {
            switches.with(switch, false)
        })
    }
}

impl Switches {
    pub fn is_on(self, switch: Switch) -> bool {
        self.0 >> switch as u16 & 1 == 1
    }

    pub fn with(self, switch: Switch, is_on: bool) -> Self {
        Self(self.0 & !(1 << switch as u16) | u16::from(is_on) << switch as u16)
    }
}

/// A statement, a comment, or words that the assembler adds.
#[derive(Clone)]
pub struct Item {
    pub place: Place,
    pub images: Rc<[String]>,
    pub is_generated: bool,
    /// Whether it only controls the listing.
    pub is_listing_control: bool,
    /// Where its words are loaded.
    pub location: Value,
    /// What `*` means in it. Only `LOC` makes this differ from the location.
    pub here: Value,
    pub heading: Rc<Heading>,
    pub switches: Switches,
    pub body: Body,
}

/// A name for the loader, from `SYMDEF` or `SAVE`.
pub struct Export {
    pub name: Field,
    pub heading: Rc<Heading>,
    pub is_primary: bool,
}

#[derive(Default)]
pub struct Program {
    pub items: Vec<Item>,
    pub symbols: SymbolTable<Symbol>,
    /// Names used in the first pass, each with its card.
    pub uses: Vec<(String, usize)>,
    pub exports: Vec<Export>,
    pub externals: Vec<External>,
    /// The address of each literal.
    pub literals: Vec<Value>,
    /// Of each location counter.
    pub origins: Vec<Value>,
    pub length: u32,
    pub blank_common: u32,
    pub needs_multiple_of_eight: bool,
    pub is_absolute: bool,
    pub is_full_binary: bool,
    /// The operand of `END`.
    pub start: Option<Field>,
    pub identification: String,
    pub remark: String,
    pub macros_too_deep: bool,
}
