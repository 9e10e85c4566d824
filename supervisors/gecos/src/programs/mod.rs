//! The software library. Each program is native: it does its work through the activity's files as
//! soon as it is called, and the activity then waits out the devices and pays for the processor.

mod alter;
mod compressed;
mod filsys;
mod geload;
mod product;
mod translate;
mod utility;

use simrun_ge635::character::CARD_CODE;
use simrun_language::SourceError;
use simrun_peripherals::Card;
use simrun_supervisor::{Diagnostic, Severity};

use crate::activity::Slave;
use crate::control::call::Translator;
use crate::reason::Failure;

/// What is left for the activity to do when a system program has finished.
enum Then {
    End,
    Enter(u32),
}

type Routine = fn(&mut Slave) -> Result<Then, Failure>;

/// Each program's name, its length in words, and what it does.
const LIBRARY: [(&str, usize, Routine); 6] = [
    ("GMAP", 16_000, |slave| {
        translate::run(slave, Translator::Gmap)
    }),
    ("FORTRA", 20_000, |slave| {
        translate::run(slave, Translator::Fortran)
    }),
    ("GELOAD", 9_000, geload::run),
    ("UTILIT", 6_000, utility::run),
    ("FILSYS", 8_000, filsys::run),
    ("PROD", 4_000, product::run),
];

impl Slave<'_> {
    /// Says whether the software library has such a program.
    pub fn run_system_program(&mut self, name: &str) -> bool {
        let Some((_, words, routine)) = LIBRARY.iter().find(|program| program.0 == name) else {
            return false;
        };
        let start = self.site.now();
        let fetched = self.site.storage.fetch_from_system_storage(start, *words);
        self.site
            .journal
            .occupy(self.job.id, "DRUM", start, fetched);
        self.activity.held_until = self.activity.held_until.max(fetched);
        match routine(self) {
            Ok(Then::Enter(address)) => self.activity.registers.ic = address,
            Ok(Then::End) => self.activity.sequel = Some(Ok(())),
            Err(failure) => self.activity.sequel = Some(Err(failure)),
        }
        true
    }

    fn diagnose(&mut self, severity: Severity, errors: &[SourceError], cards: &[Card]) {
        for error in errors {
            let diagnostic = Diagnostic::new(severity, &error.message);
            let diagnostic = match cards.get(error.card) {
                Some(card) => diagnostic
                    .on_punched(card, &CARD_CODE)
                    .at_column(error.column, 1),
                None => self.activity.plan.card.point(diagnostic),
            };
            self.site.journal.diagnose(self.job.id, diagnostic);
        }
    }
}
