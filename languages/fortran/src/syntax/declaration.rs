//! Headings, declarations and DATA.

use std::ops::RangeInclusive;

use super::{
    Bounds, DataSet, Declaration, Declarator, Form, Heading, Item, Kind, Name, Parser, Tree,
};
use crate::Type;
use crate::diagnostic::{Checked, Extension};
use crate::glossary::complaint;
use crate::ir::UnitKind;

const TYPES: [(&str, Type); 5] = [
    ("INTEGER", Type::Integer),
    ("REAL", Type::Real),
    ("DOUBLEPRECISION", Type::Double),
    ("COMPLEX", Type::Complex),
    ("LOGICAL", Type::Logical),
];

impl Parser<'_> {
    pub fn subprogram(&mut self, kind: UnitKind, result: Option<Type>) -> Checked<Kind> {
        Ok(Kind::Heading(self.heading(kind, result)?))
    }

    pub fn entry(&mut self) -> Checked<Kind> {
        Ok(Kind::Entry(self.heading(UnitKind::Subroutine, None)?))
    }

    pub fn block_data(&mut self) -> Checked<Kind> {
        let at = self.at();
        let text = self.take_while(u8::is_ascii_alphanumeric);
        Ok(Kind::Heading(Heading {
            kind: UnitKind::BlockData,
            name: Name { text, at },
            result: None,
            dummies: Vec::new(),
            returns: 0,
        }))
    }

    fn heading(&mut self, kind: UnitKind, result: Option<Type>) -> Checked<Heading> {
        let name = self.name()?;
        let mut dummies = Vec::new();
        if kind != UnitKind::Main && !self.accept("()") && self.sees("(") {
            let dummy =
                |parser: &mut Self| (!parser.accept("*")).then(|| parser.name()).transpose();
            dummies = self.parenthesized(|parser| parser.list(dummy))?;
        }
        Ok(Heading {
            kind,
            name,
            result,
            returns: dummies.iter().filter(|dummy| dummy.is_none()).count(),
            dummies: dummies.into_iter().flatten().collect(),
        })
    }

    pub fn type_name(&mut self) -> Checked<Option<Type>> {
        let at = self.at();
        if self.accept("CHARACTER") {
            self.note(at, Extension::Character);
            return self.character_length().map(Some);
        }
        let Some(kind) = self.choose(&TYPES) else {
            return Ok(None);
        };
        if !self.accept("*") {
            return Ok(Some(kind));
        }
        self.note(at, Extension::Length);
        match (kind, self.digits().as_str()) {
            (Type::Real, "8") => Ok(Some(Type::Double)),
            (Type::Real, "4") | (Type::Complex, "8") => Ok(Some(kind)),
            (Type::Integer | Type::Logical, "1" | "2" | "4") => Ok(Some(kind)),
            _ => at.fail(complaint!(NO_LENGTH, kind)),
        }
    }

    fn character_length(&mut self) -> Checked<Type> {
        let (at, most) = (self.at(), self.characters_per_word);
        if self.accept("*")
            && !self
                .digits()
                .parse()
                .is_ok_and(|length: usize| length <= most)
        {
            return at.fail(complaint!(FORTRAN_IV_NO_CHARACTER, most));
        }
        Ok(Type::Integer)
    }

    /// REAL FUNCTION F(X) would declare an array, but for the length of the name.
    pub fn typed(&mut self, kind: Type) -> Checked<Kind> {
        let after_name = self
            .rest()
            .iter()
            .skip_while(|byte| byte.is_ascii_alphanumeric());
        let after_name: Vec<u8> = after_name.copied().take(2).collect();
        if matches!(after_name[..], [b'(', b'A'..=b'Z' | b')']) && self.accept("FUNCTION") {
            return self.subprogram(UnitKind::Function, Some(kind));
        }
        self.variables(Some(kind))
    }

    pub fn variables(&mut self, kind: Option<Type>) -> Checked<Kind> {
        let mut sets = Vec::new();
        let declarators = self.list(|parser| {
            let declarator = parser.declarator()?;
            if kind.is_none() && declarator.bounds.is_empty() {
                return parser.expected("the array's dimensions in parentheses");
            }
            if parser.sees("*") && parser.text.bytes.starts_with(b"CHARACTER") {
                parser.character_length()?;
            }
            if parser.sees("/") {
                sets.push(parser.initial_value(&declarator.name)?);
            }
            Ok(declarator)
        })?;
        let declaration = Declaration::Variables(kind, declarators, sets);
        Ok(Kind::Declaration(declaration))
    }

    fn initial_value(&mut self, name: &Name) -> Checked<DataSet> {
        self.note(self.at(), Extension::ValueInDeclaration);
        let (at, form) = (name.at, Form::Name(name.text.clone()));
        Ok(DataSet {
            at,
            items: vec![Item::One(Tree { at, form })],
            values: self.values()?,
        })
    }

    fn declarator(&mut self) -> Checked<Declarator> {
        let name = self.name()?;
        let mut bounds = Vec::new();
        if self.sees("(") {
            bounds = self.parenthesized(|parser| parser.list(Self::bounds))?;
        }
        Ok(Declarator { name, bounds })
    }

    fn bounds(&mut self) -> Checked<Bounds> {
        let at = self.at();
        let bound = |parser: &mut Self| {
            (!parser.accept("*"))
                .then(|| parser.expression())
                .transpose()
        };
        let (mut lower, mut upper) = (None, bound(self)?);
        if upper.is_some() && self.accept(":") {
            (lower, upper) = (upper, bound(self)?);
        }
        if lower.is_some() || upper.is_none() {
            self.note(at, Extension::Bounds);
        }
        Ok(Bounds { lower, upper })
    }

    pub fn common(&mut self) -> Checked<Kind> {
        let blocks = self.named_lists(
            |parser| {
                let name = parser.sees_letter().then(|| parser.name()).transpose()?;
                Ok(name.map(|name| name.text))
            },
            Self::declarator,
        )?;
        let block = |(name, members): (Option<Option<String>>, _)| {
            (name.flatten().unwrap_or_default(), members)
        };
        let blocks = blocks.into_iter().map(block).collect();
        Ok(Kind::Declaration(Declaration::Common(blocks)))
    }

    pub fn namelist(&mut self) -> Checked<Kind> {
        if !self.sees("/") {
            return self.expected("the list's name between slashes");
        }
        let lists = self.named_lists(Self::name, Self::name)?.into_iter();
        let lists = lists.filter_map(|(name, members)| Some((name?, members)));
        Ok(Kind::Declaration(Declaration::Namelist(lists.collect())))
    }

    /// `/A/ X, Y /B/ Z`, where the first title may be left out.
    fn named_lists<Title, Member>(
        &mut self,
        title: fn(&mut Self) -> Checked<Title>,
        member: fn(&mut Self) -> Checked<Member>,
    ) -> Checked<Vec<(Option<Title>, Vec<Member>)>> {
        let mut lists = Vec::new();
        while lists.is_empty() || self.sees("/") {
            let name = self.accept("/").then(|| title(self)).transpose()?;
            if name.is_some() {
                self.expect("/")?;
            }
            let mut members = vec![member(self)?];
            while self.accept(",") && !self.sees("/") {
                members.push(member(self)?);
            }
            lists.push((name, members));
        }
        Ok(lists)
    }

    pub fn equivalence(&mut self) -> Checked<Kind> {
        let group = |parser: &mut Self| parser.parenthesized(|parser| parser.list(Self::primary));
        let groups = self.list(group)?;
        Ok(Kind::Declaration(Declaration::Equivalence(groups)))
    }

    pub fn external(&mut self) -> Checked<Kind> {
        let names = self.list(Self::name)?;
        Ok(Kind::Declaration(Declaration::External(names)))
    }

    pub fn implicit(&mut self) -> Checked<Kind> {
        self.note(self.text.positions[0], Extension::Implicit);
        let rules = self.list(|parser| {
            let Some(kind) = parser.implicit_type()? else {
                return parser.expected("a type, such as REAL");
            };
            let ranges = parser.parenthesized(|parser| parser.list(Self::letters))?;
            Ok(ranges.into_iter().map(move |letters| (kind, letters)))
        })?;
        let rules = rules.into_iter().flatten().collect();
        Ok(Kind::Declaration(Declaration::Implicit(rules)))
    }

    /// It may never be used, so text that is too long for a word is an error only where it stands.
    fn implicit_type(&mut self) -> Checked<Option<Type>> {
        if !self.accept("CHARACTER*") {
            return self.type_name();
        }
        self.note(self.at(), Extension::Character);
        self.digits();
        Ok(Some(Type::Integer))
    }

    fn letters(&mut self) -> Checked<RangeInclusive<char>> {
        let (at, first) = (self.at(), self.letter()?);
        let last = if self.accept("-") {
            self.letter()?
        } else {
            first
        };
        if last < first {
            return at.fail(complaint!(THESE_LETTERS_NOT));
        }
        Ok(first..=last)
    }

    fn letter(&mut self) -> Checked<char> {
        let Some(letter) = self.peek().filter(u8::is_ascii_uppercase) else {
            return self.expected("a letter");
        };
        self.next += 1;
        Ok(letter.into())
    }

    pub fn data(&mut self) -> Checked<Kind> {
        let mut sets = Vec::new();
        while sets.is_empty() || self.accept(",") || !self.is_at_end() {
            sets.push(DataSet {
                at: self.at(),
                items: self.list(|parser| parser.item(Self::primary))?,
                values: self.values()?,
            });
        }
        Ok(Kind::Data(sets))
    }

    fn values(&mut self) -> Checked<Vec<(usize, Tree)>> {
        self.expect("/")?;
        let values = self.list(|parser| Ok((parser.repeat_count()?, parser.datum()?)))?;
        self.expect("/")?;
        Ok(values)
    }

    fn repeat_count(&mut self) -> Checked<usize> {
        let (start, at) = (self.next, self.at());
        let digits = self.digits();
        if digits.is_empty() || !self.accept("*") {
            self.next = start;
            return Ok(1);
        }
        match digits.parse::<u32>() {
            Ok(count @ 1..) => Ok(count as usize),
            _ => at.fail(complaint!(REPEAT_COUNT_ZERO)),
        }
    }
}
