//! What one run leaves on disk and tape for another, and messages that need reels.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_b5500::Word;
use simrun_b5500::character::{decode, encode};
use simrun_peripherals::{Block, Disk, Parity, Record, Reel, Tape, Time, formats};
use simrun_supervisor::{Progress, Setup, System};

use super::finish;
use crate::B5500;
use crate::disk::{Access, Directory, Header, read_words, write_words};
use crate::name::{FileId, Name, to_characters};

#[derive(Clone)]
pub struct Trial {
    pub deck: String,
    pub disk: Option<Disk>,
    pub reels: Vec<Reel>,
    pub installation: &'static str,
    /// Typed one by one, whenever the system is idle.
    pub typed: Vec<&'static str>,
}

pub struct Ended(Box<dyn System>);

pub fn trial(deck: &str) -> Trial {
    Trial {
        deck: deck.into(),
        disk: None,
        reels: Vec::new(),
        installation: "",
        typed: Vec::new(),
    }
}

/// A job of one compiled program.
fn job(program: &str) -> Trial {
    trial(&format!(
        "?COMPILE A/B WITH ALGOL\n?DATA CARD\n$CARD\n{program}\n?END\n"
    ))
}

pub fn reel(name: &str, tape: Tape) -> Reel {
    Reel {
        name: name.into(),
        tape,
        ring: false,
    }
}

impl Trial {
    pub fn with_reel(mut self, reel: Reel) -> Self {
        self.reels.push(reel);
        self
    }

    fn start(self) -> Box<dyn System> {
        let cards = formats::cards::read("deck", self.deck.as_bytes(), B5500.card_code).unwrap();
        let setup = Setup {
            disk: self.disk,
            reels: self.reels,
            installation: self.installation.parse().unwrap(),
            ..Setup::new(cards, B5500.date)
        };
        (B5500.start)(setup).unwrap()
    }

    pub fn run(self) -> Ended {
        let typed = self.typed.clone();
        let mut system = self.start();
        for line in typed {
            super::run_to_idleness(&mut *system, Progress::UNBOUNDED, u64::MAX);
            system.type_in(line);
        }
        finish(&mut *system, Progress::UNBOUNDED, u64::MAX);
        Ended(system)
    }
}

impl Ended {
    pub fn console(&self) -> String {
        let lines = self.0.journal().console().iter();
        lines.map(|line| format!("{}\n", line.text)).collect()
    }

    pub fn said(&self, text: &str) -> bool {
        self.console().contains(text)
    }

    fn printed(&self, text: &str) -> bool {
        self.0.output().paper.text().contains(text)
    }

    pub fn disk(&self) -> Disk {
        self.0.output().disk.unwrap()
    }

    pub fn tape(&self, name: &str) -> Tape {
        let mut reels = self.0.output().reels.into_iter();
        reels.find(|reel| reel.name == name).unwrap().tape
    }

    fn header(&self, prefix: &str, name: &str) -> Header {
        let directory = Directory::open(&mut self.disk()).unwrap();
        directory
            .get(FileId::new(prefix, name))
            .unwrap()
            .header
            .clone()
    }

    fn file(&self, prefix: &str, name: &str, words: usize) -> Vec<Word> {
        read_words(&self.disk(), self.header(prefix, name).rows[0], 0, words)
    }
}

fn text(words: &[Word]) -> String {
    decode(&to_characters(words))
}

const WRITE_TAPE: &str = "BEGIN FILE T (1, 10, SAVE 30); WRITE(T, <\"HELLO\">) END.";
const PRINT_TAPE: &str = "BEGIN FILE T (1, 10); FILE L PRINT (1, 10); ARRAY A[0:9];
READ(T, 10, A[*]); WRITE(L, 10, A[*]) END.";

fn labelled_tape() -> Tape {
    job(WRITE_TAPE)
        .with_reel(Reel::scratch("T"))
        .run()
        .tape("T")
}

