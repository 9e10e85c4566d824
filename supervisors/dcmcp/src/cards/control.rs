//! CONTROLCARD: turns the control cards of the reader or the keyboard into jobs and decks.

use simrun_b5500::character::encode;
use simrun_peripherals::{Card, Time};
use simrun_supervisor::{Diagnostic, JobId, Severity, Status};

use super::decks::{Deck, DeckId};
use super::scanner::{Token, scan};
use super::statement::{CardError, Setting, Statement, parse};
use super::{Source, image, is_control, point_at, punched, statement_text};
use crate::glossary::{abort, card, message};
use crate::name::{FileId, Label, Name};
use crate::resources::Resources;
use crate::sheet::{Destination, Equation, Order, Settings, Sheet, SheetProgress};

/// What control cards ask of the schedule.
#[derive(Clone, Debug)]
pub enum Request {
    Schedule(Box<Sheet>),
    /// Ends a job, wherever it has got to, because of a bad card; with the console's message.
    Reject {
        job: JobId,
        reason: String,
    },
}

/// A job from its first card to its END card.
#[derive(Clone, Debug)]
struct Packet {
    job: JobId,
    /// Until the first DATA card sends it to the schedule.
    sheet: Option<Sheet>,
    /// A program compiled to the library does not run, so the decks after its source are anyone's.
    keeps_decks: bool,
}

#[derive(Clone, Debug)]
pub struct ControlCards {
    source: Source,
    packet: Option<Packet>,
    /// The cards and tokens of a statement that a hyphen has left unfinished.
    cards: Vec<Card>,
    tokens: Vec<Token>,
    user: Option<Name>,
    /// Whose the statements are where no USER card says.
    default_user: Option<Name>,
    /// The deck that the last DATA card began.
    last_deck: Option<DeckId>,
    /// After an error, cards are passed over up to the end of the job.
    skipping: bool,
    requests: Vec<Request>,
}

impl ControlCards {
    pub fn new(source: Source) -> Self {
        Self {
            source,
            default_user: None,
            last_deck: None,
            packet: None,
            cards: Vec::new(),
            tokens: Vec::new(),
            user: None,
            skipping: false,
            requests: Vec::new(),
        }
    }

    pub fn for_user(self, default_user: Option<Name>) -> Self {
        Self {
            default_user,
            ..self
        }
    }

