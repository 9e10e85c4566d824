//! What is typed at `simrun console`: simrun's own commands, in small letters, and everything else
//! for the system.

use simrun_supervisor::Kind;

use super::keyboard::Vocabulary;
use super::pace::{Factor, Pace};
use crate::Error;
use crate::debug::Debugger;
use crate::explain::{self, Explanation};
use crate::table::table;
use crate::terminal::Terminal;

const COMMANDS: [(&str, &str, &str); 8] = [
    ("help", "[VERB]", "this list, or one of the verbs in full"),
    (
        "explain",
        "[TEXT]",
        "what the last console line means, or any other text",
    ),
    (
        "operator",
        "on|off",
        "give the routine work to the built-in operator, or take it",
    ),
    (
        "pace",
        "FACTOR|off",
        "so many simulated seconds in a real one, or full speed",
    ),
    ("jobs", "", "the jobs so far"),
    ("printer", "", "what has been printed so far"),
    (
        "type",
        "[TEXT]",
        "type an empty line, or one that begins with one of these words",
    ),
    ("quit", "", "leave at once, and print the listing"),
];
const BARE_HELP: &str = "With no supervisor, START presses Start, and any other line goes to the \
                         machine's keyboard.";

pub fn is_quit(line: &str) -> bool {
    matches!(line.trim(), "quit" | "exit")
}

/// Verbs that share a meaning, with its first sentence.
fn help_row(verbs: &[&Explanation]) -> [String; 2] {
    let terms = Vec::from_iter(verbs.iter().map(|verb| verb.term.as_str()));
    let sentence = verbs[0].meaning.split(". ").next().unwrap_or_default();
    [
        format!("  {}", terms.join(", ")),
        sentence.trim_end_matches('.').to_owned(),
    ]
}

pub struct Operator {
    pub debugger: Debugger,
    pub terminal: Terminal,
    pub pace: Option<Pace>,
    /// Why the system last came to rest.
    announced: String,
}

impl Operator {
    pub fn new(debugger: Debugger, terminal: Terminal) -> Self {
        Self {
            debugger,
            terminal,
            pace: None,
            announced: String::new(),
        }
    }

    pub fn set_pace(&mut self, factor: Option<Factor>) {
        self.pace = factor.map(|factor| Pace::new(factor, self.debugger.time()));
    }

    /// Says why the system is at rest, unless the reason is the same as before.
    pub fn announce(&mut self, reason: String) {
        let jobs = self.debugger.system().journal().jobs().count();
        let occasion = format!("{jobs} {reason}");
        if self.announced != occasion {
            self.terminal.say(&format!("({reason})"));
            self.announced = occasion;
        }
    }

    pub fn obey(&mut self, line: &str) {
        // The simulated clock has stood still while the system waited.
        if self.debugger.ending().is_some() {
            self.set_pace(self.pace.map(|pace| pace.factor));
        }
        let (word, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
        let reply = match (word, rest.trim()) {
            ("", _) => return,
            ("help", "") => Ok(self.help()),
            ("help" | "explain", text) => self.explain(text),
            ("pace", setting) => self.change_pace(setting),
            ("operator" | "jobs" | "printer" | "type", _) => self.debugger.command(line),
            _ => return self.debugger.type_in(line),
        };
        match reply {
            Ok(reply) => self.terminal.say(&reply),
            Err(error) => self.terminal.complain(&error),
        }
    }

    fn change_pace(&mut self, setting: &str) -> Result<String, Error> {
        let factor = (setting != "off").then(|| setting.parse::<Factor>());
        let factor = factor
            .transpose()
            .map_err(|why| Error::new(why + ", or off"))?;
        self.set_pace(factor);
        Ok(match factor {
            Some(Factor(factor)) => format!("A real second is {factor} simulated."),
            None => "The system runs at full speed.".to_owned(),
        })
    }

    fn verbs(&self) -> impl Iterator<Item = &'static Explanation> {
        let is_supervised = self.debugger.system().is_supervised();
        let rows = explain::entries(self.debugger.machine()).iter();
        rows.filter(move |row| is_supervised && row.kind == Kind::Verb)
    }

    fn help(&self) -> String {
        let verbs = Vec::from_iter(self.verbs());
        let verbs = table(
            verbs
                .chunk_by(|one, next| one.meaning == next.meaning)
                .map(help_row),
        );
        let system = match verbs.is_empty() {
            true => BARE_HELP.to_owned(),
            false => format!("The system's verbs:\n{verbs}"),
        };
        let own = COMMANDS.map(|(name, arguments, summary)| {
            [format!("  {name} {arguments}"), summary.to_owned()]
        });
        format!(
            "{system}\n\nsimrun's own, in small letters:\n{}",
            table(own)
        )
    }

    fn explain(&self, text: &str) -> Result<String, Error> {
        let console = self.debugger.system().journal().console();
        let text = match text {
            "" => console.last().map_or("", |line| &line.text),
            _ => text,
        };
        let found = explain::look_up(text, Some(self.debugger.machine())).found;
        let paragraph =
            |row: &&Explanation| format!("{} ({})\n  {}", row.term, row.kind_name(), row.meaning);
        match found.is_empty() {
            true => Err(Error::new(format!(
                "nothing is known of `{text}`; `help` lists the verbs"
            ))),
            false => Ok(Vec::from_iter(found.iter().map(paragraph)).join("\n")),
        }
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let words = self
            .verbs()
            .filter_map(|verb| verb.term.split([' ', '…']).find(|word| !word.is_empty()));
        let nouns = Vec::from_iter(words.map(str::to_owned));
        let own = COMMANDS.map(|command| command.0.to_owned());
        Vocabulary {
            verbs: [&own[..], &nouns].concat(),
            nouns,
        }
    }
}
