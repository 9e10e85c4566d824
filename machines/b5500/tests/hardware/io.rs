use simrun_b5500::character::{CARD_CODE, decode, encode};
use simrun_b5500::io::{Carriage, IoDescriptor, ResultDescriptor, Unit, disk_address, result_cell};
use simrun_b5500::{Interrupt, Machine, Word};
use simrun_peripherals::{Feed, Reel, Time};

const BUFFER: u16 = 0o1000;
const OTHER: u16 = 0o2000;

fn put(machine: &mut Machine, address: u16, text: &str) {
    let words: Vec<Word> = encode(&format!("{text:136}"))
        .chunks(8)
        .map(Word::from_characters)
        .collect();
    machine.memory.load(address, &words);
}

fn text(machine: &Machine, address: u16, words: u16) -> String {
    decode(
        &(0..words)
            .flat_map(|word| machine.memory[address + word].characters())
            .collect::<Vec<_>>(),
    )
}

fn card(text: &str) -> Feed {
    Feed::Card(CARD_CODE.card(text).expect("the text can be punched"))
}

/// Waits for the next interrupt from a channel or unit.
fn next_interrupt(machine: &mut Machine) -> Interrupt {
    loop {
        match machine.take_interrupt() {
            Some(Interrupt::Timer) => {}
            Some(interrupt) => return interrupt,
            None => machine.advance_to(machine.next_event().expect("an I/O is in progress")),
        }
    }
}

fn perform(machine: &mut Machine, descriptor: IoDescriptor) -> ResultDescriptor {
    let channel = machine
        .start_io(descriptor.word())
        .expect("a channel is free");
    assert_eq!(next_interrupt(machine), Interrupt::IoFinished(channel));
    ResultDescriptor(machine.memory[result_cell(channel)])
}

#[test]
fn a_card_reaches_memory_when_the_reader_has_taken_its_time() {
    let mut machine = Machine::default();
    machine.units.readers[0].stack([card("X←A×B?")]);
    machine.start_io(IoDescriptor::read(Unit::CRA, BUFFER).word());
    machine.advance_to(Time::from_millis(42));
    assert_eq!(
        (machine.take_interrupt(), machine.memory[BUFFER]),
        (None, Word::ZERO)
    );
    machine.advance_to(Time::from_millis(43));
    assert_eq!(machine.take_interrupt(), Some(Interrupt::IoFinished(0)));
    assert_eq!(text(&machine, BUFFER, 1), "X←A×B?  ");
    // Unit 10, a read, no errors, and the address after ten words.
    assert_eq!(machine.memory[0o14], Word::new(0o0240_0000_4000_1012));
}

#[test]
fn the_reader_reports_control_cards_end_of_file_and_an_empty_hopper() {
    let mut machine = Machine::default();
    machine.units.readers[1].stack([card("?END"), Feed::EndOfFile]);
    let read = IoDescriptor::read(Unit::CRB, BUFFER);
    assert!(perform(&mut machine, read).invalid_character());
    assert!(perform(&mut machine, read).end_of_file());
    let empty = perform(&mut machine, read);
    assert!(empty.not_ready() && !empty.end_of_file());
}

#[test]
fn a_punched_card_reads_back_in_binary_as_its_holes() {
    let mut machine = Machine::default();
    put(&mut machine, BUFFER, "A9 +");
    assert!(perform(&mut machine, IoDescriptor::write(Unit::CPA, BUFFER)).is_clean());
    let punched = machine.units.punch.cards()[0].clone();
    machine.units.readers[0].stack([Feed::Card(punched)]);
    assert_eq!(
        perform(&mut machine, IoDescriptor::read(Unit::CRA, OTHER).binary()).address(),
        OTHER + 20
    );
    assert_eq!(machine.memory[OTHER], Word::new(0o4400_0001_0000_5000));
}

#[test]
fn a_printer_frees_its_channel_first_and_is_busy_until_it_interrupts() {
    let mut machine = Machine::default();
    put(&mut machine, BUFFER, "LINE");
    let line = IoDescriptor::write(Unit::LPA, BUFFER).words(17);
    assert!(perform(&mut machine, line.carriage(Carriage::Double)).is_clean());
    assert!(perform(&mut machine, line).busy());
    assert_eq!(next_interrupt(&mut machine), Interrupt::PrinterFinished(0));
    for motion in [Carriage::Skip(1), Carriage::Single] {
        perform(&mut machine, line.carriage(motion));
        next_interrupt(&mut machine);
    }
    assert_eq!(
        machine.units.printers[0].paper().text(),
        "LINE\n\nLINE\n\u{c}\nLINE\n"
    );
}

#[test]
fn spacing_to_line_60_reports_the_end_of_the_page() {
    let mut machine = Machine::default();
    let space = IoDescriptor::write(Unit::LPB, BUFFER)
        .inhibited()
        .carriage(Carriage::Single);
    for spaces in 1..=60 {
        assert_eq!(perform(&mut machine, space).end_of_page(), spaces == 59);
        assert_eq!(next_interrupt(&mut machine), Interrupt::PrinterFinished(1));
    }
}

