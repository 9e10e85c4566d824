//! The ALGOL programs of the CUBE users' library, for which no output is on record.

use std::fs;

use anyhow::{Result, ensure};

use super::Bench;
use super::corpus::{Corpus, SOFTWARE, columns, is_label, last_printer_file, pattern};

pub const FOLDER: &str = "CUBE-Library-13/Files";

/// What is wrong with the files that do not compile. They count as failures all the same.
const EVIDENCE: [(&str, &str); 16] = [
    (
        "BMD03S",
        "damaged, every sixth card is lost (numbers skip 1500, 2100, 2700…)",
    ),
    (
        "BMD05VA",
        "unfinished translation from FORTRAN, which calls the array B as B(AA1) at 46100",
    ),
    (
        "BMD06V",
        "damaged, every sixth card is lost (numbers skip 1500, 2100, 2700…)",
    ),
    (
        "CES013",
        "damaged, a line of prose stands after BEGIN and before the word COMMENT",
    ),
    (
        "CLEANDK",
        "damaged, FORMAT stands twice at 17100, and cards 20400 and 20500 are swapped",
    ),
    (
        "EDITOR",
        "dialect of 1964, whose file TAPE5(2) has no record size",
    ),
    (
        "FIXFORM",
        "fragment, a procedure that its sample caller says to insert at 33600",
    ),
    (
        "FLOWCHT",
        "damaged, END WRITEFLOW at 113800 closes the program's first BEGIN",
    ),
    (
        "GTL",
        "dialect with undeclared stream labels, which compiles with the library's patch deck",
    ),
    (
        "MCALGOL",
        "dialect, with 180 cards of its own compiler's form $ INCLUDE n, IF option",
    ),
    ("MRS110", "damaged, cards NFBI0007 and NFBI0008 are swapped"),
    (
        "MRS144",
        "fragment, procedures and then a label L140 that is declared nowhere",
    ),
    (
        "PTS025R",
        "damaged, its first cards are out of their columns and filled with zeros",
    ),
    ("PTS043C", "damaged, cards PMVL 30 to 32 stand twice"),
    (
        "PTS071",
        "damaged, an END . stands before the program's last statements",
    ),
    (
        "PTS074",
        "fragment, five procedures \"must be inserted here\" at BDIS0237",
    ),
];

pub struct Program {
    pub name: String,
    source: Vec<String>,
    /// Card files, each behind its LABEL card.
    data: Vec<String>,
}

/// The files that are whole programs, and not lone procedures or patches.
pub fn programs(corpus: &Corpus) -> Result<Vec<Program>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(corpus.path(SOFTWARE, FOLDER)?)? {
        let file = entry?.file_name().to_string_lossy().into_owned();
        names.extend(file.strip_suffix(".alg").map(str::to_owned));
    }
    names.sort();
    let mut programs = Vec::new();
    for name in names {
        let cards = corpus.lines(SOFTWARE, &format!("{FOLDER}/{name}.alg"))?;
        programs.extend(Some(Program::new(name, &cards)).filter(Program::is_whole));
    }
    Ok(programs)
}

impl Program {
    /// An old deck has a LABEL card before its source and before each card file. Those cards have
    /// lost the invalid punch in column 1.
    fn new(name: String, cards: &[String]) -> Self {
        let is_leader = |card: &&String| card.is_empty() || is_label(card);
        let mut cards = cards.iter().skip_while(is_leader).peekable();
        let source = std::iter::from_fn(|| cards.next_if(|card| !is_label(card)));
        let source = source.cloned().collect();
        let restore = |card: &String| match is_label(card) {
            true => card.replacen(' ', "?", 1),
            false => card.clone(),
        };
        let data = cards.map(restore).collect();
        Self { name, source, data }
    }

    /// Columns 1 to 72 of the source, without comments.
    fn text(&self) -> String {
        let cards = self.source.iter().map(|card| columns(card, 1, 72) + "\n");
        let comments = pattern(r#""[^"\n]*"|%.*|\bCOMMENT\b[^;]*;"#);
        let text: String = cards.collect();
        comments.replace_all(&text, " ").into_owned()
    }

    fn is_whole(&self) -> bool {
        let text = self.text();
        let opening = pattern(r"\bBEGIN\b|\bPROCEDURE\s+\w+\s*[(;]").find(&text);
        let is_patch = pattern(r"(?m)^\$.*\b(VOIDT?|TAPE)\b").is_match(&text);
        opening.is_some_and(|word| word.as_str() == "BEGIN")
            && pattern(r"\bEND\b[\w\s]*\.").is_match(&text)
            && !is_patch
    }

    pub fn has_data(&self) -> bool {
        !self.data.is_empty()
    }

    pub fn compile(&self, bench: &Bench) -> Result<String> {
        let source = self.source.join("\n");
        let deck = [
            "?COMPILE CUBE/TEST ALGOL SYNTAX",
            "?DATA CARD",
            &source,
            "?END",
        ];
        let known = EVIDENCE
            .iter()
            .find(|(name, _)| self.name.starts_with(name));
        bench.run(&self.name, &deck).map_err(|error| match known {
            Some((_, evidence)) => error.context(*evidence),
            None => error,
        })?;
        Ok(format!("{} cards", self.source.len()))
    }

    pub fn execute(&self, bench: &Bench) -> Result<String> {
        let mut deck = vec!["?COMPILE CUBE/TEST ALGOL GO".to_owned()];
        deck.extend(self.label_equations());
        deck.push("?DATA CARD".to_owned());
        deck.extend(self.source.iter().chain(&self.data).cloned());
        deck.push("?END".to_owned());
        let report = bench.run(&format!("{}-run", self.name), &deck)?;
        ensure!(report.instructions > 0, "nothing was executed");
        let lines = last_printer_file(report.printer.lines()).len();
        Ok(format!("{lines} lines printed"))
    }

    /// These programs leave it to control cards to say which file is the reader and which the
    /// printer. The length of a record tells.
    fn label_equations(&self) -> Vec<String> {
        let text = self.text();
        let label = columns(&self.data[0], 18, 24);
        let files = pattern(r"\bFILE\s+(IN|OUT)\s+(\w+)[\s\d]*\(\s*\d+\s*,\s*(\d+)\s*\)");
        let files: Vec<_> = files.captures_iter(&text).collect();
        let needs_reader = !files.iter().any(|file| file[2] == *label.trim_end());
        let equations = files
            .iter()
            .filter_map(|file| match (&file[1], &file[2], &file[3]) {
                ("IN", name, "10") if needs_reader => Some(format!("?FILE {name} = {label}")),
                ("OUT", name, "15") => Some(format!("?FILE {name} = {name} PRINT")),
                _ => None,
            });
        equations.collect()
    }
}
