//! The calls of the assemblers and sort generators (sections 5 and 6): their media and messages.

use simrun_asop::{
    Head, MacroLibrary, MacroTape, ObjectCopy, ObjectPunch, Translation, WorkStorage,
};
use simrun_language::SourceError;
use simrun_peripherals::Parity;
use simrun_supervisor::{Severity, Status};

use super::sources::{Medium, is_end};
use super::symbolic::is_header;
use super::tape_library;
use crate::characters::{codes, padded, text};
use crate::glossary::{abort, message};
use crate::image::{self, Image};
use crate::library::disk::disk_address;
use crate::reels::{AUTO_LOAD, LISTING, MACRO, SYMBOLIC};
use crate::site::PRINT_POSITIONS;
use crate::task::{Function, Stop};

const MACRO_UNIT: usize = 1;
const SOURCE_UNIT: usize = 1;
const SYSTEM_SOURCE_UNIT: usize = 4;
const SYSTEM_OBJECT_UNIT: usize = 3;
/// Where auto-loads go on disk when the HEAD card gives no work area for them to follow.
const STANDARD_AUTO_LOAD_ADDRESS: u64 = 20_000;

fn texts(cards: &[Image]) -> Vec<String> {
    cards.iter().map(Image::text).collect()
}

fn images(lines: &[String]) -> Vec<Image> {
    lines.iter().map(|line| Image::of(line)).collect()
}

fn report_errors(function: &mut Function, cards: &[Image], errors: &[SourceError]) {
    for error in errors {
        let card = cards
            .get(error.card)
            .or(cards.last())
            .unwrap_or(function.call);
        function.diagnose(card.error(error.column, 1, &error.message));
        function.fail(Status::SyntaxError, abort!(ERRORS_IN_SOURCE));
    }
}

/// Prints the listing and reports the errors.
fn publish(
    function: &mut Function,
    cards: &[Image],
    translation: &Translation,
) -> Result<(), Stop> {
    /// What translating a card counts as.
    const INSTRUCTIONS_PER_LINE: u64 = 200;
    for line in &translation.listing {
        let (control, rest) = line.split_at_checked(1).unwrap_or((" ", line));
        match control {
            "1" => function.new_page(),
            "0" => function.print("")?,
            _ => {}
        }
        function.site.charge(INSTRUCTIONS_PER_LINE);
        function.print(rest)?;
    }
    function.site.sources.note(cards, &translation.segments);
    report_errors(function, cards, &translation.errors);
    if !translation.errors.is_empty() {
        function.say(&abort!(ERRORS, translation.errors.len()));
    }
    Ok(())
}

fn punch_object(function: &mut Function, object: &[Image]) -> Result<(), Stop> {
    function.site.punched_decks.extend_from_slice(object);
    function.punch_images(object)
}

/// Punches whatever decks a translation has made.
fn publish_and_punch(
    function: &mut Function,
    cards: &[Image],
    translation: &Translation,
) -> Result<(), Stop> {
    publish(function, cards, translation)?;
    function.punch_images(&images(&translation.source))?;
    punch_object(function, &images(&translation.object))
}

fn parse_head(function: &mut Function, card: Option<&Image>) -> Result<Head, Stop> {
    let card = card.unwrap_or(function.call);
    Head::parse(&card.text()).map_err(|error| {
        let (message, problem) = match error.message.as_str() {
            message @ abort!(N_1ST_RECORD_NOT) => (
                message,
                "the source must start with a card that has HEAD in columns 13-16",
            ),
            message @ abort!(WORKING_STORAGE_INV) => (
                message,
                "columns 30-56 must give two different tapes, or two areas of disk, or be blank",
            ),
            message @ abort!(INV_IO) => (message, "source on disk needs working storage on disk"),
            message if message.starts_with("TYPE FOR") => {
                (message, "column 28 must be B, C, D, E, F, M, T or blank")
            }
            problem => (abort!(INV_HEAD), problem),
        };
        let stop = Stop::refused(message, card.error(error.column, 1, problem));
        function.fail(Status::SyntaxError, message);
        stop
    })
}

pub fn advanced(function: &mut Function) -> Result<(), Stop> {
    let call = function.call;
    let medium = Medium::of_call(call)?;
    let mut cards =
        function.read_source(medium, |card| card.field(13, 4) == "HEAD" || is_end(card))?;
    cards.retain(|card| !card.is_blank());
    let head = parse_head(function, cards.first())?;
    if head.macro_tape == Some(MacroTape::Create) {
        create_macro_tape(function)?;
    }
    let rest = head
        .input
        .map_or(medium, |input| medium.for_rest(input, head.work));
    if cards.len() == 1 {
        cards.extend(function.read_source(rest, is_end)?);
    }
    let is_punching_suppressed = !matches!(medium, Medium::Disk(_)) && call.field(10, 1) == "N";
    assemble(function, &cards, is_punching_suppressed.then_some(false))
}

