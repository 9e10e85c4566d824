//! The six relations, and their operators.

use simrun_b5500::Syllable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

impl Relation {
    pub fn syllable(self) -> Syllable {
        match self {
            Relation::Less => Syllable::LSS,
            Relation::LessOrEqual => Syllable::LEQ,
            Relation::Equal => Syllable::EQL,
            Relation::NotEqual => Syllable::NEQ,
            Relation::GreaterOrEqual => Syllable::GEQ,
            Relation::Greater => Syllable::GTR,
        }
    }

    pub fn opposite(self) -> Relation {
        match self {
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::GreaterOrEqual => Relation::Less,
            Relation::Greater => Relation::LessOrEqual,
        }
    }

    pub(crate) fn of_syllable(syllable: Syllable) -> Option<Relation> {
        use Relation::*;
        let all = [Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater];
        all.into_iter()
            .find(|relation| relation.syllable() == syllable)
    }
}
