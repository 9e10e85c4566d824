//! B55MATH/TESTK, which applies six operators to every pair of 64 operands.

use anyhow::{Result, bail, ensure};
use simrun_b5500::Word;
use simrun_b5500::arithmetic::{self, Outcome};

use super::Bench;
use super::corpus::{EMULATOR, RETRO, cards_in_listing, last_printer_file, pattern};
use super::recorded::compare;

const LISTING: &str = "testing/B55MATH-TESTK2.OUTPUT-20140420.txt";
/// A second record of the sums and differences. Fourteen differ from the listing, and which the
/// machine gave is not known.
const SECOND_OPINION: &str = "tests/B5500SPMathTest-OUTPUT-FLOWS-2.txt";
const WORD: &str = r"\b[0-7]{16}\b";
const OPERANDS: usize = 64;
const RESULTS: usize = OPERATORS.len() * OPERANDS * OPERANDS;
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
    let record = Record::read(bench)?;
    let results = (0..RESULTS).map(|index| {
        let (left, (_, operator), right) = record.case(index);
        operator(left, right).checked().unwrap_or(FAULT_MARK)
    });
    record.judge(&results.collect::<Vec<_>>())
}

/// The program itself, from its listing, through the compiler and the supervisor.
pub fn program(bench: &Bench) -> Result<String> {
    let record = Record::read(bench)?;
    let source = cards_in_listing(&record.listing).join("\n");
    let deck = [
        "?COMPILE B55MATH/TESTK ALGOL GO",
        "?DATA CARD",
        &source,
        "?END",
    ];
    let report = bench.run("B55MATH", &deck)?;

    let ours = last_printer_file(report.printer.lines());
    let recorded = last_printer_file(record.listing.iter().map(String::as_str));
    let word = pattern(WORD);
    let layout = |lines: &[&str]| -> Vec<String> {
        let masked = lines.iter().map(|line| word.replace_all(line, "WORD"));
        masked.map(String::from).collect()
    };
    compare(&layout(&recorded), &layout(&ours))?;
    record.judge(&words(&ours)[OPERANDS..])
}

/// The operands, and then the results row by row.
fn words(lines: &[impl AsRef<str>]) -> Vec<Word> {
    let word = pattern(WORD);
    let found = lines.iter().flat_map(|line| word.find_iter(line.as_ref()));
    let bits = found.filter_map(|digits| u64::from_str_radix(digits.as_str(), 8).ok());
    bits.map(Word::new).collect()
}

struct Record {
    listing: Vec<String>,
    words: Vec<Word>,
    second_opinion: Vec<Word>,
}

impl Record {
    fn read(bench: &Bench) -> Result<Self> {
        let listing = bench.corpus.lines(EMULATOR, LISTING)?;
        let record = Self {
            words: words(&last_printer_file(listing.iter().map(String::as_str))),
            second_opinion: words(&bench.corpus.lines(RETRO, SECOND_OPINION)?),
            listing,
        };
        ensure!(
            record.words.len() == OPERANDS + RESULTS,
            "the listing has changed"
        );
        Ok(record)
    }

    fn case(&self, index: usize) -> (Word, (&str, Operator), Word) {
        let (row, column) = (index / OPERANDS, index % OPERANDS);
        let operator = OPERATORS[row / OPERANDS];
        (self.words[row % OPERANDS], operator, self.words[column])
    }

    fn judge(&self, results: &[Word]) -> Result<String> {
        let recorded = &self.words[OPERANDS..];
        let differing = (0..RESULTS).filter(|&index| results[index] != recorded[index]);
        let (disputed, wrong): (Vec<_>, Vec<_>) = differing
            .partition(|&index| self.second_opinion.get(OPERANDS + index) == Some(&results[index]));
        if let Some(&index) = wrong.first() {
            let (left, (symbol, _), right) = self.case(index);
            let [left, right, ours, recorded] =
                [left, right, results[index], recorded[index]].map(Word::bits);
            bail!(
                "{} of {RESULTS} differ; {left:016o} {symbol} {right:016o} is {ours:016o}, \
                 recorded as {recorded:016o}",
                wrong.len()
            );
        }
        let (agreed, disputed) = (RESULTS - disputed.len(), disputed.len());
        Ok(format!(
            "{agreed} results agree, and {disputed} disputed ones match the second record"
        ))
    }
}
