//! The processor alone. Cleared core is full of `HTR 0`, so a trap halts where it lands.

use simrun_ibm7090::arithmetic::Accumulator;
use simrun_ibm7090::instruction::Operation;
use simrun_ibm7090::{Model, Request, Stop, Word, character};
use simrun_peripherals::Time;

use crate::support::{ORIGIN, Run, octal};

#[test]
fn indexing_subtracts_and_an_indirect_words_tag_applies() {
    let run = Run::new("AXT 1,1; AXT 2,2; CLA* POINT+1,1; HPR; POINT: PZE DATA+2,2; DATA: DEC 42");
    assert_eq!(run.processor.ac.word().to_integer(), 42);
}

#[test]
fn a_multiple_tag_is_an_or_until_a_7094_leaves_that_mode() {
    let source = "LMTM; AXT 8,3; AXT 1,1; AXT 6,2; PXA ,3; HPR";
    assert_eq!(Run::new(source).processor.ac.magnitude, 7);
    assert_eq!(Run::on(Model::Ibm7094, source).processor.ac.magnitude, 8);
}

#[test]
fn a_subroutine_finds_its_argument_and_returns() {
    let run = Run::new("TSX SUB,4; DEC 9; END: HPR; SUB: AXT 3,1; ADD 1,4; TIX *-1,1,1; TRA 2,4");
    run.assert_halted_at("END");
    assert_eq!(run.processor.ac.magnitude, 27);
}

#[test]
fn a_program_sees_its_own_changes_at_once() {
    let run = Run::new("CLA NEW; STA NEXT; NEXT: LDQ 0; HPR; NEW: PZE DATA; DATA: DEC 5");
    assert_eq!(run.processor.mq, Word::new(5));
}

#[test]
fn compare_skips_none_one_or_two() {
    for (value, label) in [(6, "HIGH"), (5, "EQUAL"), (-6, "LOW")] {
        let source =
            format!("CLA A; CAS B; HIGH: HPR; EQUAL: HPR; LOW: HPR; A: DEC {value}; B: DEC 5");
        Run::new(&source).assert_halted_at(label);
    }
}

#[test]
fn shifts_pass_through_p_and_q_and_count_modulo_256() {
    let run = Run::new("CLA ONE; ALS 292; HPR; ONE: DEC 1");
    assert_eq!(run.processor.ac.magnitude, Accumulator::Q);
    assert!(run.processor.ac_overflow);
    let run = Run::new("LDQ TEXT; LGL 12; RQL 30; HPR; TEXT: BCI ABCDEF");
    assert_eq!(
        character::text(&[run.processor.ac.logical(), run.processor.mq]),
        "0000AB0CDEF0"
    );
    let run = Run::new("CLA MINUS; LRS 1; HPR; MINUS: DEC -3");
    assert_eq!(run.processor.mq, octal("600000000000"));
}

#[test]
fn convert_follows_the_tables_from_entry_to_entry() {
    let run = Run::new(
        "LDQ DIGITS; CAQ FIRST,1,2; HPR; DIGITS: BCI 10; FIRST: PZE; PZE NEXT,,10; NEXT: PZE 7,,3",
    );
    assert_eq!(run.processor.ac.logical().decrement(), 13);
    assert_eq!(run.processor.index.get(1), 7);
}

#[test]
fn indicators_are_set_inverted_and_tested() {
    let run = Run::new("SIL 5; IIL 6; SIR 8; LNT 3; HPR; RFT 7; HPR; STI OUT; END: HPR; OUT: PZE");
    run.assert_halted_at("END");
    assert_eq!(run.word("OUT"), octal("000003000010"));
}

#[test]
fn in_trapping_mode_a_transfer_leaves_its_own_address() {
    let run = Run::new("ETM; TTR *+1; TNZ 0; TAKEN: TZE 0");
    assert_eq!(run.halt_address(), 1);
    assert_eq!(run.processor.core[0].address(), run.assembly.at("TAKEN"));
}

