//! The mix, the controller and the operator's functions (section 2).

use simrun_peripherals::{Fault, FaultKind};

use super::programs::*;
use super::*;

#[test]
fn mxtb_lists_figure_2_4() {
    let programs = [
        waiter("OP3T1", 6, ""),
        waiter("OP3T2", 7, ""),
        waiter("OP3T3", 8, ""),
    ]
    .concat();
    let deck = format!("≥≥≥MXTB\n{programs}{LOAD}≥≥≥PADDOP3T1\n≥≥≥PADDOP3T2\n≥≥≥PADDOP3T3");
    let run = run_typing(&deck, &["}}}mxtb"]).says(&[
        "DISK EXEC CONTROLLER LOADED\nNOT MP\nEND OF JOB - MXTB\n",
        "≥≥≥MXTB\nPG #1 OP3T1 06 BLKS 800 TO S00\nPG #2 OP3T2 07 BLKS S00 TO ××0\n\
         PG #3 OP3T3 08 BLKS ××0 TO B+0\nAVAIL CORE 17 BLKS B+0 TO 000\n",
    ]);
    let site = &run.system.site;
    assert_eq!(site.text_at(crate::low_core::PROGRAM_TABLE), "000606071308");
    assert_eq!(site.text_at(crate::low_core::MIX_COUNT), "3");
    assert_eq!(site.text_at(crate::low_core::MODE), "0");
    assert_eq!(run.system.waiting_for().len(), 3);
}

#[test]
fn disc_follows_figure_2_3() {
    let punch = copier("OP3T3", "  0   1", ("TP", "D1"), ("CP", "@0"));
    let deck = format!("{}{}{punch}{LOAD}", card_to_tape(), tape_to_print());
    let typed = [
        "≥≥≥PADDOP3T1",
        "≥≥≥DISCOP3T1",
        "≥≥≥PADDOP3T1",
        "≥≥≥PADDOP3T2",
        "≥≥≥PADDOP3T3",
        "≥≥≥IOTB",
        "≥≥≥DISC*ALL*",
        "≥≥≥IOTB",
    ];
    run_typing(&deck, &typed).says(&[
        "≥≥≥PADDOP3T1\nBEGIN RUN - OP3T1\nO #01 C1\nO D21 T1\n#01 NR\n",
        "≥≥≥DISCOP3T1\nDIS - OP3T1\nEND OF JOB - M/PC\n",
        "BEGIN RUN - OP3T2\nO D12 T\nO A01 P\nD12 NR\n",
        "BEGIN RUN - OP3T3\nO D13 TP\nO @00 CP\nD13 NR\n",
        "IOT:          456\n",
        "≥≥≥DISC*ALL*\nDIS - OP3T1\nDIS - OP3T2\nDIS - OP3T3\nEND OF JOB - M/PC\n",
        "IOT: 1 0 1 123456\nEND OF JOB - IOTB\n",
    ]);
}

#[test]
fn axce_and_zip_follow_figure_2_6() {
    let body = "|BEGN||START\nTEXT|CST|12|TST DISPLAY←\nSTART|DISP||TEXT\n|ACPT||REPLY\n|DISP||REPLY\n|ZIP||OP3T1";
    let deck = format!(
        "{}{}{LOAD}≥≥≥PADDAXTST",
        assembly("AXTST", body),
        card_to_tape()
    );
    run_typing(&deck, &["≥≥≥AXCEAXTSTYES"]).says(&[
        "BEGIN RUN - AXTST\nDISP AXTST,\nTST DISPLAY\nAX: AXTST\n≥≥≥AXCEAXTSTYES\nDISP AXTST,\nYES\n\
         EOP - AXTST\nZIPPADDOP3T1\nBEGIN RUN - OP3T1\nO #01 C1\nO D21 T1\n#01 NR\n",
    ]);
}

