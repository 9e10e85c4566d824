//! The commands that set, list and remove breakpoints and watches.

use simrun_supervisor::inspect::{Home, Kind, Symbol};

use super::{Reply, first_word};
use crate::Error;
use crate::debug::Debugger;
use crate::debug::location::Location;
use crate::debug::points::{Breakpoint, Point, Trap, Watch};
use crate::debug::scene::{CardName, Scene};
use crate::table::table;

/// A breakpoint as the user has asked for it.
struct Request {
    breakpoint: Breakpoint,
    /// What it is on, in words.
    text: String,
    /// Whether that is in something that is loaded now.
    is_found: bool,
}

impl Request {
    fn found(breakpoint: Breakpoint, text: impl ToString) -> Self {
        Self {
            breakpoint,
            text: text.to_string(),
            is_found: true,
        }
    }

    fn pending(breakpoint: Breakpoint, text: impl ToString) -> Self {
        Self {
            is_found: false,
            ..Self::found(breakpoint, text)
        }
    }
}

fn may_be_code(symbol: &Symbol) -> bool {
    matches!(symbol.kind, Kind::Code | Kind::Untyped) && matches!(symbol.home, Home::Address(_))
}

impl Scene<'_> {
    fn breakpoint(&self, text: &str) -> Result<Request, Error> {
        let (word, rest) = first_word(text);
        if word.eq_ignore_ascii_case("call") {
            return self.call_breakpoint(rest);
        }
        let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
        let is_name =
            text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric);
        match (CardName::parse(text), self.location(text)) {
            (Some(name), location) if is_number || location.is_err() => self.card_breakpoint(name),
            _ if is_number => Err(Error::new("cards are numbered from 1; *N is an address")),
            (_, Err(_)) if is_name && self.system.is_supervised() => {
                let name = text.to_uppercase();
                Ok(Request::pending(Breakpoint::Symbol(name.clone(), 0), name))
            }
            (_, location) => self.place_breakpoint(&location?, text),
        }
    }

    fn call_breakpoint(&self, name: &str) -> Result<Request, Error> {
        if !self.system.is_supervised() {
            return Err(Error::new("a bare machine has no supervisor to call"));
        }
        if name.is_empty() {
            return Ok(Request::found(
                Breakpoint::Call(None),
                "any supervisor call",
            ));
        }
        let (names, wanted) = (self.system.call_names(), name.to_uppercase());
        let is_meant = |known: &&String| known.trim_matches(['$', '.', '*']) == wanted;
        let exact = names.iter().find(|known| **known == wanted);
        let Some(known) = exact.or_else(|| names.iter().find(is_meant)) else {
            return Err(Error::new(format!(
                "this system has no call {wanted}; `calls` lists them"
            )));
        };
        let breakpoint = Breakpoint::Call(Some(known.clone()));
        Ok(Request::found(breakpoint, format!("the call {known}")))
    }

    fn card_breakpoint(&self, name: CardName) -> Result<Request, Error> {
        if !self.system.is_supervised() {
            return Err(Error::new(
                "a bare machine has no source cards; *N is an address",
            ));
        }
        Ok(match self.first_code_from(&name) {
            Some(number) => {
                let name = CardName { number, ..name };
                Request::found(Breakpoint::Card(name.clone()), name)
            }
            None => Request::pending(Breakpoint::Card(name.clone()), name),
        })
    }

    /// A card of this program that made no code gives way to the next that did.
    fn first_code_from(&self, name: &CardName) -> Option<usize> {
        let program = self.program?;
        program.cards().iter().find(|card| name.names(card))?;
        let with_code = program
            .extents()
            .map(|extent| &program.cards()[extent.card]);
        let in_file = with_code.filter(|card| name.is_in_file_of(card));
        let numbers = in_file.filter_map(|card| Some(card.origin.as_ref()?.card));
        numbers.filter(|&number| number >= name.number).min()
    }

    fn place_breakpoint(&self, location: &Location, text: &str) -> Result<Request, Error> {
        if let Some(Symbol { name, .. }) = location.symbol() {
            if !self.source()?.symbols_named(name).iter().any(may_be_code) {
                return Err(Error::new(format!(
                    "{name} is not code; `watch {name}` stops when it changes"
                )));
            }
            let breakpoint = Breakpoint::Symbol(name.clone(), location.offset());
            return Ok(Request::found(breakpoint, text.to_uppercase()));
        }
        let outside = || Error::new("that lies outside storage");
        let address = location.address(self).ok_or_else(outside)?;
        let shown = self.notation().show_address(address);
        match address.is_multiple_of(self.notation().instruction_unit()) {
            true => Ok(Request::found(Breakpoint::Address(address), shown)),
            false => Err(Error::new(format!("no instruction can begin at {shown}"))),
        }
    }
}

impl Debugger {
    pub(super) fn set_breakpoint(&mut self, text: &str) -> Reply {
        let request = self.scene().breakpoint(text)?;
        let remark = match request.is_found {
            true => "",
            false => ", which is not loaded now; it holds in any program that has it",
        };
        let number = self
            .points
            .add(request.text.clone(), Trap::Break(request.breakpoint));
        Ok(format!("Breakpoint {number} at {}{remark}", request.text))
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
}
