//! Brings a program into core: from the library (PADD), from cards (LALG), or as an added function.

use std::sync::Arc;

use simrun_b500::Address;
use simrun_b500::autoload::Relocation;
use simrun_b500::character::{A_BIT, ZONE};

use super::admission::{Allotment, Rejection};
use super::boot::Version;
use super::calls::{Call, Source};
use super::mix::{Member, Tank};
use crate::characters::{BLANK, BLOCK, WORD, address, codes, position, target};
use crate::glossary::{abort, message};
use crate::image::{CALL_LENGTH, Image};
use crate::library::auto_load::{self, Piece};
use crate::library::disk::{Directory, SEGMENTS_PER_BLOCK, read_program};
use crate::library::program::{CallRecord, Code, Program};
use crate::low_core::{self, PROGRAMS, SCRATCH};
use crate::reels::{AUTO_LOAD, TAPE_UNITS};
use crate::site::Site;
use crate::sources::Loaded;
use crate::task::{Function, Stop};

/// In the label at `800`.
const START_ADDRESS: usize = 9;

impl Site {
    /// Stores code, with its flagged addresses moved up by `offset` blocks.
    pub fn place(&mut self, code: &Code, start: usize, offset: usize) {
        let mut characters = code.characters.clone();
        for (word, &flag) in characters.chunks_mut(WORD).zip(&code.flags) {
            Relocation::from_character(flag)
                .unwrap_or_default()
                .apply(word, offset * BLOCK);
        }
        self.store_from(start, &characters);
    }
}

pub fn call_program(function: &mut Function) -> Result<(), Stop> {
    let program = function.find_program(&function.call.ident())?;
    if program.call.halts_at_begin_run() {
        function.halt(&message!(BEGIN_RUN_HALT, program.ident()))?;
    }
    match program.call.is_relocatable() {
        true => function.load_relocatable(&program),
        false => function.load_serial(&program),
    }
}

