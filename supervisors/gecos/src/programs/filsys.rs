//! FILSYS: creates, changes, lists and purges catalogs and files.
//!
//! A directive is a verb, a file string and options: `FCREAT SMITH/DATA,LINKS/2,10/,READ`.

use simrun_ge635::character::CARD_CODE;
use simrun_ge635::units::Slew;
use simrun_peripherals::Time;

use super::Then;
use crate::activity::Slave;
use crate::catalog::{
    Denial, Entry, LONGEST_NAME, MOST_NAMED_USERS, Path, Permits, STANDARD_MOST_LINKS, Space,
};
use crate::files::FileCode;
use crate::files::mass::{MOST_LINKS, Store};
use crate::files::record::report;
use crate::reason::{Failure, abort};

/// An estimate of the processor time for one directive.
const DIRECTIVE_TIME: Time = Time::from_millis(20);
const LAST_COLUMN: usize = 72;
const PERMITS: [(&str, Permits); 4] = [
    ("READ", Permits::READ),
    ("WRITE", Permits::WRITE),
    ("APPEND", Permits::APPEND),
    ("EXECUTE", Permits::EXECUTE),
];

/// An option's name, and what stands between its slashes.
type Setting<'a> = (&'a str, &'a str);

pub fn run(slave: &mut Slave) -> Result<Then, Failure> {
    let mut cards = std::mem::take(&mut slave.activity.plan.data);
    if slave.activity.has_file(FileCode::INPUT) {
        cards.extend(slave.read_cards(FileCode::INPUT)?);
    }
    for card in cards.iter().filter(|card| !card.is_blank()) {
        let text: String = CARD_CODE.text(card).chars().take(LAST_COLUMN).collect();
        slave.charge(DIRECTIVE_TIME);
        obey(slave, &text).map_err(|mut failure| {
            *failure.diagnostic = failure
                .diagnostic
                .on_card(card.origin.clone(), text.trim_end());
            Failure {
                code: abort::DIRECTIVE.0.to_owned(),
                ..failure
            }
        })?;
    }
    Ok(Then::End)
}

fn error(explanation: impl Into<String>) -> Failure {
    abort::DIRECTIVE.because(explanation)
}

fn obey(slave: &mut Slave, text: &str) -> Result<(), Failure> {
    let mut words = text.split_whitespace();
    let (verb, operand) = (
        words.next().unwrap_or_default(),
        words.next().unwrap_or_default(),
    );
    let (name, options) = operand.split_once(',').unwrap_or((operand, ""));
    let path = Path::read(name)
        .ok_or_else(|| error("a name such as CATALOG$PASSWORD/FILE follows the verb"))?;
    let settings = read_settings(options)?;
    slave.print(report::LISTING, &format!("{verb:6} {path}"), Slew::Lines(1))?;
    match verb {
        "CCREAT" | "FCREAT" => create(slave, &path, verb == "FCREAT", &settings),
        "CMOD" | "FMOD" => modify(slave, &path, verb == "FMOD", &settings),
        "CPURGE" | "FPURGE" if settings.is_empty() => purge(slave, &path, verb == "FPURGE"),
        "CLIST" if settings.is_empty() => list(slave, &path),
        _ => Err(error(
            "the directives are CCREAT, FCREAT, CMOD and FMOD, and with no options CPURGE, FPURGE and CLIST",
        )),
    }
}

fn read_settings(mut text: &str) -> Result<Vec<Setting<'_>>, Failure> {
    let mut settings = Vec::new();
    while !text.is_empty() {
        let (name, rest) = text.split_at(text.find([',', '/']).unwrap_or(text.len()));
        let (value, rest) = match rest.strip_prefix('/') {
            Some(rest) => rest
                .split_once('/')
                .ok_or_else(|| error(format!("{name} lacks its closing slash")))?,
            None => ("", rest),
        };
        settings.push((name, value));
        text = rest.trim_start_matches(',');
    }
    Ok(settings)
}

/// Applies the settings to an entry, and gives the number of links that a new file should have.
fn apply(entry: &mut Entry, settings: &[Setting]) -> Result<usize, Failure> {
    let mut links = 1;
    for &(name, value) in settings {
        let permit = PERMITS
            .iter()
            .find(|permit| permit.0 == name)
            .map(|permit| permit.1);
        match (name, permit, &mut entry.space) {
            (_, Some(permit), _) => grant(entry, permit, value)?,
            ("PRIVATE", ..) => (entry.general, entry.specific) = Default::default(),
            ("PASSWORD", ..) if value.len() <= LONGEST_NAME => entry.password = value.to_owned(),
            ("MODE", _, Some(space)) if matches!(value, "RAND" | "SEQ") => {
                space.is_random = value == "RAND"
            }
            ("LINKS", _, Some(space)) => (links, space.most_links) = read_links(value)?,
            _ => {
                return Err(error(format!(
                    "the option {name} or its value does not belong here"
                )));
            }
        }
    }
    Ok(links)
}

