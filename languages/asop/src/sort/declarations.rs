//! The head of a generated program: its units, files, constants and counters.

use super::item::FAR;
use super::program::Plan;
use super::specification::{Device, Kind, Specification, Work};
use super::{disk, tape};
use crate::glossary::message;

impl Plan<'_> {
    /// The input files with their record areas.
    pub(super) fn inputs(&self) -> Vec<(String, String)> {
        match self.specification.kind {
            Kind::Merge => (0..self.ways)
                .map(|way| (format!("IN{way}"), format!("REC{way}")))
                .collect(),
            _ => vec![("IN".to_owned(), "INREC".to_owned())],
        }
    }

    pub(super) fn work_files(&self) -> Vec<(String, &'static str)> {
        match (self.specification.kind, self.specification.work) {
            (Kind::Merge, _) => Vec::new(),
            (_, Work::Tapes(tapes)) => (0..tapes).map(|way| (format!("WORK{way}"), "D2")).collect(),
            (_, Work::Disk(_)) => vec![("WORK".to_owned(), "K0")],
        }
    }

    pub(super) fn declare(&mut self) {
        let Specification {
            ident,
            input,
            output,
            has_small_core,
            ..
        } = self.specification;
        let core = if *has_small_core { 2 } else { 4 };
        self.coding.cards.push(format!(
            "      {ident:5}{core}HEAD{:9}P{:30}GENERATED SORT",
            "", ""
        ));
        self.coding
            .card("BEGN", "", &format!("{:12}{}", "START", self.units()));
        for (name, _) in self.inputs() {
            self.coding
                .code(&format!("FILE - {name} {}", io_code(input.device, false)));
        }
        self.coding
            .code(&format!("FILE - OUT {}", io_code(output.device, true)));
        for (name, code) in self.work_files() {
            self.coding.code(&format!("FILE - {name} {code}"));
        }
        for (name, record) in self.inputs() {
            self.coding.code(&format!(
                "{name}: RECD - {record} {:04} {:03}",
                input.length, input.per_block
            ));
        }
        self.coding.code(&format!(
            "OUT: RECD - OUTREC {:04} {:03}",
            output.length, output.per_block
        ));
        match self.specification.work {
            Work::Tapes(_) => self
                .work_files()
                .iter()
                .for_each(|(name, _)| tape::declare(&mut self.coding, name)),
            Work::Disk(_) => disk::declare(self),
        }
    }

    /// The I/O configuration for BEGN.
    fn units(&self) -> String {
        let (input, output) = (
            self.specification.input.device,
            self.specification.output.device,
        );
        let reader = match input {
            Device::Cards => '1',
            Device::PaperTape => 'A',
            _ => ' ',
        };
        let (punch, printer) = match output {
            Device::Cards => ('0', ' '),
            Device::PaperTape => ('+', ' '),
            Device::Printer => (' ', 'T'),
            _ => (' ', ' '),
        };
        let is_tape = |device| usize::from(device == Device::Tape);
        let tapes = match (self.specification.kind, self.specification.work) {
            (Kind::Merge, _) => self.ways + is_tape(output),
            (_, Work::Tapes(tapes)) => tapes + is_tape(input),
            (_, Work::Disk(_)) => is_tape(input) + is_tape(output),
        };
        format!("{reader} {punch} {printer} {tapes}")
    }

    pub(super) fn storage(&mut self) {
        let (control, ways) = (self.control(), self.ways);
        self.coding.heading("CONSTANTS AND COUNTERS");
        self.coding
            .code("FIRST: SAD3 - TABLE\n MERGE: SAD3 - MERGED");
        self.coding.code(if self.specification.kind == Kind::Merge {
            "TOP: SAD3 - MERGED"
        } else {
            "TOP: SAD3 - FILLED"
        });
        for (label, text) in [
            ("BIAS", "100000000000"),
            ("NINES", "99999"),
            ("WAYS", &format!("{ways:02}")),
            ("STRING", "00000"),
            ("GROUP", "00000"),
            ("LAST", "00000"),
            ("ENDED", "0"),
            ("COUNT", concat!("000000 ", message!(SORTED), "←")),
            ("NOROOM", concat!(message!(FULL), "←")),
            ("BADMSG", concat!(message!(UNREADABLE), "←")),
        ] {
            self.coding.constant(label, text.chars().count(), text);
        }
        self.coding.code(&format!(
            "SLOT: RSV 3\n SCAN: RSV 3\n INDEX: RSV 2\n CHOSEN: RSV 2\n WAY: RSV 2\n DIVIDE: RSV 7
             TRIAL: RSV {control}\n BEST: RSV {control}"
        ));
        if self.specification.kind == Kind::Merge {
            self.coding
                .code(&format!("INREC: RSV {}", self.specification.input.length));
        }
        self.coding.code(&format!("INFAR: EQU - INREC+{FAR}"));
        match self.specification.work {
            Work::Tapes(_) => tape::storage(self),
            Work::Disk(area) => disk::storage(self, area),
        }
    }
}

fn io_code(device: Device, is_output: bool) -> &'static str {
    match (device, is_output) {
        (Device::Cards, false) => "#0",
        (Device::Cards, true) => "@0",
        (Device::PaperTape, false) => "F1",
        (Device::PaperTape, true) => "E2",
        (Device::Tape, false) => "D1",
        (Device::Tape, true) => "D2",
        (Device::Disk(_), false) => "K2",
        (Device::Disk(_), true) => "K0",
        (Device::Printer, _) => "A0",
    }
}