impl Function<'_> {
    fn find_program(&mut self, ident: &str) -> Result<Program, Stop> {
        let found = if self.site.version == Version::Tape {
            let programs = self.read_system_tape()?.programs;
            let relocatable = programs
                .iter()
                .filter(|program| program.call.is_relocatable());
            self.site.mix.relocatable_on_tape = relocatable.map(Program::ident).collect();
            programs
                .into_iter()
                .find(|program| program.ident() == ident)
        } else {
            let directory = Directory::current(self.site);
            let entry = directory.find(ident).map(|index| &directory.entries[index]);
            entry
                .map(|entry| read_program(self.site, entry))
                .transpose()?
        };
        found.ok_or_else(|| {
            let problem = format!("there is no program {ident} in the library");
            Stop::refused(
                &abort!(NOT_IN_LIBRARY, ident),
                self.call.error(8, 5, problem),
            )
        })
    }

    fn reject(&self, ident: &str, (word, problem): Rejection) -> Stop {
        self.refuse(
            &format!("{ident} {word}"),
            format!("{ident} cannot run: {problem}"),
        )
    }

    fn load_serial(&mut self, program: &Program) -> Result<(), Stop> {
        let ident = program.ident();
        if !self.site.mix.members.is_empty() {
            let problem = "it is not relocatable, and other programs are in the mix".to_owned();
            return Err(self.reject(&ident, (abort!(INV_PT), problem)));
        }
        let (blocks, most) = (program.call.core_blocks(), self.site.core_blocks());
        if blocks > most {
            let problem = format!("it has {blocks} blocks, and core holds {most}");
            return Err(self.reject(&ident, (message!(NO_MEM), problem)));
        }
        self.suspend(true)?;
        self.site.core_mut()[PROGRAMS..].fill(BLANK);
        let code = program.main();
        self.site.place(&code, PROGRAMS, 0);
        let start = self.begin_run(&ident, PROGRAMS)?;
        self.start_serial(&ident, start);
        let sources = &self.site.sources;
        let deck = sources.find(&code.characters, Loaded::MAIN_PROGRAM, PROGRAMS);
        self.site.map_loaded(deck, PROGRAMS, 0);
        Ok(())
    }

    /// DCKF. Gives the address of the first instruction.
    fn begin_run(&mut self, ident: &str, origin: usize) -> Result<Address, Stop> {
        let dated = self.site.assign_dates(origin);
        dated.map_err(|problem| self.reject(ident, (abort!(INV_DATE), problem)))?;
        self.say(&message!(BEGIN_RUN, ident));
        Ok(target(&self.site.fetch(origin + START_ADDRESS, 3)))
    }

    fn load_relocatable(&mut self, program: &Program) -> Result<(), Stop> {
        let allotment = match self.site.allot(&program.call) {
            Ok(allotment) => allotment,
            Err(rejection) => return self.tank(&program.call, rejection),
        };
        if self.site.serial.is_some() {
            self.suspend(true)?;
        }
        let Allotment {
            offset,
            units,
            back_ups,
        } = allotment;
        let (ident, origin) = (program.ident(), PROGRAMS + offset * BLOCK);
        let code = program.main();
        self.site.place(&code, origin, offset);
        self.site
            .store(low_core::RELOCATION_COUNTER, &format!("{offset:02}"));
        let start = self.begin_run(&ident, origin)?;
        let mut member = Member::new(self.job, self.call, &program.call, start);
        (
            member.offset,
            member.reserved,
            member.unopened,
            member.back_ups,
        ) = (offset, units, units, back_ups);
        let sources = &self.site.sources;
        let deck = sources.find(&code.characters, Loaded::MAIN_PROGRAM, origin);
        member.map = Arc::new(deck.into_iter().collect());
        self.site.take_units(&units);
        self.site.join_mix(member);
        self.has_handed_over = true;
        Ok(())
    }

    /// REJC. The disk version keeps one refused call, if the end of another program could help it.
    fn tank(&mut self, record: &CallRecord, rejection: Rejection) -> Result<(), Stop> {
        let ident = record.ident();
        if self.site.version == Version::Tape || self.site.mix.members.is_empty() {
            return Err(self.reject(&ident, rejection));
        }
        let (word, problem) = rejection;
        if let Some(tank) = &self.site.mix.tank {
            let problem = format!(
                "{problem}, and the tank already holds {}",
                tank.record.ident()
            );
            return Err(self.reject(&ident, (word, problem)));
        }
        self.say(&format!("{ident} {word}"));
        self.say(&message!(TNK, ident));
        let call = Call {
            image: self.call.clone(),
            source: Source::Executive,
        };
        self.site.mix.tank = Some(Tank {
            job: self.job,
            call,
            record: record.clone(),
        });
        self.has_handed_over = true;
        Ok(())
    }

    /// The 12 zone in the fourth letter of its name puts an added function at `400`.
    pub fn call_added_function(&mut self) -> Result<(), Stop> {
        let name = self.call.name();
        let first = self.site.disk_system.address_of(&name).unwrap_or(0);
        let is_small = self.call.columns(7, 1)[0] & ZONE == A_BIT;
        let label = Code {
            characters: self.site.read_disk(first, 1)?,
            flags: Vec::new(),
        };
        let blocks = label.overlay_label().map_or(1, |(_, blocks)| blocks);
        let code = self
            .site
            .read_disk(first, blocks as u64 * SEGMENTS_PER_BLOCK)?;
        self.suspend(!is_small)?;
        let origin = if is_small { SCRATCH } else { PROGRAMS };
        self.site.store_from(origin, &code);
        self.site
            .store_from(low_core::CALL_AREA.start, self.call.columns(1, CALL_LENGTH));
        self.start_serial(&name, Address::new(origin));
        Ok(())
    }

    fn read_object_deck(&mut self) -> Result<Vec<Image>, Stop> {
        let call = self.call;
        if call.choice(11, "CB", "C (cards) or B (tape)")? == 'B' {
            let unit = call.number(12, 1, "the tape unit")? as usize;
            if !TAPE_UNITS.contains(&unit) {
                return Err(call.invalid(12, 1, "the tape units are 1 to 6"));
            }
            return self.read_images(unit, AUTO_LOAD);
        }
        if let Some(mut cards) = self.fetch_punched_decks()? {
            let first_deck = cards
                .chunk_by(auto_load::is_same_deck)
                .next()
                .map_or(0, <[Image]>::len);
            self.site.punched_decks = cards.split_off(first_deck);
            return Ok(cards);
        }
        let mut cards = Vec::new();
        while let Some(card) = self.site.read_card_if(Image::is_auto_load) {
            cards.push(card);
        }
        Ok(cards)
    }
}

