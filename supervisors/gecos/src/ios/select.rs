//! MME GEINOS: reads and checks a select sequence (chapter 11).

use simrun_ge635::Word;
use simrun_ge635::channel::{Chain, ChainError};

use super::{Request, State};
use crate::activity::Slave;
use crate::catalog::Permits;
use crate::files::device::{self, Command, Mode, Recovery};
use crate::files::mass::MassFile;
use crate::files::{FileCode, Medium, Unit};
use crate::reason::{Failure, abort};

const SEEK: u8 = 0o34;
/// The IOC command that writes a record of one character.
const SINGLE_CHARACTER: u8 = 0o04;
/// A count of zero spaces over this many records.
const MOST_RECORDS: u8 = 64;

/// An operation word, and the DCW pointer of its identification word.
#[derive(Clone, Copy)]
struct Operation {
    device: u8,
    controller: u8,
    control: u8,
    count: u8,
    dcw: u32,
}

impl Operation {
    fn new(word: Word, identification: Word) -> Self {
        Self {
            device: word.field(0, 6) as u8,
            controller: word.field(18, 5) as u8,
            control: word.field(24, 6) as u8,
            count: word.field(30, 6) as u8,
            dcw: identification.lower(),
        }
    }

    fn on_tape(self) -> Option<Command> {
        let count = if self.count == 0 {
            MOST_RECORDS
        } else {
            self.count
        };
        Some(match self.device {
            0o14 | 0o15 if self.controller == SINGLE_CHARACTER => Command::Mark(Some(self.control)),
            0o03 => Command::Read(Mode::NineTrack),
            0o04 | 0o06 => Command::Read(Mode::Decimal),
            0o05 | 0o07 => Command::Read(Mode::Binary),
            0o13 => Command::Write(Mode::NineTrack),
            0o14 => Command::Write(Mode::Decimal),
            0o15 => Command::Write(Mode::Binary),
            0o44 | 0o46 => Command::SpaceRecords {
                is_forward: self.device == 0o44,
                count,
            },
            0o45 | 0o47 => Command::SpaceFile {
                is_forward: self.device == 0o45,
            },
            0o55 => Command::Mark(None),
            0o54 | 0o60 | 0o61 => Command::Sense,
            0o70 => Command::Rewind,
            0o72 => Command::Unload,
            _ => return None,
        })
    }

    fn on_linked_file(self) -> Option<Command> {
        match (self.device, self.on_tape()) {
            (0o25, _) => Some(Command::Read(Mode::Binary)),
            (0o31 | 0o33, _) => Some(Command::Write(Mode::Binary)),
            (_, Some(Command::Read(mode) | Command::Write(mode))) if mode != Mode::Binary => None,
            (_, command) => command,
        }
    }

    fn on_unit(self, unit: Unit) -> Option<Command> {
        Some(match (unit, self.device) {
            (Unit::Reader, 0o01) => Command::Read(Mode::Binary),
            (Unit::Reader, 0o02) | (Unit::Typewriter, 0o03) => Command::Read(Mode::Decimal),
            (Unit::Reader, 0o03) => Command::Read(Mode::Mixed),
            (Unit::RollReader, 0o02) => Command::Read(Mode::Binary),
            (Unit::Punch, 0o11) | (Unit::RollPunch, 0o11 | 0o13 | 0o16 | 0o31) => {
                Command::Write(Mode::Binary)
            }
            (Unit::Punch, 0o12) | (Unit::Printer, 0o10) => Command::Write(Mode::Decimal),
            (Unit::Punch | Unit::Typewriter, 0o13) | (Unit::Printer, 0o30) => {
                Command::Write(Mode::Edited)
            }
            _ => return None,
        })
    }

    fn on(self, medium: &Medium) -> Option<Command> {
        match medium {
            Medium::Sysout => None,
            _ if matches!(self.device, 0o00 | 0o40) => Some(Command::Sense),
            Medium::Tape(..) => self.on_tape(),
            Medium::Mass(file) => self
                .on_linked_file()
                .filter(|command| !file.is_random || *command == Command::Rewind),
            Medium::Unit(unit) => self.on_unit(*unit),
        }
    }
}

