//! The card behind each instruction and constant, and the labels, segment by segment.

use simrun_b500::WORD;
use simrun_language::source_map::{Kind, SourceMap, Symbol};

use crate::assembler::{Assembly, Content, Line};

/// The main program or an overlay.
#[derive(Clone, Debug, Default)]
pub struct Segment {
    /// By position, and not relocated. They show whether what is loaded later is this.
    pub words: Vec<(usize, [u8; WORD])>,
    pub map: SourceMap,
}

fn characters_made(line: &Line) -> usize {
    match &line.content {
        Content::Instruction(_) => WORD,
        Content::Characters(characters) => characters.len(),
        _ => 0,
    }
}

/// What a line makes, or else what it reserves.
fn field_length(lines: &[Line]) -> Option<u32> {
    let (line, rest) = lines.split_first()?;
    let reserved = || rest.first()?.location.checked_sub(line.location);
    let length = Some(characters_made(line)).filter(|&length| length > 0);
    length.or_else(reserved).map(|length| length as u32)
}

pub fn segments(assembly: &Assembly) -> Vec<Segment> {
    let count = assembly.lines.last().map_or(0, |line| line.segment + 1);
    let segment = |number| Segment {
        words: assembly.object.loaded_words(number),
        map: SourceMap::default(),
    };
    let mut segments = Vec::from_iter((0..count).map(segment));
    for line in &assembly.lines {
        let (card, start) = (line.entry.columns.place().card, line.location as u32);
        let end = start + characters_made(line) as u32;
        segments[line.segment].map.fill(card, start..end);
    }
    for (name, label) in assembly.symbols.iter().filter(|(_, it)| it.is_relative) {
        let line = &assembly.lines[label.line];
        let is_code = matches!(line.content, Content::Instruction(_));
        segments[line.segment].map.symbols.push(Symbol {
            length: field_length(&assembly.lines[label.line..]),
            kind: if is_code { Kind::Code } else { Kind::Untyped },
            ..Symbol::at(name, label.position as u32)
        });
    }
    segments
}
