//! The entries that narrow a program's core.

use simrun_ge635::{BaseRegister, Indicators, TICK};

use crate::activity::{Slave, Window};
use crate::allocation::core::BLOCK;
use crate::reason::{Failure, abort};

pub fn release(slave: &mut Slave) -> Result<(), Failure> {
    let words = slave.activity.registers.q;
    let [low, high] = [words.upper(), words.lower()].map(|count| count / BLOCK * BLOCK);
    if low + high >= slave.size() {
        return Err(abort::IMPROPER_CALL.because("GEMREL would release all of the program's core"));
    }
    slave.site.core.trim(slave.job.id, low, high);
    slave.activity.released_words += low;
    slave.site.should_allocate = true;
    slave.activity.registers.ic = slave.activity.registers.a.upper();
    Ok(())
}

pub fn load_base_register(slave: &mut Slave) -> Result<(), Failure> {
    let pair = slave.activity.registers.a.upper();
    let (bounds, state) = (slave.word(pair)?, slave.word(pair + 1)?);
    let bar = BaseRegister::from_bits(bounds.upper());
    if bar.base() + bar.words() > slave.size() {
        return Err(abort::IMPROPER_CALL
            .because("GELBAR names an area that is not within the program's core"));
    }
    let time_left = TICK * slave.activity.registers.q.bits();
    let mut block = slave.activity.registers.block(0);
    for (address, word) in (bounds.lower()..).zip(&mut block) {
        *word = slave.word(address)?;
    }
    let registers = &mut slave.activity.registers;
    registers.load_block(block);
    registers.ic = state.upper();
    registers.indicators = Indicators::from_word(state);
    slave.activity.window = Some(Window { bar, time_left });
    Ok(())
}