#[test]
fn a_floating_overflow_traps_or_turns_on_the_indicator() {
    let source = "CLA BIG; FAD BIG; AFTER: HPR; BIG: OCT 377777777777";
    let run = Run::new(source);
    assert_eq!(run.halt_address(), 0o10);
    assert_eq!(
        run.processor.core[0],
        Word::from_fields(0, run.assembly.at("AFTER"), 0, 6)
    );
    let run = Run::new(&format!("LFTM; {source}"));
    run.assert_halted_at("AFTER");
    assert!(run.processor.ac_overflow);
}

#[test]
fn double_precision_needs_a_7094_and_an_even_address() {
    let source = "DLD TWO; DFMP TWO; DST OUT; HPR; TWO: OCT 202400000000; PZE; OUT: PZE; PZE";
    assert_eq!(
        Run::on(Model::Ibm7094, source).word("OUT"),
        octal("203400000000")
    );
    assert!(matches!(
        Run::new(source).stop,
        Stop::Undefined {
            location: ORIGIN,
            ..
        }
    ));
    let odd = Run::on(Model::Ibm7094, &format!("NOP; {source}"));
    assert_eq!(
        (odd.halt_address(), odd.processor.core[0].decrement()),
        (0o10, 0o40)
    );
}

#[test]
fn division_by_zero_halts_or_proceeds_with_the_check_on() {
    Run::new("BAD: DVH 0; HPR").assert_halted_at("BAD");
    Run::new("DVP 0; DCT; ON: HPR; HPR").assert_halted_at("ON");
}

#[test]
fn an_executed_instruction_skips_from_the_xec() {
    Run::new("XEC LINK; HPR; END: HPR; LINK: XEC TEST; TEST: ZET 0").assert_halted_at("END");
}

#[test]
fn an_endless_xec_chain_meets_the_bound() {
    let run = Run::new("XEC *");
    assert_eq!(
        (run.stop, run.processor.instructions()),
        (Stop::Bound, 10_000)
    );
}

#[test]
fn input_and_output_are_left_to_the_caller() {
    let mut run = Run::new("AXC 2,1; RTBB 1,1; TEFB THERE; HPR; THERE: HPR");
    let select = Request {
        operation: Operation::Rds,
        channel: Some(1),
        address: 0o2223,
        location: ORIGIN + 1,
    };
    assert_eq!(run.stop, Stop::InputOutput(select));
    let Stop::InputOutput(test) = run.processor.run(10, Time::NEVER) else {
        panic!("TEF did not stop the processor");
    };
    run.processor.branch(true, test.address);
    run.stop = run.processor.run(10, Time::NEVER);
    run.assert_halted_at("THERE");
}

#[test]
fn select_trap_mode_hands_a_select_to_upper_core() {
    let run = Run::new("ESTM; ESNT *+1; RCDA; AFTER: HPR");
    assert_eq!(run.halt_address(), 0o40001);
    assert_eq!(
        run.processor.core[0o40000].address(),
        run.assembly.at("AFTER")
    );
}

#[test]
fn the_7040_handles_characters_and_has_no_indicators() {
    let source = "TSL SUB; MIT TO; HPR; CCS FROM,,2; HPR; END: SIR 1
        SUB: PZE; PCS FROM,,2; SAC TO,,5; MSM TO; TRA* SUB; FROM: BCI ABCDEF; TO: PZE";
    let run = Run::on(Model::Ibm7040, source);
    assert_eq!(run.word("TO"), octal("400000000023"));
    assert_eq!(
        run.stop,
        Stop::Undefined {
            location: run.assembly.at("END"),
            word: run.word("END")
        }
    );
}

#[test]
fn time_is_counted_in_the_models_cycles() {
    let source = "CLA 0; TRA *+1; HPR";
    assert_eq!(
        Run::new(source).processor.time(),
        Time::from_nanos(5 * 2_180)
    );
    assert_eq!(
        Run::on(Model::Ibm7040, source).processor.time(),
        Time::from_micros(5 * 8)
    );
}
