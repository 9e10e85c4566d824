//! Index arithmetic, refilling and renaming (the manual, pages 22 to 28).

use std::cmp::Ordering;

use super::{Processor, Step, timing};
use crate::instruction::format::{self, HALF_WORD_ADDRESS, J, WORD_ADDRESS};
use crate::instruction::{Direct, Immediate};
use crate::storage::location;
use crate::word::HALF_WORD_BITS;
use crate::{BitAddress, Bits, IndexWord, Indicator, Word};

const RESULT: Word = Indicator::XF.bit()
    | Indicator::XCZ.bit()
    | Indicator::XVLZ.bit()
    | Indicator::XVZ.bit()
    | Indicator::XVGZ.bit();
const COMPARISON: Word =
    Indicator::XF.bit() | Indicator::XL.bit() | Indicator::XE.bit() | Indicator::XH.bit();
const INDEX_REGISTERS: u32 = 16;

/// What is done to an index after its value has changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counting {
    None,
    Count,
    CountAndRefill,
}

/// An index as the indicators will describe it, and as it will be left after any refill.
#[derive(Clone, Copy)]
pub(super) struct Stepped {
    pub described: IndexWord,
    left: IndexWord,
}

impl Processor {
    #[inline]
    pub(super) fn direct(&mut self, which: Direct, instruction: Word) -> Step {
        self.spend(timing::INDEX);
        let address = self.half_word_address(instruction);
        let number = J.get(instruction);
        let index = self.index(number);
        let loaded = match which {
            Direct::LoadIndex => self.fetch_word(address.word())?,
            Direct::LoadValue => self.load_part(index, IndexWord::VALUE, address)?,
            Direct::LoadCount => self.load_part(index, IndexWord::COUNT, address)?,
            Direct::LoadRefill => self.load_part(index, IndexWord::REFILL, address)?,
            Direct::LoadValueEffective => index.with_value(self.follow_addresses(address)?).0,
            Direct::Rename => self.rename(index, address.word())?,
            Direct::Add => return self.add_stored(number, address, Counting::None),
            Direct::AddAndCount => return self.add_stored(number, address, Counting::Count),
            Direct::AddCountAndRefill => {
                return self.add_stored(number, address, Counting::CountAndRefill);
            }
            Direct::CompareValue => {
                let operand = IndexWord(self.fetch_half_word(address)?);
                return self.compare_index(index, index.value().cmp(&operand.value()));
            }
            Direct::CompareCount => {
                let operand = WORD_ADDRESS.get(self.fetch_half_word(address)?) as u32;
                return self.compare_index(index, index.count().cmp(&operand));
            }
            Direct::StoreIndex => {
                self.monitor_store(address.word())?;
                self.describe_index(index);
                self.write_word(address.word(), index.0);
                return Ok(());
            }
            Direct::StoreValue => {
                return self.store_part(index, IndexWord::VALUE, IndexWord::VALUE.length, address);
            }
            Direct::StoreCount => {
                return self.store_part(index, IndexWord::COUNT, IndexWord::VALUE.length, address);
            }
            Direct::StoreRefill => {
                return self.store_part(index, IndexWord::REFILL, IndexWord::VALUE.length, address);
            }
            Direct::StoreValueInAddress => {
                let (field, _) =
                    crate::instruction::address_fields(self.storage.instruction(address));
                return self.store_part(index, field, field.length, address);
            }
        };
        self.replace_index(number, IndexWord(loaded))
    }

    #[inline]
    pub(super) fn immediate(&mut self, which: Immediate, instruction: Word) -> Step {
        self.spend(timing::IMMEDIATE);
        let number = J.get(instruction);
        let index = self.index(number);
        let address = instruction & HALF_WORD_ADDRESS.mask();
        let value = format::BIT_ADDRESS.get(address) as i32;
        let count = WORD_ADDRESS.get(instruction) as u32;
        let others = index.0 & !IndexWord::VALUE.mask();
        let loaded = match which {
            Immediate::LoadValue => IndexWord(others | address),
            Immediate::LoadValueNegative => IndexWord(others | address | IndexWord::SIGN.mask()),
            Immediate::LoadValueWithSum => index.with_value(self.sum_of_values(instruction)),
            Immediate::LoadCount => index.with_count(count),
            Immediate::LoadRefill => IndexWord(IndexWord::REFILL.put(index.0, count.into())),
            Immediate::AddToCount => index.with_count(index.count() + count),
            Immediate::SubtractFromCount => index.with_count(index.count().wrapping_sub(count)),
            Immediate::Add => return self.add_to_value(number, value, Counting::None),
            Immediate::AddAndCount => return self.add_to_value(number, value, Counting::Count),
            Immediate::AddCountAndRefill => {
                return self.add_to_value(number, value, Counting::CountAndRefill);
            }
            Immediate::Subtract => return self.add_to_value(number, -value, Counting::None),
            Immediate::SubtractAndCount => {
                return self.add_to_value(number, -value, Counting::Count);
            }
            Immediate::SubtractCountAndRefill => {
                return self.add_to_value(number, -value, Counting::CountAndRefill);
            }
            Immediate::CompareValue => return self.compare_index(index, index.value().cmp(&value)),
            Immediate::CompareValueNegative => {
                return self.compare_index(index, index.value().cmp(&-value));
            }
            Immediate::CompareCount => return self.compare_index(index, index.count().cmp(&count)),
        };
        self.replace_index(number, loaded)
    }

