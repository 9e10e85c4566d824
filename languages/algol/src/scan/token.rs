//! The symbols of the language.

pub use simrun_language::Relation;
use std::fmt;
use std::rc::Rc;

use simrun_b5500::Word;

use super::Position;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// As it was punched; a string without its quotes.
    pub text: Rc<str>,
    pub at: Position,
}

/// The token as an error message names it.
impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_word = self.text.starts_with(|c: char| c.is_ascii_alphanumeric());
        match self.kind {
            Kind::EndOfDeck => write!(f, "the end of the deck"),
            Kind::String => write!(f, "the string \"{}\"", self.text),
            _ if is_word => write!(f, "{}", self.text),
            _ => write!(f, "\"{}\"", self.text),
        }
    }
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    Number(Word),
    String,
    Relation(Relation),
    /// A character that means nothing outside a string.
    Stray,
    EndOfDeck,

    Ampersand, Assign, Colon, Comma, LeftBracket, LeftParenthesis, Minus, Period, Plus,
    RightBracket, RightParenthesis, Semicolon, Slash, Star, Times,

    Alpha, And, Array, Begin, Boolean, Close, Comment, Define, Div, Do, Double, Dump, Else, End,
    Eqv, False, File, Fill, For, Format, Forward, Go, If, Imp, In, Integer, Label, List, Lock, Mod,
    Monitor, Not, Or, Out, Own, Procedure, Read, Real, Release, Rewind, Save, Space, Step, Stream,
    Switch, Then, To, True, Until, Value, While, With, Write,
}

impl Kind {
    pub const EQUAL: Kind = Kind::Relation(Relation::Equal);

    /// The reserved word that `word` is, or else `Identifier`.
    #[rustfmt::skip]
    pub fn of_word(word: &str) -> Kind {
        use Kind::*;
        match word {
            "ALPHA" => Alpha, "AND" => And, "ARRAY" => Array, "BEGIN" => Begin,
            "BOOLEAN" => Boolean, "CLOSE" => Close, "COMMENT" => Comment, "DEFINE" => Define,
            "DIV" => Div, "DO" => Do, "DOUBLE" => Double, "DUMP" => Dump, "ELSE" => Else,
            "END" => End, "EQV" => Eqv, "FALSE" => False, "FILE" => File, "FILL" => Fill,
            "FOR" => For, "FORMAT" => Format, "FORWARD" => Forward, "GO" => Go, "IF" => If,
            "IMP" => Imp, "IN" => In, "INTEGER" => Integer, "LABEL" => Label, "LIST" => List,
            "LOCK" => Lock, "MOD" => Mod, "MONITOR" => Monitor, "NOT" => Not, "OR" => Or,
            "OUT" => Out, "OWN" => Own, "PROCEDURE" => Procedure, "READ" => Read, "REAL" => Real,
            "RELEASE" => Release, "REWIND" => Rewind, "SAVE" => Save, "SPACE" => Space,
            "STEP" => Step, "STREAM" => Stream, "SWITCH" => Switch, "THEN" => Then, "TO" => To,
            "TRUE" => True, "UNTIL" => Until, "VALUE" => Value, "WHILE" => While, "WITH" => With,
            "WRITE" => Write,
            _ => Identifier,
        }
    }

    /// The character that `word` spells for a keyboard that lacks it. A program may declare these
    /// words for its own use.
    pub fn of_spelling(word: &str) -> Option<Kind> {
        let character = match word {
            "LSS" => '<',
            "LEQ" => '≤',
            "EQL" => '=',
            "NEQ" => '≠',
            "GEQ" => '≥',
            "GTR" => '>',
            "TIMES" => '×',
            "LB" => '[',
            "RB" => ']',
            _ => return None,
        };
        Some(Kind::of_character(character))
    }

    pub fn of_character(character: char) -> Kind {
        match character {
            '&' => Kind::Ampersand,
            '←' => Kind::Assign,
            ':' => Kind::Colon,
            ',' => Kind::Comma,
            '[' => Kind::LeftBracket,
            '(' => Kind::LeftParenthesis,
            '-' => Kind::Minus,
            '.' => Kind::Period,
            '+' => Kind::Plus,
            ']' => Kind::RightBracket,
            ')' => Kind::RightParenthesis,
            ';' => Kind::Semicolon,
            '/' => Kind::Slash,
            '*' => Kind::Star,
            '×' => Kind::Times,
            '<' => Kind::Relation(Relation::Less),
            '≤' => Kind::Relation(Relation::LessOrEqual),
            '=' => Kind::Relation(Relation::Equal),
            '≠' => Kind::Relation(Relation::NotEqual),
            '≥' => Kind::Relation(Relation::GreaterOrEqual),
            '>' => Kind::Relation(Relation::Greater),
            _ => Kind::Stray,
        }
    }

    #[rustfmt::skip]
    pub fn is_declarator(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Alpha | Array | Boolean | Define | Dump | File | Format | In | Integer | Label | List
                | Monitor | Out | Own | Procedure | Real | Save | Stream | Switch
        )
    }

    /// Whether this can follow a whole statement.
    pub fn ends_statement(self) -> bool {
        use Kind::*;
        matches!(self, Semicolon | End | Else | Until | EndOfDeck)
    }
}
