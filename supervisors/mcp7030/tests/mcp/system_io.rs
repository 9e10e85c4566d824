//! System input and output, the output tape, PROSA and the clock.

use simrun_ibm7030::character::a8_words;
use simrun_ibm7030::{Bits, Word};
use simrun_peripherals::{Access, Block, FaultKind, Reel};
use simrun_supervisor::Status::Ok;

use crate::harness::*;

const LINE: &str = "CNOP | LINE: (A*)DD(BU),-TEXT* | DRZ(BU),17";

fn count(word: Word) -> u64 {
    Bits::span(0, 17).get(word)
}

#[test]
fn a_short_scr_stores_its_count_and_takes_the_end_return() {
    let source = "CNOP | CALL: MSCR,BUFFER,2.,END | say FULL | B,CALL | END: MSPU,CALL+2.,1.
        MSPU,BUFFER,1. | MEOJ";
    let done = run(&(job("", source) + "ONE\nTWO\nTHREE\n"));
    assert_eq!(count(done.says("FULL").punched()[0]), 1);
    assert_eq!(text_of(&done.output.punched[2..]), "THREE\n");
}

#[test]
fn the_first_byte_of_a_line_spaces_the_paper() {
    let line = |text| format!("CNOP | (A*)DD(BU),{text}       * | DRZ(BU),16");
    let lines =
        ["1TOP", "-ONE", "JTWO", "KTRI", "LFOR"].map(|text| line(text).replace("   *", "*"));
    let done = run(&job(
        "",
        &format!("MSPR,AT,5. | MEOJ | CNOP | AT: SYN,$ | {}", lines.join("|")),
    ));
    done.prints("\u{c}\nTOP\nONE\n\nTWO\n\n\nTRI\n\n\n\nFOR\n");
}

#[test]
fn a_title_heads_every_page_of_so_many_lines() {
    let source = format!("LCI,$1,5 | AGAIN: MSPR,LINE,1. | CB,$1,AGAIN | MEOJ | {LINE}");
    let deck = job_of_type("COMPILGO,SMAC,NOLIST,TITLE", "", &source);
    let done = run(&deck.replace("TITLE\n", "TITLE\nTITLE 203REPORT\n"));
    let pages: Vec<String> = done.output.paper.pages().skip(1).collect();
    let page = |number, lines| {
        format!(
            "{:120}PAGE {number}\n\n{}",
            "REPORT",
            "TEXT\n".repeat(lines)
        )
    };
    assert_eq!(pages, [page(1, 2), page(2, 2), page(3, 1)]);
}

