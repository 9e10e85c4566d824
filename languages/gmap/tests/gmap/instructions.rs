//! Each family of instructions, with results worked out by hand.

use super::*;

/// The result in AQ, and those of zero, negative, carry and overflow that are on.
#[track_caller]
fn check(code: &str, a: i64, q: i64, flags: &str) {
    let registers = run(&format!("LDI =O4000,DL; {code}"), "E:BSS 0; T: OCT 0,0").registers;
    let on = registers.indicators;
    let states = [
        (on.zero, 'Z'),
        (on.negative, 'N'),
        (on.carry, 'C'),
        (on.overflow, 'O'),
    ];
    let letters: String = states
        .iter()
        .filter(|state| state.0)
        .map(|state| state.1)
        .collect();
    assert_eq!(
        (registers.a, registers.q, letters.as_str()),
        (Word::from_signed(a), Word::from_signed(q), flags)
    );
}

const MOST: i64 = (1 << 35) - 1;

#[test]
fn addition_and_subtraction() {
    check("LDA =-1; ADA 1,DL", 0, 0, "ZC");
    check("LDA =34359738367; ADA 1,DL", -MOST - 1, 0, "NO");
    check("LDA =34359738367; ADLA 1,DL", -MOST - 1, 0, "N");
    check("LDQ 3,DL; SBQ 5,DL", 0, -2, "N");
    check("LDQ 3,DL; SBQ 5,DL; SWCA 0,DL", -1, -2, "N");
    check("LDQ =-1; ADLQ 1,DL; AWCA 4,DL", 5, 0, "");
    check("ADL =-2; NEGL", 0, 2, "");
    check("LDQ 7,DL; STAQ T; ADAQ T; SBAQ T; SBLAQ T", 0, 0, "ZC");
    check("LDA 9,DL; AOS T; SSA T; ASA T; LCQ T", 9, -17, "N");
    check("LCA =O400000000000", -MOST - 1, 0, "NO");
}

#[test]
fn index_registers_meet_only_upper_halves() {
    check(
        "LDX1 =O377777000001; ADX1 1,DU; EAA 0,1",
        -MOST - 1,
        0,
        "NO",
    );
    check("EAX2 5; SBX2 =O000005777777", 0, 0, "ZC");
    check(
        "AOS T; EAX3 -1; ASX3 T; SXL3 T+1; LDAQ T",
        -0o777_777,
        0o777_777,
        "N",
    );
    check("LXL4 6,DL; CMPX4 =O000006000001", 0, 0, "ZC");
    check(
        "LCX5 2,DU; ANX5 7,DU; ORSX5 T; ERSX5 T+1; LDAQ T",
        6 << 18,
        6 << 18,
        "",
    );
}

#[test]
fn multiplication_and_division() {
    check("LDQ =-6; MPY 7,DL", -1, -42, "N");
    check("LDQ =-45; DIV 7,DL", -3, -6, "N");
    check("LDA =.5B0; MPF =.5B0", 1 << 33, 0, "");
    check("LDA =.25B0; DVF =.5B0", 1 << 34, 0, "");
    let (processor, fault) = execute(&object("LDQ =-9; DIV 0,DL"));
    assert_eq!(
        (fault, processor.registers.q.signed()),
        (Fault::DivideCheck, 9)
    );
}

#[test]
fn bcd_converts_123456() {
    let divisors = "D: DEC 800000,640000,512000,409600,327680,262144";
    let registers = run("LDA =123456; EAX1 0; RPT 6,1; BCD D,1", divisors).registers;
    assert_eq!(registers.q, Word::new(0o0102_0304_0506));
}

#[test]
fn shifts_logic_and_comparisons() {
    check("LDA 1,DU; ALS 18", 0, 0, "ZC");
    check("LDA =-8; LRS 37", -1, -4, "N");
    check("LDA =-1; ARL 33; LLR 36; QLR 35", 0, -MOST - 1 + 3, "N");
    check("LDA 6,DL; GTB", 4, 0, "");
    check("LDA =-1; CMPA 1,DL", -1, 0, "NC");
    check("LDA =-5; CMG 4,DL", -5, 0, "");
    check("LDA 1,DL; LDQ 9,DL; CWL 5,DL", 1, 9, "ZC");
    check("LDA 5,DL; LDQ 1,DL; CMK 4,DL", 5, 1, "Z");
    check("LDA 5,DL; CNAA 7,DL", 5, 0, "Z");
    check(
        "LDQ =-1; STCQ T,05; STBQ T+1,04; LDAQ T",
        0o77_00_77,
        0o777,
        "",
    );
}

fn floating(code: &str, expected: &str) {
    let registers = run(
        &format!("{code}; FST T; LDA T; LDQ ={expected}"),
        "E:BSS 0; T: BSS 2",
    )
    .registers;
    assert_eq!(registers.a, registers.q, "{code}");
}

#[test]
fn floating_point() {
    floating("FLD =1.5; FAD =2.25; FSB =.75; FMP =-4.", "-12.");
    floating("FLD =3.; FDV =-8.", "-.375");
    floating("FLD =4.; FDI =3.; FNEG", "-.75");
    floating("FLD =-1.; FMP =-1.", "1.");
    floating("FLD =5.; FSB =5.", "0.");
    floating("LDA 10,DL; LDE =35B25,DU; FNO; ADE =1B25,DU", "20.");
    floating("DFLD =1D0; DFDV =3D0; DFMP =3D0; FSTR T; FLD T", "1.");
    floating("DFLD =1D10; DFAD =1D0; DFST T; DFLD T; DFSB =1D10", "1.");
    floating(
        "LDI =O4000,DL; LDE 0,DU; LDA =.75B0; ADA =.75B0; FNO",
        "1.5",
    );
    check(
        "FLD =-2.; FCMP =1.; STI T; FCMG =1.; LDQ T; EAA 0",
        0,
        0o204_000,
        "Z",
    );
    check("FLD =100.75; UFA =71B25,DU", 0, 100, "");
    assert_eq!(fault("FLD =1E30; FMP =1E30"), Fault::Overflow);
    assert_eq!(fault("FLD =1E-30; FMP =1E-30"), Fault::Overflow);
    assert_eq!(fault("FLD =1.; FDV =0."), Fault::DivideCheck);
}

