//! The command language: one table for obeying, completing and explaining it.

mod help;
mod looking;
mod moving;
mod setting;
mod source;
mod stopping;

use super::Debugger;
use crate::Error;

type Reply = Result<String, Error>;

struct Verb {
    name: &'static str,
    /// The first is the one that help shows.
    aliases: &'static [&'static str],
    arguments: &'static str,
    summary: &'static str,
    obey: fn(&mut Debugger, &str) -> Reply,
}

const fn verb(
    (name, aliases): (&'static str, &'static [&'static str]),
    arguments: &'static str,
    summary: &'static str,
    obey: fn(&mut Debugger, &str) -> Reply,
) -> Verb {
    Verb {
        name,
        aliases,
        arguments,
        summary,
        obey,
    }
}

#[rustfmt::skip]
const VERBS: &[Verb] = &[
    verb(("step", &["s", "si", "stepi"]), "[N]", "execute N instructions; a supervisor call is one", Debugger::step),
    verb(("next", &["n"]), "[N]", "run until the job turns to another card", Debugger::next),
    verb(("continue", &["c", "run"]), "", "run to a breakpoint, a watch or the end", Debugger::resume),
    verb(("back", &["rs", "rsi", "reverse-step"]), "[N]", "take back N instructions", Debugger::back),
    verb(("reverse-next", &["rn"]), "[N]", "go back to where it last turned to a card", Debugger::reverse_next),
    verb(("reverse-continue", &["rc"]), "", "go back to a breakpoint, a watch or the beginning", Debugger::reverse),
    verb(("goto", &["g"]), "N", "go forward or back to instruction N", Debugger::go_to),
    verb(("break", &["b"]), "WHERE", "stop at a card, NAME, *ADDRESS, `call` or `call NAME`", Debugger::set_breakpoint),
    verb(("watch", &["w"]), "PLACE", "stop when a word or field changes", Debugger::set_watch),
    verb(("delete", &["d"]), "[N]", "remove a breakpoint or watch, or all of them", Debugger::delete),
    verb(("breakpoints", &["watches"]), "", "list the breakpoints and watches", Debugger::list_points),
    verb(("where", &["bt", "backtrace"]), "", "show the next instruction, and the calls that led to it", Debugger::backtrace),
    verb(("registers", &["r"]), "", "show the registers", Debugger::registers),
    verb(("print", &["p", "x"]), "PLACE [N]", "show a register, or N words of storage", Debugger::print),
    verb(("set", &[]), "PLACE VALUE", "change a register or storage", Debugger::set),
    verb(("disassemble", &["dis"]), "[PLACE [N]]", "show instructions beside their cards", Debugger::disassemble),
    verb(("list", &["l"]), "[CARD]", "show the source cards", Debugger::list),
    verb(("card", &[]), "CARD", "show a card's addresses and instructions", Debugger::show_card),
    verb(("symbols", &[]), "[TEXT]", "list the program's names, with their values", Debugger::symbols),
    verb(("calls", &[]), "", "list the supervisor calls", Debugger::calls),
    verb(("jobs", &[]), "", "list the jobs so far", Debugger::jobs),
    verb(("console", &[]), "", "show the console's lines so far", Debugger::console),
    verb(("printer", &[]), "", "show what has been printed so far", Debugger::printer),
    verb(("view", &[]), "", "show the whole moment as JSON, for a script", Debugger::view_as_json),
    verb(("type", &["t"]), "[TEXT]", "type a line on the console", Debugger::type_line),
    verb(("operator", &[]), "on|off", "give the routine work to the built-in operator, or take it", Debugger::operator),
    verb(("help", &["h", "?"]), "[COMMAND]", "explain the commands", Debugger::help),
];

impl Verb {
    /// By its name, an alias, or a beginning that no other name has.
    fn find(word: &str) -> Option<&'static Self> {
        let is_named = |verb: &&Self| verb.name == word || verb.aliases.contains(&word);
        let mut begun = VERBS.iter().filter(|verb| verb.name.starts_with(word));
        let only = begun.next().filter(|_| begun.next().is_none());
        VERBS.iter().find(is_named).or(only)
    }

    fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments)
            .trim_end()
            .to_owned()
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// A count of one or more, which is `default` if it is left out.
fn count(text: &str, default: u64) -> Result<u64, Error> {
    match text.replace([',', '_'], "").parse() {
        _ if text.is_empty() => Ok(default),
        Ok(count @ 1..) => Ok(count),
        _ => Err(Error::new(format!(
            "{text} is not a count; write a decimal number from 1 up"
        ))),
    }
}

impl Debugger {
    /// Obeys a command and gives its answer. One that moves the run only sets out: while
    /// [`Self::is_busy`], [`Self::advance`] takes it on.
    pub fn command(&mut self, line: &str) -> Result<String, Error> {
        let (word, arguments) = first_word(line);
        let word = word.to_lowercase();
        let panels = self.system().panels();
        if let Some(panel) = panels.into_iter().find(|panel| panel.name == word) {
            return match arguments {
                "" => Ok(looking::show_panel(panel)),
                _ => Err(Error::new(format!("`{word}` takes nothing after it"))),
            };
        }
        let verb = match word.as_str() {
            "" => return Ok(String::new()),
            "info" | "i" if !arguments.is_empty() => return self.info(arguments),
            _ => Verb::find(&word),
        };
        let verb = verb.ok_or_else(|| help::unknown(&word))?;
        let is_required = !verb.arguments.is_empty() && !verb.arguments.starts_with('[');
        if verb.arguments.is_empty() && !arguments.is_empty() {
            Err(Error::new(format!(
                "`{}` takes nothing after it",
                verb.name
            )))
        } else if is_required && arguments.is_empty() {
            Err(Error::new(format!("write it as `{}`", verb.usage())))
        } else {
            (verb.obey)(self, arguments)
        }
    }

    /// As gdb has it.
    fn info(&mut self, subject: &str) -> Reply {
        let panels = self.system().panels();
        let lists = [
            "breakpoints",
            "registers",
            "symbols",
            "calls",
            "jobs",
            "watches",
        ];
        let mut subjects = lists
            .into_iter()
            .chain(panels.iter().map(|panel| panel.name));
        match subjects.find(|name| name.starts_with(&subject.to_lowercase())) {
            Some(name) => self.command(name),
            None => Err(Error::new(format!(
                "there is no `info {subject}`; try `help`"
            ))),
        }
    }

    /// The words that may begin a command.
    pub fn verbs(&self) -> Vec<String> {
        let panels = self.system().panels().into_iter().map(|panel| panel.name);
        let names = VERBS.iter().map(|verb| verb.name).chain(panels);
        names.map(str::to_owned).collect()
    }

    /// The names that may follow it.
    pub fn nouns(&self) -> Vec<String> {
        let scene = self.scene();
        let symbols = scene
            .program
            .into_iter()
            .flat_map(|program| program.symbols());
        let registers = scene.core().registers().into_iter();
        let mut names = scene.system.call_names();
        names.extend(symbols.map(|symbol| symbol.name.clone()));
        names.extend(registers.map(|register| register.name));
        names
    }
}
