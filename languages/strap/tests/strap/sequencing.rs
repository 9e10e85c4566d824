//! Interrupts, address monitoring, the clocks, and instructions that lead to others.

use simrun_ibm7030::{Indicator, Stop};
use simrun_peripherals::Time;

use crate::support::Program;

/// Runs as a supervisor does: enabled, with words 33 to 99 open and every mask bit on but those
/// of the data flags and the exponent ranges.
fn supervised(text: &str) -> (Program, Stop) {
    let mut program = Program::load(text);
    let processor = &mut program.processor;
    (processor.enabled, processor.supervised) = (true, true);
    processor.set_bounds(33, 100, true);
    let masked_on = [
        Indicator::DF,
        Indicator::IF,
        Indicator::ZD,
        Indicator::DTR,
        Indicator::XF,
    ];
    processor
        .storage
        .set_word(12, masked_on.map(Indicator::bit).iter().sum());
    let stop = program.resume();
    (program, stop)
}

#[test]
fn each_exception_stops_with_the_counter_past_its_instruction() {
    let cases = [
        ("B,$MCP", Indicator::IF),
        ("B,31.", Indicator::AD),
        ("L(N),100.", Indicator::DF),
        ("L(BU,8),99.60", Indicator::DF),
        ("L,$TC", Indicator::DF),
        ("ST(N),32.", Indicator::DS),
        ("Z,$IA", Indicator::DS),
        ("L(N),40000.", Indicator::AD),
        ("ST(BU),50.(.34)4", Indicator::OP),
        ("/(N),0", Indicator::ZD),
        ("*I(DU,8),3", Indicator::DTR),
        ("EX,$", Indicator::USA),
        ("LVE,$1,$", Indicator::USA),
        ("EX,JUMP", Indicator::EXE),
        ("RNX,$1,50.", Indicator::AD),
        ("SIC,$L; B,JUMP", Indicator::AD),
    ];
    for (statement, cause) in cases {
        let (program, stop) = supervised(&format!("{statement} \n NEXT: NOP \n JUMP: B,$"));
        assert_eq!(
            (stop, program.processor.counter),
            (Stop::Interrupt(cause), program.symbols["NEXT"]),
            "{statement}"
        );
    }
}

#[test]
fn a_protected_branch_does_not_count() {
    let (program, stop) = supervised("LCI,$2,5; CB+,$2,200.");
    assert_eq!(
        (stop, program.index(2).count(), program.index(2).value()),
        (Stop::Interrupt(Indicator::IF), 5, 0)
    );
}

#[test]
fn a_transmission_keeps_what_it_moved_before_the_boundary() {
    let (program, stop) = supervised("TI,3,FROM,98.; CNOP \n FROM: DD(BU),1,2,3");
    assert_eq!(stop, Stop::Interrupt(Indicator::DS));
    assert_eq!([98, 99, 100].map(|word| program.word(word)), [1, 2, 0]);
}

/// The routine of the manual's page 68 finds the operand, the offset and the cause.
#[test]
fn a_decimal_division_leaves_its_operands_for_a_routine() {
    let (program, _) = supervised("/NI(DU,12),(16)123,8");
    assert_eq!(program.word(15), 0x1238);
    assert_eq!(program.word(7), 0b01 << 45 | 8 << 13);
}

/// Programming Examples, problem 1.7.
#[test]
fn the_timer_runs_a_free_instruction_and_the_program_goes_on() {
    let mut program = Program::load(
        "LVI,$1,1000.; SV,$1,$IA; LVI,$1,10; SV,$1,$IT; BEW,AFTER
        AFTER: TI,1,$IT,SEEN; BEW,$
        SEEN: DR(N),1
        SLC,1004.; SIC,2000.0; BD,AFTER",
    );
    assert_eq!(program.resume(), Stop::Waiting);
    let signal = program.processor.time_signal_at();
    assert_eq!(signal, Time::from_nanos(9_765_625));
    program.processor.wait_until(signal);
    assert_eq!(program.resume(), Stop::Waiting);
    assert_eq!(
        program.word(2000) >> 40,
        program.symbols["AFTER"].bits().into()
    );
    assert_eq!(program.field("SEEN", 64), 10);
}

#[test]
fn exic_steps_its_counter_by_the_length_of_each_subject() {
    let program = Program::run(
        "LVI,$5,CODE; EXIC,$5; EXIC,$5; BEW,$
        CODE: LI,7; LCI,$3,9
        PAST: NOP",
    );
    assert_eq!((program.word(9), program.index(3).count()), (7, 9));
    assert_eq!(
        program.index(5).value() as u32,
        program.symbols["PAST"].bits()
    );
}

#[test]
fn sva_stores_an_address_of_the_instructions_own_width() {
    let program = Program::run(
        "LV,$1,ONES; SVA,$1,64.; SVA,$1,64.32; SVA,$1,65.; BEW,$
        ONES: VF,(8)777777.77
        SLC,64.; L(N),0; B,0; ,0",
    );
    assert_eq!(
        program.half_words(64, 3),
        ["777777.00 60", "777777.50 00", "777777.77 80"]
    );
}

#[test]
fn rnx_puts_an_index_back_under_its_old_name() {
    let program = Program::run(
        "LRI,$0,OLD; LCI,$4,1; RNX,$4,NEW; BEW,$
        OLD: XW
        NEW: XW,,2",
    );
    assert_eq!((program.field("OLD", 46), program.index(4).count()), (1, 2));
    assert_eq!(program.index(0).refill(), program.symbols["NEW"].word());
}

#[test]
fn a_store_into_the_indicators_overrides_its_own_result() {
    let program = Program::run("LI,0; CM1111(BU,1),$NM; BEW,$");
    assert_eq!(program.indicators("MOP RZ RGZ NM"), "RZ NM");
}

#[test]
fn noisy_mode_shifts_ones_into_a_normalized_difference() {
    let difference = |mode: &str| {
        let data = "A: DD(N),1+1/2**40,1";
        Program::run(&format!(
            "{mode},$NM; L(U),A; -,A(1); ST(U),A; BEW,$ \n {data}"
        ))
        .fields("A", 64, 1)[0]
            >> 4
            & 0xFFFF_FFFF_FFFF
    };
    assert_eq!(difference("CM0000"), 1 << 47);
    assert_eq!(difference("CM1111"), 1 << 47 | ((1 << 40) - 1));
}

#[test]
fn a_program_that_changes_its_next_instruction_runs_the_new_one() {
    let program = Program::run("LVI,$1,77.; SVA,$1,NEXT \n NEXT: LCI,$2,0; BEW,$");
    assert_eq!(program.index(2).count(), 77);
}
