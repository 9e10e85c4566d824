//! Stream procedures, which run in character mode.
//!
//! Every cell lies below F, where the caller pushed it: the parameters with the last at F-1, then
//! a function's value, the locals, and descriptors of any labels that a jump cannot reach.

mod assemble;
mod operation;
mod statement;

use std::rc::Rc;

use simrun_b5500::Entry;

use self::assemble::StreamCode;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Token};
use crate::symbols::{Meaning, StreamProcedure, Type};

/// How far below F a syllable can address.
const DEEPEST_CELL: usize = 63;

const RESERVED_WORDS: [&str; 25] = [
    "ADD", "CHR", "CI", "DB", "DC", "DEC", "DI", "DS", "JUMP", "LIT", "LOC", "LOCAL", "NUM", "OCT",
    "RESET", "SB", "SC", "SET", "SI", "SKIP", "SUB", "TALLY", "TOGGLE", "WDS", "ZON",
];

struct StreamLabel {
    name: Token,
    place: usize,
    /// How many loops lie around it, once a jump or the label itself has shown that.
    depth: Option<usize>,
    has_occurred: bool,
}

/// A stream procedure while its body is compiled.
#[derive(Default)]
struct Body {
    code: StreamCode,
    cells: usize,
    labels: Vec<StreamLabel>,
    /// The place after each loop that is open, innermost last.
    loop_exits: Vec<usize>,
}

impl Compiler<'_> {
    pub fn stream_procedure_declaration(&mut self, result: Option<Type>) -> Parsed {
        let name = self.new_name()?;
        let cell = self.permanent_cell(&name.text);
        self.declare(&name, Meaning::Spoiled);
        self.open_scope();
        for word in RESERVED_WORDS {
            self.redeclare(&word.into(), Meaning::StreamWord);
        }
        self.open_scope();
        let formals = self.formal_parameters(&name);
        let heading_is_sound = !self.suppress_errors;
        let mut body = Body::default();
        for formal in formals.iter().rev() {
            self.declare_stream_cell(&mut body, &formal.name);
        }
        if result.is_some() {
            self.declare_stream_cell(&mut body, &name);
        }
        let value_cell = result.map(|_| body.cells);
        self.open_scope();
        self.stream_body(&mut body);
        for _ in ["locals", "parameters", "reserved words"] {
            self.close_scope();
        }

        let procedure = StreamProcedure {
            result,
            cell,
            by_value: formals.iter().map(|formal| formal.by_value).collect(),
            locals: body.cells - formals.len(),
            far_labels: self.finish_stream_code(&name, cell, body, value_cell),
        };
        if heading_is_sound {
            self.redeclare(&name.text, Meaning::Stream(Rc::new(procedure)));
        }
        Ok(())
    }

    fn declare_stream_cell(&mut self, body: &mut Body, name: &Token) {
        body.cells += 1;
        self.declare(
            name,
            Meaning::StreamCell(body.cells.min(DEEPEST_CELL) as u8),
        );
    }

    fn stream_body(&mut self, body: &mut Body) {
        if self.at_declaration() {
            self.fail(250, complaint!(PARAMETERS_STREAM_PROCEDURE));
            while !self.at(Kind::Begin) && !self.at(Kind::EndOfDeck) {
                self.advance();
            }
        }
        if !self.eat(Kind::Begin) {
            if self.stream_statement(body).is_err() {
                self.skip_statement(|compiler| compiler.stream_statement(body));
            }
            return;
        }
        while self.token.kind.is_declarator() || self.at_stream_word("LOCAL") {
            if self.stream_declaration(body).is_err() || !self.at(Kind::Semicolon) {
                self.expected(0, "\";\" after the declaration");
                self.skip_statement(|compiler| compiler.stream_statement(body));
            }
            self.eat(Kind::Semicolon);
        }
        self.compound_tail(|compiler| compiler.stream_statement(body));
    }

    /// Any declarator but LABEL and DEFINE means LOCAL, as it did to Burroughs' compiler.
    fn stream_declaration(&mut self, body: &mut Body) -> Parsed {
        let declarator = self.advance_to_new_name().kind;
        if declarator == Kind::Define {
            return self.define_declaration();
        }
        self.each_declared(|compiler| {
            let name = compiler.new_name()?;
            if declarator != Kind::Label {
                compiler.declare_stream_cell(body, &name);
                return Ok(());
            }
            compiler.declare(&name, Meaning::StreamLabel(body.labels.len()));
            body.labels.push(StreamLabel {
                name,
                place: body.code.place_to_come(),
                depth: None,
                has_occurred: false,
            });
            Ok(())
        })
    }

    /// Lays the procedure down in the current segment. Tells the PRT cells of its far labels.
    fn finish_stream_code(
        &mut self,
        name: &Token,
        cell: u16,
        body: Body,
        value_cell: Option<usize>,
    ) -> Vec<u16> {
        for label in body
            .labels
            .iter()
            .filter(|label| label.depth.is_some() && !label.has_occurred)
        {
            let message = complaint!(LABEL_USED_BUT_LABELS, label.name);
            self.report_anew(267, &label.name, &message);
        }
        let assembly = body.code.assemble(body.cells, value_cell, self.code.card);
        if assembly.deepest_cell > DEEPEST_CELL {
            let message = complaint!(MORE_PARAMETERS_LOCALS, name);
            self.report_anew(268, name, &message);
            return Vec::new();
        }
        let mut entries = vec![(cell, Entry::Stream, 0)];
        for &address in &assembly.far_places {
            entries.push((
                self.permanent_cell("*LABEL DESCRIPTOR*"),
                Entry::Label,
                address,
            ));
        }
        let detour = self.code.begin_detour();
        self.code.character_code(&assembly.syllables, &entries);
        self.code.end_detour(detour);
        entries[1..].iter().map(|&(cell, ..)| cell).collect()
    }
}
