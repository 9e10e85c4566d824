//! The record routines that RECD inserts. The manual names them and does not print them; the
//! unit-record ones are laid out to the sizes that its program add listing shows.
//!
//! Every routine has one frame, in characters from the file's name:
//!
//! | At | Holds |
//! |---|---|
//! | 0 | the entry for READ and WRIT |
//! | 24 | the branch back, whose A, B and C are the caller's return, error and end addresses |
//! | 30 | the I/O control segment, which begins with those last two |
//! | 72 | the entry that finishes a block, or for a printer the next operation code |
//!
//! `%9` is the file's name and `%1` the record's. The program points are `.B` the block, `.D` the
//! disk addresses, `.E` the end-of-file record, `.G` a group mark, `.P` the addresses of the next
//! record, the first and the block's end, and `.R` where the controller returns.

use super::files::{Code, Layout, Medium};
use crate::coding::{Area, Coding};
use crate::entry::COLUMNS;

const END_RECORD: &str = "≥≥≥ EOF";
const END_RECORD_LENGTH: usize = 7;
/// The current and the last address of a disk file.
const DISK_ADDRESSES: usize = 14;
const CALL_CONTROLLER: &str = "TCB 42 %9+30 ×EXI/O ×IOSEG";
const RETURN: &str = "%9+24";

pub fn routine(code: Code, layout: Layout) -> Vec<String> {
    let mut routine = Routine {
        coding: Coding::default(),
        code,
        layout,
    };
    let title = format!("RECORD ROUTINE {}", routine.name());
    routine.coding.card("HDG", "", &title);
    match (code.medium, layout.per_block > 1, code.is_output) {
        (Medium::Printer { columns }, ..) => routine.printer(columns),
        (_, false, false) => routine.unit_input(),
        (_, false, true) => routine.unit_output(),
        (_, true, false) => routine.blocked_input(),
        (_, true, true) => routine.blocked_output(),
    }
    routine.coding.code("ALC 0,");
    routine.coding.cards
}

struct Routine {
    coding: Coding,
    code: Code,
    layout: Layout,
}

impl Routine {
    fn name(&self) -> String {
        const LONGEST_SHORT_RECORD: usize = 132;
        let size = match self.layout {
            Layout { per_block: 1, .. } => 'U',
            Layout {
                length: ..=LONGEST_SHORT_RECORD,
                ..
            } => '<',
            _ => '>',
        };
        let kind = match (self.code.medium, self.code.is_output) {
            (Medium::Printer { .. }, _) => 'P',
            (Medium::Disk, false) => 'D',
            (Medium::Disk, true) => 'E',
            (_, false) => 'I',
            (_, true) => 'O',
        };
        format!("RE{size}{kind}")
    }

    fn printer(&mut self, columns: usize) {
        self.coding.code("TCB 3 %9+72 %9+12 %9+51");
        self.coding.code(CALL_CONTROLLER);
        self.control_segment("%1", "%9+12", RETURN);
        self.coding.code(&format!("RSV 3\n %1: RSV {columns}"));
    }

    fn unit_input(&mut self) {
        self.coding.code(&format!("{CALL_CONTROLLER}\n RSV 12"));
        self.control_segment("%1", "%9", "+R");
        self.coding.code(".R:");
        self.test_for_end();
        self.end_record();
        self.buffer("%1");
    }

    fn unit_output(&mut self) {
        self.coding.code(&format!("{CALL_CONTROLLER}\n RSV 12"));
        self.control_segment("%1", "%9", RETURN);
        self.coding
            .code(&format!("TCB {} +E+1 %9 %1", self.end_record_length()));
        self.end_record();
        self.buffer("%1");
    }

    fn blocked_input(&mut self) {
        self.coding.code(&format!("BRU - +A\n {CALL_CONTROLLER}"));
        self.control_segment("+B", "%9+12", "+R");
        self.coding.code(&format!(
            "    TCB 3 +P+6 {RETURN} +P
             .R: TCB 3 +P+3 +C +P
             .A: CAE 3 +P +P+6 %9+12"
        ));
        if self.code.medium != Medium::Disk {
            // A short block ends at the group mark that the read leaves.
            self.coding.code("TFR 3 +P - *+15\n CAE 1 @000 +G %9+12");
        }
        self.coding.code(".C:");
        self.coding
            .copy(self.layout.length, Area::Via("+P"), Area::At("%1"));
        self.coding.advance("+P", self.layout.length);
        self.test_for_end();
        self.blocked_storage("+L");
    }

