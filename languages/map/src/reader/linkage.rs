//! `CALL`, `SAVE` and `RETURN`, which expand to IBJOB's calling sequence.

use std::collections::BTreeSet;
use std::rc::Rc;

use simrun_ibm7090::{Word, character};
use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::{Outcome, Reader, required};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{Body, Entry, NodeId, Rule};

/// The index register that holds the return.
const LINK: i64 = 4;
const LAST_REGISTER: i64 = 7;

#[derive(Default)]
pub struct Linkage {
    /// The link directory: a word for the last caller's index register 4, and the deck's name.
    directory: Option<NodeId>,
    directory_placed: bool,
    last_save: Option<NodeId>,
}

/// The parts of `NAME(ARGUMENTS)ERROR RETURNS'NUMBER'`.
struct Call {
    routine: Field,
    arguments: Vec<Field>,
    error_returns: Vec<Field>,
    number: Option<Field>,
}

impl Call {
    fn parse(variable: &Field) -> Result<Self, Problem> {
        let (routine, rest) = variable.span(|glyph| !"(,'".contains(glyph));
        if routine.is_empty() {
            return Err(routine.problem(complaint!(CALL_NEEDS_NAME)));
        }
        let (arguments, rest) = match rest.parenthesized() {
            Some((list, rest)) => (list.subfields_around(constant::hollerith_length), rest),
            None if rest.get(0) == Some('(') => {
                return Err(rest.problem(complaint!(PARENTHESIS_NEVER_CLOSED)));
            }
            None => (Vec::new(), rest.strip_prefix(",").unwrap_or(rest)),
        };
        let (returns, number) = rest.trim_end().span(|glyph| glyph != '\'');
        let number = number
            .strip_prefix("'")
            .map(|rest| rest.span(|glyph| glyph != '\'').0);
        Ok(Self {
            routine,
            arguments,
            error_returns: returns.subfields(),
            number,
        })
    }
}

/// What `SAVE` is asked to keep, beside index register 4.
#[derive(Default)]
struct Saved {
    registers: BTreeSet<i64>,
    indicators: bool,
    disable_traps: bool,
    error_returns: bool,
}

/// A word of the expansion of `SAVE` that another refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    First,
    Register(i64),
    Indicators,
    Exit,
    Prologue,
}

#[derive(Clone, Copy)]
enum Address {
    Number(i64),
    Ahead(usize),
    Word(Mark),
    Name(&'static str),
    Directory,
}

#[derive(Default)]
struct Sequence {
    words: Vec<(&'static str, Address, i64, i64)>,
    marks: Vec<(Mark, usize)>,
}

impl Sequence {
    fn mark(&mut self, mark: Mark) -> &mut Self {
        self.marks.push((mark, self.words.len()));
        self
    }

    fn add(&mut self, mnemonic: &'static str, address: Address, tag: i64) -> &mut Self {
        self.words.push((mnemonic, address, tag, 0));
        self
    }

    fn offset(&self, wanted: Mark) -> usize {
        let found = self.marks.iter().find(|&&(mark, _)| mark == wanted);
        found.map_or(0, |&(_, offset)| offset)
    }
}

impl Saved {
    /// The first word jumps to the prologue, so that the epilogue is always at the name plus one.
    fn sequence(&self, in_directory: bool) -> Sequence {
        let mut sequence = Sequence::default();
        sequence
            .mark(Mark::First)
            .add("TXI", Address::Word(Mark::Prologue), 0);
        if self.error_returns {
            Self::choose_return(&mut sequence);
        }
        self.epilogue(&mut sequence);
        self.prologue(&mut sequence, in_directory);
        sequence
    }