    /// R, or if not `always`, RCZ.
    pub(super) fn refill_word(&mut self, instruction: Word, always: bool) -> Step {
        self.spend(2 * timing::INDEX);
        let address = self.half_word_address(instruction).word();
        self.monitor_store(address)?;
        let original = IndexWord(self.storage.word(address));
        let refilled = if always || original.count() == 0 {
            Some(self.refilled(original)?)
        } else {
            None
        };
        self.describe_index(original);
        if let Some(refilled) = refilled {
            self.write_word(address, refilled.0);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn add_to_value(&mut self, number: u64, amount: i32, counting: Counting) -> Step {
        let stepped = self.stepped(self.index(number), amount, counting)?;
        self.commit_index(number, stepped);
        Ok(())
    }

    #[inline]
    pub(super) fn stepped(
        &mut self,
        mut index: IndexWord,
        amount: i32,
        counting: Counting,
    ) -> Step<Stepped> {
        if amount != 0 {
            index = index.with_value(index.value() + amount);
        }
        if counting != Counting::None {
            index = index.with_count(index.count().wrapping_sub(1));
        }
        let refills = counting == Counting::CountAndRefill && index.count() == 0;
        let left = if refills {
            self.refilled(index)?
        } else {
            index
        };
        Ok(Stepped {
            described: index,
            left,
        })
    }

    #[inline]
    pub(super) fn commit_index(&mut self, number: u64, stepped: Stepped) {
        self.describe_index(stepped.described);
        self.set_index(number, stepped.left);
    }

    fn refilled(&mut self, index: IndexWord) -> Step<IndexWord> {
        if (location::CLOCKS..location::INDEX).contains(&index.refill()) {
            return self.suppress(Indicator::AD);
        }
        self.fetch_word(index.refill()).map(IndexWord)
    }

    #[inline]
    fn add_stored(&mut self, number: u64, address: BitAddress, counting: Counting) -> Step {
        let operand = IndexWord(self.fetch_half_word(address)?);
        self.add_to_value(number, operand.value(), counting)
    }

    #[inline]
    fn load_part(&mut self, index: IndexWord, part: Bits, address: BitAddress) -> Step<Word> {
        let operand = Bits { first: 0, ..part }.get(self.fetch_half_word(address)?);
        Ok(part.put(index.0, operand))
    }

    /// Puts a part of an index at the left of `length` bits, which are otherwise cleared.
    #[inline]
    fn store_part(
        &mut self,
        index: IndexWord,
        part: Bits,
        length: u32,
        address: BitAddress,
    ) -> Step {
        if address == BitAddress::of_word(location::CLOCKS).plus(HALF_WORD_BITS) {
            return self.suppress(Indicator::AD);
        }
        self.monitor(address.word(), Indicator::DS)?;
        if address.word() != location::INDICATORS {
            self.describe_index(index);
        }
        self.write_field(address, length, part.get(index.0) << (length - part.length));
        Ok(())
    }

    /// Puts an index back under the name in X0, and answers with the one of the new name.
    fn rename(&mut self, index: IndexWord, name: u32) -> Step<Word> {
        let old_name = self.index(0).refill();
        if old_name < location::MAIN || name < location::MAIN {
            return self.suppress(Indicator::AD);
        }
        self.monitor(name, Indicator::DF)?;
        self.store_word(old_name, index.0)?;
        self.set_register(location::INDEX, IndexWord::REFILL, name.into());
        Ok(self.storage.word(name))
    }

    fn sum_of_values(&self, instruction: Word) -> i32 {
        let named = (0..INDEX_REGISTERS).filter(|&number| Bits::one(number).is_set(instruction));
        named.map(|number| self.index(number.into()).value()).sum()
    }

    #[inline]
    fn replace_index(&mut self, number: u64, index: IndexWord) -> Step {
        self.commit_index(
            number,
            Stepped {
                described: index,
                left: index,
            },
        );
        Ok(())
    }

    #[inline]
    fn describe_index(&mut self, index: IndexWord) {
        let value = match index.value().cmp(&0) {
            Ordering::Less => Indicator::XVLZ,
            Ordering::Equal => Indicator::XVZ,
            Ordering::Greater => Indicator::XVGZ,
        };
        self.set_indicators(
            RESULT,
            flag(index) | Indicator::XCZ.when(index.count() == 0) | value.bit(),
        );
    }

    #[inline]
    fn compare_index(&mut self, index: IndexWord, order: Ordering) -> Step {
        let relation = match order {
            Ordering::Less => Indicator::XL,
            Ordering::Equal => Indicator::XE,
            Ordering::Greater => Indicator::XH,
        };
        self.set_indicators(COMPARISON, flag(index) | relation.bit());
        Ok(())
    }
}

#[inline]
fn flag(index: IndexWord) -> Word {
    Indicator::XF.when(IndexWord::FLAG.is_set(index.0))
}
