//! Source text through each translator.

use simrun_asop::MacroLibrary;
use simrun_language::pages::Pages;
use simrun_peripherals::{COLUMNS, Card, burroughs};
use simrun_supervisor::Descriptor;

use crate::{B500, GE635, IBM7030, IBM7090, punch};

const DATE: &str = "010170";

fn cards(bytes: &[u8], machine: &Descriptor) -> Vec<Card> {
    punch::deck(&String::from_utf8_lossy(bytes), machine.card_code)
}

fn texts(bytes: &[u8], machine: &Descriptor) -> Vec<String> {
    let text = |card: &Card| machine.card_code.text(card);
    cards(bytes, machine).iter().map(text).collect()
}

fn burroughs_images(bytes: &[u8]) -> Vec<[u8; COLUMNS]> {
    let image = |line: &str| {
        let mut codes = line.chars().filter_map(burroughs::from_glyph);
        [(); COLUMNS].map(|()| codes.next().unwrap_or(burroughs::BLANK))
    };
    String::from_utf8_lossy(bytes).lines().map(image).collect()
}

pub fn algol(bytes: &[u8]) {
    simrun_algol::compile(&burroughs_images(bytes), &simrun_algol::Heading::default());
}

/// The input's length picks the back end.
pub fn fortran(bytes: &[u8]) {
    let pages = &mut Pages::default();
    match bytes.len() % 4 {
        0 => _ = simrun_fortran5500::compile(&burroughs_images(bytes), DATE),
        1 => _ = simrun_fortran7090::compile(&texts(bytes, &IBM7090), &map_options(bytes), pages),
        2 => _ = simrun_fortran7030::compile(&texts(bytes, &IBM7030), true),
        _ => _ = simrun_fortran635::compile(&texts(bytes, &GE635), &Default::default(), pages),
    }
}

fn map_options(bytes: &[u8]) -> simrun_map::Options {
    simrun_map::Options {
        deck_name: "FUZZ".to_owned(),
        absolute: bytes.len().is_multiple_of(6),
        for_7094: true,
        seven_index_registers: bytes.len().is_multiple_of(5),
        list: true,
        cross_reference: true,
    }
}

pub fn map(bytes: &[u8]) {
    let pages = &mut Pages::default();
    simrun_map::assemble(&texts(bytes, &IBM7090), &map_options(bytes), pages);
}

pub fn strap(bytes: &[u8]) {
    let options = simrun_strap::Options {
        macros: !bytes.len().is_multiple_of(4),
        name_references: true,
        sequence: bytes.len().is_multiple_of(5),
    };
    simrun_strap::assemble(&cards(bytes, &IBM7030), options);
}

pub fn gmap(bytes: &[u8]) {
    let pages = &mut Pages::default();
    simrun_gmap::assemble(&texts(bytes, &GE635), &Default::default(), pages);
}

/// The input's length picks among ASOP and the translators that go with it.
pub fn asop(bytes: &[u8]) {
    let cards = &texts(bytes, &B500);
    match bytes.len() % 10 {
        0 => simrun_asop::assemble_basic(cards, DATE),
        1 => simrun_asop::cross_reference(cards, DATE),
        2 => simrun_asop::renumber_basic(cards, true),
        3 => simrun_asop::generate_tape_sort(cards, DATE),
        4 => simrun_asop::generate_disk_sort(cards, DATE),
        _ => simrun_asop::assemble(cards, &MacroLibrary::default(), DATE),
    };
}