    /// `RETURN` leaves the number of the error return in the first word's decrement. The exit
    /// is that many words before the normal return, which the caller's `TXI` holds.
    fn choose_return(sequence: &mut Sequence) {
        sequence.add("LDC", Address::Word(Mark::First), LINK);
        sequence.add("SXD", Address::Ahead(5), LINK);
        sequence.add("LAC", Address::Word(Mark::Register(LINK)), LINK);
        sequence.words.push(("TXI", Address::Ahead(1), LINK, 1));
        sequence.add("SXA", Address::Ahead(1), LINK);
        sequence.add("LXA", Address::Number(0), LINK);
        sequence.add("TXI", Address::Ahead(1), LINK);
        sequence.add("SXA", Address::Word(Mark::Exit), LINK);
    }

    fn epilogue(&self, sequence: &mut Sequence) {
        for &register in self.registers.iter().rev().chain(&[LINK]) {
            sequence
                .mark(Mark::Register(register))
                .add("AXT", Address::Number(0), register);
        }
        if self.indicators {
            sequence.add("LDI", Address::Word(Mark::Indicators), 0);
        }
        if self.disable_traps {
            sequence
                .add("NZT", Address::Name(".TRPSW"), 0)
                .add("ENB*", Address::Name(".TRAPX"), 0);
        }
        let (address, tag) = if self.error_returns {
            (0, 0)
        } else {
            (1, LINK)
        };
        sequence
            .mark(Mark::Exit)
            .add("TRA", Address::Number(address), tag);
        if self.indicators {
            sequence
                .mark(Mark::Indicators)
                .add("PZE", Address::Number(0), 0);
        }
    }

    fn prologue(&self, sequence: &mut Sequence, in_directory: bool) {
        sequence.mark(Mark::Prologue);
        if self.disable_traps {
            sequence.add("XEC", Address::Name("SYSDSB"), 0);
        }
        if self.indicators {
            sequence.add("STI", Address::Word(Mark::Indicators), 0);
        }
        if self.error_returns {
            sequence.add("SXD", Address::Word(Mark::First), 0);
        }
        sequence.add("SXA", Address::Name("SYSLOC"), LINK);
        if in_directory {
            sequence.add("SXA", Address::Directory, LINK);
        }
        for &register in [LINK].iter().chain(&self.registers) {
            sequence.add("SXA", Address::Word(Mark::Register(register)), register);
        }
    }
}

impl Reader<'_> {
    pub(super) fn call(&mut self, statement: &Statement) -> Outcome {
        let call = Call::parse(required(statement)?)?;
        let place = statement.operation.place();
        let (routine, link) = (self.expression(&call.routine), self.number(LINK, place));
        self.generate("TSX", [Some(routine), Some(link), None], place);
        let onward = self.label_ahead(2 + call.arguments.len() + call.error_returns.len(), place);
        let count = self.number(call.arguments.len() as i64, place);
        self.generate("TXI", [Some(onward), None, Some(count)], place);
        let number = match &call.number {
            Some(number) => self.expression(number),
            None => self.number(
                (place.card as i64 + 1) & i64::from(simrun_ibm7090::ADDRESS_MASK),
                place,
            ),
        };
        let directory = self.directory(place);
        self.generate("PZE", [Some(number), None, Some(directory)], place);
        let arguments = call.arguments.iter().map(|field| ("PZE", field));
        let returns = call.error_returns.iter().rev().map(|field| ("TRA", field));
        for (mnemonic, field) in arguments.chain(returns) {
            let address = self.address(field);
            let address = self.messages.check(address);
            self.generate(mnemonic, [address, None, None], place);
        }
        Ok(Body::Heading)
    }

