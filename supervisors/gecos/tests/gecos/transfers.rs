//! GEINOS (chapter 11).

use simrun_peripherals::{Block, Fault, FaultKind, Parity, Record, Reel, Tape};

use super::*;

const DATA: &str = "FA: BCI 1,0000TA\nSTATR: BSS 2\nDCWP: IOTD DATA,500\nDATA: BSS 500";
const DONE: u64 = 1 << 35;

fn transfer(command: &str) -> String {
    format!("MME GEINOS\n{command}\nZERO FA,DCWP\nZERO STATR\nMME GEROAD\n")
}

fn show_status() -> &'static str {
    "LDA STATR\nLDQ STATR+1\nSHOW\n"
}

fn major(status: u64) -> u64 {
    status >> 30 & 0o17
}

fn reel_of_300_words() -> Reel {
    let record = Block::Record(Record::new(&[0o21; 1_800], Parity::Odd));
    Reel {
        name: "123".to_owned(),
        tape: Tape::new(vec![record, Block::Mark]),
        ring: false,
    }
}

fn run_on_reel(reel: Reel, code: &str) -> Run {
    let code = format!("{code}\nMME GEFINI\n{DATA}");
    let deck = job("TEST", &execution(&code, "\n$ TAPE TA,X1D,,00123"));
    Run::of(Setup {
        reels: vec![reel],
        ..setup(&deck)
    })
}

/// The manual's example of IOS usage.
#[test]
fn a_read_runs_beside_the_program_and_leaves_its_residue() {
    let start =
        "MME GEINOS\nRTB\nZERO FA,DCWP\nZERO STATR\nLDA STATR\nLDQ DATA\nSHOW\nMME GEROAD\n";
    let code = [start, show_status(), &transfer("RTB"), show_status()].concat();
    let shown = run_on_reel(reel_of_300_words(), &code)
        .ends(&["OK"])
        .shown();
    assert_eq!(shown[0], (0, 0), "nothing has arrived before the roadblock");
    assert_eq!(
        (shown[1].0 & DONE, major(shown[1].0), shown[1].1 & 0o7777),
        (DONE, 0, 200)
    );
    assert_eq!(shown[2].0 >> 24, 0o4417, "end of file, with the mark 17");
}

#[test]
fn a_parity_error_is_retried_unless_the_program_overrides() {
    let mut reel = reel_of_300_words();
    reel.tape.plant(Fault {
        kind: FaultKind::DataError,
        block: Some(1),
        times: Some(3),
        during: None,
    });
    let read = transfer("RTB") + show_status();
    assert_eq!(major(run_on_reel(reel.clone(), &read).shown()[0].0), 0);
    let overriding = format!("LCA 1,DL\nSTA STATR\n{read}");
    assert_eq!(major(run_on_reel(reel, &overriding).shown()[0].0), 0b0011);
}

#[test]
fn a_tape_without_a_ring_cannot_be_written() {
    run_on_reel(reel_of_300_words(), &transfer("WTB")).ends(&["EP"]);
}

#[test]
fn a_chain_gathers_and_scatters() {
    let code = "MME GEINOS\nWTB\nZERO FA,OUT\nZERO\nMME GEINOS\nBSR 1\nZERO FA\nZERO
                MME GEINOS\nRTB\nZERO FA,IN\nZERO\nMME GEROAD\nLDA X\nLDQ X+1\nSHOW\nMME GEFINI
                OUT: IOTP V+2,1\nTDCW MORE\nMORE: IOTD V,2\nIN: IOTP X,1\nIONTP 0,1\nIOTD X+1,1
                V: DEC 1,2,3\nX: BSS 2\nFA: BCI 1,0000TA";
    assert_eq!(
        run_program(code, "\n$ TAPE TA,X1R").ends(&["OK"]).shown(),
        [(3, 2)]
    );
}

#[test]
fn a_link_takes_twelve_records_until_gemore_adds_one_and_s_passes_it_on() {
    let write = "MME GEINOS\nSDIA\nZERO FA,SEEK\nWDIC\nZERO FA,DCWP\nZERO STATR\nMME GEROAD\n";
    let first = format!(
        "LOOP: AOS DATA\n{write}LDA STATR\nARL 30\nCMPA =O57,DL\nTNZ LOOP\nLDA DATA\nSHOW
         LDQ FA\nMME GEMORE\nZERO 2,1\nMME GEBORT\n{write}MME GEFINI\nSEEK: IOTD *+1,1\nBSS 1\n{DATA}"
    );
    let second = [
        &transfer("BSR 1"),
        &transfer("RTB"),
        "LDA DATA\nSHOW\nMME GEFINI\n",
        DATA,
    ]
    .concat();
    let run = run(&job(
        "TEST",
        &(execution(&first, "\n$ DISC TA,X1S,1L") + &execution(&second, "\n$ DISC TA,X1R")),
    ));
    let counts: Vec<_> = run
        .ends(&["OK"])
        .shown()
        .iter()
        .map(|shown| shown.0)
        .collect();
    assert_eq!(counts, [13, 13]);
}

