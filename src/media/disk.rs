//! `simrun disk`: the files inside a disk image.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use simrun_peripherals::Disk;
use simrun_peripherals::formats::disk;
use simrun_supervisor::{Contents, Descriptor, DiskFile, Filing, NewFile, Setup};

use super::{counted, is_binary_file, read_cards, text_file};
use crate::command::{named_file, print, print_lines};
use crate::load::{Punching, read_image};
use crate::save::{Lock, host};
use crate::{Error, machines};

#[derive(Subcommand)]
pub enum DiskTask {
    /// Show the files on a disk
    List {
        #[command(flatten)]
        image: Image,
    },
    /// Copy files off a disk
    Extract {
        #[command(flatten)]
        image: Image,
        /// The folder, or `-` for standard output
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The files, as `list` names them [default: all]
        #[arg(value_name = "NAME")]
        names: Vec<String>,
        /// Copy even a text file as the disk holds it
        #[arg(long)]
        binary: bool,
    },
    /// Make a new disk, empty or with files
    Build {
        image: PathBuf,
        /// The machine
        #[arg(short, long, value_name = "NAME")]
        machine: String,
        #[command(flatten)]
        files: Additions,
    },
    /// Put files on a disk
    Add {
        #[command(flatten)]
        image: Image,
        #[command(flatten)]
        files: Additions,
    },
}

#[derive(Args)]
pub struct Image {
    #[arg(value_name = "IMAGE")]
    path: PathBuf,
    /// Refuse an image of any other machine
    #[arg(short, long, value_name = "NAME")]
    machine: Option<String>,
}

#[derive(Args)]
pub struct Additions {
    /// A name on the disk, and a deck or a .bin file that `extract` wrote
    #[arg(value_name = "NAME=FILE", value_parser = named_file)]
    files: Vec<(String, PathBuf)>,
    #[command(flatten)]
    punching: Punching,
}

impl DiskTask {
    pub fn perform(self) -> Result<(), Error> {
        match self {
            Self::List { image } => list(&image),
            Self::Extract {
                image,
                folder,
                names,
                binary,
            } => {
                let (_, files) = image.files()?;
                extract(chosen(files, &names, &image.path)?, &folder, binary)
            }
            Self::Build {
                image,
                machine,
                files,
            } => {
                let machine = machines::find(&machine)?;
                let disk = files.add_to(fresh_disk(machine)?, machine)?;
                host::create(&image, &disk::write(&disk, machine.name))
            }
            Self::Add { image, files } => {
                let _lock = Lock::take(&image.path)?;
                let (machine, disk) = image.open()?;
                let disk = files.add_to(disk, machine)?;
                host::replace(&image.path, &disk::write(&disk, machine.name))
            }
        }
    }
}

fn filing(machine: &Descriptor) -> Result<Filing, Error> {
    machine.media.filing.map_err(Error::new)
}

/// The disk as a system has it when it has just been switched on.
fn fresh_disk(machine: &Descriptor) -> Result<Disk, Error> {
    filing(machine)?;
    let system = (machine.start)(Setup::new(Vec::new(), machine.date)).map_err(Error::new)?;
    let disk = system.output().disk;
    disk.ok_or_else(|| Error::new(format!("{} has no disk", machine.name)))
}

impl Image {
    fn open(&self) -> Result<(&'static Descriptor, Disk), Error> {
        let path = &self.path;
        let image = disk::read_any(&read_image(path)?);
        let (name, disk) = image.map_err(|error| Error::in_file(path, error))?;
        let wanted = self.machine.as_deref().map(machines::find).transpose()?;
        if wanted.is_some_and(|wanted| wanted.name != name) {
            return Err(Error::in_file(path, disk::ImageError::OtherMachine(name)));
        }
        let machine = machines::find(&name).map_err(|error| Error::in_file(path, error))?;
        Ok((machine, disk))
    }

    fn files(&self) -> Result<(&'static Descriptor, Vec<DiskFile>), Error> {
        let (machine, disk) = self.open()?;
        let files = (filing(machine)?.files)(disk);
        Ok((
            machine,
            files.map_err(|error| Error::in_file(&self.path, error))?,
        ))
    }
}

fn list(image: &Image) -> Result<(), Error> {
    let (machine, files) = image.files()?;
    let heading = format!("{} disk: {}", machine.name, counted(files.len(), "file"));
    let width = files
        .iter()
        .map(|file| file.name.chars().count())
        .max()
        .unwrap_or(0);
    let line = |file: &DiskFile| {
        let kind = if file.lines.is_some() {
            "text"
        } else {
            "binary"
        };
        let line = format!("{:width$}  {kind:6}  {}", file.name, file.description);
        line.replace(char::is_control, "\u{fffd}")
    };
    print_lines([heading].into_iter().chain(files.iter().map(line)))
}

fn chosen(
    mut files: Vec<DiskFile>,
    names: &[String],
    image: &Path,
) -> Result<Vec<DiskFile>, Error> {
    let is_called = |file: &DiskFile, name: &String| file.name.eq_ignore_ascii_case(name);
    let is_missing = |name: &&String| !files.iter().any(|file| is_called(file, name));
    if let Some(name) = names.iter().find(is_missing) {
        let problem = format!("the disk has no file {name}; `simrun disk list` shows what it has");
        return Err(Error::in_file(image, problem));
    }
    files.retain(|file| names.is_empty() || names.iter().any(|name| is_called(file, name)));
    Ok(files)
}

fn extract(files: Vec<DiskFile>, folder: &Path, as_binary: bool) -> Result<(), Error> {
    let (mut taken, mut told) = (BTreeSet::new(), Vec::new());
    for file in files {
        let (extension, contents) = match file.lines.filter(|_| !as_binary) {
            Some(lines) => ("txt", text_file(lines)),
            None => ("bin", file.bytes),
        };
        if folder == Path::new("-") {
            print(contents)?;
            continue;
        }
        let mut names = host::safe_names(&file.name, extension);
        let name = names
            .find(|name| taken.insert(name.clone()))
            .unwrap_or_default();
        let path = folder.join(name);
        host::create_folder(folder)?;
        host::create(&path, &contents)?;
        told.push(path.display().to_string());
    }
    print_lines(told)
}

impl Additions {
    fn add_to(&self, mut disk: Disk, machine: &Descriptor) -> Result<Disk, Error> {
        for (name, path) in &self.files {
            let contents = if is_binary_file(path) {
                Contents::Bytes(read_image(path)?)
            } else {
                Contents::Cards(read_cards(path, machine, &self.punching)?)
            };
            let file = NewFile {
                name: name.to_uppercase(),
                contents,
                date: machine.date,
            };
            disk = (filing(machine)?.add)(disk, &file).map_err(Error::new)?;
        }
        Ok(disk)
    }
}
