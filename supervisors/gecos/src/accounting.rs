//! The accounting file (chapter 10), kept on the reel named ACCOUNT if there is one.

use simrun_ge635::{TICK, Word, character};
use simrun_peripherals::{Block, Parity, Reel, Tape, Time};
use simrun_supervisor::{JobId, SetupError};

use crate::activity::Activity;
use crate::files::device::{Order, Outcome};
use crate::files::record::Record;
use crate::files::{Address, Usage};
use crate::job::Job;
use crate::site::Site;

const REEL: &str = "ACCOUNT";
const SYSTEM_IDENTIFICATION: &str = "GE-635";
/// What a reel holds of such short blocks.
const MOST_RECORDS: usize = 30_000;

/// The source code of a record.
#[derive(Clone, Copy)]
enum Source {
    Activity = 1,
    Output = 2,
    Error = 3,
    Input = 5,
}

#[derive(Clone, Debug)]
pub struct Accounts {
    reel: Option<Reel>,
    blocks: Vec<Block>,
}

pub fn ticks(time: Time) -> Word {
    Word::new(time.as_nanos() / TICK.as_nanos())
}

impl Accounts {
    pub fn new(reels: &mut Vec<Reel>) -> Result<Self, SetupError> {
        let reel = reels
            .iter()
            .position(|reel| reel.name == REEL)
            .map(|index| reels.remove(index));
        if reel.as_ref().is_some_and(|reel| !reel.ring) {
            return Err(SetupError(format!(
                "GECOS writes its accounts on the reel {REEL}; give it with --write-tape"
            )));
        }
        Ok(Self {
            reel,
            blocks: Vec::new(),
        })
    }

    /// With this run's records as one more file.
    pub fn reel(&self) -> Option<Reel> {
        let reel = self.reel.clone()?;
        let blocks = [reel.tape.blocks(), &self.blocks, &[Block::Mark]].concat();
        Some(Reel {
            tape: Tape::new(blocks),
            ..reel
        })
    }
}

impl Site {
    fn account(&mut self, source: Source, job: JobId, details: &[Word]) {
        if self.accounts.reel.is_none() || self.accounts.blocks.len() == MOST_RECORDS {
            return;
        }
        let snumb = &self.journal.job(job).name;
        let mut words = character::words(&format!(
            "{SYSTEM_IDENTIFICATION}{}{snumb:6.6}",
            self.date.digits("")
        ));
        words.push(ticks(self.time_of_day()));
        words.extend(details);
        let record = Record {
            media: 0,
            report: source as u8,
            words,
        };
        let serial = self.accounts.blocks.len() as u32 + 1;
        let control = [
            Word::from_halves(serial, record.words.len() as u32 + 1),
            record.control_word(),
        ];
        let codes = character::unpack(&[&control, &record.words[..]].concat());
        self.accounts
            .blocks
            .push(Block::Record(simrun_peripherals::Record::new(
                &codes,
                Parity::Odd,
            )));
    }

    pub fn account_input(&mut self, job: &Job, cards: usize) {
        self.account(Source::Input, job.id, &[Word::new(cards as u64)]);
    }

    pub fn account_activity(&mut self, job: &Job, activity: &Activity) {
        let account = job
            .ident
            .as_ref()
            .map(|ident| ident.field(0).text)
            .unwrap_or_default();
        let code = activity.aborts.first().map_or("", |code| code);
        let mut details = character::words(&format!(
            "{account:12}{:6}{code:6}",
            activity.plan.call.program
        ));
        details.extend([
            Word::from_halves(activity.number, job.urgency),
            ticks(self.now() - activity.started),
            ticks(activity.processor_time),
            Word::new(activity.most_words.into()),
            Word::new(activity.lines as u64),
        ]);
        for file in &activity.files {
            let address = file.medium.address().map_or(0, Address::bits);
            details.push(Word::from_halves(address, file.code().bits()));
            details.push(Word::new(file.usage.busy.as_micros() / 1_000));
        }
        self.account(Source::Activity, job.id, &details);
    }

    pub fn account_error(
        &mut self,
        order: Order,
        address: Address,
        usage: &Usage,
        outcome: &Outcome,
    ) {
        let counts = Word::from_halves(usage.connects, usage.errors);
        let details = [
            Word::from_halves(address.bits(), 0),
            counts,
            outcome.status_word(),
        ];
        self.account(Source::Error, order.job, &details);
    }

    pub fn account_output(&mut self, job: JobId, lines: usize, cards: usize) {
        self.account(
            Source::Output,
            job,
            &[lines, cards].map(|count| Word::new(count as u64)),
        );
    }
}
