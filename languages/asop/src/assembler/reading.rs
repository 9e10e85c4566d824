//! The first pass: cards and macro expansions become lines.

use std::iter::Peekable;
use std::vec;

use simrun_b500::WORD;
use simrun_b500::instruction::Definition;
use simrun_language::assembler::{Place, Problem};
use simrun_language::source_too_long;

use super::{Assembly, Content, Language, Line, is_directive};
use crate::Head;
use crate::entry::{self, ADDRESSES, COLUMNS, Entry, LABEL, OPERATION, collating_key, is_blank};
use crate::glossary::{complaint, operation};
use crate::macros::{self, Call, MOST_CARDS};

type Source = Peekable<vec::IntoIter<Entry>>;

impl Assembly<'_> {
    pub(super) fn read(&mut self, cards: &[String]) {
        if let Some(problem) = source_too_long(cards) {
            return self.complain(problem.place, problem.message);
        }
        let mut source = self.check_cards(cards).into_iter().peekable();
        let parsed = Head::parse(cards.first().map_or("", String::as_str));
        if let Some(head) = self.note(parsed.map_err(Problem::from)) {
            self.head = head;
        }
        if let Some(head) = source.next_if(|entry| entry.operation().is(operation!(HEAD))) {
            self.add_line(head, Content::Remark);
        }
        if self.head.check_sequence {
            self.check_sequence(source.clone());
        }
        while let Some(entry) = self.pending.take().or_else(|| source.next()) {
            let is_last = entry.scope == 0 && entry.operation().is(operation!(END));
            self.read_entry(entry, &mut source);
            if is_last {
                if let Some(extra) = source.find(|entry| !is_blank(&entry.columns)) {
                    self.complain(extra.columns.place(), complaint!(END_LAST_CARD));
                }
                return;
            }
        }
        let (card, column) = (cards.len().saturating_sub(1), OPERATION.start + 1);
        self.complain(Place { card, column }, complaint!(PROGRAM_NO_END));
    }

    fn check_cards(&mut self, cards: &[String]) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (card, text) in cards.iter().enumerate() {
            self.note(entry::check_characters(text, card));
            entries.push(Entry::punched(text, card));
        }
        entries
    }

    /// Cards that have no page and line are let pass.
    fn check_sequence(&mut self, source: Source) {
        let mut previous = Vec::new();
        for sequence in source
            .map(|entry| entry.sequence())
            .filter(|field| !is_blank(field))
        {
            let key = collating_key(&sequence.text());
            if key <= previous {
                self.complain(sequence.place(), complaint!(CARD_OUT_SEQUENCE));
            }
            previous = key;
        }
    }

    fn read_entry(&mut self, entry: Entry, source: &mut Source) {
        let operation = entry.operation().text();
        if let Some(definition) = Definition::named(&operation) {
            self.align();
            let line = self.add_entry(entry, Content::Instruction(definition));
            self.advance(WORD, line);
        } else if is_directive(&operation) {
            self.read_directive(&operation, entry);
        } else if self.is_macro(&operation) {
            self.read_call(operation, entry, source);
        } else if is_blank(&entry.columns.slice(LABEL.start..ADDRESSES[2].end)) {
            self.add_line(entry, Content::Remark);
        } else {
            self.complain(entry.operation().place(), self.unknown(&operation));
            self.align();
            let line = self.add_entry(entry, Content::Mark);
            self.advance(WORD, line);
        }
    }

    fn is_macro(&self, name: &str) -> bool {
        match self.language {
            Language::Advanced(library) => {
                macros::is_standard(name) || library.body(name).is_some()
            }
            Language::Basic => false,
        }
    }

    fn unknown(&self, operation: &str) -> String {
        match (operation, self.language) {
            _ if operation.is_empty() || operation.starts_with(' ') => {
                complaint!(OPERATION_CODE_BEGIN).to_owned()
            }
            (operation!(HEAD), _) => complaint!(HEAD_FIRST_CARD).to_owned(),
            (_, Language::Basic) => {
                complaint!(NOT_OPERATION_BASIC, operation)
            }
            _ => complaint!(NOT_OPERATION_CODE, operation),
        }
    }

    fn read_call(&mut self, name: String, entry: Entry, source: &mut Source) {
        let Language::Advanced(library) = self.language else {
            return;
        };
        if name == operation!(BEGN) && self.location != 0 {
            self.complain(entry.operation().place(), complaint!(BEGN_FIRST_ENTRY));
        }
        if !library.begins_with_data(&name) {
            self.align();
        }
        let (place, scope, label) = (entry.operation().place(), entry.scope, entry.label());
        let line = self.add_entry(entry.clone(), Content::Mark);
        let mut parameters = entry.operands(line).to_vec();
        for _ in 1..MOST_CARDS {
            let Some(card) = self.next_continuation(scope, source) else {
                break;
            };
            parameters.extend(card.operands(line));
            self.add_line(card, Content::Remark);
        }
        let call = Call::new(name, label, parameters, place, line, self.scopes.len());
        self.scopes.push(Vec::new());
        let expansion = macros::expand(call, library, &self.head.ident, &mut self.declarations);
        self.problems.extend(expansion.problems);
        let pushed = self.push(expansion.entries, place);
        self.note(pushed);
    }

    fn next_continuation(&mut self, scope: usize, source: &mut Source) -> Option<Entry> {
        if scope == 0 {
            return source.next_if(Entry::is_continuation);
        }
        self.pending
            .peek()
            .filter(|next| next.scope == scope && next.is_continuation())?;
        self.pending.take()
    }

    fn push(&mut self, entries: Vec<Entry>, place: Place) -> Result<(), Problem> {
        if let Err(problem) = self.budget.spend(COLUMNS * entries.len(), place) {
            self.pending.clear();
            return Err(problem);
        }
        self.pending.push(entries, place)
    }

    /// Lists a card that is no entry, and gives its line.
    pub(super) fn add_line(&mut self, entry: Entry, content: Content) -> usize {
        self.lines.push(Line {
            rank: self.scopes[entry.scope].len(),
            entry,
            content,
            location: self.location,
            segment: self.segment,
        });
        self.lines.len() - 1
    }

    /// Adds an entry at the location counter, and defines its label there.
    pub(super) fn add_entry(&mut self, entry: Entry, content: Content) -> usize {
        let scope = entry.scope;
        let line = self.add_line(entry, content);
        self.scopes[scope].push(line);
        let defined = self.define_label(line, self.symbol_at(line));
        self.note(defined);
        line
    }

    pub(super) fn align(&mut self) {
        self.location = self.location.next_multiple_of(WORD);
    }

    pub(super) fn advance(&mut self, characters: usize, line: usize) {
        self.location += characters;
        if self.location > self.head.core_size && !self.has_overflowed {
            self.has_overflowed = true;
            let size = self.head.core_size;
            let place = self.lines[line].entry.operation().place();
            self.complain(place, complaint!(PROGRAM_RUNS_PAST, size));
        }
    }
}
