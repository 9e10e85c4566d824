//! Source decks written compactly, and their object programs loaded into a machine.

use simrun_asop::{MacroLibrary, Translation, assemble};
use simrun_b500::autoload::{AutoLoadCard, Image};
use simrun_b500::{B500, LARGE_CORE};

pub const DATE: &str = "09-09-71";

/// Lays out lines of `label|operation|variant|A|B|C`, a colon setting off an increment. A line
/// with no bar is a card as it stands.
pub fn cards(text: &str) -> Vec<String> {
    text.lines().map(|line| card(line.trim_start())).collect()
}

fn card(line: &str) -> String {
    let [label, operation, variant, addresses @ ..] = &line.split('|').collect::<Vec<_>>()[..]
    else {
        return line.to_owned();
    };
    let address = |text: &&str| match text.split_once(':') {
        Some((tag, increment)) => format!("{tag:9}{increment:>3}"),
        None => format!("{text:12}"),
    };
    let addresses: String = addresses.iter().map(address).collect();
    format!("      {label:6}{operation:4}{variant:>4}{addresses}")
}

/// The lines between a HEAD card and an END card.
pub fn program(text: &str) -> Vec<String> {
    cards(&format!("OP3T14|HEAD|\n{text}\n|END|"))
}

pub fn assembled(text: &str) -> Translation {
    assemble(&program(text), &MacroLibrary::default(), DATE)
}

pub fn loaded(translation: &Translation) -> B500 {
    assert_eq!(translation.errors, [], "{}", translation.listing.join("\n"));
    let mut machine = B500::new(LARGE_CORE);
    for card in &translation.object {
        if let AutoLoadCard::Words(words) = Image::parse(card).unwrap().content {
            machine
                .memory
                .store(words.address, &words.characters)
                .unwrap();
        }
    }
    machine
}
