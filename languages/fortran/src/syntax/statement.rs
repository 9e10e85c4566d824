//! Telling the statements apart, and those that control the flow.

use super::{Control, Kind, Parser, Reference};
use crate::diagnostic::{Checked, Extension};
use crate::glossary::complaint;
use crate::ir::{Device, Direction, Motion, UnitKind};

type Rule = fn(&mut Parser) -> Checked<Kind>;

/// Where one keyword begins another, the longer comes first.
const KEYWORDS: &[(&str, Rule)] = &[
    ("ASSIGN", |parser| parser.assign_label()),
    ("BACKSPACE", |parser| parser.position(Motion::Backspace)),
    ("BLOCKDATA", |parser| parser.block_data()),
    ("CALL", |parser| parser.call()),
    ("COMMON", |parser| parser.common()),
    ("CONTINUE", |_| Ok(Kind::Continue)),
    ("DATA", |parser| parser.data()),
    ("DIMENSION", |parser| parser.variables(None)),
    ("ENDFILE", |parser| parser.position(Motion::EndFile)),
    ("END", |parser| parser.end()),
    ("ENTRY", |parser| parser.entry()),
    ("EQUIVALENCE", |parser| parser.equivalence()),
    ("EXTERNAL", |parser| parser.external()),
    ("FUNCTION", |parser| {
        parser.subprogram(UnitKind::Function, None)
    }),
    ("GOTO", |parser| parser.go_to()),
    ("IMPLICIT", |parser| parser.implicit()),
    ("NAMELIST", |parser| parser.namelist()),
    ("PAUSE", |parser| Ok(Kind::Pause(parser.stop_code()))),
    ("PRINT", |parser| {
        parser.short_transfer(Direction::Write, Device::Printer)
    }),
    ("PROGRAM", |parser| parser.program()),
    ("PUNCH", |parser| {
        parser.short_transfer(Direction::Write, Device::Punch)
    }),
    ("READ", |parser| parser.read()),
    ("RETURN", |parser| parser.return_statement()),
    ("REWIND", |parser| parser.position(Motion::Rewind)),
    ("STOP", |parser| Ok(Kind::Stop(parser.stop_code()))),
    ("SUBROUTINE", |parser| {
        parser.subprogram(UnitKind::Subroutine, None)
    }),
    ("WRITE", |parser| {
        parser.transfer(Direction::Write, Device::Printer)
    }),
];

/// Statements of other FORTRANs, and what to write in their place.
const FOREIGN: &[(&str, &str)] = &[
    ("THEN", complaint!(NO_BLOCK_IF)),
    ("ELSE", complaint!(NO_BLOCK_IF)),
    ("ENDIF", complaint!(NO_BLOCK_IF)),
    ("ENDDO", complaint!(NO_END_DO)),
    ("DOWHILE", complaint!(NO_END_DO)),
    ("OPEN(", complaint!(NO_OPEN)),
    ("CLOSE(", complaint!(NO_OPEN)),
    ("PARAMETER", complaint!(FORTRAN_IV_NO_PARAMETER)),
    ("SAVE", complaint!(FORTRAN_IV_NO_SAVE)),
    ("INTRINSIC", complaint!(FORTRAN_IV_NO_INTRINSIC)),
    ("READINPUTTAPE", complaint!(FORTRAN_II_WRITE)),
    ("WRITEOUTPUTTAPE", complaint!(FORTRAN_II_WRITE_WRITE)),
];

