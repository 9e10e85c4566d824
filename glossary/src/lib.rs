//! Tables of what a system says and understands, each row with its meaning.
//!
//! A system takes its wording from its tables, and `simrun explain` reads the same tables, so the
//! two cannot drift apart.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Typed on the console, or printed by the supervisor.
    Message,
    /// Why a job was ended or refused.
    Abort,
    /// From a compiler, an assembler or a loader.
    SourceError,
    /// What the operator can type.
    Verb,
    ControlCard,
    /// A program's request to the supervisor.
    Call,
    Instruction,
    PseudoOperation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub kind: Kind,
    /// A word, or the format string of a line: `{}` stands for a name or a number.
    pub form: Cow<'static, str>,
    /// A sentence or two, with what to do about it.
    pub meaning: Cow<'static, str>,
}

impl Entry {
    pub fn new(
        kind: Kind,
        form: impl Into<Cow<'static, str>>,
        meaning: impl Into<Cow<'static, str>>,
    ) -> Self {
        Self {
            kind,
            form: form.into(),
            meaning: meaning.into(),
        }
    }

    /// From a phrase as a manual's index has it, such as "integer divide".
    pub fn titled(kind: Kind, form: impl Into<Cow<'static, str>>, phrase: &str) -> Self {
        let mut letters = phrase.chars();
        let capital = letters.next().unwrap_or_default().to_ascii_uppercase();
        Self::new(kind, form, format!("{capital}{}.", letters.as_str()))
    }
}

/// Declares a table: a constant list of [`Entry`], and a macro that gives each row's wording.
///
/// Rows that are parted by commas share a meaning. The wording is a literal, so it can be a
/// pattern in a `match`, and the compiler checks the arguments that fill it.
///
/// ```
/// simrun_glossary::table! {
///     MESSAGES, message;
///     Message {
///         IDLE "IDLE" => "There is nothing to do.";
///         BEGUN "{} BOJ", ENDED "{} EOJ" => "The job has begun or ended.";
///     }
/// }
/// assert_eq!(message!(IDLE), "IDLE");
/// assert_eq!(message!(ENDED, "A/B"), "A/B EOJ");
/// assert_eq!(MESSAGES[1].form, "{} BOJ");
/// ```
#[macro_export]
macro_rules! table {
    ($list:ident, $wording:ident; $($rows:tt)*) => {
        $crate::table! { @with ($) $list, $wording; $($rows)* }
    };
    // A macro can write another only if it is handed its dollar sign.
    (@with ($dollar:tt) $list:ident, $wording:ident;
     $($kind:ident { $($($name:ident $form:literal),+ => $meaning:literal;)* })*) => {
        pub const $list: &[$crate::Entry] = &[$($($($crate::Entry {
            kind: $crate::Kind::$kind,
            form: ::std::borrow::Cow::Borrowed($form),
            meaning: ::std::borrow::Cow::Borrowed($meaning),
        },)+)*)*];

        macro_rules! $wording {
            $($($(
                ($name) => { $form };
                ($name, $dollar($dollar argument:tt)+) => {
                    format!($form, $dollar($dollar argument)+)
                };
            )+)*)*
        }
        pub(crate) use $wording;
    };
}
