//! Runs two ALGOL programs, of which one never ends, and tells what became of each.
//!
//! `cargo run --example loop_limit`

use simrun::{Batch, Error};

fn main() -> Result<(), Error> {
    for condition in ["N < 100", "TRUE"] {
        let deck = format!(
            "?COMPILE COUNT/UP WITH ALGOL
?DATA CARD
BEGIN FILE OUT LINE 4 (2, 15); INTEGER N;
WHILE {condition} DO N ← N + 7;
WRITE(LINE, <\"REACHED\", I4>, N) END.
?END"
        );
        let batch = Batch::new("b5500").deck("count.cards", deck);
        let report = batch.max_instructions(100_000).run()?;
        let mut lines = report.printer().lines();
        let answer = lines.find(|line| line.starts_with("REACHED"));
        let (code, answer) = (report.exit_code(), answer.unwrap_or("no answer"));
        println!("WHILE {condition}: exit code {code}, {answer}");
    }
    Ok(())
}