    fn blocked_output(&mut self) {
        let length = self.layout.length;
        self.coding.code(&format!("BRU - +A\n {CALL_CONTROLLER}"));
        self.control_segment("+B", "%9+12", RETURN);
        if self.code.medium == Medium::Disk {
            // A disk has no tape mark, so its last block ends with the end-of-file record.
            self.coding
                .code(&format!("TFR {} +E+1 - %1", self.end_record_length()));
            self.coding
                .copy(self.end_record_length(), Area::At("%1"), Area::Via("+P"));
            self.coding.code("BRU - +W");
        } else {
            self.coding.code(&format!(
                "CAE 3 +P +P+3 {RETURN}
                 TFR 3 +P - *+21
                 TCB 1 +G +W @000"
            ));
        }
        self.coding.code(".A:");
        self.coding.copy(length, Area::At("%1"), Area::Via("+P"));
        self.coding.advance("+P", length);
        self.coding.code(&format!(
            "    CAU 3 +P +P+6 {RETURN}
             .W: TCB 3 +P+3 %9+12 +P"
        ));
        self.blocked_storage("+B");
    }

    /// The branch back and the 42 characters of section 2, "I/O control segment".
    fn control_segment(&mut self, area: &str, retry: &str, resume: &str) {
        let Layout {
            segment_size,
            segments,
            ..
        } = self.layout;
        let (order, addresses) = match self.code.medium {
            Medium::Disk => (
                format!("{}{}", self.code.text, segments % 10),
                format!("+D {area} ×ERROR"),
            ),
            Medium::Printer { .. } => (
                self.code.text.replace('P', "A"),
                format!("{area} @790 ×ERROR"),
            ),
            _ if self.code.is_output => (self.code.text.to_owned(), format!("{area} @790 ×ERROR")),
            _ => (self.code.text.to_owned(), format!("×ERROR @790 {area}")),
        };
        let size = if segment_size > 0 {
            format!("{segment_size:03}")
        } else {
            String::new()
        };
        self.coding.code("BRU - @000 ×STDER @790");
        self.coding
            .constant("", 18, &format!("{:6}{size:9}{order}", ""));
        self.coding.code(&format!(
            "SAD3 - {addresses}\n SAD3 - PRGEND {retry} {resume}"
        ));
    }

    /// Returns, by way of the caller's end address if the record is the end-of-file record.
    fn test_for_end(&mut self) {
        self.coding.code(&format!(
            "CAU {} %1 +E+1 {RETURN}
             TCB 2 %9+33 {RETURN} %9+27",
            self.end_record_length()
        ));
    }

    fn end_record_length(&self) -> usize {
        self.layout.length.min(END_RECORD_LENGTH)
    }

    fn end_record(&mut self) {
        self.coding
            .constant(".E", 1 + END_RECORD_LENGTH, &format!("+{END_RECORD}"));
    }

    fn blocked_storage(&mut self, first_pointer: &str) {
        self.coding
            .code(&format!(".P: SAD3 - {first_pointer} +B +L\n .G: GPMK"));
        self.end_record();
        self.coding.code(&format!("%1: RSV {}", self.layout.length));
        self.buffer(".B");
    }

    /// What one transfer fills, with `.L` at the end of its last record.
    fn buffer(&mut self, label: &str) {
        let block = self.layout.block();
        let size = match self.code.medium {
            Medium::Cards => COLUMNS,
            Medium::Disk => self.layout.segments * self.layout.segment_size,
            _ => block,
        };
        self.coding.code(&format!("{label}: RSV {block}\n .L:"));
        if size > block {
            self.coding.code(&format!("RSV {}", size - block));
        }
        self.coding.code("GPMK");
        if self.code.medium == Medium::Disk {
            self.coding.code(&format!(".D: RSV {DISK_ADDRESSES}"));
        }
    }
}
