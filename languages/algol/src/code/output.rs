//! Finished segments, and the code file that they make.

use indexmap::IndexMap;
use simrun_b5500::object::{
    EntryPoint, FileParameters, Intrinsic, MAX_PRT_SIZE, Program, SEGMENT_WORDS, Segment,
};
use simrun_b5500::syllable::Relative;
use simrun_b5500::{Entry, Syllable, Word};
use simrun_code5500::{Code, Later};

use crate::Place;
use crate::compiler::Compiler;
use crate::glossary::complaint;
use crate::report::Summary;

const MOST_SEGMENTS: usize = 1023;
const DEFAULT_STACK_WORDS: usize = 512;

#[derive(Default)]
pub struct Output {
    pub program: Program,
    pub places: Vec<Place>,
    /// The PRT cell of each intrinsic that the program calls.
    intrinsics: IndexMap<Intrinsic, u16>,
    later_values: Vec<u16>,
    /// A segment, and the syllable of it that a literal belongs in.
    later_uses: Vec<(u16, usize, Later)>,
    /// For the core estimate.
    pub arrays: usize,
    pub buffer_words: usize,
}

impl Output {
    pub fn later(&mut self) -> Later {
        self.later_values.push(0);
        Later(self.later_values.len() - 1)
    }

    pub fn settle(&mut self, literal: Later, value: usize) {
        self.later_values[literal.0] = value as u16;
    }

    pub fn reserve_segment(&mut self) -> u16 {
        if self.program.segments.len() <= MOST_SEGMENTS {
            self.program.segments.push(Segment::Data(Vec::new()));
        }
        self.program.segments.len() as u16
    }

    fn segment(&mut self, number: u16) -> &mut Segment {
        &mut self.program.segments[usize::from(number) - 1]
    }

    fn describe(&mut self, cell: u16, kind: Entry, segment: u16, word: usize) {
        self.program.entries.push(EntryPoint {
            cell,
            segment,
            word: word as u16,
            kind,
        });
    }

    /// Adds a file to the file parameter block, and tells its number.
    pub fn add_file(&mut self, file: FileParameters) -> usize {
        self.program.files.push(file);
        self.program.files.len()
    }

    /// The code file, and its figures for the listing.
    pub fn finish(&mut self, prt_size: usize, cards: usize) -> (Vec<Word>, Summary) {
        for (segment, address, literal) in std::mem::take(&mut self.later_uses) {
            let syllable = Syllable::literal(self.later_values[literal.0]).bits();
            if let Segment::Code(words) = self.segment(segment)
                && let Some(word) = words.get_mut(address / 4)
            {
                *word = word.with_field(12 * (address % 4) as u32, 12, syllable.into());
            }
        }
        let sizes = self.program.segments.iter().map(|segment| match segment {
            Segment::Code(words) | Segment::Data(words) => words.len(),
            Segment::Intrinsic(_) => 0,
        });
        let words = sizes.sum();
        self.program.prt_size = prt_size.min(MAX_PRT_SIZE + 1);
        self.program.core_estimate = self.core_estimate(words);
        let file = self.program.to_code_file();
        let summary = Summary {
            cards,
            prt_size,
            words,
            disk_segments: file.len() / SEGMENT_WORDS,
            segments: self.program.segments.len(),
            core_estimate: self.program.core_estimate,
        };
        (file, summary)
    }

    /// Burroughs' rule of thumb, which the MCP schedules by.
    fn core_estimate(&self, segment_words: usize) -> usize {
        let arrays = match self.arrays {
            0 => 0,
            1..=4 => 2000,
            5..=8 => 3500,
            _ => 5000,
        };
        let code = segment_words.min(1000).max(segment_words / 2);
        let program = &self.program;
        let tables = program.prt_size + program.segments.len() + 5 * (program.files.len() + 2);
        (arrays + code + tables + DEFAULT_STACK_WORDS + self.buffer_words).min(32_000)
    }
}

