use simrun_b5500::control_word::ReturnWord;
use simrun_b5500::syllable::{Operator, Relative};
use simrun_b5500::{Entry, Syllable as S, Word};

use crate::job::*;

fn argument(place: u16) -> S {
    S::operand_call(Relative::FMinus(place))
}

#[test]
fn the_stack_spills_to_memory_in_order() {
    let code = [
        lit(1),
        lit(2),
        lit(3),
        lit(4),
        S::XCH,
        S::DUP,
        lit(9),
        S::DEL,
        S::MUL,
        S::SUB,
    ];
    assert_eq!(Job::new(&code).finish(), [int(1), int(2), int(4 - 9)]);
}

#[test]
fn a_loop_sums_an_array_through_its_descriptor() {
    let code: [&[S]; _] = [
        &[value(21), value(20), value(22), S::ADD, lit(21), S::STD],
        &[
            value(20),
            lit(1),
            S::ADD,
            lit(20),
            S::ISN,
            lit(3),
            S::GEQ,
            lit(15),
            S::BBC,
        ],
        &[value(21), lit(1), name(22), S::STD],
    ];
    let mut job = Job::new(&code.concat())
        .with(22, Word::data_descriptor(DATA, 3))
        .with_data(&[int(5), int(-7), int(100)]);
    assert_eq!(job.finish(), []);
    assert_eq!(job.machine.memory[DATA + 1], int(98));
}

#[test]
fn rows_are_reached_through_a_row_of_descriptors() {
    let code = [lit(1), name(20), S::LOD, lit(2), S::COC];
    let rows = [
        Word::ZERO,
        Word::data_descriptor(DATA + 2, 3),
        int(10),
        int(11),
        int(12),
    ];
    assert_eq!(
        Job::new(&code)
            .with(20, Word::data_descriptor(DATA, 2))
            .with_data(&rows)
            .finish(),
        [int(12)]
    );
}

#[test]
fn a_recursive_procedure_reads_its_argument_while_the_stack_is_marked() {
    let factorial: [&[S]; _] = [
        &[argument(1), lit(1), S::LEQ, lit(2), S::BFC, lit(1), S::RTN],
        &[
            S::MKS,
            argument(1),
            lit(1),
            S::SUB,
            value(20),
            argument(1),
            S::MUL,
            S::RTN,
        ],
    ];
    let mut job = Job::new(&[S::MKS, lit(10), value(20)]).with_routine(
        20,
        Entry::Procedure,
        &factorial.concat(),
    );
    assert_eq!(job.finish(), [int(3_628_800)]);
}

#[test]
fn a_return_among_pending_calls_restores_the_callers_frame() {
    // outer(x) is difference(twice(1), x), and twice marks the stack for a call of its own.
    let outer = [
        S::MKS,
        S::MKS,
        lit(1),
        value(21),
        argument(1),
        value(22),
        S::RTN,
    ];
    let twice = [S::MKS, argument(1), argument(1), S::CHS, value(22), S::RTN];
    let mut job = Job::new(&[S::MKS, lit(50), value(20)])
        .with_routine(20, Entry::Procedure, &outer)
        .with_routine(21, Entry::Procedure, &twice)
        .with_routine(
            22,
            Entry::Procedure,
            &[argument(2), argument(1), S::SUB, S::RTN],
        );
    assert_eq!(job.finish(), [int(-48)]);
}

#[test]
fn accidental_entry_gives_a_value_or_an_address_as_asked() {
    let code = [lit(77), name(20), S::STD, value(20)];
    let mut job = Job::new(&code)
        .with_routine(20, Entry::Accidental, &[lit(2), name(21), S::RTS])
        .with(21, Word::data_descriptor(DATA, 5));
    assert_eq!(job.finish(), [int(77)]);
    assert_eq!(job.machine.memory[DATA + 2], int(77));
}

#[test]
fn a_label_is_not_entered_but_can_be_branched_to() {
    let mut job = Job::new(&[value(20), S::BFW, lit(1)]).with_routine(
        20,
        Entry::Label,
        &[lit(2), lit(0), S::COM],
    );
    assert_eq!(job.finish(), [int(2)]);
}

#[test]
fn xrt_reaches_the_upper_prt_for_one_syllable() {
    let routine = [S::XRT, value(0o1601), argument(1), S::ADD, S::RTN];
    let mut job = Job::new(&[S::MKS, lit(5), value(20)])
        .with_routine(20, Entry::Procedure, &routine)
        .with(0o1601, int(30));
    assert_eq!(job.finish(), [int(35)]);
}

