//! Values as the words of a break file. Stored break files depend on the order of the fields.

use std::collections::BTreeMap;

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};

use crate::name::{FileId, Label, Name};

pub type Words<'a> = std::slice::Iter<'a, Word>;

pub trait Saved: Sized {
    fn save(&self, words: &mut Vec<Word>);

    /// `None` if the words run out or make no sense.
    fn restore(words: &mut Words) -> Option<Self>;
}

/// Saves the named fields of a struct in turn. Any others come back as the expression after `..`.
macro_rules! saved_fields {
    ($type:ty { $($field:ident),* $(; ..$rest:expr)? }) => {
        impl $crate::saved::Saved for $type {
            fn save(&self, words: &mut Vec<simrun_b5500::Word>) {
                $($crate::saved::Saved::save(&self.$field, words);)*
            }

            fn restore(words: &mut $crate::saved::Words) -> Option<Self> {
                Some(Self { $($field: $crate::saved::Saved::restore(words)?,)* $(..$rest)? })
            }
        }
    };
}

/// Saves a type as a simpler one, given the conversions there and back.
macro_rules! saved_as {
    ($type:ty, $simpler:ty, $there:expr, $back:expr) => {
        impl $crate::saved::Saved for $type {
            fn save(&self, words: &mut Vec<simrun_b5500::Word>) {
                let there: fn(&Self) -> $simpler = $there;
                $crate::saved::Saved::save(&there(self), words);
            }

            fn restore(words: &mut $crate::saved::Words) -> Option<Self> {
                let back: fn($simpler) -> Option<Self> = $back;
                back($crate::saved::Saved::restore(words)?)
            }
        }
    };
}

pub(crate) use {saved_as, saved_fields};

impl Saved for Word {
    fn save(&self, words: &mut Vec<Word>) {
        words.push(*self);
    }

    fn restore(words: &mut Words) -> Option<Self> {
        words.next().copied()
    }
}

impl<A: Saved, B: Saved> Saved for (A, B) {
    fn save(&self, words: &mut Vec<Word>) {
        self.0.save(words);
        self.1.save(words);
    }

    fn restore(words: &mut Words) -> Option<Self> {
        Some((A::restore(words)?, B::restore(words)?))
    }
}

impl<T: Saved> Saved for Vec<T> {
    fn save(&self, words: &mut Vec<Word>) {
        self.len().save(words);
        self.iter().for_each(|item| item.save(words));
    }

    fn restore(words: &mut Words) -> Option<Self> {
        (0..usize::restore(words)?)
            .map(|_| T::restore(words))
            .collect()
    }
}

impl<T: Saved> Saved for Option<T> {
    fn save(&self, words: &mut Vec<Word>) {
        self.is_some().save(words);
        self.iter().for_each(|item| item.save(words));
    }

    fn restore(words: &mut Words) -> Option<Self> {
        match bool::restore(words)? {
            true => T::restore(words).map(Some),
            false => Some(None),
        }
    }
}

impl<T: Saved + Clone> Saved for BTreeMap<u16, T> {
    fn save(&self, words: &mut Vec<Word>) {
        Vec::from_iter(self.clone()).save(words);
    }

    fn restore(words: &mut Words) -> Option<Self> {
        Vec::restore(words).map(Self::from_iter)
    }
}

saved_as!(i64, Word, |&value| Word::from_integer(value), |word| Some(
    word.signed_mantissa()
));
saved_as!(u64, Word, |&value| Word::new(value), |word| Some(
    word.bits()
));
saved_as!(usize, u64, |&value| value as u64, |value| value
    .try_into()
    .ok());
saved_as!(u32, u64, |&value| value.into(), |value| value
    .try_into()
    .ok());
saved_as!(u16, u64, |&value| value.into(), |value| value
    .try_into()
    .ok());
saved_as!(u8, u64, |&value| value.into(), |value| value
    .try_into()
    .ok());
saved_as!(bool, u64, |&value| value.into(), |value| Some(value != 0));
saved_as!(String, Vec<u8>, |text| encode(text), |codes| {
    codes.iter().all(|&code| code < 64).then(|| decode(&codes))
});
saved_as!(Name, Word, |name| name.to_word(), |word| Some(
    Self::from_word(word)
));
saved_fields!(FileId { prefix, name });
saved_fields!(Label {
    id,
    reel,
    date,
    cycle
});
