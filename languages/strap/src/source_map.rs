//! The card behind each field, and the symbols that name storage, load by load.

use simrun_ibm7030::BitAddress;
use simrun_ibm7030::binary::Base;
use simrun_ibm7030::word::WORD_BITS;
use simrun_language::source_map::{Kind, SourceMap, Symbol};

use crate::pass::Assembled;
use crate::value::Value;

/// Above the address stands 0 for the program, 1 for blank common, and then each named common.
fn area_number(base: Base) -> u32 {
    match base {
        Base::Program => 0,
        Base::BlankCommon => 1,
        Base::Common(number) => 1 + u32::from(number),
    }
}

/// What an address of a relocatable program's map counts from, and how many bits it counts.
pub fn area_of(mapped: u32) -> (Base, u32) {
    let base = match mapped >> BitAddress::BITS {
        0 => Base::Program,
        1 => Base::BlankCommon,
        area => Base::Common(area as u16 - 1),
    };
    (base, BitAddress::new(mapped).bits())
}

fn symbol(name: &str, value: &Value, origin: u32) -> Option<Symbol> {
    let bits = u32::try_from(value.bits?)
        .ok()
        .filter(|bits| bits >> BitAddress::BITS == 0)?;
    let start = match value.base {
        _ if value.index.is_some() || value.integer != 0 => return None,
        None => 0,
        Some((Base::Program, 1)) => origin * WORD_BITS,
        Some((base, 1)) => area_number(base).checked_mul(1 << BitAddress::BITS)?,
        Some(_) => return None,
    };
    let is_real = value.description.is_some_and(|it| it.mode.is_floating());
    Some(Symbol {
        length: value.description.map(|it| it.field_length()),
        kind: if is_real { Kind::Real } else { Kind::Untyped },
        ..Symbol::at(name, start.checked_add(bits)?)
    })
}

pub fn make(assembled: &Assembled) -> Vec<SourceMap> {
    let mut maps = vec![SourceMap::default(); assembled.branch_cards.len().max(1)];
    let last = maps.len() - 1;
    let load_of = |card| {
        assembled
            .branch_cards
            .partition_point(|&end| end < card)
            .min(last)
    };
    for extent in &assembled.extents {
        maps[load_of(extent.card)].fill(extent.card, extent.addresses.clone());
    }
    let origin = assembled.first_origin.unwrap_or(0);
    for (name, defined) in assembled.symbols.iter() {
        let symbol = defined
            .value
            .as_ref()
            .and_then(|value| symbol(name, value, origin));
        maps[load_of(defined.place.card)].symbols.extend(symbol);
    }
    maps
}
