//! The systems that are built in.

use simrun_supervisor::Descriptor;

use crate::Error;

pub const SYSTEMS: &[Descriptor] = &[
    simrun_dcmcp::B5500,
    simrun_dcos::IBM7090,
    simrun_mcp7030::IBM7030,
    simrun_mcp2::B500,
    simrun_gecos::GE635,
];

pub fn find(name: &str) -> Result<&'static Descriptor, Error> {
    let is_among = |names: &[&str]| names.iter().any(|n| n.eq_ignore_ascii_case(name));
    let mut systems = SYSTEMS.iter();
    let found = systems.find(|system| is_among(&[system.name]) || is_among(system.aliases));
    found.ok_or_else(|| {
        Error::new(format!(
            "there is no machine called {name:?}; simrun has: {}",
            names()
        ))
    })
}

pub fn names() -> String {
    let names: Vec<_> = SYSTEMS.iter().map(|system| system.name).collect();
    names.join(", ")
}