#[test]
fn the_tank_holds_only_the_first_refused_call() {
    let names = ["A", "B", "C", "D", "E"];
    let programs = names.map(|name| waiter(name, 1, "")).concat();
    let calls = names.map(|name| format!("≥≥≥PADD{name}\n")).concat();
    let typed = ["≥≥≥AXCEB", "≥≥≥AXCEA", "≥≥≥AXCEC", "≥≥≥AXCED"];
    let run = run_typing(&format!("{programs}{LOAD}{calls}"), &typed);
    let run = run.says(&[
        "D MIX LT\nD TNK\n",
        "E MIX LT\n",
        "EOP - B\nBEGIN RUN - D\n",
        "EOP - D\nEND OF JOB - M/PC",
    ]);
    assert_eq!(
        (run.status("D"), run.status("E")),
        (Status::Ok, Status::Rejected)
    );
}

#[test]
fn core_and_units_are_checked_at_load() {
    let programs = [
        waiter("BIG", 30, "    1"),
        waiter("WIDE", 9, ""),
        waiter("PRINT", 1, "    1"),
        greeter("SOLO"),
    ];
    let deck = format!("{}{LOAD}≥≥≥PADDBIG", programs.concat());
    let typed = [
        "≥≥≥PADDWIDE",
        "≥≥≥DISCWIDE",
        "≥≥≥PADDPRINT",
        "≥≥≥PADDSOLO",
        "≥≥≥LALG800C",
        "≥≥≥AXCEBIG",
    ];
    run_typing(&deck, &typed).says(&[
        "WIDE NO MEM\nWIDE TNK",
        "DIS - WIDE",
        "PRINT NO I/O\nPRINT TNK",
        "SOLO INV PT",
        "FC MP",
        "BEGIN RUN - PRINT",
    ]);
}

#[test]
fn iotb_changes_what_programs_can_have() {
    let deck = format!(
        "{}{LOAD}≥≥≥PADDTWO\n≥≥≥IOTB1 0 121 3 56\n≥≥≥PADDTWO",
        waiter("TWO", 1, "     2")
    );
    run(&deck).says(&[
        "TWO NO I/O\n",
        "IOT: 1 0 1 123456\nIOT: 1 0 121 3 56\n",
        "BEGIN RUN - TWO",
    ]);
    run("≥≥≥IOTB1 0 1 213456")
        .says(&["INVALID PARAMETER"])
        .blames("IOTB", 14);
}

#[test]
fn one_programs_tape_is_the_next_ones_input() {
    let deck = format!(
        "{}{}{LOAD}≥≥≥PADDOP3T1\nONE\nTWO\n≥≥≥ EOF\n≥≥≥PADDOP3T2",
        card_to_tape(),
        tape_to_print()
    );
    let run = run(&deck)
        .succeeds()
        .says(&["C #01 C1\nC D21 T1\nEOP - OP3T1"])
        .prints(&["LIBRARY", "\nONE\nTWO\n"]);
    assert_eq!(run.records("T1"), ["ONE", "TWO", "MARK"]);
    let timeline = run.system.journal().timeline();
    for resource in ["processor", "CR1", "MT1", "LP1", "DISK"] {
        assert!(
            timeline.iter().any(|span| span.resource == resource),
            "{resource}"
        );
    }
}

#[test]
fn a_bad_tape_record_is_tried_three_times() {
    let mut reel = run("≥≥≥CARDT\nONE").reel("CARDS");
    let attempt = |reel: &Reel| {
        let deck = format!("{}{LOAD}≥≥≥PADDOP3T2", tape_to_print());
        drive(
            Setup {
                reels: vec![reel.clone()],
                ..setup(&deck)
            },
            &[],
        )
    };
    let fault = Fault {
        kind: FaultKind::DataError,
        during: None,
        block: Some(1),
        times: Some(2),
    };
    reel.tape.plant(fault);
    attempt(&reel)
        .succeeds()
        .says(&["D11 ER\nD11 ER\n"])
        .prints(&["\nONE\n"]);
    reel.tape.plant(fault);
    attempt(&reel).says(&["D11 ER\nD11 ER\nD11 ER\nDIS - OP3T2"]);
}

