//! The statements of a stream procedure: their operands, and those that control the others.

use simrun_b5500::syllable::CharacterOperator::{self, *};

use super::Body;
use super::assemble::Jump;
use crate::compiler::{Compiler, Failed, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Relation};
use crate::symbols::Meaning;

/// The letter A: TAN tests for it or anything higher in the collating order.
const FIRST_ALPHANUMERIC: u8 = 0o21;

/// A repeat count.
#[derive(Clone, Copy)]
pub(super) enum Repeat {
    Literal(u8),
    /// The low six bits of a cell.
    Cell(u8),
}

impl Body {
    /// A count of zero in a cell makes the machine skip the operator.
    pub(super) fn repeat(&mut self, operator: CharacterOperator, repeat: Repeat) {
        match repeat {
            Repeat::Literal(count) => self.code.op(operator, count),
            Repeat::Cell(cell) => {
                self.code.op(Crf, cell);
                self.code.op(operator, 0);
            }
        }
    }

    /// Like `repeat`, for an operator that must act on zero too.
    pub(super) fn with_operand(&mut self, operator: CharacterOperator, operand: Repeat) {
        if matches!(operand, Repeat::Cell(_)) {
            self.code.op(operator, 0);
        }
        self.repeat(operator, operand);
    }
}

/// The operators that compare the source with a character, and with the destination.
fn comparisons(relation: Relation) -> (CharacterOperator, CharacterOperator) {
    match relation {
        Relation::Less => (Tls, Cls),
        Relation::LessOrEqual => (Tel, Cel),
        Relation::Equal => (Teq, Ceq),
        Relation::NotEqual => (Tne, Cne),
        Relation::GreaterOrEqual => (Teg, Ceg),
        Relation::Greater => (Tgr, Cgr),
    }
}