#[test]
fn a_random_file_is_addressed_by_block_and_has_bounds() {
    let access = |block, command| {
        format!(
            "LDA {block},DL\nSTA SEEK+1\nMME GEINOS\nSDIA\nZERO FA,SEEK\n{command}\nZERO FA,DCWP\nZERO\nMME GEROAD\n"
        )
    };
    let code = [
        "LDA 77,DL\nSTA DATA+40\n",
        &access(5, "WDIC"),
        &access(6, "RDIC"),
        "LDA DATA\nSHOW\n",
        &access(96, "RDIC"),
        "SEEK: IOTD *+1,1\nBSS 1\n",
        DATA,
    ];
    assert_eq!(
        run_program(&code.concat(), "\n$ DISC TA,X1R,1R")
            .ends(&["I7"])
            .shown()[0]
            .0,
        77
    );
}

fn with_courtesy_call(call: &str) -> Run {
    let write = "MME GEINOS\nWTB\nZERO FA,DCWP\nZERO STATR,NEXT\n";
    let code = format!(
        "{write}MME GEROAD\nLDA DATA\nSHOW\nMME GEFINI\nNEXT: NULL\n{}\n{DATA}",
        call.replace("WRITE\n", write)
    );
    run_program(&code, "\n$ TAPE TA,X1D")
}

#[test]
fn a_courtesy_call_chains_transfers() {
    let run =
        with_courtesy_call("AOS DATA\nLDA DATA\nCMPA 5,DL\nTZE LAST\nWRITE\nLAST: MME GEENDC");
    assert_eq!(run.ends(&["OK"]).shown()[0].0, 5);
    assert_eq!(run.output.reels[0].tape.blocks().len(), 5);
}

#[test]
fn a_courtesy_call_may_neither_wait_nor_linger() {
    with_courtesy_call("MME GEROAD").ends(&["I2"]);
    with_courtesy_call("TRA *").ends(&["I8"]);
}

#[test]
fn a_bad_select_sequence_aborts() {
    let cases = [
        ("RTB\nZERO 0,DCWP\nZERO", "I5"),
        ("RTB\nZERO DCWP,DCWP\nZERO", "I3"),
        ("RTB\nZERO FA,DCWP\nZERO -2", "K2"),
        ("RTB\nZERO -1,DCWP\nZERO", "K3"),
        ("RTB\nZERO FA,*+2\nZERO\nIOTD -2,1", "K4"),
        ("RTB\nZERO FA,DCWP\nZERO 0,-1", "K5"),
        ("RTB\nZERO FA,*+2\nZERO\nTDCW DCWP", "K7"),
        ("WPRE\nZERO FA,DCWP\nZERO", "K1"),
        ("WPRE\nZERO *+2,DCWP\nZERO\nBCI 1,0000P*", "K1"),
        (
            "WTB\nZERO FA,DCWP\nZERO\nMME GEINOS\nRTB\nZERO FA,DCWP\nZERO\nMME GEROAD",
            "EP",
        ),
    ];
    for (sequence, reason) in cases {
        run_program(
            &format!("MME GEINOS\n{sequence}\n{DATA}"),
            "\n$ TAPE TA,X1R",
        )
        .ends(&[reason]);
    }
}

#[test]
fn the_console_is_read_until_the_operator_answers() {
    let code =
        "ASK: MME GEINOS\nOCT 130000000002\nZERO FA,OUT\nRTYP\nZERO FA,IN\nZERO STATR\nMME GEROAD
                LDA TEXT\nTZE ASK\nSHOW\nMME GEFINI\nOUT: IOTD *+1,1\nBCI 1,NAME\nIN: IOTD TEXT,1
                TEXT: DEC 0\nSTATR: BSS 2\nFA: BCI 1,0000T*";
    let run = run_program(code, "");
    assert!(run.system.waiting_for()[0].contains("--type"));
    assert_eq!(
        run.then_type("abc").ends(&["OK"]).shown()[0].0,
        0o212223_202020
    );
}

