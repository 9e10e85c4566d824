//! The stack, and the chain of control words that divides it into frames.

use simrun_machine::inspect::{Address, Panel};

use super::{address_of, describe};
use crate::control_word::{MarkStackWord, ReturnWord};
use crate::{Machine, Word};

/// A deep recursion is shown from the top down to this many words.
pub const MOST_WORDS: usize = 200;
pub const TITLE: &str = "The stack, from the top";

/// A procedure that has been entered and not left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The address of its return control word, from which its parameters and locals count.
    pub f: u16,
    /// The address of its mark.
    pub mark: u16,
    pub returns_to: Address,
}

/// Innermost first. A damaged chain ends where it stops going down.
pub fn frames(machine: &Machine) -> Vec<Frame> {
    let (processor, memory) = (machine.active_processor(), &machine.memory);
    let mut frames = Vec::new();
    let mut state = MarkStackWord {
        r: 0,
        marked: processor.is_marked(),
        in_subroutine: processor.is_in_subroutine(),
        f: processor.latest_control_word(),
    };
    while state.in_subroutine && memory[state.f].is_control_word() {
        let mut mark = state.f;
        if !state.marked {
            let ReturnWord { f, c, l, .. } = ReturnWord::unpack(memory[state.f]);
            mark = f;
            frames.push(Frame {
                f: state.f,
                mark,
                returns_to: address_of(c) + Address::from(l),
            });
        }
        let earlier = MarkStackWord::unpack(memory[mark]);
        if earlier.f >= state.f {
            break;
        }
        state = earlier;
    }
    frames
}

/// From the top down to the word above `bottom`, with the names that some words have.
pub fn panel(machine: &Machine, bottom: u16, name_at: impl Fn(u16) -> Option<String>) -> Panel {
    let processor = machine.active_processor();
    let frames = frames(machine);
    let held = ["A", "B"].into_iter().zip(processor.held_words());
    let held = held.map(|(name, word)| [name.into(), word.to_string(), "".into(), describe(word)]);
    let addresses = (bottom + 1..=processor.stack_top()).rev().take(MOST_WORDS);
    let stored = addresses.map(|address| {
        let word = machine.memory[address];
        [
            format!("{address:05o}"),
            word.to_string(),
            name_at(address).unwrap_or_default(),
            describe_stacked(word, address, &frames),
        ]
    });
    Panel::new("stack", TITLE)
        .with_rows(&["address", "word", "name", "meaning"], held.chain(stored))
}

fn describe_stacked(word: Word, address: u16, frames: &[Frame]) -> String {
    let ReturnWord { f, c, l, .. } = ReturnWord::unpack(word);
    if frames.iter().any(|frame| frame.f == address) {
        format!("RCW: returns to {c:05o}:{l}, mark at {f:05o}")
    } else if word.is_control_word() && frames.iter().any(|frame| frame.mark == address) {
        format!("MSCW: the caller's F is {f:05o}")
    } else {
        describe(word)
    }
}
