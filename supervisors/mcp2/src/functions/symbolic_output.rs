//! SSTO, which assembles, punches or lists programs from the symbolic tape (section 4).

use simrun_supervisor::Status;

use super::assemblers;
use super::symbolic::{Member, members, name};
use crate::characters::{WORD, position};
use crate::glossary::{abort, message};
use crate::image::Image;
use crate::reels::SYMBOLIC;
use crate::task::{Function, Stop};

const MASTER_UNIT: usize = 4;

/// An answer that the operator may make hold for all later programs.
struct Standing<T> {
    question: &'static str,
    is_same: Option<bool>,
    answer: Option<T>,
}

impl<T: Clone> Standing<T> {
    fn new(question: &'static str) -> Self {
        Self {
            question,
            is_same: None,
            answer: None,
        }
    }

    fn get(
        &mut self,
        function: &mut Function,
        ask: impl FnOnce(&mut Function) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if let (Some(true), Some(answer)) = (self.is_same, &self.answer) {
            return Ok(answer.clone());
        }
        let answer = ask(function)?;
        if self.is_same.is_none() {
            self.is_same = Some(function.confirm(self.question, None)?);
        }
        self.answer = Some(answer.clone());
        Ok(answer)
    }
}

/// What marks the last card of an 80-80 copy.
#[derive(Clone)]
struct EndFlag {
    offset: usize,
    characters: Vec<u8>,
    text: String,
}

struct Dialogue {
    output: Standing<&'static str>,
    punches_object: Standing<bool>,
    kind: Standing<&'static str>,
    end_flag: Standing<EndFlag>,
}

pub fn output(function: &mut Function) -> Result<(), Stop> {
    let master = members(&function.read_images(MASTER_UNIT, SYMBOLIC)?)?;
    let mut dialogue = Dialogue {
        output: Standing::new(message!(OUTPUT_TYPE_SAME_ALL)),
        punches_object: Standing::new(message!(OUTPUT_SAME_ALL_ASOP)),
        kind: Standing::new(message!(PROGRAM_TYPE_SAME_ALL)),
        end_flag: Standing::new(message!(END_FLAG_SAME_ALL)),
    };
    loop {
        let wanted = "ALL, +≥OVR≥ and a name, or ≥≥≥ EOF";
        let reply = function.ask(message!(ENTER_10_CHARACTER_PROG), wanted)?;
        if reply.is_end_of_file() {
            return Ok(());
        }
        if reply.text() == "ALL" {
            return master
                .iter()
                .try_for_each(|member| dialogue.put_out(function, member));
        }
        let is_it = |member: &&Member| member[0].field(7, 4) == reply.field(7, 4);
        if let Some(member) = master.iter().find(is_it) {
            dialogue.put_out(function, member)?;
        } else {
            function.say(&abort!(REQUESTED_PROGRAM_NOT_FOUND, name(&reply)));
            function.diagnose(reply.error(1, 10, "no program on the tape has this header"));
            function.fail(Status::Aborted, abort!(PROGRAM_NOT_FOUND_TAPE));
        }
    }
}

impl Dialogue {
    fn put_out(&mut self, function: &mut Function, member: &Member) -> Result<(), Stop> {
        let output = self.output.get(function, |function| {
            let question = message!(ENTER_TYPE_OUTPUT_ASBL);
            function.choose(question, &["ASBL", "ASOP", "PCH", "LIST", "P&L"], None)
        })?;
        let cards = &member[1..];
        match output {
            "ASBL" => assemblers::assemble_basic(function, cards),
            "ASOP" => {
                let ask = |function: &mut Function| {
                    function.confirm(message!(CARD_OUTPUT_FOR_ASOP), None)
                };
                let punches = self.punches_object.get(function, ask)?;
                assemblers::assemble(function, cards, Some(punches))
            }
            _ => self.copy(function, cards, output),
        }
    }

    fn copy(
        &mut self,
        function: &mut Function,
        mut cards: &[Image],
        output: &str,
    ) -> Result<(), Stop> {
        let kind = self.kind.get(function, |function| {
            let question = message!(PROGRAM_TYPE_ADVAN_BASIC);
            function.choose(question, &["ADVAN", "BASIC", "AUTOL", "80-80"], None)
        })?;
        if kind == "80-80" {
            let flag = self.end_flag.get(function, ask_end_flag)?;
            let has_flag = |card: &Image| card.codes()[flag.offset..].starts_with(&flag.characters);
            let Some(last) = cards.iter().position(has_flag) else {
                let message = abort!(NO_END_RECORD, flag.text);
                return Err(function.refuse(&message, "no card of the program has the end flag"));
            };
            cards = &cards[..=last];
        }
        if output != "LIST" {
            function.punch_images(cards)?;
        }
        if output != "PCH" {
            function.new_page();
            cards
                .iter()
                .try_for_each(|card| function.print(&spread(card, kind)))?;
        }
        Ok(())
    }
}

/// A card with space between the fields of its form.
fn spread(card: &Image, kind: &str) -> String {
    let widths: &[usize] = match kind {
        "ADVAN" | "BASIC" => &[6, 6, 4, 4, 12, 12, 12, 24],
        "AUTOL" => &[12, 12, 12, 12, 12, 3, 3, 5, 9],
        _ => &[80],
    };
    let (mut line, mut column) = (String::new(), 1);
    for &width in widths {
        line += &format!("{:width$}  ", card.field(column, width));
        column += width;
    }
    line
}

fn ask_end_flag(function: &mut Function) -> Result<EndFlag, Stop> {
    let lengths: [&str; WORD] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "#", "@", "0"];
    let length = function.choose(message!(END_FLAG_LENGTH), &lengths, None)?;
    let length = lengths.iter().take_while(|other| **other != length).count() + 1;
    let offset = loop {
        let reply = function.ask(message!(END_FLAG_POSITION), "an address from 000 to 067")?;
        let offset = position(reply.columns(1, 3));
        if let Some(offset) = offset.filter(|&offset| offset < reply.codes().len()) {
            break offset;
        }
    };
    let reply = function.ask(message!(END_FLAG_CODE), "the flag's characters")?;
    Ok(EndFlag {
        offset,
        characters: reply.columns(1, length).to_vec(),
        text: reply.field(1, length),
    })
}
