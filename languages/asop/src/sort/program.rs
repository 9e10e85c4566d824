//! The generated program, but for its work files.
//!
//! Each record travels as an *item*: the number of its string, its key, its tag and what will be
//! put out. Strings are made by replacement selection in a table of items. String `n` is written
//! to work file `n % ways` and renumbered `n / ways`, so a plain merge of the work files on string
//! and key joins each group of strings into one. When every string is numbered 0, the merge is the
//! last. The tag breaks ties, so equal keys keep their order.
//!
//! The work files supply the routines PUT and GET, which move ITEM to and from the file numbered
//! WAY, and the coding between passes.

use super::specification::{Device, File, Kind, Specification, TAG, Work};
use super::{disk, tape};
use crate::coding::{Area, Coding};

const STRING_DIGITS: usize = 5;
const LONGEST_COMPARE: usize = 12;
/// An increment reaches no further than this, so long records have a second name here.
const FAR: usize = 1188;

pub struct Plan<'a> {
    pub specification: &'a Specification,
    /// How many files are merged at a time.
    pub ways: usize,
    slots: usize,
    key_length: usize,
    pub coding: Coding,
}

impl<'a> Plan<'a> {
    /// `None` if a table of so many slots is too small for the merge.
    pub fn new(specification: &'a Specification, slots: usize) -> Option<Self> {
        let ways = match specification.work {
            Work::Tapes(tapes) => tapes - 1,
            Work::Disk(_) => slots.min(if specification.has_small_core { 8 } else { 16 }),
        };
        let widths = specification
            .key
            .iter()
            .map(|field| field.length + usize::from(field.is_numeric));
        (slots >= ways).then(|| Self {
            specification,
            ways,
            slots: if specification.kind == Kind::Merge {
                ways
            } else {
                slots
            },
            key_length: widths.sum(),
            coding: Coding::default(),
        })
    }

    /// The length of what orders an item: string, key and tag.
    fn control(&self) -> usize {
        STRING_DIGITS + self.key_length + TAG
    }

    pub fn item(&self) -> usize {
        self.control() + self.specification.output.length
    }

    pub fn write(mut self) -> Vec<String> {
        self.declare();
        self.storage();
        if self.specification.kind == Kind::Merge {
            tape::open_merge_inputs(&mut self);
        } else {
            self.make_strings();
        }
        self.merge();
        self.finish();
        self.build_routine();
        self.select_routine();
        match (self.specification.kind, self.specification.work) {
            (Kind::Merge, _) => tape::merge_input_routine(&mut self),
            (_, Work::Tapes(_)) => tape::routines(&mut self),
            (_, Work::Disk(_)) => disk::routines(&mut self),
        }
        self.table();
        self.coding.cards
    }

    /// The input files with their record areas.
    fn inputs(&self) -> Vec<(String, String)> {
        match self.specification.kind {
            Kind::Merge => (0..self.ways)
                .map(|way| (format!("IN{way}"), format!("REC{way}")))
                .collect(),
            _ => vec![("IN".to_owned(), "INREC".to_owned())],
        }
    }

    fn work_files(&self) -> Vec<(String, &'static str)> {
        match (self.specification.kind, self.specification.work) {
            (Kind::Merge, _) => Vec::new(),
            (_, Work::Tapes(tapes)) => (0..tapes).map(|way| (format!("WORK{way}"), "D2")).collect(),
            (_, Work::Disk(_)) => vec![("WORK".to_owned(), "K0")],
        }
    }

