//! The rules and examples of the STRAP II manual, and SMAC.

use simrun_ibm7030::character::CARD_CODE;

use crate::support::{Program, assemble};

/// The 24-bit address of a program's first statement.
fn address(text: &str) -> u64 {
    Program::load(text).word(33) >> 40
}

fn binary_cards(text: &str) -> Vec<simrun_peripherals::Card> {
    assemble(text).deck
}

#[test]
fn an_integer_counts_in_the_units_of_its_field() {
    assert_eq!(address("C+I,$3,13") >> 6, 13);
    assert_eq!(address("V+I,$3,13") >> 5, 13);
    assert_eq!(address("L(BU),13"), 13);
    assert_eq!(address("+(N),64.0+20") >> 6, 84);
    assert_eq!(address("LI(BU,12,8),1"), address("LI(BU,12,8),64.0"));
    assert_eq!(address("LI(BU,24,8),2+2.2+6"), 2 * 64 + 10);
}

#[test]
fn address_arithmetic() {
    let cases = [
        ("8.+64.0+12.3", 84 * 64 + 3),
        ("500.337", 505 * 64 + 17),
        ("2.0*2.0", 16384),
        ("(200*50).", 10000 * 64),
        ("200+70.0-600*2/4", 200 + 70 * 64 - 300),
        ("(8)7436.(10)60+9", 0o7436 * 64 + 69),
        ("(8)573-34+50", 0o573 - 0o34 + 0o50),
        ("-0.32", (1 << 24) - 32),
        ("M.M+.M", 5 * 64 + 10),
        ("$-2.", 31 * 64),
        ("A(2,1)", 100 * 64 + 8 * 12),
    ];
    for (expression, bits) in cases {
        assert_eq!(
            address(&format!(
                ",{expression} \n M: SYN,5 \n SLCR,100. \n A: DR(BU,8),(10,20)"
            )),
            bits,
            "{expression}"
        );
    }
}

#[test]
fn immediate_constants() {
    let data = "\n IDATA: DDI(DU,4,4),4";
    assert_eq!(address(&format!("LI,IDATA{data}")), 0b0100 << 20);
    assert_eq!(
        address(&format!("LI(DU,8,4),IDATA{data}")),
        0b0000_0100 << 16
    );
    assert_eq!(
        address(&format!("LI(D,8,4),-IDATA{data}")),
        0b0100_1000 << 16
    );
    assert_eq!(address("LI,TWO \n TWO: (A*)DDI(BU,12,6),AB*"), 0o6162 << 12);
}

#[test]
fn data_entries() {
    let cases = [
        ("DD(DU,12,4),12", 12, 0x012),
        ("DD(D,24,8),-43", 24, 0x04_03_08),
        ("(2)DD(B,16,8),110101S377", 16, 0b110101 << 8 | 0o377),
        ("(F6)DD(BU,12),12.36", 12, 791),
        ("DD(D),18E10S13", 64, 0x180000000000B),
        ("(8)DD(BU,24),4762(.10)707", 24, 0o707 << 13 | 0o4762),
        ("DD(U),17", 64, 96 << 52 | 17 << 4),
        ("DD(U),(F21)-343.5", 64, 54 << 52 | 687 << 24 | 8),
        ("DD(N),4-7*5/28S4", 64, 4 << 52 | 0b1011 << 48 | 4),
        ("DD(N),0", 64, 0o4001 << 52),
        ("(AQ)DD(BU,60,6),A; 'Q", 24, 0o61_52_20_14),
        ("(CC*)DD(BU),A*", 12, 0o4400),
        (
            "EXT(18,47)+(B,18,7),73.16",
            30,
            16 << 24 | 8 << 20 | 18 << 7 | 7 << 4,
        ),
        ("INDMK,$ZM,$EXE,63", 64, 1 << 30 | 1 << 45 | 1),
        ("VF,-1.32", 25, 96 << 1 | 1),
        ("CW(SCD),1,2,3", 64, 1 << 46 | 0b011 << 36 | 2 << 18 | 3),
    ];
    for (statement, length, bits) in cases {
        assert_eq!(
            Program::load(&format!("X: {statement}")).field("X", length),
            bits,
            "{statement}"
        );
    }
}

