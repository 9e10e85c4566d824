use simrun_b5500::control_word::InitiateWord;
use simrun_b5500::syllable::CharacterOperator;
use simrun_b5500::{Entry, Interrupt, Machine, Stop, Syllable as S, Word};
use simrun_peripherals::Time;

use crate::job::*;

#[test]
fn communicate_moves_its_word_to_the_prt_and_leaves_the_arguments() {
    let mut job = Job::new(&[lit(7), lit(11), S::COM, lit(1), S::ADD]);
    assert_eq!(job.finish(), [int(7)]);
    assert_eq!(job.cell(0o11), int(11));
    assert_eq!(job.finish(), [int(8)]);
}

#[test]
fn an_absent_array_can_be_made_present_and_the_call_retried() {
    let absent = Word::absent_descriptor(4);
    let mut job = Job::new(&[lit(1), value(20)])
        .with(20, absent)
        .with_data(&[int(0), int(42)]);
    assert_eq!(job.run(), Interrupt::PresenceBit);
    assert_eq!(
        (job.stack(), job.interrupt_word().m),
        (vec![int(1), absent], PRT + 20)
    );
    job.back_up(1);
    assert_eq!(
        job.with(20, Word::data_descriptor(DATA, 4)).finish(),
        [int(42)]
    );
}

#[test]
fn an_absent_descriptor_leaves_the_operands_for_a_retry() {
    let absent = Word::absent_descriptor(4);
    for code in [
        [lit(0), lit(20), S::LOD, S::STD],
        [lit(0), lit(20), S::LOD, S::BFC],
        [lit(20), S::LOD, lit(0), S::COC],
    ] {
        let mut job = Job::new(&code).with(20, absent);
        assert_eq!(
            (job.run(), job.stack()),
            (Interrupt::PresenceBit, vec![int(0), absent]),
            "{code:?}"
        );
    }
}

#[test]
fn an_absent_stream_argument_interrupts_in_character_mode() {
    let stream = [
        CharacterOperator::Rda.with(1),
        CharacterOperator::Bis.with(48),
        S::EXC,
    ];
    let mut job = Job::new(&[S::MKS, lit(21), S::LOD, value(20)])
        .with_routine(20, Entry::Stream, &stream)
        .with(21, Word::absent_descriptor(1));
    assert_eq!(job.run(), Interrupt::PresenceBit);
    assert!(InitiateWord::unpack(job.cell(0o10)).character_mode);
    job.machine.memory[STACK + 1] = Word::data_descriptor(DATA, 1);
    job.back_up(0);
    assert_eq!(job.finish(), []);
    assert_eq!(job.machine.memory[DATA], Word::new(u64::MAX));
}

#[test]
fn an_index_is_rounded_and_must_lie_inside_the_row() {
    let row = Word::data_descriptor(DATA, 3);
    let fetch = |index| {
        Job::new(&[value(21), value(20)])
            .with(20, row)
            .with(21, index)
            .with_data(&[int(5), int(6)])
    };
    assert_eq!(fetch(Word::from_parts(false, -1, 4)).finish(), [int(6)]);
    assert_eq!(fetch(int(1024)).finish(), [int(5)]);
    for (index, interrupt) in [
        (int(3), Interrupt::InvalidIndex),
        (int(-1), Interrupt::InvalidIndex),
        (Word::from_parts(false, 20, 1), Interrupt::IntegerOverflow),
    ] {
        let mut job = fetch(index);
        assert_eq!((job.run(), job.stack()), (interrupt, vec![index, row]));
    }
}

#[test]
fn a_flagged_element_is_a_flag_bit_interrupt() {
    let flagged = int(3).with_bit(0, true);
    let mut job = Job::new(&[lit(0), value(20)])
        .with(20, Word::data_descriptor(DATA, 1))
        .with_data(&[flagged]);
    assert_eq!(
        (job.run(), job.stack()),
        (Interrupt::FlagBit, vec![flagged])
    );
}

#[test]
fn a_return_word_without_its_flag_stops_the_return() {
    let mut job = Job::new(&[S::MKS, value(20)]).with_routine(
        20,
        Entry::Procedure,
        &[lit(0), S::COM, lit(6), S::RTN],
    );
    let return_word = job.finish()[1];
    let unflagged = return_word.with_bit(0, false);
    job.machine.memory[STACK + 1] = unflagged;
    assert_eq!(job.run(), Interrupt::FlagBit);
    assert_eq!(job.stack()[1..], [unflagged, unflagged, int(6)]);
    job.machine.memory[STACK + 1] = return_word;
    job.back_up(0);
    assert_eq!(job.finish(), [int(6)]);
}

#[test]
fn arithmetic_faults_leave_what_the_mcp_expects() {
    let mut job = Job::new(&[lit(9), lit(0), S::DIV]);
    assert_eq!(
        (job.run(), job.stack()),
        (Interrupt::DivideByZero, vec![int(9)])
    );
    let huge = Word::from_parts(false, 30, 1);
    let mut job = Job::new(&[value(20), lit(21), S::ISD]).with(20, huge);
    assert_eq!(
        (job.run(), job.stack()),
        (Interrupt::IntegerOverflow, vec![huge, int(21)])
    );
    assert_eq!(job.cell(21), Word::ZERO);
}

#[test]
fn endless_recursion_overflows_the_stack_at_the_prt() {
    let routine = [S::MKS, value(20)];
    let mut job = Job::new(&routine).with_routine(20, Entry::Procedure, &routine);
    assert_eq!(job.run(), Interrupt::StackOverflow);
    assert_eq!(job.top(), PRT + 2);
}

#[test]
fn low_memory_and_missing_modules_are_out_of_reach() {
    for address in [0o777, 0o10000] {
        let mut job = Job::on(Machine::new(1), &[lit(1), name(20), S::STD])
            .with(20, Word::data_descriptor(address, 0));
        assert_eq!(job.run(), Interrupt::InvalidAddress);
        assert_eq!(job.machine.memory[address], Word::ZERO);
    }
}

#[test]
fn a_circular_link_list_is_an_invalid_address() {
    let link = int(DATA.into());
    let mut job = Job::new(&[value(20), lit(0), S::LNG, S::LLL])
        .with(20, link)
        .with_data(&[link]);
    assert_eq!(job.run(), Interrupt::InvalidAddress);
}

#[test]
fn the_timer_interrupts_every_64_sixtieths_of_a_second() {
    let mut job = Job::new(&[lit(2), S::BBW]);
    for period in 1..=2 {
        assert_eq!(job.run(), Interrupt::Timer);
        assert_eq!(job.machine.now().as_micros() / 1000, period * 64_000 / 60);
    }
}

#[test]
fn a_bound_leaves_the_program_ready_to_go_on() {
    let mut job = Job::new(&[lit(2), S::BBW]);
    job.resume();
    assert_eq!(
        job.machine.run_normal(1001, Time::NEVER),
        Stop::SyllableLimit
    );
    assert_eq!(job.machine.syllables_executed(), 1001);
    assert_eq!(
        job.machine.run_normal(u64::MAX, Time::from_millis(50)),
        Stop::TimeReached
    );
    assert_eq!(job.machine.now().as_micros() / 10, 5000);
}

#[test]
fn the_trace_shows_each_syllable_with_the_registers_before_it() {
    let mut job = Job::new(&[lit(5), value(20)]);
    job.machine.set_trace(true);
    job.finish();
    let lines = job.machine.take_trace();
    assert_eq!(lines.len(), 4);
    assert_eq!(
        lines[1],
        "06000:1 0122 OPDC R+@24    F=00000 S=01777 R=02200 A=0000000000000005"
    );
}
