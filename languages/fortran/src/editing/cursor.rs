//! The scan of a format: repeat counts, groups, the scale factor, and starting again.

use std::ops::Range;

use super::Stop;
use super::format::{Element, Field, Format};

/// Elements that may be passed with no item taken.
const MOST_IDLE_STEPS: usize = 100_000;

/// What the record must do next.
pub enum Step {
    Field(Field),
    Text(Range<usize>, Option<char>),
    Skip(usize),
    Tab(usize),
    NewRecord,
    /// The list has ended, and so has all that the format does without it.
    Done,
}

#[derive(Clone, Debug)]
pub struct Cursor {
    pub format: Format,
    pub scale: i32,
    next: usize,
    /// How often the field at `next` has been used.
    used: usize,
    /// The first element of each open group, and the times that it has still to run.
    groups: Vec<(usize, usize)>,
    idle_steps: usize,
}

impl Cursor {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            scale: 0,
            next: 0,
            used: 0,
            groups: Vec::new(),
            idle_steps: 0,
        }
    }

    pub fn step(&mut self, has_item: bool) -> Result<Step, Stop> {
        loop {
            self.idle_steps += 1;
            if self.idle_steps > MOST_IDLE_STEPS {
                return Err(Stop::Endless);
            }
            let Some(element) = self.format.elements.get(self.next).cloned() else {
                return if has_item {
                    self.revert()
                } else {
                    Ok(Step::Done)
                };
            };
            self.next += 1;
            match element {
                Element::Field(..) | Element::Colon if !has_item => return Ok(Step::Done),
                Element::Field(count, field) => return Ok(self.use_field(count, field)),
                Element::Text(range, quote) => return Ok(Step::Text(range, quote)),
                Element::Skip(count) => return Ok(Step::Skip(count)),
                Element::Tab(column) => return Ok(Step::Tab(column)),
                Element::NewRecord => return Ok(Step::NewRecord),
                Element::Scale(scale) => self.scale = scale,
                Element::Open(count) => self.groups.push((self.next, count)),
                Element::Close => self.close_group(),
                Element::Colon => {}
            }
        }
    }

    pub fn next_field_is_double(&self) -> bool {
        let mut ahead = self.clone();
        let mut steps = std::iter::from_fn(|| ahead.step(true).ok());
        let field = steps.find(|step| matches!(step, Step::Field(_)));
        matches!(field, Some(Step::Field(Field { code: 'D', .. })))
    }

    fn use_field(&mut self, count: usize, field: Field) -> Step {
        self.idle_steps = 0;
        self.used = (self.used + 1) % count;
        if self.used > 0 {
            self.next -= 1;
        }
        Step::Field(field)
    }

    fn close_group(&mut self) {
        if let Some((first, times @ 2..)) = self.groups.pop() {
            self.groups.push((first, times - 1));
            self.next = first;
        }
    }

    fn revert(&mut self) -> Result<Step, Stop> {
        self.next = self.format.reversion;
        let is_field = |element: &Element| matches!(element, Element::Field(..));
        if let Some(end) = self.format.reversion_end
            && self.format.elements[self.next..end].iter().any(is_field)
        {
            self.format.elements.truncate(end);
        }
        if !self.format.elements[self.next..].iter().any(is_field) {
            return Err(Stop::NoField);
        }
        Ok(Step::NewRecord)
    }
}
