//! `simrun deck`: lists, converts, joins and cuts decks, and prints the card codes.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum};
use simrun_peripherals::formats::cards::{self, DeckFormat, DeckImage};
use simrun_peripherals::{Card, CardCode, Feed, Holes};
use simrun_supervisor::{Descriptor, Severity};

use super::{USUAL_MACHINE, counted, punch, write_out};
use crate::command::{print, print_lines};
use crate::load::{DeckFile, Keypunch, Punching};
use crate::machines::{self, SYSTEMS};
use crate::options::Deck;
use crate::save::host::has_extension;
use crate::terminal::tell;
use crate::{Error, wrap};

/// From the top of a card down.
const ROWS: [u8; 12] = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
/// As manuals write a punch: zones, 8, then the digit.
const ROWS_AS_WRITTEN: [u8; 12] = [12, 11, 0, 8, 1, 2, 3, 4, 5, 6, 7, 9];

#[derive(Subcommand)]
pub enum DeckTask {
    /// Show each card: characters as text, and a binary card in octal
    List {
        deck: PathBuf,
        /// Also draw the holes
        #[arg(long)]
        holes: bool,
        #[command(flatten)]
        code: Code,
    },
    /// Write a deck in another format
    Convert {
        deck: PathBuf,
        #[arg(default_value = "-")]
        output: PathBuf,
        #[command(flatten)]
        writing: Writing,
    },
    /// Stack decks of any format into one
    Build {
        output: PathBuf,
        #[arg(required = true, value_name = "DECK")]
        decks: Vec<PathBuf>,
        #[command(flatten)]
        writing: Writing,
    },
    /// Copy some of a deck's cards
    Extract {
        deck: PathBuf,
        #[arg(default_value = "-")]
        output: PathBuf,
        /// Which cards, counted from 1: 7, 3-10 or 5-
        #[arg(long, value_name = "FIRST-LAST", value_parser = card_range)]
        cards: RangeInclusive<usize>,
        #[command(flatten)]
        writing: Writing,
    },
    /// Print a machine's or a keypunch's characters with their holes
    Codes {
        /// The machine [default: all]
        #[arg(short, long, value_name = "NAME")]
        machine: Option<String>,
        /// The machine, as with --machine
        #[arg(value_name = "MACHINE", conflicts_with = "machine")]
        named: Option<String>,
        /// A keypunch, in place of a machine
        #[arg(long, value_name = "MODEL", conflicts_with_all = ["machine", "named"])]
        keypunch: Option<Keypunch>,
    },
    /// Print a plain source inside the control cards that translate and run it
    Wrap {
        #[arg(value_name = "PROGRAM")]
        program: PathBuf,
        /// The machine, if more than one has the language
        #[arg(short, long, value_name = "NAME")]
        machine: Option<String>,
        /// The language, if the file's name does not show it
        #[arg(short, long, value_name = "NAME")]
        language: Option<String>,
        /// The cards that the program reads
        #[arg(long, value_name = "FILE")]
        data: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct Code {
    /// The machine whose card code is meant, if the control cards do not show it
    #[arg(short, long, value_name = "NAME")]
    machine: Option<String>,
    /// Write ASCII stand-ins for glyphs such as ← and ≠
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    punching: Punching,
}

#[derive(Args)]
pub struct Writing {
    /// The format [default: binary for a name ending in .bin, cbn for .cbn or .dck, else text]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    code: Code,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Binary,
    Cbn,
}

fn card_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let last = if last.is_empty() {
        Ok(usize::MAX)
    } else {
        last.parse()
    };
    match (first.parse(), last) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("write it as 7, 3-10 or 5-"),
    }
}

