//! Cards to statements: comments, statement numbers, continuation and the two margins.

use crate::diagnostic::{Diagnostic, Position, Report};
use crate::glossary::complaint;

const LABEL_COLUMNS: usize = 5;
const CONTINUATION_COLUMN: usize = 6;
const LAST_COLUMN: usize = 72;
const CARD_COLUMNS: usize = 80;
const MOST_CARDS: usize = 100;

/// One statement as it was punched.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub label: Option<(u32, Position)>,
    /// Columns 7 to 72 of each card.
    pub text: Vec<(char, Position)>,
    /// It has been reported, and its text is only a guess.
    pub is_faulty: bool,
    /// Where the text seems to go on into the identification field.
    pub overrun: Option<Position>,
    /// Columns 73 to 80 of the last card, unless they hold a sequence number.
    identification: Vec<(char, Position)>,
    cards: usize,
}

impl Source {
    /// A slip at the margin explains an error better than the parser can.
    pub fn explain(&self, error: Diagnostic, parses: impl Fn(&Source) -> bool) -> Diagnostic {
        let overrun = self.overrun.or_else(|| self.completed_at(parses));
        overrun.map_or(error, |at| at.error(complaint!(TOO_LATE)))
    }

    /// Where text begins that looks like a deck name, if it makes a faulty statement whole.
    fn completed_at(&self, parses: impl Fn(&Source) -> bool) -> Option<Position> {
        let mut whole = self.clone();
        whole.text.extend(&self.identification);
        let &(_, at) = self.identification.first()?;
        parses(&whole).then_some(at)
    }

    fn append(&mut self, card: &Card, first_column: usize) {
        let columns = first_column..=LAST_COLUMN;
        self.text
            .extend(columns.map(|column| (card.column(column), card.at(column))));
        self.cards += 1;
        self.identification = (LAST_COLUMN + 1..=CARD_COLUMNS)
            .filter(|_| !card.is_numbered())
            .map(|column| (card.column(column), card.at(column)))
            .collect();
        if card.runs_over() {
            self.overrun.get_or_insert(card.at(LAST_COLUMN + 1));
        }
    }
}

struct Card {
    index: usize,
    columns: [char; CARD_COLUMNS],
}

impl Card {
    fn new(index: usize, text: &str) -> Self {
        let mut characters = text.chars();
        let columns = std::array::from_fn(|_| characters.next().unwrap_or(' '));
        Self { index, columns }
    }

    fn column(&self, column: usize) -> char {
        self.columns[column - 1]
    }

    fn at(&self, column: usize) -> Position {
        let card = self.index;
        Position { card, column }
    }

    fn is_comment(&self) -> bool {
        let is_blank = self.columns[..LAST_COLUMN].iter().all(|&c| c == ' ');
        is_blank || matches!(self.column(1), 'C' | '*' | '!')
    }

    fn is_marked(&self) -> bool {
        !matches!(self.column(CONTINUATION_COLUMN), ' ' | '0')
    }

    /// The column of text that stands where only a statement number may.
    fn stray_text(&self) -> Option<usize> {
        let is_text = |&column: &usize| !matches!(self.column(column), ' ' | '0'..='9');
        let is_labelled = self.label().is_some() && self.is_marked();
        let marked = is_labelled.then_some(CONTINUATION_COLUMN);
        (1..=LABEL_COLUMNS).find(is_text).or(marked)
    }

    fn label(&self) -> Option<(u32, Position)> {
        let field = &self.columns[..LABEL_COLUMNS];
        let first = field.iter().position(|&c| c != ' ')?;
        let digits = field.iter().filter(|&&c| c != ' ');
        let digits: String = digits.take_while(|c| c.is_ascii_digit()).collect();
        Some((digits.parse().ok()?, self.at(first + 1)))
    }

    fn is_numbered(&self) -> bool {
        self.column(CARD_COLUMNS).is_ascii_digit()
    }

    /// Tells statement text in columns 73 to 80 from a deck name or a sequence number.
    fn runs_over(&self) -> bool {
        let field = &self.columns[LAST_COLUMN..];
        let has_any = |marks: &str| field.iter().any(|&c| marks.contains(c));
        let is_joined = self.column(LAST_COLUMN) != ' ' && field[0] != ' ';
        has_any("(),=+'\"") || !self.is_numbered() && (is_joined || has_any("-*/."))
    }

    /// A comment that is letter for letter a statement beginning with C.
    fn is_lost_statement(&self) -> bool {
        let text: String = self.columns[..LAST_COLUMN].iter().collect();
        let text = text.trim_end();
        let is_call = text.starts_with("CALL ") && (text.ends_with(')') || text == "CALL EXIT");
        is_call || text == "CONTINUE" || text.starts_with("COMMON /")
    }
}

/// `parses` says whether a text is a whole statement.
pub fn statements(
    cards: &[impl AsRef<str>],
    parses: impl Fn(&Source) -> bool,
    report: &mut Report,
) -> Vec<Source> {
    let mut statements: Vec<Source> = Vec::new();
    for (index, text) in cards.iter().enumerate() {
        let card = Card::new(index, text.as_ref());
        if card.is_comment() {
            if card.is_lost_statement() {
                let message = complaint!(C_COLUMN_1, complaint!(TOO_EARLY));
                report.warn_of_margin(card.at(1), message);
            }
        } else if let Some(column) = card.stray_text() {
            statements.push(misplaced(&card, column, report));
        } else if !card.is_marked() {
            statements.push(initial(&card, CONTINUATION_COLUMN + 1));
        } else if let Some(statement) = statements.last_mut()
            && is_continuation(statement, &card, &parses)
        {
            continue_statement(statement, &card, report);
        } else {
            statements.push(misplaced(&card, CONTINUATION_COLUMN, report));
        }
    }
    statements
}

fn initial(card: &Card, first_column: usize) -> Source {
    let mut statement = Source {
        label: card.label(),
        ..Source::default()
    };
    statement.append(card, first_column);
    statement
}

/// The statement is still read, so that what depends on it draws no further message.
fn misplaced(card: &Card, column: usize, report: &mut Report) -> Source {
    report.error(card.at(column), complaint!(TOO_EARLY));
    Source {
        is_faulty: true,
        ..initial(card, column)
    }
}

/// A letter in column 6 is no continuation mark if it begins a statement, and the one before is whole.
fn is_continuation(statement: &Source, card: &Card, parses: impl Fn(&Source) -> bool) -> bool {
    let is_letter = card.column(CONTINUATION_COLUMN).is_ascii_alphabetic();
    !(is_letter
        && parses(&initial(card, CONTINUATION_COLUMN))
        && (statement.is_faulty || parses(statement)))
}

fn continue_statement(statement: &mut Source, card: &Card, report: &mut Report) {
    let at = card.at(CONTINUATION_COLUMN);
    if statement.cards >= MOST_CARDS {
        if !statement.is_faulty {
            report.error(at, complaint!(STATEMENT_TAKE_CARDS, MOST_CARDS));
        }
        statement.is_faulty = true;
        return;
    }
    statement.append(card, CONTINUATION_COLUMN + 1);
}
