//! STRAP II, the assembler of the IBM 7030, and SMAC, its macro generator.

use simrun_language::SourceError;
use simrun_peripherals::Card;

/// What the TYPE card asks of an assembly.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// SMAC is in the chain.
    pub macros: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Assembly {
    /// Each line begins with its carriage control: a blank, `0` or `1`.
    pub listing: Vec<String>,
    /// The LIM, IOD and REEL cards, and then the binary cards.
    pub deck: Vec<Card>,
    /// With any of these the program may not run.
    pub errors: Vec<SourceError>,
    /// How many cards were read, the END card included. The rest are the program's data.
    pub cards_used: usize,
}

/// Assembles the program at the head of `cards`.
pub fn assemble(cards: &[Card], _options: Options) -> Assembly {
    let error = SourceError {
        card: 0,
        column: 1,
        message: "STRAP II is not installed".into(),
    };
    Assembly {
        errors: vec![error],
        cards_used: cards.len(),
        ..Assembly::default()
    }
}
