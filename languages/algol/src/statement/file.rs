//! File and format designators, and the statements that release and close files.

use simrun_b5500::Syllable;
use simrun_b5500::object::{Disposition, Intrinsic};
use simrun_b5500::syllable::Relative;

use crate::compiler::{Compiler, Parsed};
use crate::scan::Kind;
use crate::symbols::Meaning;

/// Where the top I/O descriptor lies in the area that a file's cell describes.
const TOP_DESCRIPTOR: u16 = 5;

impl Compiler<'_> {
    pub fn at_file(&self) -> bool {
        use Meaning::{File, FormalFile, SwitchFile};
        matches!(
            self.current_meaning(),
            Some(File(_) | FormalFile(_) | SwitchFile(_))
        )
    }

    /// Pushes a file, or reports error `number`.
    pub fn file_designator(&mut self, number: u16) -> Parsed {
        if !self.at_file() {
            return Err(self.expected_identifier(number, "a file"));
        }
        let meaning = self.meaning()?;
        self.advance();
        if let Meaning::SwitchFile(cell) = meaning {
            return self.element_of_descriptor_array(cell);
        }
        self.push_file(&meaning);
        Ok(())
    }

    pub fn push_file(&mut self, file: &Meaning) {
        match *file {
            Meaning::File(cell) => {
                self.code.literal(TOP_DESCRIPTOR);
                self.code.descriptor_call(cell);
            }
            Meaning::FormalFile(cell) => self.code.load(cell),
            _ => {}
        }
    }

    /// The `[subscript]` of a switch file or switch list.
    pub fn element_of_descriptor_array(&mut self, array: Relative) -> Parsed {
        self.bracketed_subscript()?;
        self.code.descriptor_call(array);
        self.code.op(Syllable::LOD);
        Ok(())
    }

    pub fn at_format(&self) -> bool {
        matches!(
            self.current_meaning(),
            Some(Meaning::Format(_) | Meaning::SwitchFormat(_))
        )
    }

    /// Pushes the index and the segment of the format whose identifier is current.
    pub fn format_designator(&mut self) -> Parsed {
        let meaning = self.meaning()?;
        self.advance();
        if let Meaning::Format(format) | Meaning::SwitchFormat(format) = meaning {
            self.push_bound(format.index);
            if matches!(meaning, Meaning::SwitchFormat(_)) {
                self.bracketed_subscript()?;
                self.code.ops(&[Syllable::SSP, Syllable::ADD]);
                self.code.operand_call(format.segment);
            }
            self.code.load(format.segment);
        }
        Ok(())
    }

    /// Touches the current record of the file on the stack, which opens the file or waits for it.
    pub fn await_buffer(&mut self) {
        self.code
            .ops(&[Syllable::DUP, Syllable::LOD, Syllable::literal(0)]);
        self.code.ops(&[Syllable::CDC, Syllable::DEL]);
    }

    /// `RELEASE(F)`, `RELEASE(F, N)` to write only N words, or `RELEASE(station)`.
    pub(super) fn release_statement(&mut self) -> Parsed {
        let release = self.advance();
        self.open_parenthesis(105, &release)?;
        if !self.at_file() {
            return self.release_station();
        }
        self.file_designator(130)?;
        self.await_buffer();
        self.code
            .ops(&[Syllable::DUP, Syllable::LOD, Syllable::XCH]);
        if self.eat(Kind::Comma) {
            self.code
                .ops(&[Syllable::DUP, Syllable::DUP, Syllable::LOD]);
            self.arithmetic()?;
            self.code.integerize();
            self.code.transfer_bits(8, 38, 10);
            self.code.ops(&[Syllable::XCH, Syllable::STD]);
        }
        self.code.ops(&[Syllable::PRL, Syllable::DEL]);
        self.close_parenthesis(104)
    }

    /// REWIND, LOCK and CLOSE.
    pub(super) fn close_statement(&mut self) -> Parsed {
        let verb = self.advance();
        // Each statement has its own run of error numbers.
        let (first_error, last_error) = match verb.kind {
            Kind::Lock => (450, 454),
            Kind::Close => (455, 459),
            _ => (460, 462),
        };
        self.open_parenthesis(first_error, &verb)?;
        self.code.op(Syllable::MKS);
        self.file_designator(first_error + 1)?;
        let has_option = verb.kind != Kind::Rewind && self.eat(Kind::Comma);
        let option = if has_option {
            self.token.kind
        } else {
            Kind::Release
        };
        let disposition = match (verb.kind, option) {
            (Kind::Rewind, _) => Disposition::Rewind,
            (Kind::Lock, Kind::Release) => Disposition::LockRelease,
            (Kind::Lock, Kind::Save) => Disposition::LockSave,
            (Kind::Lock, Kind::Star) => Disposition::LockCrunch,
            (Kind::Lock, _) => return Err(self.expected(453, "SAVE, RELEASE or *")),
            (_, Kind::Release) => Disposition::CloseRelease,
            (_, Kind::Save) => Disposition::CloseSave,
            (_, Kind::Star) => Disposition::CloseInPlace,
            _ if self.at_word("PURGE") => Disposition::Purge,
            _ => return Err(self.expected(458, "SAVE, RELEASE, PURGE or *")),
        };
        if has_option {
            self.advance();
        }
        self.code.literal(disposition.number());
        self.code.op(Syllable::XCH);
        self.call_intrinsic(Intrinsic::Select);
        self.close_parenthesis(last_error)
    }
}
