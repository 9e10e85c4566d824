//! What the commands are, and how their arguments are written.

use super::{Reply, VERBS, Verb};
use crate::Error;
use crate::debug::Debugger;
use crate::table::table;

const CARDS: &str = "A CARD is its line in the deck: N, or FILE:N.";
const VALUES: &str = "A VALUE is written as the machine shows it, or as +12, -1.5 or 'TEXT'. \
                      For a variable that holds numbers, digits are decimal.";

pub fn unknown(word: &str) -> Error {
    let begun = VERBS.iter().filter(|verb| verb.name.starts_with(word));
    let names = Vec::from_iter(begun.map(|verb| verb.name));
    Error::new(match names.is_empty() {
        true => format!("there is no command `{word}`; `help` lists them"),
        false => format!("`{word}` may be {}", names.join(" or ")),
    })
}

impl Debugger {
    pub(super) fn help(&mut self, word: &str) -> Reply {
        let panels = self.system().panels();
        let views = panels.into_iter().map(|panel| {
            let title = panel.title.replacen("The", "show the", 1);
            [panel.name.to_owned(), String::new(), title]
        });
        if word.is_empty() {
            let row = |verb: &Verb| {
                let alias = verb.aliases.first().filter(|alias| alias.len() < 4);
                [
                    verb.usage(),
                    alias.unwrap_or(&"").to_string(),
                    verb.summary.to_owned(),
                ]
            };
            let commands = table(VERBS.iter().map(row).chain(views));
            return Ok(format!(
                "{commands}\n\n{CARDS}\n{}\n{VALUES}",
                self.places()
            ));
        }
        let word = word.to_lowercase();
        if let Some([name, _, title]) = views.into_iter().find(|view| view[0] == word) {
            return Ok(format!("{name}: {title}"));
        }
        let verb = Verb::find(&word).ok_or_else(|| unknown(&word))?;
        let mut lines = vec![format!("{}: {}", verb.usage(), verb.summary)];
        if !verb.aliases.is_empty() {
            lines.push(format!("Also written {}.", verb.aliases.join(", ")));
        }
        let notes = [
            ("CARD", CARDS.to_owned()),
            ("WHERE", CARDS.to_owned()),
            ("WHERE", self.places()),
            ("PLACE", self.places()),
            ("VALUE", VALUES.to_owned()),
        ];
        let notes = notes
            .into_iter()
            .filter(|note| verb.arguments.contains(note.0));
        lines.extend(notes.map(|note| note.1));
        Ok(lines.join("\n"))
    }

    fn places(&self) -> String {
        let notation = self.scene().notation();
        let length = match notation.field_unit() {
            Some(_) => ", and then ,LENGTH",
            None => "",
        };
        format!(
            "A PLACE is a register, or else a NAME or an address; +N may follow{length}.\n\
             An address is {}.",
            notation.address_form()
        )
    }
}