impl Compiler<'_> {
    pub fn reserve_segment(&mut self) -> u16 {
        let number = self.output.reserve_segment();
        if usize::from(number) > MOST_SEGMENTS {
            self.report_limit(148, complaint!(PROGRAM_MORE_1023));
            self.abandon();
        }
        number
    }

    /// Reserves a segment, and says so in the listing.
    pub fn start_segment(&mut self) -> u16 {
        let number = self.reserve_segment();
        self.source.report.segment_started(number);
        number
    }

    /// Starts a code segment, and returns the one that it interrupts.
    pub fn open_code_segment(&mut self) -> Code {
        let mut code = Code::new(self.start_segment());
        code.card = self.token.at.card;
        self.source.report.segment = code.segment;
        std::mem::replace(&mut self.code, code)
    }

    /// Assembles the current segment, and takes up `resumed` again.
    pub fn close_code_segment(&mut self, mut resumed: Code) {
        resumed.card = self.code.card;
        let code = std::mem::replace(&mut self.code, resumed);
        let (segment, assembly) = (code.segment, code.assemble());
        if assembly.is_too_long() {
            let message = complaint!(BLOCK_ENDS_SYLLABLES, assembly.syllables.len());
            self.suppress_errors = false;
            self.report_at(200, self.previous, "END", &message);
        }
        for &(cell, kind, label) in &code.entries {
            self.output
                .describe(cell, kind, segment, assembly.address(label) / 4);
        }
        for table in &code.case_tables {
            let base = assembly.address(table.base);
            let distance = |&to| Word::new(assembly.address(to).saturating_sub(base) as u64);
            let distances = table.targets.iter().map(distance).collect();
            *self.output.segment(table.segment) = Segment::Data(distances);
        }
        let uses = assembly
            .later
            .iter()
            .map(|&(address, later)| (segment, address, later));
        self.output.later_uses.extend(uses);
        self.output.places.extend(assembly.places(segment));
        let words = assembly.words();
        if self.source.report.style.code {
            for line in assembly.listing().flatten() {
                self.source.report.print(line);
            }
        }
        self.source.report.segment = self.code.segment;
        self.source
            .report
            .segment_ended(segment, words.len(), self.code.segment);
        *self.output.segment(segment) = Segment::Code(words);
    }

    /// Stores a data segment. With a `cell`, the program can index it like an array.
    pub fn close_data_segment(&mut self, segment: u16, words: Vec<Word>, cell: Option<u16>) {
        self.source
            .report
            .segment_ended(segment, words.len(), self.code.segment);
        *self.output.segment(segment) = Segment::Data(words);
        if let Some(cell) = cell {
            self.output.describe(cell, Entry::Label, segment, 0);
        }
    }

    /// Calls `intrinsic`, whose MKS and arguments have been emitted.
    pub fn call_intrinsic(&mut self, intrinsic: Intrinsic) {
        let known = self.output.intrinsics.get(&intrinsic).copied();
        let cell = match known.or(intrinsic.fixed_cell()) {
            Some(cell) => cell,
            None => self.permanent_cell(intrinsic.name()),
        };
        self.output.intrinsics.insert(intrinsic, cell);
        self.code.operand_call(Relative::R(cell));
    }

    /// Gives each intrinsic that the program calls its segment.
    pub fn link_intrinsics(&mut self) {
        for (intrinsic, cell) in std::mem::take(&mut self.output.intrinsics) {
            let segment = self.reserve_segment();
            *self.output.segment(segment) = Segment::Intrinsic(intrinsic);
            self.output.describe(cell, Entry::Procedure, segment, 0);
            let report = &mut self.source.report;
            if report.style.list || report.style.cells {
                let name = intrinsic.name();
                report.print(format!(
                    "PRT({cell:o}) = {name} INTRINSIC, SEGMENT NUMBER = {segment:4}."
                ));
            }
        }
    }
}
