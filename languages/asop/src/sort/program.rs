//! The main line of the generated program.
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

pub const STRING_DIGITS: usize = 5;

pub struct Plan<'a> {
    pub specification: &'a Specification,
    /// How many files are merged at a time.
    pub ways: usize,
    slots: usize,
    pub key_length: usize,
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
    pub fn control(&self) -> usize {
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
        self.order_routine();
        match (self.specification.kind, self.specification.work) {
            (Kind::Merge, _) => tape::merge_input_routine(&mut self),
            (_, Work::Tapes(_)) => tape::routines(&mut self),
            (_, Work::Disk(_)) => disk::routines(&mut self),
        }
        self.table();
        self.coding.cards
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