impl Compiler<'_> {
    pub(super) fn at_stream_word(&self, word: &str) -> bool {
        self.at_word(word) && matches!(self.current_meaning(), Some(Meaning::StreamWord))
    }

    pub(super) fn eat_stream_word(&mut self, word: &str) -> bool {
        self.at_stream_word(word) && self.eat(Kind::Identifier)
    }

    /// Steps over one of the words of `choices`, and gives what goes with it.
    pub(super) fn eat_one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let found = choices.iter().find(|(word, _)| self.eat_stream_word(word));
        found.map(|&(_, value)| value)
    }

    pub(super) fn eat_stream_cell(&mut self) -> Option<u8> {
        let &Meaning::StreamCell(cell) = self.current_meaning()? else {
            return None;
        };
        self.advance();
        Some(cell)
    }

    /// Like `expected`, but explains why an identifier from outside will not do.
    pub(super) fn expected_in_stream(&mut self, number: u16, wanted: &str) -> Failed {
        use Meaning::{StreamCell, StreamLabel, StreamWord};
        match self.current_meaning() {
            Some(StreamCell(_) | StreamLabel(_) | StreamWord) => self.expected(number, wanted),
            None | Some(Meaning::Spoiled) => self.expected_identifier(number, wanted),
            Some(_) => {
                let name = &self.token;
                let message = complaint!(STREAM_PROCEDURE_CANNOT, name);
                self.fail(number, &message)
            }
        }
    }

    fn optional_repeat(&mut self) -> Parsed<Option<Repeat>> {
        match (self.token.kind, self.small_integer()) {
            (_, Some(count @ ..64)) => {
                self.advance();
                Ok(Some(Repeat::Literal(count as u8)))
            }
            (Kind::Number(_), _) => {
                let message = complaint!(NOT_COUNT_FROM, self.token);
                Err(self.fail(268, &message))
            }
            _ => Ok(self.eat_stream_cell().map(Repeat::Cell)),
        }
    }

    pub(super) fn repeat_or_once(&mut self) -> Parsed<Repeat> {
        Ok(self.optional_repeat()?.unwrap_or(Repeat::Literal(1)))
    }

    pub(super) fn required_repeat(&mut self) -> Parsed<Repeat> {
        self.optional_repeat()?
            .ok_or_else(|| self.expected_in_stream(253, "a number or a variable"))
    }

    pub(super) fn stream_arrow(&mut self) -> Parsed {
        self.expect(Kind::Assign, 251, "\"←\" or \":=\"")
    }

    pub(super) fn stream_statement(&mut self, body: &mut Body) -> Parsed {
        self.nested(|compiler| {
            while let Some(&Meaning::StreamLabel(label)) = compiler.current_meaning() {
                compiler.stream_label(body, label)?;
            }
            body.code.card = compiler.token.at.card;
            compiler.unlabelled_stream_statement(body)
        })
    }

    fn unlabelled_stream_statement(&mut self, body: &mut Body) -> Parsed {
        if self.token.kind.ends_statement() || self.at(Kind::RightParenthesis) {
            return Ok(());
        } else if self.eat(Kind::Begin) {
            self.compound_tail(|compiler| compiler.stream_statement(body));
            return Ok(());
        } else if self.eat(Kind::If) {
            return self.stream_if(body);
        } else if self.eat(Kind::Go) {
            self.eat(Kind::To);
            return self.stream_go_to(body, 0);
        } else if self.at(Kind::Release) {
            return self.stream_release(body);
        }
        type Statement = fn(&mut Compiler, &mut Body) -> Parsed;
        let statements: [(&str, Statement); 7] = [
            ("SI", |compiler, body| {
                compiler.index_statement(body, ["SI", "SC"], [Sfs, Srs, Rsa, Ses, Tsa])
            }),
            ("DI", |compiler, body| {
                compiler.index_statement(body, ["DI", "DC"], [Sfd, Srd, Rda, Sed, Tda])
            }),
            ("CI", |compiler, body| {
                compiler.control_index_statement(body)
            }),
            ("TALLY", |compiler, body| compiler.tally_statement(body)),
            ("DS", |compiler, body| compiler.destination_statement(body)),
            ("SKIP", |compiler, body| compiler.skip_bits_statement(body)),
            ("JUMP", |compiler, body| compiler.jump_out_statement(body)),
        ];
        if let Some(statement) = self.eat_one_of(&statements) {
            return statement(self, body);
        }
        match self.optional_repeat()? {
            Some(Repeat::Cell(cell)) if self.eat(Kind::Assign) => {
                let stores = [("SI", Ssa), ("DI", Sda), ("CI", Sca), ("TALLY", Stc)];
                let store = self
                    .eat_one_of(&stores)
                    .ok_or_else(|| self.expected(250, "SI, DI, CI or TALLY"))?;
                body.code.op(store, cell);
                Ok(())
            }
            Some(repeat) => self.stream_loop(body, repeat),
            None => Err(self.expected_in_stream(250, "a stream statement")),
        }
    }

    fn stream_release(&mut self, body: &mut Body) -> Parsed {
        let release = self.advance();
        self.open_parenthesis(256, &release)?;
        let file = self.eat_stream_cell();
        body.code
            .release(file.ok_or_else(|| self.expected_in_stream(256, "a parameter"))?);
        self.close_parenthesis(256)
    }

    /// A jump and its label must lie inside the same number of loops.
    fn check_loop_depth(&mut self, body: &mut Body, label: usize, depth: usize) {
        if *body.labels[label].depth.get_or_insert(depth) != depth {
            let name = &self.token;
            let message = complaint!(JUMP_LIE_DIFFERENT, name);
            self.fail(257, &message);
        }
    }

    fn stream_label(&mut self, body: &mut Body, label: usize) -> Parsed {
        self.check_loop_depth(body, label, body.loop_exits.len());
        let name = self.advance();
        if std::mem::replace(&mut body.labels[label].has_occurred, true) {
            return Err(self.fail_on(
                259,
                &name,
                &complaint!(ALREADY_LABELS_ANOTHER_STATEMENT, name),
            ));
        }
        body.code.place(body.labels[label].place);
        self.expect(Kind::Colon, 258, &format!("\":\" after the label {name}"))
    }

    fn stream_go_to(&mut self, body: &mut Body, loops_left: usize) -> Parsed {
        let Some(&Meaning::StreamLabel(label)) = self.current_meaning() else {
            return Err(self.expected_in_stream(260, "a label"));
        };
        self.check_loop_depth(body, label, body.loop_exits.len() - loops_left);
        self.advance();
        body.code.jump(Jump::Always, body.labels[label].place);
        Ok(())
    }

    /// `JUMP OUT`, `JUMP OUT TO L` or `JUMP OUT 2 TO L`.
    fn jump_out_statement(&mut self, body: &mut Body) -> Parsed {
        self.expect(Kind::Out, 261, "OUT after JUMP")?;
        let loops = self.eat_small_integer().map_or(1, usize::from);
        let Some(outermost) = body.loop_exits.len().checked_sub(loops) else {
            return Err(self.fail(257, complaint!(JUMP_OUT_LEAVES)));
        };
        (0..loops).for_each(|_| body.code.op(Jns, 0));
        if self.eat(Kind::To) || self.at(Kind::Identifier) || loops == 0 {
            return self.stream_go_to(body, loops);
        }
        body.code.jump(Jump::Always, body.loop_exits[outermost]);
        Ok(())
    }

    /// `N(statement; statement)`
    fn stream_loop(&mut self, body: &mut Body, repeat: Repeat) -> Parsed {
        self.expect(
            Kind::LeftParenthesis,
            262,
            "\"(\" after the count of a loop",
        )?;
        let exit = body.code.place_to_come();
        match repeat {
            Repeat::Literal(count) => body.code.op(Bns, count),
            Repeat::Cell(cell) => {
                body.code.op(Crf, cell);
                body.code.jump(Jump::PastEmptyLoop, exit);
            }
        }
        body.loop_exits.push(exit);
        loop {
            if self.stream_statement(body).is_err() {
                self.skip_in_loop();
            }
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        body.loop_exits.pop();
        body.code.op(Ens, 0);
        body.code.place(exit);
        self.expect(Kind::RightParenthesis, 262, "\";\" or \")\" in the loop")
    }

    fn skip_in_loop(&mut self) {
        let mut depth = 0;
        loop {
            match self.token.kind {
                Kind::Semicolon | Kind::RightParenthesis | Kind::End if depth == 0 => return,
                Kind::EndOfDeck => return,
                Kind::LeftParenthesis | Kind::Begin => depth += 1,
                Kind::RightParenthesis | Kind::End => depth -= 1,
                _ => {}
            }
            self.advance();
        }
    }

    fn stream_if(&mut self, body: &mut Body) -> Parsed {
        if self.eat_stream_word("SB") {
            body.code.op(Bit, 1);
        } else if !self.eat_stream_word("TOGGLE") {
            self.source_test(body)?;
        }
        self.expect(Kind::Then, 266, "THEN")?;
        let otherwise = body.code.place_to_come();
        body.code.jump(Jump::IfFalse, otherwise);
        self.stream_statement(body)?;
        if !self.eat(Kind::Else) {
            body.code.place(otherwise);
            return Ok(());
        }
        let end = body.code.place_to_come();
        body.code.jump(Jump::Always, end);
        body.code.place(otherwise);
        self.stream_statement(body)?;
        body.code.place(end);
        Ok(())
    }

    /// `SC = "A"`, `SC = ALPHA`, `SC < V` or `3 SC ≥ DC`.
    fn source_test(&mut self, body: &mut Body) -> Parsed {
        let count = self.optional_repeat()?;
        if !self.eat_stream_word("SC") {
            return Err(self.expected_in_stream(263, "SC, SB or TOGGLE"));
        }
        let relation = self
            .eat_relation()
            .ok_or_else(|| self.expected(264, "a relation after SC"))?;
        let (with_character, with_destination) = comparisons(relation);
        if self.eat_stream_word("DC") {
            body.repeat(with_destination, count.unwrap_or(Repeat::Literal(1)));
        } else if self.at(Kind::Alpha) {
            if relation != Relation::Equal {
                return Err(self.fail(270, complaint!(CAN_TEST_SC)));
            }
            self.advance();
            body.code.op(Tan, FIRST_ALPHANUMERIC);
        } else if count.is_some() || self.at(Kind::String) && self.token.text.chars().count() > 1 {
            return Err(self.fail(271, complaint!(SC_COMPARED_CHARACTER)));
        } else if self.at(Kind::String) {
            body.code
                .op(with_character, self.string_value().character(7));
            self.advance();
        } else {
            let operand = self.optional_repeat()?;
            let operand =
                operand.ok_or_else(|| self.expected_in_stream(265, "ALPHA, DC or a character"))?;
            body.with_operand(with_character, operand);
        }
        Ok(())
    }
}