#[test]
fn a_header_that_records_no_security_is_a_free_files() {
    let digits = |text: &str| Word::from_characters(&encode(text));
    let mut words = vec![
        Word::new(0o0003_6000_3600_0101),
        Word::new(1),
        Name::new("ADA").to_word(),
    ];
    words.extend([digits("01070229"), digits("702290")]);
    words.extend([0, 0, 0, 1, 1, 40_000].map(Word::new));
    words.resize(30, Word::ZERO);
    let header = Header::from_words(&words).unwrap();
    assert_eq!(
        (header.access, header.user),
        (Access::Free, Some(Name::new("ADA")))
    );
    assert_eq!((header.save_days, header.accessed), (10, 70_229));
    assert_eq!(Header::from_words(&header.to_words()), Some(header));
}

#[test]
fn an_unlabelled_tape_is_offered_by_a_hint_and_named_by_a_unit_card() {
    let record = Block::Record(Record::new(&encode("BARE DATA"), Parity::Odd));
    let mut reading = job(PRINT_TAPE).with_reel(reel("MTC", Tape::new(vec![record])));
    assert!(reading.clone().run().0.waiting_for()[0].contains("--type '1 IL MTC'"));
    assert!(
        Trial {
            typed: vec!["1 IL MTC"],
            ..reading.clone()
        }
        .run()
        .printed("BARE DATA")
    );
    reading.deck.insert_str(0, "?UNIT MTC = T\n");
    assert!(reading.run().printed("BARE DATA"));
    assert!(
        trial("?UNIT MTC = T")
            .run()
            .said("#CONTROL CARD ERROR CRA AT UNIT")
    );
}

#[test]
fn two_tapes_with_one_label_need_the_operator() {
    let reels = ["MTA", "MTB"]
        .map(|name| reel(name, labelled_tape()))
        .into();
    let run = Trial {
        reels,
        ..job(PRINT_TAPE)
    }
    .run();
    assert!(run.said("#DUP FIL T: A/B= 1\n1 IL MTA") && run.printed("HELLO"));
}

#[test]
fn tape_units_answer_for_their_reels() {
    let kept = Reel {
        ring: true,
        ..reel("MTA", labelled_tape())
    };
    let run = Trial {
        reels: vec![kept, Reel::scratch("MTB"), reel("MTC", labelled_tape())],
        installation: "options = { ret = true }",
        typed: vec![
            "OL MTX", "RS MTA", "RS MTB", "RS MTC", "RW MTA", "SV MTC", "OL MT",
        ],
        ..trial("")
    }
    .run();
    for answer in [
        "MTA RET T UNTIL 70259",
        "OL MTX\nMTB SCRATCH\nRS MTA\nMTA NO DUMP",
        "RS MTB\nMTB SCRATCH\nRS MTC\nMTC WRITE LOCK",
        "OL MT\nMTA RW/L\nMTC SAVED\n",
    ] {
        assert!(run.said(answer), "{}", run.console());
    }
}

#[test]
fn reltog_forbids_release_of_a_disk_file() {
    let release = job("BEGIN FILE OUT F DISK [1:5] (1, 30); RELEASE(F) END.");
    assert!(release.clone().run().said("A/B= 1 EOJ"));
    let installation = "options = { reltog = true }";
    assert!(
        Trial {
            installation,
            ..release
        }
        .run()
        .said("-INVALID PRL A/B= 1")
    );
}

#[test]
fn control_decks_go_by_tape_to_the_disk_of_another_run() {
    let inner = job("BEGIN FILE L PRINT (1, 10); WRITE(L, <\"AT LAST\">) END.").deck;
    let copying =
        format!("?EXECUTE LDCNTRL/DISK; COMMON = 1\n?DATA CONTROL/DECK\n{inner}?END CONTROL");
    let tape = trial(&copying)
        .with_reel(Reel::scratch("CONTROL"))
        .run()
        .tape("CONTROL");
    let loading = Trial {
        typed: vec!["RN 0", "LD DK"],
        ..trial("")
    }
    .with_reel(reel("MTA", tape))
    .run();
    assert_eq!(loading.header("DECK", "#0001").records, 5);
    let reading = Trial {
        disk: Some(loading.disk()),
        ..trial("")
    }
    .run();
    assert!(reading.printed("AT LAST") && reading.said("DECK 0001 REMOVED"));
}

