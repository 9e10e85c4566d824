//! The debugger, with no terminal in it: a run that can be stopped, looked into and taken back.
//!
//! | Module | Job |
//! |---|---|
//! | `history` | what the user did and when, and the snapshots from which any moment is replayed |
//! | `forward`, `backward` | moving to a goal, a slice at a time |
//! | `points` | breakpoints and watches |
//! | `scene`, `location`, `value` | cards, names, addresses and words as the user writes them |
//! | `commands/` | the command language |
//! | `view`, `text` | a moment as data, and as the terminal shows it |

mod backward;
mod commands;
mod forward;
mod history;
mod location;
mod points;
mod scene;
mod text;
mod value;
mod view;

use simrun_peripherals::Time;
use simrun_supervisor::{Descriptor, System};

use self::backward::Search;
use self::forward::Aim;
use self::history::{Act, Cursor, History};
use self::points::Points;
use self::scene::Scene;
use self::value::Change;
pub use self::view::View;
use crate::session::{Ending, Observer, Session};

/// How much [`Debugger::advance`] may do before it returns.
#[derive(Clone, Copy, Debug)]
pub struct Slice {
    pub instructions: u64,
    /// On the simulated clock. It does not hold back a move to the past.
    pub until: Time,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The slice is used up, and there is more to do.
    Slice,
    /// The command has done what was asked.
    Arrived,
    /// Going backward, there was no further to go.
    Beginning,
    /// By its number.
    Breakpoint(usize),
    Watch {
        number: usize,
        change: Change,
    },
    Ended(Ending),
}

enum Goal {
    Forward(Aim),
    Backward(Box<Search>),
}

pub struct Debugger {
    machine: &'static Descriptor,
    now: Cursor,
    history: History,
    points: Points,
    goal: Option<Goal>,
    /// The supervisor call that the last step made.
    call_made: Option<String>,
}

impl Debugger {
    pub fn new(machine: &'static Descriptor, session: Session) -> Self {
        let now = Cursor::new(session);
        Self {
            machine,
            history: History::new(&now),
            now,
            points: Points::default(),
            goal: None,
            call_made: None,
        }
    }

    pub fn machine(&self) -> &'static Descriptor {
        self.machine
    }

    /// The present moment. It is never wound down: clone it and conclude that.
    pub fn session(&self) -> &Session {
        &self.now.session
    }

    pub fn system(&self) -> &dyn System {
        self.session().system()
    }

    pub fn time(&self) -> Time {
        self.now.time()
    }

    /// Why the run can go no further as things stand.
    pub fn ending(&self) -> Option<&Ending> {
        self.now.ending()
    }

    /// Whether a command has left work for [`Self::advance`].
    pub fn is_busy(&self) -> bool {
        self.goal.is_some()
    }

    /// Whether that work is a move that could be made again, as a step is.
    pub fn is_travelling(&self) -> bool {
        self.is_busy() && !matches!(self.goal, Some(Goal::Forward(Aim::Count(_))))
    }

    /// Gives up that work.
    pub fn interrupt(&mut self) {
        self.goal = None;
    }

    /// Works at what the last command asked for, or else runs forward.
    pub fn advance(&mut self, slice: Slice, observer: &mut dyn Observer) -> Stop {
        let was_asked = self.is_busy();
        let mut goal = self.goal.take().unwrap_or(Goal::Forward(Aim::Onward));
        let stop = match &mut goal {
            Goal::Forward(aim) => self.go_forward(aim, slice, observer),
            Goal::Backward(search) => self.go_backward(search),
        };
        if was_asked && stop == Stop::Slice {
            self.goal = Some(goal);
        }
        stop
    }

    /// The operator types a line. A run that had finished or was waiting can then go on.
    pub fn type_in(&mut self, line: &str) {
        self.act(Act::Type(line.to_owned()));
    }

    /// Takes the routine work from the built-in operator, or gives it back.
    pub fn set_manual(&mut self, is_manual: bool) {
        if is_manual != self.session().is_manual {
            self.act(Act::Manual(is_manual));
        }
    }

    /// Whatever lay ahead of the present is forgotten, and a move to the past is given up.
    fn act(&mut self, act: Act) {
        self.goal.take_if(|goal| matches!(goal, Goal::Backward(_)));
        self.history.record(&mut self.now, act);
        self.points.look(&Scene::of(&self.now.session));
    }

    fn scene(&self) -> Scene<'_> {
        Scene::of(self.session())
    }
}
