//! What the loader prints for the options `FILES`, `LOGIC` and `MAP`.

use simrun_ibm7090::{ADDRESS_MASK, CORE_WORDS};
use simrun_language::pages::Pages;
use simrun_map::object::Virtual;

use super::layout::FIRST_FREE;
use super::names::Definition;
use super::{Deck, Linked};
use crate::ibjob::options::JobOptions;
use crate::ibjob::report::{LINE_WIDTH, Report};

pub fn print(linked: &Linked, options: &JobOptions, report: &mut Report) {
    let pages = &mut report.pages;
    if options.files {
        linked.file_list(pages);
    }
    if options.logic {
        linked.logic(pages);
    }
    if options.map {
        linked.memory_map(pages);
    }
    pages.subheading.clear();
    pages.space();
}

fn title(pages: &mut Pages, text: &str) {
    pages.section(format!("           IBLDR  * {text} *"));
}

fn extent(pages: &mut Pages, what: &str, start: usize, end: usize) {
    if start < end {
        pages.line(format!("{what:<37}{start:05o} THRU  {:05o}", end - 1));
    }
}

fn uses(deck: &Deck, name: &str) -> bool {
    deck.object
        .virtuals
        .iter()
        .any(|wanted| matches!(wanted, Virtual::Name(own) if own == name))
}

impl Linked<'_> {
    fn file_list(&self, pages: &mut Pages) {
        title(pages, "FILE LIST");
        pages.line("BLOCK  FILE NAME           UNIT AND OPTIONS");
        for (index, file) in self.files.iter().enumerate() {
            pages.line(format!(
                "{:05o}  {:<20}{}",
                self.layout.file_block(index),
                file.card.name,
                file.card.options
            ));
        }
    }

    fn logic(&self, pages: &mut Pages) {
        title(pages, "CROSS REFERENCE LOGIC");
        for (deck, origin) in self.decks.iter().zip(&self.layout.origins) {
            let kind = if deck.from_library { "SUBR" } else { "DECK" };
            let object = &deck.object;
            pages.line(format!(
                "{kind}  {:<6} {origin:05o}  SIZE = {:05o}",
                object.name, object.length
            ));
            let entries = object.entries.iter().map(|entry| &entry.name);
            for name in entries.chain(object.sections.iter().map(|section| &section.name)) {
                self.real_name(pages, deck, name);
            }
            for wanted in &object.virtuals {
                if let Virtual::Name(name) = wanted {
                    pages.line(format!("      VIRT  {name:<6} {}", self.referral(name)));
                }
            }
        }
    }

    fn real_name(&self, pages: &mut Pages, deck: &Deck, name: &str) {
        if self.owner_of(name) != deck.object.name {
            return pages.line(format!(
                "      REAL  {name:<6} DELETED {}",
                self.referral(name)
            ));
        }
        let users = self.decks.iter().filter(|other| uses(other, name));
        let users: Vec<_> = users.map(|other| other.object.name.clone()).collect();
        let by = if users.is_empty() { "" } else { " REF'D BY - " };
        let address = self.address_of(name).unwrap_or_default();
        pages.wrapped(
            &format!("      REAL  {name:<6} {address:05o}{by}"),
            &users,
            ", ",
            LINE_WIDTH,
        );
    }

    fn referral(&self, name: &str) -> String {
        match self.address_of(name) {
            Some(address) => format!("REFERS TO  {:<6}  AT {address:05o}", self.owner_of(name)),
            None => "IS UNDEFINED".to_owned(),
        }
    }

    fn memory_map(&self, pages: &mut Pages) {
        let layout = self.layout;
        let (call, common) = (usize::from(layout.call), usize::from(layout.common));
        let first_deck = call + super::CALL_WORDS;
        title(pages, "MEMORY MAP");
        extent(pages, "SYSTEM", 0, FIRST_FREE.into());
        extent(pages, "FILE BLOCKS", layout.file_blocks.into(), call);
        extent(pages, "CALL ON OBJECT PROGRAM", call, first_deck);
        extent(pages, "OBJECT PROGRAM", first_deck, layout.end);
        pages.space();
        pages.line("      DECK   ORIGIN   CONTROL SECTIONS (/NAME/=NON 0 LENGTH, (LOC)=DELETED, *=NOT REFERENCED)");
        for (index, deck) in self.decks.iter().enumerate() {
            let head = format!(
                "{:>4}. {:<6} {:05o}    ",
                index + 1,
                deck.object.name,
                layout.origins[index] & ADDRESS_MASK
            );
            pages.wrapped(&head, &self.control_sections(index), "  ", LINE_WIDTH);
        }
        pages.space();
        let mut end = layout.end;
        for object in self.decks.iter().map(|deck| &deck.object) {
            let (lowest, past) = (object.absolute.start.into(), object.absolute.end.into());
            extent(
                pages,
                &format!("ABSOLUTE TEXT OF {}", object.name),
                lowest,
                past,
            );
            end = end.max(past);
        }
        extent(pages, "UNUSED CORE", end, common);
        extent(pages, "BLANK COMMON", common, CORE_WORDS);
    }

    fn control_sections(&self, index: usize) -> Vec<String> {
        let object = &self.decks[index].object;
        let entries = object.entries.iter().map(|entry| {
            let used = self.decks.iter().any(|deck| uses(deck, &entry.name));
            let address = self.layout.address(index, entry.location);
            format!(
                " {:<6}  {address:05o} {}",
                entry.name,
                if used { ' ' } else { '*' }
            )
        });
        let sections = object.sections.iter().map(|section| {
            let address = self.address_of(&section.name).unwrap_or_default();
            match self.names.get(&section.name) {
                Some(Definition::Section { deck, .. }) if deck == index => {
                    format!("/{:<6}/ {address:05o}  ", section.name)
                }
                _ => format!("/{:<6}/({address:05o}) ", section.name),
            }
        });
        entries.chain(sections).collect()
    }
}
