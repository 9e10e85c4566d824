//! `simrun tape`: lists, converts, builds and takes apart tape images.

mod recording;

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum};
use simrun_peripherals::formats::cards::{self, from_halves};
use simrun_peripherals::formats::tape::{self, TapeFormat, TapeImage};
use simrun_peripherals::{Block, COLUMNS, Parity, Record, Tape};
use simrun_supervisor::{Descriptor, Severity};

use self::recording::Recording;
use super::{USUAL_MACHINE, counted, text_file, write_out};
use crate::command::print_lines;
use crate::load::{describe_damage, read_tape_image};
use crate::save::{host, tape_format_for};
use crate::terminal::tell;
use crate::{Error, machines};

const WORDS_PER_LINE: usize = 4;
const BINARY_CARD_FRAMES: usize = 2 * COLUMNS;

#[derive(Subcommand)]
pub enum TapeTask {
    /// Show each record: BCD as text, and binary in octal with its characters beside it
    List {
        tape: PathBuf,
        /// Show one line for each file, and no records
        #[arg(long, conflicts_with = "full")]
        summary: bool,
        /// Show the whole of each binary record, and not only its first words
        #[arg(long)]
        full: bool,
        #[command(flatten)]
        code: Code,
    },
    /// Write a tape in the other format, or save the good records of a damaged one
    Convert {
        tape: PathBuf,
        output: PathBuf,
        #[command(flatten)]
        format: FormatFlag,
    },
    /// Write host files on a new tape, with a tape mark after each and a second at the end
    Build {
        output: PathBuf,
        /// A deck or text gives a record for each line; a name ending in .bin, a frame for each byte
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        recording: Recording,
        #[command(flatten)]
        format: FormatFlag,
    },
    /// Write each file of a tape into a folder
    Extract {
        tape: PathBuf,
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Read binary records as the machine's characters too
        #[arg(long)]
        text: bool,
        #[command(flatten)]
        code: Code,
    },
}

#[derive(Args)]
pub struct Code {
    /// The machine whose character codes are meant
    #[arg(short, long, value_name = "NAME", default_value = USUAL_MACHINE)]
    machine: String,
}

#[derive(Args)]
pub struct FormatFlag {
    /// The format [default: p7b for a name ending in .bcd or .p7b, else tap]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Tap,
    #[value(alias = "bcd")]
    P7b,
}

impl TapeTask {
    pub fn perform(self) -> Result<(), Error> {
        match self {
            Self::List {
                tape,
                summary,
                full,
                code,
            } => {
                let machine = machines::find(&code.machine)?;
                let most_lines = if full { usize::MAX } else { 1 };
                list(&read(&tape)?, machine, (!summary).then_some(most_lines))
            }
            Self::Convert {
                tape,
                output,
                format,
            } => format.write(&read(&tape)?.tape, &output),
            Self::Build {
                output,
                files,
                recording,
                format,
            } => format.write(&recording.tape(&files)?, &output),
            Self::Extract {
                tape,
                folder,
                text,
                code,
            } => extract(
                &read(&tape)?.tape,
                &folder,
                machines::find(&code.machine)?,
                text,
            ),
        }
    }
}

fn read(path: &Path) -> Result<TapeImage, Error> {
    let image = read_tape_image(path)?;
    if let Some(damage) = describe_damage(path, &image) {
        tell(Severity::Warning, damage);
    }
    Ok(image)
}

impl FormatFlag {
    fn write(&self, tape: &Tape, output: &Path) -> Result<(), Error> {
        let format = match self.to {
            Some(Format::Tap) => TapeFormat::Tap,
            Some(Format::P7b) => TapeFormat::P7b,
            None => tape_format_for(output),
        };
        write_out(output, &tape::write(tape, format))
    }
}

/// The records between tape marks. Nothing after the last mark is no file.
fn files(tape: &Tape) -> impl Iterator<Item = Vec<&Record>> {
    let files = tape.blocks().split_inclusive(|block| *block == Block::Mark);
    files.map(|blocks| blocks.iter().filter_map(Block::record).collect())
}

/// `None` for a record that has a parity error in either mode. One that was imaged without its
/// parity track and reads in both is taken for BCD.
fn mode(record: &Record) -> Option<Parity> {
    let mut modes = [Parity::Even, Parity::Odd].into_iter();
    modes.find(|&parity| record.has_parity(parity))
}

fn mode_name(record: &Record) -> &'static str {
    match mode(record) {
        Some(Parity::Even) => "BCD",
        Some(Parity::Odd) => "binary",
        None => "error",
    }
}

