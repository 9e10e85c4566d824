//! The grammar of control cards.

use simrun_b5500::io::Unit;

use super::scanner::Token;
use crate::disk::Access;
use crate::files::Kind;
use crate::glossary::card;
use crate::library::{Change, Maintenance, Pattern, TapeCard, Verb};
use crate::name::{FileId, Label, Name};
use crate::sheet::{Destination, Equation, Language, Parameter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Compile(FileId, Language, Destination),
    Execute(FileId),
    /// With the compiler's name in front, a setting is for the compilation.
    Setting {
        compiler: bool,
        setting: Setting,
    },
    Data(Label),
    User(Name),
    Library(Maintenance),
    /// A name for the unlabelled tape on a unit.
    Unit(u8, Label),
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    Parameter(Parameter, u64),
    File(Equation),
}

/// What is wrong with a statement, and at which token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CardError {
    pub token: Token,
    pub message: String,
}

type Parsed<T> = Result<T, CardError>;

const OTHER_COMPILERS: [&str; 6] = ["XALGOL", "COBOL", "COBOL68", "BASIC", "TSPOL", "ESPOL"];
const NOT_PROVIDED: [&str; 6] = [
    card!(COPY),
    card!(SET),
    card!(RESET),
    card!(PACKET),
    card!(PACKEND),
    card!(WAIT),
];
const TAPE_VERBS: [(&str, Verb, &str); 4] = [
    (card!(DUMP), Verb::Dump, "TO"),
    (card!(UNLOAD), Verb::Unload, "TO"),
    (card!(LOAD), Verb::Load, "FROM"),
    (card!(ADD), Verb::Add, "FROM"),
];
const SECURITY_VERBS: [(&str, Access); 4] = [
    (card!(LOCK), Access::Sole),
    (card!(UNLOCK), Access::Unlocked),
    (card!(PUBLIC), Access::Public),
    (card!(FREE), Access::Free),
];
const PARAMETERS: [(&str, Parameter); 7] = [
    (card!(PROCESS), Parameter::ProcessorLimit),
    (card!(IO), Parameter::IoLimit),
    (card!(PRIORITY), Parameter::Priority),
    (card!(COMMON), Parameter::Common),
    (card!(CORE), Parameter::Core),
    (card!(STACK), Parameter::Stack),
    (card!(SAVE), Parameter::SaveDays),
];

