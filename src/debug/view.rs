//! One moment of a run as data, for a page to draw.

use serde::Serialize;
use simrun_supervisor::inspect::{Address, Panel, SourceCard};

use super::Debugger;
use super::points::{Breakpoint, Trap};
use super::scene::Scene;
use super::value::show_register;

/// In instructions.
pub const WINDOW: usize = 16;
pub const LINES_BEFORE: usize = 5;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct View {
    pub instructions: u64,
    pub seconds: f64,
    /// The greatest count that this history has reached.
    pub furthest: u64,
    /// The built-in operator is off.
    pub manual: bool,
    pub job: Option<String>,
    /// The supervisor call that the next instruction makes.
    pub call: Option<String>,
    /// With `code`, empty while no program has the processor.
    pub registers: Vec<Pair>,
    pub code: Vec<CodeLine>,
    pub card: Option<CardView>,
    pub breakpoints: Vec<BreakpointView>,
    pub watches: Vec<WatchView>,
    pub panels: Vec<PanelView>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Pair {
    pub name: String,
    pub value: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CodeLine {
    pub address: String,
    pub word: String,
    pub text: String,
    pub label: Option<String>,
    pub current: bool,
    pub breakpoint: bool,
    /// Only where it is not the card of the line above.
    pub card: Option<CardView>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CardView {
    pub file: Option<String>,
    pub card: Option<usize>,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct BreakpointView {
    pub number: usize,
    pub text: String,
    pub file: Option<String>,
    pub card: Option<usize>,
    pub address: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct WatchView {
    pub number: usize,
    pub text: String,
    pub value: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PanelView {
    pub name: &'static str,
    pub title: String,
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<String>>,
}

impl From<&SourceCard> for CardView {
    fn from(SourceCard { origin, text }: &SourceCard) -> Self {
        Self {
            file: origin.as_ref().map(|origin| origin.file.to_string()),
            card: origin.as_ref().map(|origin| origin.card),
            text: text.clone(),
        }
    }
}

impl From<Panel> for PanelView {
    fn from(panel: Panel) -> Self {
        Self {
            name: panel.name,
            title: panel.title,
            columns: panel.columns,
            rows: panel.rows,
        }
    }
}

impl Debugger {
    pub fn view(&self) -> View {
        let scene = self.scene();
        let mut view = View {
            instructions: self.now.instructions(),
            seconds: self.now.time().as_secs_f64(),
            furthest: self.history.furthest,
            manual: self.session().is_manual,
            job: scene.job_name().map(str::to_owned),
            call: scene.system.call(),
            registers: Vec::new(),
            code: Vec::new(),
            card: scene
                .current_card()
                .and_then(|it| scene.card(it))
                .map(CardView::from),
            breakpoints: self.breakpoint_views(),
            watches: self.watch_views(),
            panels: scene
                .system
                .panels()
                .into_iter()
                .map(PanelView::from)
                .collect(),
        };
        if self.has_program() {
            view.registers = scene.register_pairs();
            view.code = self.code_lines(scene.window_start(LINES_BEFORE), WINDOW);
        }
        view
    }

    /// Whether the registers are a program's. On a bare machine they always are.
    pub(super) fn has_program(&self) -> bool {
        let system = self.system();
        system.job().is_some() || !system.is_supervised()
    }

    pub(super) fn code_lines(&self, mut address: Address, count: usize) -> Vec<CodeLine> {
        let scene = self.scene();
        let (mut lines, mut card_above) = (Vec::new(), None);
        while let Some(instruction) = scene
            .core()
            .disassemble(address)
            .filter(|_| lines.len() < count)
        {
            let card = scene.extent_at(address).map(|extent| extent.card);
            let new_card = card.filter(|_| card != card_above);
            lines.push(CodeLine {
                address: scene.notation().show_address(address),
                word: instruction.code,
                text: instruction.text,
                label: scene.label_at(address).map(str::to_owned),
                current: address == scene.core().counter(),
                breakpoint: self
                    .points
                    .breakpoints()
                    .any(|it| it.is_at(&scene, address)),
                card: new_card
                    .and_then(|card| scene.card(card))
                    .map(CardView::from),
            });
            (address, card_above) = (address + instruction.length, card);
        }
        lines
    }

    fn breakpoint_views(&self) -> Vec<BreakpointView> {
        let notation = self.scene().notation();
        let views = self.points.all.iter().filter_map(|(&number, point)| {
            let (card, address) = match &point.trap {
                Trap::Watch(_) => return None,
                Trap::Break(Breakpoint::Card(name)) => (Some(name), None),
                Trap::Break(Breakpoint::Address(address)) => (None, Some(*address)),
                Trap::Break(_) => (None, None),
            };
            Some(BreakpointView {
                number,
                text: point.text.clone(),
                file: card.and_then(|name| name.file.clone()),
                card: card.map(|name| name.number),
                address: address.map(|address| notation.show_address(address)),
            })
        });
        views.collect()
    }

    fn watch_views(&self) -> Vec<WatchView> {
        let scene = self.scene();
        let views = self.points.all.iter().filter_map(|(&number, point)| {
            let Trap::Watch(watch) = &point.trap else {
                return None;
            };
            let value = watch.location.watched_value(&scene);
            Some(WatchView {
                number,
                text: point.text.clone(),
                value: value.map(|bits| watch.shape.show(bits)),
            })
        });
        views.collect()
    }
}

impl Scene<'_> {
    pub fn register_pairs(&self) -> Vec<Pair> {
        let registers = self.core().registers().into_iter();
        let pairs = registers.map(|register| Pair {
            value: show_register(&register, self.notation()),
            name: register.name,
        });
        pairs.collect()
    }

    /// The address that lies up to `lines` instructions before the next. Where instructions differ
    /// in length, it is one from which they lead there.
    pub fn window_start(&self, lines: usize) -> Address {
        let counter = self.core().counter();
        let leads_here = |&start: &Address| {
            let mut addresses = self.instructions_from(start).take(lines + 1);
            addresses.any(|address| address == counter)
        };
        let shortest = self.notation().instruction_unit();
        let starts = (1..=2 * lines as u32)
            .rev()
            .filter_map(|back| counter.checked_sub(back * shortest));
        let is_own =
            |&start: &Address| self.extent_at(start).is_some() || self.extent_at(counter).is_none();
        starts.filter(is_own).find(leads_here).unwrap_or(counter)
    }
}
