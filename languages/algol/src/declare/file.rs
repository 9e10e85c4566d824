//! Declarations of files and switch files.

use simrun_b5500::Syllable;
use simrun_b5500::character::encode;
use simrun_b5500::object::{BlockControl, FileParameters};

use super::Declarators;
use crate::compiler::{Compiler, Parsed};
use crate::scan::{Kind, Token};
use crate::symbols::Meaning;

/// File types, from the handbook's description of the system log.
const PUNCH: u16 = 0;
const PRINTER: u16 = 1;
const TAPE: u16 = 2;
const RANDOM_DISK: u16 = 10;
const SERIAL_DISK: u16 = 12;
const UPDATE_DISK: u16 = 13;
const REMOTE: u16 = 19;

/// What the core estimate allows for a file's tables, and for a buffer whose size is computed.
const FILE_OVERHEAD_WORDS: usize = 50;
const UNKNOWN_BUFFER_WORDS: usize = 256;

impl Compiler<'_> {
    /// `F DISK SERIAL [20:300] "A" "B" (2, 10, 30, SAVE 7)`
    pub(super) fn file_declaration(&mut self, words: &Declarators) -> Parsed {
        let name = self.new_name()?;
        self.claim_storage();
        let cell = self.variable_cell(false, &name.text);
        self.code.op(Syllable::MKS);
        let kind = self.file_type()?;
        self.disk_size()?;
        let mut names = Vec::new();
        while names.len() < 2 && self.at(Kind::String) {
            names.push(FileParameters::identifier(&self.advance().text));
        }
        let file_id = names
            .pop()
            .unwrap_or(FileParameters::identifier(&name.text));
        let number = self.output.add_file(FileParameters {
            kind: kind as u8,
            multi_file_id: names.pop().unwrap_or_default(),
            file_id,
            internal_name: encode(&name.text),
        });
        self.code.literal(words.save.into());
        self.code.integer(number as i64);
        self.pass_cell(cell);
        self.buffer_part(&name, words.alpha)?;
        self.code.literal(words.direction.number());
        self.block_control(BlockControl::File);
        self.declare(&name, Meaning::File(cell));
        Ok(())
    }

    fn file_type(&mut self) -> Parsed<u16> {
        if self.small_integer().is_some_and(|number| number > 63) {
            return Err(self.expected(26, "a file type from 0 to 63"));
        }
        let mut kind = self.eat_small_integer().unwrap_or(TAPE);
        for (word, named) in [("PRINT", PRINTER), ("PUNCH", PUNCH), ("REMOTE", REMOTE)] {
            if self.eat_word(word) {
                kind = named;
            }
        }
        if !self.at_word("DISK") {
            return Ok(kind);
        }
        self.advance_to_new_name();
        for (word, named) in [
            ("SERIAL", SERIAL_DISK),
            ("RANDOM", RANDOM_DISK),
            ("UPDATE", UPDATE_DISK),
        ] {
            if self.eat_word(word) {
                return Ok(named);
            }
        }
        if self.at(Kind::Identifier) {
            return Err(self.expected(43, "SERIAL, RANDOM or UPDATE after DISK"));
        }
        Ok(SERIAL_DISK)
    }

    /// `[rows : records a row]`, which only a new disk file has.
    fn disk_size(&mut self) -> Parsed {
        if !self.eat(Kind::LeftBracket) {
            self.code.literals(&[0, 0]);
            return Ok(());
        }
        self.arithmetic()?;
        self.expect(
            Kind::Colon,
            43,
            "\":\" between the number of rows and their size",
        )?;
        self.arithmetic()?;
        self.expect(
            Kind::RightBracket,
            43,
            "\"]\" after the size of the disk file",
        )
    }

    fn buffer_part(&mut self, name: &Token, alpha: bool) -> Parsed {
        let wanted = format!("\"(\" and the buffers and record size of {name}, such as (2,10)");
        self.expect(Kind::LeftParenthesis, 26, &wanted)?;
        let buffers = self.size_in_file_declaration()?.unwrap_or(2);
        self.code.literal((!alpha).into());
        self.expect(
            Kind::Comma,
            27,
            &format!("\",\" and the record size of {name}"),
        )?;
        let mut words = self
            .size_in_file_declaration()?
            .unwrap_or(UNKNOWN_BUFFER_WORDS);
        let mut more = self.eat(Kind::Comma);
        if more && !self.at(Kind::Save) {
            words = words.max(self.size_in_file_declaration()?.unwrap_or(0));
            more = self.eat(Kind::Comma);
        } else {
            self.code.literal(0);
        }
        self.output.buffer_words += FILE_OVERHEAD_WORDS + buffers * words;
        if !more {
            self.code.literal(0);
        } else if self.eat(Kind::Save) {
            self.eat(Kind::EQUAL);
            self.arithmetic()?;
        } else {
            return Err(self.not_provided(28, "a file attribute other than SAVE"));
        }
        self.expect(
            Kind::RightParenthesis,
            29,
            &format!("\")\" to end the declaration of {name}"),
        )
    }

    /// Compiles a size, and tells its value if that is a constant.
    fn size_in_file_declaration(&mut self) -> Parsed<Option<usize>> {
        let start = self.code.mark();
        self.arithmetic()?;
        Ok(self
            .code
            .integer_since(start)
            .map(|size| size.clamp(0, 1023) as usize))
    }

    pub(super) fn switch_file_declaration(&mut self) -> Parsed {
        let name = self.new_name()?;
        let cell = self.variable_cell(false, &name.text);
        self.declare(&name, Meaning::SwitchFile(cell));
        self.expect(Kind::Assign, 34, &format!("\"←\" after SWITCH FILE {name}"))?;
        self.descriptor_array(cell, |compiler| compiler.file_designator(35))
    }
}
