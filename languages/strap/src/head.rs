//! The operation field: an entry mode, a mnemonic, and what follows it in parentheses.

use simrun_ibm7030::character::{CARD_CODE, COLUMN_BITS, bcd_code, iqs};
use simrun_language::assembler::Field;

use crate::Result;
use crate::glossary::complaint;
use crate::value::Mode;

const RADICES: std::ops::RangeInclusive<u32> = 2..=16;

/// The code that a message is entered in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Bcd,
    Typewriter,
    Card,
}

impl Alphabet {
    /// The alphabet and terminating character of an entry mode such as `IQS*`.
    pub fn of_entry(entry: &Field) -> Option<(Self, char)> {
        let terminator = entry.chars().next_back()?;
        let alphabet = match entry.slice(0..entry.len() - 1).text().as_str() {
            "A" => Self::Bcd,
            "IQS" => Self::Typewriter,
            "CC" => Self::Card,
            _ => return None,
        };
        Some((alphabet, terminator))
    }

    pub fn code(self, glyph: char) -> Option<u64> {
        match self {
            Self::Bcd => bcd_code(glyph).map(u64::from),
            Self::Typewriter => iqs::code(glyph).map(u64::from),
            Self::Card => CARD_CODE.holes(glyph).map(|holes| holes.bits().into()),
        }
    }

    /// Only the A mode takes its byte size from the data description.
    pub fn byte_size(self, described: u32) -> u32 {
        match self {
            Self::Bcd => described,
            Self::Typewriter => u8::BITS,
            Self::Card => COLUMN_BITS,
        }
    }
}

/// How the data of a statement are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Radix(u32),
    /// Decimal, with this many binary places kept.
    Places(i32),
    Text(Alphabet, char),
}

impl Entry {
    pub const DECIMAL: Self = Self::Radix(10);

    /// From what stands between the parentheses.
    pub fn parse(mode: &Field) -> Result<Self> {
        if let Some((alphabet, terminator)) = Alphabet::of_entry(mode) {
            return Ok(Self::Text(alphabet, terminator));
        }
        match mode
            .strip_prefix("F")
            .map(|places| places.text().parse::<i8>())
        {
            Some(Ok(places)) => Ok(Self::Places(places.into())),
            _ => radix(mode).map(Self::Radix),
        }
    }

    pub fn radix(self) -> u32 {
        match self {
            Self::Radix(radix) => radix,
            _ => 10,
        }
    }
}

pub fn radix(mode: &Field) -> Result<u32> {
    let radix = mode
        .text()
        .parse()
        .ok()
        .filter(|radix| RADICES.contains(radix));
    radix.ok_or_else(|| mode.problem(complaint!(NO_ENTRY_MODE, mode.text())))
}

#[derive(Clone, Debug)]
pub struct Head {
    pub entry: Entry,
    /// A leading dollar sign asks for no warnings.
    pub is_quiet: bool,
    pub mnemonic: Field,
    pub description: Option<Field>,
    pub secondary: Option<Field>,
}

impl Head {
    pub fn parse(operation: &Field) -> Result<Self> {
        let (entry, rest) = match operation.parenthesized() {
            Some((mode, rest)) => (Entry::parse(&mode)?, rest),
            None => (Entry::DECIMAL, operation.clone()),
        };
        let is_quiet = rest.get(0) == Some('$');
        let (mnemonic, mut rest) = rest.skip(is_quiet.into()).span(|glyph| glyph != '(');
        let mut head = Self {
            entry,
            is_quiet,
            mnemonic,
            description: None,
            secondary: None,
        };
        while !rest.is_empty() {
            let (part, following) = rest.parenthesized().ok_or_else(|| match rest.get(0) {
                Some('(') => rest.problem(complaint!(PARENTHESIS_NOT_CLOSED)),
                _ => rest.problem(complaint!(COMMA_FOLLOW_OPERATION)),
            })?;
            let mode = part.span(|glyph| glyph != ',').0.text();
            let is_description = mode == "P" || Mode::named(&mode).is_some();
            let slot = if is_description {
                &mut head.description
            } else {
                &mut head.secondary
            };
            if slot.replace(part).is_some() {
                return Err(rest.problem(complaint!(OPERATION_TAKES_DATA)));
            }
            rest = following;
        }
        Ok(head)
    }

    pub fn without_description(&self) -> Result<()> {
        self.description.as_ref().map_or(Ok(()), |extra| {
            Err(extra.problem(complaint!(TAKES_NO_DATA, self.mnemonic.text())))
        })
    }

    /// The meaning of the secondary operation, which must be one of those given.
    pub fn secondary<T: Copy>(&self, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(written) = &self.secondary else {
            return Ok(None);
        };
        match choices.iter().find(|(name, _)| written.is(name)) {
            Some(&(_, meaning)) => Ok(Some(meaning)),
            None => Err(written.problem(complaint!(
                NO_SECONDARY_OPERATION,
                written.text(),
                self.mnemonic.text()
            ))),
        }
    }

    pub fn without_secondary(&self) -> Result<()> {
        self.secondary::<()>(&[]).map(drop)
    }

    pub fn plain(&self) -> Result<()> {
        self.without_description().and(self.without_secondary())
    }
}

/// The fields after the operation. Those dropped from the right are null.
pub fn fields<const COUNT: usize>(variable: &Field) -> Result<[Field; COUNT]> {
    variable
        .fill_out(&variable.subfields())
        .map_err(|extra| extra.problem(complaint!(FIELD_TOO_MANY)))
}
