//! Macros, repetition and conditions.

use super::{addresses, assemble, words};

#[test]
fn arguments_fill_any_field() {
    let program = "M MACRO L,O,A|L O A| BCI 1,A'X| ENDM| M P,CLA*,(5,1)| PZE P";
    assert_eq!(words(program), "050060100005 057301676060 000000000000");
}

#[test]
fn an_argument_may_be_a_whole_instruction() {
    assert_eq!(words("DO MACRO I| I| ENDM| DO (CLA 5,1)"), "050000100005");
}

#[test]
fn a_missing_argument_gets_a_new_symbol_at_each_call() {
    assert_eq!(addresses("M MACRO L| PZE L|L NULL| ENDM| M| M"), [1, 2]);
    assert_eq!(
        addresses("M MACRO A| PZE 7'A| ENDM M,NOCRS| M| M 1"),
        [7, 71]
    );
}

#[test]
fn irp_repeats_for_each_element() {
    assert_eq!(
        addresses("M MACRO A,B| IRP A| PZE A+B| IRP| ENDM| M (1,2,3),10| M (),5"),
        [11, 12, 13]
    );
}

#[test]
fn a_macro_may_call_itself_under_a_condition() {
    let program = "F SET 1|FACT MACRO N|F SET F*(N)| IFT N=+1| FACT N-1| ENDM| FACT 5| PZE F";
    assert_eq!(addresses(program), [120]);
}

#[test]
fn a_macro_may_define_another() {
    assert_eq!(
        addresses("DEF MACRO N,V|N MACRO X| PZE V+X| ENDM N| ENDM DEF| DEF TEN,10| TEN 3"),
        [13]
    );
}

#[test]
fn dup_repeats_with_the_set_value_of_each_turn() {
    assert_eq!(
        addresses("K SET 0| DUP 2,3|K SET K+1| PZE K*K| DUP 1,0| PZE 9"),
        [1, 4, 9]
    );
}

#[test]
fn conditions_compare_numbers_and_text_and_combine() {
    let program = "K SET 4| IFT K=4,AND| IFT K=+3| PZE 1| IFF K=4,OR| IFT K=-4| PZE 2\
                   | IFT /A B/=/A B/| PZE 3| IFF //=/X/| PZE 4";
    assert_eq!(addresses(program), [1, 3, 4]);
}

#[test]
fn a_label_counts_as_one_once_it_is_defined() {
    assert_eq!(addresses(" IFT A=0| PZE 5|A NULL| IFT A=1| PZE 6"), [5, 6]);
}

#[test]
fn an_equated_count_is_used_with_a_warning() {
    let assembly = assemble("N EQU 3| DUP 1,N| PZE");
    assert_eq!(
        (assembly.messages.len(), assembly.deck.unwrap().length),
        (1, 3)
    );
}
