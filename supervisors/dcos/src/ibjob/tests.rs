//! Whole runs of IBJOB, with the loaded program run on a processor alone.

use simrun_ibm7090::character::{self, CARD_CODE};
use simrun_ibm7090::{Model, Processor, Word};
use simrun_peripherals::{Card, Time};

use super::library::MEMBERS;
use super::system_names::SYSRET;
use super::{Context, Outcome, Processed, Program, UnitRequest, process};

/// Cards written as their three fields with single blanks, and `|` between cards.
fn cards(job: &str) -> Vec<Card> {
    let card = |text: &str| {
        let mut fields = text.splitn(3, ' ');
        let [first, second, third] = [(); 3].map(|()| fields.next().unwrap_or(""));
        CARD_CODE
            .card(&format!("{first:<6} {second:<7} {third}"))
            .unwrap()
    };
    job.split('|').map(card).collect()
}

fn processed(cards: &[Card]) -> Processed {
    process(
        cards,
        &Context {
            date: "06/14/65",
            title: "TEST",
        },
    )
}

#[track_caller]
fn loaded(cards: &[Card]) -> Program {
    let processed = processed(cards);
    assert_eq!(processed.diagnostics, []);
    match processed.outcome {
        Outcome::Go(program) => program,
        _ => panic!("there is no program"),
    }
}

/// The processor once the program has ended normally.
#[track_caller]
fn run(job: &str) -> Processor {
    let program = loaded(&cards(job));
    let mut processor = Processor::new(Model::Ibm7090);
    processor.core.load(program.origin, &program.words);
    processor.core[SYSRET] = Word::ZERO.with_address(SYSRET);
    processor.location = program.entry;
    processor.run(10_000, Time::NEVER);
    assert_eq!(processor.location, SYSRET);
    processor
}

/// What a program leaves in the MQ.
#[track_caller]
fn result(job: &str) -> i64 {
    run(job).mq.to_integer()
}

/// The only diagnostic, with its card counted from 1.
#[track_caller]
fn refusal(job: &str) -> String {
    let processed = processed(&cards(job));
    assert!(matches!(processed.outcome, Outcome::LoadErrors));
    only_error(&processed)
}

#[track_caller]
fn misspelling(job: &str) -> String {
    let processed = processed(&cards(job));
    assert!(matches!(processed.outcome, Outcome::TranslationErrors));
    only_error(&processed)
}

#[track_caller]
fn only_error(processed: &Processed) -> String {
    let [error] = &processed.diagnostics[..] else {
        panic!("{:?}", processed.diagnostics);
    };
    format!("{}:{} {}", error.card + 1, error.column, error.message)
}

const MAIN: &str = "$IBMAP MAIN|GO CALL GET| CALL EXIT| END GO";
const GET_5: &str = "$IBMAP FIVE|GET SAVE| LDQ =5| RETURN GET| END";
const GET_6: &str = "$IBMAP SIX|GET SAVE| LDQ =6| RETURN GET| END";

#[test]
fn the_library_assembles_without_a_message() {
    for member in &MEMBERS {
        assert_eq!(member.assemble().messages, []);
    }
}

#[test]
fn decks_link_in_any_order() {
    assert_eq!(result(&format!("$IBJOB|{MAIN}|{GET_5}")), 5);
    assert_eq!(result(&format!("$IBJOB|{GET_5}|{MAIN}")), 5);
}

#[test]
fn punched_decks_load_to_the_same_program() {
    let source = cards(&format!(
        "$IBJOB|{MAIN}|{GET_5}|$IBMAP DATA|F FILE ,A(1),BIN| PZE F| END"
    ));
    let object = [cards("$IBJOB"), processed(&source).punched].concat();
    let (first, again) = (loaded(&source), loaded(&object));
    assert_eq!((first.entry, first.words), (again.entry, again.words));
    assert_eq!(
        again.files[0].unit,
        UnitRequest::Symbolic("A(1)".to_owned())
    );
}

#[test]
fn a_main_program_may_end_by_returning() {
    assert_eq!(result(&format!("$IBJOB|$ENTRY  GET|{MAIN}|{GET_6}")), 6);
}