    /// A whole deck from a pseudo reader, whose cards can be read from `ready` on.
    pub fn accept_deck(&mut self, mcp: &mut Resources, cards: Vec<Card>, ready: Time) {
        for card in cards {
            self.last_deck.take_if(|_| is_control(&card));
            match self.last_deck {
                Some(deck) => mcp.decks.append(deck, card, ready),
                None => self.accept(mcp, card),
            }
        }
        self.run_out(mcp);
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn accept(&mut self, mcp: &mut Resources, card: Card) {
        let continues = !self.cards.is_empty();
        if !continues && !is_control(&card) && (self.skipping || card.is_blank()) {
            return;
        }
        let codes = image(&card);
        let is_stray = !continues && !is_control(&card);
        let record = Label::parse(&codes).filter(|_| codes[8] == 0 && !continues);
        let (tokens, unfinished) = scan(&statement_text(&card), self.cards.len());
        self.cards.push(card);
        self.tokens.extend(tokens);
        if is_stray {
            self.refuse_stray(mcp);
        } else if let Some(label) = record {
            self.obey_or_refuse(mcp, Ok(Statement::Data(label)), None);
        } else if unfinished {
            return;
        } else {
            self.obey_tokens(mcp);
        }
        self.cards.clear();
        self.tokens.clear();
    }

    /// Statements from the keyboard or a program, which may run to any length and start with CC.
    pub fn accept_text(&mut self, mcp: &mut Resources, text: &str) {
        let text = text
            .trim_start()
            .trim_start_matches("CC ")
            .trim_start_matches('?');
        self.cards.push(punched(&encode(&format!("?{text}"))));
        self.tokens = scan(&format!("?{text}"), 0).0;
        self.obey_tokens(mcp);
        self.cards.clear();
    }

    /// No more cards are coming, which ends the job as an END card would.
    pub fn run_out(&mut self, mcp: &mut Resources) {
        self.obey_tokens(mcp);
        self.cards.clear();
        self.end_packet(mcp);
    }

    fn obey_tokens(&mut self, mcp: &mut Resources) {
        let tokens = std::mem::take(&mut self.tokens);
        for tokens in tokens
            .split(|token| token.is(";"))
            .filter(|tokens| !tokens.is_empty())
        {
            if [card!(COMPILE), card!(EXECUTE), card!(RUN)]
                .iter()
                .any(|word| tokens[0].is(word))
            {
                // Even a job with no END card ends here, so an error in this card is not laid on it.
                let user = self.user.filter(|_| self.packet.is_none());
                self.end_packet(mcp);
                self.user = user;
            }
            self.obey_or_refuse(mcp, parse(tokens), Some(tokens));
        }
    }

    fn obey_or_refuse(
        &mut self,
        mcp: &mut Resources,
        statement: Result<Statement, CardError>,
        tokens: Option<&[Token]>,
    ) {
        let first = tokens.map(|tokens| &tokens[0]);
        match statement {
            Ok(Statement::End) => self.end_packet(mcp),
            _ if self.skipping => {}
            Err(CardError { token, message }) => self.refuse(mcp, Some(&token), &message),
            Ok(statement) => {
                if let Err(message) = self.obey(mcp, statement) {
                    self.refuse(mcp, first, message);
                }
            }
        }
    }

    fn obey(&mut self, mcp: &mut Resources, statement: Statement) -> Result<(), &'static str> {
        match statement {
            Statement::Compile(program, language, destination) => {
                self.begin_packet(
                    mcp,
                    program,
                    Order::Compile(language, destination, Settings::default()),
                );
            }
            Statement::Execute(program) => self.begin_packet(mcp, program, Order::Execute),
            Statement::Library(work) => {
                self.begin_packet(mcp, FileId::new("LIBMAIN", "DISK"), Order::Library(work));
                self.close_packet(mcp);
            }
            Statement::User(user) => match self
                .packet
                .as_mut()
                .and_then(|packet| packet.sheet.as_mut())
            {
                Some(sheet) => sheet.user = Some(user),
                None => {
                    self.close_packet(mcp);
                    self.user = Some(user);
                }
            },
            Statement::Setting { compiler, setting } => {
                let packet = self.packet.as_mut();
                let packet = packet.ok_or("this card must follow a COMPILE or EXECUTE card")?;
                let sheet = packet.sheet.as_mut();
                let sheet = sheet.ok_or("this card must come before the job's first DATA card")?;
                let settings = match (&mut sheet.order, compiler) {
                    (Order::Compile(.., program), false) => program,
                    (Order::Compile(..), true) | (_, false) => &mut sheet.settings,
                    (_, true) => {
                        return Err("this job compiles nothing: leave out the compiler's name");
                    }
                };
                match setting {
                    Setting::Parameter(parameter, value) => settings.set(parameter, Some(value)),
                    Setting::File(equation) => settings.equations.push(equation),
                }
            }
            Statement::Unit(unit, label) => mcp.name_tape(unit, label)?,
            Statement::Data(_) if !matches!(self.source, Source::Reader | Source::Pseudo(_)) => {
                return Err("a deck cannot be typed");
            }
            Statement::Data(label) => self.begin_deck(mcp, label),
            Statement::End => self.end_packet(mcp),
        }
        Ok(())
    }

    fn first_card(&self) -> String {
        statement_text(&self.cards[0])
    }

    fn begin_packet(&mut self, mcp: &mut Resources, program: FileId, order: Order) {
        self.close_packet(mcp);
        let job = mcp
            .journal
            .begin_job(program.to_string(), mcp.machine.now());
        if self.source == Source::Reader {
            mcp.decks.unended = Some(job);
        }
        let is_operators = self.source == Source::Keyboard && matches!(order, Order::Library(_));
        let default_user = self
            .default_user
            .or(is_operators.then_some(mcp.privileged_user));
        self.packet = Some(Packet {
            job,
            keeps_decks: !matches!(order, Order::Compile(_, Destination::Library, _)),
            sheet: Some(Sheet {
                job,
                program,
                card: self.cards[0].clone(),
                user: self.user.or(default_user),
                progress: SheetProgress::default(),
                order,
                settings: Settings::default(),
            }),
        });
    }

