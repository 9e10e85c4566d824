//! Control cards: their names and their general format.

mod job;
mod setup;
mod utility;

use std::ops::RangeInclusive;

use simrun_ibm7090::character::{CARD_CODE, END_OF_FILE_PUNCH};
use simrun_peripherals::{Card, Feed, Origin};
use simrun_supervisor::{Diagnostic, Severity};

pub use job::{AtEnd, JobCard, date, iobase};
pub use setup::{Disposal, Holder, UnitSetup};
pub use utility::{Spacing, Utility, UtilityKind};

use crate::glossary::card;

/// The column in which the variable field begins.
const OPERANDS: usize = 16;
/// From here on a card with no operands may carry a comment.
const COMMENTS: usize = 31;
const LAST_COLUMN: usize = 72;
const LONGEST_NAME: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Assign,
    AtEnd,
    Cards,
    Comment,
    Date,
    Editor,
    EndFile,
    EndOfFile,
    EndReel,
    EndRow,
    Execute,
    Ibsys,
    Id,
    IoBase,
    Job,
    Pause,
    Release,
    Reset,
    Restore,
    Rewind,
    Row,
    Setup,
    Stop,
    Switch,
    Tape,
    Unload,
    Utility,
}

impl Verb {
    fn of(text: &str) -> Option<Self> {
        let name = text.split(' ').next()?;
        Some(match name {
            _ if name.starts_with(card!(REMARK)) => Self::Comment,
            _ if name.starts_with(card!(PAUSE)) => Self::Pause,
            card!(ASSIGN) => Self::Assign,
            card!(ATEND) => Self::AtEnd,
            card!(CARDS) => Self::Cards,
            card!(DATA) | card!(EOF) => Self::EndOfFile,
            card!(DATE) => Self::Date,
            card!(ENDFILE) => Self::EndFile,
            card!(ENDREEL) => Self::EndReel,
            card!(ENDROW) => Self::EndRow,
            card!(EXECUTE) => Self::Execute,
            card!(IBEDT) => Self::Editor,
            card!(IBSYS) => Self::Ibsys,
            card!(ID) => Self::Id,
            card!(IOBASE) => Self::IoBase,
            card!(JOB) => Self::Job,
            card!(RELEASE) => Self::Release,
            card!(REMOVE) | card!(UNLOAD) => Self::Unload,
            card!(RESET) => Self::Reset,
            card!(RESTORE) => Self::Restore,
            card!(REWIND) => Self::Rewind,
            card!(ROW) => Self::Row,
            card!(SETUP) => Self::Setup,
            card!(STOP) => Self::Stop,
            card!(SWITCH) => Self::Switch,
            card!(TAPE) => Self::Tape,
            card!(UTILITY) => Self::Utility,
            _ => return None,
        })
    }
}

/// Whether a deck holds a card that only this system has.
pub fn recognises(cards: &[Feed]) -> bool {
    cards.iter().filter_map(Feed::card).any(|card| {
        let card = CardText::of(card);
        matches!(card.verb, Some(Verb::Job | Verb::Execute)) || card.name() == card!(IBJOB)
    })
}

/// A card read as text. It is a control card if it has a verb.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CardText {
    pub verb: Option<Verb>,
    /// Without trailing blanks.
    pub text: String,
    pub origin: Option<Origin>,
}

/// One parameter, which is empty if it was omitted.
#[derive(Clone, Debug)]
pub struct Field {
    pub text: String,
    column: usize,
}

/// What is wrong with a card, and where.
#[derive(Clone, Debug)]
pub struct Fault {
    message: String,
    field: Option<Field>,
}

impl CardText {
    pub fn of(card: &Card) -> Self {
        let text = CARD_CODE.text(card).trim_end().to_owned();
        let mut read = Self {
            verb: Verb::of(&text),
            text,
            origin: card.origin.clone(),
        };
        let rest = read.columns(2..=LAST_COLUMN);
        if card.columns[0] == END_OF_FILE_PUNCH && (rest.is_empty() || rest.starts_with("EOF")) {
            read.verb = Some(Verb::EndOfFile);
        }
        read
    }

    pub fn name(&self) -> &str {
        self.text.split(' ').next().unwrap_or_default()
    }

    /// Counted from 1, without trailing blanks.
    pub fn columns(&self, columns: RangeInclusive<usize>) -> String {
        let characters = self.text.chars().take(*columns.end());
        let text: String = characters.skip(columns.start() - 1).collect();
        text.trim_end().to_owned()
    }

    /// The text of a `$*` or `$PAUSE` card. Columns 3 to 6 of a `$*` card are kept too.
    pub fn remark(&self) -> String {
        let name = if self.verb == Some(Verb::Pause) {
            card!(PAUSE)
        } else {
            card!(REMARK)
        };
        let text = self.columns(name.len() + 1..=LAST_COLUMN);
        text.trim_start().to_owned()
    }