    fn declare(&mut self) {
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

    fn storage(&mut self) {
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
            ("COUNT", "000000 RECORDS SORTED←"),
            ("NOROOM", "SORT WORK AREA FULL←"),
            ("BADMSG", "UNREADABLE RECORD←"),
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

    fn make_strings(&mut self) {
        let (control, item) = (self.control(), self.item());
        self.coding.heading("FILL THE TABLE");
        self.coding.code("START:");
        self.open("IN", self.specification.input);
        match self.specification.work {
            Work::Tapes(_) => tape::open(self),
            Work::Disk(area) => disk::open(self, area),
        }
        self.fill_table("LNK - FETCH FETCHX");
        self.coding.heading("MAKE STRINGS BY REPLACEMENT SELECTION");
        self.coding
            .code("NEXT: LNK - SELECT SELECX\n CAE 5 BEST NINES STRUNG\n TFR 5 BEST - STRING");
        self.coding.copy(item, Area::Via("SLOT"), Area::At("ITEM"));
        self.coding.code(&format!(
            "LNK - SPREAD SPREAX
             LNK - FETCH FETCHX
             TFR {control} ITEM - TRIAL
             LNK - ORDER ORDERX
             BRC - - +A +A
             CAE 5 ITEM NINES +A
             ADD 5,1 ITEM BIAS ITEM
             .A:"
        ));
        self.coding.copy(item, Area::At("ITEM"), Area::Via("SLOT"));
        self.coding.code("BRU - NEXT");
        self.fetch_and_spread_routines();
        self.begin_pass();
    }

    fn fetch_and_spread_routines(&mut self) {
        self.coding
            .heading("FETCH: THE NEXT RECORD AS AN ITEM, OR STRING 99999");
        self.coding.code(
            "FETCH: CAE 1 ENDED BIAS +A
                    READ - IN BAD +A
                    LNK - BUILD BUILDX FETCHX
             AGAIN: BRU - FETCH
             .A:    TFR 1 BIAS - ENDED
                    TFR 5 NINES - ITEM
             FETCHX: BRU - @000",
        );
        self.coding
            .heading("SPREAD: WRITE THE ITEM TO THE WORK FILE OF ITS STRING");
        self.coding.code(
            "SPREAD: TFR 2 BIAS+1 - DIVIDE
                     TFR 5 ITEM - DIVIDE+2
                     DIV 7,2 DIVIDE WAYS ITEM
                     TFR 5 ITEM - GROUP
                     TFR 2 DIVIDE+5 - WAY
                     LNK - PUT PUTX
             SPREAX: BRU - @000",
        );
    }

    fn begin_pass(&mut self) {
        self.coding
            .heading("END THE WORK FILES, AND BEGIN A MERGE PASS");
        self.coding
            .code("STRUNG: TFR 3 MERGE - TOP\n PASS: TFR 5 NINES - ITEM");
        self.for_each_way("LNK - PUT PUTX");
        self.coding
            .code("LNK - TURN TURNX\n TFR 5 GROUP - LAST\n CAU 5 LAST BIAS+1 PRIME");
        if let Work::Tapes(_) = self.specification.work {
            tape::free_output_unit(self);
        }
    }

    fn merge(&mut self) {
        let (control, item) = (self.control(), self.item());
        let sorts = self.specification.kind != Kind::Merge;
        self.open("OUT", self.specification.output);
        self.coding.heading("MERGE");
        self.coding.code("PRIME:");
        self.fill_table("LNK - GET GETX");
        self.coding
            .code("PICK: LNK - SELECT SELECX\n CAE 5 BEST NINES DONE");
        self.coding.copy(item, Area::Via("SLOT"), Area::At("ITEM"));
        if sorts {
            self.coding
                .code("CAE 5 LAST BIAS+1 +A\n LNK - CARRY CARRYX REFILL\n .A:");
        }
        let record = format!("ITEM+{control}");
        self.coding.copy(
            self.specification.output.length,
            Area::At(&record),
            Area::At("OUTREC"),
        );
        self.coding
            .heading("MODIFICATION POINT: OUTREC IS ABOUT TO BE WRITTEN");
        self.coding
            .code("MODOUT: NOP\n WRIT - OUT\n REFILL: TFR 2 CHOSEN - WAY\n LNK - GET GETX");
        self.coding.copy(item, Area::At("ITEM"), Area::Via("SLOT"));
        self.coding.code("BRU - PICK\n DONE:");
        if sorts {
            self.coding.code("CAU 5 LAST BIAS+1 REPASS");
        }
    }

    fn finish(&mut self) {
        self.coding.heading("END OF THE RUN");
        self.coding.code("CLOS - OUT");
        let mut open: Vec<String> = self.inputs().into_iter().map(|(name, _)| name).collect();
        open.extend(
            self.work_files()
                .into_iter()
                .take(self.ways)
                .map(|(name, _)| name),
        );
        open.iter()
            .for_each(|name| self.coding.code(&format!("CLOS - {name}")));
        self.coding.code(
            "        DISP - COUNT
             PRGEND: STOP
             FULL:   DISP - NOROOM
                     BRU - QUIT
             BAD:    DISP - BADMSG
             QUIT:   TCB 13 *+12 @020 @356",
        );
        self.coding
            .constant("", 13, &format!("≥≥≥DISC{:5}←", self.specification.ident));
    }

    fn build_routine(&mut self) {
        let specification = self.specification;
        self.coding
            .heading("BUILD: MAKE AN ITEM OF INREC. MODIN IS A MODIFICATION POINT");
        self.coding.code("BUILD: ADD 6,1 NUMBER BIAS NUMBER");
        if let Some(selection) = specification.selection {
            let test = if selection.keeps { "CAU" } else { "CAE" };
            self.coding.code(&format!(
                "{test} 1 {} MARK AGAIN",
                in_record(selection.offset)
            ));
        }
        self.coding
            .code("MODIN: NOP\n ADD 6,1 COUNT BIAS COUNT\n TFR 5 STRING - ITEM");
        let mut at = STRING_DIGITS;
        for field in &specification.key {
            let (from, length) = (in_record(field.offset), field.length);
            // Adding a power of ten makes signed numbers collate in order of value.
            self.coding.code(&if field.is_numeric {
                format!("ADD {length},{} {from} BIAS ITEM+{at}", length + 1)
            } else {
                format!("TFR {length} {from} - ITEM+{at}")
            });
            at += length + usize::from(field.is_numeric);
        }
        self.coding.code(&format!("TFR {TAG} NUMBER - ITEM+{at}"));
        self.build_output(at + TAG);
        self.coding.code("BUILDX: BRU - @000");
        self.coding.constant("NUMBER", TAG, "000000");
        if let Some(selection) = specification.selection {
            self.coding
                .constant("MARK", 1, &selection.character.to_string());
        }
    }

    fn build_output(&mut self, mut at: usize) {
        let specification = self.specification;
        if matches!(specification.kind, Kind::Records | Kind::Merge) {
            let record = format!("ITEM+{at}");
            return self.coding.copy(
                specification.input.length,
                Area::At("INREC"),
                Area::At(&record),
            );
        }
        for field in specification
            .key
            .iter()
            .filter(|_| specification.kind == Kind::ControlRecords)
        {
            self.coding.code(&format!(
                "TFR {} {} - ITEM+{at}",
                field.length,
                in_record(field.offset)
            ));
            at += field.length;
        }
        self.coding.code(&format!("TFR {TAG} NUMBER - ITEM+{at}"));
    }

    fn select_routine(&mut self) {
        let control = self.control();
        self.coding
            .heading("SELECT: FIND THE SLOT WHOSE ITEM GOES FIRST");
        self.coding
            .code("SELECT: TFR 5 NINES - BEST\n TFR 3 FIRST - SCAN\n TFR 2 BIAS+1 - INDEX\n .A:");
        self.coding
            .copy(control, Area::Via("SCAN"), Area::At("TRIAL"));
        self.coding.code(&format!(
            "LNK - ORDER ORDERX
             BRC - - +B +B
             TFR {control} TRIAL - BEST
             TFR 3 SCAN - SLOT
             TFR 2 INDEX - CHOSEN
             .B: ADD 2,1 INDEX BIAS INDEX"
        ));
        self.coding.advance("SCAN", self.item());
        self.coding.code("CAU 3 SCAN TOP -A\n SELECX: BRU - @000");

        self.coding
            .heading("ORDER: THE INDICATOR IS LOW IF TRIAL GOES BEFORE BEST");
        self.coding.code("ORDER: CAU 5 TRIAL BEST ORDERX");
        let (low, high) = if self.specification.is_descending {
            ("BEST", "TRIAL")
        } else {
            ("TRIAL", "BEST")
        };
        let tag = STRING_DIGITS + self.key_length;
        for at in (STRING_DIGITS..tag).step_by(LONGEST_COMPARE) {
            let length = LONGEST_COMPARE.min(tag - at);
            self.coding
                .code(&format!("CAU {length} {low}+{at} {high}+{at} ORDERX"));
        }
        self.coding.code(&format!(
            "CAU {TAG} TRIAL+{tag} BEST+{tag} ORDERX\n ORDERX: BRU - @000"
        ));
    }

    /// MERGED lies after the slots that a merge uses, and FILLED after them all.
    fn table(&mut self) {
        self.coding.heading("THE TABLE OF ITEMS");
        self.coding.code("TABLE:");
        for slot in 1..=self.slots {
            self.coding.code(&format!("RSV {}", self.item()));
            if slot == self.ways {
                self.coding.code("MERGED: EQU - *");
            }
        }
        self.coding.code("FILLED: GPMK\n END");
    }

    /// Puts an item that `source` leaves in ITEM into each slot up to TOP, counting in WAY.
    fn fill_table(&mut self, source: &str) {
        self.coding.code(&format!(
            "TFR 3 FIRST - SLOT\n TFR 2 BIAS+1 - WAY\n .F: {source}"
        ));
        self.coding
            .copy(self.item(), Area::At("ITEM"), Area::Via("SLOT"));
        self.coding.advance("SLOT", self.item());
        self.coding.code("ADD 2,1 WAY BIAS WAY\n CAU 3 SLOT TOP -F");
    }

    pub fn for_each_way(&mut self, line: &str) {
        self.coding.code(&format!(
            "    TFR 2 BIAS+1 - WAY
             .F: {line}
                 ADD 2,1 WAY BIAS WAY
                 CAU 2 WAY WAYS -F"
        ));
    }

    fn open(&mut self, name: &str, file: File) {
        match file.device {
            Device::Disk(area) => self
                .coding
                .code(&format!("OPEN - {name} {:07} {:07}", area.first, area.last)),
            _ => self.coding.code(&format!("OPEN - {name}")),
        }
    }
}

fn in_record(offset: usize) -> String {
    match offset.checked_sub(FAR) {
        Some(beyond) => format!("INFAR+{beyond}"),
        None => format!("INREC+{offset}"),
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
