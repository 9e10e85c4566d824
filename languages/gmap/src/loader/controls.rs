//! The loader's control cards.

use simrun_ge635::Word;
use simrun_ge635::word::HALF_MASK;
use simrun_language::assembler::{Field, token};

use super::cards::Control;
use super::{Loader, Outcome};
use crate::glossary::{card, complaint};

const MOST_LIBRARIES: usize = 10;

pub struct Settings {
    pub prints_map: bool,
    pub lists_references: bool,
    pub names_missing_routines: bool,
    pub executes: bool,
    /// GO, as against CONGO.
    pub needs_no_errors: bool,
    pub error_limit: usize,
    /// What unloaded memory holds, unless NOSETU bypasses the setting of it.
    pub pattern: Word,
    pub sets_memory: bool,
    pub makes_file_blocks: bool,
    pub saved_as: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            prints_map: true,
            lists_references: false,
            names_missing_routines: true,
            executes: true,
            needs_no_errors: false,
            error_limit: 150,
            pattern: Word::ZERO,
            sets_memory: true,
            makes_file_blocks: false,
            saved_as: None,
        }
    }
}

type Handler = fn(&mut Loader, &Control) -> Outcome;

pub fn find(name: &str) -> Option<Handler> {
    Some(match name {
        "OPTION" => |loader, card| loader.each_operand(card, Loader::option),
        card!(USE) => |loader, card| loader.each_operand(card, Loader::use_name),
        card!(EQUATE) => |loader, card| loader.each_operand(card, Loader::equate),
        card!(LIBRARY) => |loader, card| loader.each_operand(card, Loader::library),
        card!(NOLIB) => |loader, card| loader.no_library(card),
        card!(ENTRY) => |loader, card| loader.entry(card),
        card!(LINK) => |loader, card| loader.link(card),
        card!(LOWLOAD) => |loader, card| loader.load_low(card),
        card!(RELCOM) => |loader, card| loader.raise_common(card),
        "FFILE" => |loader, card| loader.describe_file(card),
        // It only marks where an assembled deck goes.
        "SOURCE" => |_, _| Ok(()),
        card!(DUMP) => |_, card| Err(card.name.problem(complaint!(DUMP_DEBUG_CARDS))),
        _ => return None,
    })
}

/// `WORD/argument/`, in which the last slash may be left off.
pub fn keyword(operand: &Field) -> (Field, Field) {
    let Some((word, rest)) = operand.split_once('/') else {
        return (operand.clone(), operand.skip(operand.len()));
    };
    let length = rest.len() - usize::from(rest.chars().last() == Some('/'));
    (word, rest.slice(0..length))
}

pub fn number(field: &Field, largest: u32) -> Outcome<u32> {
    match u32::try_from(token::integer(field, 10)?) {
        Ok(number) if number <= largest && !field.is_empty() => Ok(number),
        _ => Err(field.problem(complaint!(NUMBER_UP_NEEDED, largest))),
    }
}

pub fn file_code(field: &Field) -> Outcome<String> {
    match field.len() {
        1 | 2 => Ok(field.text()),
        _ => Err(field.problem(complaint!(FILE_CODE_TWO_CHARACTERS))),
    }
}

impl Control {
    /// Exactly `N` operands, empty ones standing for those left out.
    fn fixed<const N: usize>(&self) -> Outcome<[Field; N]> {
        self.name
            .fill_out(&self.operands)
            .map_err(|extra| extra.problem(complaint!(DOES_NOT_TAKE, self.name.text())))
    }
}

