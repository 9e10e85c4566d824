//! The assembly listing: text, control dictionary, messages and cross-reference.

use std::collections::BTreeSet;

use simrun_ibm7090::{ADDRESS_MASK, Word};
use simrun_language::assembler::message::Message;
use simrun_language::pages::{Pages, printable_words};

use crate::Options;
use crate::builder::Built;
use crate::object::{ObjectDeck, TextWord, Virtual};
use crate::program::{Body, Definition, Item, Listed, Program};
use crate::resolver::Resolved;
use crate::template::Shape;
use crate::value::Value;

const LINE_WIDTH: usize = 118;
/// How IBM's listing marks a block of storage, in place of a word and its relocation bits.
const BLOCK_PREFIX: u8 = 2;
const BLOCK_BITS: u8 = 0b00001;

pub fn print(
    program: &Program,
    resolved: &Resolved,
    built: &Built,
    messages: &[Message],
    options: &Options,
    pages: &mut Pages,
) {
    let mut listing = Listing {
        program,
        resolved,
        pages,
        flagged: messages
            .iter()
            .map(|message| message.problem.place.card)
            .collect(),
    };
    if options.list {
        listing.text(built, options);
        listing.dictionary(&built.deck);
    }
    listing.messages(messages);
    if options.cross_reference {
        listing.defined_symbols();
        listing.virtual_symbols();
    }
}

struct Listing<'a> {
    program: &'a Program,
    resolved: &'a Resolved,
    pages: &'a mut Pages,
    /// The cards that have messages and are still to be listed.
    flagged: BTreeSet<usize>,
}

fn octal(value: &Value) -> String {
    format!("{:05o}", value.constant & i64::from(ADDRESS_MASK))
}

fn digits(word: Word, shape: Shape) -> String {
    let (opcode, tag, address) = (word.opcode(), word.tag(), word.address());
    let flag = word.decrement() & 0o77;
    match shape {
        Shape::Data => word.to_string(),
        Shape::Prefixed => format!(
            "{} {:05o} {tag} {address:05o}",
            word.prefix(),
            word.decrement()
        ),
        Shape::Instruction => format!("{opcode:04o} {flag:02o} {tag} {address:05o}"),
        Shape::Mask => format!("{opcode:04o} {flag:02o}  {tag}{address:05o}"),
    }
}

fn word_columns(text: &TextWord, shape: Shape) -> String {
    let (address, bits) = (text.location.address, text.relocation_bits());
    format!(
        "{address:05o}  {:<15}  {bits:05b}",
        digits(text.word, shape)
    )
}