pub fn load_and_go(function: &mut Function) -> Result<(), Stop> {
    let call = function.call;
    let cards = function.read_object_deck()?;
    if !function.site.mix.members.is_empty() {
        return Err(function.refuse(
            abort!(FC_MP),
            "LALG cannot be used while programs are in the mix",
        ));
    }
    let segments = auto_load::segments(&cards)?;
    let pieces = match segments.as_slice() {
        [main] => main,
        [] => {
            return Err(
                function.refuse(abort!(NOT_AUTO_LOAD), "no auto-load deck follows the call")
            );
        }
        _ => {
            return Err(function.refuse(
                abort!(INV_PT),
                "a program with overlays runs from the library",
            ));
        }
    };
    let pieces = loadable(function, pieces)?;
    let label = pieces.iter().find_map(|piece| begin_label(piece));
    let start = start_address(call, label)?;

    function.suspend(true)?;
    function.site.core_mut()[SCRATCH..].fill(BLANK);
    for piece in &pieces {
        function.site.store_from(piece.start, piece.characters);
    }
    if call.field(13, 1) == "S" {
        function.site.store(low_core::MESSAGE, "");
    }
    let site = &function.site;
    let deck = site.sources.find(site.core(), Loaded::From(0), 0);
    let ident = auto_load::ident(&cards[0]);
    if label.is_some() {
        function.begin_run(&ident, PROGRAMS)?;
    } else {
        function.say(&message!(BEGIN_RUN, ident));
    }
    function.start_serial(&ident, Address::new(start));
    function.site.map_loaded(deck, PROGRAMS, 0);
    let lowest = pieces.iter().map(|piece| piece.start).min();
    if let Some(serial) = function
        .site
        .serial
        .as_mut()
        .filter(|_| lowest < Some(PROGRAMS))
    {
        serial.floor = SCRATCH;
    }
    Ok(())
}

fn begin_label<'a>(piece: &Piece<'a>) -> Option<&'a [u8]> {
    let word = piece.characters.get(..WORD)?;
    (piece.start == PROGRAMS && word.starts_with(&codes("+BEG"))).then_some(word)
}

/// The call's address, or if that is blank the label's.
fn start_address(call: &Image, label: Option<&[u8]>) -> Result<usize, Stop> {
    let start = match label {
        Some(label) if call.field(8, 3).is_empty() => &label[START_ADDRESS..],
        _ => call.columns(8, 3),
    };
    position(start)
        .ok_or_else(|| call.invalid(8, 3, "columns 8-10 must be the address to start at"))
}

/// The pieces that hold anything, once it is known that they spare the Executive and fit.
fn loadable<'a>(
    function: &mut Function,
    pieces: &'a [Piece<'a>],
) -> Result<Vec<&'a Piece<'a>>, Stop> {
    let mut records = pieces.iter().filter(|piece| piece.is_call_record());
    if records.any(|record| CallRecord::new(record.characters).is_relocatable()) {
        let problem = "a program that starts with BEGN runs from the library: put ≥≥≥PADRC in \
                       front of this deck, and ≥≥≥LPAT and ≥≥≥PADD behind it";
        return Err(function.refuse(abort!(INV_PT), problem));
    }
    let is_code = |piece: &&Piece| !piece.is_blank() && !piece.is_call_record();
    let code: Vec<_> = pieces.iter().filter(is_code).collect();
    let size = function.site.core().len();
    let is_misplaced =
        |piece: &&&Piece| piece.start < SCRATCH || piece.start + piece.characters.len() > size;
    if let Some(piece) = code.iter().find(is_misplaced) {
        let problem = format!(
            "this card loads at {}, over the Executive or outside core",
            address(piece.start)
        );
        return Err(Stop::refused(
            abort!(ADRS_ERR),
            piece.card.error(61, 3, problem),
        ));
    }
    Ok(code)
}
