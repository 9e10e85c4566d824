//! Any instruction, disassembled and assembled again, is the same instruction.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_ibm7030::instruction::{disassemble, spellings};

use crate::support::Program;

/// Any spelling, with any bits in its other fields.
fn any_instruction() -> impl Strategy<Value = String> {
    let word = (0..spellings().len(), any::<u64>()).prop_map(|(index, bits)| {
        let spelling = &spellings()[index];
        spelling.pattern | bits & !spelling.mask
    });
    // STRAP refuses progressive indexing with no index, and writes LVS's address as registers.
    let has_index = |field: &str| field.contains('.') && field.contains("($");
    word.prop_map(disassemble)
        .prop_filter("an instruction", move |text| {
            !text.contains('?')
                && !text.starts_with("LVS")
                && (!text.contains("(V") || text.split(',').any(has_index))
        })
}

/// The disassembler's addresses are octal.
fn as_source(text: &str) -> String {
    let field = |field: &str| match field.contains('.') {
        true => format!("(8){field}"),
        false => field.to_owned(),
    };
    Vec::from_iter(text.split(',').map(field)).join(",")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(7030),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_instruction_comes_back(text in any_instruction()) {
        let program = Program::load(&format!("SLC,64.\n{}", as_source(&text)));
        prop_assert_eq!(disassemble(program.word(64)), text);
    }
}