#[test]
fn an_error_return_skips_to_the_callers_choice() {
    let caller = "$IBMAP A|GO CALL S(GO)ONE,TWO| CALL EXIT|ONE LDQ =1| CALL EXIT|TWO LDQ =2| CALL EXIT| END GO";
    for (which, expected) in [("", 0), (",1", 1), (",2", 2)] {
        assert_eq!(
            result(&format!(
                "$IBJOB|{caller}|$IBMAP B|S SAVE (1)E| RETURN S{which}| END"
            )),
            expected
        );
    }
}

#[test]
fn blank_common_is_shared_and_ends_at_the_top() {
    let job = "$IBJOB|$IBMAP A|GO CALL PUT| LDQ Y| CALL EXIT|X COMMON 1|Y COMMON 1| END GO\
               |$IBMAP B|PUT SAVE| CLA =7| STO Z+1| RETURN PUT|Z COMMON 4| END";
    let processor = run(job);
    assert_eq!(
        (
            processor.mq.to_integer(),
            processor.core[0o77775].to_integer()
        ),
        (7, 7)
    );
}

#[test]
fn a_reference_past_a_deleted_section_follows_its_symbol() {
    let job = "$IBJOB|$IBMAP A|GO CALL GET| CALL EXIT|T DEC 1,2,3|U NULL|B CONTRL T,U| END GO\
               |$IBMAP C|V BSS 3|GET SAVEN| AXT 9,1| CLA V+10,1| ADD =40| XCA| RETURN GET\
               |B CONTRL V,GET| ENTRY GET| END";
    assert_eq!(result(job), 42);
}

#[test]
fn a_later_deck_may_give_a_section_its_values_and_its_length() {
    let main = "$IBMAP A|GO LDQ LAST-1| CALL EXIT| USE B| BSS 2|LAST NULL| CONTRL B| END GO";
    for values in ["8,9", "8,9,10"] {
        assert_eq!(
            result(&format!(
                "$IBJOB|{main}|$IBMAP C| USE B| DEC {values}| CONTRL B| END"
            )),
            9
        );
    }
}

#[test]
fn use_omit_and_name_choose_between_two_entries() {
    for card in ["$USE  SIX(GET)", "$OMIT  FIVE(GET)", "$NAME  FIVE(GET)=OLD"] {
        assert_eq!(
            result(&format!("$IBJOB|{card}|{MAIN}|{GET_5}|{GET_6}")),
            6,
            "{card}"
        );
    }
}

#[test]
fn an_absolute_deck_keeps_its_place_and_can_call_the_library() {
    assert_eq!(
        result("$IBJOB|$IBMAP A ABSMOD| ORG 1490|GO LDQ X| CALL EXIT|X PZE *| END GO"),
        1494
    );
}

#[test]
fn double_precision_works_indirectly_on_a_7090() {
    let job = "$IBJOB|$IBMAP A|GO AXT 2,1| DLD* P| DFMP* P| DST X| LDQ X| CALL EXIT\
               |P PZE X+2,1|X DEC 1.5EE0| END GO";
    assert_eq!(run(job).mq, Word::new(0o202440000000));
}

#[test]
fn the_library_converts_integers() {
    let text = |routine: &str, value: &str| {
        let processor = run(&format!(
            "$IBJOB|$IBMAP A|GO CALL {routine}(={value},T)| CALL EXIT|T COMMON 2| END GO"
        ));
        character::text(&processor.core.words()[0o77776..])
    };
    assert_eq!(text("DECIML", "0"), "           0");
    assert_eq!(text("DECIML", "-34359738367"), "-34359738367");
    assert_eq!(text("OCTAL", "-1.5"), "601600000000");
    assert_eq!(
        result("$IBJOB|$IBMAP A|GO CALL NUMBER(T,=2)| XCA| CALL EXIT|T BCI 2,  -1234509| END GO"),
        -1_234_509
    );
}

#[test]
fn an_undefined_name_is_an_error_of_the_map_deck_that_uses_it() {
    assert!(misspelling(&format!("$IBJOB|{MAIN}")).starts_with("3:16 GET is undefined"));
}

