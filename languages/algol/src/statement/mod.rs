//! Statements, and recovery from errors in them.

mod double;
mod file;
mod fill;
mod jump;
mod loops;
mod remote;
mod sort;
mod strings;
mod system;
mod transfer;

pub use sort::SortProcedure;

use simrun_b5500::Word;
use simrun_b5500::syllable::Relative;

use crate::compiler::{Compiler, Failed, Parsed};
use crate::glossary::complaint;
use crate::scan::Kind;
use crate::symbols::Meaning;

const MOST_CASES: usize = 1023;

impl Compiler<'_> {
    /// The statements after a BEGIN, each compiled by `statement`, and the END.
    pub fn compound_tail(&mut self, mut statement: impl FnMut(&mut Self) -> Parsed) {
        self.open_begins += 1;
        loop {
            self.statement_sequence(&mut statement);
            if !self.at(Kind::End) {
                self.report_limit(120, complaint!(DECK_ENDS_BEFORE));
                self.abandon();
                break;
            }
            let end = self.token.clone();
            self.advance_past_end();
            match (self.open_begins, self.token.kind) {
                (1, Kind::Period) => break,
                (1, _) if self.only_the_deck_end_follows() => {
                    self.report_anew(120, &end, complaint!(LAST_END_PROGRAM));
                    break;
                }
                (1, _) => {
                    let message = complaint!(END_CLOSES_PROGRAM);
                    self.report_anew(143, &end, message);
                    self.skip_statement(&mut statement);
                }
                (open, Kind::Period) => {
                    let message = complaint!(PROGRAM_ENDS_BEGIN, open - 1);
                    self.report_anew(120, &end, &message);
                    self.abandon();
                    break;
                }
                _ => break,
            }
        }
        self.open_begins -= 1;
    }

    fn only_the_deck_end_follows(&mut self) -> bool {
        self.at(Kind::EndOfDeck) || self.at(Kind::Semicolon) && self.peek() == Kind::EndOfDeck
    }

    /// Statements up to an END or the end of the deck.
    fn statement_sequence(&mut self, statement: &mut impl FnMut(&mut Self) -> Parsed) {
        loop {
            let start = self.token.at;
            self.suppress_errors = false;
            let mut outcome = statement(self);
            if outcome.is_ok()
                && !matches!(
                    self.token.kind,
                    Kind::Semicolon | Kind::End | Kind::EndOfDeck
                )
            {
                outcome = Err(self.missing_semicolon());
                let begins_card =
                    self.token.at.card != self.previous.card && self.token.at != start;
                if begins_card && !self.token.kind.ends_statement() {
                    // Most likely only the semicolon is missing, but say nothing more about it.
                    outcome = statement(self);
                }
            }
            if outcome.is_err() || !self.at(Kind::Semicolon) {
                self.skip_statement(&mut *statement);
            }
            if !self.eat(Kind::Semicolon) {
                return;
            }
        }
    }

    fn missing_semicolon(&mut self) -> Failed {
        match self.token.kind {
            Kind::Else => self.fail(119, complaint!(ELSE_NO_IF)),
            _ => self.expected(119, "\";\" or END after the statement"),
        }
    }

    /// Skips to the next semicolon or END, compiling on the way what lies between BEGIN and END.
    pub fn skip_statement(&mut self, mut statement: impl FnMut(&mut Self) -> Parsed) {
        while !matches!(
            self.token.kind,
            Kind::Semicolon | Kind::End | Kind::EndOfDeck
        ) {
            if self.at(Kind::Begin) {
                let _reported = statement(self);
                self.suppress_errors = true;
                continue;
            }
            if let Some(&Meaning::Label(label)) = self.current_meaning() {
                self.labels[label].may_have_been_skipped = true;
            }
            self.advance();
        }
    }

    pub fn statement(&mut self) -> Parsed {
        self.nested(|compiler| {
            compiler.statement_labels();
            compiler.unlabelled_statement()
        })
    }

    fn unlabelled_statement(&mut self) -> Parsed {
        let kind = self.token.kind;
        match kind {
            _ if kind.ends_statement() => Ok(()),
            Kind::Begin => {
                self.advance();
                if self.at_declaration() {
                    self.inner_block();
                } else {
                    self.compound_tail(Self::statement);
                }
                Ok(())
            }
            Kind::If => self.if_statement(),
            Kind::Go => self.go_to_statement(),
            Kind::For => self.for_clause(&Self::statement),
            Kind::While => self.while_statement(),
            Kind::Do => self.do_statement(),
            Kind::Fill => self.fill_statement(),
            Kind::Double => self.double_statement(),
            Kind::Read => self.read_statement(),
            Kind::Write => self.write_statement(),
            Kind::Space => self.space_statement(),
            Kind::Release => self.release_statement(),
            Kind::Rewind | Kind::Lock | Kind::Close => self.close_statement(),
            _ if self.at_declaration() => self.misplaced_declarations(),
            Kind::Identifier => self.named_statement(),
            _ => Err(self.expected(145, "a statement")),
        }
    }

    /// Reports declarations that follow a statement, and then obeys them.
    fn misplaced_declarations(&mut self) -> Parsed {
        let word = &self.token;
        let message = complaint!(BEGINS_DECLARATION_WHICH, word);
        self.fail(146, &message);
        while self.at_declaration() {
            self.declaration();
        }
        self.statement()
    }

    fn named_statement(&mut self) -> Parsed {
        if self.at_variable() {
            return self.assignment_statement();
        }
        if self.current_meaning().is_none() && self.peek() != Kind::Assign {
            match &*self.token.text {
                "CASE" => return self.case_statement(),
                "REPLACE" => return self.replace_statement(),
                "SCAN" => return self.scan_statement(),
                "ZIP" => return self.zip_statement(),
                "WHEN" => return self.when_statement(),
                "SEARCH" => return self.search_statement(),
                "SEEK" => return self.seek_statement(),
                "WAIT" => return self.wait_statement(),
                "SORT" => return self.sort_statement(),
                "MERGE" => return self.merge_statement(),
                "BREAK" => return self.break_statement(),
                "CHAIN" | "COMPLEX" | "UNLOCK" => {
                    return Err(self.not_provided(144, &format!("the {} statement", self.token)));
                }
                _ => {}
            }
        }
        match self.meaning()? {
            callee
            @ (Meaning::Procedure(_) | Meaning::FormalProcedure(..) | Meaning::Stream(_)) => {
                self.procedure_statement(&callee)
            }
            Meaning::Fault(cell) => self.fault_statement(cell),
            Meaning::Label(_) => {
                let name = self.advance();
                Err(self.expected(133, &format!("\":\" after the label {name}")))
            }
            _ if self.at_attribute() => self.attribute_assignment(),
            _ => Err(self.expected_identifier(144, "a statement")),
        }
    }

    /// An ELSE IF continues the loop, so that a long chain of them is not a deep nest.
    fn if_statement(&mut self) -> Parsed {
        let end = self.code.label();
        loop {
            self.if_clause()?;
            let (test, otherwise) = (self.code.mark(), self.code.label());
            self.code.branch_unless(otherwise);
            self.statement()?;
            let only_jumps = self.code.merge_branches(test);
            let has_else = self.eat(Kind::Else);
            if has_else && !only_jumps {
                self.code.branch(end);
            }
            self.code.place(otherwise);
            if has_else && self.at(Kind::If) {
                continue;
            } else if has_else {
                self.statement()?;
            }
            self.code.place(end);
            return Ok(());
        }
    }

    /// The distances to the statements make a data segment, so that a number that selects none of
    /// them is an invalid index.
    fn case_statement(&mut self) -> Parsed {
        let case = self.advance();
        self.arithmetic()?;
        // Burroughs' compiler took any word for OF, and programs with a mispunched one survive.
        if !self.eat(Kind::Identifier) {
            return Err(self.expected(70, "OF BEGIN after the expression of CASE"));
        }
        self.expect(Kind::Begin, 70, "BEGIN after CASE … OF")?;
        let cell = self.permanent_cell("*CASE STATEMENT DESCRIPTOR*");
        self.code.operand_call(Relative::R(cell));
        let (base, end) = (self.code.branch_by_distance(), self.code.label());
        let mut targets = Vec::new();
        self.compound_tail(|compiler| {
            if compiler.token.kind.ends_statement() {
                targets.push(end);
                return Ok(());
            }
            targets.push(compiler.code.here());
            compiler.statement()?;
            compiler.code.branch(end);
            Ok(())
        });
        self.code.place(end);
        if targets.len() > MOST_CASES {
            return Err(self.fail_on(71, &case, complaint!(CASE_MORE_1023)));
        }
        let segment = self.start_segment();
        self.close_data_segment(segment, vec![Word::ZERO; targets.len()], Some(cell));
        self.code.case_table(segment, base, targets);
        Ok(())
    }
}