    /// `SAVEN` keeps the routine private: it makes no entry and leaves the link directory alone.
    pub(super) fn save(&mut self, statement: &Statement, public: bool) -> Outcome {
        let place = statement.operation.place();
        let sequence = self.saved(&statement.variable)?.sequence(public);
        if public
            && self.scope.is_empty()
            && let Ok(name) = constant::symbol(&statement.name)
        {
            let location = self.label_ahead(0, statement.name.place());
            self.program.entries.push(Entry { name, location });
        }
        let first = self.label_ahead(0, place);
        self.linkage.last_save = Some(first);
        for &(mnemonic, address, tag, decrement) in &sequence.words {
            let address = match address {
                Address::Number(value) => self.number(value, place),
                Address::Ahead(words) => self.label_ahead(words, place),
                Address::Word(mark) => {
                    self.node(Rule::Offset(first, sequence.offset(mark) as i64), place)
                }
                Address::Name(name) => self.expression(&Field::generated(name, place)),
                Address::Directory => self.directory(place),
            };
            let operands = [
                address,
                self.number(tag, place),
                self.number(decrement, place),
            ];
            self.generate(mnemonic, operands.map(Some), place);
        }
        Ok(Body::Heading)
    }

    /// Both `1,2,I` and `(1,2)I` are understood.
    fn saved(&mut self, variable: &Field) -> Result<Saved, Problem> {
        let items = match variable.parenthesized() {
            Some((registers, rest)) => [registers.subfields(), rest.subfields()].concat(),
            None => variable.subfields(),
        };
        let mut saved = Saved::default();
        for item in items {
            match item.text().as_str() {
                "" => {}
                "I" => saved.indicators = true,
                "D" => saved.disable_traps = true,
                "E" => saved.error_returns = true,
                _ => {
                    let register = self
                        .known_value(&item)
                        .filter(|number| (1..=LAST_REGISTER).contains(number));
                    let unknown = || item.problem(complaint!(SAVE_TAKES_INDEX));
                    saved.registers.insert(register.ok_or_else(unknown)?);
                }
            }
        }
        saved.registers.remove(&LINK);
        Ok(saved)
    }

    pub(super) fn return_from(&mut self, statement: &Statement) -> Outcome {
        let place = statement.operation.place();
        let (name, rest) = statement.variable.span(|glyph| glyph != ',');
        let named = (!name.is_empty()).then(|| self.expression(&name));
        let first = named
            .or(self.linkage.last_save)
            .ok_or_else(|| name.problem(complaint!(RETURN_NEEDS_NAME)))?;
        if let Some(number) = rest.strip_prefix(",") {
            let (number, link) = (self.expression(&number), self.number(LINK, place));
            self.generate("AXT", [Some(number), Some(link), None], place);
            self.generate("SXD", [Some(first), Some(link), None], place);
        }
        let epilogue = self.node(Rule::Offset(first, 1), place);
        self.generate("TRA", [Some(epilogue), None, None], place);
        Ok(Body::Heading)
    }

    pub(super) fn ldir(&mut self, statement: &Statement) -> Outcome {
        if self.linkage.directory_placed {
            return Err(statement.operation.problem(complaint!(LINK_DIRECTORY_BEEN)));
        }
        Ok(self.place_directory(statement.operation.place()))
    }

    pub(super) fn close_linkage(&mut self, place: Place) {
        if self.linkage.directory.is_some() && !self.linkage.directory_placed {
            let item = self.item(
                Rc::new(["       *LDIR".to_owned()]),
                self.printing.extra_words(),
                place,
            );
            self.program.items[item].body = self.place_directory(place);
        }
    }

    fn place_directory(&mut self, place: Place) -> Body {
        let (node, position) = (self.directory(place), self.position());
        self.program.nodes[node].rule = Rule::Label {
            position,
            anchor: position,
        };
        self.linkage.directory_placed = true;
        self.constants([Word::ZERO, character::word(&self.options.deck_name)])
    }

    fn directory(&mut self, place: Place) -> NodeId {
        let node = self
            .linkage
            .directory
            .unwrap_or_else(|| self.number(0, place));
        *self.linkage.directory.insert(node)
    }

    fn label_ahead(&mut self, words: usize, place: Place) -> NodeId {
        let anchor = self.position();
        self.node(
            Rule::Label {
                position: anchor.plus(words),
                anchor,
            },
            place,
        )
    }
}
