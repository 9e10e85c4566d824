//! Initial program loading and hardware input-output, with no supervisor.

use simrun_ibm7030::Computer;
use simrun_ibm7030::character::{CARD_CODE, card_words};
use simrun_machine::{Machine, Pause, Progress};
use simrun_peripherals::{Block, Feed, Reel, Time};

use crate::support::assemble;

/// A self-loading deck. `DO,ORDER,CHANNEL,ADDRESS` gives an order and waits for it, and each
/// report adds the five status indicators to `LOG`, as two octal digits.
fn loaded(program: &str, data: &[&str]) -> Computer {
    let deck = assemble(&format!(
        "DO: MACRO,ORDER,CHANNEL,ADDRESS
        ORDER,CHANNEL,ADDRESS; BEW,$+.32
        ENDM
        PUNFUL; SLC,63.; CW(CD),START,LAST-START
        START: LVI,$1,TABLE; SV,$1,$IA; LVI,$9,1000.; BD,MAIN
        TABLE: DR(N),9
        SIC,BACK; BD,NOTE1; SIC,BACK; BD,NOTE2; SIC,BACK; BD,NOTE3
        SIC,BACK; BD,NOTE4; SIC,BACK; BD,NOTE5
        NOTE1: BB1,.1($9),$+1.; B,REST
        NOTE2: BB1,.2($9),$+1.; B,REST
        NOTE3: BB1,.3($9),$+1.; B,REST
        NOTE4: BB1,.4($9),$+1.; B,REST
        NOTE5: BB1,.5($9),$+1.
        REST: L(BU,5),$EPGK; CM0111(V+I)(BU,6),.6($9)
        BEEZ,$+.32; BEOPZ,$+.32; BCSZ,$+.32
        BACK: B,0
        MAIN: {program}
        LAST: DR(N),0; NOPUN; END"
    ))
    .deck;
    let data = data.iter().map(|text| CARD_CODE.card(text).unwrap());
    let mut computer = Computer::new(1 << 15);
    computer.stack_cards(
        deck.into_iter()
            .skip(1)
            .chain(data)
            .map(Feed::Card)
            .collect(),
    );
    computer.mount(Reel::scratch("32.0")).unwrap();
    computer
        .mount(Reel {
            ring: false,
            ..Reel::scratch("32.1")
        })
        .unwrap();
    computer.load(None).unwrap();
    computer
}

fn finish(computer: &mut Computer) -> Vec<String> {
    let mut console = Vec::new();
    loop {
        let pause = computer.run(Progress {
            instructions: 100_000,
            ..Progress::UNBOUNDED
        });
        console.extend(computer.take_console().into_iter().map(|line| line.text));
        if pause != Pause::Console {
            assert_eq!(pause, Pause::Halted, "{:?}", computer.waiting_for());
            return console;
        }
    }
}

fn run(program: &str, data: &[&str]) -> Computer {
    let mut computer = loaded(program, data);
    finish(&mut computer);
    computer
}

fn words(computer: &Computer, first: u32, count: u32) -> Vec<u64> {
    (first..first + count)
        .map(|word| computer.processor.storage.word(word))
        .collect()
}

