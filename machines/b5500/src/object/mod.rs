//! What compilers write and the MCP loads: code files, formats and calling conventions.
//!
//! `docs/b5500-object-code.md` describes the calls that use these numbers.

mod code_file;
mod linkage;
mod phrase;

pub use code_file::{
    CodeFile, DictionaryEntry, EntryPoint, FileParameters, MAX_PRT_SIZE, Program, SEGMENT_WORDS,
    Segment,
};
pub use linkage::{
    BlockControl, CharacterTest, Communicate, Direction, Disposition, FaultKind, FileAttribute,
    Intrinsic, StationService, cell, spacing, station_part,
};
pub use phrase::{Count, Editing, Phrase};
