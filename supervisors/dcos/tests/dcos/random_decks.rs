//! No deck and no program may panic, hang or escape the limits. The seeds are fixed.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use simrun_peripherals::Reel;
use simrun_supervisor::{Pause, Progress};

use crate::harness::{Run, job, setup};

const BOUND: Progress = Progress {
    instructions: 200_000,
    pages: 60,
    ..Progress::UNBOUNDED
};
/// One native routine is not cut short, and the longest dumps all of core.
const MOST_OVERRUN: u64 = 10_000_000;

const CARDS: &str = "$JOB|$JOB 5,0|$JOB ,,3|$EXECUTE IBJOB|$EXECUTE CARDS|$EXECUTE TAPE|$IBJOB|$IBMAP A|END|\
    $ROW|$ENDROW|$EOF|$IOBASE 1|$IOBASE 2|$ATEND 0,777,6,DUMP,POST|$PAUSE|$* X|$ID|$CARDS|$TAPE|$STOP|\
    $IBSYS|$RESET|$RESTORE|$ENDREEL|$REWIND SYSIN1|$ENDFILE SYSIN1|$SWITCH SYSIN1,SYSOU1|$ASSIGN SYSUT5|\
    $SWITCH SYSOU1,SYSUT1|$RELEASE SYSOU1|$UNLOAD SYSCRD|$SETUP A1 R1|$SETUP A2 R1,DISK,,REELS|\
    $SETUP A2 R2,DISK|$SETUP OU1 TAPE,R1|$SETUP A6 R1,R2|$SETUP CRD DISK,INPUT|$SETUP PP1 DISK,PRINT|\
    $SETUP J(1) R2,NORING|$UTILITY CDTP,R1|$UTILITY TPPR,R1,,FORM,9|$UTILITY TPPU,R2|>9Z9Z9Z9 9 99|>";
const TYPED: &str = "KEY 50|KEY 10|DELETE 1|DELETE 2|DO 2|LOCATE 1|BLANK R2|DISCONTINUE PUNCH|\
    DISCONTINUE PRINTER 1|REPEAT PUNCH|7040 SWITCH 2 ON|SWITCH 0 ON||||||";
const STATEMENTS: &str = "TSX .ACTV,4|TSX .NDSEL,4|TSX .MWR,4|TSX .PUNCH,4|TSX .CVPRT,4|TSX SYSDMP,4|\
    TSX .PAUSE,4,1|PZE SYSUT1,,7|PZE SYSIN1,,5|MZE SYSOU1|PZE 1|TRA START|TRA 1,4|TRA 3,4|TRA 4|TRA 633|\
    CLA =O11000000; STO 18; OCT 076000005000|OCT 076000005000|STO 18|STO 19|STL 19|STO 217|STA* .RCHX|\
    RTBB 1|WTDB 1|WTBB 1|WPDA|WPUA|RCDA|RTDA 2|RCHB *+1|LCHB *+2|BSFB 1|BSRB 1|WEFB 1|REWB 1|TCOB *|\
    ENB =O377|RCT|IORT START,,5|IOCP 0,,900|IOST START,,3|TCH START|HPR|XEC *|ETM|ESTM|\
    CALL PRINTL(START,=3)|CALL READC(START)";

fn one_of(choices: &'static str) -> impl Strategy<Value = String> {
    select(Vec::from_iter(choices.split('|'))).prop_map(str::to_owned)
}

fn survives(deck: &str, typed: Vec<String>) {
    let mut setup = setup(deck);
    setup.reels.push(Reel::scratch("R1"));
    let Run(mut system) = Run::start(setup);
    let mut typed = typed.into_iter();
    loop {
        let pause = system.run(BOUND);
        let line = typed.next();
        if let Some(line) = line.as_ref().filter(|line| !line.is_empty()) {
            system.type_in(line);
        }
        let goes_on = system.operate() || line.is_some() || pause == Pause::Console;
        if pause == Pause::Bound || !goes_on {
            break;
        }
    }
    system.wind_down(BOUND.pages);
    assert!(system.progress().instructions < BOUND.instructions + MOST_OVERRUN);
    assert!(system.progress().pages <= BOUND.pages + 1);
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(7090), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_control_cards(cards in vec(one_of(CARDS), 0..14), typed in vec(one_of(TYPED), 0..12)) {
        survives(&format!("$JOB\n{}", cards.join("\n")), typed);
    }

    #[test]
    fn random_programs(
        statements in vec(prop_oneof![
            6 => one_of(STATEMENTS),
            1 => (0..1_u64 << 36).prop_map(|word| format!("OCT {word:012o}")),
        ], 1..25),
        is_compatible: bool,
    ) {
        let mode = if is_compatible { "CLA =O11000000; STO 18; OCT 076000005000" } else { "NOP" };
        survives(&job(&format!("{mode}\n{}", statements.join("\n"))), Vec::new());
    }
}
