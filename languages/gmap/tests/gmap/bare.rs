//! Programs that are loaded by the Load button, and run in master mode.

use simrun_ge635::Computer;
use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::Feed;

use super::*;

fn boot(source: &str, more: Vec<Card>) -> Computer {
    let mut computer = Computer::default();
    let deck = object(&format!("ABS; FUL; ORG 128; {source}"));
    computer.stack_cards(deck.into_iter().chain(more).map(Feed::Card).collect());
    computer.load(None).unwrap();
    assert_eq!(
        computer.run(Progress {
            instructions: 1_000_000,
            ..Progress::UNBOUNDED
        }),
        Pause::Halted
    );
    computer
}

#[test]
fn a_card_is_read_and_printed() {
    let card = simrun_ge635::character::CARD_CODE
        .card("HELLO, 635")
        .unwrap();
    let source = "CIOC R; DIS; CIOC P; DIS; DIS; R: RCD 0,1; ZERO 0,D; P: WPR 0,3; ZERO 0,D; D: IOTD 1000,14";
    let computer = boot(source, vec![card]);
    assert_eq!(computer.output().paper.text().trim(), "HELLO, 635");
    assert_eq!(computer.address(), "000204");
    assert!(computer.progress().time > Time::from_millis(180));
}

#[test]
fn a_slaves_fault_enters_master_mode_through_the_vector() {
    // The slave is one MME at absolute 1024, and the vector of that fault is at 68.
    let source = "LDAQ V; STAQ 68; LDA M; STA 1024; LBAR =O002002,DU; TSS 0; BACK: LDX1 S; DIS 0,1; M: MME 1; S: ZERO; V: STC1 S; TRA BACK";
    assert_eq!(boot(source, Vec::new()).address(), "000207");
}

#[test]
fn a_channel_interrupts_when_its_cell_is_enabled() {
    let source = "LDA V; STA 6; LDA =O040000,DU; SMCM; CIOC P; TRA *; STOP: DIS; V: TRA STOP; P: WPRE 0,3; ZERO 0,D; D: IOTD 1000,1";
    assert_eq!(boot(source, Vec::new()).address(), "000206");
}
