//! The worked examples of the Multics Processor Manual (AL39), section 6.

use super::*;

/// Each word holds its own distance from Y.
const TABLE: &str = "DEC -3,-2,-1; Y: DEC 0,1,2,3,4,5,6,7,8,9";

fn fetched(code: &str, data: &str) -> i64 {
    a_after(code, &format!("{data}; {TABLE}"))
}

#[test]
fn register() {
    assert_eq!(fetched("LDA 2,DU; LDA Y,AU", "NULL"), 2);
    assert_eq!(fetched("LDQ 3,DL; LDA Y,QL", "NULL"), 3);
    assert_eq!(fetched("EAX7 -2; LDA Y,7", "NULL"), -2);
    assert_eq!(fetched("LDA 2,IC", "DEC 77"), 77);
    assert_eq!(fetched("LDA 5,DU", "NULL"), 5 << 18);
}

#[test]
fn register_then_indirect() {
    assert_eq!(fetched("LDA B,*", "B: ARG Y+1"), 1);
    assert_eq!(
        fetched("EAX1 1; LDA 4,DU; LDA B,1*", "B: ZERO; ARG Y,AU"),
        4
    );
    assert_eq!(
        fetched("EAX1 1; LDA B,0*", "B: ARG C,1*; C: ZERO; ARG 99,DL"),
        99
    );
}

#[test]
fn indirect_then_register() {
    assert_eq!(fetched("EAX2 5; LDA B,*N", "B: ARG Y,2"), 0);
    assert_eq!(fetched("LDA B,*DL", "B: STA 66,AU"), 66);
    assert_eq!(
        fetched(
            "EAX1 1; EAX4 4; LDQ 7,DL; LDA B,*1",
            "B: ARG C,N*; C: ARG D,*4; D: ARG Y,QL"
        ),
        4
    );
    assert_eq!(fetched("EAX1 2; LDA B,*1", "B: ARG Y,ID"), 2);
}

#[test]
fn tallies_step_before_or_after() {
    let cases = [
        ("ID", 2, 4095),
        ("AD", 6, 4095),
        ("DI", -3, 5),
        ("SD", -3, 5),
        ("I", 0, 2),
    ];
    for (variation, third, tally) in cases {
        let step = if variation == "AD" { 3 } else { 1 };
        let code = format!("DUP 1,3; LDA B,{variation}; LDQ B");
        let registers = run(&code, &format!("B: TALLYD Y,2,{step}; {TABLE}")).registers;
        assert_eq!(
            (registers.a.signed(), registers.q.field(18, 12)),
            (third, tally),
            "{variation}"
        );
    }
    assert_eq!(fetched("L: ADA B,ID; TTF L", "B: TALLY Y,10"), 45);
    assert_eq!(
        fetched(
            "LDA B,IDC; ADA B,IDC",
            "B: TALLYC P,2,*; P: ARG Y+3; ARG Y+4"
        ),
        7
    );
    assert_eq!(fetched("EAX1 1; LDA B,DIC", "B: TALLYC Y+6,2,1"), 5);
}

#[test]
fn characters() {
    let text = "C: BCI 2,ABCDEFGHIJKL";
    assert_eq!(
        a_after("LDA B,CI", &format!("B: TALLY C+1,0,2; {text}")),
        0o31
    );
    assert_eq!(
        a_after("DUP 1,3; LDA B,SC", &format!("B: TALLY C,9,4; {text}")),
        0o27
    );
    assert_eq!(
        a_after(
            "DUP 1,3; LDA B,SC",
            "B: TALLYB C,9,2; C: OCT 141142143144,145146147150"
        ),
        0o145
    );
    assert_eq!(
        a_after(
            "LDQ =O7701; STQ B,CI; LDA C",
            &format!("B: TALLY C,0,1; {text}")
        ),
        0o2101_2324_2526
    );
}

#[test]
fn sti_stores_the_runout_from_before_its_own_tally() {
    let registers = run("STI B,ID; LDA C", "B: TALLY C,1; C: ZERO").registers;
    assert!(registers.indicators.tally_runout && !registers.a.bit(25));
}

#[test]
fn bad_chains_fault() {
    assert_eq!(fault("LDA 0,F"), Fault::Tag);
    assert_eq!(fault("LDA *,*"), Fault::Lockup);
    assert_eq!(fault("STA *+1,*; ARG 0,DU"), Fault::IllegalOperation);
    assert_eq!(fault("LDA *+1,*; ARG 8192"), Fault::Memory);
}
