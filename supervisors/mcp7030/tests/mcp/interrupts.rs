//! `$WAIT` in the three modes, maskable interrupts, and `$ABEX`.

use simrun_ibm7030::{Bits, IndexWord};
use simrun_supervisor::Status::{Aborted, Ok};

use crate::harness::*;

/// The punch P takes 240 ms for a card; the printer L takes 100 ms for a line.
const UNITS: &str = "P: IOD,PUNCH,PEXIT | L: IOD,PRINTER,LEXIT";

fn with_exits(source: &str, punch_fix_up: &str, printer_fix_up: &str) -> Done {
    let exits = format!(
        "CNOP | PEXIT: DR(N),2 | MABEOJ | MABEOJ | MABEOJ | say P | {punch_fix_up} | MRET
         CNOP | LEXIT: DR(N),2 | MABEOJ | MABEOJ | MABEOJ | say L | {printer_fix_up} | MRET"
    );
    run(&job(UNITS, &format!("{source} | MEOJ | {exits}")))
}

fn traced(source: &str) -> Done {
    with_exits(source, "NOP", "NOP")
}

/// Long enough for both units.
const DELAY: &str = "LCI,$9,4 | OUTER: LCI,$8,200000 | INNER: CB,$8,INNER | CB,$9,OUTER";

#[test]
fn in_mainstream_a_wait_serves_others_and_passes_an_idle_unit() {
    traced("MW,P,WORD | MW,L,WORD | say A | MWAIT,P | say B").says("A L P B");
    traced("MW,P,WORD | MWAIT,L | say A | MWAIT,P").says("A P");
}

#[test]
fn in_the_sio_mode_a_wait_releases_only_its_own_interrupt() {
    traced("MSIO | MW,P,WORD | MW,L,WORD | MWAIT,P | say A | MRIO | say B").says("P A L B");
    traced(&format!(
        "MSIO | MW,P,WORD | MW,L,WORD | {DELAY} | say A | MWAIT,P | say B"
    ))
    .says("A P B");
    traced("MSIO | MW,P,WORD | MWAIT,L | say A").says("A");
}

#[test]
fn in_a_fix_up_a_wait_leads_to_a_second_fix_up_and_never_back() {
    let both = "MW,P,WORD | MW,L,WORD | MWAIT,L | say A";
    with_exits(both, "NOP", "MWAIT,P | say NEVER").says("L P A");
    with_exits(
        both,
        "NOP",
        &format!("{DELAY} | say B | MWAIT,P | say NEVER"),
    )
    .says("L B P A");
    with_exits("MW,L,WORD | MWAIT,L | say A", "NOP", "MWAIT,P | say B").says("L B A");
}

#[test]
fn stacked_interrupts_are_released_first_in_first_out() {
    traced(&format!(
        "MSIO | MW,P,WORD | MW,L,WORD | {DELAY} | say A | MRIO | say B"
    ))
    .says("A L P B");
    traced("MRET | say A").says("A");
}

#[test]
fn an_interrupt_waits_while_the_program_is_disabled() {
    traced(&format!(
        "MW,L,WORD | BD,$+.32 | {DELAY} | BE,$+.32 | NOP | say A"
    ))
    .says("L A");
}

#[test]
fn the_table_of_exits_is_filled_in_and_registers_are_restored() {
    let source = "LVI,$5,7. | CALL: MW,L,WORD | MWAIT,L | AFTER: SX,$5,LEXIT+2.
        LVI,$6,CALL | SX,$6,LEXIT+3. | LVI,$6,AFTER | SX,$6,LEXIT+4. | MSPU,LEXIT,1.";
    let words = with_exits(source, "NOP", "LVI,$5,9.").punched();
    let right_address = |word| Bits::span(32, 55).get(word) as i32;
    assert_eq!(Bits::span(0, 17).get(words[0]), 2);
    assert_eq!(Bits::span(0, 31).get(words[1]), 1 << (31 - 12));
    assert_eq!(IndexWord(words[2]).value(), 7 * 64);
    assert_eq!(right_address(words[0]), IndexWord(words[3]).value());
    assert_eq!(right_address(words[1]), IndexWord(words[4]).value());
}

#[test]
fn a_fix_up_can_read_and_change_the_mainstream_registers() {
    let fix_up = "MFELR,BUFFER | LX,$1,BUFFER+19. | V+I,$1,1. | SX,$1,BUFFER+19. | MSTLR,BUFFER";
    let source = "LVI,$5,7. | MW,P,WORD | MW,L,WORD | MWAIT,P | SX,$5,BUFFER+1. | MSPU,BUFFER,1.";
    let words = with_exits(source, "NOP", fix_up).punched();
    assert_eq!(
        Bits::span(0, 17).get(words[0]),
        1,
        "the mainstream was waiting for IOD 1"
    );
    assert_eq!(IndexWord(words[1]).value(), 8 * 64);
}

#[test]
fn chex_moves_the_exits_and_rel_discards_what_is_stacked() {
    traced("MCHEX,L,PEXIT | MW,L,WORD | MWAIT,L").says("P");
    traced(&format!(
        "MSIO | MW,L,WORD | {DELAY} | MRELS,L | MRIO | say A"
    ))
    .says("A");
}

const MASK_ZD: &str = "CM1111(BU,1),12.24";
const DIVIDE_BY_ZERO: &str = "/(N),BUFFER";