/// Parses one statement: the tokens between two semicolons, of which there is at least one.
pub fn parse(tokens: &[Token]) -> Parsed<Statement> {
    let mut parser = Parser { tokens, next: 0 };
    let statement = parser.statement()?;
    match parser.peek() {
        None => Ok(statement),
        Some(extra) => Err(parser.error(format!("`{}` does not belong here", extra.text))),
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.next)
    }

    fn take(&mut self, word: &str) -> bool {
        let found = self.peek().is_some_and(|token| token.is(word));
        self.next += usize::from(found);
        found
    }

    fn take_any(&mut self, words: &[&str]) -> bool {
        words.iter().any(|word| self.take(word))
    }

    /// Steps over the rest, whose words are a comment.
    fn rest(&mut self) -> &'a [Token] {
        &self.tokens[std::mem::replace(&mut self.next, self.tokens.len())..]
    }

    /// An error at the next token, or at the last if there is no next.
    fn error(&self, message: impl Into<String>) -> CardError {
        CardError {
            token: self.tokens[self.next.min(self.tokens.len() - 1)].clone(),
            message: message.into(),
        }
    }

    fn expect(&mut self, word: &str, message: &str) -> Parsed<()> {
        self.take(word)
            .then_some(())
            .ok_or_else(|| self.error(message))
    }

    fn word(&mut self) -> Parsed<&'a str> {
        let token = self.peek().filter(|token| token.is_name());
        let token = token.ok_or_else(|| self.error("a name of letters and digits is missing"))?;
        self.next += 1;
        Ok(&token.text)
    }

    fn name(&mut self) -> Parsed<Name> {
        self.word().map(Name::new)
    }

    fn number(&mut self, most: u64) -> Parsed<u64> {
        let number = self.peek().and_then(|token| token.text.parse().ok());
        let number = number.filter(|&number| number <= most);
        let number =
            number.ok_or_else(|| self.error(format!("expected a whole number up to {most}")))?;
        self.next += 1;
        Ok(number)
    }

    fn two_names(&mut self) -> Parsed<FileId> {
        let prefix = self.name()?;
        self.expect("/", "this name needs two parts, as in PAYROLL/TEST")?;
        let name = self.name()?;
        Ok(FileId { prefix, name })
    }

    /// `[prefix/]name [,reel [,date [,cycle]]]`
    fn label(&mut self) -> Parsed<Label> {
        let mut label = Label::new(FileId::single(self.name()?));
        if self.take("/") {
            label.id.prefix = std::mem::replace(&mut label.id.name, self.name()?);
        }
        for (field, most) in [
            (&mut label.reel, 999),
            (&mut label.date, 99_999),
            (&mut label.cycle, 99),
        ] {
            if self.take(",") {
                *field = self.number(most)? as u32;
            }
        }
        Ok(label)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let first = &self.tokens[0];
        if NOT_PROVIDED.iter().any(|word| first.is(word)) {
            return Err(self.error(format!("the {} card is not provided", first.text)));
        }
        Ok(if self.take_any(&[card!(COMPILE), "C"]) {
            self.compile()?
        } else if self.take_any(&[card!(EXECUTE), "EX", card!(RUN), "R"]) {
            let program = self.two_names()?;
            self.rest();
            Statement::Execute(program)
        } else if self.take_any(&[card!(DATA), card!(LABEL)]) {
            // A compiler's source deck needs no name.
            let label = match self.peek() {
                None => Label::new(FileId::single(Name::new("CARD"))),
                Some(_) => self.label()?,
            };
            self.rest();
            Statement::Data(label)
        } else if self.take(card!(END)) {
            self.rest();
            Statement::End
        } else if self.take(card!(USER)) {
            self.take("=");
            Statement::User(self.name()?)
        } else if self.take(card!(UNIT)) {
            self.unit()?
        } else if let Some(card) = self.tape_card()? {
            Statement::Library(Maintenance::Tape(card))
        } else if let Some(change) = self.change()? {
            Statement::Library(Maintenance::Directory(change))
        } else {
            let compiler = self.language().is_some();
            let setting = self.setting()?;
            Statement::Setting { compiler, setting }
        })
    }

    fn unit(&mut self) -> Parsed<Statement> {
        let Some(Unit::Tape(unit)) = self
            .peek()
            .and_then(|token| Unit::from_mnemonic(&token.text))
        else {
            return Err(self.error("expected a tape unit, as in UNIT MTB = MASTER"));
        };
        self.next += 1;
        self.expect("=", "`=` and a name for the tape are missing")?;
        Ok(Statement::Unit(unit, self.label()?))
    }

    fn tape_card(&mut self) -> Parsed<Option<TapeCard>> {
        let Some(&(_, verb, preposition)) = TAPE_VERBS.iter().find(|(word, ..)| self.take(word))
        else {
            return Ok(None);
        };
        self.expect(
            preposition,
            &format!("{preposition} and the tape's name are missing"),
        )?;
        let tape = self.name()?;
        let patterns = self.list(Self::pattern)?;
        Ok(Some(TapeCard {
            verb,
            tape,
            patterns,
        }))
    }

    fn change(&mut self) -> Parsed<Option<Change>> {
        Ok(Some(if self.take(card!(REMOVE)) {
            Change::Remove(self.list(Self::pattern)?)
        } else if self.take(card!(CHANGE)) {
            Change::Rename(self.list(Self::renaming)?)
        } else if self.take(card!(USE)) {
            let access = Access::Private(self.two_names()?);
            self.expect("ON", "ON and the files to secure are missing")?;
            Change::Secure(access, self.list(Self::pattern)?)
        } else if let Some(&(_, access)) = SECURITY_VERBS.iter().find(|(word, _)| self.take(word)) {
            Change::Secure(access, self.list(Self::pattern)?)
        } else {
            return Ok(None);
        }))
    }

    fn language(&mut self) -> Option<Language> {
        Language::ALL
            .into_iter()
            .find(|language| self.take(language.name()))
    }

    fn compile(&mut self) -> Parsed<Statement> {
        let program = self.two_names()?;
        let language = loop {
            if let Some(language) = self.language() {
                break language;
            }
            let Some(token) = self.peek() else {
                return Err(self.error("no compiler is named: add WITH ALGOL or WITH FORTRAN"));
            };
            if OTHER_COMPILERS.iter().any(|compiler| token.is(compiler)) {
                let compiler = &token.text;
                return Err(self.error(format!(
                    "the {compiler} compiler is not provided; ALGOL and FORTRAN are"
                )));
            }
            self.next += 1;
        };
        let rest = self.rest();
        let says = |word| rest.iter().any(|token| token.is(word));
        let destination = match (says("SYNTAX"), says("LIBRARY")) {
            (true, _) => Destination::Syntax,
            (_, true) => Destination::Library,
            _ => Destination::Go,
        };
        Ok(Statement::Compile(program, language, destination))
    }

    fn setting(&mut self) -> Parsed<Setting> {
        if self.take(card!(FILE)) {
            return self.equation().map(Setting::File);
        }
        let Some(&(_, parameter)) = PARAMETERS.iter().find(|(word, _)| self.take(word)) else {
            return Err(self.error(
                "not a control word; a job has COMPILE or EXECUTE, settings such as FILE, \
                 DATA decks, and END",
            ));
        };
        while !self.take("=") {
            self.word()
                .map_err(|_| self.error("`=` and a number are missing"))?;
        }
        let value = self.number(parameter.most())?;
        self.rest();
        Ok(Setting::Parameter(parameter, value))
    }

    fn equation(&mut self) -> Parsed<Equation> {
        let internal_name = self.word()?.to_owned();
        self.expect("=", "`=` and the file's outside name are missing")?;
        let label = self.label()?;
        let options = self.rest();
        let says = |word| options.iter().any(|token| token.is(word));
        let backup = says("BACK") || says("BACKUP");
        let kind = [
            (says("PUNCH"), Kind::Punch),
            (backup && says("OR") && says("DISK"), Kind::PrinterOrBackup),
            (backup && says("OR"), Kind::PrinterOrAnyBackup),
            (backup && says("DISK"), Kind::Backup),
            (backup && says("TAPE"), Kind::BackupTape),
            (backup, Kind::AnyBackup),
            (says("PRINT"), Kind::Printer),
            (says("PAPER"), Kind::PaperTape),
            (says("REMOTE"), Kind::Remote),
            (says("SPO"), Kind::Console),
            (says("RANDOM"), Kind::RandomDisk),
            (says("UPDATE"), Kind::UpdateDisk),
            (says("DISK") || says("SERIAL"), Kind::SerialDisk),
            (says("NO") || says("UNLABELED"), Kind::UnlabelledTape),
            (says("TAPE") || says("SPECIAL"), Kind::Tape),
        ];
        Ok(Equation {
            internal_name,
            label,
            kind: kind
                .into_iter()
                .find_map(|(said, kind)| said.then_some(kind)),
            forms: says("FORM"),
        })
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn name_or_any(&mut self) -> Parsed<Option<Name>> {
        match self.take("=") {
            true => Ok(None),
            false => self.name().map(Some),
        }
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let prefix = self.name_or_any()?;
        self.expect("/", "this name needs two parts; `=` stands for any")?;
        let name = self.name_or_any()?;
        Ok(Pattern { prefix, name })
    }

    fn renaming(&mut self) -> Parsed<(FileId, FileId)> {
        let old = self.two_names()?;
        self.expect("TO", "TO and the new name are missing")?;
        Ok((old, self.two_names()?))
    }
}

