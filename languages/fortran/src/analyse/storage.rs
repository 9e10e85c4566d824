//! Gives each variable its place: COMMON, EQUIVALENCE, and the rest.

use super::Analyser;
use crate::Type;
use crate::diagnostic::{Checked, Position};
use crate::glossary::complaint;
use crate::ir::{Area, Namelist, Storage, Variable, VariableId};
use crate::syntax::{Declaration, Form, Kind, Name, Statement, Tree};

/// A word in an area.
#[derive(Clone, Copy, PartialEq)]
struct Location {
    area: usize,
    offset: usize,
}

impl<'a> Analyser<'a, '_> {
    pub fn lay_out(&mut self, statements: &'a [Statement]) {
        let (mut commons, mut groups, mut lists) = (Vec::new(), Vec::new(), Vec::new());
        for statement in statements {
            match &statement.kind {
                Kind::Declaration(Declaration::Common(more)) => commons.extend(more),
                Kind::Declaration(Declaration::Equivalence(more)) => groups.extend(more),
                Kind::Declaration(Declaration::Namelist(more)) => lists.extend(more),
                _ => {}
            }
        }
        self.place_dummies_and_results();
        self.shape_arrays(false);
        for (block, members) in commons {
            for member in members {
                let result = self.add_to_common(block, &member.name);
                self.report.check(result);
            }
        }
        // An adjustable dimension may be in COMMON.
        self.shape_arrays(true);
        for group in groups {
            let result = self.equivalence(group);
            self.report.check(result);
        }
        for (name, members) in lists {
            let result = self.namelist(name, members);
            self.report.check(result);
        }
    }

    fn place_dummies_and_results(&mut self) {
        let mut results = None;
        for (name, symbol) in self.symbols.clone() {
            let kind = self.type_of(name);
            let storage = if symbol.is_dummy {
                Storage::Dummy
            } else if symbol.is_result {
                let is_shared = results.is_some();
                let area = *results.get_or_insert_with(|| self.new_area(Type::Double.words()));
                self.unit.areas[area].is_shared = is_shared;
                Storage::Static { area, offset: 0 }
            } else {
                continue;
            };
            self.symbols[name].variable = Some(self.new_variable(name, kind, storage));
        }
    }

    fn new_area(&mut self, words: usize) -> usize {
        self.unit.areas.push(Area {
            words,
            ..Area::default()
        });
        self.unit.areas.len() - 1
    }

    fn new_variable(&mut self, name: &str, kind: Type, storage: Storage) -> VariableId {
        self.unit.variables.push(Variable {
            name: name.to_owned(),
            kind,
            is_array: self.is_array(name),
            storage,
        });
        self.unit.variables.len() - 1
    }

    fn new_static(&mut self, name: &str, kind: Type) -> VariableId {
        let area = self.new_area(kind.words());
        self.new_variable(name, kind, Storage::Static { area, offset: 0 })
    }

    pub fn temporary(&mut self, kind: Type) -> VariableId {
        let variable = self.new_static("", kind);
        self.defined.insert(variable);
        variable
    }

    /// The variable of this name, which its first use creates.
    pub fn variable(&mut self, name: &'a str, at: Position) -> Checked<VariableId> {
        let symbol = self.symbol(name, at);
        if symbol.is_procedure || symbol.function.is_some() {
            return at.fail(complaint!(FUNCTION_SUBROUTINE_NOT, name));
        }
        if symbol.namelist.is_some() {
            return at.fail(complaint!(NAMELIST_NOT_VARIABLE, name));
        }
        symbol.is_used_as_variable = true;
        if let Some(variable) = symbol.variable {
            return Ok(variable);
        }
        let variable = self.new_static(name, self.type_of(name));
        self.symbols[name].variable = Some(variable);
        Ok(variable)
    }

    fn locate(&mut self, name: &'a str, at: Position) -> Checked<(VariableId, Location)> {
        let variable = self.variable(name, at)?;
        match self.unit.variables[variable].storage {
            Storage::Static { area, offset } => Ok((variable, Location { area, offset })),
            Storage::Dummy => at.fail(complaint!(ARGUMENT_NO_STORAGE, name)),
        }
    }

    fn add_to_common(&mut self, block: &str, name: &'a Name) -> Checked<()> {
        let Name { text, at } = name;
        let (_, member) = self.locate(text, *at)?;
        let symbol = self.named(name);
        if symbol.is_result {
            return at.fail(complaint!(FUNCTION_VALUE_CANNOT_COMMON, text));
        }
        if std::mem::replace(&mut symbol.is_common, true) {
            return at.fail(complaint!(ALREADY_COMMON, text));
        }
        let is_block = |area: &Area| area.common.as_deref() == Some(block);
        let known = self.unit.areas.iter().position(is_block);
        let area = known.unwrap_or_else(|| self.new_area(0));
        self.unit.areas[area].common = Some(block.to_owned());
        self.move_area(member.area, area, self.unit.areas[area].words, *at)
    }

    /// Puts all of one area into another, from `start` on.
    fn move_area(&mut self, from: usize, into: usize, start: usize, at: Position) -> Checked<()> {
        for variable in &mut self.unit.variables {
            if let Storage::Static { area, offset } = &mut variable.storage
                && *area == from
            {
                (*area, *offset) = (into, *offset + start);
            }
        }
        let end = start + std::mem::take(&mut self.unit.areas[from].words);
        let area = &mut self.unit.areas[into];
        let (before, most) = (area.words, self.target.largest_area());
        (area.words, area.is_shared) = (before.max(end), true);
        if before <= most && end > most {
            return at.fail(complaint!(MAKES_BLOCK_WORDS, end, most));
        }
        Ok(())
    }

    fn equivalence(&mut self, group: &'a [Tree]) -> Checked<()> {
        if let [only] = group {
            return only.at.fail(complaint!(EQUIVALENCE_NEEDS_LEAST));
        }
        for pair in group.windows(2) {
            let (first, second) = (self.equivalent(&pair[0])?, self.equivalent(&pair[1])?);
            self.join(first, second, pair[1].at)?;
        }
        Ok(())
    }

    fn equivalent(&mut self, tree: &'a Tree) -> Checked<Location> {
        let (name, subscripts) = match &tree.form {
            Form::Name(name) => (name, &[][..]),
            Form::Apply(name, subscripts) => (name, &subscripts[..]),
            _ => return tree.at.fail(complaint!(EXPECTED_VARIABLE_ARRAY)),
        };
        let (variable, mut location) = self.locate(name, tree.at)?;
        location.offset += self.equivalence_offset(variable, subscripts, tree.at)?;
        Ok(location)
    }

    fn join(&mut self, first: Location, second: Location, at: Position) -> Checked<()> {
        if first == second {
            return Ok(());
        }
        if first.area == second.area {
            return at.fail(complaint!(CONTRADICTS_EARLIER_EQUIVALENCE));
        }
        let is_common = |location: Location| self.unit.areas[location.area].common.is_some();
        let (fixed, moved) = match (is_common(first), is_common(second)) {
            (true, true) => return at.fail(complaint!(EQUIVALENCE_CANNOT_JOIN)),
            (true, false) => (first, second),
            (false, false) if first.offset >= second.offset => (first, second),
            _ => (second, first),
        };
        let Some(start) = fixed.offset.checked_sub(moved.offset) else {
            return at.fail(complaint!(WOULD_EXTEND_COMMON));
        };
        self.move_area(moved.area, fixed.area, start, at)
    }

    fn namelist(&mut self, name: &'a Name, names: &'a [Name]) -> Checked<()> {
        let (fresh, symbol) = (self.unit.namelists.len(), self.named(name));
        if symbol.variable.is_some() || symbol.is_procedure {
            return name.at.fail(complaint!(ALREADY_ANOTHER_USE, name.text));
        }
        let index = *symbol.namelist.get_or_insert(fresh);
        if index == fresh {
            let (name, members) = (name.text.clone(), Vec::new());
            self.unit.namelists.push(Namelist { name, members });
        }
        for Name { text, at } in names {
            let (variable, _) = self.locate(text, *at)?;
            self.defined.insert(variable);
            let extents = self.arrays.get(&variable).map(|array| array.extents());
            (self.unit.namelists[index].members).push((variable, extents.unwrap_or_default()));
        }
        Ok(())
    }
}
