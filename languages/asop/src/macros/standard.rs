//! The 18 standard macros: what each checks, and how it converts its parameters.

use std::sync::LazyLock;

use simrun_b500::character::{self, A_BIT};
use simrun_language::assembler::{Field, Problem};

use super::files::{File, Medium};
use super::{Call, Declarations, Expansion, MacroLibrary, records};
use crate::entry::{Entry, choice, is_blank, number_within};
use crate::glossary::{complaint, operation};

static SKELETONS: LazyLock<MacroLibrary> =
    LazyLock::new(|| MacroLibrary::from_text(include_str!("skeletons.cards")));

/// Each macro, with how many of its parameters must be written and how many may be.
const STANDARD: [(&str, usize, usize); 18] = [
    (operation!(ACPT), 1, 2),
    (operation!(BEGN), 1, 6),
    (operation!(CLOS), 1, 1),
    (operation!(DISP), 1, 1),
    (operation!(FILE), 2, 2),
    (operation!(LDRO), 1, 2),
    (operation!(LNK), 2, 3),
    (operation!(M_PI), 0, 0),
    (operation!(OPEN), 1, 3),
    (operation!(PF_C), 1, 5),
    (operation!(POSN), 2, 2),
    (operation!(READ), 1, 3),
    (operation!(RECD), 2, 6),
    (operation!(ROVR), 1, 3),
    (operation!(SET), 1, 2),
    (operation!(STOP), 0, 0),
    (operation!(WRIT), 1, 4),
    (operation!(ZIP), 1, 1),
];

/// What each column of BEGN's I/O configuration may hold.
const UNIT_CODES: [(&str, &str); 7] = [
    ("1A ", "reader 1"),
    ("2B ", "reader 2"),
    ("0+ ", "the punch"),
    (" ", "this reserved column"),
    ("1T ", "printer 1"),
    ("2T ", "printer 2"),
    ("0123456 ", "the number of tapes"),
];
const DATE_FORMATS: &str = "ABJK1234";
const DISK_ADDRESS_DIGITS: usize = 7;
const WIDE_PRINTER: Medium = Medium::Printer { columns: 132 };

/// The names of the skeletons to insert, in order.
type Skeletons = Result<Vec<&'static str>, Problem>;

pub fn is_standard(name: &str) -> bool {
    STANDARD.iter().any(|&(standard, ..)| standard == name)
}

pub(super) fn expand(mut call: Call, ident: &str, declarations: &mut Declarations) -> Expansion {
    let mut expansion = Expansion::default();
    let generated = check_call(&call, declarations).and_then(|name| match name {
        operation!(RECD) => {
            let (code, layout) = declarations.declare_record(&call)?;
            call.set(9, &call.label.text());
            Ok(call.fill(&records::routine(code, layout)))
        }
        _ => {
            let names = convert(
                name,
                &mut call,
                ident,
                declarations,
                &mut expansion.problems,
            )?;
            let bodies = names.into_iter().filter_map(|name| SKELETONS.body(name));
            Ok(bodies
                .flat_map(|body| call.fill(&body[..body.len() - 1]))
                .collect())
        }
    });
    match generated {
        Ok(entries) => expansion.entries = entries,
        Err(problem) => {
            expansion.problems.push(problem);
            expansion.entries.extend(stand_in(&call));
        }
    }
    expansion
}

/// Defines the name that a faulty call would have, so that its uses bring no further errors.
fn stand_in(call: &Call) -> Vec<Entry> {
    let defines_name =
        [operation!(RECD), operation!(ACPT), operation!(ROVR)].contains(&call.name.as_str());
    let cards = defines_name.then(|| "      %1    RSV    1".to_owned());
    call.fill(cards.as_slice())
}

