//! The TYPE, TITLE and LIM cards.

use std::ops::Range;

use simrun_ibm7030::character::CARD_CODE;
use simrun_peripherals::Card;

use super::reject::{Reason, Reject};
use super::{Definition, Field, Keyword, complain};
use crate::chain::{CHAINS, Chain};
use crate::glossary::card;

/// The first word above the registers and MCP's entry.
pub const LOWEST_WORD: u32 = 0o41;
const STANDARD_OPTIONS: [&str; 6] = ["NRL", "SEQ", "NOLIST", "NOPUNCH", "TITLE", "PBINARY"];
const LINES_UNDER_A_TITLE: usize = 55;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Go = 1,
    Compile = 2,
    CompileAndGo = 3,
}

/// One bit for each option named: the standard ones from bit 0, then the installation's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options(pub u64);

impl Options {
    fn bit(index: usize) -> u64 {
        1 << (63 - index)
    }

    pub fn has(self, option: &str) -> bool {
        let index = STANDARD_OPTIONS.iter().position(|&name| name == option);
        index.is_some_and(|index| self.0 & Self::bit(index) != 0)
    }
}

#[derive(Clone, Debug)]
pub struct JobType {
    pub run: Run,
    pub chain: Option<&'static Chain>,
    pub options: Options,
}

impl JobType {
    pub fn read(card: &Card, site_options: &[String]) -> Result<Self, Reject> {
        let definition = Definition::read(card).filter(|found| found.keyword == Keyword::Type);
        let Some(definition) = definition else {
            let message = "the card after JOB must be a TYPE card, such as \
                           `B        TYPE,COMPILGO,SMAC`";
            return Err(Reason::TypeCard.because(complain(card, message)));
        };
        let reject = |field: &Field, message: String| {
            Reason::TypeCard.because(definition.complain(field, message))
        };
        let runs = [
            ("GO", Run::Go),
            ("COMPILE", Run::Compile),
            ("COMPILGO", Run::CompileAndGo),
        ];
        let field = definition.field(0);
        let unknown = || "the type of a job is GO, COMPILE or COMPILGO".to_owned();
        let run = field
            .among(&runs)
            .ok_or_else(|| reject(&field, unknown()))?;

        let field = definition.field(1);
        let chain = chain_for(run, &field.text).map_err(|message| reject(&field, message))?;

        let site_options = site_options.iter().map(String::as_str);
        let known: Vec<_> = STANDARD_OPTIONS.into_iter().chain(site_options).collect();
        let mut options = Options::default();
        let fields = definition.fields();
        for field in fields.iter().skip(2).filter(|field| !field.text.is_empty()) {
            let index = known.iter().position(|&name| name == field.text);
            let unknown = || format!("the options are {}", known.join(", "));
            options.0 |= Options::bit(index.ok_or_else(|| reject(field, unknown()))?);
        }
        Ok(Self {
            run,
            chain,
            options,
        })
    }
}

fn chain_for(run: Run, name: &str) -> Result<Option<&'static Chain>, String> {
    let chain = CHAINS.iter().find(|chain| chain.name == name);
    let names: Vec<_> = CHAINS.iter().map(|chain| chain.name).collect();
    match (run, chain) {
        (_, Some(chain)) if chain.ends_with_bss => Ok(Some(chain)),
        (Run::Go, _) if name.is_empty() => Ok(None),
        (Run::Go, _) => {
            Err("a GO job names no chain but FORTRAN; its options follow `GO,,`".to_owned())
        }
        (_, None) => Err(format!("the chains are {}", names.join(", "))),
        (_, chain) => Ok(chain),
    }
}

/// The heading of each page that a running program prints.
#[derive(Clone, Debug)]
pub struct Title {
    pub text: String,
    pub at_restore: bool,
    /// Lines to a page, the title among them, if they are counted.
    pub every: Option<usize>,
}

impl Title {
    /// TITLE from column 1, the kind in column 7, the lines in 8 and 9, and the text from 10.
    pub fn read(card: &Card) -> Result<Self, Reject> {
        let text = CARD_CODE.text(card);
        let reject = |column, width, message| {
            Reason::TypeCard.because(complain(card, message).at_column(column, width))
        };
        if !text.starts_with(card!(TITLE)) || !text.is_ascii() {
            let message = "with the TITLE option, a card that starts TITLE must follow TYPE";
            return Err(reject(1, 5, message));
        }
        let lines = match text[7..9].trim() {
            "" => Some(LINES_UNDER_A_TITLE),
            digits => digits.parse().ok().filter(|&lines| lines > 1),
        };
        let message = "columns 8 and 9 hold the lines to a page; the title starts in column 10";
        let lines = lines.ok_or_else(|| reject(8, 2, message))?;
        let (at_restore, every) = match &text[6..7] {
            "1" => (true, None),
            "2" => (false, Some(lines)),
            " " => (true, Some(lines)),
            _ => return Err(reject(7, 1, "column 7 of a TITLE card is 1, 2 or blank")),
        };
        Ok(Self {
            text: text[9..].to_owned(),
            at_restore,
            every,
        })
    }
}

/// The words that a LIM card gives the program.
pub fn limits(card: &Card) -> Result<Range<u32>, Reject> {
    let definition = Definition::read(card).filter(|found| found.keyword == Keyword::Lim);
    let Some(definition) = definition else {
        let message = "a binary deck starts with a LIM card; source needs TYPE,COMPILGO";
        return Err(Reason::LimCard.because(complain(card, message)));
    };
    let limit = |index, lowest, message| {
        let field = definition.field(index);
        let word = field
            .octal()
            .filter(|word| (lowest..1 << 18).contains(word));
        word.ok_or_else(|| Reason::LimCard.because(definition.complain(&field, message)))
    };
    let lower = limit(0, LOWEST_WORD, "the lower limit is octal, from 000041")?;
    let upper = limit(1, lower + 1, "the upper limit is octal, above the lower")?;
    Ok(lower..upper)
}
