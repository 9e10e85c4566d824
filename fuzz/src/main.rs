//! Every fuzz target, in one binary so that one build serves them all. The environment variable
//! `FUZZ_TARGET` picks one. A target passes if it returns: a panic, a hang or a runaway allocation
//! is a finding.

#![no_main]

mod files;
mod punch;
mod systems;
mod translators;

use std::sync::LazyLock;

use simrun_dcmcp::B5500;
use simrun_dcos::IBM7090;
use simrun_gecos::GE635;
use simrun_mcp2::B500;
use simrun_mcp7030::IBM7030;

type Target = fn(&[u8]);

const TARGETS: &[(&str, Target)] = &[
    ("cards", files::deck),
    ("tape", files::tape),
    ("disk", files::disk),
    ("job", simrun::fuzzing::job_file),
    ("assignment", simrun::fuzzing::assignment),
    ("algol", translators::algol),
    ("fortran", translators::fortran),
    ("map", translators::map),
    ("strap", translators::strap),
    ("gmap", translators::gmap),
    ("asop", translators::asop),
    ("b5500", |bytes| systems::batch(&B5500, bytes)),
    ("ibm7090", |bytes| systems::batch(&IBM7090, bytes)),
    ("ibm7030", |bytes| systems::batch(&IBM7030, bytes)),
    ("b500", |bytes| systems::batch(&B500, bytes)),
    ("ge635", |bytes| systems::batch(&GE635, bytes)),
    ("objects", systems::object_job),
];

static CHOSEN: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("FUZZ_TARGET").expect("FUZZ_TARGET names the target");
    let found = TARGETS.iter().find(|(known, _)| *known == name);
    found.expect("FUZZ_TARGET names no target").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| CHOSEN(bytes));