#[cfg(test)]
mod tests {
    use super::super::scanner::scan;
    use super::*;

    fn parsed(card: &str) -> Parsed<Statement> {
        parse(&scan(card, 0).0)
    }

    #[test]
    fn unknown_words_of_a_compile_card_are_a_comment() {
        assert_eq!(
            parsed("? COMPILE \"00180\"/PAYROLLS USING ALGOL TO LIBRARY. SYNTAX"),
            Ok(Statement::Compile(
                FileId::new("00180", "PAYROLL"),
                Language::Algol,
                Destination::Library
            ))
        );
    }

    #[test]
    fn a_label_equation_gives_names_numbers_and_a_kind() {
        let equation = Equation {
            internal_name: "REPORTFILE".into(),
            label: Label {
                reel: 2,
                date: 70123,
                ..Label::new(FileId::new("A", "B"))
            },
            kind: Some(Kind::PrinterOrBackup),
            forms: true,
        };
        assert_eq!(
            parsed("?ALGOL FILE REPORTFILE = A/B,2,70123 PRINT OR BACK UP DISK FORM"),
            Ok(Statement::Setting {
                compiler: true,
                setting: Setting::File(equation)
            })
        );
    }

    #[test]
    fn an_error_names_its_column() {
        let column = |card| parsed(card).unwrap_err().token.column;
        assert_eq!(column("?COMPILE PAYROLL WITH ALGOL"), 18);
        assert_eq!(column("?STACK = MANY"), 10);
        assert_eq!(column("?COMPILE A/B WITH COBOL"), 19);
        assert_eq!(column("? FROB"), 3);
    }
}