fn characters(record: &Record, machine: &Descriptor) -> String {
    let glyph = match mode(record) {
        Some(Parity::Odd) => machine.media.core_glyph,
        _ => machine.media.tape_glyph,
    };
    let text = String::from_iter(record.characters().into_iter().map(glyph));
    text.trim_end().to_owned()
}

/// `most_lines` for each binary record; `None` for no records at all.
fn list(image: &TapeImage, machine: &Descriptor, most_lines: Option<usize>) -> Result<(), Error> {
    let blocks = image.tape.blocks();
    let records = blocks.iter().filter_map(Block::record).count();
    let heading = format!(
        "{} image: {}, {}; characters as on {}",
        if image.format == TapeFormat::Tap {
            "SIMH .tap"
        } else {
            "P7B"
        },
        counted(records, "record"),
        counted(blocks.len() - records, "tape mark"),
        machine.name
    );
    let show_file = |(number, records): (usize, Vec<_>)| {
        let summary = format!("file {number}: {}", summarise(&records));
        let shown = (1..).zip(records).zip(most_lines.into_iter().cycle());
        let lines = shown.flat_map(|((number, record), most)| show(number, record, machine, most));
        [summary].into_iter().chain(lines)
    };
    let lines = (1..).zip(files(&image.tape)).flat_map(show_file);
    print_lines([heading].into_iter().chain(lines))
}

fn summarise(records: &[&Record]) -> String {
    let describe = |name: &str| {
        let own = records.iter().filter(|record| mode_name(record) == name);
        let lengths: Vec<usize> = own.map(|record| record.frame_count()).collect();
        let (least, most) = (lengths.iter().min()?, lengths.iter().max()?);
        let range = if least == most {
            String::new()
        } else {
            format!("{least} to ")
        };
        let count = counted(lengths.len(), &format!("{name} record"));
        Some(format!("{count} of {range}{most} frames"))
    };
    let kinds = Vec::from_iter(["BCD", "binary", "error"].into_iter().filter_map(describe));
    if kinds.is_empty() {
        "empty".to_owned()
    } else {
        kinds.join(", ")
    }
}

fn show(number: usize, record: &Record, machine: &Descriptor, most_lines: usize) -> Vec<String> {
    let head = format!(
        "{number:6}  {:6} {:6}  ",
        mode_name(record),
        record.frame_count()
    );
    if mode(record) == Some(Parity::Even) {
        return vec![(head + &characters(record, machine)).trim_end().to_owned()];
    }
    let (frames, word_frames) = (record.characters(), machine.media.word_frames);
    let octal_width = WORDS_PER_LINE * (2 * word_frames + 1);
    let line = |(index, frames): (usize, &[u8])| {
        let octal =
            |word: &[u8]| String::from_iter(word.iter().map(|frame| format!("{frame:02o}")));
        let words = Vec::from_iter(frames.chunks(word_frames).map(octal)).join(" ");
        let text = String::from_iter(frames.iter().copied().map(machine.media.core_glyph));
        let margin = if index == 0 { &head } else { "" };
        let line = format!("{margin:0$}{words:octal_width$} {text}", head.len());
        line.trim_end().to_owned()
    };
    let lines = frames.chunks(WORDS_PER_LINE * word_frames).enumerate();
    lines.take(most_lines).map(line).collect()
}

fn extract(tape: &Tape, folder: &Path, machine: &Descriptor, as_text: bool) -> Result<(), Error> {
    host::create_folder(folder)?;
    let mut told = Vec::new();
    for (number, records) in (1..).zip(files(tape)) {
        if records.is_empty() {
            continue;
        }
        let (extension, contents) = host_file(&records, machine, as_text);
        let path = folder.join(format!("file{number:03}.{extension}"));
        host::create(&path, &contents)?;
        told.push(format!("{}: {}", path.display(), summarise(&records)));
    }
    print_lines(told)
}

/// Text if every record is, a deck if the others are binary cards, and else the frames.
fn host_file(records: &[&Record], machine: &Descriptor, as_text: bool) -> (&'static str, Vec<u8>) {
    let is_text = |record: &&Record| as_text || mode(record) != Some(Parity::Odd);
    let line = |record: &&Record| {
        if is_text(record) {
            return Some(characters(record, machine));
        }
        let is_card = record.frame_count() == BINARY_CARD_FRAMES;
        let feed = from_halves(&record.characters()).filter(|_| is_card)?;
        Some(cards::line_for(feed.card()?, machine.card_code))
    };
    match records.iter().map(line).collect::<Option<Vec<_>>>() {
        Some(lines) if records.iter().all(is_text) => ("txt", text_file(lines)),
        Some(lines) => ("cards", text_file(lines)),
        None => (
            "bin",
            records
                .iter()
                .flat_map(|record| record.characters())
                .collect(),
        ),
    }
}
