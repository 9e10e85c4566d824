//! The commands that set registers and storage.

use simrun_supervisor::inspect::{Bits, Form, Kind, Register};

use super::{Reply, first_word};
use crate::Error;
use crate::debug::Debugger;
use crate::debug::history::Act;
use crate::debug::location::Location;
use crate::debug::scene::Scene;
use crate::debug::value::Shape;

impl Scene<'_> {
    pub fn shape(&self, location: &Location) -> Shape {
        Shape {
            notation: self.notation(),
            width: location.width,
            kind: location.kind(),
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
        let registers = trial.system().core().registers();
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
