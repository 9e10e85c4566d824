//! The folder that `--out` names.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use simrun_peripherals::formats::tape::{self, TapeFormat};
use simrun_peripherals::{Card, Feed, Reel};
use simrun_supervisor::Severity;

use super::{Claims, host};
use crate::terminal::tell;
use crate::{Error, Report, html, pdf};

const REPORT: &str = "report.json";
/// The report comes first: it is what marks the rest as ours.
const FILES: [&str; 5] = [
    REPORT,
    "printer.txt",
    "console.txt",
    "punch.cards",
    "report.html",
];

/// Enough of a report to know that an earlier run wrote it.
#[derive(Deserialize)]
struct EarlierReport {
    #[serde(rename = "schema")]
    _schema: u32,
    saved_tapes: Vec<String>,
}

pub struct Folder {
    path: PathBuf,
    earlier_tapes: Vec<String>,
    /// The cards of the run, for the page to draw.
    cards: Vec<Card>,
}

impl Folder {
    pub fn prepare(path: &Path, deck: &[Feed], claims: &mut Claims) -> Result<Self, Error> {
        host::create_folder(path)?;
        let report = path.join(REPORT);
        host::check_replaceable(&report)?;
        let earlier: Option<EarlierReport> = fs::read(report)
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok());
        for file in FILES.map(|name| path.join(name)) {
            claims.claim(&file)?;
            if earlier.is_none() && fs::metadata(&file).is_ok_and(|file| file.len() > 0) {
                let problem = "simrun did not write this file and will not overwrite it; \
                               move it, or give --out another folder";
                return Err(Error::in_file(&file, problem));
            }
        }
        Ok(Self {
            path: path.to_owned(),
            cards: deck.iter().filter_map(Feed::card).cloned().collect(),
            earlier_tapes: earlier.map_or(Vec::new(), |report| report.saved_tapes),
        })
    }

    /// Writes every file, going on after a failure, and enters the tapes' names in the report.
    pub fn write(
        &self,
        report: &mut Report,
        console_log: &str,
        punched: &[Card],
        reels: &[&Reel],
        claims: &mut Claims,
    ) -> Vec<Error> {
        let names = reels.iter().map(|reel| self.name_tape(reel, claims));
        report.saved_tapes = names.collect();
        let texts = [
            &report.to_json(),
            report.printer(),
            console_log,
            &report.punch,
            &html::page(report, &self.cards, punched),
        ];
        let write = |name: &str, bytes: &[u8]| host::replace(&self.path.join(name), bytes).err();
        let files = FILES.iter().zip(texts);
        let tapes = report.saved_tapes.iter().zip(reels);
        files
            .map(|(name, text)| write(name, text.as_bytes()))
            .chain(tapes.map(|(name, reel)| write(name, &tape::write(&reel.tape, TapeFormat::Tap))))
            .chain([self.write_pdf(report, claims).err()])
            .flatten()
            .collect()
    }

    /// A PDF that the user made of an earlier listing may well have this name, and is no error.
    fn write_pdf(&self, report: &Report, claims: &mut Claims) -> Result<(), Error> {
        let path = self.path.join("printer.pdf");
        let is_ours = !path.exists() || fs::read(&path).is_ok_and(|file| pdf::is_ours(&file));
        if !is_ours || !claims.reserve(&path) {
            let path = path.display();
            let warning = format!("{path} is not simrun's, so the listing is not saved as PDF");
            tell(Severity::Warning, warning);
            return Ok(());
        }
        host::replace(&path, &pdf::listing(report.printer()))
    }

    /// The reel's name, numbered if that would overwrite a file that is not ours to replace.
    fn name_tape(&self, reel: &Reel, claims: &mut Claims) -> String {
        let is_free = |name: &String| {
            let path = self.path.join(name);
            let is_ours = !host::exists(&path) || self.earlier_tapes.contains(name);
            is_ours && claims.reserve(&path)
        };
        host::safe_names(&reel.name, "tap")
            .find(is_free)
            .unwrap_or_default()
    }
}
