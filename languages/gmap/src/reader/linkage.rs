//! The system macros: `CALL`, `SAVE`, `RETURN`, `ERLK` and `FILCB`.

use std::collections::BTreeMap;

use simrun_ge635::Word;
use simrun_ge635::character::{self, BLANKS};
use simrun_language::assembler::{Field, Place, Statement, token};

use super::macros::arguments;
use super::{Outcome, Reader, required, subfields};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{Body, Export, Part};
use crate::system::file_block;

/// Two words: the return address of the first `SAVE`, and that routine's name.
const ERROR_LINKAGE: &str = ".E.L..";

#[derive(Default)]
pub struct Linkage {
    /// Each called name, after its key in the symbol table.
    called: Vec<(String, Field)>,
    saves: Vec<Export>,
    /// For each `SAVE`, the word that holds its return address.
    links: BTreeMap<String, String>,
    is_wanted: bool,
}

/// Statements that the assembler writes for one of the program's.
struct Expansion {
    place: Place,
    statements: Vec<Statement>,
}

impl Expansion {
    fn of(statement: &Statement) -> Self {
        Self {
            place: statement.operation.place(),
            statements: Vec::new(),
        }
    }

    fn add(&mut self, operation: &str, operand: &str) {
        self.add_around(operation, "", &Field::default(), operand);
    }

    /// The programmer's own text keeps its place on the card.
    fn add_around(&mut self, operation: &str, before: &str, given: &Field, after: &str) {
        let [name, operation, before, after] =
            ["", operation, before, after].map(|text| Field::generated(text, self.place));
        let variable = Field::join([&before, given, &after], self.place);
        self.statements.push(Statement {
            name,
            operation,
            variable,
        });
    }

    fn label_last(&mut self, name: &Field) {
        if let Some(last) = self.statements.last_mut() {
            last.name = name.clone();
        }
    }
}

