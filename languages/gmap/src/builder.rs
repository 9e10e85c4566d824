//! The second pass: works out every word, and gathers the object deck.

use simrun_ge635::Word;
use simrun_ge635::word::{HALF_BITS, HALF_MASK, WORD_BITS};
use simrun_language::assembler::message::Messages;
use simrun_language::assembler::{CrossReference, Field, Place, Problem, SymbolTable, token};

use crate::glossary::complaint;
use crate::object::{
    Area, Definition, DefinitionKind, MOST_NAMES, ObjectDeck, Relocatable, Relocation, Text,
};
use crate::program::{Body, Export, Item, Part, Program, Source, Switch, words_in};
use crate::value::{Base, Heading, Scope, Symbol, Value};
use crate::{Options, modifier};

pub struct Built {
    pub deck: ObjectDeck,
    /// For each item.
    pub words: Vec<Vec<Relocatable>>,
    /// By alter number.
    pub references: CrossReference<usize>,
}

struct Builder<'a> {
    program: &'a Program,
    /// A copy, in which the `SET`s are done again.
    symbols: SymbolTable<Symbol>,
    system_macros: bool,
    used: Vec<String>,
    messages: &'a mut Messages,
}

pub fn build(program: &Program, options: &Options, messages: &mut Messages) -> Built {
    let mut builder = Builder {
        program,
        symbols: program.symbols.clone(),
        system_macros: options.system_macros,
        used: Vec::new(),
        messages,
    };
    let mut uses = program.uses.clone();
    let mut text = Vec::new();
    let mut words = Vec::new();
    for item in &program.items {
        let item_words = builder.item(item);
        let used = builder
            .used
            .drain(..)
            .filter(|_| item.switches.is_on(Switch::References));
        uses.extend(used.map(|name| (name, item.place.card)));
        if item.switches.is_on(Switch::Punch) {
            text.extend(builder.text(item, &item_words));
        }
        words.push(item_words);
    }
    let deck = ObjectDeck {
        identification: program.identification.clone(),
        remark: program.remark.clone(),
        date: options.date.clone(),
        length: program.length,
        blank_common: program.blank_common,
        needs_multiple_of_eight: program.needs_multiple_of_eight,
        definitions: builder.definitions(),
        externals: program.externals.clone(),
        text,
        start: builder.start(),
    };
    uses.sort();
    uses.dedup();
    let mut references = CrossReference::default();
    for (name, card) in uses {
        references.note(name, card + 1);
    }
    Built {
        deck,
        words,
        references,
    }
}

