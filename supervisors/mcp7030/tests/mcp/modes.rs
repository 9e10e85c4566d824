//! The three running modes, and the commands that go with the cards.

use simrun_peripherals::{Block, Reel};
use simrun_supervisor::Status::{Aborted, Ok};

use crate::harness::*;

fn command(text: &str) -> String {
    definition(&format!("COMD,{text}"))
}

fn in_mode(mode: &str, deck: &str) -> Run {
    Run::new(&(definition(&format!("MCPP,{mode}")) + deck))
}

/// About six seconds of work.
fn slow(name: &str) -> String {
    let source = "LCI,$9,30 | OUTER: LCI,$8,200000 | INNER: CB,$8,INNER | CB,$9,OUTER";
    named(name, &job("", &format!("{source} | say {name} | MEOJ")))
}

#[test]
fn every_mode_runs_all_jobs_in_order() {
    let names: Vec<String> = (0..45).map(|number| format!("J{number}")).collect();
    let deck: String = names.iter().map(|name| greeter(name)).collect();
    for mode in ["BYPASS", "ONLINE", "OFFLINE"] {
        let done = in_mode(mode, &deck).go();
        done.ends(&[Ok; 45])
            .says(&names.join(" "))
            .prints("JOB,J44");
        if mode == "OFFLINE" {
            assert_eq!(done.console.matches("THE NEW IP READ TAPE").count(), 3);
        }
    }
}

#[test]
fn on_line_the_next_job_is_read_while_one_runs() {
    let reading_ends = |mode| {
        let done = in_mode(mode, &(slow("A") + &greeter("B"))).go();
        let journal = done.system.journal();
        let timeline = journal.timeline();
        let reading = timeline.iter().rfind(|span| span.resource == "card reader");
        reading.unwrap().end < journal.jobs().next().unwrap().1.ended.unwrap()
    };
    assert!(reading_ends("ONLINE") && !reading_ends("BYPASS"));
}

#[test]
fn an_input_tape_has_seventeen_cards_to_a_record_and_can_be_run_again() {
    let deck = command("COMMENT,FIRST") + &greeter("A") + &"DATA\n".repeat(10) + &greeter("B");
    let cards = deck.lines().count() - greeter("B").lines().count();
    let done = in_mode("OFFLINE", &deck).reel(Reel::scratch("SYSIN")).go();
    let size = |block: &Block| match block {
        Block::Record(record) => record.characters().len() / 160,
        Block::Mark => 0,
    };
    let sizes: Vec<usize> = done.blocks("SYSIN")[2..].iter().map(size).collect();
    assert_eq!(
        sizes,
        [17, cards - 17, 0, greeter("B").lines().count(), 0, 0]
    );
    let tape = Reel {
        ring: false,
        ..done.output.reels[0].clone()
    };
    in_mode("OFFLINE", "")
        .reel(tape)
        .go()
        .ends(&[Ok, Ok])
        .says("A B");
}

#[test]
fn bypass_lets_a_job_overtake_those_on_tape() {
    let deck = slow("A") + &greeter("B") + &command("BYPASS") + &greeter("C");
    let done = in_mode("ONLINE", &deck).go();
    done.ends(&[Ok; 3])
        .says("A C B")
        .types("$ BYPASS COMMAND ACCEPTED.");
}

#[test]
fn offline_must_be_the_last_card_and_is_left_from_the_console() {
    let deck = greeter("A") + &command("OFFLINE") + "~\n" + &greeter("B") + "~\n" + &greeter("C");
    let done = Run::new(&deck).on("JOB B", "COMD,BYPASS").idle("TAPE").go();
    done.ends(&[Ok; 3])
        .types("$ OFFLINE COMMAND ACCEPTED.")
        .types("$ BYPASS COMMAND ACCEPTED.");
    run(&(command("OFFLINE") + &greeter("A")))
        .says("A")
        .types("$DISREGARD SYSTEM TAPE MOUNTING");
}

#[test]
fn a_command_from_the_wrong_source_or_unknown_is_rejected() {
    for text in ["REWIND", "REJECT", "EOF", "EOJ", "BYPASS"] {
        run(&(command(text) + &greeter("A")))
            .says("A")
            .types("$COMD REJ - ILEGL SITUATN.");
    }
    for text in ["FLY", "CLOCK,25,00,00", "IOCHANGE,32"] {
        run(&(command(text) + &greeter("A")))
            .says("A")
            .types("$COMD REJ - ILEGL.");
    }
    Run::new(&greeter("A"))
        .idle("COMD,ONLINE")
        .go()
        .types("ILEGL SITUATN");
}

#[test]
fn rewind_ends_the_write_tape_and_eof_the_cards() {
    let deck = slow("A") + &greeter("B") + &command("REWIND") + &greeter("C") + &command("EOF");
    let done = in_mode("ONLINE", &deck).go();
    done.says("A B C")
        .types("$ REWIND COMMAND ACCEPTED.")
        .types("$ EOF COMMAND ACCEPTED.");
    assert_eq!(done.console.matches("THE NEW IP READ TAPE").count(), 3);
    assert!(!done.console.contains("SERVICE THE CARD READER"));
}

#[test]
fn on_line_an_eoj_card_ends_the_job_that_is_running() {
    let deck = job("", "B,$") + &greeter("B") + &"DATA\n".repeat(30) + &command("EOJ");
    in_mode("ONLINE", &deck)
        .go()
        .ends(&[Aborted, Ok])
        .prints("EOJ REQUESTED BY OPERATOR");
}

#[test]
fn a_comment_precedes_the_next_job_and_output_changes_tapes() {
    let deck = greeter("A") + &command("OUTPUT") + &command("COMMENT,GOOD LUCK") + &greeter("B");
    let done = run(&deck);
    done.types("$COMD,COMMENT,GOOD LUCK")
        .prints("COMD,COMMENT,GOOD LUCK\nJOB,B");
    done.types("$OPTR RPL CH34 UN0").types("$OPTR RPL CH34 UN1");
}
