//! The other master mode entries (chapter 7).

use super::*;

fn shown(code: &str, cards: &str) -> Vec<(u64, u64)> {
    run_program(code, cards).ends(&["OK"]).shown()
}

#[test]
fn the_prefix_names_the_activity_and_its_owner() {
    let shown = shown("LDA 30\nLDQ 54\nSHOW\nMME GEFINI", "");
    assert_eq!(
        shown,
        [(0o022063_256263, 0o202020_017362)],
        "activity 2 of TEST, and columns 13 to 18"
    );
}

#[test]
fn gewake_passes_time_that_gelaps_does_not_count() {
    let code = "MME GETIME\nSHOW\nLDQ =640000\nMME GEWAKE\nMME GETIME\nSHOW\nMME GELAPS\nSHOW\nMME GEUSER\nMME GEFINI";
    let shown = shown(code, "");
    assert_eq!(shown[0].0, 0o000502_000610, "052068");
    assert!((640_000..641_000).contains(&(shown[1].1 - shown[0].1)));
    assert!(shown[2].1 < 64_000);
}

#[test]
fn core_can_be_added_and_released() {
    let code = "MME GEMORE\nZERO 0,200\nTRA *+2\nMME GEBORT\nMME GEMORE\nZERO 0,2\nMME GEBORT\nSTA 6000\nSHOW
                EAA *+3\nLDQ 2048,DL\nMME GEMREL\nSTA 6000";
    assert_eq!(
        run_program(code, "\n$ LIMITS 1,4K")
            .ends(&["F0"])
            .shown()
            .len(),
        1
    );
}

#[test]
fn tapes_can_be_added_switched_and_released() {
    let code = "LDQ AB\nMME GEFADD\nSHOW\nLDQ AB\nMME GEFILS\nSHOW\nLDQ AB\nMME GEPRIO
                MME GERELS\nZERO 1,0\nAB: BCI 1,0000AB\nLDQ AB\nMME GEFADD\nSHOW
                LDQ AB\nMME GEMORE\nZERO 1,0\nMME GEBORT\nLDQ AB\nMME GEFADD\nSHOW\nMME GEFINI";
    let addresses: Vec<_> = shown(code, "\n$ TAPE AB,X1R,X2R")
        .iter()
        .map(|shown| shown.1 >> 18)
        .collect();
    assert_eq!(addresses, [0o102, 0o103, 0, 0o102]);
}

#[test]
fn gerels_can_change_a_disposition() {
    let code = "MME GERELS\nZERO 1,1\nBCI 1,000SAB\nMME GEFINI";
    run_program(code, "\n$ DISC AB,X1R")
        .ends(&["OK"])
        .prints("  AB S DISC");
}

#[test]
fn gerstr_brings_back_what_gesave_wrote() {
    let code =
        "LDQ 4,DU\nMME GESETS\nLDQ AB\nMME GESAVE\nBCI 1,PART\nZERO PART,2\nZERO PART,0\nSTZ PART
                LDQ AB\nMME GERSTR\nBCI 1,PART\nZERO\nZERO\nPART: LDQ 42,DL\nTRA DONE
                DONE: SHOW\nMME GEFINI\nAB: BCI 1,0000AB";
    for card in ["\n$ DISC AB,X1R,1R", "\n$ TAPE AB,X1R"] {
        let (extent, q) = shown(code, card)[0];
        assert_eq!((extent & 0o777777, q), (2, 42));
    }
}

#[test]
fn a_rollback_restores_core_and_repositions_the_files() {
    // The switch word outlives the rollback, and so tells the second pass from the first.
    let code = "EAQ CHECK\nMME GECHEK\nTRA 1,QU\nAOS COUNT\nMME GEINOS\nWTB\nZERO FA,DCW\nZERO\nMME GEROAD
                LDQ 0,DL\nMME GESETS\nLDA COUNT\nSHOW\nCANQ 1,DL\nTNZ DONE\nLDQ 1,DL\nMME GESETS\nMME GEROLL
                DONE: MME GEFINI\nFILCB CHECK,CK\nFA: BCI 1,0000TA\nDCW: IOTD COUNT,1\nCOUNT: DEC 0";
    for card in ["$ DISC CK,X2R,2L", "$ TAPE CK,X2R"] {
        let run = run_program(code, &format!("\n$ LIMITS 1,4K\n$ TAPE TA,X1D\n{card}"));
        assert_eq!(
            run.ends(&["OK"]).shown(),
            [(1, 0o010000_000000), (1, 0o010000_000001)]
        );
        assert_eq!(run.output.reels[0].tape.blocks().len(), 1);
    }
}

#[test]
fn a_program_that_always_rolls_back_is_refused_in_the_end() {
    let code = "EAQ CHECK\nMME GECHEK\nTRA 1,QU\nMME GEROLL\nFILCB CHECK,CK";
    run_program(code, "\n$ DISC CK,X2R,5L").ends(&["N3"]);
}
