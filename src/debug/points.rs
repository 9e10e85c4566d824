//! Breakpoints and watches, which share one series of numbers.

use std::collections::BTreeMap;

use simrun_supervisor::JobId;
use simrun_supervisor::inspect::{Address, Bits, Home};

use super::Stop;
use super::location::Location;
use super::scene::{CardName, Scene};
use super::value::{Change, Shape};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    Address(Address),
    /// So many addresses past a name, in any program that has it.
    Symbol(String, i64),
    Card(CardName),
    /// Any, or the one of this name.
    Call(Option<String>),
}

impl Breakpoint {
    /// Whether it is on the instruction at an address.
    pub fn is_at(&self, scene: &Scene, address: Address) -> bool {
        match self {
            Self::Address(own) => *own == address,
            Self::Symbol(name, offset) => {
                let own = scene.system.program_address(address).map(i64::from);
                let home = own.and_then(|own| own.checked_sub(*offset)?.try_into().ok());
                let namesakes = scene.program.map_or(&[][..], |it| it.symbols_named(name));
                namesakes
                    .iter()
                    .any(|symbol| Some(symbol.home) == home.map(Home::Address))
            }
            Self::Card(name) => {
                let card = scene
                    .card_beginning_at(address)
                    .and_then(|it| scene.card(it));
                card.is_some_and(|card| name.names(card))
            }
            Self::Call(_) => false,
        }
    }

    fn is_hit(&self, scene: &Scene) -> bool {
        match self {
            Self::Call(wanted) => {
                let call = scene.system.call();
                call.is_some() && (wanted.is_none() || *wanted == call)
            }
            _ => self.is_at(scene, scene.core().counter()),
        }
    }
}

#[derive(Clone)]
pub struct Watch {
    pub location: Location,
    pub shape: Shape,
    /// When it was last in core.
    pub value: Option<Bits>,
}

#[derive(Clone)]
pub enum Trap {
    Break(Breakpoint),
    Watch(Watch),
}

#[derive(Clone)]
pub struct Point {
    /// What it is on, in words.
    pub text: String,
    pub trap: Trap,
}

#[derive(Clone, Default)]
pub struct Points {
    pub all: BTreeMap<usize, Point>,
    last_number: usize,
    /// The job and the instruction that were last looked at.
    previous: Option<(Option<JobId>, Address)>,
}

impl Points {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn add(&mut self, text: String, trap: Trap) -> usize {
        self.last_number += 1;
        self.all.insert(self.last_number, Point { text, trap });
        self.last_number
    }

    pub fn breakpoints(&self) -> impl Iterator<Item = &Breakpoint> {
        self.all.values().filter_map(|point| match &point.trap {
            Trap::Break(breakpoint) => Some(breakpoint),
            Trap::Watch(_) => None,
        })
    }

    pub fn forget_values(&mut self) {
        for point in self.all.values_mut() {
            if let Trap::Watch(watch) = &mut point.trap {
                watch.value = None;
            }
        }
    }

    /// Brings the watches up to date, and gives a reason to stop here. A change comes first, since
    /// it would not be seen again.
    pub fn look(&mut self, scene: &Scene) -> Option<Stop> {
        let previous = self.previous.replace((scene.job, scene.core().counter()));
        let after = previous.filter(|it| it.0 == scene.job).map(|it| it.1);
        let (mut changed, mut hit) = (None, None);
        for (&number, point) in &mut self.all {
            match &mut point.trap {
                Trap::Watch(watch) => {
                    let stop = watch
                        .look(scene, after)
                        .map(|change| Stop::Watch { number, change });
                    changed = changed.or(stop);
                }
                Trap::Break(breakpoint) if hit.is_none() && breakpoint.is_hit(scene) => {
                    hit = Some(Stop::Breakpoint(number));
                }
                Trap::Break(_) => {}
            }
        }
        changed.or(hit)
    }
}

impl Watch {
    fn look(&mut self, scene: &Scene, after: Option<Address>) -> Option<Change> {
        let new = self.location.watched_value(scene)?;
        let old = self.value.replace(new)?;
        (old != new).then_some(Change { old, new, after })
    }
}
