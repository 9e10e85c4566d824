//! The assembly listing: preface, statements with their words and errors, and cross-reference.

use simrun_ge635::word::HALF_MASK;
use simrun_language::assembler::message::{Message, Severity};
use simrun_language::pages::Pages;

use crate::Options;
use crate::builder::Built;
use crate::object::{DefinitionKind, Relocatable, Relocation};
use crate::program::{Body, Item, Program, Switch};
use crate::value::Value;

pub const WIDTH: usize = 120;
const HEADING_WIDTH: usize = 100;
/// The location, the word and its relocation.
const CODE_WIDTH: usize = 29;
const ALTER_WIDTH: usize = 6;

struct Listing<'a> {
    program: &'a Program,
    options: &'a Options,
    pages: &'a mut Pages,
}

pub fn print(
    program: &Program,
    built: &Built,
    messages: &[Message],
    options: &Options,
    pages: &mut Pages,
) {
    let mut listing = Listing {
        program,
        options,
        pages,
    };
    let first_title = program.items.iter().find_map(|item| match &item.body {
        Body::Title(title) => Some(title.as_str()),
        _ => None,
    });
    listing.start_page(first_title.unwrap_or_default());
    listing.pages.subheading.clear();
    if options.list {
        listing.preface(built);
    }
    listing.statements(built, messages);
    if options.list || options.symbol_table {
        listing.cross_reference(built);
    }
    listing.summary(messages);
}

/// The top line of a page, as far as its number.
pub fn heading(text: &str) -> String {
    format!("{text:<HEADING_WIDTH$}")
}

/// A message in the characters that the printer has.
pub fn printable(message: &str) -> Vec<String> {
    let text = message.to_uppercase().replace('`', "'");
    text.split(' ').map(str::to_owned).collect()
}

/// An instruction is shown as its address, operation and tag.
fn octal(content: Relocatable, is_instruction: bool) -> String {
    let word = content.word;
    let digits = if is_instruction {
        format!(
            "{:06o} {:04o} {:02o}",
            word.upper(),
            word.field(18, 12),
            word.field(30, 6)
        )
    } else {
        word.to_string()
    };
    let [upper, lower] = content.relocation.map(Relocation::code);
    format!("{digits:<14}  0{upper}{lower}")
}