fn check_call(call: &Call, declarations: &Declarations) -> Result<&'static str, Problem> {
    let found = STANDARD.iter().find(|&&(name, ..)| name == call.name);
    let &(name, required, allowed) =
        found.ok_or_else(|| call.place.problem(complaint!(NO_SUCH_MACRO)))?;
    if !declarations.has_begun
        && ![operation!(BEGN), operation!(LNK), operation!(SET)].contains(&name)
    {
        return Err(call.place.problem(complaint!(CAN_USED_PROGRAM, name)));
    }
    for (number, parameter) in call.parameters.iter().enumerate().skip(1) {
        if number <= required && parameter.is_blank() {
            return Err(parameter
                .text
                .problem(complaint!(NEEDS_PARAMETER_FIELD, name)));
        }
        if number > allowed && !parameter.is_blank() {
            return Err(parameter.text.problem(complaint!(TAKES_NO_PARAMETER, name)));
        }
    }
    Ok(name)
}

fn convert(
    name: &'static str,
    call: &mut Call,
    ident: &str,
    declarations: &mut Declarations,
    problems: &mut Vec<Problem>,
) -> Skeletons {
    call.set(8, "×STDER");
    call.set(9, "×N EOF");
    match name {
        operation!(BEGN) => {
            declarations.has_begun = true;
            if ident.is_empty() {
                problems.push(call.place.problem(complaint!(BEGN_NEEDS_IDENTITY)));
            }
            problems.extend(check_beginning(call));
            call.set(7, ident);
            call.set(8, "@");
        }
        operation!(FILE) => declarations.declare_file(call)?,
        operation!(OPEN) => check_disk_limits(call, declarations.file(call)?)?,
        operation!(CLOS) => return Ok(close(declarations.file(call)?)),
        operation!(READ) => check_read(call, declarations.file(call)?)?,
        operation!(WRIT) => return write(call, declarations.file(call)?),
        operation!(POSN) => return position(call, declarations.file(call)?),
        operation!(ROVR) => place_overlay(call, declarations)?,
        operation!(PF_C) => check_length(call.field(1), 4, "a function").and(check_length(
            call.field(5),
            11,
            "the last parameter",
        ))?,
        operation!(ZIP) => check_length(call.field(1), 5, "a program")?,
        _ => {}
    }
    Ok(vec![name])
}

fn check_length(field: &Field, most: usize, what: &str) -> Result<(), Problem> {
    if field.trim_end().len() > most {
        return Err(field
            .skip(most)
            .problem(complaint!(MOST_CHARACTERS, what, most)));
    }
    Ok(())
}

fn check_beginning(call: &Call) -> Vec<Problem> {
    let units = UNIT_CODES.iter().enumerate();
    let mut checks: Vec<_> = units
        .map(|(column, (codes, what))| choice(&call.field(2).skip(column), codes, what).map(drop))
        .collect();
    checks.push(check_length(
        call.field(2),
        UNIT_CODES.len(),
        "the I/O configuration",
    ));
    checks.extend([0, 1].map(|which| check_date(call, which)));
    let counts = call.field(6).trim_end();
    if !counts.is_empty() && !is_digits(&counts, 6) {
        checks.push(Err(counts.problem(complaint!(BLOCK_COUNTS_TWO))));
    }
    checks.into_iter().filter_map(Result::err).collect()
}

/// Today's date is 0, and the report date 1.
fn check_date(call: &Call, which: usize) -> Result<(), Problem> {
    let codes = call.field(3);
    if choice(&codes.skip(2 + which), "Y ", "the request for a date")? == ' ' {
        return Ok(());
    }
    if codes.strip_prefix("+D").is_none() {
        return Err(codes.problem(complaint!(DATE_CODES_BEGIN)));
    }
    choice(&codes.skip(4 + which), DATE_FORMATS, "the date format")?;
    if is_blank(call.field(4 + which)) {
        return Err(codes.skip(2 + which).problem(complaint!(SECOND_CARD_BEGN)));
    }
    Ok(())
}

fn is_digits(field: &Field, count: usize) -> bool {
    field.len() == count && field.chars().all(|glyph| glyph.is_ascii_digit())
}

