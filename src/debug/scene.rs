//! The system at one moment, with the program of the job that has the processor.

use simrun_supervisor::inspect::{
    Access, Address, Core, Extent, Home, Notation, ProgramMap, SourceCard, Symbol,
};
use simrun_supervisor::{JobId, System};

use crate::Error;
use crate::session::Session;

pub struct Scene<'a> {
    pub system: &'a dyn System,
    pub job: Option<JobId>,
    pub program: Option<&'a ProgramMap>,
}

/// A card as the user names it: `N`, or `FILE:N` with as much of the file's path as they like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CardName {
    pub file: Option<String>,
    pub number: usize,
}

impl CardName {
    pub fn parse(text: &str) -> Option<Self> {
        let (file, number) = match text.rsplit_once(':') {
            Some((file, number)) => (Some(file.to_owned()), number),
            None => (None, text),
        };
        let number = number.parse().ok().filter(|&number| number > 0)?;
        Some(Self { file, number })
    }

    pub fn is_in_file_of(&self, card: &SourceCard) -> bool {
        let ends_path = |path: &str, end: &str| {
            let folder = path.strip_suffix(end);
            folder.is_some_and(|folder| folder.is_empty() || folder.ends_with(['/', '\\']))
        };
        let (Some(origin), file) = (&card.origin, self.file.as_deref()) else {
            return false;
        };
        file.is_none_or(|file| ends_path(&origin.file, file))
    }

    pub fn names(&self, card: &SourceCard) -> bool {
        let has_number = card
            .origin
            .as_ref()
            .is_some_and(|it| it.card == self.number);
        has_number && self.is_in_file_of(card)
    }
}

impl std::fmt::Display for CardName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.file {
            Some(file) => write!(formatter, "{file}:{}", self.number),
            None => write!(formatter, "card {}", self.number),
        }
    }
}

impl<'a> Scene<'a> {
    pub fn of(session: &'a Session) -> Self {
        let system = session.system();
        let job = system.job();
        Self {
            system,
            job,
            program: job.and_then(|job| system.program(job)),
        }
    }

    pub fn core(&self) -> &'a dyn Core {
        self.system.core()
    }

    pub fn notation(&self) -> &'static dyn Notation {
        self.core().notation()
    }

    pub fn job_name(&self) -> Option<&'a str> {
        Some(&self.system.journal().job(self.job?).name)
    }

    /// The running program's map, for a command that cannot do without one.
    pub fn source(&self) -> Result<&'a ProgramMap, Error> {
        match self.program {
            Some(program) if !program.cards().is_empty() => Ok(program),
            Some(_) => Err(Error::new(
                "this program was not translated in this run, so it has no source",
            )),
            None => Err(Error::new("no translated program has the processor")),
        }
    }

    /// `start`, and the address of each instruction that follows it in storage.
    pub fn instructions_from(&self, start: Address) -> impl Iterator<Item = Address> {
        let core = self.core();
        let after = move |&address: &Address| Some(address + core.disassemble(address)?.length);
        std::iter::successors(Some(start), after)
    }

    pub fn extent_at(&self, address: Address) -> Option<&'a Extent> {
        self.program?
            .extent_at(self.system.program_address(address)?)
    }

    pub fn card(&self, index: usize) -> Option<&'a SourceCard> {
        self.program?.cards().get(index)
    }

    /// The card of the next instruction or, within a routine that has none, of the call.
    pub fn current_card(&self) -> Option<usize> {
        let of_caller = || {
            self.system
                .callers()
                .into_iter()
                .find_map(|it| self.extent_at(it))
        };
        Some(
            self.extent_at(self.core().counter())
                .or_else(of_caller)?
                .card,
        )
    }

    /// The card whose code begins at an address.
    pub fn card_beginning_at(&self, address: Address) -> Option<usize> {
        let own = self.system.program_address(address)?;
        let extent = self.program?.extent_at(own)?;
        (extent.addresses.start == own).then_some(extent.card)
    }

    /// What a name means here: its innermost declaration or, failing that, one that is in core.
    pub fn symbol(&self, name: &str) -> Option<&'a Symbol> {
        let namesakes = self.program?.symbols_named(&name.to_uppercase());
        let card = self.current_card();
        let in_scope = namesakes.iter().filter(|symbol| symbol.is_known_on(card));
        let innermost = in_scope.min_by_key(|symbol| symbol.scope.len());
        let in_core = || namesakes.iter().find(|it| self.locate(it).is_some());
        innermost.or_else(in_core).or(namesakes.first())
    }

    pub fn locate(&self, symbol: &Symbol) -> Option<Address> {
        self.system.locate(self.job?, symbol)
    }

    /// Where in core an address of the program's map is.
    pub fn locate_own(&self, address: Address) -> Option<Address> {
        self.system.core_address(self.job?, address)
    }

    pub fn label_at(&self, address: Address) -> Option<&'a str> {
        let home = Home::Address(self.system.program_address(address)?);
        let is_here = |symbol: &&Symbol| symbol.home == home && symbol.access == Access::Direct;
        let symbol = self.program?.symbols().find(is_here)?;
        Some(&symbol.name)
    }
}
