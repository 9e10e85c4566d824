//! DEFINE: an identifier that stands for a piece of program text.

use std::rc::Rc;

use super::{Kind, Position};
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::symbols::Meaning;

const DEEPEST_NESTING: usize = 8;
const MOST_PARAMETERS: usize = 9;
const LONGEST_TEXT: usize = 2047;
/// Several times the text of any program that fits the PRT. Eight nested DEFINEs could otherwise
/// expand for hours.
const MOST_EXPANDED_CHARACTERS: usize = 4_000_000;

#[derive(Debug)]
pub struct Define {
    parameters: usize,
    pieces: Vec<Piece>,
}

#[derive(Debug)]
enum Piece {
    Text(String),
    Parameter(usize),
}

impl Compiler<'_> {
    /// `D = text #, E(A, B) = text #`
    pub fn define_declaration(&mut self) -> Parsed {
        self.each_declared(Self::definition)
    }

    fn definition(&mut self) -> Parsed {
        let name = self.new_name()?;
        let parameters = self.define_parameters()?;
        if !self.at(Kind::EQUAL) {
            return Err(self.expected(45, &format!("\"=\" after DEFINE {name}")));
        }
        let Some(pieces) = self.define_text(&parameters) else {
            self.advance();
            let message = complaint!(NO_ENDS_DEFINE, name);
            return Err(self.fail_on(142, &name, &message));
        };
        let parameters = parameters.len();
        self.declare(
            &name,
            Meaning::Define(Rc::new(Define { parameters, pieces })),
        );
        self.advance();
        Ok(())
    }

    fn define_parameters(&mut self) -> Parsed<Vec<Rc<str>>> {
        let mut names = Vec::new();
        if !self.at(Kind::LeftParenthesis) && !self.at(Kind::LeftBracket) {
            return Ok(names);
        }
        loop {
            self.source.peek_visible();
            names.push(self.source.word().into());
            self.advance();
            if names.len() > MOST_PARAMETERS {
                return Err(self.fail(172, complaint!(DEFINE_MOST_9)));
            }
            if self.eat(Kind::RightParenthesis) || self.eat(Kind::RightBracket) {
                return Ok(names);
            }
            if !self.at(Kind::Comma) {
                return Err(self.expected(173, "\",\" or \")\" after a DEFINE parameter"));
            }
        }
    }

    /// The next word, string, blank or special character, without comments.
    fn raw_piece(&mut self) -> Option<String> {
        let first = self.source.peek()?;
        if first == ' ' || first == '%' {
            self.source.bump();
            if first == '%' {
                (0..self.source.rest_of_line().chars().count()).for_each(|_| self.source.bump());
            }
            self.source.peek_visible();
            return Some(" ".to_owned());
        }
        let at = self.source.position();
        Some(match self.source.word() {
            word if word == "COMMENT" => {
                self.skip_comment();
                " ".to_owned()
            }
            word if !word.is_empty() => word,
            _ if self.source.eat('"') => format!("\"{}\"", self.scan_string(at)),
            _ => self.source.take()?.to_string(),
        })
    }

    /// The text up to the `#` that belongs to this DEFINE and not to one that it contains.
    fn define_text(&mut self, parameters: &[Rc<str>]) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        let mut length = 0;
        let mut inner_declarations = 0;
        while length <= LONGEST_TEXT {
            let piece = self.raw_piece()?;
            match piece.as_str() {
                "#" if inner_declarations == 0 => return Some(pieces),
                "#" if self.source.peek_visible() != Some(',') => inner_declarations -= 1,
                "DEFINE" => inner_declarations += 1,
                _ => {}
            }
            length += piece.trim().chars().count();
            let parameter = parameters.iter().position(|name| **name == piece);
            match (parameter, pieces.last_mut()) {
                (Some(index), _) => pieces.push(Piece::Parameter(index)),
                (None, Some(Piece::Text(text))) => text.push_str(&piece),
                (None, _) => pieces.push(Piece::Text(piece)),
            }
        }
        None
    }

    /// Puts the text of `define` in front of the scanner.
    pub(super) fn call_define(&mut self, name: &str, define: &Define, at: Position) {
        if self.source.expansion_depth() >= DEEPEST_NESTING {
            let message = complaint!(DEFINE_NESTED_MORE, name);
            self.report_at(139, at, name, &message);
            return self.source.abandon_expansions();
        }
        let arguments = match define.parameters {
            0 => Some(Vec::new()),
            _ => self.define_arguments(),
        };
        let Some(arguments) = arguments.filter(|found| found.len() == define.parameters) else {
            let message = complaint!(DEFINE_TAKES_PARAMETER, name, define.parameters);
            return self.report_at(174, at, name, &message);
        };
        let mut text = String::new();
        for piece in &define.pieces {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Parameter(index) => text.extend([" ", &arguments[*index], " "]),
            }
        }
        self.expanded_characters += text.len() + 1;
        if self.expanded_characters > MOST_EXPANDED_CHARACTERS {
            let message = complaint!(DEFINES_EXPANDED_TOO, name);
            self.suppress_errors = false;
            self.report_at(142, at, name, &message);
            return self.abandon();
        }
        self.source.expand(&text, at);
    }

    fn define_arguments(&mut self) -> Option<Vec<String>> {
        if !self.source.eat_visible('(') && !self.source.eat_visible('[') {
            return None;
        }
        let mut arguments = vec![String::new()];
        let mut depth = 0;
        loop {
            if self.source.peek() == Some(';') {
                return None;
            }
            let piece = self.raw_piece()?;
            match piece.as_str() {
                ")" | "]" if depth == 0 => return Some(arguments),
                "," if depth == 0 => {
                    arguments.push(String::new());
                    continue;
                }
                "(" | "[" => depth += 1,
                ")" | "]" => depth -= 1,
                _ => {}
            }
            let argument = arguments.last_mut()?;
            argument.push_str(&piece);
            if argument.len() > 4 * LONGEST_TEXT {
                return None;
            }
        }
    }
}
