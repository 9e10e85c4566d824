//! Work files on disk: the balanced merge. Each pass reads one half of the work area and writes
//! the other.
//!
//! The work files of a half are interleaved, so that none needs room set aside: every item begins
//! with the disk address of the next in its file, and string 99999 ends the file. A table has a
//! word for each file's next address, then the first free address and the end of the half.

use simrun_b500::WORD;

use super::program::Plan;
use super::specification::DiskArea;
use super::tape::{A_ADDRESS, M_VARIANT};
use crate::coding::Area;

const SEGMENT: usize = 240;
const LINK: usize = 7;

fn segments(plan: &Plan) -> usize {
    (LINK + plan.item()).div_ceil(SEGMENT)
}

/// The record area holds the link and the item.
pub fn declare(plan: &mut Plan) {
    plan.coding
        .code(&format!("WORK: RECD - LINK {:04}", LINK + plan.item()));
}

pub fn storage(plan: &mut Plan, area: DiskArea) {
    let (ways, segments) = (plan.ways, segments(plan));
    let half = (area.last + 1 - area.first) / 2;
    plan.coding.code(&format!(
        "ITEM: EQU - LINK+{LINK}\n READS: RSV {}",
        (ways + 2) * WORD
    ));
    plan.coding.constant("STEP", 2, &format!("{segments:02}"));
    for (label, base) in [
        ("WRITES", area.first),
        ("THIS", area.first),
        ("OTHER", area.first + half),
    ] {
        let addresses = (0..=ways)
            .map(|way| base + way * segments)
            .chain([base + half]);
        for (index, address) in addresses.enumerate() {
            plan.coding.constant(
                if index == 0 { label } else { "" },
                WORD,
                &format!("{address:07}"),
            );
        }
    }
}

pub fn open(plan: &mut Plan, area: DiskArea) {
    plan.coding
        .code(&format!("OPEN - WORK {:07} {:07}", area.first, area.last));
}

pub fn routines(plan: &mut Plan) {
    let (free, limit) = (plan.ways * WORD, (plan.ways + 1) * WORD);
    plan.coding
        .code("CARRY: EQU - SPREAD\n CARRYX: EQU - SPREAX\n REPASS: EQU - PASS");
    plan.coding
        .heading("TURN: READ THE HALF JUST WRITTEN, AND WRITE THE OTHER");
    plan.coding.code("TURN:");
    for (from, to) in [
        ("THIS", "READS"),
        ("OTHER", "THIS"),
        ("READS", "OTHER"),
        ("THIS", "WRITES"),
    ] {
        plan.coding.copy(limit + WORD, Area::At(from), Area::At(to));
    }
    plan.coding.code("TURNX: BRU - @000");

    plan.coding
        .heading("PUT: WRITE THE ITEM TO THE FILE NUMBERED WAY");
    plan.coding.code(&format!(
        "PUT: TFR 7 WRITES+{free} - LINK
              ADD 7,2 WRITES+{free} STEP WRITES+{free}
              CAU 7 WRITES+{free} WRITES+{limit} *+12
              BRC - - - FULL"
    ));
    transfer(plan, "WRITES", 0);
    plan.coding.code("PUTX: BRU - @000");
    plan.coding
        .heading("GET: READ THE NEXT ITEM OF THE FILE NUMBERED WAY");
    plan.coding.code("GET:");
    transfer(plan, "READS", 2);
    plan.coding.code("GETX: BRU - @000");
}

/// Writes or reads at the address in a table, and replaces that address by the item's link.
fn transfer(plan: &mut Plan, table: &str, variant: u8) {
    // Two digits and a zero are the address of that many words.
    plan.coding.code(&format!(
        "TFR 3 *+6 {table} SCAN
         TFR 2 WAY - *+15
         ADM - @000 SCAN
         TFR 1 *+6 @{variant} WORK+{M_VARIANT}"
    ));
    plan.coding.copy(
        LINK,
        Area::Via("SCAN"),
        Area::Via(&format!("WORK+{A_ADDRESS}")),
    );
    plan.coding.code("WRIT - WORK BAD FULL");
    plan.coding.copy(LINK, Area::At("LINK"), Area::Via("SCAN"));
}