    fn begin_deck(&mut self, mcp: &mut Resources, label: Label) {
        let mut owner = None;
        let mut is_orphan = false;
        if let Some(packet) = &mut self.packet {
            owner = Some(packet.job).filter(|_| packet.keeps_decks || packet.sheet.is_some());
            is_orphan = owner.is_some() && mcp.journal.job(packet.job).ended.is_some();
            if let Some(mut sheet) = packet.sheet.take() {
                if let Order::Compile(..) = sheet.order {
                    // The first deck is the source whatever its name, unless CARD is equated.
                    sheet
                        .settings
                        .equations
                        .insert(0, Equation::named("CARD", label));
                }
                self.requests.push(Request::Schedule(sheet.into()));
            }
        }
        let reader = &mcp.machine.units.readers[0];
        let deck = Deck::new(label, owner, self.source, self.cards[0].clone());
        self.last_deck = Some(mcp.decks.begin(reader, deck));
        if let Some(packet) = self.packet.as_ref().filter(|_| is_orphan) {
            mcp.discard_decks(packet.job);
        }
        mcp.changed = true;
    }

    fn close_packet(&mut self, mcp: &mut Resources) {
        if let Some(packet) = self.packet.take() {
            self.requests
                .extend(packet.sheet.map(Box::new).map(Request::Schedule));
            mcp.decks.unended.take_if(|job| *job == packet.job);
            mcp.changed = true;
        }
    }

    fn end_packet(&mut self, mcp: &mut Resources) {
        self.close_packet(mcp);
        (self.user, self.skipping) = (None, false);
    }

    fn refuse_stray(&mut self, mcp: &mut Resources) {
        let message = match self.packet {
            Some(_) => {
                "a control card has `?` in column 1, and a deck needs a ?DATA card before it"
            }
            None => {
                "this card belongs to no job; a job starts with ?COMPILE NAME/NAME WITH ALGOL \
                 and ?DATA CARD, and stops at ?END"
            }
        };
        let first = self.tokens.first().cloned();
        self.refuse(mcp, first.as_ref(), message);
    }

    fn refuse(&mut self, mcp: &mut Resources, token: Option<&Token>, message: &str) {
        let card = &self.cards[token.map_or(0, |token| token.card)];
        let mut diagnostic = point_at(Diagnostic::new(Severity::Error, message), card);
        if let Some(token) = token {
            diagnostic = diagnostic.at_column(token.column, token.text.chars().count().max(1));
        }
        let at = token.map_or("", |token| &token.text);
        let report = abort!(CONTROL_CARD_ERROR_AT, self.source, at, self.first_card());
        mcp.say(format!("#{report}"));
        if self.source == Source::Zip {
            mcp.say(message!(ZIP_ERROR_IGNORED));
        }
        let unended = self
            .packet
            .as_ref()
            .filter(|packet| mcp.journal.job(packet.job).ended.is_none());
        let job = match unended {
            Some(packet) => packet.job,
            None => mcp
                .journal
                .begin_job(self.attempted_name(), mcp.machine.now()),
        };
        mcp.journal.diagnose(job, diagnostic);
        self.requests.push(Request::Reject {
            job,
            reason: report,
        });
        if let Some(packet) = &mut self.packet {
            packet.sheet = None;
        }
        self.close_packet(mcp);
        self.skipping = self.source != Source::Keyboard;
    }

    /// The program's name on a card that could not be understood, if it has one.
    fn attempted_name(&self) -> String {
        let (tokens, _) = scan(&self.first_card(), 0);
        match &tokens[..] {
            [_, prefix, slash, name, ..] if slash.is("/") && is_control(&self.cards[0]) => {
                FileId::new(&prefix.text, &name.text).to_string()
            }
            _ => "CONTROL/CARD".into(),
        }
    }
}

impl Resources {
    /// Runs out the decks that an ended job never opened. That is worth a warning only if the job
    /// ended normally.
    pub fn discard_decks(&mut self, job: JobId) {
        let own = self
            .decks
            .unopened()
            .filter(|(_, deck)| deck.owner == Some(job));
        for (id, deck) in own.map(|(id, deck)| (id, deck.clone())).collect::<Vec<_>>() {
            if self.journal.job(job).status == Status::Ok {
                let message = format!("the job ended without opening its deck {}", deck.label.id);
                let warning = Diagnostic::new(Severity::Warning, message);
                self.journal.diagnose(job, point_at(warning, &deck.heading));
            }
            let (now, reader) = (self.machine.now(), &mut self.machine.units.readers[0]);
            self.decks.discard(reader, id, now);
        }
    }
}
