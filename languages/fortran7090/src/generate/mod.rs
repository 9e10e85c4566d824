//! One program unit to MAP.
//!
//! Index register 4 links calls and holds a lone subscript; 1 and 2 belong to innermost loops.
//! A generated name begins with a digit or has a period, so no FORTRAN name can be the same.

mod address;
mod arithmetic;
mod branch;
mod call;
mod code;
mod induction;
mod loops;
mod statement;
mod storage;

use std::collections::HashMap;

use indexmap::IndexMap;
use simrun_fortran::ir::{Label, Place, Unit, VariableId};
use simrun_map::Options;

use self::code::Address;
pub use self::code::Code;
pub use self::storage::odd_double;

/// The register that calls use.
const LINK: u8 = 4;

struct Generator<'a> {
    unit: &'a Unit,
    source: &'a [String],
    options: &'a Options,
    /// Of the `$IBFTC` deck, whose lines the calls are numbered by.
    deck_name: &'a str,
    code: Code,
    /// The symbol of each variable.
    symbols: Vec<String>,
    /// How many jumps in the unit go to each label.
    jumps: HashMap<Label, usize>,
    /// Words that follow the code.
    cells: Code,
    /// Words that hold the address of a variable plus an offset, with a tag.
    pointers: IndexMap<(VariableId, i64, u8), String>,
    /// Even pairs of words, and words for addresses, each good for one statement.
    temporaries: Pool,
    indirect_words: Pool,
    /// How the innermost loop reaches places through its registers.
    indexed: Vec<(&'a Place, Address)>,
    is_link_in_loop: bool,
    /// The private variable whose complement is in index register 4.
    subscript: Option<VariableId>,
    /// Which of index registers 1 and 2 a subprogram must save, as a tag.
    registers_used: u8,
    has_alternate_return: bool,
    names_made: usize,
}

#[derive(Default)]
struct Pool {
    next: usize,
    size: usize,
}

impl Pool {
    fn take(&mut self, words: usize) -> i64 {
        self.next += words;
        self.size = self.size.max(self.next);
        (self.next - words) as i64
    }
}

pub fn program(unit: &Unit, source: &[String], deck_name: &str, options: &Options) -> Code {
    let mut generator = Generator {
        unit,
        source,
        options,
        deck_name,
        code: Code::new(unit.at.card),
        symbols: storage::symbols(unit),
        jumps: unit.jumps(),
        cells: Code::new(unit.at.card),
        pointers: IndexMap::new(),
        temporaries: Pool::default(),
        indirect_words: Pool::default(),
        indexed: Vec::new(),
        is_link_in_loop: false,
        subscript: None,
        registers_used: 0,
        has_alternate_return: false,
        names_made: unit.labels,
    };
    generator.statements(&unit.body);
    generator.code.card = unit.at.card;
    generator.linkage();
    generator.storage();
    generator.code.add("END", "");
    generator.code.spellings = generator.spellings();
    generator.code
}

fn label_name(label: Label) -> String {
    format!("{label}A")
}

impl Generator<'_> {
    fn new_name(&mut self) -> String {
        self.names_made += 1;
        label_name(self.names_made - 1)
    }

    fn place_label(&mut self, name: &str) {
        self.subscript = None;
        self.code.label(name);
    }

    /// A word after the code, which lasts for the whole run.
    fn cell(&mut self, operation: &str, operand: impl std::fmt::Display) -> Address {
        let name = self.new_name();
        self.cells.label(&name);
        self.cells.add(operation, operand);
        Address::of(name)
    }
}