#[test]
fn a_deck_name_stands_neither_for_the_caller_nor_for_a_subprogram() {
    for job in [
        "$IBJOB|$IBMAP GET|GO CALL GET| END GO".to_owned(),
        format!("$IBJOB|{MAIN}|$IBMAP GET| ENTRY GOT| PZE|GOT TRA 1,4| END"),
    ] {
        assert!(misspelling(&job).ends_with("the name of a deck but of no entry"));
    }
    let by_deck_name = format!("$IBJOB|{MAIN}|$IBMAP GET| LDQ =7| TRA 1,4| END");
    assert_eq!(result(&by_deck_name), 7);
}

#[test]
fn load_errors_name_the_card() {
    assert_eq!(
        refusal(&format!("$IBJOB|{MAIN}|{GET_5}|{GET_6}")),
        "12:1 GET is defined in both deck FIVE and deck SIX"
    );
    assert!(
        refusal("$IBJOB|$IBMAP A| BSS 20000| COMMON 20000| END")
            .starts_with("2:1 the program does not fit")
    );
    assert!(refusal("$IBJOB|$IBMAP A| ORG 8| PZE| END").contains("belongs to the system"));
    assert!(
        refusal("$IBJOB|$IBMAP A|F FILE ,HYPER| END")
            .starts_with("3:16 file F: HYPER is not a unit")
    );
}

#[test]
fn bad_control_cards_are_refused() {
    assert!(refusal(&format!("$IBJOB  GO,FAST|{GET_5}")).starts_with("1:19 FAST is not an option"));
    assert!(refusal(GET_5).starts_with("1:1 a $IBJOB card must come"));
    assert!(refusal(&format!("$IBJOB|$ENTRY  NONE|{GET_5}")).starts_with("2:16 NONE is neither"));
    assert!(refusal("$IBJOB|$IBLDR A|$DKEND A").contains("$TEXT"));
    assert!(refusal("$IBJOB").contains("no deck"));
}

#[test]
fn a_second_ibjob_card_is_left_for_the_next_run() {
    let processed = processed(&cards(&format!("$IBJOB  NOGO|{MAIN}|$IBJOB|{GET_5}")));
    assert!(matches!(processed.outcome, Outcome::NoGo));
    assert_eq!(processed.consumed, 5);
}

#[test]
fn a_section_cannot_have_the_name_of_an_entry() {
    let job = format!("$IBJOB|{GET_5}|$IBMAP B| USE GET| BSS 9| CONTRL GET| END");
    assert_eq!(
        refusal(&job),
        "7:1 GET is defined in both deck FIVE and deck B"
    );
}

/// Every card in turn is dropped, doubled, and overpunched in each of its first 30 columns.
#[test]
fn damaged_cards_are_answered_at_a_card_of_the_job() {
    let object = processed(&cards(&format!("$IBJOB  NOGO|{GET_5}"))).punched;
    let controls = "$IBJOB  MAP,LOGIC,FILES|$FILE  'F',J(1)R,|$ETC  BIN|$NAME  A(X)=GET|$USE  A(B)|$SIZE  //=9|$ENTRY  A\
                |$IBMAP A NOLIST|T TRA X| ORG T+1|U PZE F|B CONTRL T,U| END";
    let sound = [cards(controls), object].concat();
    loaded(&sound);
    let check = |damaged: Vec<Card>| {
        let processed = processed(&damaged);
        assert!(
            processed
                .diagnostics
                .iter()
                .all(|error| error.card < damaged.len())
        );
        assert!(!processed.diagnostics.is_empty() || matches!(processed.outcome, Outcome::Go(_)));
    };
    for index in 0..sound.len() {
        check([&sound[..index], &sound[index + 1..]].concat());
        check([&sound[..=index], &sound[index..]].concat());
        for (column, glyph) in (0..30).zip("$(,' =9".chars().cycle().skip(index)) {
            let mut damaged = sound.clone();
            damaged[index].columns[column] = CARD_CODE.holes(glyph).unwrap();
            check(damaged);
        }
    }
}
