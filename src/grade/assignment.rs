//! An assignment as cases that are ready to run. One that nothing could pass is refused here.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use simrun_peripherals::formats::cards;
use simrun_peripherals::{Feed, Reel};
use simrun_supervisor::{Descriptor, Language, Setup};
use toml::Spanned;

use super::bound::Bound;
use super::expectation::{Expectation, Extent, Listing};
use super::keys::{Accept, Cards, Ending, Keys, Lines, Visibility};
use crate::job_file::as_typed;
use crate::load::{read_tape_image, read_text_file};
use crate::options::Options;
use crate::{Error, machines, toml_file, wrap};

const DEFAULT_MAX_INSTRUCTIONS: u64 = 50_000_000;
const DEFAULT_MAX_PAGES: usize = 200;
const DEFAULT_TIMEOUT_SECONDS: u64 = 60;
const HEAVIEST: f64 = 1e9;

pub struct Assignment {
    pub(super) title: String,
    pub(super) cases: Vec<Case>,
}

pub struct Case {
    pub name: String,
    pub weight: f64,
    pub visibility: Visibility,
    pub machine: &'static Descriptor,
    pub language: Option<&'static Language>,
    pub accept: Accept,
    /// `None` leaves a whole deck its own.
    pub data: Option<Stack>,
    pub before: Stack,
    pub after: Stack,
    pub reels: Vec<Reel>,
    /// All of the run but its cards and reels. It names no file.
    pub options: Options,
    pub timeout: Duration,
    pub ending: Ending,
    pub reason: Option<Expectation>,
    /// Whose lines are marked, if not every job's.
    pub job: Option<String>,
    pub listing: Listing,
    pub console: Vec<Expectation>,
    pub bounds: Vec<Bound>,
}

/// Cards of the instructor's, as text and punched.
#[derive(Default)]
pub struct Stack {
    pub lines: Vec<String>,
    pub feeds: Vec<Feed>,
}

impl Assignment {
    /// Paths in the file are relative to `path`.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let keys: Keys = toml_file::parse(path, bytes)?;
        let source = toml_file::source(bytes);
        let file = File {
            path,
            source: &source,
        };
        if let Some(name) = &keys.name {
            return Err(file.refuse(name, "`name` belongs in a [[case]]; the file has `title`"));
        }
        let mut cases: Vec<Case> = Vec::new();
        for (own, number) in keys.case.iter().zip(1..) {
            let shared = &keys;
            let case = Reader { file, own, shared }.case(number)?;
            if cases.iter().any(|earlier| earlier.name == case.name) {
                return Err(file.refuse(own, format!("two cases are called {:?}", case.name)));
            }
            cases.push(case);
        }
        if cases.iter().all(|case| case.weight == 0.0) {
            let place = keys.case.first().map_or(0, |case| case.span().start);
            return Err(file.refuse_at(
                place,
                "an assignment needs a [[case]] with a weight above 0",
            ));
        }
        let title = keys
            .title
            .map_or(path.display().to_string(), Spanned::into_inner);
        Ok(Self { title, cases })
    }
}

#[derive(Clone, Copy)]
struct File<'a> {
    path: &'a Path,
    source: &'a str,
}

impl File<'_> {
    fn refuse<T>(self, value: &Spanned<T>, problem: impl Display) -> Error {
        self.refuse_at(value.span().start, problem)
    }

    fn refuse_at(self, offset: usize, problem: impl Display) -> Error {
        toml_file::error_at(self.path, self.source, offset, problem.to_string())
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }
}

/// Reads one case, with the file's own keys behind it.
struct Reader<'a> {
    file: File<'a>,
    own: &'a Spanned<Keys>,
    shared: &'a Keys,
}

impl<'a> Reader<'a> {
    fn get<T>(&self, key: impl Fn(&'a Keys) -> &'a Option<T>) -> Option<&'a T> {
        key(self.own.get_ref())
            .as_ref()
            .or(key(self.shared).as_ref())
    }

