//! Any instruction, disassembled and assembled again, is the same instruction.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_ge635::Word;
use simrun_ge635::instruction::disassemble;

/// These take operands of their own, which the disassembler shows only as bits.
const REPEATS: [&str; 3] = ["RPT", "RPD", "RPL"];

fn any_instruction() -> impl Strategy<Value = String> {
    // Bits 27 to 29 are not shown.
    let text = (0..1_u64 << 36).prop_map(|bits| disassemble(Word::new(bits & !0o700)));
    text.prop_filter("an instruction", |text| {
        // A tag that is shown as two digits has no name, and GMAP takes it only as a mask.
        let tag = text.split_once(',').map_or("", |(_, tag)| tag);
        let is_nameless = tag.len() == 2 && tag.parse::<u8>().is_ok();
        let takes_a_mask = ["STCA", "STCQ", "STBA", "STBQ"].contains(&&text[..4]);
        !text.starts_with("OCT") && !REPEATS.contains(&&text[..3]) && (takes_a_mask || !is_nameless)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(635),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_instruction_comes_back(text in any_instruction()) {
        let (operation, rest) = text.split_at(7);
        let (address, modifier) = rest.split_at(6);
        let address = u32::from_str_radix(address, 8).unwrap();
        let assembly = crate::assembly(&format!("{} {address}{modifier}", operation.trim()));
        // GMAP refuses these modifiers where they make no sense, as on a store.
        let may_be_refused = ["DU", "DL", "CI", "SC"].iter().any(|name| modifier.contains(name));
        prop_assume!(assembly.errors.is_empty() || !may_be_refused);
        prop_assert_eq!(assembly.errors, [], "{}", text);
        let program = crate::load_with(&assembly.cards, &[]).outcome.unwrap();
        prop_assert_eq!(disassemble(program.memory[program.entry as usize]), text);
    }
}
