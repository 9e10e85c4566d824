//! The commands that set breakpoints, watches, registers and storage.

use simrun_supervisor::inspect::{Bits, Form, Home, Kind, Register, SourceCard, Symbol};

use super::{Reply, first_word};
use crate::Error;
use crate::debug::Debugger;
use crate::debug::history::Act;
use crate::debug::location::Location;
use crate::debug::points::{Breakpoint, Point, Trap, Watch};
use crate::debug::scene::{CardName, Scene};
use crate::debug::text::table;
use crate::debug::value::Shape;

impl Scene<'_> {
    pub fn shape(&self, location: &Location) -> Shape {
        Shape {
            notation: self.notation(),
            width: location.width,
            kind: location.kind(),
        }
    }

    /// The breakpoint, and what it is on in words.
    fn breakpoint(&self, text: &str) -> Result<(Breakpoint, String), Error> {
        let (word, rest) = first_word(text);
        if word.eq_ignore_ascii_case("call") {
            return self.call_breakpoint(rest);
        }
        let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
        let location = self.location(text);
        match CardName::parse(text) {
            Some(name) if is_number || location.is_err() => self.card_breakpoint(name),
            None if is_number => Err(Error::new("cards are numbered from 1; *N is an address")),
            _ => self.place_breakpoint(&location?, text),
        }
    }

    fn call_breakpoint(&self, name: &str) -> Result<(Breakpoint, String), Error> {
        if !self.inspect.is_supervised() {
            return Err(Error::new("a bare machine has no supervisor to call"));
        }
        if name.is_empty() {
            return Ok((Breakpoint::Call(None), "any supervisor call".to_owned()));
        }
        let (names, wanted) = (self.inspect.call_names(), name.to_uppercase());
        let is_meant = |known: &&String| known.trim_matches(['$', '.', '*']) == wanted;
        let exact = names.iter().find(|known| **known == wanted);
        let known = exact
            .or_else(|| names.iter().find(is_meant))
            .ok_or_else(|| {
                Error::new(format!(
                    "this system has no call {wanted}; `calls` lists them"
                ))
            })?;
        Ok((
            Breakpoint::Call(Some(known.clone())),
            format!("the call {known}"),
        ))
    }

    /// A card of this program that made no code gives way to the next that did.
    fn card_breakpoint(&self, mut name: CardName) -> Result<(Breakpoint, String), Error> {
        if !self.inspect.is_supervised() {
            return Err(Error::new(
                "a bare machine has no source cards; *N is an address",
            ));
        }
        let is_named = |card: &SourceCard| name.names(card);
        let program = self.program.filter(|it| it.cards().iter().any(is_named));
        let Some(program) = program else {
            let text = format!("{name}, in whichever program has it");
            return Ok((Breakpoint::Card(name), text));
        };
        let with_code = program
            .extents()
            .map(|extent| &program.cards()[extent.card]);
        let in_file = with_code.filter(|card| name.is_in_file_of(card));
        let numbers = in_file.filter_map(|card| Some(card.origin.as_ref()?.card));
        let first = numbers.filter(|&number| number >= name.number).min();
        name.number =
            first.ok_or_else(|| Error::new(format!("there is no code from {name} on")))?;
        Ok((Breakpoint::Card(name.clone()), name.to_string()))
    }

    fn place_breakpoint(
        &self,
        location: &Location,
        text: &str,
    ) -> Result<(Breakpoint, String), Error> {
        if let Some(symbol) = location.symbol() {
            let may_be_code = |symbol: &Symbol| {
                matches!(symbol.kind, Kind::Code | Kind::Untyped)
                    && matches!(symbol.home, Home::Address(_))
            };
            if !self
                .source()?
                .symbols_named(&symbol.name)
                .iter()
                .any(may_be_code)
            {
                let name = &symbol.name;
                return Err(Error::new(format!(
                    "{name} is not code; `watch {name}` stops when it changes"
                )));
            }
            let breakpoint = Breakpoint::Symbol(symbol.name.clone(), location.offset());
            return Ok((breakpoint, text.to_uppercase()));
        }
        let outside = || Error::new("that lies outside storage");
        let address = location.address(self).ok_or_else(outside)?;
        let shown = self.notation().show_address(address);
        match address.is_multiple_of(self.notation().instruction_unit()) {
            true => Ok((Breakpoint::Address(address), shown)),
            false => Err(Error::new(format!("no instruction can begin at {shown}"))),
        }
    }

    fn register_value(&self, register: &Register, text: &str) -> Result<Bits, Error> {
        let notation = self.notation();
        let width = match register.form {
            Form::Address => return Ok(self.location(text)?.word(self)?.0.into()),
            Form::Word => notation.word_bits(),
            Form::Bits(width) => width,
        };
        let shape = Shape {
            notation,
            width,
            kind: Kind::Untyped,
        };
        if register.form == Form::Word {
            return Ok(shape.parse(text, false)?.0);
        }
        let radix = if text.starts_with('+') { 10 } else { 8 };
        let value = Bits::from_str_radix(text, radix).ok();
        value.filter(|value| value >> width == 0).ok_or_else(|| {
            let (name, largest) = (&register.name, (1_u128 << width) - 1);
            Error::new(format!(
                "{name} takes 0 to {largest:o} in octal, or +N in decimal"
            ))
        })
    }
}