impl DeckTask {
    pub fn perform(self) -> Result<(), Error> {
        match self {
            Self::List { deck, holes, code } => list(&deck, holes, &code),
            Self::Convert {
                deck,
                output,
                writing,
            } => writing.copy(&[deck], None, &output),
            Self::Build {
                output,
                decks,
                writing,
            } => writing.copy(&decks, None, &output),
            Self::Extract {
                deck,
                output,
                cards,
                writing,
            } => writing.copy(&[deck], Some(cards), &output),
            Self::Codes {
                machine,
                named,
                keypunch,
            } => print_codes(machine.or(named).as_deref(), keypunch),
            Self::Wrap {
                program,
                machine,
                language,
                data,
            } => {
                let (system, language) =
                    wrap::choose(machine.as_deref(), language.as_deref(), &program)?;
                let source = wrap::read(&program, data.as_deref())?;
                print(wrap::deck(system, language, &source))
            }
        }
    }
}

impl Code {
    /// The decks, and the machine in whose code they were read.
    fn read(&self, paths: &[PathBuf]) -> Result<(&'static Descriptor, Vec<DeckImage>), Error> {
        let files = paths
            .iter()
            .map(|path| DeckFile::read(&Deck::named(path.clone())));
        let files = files.collect::<Result<Vec<_>, _>>()?;
        let machine = match &self.machine {
            Some(name) => machines::find(name)?,
            None => self.recognise(&files[0])?,
        };
        let decks = files
            .iter()
            .map(|file| punch(file, machine, &self.punching));
        Ok((machine, decks.collect::<Result<_, _>>()?))
    }

    fn recognise(&self, file: &DeckFile) -> Result<&'static Descriptor, Error> {
        let fits = |machine: &&Descriptor| match file.punch(machine, &self.punching) {
            Ok(punched) => (machine.recognises)(&punched.deck.feeds),
            Err(_) => file.is_meant_for(machine),
        };
        if let Some(machine) = SYSTEMS.iter().find(fits) {
            return Ok(machine);
        }
        let note = format!(
            "{}: no control card shows a machine, so the code is that of {USUAL_MACHINE}; \
             --machine NAME chooses another",
            file.name
        );
        tell(Severity::Note, note);
        machines::find(USUAL_MACHINE)
    }

    /// The code in which cards are written as text. `--keypunch` describes the text that came in
    /// or, if the deck came as holes, the text that goes out.
    fn for_text(&self, machine: &Descriptor, decks: &[DeckImage]) -> &'static CardCode {
        let came_as_holes = decks.iter().all(|deck| deck.format != DeckFormat::Text);
        let keypunch = self.punching.keypunch.filter(|_| came_as_holes);
        keypunch.map_or(machine.card_code, Keypunch::code)
    }

    fn show(&self, text: String, code: &CardCode) -> String {
        if self.ascii {
            code.to_ascii(&text)
        } else {
            text
        }
    }
}

impl Writing {
    fn copy(
        &self,
        paths: &[PathBuf],
        wanted: Option<RangeInclusive<usize>>,
        output: &Path,
    ) -> Result<(), Error> {
        let (machine, decks) = self.code.read(paths)?;
        let code = self.code.for_text(machine, &decks);
        let mut feeds: Vec<Feed> = decks.into_iter().flat_map(|deck| deck.feeds).collect();
        if let Some(wanted) = wanted {
            if *wanted.start() > feeds.len() {
                let problem = format!("the deck has only {}", counted(feeds.len(), "card"));
                return Err(Error::in_file(&paths[0], problem));
            }
            feeds.truncate(*wanted.end());
            feeds.drain(..wanted.start() - 1);
        }
        let format = self.format(output);
        let bytes = cards::write(&feeds, format, code);
        let mut bytes = bytes.map_err(|error| Error::in_file(output, error))?;
        if self.code.ascii && format == DeckFormat::Text {
            bytes = code.to_ascii(&String::from_utf8_lossy(&bytes)).into_bytes();
        }
        write_out(output, &bytes)
    }

    fn format(&self, output: &Path) -> DeckFormat {
        match self.to {
            Some(Format::Text) => DeckFormat::Text,
            Some(Format::Binary) => DeckFormat::Binary,
            Some(Format::Cbn) => DeckFormat::Cbn,
            None if has_extension(output, &["bin"]) => DeckFormat::Binary,
            None if has_extension(output, &["cbn", "dck"]) => DeckFormat::Cbn,
            None => DeckFormat::Text,
        }
    }
}