/// Handbook, "Printer Backup Information".
#[test]
fn a_backup_file_has_the_handbooks_blocks_and_prints_in_another_run() {
    let listing = job("BEGIN FILE L 15 (1, 10); WRITE(L, <\"ONE\">); WRITE(L, <\"TWO\">) END.");
    let run = Trial {
        installation: "options = { autoprnt = false }",
        ..listing
    }
    .run();
    let block = run.file("PBD", "0001001", 90);
    assert_eq!(
        text(&block[72..77]),
        "000000000L      0A      0B      ?COMPILE"
    );
    assert_eq!(
        [text(&block[54..55]), text(&block[36..37])],
        ["ONE     ", "TWO     "]
    );
    let control = [71, 53].map(|word| (block[word].c_field(), block[word].bit(20)));
    assert_eq!(control, [(1, false), (2, true)]);
    assert!(!run.printed("ONE"));
    let later = Trial {
        disk: Some(run.disk()),
        typed: vec!["PB 1", "PD"],
        ..trial("")
    }
    .run();
    assert!(later.printed("ONE\nTWO") && later.said("NULL PD"));
}

#[test]
fn forms_for_a_backup_file_are_asked_for_when_it_is_printed() {
    let mut cheques = job("BEGIN FILE L (1, 10); WRITE(L, <\"PAY\">) END.");
    cheques.deck = cheques
        .deck
        .replace("?DATA", "?FILE L = CHEQUES BACK UP FORM\n?DATA");
    let run = cheques.run();
    assert!(
        run.said("#FM RQD LPA FOR CHEQUES OF A/B") && run.said("0 FM LPA"),
        "{}",
        run.console()
    );
    assert!(run.printed("PAY") && !run.said("#FM RQD CHEQUES"));
}

/// Handbook, "Log Maintenance".
#[test]
fn the_log_has_the_handbooks_records() {
    let run = Trial {
        installation: "log = 60",
        ..job("BEGIN REAL X; X := 1 / X END.")
    }
    .run();
    let log = run.file("SYSTEM", "LOG", 45);
    let records: Vec<_> = log.chunks(5).collect();
    assert_eq!(records[0][..4], [7, 60, 0, 0].map(Word::new));
    assert_eq!(text(&records[0][4..]), "0DISKLOG");
    assert_eq!(text(&records[1][..3]), "00000003?COMPILE A/B WIT");
    assert_eq!(records[3][..2], [1, 1].map(Word::new));
    assert_eq!(text(&records[4][..1]), "00070229");
    assert_eq!(
        (text(&records[5][1..2]), records[5][3].field(36, 6)),
        ("0CARD   ".into(), 24)
    );
    assert_eq!(
        [records[6][0], records[7][3], records[8][0]],
        [3, 2, 4].map(Word::new)
    );
}

#[test]
fn a_filling_log_prints_itself() {
    let deck = job("BEGIN END.").deck.repeat(9);
    let run = Trial {
        installation: "log = 60\nmix = 1",
        ..trial(&deck)
    }
    .run();
    assert!(run.said("LOG HALF FULL") && run.said("LOGOUT/DISK AUTO SCHED"));
    assert!(
        run.printed("SYSTEM/LOG:    56 OF    60"),
        "{}",
        run.console()
    );
}

#[test]
fn a_break_file_restarts_in_another_run_unless_it_is_damaged_or_core_differs() {
    let broken = job("BEGIN FILE L PRINT (1, 10); INTEGER I; I := 6;\nBREAK; WRITE(L, <\"GOT\", I3>, I | 7) END.").run();
    let restart = Trial {
        disk: Some(broken.disk()),
        ..trial("?EXECUTE A/BREAK00")
    };
    assert!(restart.clone().run().printed("GOT 42"));
    let smaller = Trial {
        installation: "memory = 16384",
        ..restart.clone()
    }
    .run();
    assert!(smaller.said("-WRONG MEMORY") && smaller.said("A/BREAK00= 1 GONE"));
    let (header, mut disk) = (broken.header("A", "BREAK00"), broken.disk());
    write_words(
        &mut disk,
        header.rows[0] + header.records - 3,
        0,
        &[Word::new(12_345)],
    );
    assert!(
        Trial {
            disk: Some(disk),
            ..restart
        }
        .run()
        .said("-NOT EXECUTABLE CODE")
    );
}