#[test]
fn four_transfers_overlap_and_a_fifth_finds_no_channel() {
    let mut machine = Machine::default();
    machine
        .units
        .readers
        .iter_mut()
        .for_each(|reader| reader.stack([card("")]));
    put(&mut machine, OTHER, "HI←");
    let orders = [
        IoDescriptor::write(Unit::SPO, OTHER),
        IoDescriptor::write(Unit::CPA, OTHER),
        IoDescriptor::read(Unit::CRA, BUFFER),
        IoDescriptor::read(Unit::CRB, BUFFER),
        IoDescriptor::write(Unit::LPA, OTHER),
    ];
    assert_eq!(
        orders.map(|order| machine.start_io(order.word())),
        [Some(0), Some(1), Some(2), Some(3), None]
    );
    assert_eq!(next_interrupt(&mut machine), Interrupt::IoBusy);
    assert_eq!(
        [(); 4].map(|()| next_interrupt(&mut machine)),
        [2, 3, 1, 0].map(Interrupt::IoFinished)
    );
    assert_eq!(machine.now(), Time::from_millis(300));
}

#[test]
fn tape_records_and_marks_read_back_in_both_directions() {
    let mut machine = Machine::default();
    machine.units.tapes[0].mount(Reel::scratch("MTA"));
    for record in ["FIRST RECORD←", "≥←"] {
        put(&mut machine, BUFFER, record);
        assert!(perform(&mut machine, IoDescriptor::write(Unit::MTA, BUFFER)).is_clean());
    }
    let backward = IoDescriptor::read(Unit::MTA, OTHER + 1).backward();
    assert!(perform(&mut machine, backward).end_of_file());
    assert_eq!(perform(&mut machine, backward).address(), OTHER - 1);
    assert_eq!(text(&machine, OTHER, 2), "????FIRST RECORD");
    assert!(perform(&mut machine, backward).beginning_of_tape());

    let forward = IoDescriptor::read(Unit::MTA, OTHER);
    assert!(perform(&mut machine, forward).is_clean());
    assert_eq!(text(&machine, OTHER, 2), "FIRST RECORD←000");
    assert!(perform(&mut machine, IoDescriptor::space(Unit::MTA)).end_of_file());
    assert!(perform(&mut machine, forward).blank_tape());

    perform(&mut machine, IoDescriptor::rewind(Unit::MTA));
    assert!(perform(&mut machine, forward).not_ready());
    machine.advance_to(machine.now() + Time::from_secs(1));
    assert!(perform(&mut machine, forward.binary()).parity_error());
}

#[test]
fn a_reel_without_a_ring_cannot_be_written() {
    let mut machine = Machine::default();
    machine.units.tapes[6].mount(Reel {
        ring: false,
        ..Reel::scratch("")
    });
    let unit = Unit::from_mnemonic("MTH").expect("the seventh tape unit");
    assert!(
        perform(
            &mut machine,
            IoDescriptor::write(unit, BUFFER).binary().words(1)
        )
        .no_write_ring()
    );
}

#[test]
fn the_disk_is_addressed_in_decimal_and_translates_unless_binary() {
    let mut machine = Machine::default();
    assert_eq!(decode(&disk_address(200_123).characters()), "01000123");
    put(&mut machine, BUFFER + 1, "A0");
    (machine.memory[BUFFER], machine.memory[OTHER]) =
        (disk_address(200_123), disk_address(200_123));
    assert!(
        perform(
            &mut machine,
            IoDescriptor::write(Unit::DKA, BUFFER).segments(1).words(1)
        )
        .is_clean()
    );
    let read = IoDescriptor::read(Unit::DKA, OTHER).segments(1);
    assert_eq!(perform(&mut machine, read).address(), OTHER + 31);
    assert_eq!(text(&machine, OTHER + 1, 30), format!("{:240}", "A0"));
    perform(&mut machine, read.binary());
    assert_eq!(
        machine.memory[OTHER + 1].characters()[..3],
        [0o61, 0o12, 0o20]
    );

    perform(&mut machine, read.inhibited());
    assert_eq!(next_interrupt(&mut machine), Interrupt::DiskCheckFinished);
    machine.memory[OTHER] = disk_address(400_000);
    assert!(perform(&mut machine, read).no_such_address());
}

#[test]
fn a_drum_keeps_words_at_its_own_addresses() {
    let mut machine = Machine::default();
    put(&mut machine, BUFFER, "FIRST   SECOND");
    perform(
        &mut machine,
        IoDescriptor::write(Unit::DRB, BUFFER)
            .words(2)
            .drum_address(0o70000),
    );
    perform(
        &mut machine,
        IoDescriptor::read(Unit::DRB, OTHER)
            .words(1)
            .drum_address(0o70001),
    );
    assert_eq!(text(&machine, OTHER, 2), "SECOND  00000000");
}

#[test]
fn the_keyboard_interrupts_and_its_line_ends_with_a_group_mark() {
    let mut machine = Machine::default();
    machine.key_in("mx");
    assert_eq!(next_interrupt(&mut machine), Interrupt::KeyboardRequest);
    perform(&mut machine, IoDescriptor::read(Unit::SPO, BUFFER));
    assert_eq!(text(&machine, BUFFER, 1), "MX←00000");
}

#[test]
fn a_transfer_stops_at_the_end_of_memory() {
    let mut machine = Machine::new(1);
    machine.units.readers[0].stack([card("")]);
    assert!(perform(&mut machine, IoDescriptor::read(Unit::CRA, 0o7775)).address_error());
    assert_eq!(machine.memory[0o10000], Word::ZERO);
}
