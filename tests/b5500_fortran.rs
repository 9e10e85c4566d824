//! FORTRAN programs that pass the B5500's limits, which are too long to keep as decks.

use simrun::{Batch, Report};

fn run(statements: impl IntoIterator<Item = String>) -> Report {
    let source: String = statements.into_iter().map(|card| card + "\n").collect();
    let deck = format!("?COMPILE A/B FORTRAN\n?DATA CARD\n$CARD\n{source}      END\n?END\n");
    Batch::new("b5500").deck("a.cards", deck).run().unwrap()
}

fn cards(statements: &[&str]) -> Vec<String> {
    statements
        .iter()
        .map(|statement| format!("      {statement}"))
        .collect()
}

#[track_caller]
fn assert_prints(report: &Report, number: u64) {
    let is_number = |line: &str| line.trim() == number.to_string();
    assert!(
        report.printer().lines().any(is_number),
        "{}",
        report.to_json()
    );
}

#[test]
fn more_variables_than_the_prt_has_cells_share_rows() {
    let chain = (1..=1100).map(|n| format!("      K{n} = K{} + {n}", n - 1));
    let program = [
        cards(&["K0 = 0"]),
        chain.collect(),
        cards(&["PRINT *, K1100"]),
    ];
    assert_prints(&run(program.concat()), 1100 * 1101 / 2);
}

#[test]
fn loops_and_jumps_cross_segments() {
    let steps = |label: usize| {
        let first = format!("{label:5} CONTINUE");
        [vec![first], cards(&["N = N + I"; 900])].concat()
    };
    let program = [
        cards(&["N = 0", "DO 40 I = 1, 3", "GO TO (10,20,30), I"]),
        [10, 20, 30].into_iter().flat_map(steps).collect(),
        vec!["   40 CONTINUE".to_owned()],
        cards(&["PRINT *, N"]),
    ];
    assert_prints(&run(program.concat()), 900 * (3 + 2 * 2 + 3));
}

#[test]
fn rows_past_the_middle_of_the_prt_are_reached() {
    let report = run(cards(&[
        "DIMENSION K(250000), L(100000), M(5)",
        "I = 100000",
        "K(I+I) = 1",
        "L(I) = 20",
        "M(5) = 300",
        "PRINT *, K(200000) + L(I) + M(5)",
    ]));
    assert_prints(&report, 321);
}

#[test]
fn a_program_with_too_much_data_is_refused() {
    let report = run(cards(&[
        "DIMENSION A(200000), B(200000), C(200000)",
        "A(1) = B(1) + C(1)",
    ]));
    assert_eq!(report.exit_code(), 3);
    assert!(report.to_json().contains("too large for the B5500"));
}
