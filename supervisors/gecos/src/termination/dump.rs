//! Dumps of the registers and of core, after an abort and for GESNAP.

use std::ops::Range;

use simrun_ge635::Word;
use simrun_ge635::units::Slew;

use crate::activity::Slave;
use crate::files::record::report;
use crate::files::{FileCode, Medium};
use crate::reason::Failure;
use crate::switches;

const LINE_WORDS: usize = 8;
/// A snapshot counts as two lines for the panel, and one for each so many words.
const WORDS_COUNTED_AS_A_LINE: usize = 300;

pub fn octal(words: &[Word]) -> String {
    let words: Vec<_> = words.iter().map(Word::to_string).collect();
    words.join(" ")
}

impl Slave<'_> {
    fn panel(&self) -> Vec<String> {
        let registers = &self.activity.registers;
        let bar = self.site.core.region(self.job.id).bits();
        let indexes = registers
            .x
            .iter()
            .enumerate()
            .map(|(number, index)| format!("X{number} {index:06o}"));
        vec![
            format!(
                "  IC {:06o}  IR {:06o}  BAR {bar:06o}  A {}  Q {}  E {:03o}",
                registers.ic,
                registers.indicators.bits(),
                registers.a,
                registers.q,
                registers.e
            ),
            format!("  {}", indexes.collect::<Vec<_>>().join("  ")),
        ]
    }

    /// Lines that repeat the one above are left out, and the next is marked with an asterisk.
    fn core_lines(&self, area: Range<usize>) -> Vec<String> {
        let (mut lines, mut previous, mut mark) = (Vec::new(), None, ' ');
        for address in area.clone().step_by(LINE_WORDS) {
            let words = &self.memory()[address..address + LINE_WORDS];
            if previous.replace(words) == Some(words) && address + LINE_WORDS < area.end {
                mark = '*';
                continue;
            }
            lines.push(format!("  {address:06o}{mark} {}", octal(words)));
            mark = ' ';
        }
        lines
    }

    pub(super) fn dump_after_abort(&mut self) {
        let mut lines = self.panel();
        if self.job.switches.bit(switches::DUMP) {
            lines.extend(self.core_lines(0..self.size() as usize));
        }
        lines
            .into_iter()
            .for_each(|line| self.job.report.line(line));
    }

    /// MME GESNAP.
    pub fn snap(&mut self) -> Result<(), Failure> {
        let location = self.location();
        let request = self.argument()?;
        let area = self.snapped_area(request);
        self.count_lines(2 + area.len().div_ceil(WORDS_COUNTED_AS_A_LINE))?;
        self.charge_for_words(area.len());
        if request.field(19, 2) != 0 {
            self.print_snap_line(String::new(), Slew::Channel(1))?;
        }
        let lines = [
            vec![format!("SNAP AT {location:06o}")],
            self.panel(),
            self.core_lines(area),
        ]
        .concat();
        lines
            .into_iter()
            .try_for_each(|line| self.print_snap_line(line, Slew::Lines(1)))
    }

    fn snapped_area(&self, request: Word) -> Range<usize> {
        let size = self.size() as usize;
        let (first, count) = (request.upper() as usize, request.field(21, 15) as usize);
        let start = first / LINE_WORDS * LINE_WORDS;
        let rounding = if first == start {
            LINE_WORDS - 1
        } else {
            2 * (LINE_WORDS - 1)
        };
        match count {
            _ if first >= size => 0..0,
            0 if first == 0 && request.bit(18) => 0..0,
            0 => start..size,
            _ => start..size.min(start + (count + rounding) / LINE_WORDS * LINE_WORDS),
        }
    }

    fn print_snap_line(&mut self, text: String, slew: Slew) -> Result<(), Failure> {
        match self.activity.file(FileCode::PRINT)?.medium {
            Medium::Sysout => self.spool_line(report::LISTING, text, slew),
            _ => self.print(report::LISTING, &text, slew),
        }
    }
}
