//! A job's use of files and units, for the console and the log.

use std::collections::BTreeMap;

use simrun_b5500::io::Unit;
use simrun_peripherals::Time;

use crate::files::{File, Kind};
use crate::name::{FileId, Label};

/// A job that opens more files than this has the earliest left out of its record.
const MOST_USES: usize = 100;

/// One opening of a file, or of one of its reels.
#[derive(Clone, Debug)]
pub struct FileUse {
    pub internal_name: String,
    pub label: Label,
    pub kind: Kind,
    /// `None` for a deck in a pseudo reader.
    pub unit: Option<Unit>,
    pub is_open: bool,
    /// The job's time on the unit: while the file is open, up to its opening; then, since.
    pub time: Time,
}

#[derive(Clone, Debug, Default)]
pub struct Usage {
    pub files: Vec<FileUse>,
    unit_times: BTreeMap<Unit, Time>,
}

impl Usage {
    pub fn transferred(&mut self, unit: Unit, time: Time) {
        *self.unit_times.entry(unit).or_default() += time;
    }

    fn time_on(&self, unit: Option<Unit>) -> Time {
        let time = unit.and_then(|unit| self.unit_times.get(&unit));
        time.copied().unwrap_or_default()
    }

    pub fn opened(&mut self, file: &File, unit: Option<Unit>) {
        let oldest = self.files.iter().position(|file| !file.is_open);
        if let Some(oldest) = oldest.filter(|_| self.files.len() >= MOST_USES) {
            self.files.remove(oldest);
        }
        let time = self.time_on(unit);
        self.files.push(FileUse {
            internal_name: file.internal_name.clone(),
            label: file.label,
            kind: file.kind,
            unit,
            is_open: true,
            time,
        });
    }

    pub fn closed(&mut self, id: FileId) {
        let is_this = |file: &FileUse| file.is_open && file.label.id == id;
        if let Some(place) = self.files.iter().position(is_this) {
            let so_far = self.time_on(self.files[place].unit);
            let file = &mut self.files[place];
            (file.is_open, file.time) = (false, so_far - file.time);
        }
    }

    pub fn file_on(&self, unit: Unit) -> Option<FileId> {
        let mut open = self.files.iter().filter(|file| file.is_open);
        open.find(|file| file.unit == Some(unit))
            .map(|file| file.label.id)
    }
}