#[test]
fn a_printer_file_goes_to_tape_and_prints_the_same() {
    let data = (1..=130)
        .map(|number| format!("LINE {number}\n"))
        .collect::<String>();
    let lister = copier("LIST", "1   T", ("C", "#0"), ("P", "A0"));
    let library = run(&format!("{lister}{LOAD}"));
    let direct = library
        .then(&format!("≥≥≥PADDLIST\n{data}≥≥≥ EOF"))
        .succeeds();
    let backed_up = library
        .then(&format!("≥≥≥IOTB1 0   123456\n≥≥≥PADDLIST\n{data}≥≥≥ EOF"))
        .succeeds();
    let backed_up = backed_up.says(&["O D21 P\n", "C D21 P PRTR TP\n", "≥≥≥PRTB\n"]);
    assert_eq!(backed_up.records("BACKUP")[0], "A10LINE 1");
    assert_eq!(direct.output.paper.pages().count(), 3);
    assert_eq!(backed_up.printer(), direct.printer());
}

fn file_program(units: &str, code: &str, statements: &str) -> Run {
    let segments = if code == "K0" { "|240|01" } else { "" };
    let body = format!(
        "|BEGN||START|{units}\n|FILE||F|{code}\nF|RECD||R|0080|001\n|||{code}{segments}\nSTART|NOP\n{statements}\n|STOP"
    );
    run(&format!("{}{LOAD}≥≥≥PADDP", assembly("P", &body)))
}

#[test]
fn misuse_of_a_file_discontinues_the_program() {
    file_program("", "@0", "|NOP").says(&["P I/F S\nDIS - P"]);
    file_program("  0", "@0", "|WRIT||F").says(&["FN/O\nDIS - P"]);
    file_program("1", "#0", "|CLOS||F").says(&["FN/O\nDIS - P"]);
    file_program("  0", "@0", "|OPEN||F\n|OPEN||F").says(&["O ERR F\nDIS - P"]);
    let body = "|BEGN||START|      1\n|FILE||F|D2\n|FILE||G|D2\nF|RECD||R|0080|001\n|||D2\nG|RECD||S|0080|001\n|||D2\nSTART|OPEN||F\n|OPEN||G\n|STOP";
    run(&format!("{}{LOAD}≥≥≥PADDP", assembly("P", body)))
        .says(&["O D21 F\nUNIT NOT AVAILABLE\nDIS - P"]);
}

#[test]
fn the_end_of_a_disk_area_discontinues_the_program() {
    let statements = "|OPEN||F|0030000|0030001\n|TFR|3|*~B|@ABC|R\nLOOP|WRIT||F\n|BRU||LOOP";
    let run =
        file_program("", "K0", statements).says(&["F 00300000030001\nDSKLMT0030001\nDIS - P"]);
    assert!(run.segment(30_001).starts_with("ABC") && run.segment(30_002).starts_with("000"));
}

#[test]
fn a_full_reel_gets_a_mark_and_a_successor() {
    let statements = "|OPEN||F\nLOOP|WRIT||F\n|ADD| 5 1|N|ONE|N\n|CAU|1|N|FOUR|LOOP\n|CLOS||F\n|STOP\nN|CST|5|00000\nONE|CST|1|1\nFOUR|CST|1|4";
    let run = file_program("      1", "D2", statements)
        .succeeds()
        .says(&["D21 END OF TAPE\nD21 NR\nMOUNT F-2 ON 1"]);
    let (first, second) = (run.records("F"), run.records("F-2"));
    assert_eq!(
        (first.last().unwrap().as_str(), first.len() + second.len()),
        ("MARK", 40_002)
    );
}