fn grant(entry: &mut Entry, permit: Permits, users: &str) -> Result<(), Failure> {
    if users.is_empty() {
        entry.general = entry.general | permit;
        return Ok(());
    }
    for user in users.split(',') {
        let held = entry
            .specific
            .entry(user.chars().take(LONGEST_NAME).collect())
            .or_default();
        *held = *held | permit;
    }
    match entry.specific.len() {
        ..=MOST_NAMED_USERS => Ok(()),
        _ => Err(error(format!("an entry may name {MOST_NAMED_USERS} users"))),
    }
}

/// The first size, and the size to which the file may grow.
fn read_links(value: &str) -> Result<(usize, usize), Failure> {
    let (first, most) = value.split_once(',').unwrap_or((value, value));
    match (first.parse(), most.parse()) {
        (Ok(first @ 1..), Ok(most @ ..=MOST_LINKS)) if first <= most => Ok((first, most)),
        _ => Err(error(format!(
            "LINKS takes a first size and a greatest size, from 1 to {MOST_LINKS}"
        ))),
    }
}

fn create(
    slave: &mut Slave,
    path: &Path,
    is_file: bool,
    settings: &[Setting],
) -> Result<(), Failure> {
    let user = slave.job.user();
    if is_file && path.parent().is_none() {
        return Err(error("a file lies in a catalog, as in CATALOG/FILE"));
    }
    slave.site.catalog.check_vacancy(path, &user)?;
    let space = Space {
        links: Vec::new(),
        most_links: STANDARD_MOST_LINKS,
        is_random: false,
    };
    let mut entry = Entry {
        creator: user,
        password: path.password().to_owned(),
        space: is_file.then_some(space),
        ..Entry::default()
    };
    let links = apply(&mut entry, settings)?;
    if let Some(space) = &mut entry.space {
        let taken = slave.site.storage.take_links(Store::Disc, links);
        space.links = taken.ok_or_else(|| error(format!("the disc has not {links} links free")))?;
    }
    slave.site.catalog.enter(path.to_string(), entry);
    Ok(())
}

/// The user's own entry, of the kind that the verb names, with no file in it open.
fn changeable(slave: &Slave, path: &Path, is_file: bool) -> Result<Entry, Failure> {
    let entry = slave.site.catalog.owned(path, &slave.job.user())?;
    if entry.space.is_some() != is_file {
        let kind = if is_file { "file" } else { "catalog" };
        return Err(Denial::Description.because(format!("{path} is not a {kind}")));
    }
    if slave.site.catalog.is_busy(path) {
        return Err(Denial::Permission.because(format!("an activity is using {path}")));
    }
    Ok(entry.clone())
}

fn modify(
    slave: &mut Slave,
    path: &Path,
    is_file: bool,
    settings: &[Setting],
) -> Result<(), Failure> {
    let mut entry = changeable(slave, path, is_file)?;
    let (names, settings): (Vec<Setting>, Vec<_>) =
        settings.iter().partition(|setting| setting.0 == "NEWNAM");
    apply(&mut entry, &settings)?;
    let (catalog, old) = (&mut slave.site.catalog, path.to_string());
    let new = names
        .last()
        .map(|setting| {
            path.renamed(setting.1)
                .ok_or_else(|| error("NEWNAM takes one name"))
        })
        .transpose()?;
    new.iter()
        .try_for_each(|new| catalog.check_vacancy(new, &slave.job.user()))?;
    catalog.enter(old.clone(), entry);
    if let Some(new) = new {
        for (name, entry) in catalog.subtree(path) {
            catalog.remove(&name);
            catalog.enter(format!("{new}{}", &name[old.len()..]), entry);
        }
    }
    Ok(())
}

fn purge(slave: &mut Slave, path: &Path, is_file: bool) -> Result<(), Failure> {
    changeable(slave, path, is_file)?;
    for (name, entry) in slave.site.catalog.subtree(path) {
        slave.site.catalog.remove(&name);
        if let Some(space) = entry.space {
            slave.site.storage.return_links(Store::Disc, &space.links);
        }
    }
    Ok(())
}

fn list(slave: &mut Slave, path: &Path) -> Result<(), Failure> {
    slave.site.catalog.owned(path, &slave.job.user())?;
    for (name, entry) in slave.site.catalog.subtree(path) {
        let kind = entry.space.as_ref().map_or("CATALOG".to_owned(), |space| {
            format!(
                "{} OF {} LINKS, {}",
                space.links.len(),
                space.most_links,
                if space.is_random { "RAND" } else { "SEQ" }
            )
        });
        let mut line = format!(
            "       {name:38} {kind:24} {:12} ALL/{}/",
            entry.creator,
            entry.general.letters()
        );
        for (user, permits) in &entry.specific {
            line += &format!(" {user}/{}/", permits.letters());
        }
        slave.print(report::LISTING, &line, Slew::Lines(1))?;
    }
    Ok(())
}
