//! The loader's input, divided into object decks and control cards.

use simrun_ge635::character::{self, CARD_CODE};
use simrun_language::assembler::{Field, Place, Statement};
use simrun_peripherals::Card;

use super::Outcome;
use crate::glossary::{card, complaint};
use crate::object::{self, ObjectDeck};

const LAST_COLUMN: usize = 72;

pub enum Input {
    /// With the place of its `$ OBJECT` card.
    Deck(ObjectDeck, Place),
    Control(Control),
}

pub struct Control {
    pub name: Field,
    /// Those of its `$ ETC` cards too.
    pub operands: Vec<Field>,
}

struct Inputs<'a> {
    cards: &'a [Card],
    next: usize,
}

pub fn inputs(cards: &[Card]) -> impl Iterator<Item = Outcome<Input>> {
    Inputs { cards, next: 0 }
}

/// The parts between commas, but for commas between slashes or in parentheses. A slash that no
/// other closes, as in `SAVE/NAME`, protects nothing.
fn operands(name: &Field, variable: &Field) -> Vec<Field> {
    let through_slashes = |rest: &Field| {
        let (head, inside) = rest.split_once('/').filter(|_| name.is(card!(EQUATE)))?;
        let (_, after) = inside
            .split_once('/')
            .filter(|_| head.split_once(',').is_none())?;
        Some(rest.len() - after.len())
    };
    let mut fields = variable.subfields_around(|rest| through_slashes(rest).unwrap_or(0));
    fields.pop_if(|last| last.is_empty());
    fields
}

impl Inputs<'_> {
    fn place(&self) -> Place {
        Place {
            card: self.next,
            column: 1,
        }
    }

    /// The next card, if it is a control card, without its remarks.
    fn statement(&self) -> Option<Statement> {
        let card = self
            .cards
            .get(self.next)
            .filter(|card| !character::is_binary(card))?;
        let text = Field::punched(&CARD_CODE.text(card), self.place()).slice(0..LAST_COLUMN);
        let statement = Statement::from_card(&text);
        let (variable, _) = statement.variable.span(|glyph| glyph != ' ');
        statement.name.is("$").then_some(Statement {
            variable,
            ..statement
        })
    }

    fn control(&mut self, statement: Statement) -> Control {
        let mut parts = vec![statement.variable];
        while let Some(more) = self.statement().filter(|more| more.operation.is("ETC")) {
            parts.push(more.variable);
            self.next += 1;
        }
        let variable = Field::join(&parts, parts[0].place());
        Control {
            operands: operands(&statement.operation, &variable),
            name: statement.operation,
        }
    }

    fn skip_to_control_card(&mut self) {
        while self.next < self.cards.len() && self.statement().is_none() {
            self.next += 1;
        }
    }

    fn deck(&mut self, place: Place) -> Outcome<Input> {
        self.skip_to_control_card();
        let binary = &self.cards[place.card + 1..self.next];
        let end = self.statement().filter(|end| end.operation.is("DKEND"));
        let end = end.ok_or_else(|| place.problem(complaint!(OBJECT_DECK_NO)))?;
        self.next += 1;
        if let Some(option) = end
            .variable
            .subfields()
            .iter()
            .find(|option| option.is(".ALODR"))
        {
            return Err(option.problem(complaint!(ALODR_DECKS_PASS)));
        }
        match object::read(&self.cards[place.card], binary) {
            Ok(deck) => Ok(Input::Deck(deck, place)),
            Err(error) => Err(Place {
                card: place.card + error.card,
                column: error.column,
            }
            .problem(error.message)),
        }
    }
}

impl Iterator for Inputs<'_> {
    type Item = Outcome<Input>;

    fn next(&mut self) -> Option<Self::Item> {
        self.cards.get(self.next)?;
        let place = self.place();
        let Some(statement) = self.statement() else {
            self.skip_to_control_card();
            return Some(Err(place.problem(complaint!(CARD_LIES_OUTSIDE))));
        };
        self.next += 1;
        Some(if statement.operation.is("OBJECT") {
            self.deck(place)
        } else {
            Ok(Input::Control(self.control(statement)))
        })
    }
}
