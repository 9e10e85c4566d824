//! What BEGN, FILE and RECD have declared, which decides how the other macros expand.

use std::collections::BTreeMap;

use simrun_b500::instruction::MOST_SEGMENTS;
use simrun_language::assembler::{Field, Place, Problem};

use super::Call;
use crate::entry::{COLUMNS, is_blank, number, number_within};
use crate::glossary::complaint;

const LONGEST_BLOCK: usize = 9998;
const SEGMENT_SIZES: [usize; 3] = [96, 240, 480];
const USUAL_SEGMENT: usize = 240;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Cards,
    PaperTape,
    Tape,
    Disk,
    Printer { columns: usize },
}

/// An I/O code: the operation and M variant of the file's instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    pub text: &'static str,
    pub medium: Medium,
    pub is_output: bool,
}

const CODES: [Code; 15] = [
    code("#0", Medium::Cards, false),
    code("@0", Medium::Cards, true),
    code("@1", Medium::Cards, true),
    code("@2", Medium::Cards, true),
    code("F1", Medium::PaperTape, false),
    code("F2", Medium::PaperTape, false),
    code("E2", Medium::PaperTape, true),
    code("D1", Medium::Tape, false),
    code("D2", Medium::Tape, true),
    code("K2", Medium::Disk, false),
    code("K0", Medium::Disk, true),
    code("A0", Medium::Printer { columns: 120 }, true),
    code("A+", Medium::Printer { columns: 132 }, true),
    code("P0", Medium::Printer { columns: 120 }, true),
    code("P+", Medium::Printer { columns: 132 }, true),
];

const fn code(text: &'static str, medium: Medium, is_output: bool) -> Code {
    Code {
        text,
        medium,
        is_output,
    }
}

impl Code {
    fn parse(field: &Field) -> Result<Self, Problem> {
        let found = CODES.iter().find(|code| field.trim_end().is(code.text));
        found.copied().ok_or_else(|| {
            let known = CODES.map(|code| code.text).join(" ");
            field.problem(complaint!(IO_CODE, known))
        })
    }
}

/// The shape of a file's records.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub length: usize,
    pub per_block: usize,
    /// On disk only.
    pub segment_size: usize,
    pub segments: usize,
}

impl Layout {
    /// From the parameters of RECD.
    fn parse(call: &Call, medium: Medium) -> Result<Self, Problem> {
        let (longest, can_block) = match medium {
            Medium::Cards => (COLUMNS, false),
            Medium::Printer { columns } => (columns, false),
            Medium::PaperTape | Medium::Tape | Medium::Disk => (LONGEST_BLOCK, true),
        };
        let length = number_within(call.field(2), 1, longest, "the record length")?;
        let most = if can_block { LONGEST_BLOCK / length } else { 1 };
        let per_block = if is_blank(call.field(3)) {
            1
        } else {
            number_within(call.field(3), 1, most, "the records per block")?
        };
        let layout = Self {
            length,
            per_block,
            segment_size: 0,
            segments: 0,
        };
        if medium == Medium::Disk {
            return layout.on_disk(call);
        }
        match [call.field(5), call.field(6)]
            .into_iter()
            .find(|field| !is_blank(field))
        {
            Some(field) => Err(field.problem(complaint!(DISK_FILE_SEGMENTS))),
            None => Ok(layout),
        }
    }

    fn on_disk(self, call: &Call) -> Result<Self, Problem> {
        let (size, count) = (call.field(5), call.field(6));
        let segment_size = if is_blank(size) {
            Some(USUAL_SEGMENT)
        } else {
            number(size)
        };
        let segment_size = segment_size
            .filter(|size| SEGMENT_SIZES.contains(size))
            .ok_or_else(|| size.problem(complaint!(SEGMENT_SIZE_096)))?;
        let least = self.block().div_ceil(segment_size);
        if least > MOST_SEGMENTS {
            return Err(call
                .field(2)
                .problem(complaint!(BLOCK_FIT_SEGMENTS, MOST_SEGMENTS)));
        }
        let segments = if is_blank(count) {
            least
        } else {
            number_within(count, least, MOST_SEGMENTS, "the segments per block")?
        };
        Ok(Self {
            segment_size,
            segments,
            ..self
        })
    }

    pub fn block(self) -> usize {
        self.length * self.per_block
    }
}

#[derive(Clone, Copy, Debug)]
pub struct File {
    pub code: Code,
    pub is_blocked: bool,
    has_record: bool,
    place: Place,
}

#[derive(Default)]
pub struct Declarations {
    pub(super) has_begun: bool,
    /// The name of the first relative overlay, where the others begin too.
    pub(super) first_overlay: Option<String>,
    files: BTreeMap<String, File>,
}

impl Declarations {
    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    /// The files that no RECD describes.
    pub fn unfinished(&self) -> Vec<Problem> {
        let lacking = self.files.iter().filter(|(_, file)| !file.has_record);
        lacking
            .map(|(name, file)| file.place.problem(complaint!(NO_RECD_LABELLED, name)))
            .collect()
    }

    pub(super) fn declare_file(&mut self, call: &Call) -> Result<(), Problem> {
        let name = call.parameters[1].tag_field();
        if self.files.values().any(|file| file.has_record) {
            return Err(call.place.problem(complaint!(EVERY_FILE_COME)));
        }
        if self.files.contains_key(&name.text()) {
            return Err(name.problem(complaint!(FILE_ALREADY_DECLARED, name.text())));
        }
        let code = Code::parse(call.field(2))?;
        let file = File {
            code,
            is_blocked: false,
            has_record: false,
            place: name.place(),
        };
        self.files.insert(name.text(), file);
        Ok(())
    }

    pub(super) fn declare_record(&mut self, call: &Call) -> Result<(Code, Layout), Problem> {
        let file = self.files.get_mut(&call.label.text());
        let file = file.ok_or_else(|| call.label.problem(complaint!(LABEL_RECD_NAME)))?;
        file.has_record = true;
        if !is_blank(call.field(4)) && Code::parse(call.field(4))? != file.code {
            return Err(call
                .field(4)
                .problem(complaint!(FILE_IO_CODE, file.code.text)));
        }
        let layout = Layout::parse(call, file.code.medium)?;
        file.is_blocked = layout.per_block > 1;
        Ok((file.code, layout))
    }

    /// The file that the first parameter names.
    pub(super) fn file(&self, call: &Call) -> Result<File, Problem> {
        let name = call.field(1).trim_end();
        let file = self.files.get(&name.text()).copied();
        file.ok_or_else(|| name.problem(complaint!(NO_FILE_BEFORE, name.text())))
    }
}
