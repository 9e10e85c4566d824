//! The 18 standard macros: what each checks, and how it converts its parameters.

use std::sync::LazyLock;

use simrun_b500::character::{self, A_BIT};
use simrun_language::assembler::{Field, Problem};

use super::files::{File, Medium};
use super::{Call, Declarations, Expansion, MacroLibrary, records};
use crate::entry::{Entry, choice, is_blank, number_within};

static SKELETONS: LazyLock<MacroLibrary> =
    LazyLock::new(|| MacroLibrary::from_text(include_str!("skeletons.cards")));

/// Each macro, with how many of its parameters must be written and how many may be.
const STANDARD: [(&str, usize, usize); 18] = [
    ("ACPT", 1, 2),
    ("BEGN", 1, 6),
    ("CLOS", 1, 1),
    ("DISP", 1, 1),
    ("FILE", 2, 2),
    ("LDRO", 1, 2),
    ("LNK", 2, 3),
    ("M/PI", 0, 0),
    ("OPEN", 1, 3),
    ("PF/C", 1, 5),
    ("POSN", 2, 2),
    ("READ", 1, 3),
    ("RECD", 2, 6),
    ("ROVR", 1, 3),
    ("SET", 1, 2),
    ("STOP", 0, 0),
    ("WRIT", 1, 4),
    ("ZIP", 1, 1),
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
        "RECD" => {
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
    let defines_name = ["RECD", "ACPT", "ROVR"].contains(&call.name.as_str());
    let cards = defines_name.then(|| "      %1    RSV    1".to_owned());
    call.fill(cards.as_slice())
}

fn check_call(call: &Call, declarations: &Declarations) -> Result<&'static str, Problem> {
    let found = STANDARD.iter().find(|&&(name, ..)| name == call.name);
    let &(name, required, allowed) =
        found.ok_or_else(|| call.place.problem("there is no such macro"))?;
    if !declarations.has_begun && !["BEGN", "LNK", "SET"].contains(&name) {
        return Err(call.place.problem(format!(
            "{name} can be used only in a program that begins with BEGN"
        )));
    }
    for (number, parameter) in call.parameters.iter().enumerate().skip(1) {
        if number <= required && parameter.is_blank() {
            return Err(parameter
                .text
                .problem(format!("{name} needs a parameter in this field")));
        }
        if number > allowed && !parameter.is_blank() {
            return Err(parameter
                .text
                .problem(format!("{name} takes no parameter in this field")));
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
        "BEGN" => {
            declarations.has_begun = true;
            if ident.is_empty() {
                problems.push(
                    call.place
                        .problem("BEGN needs an identity in columns 7 to 11 of the HEAD card"),
                );
            }
            problems.extend(check_beginning(call));
            call.set(7, ident);
            call.set(8, "@");
        }
        "FILE" => declarations.declare_file(call)?,
        "OPEN" => check_disk_limits(call, declarations.file(call)?)?,
        "CLOS" => return Ok(close(declarations.file(call)?)),
        "READ" => check_read(call, declarations.file(call)?)?,
        "WRIT" => return write(call, declarations.file(call)?),
        "POSN" => return position(call, declarations.file(call)?),
        "ROVR" => place_overlay(call, declarations)?,
        "PF/C" => check_length(call.field(1), 4, "a function").and(check_length(
            call.field(5),
            11,
            "the last parameter",
        ))?,
        "ZIP" => check_length(call.field(1), 5, "a program")?,
        _ => {}
    }
    Ok(vec![name])
}

fn check_length(field: &Field, most: usize, what: &str) -> Result<(), Problem> {
    if field.trim_end().len() > most {
        return Err(field
            .skip(most)
            .problem(format!("{what} has at most {most} characters here")));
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
        checks.push(Err(counts.problem(
            "the block counts are two digits to load and four in all, or blank",
        )));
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
        return Err(codes.problem("the date codes begin with +D"));
    }
    choice(&codes.skip(4 + which), DATE_FORMATS, "the date format")?;
    if is_blank(call.field(4 + which)) {
        return Err(codes
            .skip(2 + which)
            .problem("the second card of BEGN must say where this date goes"));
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
                return Err(limit.problem(
                    "a disk file is opened with its first and last disk addresses, of seven digits",
                ));
            }
            Medium::Disk => {}
            _ if !limit.is_empty() => {
                return Err(limit.problem("only a disk file has disk addresses"));
            }
            _ => {}
        }
    }
    if first.text() > last.text() {
        return Err(last.problem("the last disk address is below the first"));
    }
    Ok(())
}

fn close(file: File) -> Vec<&'static str> {
    if file.is_blocked || (file.code.medium == Medium::Disk && file.code.is_output) {
        vec!["CLOO", "CLOS"]
    } else {
        vec!["CLOS"]
    }
}

fn check_read(call: &Call, file: File) -> Result<(), Problem> {
    if file.code.is_output {
        return Err(call.field(1).problem("this is an output file"));
    }
    if is_blank(call.field(3)) {
        return Err(call.field(3).problem("READ needs an end-of-input address"));
    }
    Ok(())
}

fn write(call: &mut Call, file: File) -> Skeletons {
    if !file.code.is_output {
        return Err(call.field(1).problem("this is an input file"));
    }
    let spacing = call.field(4).trim_end();
    match file.code.medium {
        Medium::Printer { .. } => {
            call.set(6, &format!("A{}", paper_motion(&spacing, file)?));
            Ok(vec!["WRIP"])
        }
        _ if spacing.is_empty() => Ok(vec!["WRIT"]),
        _ => Err(spacing.problem("only a printer file is spaced")),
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
        (Medium::Tape, _) => return Err(motion.problem("a tape is positioned by R or B")),
        _ => {
            return Err(call
                .field(1)
                .problem("only a magnetic tape or a printer can be positioned"));
        }
    }
    Ok(if file.is_blocked {
        vec!["CLOO", "POSN"]
    } else {
        vec!["POSN"]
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
        _ => return Err(field.problem("the spacing must be SS, DS, NS, or C and a channel")),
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