fn translate(function: &mut Function, head: &Head, cards: &[Image]) -> Result<Translation, Stop> {
    let library = match head.macro_tape {
        Some(_) => read_macro_tape(function)?,
        None => MacroLibrary::default(),
    };
    match head.work {
        Some(WorkStorage::Tapes([first, second])) => {
            function.say(&message!(WORK_TAPES_ON_AND, first, second))
        }
        Some(WorkStorage::Disk([table, records])) => {
            let area = |(first, last)| format!("{}/{}", disk_address(first), disk_address(last));
            function.say(&message!(LT_R_W_A, area(table), area(records)));
        }
        None => {}
    }
    let translation = simrun_asop::assemble(&texts(cards), &library, &function.site.dashed_date());
    publish(function, cards, &translation)?;
    if let Some(unit) = head.listing_tape {
        write_listing(function, unit.into(), &translation.listing)?;
    }
    function.punch_images(&images(&translation.source))?;
    Ok(translation)
}

/// `punches` overrides what the HEAD card says about cards.
pub fn assemble(
    function: &mut Function,
    cards: &[Image],
    punches: Option<bool>,
) -> Result<(), Stop> {
    let head = parse_head(function, cards.first())?;
    let object = images(&translate(function, &head, cards)?.object);
    if head.object_copy == Some(ObjectCopy::Disk) {
        let address = match head.work {
            Some(WorkStorage::Disk([_, (_, last)])) => last + 1,
            _ => STANDARD_AUTO_LOAD_ADDRESS,
        };
        function.write_disk_images(address, &object)?;
        function.say(&message!(A_L, disk_address(address)));
    }
    if object.is_empty() {
        return Ok(());
    }
    if let Some(ObjectCopy::Tape(unit)) = head.object_copy {
        append_auto_loads(function, unit.into(), &object)?;
    }
    if head.object_punch == Some(ObjectPunch::PaperTape) {
        function.punch_paper_tape(&object)?;
    }
    if punches.unwrap_or(head.object_punch == Some(ObjectPunch::Cards)) {
        punch_object(function, &object)?;
    } else if head.object_copy.is_none() && head.object_punch.is_none() {
        let note = "no object deck was asked for: put a tape unit in column 25, or P in column 26";
        function.diagnose(cards[0].diagnostic(Severity::Note, note).at_column(25, 2));
    }
    Ok(())
}

/// Assemblies follow one another on the reel until something has read it.
fn append_auto_loads(function: &mut Function, unit: usize, object: &[Image]) -> Result<(), Stop> {
    let mut records = match function.site.unread(AUTO_LOAD).is_some() {
        true => function.read_back(unit, AUTO_LOAD)?,
        false => Vec::new(),
    };
    records.extend(image::records(object));
    function.write_binary(unit, AUTO_LOAD, &records)
}

/// As a printer back-up tape, but binary.
fn write_listing(function: &mut Function, unit: usize, listing: &[String]) -> Result<(), Stop> {
    let mut records = Vec::new();
    let record =
        |order: &str, line: &str| [codes(order), padded(&codes(line), PRINT_POSITIONS)].concat();
    for line in listing {
        let (control, rest) = line.split_at_checked(1).unwrap_or((" ", line));
        match control {
            "1" => records.push(record("B01", "")),
            "0" => records.push(record("B10", "")),
            _ => {}
        }
        records.push(record("AA0", rest));
    }
    function.write_file(unit, LISTING, &records, Parity::Odd)
}

fn read_macro_tape(function: &mut Function) -> Result<MacroLibrary, Stop> {
    // The standard macros are resident, so a tape that nobody has made is not missed.
    if function
        .site
        .choose_input(MACRO_UNIT, MACRO, None)
        .is_none()
        && !function.site.is_spoiled(MACRO)
    {
        return Ok(MacroLibrary::default());
    }
    let records = function.read_file(MACRO_UNIT, MACRO)?;
    let records: Vec<_> = records.iter().map(|record| text(record)).collect();
    MacroLibrary::from_records(&records).ok_or_else(|| {
        function.refuse(
            abort!(NOT_ML),
            "the reel on unit 1 is not a macro library; CMLT makes one",
        )
    })
}

