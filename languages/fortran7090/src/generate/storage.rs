//! The words that follow the code: variables, COMMON, formats, NAMELIST tables and working cells.

use simrun_fortran::ir::{Area, Namelist, Storage, Unit, Variable};
use simrun_fortran::library::Function;
use simrun_fortran::source_map::Spellings;
use simrun_fortran::{Target, Type};
use simrun_ibm7090::Word;
use simrun_language::source_map::Access;

use super::Generator;
use super::code::{Address, Code};
use crate::Ibm7090;
use crate::linkage::{external_name, type_code};

/// In the decrement of a pointer. It keeps the sum with a negative index positive.
const POINTER_BIAS: u16 = 0o40000;
const BCI_WORDS: usize = 8;

/// A variable keeps its own name, unless the loader or the assembler has a use for that.
pub fn symbols(unit: &Unit) -> Vec<String> {
    let symbol = |(index, Variable { name, .. }): (usize, &Variable)| {
        let is_entry = unit.entries.iter().any(|entry| entry.name == *name);
        let is_taken = is_entry || Function::named(name).is_some();
        if name.is_empty() || is_taken || external_name(name) != *name {
            return format!("{index}V");
        }
        name.clone()
    };
    unit.variables.iter().enumerate().map(symbol).collect()
}

/// A DOUBLE PRECISION variable that COMMON or EQUIVALENCE has put at an odd offset.
pub fn odd_double(unit: &Unit) -> Option<&str> {
    let is_odd = |variable: &&Variable| {
        variable.kind == Type::Double
            && matches!(variable.storage, Storage::Static { offset, .. } if offset % 2 == 1)
    };
    unit.variables
        .iter()
        .find(is_odd)
        .map(|variable| variable.name.as_str())
}

impl Generator<'_> {
    pub fn storage(&mut self) {
        let cells = std::mem::take(&mut self.cells);
        self.code.append(cells);
        self.working_cells();
        for (index, format) in self.unit.formats.iter().enumerate() {
            self.code.label(&format!("{index}F"));
            characters(format, &mut self.code);
        }
        for (index, list) in self.unit.namelists.iter().enumerate() {
            self.code.label(&format!("{index}N"));
            self.namelist(list);
        }
        let mut residents = vec![Vec::new(); self.unit.areas.len()];
        for (index, variable) in self.unit.variables.iter().enumerate() {
            if let Storage::Static { area, offset } = variable.storage {
                residents[area].push((index, offset));
            }
        }
        for (index, residents) in residents
            .iter()
            .enumerate()
            .filter(|(_, residents)| !residents.is_empty())
        {
            self.area(index, residents);
        }
    }

    /// A dummy can be found only if the code has a pointer to it.
    pub fn spellings(&self) -> Spellings {
        let variable = |(id, variable): (usize, &Variable)| match variable.storage {
            Storage::Static { .. } => Some((self.symbols[id].clone(), 0, Access::Direct)),
            Storage::Dummy => {
                let (&(_, offset, _), name) = self.pointers.iter().find(|(key, _)| key.0 == id)?;
                Some((name.clone(), 0, Access::Argument(offset.try_into().ok()?)))
            }
        };
        let entries = self.unit.entries.iter();
        Spellings {
            variables: self
                .unit
                .variables
                .iter()
                .enumerate()
                .map(variable)
                .collect(),
            entries: entries.map(|entry| external_name(&entry.name)).collect(),
        }
    }

    fn working_cells(&mut self) {
        for (&(variable, offset, tag), name) in &self.pointers {
            self.code.label(name);
            for word in 0..self.unit.variables[variable].kind.words() as i64 {
                let address = match self.unit.variables[variable].storage {
                    Storage::Dummy => Address::of("**"),
                    Storage::Static { .. } => {
                        Address::of(&self.symbols[variable]).plus(offset).plus(word)
                    }
                };
                self.code
                    .add("PZE", format_args!("{address},{tag},{POINTER_BIAS}"));
            }
        }
        if self.indirect_words.size > 0 {
            self.code.label("P.");
            (0..self.indirect_words.size).for_each(|_| self.code.add("PZE", "**"));
        }
        if self.temporaries.size > 0 {
            self.code.add("EVEN", "");
            self.code.define("T.", "BSS", self.temporaries.size);
        }
    }

    /// A name is the count of its words and then those. The list's name is followed by the count of
    /// members, and each member's by `PZE address,type,dimensions` and a word for each extent.
    fn namelist(&mut self, list: &Namelist) {
        counted_name(&list.name, &mut self.code);
        self.code.add("PZE", list.members.len());
        for (member, extents) in &list.members {
            let Variable { name, kind, .. } = &self.unit.variables[*member];
            counted_name(name, &mut self.code);
            let (address, code) = (&self.symbols[*member], type_code(*kind));
            self.code
                .add("PZE", format_args!("{address},{code},{}", extents.len()));
            extents
                .iter()
                .for_each(|extent| self.code.add("PZE", extent));
        }
    }

    /// `residents` are its variables and their offsets.
    fn area(&mut self, index: usize, residents: &[(usize, usize)]) {
        let area = &self.unit.areas[index];
        let is_double =
            |&(variable, _): &(usize, usize)| self.unit.variables[variable].kind == Type::Double;
        let (start, residents_to_name) = match residents {
            [(only, 0)] => (self.symbols[*only].clone(), &[][..]),
            _ => (format!("{index}S"), residents),
        };
        if area.common.as_deref() == Some("") {
            // Blank common ends at the top of core, so an even length gives it an even origin.
            self.code
                .define(&start, "COMMON", area.words.next_multiple_of(2));
        } else {
            if area.common.is_some() || residents.iter().any(is_double) {
                self.code.add("EVEN", "");
            }
            self.code.label(&start);
            contents(area, &mut self.code);
        }
        if let Some(block) = area.common.as_deref().filter(|name| !name.is_empty()) {
            self.code.define(
                &external_name(block),
                "CONTRL",
                format_args!("{start},{start}+{}", area.words),
            );
        }
        for &(variable, offset) in residents_to_name {
            self.code.define(
                &self.symbols[variable],
                "EQU",
                format_args!("{start}+{offset}"),
            );
        }
    }
}

fn contents(area: &Area, code: &mut Code) {
    let mut next = 0;
    for (&offset, &word) in &area.initial {
        if offset > next {
            code.add("BSS", offset - next);
        }
        code.add("OCT", Word::new(word));
        next = offset + 1;
    }
    if area.words > next {
        code.add("BSS", area.words - next);
    }
}

fn characters(text: &str, code: &mut Code) {
    let per_word = Ibm7090.characters_per_word();
    let text: Vec<char> = text.chars().collect();
    for line in text.chunks(BCI_WORDS * per_word) {
        let words = line.len().div_ceil(per_word);
        code.add("BCI", format_args!("{words},{}", String::from_iter(line)));
    }
}

fn counted_name(name: &str, code: &mut Code) {
    code.add("PZE", name.len().div_ceil(Ibm7090.characters_per_word()));
    characters(name, code);
}
