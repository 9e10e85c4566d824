//! Backspacing by logical records, and writing where reading has stopped. Both need the records
//! of the block in hand that have been passed.

use simrun_ge635::channel::Major;

use super::FileCode;
use super::device::{Command, Mode};
use super::record::{self, Item};
use crate::activity::Slave;
use crate::reason::Failure;

const BACK_ONE_BLOCK: Command = Command::SpaceRecords {
    is_forward: false,
    count: 1,
};

impl Slave<'_> {
    /// As [`Self::get`], for a file that may be backspaced. One that is being written is ended.
    pub fn get_reversibly(&mut self, code: FileCode) -> Result<Item, Failure> {
        let cursor = &mut self.activity.file(code)?.cursor;
        if cursor.is_writing {
            self.end_file(code)?;
            return Ok(Item::EndOfFile);
        }
        if cursor.unread.is_empty() {
            cursor.passed.clear();
        }
        let item = self.get(code)?;
        self.activity.file(code)?.cursor.passed.push(item.clone());
        Ok(item)
    }

    /// Goes back over a record or an end of file, and gives it. `None` at the beginning.
    pub fn backspace(&mut self, code: FileCode) -> Result<Option<Item>, Failure> {
        if self.activity.file(code)?.cursor.is_writing {
            self.end_file(code)?;
            self.backspace(code)?;
        }
        if self.activity.file(code)?.cursor.passed.is_empty() {
            self.take_previous_block(code)?;
        }
        let cursor = &mut self.activity.file(code)?.cursor;
        let item = cursor.passed.pop();
        item.iter()
            .for_each(|item| cursor.unread.push_front(item.clone()));
        Ok(item)
    }

    fn take_previous_block(&mut self, code: FileCode) -> Result<(), Failure> {
        self.give_block_back(code)?;
        if self.command(code, BACK_ONE_BLOCK, &[])?.major != Major::Rejected {
            let block = self.read_block(code, Mode::Binary)?;
            self.activity.file(code)?.cursor.passed =
                block.map_or(vec![Item::EndOfFile], record::unblock);
        }
        Ok(())
    }

    /// If any of the block in hand is unread, goes back to its start, and gives what was read.
    fn give_block_back(&mut self, code: FileCode) -> Result<Vec<Item>, Failure> {
        let cursor = &mut self.activity.file(code)?.cursor;
        let passed = std::mem::take(&mut cursor.passed);
        if std::mem::take(&mut cursor.unread).is_empty() {
            return Ok(Vec::new());
        }
        self.command(code, BACK_ONE_BLOCK, &[])?;
        Ok(passed)
    }

    /// Makes the next record that is put follow the last that was read.
    pub fn turn_to_writing(&mut self, code: FileCode) -> Result<(), Failure> {
        for item in self.give_block_back(code)? {
            if let Item::Record(record) = item {
                self.put(code, &record)?;
            }
        }
        Ok(())
    }
}