impl Reader<'_> {
    /// `CALL NAME,modifier(arguments)error returns'identifier'`.
    pub(super) fn call(&mut self, statement: &Statement) -> Outcome {
        let (target, rest) = statement
            .variable
            .span(|glyph| glyph != '(' && glyph != '\'');
        let (list, rest) = match rest.parenthesized() {
            None if rest.get(0) == Some('(') => {
                return Err(rest.problem(complaint!(PARENTHESIS_NEVER_CLOSED)));
            }
            list => list.unwrap_or((Field::default(), rest)),
        };
        let (returns, identifier) = rest.span(|glyph| glyph != '\'');
        let (given, returns) = (arguments(&list), returns.subfields());
        let [name, _] = subfields(&target)?;
        if token::symbol(required(&name, "the routine's name")?).is_ok() {
            self.linkage
                .called
                .push((self.heading.reference(&name)?, name));
        }
        self.linkage.is_wanted = true;
        let mut expansion = Expansion::of(statement);
        expansion.add_around("TSX1", "", &target, "");
        expansion.add("TRA", &format!("*+{}", 2 + given.len() + returns.len()));
        match identifier.skip(1).split_once('\'') {
            Some((number, rest)) if rest.is_empty() => {
                expansion.add_around("ZERO", &format!("{ERROR_LINKAGE},"), &number, "")
            }
            _ if identifier.is_empty() => expansion.add(
                "ZERO",
                &format!("{ERROR_LINKAGE},{}", expansion.place.card + 1),
            ),
            _ => return Err(identifier.problem(complaint!(CALL_ENDS_NUMBER))),
        }
        for argument in &given {
            expansion.add_around("ARG", "", argument, "");
        }
        for address in returns.iter().rev() {
            expansion.add_around("TRA", "", required(address, "an error return")?, "");
        }
        self.insert(expansion)
    }

    /// Every `SAVE` after the first has a link word of its own, so that one may call another.
    pub(super) fn save(&mut self, statement: &Statement) -> Outcome {
        let name = token::symbol(required(&statement.name, "the routine's name")?)?;
        let registers = statement.variable.subfields();
        let has_own_link = !self.linkage.saves.is_empty();
        let link = if has_own_link {
            format!("{name}+{}", registers.len() + 2)
        } else {
            ERROR_LINKAGE.to_owned()
        };
        let exit_length = registers.len() + 1 + usize::from(has_own_link);
        let mut expansion = Expansion::of(statement);
        expansion.add("TRA", &format!("*+{}", exit_length + 1));
        for register in &registers {
            expansion.add_around("LDX", "", register, ",**,DU");
        }
        expansion.add("RET", &link);
        if has_own_link {
            expansion.add("ZERO", "");
        }
        expansion.add("STI", &link);
        expansion.add("STX1", &link);
        for register in &registers {
            expansion.add_around("STX", "", register, &format!(",*-{}", exit_length + 2));
        }
        self.linkage.is_wanted = true;
        self.linkage
            .links
            .insert(self.heading.reference(&statement.name)?, link);
        self.linkage.saves.push(Export {
            name: statement.name.clone(),
            heading: self.heading.clone(),
            is_primary: true,
        });
        self.insert(expansion)
    }

    /// `RETURN NAME`, or `RETURN NAME,k` for the call's kth error return.
    pub(super) fn return_from(&mut self, statement: &Statement) -> Outcome {
        let [name, exit] = subfields(&statement.variable)?;
        let key = self
            .heading
            .reference(required(&name, "the name of the SAVE")?)?;
        let mut expansion = Expansion::of(statement);
        if !exit.is_empty() && !exit.is("0") {
            let link = self
                .linkage
                .links
                .get(&key)
                .ok_or_else(|| name.problem(complaint!(ERROR_RETURN_NEEDS, key)))?;
            expansion.add("LDX1", &format!("{link},I"));
            expansion.add_around("SBLX1", "", &exit, ",DU");
            expansion.add("STX1", link);
        }
        expansion.add_around("TRA", "", &name, "+1");
        self.insert(expansion)
    }

    /// `ERLK` puts the linkage here, and not after the program.
    pub(super) fn error_linkage(&mut self, statement: &Statement) -> Outcome {
        self.linkage_words(statement.operation.place())
    }

    fn linkage_words(&mut self, place: Place) -> Outcome {
        self.define(
            &Field::generated(ERROR_LINKAGE, place),
            self.counters.here(),
        )?;
        let first = self
            .program
            .exports
            .iter()
            .chain(&self.linkage.saves)
            .next();
        let name = first.and_then(|export| character::words(&export.name.text()).first().copied());
        Ok(Body::Data(vec![
            Part::word(Word::ZERO),
            Part::word(name.unwrap_or(BLANKS)),
        ]))
    }

    /// A name that is called but not defined becomes a SYMREF, and each `SAVE` a SYMDEF.
    pub(super) fn finish_linkage(&mut self, place: Place) {
        if self.linkage.is_wanted && self.program.symbols.get(ERROR_LINKAGE).is_none() {
            let words = self.linkage_words(place).unwrap_or_default();
            self.add_words(words, place);
        }
        let Linkage { called, saves, .. } = std::mem::take(&mut self.linkage);
        self.program.exports.extend(saves);
        for (key, name) in called {
            if self.program.symbols.get(&key).is_none() && !self.program.is_absolute {
                let imported = self.import_name(&name);
                self.messages.check(imported);
            }
        }
    }

    /// `FILCB NAME,file code,buffer`. The name may be the label, and the buffer is optional.
    pub(super) fn file_block(&mut self, statement: &Statement) -> Outcome {
        let [name, code, buffer] = if statement.name.is_empty() {
            subfields(&statement.variable)?
        } else {
            subfields(&statement.variable)
                .map(|[code, buffer]| [statement.name.clone(), code, buffer])?
        };
        token::symbol(&name)?;
        if constant::codes(&code)?.len() != 2 {
            return Err(code.problem(complaint!(FILE_CODE_TWO)));
        }
        let mut expansion = Expansion::of(statement);
        for offset in -(file_block::WORDS_BEFORE as i32)..file_block::WORDS_FROM_NAME as i32 {
            match offset {
                file_block::FILE_CODE => expansion.add_around("BCI", "1,0000", &code, ""),
                file_block::BUFFER if buffer.is_empty() => {
                    expansion.add(
                        "ZERO",
                        &format!("0,*+{}", file_block::WORDS_FROM_NAME as i32 - offset),
                    );
                }
                file_block::BUFFER => expansion.add_around("ZERO", "0,", &buffer, ""),
                file_block::BLOCK_SIZE => {
                    expansion.add("ZERO", &file_block::STANDARD_BLOCK.to_string())
                }
                _ => expansion.add("ZERO", ""),
            }
            if offset == 0 {
                expansion.label_last(&name);
            }
        }
        if buffer.is_empty() {
            expansion.add("BSS", &(file_block::STANDARD_BLOCK + 1).to_string());
        }
        self.insert(expansion)
    }

    fn insert(&mut self, Expansion { place, statements }: Expansion) -> Outcome {
        let spent = statements
            .iter()
            .try_for_each(|statement| self.source.budget.spend_on(statement, place));
        self.generate(spent.map(|()| statements), place)
    }
}
