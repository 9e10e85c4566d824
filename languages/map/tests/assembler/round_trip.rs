//! Any instruction, disassembled and assembled again, is the same instruction.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_ibm7090::instruction::{disassemble, identify};
use simrun_ibm7090::{Model, Word};
use simrun_language::pages::Pages;
use simrun_map::Options;

/// The disassembler's numbers are octal, but for the mask of an indicator instruction MAP's are not.
fn as_source(text: &str) -> String {
    let (operation, operands) = text.split_once(' ').unwrap_or((text, ""));
    let decimal = |octal: &str| match u32::from_str_radix(octal, 8) {
        Ok(number) if octal.len() != 6 => number.to_string(),
        _ => octal.to_owned(),
    };
    let operands = Vec::from_iter(operands.split(',').map(decimal));
    format!(" {operation} {}", operands.join(","))
}

fn any_instruction() -> impl Strategy<Value = Word> {
    // Half have the prefix of the many instructions that have no decrement.
    let word = (0..1_u64 << 36, any::<bool>()).prop_map(|(bits, is_plain)| {
        Word::new(if is_plain {
            bits & !0o300017000000
        } else {
            bits
        })
    });
    word.prop_filter("an instruction", |&word| {
        identify(word, Model::Ibm7094).is_some()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(7094),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_instruction_comes_back(word in any_instruction()) {
        let text = disassemble(word, Model::Ibm7094);
        let options = Options { for_7094: true, seven_index_registers: true, ..Options::default() };
        let cards = crate::cards(&as_source(&text));
        let assembly = simrun_map::assemble(&cards, &options, &mut Pages::default());
        prop_assert!(assembly.deck.is_some(), "{text}: {:?}", assembly.messages);
        let again = assembly.deck.unwrap().text[0].word;
        prop_assert_eq!(disassemble(again, Model::Ibm7094), text);
    }
}