fn check_disk_limits(call: &Call, file: File) -> Result<(), Problem> {
    let [first, last] = [2, 3].map(|number| call.field(number).trim_end());
    for limit in [&first, &last] {
        match file.code.medium {
            Medium::Disk if !is_digits(limit, DISK_ADDRESS_DIGITS) => {
                return Err(limit.problem(complaint!(DISK_FILE_OPENED)));
            }
            Medium::Disk => {}
            _ if !limit.is_empty() => {
                return Err(limit.problem(complaint!(DISK_FILE_DISK)));
            }
            _ => {}
        }
    }
    if first.text() > last.text() {
        return Err(last.problem(complaint!(LAST_DISK_ADDRESS)));
    }
    Ok(())
}

fn close(file: File) -> Vec<&'static str> {
    if file.is_blocked || (file.code.medium == Medium::Disk && file.code.is_output) {
        vec!["CLOO", operation!(CLOS)]
    } else {
        vec![operation!(CLOS)]
    }
}

fn check_read(call: &Call, file: File) -> Result<(), Problem> {
    if file.code.is_output {
        return Err(call.field(1).problem(complaint!(OUTPUT_FILE)));
    }
    if is_blank(call.field(3)) {
        return Err(call.field(3).problem(complaint!(READ_NEEDS_END)));
    }
    Ok(())
}

fn write(call: &mut Call, file: File) -> Skeletons {
    if !file.code.is_output {
        return Err(call.field(1).problem(complaint!(INPUT_FILE)));
    }
    let spacing = call.field(4).trim_end();
    match file.code.medium {
        Medium::Printer { .. } => {
            call.set(6, &format!("A{}", paper_motion(&spacing, file)?));
            Ok(vec!["WRIP"])
        }
        _ if spacing.is_empty() => Ok(vec![operation!(WRIT)]),
        _ => Err(spacing.problem(complaint!(PRINTER_FILE_SPACED))),
    }
}

fn position(call: &mut Call, file: File) -> Skeletons {
    let motion = call.field(2).trim_end();
    match (file.code.medium, motion.text().as_str()) {
        (Medium::Printer { .. }, _) => {
            call.set(6, &format!("B{}", paper_motion(&motion, file)?));
            call.set(2, "");
            return Ok(vec!["WRIP"]);
        }
        (Medium::Tape, "B") => call.set(6, "@4"),
        (Medium::Tape, "R") => call.set(6, "@5"),
        (Medium::Tape, _) => return Err(motion.problem(complaint!(TAPE_POSITIONED_R))),
        _ => {
            return Err(call.field(1).problem(complaint!(MAGNETIC_TAPE_PRINTER)));
        }
    }
    Ok(if file.is_blocked {
        vec!["CLOO", operation!(POSN)]
    } else {
        vec![operation!(POSN)]
    })
}

/// The M and N variants for SS, DS, NS or C and a channel.
fn paper_motion(field: &Field, file: File) -> Result<String, Problem> {
    let (lines, channel) = match field.text().as_str() {
        "" | "SS" => (1, 0),
        "DS" => (2, 0),
        "NS" => (0, 0),
        _ if field.len() == 2 && field.get(0) == Some('C') => (
            0,
            character::code(choice(&field.skip(1), "123456789#@", "the channel")?),
        ),
        _ => return Err(field.problem(complaint!(SPACING_SS_DS))),
    };
    let zone = if file.code.medium == WIDE_PRINTER {
        A_BIT
    } else {
        0
    };
    Ok(character::decode(&[zone | lines, channel]))
}

/// Unless told otherwise, every overlay begins where the main program ends.
fn place_overlay(call: &mut Call, declarations: &mut Declarations) -> Result<(), Problem> {
    if !is_blank(call.field(2)) {
        let blocks = number_within(call.field(2), 1, 99, "the number of blocks")?;
        call.set(2, &format!("{blocks:02}"));
    }
    if is_blank(call.field(3)) {
        call.set(3, declarations.first_overlay.as_deref().unwrap_or("*"));
    }
    declarations
        .first_overlay
        .get_or_insert(call.parameters[1].tag_field().text());
    Ok(())
}