#[test]
fn the_standard_fix_up_reports_fifty_interrupts() {
    let done = run(&job(
        "",
        &format!("{MASK_ZD} | LOOP: {DIVIDE_BY_ZERO} | B,LOOP"),
    ));
    done.ends(&[Aborted]).prints("JOB ENDED, - ERROR TYPE 13");
    assert_eq!(
        done.printer
            .matches("ZD INTERRUPT AT LOCATION 000042.40")
            .count(),
        50
    );
}

#[test]
fn a_special_fix_up_is_chosen_by_the_pattern_and_returns_by_ram() {
    let source = format!(
        "LRI,$15,PTOE | {MASK_ZD} | {DIVIDE_BY_ZERO} | say A | {DIVIDE_BY_ZERO} | MEOJ
         PTOE: DR(N),3 | INDMK,4,24 | MABEOJ | say ZD | MRAM"
    );
    run(&job("", &source)).ends(&[Ok]).says("ZD A ZD");
}

#[test]
fn fixup_puts_an_instruction_in_the_interrupt_table_and_takes_it_out() {
    let source = format!(
        "MFIXUP,BUFFER+2.,NEW | {MASK_ZD} | {DIVIDE_BY_ZERO} | {DIVIDE_BY_ZERO}
         MFIXUP,0,BUFFER+2. | {DIVIDE_BY_ZERO} | SX,$7,BUFFER+1. | MSPU,BUFFER+1.,1. | MEOJ
         NEW: INDMK,24 | V+I,$7,1. | NOP"
    );
    let done = run(&job("", &source));
    assert_eq!(IndexWord(done.punched()[0]).value(), 2 * 64);
    assert_eq!(done.printer.matches("ZD INTERRUPT").count(), 1);
}

#[test]
fn sit_raises_a_time_signal_after_its_interval() {
    let source = "LRI,$15,PTOE | MTIME,BUFFER | MCOMM,BUFFER,1. | MSIT,MINUTE | BEW,$+.32
        MTIME,BUFFER | MCOMM,BUFFER,1. | MEOJ | MINUTE: DD(BU,19),61440
        PTOE: DR(N),3 | INDMK,4 | say TS | MRAM";
    let done = run(&job("", source));
    done.ends(&[Ok]).says("TS");
    let times: Vec<_> = done
        .console
        .lines()
        .filter(|it| it.starts_with("08:"))
        .collect();
    assert_eq!((&times[0][..6], &times[1][..6]), ("08:00:", "08:01:"));
    assert_eq!(times[0][6..], times[1][6..]);
}

const RECOVERY: &str = "CNOP | TABLE: DR(N),31";

#[test]
fn abex_gives_the_cause_the_dump_and_then_control() {
    let source =
        format!("MABEX,TABLE | MSIO | ST(N),(8)40000. | {RECOVERY} | MSPU,TABLE,1. | MEOJ");
    let done = run(&job("", &source));
    let order = [
        "DS INTERRUPT AT LOCATION",
        "  LC 0",
        "YOU HAVE BEEN GIVEN CONTROL VIA $ABEX",
    ];
    assert!(
        order
            .map(|text| done.printer.find(text).unwrap())
            .is_sorted()
    );
    let first = done.ends(&[Ok]).punched()[0];
    assert_eq!(
        (IndexWord(first).count(), Bits::span(25, 26).get(first)),
        (76, 1)
    );
}

#[test]
fn abex_serves_once_for_each_call_and_as_often_as_the_site_allows() {
    run(&job(
        "",
        &format!("MABEX,TABLE | BAD: B,0 | {RECOVERY} | say A | B,BAD"),
    ))
    .says("A");
    let deck = job(
        "",
        &format!("AGAIN: MABEX,TABLE | B,0 | {RECOVERY} | say A | B,AGAIN"),
    );
    let done = Run::new(&deck).installation("abex-returns = 2").go();
    done.ends(&[Aborted]).says("A A");
    run(&job("", "MABEX,(8)40000. | MEOJ")).prints("$ABEX TABLE IS OUT OF PP BOUNDS");
    run(&job(
        "",
        &format!("MABEX,TABLE | MABEOJ | {RECOVERY} | say A | MEOJ"),
    ))
    .says("");
}

#[test]
fn the_operators_first_abeoj_returns_control_and_the_second_ends_the_job() {
    let deck = job(
        "",
        &format!("AGAIN: MABEX,TABLE | MHOLD | {RECOVERY} | say A | B,AGAIN"),
    );
    let done = Run::new(&deck).idle("COMD,ABEOJ").idle("COMD,ABEOJ").go();
    done.ends(&[Aborted])
        .says("A")
        .types("$PP GIVEN CONTROL VIA $ABEX.");
    done.prints("ABNORMAL EOJ REQUESTED BY OPERATOR");
}

#[test]
fn edump_narrows_the_error_dump_unless_its_list_is_wrong() {
    let dump = |list| run(&job("", &format!("MEDUMP,LIST | MABEOJ | LIST: {list}"))).printer;
    let narrow = dump(",33. | ,34. | NOP,2.32");
    assert!(
        narrow.contains("000041  000040.10+") && !narrow.contains("LC 0"),
        "{narrow}"
    );
    assert!(dump(",34. | ,33. | NOP,2.32").contains("000041  000040.10 00"));
}
