//! Reads a program up to its END card, with duplicated cards and macros expanded.

use simrun_language::assembler::macros::{Budget, Pending};
use simrun_language::assembler::{Field, Place, Problem, Statement};
use simrun_language::{MOST_SOURCE_CARDS, source_too_long};
use simrun_peripherals::Card;

use crate::glossary::{complaint, operation};
use crate::smac::Smac;
use crate::source::{self, Line};
use crate::{Options, Result};

const DEEPEST_NESTING: usize = 50;

pub struct Program {
    pub lines: Vec<Line>,
    pub cards_used: usize,
}

struct Reader<'a> {
    cards: &'a [Card],
    program: Program,
    /// Lines that wait to be read before the next card.
    pending: Pending<Line>,
    budget: Budget,
    smac: Option<Smac>,
    numbers_cards: bool,
    /// The line in hand is the card last read, and not one that was waiting.
    is_at_card: bool,
}

pub fn read(cards: &[Card], options: Options) -> Program {
    let mut reader = Reader {
        cards: &cards[..cards.len().min(MOST_SOURCE_CARDS)],
        program: Program {
            lines: Vec::new(),
            cards_used: 0,
        },
        pending: Pending::new(DEEPEST_NESTING),
        budget: Budget::default(),
        smac: options.macros.then(Smac::default),
        numbers_cards: options.sequence,
        is_at_card: true,
    };
    while let Some(mut line) = reader.next_line() {
        if let Err(problem) = reader.expand(&mut line) {
            line.problems.push(problem);
            reader.pending.clear();
        }
        let ends = |statement: &Statement| {
            statement.operation.is(operation!(END)) || statement.operation.is(operation!(FEND))
        };
        let is_last = line.statements.iter().any(ends);
        reader.program.lines.push(line);
        if is_last {
            return reader.program;
        }
    }
    if let Some(problem) = source_too_long(cards) {
        return reader.ending_in(problem);
    }
    reader.without_end()
}

impl Reader<'_> {
    fn next_line(&mut self) -> Option<Line> {
        let waiting = self.pending.take();
        self.is_at_card = waiting.is_none();
        waiting.or_else(|| self.next_block())
    }

    fn next_block(&mut self) -> Option<Line> {
        let first = self.program.cards_used;
        let mut line = (first < self.cards.len()).then(|| source::block(self.cards, first))?;
        if self.numbers_cards {
            line.number_cards(first + 1);
        }
        self.program.cards_used += line.text.len();
        Some(line)
    }

    /// Leaves on the line the statements before the first that generates others. Those after
    /// it wait behind what it generates.
    fn expand(&mut self, line: &mut Line) -> Result<()> {
        let mut statements = std::mem::take(&mut line.statements).into_iter();
        while let Some(statement) = statements.next() {
            let mut generated = match self.generate(&statement) {
                Ok(None) => {
                    line.statements.push(statement);
                    continue;
                }
                Ok(Some(generated)) if generated.is_empty() => continue,
                Ok(Some(generated)) => generated,
                Err(problem) => {
                    line.problems.push(problem);
                    continue;
                }
            };
            generated.extend(statements.map(generated_line));
            return self.pending.push(generated, statement.operation.place());
        }
        Ok(())
    }

    /// `None` for a statement that goes to the assembler as it is.
    fn generate(&mut self, statement: &Statement) -> Result<Option<Vec<Line>>> {
        if let Some(smac) = &mut self.smac
            && let Some(statements) = smac.expand(statement, &mut self.budget)?
        {
            return Ok(Some(statements.into_iter().map(generated_line).collect()));
        }
        if statement.operation.is(operation!(DUPLI)) || statement.operation.is(operation!(REPEAT)) {
            return self.duplicate(statement).map(Some);
        }
        Ok(None)
    }

    /// The next cards as they are, and then their copies, which have no names.
    fn duplicate(&mut self, statement: &Statement) -> Result<Vec<Line>> {
        if !self.is_at_card {
            return Err(statement.operation.problem(complaint!(DUPLI_CANNOT_STAND)));
        }
        let number = |field: &Field| {
            field
                .text()
                .parse::<usize>()
                .ok()
                .filter(|&number| number > 0)
        };
        let numbers: Vec<_> = statement.variable.subfields().iter().map(number).collect();
        let [Some(cards), Some(times)] = numbers[..] else {
            return Err(statement.variable.problem(complaint!(DUPLI_TAKES_TWO)));
        };
        self.budget.check(statement.operation.place())?;
        let (start, mut lines) = (self.program.cards_used, Vec::new());
        while self.program.cards_used - start < cards
            && let Some(line) = self.next_block()
        {
            lines.push(line);
        }
        let originals = lines.iter().flat_map(|line| &line.statements);
        let nameless = originals.map(|original| Statement {
            name: original.name.slice(0..0),
            ..original.clone()
        });
        let copies: Vec<Statement> = nameless.collect();
        for copy in copies
            .iter()
            .cycle()
            .take(copies.len().saturating_mul(times - 1))
        {
            if let Err(problem) = self.budget.spend_on(copy, statement.operation.place()) {
                self.program.cards_used = start;
                return Err(problem);
            }
            lines.push(generated_line(copy.clone()));
        }
        Ok(lines)
    }

    fn without_end(self) -> Program {
        let last = Place {
            card: self.cards.len().saturating_sub(1),
            column: 1,
        };
        let open_definition = self.smac.as_ref().and_then(Smac::unfinished);
        let problem = open_definition.unwrap_or_else(|| last.problem(complaint!(PROGRAM_NO_END)));
        self.ending_in(problem)
    }

    fn ending_in(mut self, problem: Problem) -> Program {
        self.program.lines.push(Line {
            problems: vec![problem],
            ..Line::default()
        });
        self.program
    }
}

fn generated_line(statement: Statement) -> Line {
    Line {
        text: vec![source::card_text(&statement)],
        statements: vec![statement],
        ..Line::default()
    }
}