#[test]
fn a_restart_goes_on_in_a_pseudo_readers_deck() {
    let data = "?DATA D\nFIRST\nSECOND\n?END\n";
    let program = "BEGIN FILE D (1, 10); FILE L PRINT (1, 10); ARRAY A[0:9];
READ(D); BREAK; READ(D, 10, A[*]); WRITE(L, 10, A[*]) END.";
    let first = job(program).deck.replace("?END\n", data);
    let run = trial(&format!(
        "?DATA CONTROL/DECK\n{first}?EXECUTE A/BREAK00\n{data}"
    ))
    .run();
    assert_eq!(run.0.output().paper.text().matches("SECOND").count(), 2);
    assert!(run.said("RESTARTED") && !run.printed("FIRST"));
}

#[test]
fn a_restart_refuses_a_tape_that_it_cannot_go_on_writing() {
    let breaking = job("BEGIN FILE T (1, 1); WRITE(T, *, 1); BREAK; WRITE(T, *, 2) END.");
    let broken = breaking.with_reel(Reel::scratch("T")).run();
    let restart = Trial {
        disk: Some(broken.disk()),
        ..trial("?EXECUTE A/BREAK00")
    };
    let run = restart.with_reel(reel("T", broken.tape("T"))).run();
    assert!(
        run.said("--WRONG FILE T: A/BREAK00= 1, WRONG WRITE STATE"),
        "{}",
        run.console()
    );
}

#[test]
fn two_processors_under_overlay_give_one_result_however_the_run_is_cut() {
    let deck = include_str!("../../../../tests/b5500/overlay.cards");
    let fine = Progress {
        instructions: 501,
        time: Time::from_millis(30),
        pages: 0,
    };
    let [whole, cut] = [Progress::UNBOUNDED, fine].map(|stride| {
        let mut system = Trial {
            installation: "processors = 2\nfactor = 9",
            ..trial(deck)
        }
        .start();
        finish(&mut *system, stride, u64::MAX);
        Ended(system)
    });
    assert_eq!(
        (whole.0.progress(), whole.console()),
        (cut.0.progress(), cut.console())
    );
    for sum in ["5055050000", "820820000", "55055000"] {
        assert!(whole.printed(&format!("{sum} SHOULD BE {sum}")));
    }
    let timeline = whole.0.journal().timeline();
    for resource in ["processor 2", "overlay"] {
        assert!(timeline.iter().any(|span| span.resource == resource));
    }
}

fn message() -> impl Strategy<Value = String> {
    let verbs = "MX DS ST OK WY PR TI TL CT XT CU AX IN OT CC CL TS PS XS ES SF TF IL UL OF FR FM OU RM \
                 OL PG RW RY SV PD EX CI XI LD CD RD ED RN PB QT LN DT TR WD WT WM SO RO TO BK EI RS";
    let pick = |text: &'static str, separator| {
        prop::sample::select(text.split(separator).collect::<Vec<_>>())
    };
    let rest = "|||1|0|25 = 7|MTA|MTB|LPA|CRA|CDA|DK|MT|=|42|38|A/B|.5|*, 1|99999999999999999999|×";
    (pick("||1|1|2|0", '|'), pick(verbs, ' '), pick(rest, '|'))
        .prop_map(|(index, verb, rest)| format!("{index} {verb} {rest}"))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(5500),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_typing_leaves_a_job_unaccounted_for(messages in prop::collection::vec((message(), 0..2000_u64), 1..80)) {
        let deck = [
            include_str!("../../../../tests/b5500/backup.cards"),
            include_str!("../../../../tests/b5500/library-tape.cards"),
            include_str!("../../../../tests/b5500/pseudo-readers.cards"),
        ];
        let mut system = Trial { installation: "log = 60\nprocessors = 2", ..trial(&deck.concat()) }.start();
        for (message, millis) in messages {
            let time = system.progress().time + Time::from_millis(millis);
            while system.run(Progress { time, ..Progress::UNBOUNDED }) == simrun_supervisor::Pause::Console {
                system.operate();
            }
            system.type_in(&message);
        }
        finish(&mut *system, Progress::UNBOUNDED, 1_000_000);
        let unfinished = system.journal().jobs().any(|(_, job)| job.ended.is_none());
        prop_assert!(!unfinished || !system.waiting_for().is_empty());
    }
}
