//! DCOS, the operating system of the IBM 7090-7040 direct couple.

mod bare;

use simrun_ibm7090::character::CARD_CODE;
use simrun_supervisor::{Date, Descriptor, SetupError};

pub const IBM7090: Descriptor = Descriptor {
    name: "ibm7090",
    aliases: &["7090", "dcos", "ibm7094", "7094"],
    description: "IBM 7090 or 7094 coupled to a 7040",
    card_code: &CARD_CODE,
    date: Date {
        year: 1965,
        month: 6,
        day: 14,
    },
    recognises: |_| false,
    start: |_| Err(SetupError("the ibm7090 runs only with --bare".to_owned())),
    start_bare: bare::start,
};

pub mod ibjob;