fn list(path: &Path, draws_holes: bool, code: &Code) -> Result<(), Error> {
    let (machine, mut decks) = code.read(&[path.to_owned()])?;
    let characters = code.for_text(machine, &decks);
    let deck = decks.remove(0);
    let format = match deck.format {
        DeckFormat::Text => "text",
        DeckFormat::Binary => "SIMH binary",
        DeckFormat::Cbn => "CBN",
    };
    let count = counted(deck.feeds.iter().filter_map(Feed::card).count(), "card");
    let heading = format!("{format} deck for {}: {count}", machine.name);
    let show = |(number, feed): (usize, &Feed)| {
        let Feed::Card(card) = feed else {
            return vec![format!("{number:6}  end-of-file signal")];
        };
        let line = code.show(cards::line_for(card, characters), characters);
        let line = match line.strip_prefix("~raw") {
            Some(digits) => format!("{number:6}  binary  {}", in_words(digits)),
            None => format!("{number:6}  BCD     {line}").trim_end().to_owned(),
        };
        let rows = ROWS
            .iter()
            .filter(|_| draws_holes)
            .map(|&row| draw_row(card, row));
        [line].into_iter().chain(rows).collect()
    };
    print_lines(
        [heading]
            .into_iter()
            .chain((1..).zip(&deck.feeds).flat_map(show)),
    )
}

/// Octal digits in groups of three columns, which is a word of 36 bits.
fn in_words(digits: &str) -> String {
    let words = digits.as_bytes().chunks(12).map(String::from_utf8_lossy);
    Vec::from_iter(words).join(" ")
}

fn has_row(holes: Holes, row: u8) -> bool {
    holes.bits() & Holes::rows(&[row]).bits() != 0
}

fn draw_row(card: &Card, row: u8) -> String {
    let mark = |&holes: &Holes| if has_row(holes, row) { '#' } else { '.' };
    format!(
        "{row:14}  {}",
        String::from_iter(card.columns.iter().map(mark))
    )
}

fn print_codes(machine: Option<&str>, keypunch: Option<Keypunch>) -> Result<(), Error> {
    let systems = match machine {
        Some(name) => std::slice::from_ref(machines::find(name)?),
        None => SYSTEMS,
    };
    let tables: Vec<String> = match keypunch {
        Some(keypunch) => vec![code_table(keypunch.code(), None)],
        None => (systems.iter())
            .map(|system| code_table(system.card_code, Some(system)))
            .collect(),
    };
    print(tables.join("\n"))
}

fn code_table(code: &CardCode, machine: Option<&Descriptor>) -> String {
    let owner = machine.map_or("keypunch", |machine| machine.name);
    let mut table = format!("{owner}: the {} card code\n", code.name);
    table += match machine {
        Some(_) => "glyph  holes    core  tape  also typed as\n",
        None => "glyph  holes    also typed as\n",
    };
    for &(glyph, holes) in code.punches {
        let rows = ROWS_AS_WRITTEN.iter().filter(|&&row| has_row(holes, row));
        let rows = Vec::from_iter(rows.map(u8::to_string)).join("-");
        let octal =
            |code: Option<u8>| code.map_or("      ".to_owned(), |code| format!("{code:02o}    "));
        let codes = machine.map(|Descriptor { media, .. }| {
            octal(media.core_code(glyph)) + &octal(media.tape_code(glyph))
        });
        let stand_ins = code.stand_ins.iter().map(|&(glyph, typed)| (typed, glyph));
        let spellings = stand_ins.chain(code.aliases.iter().copied());
        let spellings = spellings.filter(|&(_, meant)| meant == glyph);
        let spellings = Vec::from_iter(spellings.map(|(typed, _)| typed.to_string())).join(" ");
        let name = if glyph == ' ' {
            "blank".to_owned()
        } else {
            glyph.to_string()
        };
        let line = format!("{name:7}{rows:9}{}{spellings}", codes.unwrap_or_default());
        table.extend([line.trim_end(), "\n"]);
    }
    table
}
