//! Variable-field-length instructions against a model in unbounded integers. Each case runs one
//! real instruction on a field of any length, at any bit.

use num_bigint::{BigInt, Sign};
use proptest::prelude::*;
use simrun_ibm7030::instruction::format::{BIT_ADDRESS, field};
use simrun_ibm7030::instruction::{Connect, Integer, Operation};
use simrun_ibm7030::storage::{location, register};
use simrun_ibm7030::{BitAddress, Indicator, Processor, Word};
use simrun_peripherals::Time;

/// What surrounds the field, and must not change.
const BACKGROUND: Word = 0xA5A5_5A5A_C3C3_3C3C;
const DATA: u32 = 100;

/// A signed field and an accumulator, in one radix. Lengths and the offset are in digits.
#[derive(Clone, Debug)]
struct Case {
    radix: u32,
    byte_size: u32,
    digits: u32,
    offset: u32,
    bit: u32,
    stored: BigInt,
    accumulator: BigInt,
}

fn number(radix: u32, most_digits: u32) -> impl Strategy<Value = BigInt> {
    let digit = prop_oneof![0..radix as u8, Just(radix as u8 - 1)];
    (
        any::<bool>(),
        prop::collection::vec(digit, 0..=most_digits as usize),
    )
        .prop_map(move |(negative, digits)| {
            let sign = if negative { Sign::Minus } else { Sign::Plus };
            BigInt::from_radix_le(sign, &digits, radix).unwrap()
        })
}

fn binary() -> impl Strategy<Value = Case> {
    (1..=8_u32).prop_flat_map(|byte_size| cases(2, byte_size, 64 - byte_size, 128))
}

fn decimal() -> impl Strategy<Value = Case> {
    (4..=8_u32).prop_flat_map(|byte_size| cases(10, byte_size, 64 / byte_size - 1, 32))
}

fn cases(
    radix: u32,
    byte_size: u32,
    most_digits: u32,
    accumulator_digits: u32,
) -> impl Strategy<Value = Case> {
    (1..=most_digits).prop_flat_map(move |digits| {
        let offset = prop_oneof![0..4_u32, 0..accumulator_digits];
        let accumulator = prop_oneof![number(radix, digits + 3), number(radix, accumulator_digits)];
        (offset, 0..64_u32, number(radix, digits), accumulator).prop_map(
            move |(offset, bit, stored, accumulator)| Case {
                radix,
                byte_size,
                digits,
                offset,
                bit,
                stored,
                accumulator,
            },
        )
    })
}

fn either() -> impl Strategy<Value = Case> {
    prop_oneof![binary(), decimal()]
}

/// Digits of `size` bits each, as one number.
fn spread(value: &BigInt, radix: u32, size: u32) -> u128 {
    value
        .magnitude()
        .to_radix_be(radix)
        .iter()
        .fold(0, |bits, &digit| bits << size | u128::from(digit))
}

fn gather(bits: u128, negative: bool, radix: u32, size: u32) -> BigInt {
    let digits: Vec<u8> = (0..128 / size)
        .map(|place| (bits >> (place * size) & ((1 << size) - 1)) as u8)
        .collect();
    BigInt::from_radix_le(
        if negative { Sign::Minus } else { Sign::Plus },
        &digits,
        radix,
    )
    .unwrap()
}

fn run_one(processor: &mut Processor, instruction: Word) {
    processor.storage.set_word(location::MAIN, instruction);
    processor.run(1, Time::NEVER);
}

impl Case {
    /// The bits of a digit: in the accumulator, and in storage.
    fn digit_bits(&self) -> (u32, u32) {
        if self.radix == 2 {
            (1, 1)
        } else {
            (4, self.byte_size)
        }
    }

    fn length(&self) -> u32 {
        self.digits * self.digit_bits().1 + self.byte_size
    }

    fn address(&self) -> BitAddress {
        BitAddress::of_word(DATA).plus(self.bit)
    }

    fn sign_bit(&self) -> u32 {
        self.byte_size.min(4) - 1
    }

    fn power(&self, digits: u32) -> BigInt {
        BigInt::from(self.radix).pow(digits)
    }

    fn accumulator_limit(&self) -> BigInt {
        self.power(128 / self.digit_bits().0)
    }

