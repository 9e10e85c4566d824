//! READ, WRITE and SPACE. Each pushes the eight arguments that the I/O intrinsics take.

use simrun_b5500::Syllable;
use simrun_b5500::object::{Intrinsic, spacing, station_part};

use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Relation};

/// The action of a READ that moves on to the next record, and of one that keeps the record.
const ADVANCE: u16 = 2;
const KEEP: u16 = 1;

/// How READ and WRITE differ in what follows the file.
struct Direction {
    plain: Intrinsic,
    editing: Intrinsic,
    free_field: fn(&mut Compiler) -> Parsed,
    /// Error numbers for what is wrong after the file, the count, the row and the format, and at
    /// the end.
    errors: [u16; 5],
}

const INPUT: Direction = Direction {
    plain: Intrinsic::Read,
    editing: Intrinsic::Input,
    free_field: |compiler| compiler.free_field_input(),
    errors: [424, 426, 427, 430, 449],
};

const OUTPUT: Direction = Direction {
    plain: Intrinsic::Write,
    editing: Intrinsic::Output,
    free_field: |compiler| compiler.free_field_output(),
    errors: [440, 443, 444, 447, 448],
};

impl Compiler<'_> {
    pub(super) fn read_statement(&mut self) -> Parsed {
        let read = self.advance();
        let (reverse, seek) = (self.eat_word("REVERSE"), self.eat_word("SEEK"));
        let lock = self.eat(Kind::Lock);
        self.open_parenthesis(420, &read)?;
        self.file_or_row(422)?;
        if self.eat(Kind::LeftBracket) {
            self.record_control(seek)?;
            self.end_of_file_control(424)?;
        } else {
            self.code.literals(&[0, ADVANCE]);
            self.station_options(lock, seek)?;
        }
        if reverse {
            self.code.op(Syllable::CHS);
        }
        self.format_and_list(&INPUT)
    }

    /// What a READ has first in the brackets after its file.
    fn record_control(&mut self, seek: bool) -> Parsed {
        if self.eat_word("NO") {
            self.code.literals(&[0, KEEP]);
        } else if self.eat_stop() || self.eat(Kind::Star) {
            self.code.literals(&[0, ADVANCE]);
        } else {
            self.record_or_channel()?;
            self.code.ops(&[Syllable::literal(1), Syllable::ADD]);
            if seek {
                self.code.op(Syllable::CHS);
            }
            self.code.literal(ADVANCE);
        }
        Ok(())
    }

    pub(super) fn write_statement(&mut self) -> Parsed {
        let write = self.advance();
        let lock = self.eat(Kind::Lock);
        self.open_parenthesis(438, &write)?;
        self.file_or_row(439)?;
        if self.eat(Kind::LeftBracket) {
            self.carriage_control()?;
            self.end_of_file_control(441)?;
        } else {
            self.code.literals(&[0, spacing::SINGLE]);
            self.station_options(lock, false)?;
        }
        self.format_and_list(&OUTPUT)
    }

    /// What a WRITE has first in the brackets after its file.
    fn carriage_control(&mut self) -> Parsed {
        let words = [
            ("DBL", spacing::DOUBLE),
            ("PAGE", spacing::PAGE),
            ("NO", spacing::NONE),
        ];
        if let Some((_, spacing)) = words.into_iter().find(|(word, _)| self.eat_word(word)) {
            self.code.literals(&[0, spacing]);
        } else if self.eat_stop() {
            self.code.literals(&[0, spacing::STOP]);
        } else if self.eat(Kind::Star) {
            self.code.literals(&[0, spacing::SINGLE]);
        } else {
            self.record_or_channel()?;
            self.code.literal(0);
        }
        Ok(())
    }

    fn eat_stop(&mut self) -> bool {
        self.at_standard("STOP") && self.eat(Kind::Identifier)
    }

    /// Any station after the file, and what the words LOCK and SEEK ask of it.
    fn station_options(&mut self, lock: bool, seek: bool) -> Parsed {
        if !self.at(Kind::LeftParenthesis) {
            return Ok(());
        }
        self.station_part()?;
        if lock {
            self.mark_station_part(station_part::LOCK);
        }
        if seek {
            self.mark_station_part(station_part::SEEK);
        }
        Ok(())
    }

    /// `SPACE(F, N)`
    pub(super) fn space_statement(&mut self) -> Parsed {
        let space = self.advance();
        self.open_parenthesis(434, &space)?;
        self.code.op(Syllable::MKS);
        self.file_designator(435)?;
        self.code.literal(0);
        self.expect(Kind::Comma, 436, "\",\" and the number of records")?;
        self.arithmetic()?;
        self.close_parenthesis(437)?;
        self.code.literals(&[0, 0, 1]);
        self.action_labels()?;
        self.call_intrinsic(Intrinsic::Read);
        Ok(())
    }

    fn file_or_row(&mut self, number: u16) -> Parsed {
        self.code.op(Syllable::MKS);
        if self.at_array() {
            self.row(number)?;
            return match self.at(Kind::LeftParenthesis) {
                true => Err(self.fail(number, complaint!(FILE_CAN_STATION))),
                false => Ok(()),
            };
        }
        self.file_designator(number)
    }

    fn record_or_channel(&mut self) -> Parsed {
        self.arithmetic()?;
        self.code.op(Syllable::SSP);
        self.code.integerize();
        Ok(())
    }

    fn end_of_file_control(&mut self, number: u16) -> Parsed {
        self.waiting_time()?;
        self.expect(Kind::RightBracket, number, "\"]\"")
    }

    /// What follows the file and its carriage control, to the end of the statement.
    fn format_and_list(&mut self, direction: &Direction) -> Parsed {
        let [after_file, after_count, in_row, after_format, at_end] = direction.errors;
        let mut intrinsic = direction.plain;
        if self.at(Kind::RightParenthesis) {
            self.code.literals(&[0, 0, 0]);
        } else {
            self.expect(Kind::Comma, after_file, "\",\" or \")\" after the file")?;
            if self.editing_part(direction, after_format)? {
                intrinsic = direction.editing;
            } else {
                let first = self.token.clone();
                self.code.literal(0);
                self.arithmetic()?;
                let no_format = complaint!(EXPECTED_FORMAT_BEFORE, first);
                if !self.eat(Kind::Comma) {
                    return Err(self.fail_on(after_count, &first, &no_format));
                } else if self.current_meaning().is_some() && !self.at_array() {
                    return Err(self.fail_on(in_row + 2, &first, &no_format));
                }
                self.row(in_row)?;
            }
        }
        self.expect(Kind::RightParenthesis, at_end, "\",\" or \")\"")?;
        self.action_labels()?;
        self.call_intrinsic(intrinsic);
        Ok(())
    }

    /// A format, `*` or `/`, and the list. `false` if none of them comes next.
    fn editing_part(&mut self, direction: &Direction, missing_comma: u16) -> Parsed<bool> {
        let has_format = self.at_format() || self.at(Kind::Relation(Relation::Less));
        match self.token.kind {
            Kind::Identifier if has_format => self.format_designator()?,
            _ if has_format => self.in_line_format()?,
            Kind::Slash | Kind::LeftBracket => (direction.free_field)(self)?,
            Kind::Star => {
                self.advance();
                self.code.literals(&[0, 0]);
            }
            _ => return Ok(false),
        }
        if has_format && self.at(Kind::RightParenthesis) {
            self.code.literal(0);
        } else {
            self.expect(Kind::Comma, missing_comma, "\",\" and a list")?;
            self.list_part()?;
        }
        Ok(true)
    }

    fn free_field_input(&mut self) -> Parsed {
        self.expect(Kind::Slash, 426, "a format, * or /")?;
        let slashes = if self.eat(Kind::Slash) { 2 } else { 1 };
        self.code.literals(&[slashes, 0]);
        Ok(())
    }

    /// `[items a line] / [width]`, where both brackets are optional and the slash may be doubled.
    fn free_field_output(&mut self) -> Parsed {
        self.free_field_number()?;
        self.expect(Kind::Slash, 443, "\"/\"")?;
        if self.eat(Kind::Slash) {
            self.code.op(Syllable::SSN);
        }
        self.free_field_number()
    }

    fn free_field_number(&mut self) -> Parsed {
        self.code.literal(1);
        if self.at(Kind::LeftBracket) {
            self.bracketed_subscript()?;
            self.code.ops(&[Syllable::SSP, Syllable::ADD]);
        }
        Ok(())
    }

    /// `[end of file : parity]`, where either label or the whole may be left out.
    fn action_labels(&mut self) -> Parsed {
        if !self.eat(Kind::LeftBracket) {
            self.code.literals(&[0, 0]);
            return Ok(());
        }
        match self.token.kind {
            Kind::Colon => self.code.literal(0),
            _ => self.designational()?,
        }
        match self.eat(Kind::Colon) {
            true => self.designational()?,
            false => self.code.literal(0),
        }
        self.expect(Kind::RightBracket, 433, "\"]\" after the action labels")
    }
}
