//! PROD (appendix D): copies the programs that IN names, with their overlays, from TP to OT.

use simrun_ge635::units::Slew;

use super::Then;
use crate::activity::Slave;
use crate::control::ControlCard;
use crate::files::FileCode;
use crate::files::record::report;
use crate::files::saved::Saved;
use crate::reason::{Failure, abort};

const MOST_ENTRIES: usize = 1_984;

pub fn run(slave: &mut Slave) -> Result<Then, Failure> {
    let [requests, source, library] =
        ["IN", "TP", "OT"].map(|code| FileCode::read(code).expect("a file code"));
    let cards = slave.read_cards(requests)?;
    let calls = cards
        .iter()
        .filter_map(ControlCard::read)
        .filter(|card| card.name == "PRODUCT");
    let names: Vec<_> = calls.map(|card| card.field(0).text).collect();
    slave.activity.file(source)?;
    let programs = slave
        .read_saved(source)
        .map_err(|failure| abort::PRODUCT_FORMAT.because(failure.diagnostic.message))?;

    let is_named = |saved: &Saved| names.contains(&saved.name);
    let groups: Vec<_> = programs
        .iter()
        .filter(|saved| is_named(saved) && saved.group != 0)
        .map(|saved| saved.group)
        .collect();
    let chosen: Vec<_> = programs
        .into_iter()
        .filter(|saved| is_named(saved) || groups.contains(&saved.group))
        .collect();
    if chosen.len() > MOST_ENTRIES {
        return Err(
            abort::PRODUCT_FORMAT.because("a production library holds 1,984 programs and overlays")
        );
    }
    slave.write_saved(library, &chosen)?;

    let mut lines = vec![
        "PRODUCTION LIBRARY".to_owned(),
        "NAME    ORIGIN  LENGTH  ENTRY".to_owned(),
    ];
    lines.extend(chosen.iter().map(|saved| {
        format!(
            "{:6}  {:06o}  {:06o}  {:06o}",
            saved.name,
            saved.origin,
            saved.words.len(),
            saved.entry
        )
    }));
    for name in names
        .iter()
        .filter(|name| chosen.iter().all(|saved| saved.name != **name))
    {
        lines.push(format!("{name:6}  NOT FOUND"));
        let warning = slave
            .activity
            .plan
            .card
            .warn(format!("file TP holds no program {name}"));
        slave.site.journal.diagnose(slave.job.id, warning);
    }
    lines
        .iter()
        .try_for_each(|line| slave.print(report::LISTING, line, Slew::Lines(1)))?;
    Ok(Then::End)
}