#[test]
fn dates_come_in_the_eight_forms_of_section_10() {
    let cases = [
        ("013170", 'A', "JANUARY 31, 1970"),
        ("040170", 'B', "01 APRIL 1970"),
        ("090570", 'J', "SEPT 05 1970"),
        ("061070", 'K', "10 JUN 1970"),
        ("011570", '1', "01-15-70"),
        ("033170", '2', "31-03-70"),
        ("053070", '3', "70150"),
        ("123170", '4', "36570"),
    ];
    for (date, code, expected) in cases {
        let body = format!(
            "|BEGN||START||+DYY{code}4\n|||TODAY|REPORT\nTODAY|RSV|18\nREPORT|RSV|5\n|GPMK\nSTART|DISP||TODAY\n|STOP"
        );
        let programs = waiter("FIRST", 2, "") + &assembly("DATE", &body);
        let deck = format!("{programs}{LOAD}≥≥≥CHDFT{date}R022972\n≥≥≥PADDFIRST\n≥≥≥PADDDATE");
        let shown = format!("TODAYS DATE {expected}\nREPORT DATE 06072\nBEGIN RUN - DATE");
        run(&deck).says(&[
            "REPORT DATE 02-29-72\nEND OF JOB - CHDF",
            &shown,
            &format!("{expected:18}06072\n"),
        ]);
    }
    run("≥≥≥CHDFT023071\n≥≥≥CHDF")
        .blames("CHDF", 9)
        .says(&["TODAYS DATE 09-09-71"]);
}

#[test]
fn calls_are_checked() {
    for call in ["NONE", "OPNF", "PLTM"] {
        let run = run(&format!("≥≥≥{call}\nDATA\n>>>MXTB"))
            .says(&["INVALID CALL\nNOT MP"])
            .blames(call, 4);
        assert_eq!(run.status(call), Status::Rejected);
    }
    run("≥≥≥STTF\n≥≥≥LDON")
        .says(&["TAPE EXEC LOADED", "INVALID CALL"])
        .blames("LDON", 4);
    for call in ["COPR20201110", "BLNK", "SCCL", "CMPL"] {
        run(&format!("≥≥≥{call}")).says(&["COBOL COMPILER NOT PROVIDED"]);
    }
}

#[test]
fn only_its_own_decks_are_recognised() {
    let is_ours = |deck| (B500.recognises)(&setup(deck).cards);
    assert!(is_ours("}}}ASOPC1") && is_ours("\n>>>PADDX"));
    assert!(
        !is_ours("?COMPILE A/B WITH ALGOL\n≥≥≥PADDX") && !is_ours("$JOB") && !is_ours(">>>>>>>>")
    );
}

#[test]
fn a_loader_card_or_the_installation_picks_the_version() {
    let tape = Setup {
        installation: toml::toml! { version = "tape" memory = 9600 },
        ..setup("≥≥≥IOTB\n≥≥≥LDOP9990050000")
    };
    let first = drive(tape, &[]).succeeds().says(&[
        "TAPE EXEC CONTROLLER LOADED\nEND OF JOB - LTS\nIOT: 1 0 1 12345\n",
        "0050000 TO",
    ]);
    let second = first
        .then(&format!(
            "{}≥≥≥LDON\nLOAD TAPE EXEC CARD\n≥≥≥LTON",
            first.punched()
        ))
        .succeeds();
    second
        .says(&[
            "DISK EXEC CONTROLLER LOADED\nDISK EXEC CONTROLLER LOADED",
            "TAPE EXEC CONTROLLER LOADED",
        ])
        .prints(&["EOJF    0050100"]);
}

#[test]
fn a_group_mark_may_end_a_call() {
    let deck = format!("{}{LOAD}≥≥≥IOTB←", greeter("HI"));
    run_typing(&deck, &["}}}PADDHI~"])
        .succeeds()
        .says(&["IOT: ", "GREETINGS"]);
}

#[test]
fn a_program_that_writes_for_ever_runs_out_of_reels() {
    let run = file_program("      1", "D2", "|OPEN||F\nLOOP|WRIT||F\n|BRU||LOOP");
    assert!(run.system.waiting_for()[0].starts_with("P wants a reel to write on unit 1"));
}
