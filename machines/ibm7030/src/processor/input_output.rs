//! Input-output instructions, as far as the processor takes them (the manual, page 111).

use super::{Processor, Step, Stop, timing};
use crate::instruction::InputOutput;
use crate::instruction::format::{BIT_ADDRESS, CHANNEL};
use crate::word::HALF_WORD_BITS;
use crate::{Command, Indicator, Order, Word};

impl Processor {
    #[cold]
    pub(super) fn input_output(
        &mut self,
        which: InputOutput,
        suppress_end: bool,
        instruction: Word,
    ) -> Step {
        self.spend(timing::INPUT_OUTPUT);
        let channel =
            CHANNEL.get(BIT_ADDRESS.place(self.bit_address(instruction).bits().into())) as u8;
        let address = self.half_word_address(instruction << HALF_WORD_BITS).word();
        let order = match which {
            InputOutput::Control => Order::Control(address as u8),
            InputOutput::Locate => Order::Locate(address),
            InputOutput::Release => Order::Release,
            _ if !self.storage.is_main(address) => return self.suppress(Indicator::AD),
            InputOutput::Read => Order::Read(address),
            InputOutput::Write => Order::Write(address),
            InputOutput::CopyControlWord => Order::CopyControlWord(address),
        };
        self.end_run(Stop::InputOutput(Command {
            channel,
            order,
            suppress_end,
        }))
    }
}
