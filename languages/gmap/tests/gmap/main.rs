//! GMAP and GELOAD, and the processor as GMAP programs see it.

mod assembler;
mod bare;
mod hostile;
mod instructions;
mod loader;
mod modification;
mod round_trip;

use simrun_ge635::{BaseRegister, Fault, Processor, Stop, Word};
use simrun_gmap::loader::{Loading, Request, load};
use simrun_gmap::{Assembly, Options, assemble};
use simrun_language::pages::Pages;
use simrun_peripherals::{Card, Time};

const MEMORY: u32 = 8192;
const BASE: u32 = 3072;

/// Statements are divided by `;`. One that begins `NAME:` has a label, and `E:`, `O:` or `8:`
/// stands for that mark in column 7.
fn cards(source: &str) -> Vec<String> {
    let card = |statement: &str| {
        let statement = statement.trim();
        let (label, rest) = statement.split_once(':').unwrap_or(("", statement));
        let (operation, variable) = rest.trim().split_once(' ').unwrap_or((rest.trim(), ""));
        match label {
            "E" | "O" | "8" => format!("      {label}{operation:<7} {variable}"),
            _ => format!("{label:<6} {operation:<7} {variable}"),
        }
    };
    source.split(';').map(card).collect()
}

fn assembly(source: &str) -> Assembly {
    assemble(
        &cards(&format!("{source}; END")),
        &Options::default(),
        &mut Pages::default(),
    )
}

fn object(source: &str) -> Vec<Card> {
    let assembly = assembly(source);
    assert_eq!(assembly.errors, []);
    assembly.cards
}

fn load_with(cards: &[Card], libraries: &[(String, Vec<Card>)]) -> Loading {
    let request = Request {
        cards,
        memory_words: MEMORY,
        libraries,
        file_codes: &[],
    };
    load(&request, &mut Pages::default())
}

/// Runs as a slave until the first fault.
fn execute(cards: &[Card]) -> (Processor, Fault) {
    let loading = load_with(cards, &[]);
    assert_eq!(loading.errors, []);
    let program = loading.outcome.unwrap();
    let mut processor = Processor::new((BASE + MEMORY) as usize);
    processor.memory_mut()[BASE as usize..].copy_from_slice(&program.memory);
    processor.registers.bar = BaseRegister::new(BASE, MEMORY);
    processor.registers.ic = program.entry;
    match processor.run(100_000, Time::NEVER) {
        Stop::Fault(fault) => (processor, fault),
        stop => panic!("{stop:?}"),
    }
}

/// The code, then a normal end, then the data.
fn run(code: &str, data: &str) -> Processor {
    let (processor, fault) = execute(&object(&format!("{code}; MME GEFINI; {data}")));
    assert_eq!(fault, Fault::MasterModeEntry(7), "{code}");
    processor
}

fn a_after(code: &str, data: &str) -> i64 {
    run(code, data).registers.a.signed()
}

fn fault(source: &str) -> Fault {
    execute(&object(&format!("{source}; MME GEFINI"))).1
}

fn octal(words: impl IntoIterator<Item = Word>) -> String {
    words
        .into_iter()
        .map(|word| word.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}
