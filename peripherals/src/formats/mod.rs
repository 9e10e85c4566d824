//! Media as the bytes of host files. Each format is recognised by content, never by name.

pub mod cards;
pub mod disk;
pub mod tape;
pub mod text;
