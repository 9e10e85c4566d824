//! The stream statements that set the indexes and the tally, and that move characters.

use simrun_b5500::Syllable;
use simrun_b5500::character::encode;
use simrun_b5500::syllable::CharacterOperator::{self, *};

use super::Body;
use super::statement::Repeat;
use crate::compiler::{Compiler, Parsed};
use crate::scan::Kind;

impl Compiler<'_> {
    /// What follows SI or DI, whose own word and character are `names`.
    pub(super) fn index_statement(
        &mut self,
        body: &mut Body,
        names: [&str; 2],
        operators: [CharacterOperator; 5],
    ) -> Parsed {
        let [index, character] = names;
        let [forward, backward, recall, point_at_cell, take_from_stream] = operators;
        self.stream_arrow()?;
        if self.eat_stream_word(index) {
            let skip = match self.token.kind {
                Kind::Plus => forward,
                Kind::Minus => backward,
                _ => return Err(self.expected(252, "\"+\" or \"-\"")),
            };
            self.advance();
            body.repeat(skip, self.required_repeat()?);
        } else if self.eat_stream_word(character) {
            body.code.op(take_from_stream, 0);
        } else {
            let operator = if self.eat_stream_word("LOC") {
                point_at_cell
            } else {
                recall
            };
            let cell = self
                .eat_stream_cell()
                .ok_or_else(|| self.expected_in_stream(250, "a variable"))?;
            body.code.op(operator, cell);
        }
        Ok(())
    }

    /// `CI ← V` returns to a saved place, and `CI ← CI + V` skips V syllables.
    pub(super) fn control_index_statement(&mut self, body: &mut Body) -> Parsed {
        self.stream_arrow()?;
        let skips = self.eat_stream_word("CI");
        if skips {
            self.expect(Kind::Plus, 252, "\"+\"")?;
        }
        let cell = self
            .eat_stream_cell()
            .ok_or_else(|| self.expected_in_stream(250, "a variable"))?;
        match skips {
            true => body.repeat(Jfw, Repeat::Cell(cell)),
            false => body.code.op(Rca, cell),
        }
        Ok(())
    }

    pub(super) fn tally_statement(&mut self, body: &mut Body) -> Parsed {
        self.stream_arrow()?;
        if self.eat_stream_word("TALLY") {
            self.expect(Kind::Plus, 252, "\"+\"; adding 63 to TALLY takes 1 away")?;
            body.repeat(Inc, self.required_repeat()?);
        } else {
            body.with_operand(Sec, self.required_repeat()?);
        }
        Ok(())
    }

    pub(super) fn skip_bits_statement(&mut self, body: &mut Body) -> Parsed {
        let count = self.repeat_or_once()?;
        let skip = self.eat_one_of(&[("SB", Bss), ("DB", Bsd)]);
        body.repeat(
            skip.ok_or_else(|| self.expected_in_stream(250, "SB or DB"))?,
            count,
        );
        Ok(())
    }

    #[rustfmt::skip]
    const TRANSFERS: [(&'static str, CharacterOperator); 10] = [
        ("CHR", Trs), ("WDS", Trw), ("NUM", Trn), ("ZON", Trz), ("DEC", Ocv), ("OCT", Icv),
        ("ADD", Fad), ("SUB", Fsu), ("SET", Bis), ("RESET", Bir),
    ];

    pub(super) fn destination_statement(&mut self, body: &mut Body) -> Parsed {
        self.stream_arrow()?;
        let count = self.repeat_or_once()?;
        if let Repeat::Literal(length) = count
            && self.eat_stream_word("LIT")
        {
            return self.literal_characters(body, length);
        }
        let transfer = if self.eat(Kind::Fill) {
            Some(Tbn)
        } else {
            self.eat_one_of(&Self::TRANSFERS)
        };
        let wanted =
            "CHR, WDS, NUM, ZON, DEC, OCT, ADD, SUB, SET, RESET, FILL, or LIT after a number";
        body.repeat(
            transfer.ok_or_else(|| self.expected_in_stream(250, wanted))?,
            count,
        );
        Ok(())
    }

    /// The characters follow TRP in the code, two to a syllable, with any odd one out first.
    fn literal_characters(&mut self, body: &mut Body, length: u8) -> Parsed {
        let text = match self.token.kind {
            Kind::String => encode(&self.token.text),
            Kind::Number(word) => word.characters()[8 - usize::from(length.min(8))..].to_vec(),
            _ => return Err(self.expected(255, "a string after LIT")),
        };
        self.advance();
        body.code.op(Trp, length);
        let mut characters = vec![0; usize::from(length % 2)];
        characters.extend(text.iter().cycle().take(length.into()));
        for pair in characters.chunks_exact(2) {
            body.code
                .syllable(Syllable::new(u16::from(pair[0]) << 6 | u16::from(pair[1])));
        }
        Ok(())
    }
}