    fn case(&self, number: usize) -> Result<Case, Error> {
        let own = self.own.get_ref();
        if own.title.is_some() || !own.case.is_empty() {
            return Err(self
                .file
                .refuse(self.own, "a [[case]] has a `name`, and no `title` or cases"));
        }
        let (machine, model) = self.machine()?;
        let timeout = self.get(|keys| &keys.timeout).map(|seconds| seconds.get());
        let case = Case {
            name: (own.name.clone()).map_or(format!("case {number}"), Spanned::into_inner),
            weight: self.weight()?,
            visibility: self
                .get(|keys| &keys.visibility)
                .copied()
                .unwrap_or_default(),
            machine,
            language: self.language(machine)?,
            accept: self.get(|keys| &keys.accept).copied().unwrap_or_default(),
            data: self.stack(machine, self.get(|keys| &keys.data))?,
            before: (self.stack(machine, self.get(|keys| &keys.before))?).unwrap_or_default(),
            after: (self.stack(machine, self.get(|keys| &keys.after))?).unwrap_or_default(),
            reels: self.reels()?,
            options: self.options(model),
            timeout: Duration::from_secs(timeout.unwrap_or(DEFAULT_TIMEOUT_SECONDS)),
            ending: (self.get(|keys| &keys.ending)).map_or(Ending::Ok, |ending| *ending.get_ref()),
            reason: self.reason(machine)?,
            job: self.get(|keys| &keys.job).cloned(),
            listing: self.listing(machine)?,
            console: self.lines(machine, self.get(|keys| &keys.console), Extent::Part)?,
            bounds: self.bounds()?,
        };
        self.check_ending(&case)?;
        self.check_installation(&case)?;
        Ok(case)
    }

    /// With its name as written, since an alias may pick a model.
    fn machine(&self) -> Result<(&'static Descriptor, &'a str), Error> {
        let Some(name) = self.get(|keys| &keys.machine) else {
            let problem = format!(
                "this case has no `machine`; simrun has: {}",
                machines::names()
            );
            return Err(self.file.refuse(self.own, problem));
        };
        let machine =
            machines::find(name.get_ref()).map_err(|error| self.file.refuse(name, error))?;
        Ok((machine, name.get_ref()))
    }

    fn weight(&self) -> Result<f64, Error> {
        match self.get(|keys| &keys.weight) {
            Some(weight) if (0.0..=HEAVIEST).contains(weight.get_ref()) => Ok(*weight.get_ref()),
            Some(weight) => Err(self
                .file
                .refuse(weight, "a weight is a number of points, from 0 up")),
            None => Ok(1.0),
        }
    }

