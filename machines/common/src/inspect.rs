//! Looking into a processor and its storage, and changing them.

/// In the smallest unit that the machine's instructions can name: a word, a syllable, a character
/// or a bit.
pub type Address = u32;

/// The bits of a word or register, right-justified.
pub type Bits = u128;

/// Something that a user wants stored, before the machine has encoded it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum<'a> {
    Integer(i64),
    Real(f64),
    Text(&'a str),
}

/// What a word would mean as each kind of datum. For display only.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Readings {
    pub integer: Option<i128>,
    pub real: Option<String>,
    pub text: Option<String>,
    /// What only this machine sees in a word, such as a descriptor. It stands for the numbers.
    pub special: Option<String>,
}

/// How a machine's manuals write addresses and words.
pub trait Notation: Sync {
    fn word_bits(&self) -> u32;

    /// How many addresses a word takes up.
    fn word_length(&self) -> Address {
        1
    }

    /// How many addresses the shortest instruction takes up.
    fn instruction_unit(&self) -> Address {
        1
    }

    /// How many addresses the N of `NAME+N` steps over.
    fn offset_length(&self) -> Address {
        self.word_length()
    }

    /// The bits at one address, if a field may start at any address and have any length.
    fn field_unit(&self) -> Option<u32> {
        None
    }

    /// For an error message, as in "five octal digits".
    fn address_form(&self) -> &'static str;

    fn show_address(&self, address: Address) -> String;

    /// The address of a datum, where that is written more briefly than an instruction's.
    fn show_data_address(&self, address: Address) -> String {
        self.show_address(address)
    }

    fn parse_address(&self, text: &str) -> Option<Address>;

    /// A word, or a field or register of so many bits.
    fn show_bits(&self, bits: Bits, width: u32) -> String {
        let digits = width.div_ceil(3) as usize;
        format!("{bits:0digits$o}")
    }

    /// The inverse of [`Self::show_bits`], with the width if the text shows it.
    fn parse_bits(&self, text: &str) -> Option<(Bits, Option<u32>)> {
        Some((parse_octal(text)?, None))
    }

    /// The width is a word's, unless the machine has a [`Self::field_unit`].
    fn read(&self, bits: Bits, width: u32) -> Readings;

    /// `None` if so many bits cannot hold it.
    fn encode(&self, datum: Datum, width: u32) -> Option<Bits>;

    /// As a compiler keeps an integer variable.
    fn encode_integer_variable(&self, value: i64) -> Option<Bits> {
        self.encode(Datum::Integer(value), self.word_bits())
    }

    /// What a word that points at something points at.
    fn address_in(&self, word: Bits) -> Address;
}

/// Digits only: no sign, and no more than fit.
pub fn parse_octal<T: TryFrom<Bits>>(text: &str) -> Option<T> {
    let number = Bits::from_str_radix(text, 8).ok()?;
    T::try_from(number).ok().filter(|_| !text.starts_with('+'))
}

/// Fills a word of `count` characters from the left, and the rest with blanks.
pub fn pack_text(
    text: &str,
    (count, bits_each): (usize, u32),
    code_of: impl Fn(char) -> Option<u8>,
) -> Option<Bits> {
    let padded = format!("{text:count$}");
    let pack = |word: Bits, glyph| Some(word << bits_each | Bits::from(code_of(glyph)?));
    let fits = padded.chars().count() == count;
    fits.then(|| padded.chars().try_fold(0, pack)).flatten()
}

/// Splits a magnitude into an exponent and a normalised fraction of `fraction_bits`, so that it is
/// nearest to fraction × 2^(`digit_bits` × exponent − `fraction_bits`). Zero gives zeros.
pub fn split_real(magnitude: f64, fraction_bits: u32, digit_bits: u32) -> Option<(i32, u64)> {
    if magnitude == 0.0 {
        return Some((0, 0));
    }
    let scaled = |exponent: i32| {
        let fraction = magnitude / 2_f64.powi(digit_bits as i32 * exponent);
        (fraction * 2_f64.powi(fraction_bits as i32)).round() as u64
    };
    let estimate = magnitude.is_normal().then(|| magnitude.log2())? / f64::from(digit_bits);
    let lowest = estimate.floor() as i32;
    (lowest..=lowest + 2)
        .map(|exponent| (exponent, scaled(exponent)))
        .find(|&(_, fraction)| fraction != 0 && fraction >> fraction_bits == 0)
}

