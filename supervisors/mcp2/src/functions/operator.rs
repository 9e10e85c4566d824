//! The operator's questions and orders: CHDF, DISC, SDCM, MXTB, IOTB and AXCE (section 2).

use simrun_supervisor::Status;

use crate::characters::{BLOCK, WORD, address};
use crate::executive::dates::DATES;
use crate::executive::mix::State;
use crate::glossary::{abort, message};
use crate::low_core::{self, PROGRAMS};
use crate::task::{Function, Stop};

/// What each column of IOTB may hold, besides a blank.
const UNIT_CODES: [&str; 12] = ["1A", "2B", "0+", "", "1", "2", "1", "2", "3", "4", "5", "6"];

pub fn change_dates(function: &mut Function) -> Result<(), Stop> {
    let call = function.call;
    let mut changes = Vec::new();
    for column in [8, 15] {
        if call.field(column, 7).is_empty() {
            continue;
        }
        let field = match call.choice(column, "TR", "T (today's date) or R (the report date)")? {
            'T' => low_core::TODAY,
            _ => low_core::REPORT_DATE,
        };
        if function
            .site
            .parse_date(call.columns(column + 1, 6))
            .is_none()
        {
            return Err(call.invalid(column + 1, 6, "this is not a date, as MMDDYY"));
        }
        changes.push((field, call.field(column + 1, 6)));
    }
    for (field, date) in changes {
        function.site.store(field, &date);
    }
    for (name, field) in DATES {
        let date = function.site.formatted_date(field, "1").unwrap_or_default();
        function.say(&format!("{name} {date}"));
    }
    Ok(())
}

pub fn discontinue(function: &mut Function) -> Result<(), Stop> {
    let (ident, site) = (function.call.ident(), &mut *function.site);
    if ident == "*ALL*" {
        site.end_serial(Status::Aborted);
        site.discontinue_mix();
    } else if let Some(index) = site.mix.find(&ident) {
        site.leave_mix(index, Status::Aborted);
    } else if site
        .mix
        .tank
        .as_ref()
        .is_some_and(|tank| tank.record.ident() == ident)
    {
        site.discontinue_tank();
    } else if site
        .serial
        .as_ref()
        .is_some_and(|serial| serial.ident == ident)
    {
        site.end_serial(Status::Aborted);
    } else {
        let problem = format!("no program {ident} is running");
        return Err(Stop::refused(
            &abort!(NOT_IN_MIX, ident),
            function.call.error(8, 5, problem),
        ));
    }
    Ok(())
}

pub fn set_data_communications(function: &mut Function) -> Result<(), Stop> {
    let system = &mut function.site.disk_system;
    system.polls_terminals = !system.polls_terminals;
    let system = system.clone();
    system.write(function.site)?;
    function.say(if system.polls_terminals {
        message!(DATA_COMM_ON)
    } else {
        message!(DATA_COMM_OFF)
    });
    Ok(())
}

fn extent(offset: usize, blocks: usize) -> String {
    let start = PROGRAMS + offset * BLOCK;
    format!(
        "{blocks:02} BLKS {} TO {}",
        address(start),
        address(start + blocks * BLOCK)
    )
}

pub fn list_mix(function: &mut Function) -> Result<(), Stop> {
    let mut lines = Vec::new();
    for (member, number) in function.site.mix.members.iter().zip(1..) {
        lines.push(message!(
            PG,
            number,
            member.ident,
            extent(member.offset, member.blocks)
        ));
    }
    if lines.is_empty() {
        function.say(message!(NOT_MP));
        return Ok(());
    }
    for (offset, blocks) in function.site.free_core() {
        lines.push(message!(AVAIL_CORE, extent(offset, blocks)));
    }
    lines.iter().for_each(|line| function.say(line));
    Ok(())
}

pub fn change_unit_table(function: &mut Function) -> Result<(), Stop> {
    let call = function.call;
    let show = |function: &mut Function| {
        function.say(&message!(IOT, function.site.text_at(low_core::UNIT_TABLE)));
    };
    for (column, codes) in (8..).zip(UNIT_CODES) {
        let meaning: String = codes.chars().map(|code| format!("{code} or ")).collect();
        call.choice(column, &format!("{codes} "), &format!("{meaning}blank"))?;
    }
    show(function);
    let table = call.field(8, UNIT_CODES.len());
    if !table.is_empty() {
        function.site.store(low_core::UNIT_TABLE, &table);
        for member in function.site.mix.members.clone() {
            function.site.take_units(&member.reserved);
        }
        show(function);
        function.site.recall_tank();
    }
    Ok(())
}

pub fn accept(function: &mut Function) -> Result<(), Stop> {
    let (ident, site) = (function.call.ident(), &mut *function.site);
    let Some(index) = site.mix.accepting(&ident) else {
        let problem = format!("no program {ident} is waiting at an ACPT");
        return Err(Stop::refused(
            &abort!(NOT_WAITING, ident),
            function.call.error(8, 5, problem),
        ));
    };
    // The call is in the call area, so its text is at 366. The macro goes on two words later.
    let resume = site.mix.members[index].resume + 2 * WORD;
    let member = &mut site.mix.members[index];
    (member.resume, member.state) = (resume, State::Ready(site.machine.now));
    site.give_turn(index);
    Ok(())
}
