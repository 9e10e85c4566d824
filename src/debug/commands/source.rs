//! The commands that show the program's cards and names.

use simrun_supervisor::inspect::{Extent, Home, Kind, ProgramMap, SourceCard, Symbol};

use super::Reply;
use crate::Error;
use crate::debug::Debugger;
use crate::debug::points::Breakpoint;
use crate::debug::scene::{CardName, Scene};
use crate::debug::text;
use crate::debug::view::CardView;
use crate::table::table;

const CARDS_AROUND: usize = 7;
/// A card may fill storage with data, and the last of a segment has no known end.
const MOST_INSTRUCTIONS: usize = 64;

fn find_card(program: &ProgramMap, text: &str) -> Result<usize, Error> {
    let name = CardName::parse(text)
        .ok_or_else(|| Error::new(format!("{text} is not a card; write N or FILE:N")))?;
    let index = program.cards().iter().position(|card| name.names(card));
    index.ok_or_else(|| Error::new(format!("{name} is not in this program")))
}

impl Scene<'_> {
    fn symbol_row(&self, symbol: &Symbol) -> [String; 3] {
        let notation = self.notation();
        let (place, value) = match (self.locate(symbol), symbol.home) {
            (Some(address), _) if symbol.kind == Kind::Code => {
                (notation.show_address(address), None)
            }
            (None, Home::Address(address)) => (self.system.show_program_address(address), None),
            (None, _) => ("not in core".to_owned(), None),
            (Some(address), _) => {
                let location = self.location_of(symbol);
                let value = location.watched_value(self);
                let value = value.map(|bits| self.shape(&location).show(bits));
                (notation.show_data_address(address), value)
            }
        };
        [symbol.name.clone(), place, value.unwrap_or_default()]
    }
}

impl Debugger {
    pub(super) fn list(&mut self, text: &str) -> Reply {
        let scene = self.scene();
        let (program, current) = (scene.source()?, scene.current_card());
        let centre = match text {
            "" => current.unwrap_or(0),
            _ => find_card(program, text)?,
        };
        let row = |(index, card): (usize, &SourceCard)| {
            let is_on_it =
                |it: &Breakpoint| matches!(it, Breakpoint::Card(name) if name.names(card));
            let breakpoint = if self.points.breakpoints().any(is_on_it) {
                '*'
            } else {
                ' '
            };
            let arrow = if current == Some(index) { "=>" } else { "  " };
            let number = card.origin.as_ref().map(|origin| origin.card.to_string());
            let line = format!(
                "{breakpoint}{arrow} {:>4}  {}",
                number.unwrap_or_default(),
                card.text
            );
            line.trim_end().to_owned()
        };
        let cards = program.cards().iter().enumerate();
        let near = cards.filter(|(index, _)| index.abs_diff(centre) <= CARDS_AROUND);
        Ok(Vec::from_iter(near.map(row)).join("\n"))
    }

    pub(super) fn show_card(&mut self, text: &str) -> Reply {
        let program = self.scene().source()?;
        let index = find_card(program, text)?;
        let extents = program.extents().filter(|extent| extent.card == index);
        let mut parts = Vec::from_iter(extents.map(|extent| self.extent_text(extent)));
        if parts.is_empty() {
            parts.push("    It made no code.".to_owned());
        }
        let card = CardView::from(&program.cards()[index]).line();
        Ok(format!("{card}\n{}", parts.join("\n")))
    }

    fn extent_text(&self, extent: &Extent) -> String {
        let (scene, own) = (self.scene(), extent.addresses.start);
        let Some(start) = scene.locate_own(own) else {
            let place = scene.system.show_program_address(own);
            return format!("    {place}, which is not in core");
        };
        let addresses = scene.instructions_from(start).take(MOST_INSTRUCTIONS);
        let count = addresses
            .take_while(|&it| scene.extent_at(it) == Some(extent))
            .count();
        let mut lines = self.code_lines(start, count);
        lines.iter_mut().for_each(|line| line.card = None);
        text::code(&lines)
    }

    pub(super) fn symbols(&mut self, text: &str) -> Reply {
        let (scene, text) = (self.scene(), text.to_uppercase());
        let symbols = scene
            .source()?
            .symbols()
            .filter(|it| it.name.contains(&text));
        let mut rows = Vec::from_iter(symbols.map(|symbol| scene.symbol_row(symbol)));
        rows.dedup();
        match rows.is_empty() {
            true => Err(Error::new(
                format!("the program has no name like {text}").trim_end(),
            )),
            false => Ok(table(rows)),
        }
    }
}
