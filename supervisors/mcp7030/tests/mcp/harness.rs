//! Writes decks from a shorthand, and plays the operator.

use std::collections::VecDeque;

use simrun_ibm7030::Word;
use simrun_ibm7030::character::{CARD_CODE, bcd_code, card_words, frames};
use simrun_mcp7030::IBM7030;
use simrun_peripherals::formats::cards;
use simrun_peripherals::{
    Access, Block, Card, Fault, FaultKind, Parity, Record, Reel, Speaker, Tape, Time,
};
use simrun_supervisor::{Output, Pause, Progress, Setup, Status, System};

/// What every test program has behind it: a table of exits that only returns, and a buffer.
const FURNITURE: &str = "CNOP | EXIT: DR(N),2 | MRET | MRET | MRET | MRET
    WORD: CW,BUFFER,1 | BUFFER: DRZ(N),40";

/// A definition card; `NAME: statement` gives it a name.
pub fn definition(text: &str) -> String {
    format!("B{}\n", &statement(text)[1..])
}

fn statement(text: &str) -> String {
    let (name, text) = text.split_once(": ").unwrap_or(("", text));
    format!(" {name:8}{text}")
}

fn parts(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(['|', '\n']).map(str::trim);
    parts.filter(|part| !part.is_empty())
}

/// A job for SMAC. Statements are parted by `|` or a new line, and `say WORD` types `=WORD`.
pub fn job_of_type(kind: &str, definitions: &str, source: &str) -> String {
    let mut deck = definition("JOB,TEST") + &definition(&format!("TYPE,{kind}"));
    deck.extend(parts(definitions).map(definition));
    let mut messages = Vec::new();
    for part in parts(source).chain(parts(FURNITURE)) {
        let text = match part.split_once("say ") {
            Some((name, word)) => {
                messages.push(format!("SAY{}: (IQS*)DD(BU),={word:7}*", messages.len()));
                format!("{name}MCOMM,SAY{},1.", messages.len() - 1)
            }
            None => part.to_owned(),
        };
        deck += &(statement(&text) + "\n");
    }
    deck.extend(messages.iter().map(|text| statement(text) + "\n"));
    deck + &statement("MEND\n")
}

pub fn job(definitions: &str, source: &str) -> String {
    job_of_type("COMPILGO,SMAC,NOLIST,NOPUNCH", definitions, source)
}

pub fn named(name: &str, deck: &str) -> String {
    deck.replacen("JOB,TEST", &format!("JOB,{name}"), 1)
}

/// A job that types its name.
pub fn greeter(name: &str) -> String {
    named(name, &job("", &format!("say {name} | MEOJ")))
}

pub fn text_of(deck: &[Card]) -> String {
    cards::write_text(deck, &CARD_CODE)
}

pub fn label(text: &str) -> Block {
    let codes = format!("{text:11}")
        .chars()
        .flat_map(bcd_code)
        .collect::<Vec<_>>();
    Block::Record(Record::new(&codes, Parity::Even))
}

pub fn record(words: &[Word]) -> Block {
    Block::Record(Record::new(&frames(words), Parity::Odd))
}

/// With a label, one-word records holding 1, 2 and so on, and a mark; without a ring.
pub fn labelled_reel(name: &str, records: u64) -> Reel {
    let mut blocks = vec![label(&format!("{name:5}HO")), Block::Mark];
    blocks.extend((1..=records).map(|number| record(&[number])));
    blocks.push(Block::Mark);
    Reel {
        name: name.to_owned(),
        tape: Tape::new(blocks),
        ring: false,
    }
}

pub fn faulty(mut reel: Reel, kind: FaultKind, during: Access, block: usize, times: u32) -> Reel {
    reel.tape.plant(Fault {
        kind,
        during: Some(during),
        block: Some(block),
        times: Some(times),
    });
    reel
}

#[derive(Clone, Debug)]
pub struct Run {
    pub setup: Setup,
    /// Each answers, once, the first line that holds its cue.
    answers: Vec<(String, String)>,
    when_idle: VecDeque<String>,
    first: Vec<String>,
    pub limit: Progress,
    /// How far one call may go.
    pub slice: (u64, Time),
}

impl Run {
    pub fn new(deck: &str) -> Self {
        let cards = cards::read("test", deck.as_bytes(), &CARD_CODE).unwrap();
        Self {
            setup: Setup::new(cards, IBM7030.date),
            answers: Vec::new(),
            when_idle: VecDeque::new(),
            first: Vec::new(),
            limit: Progress {
                instructions: 100_000_000,
                pages: 500,
                time: Time::NEVER,
            },
            slice: (u64::MAX, Time::NEVER),
        }
    }

    pub fn reel(mut self, reel: Reel) -> Self {
        self.setup.reels.push(reel);
        self
    }

    pub fn installation(mut self, table: &str) -> Self {
        self.setup.installation = table.parse().unwrap();
        self
    }