fn reports(computer: &Computer) -> String {
    let names = |bits: u64| {
        let on = ["EPGK", "UK", "EE", "EOP", "CS"]
            .into_iter()
            .enumerate()
            .filter(|(place, _)| bits & 0o20 >> place != 0);
        on.map(|(_, name)| name).collect::<Vec<_>>().join("+")
    };
    let log = (0..).map(|entry| {
        computer
            .processor
            .storage
            .field(simrun_ibm7030::BitAddress::of_word(1000).plus(6 * entry), 6)
    });
    log.take_while(|&bits| bits != 0)
        .map(names)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn cards_are_copied_to_the_punch_and_the_last_is_an_end_exception() {
    let computer = run(
        "DO,RD,$RDR,BOTH; DO,W,$PCH,BOTH; BEW,$ \n BOTH: CW(CD),2000.,30",
        &["FIRST CARD", "SECOND CARD"],
    );
    let punched: Vec<String> = computer
        .output()
        .punched
        .iter()
        .map(|card| CARD_CODE.text(card).trim().into())
        .collect();
    assert_eq!(punched, ["FIRST CARD", "SECOND CARD"]);
    assert_eq!(reports(&computer), "EE+EOP EOP");
    assert!(computer.progress().time > Time::from_millis(2 * 60 + 2 * 240));
}

#[test]
fn a_chain_scatters_and_skips_within_a_card() {
    let computer = run(
        "DO,RD,$RDR,HEAD; CCW,$RDR,2010.; BEW,$
        HEAD: CW(CCR),2000.,1,$+1.; CW(SCCR),2001.,2,$+1.; CW,2002.,20",
        &["ABCDEFGHIJKLMNOPQRSTUVWXYZ", "LEFT"],
    );
    let card = card_words(&CARD_CODE.card("ABCDEFGHIJKLMNOPQRSTUVWXYZ").unwrap());
    assert_eq!(words(&computer, 2000, 4), [card[0], 0, card[3], card[4]]);
}

/// The manual's figure 37: with both flags on, each control word makes a block.
#[test]
fn chain_and_multiple_flags_divide_a_tape_into_blocks() {
    let lengths = |flags: &str| -> Vec<usize> {
        let program = format!("DO,W,$TC0,ONE; BEW,$ \n ONE: CW({flags}),START,15,$+1.; CW,START,3");
        let length = |block: &Block| match block {
            Block::Record(record) => record.characters().len(),
            Block::Mark => 0,
        };
        run(&program, &[]).output().reels[0]
            .tape
            .blocks()
            .iter()
            .map(length)
            .collect()
    };
    assert_eq!(lengths("CR"), [160]);
    assert_eq!(lengths("CCR"), [192]);
    assert_eq!(lengths("CDSC"), [160, 32]);
}

#[test]
fn a_tape_reports_as_figure_41_has_it() {
    let computer = run(
        "DO,CTL,$TC0,(8)176; DO,W,$TC0,OUT; DO,CTL,$TC0,(8)117
        DO,CTL,$TC0,(8)136; BEW,$+.32; DO,RD,$TC0,IN; DO,RD,$TC0,IN
        DO,CTL,$TC0,(8)177; DO,CTL,$TC0,(8)176; DO,CTL,$TC0,(8)156
        DO,RD,$TC0,IN; DO,LOC,$TC0,1; DO,W,$TC0,OUT; BEW,$
        OUT: CW,START,4
        IN: CW,2000.,9",
        &[],
    );
    assert_eq!(
        reports(&computer),
        "EPGK EOP EOP EOP CS EOP EE+EOP EE+EOP EOP EOP UK+EOP EOP EPGK"
    );
    assert_eq!(
        words(&computer, 2000, 5),
        [words(&computer, 64, 4), vec![0]].concat()
    );
}

#[test]
fn a_short_disk_write_fills_its_arc_with_zeros() {
    let computer = run(
        "TI,4,START,2000.; DO,LOC,$DISK,4095; DO,W,$DISK,OUT
        DO,LOC,$DISK,4095; DO,RD,$DISK,IN; DO,RD,$DISK,IN; BEW,$
        OUT: CW,START,2
        IN: CW,2000.,3",
        &[],
    );
    let start = words(&computer, 64, 4);
    assert_eq!(words(&computer, 2000, 4), [start[0], start[1], 0, start[3]]);
    assert_eq!(reports(&computer), "EOP EOP EOP EOP EPGK");
}

#[test]
fn the_printer_obeys_its_carriage_control_bytes() {
    let computer = run(
        "DO,W,$PRT,LINES; BEW,$
        LINES: CW(CD),$+1.,3
        DD(BU,8),0; (IQS*)DD(BU),FIRST *; DD(BU,8),254
        DD(BU,8),240,1; (IQS*)DD(BU),THIRD*; DD(BU,8),254
        DD(BU,8),0; (IQS*)DD(BU),      .*",
        &[],
    );
    assert_eq!(computer.output().paper.text(), "FIRST\n\nTHIRD .\n");
}

#[test]
fn the_console_signals_and_a_typed_line_is_echoed() {
    let mut computer = loaded(
        "BEW,$+.32; DO,RD,$CNSL,LINE; DO,W,$CNSL,LINE; BEW,$ \n LINE: CW,2000.,13",
        &[],
    );
    computer.set_switch(1).unwrap();
    finish(&mut computer);
    computer.key_in("Hello, 7030");
    assert_eq!(finish(&mut computer), ["Hello, 7030", "Hello, 7030"]);
    assert_eq!(words(&computer, 2002, 1), [1 << 62 | 0xFF]);
}

#[test]
fn orders_are_rejected_by_a_missing_an_empty_and_a_busy_channel() {
    let computer = run(
        "RD,40,AREA; RD,$TC1,AREA; W(SEOP),$PCH,AREA; W,$PCH,AREA
        L(BU,3),$EKJ; BEKJZ,$+.32; BUNRJZ,$+.32; BCBJZ,$+.32; BEW,$
        AREA: CW,2000.,1",
        &[],
    );
    assert_eq!(
        (words(&computer, 9, 1), reports(&computer)),
        (vec![0b111], String::new())
    );
}

#[test]
fn a_chain_in_a_ring_is_ended() {
    let computer = run(
        "DO,W,$DISK,LOW; DO,W,$TC0,RING; BEW,$ \n LOW: CW,31.,1 \n RING: CW(CCR),START,9,$",
        &[],
    );
    assert_eq!(reports(&computer), "EPGK EPGK");
}

#[test]
fn how_a_run_is_cut_does_not_change_it() {
    let mut whole = loaded(
        "DO,RD,$RDR,AREA; DO,W,$TC0,AREA; BEW,$ \n AREA: CW,2000.,15",
        &["DATA"],
    );
    let mut cut = whole.clone();
    finish(&mut whole);
    let step = |now: Progress| Progress {
        instructions: now.instructions + 1,
        time: now.time + Time::from_micros(700),
        ..Progress::UNBOUNDED
    };
    while cut.run(step(cut.progress())) == Pause::Bound {}
    assert_eq!(
        (cut.progress(), words(&cut, 0, 2100)),
        (whole.progress(), words(&whole, 0, 2100))
    );
}

#[test]
fn a_deck_that_is_no_program_says_why_it_did_not_load() {
    let mut computer = Computer::new(1 << 15);
    computer.stack_cards(vec![Feed::Card(CARD_CODE.card("").unwrap())]);
    computer.load(None).unwrap();
    assert_eq!(computer.run(Progress::UNBOUNDED), Pause::Idle);
    assert!(computer.waiting_for()[0].contains("exchange program check"));
}
