//! The walk through a format's brackets and repeats, the same for input and output.

use simrun_b5500::Word;
use simrun_b5500::character::glyph;
use simrun_b5500::object::{Count, Editing, Phrase};

use super::{Line, Step};
use crate::number::integer;

/// One use of an editing phrase, with every `*` filled in.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub editing: Editing,
    pub width: usize,
    pub places: usize,
    /// The power of ten that an S phrase has set.
    pub scale: i64,
}

/// What the format calls for next.
pub enum Next {
    /// A phrase that takes the list item, which exists.
    Field(Field, Word),
    /// A D phrase.
    Filler,
    /// A string, and its index in the format.
    Text(usize, Vec<u8>),
    /// The cursor has dealt with it.
    Step(Step),
}

/// An editing phrase in use. `None` marks what the list has yet to supply.
#[derive(Clone, Copy, Debug)]
struct Current {
    repeat: Option<i64>,
    editing: Option<Editing>,
    width: Option<i64>,
    places: Option<i64>,
}

#[derive(Clone, Debug)]
pub struct Cursor {
    format: Vec<Word>,
    index: usize,
    /// The passes left in each open bracket; the outermost has no count.
    groups: Vec<Option<i64>>,
    current: Option<Current>,
    scale: i64,
    /// Whether this pass through the whole format has taken a list item.
    has_taken_item: bool,
}

fn known(count: Count) -> Option<i64> {
    match count {
        Count::Fixed(value) => Some(value.into()),
        Count::FromList => None,
    }
}

/// The phrase that a V takes from the list.
fn lettered(item: Word) -> Option<Editing> {
    use Editing::{A, D, E, F, I, L, O, R, T, U, X};
    let letter = "DTXAIFEUOLR".find(glyph(item.character(7)))?;
    Some([D, T, X, A, I, F, E, U, O, L, R][letter])
}

impl Cursor {
    pub fn new(format: Vec<Word>, index: usize) -> Self {
        Self {
            format,
            index,
            groups: Vec::new(),
            current: None,
            scale: 0,
            has_taken_item: false,
        }
    }

    /// A U phrase without end, which is what free-field editing is.
    pub fn free(width: usize) -> Self {
        let current = Current {
            repeat: Some(i64::MAX),
            editing: Some(Editing::U),
            width: Some(width as i64),
            places: Some(width as i64),
        };
        Self {
            current: Some(current),
            ..Self::new(Vec::new(), 0)
        }
    }

    /// Counts one use of the current phrase, whose field has been edited.
    pub fn field_done(&mut self) {
        if let Some(Current {
            repeat: Some(repeat),
            ..
        }) = &mut self.current
        {
            *repeat -= 1;
        }
    }

    pub fn next(&mut self, line: &mut Line, item: Option<Word>) -> Next {
        let next = match self.current {
            Some(current) => self.use_phrase(current, line, item),
            None => self.next_phrase(item),
        };
        self.has_taken_item |= matches!(next, Next::Field(..) | Next::Step(Step::Used));
        next
    }

    fn use_phrase(&mut self, mut current: Current, line: &mut Line, item: Option<Word>) -> Next {
        let (Some(repeat), Some(editing), Some(width), Some(places)) = (
            current.repeat,
            current.editing,
            current.width,
            current.places,
        ) else {
            let step = item.map_or(Step::Finish, |item| current.supply(item));
            self.current = Some(current);
            return Next::Step(step);
        };
        let whole_word = matches!(editing, Editing::D | Editing::O);
        let width = if whole_word { 8 } else { width };
        if repeat <= 0 || (width == 0 && editing != Editing::U) {
            self.current = None;
            return Next::Step(Step::Continue);
        }
        let (Ok(width), Ok(places)) = (usize::try_from(width), usize::try_from(places)) else {
            return Next::Step(Step::BadFormat);
        };
        let column = match (editing, item) {
            (Editing::D, _) => return Next::Filler,
            (Editing::X, _) => line.column + width,
            (Editing::T, _) => width - 1,
            (_, None) => return Next::Step(Step::Finish),
            (_, Some(item)) => {
                let field = Field {
                    editing,
                    width,
                    places: places.min(63),
                    scale: self.scale,
                };
                return Next::Field(field, item);
            }
        };
        if column > line.characters.len() {
            return Next::Step(Step::Finish);
        }
        line.column = column;
        self.field_done();
        Next::Step(Step::Continue)
    }

    fn next_phrase(&mut self, item: Option<Word>) -> Next {
        let index = self.index;
        let Some(phrase) = self.format.get(index).copied().and_then(Phrase::from_word) else {
            return Next::Step(Step::BadFormat);
        };
        self.index += 1;
        // A count, and the step that getting it took.
        let resolve = |count| match known(count) {
            Some(value) => Some((value, Step::Continue)),
            None => item.map(|item| (integer(item), Step::Used)),
        };
        Next::Step(match phrase {
            Phrase::Text { length, characters } => {
                let all = Word::new(characters).characters();
                return Next::Text(index, all[8 - usize::from(length)..].to_vec());
            }
            Phrase::Edit {
                editing,
                repeat,
                width,
                places,
            } => {
                self.current = Some(Current {
                    repeat: known(repeat),
                    editing: Some(editing).filter(|&editing| editing != Editing::V),
                    width: known(width),
                    places: known(places),
                });
                Step::Continue
            }
            Phrase::Open {
                repeat: Count::Fixed(0),
                ..
            } => {
                self.groups.push(None);
                Step::Continue
            }
            Phrase::Open { repeat, span } => {
                resolve(repeat).map_or(Step::Finish, |(passes, step)| {
                    match passes {
                        ..=0 => self.index += usize::from(span),
                        _ => self.groups.push(Some(passes)),
                    }
                    step
                })
            }
            Phrase::Close { span } => self.close(span.into()),
            Phrase::Slash { implied: true } if item.is_none() => Step::Finish,
            Phrase::Slash { .. } => Step::NextRecord,
            Phrase::Scale { negative, power } => {
                resolve(power).map_or(Step::Finish, |(power, step)| {
                    self.scale = if negative { -power } else { power };
                    step
                })
            }
        })
    }

    fn close(&mut self, span: usize) -> Step {
        let (Some(passes), Some(start)) = (self.groups.pop(), self.index.checked_sub(span)) else {
            return Step::BadFormat;
        };
        // A format that takes nothing from its list would be gone through for ever.
        if self.groups.is_empty() && !std::mem::take(&mut self.has_taken_item) {
            return Step::BadFormat;
        }
        if passes != Some(1) {
            self.groups.push(passes.map(|passes| passes - 1));
            self.index = start;
        }
        Step::Continue
    }
}

impl Current {
    /// Fills the first gap, in the order in which a phrase takes list items.
    fn supply(&mut self, item: Word) -> Step {
        if self.repeat.is_some() && self.editing.is_none() {
            self.editing = lettered(item);
            return self.editing.map_or(Step::BadFormat, |_| Step::Used);
        }
        let gaps = [&mut self.repeat, &mut self.width, &mut self.places];
        if let Some(gap) = gaps.into_iter().find(|gap| gap.is_none()) {
            *gap = Some(integer(item));
        }
        Step::Used
    }
}