impl Parser<'_> {
    pub fn statement(&mut self) -> Checked<Kind> {
        if self.sees_assignment() {
            let target = self.primary()?;
            self.expect("=")?;
            return Ok(Kind::Assign(target, self.expression()?));
        }
        let at = self.at();
        if let Some(advice) = self.choose(FOREIGN) {
            return at.fail(advice);
        }
        if let Some(rule) = self.choose(KEYWORDS) {
            return rule(self);
        }
        if let Some(kind) = self.type_name()? {
            return self.typed(kind);
        }
        if self.sees("IF(") && self.accept("IF") {
            return self.if_statement();
        }
        if self.text.find_outside(self.next, b'=').is_some() && self.accept("DO") {
            return self.do_statement();
        }
        if self.is_at_end() {
            return at.fail(complaint!(STATEMENT_MISSING));
        }
        if self.text.find_outside(self.next, b'=').is_some() {
            return at.fail(complaint!(VARIABLE_ARRAY_ELEMENT));
        }
        at.fail(complaint!(NOT_FORTRAN_STATEMENT))
    }

    /// A name, perhaps subscripts, and `=`. Only a comma tells DO 5 I=1,9 from DO5I=1.9.
    fn sees_assignment(&self) -> bool {
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let mut end = self.next + self.rest().iter().take_while(is_in_name).count();
        let is_subscripted = self.text.bytes.get(end) == Some(&b'(');
        if is_subscripted {
            end = self.text.closing(end).map_or(end, |closing| closing + 1);
        }
        let is_do = self.sees("DO") && self.text.find_outside(end, b',').is_some();
        self.sees_letter() && self.text.bytes.get(end) == Some(&b'=') && !is_do
    }

    fn end(&mut self) -> Checked<Kind> {
        if !self.is_at_end() {
            return self.at().fail(complaint!(NOTHING_FOLLOW_END));
        }
        Ok(Kind::End)
    }

    fn assign_label(&mut self) -> Checked<Kind> {
        let label = self.reference()?;
        self.expect("TO")?;
        Ok(Kind::AssignLabel(label, self.name()?))
    }

    fn go_to(&mut self) -> Checked<Kind> {
        if self.sees("(") {
            let labels = self.references()?;
            self.accept(",");
            return Ok(Kind::ComputedGoTo(labels, self.expression()?));
        }
        if !self.sees_letter() {
            return Ok(Kind::GoTo(self.reference()?));
        }
        let variable = self.name()?;
        if self.is_at_end() {
            return Ok(Kind::AssignedGoTo(variable, Vec::new()));
        }
        self.accept(",");
        Ok(Kind::AssignedGoTo(variable, self.references()?))
    }

    fn references(&mut self) -> Checked<Vec<Reference>> {
        self.parenthesized(|parser| parser.list(Self::reference))
    }

    fn if_statement(&mut self) -> Checked<Kind> {
        let condition = self.parenthesized(Self::expression)?;
        let at = self.at();
        if self.sees_digit() {
            let labels = self.list(Self::reference)?.try_into();
            let wrong_count = |_| at.error(complaint!(ARITHMETIC_IF_NEEDS));
            return Ok(Kind::ArithmeticIf(condition, labels.map_err(wrong_count)?));
        }
        match self.nested(Self::statement)? {
            Kind::Do(..) | Kind::LogicalIf(..) => at.fail(complaint!(LOGICAL_IF_CANNOT)),
            Kind::Heading(_)
            | Kind::Entry(_)
            | Kind::Declaration(_)
            | Kind::Data(_)
            | Kind::End => at.fail(complaint!(LOGICAL_IF_CAN)),
            kind => Ok(Kind::LogicalIf(condition, Box::new(kind))),
        }
    }

    fn do_statement(&mut self) -> Checked<Kind> {
        if !self.sees_digit() {
            return self.at().fail(complaint!(NO_END_DO));
        }
        let terminal = self.reference()?;
        self.accept(",");
        Ok(Kind::Do(terminal, Box::new(self.control()?)))
    }

    pub fn control(&mut self) -> Checked<Control> {
        let variable = self.name()?;
        self.expect("=")?;
        let first = self.expression()?;
        self.expect(",")?;
        let last = self.expression()?;
        let step = self.accept(",").then(|| self.expression()).transpose()?;
        Ok(Control {
            variable,
            first,
            last,
            step,
        })
    }

    fn call(&mut self) -> Checked<Kind> {
        let name = self.name()?;
        let arguments = self.sees("(").then(|| self.arguments()).transpose()?;
        Ok(Kind::Call(name, arguments.unwrap_or_default()))
    }

    fn return_statement(&mut self) -> Checked<Kind> {
        let choice = (!self.is_at_end()).then(|| self.expression());
        Ok(Kind::Return(choice.transpose()?))
    }

    fn stop_code(&mut self) -> String {
        self.literal().unwrap_or_else(|| self.digits())
    }

    fn program(&mut self) -> Checked<Kind> {
        self.note(self.text.positions[0], Extension::Program);
        self.subprogram(UnitKind::Main, None)
    }
}