impl Listing<'_> {
    fn section(&mut self, title: &str) {
        self.pages.section(format!("           {title}"));
    }

    fn text(&mut self, built: &Built, options: &Options) {
        let model = if options.for_7094 { 7094 } else { 7090 };
        let mode = if options.absolute { "ABSMOD" } else { "RELMOD" };
        self.section(&format!("{model} {mode} ASSEMBLY.  ASSEMBLED TEXT."));
        for (item, words) in self.program.items.iter().zip(&built.words) {
            match item.body {
                Body::Eject => self.pages.eject(),
                Body::Space(lines) => (0..lines).for_each(|_| self.pages.space()),
                Body::Subtitle(ref text) => {
                    self.pages.eject();
                    self.section(text);
                }
                _ => {}
            }
            self.item(item, &built.deck.text[words.clone()]);
        }
    }

    fn item(&mut self, item: &Item, words: &[TextWord]) {
        let mut columns = self.columns(item, words).into_iter();
        for (line, card) in item.lines.iter().zip(item.place.card..) {
            let is_flagged = self.flagged.remove(&card);
            let flag = if is_flagged {
                format!("{}*", card + 1)
            } else {
                String::new()
            };
            let object = columns.next().unwrap_or_default();
            if is_flagged || item.listed != Listed::No {
                self.pages.line(format!("{flag:>6} {object:<29}  {line}"));
            }
        }
        if item.listed == Listed::Whole {
            columns.for_each(|object| self.pages.line(format!("{:6} {object}", "")));
        }
    }

    /// What stands to the left of the card, a line for each word.
    fn columns(&self, item: &Item, words: &[TextWord]) -> Vec<String> {
        let here = self.resolved.at(item.position);
        match item.body {
            Body::Words(ref patterns) => {
                let shaped = words.iter().zip(patterns);
                shaped
                    .map(|(text, pattern)| word_columns(text, pattern.shape))
                    .collect()
            }
            Body::Even => words
                .iter()
                .map(|text| word_columns(text, Shape::Instruction))
                .collect(),
            Body::Block { end } => {
                let length = self.resolved.values[end].constant - here.constant;
                let word = Word::from_integer(length).with_prefix(BLOCK_PREFIX);
                vec![format!("{}  {word}     {BLOCK_BITS:05b}", octal(&here))]
            }
            Body::Heading => vec![format!("{:>22}", octal(&here))],
            Body::Value(node) => vec![format!("{:>22}", shown(&self.resolved.values[node]))],
            _ => Vec::new(),
        }
    }

    fn dictionary(&mut self, deck: &ObjectDeck) {
        self.section("CONTROL DICTIONARY");
        let mut line = |name: &str, kind: &str, facts: String| {
            self.pages
                .line(format!("{:14}{name:<6} {kind:<8}{facts}", ""));
        };
        let start = deck
            .start
            .map(|start| format!("START={:o},", start.address));
        let facts = format!("{}LENGTH={}", start.unwrap_or_default(), deck.length);
        line(&deck.name, "DECK", facts);
        for entry in &deck.entries {
            line(
                &entry.name,
                "REAL",
                format!("LOC={:o},LENGTH=0", entry.location.address),
            );
        }
        for section in &deck.sections {
            line(
                &section.name,
                "REAL",
                format!("LOC={:o},LENGTH={}", section.start, section.length),
            );
        }
        if deck.common_length > 0 {
            line("//", "COMMON", format!("LENGTH={}", deck.common_length));
        }
        for file in &deck.files {
            line(&file.name, "FILE", file.options.clone());
        }
        for name in &deck.virtuals {
            if let Virtual::Name(name) = name {
                line(name, "VIRTUAL", String::new());
            }
        }
    }

    fn messages(&mut self, messages: &[Message]) {
        let Some(highest) = messages.iter().map(|message| message.severity).max() else {
            self.pages.space();
            self.pages.line("NO MESSAGES FOR THIS ASSEMBLY");
            return;
        };
        self.section("REMARKS AND ERROR MESSAGES.");
        self.pages.line("  CARD  COLUMN  LEVEL  MESSAGE");
        for Message { severity, problem } in messages {
            let (card, column) = (problem.place.card + 1, problem.place.column);
            let head = format!("{card:>6}{column:>8}{:>7}  ", *severity as u8);
            self.pages
                .wrapped(&head, &printable_words(&problem.message), " ", LINE_WIDTH);
        }
        self.pages.space();
        self.pages
            .line(format!("HIGHEST MESSAGE SEVERITY WAS {}", highest as u8));
    }

    fn defined_symbols(&mut self) {
        self.section("SYMBOL REFERENCE DATA");
        self.pages.line("  CLASS  SYMBOL   VALUE   REFERENCES");
        for (name, definition) in self.program.symbols.iter() {
            let (class, value) = match *definition {
                Definition::Node { node, class, .. } => (class, shown(&self.resolved.values[node])),
                Definition::Set(ref settings) => {
                    let last = settings.last().map_or(0, |&(_, value)| value);
                    ("SET", shown(&Value::absolute(last)))
                }
                Definition::File(_) => ("FILE", String::new()),
            };
            self.references(class, name, &value);
        }
    }

    fn virtual_symbols(&mut self) {
        let names = self.resolved.virtuals.keys().filter_map(|name| match name {
            Virtual::Name(name) => Some(name),
            Virtual::File(_) => None,
        });
        let names: BTreeSet<_> = names.collect();
        if !names.is_empty() {
            self.pages.space();
            self.pages.line("REFERENCES TO VIRTUAL SYMBOLS.");
        }
        for name in names {
            self.references("", name, "");
        }
    }

    fn references(&mut self, class: &str, name: &str, value: &str) {
        let positions = self.resolved.references.uses(name).iter();
        let locations: BTreeSet<_> = positions
            .map(|&position| self.resolved.at(position).constant)
            .collect();
        let locations: Vec<_> = locations
            .iter()
            .map(|location| format!("{location:o}"))
            .collect();
        let head = format!("  {class:<6} {name:<7} {value:>6}   ");
        self.pages.wrapped(&head, &locations, ",", LINE_WIDTH);
    }
}

/// A symbol's value, with a sixth digit only for a mask that needs it.
fn shown(value: &Value) -> String {
    const HALF_WORD: i64 = 0o777777;
    match value.constant {
        bits @ 0..=HALF_WORD => format!("{bits:05o}"),
        _ => octal(value),
    }
}
