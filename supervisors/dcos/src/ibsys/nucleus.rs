//! What DC-IBSYS keeps in low core (Programmer's Guide, figures 16 to 20).

use simrun_ibm7090::channel::Traps;
use simrun_ibm7090::{ADDRESS_MASK, Core, Word, character, instruction};

use super::native::HEY;
use super::transfer;
use crate::coupling::Coupled;
use crate::iobase::{UNITS, Unit};

/// Where STR and the floating-point trap leave the location counter.
pub const TRAP_LOCATION: u16 = 0;
const STR_EXIT: u16 = 2;
const DIRECT_TRAP_ENTRY: u16 = 4;
pub const FLOATING_TRAP_ENTRY: u16 = 0o10;
/// Zero in direct mode.
pub const MODE: u16 = 0o62;

const SYSTRA: u16 = 0o100;
const SYSDAT: u16 = 0o101;
const SYSCUR: u16 = 0o102;
pub const SYSRET: u16 = 0o103;
const SYSUNI: u16 = 0o107;
const SYSUAV: u16 = 0o111;
const SYSUCW: u16 = 0o112;
const SYSRPT: u16 = 0o113;
const SYSCEM: u16 = 0o114;
pub const SYSDMP: u16 = 0o115;
const SYSIOX: u16 = 0o116;
const SYSIDR: u16 = 0o117;
const SYSCOR: u16 = 0o120;
const SYSLDR: u16 = 0o121;
const CHEXI: u16 = 0o134;
pub const MODSW: u16 = 0o135;

const FUNCTION_TABLE: u16 = 0o140;
/// SYSUT5 to SYSUT9 follow the entries that SYSUNI counts.
const COUNTED_FUNCTIONS: u16 = 19;
const AVAILABILITY_CHAIN: u16 = 0o170;
/// The address of the control block last served.
pub const CHANNEL_ACTIVITY: u16 = 0o205;
const DUMP_ENTRY: u16 = 0o206;
const CONTROL_BLOCKS: u16 = 0o260;
const CONTROL_BLOCK_WORDS: u16 = 4;
const RESERVED: Word = Word::position(1);
const END_OF_TAPE: Word = Word::position(2);

const COMMUNICATION_TABLE: u16 = 0o702;
const COMMUNICATION_WORDS: u16 = 39;
pub const ENBSW: u16 = 0o710;
const STOP: u16 = 0o713;
const CKWAT: u16 = 0o717;
const CHXAC: u16 = 0o724;
const RCHX: u16 = 0o727;
const TRAPX: u16 = 0o734;
const TRAPS: u16 = 0o735;
pub const COMM: u16 = 0o736;
pub const LTPOS: u16 = 0o737;
pub const IOXSI: u16 = 0o740;
pub const TRPSW: u16 = 0o742;
const IBCDZ: u16 = 0o747;
const CHXSP: u16 = 0o750;
const ALL_TRAPS: Word = Word::new(0o377);

/// Each table by channel begins with the DC channel's entry, and then has one for A to H.
pub const RCH_TABLE: u16 = 0o1000;
const TABLE_WORDS: usize = 9;
const TRAP_SUPERVISOR: u16 = 0o1055;
const OTHER_TABLES: u16 = 0o1060;
const PRIORITY_TABLE: u16 = 0o1150;
/// A select routine is entered as if by a TSX from here.
pub const SELECT_CALL: u16 = 0o1170;
/// The two words of each native routine.
const ROUTINES: u16 = 0o1200;
const USER_CORE: u16 = 0o2652;

/// The cells that lead to a native routine.
const ENTRIES: [(u16, &str); 23] = [
    (STR_EXIT, ".STR"),
    (SYSRET, "SYSRET"),
    (SYSLDR, "SYSLDR"),
    (0o702, ".ACTV"),
    (0o703, ".ACTVX"),
    (0o704, ".NDSEL"),
    (0o705, ".NDSLX"),
    (0o706, ".MWR"),
    (0o707, ".PUNCH"),
    (0o711, ".PAWS"),
    (0o712, ".PAUSE"),
    (STOP, ".STOP"),
    (0o714, ".SYMUN"),
    (0o715, ".DECVD"),
    (0o716, ".DECVA"),
    (0o720, ".BCD5R"),
    (0o721, ".BCD5X"),
    (0o722, ".CVPRT"),
    (0o723, ".STOP"),
    (0o743, ".STOP"),
    (SELECT_CALL + 1, ".EXIT1"),
    (SELECT_CALL + 2, ".EXIT1"),
    (SELECT_CALL + 3, ".EXIT3"),
];

/// The pointers to tables by channel, each with the instruction that its table holds, if any.
const TABLES: [(u16, Option<&str>); 6] = [
    (0o725, None),
    (0o726, None),
    (0o730, Some("TCO")),
    (0o731, Some("TRC")),
    (0o732, Some("ETT")),
    (0o733, Some("TEF")),
];

fn assemble(mnemonic: &str, address: u16) -> Word {
    let word = instruction::lookup(mnemonic).map_or(Word::ZERO, |definition| definition.word);
    word | Word::ZERO.with_address(address)
}

fn pointer(address: u16, length: u16) -> Word {
    Word::from_fields(0, address, 0, length)
}

pub fn to_dump_program() -> Word {
    assemble("TTR", DUMP_ENTRY)
}

fn place_routine(core: &mut Core, address: u16, name: &str) {
    core.load(address, &[HEY, character::word(name)]);
}