impl Listing<'_> {
    fn start_page(&mut self, title: &str) {
        self.pages.heading = heading(&format!("GMAP  {:<6}  {title}", self.options.date));
        self.pages.eject();
    }

    fn address(&self, value: Value) -> String {
        format!(
            "{:06o}",
            value.placed(&self.program.origins).constant as u32 & HALF_MASK
        )
    }

    fn preface(&mut self, built: &Built) {
        let deck = &built.deck;
        self.pages
            .line(format!("PROGRAM BREAK     {:06o}", deck.length));
        if deck.blank_common > 0 {
            self.pages
                .line(format!("COMMON LENGTH     {:06o}", deck.blank_common));
        }
        let defined = |is_primary: bool| {
            let chosen = deck
                .definitions
                .iter()
                .filter(|definition| (definition.kind != DefinitionKind::Secondary) == is_primary);
            chosen
                .map(|definition| format!("{:<6} {:06o}", definition.name, definition.value))
                .collect()
        };
        let blocks = deck
            .externals
            .iter()
            .filter_map(|block| Some(format!("{:<6} {:06o}", block.name, block.size?)));
        let references = deck
            .externals
            .iter()
            .filter(|external| external.size.is_none());
        let lists: [(&str, Vec<String>); 4] = [
            ("PRIMARY SYMDEF", defined(true)),
            ("SECONDARY SYMDEF", defined(false)),
            ("BLOCK", blocks.collect()),
            (
                "SYMREF",
                references
                    .map(|external| format!("{:<6}", external.name))
                    .collect(),
            ),
        ];
        for (title, names) in lists.iter().filter(|(_, names)| !names.is_empty()) {
            self.pages
                .wrapped(&format!("{title:<18}"), names, "   ", WIDTH);
        }
        self.pages.space();
    }

    /// Each message follows the last line that its card gave rise to.
    fn statements(&mut self, built: &Built, mut messages: &[Message]) {
        let items = &self.program.items;
        let mut has_title = false;
        for (index, (item, words)) in items.iter().zip(&built.words).enumerate() {
            let next_card = items
                .get(index + 1)
                .map_or(usize::MAX, |next| next.place.card);
            let after_item = item.place.card + item.images.len();
            let is_flagged = !item.is_generated
                && messages
                    .first()
                    .is_some_and(|message| message.problem.place.card < after_item);
            match &item.body {
                _ if !self.options.list => {}
                Body::Title(title) if std::mem::replace(&mut has_title, true) => {
                    self.start_page(title)
                }
                Body::Subtitle(subtitle) => self.pages.section(subtitle.clone()),
                Body::Eject => self.pages.eject(),
                _ => {}
            }
            if is_flagged || self.is_listed(item) {
                self.item(item, words);
            }
            let due = messages.partition_point(|message| message.problem.place.card < next_card);
            messages[..due]
                .iter()
                .for_each(|message| self.message(message));
            messages = &messages[due..];
        }
        messages.iter().for_each(|message| self.message(message));
    }

    fn is_on(&self, item: &Item, switch: Switch) -> bool {
        self.options.list_everything || item.switches.is_on(switch)
    }

    fn is_listed(&self, item: &Item) -> bool {
        self.options.list
            && self.is_on(item, Switch::List)
            && (!item.is_listing_control || self.is_on(item, Switch::ControlCards))
    }

    fn item(&mut self, item: &Item, words: &[Relocatable]) {
        let shows_text = !item.is_generated || self.is_on(item, Switch::Expansions);
        let shows_detail = self.is_on(item, Switch::Detail);
        let images = if shows_text { &item.images[..] } else { &[] };
        let shown_words = if shows_detail {
            words.len()
        } else {
            words.len().min(images.len()).min(1)
        };
        for row in 0..images.len().max(shown_words) {
            let location = self.address(item.location.plus(row as i64));
            let code = match (&item.body, words[..shown_words].get(row)) {
                (body, Some(&word)) => format!(
                    "{location}  {}",
                    octal(word, matches!(body, Body::Instruction(_)))
                ),
                (Body::Location, _) if row == 0 => location,
                (Body::Value(value) | Body::Set(_, value), _) if row == 0 => {
                    format!("{:8}{}", "", self.address(*value))
                }
                _ => String::new(),
            };
            let mut image = images.get(row).cloned().unwrap_or_default();
            if !self.is_on(item, Switch::EditCharacters) {
                image = image.replace(['?', '!'], " ");
            }
            let is_card = !item.is_generated && row < images.len();
            let alter = if is_card {
                (item.place.card + row + 1).to_string()
            } else {
                String::new()
            };
            self.pages
                .line(format!("{code:<CODE_WIDTH$}{alter:>ALTER_WIDTH$}  {image}"));
        }
    }

    fn message(&mut self, message: &Message) {
        let kind = if message.severity == Severity::Warning {
            "WARNING"
        } else {
            "ERROR"
        };
        let place = message.problem.place;
        let head = format!(
            "****** {kind}, CARD {} COLUMN {}: ",
            place.card + 1,
            place.column
        );
        self.pages
            .wrapped(&head, &printable(&message.problem.message), " ", WIDTH);
    }

    fn cross_reference(&mut self, built: &Built) {
        if self.program.symbols.iter().next().is_none() {
            return;
        }
        self.pages
            .section("OCTAL   SYMBOL    DEFINED  REFERENCES BY ALTER NO.".to_owned());
        for (name, symbol) in self.program.symbols.iter() {
            let head = format!(
                "{}  {name:<8}  {:>7}  ",
                self.address(symbol.value),
                symbol.card + 1
            );
            let uses: Vec<String> = built
                .references
                .uses(name)
                .iter()
                .map(|alter| format!("{alter:>5}"))
                .collect();
            self.pages.wrapped(&head, &uses, " ", WIDTH);
        }
    }

    fn summary(&mut self, messages: &[Message]) {
        let errors = messages
            .iter()
            .filter(|message| message.severity != Severity::Warning);
        let text = match errors.count() {
            0 if !self.options.list => return,
            0 => "THERE WERE NO ERRORS IN THE ABOVE ASSEMBLY".to_owned(),
            1 => "THERE WAS 1 ERROR IN THE ABOVE ASSEMBLY".to_owned(),
            count => format!("THERE WERE {count} ERRORS IN THE ABOVE ASSEMBLY"),
        };
        self.pages.space();
        self.pages.line(text);
    }
}
