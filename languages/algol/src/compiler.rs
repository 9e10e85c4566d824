//! The state of one compilation, and how it reports errors and recovers from them.

use std::rc::Rc;

use simrun_b5500::Word;
use simrun_b5500::object::cell;

use crate::code::{Code, Output};
use crate::declare::{Block, DeclaredLabel, Switch};
use crate::express::MonitoredAssignment;
use crate::glossary::complaint;
use crate::names::Names;
use crate::scan::{Kind, Position, Relation, Source, Token};
use crate::statement::SortProcedure;
use crate::storage::{Cells, Frame};
use crate::symbols::{Meaning, Symbols};
use crate::{Compilation, Heading};

/// Bounds the parser's recursion, far above what a segment has room for in practice.
const DEEPEST_NESTING: usize = 150;
const MOST_ERRORS: usize = 200;

/// A construct could not be compiled. The error has been reported.
pub struct Failed;

pub type Parsed<T = ()> = Result<T, Failed>;

pub struct Compiler<'a> {
    pub source: Source<'a>,
    pub token: Token,
    pub peeked: Option<Token>,
    /// Where the token before the current one stood.
    pub previous: Position,
    pub previous_kind: Kind,
    /// A string of the current format ran on to another card, as one without its closing quote does.
    pub format_string_ran_on: bool,
    pub expanded_characters: usize,

    /// Set by an error and cleared at the next statement, so that one mistake is reported once.
    pub suppress_errors: bool,
    abandoned: bool,
    nesting: usize,

    pub symbols: Symbols,
    pub names: Names,
    pub labels: Vec<DeclaredLabel>,
    pub switches: Vec<Switch>,
    pub monitored_assignments: Vec<MonitoredAssignment>,
    /// The bounds of an array are being compiled, which may not use names of their own block.
    pub in_array_bounds: bool,
    /// The BEGINs that still lack their END.
    pub open_begins: usize,

    pub prt: Cells,
    pub frame: Frame,
    pub outer_frames: Vec<Frame>,
    pub block: Block,
    pub outer_blocks: Vec<Block>,
    /// The PRT cell of TOGGLE, once a statement needs it.
    pub toggle: Option<u16>,
    pub sort: Option<SortProcedure>,

    pub code: Code,
    pub output: Output,
}

impl<'a> Compiler<'a> {
    pub fn new(cards: &'a [[u8; 80]]) -> Self {
        let mut output = Output::default();
        let frame = Frame {
            cells: Cells::starting_at(1),
            size: output.later(),
            procedure: cell::OUTER_BLOCK,
            saves_counter: false,
        };
        Compiler {
            source: Source::new(cards),
            token: Token {
                kind: Kind::Number(Word::ZERO),
                text: "".into(),
                at: Position::default(),
            },
            peeked: None,
            previous: Position::default(),
            previous_kind: Kind::Stray,
            format_string_ran_on: false,
            expanded_characters: 0,
            suppress_errors: false,
            abandoned: false,
            nesting: 0,
            symbols: Symbols::default(),
            names: Names::default(),
            labels: Vec::new(),
            switches: Vec::new(),
            monitored_assignments: Vec::new(),
            in_array_bounds: false,
            open_begins: 0,
            prt: Cells::starting_at(cell::FIRST_FREE.into()),
            frame,
            outer_frames: Vec::new(),
            block: Block::new(0, output.later()),
            outer_blocks: Vec::new(),
            toggle: None,
            sort: None,
            code: Code::new(output.reserve_segment()),
            output,
        }
    }

    pub fn run(mut self, heading: &Heading) -> Compilation {
        self.program();
        let (code_file, summary) = self.output.finish(self.prt.end, self.source.cards_read());
        let report = self.source.report;
        let listing = report.listing(heading, &summary, &self.output.places);
        // The first segment only enters the outer block, though it is compiled last.
        for place in self.output.places.iter_mut().filter(|it| it.segment == 1) {
            place.card = self.names.first_card();
        }
        Compilation {
            listing,
            code: report.errors.is_empty().then_some(code_file),
            errors: report.errors,
            warnings: report.warnings,
            symbols: self.names.symbols(&self.output.program),
            places: self.output.places,
        }
    }

    /// Reports error `number`, found at `symbol`, unless this statement already has an error.
    pub fn report_at(&mut self, number: u16, at: Position, symbol: &str, explanation: &str) {
        if self.abandoned || std::mem::replace(&mut self.suppress_errors, true) {
            return;
        }
        let report = &mut self.source.report;
        let cut_here = report.overrun(at.card).map(|text| ("this", text));
        let cut_before = || Some(("the previous", report.overrun(at.card.checked_sub(1)?)?));
        let hint = cut_here
            .or_else(cut_before)
            .map_or(String::new(), |(which, text)| {
                format!("; {which} card has `{text}` in columns 73-80, which are not compiled")
            });
        report.error(number, at, symbol, &format!("{explanation}{hint}"));
        if report.errors.len() >= MOST_ERRORS {
            report.warn(at, complaint!(COMPILER_STOPPED_AFTER, MOST_ERRORS));
            self.abandon();
        }
    }

    /// Reports something that is no consequence of an earlier error.
    pub fn report_anew(&mut self, number: u16, token: &Token, explanation: &str) {
        self.suppress_errors = false;
        self.report_at(number, token.at, &token.text, explanation);
    }