impl Debugger {
    pub(super) fn set_breakpoint(&mut self, text: &str) -> Reply {
        let (breakpoint, text) = self.scene().breakpoint(text)?;
        let reply = format!("at {text}");
        let text = text.split(", in").next().unwrap_or_default().to_owned();
        let number = self.points.add(text, Trap::Break(breakpoint));
        Ok(format!("Breakpoint {number} {reply}"))
    }

    pub(super) fn set_watch(&mut self, text: &str) -> Reply {
        let scene = self.scene();
        if scene.register(text)?.is_some() {
            return Err(Error::new("a watch is on storage, and not on a register"));
        }
        let location = scene.location(text)?;
        if location.symbol().is_none() {
            location.word(&scene)?;
        }
        let (shape, value) = (scene.shape(&location), location.watched_value(&scene));
        let watch = Watch {
            location: location.pinned(&scene),
            shape,
            value,
        };
        let text = text.to_uppercase();
        let number = self.points.add(text.clone(), Trap::Watch(watch));
        let value = value.map_or("not in core yet".to_owned(), |bits| shape.show(bits));
        Ok(format!("Watch {number} on {text}: {value}"))
    }

    pub(super) fn delete(&mut self, text: &str) -> Reply {
        let known = |word: &str| {
            let number = word
                .parse()
                .ok()
                .filter(|it| self.points.all.contains_key(it));
            number.ok_or_else(|| Error::new(format!("there is no breakpoint or watch {word}")))
        };
        let numbers: Vec<usize> = text
            .split_whitespace()
            .map(known)
            .collect::<Result<_, _>>()?;
        let is_kept = |number: &usize| !numbers.is_empty() && !numbers.contains(number);
        self.points.all.retain(|number, _| is_kept(number));
        Ok(String::new())
    }

    pub(super) fn list_points(&mut self, _: &str) -> Reply {
        let row = |(number, point): (&usize, &Point)| {
            let kind = match point.trap {
                Trap::Break(_) => "break",
                Trap::Watch(_) => "watch",
            };
            [number.to_string(), kind.to_owned(), point.text.clone()]
        };
        Ok(match self.points.is_empty() {
            true => "There are no breakpoints or watches.".to_owned(),
            false => table(self.points.all.iter().map(row)),
        })
    }

    pub(super) fn set(&mut self, text: &str) -> Reply {
        let (place, value) = match first_word(text) {
            (word, "") => word.split_once('=').unwrap_or((word, "")),
            (place, value) => (place, value.strip_prefix('=').unwrap_or(value).trim_start()),
        };
        if value.is_empty() {
            return Err(Error::new("write it as `set PLACE VALUE`"));
        }
        self.require_program()?;
        match self.scene().register(place)? {
            Some(register) => self.set_register(&register, value)?,
            None => return self.set_storage(place, value),
        }
        self.print(place)
    }

    fn set_register(&mut self, register: &Register, text: &str) -> Result<(), Error> {
        let (name, value) = (&register.name, self.scene().register_value(register, text)?);
        let mut trial = self.session().clone();
        trial.inspect_mut().set_register(name, value);
        let registers = trial.system().inspect().core().registers();
        if registers.contains(register) && value != register.value {
            return Err(Error::new(format!(
                "{name} cannot be set to {text} from outside"
            )));
        }
        self.act(Act::SetRegister(name.clone(), value));
        Ok(())
    }

    fn set_storage(&mut self, place: &str, text: &str) -> Reply {
        let scene = self.scene();
        let location = scene.location(place)?;
        let ((address, word), shape) = (location.word(&scene)?, scene.shape(&location));
        let (bits, width) = shape.parse(text, !location.is_field)?;
        let kept = shape.notation.word_bits() - width;
        self.act(Act::SetWord(address, (bits << kept) | (word % (1 << kept))));
        self.print(place)
    }
}
