//! Declaring arrays (Handbook, "Method for Declaring Array Space").
//!
//! An array of several dimensions is a row of descriptors, which stays in core, for each but the last.

use std::collections::BTreeMap;

use simrun_b5500::Word;

use super::{Declared, Run};
use crate::glossary::abort;
use crate::job::{Failure, Served};
use crate::saved::saved_fields;
use crate::storage::Home;

const LONGEST_ROW: i64 = 1023;
/// More than the 128 words that a call can stack.
const MOST_ARGUMENTS: i64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Dimension {
    lower: i64,
    size: u16,
}

#[derive(Clone, Debug, Default)]
pub struct OwnArray {
    dimensions: Vec<Dimension>,
    /// While it is being declared again: the old rows, by all their subscripts but the last.
    carried: Option<Rows>,
}

saved_fields!(Dimension { lower, size });
saved_fields!(OwnArray { dimensions; ..OwnArray::default() });

#[derive(Clone, Debug, Default)]
struct Rows {
    lower: i64,
    words: BTreeMap<Vec<i64>, Vec<Word>>,
}

impl Rows {
    /// A new row's first values: those of the old row that lie within its bounds.
    fn home(&self, subscripts: &[i64], Dimension { lower, size }: Dimension) -> Home {
        self.words.get(subscripts).map_or(Home::Nowhere, |old| {
            let element = |index| {
                usize::try_from(lower + index - self.lower)
                    .ok()
                    .and_then(|index| old.get(index))
            };
            Home::Image(
                (0..size.into())
                    .map(|index| element(index).copied().unwrap_or_default())
                    .collect(),
            )
        })
    }
}

impl Run<'_> {
    /// The cells and dimensions of a declaration that stacks `words` words for each dimension.
    fn array_arguments(&self, words: u16) -> Served<(Vec<u16>, Vec<Dimension>)> {
        let [count, rank] =
            [2, 3].map(|place| self.integer_argument(place).clamp(1, MOST_ARGUMENTS) as u16);
        let dimension =
            |index: u16| {
                let place = 4 + (rank - 1 - index) * words;
                let lower = if words == 2 {
                    self.integer_argument(place + 1)
                } else {
                    0
                };
                match self.integer_argument(place) {
                size @ 1..=LONGEST_ROW => Ok(Dimension { lower, size: size as u16 }),
                size => Err(Failure::new(
                    abort!(DEC_ERR_ARRAY_DIMENSION, size),
                    format!(
                        "an array is declared with {size} elements in one dimension, and each must \
                         have 1 to {LONGEST_ROW}; a larger array needs two dimensions"
                    ),
                ).into()),
            }
            };
        let dimensions = (0..rank).map(dimension).collect::<Served<_>>()?;
        let cell = |index| self.cell_address(self.argument(3 + rank * words + count - index));
        Ok(((0..count).map(cell).collect(), dimensions))
    }

    pub(super) fn declare_arrays(&mut self, save: bool) -> Served {
        let (cells, dimensions) = self.array_arguments(1)?;
        for cell in cells {
            self.note(cell, Declared::Array);
            self.build(cell, &dimensions, save, &mut Vec::new(), &Rows::default())?;
        }
        Ok(())
    }

    pub(super) fn declare_own_arrays(&mut self, save: bool) -> Served {
        let (cells, dimensions) = self.array_arguments(2)?;
        for cell in cells {
            let old = self.process.own_arrays.remove(&cell).unwrap_or_default();
            let mut carried = old.carried;
            if old.dimensions != dimensions && carried.is_none() {
                let mut rows = Rows::default();
                self.collect(cell, &old.dimensions, &mut Vec::new(), &mut rows);
                carried = Some(rows);
            }
            let built = carried.as_ref().map_or(Ok(()), |rows| {
                self.build(cell, &dimensions, save, &mut Vec::new(), rows)
            });
            let array = OwnArray {
                dimensions: dimensions.clone(),
                carried: carried.filter(|_| built.is_err()),
            };
            self.process.own_arrays.insert(cell, array);
            built?;
        }
        Ok(())
    }

    fn build(
        &mut self,
        mother: u16,
        dimensions: &[Dimension],
        save: bool,
        subscripts: &mut Vec<i64>,
        old: &Rows,
    ) -> Served {
        match *dimensions {
            [] => {}
            [last] => self
                .task
                .declare_row(mother, last.size, save, old.home(subscripts, last)),
            [first, ref rest @ ..] => {
                self.task
                    .declare_row(mother, first.size, true, Home::Nowhere);
                let descriptors = self.task.make_row_present(mother)?.c_field();
                for index in 0..first.size {
                    subscripts.push(first.lower + i64::from(index));
                    self.build(descriptors + index, rest, save, subscripts, old)?;
                    subscripts.pop();
                }
            }
        }
        Ok(())
    }

    fn collect(
        &self,
        mother: u16,
        dimensions: &[Dimension],
        subscripts: &mut Vec<i64>,
        rows: &mut Rows,
    ) {
        match *dimensions {
            [] => {}
            [last] => {
                rows.lower = last.lower;
                rows.words.extend(
                    self.task
                        .row_contents(mother)
                        .map(|words| (subscripts.clone(), words)),
                );
            }
            [first, ref rest @ ..] => {
                for index in 0..first.size {
                    subscripts.push(first.lower + i64::from(index));
                    self.collect(
                        self.memory()[mother].c_field() + index,
                        rest,
                        subscripts,
                        rows,
                    );
                    subscripts.pop();
                }
            }
        }
    }
}