    pub fn first(mut self, line: &str) -> Self {
        self.first.push(line.to_owned());
        self
    }

    pub fn on(mut self, cue: &str, line: &str) -> Self {
        self.answers.push((cue.to_owned(), line.to_owned()));
        self
    }

    pub fn idle(mut self, line: &str) -> Self {
        self.when_idle.push_back(line.to_owned());
        self
    }

    pub fn go(mut self) -> Done {
        let mut system = (IBM7030.start)(self.setup.clone()).unwrap();
        self.first.iter().for_each(|line| system.type_in(line));
        let mut seen = 0;
        let wants = loop {
            let now = system.progress();
            let pause = system.run(Progress {
                instructions: (now.instructions.saturating_add(self.slice.0))
                    .min(self.limit.instructions),
                time: now.time + self.slice.1,
                ..self.limit
            });
            let lines = system.journal().console()[seen..].to_vec();
            seen += lines.len();
            let said = lines.iter().filter(|line| line.from == Speaker::System);
            let said: Vec<&str> = said.map(|line| line.text.as_str()).collect();
            if pause == Pause::Bound && system.progress().has_reached(self.limit) {
                break vec!["a limit".to_owned()];
            } else if self.answer(&mut *system, &said) {
            } else if pause != Pause::Idle {
                _ = !said.is_empty() && system.operate();
            } else if let Some(line) = self.when_idle.pop_front() {
                system.type_in(&line);
            } else if !system.operate() {
                break system.waiting_for();
            }
            assert!(seen < 100_000, "the console does not come to rest");
        };
        if !wants.is_empty() {
            system.wind_down(self.limit.pages);
        }
        Done::new(system, wants)
    }

    fn answer(&mut self, system: &mut dyn System, said: &[&str]) -> bool {
        let is_cued = |(cue, _): &mut (String, String)| said.iter().any(|it| it.contains(&*cue));
        let answers: Vec<_> = self.answers.extract_if(.., is_cued).collect();
        answers.iter().for_each(|(_, line)| system.type_in(line));
        !answers.is_empty()
    }
}

pub fn run(deck: &str) -> Done {
    Run::new(deck).go()
}

pub struct Done {
    pub system: Box<dyn System>,
    pub output: Output,
    pub printer: String,
    pub console: String,
    pub wants: Vec<String>,
}

impl Done {
    fn new(system: Box<dyn System>, wants: Vec<String>) -> Self {
        let lines = system.journal().console().iter();
        let output = system.output();
        Self {
            console: lines.map(|line| line.text.clone() + "\n").collect(),
            printer: output.paper.text(),
            output,
            system,
            wants,
        }
    }

    pub fn statuses(&self) -> Vec<Status> {
        self.system
            .journal()
            .jobs()
            .map(|(_, job)| job.status)
            .collect()
    }

    /// What the programs have said, in order.
    pub fn said(&self) -> String {
        let words = self
            .console
            .lines()
            .filter_map(|line| line.strip_prefix('='));
        words.collect::<Vec<_>>().join(" ")
    }

    /// The words of the cards that programs have punched, after the first JOB card.
    pub fn punched(&self) -> Vec<Word> {
        self.output.punched[1..]
            .iter()
            .flat_map(card_words)
            .collect()
    }

    pub fn blocks(&self, reel: &str) -> &[Block] {
        let reel = self.output.reels.iter().find(|it| it.name == reel);
        reel.unwrap_or_else(|| panic!("no such reel\n{self}"))
            .tape
            .blocks()
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert_eq!(self.said(), words, "{self}");
        self
    }

    #[track_caller]
    pub fn prints(&self, text: &str) -> &Self {
        assert!(
            self.printer.contains(text),
            "{text:?} is not printed\n{self}"
        );
        self
    }

    #[track_caller]
    pub fn types(&self, text: &str) -> &Self {
        assert!(self.console.contains(text), "{text:?} is not typed\n{self}");
        self
    }

    #[track_caller]
    pub fn ends(&self, statuses: &[Status]) -> &Self {
        assert_eq!(
            (&self.statuses()[..], &self.wants[..]),
            (statuses, &[][..]),
            "{self}"
        );
        self
    }
}

impl std::fmt::Display for Done {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let diagnostics = self.system.journal().diagnostics();
        write!(
            f,
            "{}\n{:.4000}\n{diagnostics:#?}",
            self.console, self.printer
        )
    }
}

/// Puts cards ahead of a deck's branch card.
pub fn before_last_card(deck: &str, cards: &str) -> String {
    let (body, last) = deck.trim_end().rsplit_once('\n').unwrap();
    format!("{body}\n{cards}{last}\n")
}

/// The deck that a program's assembly punches, ready to run.
pub fn punched_deck(definitions: &str, source: &str) -> String {
    let done = run(&job_of_type("COMPILE,SMAC,NOLIST", definitions, source));
    text_of(&done.ends(&[Status::Ok]).output.punched)
}
