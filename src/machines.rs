//! The systems that are built in.

use simrun_supervisor::Descriptor;

use crate::Error;

pub const SYSTEMS: &[Descriptor] = &[
    simrun_dcmcp::B5500,
    simrun_dcos::IBM7090,
    simrun_mcp7030::IBM7030,
    simrun_mcp2::B500,
];

/// Names that are kept for systems not built yet, with their aliases.
const RESERVED: &[&[&str]] = &[&["ge635", "gecos"]];

pub fn find(name: &str) -> Result<&'static Descriptor, Error> {
    let is_among = |names: &[&str]| names.iter().any(|n| n.eq_ignore_ascii_case(name));
    if let Some(system) = SYSTEMS
        .iter()
        .find(|system| is_among(&[system.name]) || is_among(system.aliases))
    {
        return Ok(system);
    }
    let problem = match RESERVED.iter().find(|names| is_among(names)) {
        Some(names) => format!("the {} is not provided yet", names[0]),
        None => format!("there is no machine called {name:?}"),
    };
    Err(Error::new(format!("{problem}; simrun has: {}", names())))
}

pub fn names() -> String {
    let names: Vec<_> = SYSTEMS.iter().map(|system| system.name).collect();
    names.join(", ")
}
