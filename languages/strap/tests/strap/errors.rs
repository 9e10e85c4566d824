//! Every mistake is reported at its card and column, and no deck upsets the assembler.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrun_peripherals::Holes;
use simrun_strap::{Options, assemble};

use crate::support::{SMAC, cards};

#[test]
fn one_assembly_reports_every_mistake() {
    let mistakes = [
        ("FOO,1", 10, "FOO is no operation"),
        ("L(N),NOWHERE", 15, "UNDEF: NOWHERE"),
        ("B,$ LOOP BACK", 12, "no system symbol"),
        ("LX,$1,40.,5", 20, "one too many"),
        ("LX,16,40.", 13, "an index, from $0 to $15"),
        ("CB,$1,40.($2)", 16, "only $1"),
        ("LVI,$1,40.($2)", 17, "cannot be indexed"),
        ("L(BU,65),40.", 15, "field length of 65"),
        ("L(BU,8,40.", 11, "not closed"),
        ("M+1(N),40.", 14, "cannot be used with this mode"),
        ("L(V+I)(BU),.8", 21, "progressive indexing needs an index"),
        ("LI(BU,4),16", 19, "does not fit in 4 bits"),
        ("L(BU),40.,128", 20, "an offset"),
        ("B,(8)49.", 16, "9 is no digit in radix 8"),
        ("B,40.(3)", 16, "an index is written"),
        ("B,4/0", 13, "division by zero"),
        ("DD(BU,4),1,16", 21, "does not fit"),
        ("DD(B),1.5", 16, "binary places"),
        ("DD(N),1E400", 16, "between"),
        ("DD,5", 10, "need a description"),
        ("(A*)DD(BU),NO END", 21, "terminating character"),
        ("DR(N),-1", 16, "negative"),
        ("1ST: NOP", 2, "begin with a letter"),
        ("|LOOP     NOP", 1, "column 1 must be blank"),
        ("TWICE: NOP; NOP(U)", 19, "takes no data description"),
        ("TWICE: NOP", 2, "MULTI"),
        ("RING: SYN,RING+1", 14, "CONTAG"),
        ("ENTER,40.", 10, "needs a PUNREL"),
        ("MEOJ", 10, "needs SMAC"),
        ("SLC,8.; NOP", 18, "below word 33"),
    ];
    let text: Vec<&str> = mistakes
        .iter()
        .map(|mistake| mistake.0)
        .chain(["END"])
        .collect();
    let errors = assemble(&cards(&text.join("\n")), Options::default()).errors;
    for (card, (source, column, message)) in mistakes.into_iter().enumerate() {
        let found: Vec<_> = errors.iter().filter(|error| error.card == card).collect();
        assert!(
            matches!(found[..], [error] if error.column == column && error.message.contains(message)),
            "{source}: {found:?}"
        );
    }
    assert_eq!(errors.len(), mistakes.len());
}

#[test]
fn what_would_never_end_is_cut_off() {
    let cases = [
        ("NOP", "no END card"),
        ("M: MACRO \n NOP \n END", "has no ENDM"),
        ("M: MACRO \n M; M \n ENDM \n M \n END", "nested more than"),
        ("DUPLI,1,999999999 \n NOP \n END", "far more statements"),
        ("DR(N),262144 \n END", "past the end of storage"),
        ("DR(N),AFTER-32. \n AFTER: NOP \n END", "PSEUDO"),
        (
            "DUPLI,2,2 \n DUPLI,1,2 \n NOP \n END",
            "among duplicated cards",
        ),
        (
            "DUPLI,1,999 \n SLC,33.; DR(N),250000 \n END",
            "many times over",
        ),
        ("DD(N),9E2000**2000 \n END", "out of range"),
    ];
    for (text, message) in cases {
        let errors = assemble(&cards(text), SMAC).errors;
        assert!(
            errors.iter().any(|error| error.message.contains(message)),
            "{text}: {errors:?}"
        );
    }
}

#[test]
fn a_warning_does_not_stop_the_program_and_can_be_silenced() {
    let warnings = |text: &str| {
        let assembly = assemble(&cards(&format!("{text} \n END")), SMAC);
        assert_eq!(assembly.errors, []);
        assembly
            .listing
            .iter()
            .filter(|line| line.contains("WARNING 116"))
            .count()
    };
    assert_eq!(warnings("L(N),40.32"), 1);
    assert_eq!(warnings("$L(N),40.32"), 0);
    assert_eq!(warnings("SEM,116; L(N),40.32; REM; L(N),41.32"), 1);
}

const SOUND: &str = "
    |BTAPE    IOD,TAPE,EXIT
    PRNID,EVERY KIND OF STATEMENT
    TWICE: MACRO,OP,LIST
    IRP,LIST; OP(N),LIST; IRP
    ENDM
    START: TWICE,+,(A,A(1,2)); MSCR,A,1.,START
    ST(V+IC)(BU,N,4),.8($7),-3($2)(.63)1
    LI(D,12),-K; BB,$NM,$+1.($1); TI,2,A,(N*20).
    EXT(3,9)LVS,1,2,3; CNOP; RD(SEOP),$RDR,EXIT
    DUPLI,1,3
    TAIL,(2)X; B,START$; UNTAIL,(2)
    EXIT: CW(CCR),A,N,$; VF,-A; INDMK,$ZD
    A: DRZ(N),(3,N); (F9)DD(B,30,4),1.5E2/7S3,(8)17
    DD(U),2**9X-3,$PI; (IQS*)DD(BU),TEXT; MORE*
    K: DDI(DU,8),12
    N: SYN,(16)1F
    PUNREL; ORIGIN,900.; PUNFPC,B,5
    E: ENTER,B
    PUNCDC
    C: COMBLOCK,9
    B: XW,C,1,B; SLCRCOM,C; DD(N),1; PUNFUL; PUNALL
    MEND,START";

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(7030), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_deck_is_assembled_with_its_errors_in_place(
        changes in prop::collection::vec((0..22_usize, 0..50_usize, 0..22_usize, 0..50_usize, 0..5_u8, 0..4096_u16), 0..8),
    ) {
        let mut deck = cards(SOUND);
        for &(card, column, other_card, other_column, kind, holes) in &changes {
            let borrowed = deck[other_card].columns;
            let columns = &mut deck[card].columns;
            match kind {
                0 => columns[column] = Holes::from_bits(holes),
                1 => columns[column] = borrowed[other_column],
                2 => columns[column..].rotate_left(1),
                3 => columns[column..column + 9].copy_from_slice(&borrowed[other_column..other_column + 9]),
                _ => deck.swap(card, other_card),
            }
        }
        let assembly = assemble(&deck, SMAC);
        prop_assert!(!changes.is_empty() || assembly.errors.is_empty(), "{:?}", assembly.errors);
        for error in assembly.errors {
            prop_assert!(error.card < deck.len() && (1..=80).contains(&error.column), "{error:?}");
        }
    }
}
