//! The generated routines that build items and put them in order.

use super::program::{Plan, STRING_DIGITS};
use super::specification::{Kind, TAG};
use crate::coding::Area;

const LONGEST_COMPARE: usize = 12;
/// An increment reaches no further than this, so long records have a second name here.
pub const FAR: usize = 1188;

impl Plan<'_> {
    pub(super) fn build_routine(&mut self) {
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

    pub(super) fn select_routine(&mut self) {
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
    }

    pub(super) fn order_routine(&mut self) {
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
}

fn in_record(offset: usize) -> String {
    match offset.checked_sub(FAR) {
        Some(beyond) => format!("INFAR+{beyond}"),
        None => format!("INREC+{offset}"),
    }
}
