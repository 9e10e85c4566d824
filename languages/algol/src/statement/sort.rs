//! SORT and MERGE. Both call one procedure, written in ALGOL in `sort.alg`, which is compiled at
//! the end of any program that needs it.

use simrun_b5500::Syllable;
use simrun_b5500::syllable::Relative;

use crate::code::Fragment;
use crate::compiler::{Compiler, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Position};
use crate::symbols::{Meaning, Specifier, Type};

const SOURCE: &str = include_str!("sort.alg");
const MOST_INPUT_FILES: u16 = 7;

const ROW: Specifier = Specifier::Array {
    element: Type::Real,
    dimensions: 1,
};

/// What a procedure must look like to play one part in a sort.
struct Role {
    error: u16,
    result: Option<Type>,
    parameters: &'static [Specifier],
    description: &'static str,
}

const OUTPUT: Role = Role {
    error: 351,
    result: None,
    parameters: &[Specifier::Simple(Type::Boolean), ROW],
    description: "a file, or a procedure of a Boolean and a one-dimensional array",
};
const INPUT: Role = Role {
    error: 363,
    result: Some(Type::Boolean),
    parameters: &[ROW],
    description: "a file, or a Boolean procedure of a one-dimensional array",
};
const HIGH_VALUE: Role = Role {
    error: 356,
    result: None,
    parameters: &[ROW],
    description: "a procedure of a one-dimensional array",
};
const COMPARE: Role = Role {
    error: 359,
    result: Some(Type::Boolean),
    parameters: &[ROW, ROW],
    description: "a Boolean procedure of two one-dimensional arrays",
};

/// The PRT cell of the sort procedure, and the statement that first called for it.
#[derive(Clone, Copy)]
pub struct SortProcedure {
    cell: u16,
    called_at: Position,
}

impl Compiler<'_> {
    /// `SORT(output, input, tapes, high value, compare, length, core, disk)`, where the last two
    /// may be left out.
    pub(super) fn sort_statement(&mut self) -> Parsed {
        let sort = self.advance();
        self.open_parenthesis(355, &sort)?;
        self.sort_output()?;
        let mut input_file = None;
        if self.at_file() {
            self.code.literal(0);
            input_file = Some(self.set_aside(|compiler| compiler.file_designator(363))?);
        } else {
            self.sort_procedure(&INPUT)?;
        }
        self.sort_comma()?;
        self.set_aside(Self::arithmetic)?;
        self.sort_comma()?;
        self.order_and_length()?;
        for _ in ["core", "disk"] {
            if self.eat(Kind::Comma) {
                self.set_aside(Self::arithmetic)?;
            }
        }
        self.call_sort(input_file.into_iter().collect(), sort.at);
        self.close_parenthesis(366)
    }

    /// `MERGE(output, high value, compare, length, file, file …)`
    pub(super) fn merge_statement(&mut self) -> Parsed {
        let merge = self.advance();
        self.open_parenthesis(367, &merge)?;
        self.sort_output()?;
        self.code.literal(0);
        self.order_and_length()?;
        let mut files = Vec::new();
        while self.eat(Kind::Comma) {
            files.push(self.set_aside(|compiler| compiler.file_designator(368))?);
        }
        if !(2..=MOST_INPUT_FILES.into()).contains(&files.len()) {
            return Err(self.fail_on(368, &merge, complaint!(MERGE_TAKES_FROM)));
        }
        self.call_sort(files, merge.at);
        self.close_parenthesis(369)
    }

    fn set_aside(&mut self, compile: impl FnOnce(&mut Self) -> Parsed) -> Parsed<Fragment> {
        let start = self.code.mark();
        compile(self)?;
        Ok(self.code.cut(start))
    }

    fn sort_comma(&mut self) -> Parsed {
        self.expect(Kind::Comma, 350, "\",\" and another parameter")
    }

    fn sort_output(&mut self) -> Parsed {
        self.code.op(Syllable::MKS);
        if self.at_file() {
            self.code.literal(1);
            self.file_designator(351)?;
            self.code.literal(0);
        } else {
            self.code.literals(&[0, 0]);
            self.sort_procedure(&OUTPUT)?;
        }
        self.sort_comma()
    }

    fn order_and_length(&mut self) -> Parsed {
        self.set_aside(|compiler| compiler.sort_procedure(&HIGH_VALUE))?;
        self.sort_comma()?;
        self.sort_procedure(&COMPARE)?;
        self.sort_comma()?;
        self.arithmetic()
    }

    fn sort_procedure(&mut self, role: &Role) -> Parsed {
        let fits = match self.current_meaning() {
            Some(Meaning::FormalProcedure(result, _)) => *result == role.result,
            Some(Meaning::Procedure(procedure)) => {
                let given = procedure
                    .parameters
                    .iter()
                    .map(|parameter| parameter.specifier);
                procedure.result == role.result
                    && given.len() == role.parameters.len()
                    && given.zip(role.parameters).all(|(given, wanted)| {
                        wanted.accepts(given) && wanted.words() == given.words()
                    })
            }
            _ => return Err(self.expected_identifier(role.error, role.description)),
        };
        if !fits {
            let message = complaint!(NOT, self.token, role.description);
            return Err(self.fail(role.error, &message));
        }
        self.pass_identifier(false)?;
        self.advance();
        Ok(())
    }

    fn call_sort(&mut self, mut files: Vec<Fragment>, called_at: Position) {
        let count = files.len() as u16;
        self.code.literal(count);
        files.iter_mut().for_each(|file| self.code.paste(file));
        (count..MOST_INPUT_FILES).for_each(|_| self.code.literal(0));
        let sort = self.sort.unwrap_or_else(|| SortProcedure {
            cell: self.permanent_cell("SORT"),
            called_at,
        });
        self.sort = Some(sort);
        self.code.operand_call(Relative::R(sort.cell));
    }

    /// Compiles the sort procedure, if it has been called. No name of the program is in scope.
    pub fn link_sort(&mut self) {
        let Some(sort) = self.sort.filter(|_| self.source.report.errors.is_empty()) else {
            return;
        };
        self.source
            .expand(&SOURCE.replace('\n', " "), sort.called_at);
        self.open_block(0);
        // Its END is not the one that ends the program.
        self.open_begins += 1;
        self.advance();
        self.advance();
        let name = self.advance();
        let _reported = self.procedure_from_heading(name, None, sort.cell, None);
        self.close_block();
    }
}