impl Builder<'_> {
    fn scope<'a>(&'a mut self, heading: &'a Heading, here: Value) -> Scope<'a> {
        Scope {
            symbols: &self.symbols,
            heading,
            here,
            origins: Some(&self.program.origins),
            system_macros: self.system_macros,
            used: &mut self.used,
        }
    }

    fn item(&mut self, item: &Item) -> Vec<Relocatable> {
        match &item.body {
            Body::Instruction(parts) | Body::Data(parts) => return self.pack(parts, item),
            Body::Set(names, value) => {
                for name in names {
                    if let Some(symbol) = self.symbols.get_mut(name) {
                        symbol.value = *value;
                    }
                }
            }
            _ => {}
        }
        Vec::new()
    }

    fn pack(&mut self, parts: &[Part], item: &Item) -> Vec<Relocatable> {
        let mut words = vec![Relocatable::default(); words_in(parts) as usize];
        let mut position = 0;
        for part in parts {
            let here = item.here.plus((position / WORD_BITS).into());
            let field = self.part(part, item, here).and_then(|(bits, relocation)| {
                deposit(&mut words, position, part.width, bits);
                relocate(&mut words, position, part.width, relocation)
                    .ok_or_else(|| place_of(part, item).problem(complaint!(ADDRESS_FILL_HALF)))
            });
            self.messages.check(field);
            position += part.width;
        }
        words
    }

    fn part(
        &mut self,
        part: &Part,
        item: &Item,
        here: Value,
    ) -> Result<(u64, Relocation), Problem> {
        let program = self.program;
        let mut scope = self.scope(&item.heading, here);
        let value = match &part.source {
            Source::Bits(bits) => Value::absolute(*bits as i64),
            Source::Boolean(field) => scope.boolean(field)?,
            Source::Index(field) => Value::absolute(modifier::index(field, &mut scope)?.into()),
            Source::Modifier(field, form) => {
                Value::absolute(modifier::tag(field, *form, &mut scope)?.into())
            }
            Source::Literal(number) => program.literals[*number].placed(&program.origins),
            Source::Expression(field, range) => {
                let value = scope.value(field)?;
                if value.term.is_none() && !range.contains(&value.constant) {
                    let (constant, least, most) = (value.constant, range.start(), range.end());
                    return Err(field.problem(complaint!(DOES_NOT_FIT, constant, least, most)));
                }
                value
            }
            Source::Half { parts, is_upper } => {
                let first = self.pack(parts, item).first().copied().unwrap_or_default();
                let (bits, relocation) = first.halves()[usize::from(!is_upper)];
                return Ok((bits.into(), relocation));
            }
        };
        let relocation = relocation_of(value)
            .ok_or_else(|| place_of(part, item).problem(complaint!(NEITHER_NUMBER_NOR)))?;
        Ok((value.constant as u64, relocation))
    }

    fn text(&mut self, item: &Item, words: &[Relocatable]) -> Vec<Text> {
        if words.is_empty() {
            return Vec::new();
        }
        let located = self.locate(item.location, words.len(), item.place);
        let Some((area, first)) = self.messages.check(located) else {
            return Vec::new();
        };
        let text = |(address, &content)| Text {
            area,
            address,
            content,
        };
        (first..).zip(words).map(text).collect()
    }

    fn locate(&self, value: Value, length: usize, place: Place) -> Result<(Area, u32), Problem> {
        let value = value.placed(&self.program.origins);
        let area = match relocation_of(value) {
            Some(Relocation::None) => Area::Absolute,
            Some(Relocation::Program) => Area::Program,
            Some(Relocation::External(index)) if self.program.externals[index].size.is_some() => {
                Area::Common(index)
            }
            Some(Relocation::BlankCommon) => {
                return Err(place.problem(complaint!(BLANK_COMMON_CANNOT)));
            }
            _ => return Err(place.problem(complaint!(NOT_ADDRESS_ASSEMBLY))),
        };
        let last_start = i64::from(HALF_MASK) + 1 - length as i64;
        if !(0..=last_start).contains(&value.constant) {
            return Err(place.problem(complaint!(LIES_OUTSIDE_MEMORY)));
        }
        Ok((area, value.constant as u32))
    }

    fn definitions(&mut self) -> Vec<Definition> {
        let mut definitions: Vec<Definition> = Vec::new();
        for export in &self.program.exports {
            let definition = self.definition(export);
            let Some(definition) = self.messages.check(definition) else {
                continue;
            };
            if definitions.len() == MOST_NAMES {
                self.messages.error(
                    export
                        .name
                        .problem(complaint!(DECK_MOST_SYMDEFS, MOST_NAMES)),
                );
                break;
            }
            if definitions
                .iter()
                .all(|known| known.name != definition.name)
            {
                definitions.push(definition);
            }
        }
        definitions
    }

    fn definition(&mut self, export: &Export) -> Result<Definition, Problem> {
        let name = token::symbol(&export.name)?;
        let (area, value) = self.entry_point(&export.name, &export.heading)?;
        let kind = match area {
            Area::Absolute => DefinitionKind::Absolute,
            _ if export.is_primary => DefinitionKind::Primary,
            _ => DefinitionKind::Secondary,
        };
        Ok(Definition { name, kind, value })
    }

    fn start(&mut self) -> Option<(Area, u32)> {
        let (field, last) = (self.program.start.as_ref()?, self.program.items.last()?);
        let start = self.entry_point(field, &last.heading);
        self.messages.check(start)
    }

    fn entry_point(&mut self, field: &Field, heading: &Heading) -> Result<(Area, u32), Problem> {
        let value = self.scope(heading, Value::default()).value(field)?;
        match self.locate(value, 1, field.place())? {
            (Area::Common(_), _) => Err(field.problem(complaint!(ENTRY_CANNOT_LIE))),
            located => Ok(located),
        }
    }
}

fn place_of(part: &Part, item: &Item) -> Place {
    match &part.source {
        Source::Expression(field, _) | Source::Boolean(field) => field.place(),
        _ => item.place,
    }
}

pub fn relocation_of(value: Value) -> Option<Relocation> {
    match value.term {
        None => Some(Relocation::None),
        Some((Base::Program, 1)) => Some(Relocation::Program),
        Some((Base::BlankCommon, 1)) => Some(Relocation::BlankCommon),
        Some((Base::External(index), 1)) => Some(Relocation::External(index)),
        Some(_) => None,
    }
}

/// Puts in the low bits of a value, which may straddle two words.
fn deposit(words: &mut [Relocatable], position: u32, width: u32, bits: u64) {
    let (index, first) = ((position / WORD_BITS) as usize, position % WORD_BITS);
    let overhang = (first + width).saturating_sub(WORD_BITS);
    words[index].word = words[index]
        .word
        .with_field(first, width - overhang, bits >> overhang);
    if overhang > 0 {
        words[index + 1].word = Word::ZERO.with_field(0, overhang, bits);
    }
}

/// `None` if the field does not end with a whole half word.
fn relocate(
    words: &mut [Relocatable],
    position: u32,
    width: u32,
    relocation: Relocation,
) -> Option<()> {
    let end = position + width;
    if relocation == Relocation::None {
        return Some(());
    }
    (width >= HALF_BITS && end.is_multiple_of(HALF_BITS)).then(|| {
        let half = (end / HALF_BITS - 1) as usize;
        words[half / 2].relocation[half % 2] = relocation;
    })
}
