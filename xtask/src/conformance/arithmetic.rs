//! B55MATH/TESTK, which applies six operators to every pair of 64 operands.

use anyhow::{Context, Result, bail, ensure};
use simrun_b5500::Word;
use simrun_b5500::arithmetic::{self, Outcome};

use super::Bench;
use super::corpus::{EMULATOR, cards_in_listing, last_printer_file};
use super::recorded::compare_printing;

const LISTING: &str = "testing/B55MATH-TESTK2.OUTPUT-20140420.txt";
const OPERANDS: usize = 64;
/// What the program stores when an operation faults.
const FAULT_MARK: Word = Word::new(0o2000_0000_0000_0000);

type Operator = fn(Word, Word) -> Outcome;

/// In the order of the listing's tables.
const OPERATORS: [(&str, Operator); 6] = [
    ("+", arithmetic::add),
    ("-", arithmetic::subtract),
    ("×", arithmetic::multiply),
    ("/", arithmetic::divide),
    ("DIV", arithmetic::integer_divide),
    ("MOD", arithmetic::remainder),
];

/// The recorded results against the core alone.
pub fn tables(bench: &Bench) -> Result<String> {
    let listing = bench.corpus.lines(EMULATOR, LISTING)?;
    let words: Vec<Word> = last_printer_file(listing.iter().map(String::as_str))
        .iter()
        .flat_map(|line| line.split_whitespace())
        .filter(|field| field.len() == 16)
        .filter_map(|field| u64::from_str_radix(field, 8).ok().map(Word::new))
        .collect();
    let (operands, results) = words.split_at_checked(OPERANDS).context("no operands")?;
    let count = OPERATORS.len() * OPERANDS * OPERANDS;
    ensure!(results.len() == count, "the listing has changed");

    let mut differences = results.iter().enumerate().filter_map(|(index, &recorded)| {
        let (symbol, operator) = OPERATORS[index / (OPERANDS * OPERANDS)];
        let left = operands[index / OPERANDS % OPERANDS];
        let right = operands[index % OPERANDS];
        let ours = operator(left, right).checked().unwrap_or(FAULT_MARK);
        (ours != recorded).then(|| {
            let [left, right, ours, recorded] = [left, right, ours, recorded].map(Word::bits);
            format!("{left:016o} {symbol} {right:016o} is {ours:016o}, recorded as {recorded:016o}")
        })
    });
    if let Some(first) = differences.next() {
        bail!("{} of {count} differ; {first}", differences.count() + 1);
    }
    Ok(format!("{count} results agree"))
}

/// The program itself, from its listing, through the compiler and the supervisor.
pub fn program(bench: &Bench) -> Result<String> {
    let listing = bench.corpus.lines(EMULATOR, LISTING)?;
    let source = cards_in_listing(&listing).join("\n");
    let deck = [
        "?COMPILE B55MATH/TESTK ALGOL GO",
        "?DATA CARD",
        &source,
        "?END",
    ];
    compare_printing(&listing, &bench.run("B55MATH", &deck)?)
}