#[test]
fn word_branches_and_constants_count_from_the_word_of_the_syllable() {
    let routine = [
        [S::NOP, S::NOP, lit(2), S::LFU],
        [lit(1), S::RTN, S::NOP, S::NOP],
        [S::NOP, S::NOP, S::NOP, S::operand_call(Relative::CPlus(2))],
        [S::RTN, S::NOP, S::NOP, S::NOP],
        [0, 0, 0, 99].map(S::new),
    ];
    let mut job =
        Job::new(&[S::MKS, value(20)]).with_routine(20, Entry::Procedure, routine.as_flattened());
    assert_eq!(job.finish(), [int(99)]);
}

#[test]
fn iso_isolates_every_field_that_it_can_express() {
    let word = Word::new(0o3141_5726_5357_2432);
    for start in 1..48 {
        for length in 1..=48 - start {
            let Some(isolate) = S::isolate(start, length) else {
                continue;
            };
            let stack = Job::new(&[value(20), S::dial_a(start), isolate])
                .with(20, word)
                .finish();
            assert_eq!(
                stack,
                [Word::new(word.field(start.into(), length.into()))],
                "[{start}:{length}]"
            );
        }
    }
}

#[test]
fn bit_transfers_stop_at_the_end_of_either_word() {
    let code = [
        lit(0),
        lit(0o777),
        S::dial_a(42),
        S::dial_b(3),
        Operator::Trb.with(20),
    ];
    assert_eq!(Job::new(&code).finish(), [Word::new(0o0770_0000_0000_0000)]);
}

#[test]
fn field_tests_keep_the_tested_word() {
    let dials = [S::dial_a(45), S::dial_b(42)];
    let compare = [lit(0o50), lit(5), dials[0], dials[1], Operator::Fce.with(3)];
    assert_eq!(Job::new(&compare).finish(), [int(0o50), int(1)]);
    let branch =
        |tested| Job::new(&[lit(tested), dials[0], lit(1), Operator::Cfn.with(3), lit(9)]).finish();
    assert_eq!(branch(0o10), [int(0o10), int(9)]);
    assert_eq!(branch(0o12), [int(0o12)]);
}

#[test]
fn logical_operators_spare_the_flag_bit() {
    let code = [
        lit(0),
        S::LNG,
        lit(0o14),
        S::MDS,
        lit(0o12),
        S::LND,
        lit(0o14),
        lit(0o12),
        S::MDS,
        S::LOR,
    ];
    let expected = [0o3777_7777_7777_7777, 0o4000_0000_0000_0010, 0o16].map(Word::new);
    assert_eq!(Job::new(&code).finish(), expected);
}

#[test]
fn conditional_integer_stores_obey_the_descriptors_integer_bit() {
    let half = Word::from_parts(false, -1, 4);
    let code = [
        value(20),
        name(21),
        S::CIN,
        name(22),
        S::CID,
        value(20),
        name(21),
        S::CID,
    ];
    let mut job = Job::new(&code)
        .with(20, half)
        .with(21, Word::data_descriptor(DATA, 0))
        .with(22, Word::data_descriptor(DATA + 1, 0).with_bit(19, true));
    job.finish();
    assert_eq!(
        job.machine.memory.slice(DATA, 2),
        Some([half, int(1)].as_slice())
    );
}

#[test]
fn a_double_lies_on_the_stack_with_its_high_word_on_top() {
    let stack = Job::new(&[lit(0), lit(1), lit(0), lit(3), S::DLD]).finish();
    assert_eq!(
        stack,
        [
            Word::new(0o5_2525_2525_2525),
            Word::from_parts(false, -13, 0o2_5252_5252_5252)
        ]
    );
}

#[test]
fn searches_find_a_flag_and_a_large_enough_link() {
    let link = |size, next| Word::ZERO.with_f_field(size).with_c_field(next);
    let data = [
        link(3, DATA + 2),
        link(40, DATA),
        link(9, DATA + 1),
        Word::absent_descriptor(1),
    ];
    let code = [value(20), S::FBS, value(20), value(21), S::LLL];
    let mut job = Job::new(&code)
        .with(20, int(DATA.into()))
        .with(21, link(10, 0))
        .with_data(&data);
    assert_eq!(
        job.finish(),
        [
            Word::data_descriptor(DATA + 3, 0),
            data[1],
            Word::data_descriptor(DATA + 1, 0)
        ]
    );
}

#[test]
fn control_state_operators_do_nothing_in_normal_state() {
    let mut job = Job::new(&[
        lit(8),
        S::IIO,
        S::IP1,
        S::IP2,
        S::ITI,
        S::RTR,
        S::SFI,
        S::SFT,
        S::IOR,
        S::ZP1,
    ]);
    assert_eq!(job.finish(), [int(8)]);
    assert_eq!(
        ReturnWord::unpack(job.machine.memory[job.top()]).c,
        CODE + 3
    );
}
