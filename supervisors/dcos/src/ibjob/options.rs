//! The options of the `$IBJOB`, `$IBMAP` and `$IBLDR` cards.

use simrun_language::assembler::{Field, Problem};

use super::card::ControlCard;
use super::report::Report;
use crate::glossary::complaint;

pub struct JobOptions {
    pub go: bool,
    pub map: bool,
    pub logic: bool,
    pub files: bool,
    pub source: bool,
}

impl Default for JobOptions {
    fn default() -> Self {
        Self {
            go: true,
            map: false,
            logic: false,
            files: false,
            source: true,
        }
    }
}

fn unknown(option: &Field, card: &ControlCard) -> Problem {
    option.problem(complaint!(NOT_OPTION, option.text(), card.operation.text()))
}

impl JobOptions {
    pub fn parse(card: &ControlCard, report: &mut Report) -> Self {
        let mut options = Self::default();
        // A lone option in the columns of the program's name is taken as it was meant.
        if card.variable.is_empty() {
            options.set(&card.deck_name.text());
        }
        for option in card.options() {
            if !options.set(&option.text()) {
                report.error(unknown(&option, card));
            }
        }
        options
    }

    /// Whether the option is known.
    fn set(&mut self, option: &str) -> bool {
        let wanted = !option.starts_with("NO");
        match option {
            "GO" | "NOGO" => self.go = wanted,
            "MAP" | "NOMAP" => self.map = wanted,
            "LOGIC" | "DLOGIC" | "NOLOGIC" => self.logic = wanted,
            "FILES" | "NOFILES" => self.files = wanted,
            "SOURCE" | "NOSOURCE" => self.source = wanted,
            // These choose among packages and checks of which there is only one.
            "IOEX" | "MINIMUM" | "BASIC" | "LABELS" | "FIOCS" | "ALTIO" | "FLOW" | "NOFLOW" => {}
            _ => return false,
        }
        true
    }

    /// The loader runs for its listings even if the program is not to.
    pub fn loads(&self) -> bool {
        self.go || self.map || self.logic || self.files
    }
}

/// What a `$IBMAP` or `$IBFTC` card says, and whether the deck is to be punched.
pub fn assembly(
    card: &ControlCard,
    deck_name: String,
    report: &mut Report,
) -> (simrun_map::Options, bool) {
    let is_map = card.operation.is("$IBMAP");
    let mut options = simrun_map::Options {
        deck_name,
        list: is_map,
        cross_reference: is_map,
        ..Default::default()
    };
    let mut punch = true;
    for option in card.options() {
        let text = option.text();
        let wanted = !text.starts_with("NO");
        match text.as_str() {
            "LIST" | "FULIST" | "NOLIST" => options.list = wanted,
            "REF" | "NOREF" => options.cross_reference = wanted,
            "DECK" | "NODECK" => punch = wanted,
            "M90" | "M94" | "M94/2" => options.for_7094 = text != "M90",
            "XR3" | "XR7" => options.seven_index_registers = text == "XR7",
            "RELMOD" | "ABSMOD" if is_map => options.absolute = text == "ABSMOD",
            // These, and an estimate of the cards, ask for what is done anyway.
            "NODD" | "NO()" | "NOMFTC" | "NOSYM" | "MONSYM" | "JOBSYM" => {}
            _ if text.bytes().all(|digit| digit.is_ascii_digit()) => {}
            "DD" | "SDD" | "()OK" | "MFTC" => {
                report.warn(option.problem(complaint!(NOT_PROVIDED_DECK, text)));
            }
            _ => report.error(unknown(&option, card)),
        }
    }
    (options, punch)
}

/// `$IBLDR` has nothing to choose.
pub fn check_object(card: &ControlCard, report: &mut Report) {
    for option in card.options() {
        if !option.is("NOLIBE") && !option.is("NOTEST") {
            report.error(unknown(&option, card));
        }
    }
}
