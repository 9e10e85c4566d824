//! Check-out: looking into a program, and altering it, from the keys and switches ("Check-Out").

use simrun_ibm7030::storage::location;
use simrun_ibm7030::word::WORD_BITS;
use simrun_ibm7030::{BitAddress, Word};

use crate::glossary::message;
use crate::program::Task;
use crate::program::dump::{Format, Request};
use crate::program::ending::{Abend, Ending};

mod key {
    pub const SET_COUNTER: u32 = 16;
    pub const DUMP: u32 = 46;
    pub const START: u32 = 48;
    pub const EOJ: u32 = 58;
    pub const ABEOJ: u32 = 59;
}

mod switch {
    pub const DECIMAL: u32 = 11;
    pub const NO_PANEL: u32 = 12;
    pub const DISPLAY: u32 = 16;
    pub const ENTER: u32 = 17;
}

const FORMAT_SWITCHES: [(u32, Format); 3] = [
    (13, Format::Floating),
    (14, Format::OctalHex),
    (15, Format::Index),
];
/// The first columns of the two banks of numeric switches.
const LEFT: usize = 1;
const RIGHT: usize = 9;

/// Binary lights 17 and 18.
const INCOMPATIBLE: &str = message!(INCOMPATIBLE_COMBINATION);
const INCORRECT: &str = message!(INCORRECT_ADDRESS);

type Checked<T = ()> = Result<T, &'static str>;

impl Task<'_> {
    /// Stops the program until the Start key is sensed.
    pub fn hold(&mut self) {
        self.program.is_held = true;
        let counter = self.site.processor.counter;
        self.site.show(message!(HOLD_LIGHT, counter));
    }

    /// The Enter key and then the End key. With no other key, that holds the program.
    pub fn check_out(&mut self) {
        let panel = self.site.desk.panel.clone();
        let is_entering = panel.switch(switch::ENTER);
        if !is_entering && (panel.key(key::EOJ) || panel.key(key::ABEOJ)) {
            self.program.ending = Some(match panel.key(key::ABEOJ) {
                true => Ending::Abnormal(Abend::by_operator()),
                false => Ending::ByOperator,
            });
            return;
        }
        let done = match (is_entering, panel.switch(switch::DISPLAY)) {
            (true, false) => self.enter_from_keys(),
            (false, true) if panel.keys == 0 => self.display(),
            (false, false) => self.obey_keys(),
            _ => Err(INCOMPATIBLE),
        };
        if let Err(light) = done {
            self.site.show(message!(LIGHT_ON, light));
        }
        match done.is_ok() && !is_entering && panel.key(key::START) {
            true => self.program.is_held = false,
            false => self.hold(),
        }
    }

    fn obey_keys(&mut self) -> Checked {
        if self.site.desk.panel.key(key::SET_COUNTER) {
            let (address, typed) = self.address_in_switches(LEFT, self.program.limits.start)?;
            self.go_to(address.half_word());
            self.site.say(message!(SET_IC, typed, self.radix_mark()));
        }
        if self.site.desk.panel.key(key::DUMP) {
            self.dump_from_switches()?;
        }
        Ok(())
    }

    fn dump_from_switches(&mut self) -> Checked {
        let panel = &self.site.desk.panel;
        let mut formats = FORMAT_SWITCHES
            .iter()
            .filter(|(switch, _)| panel.switch(*switch));
        let format = match (formats.next(), formats.next()) {
            (_, Some(_)) => return Err(INCOMPATIBLE),
            (chosen, None) => chosen.map_or(Format::Mnemonics, |&(_, format)| format),
        };
        let (first, first_typed) = self.address_in_switches(LEFT, 0)?;
        let (last, last_typed) = self.address_in_switches(RIGHT, first.word())?;
        let has_panel = !panel.switch(switch::NO_PANEL);
        self.write_dump(&Request::new(
            first.word()..last.word() + 1,
            format,
            has_panel,
        ));
        self.site
            .say(message!(DUMP, first_typed, last_typed, self.radix_mark()));
        Ok(())
    }

    fn enter_from_keys(&mut self) -> Checked {
        let (address, typed) = self.address_in_switches(LEFT, location::LEFT_ACCUMULATOR)?;
        let length = match self.site.desk.panel.count(15, 16) {
            0 => WORD_BITS,
            length => length,
        };
        if length > WORD_BITS || address.plus(length - 1).word() >= self.program.limits.end {
            return Err(INCORRECT);
        }
        let bits = self.site.desk.panel.keys >> (WORD_BITS - length);
        self.site.processor.storage.set_field(address, length, bits);
        let mask = self.site.processor.storage.word(location::MASK);
        self.set_mask(mask);
        self.site.say(message!(ENT_BK, typed, self.radix_mark()));
        Ok(())
    }

    fn display(&mut self) -> Checked {
        let (address, typed) = self.address_in_switches(LEFT, 0)?;
        let bits: Word = self.site.processor.storage.field(address, WORD_BITS);
        self.site.say(message!(DIS_KL, typed, self.radix_mark()));
        self.site.show(message!(KEY_LIGHTS, bits));
        Ok(())
    }

    /// The address in a bank, and its digits as they are set. It must be the program's, or a
    /// register, and no lower than the word `lowest`.
    fn address_in_switches(&self, bank: usize, lowest: u32) -> Checked<(BitAddress, String)> {
        let panel = &self.site.desk.panel;
        let radix = if panel.switch(switch::DECIMAL) { 10 } else { 8 };
        let word = panel.number(bank, bank + 5, radix).ok_or(INCORRECT)?;
        let bit = panel.number(bank + 6, bank + 7, radix).ok_or(INCORRECT)?;
        let is_allowed = word < location::MAIN || self.program.limits.contains(&word);
        if !is_allowed || word < lowest || bit >= WORD_BITS {
            return Err(INCORRECT);
        }
        let digits = [panel.count(bank, bank + 5), panel.count(bank + 6, bank + 7)];
        let typed = format!("{:06}.{:02}", digits[0], digits[1]);
        Ok((BitAddress::of_word(word).plus(bit), typed))
    }

    fn radix_mark(&self) -> &'static str {
        match self.site.desk.panel.switch(switch::DECIMAL) {
            true => "(D)",
            false => "(O)",
        }
    }
}
