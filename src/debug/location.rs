//! Places in storage as the user writes them: `NAME` or `ADDRESS`, then `+N`, then `,LENGTH`.

use simrun_supervisor::JobId;
use simrun_supervisor::inspect::{Access, Address, Bits, Home, Kind, Notation, Register, Symbol};

use super::scene::Scene;
use crate::Error;

#[derive(Clone, Debug)]
enum Base {
    Address(Address),
    /// It is looked for afresh each time, since a supervisor may move it.
    Symbol(Symbol),
}

#[derive(Clone, Debug)]
pub struct Location {
    base: Base,
    /// In addresses.
    offset: i64,
    /// In bits.
    pub width: u32,
    /// Whether the user or the program gave the width.
    pub is_field: bool,
    job: Option<JobId>,
}

/// Cuts off a decimal number behind the last of some marks, which stays with the number.
fn split_number<'a>(text: &'a str, marks: &[char]) -> Option<(&'a str, i64)> {
    let (rest, number) = text.split_at(text.rfind(marks).filter(|&place| place > 0)?);
    Some((rest, number.trim_start_matches(',').parse().ok()?))
}

impl Scene<'_> {
    /// `$NAME` is always a register, and a plain name is one unless the program has that name.
    pub fn register(&self, text: &str) -> Result<Option<Register>, Error> {
        let name = text.strip_prefix('$').unwrap_or(text).to_uppercase();
        let mut registers = self.core().registers().into_iter();
        let register = registers.find(|register| register.name == name);
        match register {
            _ if self.symbol(text).is_some() => Ok(None),
            None if text.starts_with('$') => Err(Error::new(format!(
                "there is no register {name} now; `registers` lists them"
            ))),
            register => Ok(register),
        }
    }

    fn base(&self, text: &str) -> Option<Base> {
        let address = |text: &str| self.notation().parse_address(&text.to_uppercase());
        match self.symbol(text) {
            Some(symbol) => Some(Base::Symbol(symbol.clone())),
            None if text == "*" => Some(Base::Address(self.core().counter())),
            None => address(text)
                .or_else(|| address(text.strip_prefix('*')?))
                .map(Base::Address),
        }
    }

    pub fn location(&self, text: &str) -> Result<Location, Error> {
        let with_offset = |text: &str| {
            let offset = || {
                let (base, count) = split_number(text, &['+', '-'])?;
                Some((self.base(base)?, count))
            };
            self.base(text).map(|base| (base, 0)).or_else(offset)
        };
        let with_length = || {
            let (rest, length) = split_number(text, &[','])?;
            Some((with_offset(rest)?, Some(length)))
        };
        let parts = with_offset(text).map(|place| (place, None));
        let ((base, count), length) = parts
            .or_else(with_length)
            .ok_or_else(|| self.unknown(text))?;
        let width = length
            .map(|it| field_width(self.notation(), it))
            .transpose()?;
        Ok(self.locate_from(base, count, width))
    }

    pub fn location_of(&self, symbol: &Symbol) -> Location {
        self.locate_from(Base::Symbol(symbol.clone()), 0, None)
    }

    fn locate_from(&self, base: Base, count: i64, width: Option<u32>) -> Location {
        let notation = self.notation();
        let own_length = match &base {
            Base::Symbol(symbol) if count == 0 => symbol.length,
            _ => None,
        };
        let width = width.or_else(|| field_width(notation, own_length?.into()).ok());
        Location {
            base,
            offset: count.saturating_mul(notation.offset_length().into()),
            width: width.unwrap_or(notation.word_bits()),
            is_field: width.is_some(),
            job: self.job,
        }
    }

    fn unknown(&self, text: &str) -> Error {
        let form = self.notation().address_form();
        let names = match self.source() {
            Ok(_) => "nor a name in this program, which `symbols` lists".to_owned(),
            Err(why) => format!("and {why}"),
        };
        Error::new(format!("{text} is not an address ({form}), {names}"))
    }
}

fn field_width(notation: &dyn Notation, length: i64) -> Result<u32, Error> {
    let Some(unit) = notation.field_unit() else {
        return Err(Error::new(
            "this machine addresses whole words, so a place has no length",
        ));
    };
    let longest = notation.word_bits() / unit;
    match u32::try_from(length) {
        Ok(length) if (1..=longest).contains(&length) => Ok(length * unit),
        _ => Err(Error::new(format!(
            "a field's length is from 1 to {longest}"
        ))),
    }
}

impl Location {
    pub fn symbol(&self) -> Option<&Symbol> {
        match &self.base {
            Base::Symbol(symbol) => Some(symbol),
            Base::Address(_) => None,
        }
    }

    pub fn kind(&self) -> Kind {
        self.symbol().map_or(Kind::Untyped, |symbol| symbol.kind)
    }

    pub fn offset(&self) -> i64 {
        self.offset
    }

    /// `None` while it is not in core.
    pub fn address(&self, scene: &Scene) -> Option<Address> {
        let base = match &self.base {
            Base::Address(address) => *address,
            Base::Symbol(symbol) => scene.system.locate(self.job?, symbol)?,
        };
        self.offset.checked_add(base.into())?.try_into().ok()
    }

    /// Its address, and the whole word from there on.
    pub fn word(&self, scene: &Scene) -> Result<(Address, Bits), Error> {
        let Some(address) = self.address(scene) else {
            return Err(Error::new(match self.symbol() {
                Some(symbol) if self.offset >= 0 => format!("{} is not in core now", symbol.name),
                _ => "that lies outside storage".to_owned(),
            }));
        };
        let word = scene.core().word(address).ok_or_else(|| {
            let address = scene.notation().show_data_address(address);
            Error::new(format!(
                "{address} lies outside the storage that the processor can reach"
            ))
        })?;
        Ok((address, word))
    }

    /// Its own bits, out of the word that begins with them.
    pub fn field_of(&self, word: Bits, notation: &dyn Notation) -> Bits {
        word >> (notation.word_bits() - self.width)
    }

    /// What it holds for the job that named it, whichever job has the processor.
    pub fn watched_value(&self, scene: &Scene) -> Option<Bits> {
        let (system, address) = (scene.system, self.address(scene)?);
        let word = match self.job {
            Some(job) => system.program(job).and(system.word_of(job, address)),
            None => scene.core().watched_word(address),
        };
        Some(self.field_of(word?, scene.notation()))
    }

    /// A procedure's variable is held to its present cell, and not followed into another call.
    #[must_use]
    pub fn pinned(self, scene: &Scene) -> Self {
        let is_local = |symbol: &Symbol| match symbol.access {
            Access::Direct => matches!(symbol.home, Home::Frame(_)),
            Access::Element(_) => false,
            Access::Argument(_) => true,
        };
        match self
            .address(scene)
            .filter(|_| self.symbol().is_some_and(is_local))
        {
            Some(address) => Self {
                base: Base::Address(address),
                offset: 0,
                ..self
            },
            None => self,
        }
    }

    /// The place that follows it in storage.
    #[must_use]
    pub fn next(mut self, notation: &dyn Notation) -> Self {
        let length = notation.field_unit().map(|unit| self.width / unit);
        self.offset += i64::from(length.unwrap_or(notation.word_length()));
        self
    }
}
