//! The SHEET entry: what a job's control cards ask for.

use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_b5500::object::SEGMENT_WORDS;
use simrun_peripherals::Card;
use simrun_supervisor::JobId;

use crate::files::Kind;
use crate::library::Maintenance;
use crate::name::{FileId, Label, Name, to_characters, to_words};
use crate::program::Executable;

/// A job, or one part of a compile-and-go job.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// It gives the order of arrival, and marks the job's card decks.
    pub job: JobId,
    pub program: FileId,
    /// The first control card, which printer labels repeat.
    pub card: Card,
    pub user: Option<Name>,
    pub order: Order,
    pub settings: Settings,
    pub progress: SheetProgress,
}

/// What has happened to a job since its cards were read.
#[derive(Clone, Debug, Default)]
pub struct SheetProgress {
    /// By XS: its core estimate does not keep it out of the mix.
    pub is_forced: bool,
    /// The console has said that it is waiting in the schedule.
    pub is_announced: bool,
    /// What the log is to say of the parts that have ended.
    pub log_entry: Vec<Word>,
}

impl Sheet {
    /// With its priority and its place in the schedule.
    pub fn ranked(&self, index: usize) -> String {
        format!("{}:{}={index:2}", self.settings.priority(), self.program)
    }
}

#[derive(Clone, Debug)]
pub enum Order {
    /// With the settings for the compiled program.
    Compile(Language, Destination, Settings),
    /// A program that is still to be found in the directory.
    Execute,
    Run(Executable),
    Library(Maintenance),
    /// LDCNTRL/DISK.
    LoadDecks,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Algol,
    Fortran,
}

impl Language {
    pub const ALL: [Self; 2] = [Self::Algol, Self::Fortran];

    /// Its compiler's, on control cards and on the console.
    pub fn name(self) -> &'static str {
        match self {
            Self::Algol => "ALGOL",
            Self::Fortran => "FORTRAN",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Go,
    Library,
    Syntax,
}

/// In the order of words 16 to 22 of segment zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// In minutes, like the next.
    ProcessorLimit,
    IoLimit,
    Priority,
    Common,
    Core,
    Stack,
    SaveDays,
}

impl Parameter {
    pub fn most(self) -> u64 {
        match self {
            Self::Common => Word::MAX_INTEGER,
            Self::SaveDays => 999,
            _ => 32_767,
        }
    }
}

/// A FILE card.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    pub internal_name: String,
    pub label: Label,
    /// `None` keeps the declared kind.
    pub kind: Option<Kind>,
    pub forms: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    parameters: [Option<u64>; 7],
    /// The last that names a file is the one that counts.
    pub equations: Vec<Equation>,
}

const SETTINGS_VALID: u32 = 1;
const EQUATIONS_WORD: usize = 15;
const PARAMETERS_WORD: usize = 16;
const EQUATION_WORDS: usize = 15;
const NOT_GIVEN: Word = Word::from_integer(-1);

impl Settings {
    pub fn get(&self, parameter: Parameter) -> Option<u64> {
        self.parameters[parameter as usize]
    }

    pub fn set(&mut self, parameter: Parameter, value: Option<u64>) {
        self.parameters[parameter as usize] = value;
    }

    /// The lower the number, the sooner served.
    pub fn priority(&self) -> u64 {
        self.get(Parameter::Priority).unwrap_or(5)
    }

    /// Fills in from `earlier` whatever these settings leave open.
    pub fn inherit(&mut self, earlier: Settings) {
        for (own, inherited) in self.parameters.iter_mut().zip(earlier.parameters) {
            *own = own.or(inherited);
        }
        self.equations.splice(..0, earlier.equations);
    }

    /// Writes the settings into a code file, for every later execution.
    pub fn store(&self, file: &mut Vec<Word>) {
        file[6] = file[6].with_bit(SETTINGS_VALID, true);
        for (word, value) in file[PARAMETERS_WORD..].iter_mut().zip(self.parameters) {
            *word = value.map_or(NOT_GIVEN, Word::new);
        }
        let location = (file.len() / SEGMENT_WORDS) as u16;
        file[EQUATIONS_WORD] = Word::ZERO
            .with_c_field(location)
            .with_f_field(self.equations.len() as u16);
        file.extend(self.equations.iter().flat_map(Equation::to_words));
        file.resize(file.len().next_multiple_of(SEGMENT_WORDS), Word::ZERO);
    }

    /// The settings in a code file, of which segment zero at least exists.
    pub fn stored(file: &[Word]) -> Self {
        if !file[6].bit(SETTINGS_VALID) {
            return Self::default();
        }
        let given = |word: Word| Some(word.mantissa()).filter(|_| !word.is_negative());
        let place = file[EQUATIONS_WORD];
        let entries = file.get(usize::from(place.c_field()) * SEGMENT_WORDS..);
        let entries = entries.unwrap_or_default().chunks_exact(EQUATION_WORDS);
        Self {
            parameters: std::array::from_fn(|index| given(file[PARAMETERS_WORD + index])),
            equations: entries
                .take(place.f_field().into())
                .map(Equation::from_words)
                .collect(),
        }
    }
}

impl Equation {
    const AS_DECLARED: u64 = 63;

    /// Gives a file another label and nothing else.
    pub fn named(internal_name: &str, label: Label) -> Self {
        Self {
            internal_name: internal_name.to_owned(),
            label,
            kind: None,
            forms: false,
        }
    }

    /// Handbook, "Entries for Label Eqat".
    fn to_words(&self) -> Vec<Word> {
        let Label {
            id,
            reel,
            date,
            cycle,
        } = self.label;
        let mut words = vec![id.prefix.to_word(), id.name.to_word()];
        words.extend(to_words(&encode(&format!(
            "{reel:03}{date:05}{cycle:02}000000"
        ))));
        let kind = self.kind.map_or(Self::AS_DECLARED, |kind| kind as u64);
        words[3] = words[3].with_bit(41, self.forms).with_field(42, 6, kind);
        let mut name = encode(&self.internal_name);
        name.truncate(63);
        name.insert(0, name.len() as u8);
        words.extend(to_words(&name));
        words.resize(EQUATION_WORDS, Word::ZERO);
        words
    }

    fn from_words(words: &[Word]) -> Self {
        let characters = to_characters(words);
        let number = |columns| decode(&characters[columns]).parse().unwrap_or(0);
        let kind = words[3].field(42, 6);
        Self {
            internal_name: decode(&characters[33..][..characters[32].into()]),
            label: Label {
                id: FileId::from_words(words[0], words[1]),
                reel: number(16..19),
                date: number(19..24),
                cycle: number(24..26),
            },
            kind: (kind != Self::AS_DECLARED).then(|| Kind::from_type(kind as u8)),
            forms: words[3].bit(41),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_come_back_from_a_code_file() {
        let mut settings = Settings::default();
        settings.set(Parameter::Common, Some(0));
        settings.set(Parameter::Stack, Some(2000));
        for (internal_name, kind) in [("LINE", Some(Kind::Backup)), ("AVERYLONGNAME", None)] {
            settings.equations.push(Equation {
                internal_name: internal_name.into(),
                label: Label {
                    date: 70123,
                    cycle: 4,
                    ..Label::new(FileId::new("A", "B"))
                },
                kind,
                forms: kind.is_some(),
            });
        }
        let mut file = vec![Word::ZERO; 2 * SEGMENT_WORDS];
        assert_eq!(Settings::stored(&file), Settings::default());
        settings.store(&mut file);
        assert_eq!(Settings::stored(&file), settings);
    }
}