impl Loader<'_> {
    pub(super) fn control(&mut self, card: &Control) -> Outcome {
        let name = card.name.text();
        let handler =
            find(&name).ok_or_else(|| card.name.problem(complaint!(LOADER_CANNOT_USE, name)))?;
        handler(self, card)
    }

    fn each_operand(&mut self, card: &Control, take: fn(&mut Self, &Field) -> Outcome) -> Outcome {
        if card.operands.is_empty() {
            return Err(card
                .name
                .problem(complaint!(NEEDS_OPERAND_COLUMN, card.name.text())));
        }
        for operand in &card.operands {
            let taken = take(self, operand);
            self.messages.check(taken);
        }
        Ok(())
    }

    fn option(&mut self, operand: &Field) -> Outcome {
        let (word, argument) = keyword(operand);
        let settings = &mut self.settings;
        match word.text().as_str() {
            "SET" => settings.pattern = Word::from_signed(token::integer(&argument, 8)?),
            "ERCNT" => settings.error_limit = number(&argument, HALF_MASK)? as usize,
            "SAVE" => settings.saved_as = Some(token::symbol(&argument)?),
            _ if !argument.is_empty() => {
                return Err(argument.problem(complaint!(SET_ERCNT_SAVE)));
            }
            "MAP" | "NOMAP" => settings.prints_map = word.is("MAP"),
            "CONGO" | "GO" => (settings.executes, settings.needs_no_errors) = (true, word.is("GO")),
            "NOGO" => settings.executes = false,
            "SYMREF" | "NOSREF" => settings.lists_references = word.is("SYMREF"),
            "NOMSUB" => settings.names_missing_routines = false,
            "NOSETU" => settings.sets_memory = false,
            "FCB" | "FORTRAN" => settings.makes_file_blocks = true,
            "NOFCB" => settings.makes_file_blocks = false,
            "LOCOMN" => self.table.lower_commons(word.place())?,
            name @ ("ALGOL" | "COBOL" | "JOVIAL") => {
                return Err(word.problem(complaint!(LIBRARY_NOT_PROVIDED, name)));
            }
            name => return Err(word.problem(complaint!(NOT_OPTION_LOADER, name))),
        }
        Ok(())
    }

    /// `NAME` asks for a routine. `NAME/size/` makes a labelled common, and `NAME/sizeL/` a low one.
    fn use_name(&mut self, operand: &Field) -> Outcome {
        let (field, size) = keyword(operand);
        let name = token::symbol(&field)?;
        if size.is_empty() {
            self.table.refer(&name, Some(field.place()));
            return Ok(());
        }
        let is_low = size.chars().last() == Some('L');
        let size = number(&size.slice(0..size.len() - usize::from(is_low)), HALF_MASK)?;
        self.table.add_common(&name, size, is_low, field.place());
        Ok(())
    }

    /// `OLD(offset)/NEW,NEW/`.
    fn equate(&mut self, operand: &Field) -> Outcome {
        let (head, names) = keyword(operand);
        let (old, subscript) = head.span(|glyph| glyph != '(');
        let offset = match subscript.parenthesized() {
            Some((inside, rest)) if rest.is_empty() => number(&inside, HALF_MASK)?,
            _ if subscript.is_empty() && !names.is_empty() => 0,
            _ => return Err(operand.problem(complaint!(EQUATE_WRITTEN_OLD))),
        };
        let address = self.table.address_of(&token::symbol(&old)?);
        let address =
            address.ok_or_else(|| old.problem(complaint!(DEFINED_BEFORE_EQUATED, old.text())))?;
        for new in names.subfields() {
            if self
                .table
                .equate(&token::symbol(&new)?, address.plus(offset))
            {
                self.messages
                    .warn(new.problem(complaint!(REDEFINED, new.text())));
            }
        }
        Ok(())
    }

    fn library(&mut self, operand: &Field) -> Outcome {
        if self.libraries.named() == MOST_LIBRARIES {
            return Err(operand.problem(complaint!(MOST_LIBRARIES_CAN, MOST_LIBRARIES)));
        }
        self.libraries
            .open(&file_code(operand)?, self.request, operand.place())
    }

    fn no_library(&mut self, card: &Control) -> Outcome {
        if card.operands.is_empty() {
            self.libraries.skip_all();
        }
        card.operands
            .iter()
            .try_for_each(|code| self.libraries.skip(code))
    }

    fn entry(&mut self, card: &Control) -> Outcome {
        let [name] = card.fixed()?;
        let symbol = self.table.refer(&token::symbol(&name)?, None);
        self.table.segment_mut().entry = Some((symbol, name.place()));
        Ok(())
    }

    fn link(&mut self, card: &Control) -> Outcome {
        let [name, origin, option] = card.fixed()?;
        if !option.is_empty() && !option.is("NOPAC") {
            return Err(option.problem(complaint!(OPTION_LINK_NOPAC)));
        }
        self.search_libraries(card.name.place());
        self.table.begin_link(&name, &origin, option.is_empty())
    }

    fn load_low(&mut self, card: &Control) -> Outcome {
        let [words] = card.fixed()?;
        let words = if words.is_empty() {
            0
        } else {
            number(&words, HALF_MASK)?
        };
        self.table.load_upward(words, card.name.place())
    }

    fn raise_common(&mut self, card: &Control) -> Outcome {
        let [words] = card.fixed()?;
        self.table
            .raise_common(number(&words, HALF_MASK)?, card.name.place())
    }
}
