//! The limits of the machine, and those that keep the compiler itself within bounds.

use crate::{compile_packed, error_numbers};

fn names(count: usize) -> String {
    let names: Vec<String> = (0..count).map(|index| format!("V{index}")).collect();
    names.join(",")
}

fn errors(text: &str) -> Vec<u16> {
    error_numbers(&compile_packed(text))
}

#[test]
fn the_prt_has_1023_cells_of_which_21_are_fixed() {
    assert_eq!(errors(&format!("BEGIN REAL {}; END.", names(1002))), []);
    assert_eq!(errors(&format!("BEGIN REAL {}; END.", names(1003))), [148]);
}

#[test]
fn blocks_that_have_ended_give_their_cells_back() {
    let block = format!("BEGIN REAL {}; END;", names(600));
    assert_eq!(errors(&format!("BEGIN {block} {block} END.")), []);
}

#[test]
fn a_procedure_has_255_stack_cells() {
    let program = |count| format!("BEGIN PROCEDURE P; BEGIN REAL {}; END; END.", names(count));
    assert_eq!(errors(&program(254)), []);
    assert_eq!(errors(&program(255)), [149]);
}

#[test]
fn a_segment_has_4092_syllables() {
    let program = |count| format!("BEGIN REAL X; {} END.", "X ← 1;".repeat(count));
    assert_eq!(errors(&program(1360)), []);
    assert_eq!(errors(&program(1365)), [200]);
}

#[test]
fn blocks_nest_31_deep() {
    let program = |depth| format!("{}{}.", "BEGIN REAL X;".repeat(depth), " END".repeat(depth));
    assert_eq!(errors(&program(31)), []);
    assert_eq!(errors(&program(32)), [39]);
}

#[test]
fn defines_nest_8_deep() {
    let program = |depth: usize| {
        let defines: String = (1..depth)
            .map(|n| format!(", D{n} = D{}#", n - 1))
            .collect();
        format!(
            "BEGIN REAL X; DEFINE D0 = 1# {defines}; X ← D{} END.",
            depth - 1
        )
    };
    assert_eq!(errors(&program(8)), []);
    assert_eq!(errors(&program(9)), [139]);
}

#[test]
fn defines_that_multiply_without_end_are_stopped() {
    let define = |n: usize| format!(", D{n} = {}#", format!("D{};", n - 1).repeat(100));
    let defines: String = (1..8).map(define).collect();
    assert_eq!(
        errors(&format!("BEGIN DEFINE D0 = # {defines}; D7 END.")),
        [142]
    );
}

#[test]
fn deep_nesting_is_an_error_and_not_a_stack_overflow() {
    for (start, repeated) in [
        ("X ← ", "("),
        ("X ← ", "X ← "),
        ("X ← ", "A["),
        ("X ← ", "P("),
        ("X ← X", " & X"),
        ("B ← ", "NOT "),
        ("B ← ", "IF "),
        ("", "BEGIN "),
        ("", "IF B THEN "),
        ("", "FOR X ← 1 DO "),
        ("", "CASE X OF BEGIN "),
        ("", "1 BEGIN "),
        ("", "BEGIN PROCEDURE Q; "),
        ("WRITE(F, *, ", "["),
        ("WRITE(F, <", "("),
        ("FILL A[*] WITH ", "1("),
        ("STREAM PROCEDURE S(W); ", "2("),
    ] {
        let head =
            "BEGIN REAL X; BOOLEAN B; ARRAY A[0:1]; FILE F(1,1); REAL PROCEDURE P(V); REAL V;;";
        let found = errors(&format!("{head} {start}{}", repeated.repeat(5000)));
        assert_eq!(found.last(), Some(&39), "{repeated}");
    }
}

#[test]
fn long_chains_are_not_nesting() {
    let statement = "IF B THEN X ← 1 ELSE ".repeat(300);
    let expression = "IF B THEN 1 ELSE ".repeat(200);
    assert_eq!(
        errors(&format!(
            "BEGIN REAL X; BOOLEAN B; {statement} X ← {expression} 2 END."
        )),
        []
    );
}
