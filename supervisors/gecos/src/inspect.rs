//! GECOS as a debugger sees it. Addresses count from the base of the job that is looked at.

use simrun_fortran635::LIBRARY;
use simrun_ge635::instruction::{self, Operation, tag};
use simrun_ge635::{Word, character};
use simrun_supervisor::JobId;
use simrun_supervisor::inspect::{Address, Bits, Core, Inspect, Panel, ProgramMap};

use crate::activity::{Activity, Phase, Program, Wait};
use crate::fortran::{LINK_REGISTER, names_a_routine};
use crate::mme::{GEFRCE, entry_names};
use crate::prefix;
use crate::system::Gecos;

impl Activity {
    fn window_base(&self) -> Address {
        let window = self.window.filter(|_| self.courtesy.is_none());
        window.map_or(0, |window| window.bar.base())
    }
}

impl Gecos {
    fn activity_of(&self, job: JobId) -> Option<&Activity> {
        let program = self.programs.iter().find(|program| program.job.id == job)?;
        let activity = program.activity.as_ref();
        activity.filter(|activity| activity.phase == Phase::Running)
    }

    /// What a job's map calls the word that its program now knows as 0.
    fn base_in_map(&self, job: JobId) -> Option<Address> {
        let activity = self.activity_of(job)?;
        Some(activity.released_words + activity.window_base())
    }

    fn next_word(&self, ahead: u32) -> Option<Word> {
        let core = self.core();
        Some(Word::new(core.word(core.counter() + ahead)? as u64))
    }

    /// The number of the MME that comes next, which an index register may supply.
    fn next_entry(&self) -> Option<u32> {
        let word = self.job().and(self.next_word(0))?;
        (instruction::decode(word).operation == Operation::Mme).then_some(())?;
        let index = instruction::tag_of(word).checked_sub(tag::X0);
        let offset =
            index.and_then(|index| self.site.processor.registers.x.get(usize::from(index)));
        Some(Word::from_halves(word.upper() + offset.unwrap_or(&0), 0).upper())
    }

    fn fortran_routine(&self) -> Option<String> {
        (self.next_entry()? == GEFRCE).then_some(())?;
        let name = self.next_word(1).filter(|&name| names_a_routine(name))?;
        Some(character::text(&[name]).trim_end().to_owned())
    }

    fn prefix_panel(&self) -> Panel {
        let row = |address: u32| {
            let base = self.site.core.region(self.job()?).base();
            let word = *self
                .site
                .processor
                .memory()
                .get((base + address) as usize)?;
            let meaning = prefix::MEANINGS.iter().find(|entry| entry.0 == address);
            let text = match address >= prefix::IDENT_CARD {
                true => character::text(&[word]),
                false => String::new(),
            };
            (word != Word::ZERO || meaning.is_some()).then(|| {
                let meaning = meaning.map_or("", |entry| entry.1).to_owned();
                [format!("{address:06o}"), word.to_string(), text, meaning]
            })
        };
        Panel::new("prefix", "The slave prefix").with_rows(
            &["address", "word", "text", "meaning"],
            (0..prefix::LENGTH).filter_map(row),
        )
    }

    fn slave_panel(&self) -> Panel {
        let row = |Program { job, activity }: &Program| {
            let (activity, region) = (activity.as_ref()?, self.site.core.region(job.id));
            let state = match (&activity.phase, activity.wait) {
                _ if self.job() == Some(job.id) => "running",
                (Phase::Candidate(_), _) => "waiting for peripherals",
                (Phase::Allocated, _) => "waiting for core",
                (Phase::Ending, _) => "ending",
                _ if activity.is_ready(self.site.now()) => "ready",
                (_, Wait::Sleep(_)) => "asleep",
                _ => "waiting for a transfer",
            };
            Some([
                format!("{}-{:02}", job.snumb, activity.number),
                job.urgency.to_string(),
                format!("{:06o}", region.base()),
                region.words().to_string(),
                state.to_owned(),
            ])
        };
        Panel::new("slaves", "The activities").with_rows(
            &["activity", "urgency", "base", "words", "state"],
            self.programs.iter().filter_map(row),
        )
    }
}

impl Inspect for Gecos {
    fn core(&self) -> &dyn Core {
        &self.site.processor
    }

    fn core_mut(&mut self) -> &mut dyn Core {
        &mut self.site.processor
    }

    /// The base register and master mode stay as GECOS has them.
    fn set_register(&mut self, name: &str, value: Bits) {
        if let Some(mut slave) = self.holder() {
            slave.load_registers();
            slave.site.processor.set_register(name, value);
            slave.activity.registers = slave.site.processor.registers.clone();
            slave.load_registers();
        }
    }

    fn job(&self) -> Option<JobId> {
        let job = self.turn?.job;
        let has_its_registers = self.activity_of(job)?.registers == self.site.processor.registers;
        has_its_registers.then_some(job)
    }

    fn program(&self, job: JobId) -> Option<&ProgramMap> {
        Some(&self.activity_of(job)?.map)
    }

    fn program_address(&self, address: Address) -> Option<Address> {
        address.checked_add(self.base_in_map(self.job()?)?)
    }

    fn core_address(&self, job: JobId, address: Address) -> Option<Address> {
        address.checked_sub(self.base_in_map(job)?)
    }

    fn word_of(&self, job: JobId, address: Address) -> Option<Bits> {
        let region = self.site.core.region(job);
        let address = address.checked_add(self.activity_of(job)?.window_base())?;
        let absolute = (address < region.words()).then(|| region.base() + address)?;
        self.core().watched_word(absolute)
    }

    fn call(&self) -> Option<String> {
        let number = self.next_entry()?;
        let entry = (1..).zip(entry_names()).find(|entry| entry.0 == number);
        let name = entry.map_or_else(|| format!("MME {number}"), |entry| entry.1.to_owned());
        Some(self.fortran_routine().unwrap_or(name))
    }

    fn callers(&self) -> Vec<Address> {
        let link = self.site.processor.registers.x[LINK_REGISTER];
        Vec::from_iter(self.fortran_routine().map(|_| link.saturating_sub(1)))
    }

    fn call_names(&self) -> Vec<String> {
        let routines = LIBRARY.library().map(|(name, _)| name);
        entry_names().map(str::to_owned).chain(routines).collect()
    }

    fn panels(&self) -> Vec<Panel> {
        let own = vec![self.prefix_panel(), self.slave_panel()];
        [own, self.core().panels()].concat()
    }
}