    pub fn report_limit(&mut self, number: u16, explanation: &str) {
        self.report_anew(number, &self.token.clone(), explanation);
    }

    pub fn fail_on(&mut self, number: u16, token: &Token, explanation: &str) -> Failed {
        self.report_at(number, token.at, &token.text, explanation);
        Failed
    }

    /// Reports an error at the current token.
    pub fn fail(&mut self, number: u16, explanation: &str) -> Failed {
        let hint = self
            .habit_of_other_languages()
            .map_or(String::new(), |hint| format!("; {hint}"));
        self.fail_on(number, &self.token.clone(), &format!("{explanation}{hint}"))
    }

    fn habit_of_other_languages(&self) -> Option<&'static str> {
        use Relation::{Equal, Greater, Less};
        let text = &*self.token.text;
        let is_exponent = text
            .strip_prefix('E')
            .is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit()));
        Some(match (self.previous_kind, self.token.kind) {
            (Kind::Star, Kind::Star) => "a single * is the power, and × or TIMES multiplies",
            (Kind::Relation(Less), Kind::Relation(Equal)) => "write ≤ or LEQ",
            (Kind::Relation(Greater), Kind::Relation(Equal)) => "write ≥ or GEQ",
            (Kind::Relation(Less), Kind::Relation(Greater)) => "write ≠ or NEQ",
            (Kind::Number(_), Kind::Identifier) if is_exponent => {
                "a power of ten is written @, as in 1.5@3"
            }
            (_, Kind::Identifier) if text == "GOTO" => "GO TO is two words",
            _ => return None,
        })
    }

    /// Reports that the current token stands where `wanted` should.
    pub fn expected(&mut self, number: u16, wanted: &str) -> Failed {
        self.fail(number, &complaint!(EXPECTED_BUT_FOUND, wanted, self.token))
    }

    /// Like `expected`, where only a declared identifier would do.
    pub fn expected_identifier(&mut self, number: u16, wanted: &str) -> Failed {
        if !self.at(Kind::Identifier) {
            return self.expected(number, wanted);
        }
        match self.meaning() {
            Ok(meaning) => {
                let (name, found) = (&self.token, meaning.describe());
                self.fail(number, &complaint!(EXPECTED_BUT, wanted, name, found))
            }
            Err(failed) => failed,
        }
    }

    /// Reports a part of Burroughs' language that this compiler lacks.
    pub fn not_provided(&mut self, number: u16, what: &str) -> Failed {
        self.fail(number, &complaint!(NOT_PROVIDED, what))
    }

    /// Ends the compilation: every construct that is open closes without another error.
    pub fn abandon(&mut self) {
        self.abandoned = true;
        self.source.abandon();
        self.peeked = None;
        self.token.kind = Kind::EndOfDeck;
    }

    /// Runs `parse` one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == DEEPEST_NESTING {
            self.report_limit(39, complaint!(STATEMENTS_EXPRESSIONS_NESTED));
            self.abandon();
            return Err(Failed);
        }
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }

    /// What the current token means, if it is a declared identifier.
    pub fn current_meaning(&self) -> Option<&Meaning> {
        let identifier = Some(&self.token).filter(|token| token.kind == Kind::Identifier)?;
        Some(&self.symbols.find(&identifier.text)?.meaning)
    }

    /// Whether the current token is `word`, and the program has not declared it for its own use.
    pub fn at_standard(&self, word: &str) -> bool {
        self.at_word(word) && self.current_meaning().is_none()
    }

    /// What the current identifier means, provided that it may be used here.
    pub fn meaning(&mut self) -> Parsed<Meaning> {
        let name = &self.token;
        let Some(symbol) = self.symbols.find(&name.text).cloned() else {
            return Err(self.fail(100, &complaint!(NOT_DECLARED, name)));
        };
        let of_enclosing_procedure = (1..self.procedure_depth()).contains(&symbol.procedure_depth);
        if matches!(symbol.meaning, Meaning::Spoiled) {
            self.suppress_errors = true;
            return Err(Failed);
        } else if of_enclosing_procedure && symbol.meaning.needs_its_frame() {
            let message = complaint!(BELONGS_PROCEDURE_AROUND, name);
            self.fail(101, &message);
        } else if self.in_array_bounds && symbol.level == self.symbols.level() {
            let message = complaint!(ARRAY_BOUND_NOT, name);
            self.fail(46, &message);
        }
        Ok(symbol.meaning)
    }

    /// Steps over an identifier that is being declared.
    pub fn new_name(&mut self) -> Parsed<Token> {
        match self.token.kind {
            Kind::Identifier => Ok(self.advance()),
            _ if Kind::of_word(&self.token.text) == self.token.kind => {
                let word = &self.token;
                Err(self.fail(3, &complaint!(RESERVED_WORD_CANNOT, word)))
            }
            _ => Err(self.expected(3, "an identifier to declare")),
        }
    }

    pub fn declare(&mut self, name: &Token, meaning: Meaning) {
        let earlier = self.symbols.find_local(&name.text);
        if earlier.is_some_and(|earlier| !matches!(earlier, Meaning::Spoiled)) {
            self.fail_on(1, name, &complaint!(DECLARED_TWICE_BLOCK, name));
        }
        self.redeclare(&name.text, meaning);
    }

    pub fn redeclare(&mut self, name: &Rc<str>, meaning: Meaning) {
        self.symbols.insert(name, meaning, self.outer_frames.len());
    }
}