    /// The first run of characters at or after a column.
    fn word_from(&self, column: usize) -> Option<Field> {
        let rest = self.columns(column..=LAST_COLUMN);
        let blanks = rest.chars().position(|character| character != ' ')?;
        Some(Field {
            text: rest.split_whitespace().next()?.to_owned(),
            column: column + blanks,
        })
    }

    fn word_after_name(&self) -> Option<Field> {
        self.word_from(self.name().chars().count() + 1)
    }

    fn variable_field(&self) -> Option<Field> {
        let mut field = self.word_after_name()?;
        if self.verb == Some(Verb::Setup) {
            field = self.word_from(field.end())?;
        }
        (field.column < COMMENTS).then_some(field)
    }

    /// The parameters, of which the card may have `N`.
    pub fn operands<const N: usize>(&self) -> Result<[Field; N], Fault> {
        let whole = self.variable_field().unwrap_or(Field {
            text: String::new(),
            column: OPERANDS,
        });
        let mut parts = whole.text.split(',');
        let mut column = whole.column;
        let mut next = |text: &str| {
            let field = Field {
                text: text.to_owned(),
                column,
            };
            column = field.end() + usize::from(field.end() < whole.end());
            field
        };
        let fields = std::array::from_fn(|_| next(parts.next().unwrap_or_default()));
        match parts.map(next).find(|extra| !extra.text.is_empty()) {
            Some(extra) => Err(extra.fault(format!("{} has too many parameters", self.name()))),
            None => Ok(fields),
        }
    }

    /// A warning for parameters that were understood though they are not in their column.
    pub fn misplacement(&self) -> Option<Diagnostic> {
        use Verb::*;
        let has_operands = matches!(
            self.verb?,
            Assign
                | AtEnd
                | Date
                | EndFile
                | Execute
                | IoBase
                | Job
                | Release
                | Rewind
                | Setup
                | Switch
                | Unload
                | Utility
        );
        let field = self.variable_field().filter(|_| has_operands)?;
        let fault = field.fault("parameters belong in column 16; these are taken all the same");
        (field.column != OPERANDS).then(|| self.diagnose(Severity::Warning, fault))
    }

    pub fn diagnose(&self, severity: Severity, fault: impl Into<Fault>) -> Diagnostic {
        let Fault { message, field } = fault.into();
        let diagnostic =
            Diagnostic::new(severity, message).on_card(self.origin.clone(), &self.text);
        match field {
            Some(field) => diagnostic.at_column(field.column, field.text.chars().count().max(1)),
            None => diagnostic,
        }
    }
}

impl Field {
    /// The column after the last.
    fn end(&self) -> usize {
        self.column + self.text.chars().count()
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault {
            message: message.into(),
            field: Some(self.clone()),
        }
    }

    /// A number within a range, if the parameter is there.
    fn number(
        &self,
        what: &str,
        radix: u32,
        range: RangeInclusive<u32>,
    ) -> Result<Option<u32>, Fault> {
        if self.text.is_empty() {
            return Ok(None);
        }
        let is_digits = self.text.chars().all(|c| c.is_digit(radix));
        let value = u32::from_str_radix(&self.text, radix).ok();
        let (low, high) = (range.start(), range.end());
        match value.filter(|value| is_digits && range.contains(value)) {
            Some(value) => Ok(Some(value)),
            None if radix == 8 => {
                Err(self.fault(format!("{what} must be octal, from {low:o} to {high:o}")))
            }
            None => Err(self.fault(format!("{what} must be a number from {low} to {high}"))),
        }
    }

    fn file_count(&self) -> Result<usize, Fault> {
        let count = self.number("the file count", 10, 1..=32_767)?;
        Ok(count.unwrap_or(1) as usize)
    }

    /// Whether the parameter is this word; it must be that or nothing.
    fn is_keyword(&self, keyword: &str) -> Result<bool, Fault> {
        match self.text.as_str() {
            "" => Ok(false),
            text if text == keyword => Ok(true),
            _ => Err(self.fault(format!("this parameter must be {keyword} or be left out"))),
        }
    }

    /// The name of a reel or a form.
    fn identification(&self, what: &str) -> Result<String, Fault> {
        if (1..=LONGEST_NAME).contains(&self.text.chars().count()) {
            return Ok(self.text.clone());
        }
        Err(self.fault(format!("{what} of one to six characters belongs here")))
    }

    fn must_be_omitted(&self, message: &str) -> Result<(), Fault> {
        match self.text.is_empty() {
            true => Ok(()),
            false => Err(self.fault(message)),
        }
    }
}

impl<T: Into<String>> From<T> for Fault {
    fn from(message: T) -> Self {
        Self {
            message: message.into(),
            field: None,
        }
    }
}
