//! Procedure headings: the formal parameters, the value part and the specifications.

use simrun_b5500::syllable::Relative;

use super::Declarators;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::symbols::{Array, Bound, Format, Meaning, Parameter, Specifier, Type};

/// How far below F the machine can address.
const MOST_PARAMETER_WORDS: usize = 127;

pub struct Formal {
    pub name: Token,
    pub by_value: bool,
    specifier: Option<Specifier>,
    /// Of an array; `None` is `*`, which takes the actual array's.
    lower_bounds: Vec<Option<i64>>,
}

impl Formal {
    pub fn parameter(&self) -> Parameter {
        Parameter {
            specifier: self.specifier.unwrap_or(Specifier::Simple(Type::Real)),
            by_value: self.by_value,
        }
    }

    /// What the name means in the body, when the parameter's first word is at F-`depth`.
    fn meaning(&self, depth: usize) -> Meaning {
        let word = |index: usize| Relative::FMinus((depth - index) as u16);
        let cell = word(0);
        let format = || Format {
            index: Bound::InCell(cell),
            segment: word(1),
        };
        match self.specifier {
            None => Meaning::Spoiled,
            Some(Specifier::Simple(simple)) if self.by_value => Meaning::Variable(simple, cell),
            Some(Specifier::Simple(simple)) => Meaning::ByName(simple, cell),
            Some(Specifier::Array { element, .. }) => {
                let bound = |(index, fixed): (usize, &Option<i64>)| {
                    fixed.map_or(Bound::InCell(word(1 + index)), Bound::Fixed)
                };
                Meaning::Array(Array {
                    fold: None,
                    element,
                    cell,
                    lower_bounds: self.lower_bounds.iter().enumerate().map(bound).collect(),
                })
            }
            Some(Specifier::Procedure(result)) => Meaning::FormalProcedure(result, cell),
            Some(Specifier::Label) => Meaning::FormalLabel(cell),
            Some(Specifier::Switch) => Meaning::FormalSwitch(cell),
            Some(Specifier::File) => Meaning::FormalFile(cell),
            Some(Specifier::SwitchFile) => Meaning::SwitchFile(cell),
            Some(Specifier::Format) => Meaning::Format(format()),
            Some(Specifier::SwitchFormat) => Meaning::SwitchFormat(format()),
            Some(Specifier::List) => Meaning::List(cell),
            Some(Specifier::SwitchList) => Meaning::SwitchList(cell),
        }
    }
}

impl Specifier {
    /// The words that a caller pushes: an array comes with its lower bounds, a format with its index.
    pub fn words(self) -> usize {
        match self {
            Specifier::Array { dimensions, .. } => 1 + dimensions,
            Specifier::Format | Specifier::SwitchFormat => 2,
            _ => 1,
        }
    }

    fn of(words: &Declarators) -> Option<Specifier> {
        let element = words.value_type.unwrap_or(Type::Real);
        Some(match (words.kind, words.switch) {
            (Kind::Real, _) => Specifier::Simple(element),
            (Kind::Array, _) => Specifier::Array {
                element,
                dimensions: 0,
            },
            (Kind::Procedure, _) if !words.stream => Specifier::Procedure(words.value_type),
            (Kind::Label, _) => Specifier::Label,
            (Kind::Switch, _) => Specifier::Switch,
            (Kind::File, false) => Specifier::File,
            (Kind::File, true) => Specifier::SwitchFile,
            (Kind::Format, false) => Specifier::Format,
            (Kind::Format, true) => Specifier::SwitchFormat,
            (Kind::List, false) => Specifier::List,
            (Kind::List, true) => Specifier::SwitchList,
            _ => return None,
        })
    }
}

