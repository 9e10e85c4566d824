//! The source of the programs that this run has compiled to the library. A code file may since
//! have been renamed, or been to tape and back, so it is known again by its words.

use std::collections::VecDeque;
use std::sync::Arc;

use simrun_b5500::Word;
use simrun_supervisor::inspect::ProgramMap;

/// Only the latest are kept, so that a long batch stays small.
const MOST_PROGRAMS: usize = 256;

#[derive(Clone, Debug, Default)]
pub struct Compiled(VecDeque<(Arc<[Word]>, Arc<ProgramMap>)>);

impl Compiled {
    pub fn note(&mut self, code_file: Vec<Word>, map: ProgramMap) {
        self.0.push_front((code_file.into(), map.into()));
        self.0.truncate(MOST_PROGRAMS);
    }

    /// Empty for a program from another run.
    pub fn map_of(&self, code_file: &[Word]) -> Arc<ProgramMap> {
        let known = self.0.iter().find(|(words, _)| **words == *code_file);
        known.map(|(_, map)| map.clone()).unwrap_or_default()
    }
}