#[test]
fn the_output_tape_has_the_records_of_the_manual() {
    let done = Run::new(&(greeter("A") + &greeter("B")))
        .reel(Reel::scratch("SYSOUT"))
        .go();
    let shape = |block: &Block| match block {
        Block::Record(record) => (record.characters()[0], record.characters().len()),
        Block::Mark => (0, 0),
    };
    let (mark, file) = ((0, 0), [(0o47, 1600), (0o63, 1611), (0, 0)]);
    let expected = [&[(0o22, 11), mark][..], &file, &file, &[mark, (0, 11)]].concat();
    assert_eq!(
        done.blocks("SYSOUT").iter().map(shape).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn a_failing_output_tape_is_replaced_and_nothing_is_lost() {
    let reel = faulty(
        Reel::scratch("SYSOUT"),
        FaultKind::DataError,
        Access::Write,
        4,
        99,
    );
    let deck = greeter("A") + &greeter("B");
    let done = Run::new(&deck).reel(reel).go();
    done.types("$DATA FAILURE ON CH34 UN0, 2 FILE MARKS ARE ON LOGICAL END OF TAPE.");
    assert_eq!(
        text_of(&done.output.punched),
        text_of(&run(&deck).output.punched)
    );
    done.prints("JOB,A").prints("JOB,B");
    let worn = faulty(
        Reel::scratch("SYSOUT"),
        FaultKind::UnitFailure,
        Access::Read,
        1,
        99,
    );
    Run::new(&deck)
        .reel(worn)
        .go()
        .types("$STRIP CH34 UN0 BEFORE REUSING.")
        .prints("JOB,B");
}

#[test]
fn fetch_moves_part_of_a_type_area_and_has_three_returns() {
    let fetch = |arguments: &str| {
        let source = format!(
            "CNOP | CALL: MFETCH,{arguments},BAD,SHORT | say ALL | B,SHOW | BAD: say ERROR | MEOJ
             SHORT: say END | SHOW: L(BU,18),CALL+3.32 | ST(BU),BUFFER+4. | MSPU,BUFFER,1. | MEOJ"
        );
        Run::new(&job("", &source))
            .installation("prosa = { MTPRIMES = [2, 3, 5, 7] }")
            .go()
    };
    assert_eq!(
        fetch("MTPRIMES,1.,BUFFER,2.").says("ALL").punched()[..5],
        [3, 5, 0, 0, 0]
    );
    assert_eq!(
        fetch("MTPRIMES,1.,BUFFER,0").says("ALL").punched()[..5],
        [3, 5, 7, 0, 3]
    );
    assert_eq!(
        fetch("MTPRIMES,2.,BUFFER,9.").says("END").punched()[..5],
        [5, 7, 0, 0, 2]
    );
    fetch("MTSQUARE,0,BUFFER,1.").says("ERROR");
    fetch("MTPRIMES,0,2.,1.").says("ERROR");
}

#[test]
fn the_communication_region_holds_the_type_card_and_what_is_stored_there() {
    let source = "MFECRG,BUFFER | M+1(BU),BUFFER+7. | MSTRG,BUFFER | MFECRG,BUFFER+8.
        MSPU,BUFFER+8.,1. | MEOJ";
    let deck = job_of_type("COMPILGO,SMAC,NOPUNCH,PLOT", "", source);
    let words = Run::new(&deck)
        .installation("options = ['PLOT']")
        .go()
        .punched();
    assert_eq!(words[..2], a8_words("TEST    SMAC"));
    assert_eq!(
        (count(words[2]), Bits::span(0, 7).get(words[3]), words[7]),
        (3, 0b0001_0010, 1)
    );
}

#[test]
fn clock_sets_the_time_and_with_zero_only_the_date() {
    let cards = ["COMD,CLOCK,13,30,00", "COMD,CLOCK,00,00,00,12/25/64"].map(definition);
    let done = run(&(cards.concat() + &job("", "MTIME,BUFFER | MCOMM,BUFFER,1. | MEOJ")));
    done.ends(&[Ok]).types("- TIME-13:30:00 DATE - 06/15/64");
    done.types("$13:30:00 - TIME-13:30:00 DATE - 12/25/64")
        .types("\n13:30:0");
    done.prints("DATE 12/25/64");
}

#[test]
fn blank_cards_are_punched_and_padding_is_not() {
    let done = run(&job(
        "",
        "LCI,$1,6 | AGAIN: MSPU,BUFFER,2. | CB,$1,AGAIN | MEOJ",
    ));
    assert_eq!(done.output.punched.len(), 1 + 12);
}

#[test]
fn cards_that_a_job_leaves_unread_are_pointed_out() {
    let deck = greeter("A") + "\nLEFT OVER\n";
    let done = run(&deck);
    let (_, warning) = &done.ends(&[Ok]).system.journal().diagnostics()[0];
    assert_eq!(warning.origin.as_ref().unwrap().card, deck.lines().count());
}

#[test]
fn a_comment_of_more_than_ten_words_is_cut_with_a_warning() {
    let done = run(&job("", "MCOMM,BUFFER,11. | MEOJ"));
    done.ends(&[Ok]);
    let (_, warning) = &done.system.journal().diagnostics()[0];
    assert_eq!(
        warning.message,
        "$COMM types at most 10 words, and this asks for 11"
    );
}
