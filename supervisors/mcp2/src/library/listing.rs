//! The program listing that PADR, LLTP and LDPL print (figures 4-1 and 4-3).

use super::program::{Code, Program};
use crate::characters::{BLANK, BLOCK, WORD, address, text};
use crate::low_core::PROGRAMS;
use crate::task::{Function, Stop};

const WORDS_PER_LINE: usize = 5;
const WORDS_PER_BLOCK: usize = BLOCK / WORD;

fn words(characters: &[u8]) -> String {
    let words: Vec<_> = characters.chunks(WORD).map(text).collect();
    format!("{:<72}", words.join("   "))
}

impl Function<'_> {
    pub fn list_program(&mut self, program: &Program) -> Result<(), Stop> {
        let (ident, date) = (program.ident(), self.site.dashed_date());
        self.heading(&format!("PROGRAM IDENTIFICATION: {ident}, AS OF {date}"))?;
        let columns = (0..WORDS_PER_LINE).map(|index| format!("WORD NO. + {index}"));
        let columns = columns.collect::<Vec<_>>().join("   ");
        self.print(&format!("BLK NO.  WORD NO.  {columns}   ADRS   R/A FLAGS"))?;
        self.print(&format!("CALL     00        {}", words(&program.call.0)))?;
        (0..program.blocks.len()).try_for_each(|index| self.list_block(program, index))
    }

    fn list_block(&mut self, program: &Program, index: usize) -> Result<(), Stop> {
        let Code { characters, flags } = program.code(index..index + 1);
        let first_word = WORDS_PER_BLOCK - flags.len();
        // An overlay has no address until it is called.
        let place = |word: usize| match index < program.call.blocks_to_load() {
            true => address(PROGRAMS + index * characters.len() + word * WORD),
            false => "OVR".to_owned(),
        };
        let last_used = characters.iter().rposition(|&code| code != BLANK);
        let used = last_used.map_or(0, |last| last / WORD + 1);
        let margin = |word: usize| format!("{:04}     {:02}      ", index + 1, first_word + word);
        for word in (0..used).step_by(WORDS_PER_LINE) {
            let end = used.min(word + WORDS_PER_LINE);
            let contents = words(&characters[word * WORD..end * WORD]);
            let flags = text(&flags[word..end]);
            self.print(&format!(
                "{}  {contents}   {}    {flags}",
                margin(word),
                place(word)
            ))?;
        }
        if used == flags.len() {
            return Ok(());
        }
        self.print(&format!(
            "{}  {:2} INST/WORDS STARTING AT {} FILLED WITH BLANKS TO COMPLETE THE BLOCK",
            margin(used),
            flags.len() - used,
            place(used)
        ))
    }
}