/// To so many significant digits, with a power of ten only where it is very large or small.
pub fn show_real(value: f64, digits: usize) -> String {
    const PLAIN: std::ops::Range<f64> = 1e-5..1e13;
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match rounded == 0.0 || PLAIN.contains(&rounded.abs()) {
        true => rounded.to_string(),
        false => format!("{rounded:e}"),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Holds a datum, as a word of storage does.
    Word,
    Address,
    /// So many bits.
    Bits(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    pub name: String,
    pub form: Form,
    pub value: Bits,
}

impl Register {
    pub fn new(name: impl Into<String>, form: Form, value: impl Into<Bits>) -> Self {
        Self {
            name: name.into(),
            form,
            value: value.into(),
        }
    }

    pub fn flag(name: impl Into<String>, is_on: bool) -> Self {
        Self::new(name, Form::Bits(1), is_on)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disassembly {
    /// How many addresses it takes up.
    pub length: Address,
    /// As it lies in storage.
    pub code: String,
    pub text: String,
}

impl Disassembly {
    /// Of an instruction that takes up one address.
    pub fn single(code: impl ToString, text: String) -> Self {
        Self {
            length: 1,
            code: code.to_string(),
            text,
        }
    }
}

/// A table of something that only this machine or supervisor has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panel {
    /// The command that shows it.
    pub name: &'static str,
    pub title: String,
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<String>>,
}

impl Panel {
    pub fn new(name: &'static str, title: impl Into<String>) -> Self {
        Self {
            name,
            title: title.into(),
            columns: &[],
            rows: Vec::new(),
        }
    }

    #[must_use]
    pub fn with_rows<const COLUMNS: usize>(
        self,
        columns: &'static [&'static str; COLUMNS],
        rows: impl IntoIterator<Item = [String; COLUMNS]>,
    ) -> Self {
        Self {
            columns,
            rows: rows.into_iter().map(Vec::from).collect(),
            ..self
        }
    }
}

/// A processor between two instructions, with storage as its program sees it. Looking changes
/// nothing and takes no simulated time.
pub trait Core {
    fn notation(&self) -> &'static dyn Notation;

    /// The address of the next instruction.
    fn counter(&self) -> Address;

    fn registers(&self) -> Vec<Register>;

    /// The name is one that [`Self::registers`] gives, and the value fits its form.
    fn set_register(&mut self, name: &str, value: Bits);

    /// `None` if there is no such address.
    fn word(&self, address: Address) -> Option<Bits>;

    /// As [`Self::word`], but the same cell whichever computer or program goes next.
    fn watched_word(&self, address: Address) -> Option<Bits> {
        self.word(address)
    }

    /// The address is one at which [`Self::word`] finds a word.
    fn set_word(&mut self, address: Address, word: Bits);

    fn disassemble(&self, address: Address) -> Option<Disassembly>;

    fn panels(&self) -> Vec<Panel> {
        Vec::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_are_normalised_and_rounding_may_carry() {
        assert_eq!(split_real(1.0, 27, 1), Some((1, 0o400_000_000)));
        assert_eq!(split_real(0.1, 27, 1), Some((-3, 0o631_463_146)));
        assert_eq!(split_real(0.999_999_999_9, 27, 1), Some((1, 0o400_000_000)));
        assert_eq!(split_real(2.5, 39, 3), Some((1, 0o2_400_000_000_000)));
        assert_eq!(split_real(f64::INFINITY, 27, 1), None);
    }
}