    fn run(&self, which: Integer) -> Processor {
        let mut processor = Processor::new(1 << 10);
        let (held, stored) = self.digit_bits();
        let storage = &mut processor.storage;
        (DATA..DATA + 2).for_each(|word| storage.set_word(word, BACKGROUND));
        let sign = u64::from(self.stored.sign() == Sign::Minus) << self.sign_bit();
        storage.set_field(
            self.address(),
            self.length(),
            (spread(&self.stored, self.radix, stored) as u64) << self.byte_size | sign,
        );
        let accumulator = spread(&self.accumulator, self.radix, held);
        storage.set_word(location::LEFT_ACCUMULATOR, (accumulator >> 64) as u64);
        storage.set_word(location::RIGHT_ACCUMULATOR, accumulator as u64);
        storage.set_word(
            location::SIGN_BYTE,
            register::SIGN.place((self.accumulator.sign() == Sign::Minus).into()),
        );
        let instruction = Operation::Integer(which).pattern()
            | BIT_ADDRESS.place(self.address().bits().into())
            | field::LENGTH.place(self.length().into())
            | field::BYTE_SIZE.place(self.byte_size.into())
            | field::OFFSET.place((self.offset * held).into())
            | field::DECIMAL.place((self.radix == 10).into());
        run_one(&mut processor, instruction);
        processor
    }

    /// The field, having checked that nothing beside it has changed.
    fn field(&self, processor: &Processor) -> BigInt {
        let bits = processor.storage.field(self.address(), self.length());
        let background = (u128::from(BACKGROUND) << 64 | u128::from(BACKGROUND)) << self.bit;
        let mut restored = processor.storage.clone();
        restored.set_field(
            self.address(),
            self.length(),
            (background >> (128 - self.length())) as u64,
        );
        assert_eq!(
            [restored.word(DATA), restored.word(DATA + 1)],
            [BACKGROUND; 2]
        );
        gather(
            (bits >> self.byte_size).into(),
            bits >> self.sign_bit() & 1 == 1,
            self.radix,
            self.digit_bits().1,
        )
    }
}

fn accumulator_bits(processor: &Processor) -> u128 {
    let [left, right] = [location::LEFT_ACCUMULATOR, location::RIGHT_ACCUMULATOR]
        .map(|word| processor.storage.word(word));
    u128::from(left) << 64 | u128::from(right)
}

fn accumulator(processor: &Processor, radix: u32) -> BigInt {
    let negative = register::SIGN.is_set(processor.storage.word(location::SIGN_BYTE));
    gather(
        accumulator_bits(processor),
        negative,
        radix,
        if radix == 2 { 1 } else { 4 },
    )
}

