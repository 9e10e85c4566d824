//! The instruction table, against itself and against known words.

use simrun_ibm7090::instruction::{definitions, disassemble, identify, lookup};
use simrun_ibm7090::{Model, Processor, Stop};
use simrun_peripherals::Time;

use crate::support::octal;

#[test]
fn every_mnemonic_is_unique_and_is_decoded_on_its_models() {
    for definition in definitions() {
        assert!(
            std::ptr::eq(lookup(&definition.mnemonic).unwrap(), definition),
            "{definition:?}"
        );
        for &model in definition.models {
            assert_eq!(
                identify(definition.word, model).unwrap().word,
                definition.word
            );
            let mut processor = Processor::new(model);
            processor.core[0] = definition.word;
            let stop = processor.run(1, Time::NEVER);
            assert!(!matches!(stop, Stop::Undefined { .. }), "{definition:?}");
        }
    }
}

#[test]
fn words_are_shown_as_a_programmer_would_write_them() {
    for (word, text) in [
        ("050060401234", "CLA* 01234,4"),
        ("200001200234", "TIX 00234,2,1"),
        ("076200002223", "RTBB 3"),
        ("076000000163", "SWT 3"),
        ("476000000003", "SSM"),
        ("405500400001", "SIL 400001"),
        ("011406000100", "CVR 00100,0,6"),
        ("044300000100", "OCT 044300000100"),
    ] {
        assert_eq!(disassemble(octal(word), Model::Ibm7090), text);
    }
    assert_eq!(
        disassemble(octal("562700000100"), Model::Ibm7040),
        "TSL 00100"
    );
}