fn load_trap_cells(core: &mut Core) {
    place_routine(core, TRAP_SUPERVISOR, ".TRAP");
    place_routine(core, DUMP_ENTRY, "SYSDMP");
    let to_supervisor = assemble("TTR", TRAP_SUPERVISOR);
    core[DIRECT_TRAP_ENTRY] = to_supervisor | pointer(0, 15);
    core[FLOATING_TRAP_ENTRY] = to_dump_program();
    for channel in 0..4 {
        core[Traps::cell(channel) + 1] = to_supervisor;
    }
    for entry in (5..8).map(|channel| Traps::cell(channel) + 1) {
        core[entry] = assemble("HTR", entry);
    }
}

fn load_communication_region(core: &mut Core) {
    core[SYSCUR] = character::word("IBJOB");
    core[SYSUNI] = pointer(FUNCTION_TABLE, COUNTED_FUNCTIONS);
    core[SYSUAV] = pointer(AVAILABILITY_CHAIN, 1);
    core[SYSUCW] = pointer(CONTROL_BLOCKS, UNITS as u16 * CONTROL_BLOCK_WORDS);
    core[SYSDMP] = to_dump_program();
    core[SYSIOX] = pointer(COMMUNICATION_TABLE, COMMUNICATION_WORDS);
    core[SYSCOR] = pointer(ADDRESS_MASK, USER_CORE);
    core[CHEXI] = pointer(MODE, 0);
    core[MODSW] = Word::new(1);
    // An installation's own routines would go here.
    for (cell, offset) in [(SYSRPT, 1), (SYSCEM, 1), (SYSIDR, 2), (CKWAT, 1)] {
        core[cell] = transfer(offset).with_tag(4);
    }
    for (place, (cell, name)) in (ROUTINES..).step_by(2).zip(ENTRIES) {
        place_routine(core, place, name);
        core[cell] = assemble("TTR", place);
    }
}

fn load_ioex_tables(core: &mut Core) {
    let others = TABLES
        .into_iter()
        .zip((OTHER_TABLES..).step_by(TABLE_WORDS));
    for ((cell, stem), table) in others.chain([((RCHX, Some("RCH")), RCH_TABLE)]) {
        core[cell] = Word::from_fields(0, table + 1, 1, 0);
        let Some(stem) = stem else { continue };
        core[table] = assemble("NOP", 0);
        for (entry, channel) in (table + 1..).zip('A'..='H') {
            core[entry] = assemble(&format!("{stem}{channel}"), 0);
        }
    }
    core[CHXSP] = pointer(PRIORITY_TABLE, 0);
    core[CHXAC] = pointer(CHANNEL_ACTIVITY, 0);
    core[TRAPX] = pointer(TRAPS, 0);
    core[TRAPS] = ALL_TRAPS;
    core[IBCDZ] = assemble("TSX", STOP).with_tag(4);
}

pub fn control_block(unit: Unit) -> u16 {
    CONTROL_BLOCKS + unit as u16 * CONTROL_BLOCK_WORDS
}

pub fn unit_of_control_block(address: u16) -> Option<Unit> {
    (0..UNITS).find(|&unit| control_block(unit) == address)
}

impl Coupled<'_> {
    /// Brings a fresh nucleus and DC-IOEX into cleared core, with the units as they now stand.
    pub(super) fn load_nucleus(&mut self, functions: &[Option<Unit>], entry: u16) {
        let core = &mut self.processor.core;
        load_trap_cells(core);
        load_communication_region(core);
        load_ioex_tables(core);
        core[SYSTRA] = transfer(entry);
        core[SYSDAT] = character::word(&self.job.date.digits(""));
        for (cell, unit) in (FUNCTION_TABLE..).zip(functions) {
            core[cell] = pointer(unit.map_or(0, control_block), 0);
        }
        let mut link = AVAILABILITY_CHAIN;
        for unit in 0..UNITS {
            self.load_control_block(unit);
            if self.job.units.is_available(unit, functions) {
                let core = &mut self.processor.core;
                core[link] = core[link].with_address(control_block(unit));
                link = control_block(unit);
            }
        }
        self.enable_traps();
    }

    fn load_control_block(&mut self, unit: Unit) {
        let state = &self.job.units.0[unit];
        let address = pointer(0, self.job.base().address(unit).unwrap_or_default());
        let reserve = if state.is_reserved {
            RESERVED
        } else {
            Word::ZERO
        };
        let name = format!("{:0>6}", state.name.as_deref().unwrap_or_default());
        let words = [
            address | reserve,
            Word::ZERO,
            Word::ZERO,
            character::word(&name),
        ];
        self.processor.core.load(control_block(unit), &words);
        self.update_control_block(unit);
    }

    /// Brings the counts and the end-of-tape flag up to date.
    pub fn update_control_block(&mut self, unit: Unit) {
        let (files, records) = self.job.position(unit);
        let at_end = self.job.at_end_of_tape(self.site, unit);
        let (core, block) = (&mut self.processor.core, control_block(unit));
        core[block] = (core[block] & !END_OF_TAPE) | if at_end { END_OF_TAPE } else { Word::ZERO };
        core[block + 2] = pointer(records as u16, files as u16);
    }

    pub(super) fn enable_traps(&mut self) {
        self.state.channel.traps.enable(self.processor.core[TRAPS]);
    }
}
