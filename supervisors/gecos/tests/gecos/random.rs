//! Damaged decks and wild programs: GECOS must outlive them, and so must their neighbours.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

const CARDS: &str = "$ IDENT 1,A|$ GMAP COMDK|SYMDEF A|A: MME GEFINI|END|$ EXECUTE DUMP|$ LIMITS 1,3K,-1,9|$ UTILITY|$ ABORT|\
    $ FUTIL AB,CD,COPY/9F9R/,RWD/AB,CD/,COMP/1F/,|$ ETC DUMP/1F,1F/|$ FFILE AB,RANDOM/1|$ FFILE CD,PHYREC|$ DATA AB|\
    $ DATA AB,,COPY,TAKE+|$ ENDCOPY|$ DISC AB,X1SC,2R|$ DRUM CD,X1S|$ FILE P*,X2S|$ TAPE CD,X1C,X2,,,R|$ TAPE9 AB,X1S|\
    $ TAPE P*,MT1S|$ NTAPE AB,X,3|$ READ AB,X1S|$ PRINT CD|$ PUNCH CD,X1S|$ TYPE CD|$ SYSOUT AB|$ FILSYS|>CCREAT A|\
    >FCREAT A/B,LINKS/1/|>CPURGE A|>CMOD A,NEWNAM/B/|$ PRMFL CD,R/W,S,A/B|$ PRMFL AB,A,S,A/B|$ SELECT A/B|$ UPDATE LIST|$ ALTER 1,2|\
    $ IF ABORT,L|$ WHEN /18,L|$ GOTO L|$ L:|$ BREAK|$ SET 18|$ PROGRAM PROD|$ PROGRAM GMAP|$ PROGRAM GELOAD|$ PRODUCT A,FCB|\
    $ DISC H*|$ OPTION SAVE/A|$ LINK B|$ OBJECT|$ DKEND|$ SOURCE|$ INCODE IBMEL|$ REPORT 74,PR,F|$ COMMENT X|>***EOF";

const FILES: &str = "\n$ LIMITS 1,3K\n$ TAPE AB,X1D,X2\n$ DISC AC,X1S\n$ DRUM AD,X2R,1R\n$ PRINT AE\n$ PUNCH AF\n$ ABORT\n$ FUTIL AB,AC,RWD/AB/,COPY/2F/";

const COMMANDS: [&str; 18] = [
    "RTB",
    "WTB",
    "RTD",
    "WEF",
    "REW",
    "REWS",
    "BSR",
    "FSF",
    "BSF",
    "REQS",
    "WPRE",
    "WCB",
    "WTYP",
    "RTYP",
    "OCT 340000000002",
    "OCT 130000000002",
    "OCT 250000000000",
    "OCT 310000000000",
];

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(635),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn damaged_card() -> impl Strategy<Value = String> {
    let cards: Vec<_> = CARDS.split('|').collect();
    let glyphs = select(&['0', '9', ',', '/', 'K', '$', ' ', '-', '↑'][..]);
    (select(cards), 0..300_usize, glyphs).prop_map(|(card, place, glyph)| {
        let spoil = |(column, own)| if column == place { glyph } else { own };
        format!(
            ">{}\n",
            lay_out(card)
                .chars()
                .enumerate()
                .map(spoil)
                .collect::<String>()
        )
    })
}

/// A half word that is likely to mean something.
fn half() -> impl Strategy<Value = String> {
    prop_oneof![
        (0..4_u32).prop_map(|number| number.to_string()),
        (0..12_u32).prop_map(|offset| format!("POOL+{offset}")),
        select(&["*+1", "*+2", "START", "3071", "1024", "-1", "1106", "1107"][..])
            .prop_map(str::to_owned),
    ]
}

fn wild_code() -> impl Strategy<Value = String> {
    let pair = || (half(), half()).prop_map(|(upper, lower)| format!("ZERO {upper},{lower}\n"));
    let transfer = (
        select(&COMMANDS[..]),
        0..6,
        6..9,
        select(&["0", "0", "CALL"][..]),
    )
        .prop_map(|(command, file, dcw, call)| {
            format!("MME GEINOS\n{command}\nZERO POOL+{file},POOL+{dcw}\nZERO POOL+10,{call}\n")
        });
    let entry = (1..35, pair(), pair(), prop::collection::vec(pair(), 0..3)).prop_map(
        |(number, a, q, arguments)| {
            format!(
                "LDA *+3\nLDQ *+3\nTRA *+3\n{a}{q}MME {number}\n{}",
                arguments.concat()
            )
        },
    );
    prop_oneof![4 => transfer, 3 => entry, 1 => Just("MME GEROAD\n".to_owned())]
}

/// Runs a deck behind a job that keeps a value in core meanwhile.
fn check_beside_a_neighbour(deck: &str) {
    let neighbour = execution(
        "LDA 77,DL\nSTA 64\nLDQ =6400000\nMME GEWAKE\nLDA 64\nSHOW\nMME GEFINI",
        "",
    );
    let system = (GE635.start)(setup(&(job("SAFE,63", &neighbour) + deck))).unwrap();
    let run = Run::finish(system, |_| Run::bound(300_000));
    if !run.system.progress().has_reached(Run::bound(300_000)) {
        assert_eq!(run.endings()[0], "OK");
        assert!(run.shown().contains(&(77, 6_400_000)));
        let is_finished = !run.endings().contains(&"UNFINISHED".to_owned());
        assert_eq!(run.system.waiting_for().is_empty(), is_finished);
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_deck_upsets_the_system(jobs in prop::collection::vec(prop::collection::vec(damaged_card(), 0..6), 1..8)) {
        let starts = ["$ UTILITY\n", "$ FILSYS\n", "$ GMAP\n", "$ EXECUTE\n"].iter().cycle();
        let jobs = (1..).zip(starts).zip(jobs).map(|((number, start), cards)| job(&format!("J{number}"), &format!("{start}{}", cards.concat())));
        check_beside_a_neighbour(&jobs.collect::<String>());
    }

    #[test]
    fn no_program_upsets_the_system(code in prop::collection::vec(wild_code(), 1..10)) {
        let pool = "CALL: MME GEENDC\nPOOL: BCI 6,0000AB0000AC0000AD0000AE0000AF0000T*\nIOTD POOL+9,1\nIOTP 100,400\nIOTD 0,64\nBSS 3";
        let code = format!("EAA START+2\nSTA 23\n{}TRA START\n{pool}", code.concat());
        check_beside_a_neighbour(&job("WILD", &execution(&code, FILES)));
    }
}