#[test]
fn repeats() {
    let list = "L: DEC 4,5,6,7; M: BSS 4";
    assert_eq!(a_after("EAX1 0; RPT 4,1; ADA L,1", list), 22);
    let found = run("LDA 6,DL; EAX1 0; RPT 4,1,TZE; CMPA L,1; SBLX1 L,DU", list).registers;
    assert_eq!(
        (found.x[1], found.x[0] >> 10, found.indicators.tally_runout),
        (3, 1, false)
    );
    assert!(
        run("EAX1 0; RPT 4,1,TZE; CMPA L,1", list)
            .registers
            .indicators
            .tally_runout
    );
    assert_eq!(
        a_after("EAX1 L; EAX2 M; RPD 4,1; LDQ 0,1; STQ 0,2; LDA -1,2", list),
        7
    );
    assert_eq!(
        a_after("EAX1 L; EAX2 M; RPDA 4,1; LDQ 0,1; ASQ 0,2; LDA M", list),
        22
    );
    assert_eq!(
        a_after(
            "EAX1 P; RPL 0; ADA 0,1",
            "P: ZERO R,1; Q: ZERO 0,20; R: ZERO Q,300"
        ),
        321
    );
    assert_eq!(a_after("EAX1 0; RPT 0,0; ADA L,1", list), 1024);
    assert_eq!(
        fault("EAX1 B; RPT 4,0; ADA 0,1; MME 1; B: DEC 34359738367"),
        Fault::MasterModeEntry(1)
    );
    assert_eq!(
        fault("EAX1 B; RPT 4,0,TOV; ADA 0,1; B: DEC 34359738367"),
        Fault::Overflow
    );
    assert_eq!(fault("RPT 2,1; TRA 0,1"), Fault::IllegalOperation);
}

#[test]
fn transfers_and_execution_out_of_line() {
    assert_eq!(a_after("XED P", "E:BSS 0; P: ADA 1,DL; ADA 2,DL"), 3);
    assert_eq!(a_after("XED P; R: NULL", "E:BSS 0; P: TRA R; ADA 2,DL"), 0);
    assert_eq!(
        a_after("STC2 S; TRA S+1; ADA 1,DL", "S: ZERO; ADA 2,DL; RET S"),
        3
    );
    assert_eq!(
        a_after(
            "EAX3 9; SREG B; EAX3 0; LREG B; EAA 0,3; ARL 18",
            "EIGHT; B: BSS 8"
        ),
        9
    );
    check(
        "LDA =34359738367; ADA 1,DL; TOV *+2; LDQ 1,DL; LDA 0,DL",
        0,
        0,
        "Z",
    );
    assert_eq!(fault("XEC *"), Fault::Lockup);
}

#[test]
fn call_save_and_return() {
    let routines = "SUM: SAVE 2; EAX2 0; LDA 2,1*; ADA 3,1*; TMI BAD; CALL TWICE; RETURN SUM; BAD: RETURN SUM,2; TWICE: SAVE; ALS 1; RETURN TWICE";
    let main = |first| {
        format!(
            "SYMDEF GO; GO: EAX2 7; CALL SUM(={first},=4)E1,E2; TRA *+3; E1: LDA 1,DL; E2: ADA 100,DL"
        )
    };
    let registers = run(&main(3), routines).registers;
    assert_eq!((registers.a.signed(), registers.x[2]), (14, 7));
    assert_eq!(a_after(&main(-9), routines), 95);
}

#[test]
fn a_slave_is_kept_in_its_place() {
    for mnemonic in ["DIS", "CIOC", "SMIC", "SMCM", "RMCM"] {
        assert_eq!(fault(mnemonic), Fault::Command);
    }
    assert_eq!(
        fault("LBAR -1,DU; LDT 1,DL; LDI -1,DL; STA 8192"),
        Fault::Memory
    );
    assert_eq!(fault("RET *+1; ZERO *+1,128; DIS"), Fault::Command);
    assert_eq!(a_after("SBAR B; LDA B; ARL 18", "B: ZERO"), 0o006_020);
    assert_eq!(fault("ZERO"), Fault::IllegalOperation);
    assert_eq!(fault("DRL 5"), Fault::Derail(5));
    assert_eq!(fault("INHIB ON; TRA *"), Fault::Lockup);
}

#[test]
fn the_timer_runs_out_between_instructions() {
    let (mut processor, _) = execute(&object("MME 1; TRA *"));
    let (start, loop_address) = (processor.clock, processor.registers.ic);
    processor.set_timer(64);
    assert_eq!(
        processor.run(u64::MAX, Time::NEVER),
        Stop::Fault(Fault::TimerRunout)
    );
    assert_eq!((processor.clock - start).as_micros(), 1001);
    assert_eq!(
        (processor.registers.ic, processor.timer()),
        (loop_address, 0)
    );
    assert_eq!(processor.run(1000, Time::NEVER), Stop::Bound);
}