#[test]
fn decimal_constants_agree_with_the_host_to_48_bits() {
    let values =
        Program::load("X: DD(N),54.73E4,3E-5,4*$PI*1E-7,27.9/31.4/12/14E5,1E300").floats("X", 5);
    let expected = [
        54.73e4,
        3e-5,
        4e-7 * std::f64::consts::PI,
        27.9 / 31.4 / 12.0 / 14e5,
        1e300,
    ];
    for (value, expected) in values.into_iter().zip(expected) {
        assert!(
            (value / expected - 1.0).abs() <= 2_f64.powi(-48),
            "{value} for {expected}"
        );
    }
}

#[test]
fn shorthands_give_the_cards_of_what_they_stand_for() {
    let pairs = [
        (
            "+,A; +,B \n A: DD(N),1 \n B: DD(D,27,6),2",
            "+(N),35.; +(D,27,6),36.; DD(N),1; DD(D,27,6),2",
        ),
        ("+(P,B),100. \n B: SYN(DU,8),0", "+(DU,8,4),100."),
        (
            "+(N),A; +(N),A($6) \n A: SYN,100.($3)",
            "+(N),100.($3); +(N),100.($6)",
        ),
        ("NOP; CNOP; CNOP; LINK", "NOP; NOP; LVI,$15,35."),
        ("SHFR,3; E-I,2", "SHFNA(U),3; E+NI(U),2"),
        (
            "REW(SEOP),$TC0; WEFSEOP,33",
            "CTL(SEOP),16.,(8)136; CTL(SEOP),16.32,(8)117",
        ),
        ("B24Z,$", "BZDZ,$"),
        ("DUPLI,1,3 \n A: B,A", "B,33.; B,33.; B,33."),
        (
            "TAIL,X \n A: B,A$Y; B,A$; TAIL,Y \n A: B,A; UNTAIL \n A: B,A$X",
            "B,34.; B,34.32; B,34.; B,33.",
        ),
        (
            "X: MSCR,40.,2.($1),X",
            "B,$MCP; ,$SCR; ,40.; ,2.($1); ,0; B,33.",
        ),
        ("MRDS,1.; MEOJ", "B,$MCP; ,$RDS; ,1.; ,0; B,$MCP; ,$EOJ"),
        (
            "MFETCH,AB,1.,2.,3.,40.,41.",
            "B,$MCP; ,$FETCH; (A*)DD(BU,48,6),AB      * \n ,1.; ,2.; ,3.; ,0; B,40.; B,41.",
        ),
        (
            "SUM: MACRO,OP,TERMS,TO \n IRP,TERMS; OP(N),TERMS; IRP; ST(N),X=TO \n ENDM
            A: SUM,-,(A,50.),1 \n X1: SYN,60.",
            "-(N),33.; -(N),50.; ST(N),60.",
        ),
    ];
    for (short, long) in pairs {
        assert_eq!(
            binary_cards(&format!("{short}\nMEND")),
            binary_cards(&format!("{long}\nEND")),
            "{short}"
        );
    }
}

#[test]
fn a_long_run_takes_flow_cards_between_origin_cards() {
    let classes = |mode: &str| -> Vec<u16> {
        let deck = binary_cards(&format!("{mode} \n DUPLI,1,80 \n NOP \n END"));
        deck[1..]
            .iter()
            .map(|card| card.columns[0].bits())
            .collect()
    };
    assert_eq!(classes("PUNNOR"), [0o7, 0o5, 0o5, 0o7, 0o15]);
    assert_eq!(classes("PUNORG"), [0o7, 0o7, 0o7, 0o7, 0o15]);
    assert_eq!(classes("NOPUN"), []);
}

#[test]
fn punched_synonyms_define_their_symbols_again() {
    let program = "PUNSYM,A,LONGERNAME \n A: SYN(D,20,5),-3+100.7($2) \n | LONGERNASYN,9 \n |*ME";
    let synonyms = assemble(&format!("{program} \n END")).synonyms;
    let text: Vec<String> = synonyms
        .iter()
        .map(|card| format!("|{}", CARD_CODE.text(card)))
        .collect();
    let uses = "L,A,LONGERNAME \n END";
    assert_eq!(
        binary_cards(&format!("{} \n {uses}", text.join("\n"))),
        binary_cards(&format!("{program} \n {uses}"))
    );
}

#[test]
fn the_cards_after_end_are_left_for_the_program() {
    assert_eq!(assemble("NOP \n END \n |123 DATA").cards_used, 2);
}