impl Slave<'_> {
    pub fn request_transfer(&mut self) -> Result<(), Failure> {
        let (word, identification) = (self.argument()?, self.argument()?);
        let first = Operation::new(word, identification);
        let second = match (first.controller, first.count) {
            (0, 2) => Some(Operation::new(self.argument()?, self.argument()?)),
            _ => None,
        };
        let returns = self.argument()?;
        let code = self.file_code_at(identification.upper())?;
        let mut request = Request {
            code,
            command: Command::Sense,
            chains: Vec::new(),
            reply: None,
            status: returns.upper(),
            courtesy_call: returns.lower(),
            recovery: self.accept_returns(returns)?,
            ticket: self.site.ticket(),
            state: State::Queued,
        };
        self.decode(&mut request, first, second)?;
        if std::mem::take(&mut self.activity.file(code)?.awaits_special) {
            request.state = State::AwaitingSpecial;
        }
        self.activity.requests.push(request);
        Ok(())
    }

    fn file_code_at(&self, pointer: u32) -> Result<FileCode, Failure> {
        if pointer == 0 {
            return Err(
                abort::NO_FILE_POINTER.because("the identification word has no file pointer")
            );
        }
        let outside = |_| abort::FILE_POINTER.because("the file pointer is outside the program");
        self.word(pointer).map(FileCode::of).map_err(outside)
    }

    /// Checks the return word, and clears the first status word once its override has been read.
    fn accept_returns(&mut self, returns: Word) -> Result<Recovery, Failure> {
        if returns.lower() >= self.size() {
            return Err(abort::COURTESY_ADDRESS.because("the courtesy call is outside the program"));
        }
        if returns.upper() + 1 >= self.size() {
            return Err(abort::STATUS_POINTER.because("the status words are outside the program"));
        }
        if returns.upper() == 0 {
            return Ok(Recovery::Full);
        }
        Ok(
            match std::mem::take(self.word_mut(returns.upper())?).signed() {
                -1 => Recovery::None,
                -2 => Recovery::NoRetries,
                -3 => Recovery::Quiet,
                _ => Recovery::Full,
            },
        )
    }

    fn decode(
        &mut self,
        request: &mut Request,
        first: Operation,
        second: Option<Operation>,
    ) -> Result<(), Failure> {
        let code = request.code;
        let medium = self.activity.file(code)?.medium.clone();
        let refusal = |operation: Operation| refuse_command(code, &medium, operation);
        let mut operation = first;
        request.command = match (&medium, second) {
            (Medium::Mass(file), Some(second)) if first.device == SEEK => {
                operation = second;
                self.seek(file, first.dcw, second)?
                    .ok_or_else(|| refusal(second))?
            }
            (Medium::Unit(Unit::Typewriter), Some(second)) => {
                second
                    .on(&medium)
                    .filter(|command| command.reads())
                    .ok_or_else(|| refusal(second))?;
                request.reply = Some(self.chain(second.dcw)?);
                first
                    .on(&medium)
                    .filter(|command| command.writes())
                    .ok_or_else(|| refusal(first))?
            }
            (_, Some(second)) => return Err(refusal(second)),
            (_, None) => first.on(&medium).ok_or_else(|| refusal(first))?,
        };
        match (&medium, request.command.reads()) {
            (Medium::Mass(file), true) if !file.permits(Permits::READ) => {
                return Err(device::unreadable());
            }
            (Medium::Unit(Unit::Typewriter), true) => {
                (request.command, request.reply) =
                    (Command::Sense, Some(self.chain(operation.dcw)?));
            }
            _ => {}
        }
        if request.command.reads() || request.command.sends_data() {
            let is_multirecord =
                matches!(medium, Medium::Unit(Unit::Printer)) && operation.controller != 0;
            let records = if is_multirecord {
                operation.count.max(1)
            } else {
                1
            };
            let pointers = (operation.dcw..).take(records.into());
            request.chains = pointers
                .map(|pointer| self.chain(pointer))
                .collect::<Result<_, _>>()?;
        }
        Ok(())
    }

    /// The command that follows a seek. The seek word is left holding the absolute address.
    fn seek(
        &mut self,
        file: &MassFile,
        pointer: u32,
        operation: Operation,
    ) -> Result<Option<Command>, Failure> {
        let dcw = self
            .word(pointer)
            .ok()
            .filter(|dcw| dcw.field(22, 14) == 1 && dcw.upper() < self.size());
        let address = dcw
            .ok_or_else(|| abort::SEEK_DCW.because("the DCW of a seek is an IOTD of one word"))?
            .upper();
        let sector = if file.is_random {
            self.word(address)?.bits() as usize
        } else {
            file.sector_of(file.position)
        };
        match file.absolute(sector) {
            Some(absolute) => *self.word_mut(address)? = Word::new(absolute),
            None if file.is_random => {
                let explanation = format!(
                    "block {sector} is beyond the {} blocks of the file",
                    file.sectors()
                );
                return Err(abort::FILE_LIMIT.because(explanation));
            }
            None => {}
        }
        Ok(match operation.device {
            _ if !file.is_random => operation.on_linked_file(),
            0o25 => Some(Command::ReadAt(sector, self.chain(operation.dcw)?.words())),
            0o31 | 0o33 => Some(Command::WriteAt(sector)),
            0o11 => Some(Command::CompareAt(sector)),
            _ => None,
        })
    }

    fn chain(&self, pointer: u32) -> Result<Chain, Failure> {
        if pointer == 0 {
            return Err(abort::DCW.because("this command moves data, but has no DCW pointer"));
        }
        Chain::follow(self.memory(), pointer).map_err(|error| match error {
            ChainError::OutsideMemory => abort::DCW
                .because("a DCW, or its data, is outside the program; a count of 0 means 4,096"),
            ChainError::MisplacedTransfer => {
                abort::TWO_TRANSFERS.because("a TDCW comes first, or leads to another")
            }
            ChainError::Endless => abort::DCW.because("the list of DCWs never comes to an IOTD"),
        })
    }
}

fn refuse_command(code: FileCode, medium: &Medium, operation: Operation) -> Failure {
    let explanation = format!(
        "file {code} cannot take the device command {:02o} here",
        operation.device
    );
    match medium {
        Medium::Sysout => abort::DEVICE_COMMAND.because(format!(
            "file {code} is on SYSOUT, which GESYOT writes and GEINOS may not"
        )),
        Medium::Mass(_) => abort::FILE_COMMAND.because(explanation),
        _ => abort::DEVICE_COMMAND.because(explanation),
    }
}
