//! Work files on tape: the unbalanced merge. All tapes but one are merged onto that one, from
//! which the longer strings are spread again. It is opened first, and takes the output at last.
//!
//! A work file stays open, and the M variant in its I/O control segment is set to write, read or
//! rewind. Each item is a record, and string 99999 ends the file.

use super::program::Plan;
use crate::coding::{Area, Coding};

/// Places in a record routine: the M variant and the A and C addresses of the I/O instruction.
pub const M_VARIANT: usize = 52;
pub const A_ADDRESS: usize = 54;
const C_ADDRESS: usize = 60;

/// Its own record area is not used: all the work files share ITEM.
pub fn declare(coding: &mut Coding, name: &str) {
    coding.code(&format!("{name}: RECD - X{name} 0001"));
}

pub fn storage(plan: &mut Plan) {
    plan.coding.constant("DIGITS", 6, "012345");
    plan.coding
        .code(&format!("ORDERS: RSV 1\n ITEM: RSV {}\n GPMK", plan.item()));
}

pub fn open(plan: &mut Plan) {
    for way in std::iter::once(plan.ways).chain(0..plan.ways) {
        plan.coding.code(&format!(
            "OPEN - WORK{way}
             TFR 3 *+6 ITEM WORK{way}+{A_ADDRESS}
             TFR 3 *+6 ITEM WORK{way}+{C_ADDRESS}"
        ));
    }
}

pub fn free_output_unit(plan: &mut Plan) {
    plan.coding.code(&format!("CLOS - WORK{}", plan.ways));
}

pub fn routines(plan: &mut Plan) {
    plan.coding
        .heading("CARRY: WRITE THE ITEM TO THE MERGE TAPE");
    plan.coding
        .code("CARRY: TFR 2 WAYS - WAY\n LNK - PUT PUTX\n CARRYX: BRU - @000");
    plan.coding
        .heading("REPASS: SPREAD THE MERGE TAPE OVER THE OTHERS");
    plan.coding.code(
        "REPASS: TFR 5 NINES - ITEM
                 LNK - CARRY CARRYX
                 LNK - REWIND REWINX
                 LNK - TURN TURNX
         .A:     TFR 2 WAYS - WAY
                 LNK - GET GETX
                 CAE 5 ITEM NINES +B
                 LNK - SPREAD SPREAX -A
         .B:     LNK - REWIND REWINX PASS
         TURN:",
    );
    plan.for_each_way("LNK - REWIND REWINX");
    plan.coding.code("TURNX: BRU - @000");
    plan.coding
        .heading("GET, PUT AND REWIND: OPERATE THE TAPE NUMBERED WAY");
    for (name, exit, variant) in [
        ("GET", "GETX", 1),
        ("PUT", "PUTX", 2),
        ("REWIND", "REWINX", 5),
    ] {
        plan.coding.code(&format!(
            "{name}: TFR 1 *+6 @{variant} ORDERS
                     LNK - TAPE TAPEX
             {exit}: BRU - @000"
        ));
    }
    plan.coding.code("TAPE: NOP");
    for way in 0..=plan.ways {
        plan.coding.code(&format!(
            "CAU 1 WAY+1 DIGITS+{way} *+48
             TFR 1 ORDERS - WORK{way}+{M_VARIANT}
             WRIT - WORK{way} BAD FULL"
        ));
    }
    plan.coding.code("TAPEX: BRU - @000");
}

pub fn open_merge_inputs(plan: &mut Plan) {
    plan.coding.code("START:");
    (0..plan.ways).for_each(|way| plan.coding.code(&format!("OPEN - IN{way}")));
}

/// In a merge, GET reads the input numbered WAY.
pub fn merge_input_routine(plan: &mut Plan) {
    plan.coding
        .heading("GET: THE NEXT RECORD OF THE INPUT NUMBERED WAY, AS AN ITEM");
    plan.coding.code("GET: NOP\n AGAIN: NOP");
    for way in 0..plan.ways {
        plan.coding.code(&format!(
            ".N: CAU 1 WAY+1 DIGITS+{way} +N\n READ - IN{way} BAD +N"
        ));
        plan.coding.copy(
            plan.specification.input.length,
            Area::At(&format!("REC{way}")),
            Area::At("INREC"),
        );
        plan.coding.code("LNK - BUILD BUILDX GETX");
    }
    plan.coding
        .code(".N: TFR 5 NINES - ITEM\n GETX: BRU - @000");
}
