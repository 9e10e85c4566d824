//! The format editor. The digits of REALs are those that IBM's library printed for the same words.

use simrun_fortran::editing::{Format, Reader, Stop, Writer};
use simrun_fortran::{Type, Words};
use simrun_fortran7090::Ibm7090;

fn format(text: &str) -> Option<Format> {
    Some(Format::parse(text.chars()).unwrap())
}

fn write(text: &str, kind: Type, items: &[u64]) -> Result<Vec<String>, Stop> {
    let mut writer = Writer::new(format(text), 133);
    for &item in items {
        writer.item(&Ibm7090, kind, [item, 0])?;
    }
    writer.finish()?;
    Ok(writer.take_records())
}

fn read(text: &str, kind: Type, record: &str) -> Result<Words, Stop> {
    let mut reader = Reader::new(format(text));
    reader.supply(record);
    reader.item(&Ibm7090, kind)
}

#[test]
fn the_last_digit_is_ibms() {
    for (text, word, printed) in [
        ("(E14.8)", 0o201605463654, "0.15218798E 01"),
        ("(E14.8)", 0o216666561456, "0.14039100E 05"),
        ("(E14.8)", 0o175631463146, "0.09999999E 00"),
        ("(1PE13.7)", 0o062466707612, "2.0090806E-24"),
        ("(1PE13.7)", 0o131431363140, "1.0000000E-12"),
        ("(F10.8)", 0o174766277610, "0.06132501"),
        ("(F4.1)", 0o602540000000, "-2.7"),
        ("(F4.2)", 0o176400000000, "0.13"),
    ] {
        assert_eq!(write(text, Type::Real, &[word]).unwrap(), [printed]);
    }
}

#[test]
fn where_ibm_prints_wrong_digits_they_are_exact() {
    // 2^40, and 2^-10.
    assert_eq!(
        write("(F15.1)", Type::Real, &[0o251400000000]).unwrap(),
        ["1099511627776.0"]
    );
    assert_eq!(
        write("(F14.12)", Type::Real, &[0o167400000000]).unwrap(),
        ["0.000976562500"]
    );
}

#[test]
fn the_standard_repeats_a_format_from_its_last_group_to_its_end() {
    let records = write("(I1,2(I2),1H*)", Type::Integer, &[1, 2, 3, 4, 5]).unwrap();
    assert_eq!(records, ["1 2 3*", " 4 5*"]);
}

#[test]
fn formats_that_cannot_end_are_stopped() {
    assert_eq!(write("(3HABC)", Type::Integer, &[1]), Err(Stop::NoField));
    assert_eq!(
        write("(9999(9999(0P)))", Type::Integer, &[]),
        Err(Stop::Endless)
    );
    assert_eq!(
        write("(2I70)", Type::Integer, &[1, 2]),
        Err(Stop::TooLong(133))
    );
}

#[test]
fn input_fields() {
    assert_eq!(read("(F5.2)", Type::Real, "  150"), Ok([0o201600000000, 0]));
    assert_eq!(
        read("(E8.0)", Type::Real, "  .15E 1"),
        Ok([0o201600000000, 0])
    );
    assert_eq!(read("(I4)", Type::Integer, " 1"), Ok([100, 0]));
    assert_eq!(read("(I4)", Type::Integer, ""), Ok([0o400000000000, 0]));
    for (text, kind, record, expected) in [
        (
            "(2X,I3)",
            Type::Integer,
            "  1.5",
            "'1.5' in columns 3-5, read by I3, is not an integer",
        ),
        (
            "(E5.0)",
            Type::Real,
            "1.E99",
            "'1.E99' in columns 1-5, read by E5.0, is too large for the machine",
        ),
        (
            "(L1)",
            Type::Logical,
            "Y",
            "'Y' in columns 1-1, read by L1, is neither T nor F",
        ),
    ] {
        assert_eq!(read(text, kind, record).unwrap_err().to_string(), expected);
    }
}
