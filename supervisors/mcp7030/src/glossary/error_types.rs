//! The numbered "Errors During Execution" of appendix E.

use simrun_glossary::{Entry, Kind};

use super::abort;

/// From 1.
const MEANINGS: [&str; 23] = [
    "The program branched, or ran, out of its storage. End it with MEOJ, and check its branches.",
    "The word after B,$MCP is no pseudo-operation, or its parameter is impossible. Check the name.",
    "The IOD's unit has been freed or deleted. Use it only before $FREE.",
    "The call names no IOD card of this job. Check the name.",
    "The IOD's table of exits lies outside the program. Name one on the IOD card.",
    "The program has unloaded more reels than its tables hold. Add REEL cards.",
    "A control word has a count of zero, names storage outside the program, or chains in a ring.",
    "The control word's address lies outside the program.",
    "The call would have MCP use storage outside the program. Check its address.",
    "$ATID names an IOD that is not a tape.",
    "$CHEX names a table of exits outside the program.",
    "The unit has an interrupt stacked. Release it with $WAIT or $RIO before the next operation.",
    "More than 50 maskable interrupts went unanswered. Mend the first, or give it a fix-up.",
    "An OP, AD, USA or DS interrupt came during an I/O fix-up. Check that routine's addresses.",
    "The reel's label cannot be read. Use a sound reel.",
    "B,$MCP was given with the machine disabled, or the IF mask bit off. Leave both as they were.",
    "The refill field of $15 names no interrupt table within the program.",
    "The message of $COMM lies outside the program.",
    "$FIXUP was given BD or an I/O instruction, which the interrupt table may not hold.",
    "$STLR may be given only in an I/O fix-up.",
    "The program's cards cannot be read from the input tape. Use a sound reel.",
    "The reel's label is not the one that the REEL card asks for. Check its name, and LB or UL.",
    "A call of $SCR, $SPR or $SPU has a bad address or count. A count needs its point, as in 1.",
];

pub fn entries() -> impl Iterator<Item = Entry> {
    let rows = (1..).zip(MEANINGS);
    rows.map(|(code, meaning)| Entry::new(Kind::Abort, abort!(ERROR_TYPE, code), meaning))
}