fn exceeds(value: &BigInt, limit: &BigInt) -> bool {
    value.magnitude() >= limit.magnitude()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn add(case in either()) {
        let (addend, limit) = (&case.stored * case.power(case.offset), case.accumulator_limit());
        let processor = case.run(Integer::Add);
        prop_assert_eq!(accumulator(&processor, case.radix), (&case.accumulator + &addend) % &limit);
        prop_assert_eq!(processor.is_on(Indicator::PF), exceeds(&addend, &limit));
        prop_assert_eq!(processor.is_on(Indicator::LC), exceeds(&(&case.accumulator + addend % &limit), &limit));
    }

    #[test]
    fn add_to_memory(case in either()) {
        let (addend, limit) = (&case.accumulator / case.power(case.offset), case.power(case.digits));
        let sum = &case.stored + &addend % &limit;
        let processor = case.run(Integer::AddToMemory);
        prop_assert_eq!(case.field(&processor), &sum % &limit);
        prop_assert_eq!(processor.is_on(Indicator::PF), exceeds(&addend, &limit));
        prop_assert_eq!(processor.is_on(Indicator::LC), exceeds(&sum, &limit));
    }

    #[test]
    fn store_and_store_rounded(case in either()) {
        let (unit, limit) = (case.power(case.offset), case.power(case.digits));
        prop_assert_eq!(case.field(&case.run(Integer::Store)), &case.accumulator / &unit % &limit);
        let half = BigInt::from_biguint(case.accumulator.sign(), unit.magnitude() / 2_u8);
        prop_assert_eq!(case.field(&case.run(Integer::StoreRounded)), (&case.accumulator + half) / &unit % &limit);
    }

    #[test]
    fn compare(case in either()) {
        let order = (&case.accumulator / case.power(case.offset)).cmp(&case.stored);
        let processor = case.run(Integer::Compare);
        let found = [Indicator::AL, Indicator::AE, Indicator::AH].map(|indicator| processor.is_on(indicator));
        prop_assert_eq!(found, [order.is_lt(), order.is_eq(), order.is_gt()]);
    }

    #[test]
    fn multiply(case in binary()) {
        let factors = [&case.accumulator / case.power(case.offset), case.stored.clone()];
        let processor = case.run(Integer::Multiply);
        let product: BigInt = factors.iter().map(|factor| factor % case.power(48)).product();
        prop_assert_eq!(accumulator(&processor, 2), product * case.power(20));
        prop_assert_eq!(processor.is_on(Indicator::PF), factors.iter().any(|factor| exceeds(factor, &case.power(48))));
    }

    #[test]
    fn divide(case in binary()) {
        let dividend = &case.accumulator / case.power(case.offset) % case.power(96);
        let divisor = &case.stored % case.power(48);
        let processor = case.run(Integer::Divide);
        prop_assert_eq!(processor.is_on(Indicator::ZD), divisor == BigInt::ZERO);
        if divisor == BigInt::ZERO {
            prop_assert_eq!(accumulator(&processor, 2), case.accumulator);
        } else {
            let remainder = processor.storage.word(location::REMAINDER);
            prop_assert_eq!(accumulator(&processor, 2), &dividend / &divisor * case.power(case.offset));
            prop_assert_eq!(gather((remainder >> 4).into(), remainder & 8 != 0, 2, 1), dividend % divisor);
        }
    }

    #[test]
    fn load_converted(mut case in either()) {
        case.offset = 0;
        let other_radix = if case.radix == 2 { 10 } else { 2 };
        prop_assert_eq!(accumulator(&case.run(Integer::LoadConverted), other_radix), case.stored);
    }

    /// Bit by bit, with each byte of the field under a byte of eight.
    #[test]
    fn connect(table in 0..16_u64, length in 1..=64_u32, byte_size in 1..=8_u32, offset in 0..64_u32, stored: u64, held: u128) {
        let run = |which| {
            let mut processor = Processor::new(1 << 10);
            for (word, bits) in [(DATA, stored << (64 - length)), (8, (held >> 64) as u64), (9, held as u64)] {
                processor.storage.set_word(word, bits);
            }
            let shape = field::LENGTH.place(length.into()) | field::BYTE_SIZE.place(byte_size.into()) | field::OFFSET.place(offset.into());
            run_one(&mut processor, Operation::Connect(which).pattern() | BIT_ADDRESS.place(u64::from(DATA) * 64) | shape | field::CONNECTIVE.place(table));
            processor
        };
        let connected = |storage: u64, place: u32| table >> (3 - 2 * storage - (held.unbounded_shr(place) & 1) as u64) & 1;

        let in_storage = (0..length).map(|bit| connected(stored >> bit & 1, offset + bit / byte_size * 8 + bit % byte_size) << bit);
        let (expected, processor) = (in_storage.sum::<u64>(), run(Connect::ToMemory));
        let counts = processor.storage.word(location::COUNTS);
        prop_assert_eq!(processor.storage.field(BitAddress::of_word(DATA), length), expected);
        prop_assert_eq!(register::ALL_ONES_COUNT.get(counts), u64::from(expected.count_ones()));
        prop_assert_eq!(register::LEFT_ZEROS_COUNT.get(counts), u64::from(expected.leading_zeros() + length - 64));

        let mut expected = held;
        for place in offset..(offset + length / byte_size * 8 + length % byte_size).min(128) {
            let (byte, bit) = ((place - offset) / 8, (place - offset) % 8);
            let storage = if bit < byte_size { stored >> (byte * byte_size + bit) & 1 } else { 0 };
            expected = expected & !(1 << place) | u128::from(connected(storage, place)) << place;
        }
        prop_assert_eq!(accumulator_bits(&run(Connect::ToAccumulator)), expected);
    }
}
