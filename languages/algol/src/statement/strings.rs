//! REPLACE and SCAN, the string statements of Burroughs' Compatible ALGOL.

use simrun_b5500::character::encode;
use simrun_b5500::object::{CharacterTest, Intrinsic};
use simrun_b5500::syllable::Relative;
use simrun_b5500::{Syllable, Word};

use crate::compiler::{Compiler, Parsed};
use crate::express::{CHARACTERS_IN_OPERAND, Variable};
use crate::scan::{Kind, Relation};
use crate::storage::JUNK;
use crate::symbols::Class;

/// The cells that one statement works in.
#[derive(Clone, Copy)]
struct Cursors {
    /// `None` in a SCAN.
    destination: Option<Relative>,
    /// The source pointer, or the word to copy from.
    source: Relative,
    count: Relative,
}

fn character_test(relation: Relation) -> CharacterTest {
    match relation {
        Relation::Less => CharacterTest::Less,
        Relation::LessOrEqual => CharacterTest::LessOrEqual,
        Relation::Equal => CharacterTest::Equal,
        Relation::NotEqual => CharacterTest::NotEqual,
        Relation::GreaterOrEqual => CharacterTest::GreaterOrEqual,
        Relation::Greater => CharacterTest::Greater,
    }
}

impl Compiler<'_> {
    /// `REPLACE P:Q BY source, source …`
    pub(super) fn replace_statement(&mut self) -> Parsed {
        self.advance();
        let kept = self.block.cells.len();
        let destination = self.temporary_cell();
        let cursors = self.cursors(Some(destination));
        let update = self.pointer_to_update()?;
        self.pointer()?;
        self.code.store(destination);
        if !self.eat_word("BY") {
            return Err(self.expected(251, "BY after the destination of REPLACE"));
        }
        self.replace_source(cursors)?;
        while self.eat(Kind::Comma) {
            self.replace_source(cursors)?;
        }
        self.update(update, destination);
        self.release_cells(kept);
        Ok(())
    }

    /// `SCAN P:Q FOR LEFT:N WHILE = " "`
    pub(super) fn scan_statement(&mut self) -> Parsed {
        self.advance();
        let kept = self.block.cells.len();
        let cursors = self.cursors(None);
        let update = self.pointer_to_update()?;
        self.pointer()?;
        self.pointer_source(cursors, update)?;
        self.release_cells(kept);
        Ok(())
    }

    fn cursors(&mut self, destination: Option<Relative>) -> Cursors {
        Cursors {
            destination,
            source: self.temporary_cell(),
            count: self.temporary_cell(),
        }
    }

    fn update(&mut self, variable: Option<Variable>, value: Relative) {
        if let Some(variable) = variable {
            self.code.operand_call(value);
            self.store_from_below(variable);
        }
    }

    fn replace_source(&mut self, cursors: Cursors) -> Parsed {
        if self.at(Kind::String) && self.string_stands_alone() {
            return self.string_source(cursors);
        }
        let first = self.token.clone();
        let update = self.pointer_to_update()?;
        match self.expression()? {
            Class::Arithmetic if update.is_none() => self.word_source(cursors),
            other => {
                self.require(Class::Pointer, other, &first)?;
                self.pointer_source(cursors, update)
            }
        }
    }

    fn string_stands_alone(&mut self) -> bool {
        let next = self.peek();
        next.ends_statement() || matches!(next, Kind::Comma | Kind::For)
    }

    /// Compiles a count, which is taken as 0 if it is negative, into its cell.
    fn count_part(&mut self, cursors: Cursors) -> Parsed {
        let start = self.code.mark();
        self.arithmetic()?;
        if self.code.integer_since(start).is_none_or(|count| count < 0) {
            self.code.ops(&[Syllable::DUP, Syllable::literal(0)]);
            self.keep_extreme(Syllable::LSS);
        }
        self.code.on_cell(cursors.count, Syllable::ISD);
        Ok(())
    }

    fn round_up_to_word(&mut self, pointer: Relative) {
        self.code.operand_call(pointer);
        self.code
            .ops(&[Syllable::literal(7), Syllable::ADD, Syllable::literal(0)]);
        self.code.transfer_bits(45, 45, 3);
        self.code.store(pointer);
    }

    /// Makes the count one of characters, and starts at a word, if WORDS comes next.
    fn optional_words(&mut self, cursors: Cursors) {
        if self.eat_word("WORDS") {
            cursors
                .destination
                .into_iter()
                .for_each(|pointer| self.round_up_to_word(pointer));
            self.count_in_characters(cursors);
        }
    }

    fn count_in_characters(&mut self, cursors: Cursors) {
        self.code.operand_call(cursors.count);
        self.code.ops(&[Syllable::literal(8), Syllable::MUL]);
        self.code.store(cursors.count);
    }

    /// Changes `cell` by the value of `amount`, with ADD or SUB.
    fn adjust(&mut self, cell: Relative, operator: Syllable, amount: Relative) {
        self.code.operand_call(cell);
        self.code.operand_call(amount);
        self.code.op(operator);
        self.code.store(cell);
    }

    fn advance_destination(&mut self, cursors: Cursors, amount: Relative) {
        if let Some(destination) = cursors.destination {
            self.adjust(destination, Syllable::ADD, amount);
        }
    }

    /// Marks the stack, and pushes the first argument of a string intrinsic.
    fn begin_string_call(&mut self, cursors: Cursors) {
        self.code.op(Syllable::MKS);
        match cursors.destination {
            Some(destination) => self.code.operand_call(destination),
            None => self.code.literal(0),
        }
    }

    /// Writes as many characters as `count` says from `piece`, repeated.
    fn put_piece(&mut self, cursors: Cursors, piece: &[u8], count: Relative) {
        self.begin_string_call(cursors);
        self.code.constant(Word::from_characters(piece));
        self.code.literal(piece.len() as u16);
        self.code.operand_call(count);
        self.call_intrinsic(Intrinsic::PutCharacters);
        self.advance_destination(cursors, count);
    }

    /// A string, repeated or cut to the count after FOR.
    fn string_source(&mut self, cursors: Cursors) -> Parsed {
        let text = encode(&self.advance().text);
        if !self.eat(Kind::For) {
            for piece in text.chunks(CHARACTERS_IN_OPERAND) {
                self.code.literal(piece.len() as u16);
                self.code.store(cursors.count);
                self.put_piece(cursors, piece, cursors.count);
            }
            return Ok(());
        }
        self.count_part(cursors)?;
        self.optional_words(cursors);
        if text.len() <= CHARACTERS_IN_OPERAND {
            self.put_piece(cursors, &text, cursors.count);
            return Ok(());
        }
        let again = self.code.here();
        for piece in text.chunks(CHARACTERS_IN_OPERAND) {
            self.code.operand_call(cursors.count);
            self.code
                .ops(&[Syllable::DUP, Syllable::literal(piece.len() as u16)]);
            self.keep_extreme(Syllable::GTR);
            self.code.store(cursors.source);
            self.put_piece(cursors, piece, cursors.source);
            self.adjust(cursors.count, Syllable::SUB, cursors.source);
        }
        self.code.operand_call(cursors.count);
        self.code.ops(&[Syllable::literal(0), Syllable::EQL]);
        self.code.branch_unless(again);
        Ok(())
    }

    /// The arithmetic value on the stack, as decimal digits or as the eight characters of its word.
    fn word_source(&mut self, cursors: Cursors) -> Parsed {
        self.code.store(cursors.source);
        if self.eat(Kind::For) {
            self.count_part(cursors)?;
            self.optional_words(cursors);
        } else {
            self.code.literal(8);
            self.code.store(cursors.count);
        }
        self.begin_string_call(cursors);
        self.code.operand_call(cursors.source);
        let intrinsic = if self.eat_word("DIGITS") {
            Intrinsic::PutDigits
        } else {
            self.code.literal(8);
            Intrinsic::PutCharacters
        };
        self.code.operand_call(cursors.count);
        self.call_intrinsic(intrinsic);
        self.advance_destination(cursors, cursors.count);
        Ok(())
    }

    /// What follows the source pointer, which is on the stack: a count, a condition, or both.
    fn pointer_source(&mut self, cursors: Cursors, update: Option<Variable>) -> Parsed {
        self.code.store(cursors.source);
        let is_counted = self.eat(Kind::For);
        let mut remainder = None;
        if is_counted {
            remainder = self.variable_to_update(Class::Arithmetic)?;
            self.count_part(cursors)?;
        }
        if let Some(destination) = cursors
            .destination
            .filter(|_| is_counted && self.eat_word("WORDS"))
        {
            self.move_words(cursors, destination);
        } else {
            self.move_characters(cursors, is_counted)?;
        }
        self.update(update, cursors.source);
        self.update(remainder, cursors.count);
        Ok(())
    }

    fn move_words(&mut self, cursors: Cursors, destination: Relative) {
        self.round_up_to_word(destination);
        self.round_up_to_word(cursors.source);
        self.begin_string_call(cursors);
        self.code.operand_call(cursors.source);
        self.code.operand_call(cursors.count);
        self.call_intrinsic(Intrinsic::MoveWords);
        self.count_in_characters(cursors);
        self.code.operand_call(cursors.count);
        self.pass_characters(cursors);
    }

    /// TOGGLE tells whether a condition still held when the count ran out.
    fn move_characters(&mut self, cursors: Cursors, is_counted: bool) -> Parsed {
        if !is_counted {
            self.code.integer(-1);
            self.code.store(cursors.count);
        }
        self.begin_string_call(cursors);
        self.code.operand_call(cursors.source);
        self.code.operand_call(cursors.count);
        // An UNTIL that no condition follows belongs to a DO statement.
        let has_condition = matches!(self.token.kind, Kind::While | Kind::Until)
            && matches!(self.peek(), Kind::Relation(_) | Kind::In);
        if has_condition {
            self.character_condition()?;
        } else if is_counted && cursors.destination.is_some() {
            self.code.literals(&[CharacterTest::Any.number(), 0]);
        } else {
            return Err(self.expected(264, "a count, or a condition such as WHILE = \" \""));
        }
        self.call_intrinsic(Intrinsic::MoveCharacters);
        self.pass_characters(cursors);
        if has_condition {
            let toggle = self.toggle_cell();
            self.code.operand_call(cursors.count);
            self.code.ops(&[Syllable::literal(0), Syllable::EQL]);
            self.code.store(toggle);
        }
        Ok(())
    }

    /// Pops a number of characters, moves the pointers on by it, and takes it from the count.
    fn pass_characters(&mut self, cursors: Cursors) {
        self.code.store(JUNK);
        self.advance_destination(cursors, JUNK);
        self.adjust(cursors.source, Syllable::ADD, JUNK);
        self.adjust(cursors.count, Syllable::SUB, JUNK);
    }

    /// Pushes the test and the character of `WHILE = " "` or `UNTIL IN ALPHA`.
    fn character_condition(&mut self) -> Parsed {
        let is_while = self.advance().kind == Kind::While;
        if let Some(relation) = self.eat_relation() {
            let goes_on = if is_while {
                relation
            } else {
                relation.opposite()
            };
            self.code.literal(character_test(goes_on).number());
            return self.arithmetic();
        }
        self.advance();
        let test = if is_while {
            CharacterTest::Alphanumeric
        } else {
            CharacterTest::NotAlphanumeric
        };
        self.code.literals(&[test.number(), 0]);
        self.expect(Kind::Alpha, 265, "ALPHA after IN")
    }
}