pub fn create_macro_tape(function: &mut Function) -> Result<(), Stop> {
    let cards = function.read_deck();
    let library = MacroLibrary::from_cards(&texts(&cards)).map_err(|errors| {
        report_errors(function, &cards, &errors);
        function.refuse(abort!(MACRO_LIBRARY_ERR), "no macro tape was written")
    })?;
    let records: Vec<_> = library
        .records()
        .iter()
        .map(|record| codes(record))
        .collect();
    function.write_binary(MACRO_UNIT, MACRO, &records)?;
    function.heading("MACRO DIRECTORY")?;
    library
        .names()
        .into_iter()
        .try_for_each(|name| function.print(name))
}

/// Column 8 is B or M for a source tape, and C or blank for cards.
fn read_program(function: &mut Function) -> Result<Vec<Image>, Stop> {
    let medium = match function
        .call
        .choice(8, "BMC ", "B or M (tape), or C or blank (cards)")?
    {
        'B' | 'M' => Medium::Tape(SOURCE_UNIT),
        _ => Medium::Cards,
    };
    function.read_source(medium, is_end)
}

pub fn basic(function: &mut Function) -> Result<(), Stop> {
    let cards = read_program(function)?;
    assemble_basic(function, &cards)
}

pub fn assemble_basic(function: &mut Function, cards: &[Image]) -> Result<(), Stop> {
    let translation = simrun_asop::assemble_basic(&texts(cards), &function.site.dashed_date());
    publish_and_punch(function, cards, &translation)
}

pub fn renumber(function: &mut Function) -> Result<(), Stop> {
    let is_consecutive =
        function
            .call
            .choice(8, "C ", "C (number all programs as one) or blank")?
            == 'C';
    let cards = function.read_deck();
    let mut lines = texts(&cards);
    for (line, card) in lines.iter_mut().zip(&cards) {
        if card.is_control() {
            *line = line.replacen(">>>", "≥≥≥", 1);
        }
    }
    publish_and_punch(
        function,
        &cards,
        &simrun_asop::renumber_basic(&lines, is_consecutive),
    )
}

pub fn cross_reference(function: &mut Function) -> Result<(), Stop> {
    let cards = read_program(function)?;
    let translation = simrun_asop::cross_reference(&texts(&cards), &function.site.dashed_date());
    publish(function, &cards, &translation)
}

fn generate(
    function: &mut Function,
    generator: fn(&[String], &str) -> Translation,
) -> Result<(), Stop> {
    let cards = function.read_deck();
    let translation = generator(&texts(&cards), &function.site.dashed_date());
    publish_and_punch(function, &cards, &translation)
}

pub fn generate_tape_sort(function: &mut Function) -> Result<(), Stop> {
    generate(function, simrun_asop::generate_tape_sort)
}

pub fn generate_disk_sort(function: &mut Function) -> Result<(), Stop> {
    generate(function, simrun_asop::generate_disk_sort)
}

/// Assembles every program of a symbolic tape, and has PADR put them on a system tape.
pub fn create_system_tape(function: &mut Function) -> Result<(), Stop> {
    let call = function.call;
    if call.choice(8, "134", "1 or 3, the kind of system")? == '4' {
        return Err(call.invalid(8, 1, "the Supervisory Control Program is not provided"));
    }
    let listing_tape = call
        .choice(9, "12345 ", "a unit for the listing, or blank")?
        .to_digit(10);
    let mut source = function.read_images(SYSTEM_SOURCE_UNIT, SYMBOLIC)?;
    source.retain(|card| !is_header(card) && !card.is_end_of_file());
    let (mut object, mut listing) = (Vec::new(), Vec::new());
    for cards in source.split_inclusive(is_end) {
        let head = parse_head(function, cards.first())?;
        let translation = translate(
            function,
            &Head {
                listing_tape: None,
                ..head
            },
            cards,
        )?;
        object.extend(images(&translation.object));
        listing.extend(translation.listing);
    }
    if let Some(unit) = listing_tape {
        write_listing(function, unit as usize, &listing)?;
    }
    if function.failure.is_some() {
        return Ok(());
    }
    let records = image::records(&object);
    function.write_binary(SYSTEM_OBJECT_UNIT, AUTO_LOAD, &records)?;
    function.site.mark_read(SYSTEM_OBJECT_UNIT);
    function.say("≥≥≥PADRBSY");
    tape_library::add_programs(function, &object, true)
}