    fn language(&self, machine: &'static Descriptor) -> Result<Option<&'static Language>, Error> {
        let find = |name: &Spanned<String>| {
            let mut languages = machine.languages.iter();
            let found = languages.find(|known| known.name.eq_ignore_ascii_case(name.get_ref()));
            found.ok_or_else(|| {
                let names = Vec::from_iter(machine.languages.iter().map(|known| known.name));
                let problem = format!(
                    "the languages of {} are: {}",
                    machine.name,
                    names.join(", ")
                );
                self.file.refuse(name, problem)
            })
        };
        self.get(|keys| &keys.language).map(find).transpose()
    }

    fn stack(
        &self,
        machine: &Descriptor,
        cards: Option<&Spanned<Cards>>,
    ) -> Result<Option<Stack>, Error> {
        let Some(cards) = cards else {
            return Ok(None);
        };
        let refuse = |problem: String| self.file.refuse(cards, problem);
        let lines = match cards.get_ref() {
            Cards::Text(text) => wrap::cards_of(text.as_bytes()),
            Cards::List(lines) => lines.clone(),
            Cards::File(named) => {
                let bytes = read_text_file(&self.file.folder().join(&named.file));
                wrap::cards_of(&bytes.map_err(|error| refuse(error.to_string()))?)
            }
        };
        let text = String::from_iter(lines.iter().flat_map(|line| [line, "\n"]));
        let feeds = cards::read("the assignment's cards", text.as_bytes(), machine.card_code);
        let feeds = feeds.map_err(|error| {
            let (card, column) = (error.origin.card, error.column);
            refuse(format!(
                "card {card} of these, column {column}: {}",
                error.fault
            ))
        })?;
        Ok(Some(Stack { lines, feeds }))
    }

    /// Each run gets its own copy, with no ring.
    fn reels(&self) -> Result<Vec<Reel>, Error> {
        let tapes = self.get(|keys| &keys.tapes).into_iter().flatten();
        let reels = tapes.map(|(name, path)| {
            let image = read_tape_image(&self.file.folder().join(path.get_ref()));
            Ok(Reel {
                name: name.to_uppercase(),
                tape: image.map_err(|error| self.file.refuse(path, error))?.tape,
                ring: false,
            })
        });
        reels.collect()
    }

    fn options(&self, model: &str) -> Options {
        let rules = self.get(|keys| &keys.operator).into_iter().flatten();
        let typed = self
            .get(|keys| &keys.r#type)
            .into_iter()
            .flat_map(|texts| texts.clone().into_list());
        let installation = self.get(|keys| &keys.installation).cloned();
        let instructions = self.get(|keys| &keys.max_instructions);
        let pages = self.get(|keys| &keys.max_pages);
        Options {
            machine: Some(model.to_lowercase()),
            rules: rules.map(|rule| rule.0.clone()).collect(),
            typed: typed.map(as_typed).collect(),
            installation: installation.map(Spanned::into_inner).unwrap_or_default(),
            switches: self.get(|keys| &keys.switches).cloned().unwrap_or_default(),
            date: self.get(|keys| &keys.date).map(|date| date.0),
            max_instructions: Some(
                instructions.map_or(DEFAULT_MAX_INSTRUCTIONS, |most| most.get()),
            ),
            max_pages: Some(pages.map_or(DEFAULT_MAX_PAGES, |most| most.get())),
            ..Options::default()
        }
    }

    fn reason(&self, machine: &Descriptor) -> Result<Option<Expectation>, Error> {
        let read = |text: &Spanned<String>| {
            Expectation::of_text(text.get_ref(), Extent::Part, machine.card_code)
                .map_err(|problem| self.file.refuse(text, problem))
        };
        self.get(|keys| &keys.reason).map(read).transpose()
    }

    fn lines(
        &self,
        machine: &Descriptor,
        lines: Option<&Spanned<Lines>>,
        extent: Extent,
    ) -> Result<Vec<Expectation>, Error> {
        let Some(lines) = lines else {
            return Ok(Vec::new());
        };
        let read = |keys| {
            Expectation::new(keys, extent, machine.card_code)
                .map_err(|problem| self.file.refuse(lines, problem))
        };
        lines.get_ref().0.iter().map(read).collect()
    }

    fn listing(&self, machine: &Descriptor) -> Result<Listing, Error> {
        let forbid = self.get(|keys| &keys.forbid);
        let tolerance = self
            .get(|keys| &keys.tolerance)
            .copied()
            .unwrap_or_default();
        let mut expected = self.lines(machine, self.get(|keys| &keys.expect), Extent::Whole)?;
        expected
            .iter_mut()
            .for_each(|line| line.default_to(tolerance));
        let listing = Listing {
            expected,
            forbidden: self.lines(machine, forbid, Extent::Part)?,
            is_ordered: self.get(|keys| &keys.ordered).copied().unwrap_or(true),
            is_whole: self.get(|keys| &keys.only).copied().unwrap_or(false),
        };
        match (forbid, listing.contradiction()) {
            (Some(forbid), Some(problem)) => Err(self.file.refuse(forbid, problem)),
            _ => Ok(listing),
        }
    }

    fn bounds(&self) -> Result<Vec<Bound>, Error> {
        let checked = |bound: &Spanned<Bound>| match bound.get_ref().flaw() {
            Some(problem) => Err(self.file.refuse(bound, problem)),
            None => Ok(bound.get_ref().clone()),
        };
        self.get(|keys| &keys.bounds)
            .into_iter()
            .flatten()
            .map(checked)
            .collect()
    }

    fn check_ending(&self, case: &Case) -> Result<(), Error> {
        let expects_lines = !case.listing.expected.is_empty();
        let stands_alone = case.before.feeds.is_empty() && case.after.feeds.is_empty();
        let checks_more =
            !case.console.is_empty() || !case.bounds.is_empty() || case.reason.is_some();
        let problem = match case.ending {
            Ending::Ok if case.reason.is_some() => {
                "a job that ends normally has no `reason`; give its `ending` too"
            }
            Ending::SyntaxError | Ending::Rejected if expects_lines && stands_alone => {
                "a program that never runs cannot print the lines of `expect`"
            }
            Ending::Any if case.listing.is_empty() && !checks_more => {
                "this case checks nothing, so every submission would pass"
            }
            _ => return Ok(()),
        };
        Err(match self.get(|keys| &keys.ending) {
            Some(ending) => self.file.refuse(ending, problem),
            None => self.file.refuse(self.own, problem),
        })
    }

    /// A system refuses what it cannot honour when it is switched on.
    fn check_installation(&self, case: &Case) -> Result<(), Error> {
        let started = (case.machine.start)(case.setup(Vec::new()));
        started.map(drop).map_err(|error| {
            let is_its_fault = error.0.contains("installation");
            match self.get(|keys| &keys.installation).filter(|_| is_its_fault) {
                Some(installation) => self.file.refuse(installation, error),
                None => self.file.refuse(self.own, error),
            }
        })
    }
}

impl Case {
    /// A fresh system's media and settings, with a submission's cards among the instructor's.
    pub fn setup(&self, submitted: Vec<Feed>) -> Setup {
        let cards = [
            self.before.feeds.clone(),
            submitted,
            self.after.feeds.clone(),
        ]
        .concat();
        Setup {
            machine: self.options.machine.clone().unwrap_or_default(),
            reels: self.reels.clone(),
            switches: self.options.switches.clone(),
            installation: self.options.installation.clone(),
            ..Setup::new(cards, self.options.date.unwrap_or(self.machine.date))
        }
    }
}