impl Compiler<'_> {
    /// What follows a procedure's name up to its specifications. The names are declared in the
    /// current scope, so far without a meaning.
    pub fn formal_parameters(&mut self, procedure: &Token) -> Vec<Formal> {
        let mut formals = Vec::new();
        let list = self.formal_parameter_list(procedure, &mut formals);
        self.end_heading_part(list);
        if self.at(Kind::Value) {
            self.advance_to_new_name();
            let part = self.value_part(procedure, &mut formals);
            self.end_heading_part(part);
        }
        formals
    }

    /// Steps over the semicolon after a part of a heading, and anything wrong before it.
    fn end_heading_part(&mut self, outcome: Parsed) {
        let resumes = self.token.kind.is_declarator() || self.at(Kind::Value);
        if outcome.is_ok() || !resumes {
            self.skip_declaration();
            self.eat(Kind::Semicolon);
        }
    }

    fn expect_semicolon(&mut self, number: u16, wanted: &str) -> Parsed {
        match self.token.kind {
            Kind::Semicolon => Ok(()),
            _ => Err(self.expected(number, wanted)),
        }
    }

    fn formal_parameter_list(&mut self, procedure: &Token, formals: &mut Vec<Formal>) -> Parsed {
        if !self.at(Kind::LeftParenthesis) {
            return self
                .expect_semicolon(7, &format!("\"(\" or \";\" after PROCEDURE {procedure}"));
        }
        self.advance_to_new_name();
        self.each_declared(|compiler| {
            let name = compiler.new_name()?;
            if formals.len() == MOST_PARAMETER_WORDS {
                return Err(compiler.fail_on(149, &name, complaint!(PROCEDURE_MOST_127)));
            }
            if formals.iter().any(|formal| formal.name.text == name.text) {
                compiler.fail_on(1, &name, &complaint!(TWO_PARAMETERS_NAMED, procedure, name));
            }
            compiler.redeclare(&name.text, Meaning::Spoiled);
            formals.push(Formal {
                name,
                by_value: false,
                specifier: None,
                lower_bounds: Vec::new(),
            });
            Ok(())
        })?;
        self.expect(
            Kind::RightParenthesis,
            8,
            "\",\" or \")\" after a parameter",
        )?;
        self.expect_semicolon(9, &format!("\";\" after the parameters of {procedure}"))
    }

    /// Steps over the name of one of `formals`, and tells which. Any other is error `number`.
    fn formal_name(&mut self, number: u16, procedure: &Token, formals: &[Formal]) -> Parsed<usize> {
        let name = self.new_name()?;
        let found = formals
            .iter()
            .position(|formal| formal.name.text == name.text);
        found.ok_or_else(|| {
            let unspecified = formals.iter().find(|formal| formal.specifier.is_none());
            let hint = unspecified
                .filter(|_| number == 2)
                .map_or(String::new(), |formal| {
                    format!(
                        ", whose parameter {} still needs a specification",
                        formal.name
                    )
                });
            self.fail_on(
                number,
                &name,
                &complaint!(NOT_PARAMETER, name, procedure, hint),
            )
        })
    }

    fn value_part(&mut self, procedure: &Token, formals: &mut [Formal]) -> Parsed {
        self.each_declared(|compiler| {
            formals[compiler.formal_name(10, procedure, formals)?].by_value = true;
            Ok(())
        })?;
        self.expect_semicolon(11, "\";\" after the VALUE part")
    }

    pub(super) fn specifications(&mut self, procedure: &Token, formals: &mut [Formal]) {
        let mut faulty = self.suppress_errors;
        while let Some(missing) = formals.iter().find(|formal| formal.specifier.is_none()) {
            if !self.at_declaration() {
                let name = missing.name.clone();
                let message = complaint!(PARAMETER_NO_SPECIFICATION, name, procedure);
                self.suppress_errors = faulty;
                self.fail_on(12, &name, &message);
                return;
            }
            let part = self.specification(procedure, formals);
            faulty |= part.is_err();
            self.end_heading_part(part);
        }
        // After an error the count of parameters cannot be trusted to end the specifications.
        while faulty && self.at_declaration() {
            self.advance();
            self.end_heading_part(Ok(()));
        }
    }

    fn specification(&mut self, procedure: &Token, formals: &mut [Formal]) -> Parsed {
        let first = self.token.clone();
        let words = self.declarators().inspect_err(|_| drop(self.advance()))?;
        let Some(specifier) = Specifier::of(&words) else {
            return Err(self.fail_on(12, &first, &complaint!(CANNOT_SPECIFY_PARAMETER, first)));
        };
        if words.own || words.save && words.kind == Kind::Array {
            let message = complaint!(OWN_SAVE_CANNOT);
            self.fail_on(if words.own { 13 } else { 14 }, &first, message);
        }
        let mut awaiting_bounds = Vec::new();
        self.each_declared(|compiler| {
            let index = compiler.formal_name(2, procedure, formals)?;
            let Specifier::Array { element, .. } = specifier else {
                formals[index].specifier = Some(specifier);
                return Ok(());
            };
            awaiting_bounds.push(index);
            if !compiler.at(Kind::Comma) {
                let bounds = compiler.specified_bounds()?;
                let dimensions = bounds.len();
                for index in awaiting_bounds.drain(..) {
                    formals[index].specifier = Some(Specifier::Array {
                        element,
                        dimensions,
                    });
                    formals[index].lower_bounds = bounds.clone();
                }
            }
            Ok(())
        })?;
        self.expect_semicolon(0, "\";\" after the specification")
    }

    /// `[0, -1, *]`
    fn specified_bounds(&mut self) -> Parsed<Vec<Option<i64>>> {
        self.expect(
            Kind::LeftBracket,
            16,
            "the array's lower bounds, such as [0] or [*,*]",
        )?;
        let mut bounds = Vec::new();
        while bounds.is_empty() || self.eat(Kind::Comma) {
            let negative = !self.eat(Kind::Plus) && self.eat(Kind::Minus);
            bounds.push(match self.eat_small_integer().map(i64::from) {
                Some(bound) => Some(if negative { -bound } else { bound }),
                None if self.eat(Kind::Star) => None,
                None => return Err(self.expected(19, "an integer or * as the lower bound")),
            });
        }
        self.expect(
            Kind::RightBracket,
            19,
            "\"]\": a specification gives only lower bounds",
        )?;
        Ok(bounds)
    }

    /// Gives the formal parameters their meanings in the current scope.
    pub(super) fn declare_formals(&mut self, procedure: &Token, formals: &[Formal]) {
        let words = |formal: &Formal| formal.parameter().specifier.words();
        let mut depth: usize = formals.iter().map(words).sum();
        if depth > MOST_PARAMETER_WORDS {
            let message = complaint!(PARAMETERS_TAKE_MORE, procedure);
            self.fail_on(149, procedure, &message);
        }
        for formal in formals {
            self.redeclare(&formal.name.text, formal.meaning(depth));
            depth -= words(formal);
        }
    }
}