#[test]
fn a_program_can_have_the_reader_printer_and_punch() {
    let code = "LDQ PRN\nMME GESPEC\nLOOP: CALL GET(IN,CARD,14)DONE\nCALL PRINT(OUT,CARD,14)\nCALL PUNCH(PUN,CARD,14)\nTRA LOOP
                DONE: MME GEFINI\nFILCB IN,CR\nFILCB OUT,PR\nFILCB PUN,PU\nCARD: BSS 14\nPRN: BCI 1,0000PR";
    let first = job(
        "ONE",
        &execution(code, "\n$ READ CR,A1R\n$ PRINT PR,PRAR\n$ PUNCH PU,A2R"),
    );
    let run = run(&format!(
        "{first}>***EOF\n>ON LINE\n>***EOF\n{}",
        job("TWO", "$ UTILITY")
    ));
    run.ends(&["OK", "OK"]).prints("ON LINE");
    assert_eq!(CARD_CODE.text(&run.output.punched[0]).trim_end(), "ON LINE");
    assert!(run.console().contains("READY PRA"));
}

#[test]
fn a_job_waits_in_limbo_for_its_reel() {
    let run = run(&job("TEST", "$ UTILITY\n$ TAPE AB,X1D,,777"));
    assert!(run.system.waiting_for()[0].contains("--tape 777=FILE"));
    run.then_type("KILL TEST")
        .ends(&["X1 JOB DELETED BY OPERATOR REQUEST"]);
}

#[test]
fn perforated_tape_is_punched_and_read_again() {
    let code = format!("LDA 99,DL\nSTA DATA\n{}MME GEFINI\n{DATA}", transfer("WPT"));
    let mut reels = run_program(&code, "\n$ PPTP TA,X1R")
        .ends(&["OK"])
        .output
        .reels
        .clone();
    let code = [
        &transfer("RDPT"),
        "LDA DATA\nSHOW\n",
        &transfer("RDPT"),
        show_status(),
        "MME GEFINI\n",
        DATA,
    ];
    let deck = job("A", &execution(&code.concat(), "\n$ PPTR TA,X1R"));
    assert!(run(&deck).system.waiting_for()[0].contains("--tape PTR=FILE"));
    reels[0].name = "PTR".to_owned();
    let shown = Run::of(Setup {
        reels,
        ..setup(&deck)
    })
    .ends(&["OK"])
    .shown();
    assert_eq!((shown[0].0, major(shown[1].0)), (99, 0b0100));
}

#[test]
fn after_an_unload_the_next_reel_is_called_for() {
    let code = [&transfer("REWS"), &transfer("RTB"), show_status()].concat();
    let run = run_on_reel(reel_of_300_words(), &code);
    assert!(run.system.waiting_for()[0].contains("MOUNT NAME MT1"));
    assert_eq!(
        run.then_type("MOUNT 123 MT1").ends(&["OK"]).shown()[0].1 & 0o7777,
        200
    );
}

#[test]
fn a_reel_named_for_its_file_code_is_read_with_no_serial_number() {
    let code = format!("{}{}\nMME GEFINI\n{DATA}", transfer("RTB"), show_status());
    let deck = job("TEST", &execution(&code, "\n$ TAPE TA,X1D"));
    let reel = Reel {
        name: "TA".to_owned(),
        ..reel_of_300_words()
    };
    let run = Run::of(Setup {
        reels: vec![reel],
        ..setup(&deck)
    });
    assert_eq!(run.ends(&["OK"]).shown()[0].1 & 0o7777, 200);
}

#[test]
fn an_output_file_waits_for_a_ring() {
    let deck = job("A", "$ UTILITY\n$ TAPE AB,X1D,,,,123");
    let run = Run::of(Setup {
        reels: vec![reel_of_300_words()],
        ..setup(&deck)
    });
    assert!(
        run.console().contains("*RNG") && run.system.waiting_for()[0].contains("--write-tape 123")
    );
}

#[test]
fn geprio_puts_one_tape_ahead_on_its_channel() {
    // U1 and U3 share a channel. Each courtesy call shifts its digit into ORDER.
    let write = |file, call| format!("MME GEINOS\nWTB\nZERO {file},DCWP\nZERO 0,{call}\n");
    let order = |priority: &str| {
        let code = [
            priority,
            &write("FIRST", "ONE"),
            &write("FIRST", "ONE"),
            &write("THIRD", "THREE"),
            "MME GEROAD\nLDA ORDER\nSHOW\nMME GEFINI\nONE: LDQ 1,DL\nTRA NOTE\nTHREE: LDQ 3,DL
             NOTE: LDA ORDER\nALS 3\nSTA ORDER\nORSQ ORDER\nMME GEENDC\nORDER: DEC 0
             FIRST: BCI 1,0000U1\nTHIRD: BCI 1,0000U3\n",
            DATA,
        ];
        run_program(&code.concat(), "\n$ NTAPE U1,A,3")
            .ends(&["OK"])
            .shown()[0]
            .0
    };
    assert_eq!(
        [order(""), order("LDQ THIRD\nMME GEPRIO\n")],
        [0o113, 0o131]
    );
}
